"""The best reading of a table's columns, and every reason to doubt it."""

import re
from collections import Counter
from itertools import islice
from typing import Literal

from ankerlex.engine.language.units import Unit, known_unit
from ankerlex.engine.load_tables.headers import heading, same_unit
from ankerlex.engine.load_tables.mapping import DESIGN, FORCE, LOAD_NAMES, LoadColumn, LoadMapping, usual
from ankerlex.engine.load_tables.numbers import is_number, may_be_load
from ankerlex.engine.load_tables.outline import Outline
from ankerlex.engine.load_tables.preamble import mentions_units, read_preamble
from ankerlex.engine.load_tables.remarks import speaks_of_a_load, suggests_other_signs, suggests_unfactored
from ankerlex.engine.text import Text, fold, shorten

Layout = Literal["plain", "lira", "scad", "unknown"]

#: A bar's own axes X, Y, Z laid on our z, x, y. It is only where the user starts from.
_BAR_FORCES = {"N": "N", "Qy": "Vx", "Qz": "Vy", "My": "Mx", "Mz": "My", "Mx": "T", "Mk": "T"}
_BAR_DOUBT = Text(
    "These are forces in bars, as {program} writes them: {torsion} is torsion, and the axes are the bar's own. "
    "Their axes and signs are never guessed.",
    "Это усилия в стержнях в формате {program}: {torsion} — крутящий момент, а оси — местные оси стержня. "
    "Оси и знаки не подбираются автоматически.",
)
_PROGRAMS = {
    "lira": _BAR_DOUBT.format(program=Text("LIRA-SAPR", "ЛИРА-САПР"), torsion="MX"),
    "scad": _BAR_DOUBT.format(program="SCAD", torsion="Mk"),
}
_NOT_UNDERSTOOD = Text("The column “{it}” is not understood.", "Столбец «{it}» не распознан.")
_REPEATED = Text("The column “{it}” repeats another.", "Столбец «{it}» повторяет другой столбец.")
_COUNTS_ROWS = Text("The column “{it}” may number the rows.", "Возможно, столбец «{it}» — это номера строк.")
_WRONG_UNIT = Text("The unit of “{it}” does not fit that load.", "Единица столбца «{it}» не подходит этой нагрузке.")
_NO_UNIT = Text(
    "The column “{it}” has no unit, though others have.", "У столбца «{it}» нет единицы, хотя у других она указана."
)
_CONFLICT = Text("The table states different units for “{it}”.", "Для столбца «{it}» в таблице указаны разные единицы.")
_UNCLEAR = Text("The line “{it}” may state units.", "Возможно, в строке «{it}» указаны единицы.")
_SIGNS = Text("The line “{it}” suggests other axes or signs.", "Судя по строке «{it}», оси или знаки могут быть иными.")
_UNFACTORED = Text(
    "The line “{it}” suggests characteristic loads, but the check needs design ones.",
    "Судя по строке «{it}», нагрузки нормативные, а для проверки нужны расчётные.",
)
_NUMBERS_ABOVE = Text(
    "The line “{it}” stands above the header and is not read.", "Строка «{it}» стоит выше заголовка и не читается."
)


