"""Load cases from a table and its saved mapping, both named by path."""

from collections.abc import Callable
from pathlib import Path

from ankerlex.engine.files import read_bytes
from ankerlex.engine.job import Loads
from ankerlex.engine.load_tables.mapping_file import MAX_MAPPING_BYTES, parse_mapping
from ankerlex.engine.load_tables.reading import read_loads
from ankerlex.engine.load_tables.table import open_table_file
from ankerlex.engine.problems import refuse
from ankerlex.engine.text import Text


def loads_from_files(
    table: Path | None, mapping: Path | None, sheet: str | None, progress: Callable[[int, int], None] | None = None
) -> Loads:
    if table is None:
        text = Text(
            "a mapping or a sheet is given, but no table.", "задано соответствие столбцов или лист, но не таблица."
        )
        raise refuse(text, field="loads")
    saved = None if mapping is None else parse_mapping(read_bytes(mapping, MAX_MAPPING_BYTES), str(mapping))
    return read_loads(open_table_file(table, sheet), saved, progress)
