"""A passport file in any format, to a checked passport. The content tells the format, whatever the file's name."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from ankerlex.catalog_db.files import limits, sheets
from ankerlex.catalog_db.files.grid import Line, Section, into_sections
from ankerlex.catalog_db.files.reader import read_passport
from ankerlex.catalog_db.files.text_format import text_lines
from ankerlex.catalog_db.validation import validate
from ankerlex.engine.files import MEGABYTE, decode, read_bytes, require_size
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.passport import Passport
from ankerlex.engine.workbook import is_workbook

MAX_FILE_BYTES = 5 * MEGABYTE


def passport_from_file(path: Path, editions: Sequence[Graph]) -> Passport:
    return passport_from_bytes(read_bytes(path, MAX_FILE_BYTES), path.name, editions)


def passport_from_bytes(data: bytes, name: str, editions: Sequence[Graph]) -> Passport:
    return validate(read_passport(sections_from_bytes(data, name), name), editions)


def sections_from_bytes(data: bytes, name: str) -> dict[str, Section]:
    require_size(data, MAX_FILE_BYTES, name)
    return into_sections(_sheets(data, name))


def _sheets(data: bytes, name: str) -> Iterable[tuple[str, Iterable[Line]]]:
    if is_workbook(data):
        return sheets.workbook_sheets(data, name)
    text = decode(data, name)
    limits.LINES.require(text.count("\n"), field=name)
    delimiter = sheets.csv_delimiter(text) or (";" if name.lower().endswith(".csv") else "|")
    return [("", text_lines(text, name) if delimiter == "|" else sheets.csv_lines(text, delimiter, name))]
