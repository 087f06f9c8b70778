"""The catalog as the rest of the program sees it."""

import copy
import os
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from types import TracebackType
from typing import Literal, Self

from sqlalchemy import Connection, RowMapping, select

from ankerlex.catalog_db import audit, browse, ownership, revisions, search, store
from ankerlex.catalog_db.access import OWNER, Forbidden, User
from ankerlex.catalog_db.bundled import bundled_files, take_in
from ankerlex.catalog_db.database import Database
from ankerlex.catalog_db.rule_store import RuleStore
from ankerlex.catalog_db.schema import upgrade
from ankerlex.engine.editions import open_library
from ankerlex.engine.language.library import Library
from ankerlex.engine.passport import Passport, Revision, Status
from ankerlex.engine.problems import InputError, refuse
from ankerlex.engine.text import Text, fold, listing, shorten, suggest

_NOT_SIGNED_IN = Text("The audit log is shown only after sign-in.", "Журнал изменений доступен только после входа.")


class Catalog:
    """Opening a catalog creates it, migrates it and loads the bundled passports, as far as each is needed.

    A draft that `user` may not see is, to every method, a draft that does not exist.
    """

    def __init__(self, location: str | os.PathLike[str] | None = None) -> None:
        self.database = Database(location)
        self.user = OWNER
        try:
            upgrade(self.database)
            take_in(self.database, bundled_files())
        except BaseException:
            self.close()
            raise

    def seen_by(self, user: User) -> Self:
        """The same catalog, in which only what this user may do can be done."""
        view = copy.copy(self)
        view.user = user
        return view

    @property
    def rules(self) -> RuleStore:
        return RuleStore(self.database, self.user)

    def close(self) -> None:
        self.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.close()

    def offers(self, text: str = "", size: str = "", steel: str = "", cracked: bool = False) -> list[search.Offer]:
        with self.database.reading() as connection:
            return search.offers(connection, text, size, steel, cracked)

    def products(self) -> list[browse.Listed]:
        """Every product, also one that is withdrawn or has only drafts."""
        with self.database.reading() as connection:
            return browse.products(connection, self.user)

    def newest(self, product: str) -> int:
        """The number of the last revision of any status; 0 for a product that the catalog does not have."""
        with self.database.reading() as connection:
            return revisions.newest(self._seen(connection, product))

    def revision(self, product: str, pin: str | None = None) -> Revision:
        """The revision with this number or fingerprint; with no pin, the one in force."""
        with self.database.reading() as connection:
            return store.load(connection, _chosen(self._heads(connection, product), pin))

    def published(self) -> list[Revision]:
        """The newest published revision of every product that has one."""
        with self.database.reading() as connection:
            heads = revisions.REVISIONS.c
            query = select(revisions.REVISIONS).where(heads.status == "published").order_by(heads.number)
            newest = {head["product_id"]: head for head in connection.execute(query).mappings()}
            return store.load_all(connection, sorted(newest.values(), key=lambda head: head["name"]))

    def history(self, product: str) -> list[revisions.Record]:
        with self.database.reading() as connection:
            return revisions.history(connection, self._heads(connection, product))

    def holds(self, passport: Passport) -> bool:
        """Whether some revision has exactly this content."""
        with self.database.reading() as connection:
            return store.fingerprint(passport) in (h["fingerprint"] for h in self._seen(connection, passport.product))

    def edits(self, product: str) -> bool:
        """Whether the product is in the catalog, and is the user's to change."""
        with self.database.reading() as connection:
            heads = revisions.heads(connection, product)
        return bool(heads) and self.user.owns(ownership.owner(heads))

    def audit(self, limit: int | None = None) -> list[audit.Entry]:
        """The newest first: all that was published or withdrawn, and the user's own drafts."""
        if not self.user.reads_audit:
            raise Forbidden(_NOT_SIGNED_IN)
        with self.database.reading() as connection:
            return audit.entries(connection, limit, self.user)

    def plan(self, passports: Sequence[Passport], status: Status) -> list[revisions.Change]:
        """What `store` would do, with its refusals."""
        with self.database.reading() as connection:
            return [self._plan(connection, passport, status) for passport in passports]

    def store(self, passports: Sequence[Passport], status: Status, author: str) -> list[revisions.Change]:
        """In one transaction. A passport that the catalog already has adds no revision."""
        changes = []
        with self.database.writing() as connection:
            for passport in passports:
                changes.append(self._plan(connection, passport, status))
                revisions.apply(connection, changes[-1], self.user.signature(author))
        return changes

    def store_after(self, started_from: int, passport: Passport, status: Status, author: str) -> revisions.Change:
        """Raises `Conflict` unless `started_from` is still the newest revision's number, or 0 for a new product."""
        with self.database.writing() as connection:
            # Planned first: where writers do not queue, one who comes after the test then collides on the number.
            change = self._plan(connection, passport, status)
            revisions.refuse_if_moved(self._seen(connection, passport.product), passport.product, started_from)
            revisions.apply(connection, change, self.user.signature(author))
        return change

    def set_status(self, product: str, pin: str | None, status: Literal["published", "withdrawn"], author: str) -> None:
        """With no pin, publishing takes the newest revision, and withdrawing every published one."""
        ownership.require_editor(self.user)
        with self.database.writing() as connection:
            heads = self._heads(connection, product)
            if pin is not None:
                chosen = [_chosen(heads, pin)]
            else:
                chosen = [heads[-1]] if status == "published" else [h for h in heads if h["status"] == "published"]
            for head in chosen or heads[-1:]:
                ownership.require_maker(self.user, head["manufacturer"])
            if status == "published":
                ownership.require_product(connection, self.user, product)
            for head in (head for head in chosen if head["status"] != status):
                if head["status"] == "draft" and status == "withdrawn":
                    raise refuse(
                        Text("a draft was never published.", "черновик не был опубликован."), field="--revision"
                    )
                revisions.set_status(connection, head, status, self.user.signature(author))

    def _plan(self, connection: Connection, passport: Passport, status: Status) -> revisions.Change:
        ownership.require_maker(self.user, passport.manufacturer)
        change = revisions.plan(connection, passport, status)
        # After the plan, so that a product which another writer has just added is judged too.
        ownership.require_product(connection, self.user, passport.product)
        return change

    def _seen(self, connection: Connection, product: str) -> Sequence[RowMapping]:
        return ownership.visible(self.user, revisions.heads(connection, product))

    def _heads(self, connection: Connection, product: str) -> Sequence[RowMapping]:
        if found := self._seen(connection, product):
            return found
        head = revisions.REVISIONS.c
        rows = connection.execute(select(head.name, head.manufacturer, head.status).distinct()).mappings()
        raise _unknown(product, sorted({row["name"] for row in ownership.visible(self.user, rows)}))


