"""Products, their revisions, and the parts of a passport."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "product",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("key", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_product"),
        sa.UniqueConstraint("key", name="uq_product_key"),
    )
    op.create_table(
        "setting",
        sa.Column("key", sa.String(), nullable=False),
        sa.Column("value", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("key", name="pk_setting"),
    )
    op.create_table(
        "revision",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("product_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("fingerprint", sa.String(), nullable=False),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("bundled", sa.Boolean(), nullable=False),
        sa.Column("author", sa.String(), nullable=False),
        sa.Column("created", sa.DateTime(), nullable=False),
        sa.Column("manufacturer", sa.String(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("type", sa.String(), nullable=False),
        sa.Column("source", sa.String(), nullable=False),
        sa.Column("valid_from", sa.Date(), nullable=True),
        sa.Column("valid_until", sa.Date(), nullable=True),
        sa.Column("remark_en", sa.String(), nullable=False),
        sa.Column("remark_ru", sa.String(), nullable=False),
        sa.Column("depth_table", sa.String(), nullable=False),
        sa.Column("rules", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(["product_id"], ["product.id"], name="fk_revision_product"),
        sa.PrimaryKeyConstraint("id", name="pk_revision"),
        sa.UniqueConstraint("product_id", "number", name="uq_revision_product_id"),
    )
    op.create_table(
        "coverage",
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("dimension", sa.String(), nullable=False),
        sa.Column("value", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(["revision_id"], ["revision.id"], name="fk_coverage_revision"),
        sa.PrimaryKeyConstraint("revision_id", "position", name="pk_coverage"),
    )
    op.create_table(
        "event",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("time", sa.DateTime(), nullable=False),
        sa.Column("author", sa.String(), nullable=False),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("bundled", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["revision_id"], ["revision.id"], name="fk_event_revision"),
        sa.PrimaryKeyConstraint("id", name="pk_event"),
    )
    op.create_index("ix_event_revision_id", "event", ["revision_id"], unique=False)
    op.create_table(
        "note",
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("mark", sa.String(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("printed", sa.String(), nullable=False),
        sa.Column("en", sa.String(), nullable=False),
        sa.Column("ru", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(["revision_id"], ["revision.id"], name="fk_note_revision"),
        sa.PrimaryKeyConstraint("revision_id", "position", name="pk_note"),
    )
    op.create_table(
        "parameter",
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("unit", sa.String(), nullable=False),
        sa.Column("source_table", sa.String(), nullable=False),
        sa.Column("marks", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(["revision_id"], ["revision.id"], name="fk_parameter_revision"),
        sa.PrimaryKeyConstraint("revision_id", "position", name="pk_parameter"),
    )
    op.create_table(
        "regime",
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("lowest", sa.Double(), nullable=False),
        sa.Column("long_term", sa.Double(), nullable=False),
        sa.Column("short_term", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(["revision_id"], ["revision.id"], name="fk_regime_revision"),
        sa.PrimaryKeyConstraint("revision_id", "position", name="pk_regime"),
    )
    op.create_table(
        "size",
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("key", sa.String(), nullable=False),
        sa.Column("hef_min", sa.Double(), nullable=False),
        sa.Column("hef_max", sa.Double(), nullable=False),
        sa.Column("max_included", sa.Boolean(), nullable=False),
        sa.Column("marks", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(["revision_id"], ["revision.id"], name="fk_size_revision"),
        sa.PrimaryKeyConstraint("revision_id", "position", name="pk_size"),
    )
    op.create_index("ix_size_key", "size", ["key"], unique=False)
    op.create_table(
        "cell",
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("parameter", sa.Integer(), nullable=False),
        sa.Column("size", sa.Integer(), nullable=True),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("number", sa.Double(), nullable=True),
        sa.Column("formula", sa.String(), nullable=False),
        sa.Column("marks", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(
            ["revision_id", "parameter"], ["parameter.revision_id", "parameter.position"], name="fk_cell_parameter"
        ),
        sa.ForeignKeyConstraint(["revision_id", "size"], ["size.revision_id", "size.position"], name="fk_cell_size"),
        sa.ForeignKeyConstraint(["revision_id"], ["revision.id"], name="fk_cell_revision"),
        sa.PrimaryKeyConstraint("revision_id", "position", name="pk_cell"),
    )
    op.create_table(
        "condition",
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("parameter", sa.Integer(), nullable=False),
        sa.Column("dimension", sa.String(), nullable=False),
        sa.Column("value", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(
            ["revision_id", "parameter"], ["parameter.revision_id", "parameter.position"], name="fk_condition_parameter"
        ),
        sa.ForeignKeyConstraint(["revision_id"], ["revision.id"], name="fk_condition_revision"),
        sa.PrimaryKeyConstraint("revision_id", "position", name="pk_condition"),
    )
    op.create_table(
        "variant",
        sa.Column("revision_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("size", sa.Integer(), nullable=False),
        sa.Column("steel", sa.String(), nullable=False),
        sa.Column("steel_key", sa.String(), nullable=False),
        sa.Column("cracked", sa.Boolean(), nullable=False),
        sa.Column("uncracked", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["revision_id", "size"], ["size.revision_id", "size.position"], name="fk_variant_size"),
        sa.ForeignKeyConstraint(["revision_id"], ["revision.id"], name="fk_variant_revision"),
        sa.PrimaryKeyConstraint("revision_id", "position", name="pk_variant"),
    )
