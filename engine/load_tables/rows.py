"""A table's rows in chunks of full width, and the faults found in them."""

import re
from collections.abc import Collection, Iterator
from itertools import islice

from ankerlex.engine.load_tables.headers import heading
from ankerlex.engine.load_tables.numbers import is_number
from ankerlex.engine.load_tables.outline import Outline
from ankerlex.engine.load_tables.sources import Cell, tidy
from ankerlex.engine.problems import MOST_SHOWN, InputError, Problem
from ankerlex.engine.text import Text, fold, shorten

#: Rows of a larger chunk live long enough to set off full garbage collections, each of which walks all names.
_CHUNK = 250
TOTALS = re.compile(r"(?im)^ *(?:(?:итого|всего)\b.*|(?:общий итог|итог|сумма|(?:sub|grand )?totals?|sum|Σ|∑)[ :]*)$")
OTHER_HEADER = Text(
    "a second header, with other columns or units. Keep each table in a file or on a sheet of its own.",
    "повторный заголовок с другими столбцами или единицами. Вынесите каждую таблицу в отдельный файл или на свой лист.",
)
_RAGGED = Text(
    "the row has {found} cells, but the header has {wanted}.", "ячеек в строке: {found}, а в заголовке: {wanted}."
)
_COMMAS = Text(
    " Where commas separate the columns, write decimals with a point.",
    " Если столбцы разделены запятыми, дробную часть отделяйте точкой.",
)


class Faults:
    """Bad rows, in the order of the file."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.found: list[tuple[int, Problem]] = []

    def add(self, row: int, text: Text, header: str = "") -> None:
        if header:
            text = Text("column “{it}”: ", "столбец «{it}»: ").format(it=shorten(header)) + text
        place = Text(f"row {row}", f"строка {row}") + Text.same(", " if header else ": ")
        self.found.append((row, Problem(place + text, self.name)))

    @property
    def full(self) -> bool:
        return len(self.found) >= MOST_SHOWN

    def raise_any(self) -> None:
        problems = [problem for _, problem in sorted(self.found, key=lambda fault: fault[0])]
        if self.full:
            text = Text(
                "there may be more faults; mend these first.", "возможны и другие ошибки; сначала исправьте эти."
            )
            problems[MOST_SHOWN - 1 :] = [Problem(text, self.name)]
        if problems:
            raise InputError(problems)


def chunks(outline: Outline, loads: Collection[int], faults: Faults) -> Iterator[tuple[list[int], list[list[Cell]]]]:
    """Row numbers and rows. Only empty rows and exact repeats of the header are passed over without a fault."""
    width, probe = len(outline.titles), min(loads)
    # Only columns of words may be missing from the end of a row.
    needed = 1 + max(column for column in range(width) if column in loads or outline.has_numbers(column))
    repeats = {_key(row) for row in outline.header_rows}
    source = islice(outline.source.rows(), outline.start - 1, None)
    while not faults.full and (chunk := list(islice(source, _CHUNK))):
        numbers, rows = [], []
        for number, row in chunk:
            size = len(row)
            fits = size == width or (size > width and row[width:].count("") == size - width)
            if not (fits and (isinstance(cell := row[probe], float) or cell[-1:].isdigit())):
                texts = [tidy(cell) for cell in row]
                if not any(texts):
                    continue
                if not any(map(is_number, texts)):
                    if _key(texts) in repeats:
                        continue
                    if any(heading(texts[column]).symbol for column in loads if column < size):
                        faults.add(number, OTHER_HEADER)
                        continue
                if size < needed or any(texts[width:]):
                    text = _RAGGED.format(found=size, wanted=width)
                    faults.add(number, text + _COMMAS if size > width and outline.source.separator == "," else text)
                    continue
            numbers.append(number)
            rows.append(row if size == width else (row + [""] * width)[:width])
        if rows:
            yield numbers, rows


def _key(row: list[str]) -> str:
    return "\n".join(map(fold, row)).rstrip()