def library_at(location: str | os.PathLike[str] | None, folders: Sequence[Path]) -> Library:
    """For work that needs no passport: a catalog that does not exist yet is not created for it."""
    with closing(Database(location)) as database:
        if database.path and not database.path.exists():
            return open_library(folders)
        upgrade(database)
        return RuleStore(database, OWNER).library(folders)


def _unknown(product: str, names: Sequence[str]) -> InputError:
    longer = [name for name in names if fold(name).startswith(fold(product))][:10]
    text = Text("the catalog has no product “{name}”.", "в каталоге нет марки «{name}».").format(name=shorten(product))
    hint = listing(longer) if longer else suggest(product, names)
    return refuse(text + (hint or Text(" See “catalog list”.", " См. «catalog list».")), field="anchor.product")


def _chosen(heads: Sequence[RowMapping], pin: str | None) -> RowMapping:
    if pin is None:
        found = revisions.in_force(heads)
        text = Text(
            "{product} has only drafts. Publish one, or name it by its number.",
            "у {product} есть только черновики. Опубликуйте один или укажите его номер.",
        )
    else:
        found = next((h for h in reversed(heads) if pin.strip().lower() in (str(h["number"]), h["fingerprint"])), None)
        text = Text(
            "{product} has no revision “{pin}” in this catalog.", "в этом каталоге у {product} нет редакции «{pin}»."
        )
    if found is None:
        options = listing(f"{head['number']} ({head['fingerprint']})" for head in heads[-10:])
        raise refuse(text.format(product=heads[-1]["name"], pin=shorten(pin)) + options, field="anchor.revision")
    return found
