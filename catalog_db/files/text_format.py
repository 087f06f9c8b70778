"""The `.passport` text format: cells divided by `|`."""

import re
from collections.abc import Iterator

from ankerlex.catalog_db.files.grid import MAX_COLUMNS, Entry, Line, section_named


def text_lines(text: str, name: str) -> Iterator[Line]:
    """After `[rules]` each line is one cell, so that rule text needs no escaping."""
    in_rules = False
    for number, line in enumerate(text.split("\n"), 1):
        if section := section_named(line.strip()):
            in_rules = section == "rules"
        if in_rules:
            yield [Entry(line, f"{name}:{number}")]
        elif line.strip() and not line.lstrip().startswith("#"):
            cells = re.split(r"(?<!\\)\|", line, maxsplit=MAX_COLUMNS)
            yield [Entry(cell.replace("\\|", "|"), f"{name}:{number}:{column}") for column, cell in enumerate(cells, 1)]
