"""One pass over a table's rows, a chunk at a time."""

import re
from array import array
from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ankerlex.engine.language.inputs import LARGEST
from ankerlex.engine.language.units import known_unit
from ankerlex.engine.load_tables.mapping import LoadMapping
from ankerlex.engine.load_tables.names import Labels
from ankerlex.engine.load_tables.numbers import Numbers, is_blank, is_number, may_be_load, split_unit
from ankerlex.engine.load_tables.rows import TOTALS, Faults, chunks
from ankerlex.engine.load_tables.sources import Cell, tidy
from ankerlex.engine.load_tables.table import Table
from ankerlex.engine.problems import MOST_SHOWN
from ankerlex.engine.text import Text, shorten

_Columns = Sequence[Sequence[Cell]]
_PROGRESS_STEP = 10_000
_DATE = re.compile(r"\d+([-./])\d+\1\d+.*|\d\d?[-. ][^\W\d]{3,4}\.?|[^\W\d]{3}[-.]\d\d")
_NOT_A_NUMBER = Text("“{found}” is not a number.", "«{found}» — не число.")
_A_DATE = Text(
    " Excel may have turned it into a date: set the cell's format to Number and type it again.",
    " Возможно, Excel превратил значение в дату: задайте ячейке числовой формат и введите его заново.",
)
_OTHER_UNIT = Text(
    "“{found}” is not in the column's unit, {unit}. State the unit in the header.",
    "единица в «{found}» отличается от единицы столбца ({unit}). Укажите единицу в заголовке.",
)
_EMPTY = Text("the cell is empty. Write 0 if there is no load.", "ячейка пуста. Если нагрузки нет, впишите 0.")
_NO_LOADS = Text("the row has no loads. Fill it in or delete it.", "в строке нет нагрузок. Заполните или удалите её.")
_TOTAL = Text(
    "this looks like a row of totals. Delete it, or give it the name of a load case.",
    "похоже на строку итогов. Удалите её или дайте ей имя сочетания.",
)
_STRAY = Text(
    "a number or a unit in a column that is not understood. Confirm a mapping that uses or ignores the column.",
    "число или единица в нераспознанном столбце. Подтвердите соответствие, в котором столбец назначен или пропущен.",
)


