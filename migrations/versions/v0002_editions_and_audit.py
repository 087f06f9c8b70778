"""Published editions, drafts of rules, and the audit log, which starts with the passports' own history."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "rule_pack",
        sa.Column("digest", sa.String(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("parent", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("digest", name="pk_rule_pack"),
    )
    op.create_table(
        "rule_file",
        sa.Column("digest", sa.String(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("text", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(["digest"], ["rule_pack.digest"], name="fk_rule_file_rule_pack"),
        sa.PrimaryKeyConstraint("digest", "position", name="pk_rule_file"),
    )
    op.create_table(
        "edition",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("digest", sa.String(), nullable=False),
        sa.Column("author", sa.String(), nullable=False),
        sa.Column("note", sa.String(), nullable=False),
        sa.Column("effective", sa.Date(), nullable=False),
        sa.Column("created", sa.DateTime(), nullable=False),
        sa.Column("withdrawn", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(["digest"], ["rule_pack.digest"], name="fk_edition_rule_pack"),
        sa.PrimaryKeyConstraint("id", name="pk_edition"),
        sa.UniqueConstraint("name", name="uq_edition_name"),
    )
    op.create_table(
        "rule_draft",
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("text", sa.String(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("author", sa.String(), nullable=False),
        sa.Column("saved", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("name", name="pk_rule_draft"),
    )
    op.create_table(
        "audit",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("time", sa.DateTime(), nullable=False),
        sa.Column("author", sa.String(), nullable=False),
        sa.Column("action", sa.String(), nullable=False),
        sa.Column("subject", sa.String(), nullable=False),
        sa.Column("version", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_audit"),
    )
    if op.get_bind().dialect.name == "postgresql":
        op.alter_column("product", "key", type_=sa.String(collation="C"))
        op.alter_column("rule_draft", "name", type_=sa.String(collation="C"))
    op.execute(
        "INSERT INTO audit (time, author, action, subject, version) "
        "SELECT event.time, event.author, 'passport.' || event.status, revision.name, CAST(revision.number AS TEXT) "
        "FROM event JOIN revision ON revision.id = event.revision_id ORDER BY event.id"
    )
