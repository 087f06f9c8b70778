"""Workbooks and CSV files as lines of cells."""

import csv
import io
import re
from collections.abc import Iterator
from datetime import time, timedelta

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum

from ankerlex.catalog_db.files.grid import MAX_COLUMNS, MAX_ROWS, Entry, Line, too_large
from ankerlex.catalog_db.files.vocabulary import VALUE_COLUMNS
from ankerlex.catalog_db.files.xlsx_guard import cell_name, damaged, vetted
from ankerlex.engine.problems import InputError, refuse
from ankerlex.engine.text import Text

XLSX_SIGNATURE, XLS_SIGNATURE = b"PK", b"\xd0\xcf\x11\xe0"
#: Text that a spreadsheet would run as a formula. A CSV file holds it behind an apostrophe.
RUNNABLE = re.compile(r"'*\s*(?:[=+@]|-(?![\d.,]*$))")


def workbook_sheets(data: bytes, name: str) -> list[tuple[str, list[Line]]]:
    if data.startswith(XLSX_SIGNATURE):
        data = vetted(data, name)
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
            sheets, rows = [], 0
            for sheet in map(book.get_sheet_by_name, names):
                last_row, last_column = sheet.end or (0, 0)
                if (rows := rows + last_row + 1) > MAX_ROWS or last_column >= MAX_COLUMNS:
                    raise too_large(sheet.name)
                sheets.append((sheet.name, _lines(sheet)))
            return sheets
    except PasswordError:
        raise refuse(Text("the workbook is protected by a password.", "книга защищена паролем."), field=name) from None
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # calamine's panics are no Exception
        raise damaged(name) from error


def _lines(sheet: CalamineSheet) -> list[Line]:
    """Each cell of a merged range holds the range's text."""
    rows = [[_text(value) for value in row] for row in sheet.to_python(skip_empty_area=False)] if sheet.end else []
    width = max(map(len, rows), default=0)
    room = MAX_ROWS * MAX_COLUMNS
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        for row in rows[top : bottom + 1] if left < width else ():
            span = min(right + 1, width) - left
            if (room := room - max(span, 1)) < 0:
                raise too_large(sheet.name)
            row[left : left + span] = [rows[top][left]] * span
    title = sheet.name
    return [[Entry(text, f"{title}!{cell_name(r, c)}") for c, text in enumerate(row)] for r, row in enumerate(rows)]


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    # A small number in a cell formatted as a date comes back as a time of day.
    return "1900-01-00" if isinstance(value, time | timedelta) else str(value)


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
