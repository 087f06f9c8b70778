"""Load cases from CSV files and workbooks: open a table, confirm a mapping if it is uncertain, read it."""

from ankerlex.engine.load_tables.mapping import LOAD_NAMES, LoadColumn, LoadMapping
from ankerlex.engine.load_tables.mapping_file import MAX_MAPPING_BYTES, mapping_as_toml, parse_mapping
from ankerlex.engine.load_tables.reading import read_loads
from ankerlex.engine.load_tables.sources import MAX_TABLE_BYTES
from ankerlex.engine.load_tables.table import SeveralSheets, Table, open_table, open_table_file

__all__ = [
    "LOAD_NAMES",
    "MAX_MAPPING_BYTES",
    "MAX_TABLE_BYTES",
    "LoadColumn",
    "LoadMapping",
    "SeveralSheets",
    "Table",
    "mapping_as_toml",
    "open_table",
    "open_table_file",
    "parse_mapping",
    "read_loads",
]
