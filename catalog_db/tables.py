"""The catalog's tables. A revision's parts are keyed by their position in it, and never change."""

from datetime import date, datetime
from typing import Any

from sqlalchemy import DateTime, Double, ForeignKeyConstraint, MetaData, String, Table, UniqueConstraint
from sqlmodel import Field, SQLModel

#: Every constraint has a name, so that a migration can alter it on SQLite.
metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(referred_table_name)s",
        "uq": "uq_%(table_name)s_%(column_0_name)s",
        "ix": "ix_%(table_name)s_%(column_0_name)s",
    }
)
#: For text that queries sort by: in the order of its code points, as on SQLite, whatever the server's language.
_SORTED = String().with_variant(String(collation="C"), "postgresql")


def _belongs(table: str, column: str) -> ForeignKeyConstraint:
    return ForeignKeyConstraint(["revision_id", column], [f"{table}.revision_id", f"{table}.position"])


class Record(SQLModel):
    metadata = metadata


def table_of(model: type[Record]) -> Table:
    return metadata.tables[str(model.__tablename__)]


class Setting(Record, table=True):
    __tablename__ = "setting"
    key: str = Field(primary_key=True)
    value: str


class Product(Record, table=True):
    """`key` is the name with case, spacing and look-alike letters folded away."""

    __tablename__ = "product"
    id: int | None = Field(default=None, primary_key=True)
    key: str = Field(sa_type=_SORTED, unique=True)


class Revision(Record, table=True):
    """`status` is the only column that is ever updated. Times are UTC."""

    __tablename__ = "revision"
    __table_args__: Any = (UniqueConstraint("product_id", "number"),)
    id: int | None = Field(default=None, primary_key=True)
    product_id: int = Field(foreign_key="product.id")
    number: int
    fingerprint: str
    status: str
    bundled: bool
    author: str
    created: datetime = Field(sa_type=DateTime)
    manufacturer: str
    name: str
    type: str
    source: str
    valid_from: date | None
    valid_until: date | None
    remark_en: str
    remark_ru: str
    depth_table: str
    rules: str


class Event(Record, table=True):
    """Each status that a revision was given."""

    __tablename__ = "event"
    id: int | None = Field(default=None, primary_key=True)
    revision_id: int = Field(foreign_key="revision.id", index=True)
    time: datetime = Field(sa_type=DateTime)
    author: str
    status: str
    bundled: bool


class Part(Record):
    revision_id: int = Field(foreign_key="revision.id", primary_key=True)
    position: int = Field(primary_key=True)


class Coverage(Part, table=True):
    """A steel, class or condition that the passport lists."""

    __tablename__ = "coverage"
    dimension: str
    value: str


class Regime(Part, table=True):
    __tablename__ = "regime"
    name: str
    lowest: float = Field(sa_type=Double)
    long_term: float = Field(sa_type=Double)
    short_term: float = Field(sa_type=Double)


class Note(Part, table=True):
    __tablename__ = "note"
    mark: str
    kind: str
    printed: str
    en: str
    ru: str


class Size(Part, table=True):
    """`marks`, here and below, are notes' marks divided by spaces."""

    __tablename__ = "size"
    name: str
    key: str = Field(index=True)
    hef_min: float = Field(sa_type=Double)
    hef_max: float = Field(sa_type=Double)
    max_included: bool
    marks: str


class Parameter(Part, table=True):
    """A row of the passport's tables."""

    __tablename__ = "parameter"
    name: str
    unit: str
    source_table: str
    marks: str


class Condition(Part, table=True):
    """A row holds if, in each dimension named here, the job has one of the values."""

    __tablename__ = "condition"
    __table_args__: Any = (_belongs("parameter", "parameter"),)
    parameter: int
    dimension: str
    value: str


class Cell(Part, table=True):
    """`size` is NULL for a value that all sizes share. A cell that is not stated has no record."""

    __tablename__ = "cell"
    __table_args__: Any = (_belongs("parameter", "parameter"), _belongs("size", "size"))
    parameter: int
    size: int | None
    kind: str
    number: float | None = Field(sa_type=Double)
    formula: str
    marks: str


class Variant(Part, table=True):
    """A size in a steel that some conditions permit. Derived from the cells, for searching."""

    __tablename__ = "variant"
    __table_args__: Any = (_belongs("size", "size"),)
    size: int
    steel: str
    steel_key: str
    cracked: bool
    uncracked: bool


class RulePack(Record, table=True):
    """A pack's text as it was published or built upon. `digest` is the hash of it and of all that it extends."""

    __tablename__ = "rule_pack"
    digest: str = Field(primary_key=True)
    name: str
    #: The digest of the pack that it extends; empty if there is none.
    parent: str


class RuleFile(Record, table=True):
    __tablename__ = "rule_file"
    digest: str = Field(foreign_key="rule_pack.digest", primary_key=True)
    position: int = Field(primary_key=True)
    name: str
    text: str


class Edition(Record, table=True):
    """A published pack. `withdrawn`, the reason why it should no longer be used, is all that is ever updated."""

    __tablename__ = "edition"
    id: int | None = Field(default=None, primary_key=True)
    name: str = Field(unique=True)
    digest: str = Field(foreign_key="rule_pack.digest")
    author: str
    note: str
    effective: date
    created: datetime = Field(sa_type=DateTime)
    withdrawn: str


class RuleDraft(Record, table=True):
    """An amendment being written in the app. `version` counts its saves."""

    __tablename__ = "rule_draft"
    name: str = Field(sa_type=_SORTED, primary_key=True)
    text: str
    version: int
    author: str
    saved: datetime = Field(sa_type=DateTime)


class Audit(Record, table=True):
    __tablename__ = "audit"
    id: int | None = Field(default=None, primary_key=True)
    time: datetime = Field(sa_type=DateTime)
    author: str
    action: str
    subject: str
    version: str
