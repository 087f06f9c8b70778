"""XLSX and XLS workbooks, opened within limits."""

import html
import io
import re
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import time, timedelta
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

from ankerlex.engine.files import MEGABYTE
from ankerlex.engine.problems import InputError, refuse
from ankerlex.engine.text import Text
from ankerlex.engine.xlsx_guard import Limits, damaged, vetted

_XLSX, _XLS = b"PK", b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Sheet:
    """The rows are a rectangle from A1. A merged range is its first and last cell, as row and column from 0."""

    name: str
    rows: list[list[Any]]
    merged: Sequence[tuple[tuple[int, int], tuple[int, int]]]


def is_workbook(data: bytes) -> bool:
    return data.startswith((_XLSX, _XLS))


def worksheets(data: bytes, name: str, limits: Limits) -> list[Sheet]:
    if data.startswith(_XLSX):
        data = vetted(data, name, limits)
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
            sheets, cells = [], 0
            for sheet in map(book.get_sheet_by_name, names):
                height, width = (last + 1 for last in sheet.end or (0, 0))
                if (cells := cells + height * width) > limits.cells or height > limits.rows or width > limits.columns:
                    raise limits.too_large(sheet.name)
                rows = sheet.to_python(skip_empty_area=False) if sheet.end else []
                sheets.append(Sheet(sheet.name, rows, sheet.merged_cell_ranges or ()))
            return sheets
    except PasswordError:
        raise refuse(Text("the workbook is protected by a password.", "книга защищена паролем."), field=name) from None
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # calamine's panics are no Exception
        raise damaged(name) from error


def number_formats(data: bytes) -> list[str]:
    """The words in the custom number formats of an XLSX workbook that `worksheets` has opened. XLS gives none."""
    if not data.startswith(_XLSX):
        return []
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "xl/styles.xml" not in archive.namelist():
            return []
        with archive.open("xl/styles.xml") as stream:
            styles = stream.read(MEGABYTE).decode(errors="replace")
    codes = map(html.unescape, re.findall(r'formatCode="([^"]{1,255})"', styles))
    literals = (re.findall(r'"([^"]*)"|\\(.)', code) for code in codes)
    return [words for found in literals if (words := "".join(map("".join, found)).strip())]


def cell_text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    # A small number in a cell formatted as a date comes back as a time of day.
    return "1900-01-00" if isinstance(value, time | timedelta) else str(value)
