"""The log of changes. An entry is written in the transaction of its change, and is never altered."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from sqlalchemy import Connection, insert, select

from ankerlex.catalog_db import tables as t
from ankerlex.catalog_db.store import now

Action = Literal[
    "passport.draft",
    "passport.published",
    "passport.withdrawn",
    "rules.draft",
    "rules.discarded",
    "rules.published",
    "rules.withdrawn",
    "catalog.restored",
]
_LOG = t.table_of(t.Audit)


@dataclass(frozen=True)
class Entry:
    """`subject` is the product or the edition. `version` is a revision's number, or the hash of a rule text."""

    time: datetime
    author: str
    action: Action
    subject: str
    version: str


def record(connection: Connection, author: str, action: Action, subject: str, version: str = "") -> None:
    connection.execute(insert(_LOG), vars(Entry(now(), author, action, subject, version)))


def entries(connection: Connection, limit: int | None = None) -> list[Entry]:
    """The newest first."""
    query = select(_LOG.c.time, _LOG.c.author, _LOG.c.action, _LOG.c.subject, _LOG.c.version)
    return [Entry(*row) for row in connection.execute(query.order_by(_LOG.c.id.desc()).limit(limit))]
