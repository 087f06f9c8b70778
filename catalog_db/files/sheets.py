"""Workbooks and CSV files as lines of cells."""

import csv
import io
import re
from collections.abc import Iterator

from ankerlex.catalog_db.files import limits
from ankerlex.catalog_db.files.grid import MAX_COLUMNS, MAX_ROWS, Entry, Line, too_large
from ankerlex.catalog_db.files.vocabulary import VALUE_COLUMNS
from ankerlex.engine.files import MEGABYTE
from ankerlex.engine.problems import InputError, refuse
from ankerlex.engine.text import Text
from ankerlex.engine.workbook import Sheet, cell_text, worksheets
from ankerlex.engine.xlsx_guard import Limits, cell_name

#: Text that a spreadsheet would run as a formula. A CSV file holds it behind an apostrophe.
RUNNABLE = re.compile(r"'*\s*(?:[=+@]|-(?![\d.,]*$))")


def _too_large(place: str) -> InputError:
    (problem,) = too_large(place).problems
    in_all = Text(" In all, at most {most} cells.", " Всего не больше {most} ячеек.").format(most=limits.CELLS.most)
    return refuse(problem.text + in_all, field=place)


_LIMITS = Limits(20 * MEGABYTE, MAX_ROWS, MAX_COLUMNS, limits.CELLS.most, _too_large)


def workbook_sheets(data: bytes, name: str) -> list[tuple[str, list[Line]]]:
    sheets, rows = [], 0
    for sheet in worksheets(data, name, _LIMITS):
        if (rows := rows + max(len(sheet.rows), 1)) > MAX_ROWS:
            raise too_large(sheet.name)
        sheets.append((sheet.name, _lines(sheet)))
    return sheets


def _lines(sheet: Sheet) -> list[Line]:
    """Each cell of a merged range holds the range's text."""
    rows = [[cell_text(value) for value in row] for row in sheet.rows]
    width = max(map(len, rows), default=0)
    room = 2 * sum(map(len, rows))
    for (top, left), (bottom, right) in sheet.merged:
        for row in rows[top : bottom + 1] if left < width else ():
            span = min(right + 1, width) - left
            if (room := room - max(span, 1)) < 0:
                raise too_large(sheet.name)
            row[left : left + span] = [rows[top][left]] * span
    title = sheet.name
    return [[Entry(text, f"{title}!{cell_name(r, c)}") for c, text in enumerate(row)] for r, row in enumerate(rows)]


def csv_delimiter(text: str) -> str | None:
    """The delimiter that splits the header of the values into its columns, if one does."""
    for line in text.split("\n", MAX_ROWS)[:MAX_ROWS]:
        for delimiter in ("|", ";", "\t", ","):
            if delimiter in line:
                keys = {VALUE_COLUMNS.key(cell.strip().strip('"')) for cell in line.split(delimiter, 12)}
                if "parameter" in keys and len(keys - {None}) > 1:
                    return delimiter
    return None


def csv_lines(text: str, delimiter: str, name: str) -> Iterator[Line]:
    try:
        for number, row in enumerate(csv.reader(io.StringIO(text), delimiter=delimiter)):
            cells = (c[1:] if c.startswith("'") and RUNNABLE.match(c) else c for c in row[: MAX_COLUMNS + 1] or [""])
            yield [Entry(cell, f"{name}!{cell_name(number, column)}") for column, cell in enumerate(cells)]
    except csv.Error:
        cause = Text(
            "a cell is too long. Is a quotation mark left open?",
            "слишком длинная ячейка. Возможно, не закрыта кавычка.",
        )
        raise refuse(cause, field=name) from None