class Conversion:
    def __init__(self, table: Table, mapping: LoadMapping, thousands: str = "") -> None:
        self.table, self.mapping = table, mapping
        self.faults = Faults(table.name)
        self.numbers = Numbers(thousands)
        self.names: list[str] = []
        self.supports: list[str] | None = None if mapping.support is None else []
        self.rows = array("i")
        self._at = {load: table.column(source.column) for load, source in mapping.loads.items()}
        self._values = {load: array("d") for load in mapping.loads}
        self._groups: dict[str, list[str]] = {}
        for load in mapping.loads:
            self._groups.setdefault(load.rpartition(".")[0], []).append(load)
        # In SCAD a blank means "as above", so there it is never zero.
        scad = table.layout == "scad"
        self._blank_is_zero = mapping.blank_is_zero and not scad
        self._names = [Labels(table.column(header), repeats=scad) for header in mapping.names]
        self._support = None if mapping.support is None else Labels(table.column(mapping.support), True, True)
        ignored = map(table.column, mapping.ignored if mapping.certain else ())
        self._watched = [column for column in ignored if not table.proposal.headings[column].label]
        self._zeroed = self._without_service = False

    def run(self, progress: Callable[[int, int], None] | None) -> None:
        outline, due = self.table.outline, 0
        for numbers, rows in chunks(outline, set(self._at.values()), self.faults):
            columns = list(zip(*rows, strict=True))
            self.rows.extend(numbers)
            for group in self._groups:
                self._read_group(group, columns, numbers)
            self._read_labels(columns, numbers)
            self._check_words(columns, numbers)
            if progress and numbers[-1] >= due:
                progress(numbers[-1], outline.source.size)
                due = numbers[-1] + _PROGRESS_STEP
        self._check_last_row()

    def columns(self) -> dict[str, NDArray[np.float64]]:
        return {load: np.frombuffer(values, np.float64) for load, values in self._values.items()}

    def notes(self) -> Iterator[Text]:
        for labels in (*self._names, self._support):
            if labels and labels.repeated:
                yield Text(
                    "Blank cells under “{it}” repeat the row above.",
                    "Пустые ячейки столбца «{it}» повторяют строку выше.",
                ).format(it=self.table.headers[labels.column])
        if self._zeroed:
            yield Text(
                "Blank load cells are read as zero, as the mapping says.",
                "Пустые ячейки нагрузок приняты равными нулю, как задано в соответствии.",
            )
        if self._without_service:
            yield Text(
                "Where all the short or all the long cells of a row are blank, that case has no such service load.",
                "Если в строке пусты все ячейки short или все ячейки long, эта нормативная нагрузка не задана.",
            )

    def _read_group(self, group: str, columns: _Columns, rows: list[int]) -> None:
        """The design loads, or one set of service loads."""
        values, blanks = {}, {}
        for load in self._groups[group]:
            values[load], blanks[load] = self._read_column(load, columns[self._at[load]], rows)
        absent = np.all(list(blanks.values()), axis=0)
        if group:
            self._without_service |= bool(absent.any())
        else:
            for at in np.flatnonzero(absent)[:MOST_SHOWN]:
                self.faults.add(rows[at], _NO_LOADS)
        for load, blank in blanks.items():
            gaps = np.flatnonzero(blank & ~absent)
            if self._blank_is_zero:
                values[load][gaps] = 0
                self._zeroed |= bool(gaps.size)
            else:
                for at in gaps[:MOST_SHOWN]:
                    self.faults.add(rows[at], _EMPTY, self.mapping.loads[load].column)
            self._values[load].frombytes(values[load].tobytes())

    def _read_column(
        self, load: str, cells: Sequence[Cell], rows: list[int]
    ) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
        source = self.mapping.loads[load]
        unit = known_unit(source.unit)
        values = self.numbers.column(cells, rows, source.column, unit)
        blank = np.zeros(len(cells), bool)
        for at in np.flatnonzero(~(np.abs(values) <= LARGEST / unit.size)).tolist():
            values[at], cell = np.nan, cells[at]
            if cell == "" or is_blank(cell):
                blank[at] = True
                continue
            if not is_number(cell):
                text = _NOT_A_NUMBER + _A_DATE if _DATE.fullmatch(tidy(cell)[:60]) else _NOT_A_NUMBER
            elif split_unit(cell)[1]:
                text = _OTHER_UNIT
            else:
                text = Text("the number {found} is too large.", "число {found} слишком велико.")
            self.faults.add(rows[at], text.format(found=shorten(tidy(cell)), unit=unit.name), source.column)
        # Adding zero clears the minus from a reversed zero.
        return values * (source.sign * unit.size) + 0.0, blank

    def _read_labels(self, columns: _Columns, rows: list[int]) -> None:
        parts = [labels.read(columns[labels.column]) for labels in self._names] or [[""] * len(rows)]
        self.names += parts[0] if len(parts) == 1 else (" / ".join(filter(None, p)) for p in zip(*parts, strict=True))
        if self._support and self.supports is not None:
            supports = self._support.read(columns[self._support.column])
            self.supports += supports
            for row in rows[: min(supports.count(""), MOST_SHOWN)]:
                text = Text("the support is not named.", "не указана опора.")
                self.faults.add(row, text, self.table.headers[self._support.column])

    def _check_words(self, columns: _Columns, rows: list[int]) -> None:
        for column in sorted(set(range(len(columns))) - set(self._at.values())):
            cells, header = columns[column], self.table.headers[column]
            words = [cell for cell in set(cells) if isinstance(cell, str)]
            if TOTALS.search("\n".join(words)):
                for row, cell in zip(rows, cells, strict=True):
                    if TOTALS.fullmatch(tidy(cell)):
                        self.faults.add(row, _TOTAL, header)
            if column in self._watched and (strays := set(filter(may_be_load, set(cells)))):
                self.faults.add(rows[min(map(cells.index, strays))], _STRAY, header)

    def _check_last_row(self) -> None:
        """Totals need no caption: a last row without a name, under named ones, that is the sum of the rest."""
        if len(self.names) > 2 and self.names[-2] and not self.names[-1]:
            columns = self.columns().values()
            if all(np.isclose(np.nansum(values[:-1]), values[-1], rtol=1e-3) for values in columns):
                self.faults.add(self.rows[-1], _TOTAL)
