"""A passport as a file: text, CSV or XLSX."""

import csv
import io
from collections.abc import Mapping, Sequence
from itertools import zip_longest

from ankerlex.catalog_db.files.layout import DESCRIPTION, Content, OutSection, lay_out
from ankerlex.catalog_db.files.sheets import RUNNABLE
from ankerlex.catalog_db.files.spelling import Spelling
from ankerlex.catalog_db.validation import parameters
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.passport import Passport
from ankerlex.engine.passport_rules import own_rules
from ankerlex.engine.problems import Source, refuse
from ankerlex.engine.text import Language, Text, listing

SUFFIXES = (".xlsx", ".csv", ".passport", ".txt")
#: A cell longer than this does not widen its column of the text format.
_WIDEST = 64


def passport_as_file(passport: Passport, suffix: str, language: Language, editions: Sequence[Graph]) -> bytes:
    suffix = suffix.lower()
    if suffix not in SUFFIXES:
        text = Text("the file's extension picks the format.", "формат выбирается по расширению файла.")
        raise refuse(text + listing(SUFFIXES), field=suffix or "FILE")
    if suffix in (".passport", ".txt"):
        return passport_as_text(passport).encode()
    sections = lay_out(passport, Spelling(language), labels_of(passport, editions))
    if suffix == ".csv":
        return _csv(sections, language).encode("utf-8-sig")
    from ankerlex.catalog_db.files.workbook import workbook

    return workbook(sections, language)


def labels_of(passport: Passport, editions: Sequence[Graph]) -> Mapping[str, Text]:
    rules = (*parameters(editions).values(), *own_rules(Source("[rules]", passport.rules)))
    return {rule.name: rule.label for rule in rules}


def passport_as_text(passport: Passport) -> str:
    spelling = Spelling()
    blocks = []
    for section in (section for section in lay_out(passport, spelling, {}) if section.lines):
        rows = [[_spelled(cell, spelling) for cell in line.cells] for line in section.lines]
        if section.name == "rules":
            lines = [row[0] for row in rows]
        else:
            lines = _aligned([row for row in (section.header, *rows) if any(row[1:])])
        blocks.append("\n".join([section.marker, *lines]))
    return "\n\n".join(blocks) + "\n"


def _spelled(cell: Content, spelling: Spelling) -> str:
    return cell if isinstance(cell, str) else spelling.number(cell)


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    escaped = [[cell.replace("|", "\\|") for cell in row] for row in rows]
    columns = zip_longest(*(row[:-1] for row in escaped), fillvalue="")
    widths = [max((len(cell) for cell in column if len(cell) <= _WIDEST), default=0) for column in columns]
    return [" | ".join([*map(str.ljust, row[:-1], widths), row[-1]]).rstrip() for row in escaped]


def _csv(sections: Sequence[OutSection], language: Language) -> str:
    """As Excel itself writes it in that language: in Russian with semicolons and decimal commas."""
    spelling = Spelling(language)
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=";" if language == "ru" else ",")
    for section in (section for section in sections if section.lines):
        described = section.name == "values"
        rows: list[Sequence[Content]] = [[section.marker]]
        if section.header:
            rows.append([DESCRIPTION.into(language)] * described + list(section.header))
        rows += [[*[line.description] * described, *line.cells] for line in section.lines]
        for row in (*rows, ()):
            writer.writerow(
                "'" + cell if RUNNABLE.match(cell) else cell for cell in (_spelled(c, spelling) for c in row)
            )
    return stream.getvalue()
