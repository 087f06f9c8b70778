"""A passport: one product's tables, as data."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import product
from typing import Literal

from ankerlex.engine.text import EMPTY, Text

#: What a value may depend on, besides the size and its embedment.
DIMENSIONS = ("steel", "concrete", "class", "drilling", "hole", "temperature")

CellKind = Literal["number", "yes", "no", "formula", "not_decisive", "not_permitted", "not_stated"]
NoteKind = Literal["footnote", "uncertain", "correction"]
Status = Literal["draft", "published", "withdrawn"]
#: For each dimension named, the values meant.
Conditions = Mapping[str, tuple[str, ...]]


@dataclass(frozen=True, slots=True)
class Cell:
    """`number` is in the row's unit. `place` is where the cell stood in its file, for messages."""

    kind: CellKind = "not_stated"
    number: float | None = None
    formula: str = ""
    marks: tuple[str, ...] = ()
    place: str = field(default="", compare=False)


@dataclass(frozen=True, slots=True)
class Size:
    """A column of the tables: a size, with one embedment or a range of them, in mm."""

    name: str
    hef_min: float
    hef_max: float
    max_included: bool = True
    marks: tuple[str, ...] = ()

    def covers(self, hef: float) -> bool:
        hef = round(hef, 6)
        return self.hef_min <= hef < self.hef_max or (self.max_included and hef == self.hef_max)

    @property
    def depths(self) -> str:
        if self.hef_min == self.hef_max:
            return f"{self.hef_min:.12g}"
        return f"{self.hef_min:.12g}..{'' if self.max_included else '<'}{self.hef_max:.12g}"


@dataclass(frozen=True, slots=True)
class Row:
    """`cells` has one cell for each size, or a single one with `shared` set."""

    parameter: str
    unit: str
    when: Conditions
    table: str
    cells: tuple[Cell, ...]
    shared: bool = False
    marks: tuple[str, ...] = ()
    place: str = field(default="", compare=False)

    def cell(self, column: int) -> Cell:
        return self.cells[0 if self.shared else column]

    def holds_in(self, setting: Mapping[str, str]) -> bool:
        return all(setting.get(dimension) in values for dimension, values in self.when.items())


@dataclass(frozen=True, slots=True)
class Regime:
    name: str
    lowest: float
    long_term: float
    short_term: float


@dataclass(frozen=True, slots=True)
class Note:
    mark: str
    kind: NoteKind
    text: Text
    printed: str = ""


@dataclass(frozen=True, slots=True)
class Variant:
    """A size in a steel, and the states of concrete that it is permitted in."""

    column: int
    steel: str
    concrete: tuple[str, ...]


@dataclass(frozen=True)
class Passport:
    """`covers` lists the values of each dimension but temperature, which `regimes` holds."""

    manufacturer: str
    product: str
    type: str
    source: str
    covers: Conditions
    sizes: tuple[Size, ...]
    rows: tuple[Row, ...]
    depth_table: str = ""
    regimes: tuple[Regime, ...] = ()
    notes: tuple[Note, ...] = ()
    rules: str = ""
    remark: Text = EMPTY
    valid_from: date | None = None
    valid_until: date | None = None

    def options(self, dimension: str) -> tuple[str, ...]:
        return tuple(regime.name for regime in self.regimes) if dimension == "temperature" else self.covers[dimension]

    def settings(self, **fixed: str) -> Iterator[dict[str, str]]:
        """Every combination of the conditions that the passport lists, but for those held `fixed`."""
        free = [dimension for dimension in DIMENSIONS if dimension not in fixed and self.options(dimension)]
        return (fixed | dict(zip(free, values, strict=True)) for values in product(*map(self.options, free)))

    def stated(self, column: int, setting: Mapping[str, str]) -> Iterator[tuple[Row, Cell]]:
        """The cells that say something about one size under one combination of conditions."""
        for row in self.rows:
            if (cell := row.cell(column)).kind != "not_stated" and row.holds_in(setting):
                yield row, cell

    def bans(self, column: int) -> list[Row]:
        return [row for row in self.rows if row.cell(column).kind == "not_permitted"]

    def variants(self) -> Iterator[Variant]:
        for column in range(len(self.sizes)):
            bans = self.bans(column)
            for steel in self.covers["steel"]:
                states = tuple(
                    state
                    for state in self.covers["concrete"]
                    if any(not any(ban.holds_in(s) for ban in bans) for s in self.settings(steel=steel, concrete=state))
                )
                if states:
                    yield Variant(column, steel, states)


@dataclass(frozen=True)
class Revision:
    """A passport as the catalog holds it. `fingerprint` follows from its content, and so is the same everywhere."""

    passport: Passport
    number: int
    fingerprint: str
    status: Status
    author: str
    created: datetime
    bundled: bool = False
