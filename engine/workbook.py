"""XLSX and XLS workbooks, opened within limits."""

import html
import io
import pickle
import re
import subprocess
import sys
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import time, timedelta
from pathlib import Path
from typing import Any

from ankerlex.engine.files import MEGABYTE
from ankerlex.engine.problems import refuse
from ankerlex.engine.text import Text
from ankerlex.engine.xlsx_guard import Limits, damaged, vetted

_XLSX, _XLS = b"PK", b"\xd0\xcf\x11\xe0"
_READER = Path(__file__).with_name("workbook_reader.py")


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
    outcome, found = _read_apart(data, name, limits)
    if outcome == "password":
        raise refuse(Text("the workbook is protected by a password.", "книга защищена паролем."), field=name)
    if outcome == "large":
        raise limits.too_large(found)
    return [Sheet(*sheet) for sheet in found]


def _read_apart(data: bytes, name: str, limits: Limits) -> tuple[str, Any]:
    """The caps are several times what the largest workbook within `limits` needs."""
    memory, seconds = 256 * MEGABYTE + 4 * len(data) + 250 * limits.cells, 2 + limits.cells // 100_000
    numbers = (memory, seconds, limits.rows, limits.columns, limits.cells, limits.unpacked)
    try:
        done = subprocess.run(
            [sys.executable, "-P", str(_READER), *map(str, numbers)],
            input=data,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            timeout=10 * seconds,
            check=True,
        )
    except subprocess.SubprocessError:
        raise damaged(name) from None
    answer: tuple[str, Any] = pickle.loads(done.stdout)
    return answer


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
