"""The log of changes. An entry is written in the transaction of its change, and is never altered."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from sqlalchemy import ColumnElement, Connection, String, cast, exists, insert, select

from ankerlex.catalog_db import tables as t
from ankerlex.catalog_db.access import OWNER, User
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
_LOG, _REVISIONS = t.table_of(t.Audit), t.table_of(t.Revision)
_PUBLIC: tuple[Action, ...] = (
    "passport.published",
    "passport.withdrawn",
    "rules.published",
    "rules.withdrawn",
    "catalog.restored",
)
_RULE_DRAFTS: tuple[Action, ...] = ("rules.draft", "rules.discarded")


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


def entries(connection: Connection, limit: int | None = None, user: User = OWNER) -> list[Entry]:
    """The newest first. What concerns a draft is given only to one who may see the draft."""
    query = select(_LOG.c.time, _LOG.c.author, _LOG.c.action, _LOG.c.subject, _LOG.c.version)
    if not user.admin:
        query = query.where(_open_to(connection, user))
    return [Entry(*row) for row in connection.execute(query.order_by(_LOG.c.id.desc()).limit(limit))]


def _open_to(connection: Connection, user: User) -> ColumnElement[bool]:
    head, log = _REVISIONS.c, _LOG.c
    spellings = list(filter(user.owns, connection.scalars(select(head.manufacturer).distinct())))
    own = exists().where(
        head.name == log.subject, cast(head.number, String) == log.version, head.manufacturer.in_(spellings)
    )
    actions = _PUBLIC + (_RULE_DRAFTS if user.edits_rules else ())
    return log.action.in_(actions) | ((log.action == "passport.draft") & own)
