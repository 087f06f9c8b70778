"""How a product's revisions follow one another. These run inside a writer's transaction."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from sqlalchemy import Connection, RowMapping, insert, select, update

from ankerlex.catalog_db import audit, store
from ankerlex.catalog_db import tables as t
from ankerlex.catalog_db.tables import table_of
from ankerlex.engine.passport import Passport, Revision, Status
from ankerlex.engine.problems import InputError, Problem
from ankerlex.engine.text import Text, fold

PRODUCTS, REVISIONS, EVENTS = table_of(t.Product), table_of(t.Revision), table_of(t.Event)
_ACTIONS: dict[Status, audit.Action] = {
    "draft": "passport.draft",
    "published": "passport.published",
    "withdrawn": "passport.withdrawn",
}


@dataclass(frozen=True)
class Change:
    """What loading a passport does, or would do. `before` is the revision that it is compared with."""

    action: Literal["added", "revised", "published", "unchanged"]
    passport: Passport
    number: int
    status: Status
    before: Revision | None


@dataclass(frozen=True)
class Event:
    time: datetime
    author: str
    status: Status


@dataclass(frozen=True)
class Record:
    """A revision in a product's history, with the passport of the one before it."""

    revision: Revision
    events: tuple[Event, ...]
    previous: Passport | None


class Conflict(InputError):
    """The product's newest revision is not the one that the writer started from."""


def heads(connection: Connection, product: str) -> Sequence[RowMapping]:
    """The product's revisions, oldest first."""
    query = select(REVISIONS).join(PRODUCTS).where(PRODUCTS.c.key == fold(product)).order_by(REVISIONS.c.number)
    return connection.execute(query).mappings().all()


def newest(revisions: Sequence[RowMapping]) -> int:
    """0 for a product that the catalog does not have."""
    return max((head["number"] for head in revisions), default=0)


def refuse_if_moved(revisions: Sequence[RowMapping], product: str, started_from: int) -> None:
    if (number := newest(revisions)) != started_from:
        text = Text(
            "Nothing was saved: the newest revision of {product} is now {number}, and your work is not based on it.",
            "Ничего не сохранено: последняя редакция {product} теперь {number}, а ваша работа основана не на ней.",
        )
        raise Conflict([Problem(text.format(product=product, number=number))])


def in_force(revisions: Sequence[RowMapping]) -> RowMapping | None:
    """The newest published revision; failing that the newest withdrawn one, which a check warns of."""
    usable = [r for r in revisions if r["status"] == "published"] or [
        r for r in revisions if r["status"] == "withdrawn"
    ]
    return usable[-1] if usable else None


def plan(connection: Connection, passport: Passport, status: Status) -> Change:
    revisions = heads(connection, passport.product)
    if not revisions:
        return Change("added", passport, 1, status, None)
    latest, current = revisions[-1], in_force(revisions)
    before = store.load(connection, current or latest)
    content = store.fingerprint(passport)
    for same in (r for r in (current, latest) if r is not None and r["fingerprint"] == content):
        if same["status"] == "draft" and status == "published":
            return Change("published", passport, same["number"], status, before)
        return Change("unchanged", passport, same["number"], same["status"], None)
    return Change("revised", passport, latest["number"] + 1, status, before)


def apply(connection: Connection, change: Change, author: str, bundled: bool = False) -> None:
    key = fold(change.passport.product)
    if change.action == "published":
        set_status(connection, heads(connection, change.passport.product)[-1], "published", author)
    elif change.action != "unchanged":
        if change.action == "added":
            connection.execute(insert(PRODUCTS), {"key": key})
        product_id = connection.execute(select(PRODUCTS.c.id).where(PRODUCTS.c.key == key)).scalar_one()
        revision_id = store.save(connection, change.passport, product_id, change.number, change.status, author, bundled)
        _record(connection, revision_id, change.status, author, bundled)


def set_status(connection: Connection, head: RowMapping, status: Status, author: str) -> None:
    connection.execute(update(REVISIONS).where(REVISIONS.c.id == head["id"]).values(status=status))
    _record(connection, head["id"], status, author, bundled=False)


def history(connection: Connection, revisions: Sequence[RowMapping]) -> list[Record]:
    records: list[Record] = []
    for head, revision in zip(revisions, store.load_all(connection, revisions), strict=True):
        query = select(EVENTS.c.time, EVENTS.c.author, EVENTS.c.status).where(EVENTS.c.revision_id == head["id"])
        events = tuple(Event(*row) for row in connection.execute(query.order_by(EVENTS.c.id)))
        records.append(Record(revision, events, records[-1].revision.passport if records else None))
    return records


def in_force_number(records: Sequence[Record]) -> int | None:
    return max((r.revision.number for r in records if r.revision.status == "published"), default=None)


def touched_by_user(connection: Connection, product: str) -> bool:
    query = (
        select(EVENTS.c.id)
        .select_from(EVENTS.join(REVISIONS).join(PRODUCTS))
        .where(PRODUCTS.c.key == fold(product), ~EVENTS.c.bundled)
    )
    return connection.execute(query).first() is not None


def _record(connection: Connection, revision_id: int, status: Status, author: str, bundled: bool) -> None:
    event = {"revision_id": revision_id, "time": store.now(), "author": author, "status": status, "bundled": bundled}
    connection.execute(insert(EVENTS), event)
    name, number = connection.execute(
        select(REVISIONS.c.name, REVISIONS.c.number).where(REVISIONS.c.id == revision_id)
    ).one()
    audit.record(connection, author, _ACTIONS[status], name, str(number))
