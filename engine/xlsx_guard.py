"""What must be known about an XLSX file before it is opened: that it is small, and that no cell failed."""

import io
import re
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from xml.parsers import expat

from ankerlex.engine.files import MEGABYTE
from ankerlex.engine.problems import InputError, refuse
from ankerlex.engine.text import Text

MAX_PARTS = 500
#: Excel's sheets pack about tenfold. A workbook over `_SMALL` that packs far tighter is padding.
_TIGHTEST, _SMALL = 100, 20 * MEGABYTE
#: A cell takes up to four XML elements, and each element costs time whether or not it holds anything.
_ELEMENTS_A_CELL, _DEEPEST = 5, 100
_ADDRESS = re.compile(r"([A-Za-z]{1,3})([0-9]{1,9})")


@dataclass(frozen=True)
class Limits:
    """`cells` counts each sheet as a full rectangle from A1. `too_large` words the refusal for a place."""

    unpacked: int
    rows: int
    columns: int
    cells: int
    too_large: Callable[[str], InputError]


@cache
def column_name(column: int) -> str:
    return (column_name(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@cache
def _column_number(letters: str) -> int:
    return (_column_number(letters[:-1]) + 1) * 26 + ord(letters[-1].upper()) - ord("A") if letters else -1


def cell_name(row: int, column: int) -> str:
    return f"{column_name(column)}{row + 1}"


def damaged(name: str) -> InputError:
    text = Text(
        "the file is damaged, or is not an XLSX or XLS workbook. Open it in Excel and save it as XLSX.",
        "файл повреждён или не является книгой XLSX или XLS. Откройте его в Excel и сохраните как XLSX.",
    )
    return refuse(text, field=name)


def vetted(data: bytes, name: str, limits: Limits) -> bytes:
    """The workbook packed anew from what was inspected, so that its reader cannot be shown anything else.

    The reader lays a sheet out as a full rectangle, so one cell in a far corner would exhaust the memory; and it
    reads a cell such as #DIV/0! as empty.
    """
    packed = io.BytesIO()
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(packed, "w") as copy:
            parts = archive.infolist()
            allowed = min(limits.unpacked, max(_SMALL, _TIGHTEST * len(data)))
            if len(parts) > MAX_PARTS or sum(part.file_size for part in parts) > allowed:
                size = allowed // MEGABYTE
                text = Text(
                    f"unpacked, the workbook is over {size} MB.", f"в распакованном виде книга больше {size} МБ."
                )
                raise refuse(text, field=name)
            if "xl/workbook.xml" not in archive.namelist():
                raise damaged(name)
            elements = 0
            for part in {part.filename: part for part in parts if part.filename.endswith((".xml", ".rels"))}.values():
                if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise damaged(name)
                with archive.open(part) as stream:
                    content = stream.read(part.file_size)
                elements += content.count(b"<") - content.count(b"</")
                if elements > _ELEMENTS_A_CELL * limits.cells:
                    raise limits.too_large(name)
                copy.writestr(part.filename, _Inspector(name, limits).inspected(content))
    except (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, LookupError, RuntimeError, ValueError):
        raise damaged(name) from None
    return packed.getvalue()


class _Inspector:
    """Walks one part of the workbook, following the position of each cell."""

    def __init__(self, name: str, limits: Limits) -> None:
        self.name, self.limits = name, limits
        self.height = self.width = self.depth = 0
        self.row = self.column = -1
        self.uncomputed = self.text_result = False
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._characters
        self.parser.StartDoctypeDeclHandler = self._doctype
        self.inside = ""

    def inspected(self, content: bytes) -> bytes:
        """With each error cell turned into its text, which the table's reader then reports in place."""
        self.parser.Parse(content, True)
        return re.sub(rb'(<(?:\w+:)?c\s[^<>]{0,200}\bt=)["\']e["\']', rb'\1"str"', content)

    def _doctype(self, *_declaration: object) -> None:
        raise damaged(self.name)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self.inside = tag = tag.rpartition(":")[2]
        self.depth += 1
        if self.depth > _DEEPEST:
            raise damaged(self.name)
        if tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
        elif tag == "c":
            self.column += 1
            if found := _ADDRESS.fullmatch(attributes.get("r", "")):
                self.row, self.column = int(found[2]) - 1, _column_number(found[1])
            elif "r" in attributes:
                raise damaged(self.name)
            self.text_result = attributes.get("t") == "str"
        elif tag in ("v", "is", "f") and self.row >= 0:
            if self.row >= self.height or self.column >= self.width:
                self._grow()
            self.uncomputed |= tag == "f" and self.column >= 0 and not self.text_result
        elif tag == "sst" and int(attributes.get("uniqueCount", 0)) > self.limits.cells:
            raise self.limits.too_large(self.name)

    def _grow(self) -> None:
        self.height, self.width = max(self.height, self.row + 1), max(self.width, self.column + 1)
        limits = self.limits
        if self.height > limits.rows or self.width > limits.columns or self.height * self.width > limits.cells:
            raise limits.too_large(f"{self.name}!{cell_name(self.row, self.column)}")

    def _characters(self, _text: str) -> None:
        self.uncomputed &= self.inside != "v"

    def _end(self, tag: str) -> None:
        self.inside = ""
        self.depth -= 1
        if tag.rpartition(":")[2] == "sheetData":
            self.row = self.column = -1
        if self.uncomputed and tag.rpartition(":")[2] == "c":
            text = Text(
                "the cell has a formula but no value. Open the workbook in Excel and save it.",
                "в ячейке есть формула, но нет значения. Откройте книгу в Excel и сохраните её.",
            )
            raise refuse(text, field=f"{self.name}!{cell_name(self.row, self.column)}")
