"""Taking passports in, from files or from an editor: read, review, then store all of them or none."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ankerlex.catalog_db.catalog import Catalog
from ankerlex.catalog_db.files.importer import passport_from_file
from ankerlex.catalog_db.review import Review, review
from ankerlex.catalog_db.revisions import Change
from ankerlex.engine.editions import editions
from ankerlex.engine.language.library import Library
from ankerlex.engine.passport import Passport, Status
from ankerlex.engine.problems import InputError, Problem, Problems
from ankerlex.engine.text import Text, fold

_FORCE = Text(
    "Nothing was imported. If the values above are right, repeat with --force.",
    "Ничего не загружено. Если эти значения верны, повторите с --force.",
)


@dataclass(frozen=True)
class Loaded:
    change: Change
    review: Review

    def objections(self) -> list[Problem]:
        """What stops the change unless it is forced: implausible values, and another manufacturer's product."""
        if self.change.action == "unchanged":
            return []
        return [*(doubt.problem() for doubt in self.review.doubts if doubt.grave), *other_maker(self.change)]


def save_passport(
    catalog: Catalog,
    passport: Passport,
    library: Library,
    *,
    author: str,
    status: Status,
    started_from: int,
    force: bool = False,
) -> Change:
    """For a validated passport. `started_from` is as in `Catalog.store_after`, and `force` does not waive it."""
    (change,) = catalog.plan([passport], status)
    if not force and (found := Loaded(change, review(passport, library)).objections()):
        raise InputError(found)
    return catalog.store_after(started_from, passport, status, author)


def import_files(
    catalog: Catalog,
    paths: Sequence[Path],
    library: Library,
    *,
    author: str,
    status: Status = "published",
    dry_run: bool = False,
    force: bool = False,
) -> list[Loaded]:
    """`force` lets through implausible values, and a product that changes its manufacturer."""
    problems, objections = Problems(), Problems()
    read: dict[str, tuple[Passport, Review]] = {}
    for path in paths:
        with problems:
            passport, found = _read(path, library, named=len(paths) > 1)
            if read.setdefault(fold(passport.product), (passport, found))[0] != passport:
                text = Text(
                    "another of the files has other data for {product}.", "в другом файле иные данные для {product}."
                )
                problems.add(text.format(product=passport.product), field=path.name)
    passports = [passport for passport, _ in read.values()]
    for change, (_, found) in zip(catalog.plan(passports, status), read.values(), strict=True):
        if not force:
            objections.found += Loaded(change, found).objections()
    if objections.found and not problems.found:
        objections.add(_FORCE)
    problems.found += objections.found
    problems.raise_any()
    changes = catalog.plan(passports, status) if dry_run else catalog.store(passports, status, author)
    return [Loaded(change, found) for change, (_, found) in zip(changes, read.values(), strict=True)]


def _read(path: Path, library: Library, named: bool) -> tuple[Passport, Review]:
    try:
        passport = passport_from_file(path, editions(library))
    except InputError as error:
        # A sheet's name does not tell which of several workbooks is meant.
        known = (
            p if not named or path.name in p.field else Problem(p.text, f"{path.name} {p.field}".strip(), p.spans)
            for p in error.problems
        )
        raise InputError(known) from None
    return passport, review(passport, library)


def other_maker(change: Change) -> list[Problem]:
    owner = change.before.passport.manufacturer if change.before else change.passport.manufacturer
    text = Text(
        "the catalog has this product from {owner}, and this passport would replace it with one from {maker}.",
        "в каталоге эта марка принадлежит {owner}, а этот паспорт заменил бы её маркой производителя {maker}.",
    ).format(owner=owner, maker=change.passport.manufacturer)
    return [] if fold(owner) == fold(change.passport.manufacturer) else [Problem(text, change.passport.product)]
