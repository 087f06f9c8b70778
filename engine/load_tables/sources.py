"""A CSV file or a sheet as a stream of numbered rows."""

import codecs
import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ankerlex.engine.files import MEGABYTE, decode, likely_encodings
from ankerlex.engine.problems import InputError, refuse
from ankerlex.engine.text import Text
from ankerlex.engine.workbook import Sheet, cell_text, number_formats, worksheets
from ankerlex.engine.xlsx_guard import Limits

MAX_TABLE_BYTES = 256 * MEGABYTE
MAX_CSV_ROWS = 2_500_000
MAX_SHEET_ROWS = 250_000
MAX_SHEET_CELLS = 3_000_000
MAX_COLUMNS = 256
#: In order of preference, where several split a file equally well.
SEPARATORS = (";", "\t", "|", ",", " ")

#: A float is a workbook's own number, which has no decimal mark to be in doubt about.
Cell = str | float
Row = tuple[int, list[Cell]]
_INVISIBLE = re.compile(r"[\x00-\x08\x0e-\x1b\x7f\u200b-\u200f\u202a-\u202e\u2060\ufeff\xad]")


def tidy(cell: Cell) -> str:
    text = cell if isinstance(cell, str) else cell_text(cell)
    return " ".join((text if text.isprintable() else _INVISIBLE.sub("", text)).split())


def too_large(place: str) -> InputError:
    text = Text(
        "the table is too large. The limits are {columns} columns; {csv} rows in CSV; "
        "{rows} rows on a sheet and {cells} cells in a workbook.",
        "таблица слишком велика. Допустимо: столбцов — {columns}; строк в CSV — {csv}; "
        "строк на листе — {rows}, ячеек в книге — {cells}.",
    )
    sizes = {"columns": MAX_COLUMNS, "csv": MAX_CSV_ROWS, "rows": MAX_SHEET_ROWS, "cells": MAX_SHEET_CELLS}
    return refuse(text.format(**{key: f"{size:,}".replace(",", " ") for key, size in sizes.items()}), field=place)


_LIMITS = Limits(128 * MEGABYTE, MAX_SHEET_ROWS, MAX_COLUMNS, MAX_SHEET_CELLS, too_large)


@dataclass(frozen=True, repr=False)
class SheetSource:
    name: str
    sheet: str
    cells: list[list[Cell]]
    #: The workbook's own number formats, which can show a unit that the cell does not hold.
    formats: Sequence[str] = ()
    separator = ""

    @property
    def size(self) -> int:
        return len(self.cells)

    def rows(self) -> Iterator[Row]:
        return enumerate(self.cells, 1)


@dataclass(frozen=True, repr=False)
class TextSource:
    """Decoded as it is read: the whole of a large file as text would take several times its size."""

    name: str
    data: bytes
    encoding: str
    size: int
    separator: str
    formats = ()
    sheet = ""

    def rows(self) -> Iterator[Row]:
        number = line = 0
        with io.TextIOWrapper(io.BytesIO(self.data), self.encoding) as stream:
            reader = csv.reader(stream, delimiter=self.separator, skipinitialspace=True, strict=True)
            try:
                for number, row in enumerate(reader, 1):
                    if len(row) > MAX_COLUMNS:
                        raise too_large(f"{self.name}:{number}")
                    if reader.line_num > line + 1 and self._swallows_a_row(row):
                        raise self._open_quote(number)
                    line = reader.line_num
                    yield number, row  # type: ignore[misc]
            except csv.Error:
                raise self._open_quote(number + 1) from None

    def _swallows_a_row(self, row: list[str]) -> bool:
        """Two stray quotation marks make one cell of all that lies between them."""
        return any("\n" in c and c.count(self.separator) >= len(row) - 1 and re.search(r"\d", c) for c in row)

    def _open_quote(self, number: int) -> InputError:
        text = Text(
            "a quotation mark is left open or is out of place.", "кавычка не закрыта или стоит не на своём месте."
        )
        return refuse(text, field=f"{self.name}:{number}")


Source = SheetSource | TextSource


def sheet_sources(data: bytes, name: str) -> list[SheetSource]:
    sheets, formats = worksheets(data, name, _LIMITS), number_formats(data)
    return [SheetSource(f"{name}[{sheet.name}]", sheet.name, _cells(sheet, name), formats) for sheet in sheets]


def text_sources(data: bytes, name: str) -> list[TextSource]:
    """The file under each separator that it may have."""
    encodings = likely_encodings(data)
    if "cp1251" in encodings and _russian_words(data, "cp866") > _russian_words(data, "cp1251"):
        encodings = ("utf-8", "cp866")
    for encoding in encodings:
        if (size := _count_lines(data, encoding, name)) is not None:
            start = data[: MEGABYTE // 4].decode(encoding, "ignore")
            present = [separator for separator in SEPARATORS if separator in start or separator == "\t"]
            return [TextSource(name, data, encoding, size, separator) for separator in present]
    decode(data, name)  # says what is wrong with the encoding
    raise refuse(Text("the file is damaged.", "файл повреждён."), field=name)


def _russian_words(data: bytes, encoding: str) -> int:
    return sum(map(len, re.findall("[А-я]{3,}", data[:20_000].decode(encoding, "replace"))))


def _count_lines(data: bytes, encoding: str, name: str) -> int | None:
    """None if the data is not text in this encoding."""
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(), translate=True)
    lines, text = 0, ""
    for start in range(0, len(data), MEGABYTE):
        last = start + MEGABYTE >= len(data)
        try:
            text = decoder.decode(data[start : start + MEGABYTE], last)
        except UnicodeError:
            return None
        if "\0" in text:
            return None
        lines += text.count("\n")
        if lines > MAX_CSV_ROWS or not (last or "\n" in text):
            raise too_large(name)
    return lines + (not text.endswith("\n"))


def _cells(sheet: Sheet, name: str) -> list[list[Cell]]:
    """A range merged downwards holds its value in each row. One merged sideways does not fill other columns."""
    rows = sheet.rows
    for row in rows:
        row[:] = [c if type(c) is float else float(c) if type(c) is int else cell_text(c) for c in row]
    room = MAX_SHEET_CELLS
    for (top, left), (bottom, _) in sheet.merged:
        below = rows[top + 1 : bottom + 1]
        if (room := room - len(below)) < 0:
            raise too_large(name)
        for row in below:
            if left < len(row) and row[left] == "":
                row[left] = rows[top][left]
    return rows