class Proposal:
    """`cautions` are those of the `doubts` that a mapping saved for another table cannot settle."""

    def __init__(self, outline: Outline) -> None:
        self.outline = outline
        self.headers = outline.headers
        self.headings = [heading(title) for title in outline.titles]
        self.lines = ["; ".join(filter(None, row)) for row in outline.above]
        self.preamble = read_preamble(self.lines)
        self.doubts: list[Text] = []
        self.cautions: list[Text] = []
        bars = self._bar_layout()
        if bars:
            self.doubts.append(_PROGRAMS[bars])
        loads = self._loads(_BAR_FORCES if bars else {load: load for load in LOAD_NAMES})
        names, support, ignored = self._others(set(loads.values()))
        self.layout: Layout = bars or ("unknown" if self.doubts else "plain")
        units = self._units(loads)
        self._doubt_title()
        self._doubt_remarks(loads)
        self.mapping = LoadMapping(
            {load: LoadColumn(self.headers[loads[load]], 1, units[load]) for load in LOAD_NAMES if load in loads},
            tuple(self.headers[column] for column in names),
            None if support is None else self.headers[support],
            tuple(self.headers[column] for column in ignored),
            certain=not self.doubts,
        )

    def stated_unit(self, column: int, load: str) -> Unit | None:
        """The unit that the table gives a column, if it is read as `load`."""
        above = self.preamble.units_like(usual(load))
        return self.headings[column].unit or (above[0] if len(above) == 1 else None)

    def _doubt(self, text: Text, about: str) -> None:
        self.doubts.append(text.format(it=shorten(about)))

    def _caution(self, text: Text, about: str) -> None:
        self._doubt(text, about)
        self.cautions.append(self.doubts[-1])

    def _bar_layout(self) -> Layout | None:
        symbols, labels = {h.symbol for h in self.headings}, {h.label for h in self.headings}
        if symbols & {"Vx", "Vy", "Qx", "T"} or not symbols & set(_BAR_FORCES):
            return None
        if not (symbols & {"Qz", "Mk"} or labels & {"element", "section"}):
            return None
        scad = "Mk" in symbols or ("Mx" not in symbols and any(re.search(r"(?i)силы\s*:", s) for s in self.lines))
        return "scad" if scad else "lira"

    def _loads(self, meanings: dict[str, str]) -> dict[str, int]:
        loads: dict[str, int] = {}
        for column, found in enumerate(self.headings):
            if found.symbol in meanings and loads.setdefault(meanings[found.symbol], column) != column:
                self._doubt(_REPEATED, self.headers[column])
        if not any(load in DESIGN for load in loads):
            text = Text("No column is headed N, Vx, Vy, Mx, My or T.", "Нет столбцов N, Vx, Vy, Mx, My или T.")
            self.doubts.append(text)
        counting = [str(number) for number in range(1, max(len(self.outline.sample), 3) + 1)]
        if loads.get("N") == 0 and not self.headings[0].unit and self.outline.cells(0) == counting:
            self._doubt(_COUNTS_ROWS, self.headers[0])
        return loads

    def _others(self, taken: set[int]) -> tuple[list[int], int | None, list[int]]:
        """The columns of names, of supports, and to ignore. One that may hold a load is in none of them."""
        labels: dict[int, str] = {}
        words = []
        uses = Counter(map(fold, self.outline.titles))
        for column, found in enumerate(self.headings):
            title = self.outline.titles[column]
            if column in taken:
                continue
            if found.label:
                labels[column] = found.label
            elif found.symbol or found.unit or self._may_hold_loads(column):
                if found.symbol not in {self.headings[other].symbol for other in taken}:
                    self._doubt(_NOT_UNDERSTOOD, self.headers[column])
                continue
            else:
                words.append(column)
            if title and uses[fold(title)] > 1:
                self._doubt(_REPEATED, self.headers[column])
        support = next((c for kind in ("support", "element") for c in labels if labels[c] == kind), None)
        indexes = [column for column in labels if labels[column] == "index"]
        names = [column for column in labels if column != support and column not in indexes]
        names = names or [column for column in words if self.outline.cells(column)][:1] or indexes[:1]
        return names, support, sorted({*words, *indexes} - set(names))

    def _may_hold_loads(self, column: int) -> bool:
        cells = self.outline.cells(column)
        named = speaks_of_a_load(self.outline.titles[column])
        return any(map(may_be_load, cells)) or (named and any(re.search(r"\d", cell) for cell in cells))

    def _units(self, loads: dict[str, int]) -> dict[str, str]:
        stated = {load: self.stated_unit(column, load) for load, column in loads.items()}
        known = [*filter(None, stated.values()), *self.preamble.units]
        force = next((unit for unit in known if unit.dimension == FORCE.dimension), FORCE)
        units = {}
        for load, unit in stated.items():
            header = self.headers[loads[load]]
            above = self.preamble.units_like(usual(load))
            if unit and unit.dimension != usual(load).dimension:
                self._doubt(_WRONG_UNIT, header)
                unit = None
            elif above and not (unit and any(same_unit(unit, other) for other in above)):
                self._doubt(_CONFLICT, header)
            elif known and not unit:
                self._doubt(_NO_UNIT, header)
            units[load] = (unit or (force if usual(load) is FORCE else known_unit(f"{force.name.en}*m"))).name.en
        return units

    def _doubt_title(self) -> None:
        for row, line in zip(self.outline.above, self.lines, strict=True):
            if sum(map(is_number, row)) > 1 or any(
                found.symbol and is_number(cell) and sum(map(bool, row)) >= len(self.headers)
                for found, cell in zip(self.headings, row, strict=False)
            ):
                self._doubt(_NUMBERS_ABOVE, line)

    def _doubt_remarks(self, loads: dict[str, int]) -> None:
        """Units and signs may be stated anywhere: in the title, another header, a column of words, a cell's format."""
        others = [column for column in range(len(self.headers)) if column not in loads.values()]
        headers = [self.outline.titles[column] for column in others if not self.headings[column].symbol]
        cells = dict.fromkeys(cell[:1000] for column in others for cell in self.outline.cells(column))
        if not all(self.headings[column].unit for column in loads.values()):
            elsewhere = filter(mentions_units, (*headers, *cells, *self.outline.source.formats))
            for line in (*self.preamble.unclear, *islice(elsewhere, 3)):
                self._caution(_UNCLEAR, line)
        for line in (line[:1000] for line in (*self.lines, *headers)):
            if suggests_other_signs(line):
                self._caution(_SIGNS, line)
            if suggests_unfactored(line) and all(load in DESIGN for load in loads):
                self._caution(_UNFACTORED, line)
