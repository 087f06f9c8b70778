"""Published editions and drafts of rules, in the catalog's database."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path
from weakref import WeakKeyDictionary

from sqlalchemy import Connection, delete, insert, select, update

from ankerlex.catalog_db import audit, rule_texts
from ankerlex.catalog_db import tables as t
from ankerlex.catalog_db.access import Forbidden, User
from ankerlex.catalog_db.database import Database
from ankerlex.catalog_db.revisions import REVISIONS, Conflict
from ankerlex.catalog_db.store import now
from ankerlex.engine.amendments.naming import check_name, normal_text
from ankerlex.engine.editions import open_library
from ankerlex.engine.language.library import Library, Publication, Sources, layer_of
from ankerlex.engine.problems import Problem, refuse
from ankerlex.engine.text import Text, listing, match, shorten

MAX_NOTE = 2000
MAX_DRAFTS = 200
_EDITIONS, _DRAFTS = t.table_of(t.Edition), t.table_of(t.RuleDraft)
#: The publications last read from each database, with the rows that they were read for.
_read: WeakKeyDictionary[Database, tuple[object, tuple[Publication, ...]]] = WeakKeyDictionary()

_NOT_STANDARDS = Text(
    "Only standards staff may edit and publish rules.",
    "Править и публиковать правила может только служба нормирования.",
)
_MOVED = Text(
    "Nothing was saved: {author} has saved another text of the draft {name}.",
    "Ничего не сохранено: другой текст черновика {name} уже сохранил(а) {author}.",
)


@dataclass(frozen=True)
class Draft:
    name: str
    text: str
    version: int
    author: str
    saved: datetime


class RuleStore:
    def __init__(self, database: Database, user: User) -> None:
        self._database, self._user = database, user

    def library(self, folders: Sequence[Path] = ()) -> Library:
        """The database is asked each time, so that what another process has published is on offer at once."""
        with self._database.reading() as connection:
            rows = connection.execute(select(_EDITIONS).order_by(_EDITIONS.c.id)).all()
            seen, publications = _read.get(self._database, ([], ()))
            if rows != seen:
                texts = rule_texts.load(connection)
                publications = tuple(
                    Publication(
                        r.name, r.digest, texts(r.digest), r.author, r.note, r.effective, r.created, r.withdrawn
                    )
                    for r in rows
                )
                _read[self._database] = rows, publications
        return open_library(folders, publications)

    def publish(
        self, sources: Sources, *, author: str, note: str, effective: date, tested: str | None = None
    ) -> Publication:
        """Stores the pack with the text of all that it extends, if it loads and its examples hold."""
        from ankerlex.engine.amendments.readiness import refuse_unready

        author, note = self._author(author), _one_line(note, "note", MAX_NOTE)
        name, library = layer_of(sources).header.id, self.library()
        with self._database.reading() as connection:
            passports = _passport_formulas(connection)
        refuse_unready(library, sources, tested, passports)
        layers = library.adding(sources).layers(name)
        with self._database.writing() as connection:
            # Another may have published this id meanwhile.
            check_name(name, connection.scalars(select(_EDITIONS.c.name)).all())
            digest = rule_texts.save(connection, layers)
            row = {"name": name, "digest": digest, "author": author, "note": note, "effective": effective}
            connection.execute(insert(_EDITIONS), row | {"created": now(), "withdrawn": ""})
            audit.record(connection, author, "rules.published", name, digest[:12])
        return self.library().publications[name]

    def withdraw(self, name: str, *, author: str, note: str) -> str:
        """Takes an edition off the lists. Jobs that name it give their old numbers, with `note` as a warning."""
        author, note = self._author(author), _one_line(note, "note", MAX_NOTE)
        with self._database.writing() as connection:
            rows = {row.name: row for row in connection.execute(select(_EDITIONS)) if not row.withdrawn}
            if (found := match(name, rows)) is None:
                text = Text(
                    "“{name}” is not a published edition, or is withdrawn already.",
                    "«{name}» не опубликована или уже отозвана.",
                ).format(name=shorten(name))
                raise refuse(text + listing(rows) if rows else text)
            connection.execute(update(_EDITIONS).where(_EDITIONS.c.name == found).values(withdrawn=note))
            audit.record(connection, author, "rules.withdrawn", found, rows[found].digest[:12])
        return found

    def drafts(self) -> list[Draft]:
        """All standards staff share them, and nobody else sees them."""
        if not self._user.edits_rules:
            return []
        with self._database.reading() as connection:
            return [Draft(**row) for row in connection.execute(select(_DRAFTS).order_by(_DRAFTS.c.name)).mappings()]

    def draft(self, name: str) -> Draft | None:
        if not self._user.edits_rules:
            return None
        with self._database.reading() as connection:
            return _stored(connection, name)

    def save_draft(self, name: str, text: str, *, author: str, started_from: int) -> Draft:
        """Any text is kept, also one with faults. `started_from` is the version that was edited, or 0 for a new one."""
        author, text = self._author(author), normal_text(text, name)
        check_name(name, ())
        with self._database.writing() as connection:
            self._refuse_if_moved(connection, name, started_from)
            connection.execute(delete(_DRAFTS).where(_DRAFTS.c.name == name))
            if len(connection.execute(select(_DRAFTS.c.name)).all()) >= MAX_DRAFTS:
                raise refuse(
                    Text(
                        f"There are {MAX_DRAFTS} drafts already. Discard some.",
                        f"Черновиков уже {MAX_DRAFTS}. Удалите ненужные.",
                    )
                )
            draft = Draft(name, text, started_from + 1, author, now())
            connection.execute(insert(_DRAFTS), vars(draft))
            audit.record(connection, author, "rules.draft", name, hashlib.sha256(text.encode()).hexdigest()[:12])
        return draft

    def discard_draft(self, name: str, *, author: str, started_from: int) -> None:
        author = self._author(author)
        with self._database.writing() as connection:
            self._refuse_if_moved(connection, name, started_from)
            if connection.execute(delete(_DRAFTS).where(_DRAFTS.c.name == name)).rowcount:
                audit.record(connection, author, "rules.discarded", name)

    @staticmethod
    def _refuse_if_moved(connection: Connection, name: str, started_from: int) -> None:
        stored = _stored(connection, name)
        if stored is not None and stored.version != started_from:
            raise Conflict([Problem(_MOVED.format(author=stored.author, name=name))])

    def _author(self, author: str) -> str:
        if not self._user.edits_rules:
            raise Forbidden(_NOT_STANDARDS)
        return _one_line(self._user.signature(author), "author", 200)


def _stored(connection: Connection, name: str) -> Draft | None:
    row = connection.execute(select(_DRAFTS).where(_DRAFTS.c.name == name)).mappings().first()
    return Draft(**row) if row else None


def _passport_formulas(connection: Connection) -> dict[str, str]:
    """By product, all the rule text of its published revisions."""
    cells, published = t.table_of(t.Cell), REVISIONS.c.status == "published"
    rules = select(REVISIONS.c.name, REVISIONS.c.rules).where(published)
    formulas = select(REVISIONS.c.name, cells.c.formula).join(cells).where(published, cells.c.kind == "formula")
    found: dict[str, str] = {}
    for name, text in connection.execute(rules.union(formulas)):
        found[name] = f"{found.get(name, '')}\n{text}"
    return found


def _one_line(words: str, field: str, limit: int) -> str:
    line = " ".join("".join(sign if sign.isprintable() else " " for sign in words).split())
    if not 0 < len(line) <= limit:
        text = Text(f"must be given, in at most {limit} characters.", f"нужно заполнить; не больше {limit} знаков.")
        raise refuse(text, field=field)
    return line
