"""A passport file in any format, to a checked passport."""

from collections.abc import Sequence
from pathlib import Path

from ankerlex.catalog_db.files.grid import into_sections
from ankerlex.catalog_db.files.reader import read_passport
from ankerlex.catalog_db.files.text_format import text_lines
from ankerlex.catalog_db.validation import validate
from ankerlex.engine.files import MEGABYTE, decode, read_bytes
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.passport import Passport

MAX_FILE_BYTES = 5 * MEGABYTE


def passport_from_file(path: Path, editions: Sequence[Graph]) -> Passport:
    return passport_from_bytes(read_bytes(path, MAX_FILE_BYTES), path.name, editions)


def passport_from_bytes(data: bytes, name: str, editions: Sequence[Graph]) -> Passport:
    sections = into_sections([("", text_lines(decode(data, name), name))])
    return validate(read_passport(sections, name), editions)
