"""A passport as it stands in an editor: texts that may be wrong, read by the same reader as a file."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from ankerlex.catalog_db.files import vocabulary as words
from ankerlex.catalog_db.files.grid import Entry, Line, Section, filled, into_sections
from ankerlex.catalog_db.files.layout import Content, OutSection
from ankerlex.catalog_db.files.reader import read_passport, rules_in
from ankerlex.catalog_db.files.spelling import Spelling
from ankerlex.catalog_db.validation import validate
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.passport import DIMENSIONS, Passport
from ankerlex.engine.text import Language, Text, shorten

Rows = tuple[tuple[str, ...], ...]
COLUMNS = {"regimes": words.REGIME_COLUMNS, "values": words.VALUE_COLUMNS, "notes": words.NOTE_COLUMNS}
#: How many columns of the values stand before the sizes.
LEAD = len(words.VALUE_COLUMNS.labels)


class Spot(NamedTuple):
    """A cell of a table, counted from 0."""

    table: str
    row: int
    column: int


@dataclass(frozen=True)
class Form:
    """A table's rows are equally long. The first row of the values names the sizes; its leading cells are unused."""

    head: Mapping[str, str]
    tables: Mapping[str, Rows]
    rules: str

    def with_head(self, key: str, text: str) -> "Form":
        return replace(self, head={**self.head, key: text})

    def with_table(self, name: str, rows: Iterable[Sequence[str]]) -> "Form":
        lines = list(rows)
        width = max([len(COLUMNS[name].labels), *map(len, lines)])
        return replace(self, tables={**self.tables, name: tuple((*r, *[""] * (width - len(r))) for r in lines)})

    def with_cells(self, texts: Mapping[Spot, str]) -> "Form":
        """A table grows to hold a cell that lies beyond it."""
        form = self
        for name in {spot.table for spot in texts}:
            rows = [list(row) for row in self.tables[name]]
            for (_, row, column), text in (item for item in texts.items() if item[0].table == name):
                rows += [[] for _ in range(row + 1 - len(rows))]
                rows[row] += [""] * (column + 1 - len(rows[row]))
                rows[row][column] = text
            form = form.with_table(name, rows)
        return form

    def with_row(self, row: int, copies: int) -> "Form":
        """A row of the values removed (0) or doubled (2)."""
        rows = self.tables["values"]
        return self.with_table("values", [*rows[:row], *rows[row : row + 1] * copies, *rows[row + 1 :]])

    def with_size(self, column: int, copies: int) -> "Form":
        """A column of the values removed (0) or doubled (2). A `<` to its right keeps its meaning."""

        def changed(row: tuple[str, ...]) -> tuple[str, ...]:
            own, rest = row[column : column + 1], row[column + 1 :]
            if not copies and rest and rest[0].strip() == "<":
                return (*row[:column], *own, *rest[1:])
            return (*row[:column], *own * copies, *rest)

        names, *rows = self.tables["values"]
        # A column with values and no name belongs to the size on its left.
        names = tuple(name or "<" * (i >= LEAD and any(row[i] for row in rows)) for i, name in enumerate(names))
        return self.with_table("values", map(changed, [names, *rows]))

    def headings(self, table: str, language: Language, width: int = 0) -> list[str]:
        """What each column is called, no two alike, up to `width` columns of values."""
        headings = [label.into(language) for label in COLUMNS[table].labels.values()]
        if table == "values":
            names = [shorten(name, 20) for name in self.tables[table][0][LEAD:]]
            for index, name in enumerate(names + [""] * (width - LEAD - len(names))):
                count = names[: index + 1].count(name)
                unnamed = Text(f"Size {index + 1}", f"Размер {index + 1}").into(language)
                headings.append(unnamed if name in ("", "<") else name if count == 1 else f"{name} ({count})")
        return headings

    def entries(self, language: Language) -> Iterator[tuple[Spot, Entry]]:
        """Every cell of the tables, with its place in words."""
        for table, rows in self.tables.items():
            title, headings = words.SECTIONS.labels[table].into(language), self.headings(table, language)
            for row, cells in enumerate(rows):
                name = f" ({shorten(cells[0], 20)})" if cells[0].strip() else ""
                lead = f"{title}, {Text('row', 'строка').into(language)} {row + 1}{name}"
                for column, (text, heading) in enumerate(zip(cells, headings, strict=True)):
                    yield Spot(table, row, column), Entry(text, f"{lead}, {heading}")


