"""What must be known about an XLSX file before it is opened: that it is small, and that no cell failed."""

import io
import re
import zipfile
import zlib
from functools import cache
from xml.parsers import expat

from ankerlex.catalog_db.files.grid import MAX_COLUMNS, MAX_ROWS, too_large
from ankerlex.engine.files import MEGABYTE
from ankerlex.engine.problems import InputError, refuse
from ankerlex.engine.text import Text

MAX_UNPACKED = 20 * MEGABYTE
MAX_PARTS = 500


@cache
def _column_name(column: int) -> str:
    return (_column_name(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def cell_name(row: int, column: int) -> str:
    return f"{_column_name(column)}{row + 1}"


def damaged(name: str) -> InputError:
    text = Text(
        "the file is damaged, or is not an XLSX or XLS workbook. Open it in Excel and save it as XLSX.",
        "файл повреждён или не является книгой XLSX или XLS. Откройте его в Excel и сохраните как XLSX.",
    )
    return refuse(text, field=name)


def vetted(data: bytes, name: str) -> bytes:
    """The workbook packed anew from what was inspected, so that its reader cannot be shown anything else.

    The reader lays a sheet out as a full rectangle, so one cell in a far corner would exhaust the memory; and it
    reads a cell such as #DIV/0! as empty.
    """
    packed = io.BytesIO()
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(packed, "w") as copy:
            parts = archive.infolist()
            if len(parts) > MAX_PARTS or sum(part.file_size for part in parts) > MAX_UNPACKED:
                size = MAX_UNPACKED // MEGABYTE
                text = Text(
                    f"unpacked, the workbook is over {size} MB.", f"в распакованном виде книга больше {size} МБ."
                )
                raise refuse(text, field=name)
            if "xl/workbook.xml" not in archive.namelist():
                raise damaged(name)
            for part in {part.filename: part for part in parts if part.filename.endswith((".xml", ".rels"))}.values():
                if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise damaged(name)
                with archive.open(part) as stream:
                    content = stream.read(part.file_size)
                copy.writestr(part.filename, _Inspector(name).inspected(content))
    except (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, LookupError, RuntimeError, ValueError):
        raise damaged(name) from None
    return packed.getvalue()


class _Inspector:
    """Walks one part of the workbook, following the position of each cell."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.row = self.column = -1
        self.uncomputed = self.text_result = False
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._characters
        self.parser.StartDoctypeDeclHandler = self._doctype
        self.inside = ""

    def inspected(self, content: bytes) -> bytes:
        """With each error cell turned into its text, which the passport's reader then reports in place."""
        self.parser.Parse(content, True)
        return re.sub(rb'(<(?:\w+:)?c\s[^<>]{0,200}\bt=)["\']e["\']', rb'\1"str"', content)

    def _doctype(self, *_declaration: object) -> None:
        raise damaged(self.name)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self.inside = tag = tag.rpartition(":")[2]
        if tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
        elif tag == "c":
            self.column += 1
            if found := re.fullmatch(r"([A-Za-z]{1,3})(\d+)", attributes.get("r", "")):
                self.row, self.column = int(found[2]) - 1, -1
                for letter in found[1].upper():
                    self.column = (self.column + 1) * 26 + ord(letter) - ord("A")
            elif "r" in attributes:
                raise damaged(self.name)
            self.text_result = attributes.get("t") == "str"
        elif tag in ("v", "is", "f") and self.row >= 0:
            if self.row >= MAX_ROWS or self.column >= MAX_COLUMNS:
                raise too_large(f"{self.name}!{cell_name(self.row, self.column)}")
            self.uncomputed |= tag == "f" and self.column >= 0 and not self.text_result
        elif tag == "sst" and int(attributes.get("uniqueCount", 0)) > MAX_ROWS * MAX_COLUMNS:
            raise too_large(self.name)

    def _characters(self, _text: str) -> None:
        self.uncomputed &= self.inside != "v"

    def _end(self, tag: str) -> None:
        self.inside = ""
        if tag.rpartition(":")[2] == "sheetData":
            self.row = self.column = -1
        if self.uncomputed and tag.rpartition(":")[2] == "c":
            text = Text(
                "the cell has a formula but no value. Open the workbook in Excel and save it.",
                "в ячейке есть формула, но нет значения. Откройте книгу в Excel и сохраните её.",
            )
            raise refuse(text, field=f"{self.name}!{cell_name(self.row, self.column)}")
