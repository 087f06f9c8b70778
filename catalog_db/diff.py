"""What differs between two passports, cell by cell."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import ndiff

from ankerlex.catalog_db.files import vocabulary as words
from ankerlex.catalog_db.files.layout import lay_out
from ankerlex.catalog_db.files.spelling import Spelling, marked
from ankerlex.catalog_db.files.values import DEPTH
from ankerlex.engine.passport import Passport

#: A section, an item in it, a row's conditions, and a size.
Key = tuple[str, str, str, str]
_ALL_SIZES, _TABLE = "*", "table"


@dataclass(frozen=True)
class Difference:
    """`size` is `*` where all sizes change alike, and `table` for a row's source. An absent side is empty."""

    section: str
    item: str
    when: str
    size: str
    before: str
    after: str


def differences(before: Passport, after: Passport, spelling: Spelling) -> list[Difference]:
    old, new = dict(_entries(before, spelling)), dict(_entries(after, spelling))
    changed = [
        Difference(*key, old.get(key, ""), new.get(key, ""))
        for key in new | old
        if old.get(key, "") != new.get(key, "")
    ]
    rules = (line for line in ndiff(before.rules.splitlines(), after.rules.splitlines(), None, None) if line[0] in "+-")
    section = spelling.word(words.SECTIONS, "rules")
    lines = [
        Difference(section, "", "", "", line[2:] * (line[0] == "-"), line[2:] * (line[0] == "+")) for line in rules
    ]
    return [*_folded(changed, len({*_size_names(before), *_size_names(after)})), *lines]


def _size_names(passport: Passport) -> list[str]:
    """A size with several columns is numbered, so that a changed embedment is one change and not a new column."""
    names = [size.name for size in passport.sizes]
    return [name if name not in names[:i] else f"{name} ({names[: i + 1].count(name)})" for i, name in enumerate(names)]


def _entries(passport: Passport, spelling: Spelling) -> Iterator[tuple[Key, str]]:
    head, regimes, _, notes, _ = lay_out(passport, spelling, {})
    for section in (head, regimes, notes):
        for name, *cells in (line.cells for line in section.lines):
            texts = (cell if isinstance(cell, str) else spelling.number(cell) for cell in cells)
            yield (section.marker.strip("[]"), str(name), "", ""), "; ".join(filter(None, texts))
    values, sizes = spelling.word(words.SECTIONS, "values"), _size_names(passport)
    yield (values, DEPTH, "", _TABLE), passport.depth_table
    for name, size in zip(sizes, passport.sizes, strict=True):
        yield (values, DEPTH, "", name), spelling.depths(size)
    for row in passport.rows:
        lead = (values, row.parameter, spelling.conditions(row.when))
        yield (*lead, _TABLE), marked(row.table, row.marks)
        for column, name in enumerate(sizes):
            cell = row.cell(column)
            if text := spelling.cell(cell):
                number, _, marks = text.partition(" ")
                yield (
                    (*lead, name),
                    text if cell.number is None else " ".join(filter(None, [number, spelling.unit(row.unit), marks])),
                )


def _folded(changed: list[Difference], sizes: int) -> list[Difference]:
    def alike(d: Difference) -> Difference:
        return Difference(d.section, d.item, d.when, _ALL_SIZES, d.before, d.after)

    counts = Counter(alike(d) for d in changed if d.size not in ("", _TABLE))
    return list(dict.fromkeys(alike(d) if d.size and counts[alike(d)] == sizes > 1 else d for d in changed))