def head_place(key: str, language: Language) -> str:
    return f"{words.SECTIONS.labels['passport'].into(language)}, {words.HEADER.labels[key].into(language)}"


def passport_from_form(form: Form, language: Language, editions: Sequence[Graph]) -> Passport:
    """`language` is that of the places in the errors."""
    titles = {name: label.into(language) for name, label in words.SECTIONS.labels.items()}
    sheets: dict[str, list[Line]] = {
        "passport": [
            [Entry(text, head_place(key, language)) for text in (key, form.head.get(key, ""))]
            for key in words.HEADER.labels
        ],
        **{name: [[Entry(key, titles[name]) for key in columns.labels]] for name, columns in COLUMNS.items()},
        "rules": [[Entry(line, titles["rules"])] for line in form.rules.split("\n")],
    }
    for (table, row), cells in groupby(form.entries(language), lambda item: item[0][:2]):
        line = [entry for _, entry in cells]
        if (table, row) == ("values", 0):
            sheets[table] = [[*sheets[table][0], *line[LEAD:]]]
        else:
            sheets[table].append(line)
    sections = into_sections((titles[name], lines) for name, lines in sheets.items())
    draft = read_passport(sections, titles["passport"])
    return validate(replace(draft, rules=replace(draft.rules, name=titles["rules"])), editions)


def form_from_layout(sections: Sequence[OutSection], language: Language) -> Form:
    def texts(cells: Sequence[Content]) -> list[str]:
        return [cell if isinstance(cell, str) else Spelling(language).number(cell) for cell in cells]

    parts = {section.name: section for section in sections}
    head = {line.key: "; ".join(texts(line.cells[1:])) for line in parts["passport"].lines}
    form = Form(head, {}, "\n".join(str(line.cells[0]) for line in parts["rules"].lines))
    for name in COLUMNS:
        rows = [texts(line.cells) for line in parts[name].lines if line.cells] if name in parts else []
        sizes = [[*[""] * LEAD, *parts[name].header[LEAD:]]] if name == "values" else []
        form = form.with_table(name, sizes + rows)
    return form


def form_from_sections(sections: Mapping[str, Section]) -> tuple[Form, list[str]]:
    """A file as it was written, faults and all, and those rows of its head that a form has no field for."""
    head: dict[str, str] = {}
    strays = []
    for line in sections.get("passport", Section("")).lines:
        label, *values = (text for text, _ in groupby(entry.text for entry in filled(line)))
        key = words.HEADER.key(label)
        if key and key not in head and values and (len(values) == 1 or key in DIMENSIONS):
            head[key] = "; ".join(values)
        elif values:
            strays.append(" | ".join([label, *values]))
    form = Form(head, {}, rules_in(sections.get("rules"), "").text.strip("\n"))
    for name in COLUMNS:
        section = sections.get(name)
        form = form.with_table(name, _rows(name, section) if section and section.lines else [[]] * (name == "values"))
    return form, strays


def _rows(name: str, section: Section) -> list[list[str]]:
    positions, header, lines = section.table(COLUMNS[name])
    rows = [[line[position].text for position in positions.values()] for line in lines]
    if name != "values":
        return rows
    first = max(positions.values()) + 1
    asides = {index for index, entry in enumerate(header) if words.ASIDES.key(entry.text)}
    return [
        [*lead, *(entry.text for index, entry in enumerate(line) if index >= first and index not in asides)]
        for lead, line in zip([[""] * LEAD, *rows], [header, *lines], strict=True)
        if line is header or any(lead) or any(filled(line[first:]))
    ]
