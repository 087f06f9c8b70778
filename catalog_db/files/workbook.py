"""Writing a passport's workbook: one sheet, so that saving it as CSV loses nothing."""

import io
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from ankerlex.catalog_db.files import hints
from ankerlex.catalog_db.files import vocabulary as words
from ankerlex.catalog_db.files.layout import DESCRIPTION, Content, OutLine, OutSection
from ankerlex.catalog_db.files.spelling import Spelling
from ankerlex.engine.passport import DIMENSIONS
from ankerlex.engine.text import Language, Text

_LEAD_WIDTHS = (44, 16, 13, 34, 11, 13)
_SIZE_WIDTH = 11
#: Blank size columns and lines are ruled for filling in, up to these counts.
_SIZES, _SPARE_LINES = 8, 2
_VALUES_START = len(_LEAD_WIDTHS)


def workbook(sections: Sequence[OutSection], language: Language) -> bytes:
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = _Sheet(book, language, max(1 + len(section.header) for section in sections))
        for section in sections:
            sheet.section(section)
        guide = book.add_worksheet(Text("How to fill in", "Как заполнять").into(language))
        guide.set_column(0, 0, 130, book.add_format({"text_wrap": True, "valign": "top"}))
        for row, paragraph in enumerate(hints.GUIDE):
            guide.write_string(row, 0, paragraph.into(language))
    return stream.getvalue()


class _Sheet:
    """Every cell has the Text format: Excel then neither turns 8.8 into a date nor runs what starts with =."""

    def __init__(self, book: Any, language: Language, columns: int) -> None:
        self.language, self.spelling = language, Spelling(language)
        self.sheet = book.add_worksheet(words.SECTIONS.labels["passport"].into(language))
        self.width = max(columns + 1, _VALUES_START + _SIZES)
        self.row = 0
        text = {"num_format": "@", "valign": "vcenter"}
        ruled = text | {"border": 1, "border_color": "#BFC5CC", "text_wrap": True}
        self.plain = book.add_format(text)
        self.marker = book.add_format(text | {"bold": True, "font_size": 13, "font_color": "#1F4E79"})
        self.subject = book.add_format(text | {"bold": True, "font_color": "#1F4E79"})
        self.heading = book.add_format(ruled | {"bold": True, "bg_color": "#DDEBF7", "align": "center"})
        self.label = book.add_format(ruled | {"bg_color": "#F2F2F2"})
        self.entry = book.add_format(ruled | {"align": "left"})
        self.value = book.add_format(ruled | {"align": "center"})
        for column, width in enumerate(_LEAD_WIDTHS):
            self.sheet.set_column(column, column, width, self.plain)
        self.sheet.set_column(_VALUES_START, 100, _SIZE_WIDTH, self.plain)
        self.sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        self.sheet.hide_gridlines(2)
        self.sheet.set_landscape()
        self.sheet.fit_to_pages(1, 0)

    def section(self, section: OutSection) -> None:
        self._put(0, section.marker, self.marker)
        self._offer(0, hints.SECTIONS.get(section.name))
        self.row += 1
        if section.name == "passport":
            self._head(section.lines)
        elif section.name == "values":
            self._values(section)
        elif section.name == "rules":
            for line in section.lines:
                self._put(0, line.cells[0], self.plain)
                self.row += 1
        else:
            self._table(section)
        self.row += 1

    def _put(self, column: int, content: Content, style: Any, last: int = 0) -> None:
        if last > column:
            self.sheet.merge_range(self.row, column, self.row, last, "", style)
        if isinstance(content, float):
            self.sheet.write_number(self.row, column, content, style)
        elif content:
            self.sheet.write_string(self.row, column, content, style)
        else:
            self.sheet.write_blank(self.row, column, None, style)

    def _offer(
        self, column: int, hint: Text | None, choices: Sequence[str] = (), strict: bool = False, last: int = 0
    ) -> None:
        """A hint that shows when the cell is picked, and a drop-down."""
        rule: dict[str, Any] = (
            {"validate": "list", "source": list(choices), "show_error": strict} if choices else {"validate": "any"}
        )
        if hint:
            rule["input_message"] = hint.into(self.language)
        if hint or choices:
            self.sheet.data_validation(self.row, column, self.row, max(column, last), rule)

    def _labels(self, vocabulary: words.Words) -> list[str]:
        return [label.into(self.language) for label in vocabulary.labels.values()]

    def _fit_height(self, *lengths: float) -> None:
        """Excel does not size a row to merged cells by itself. Each length is in lines."""
        self.sheet.set_row(self.row, 15 * (int(max(lengths)) + 1))

    def _head(self, lines: Sequence[OutLine]) -> None:
        for line in lines:
            name, *values = line.cells
            self._put(0, name, self.label)
            vocabulary = words.TYPES if line.key == "type" else words.CHOICES.get(line.key)
            last = 1
            if line.key in DIMENSIONS:
                last = len(vocabulary.labels) if vocabulary else max(len(values) + 1, self.width - 2)
                for column in range(1, last + 1):
                    self._put(column, values[column - 1] if column <= len(values) else "", self.entry)
            else:
                self._put(1, values[0], self.entry, last=_VALUES_START + 3)
                self._fit_height(len(str(values[0])) / 120)
            choices = self._labels(vocabulary) if vocabulary else ()
            self._offer(1, hints.HEAD.get(line.key), choices, strict=True, last=last)
            self.row += 1

    def _values(self, section: OutSection) -> None:
        self._line([DESCRIPTION.into(self.language), *section.header], [self.heading])
        self._offer(_VALUES_START, hints.SIZE, last=self.width - 1)
        units = [self.spelling.unit(unit) for unit in hints.UNITS]
        conditions = [self.spelling.conditions(when) for when in hints.CONDITIONS]
        for line in (*section.lines, *[OutLine([""])] * _SPARE_LINES):
            self.row += 1
            if not line.cells:
                self._put(0, line.description, self.subject)
                continue
            cells = [line.description, *line.cells]
            self._line(cells, [self.label, *[self.entry] * 4, self.value])
            widths = [*_LEAD_WIDTHS, *[_SIZE_WIDTH] * self.width]
            if (
                len(cells) == _VALUES_START
                and len(str(cells[-1])) > _LEAD_WIDTHS[-1]
                and len(section.header) >= len(cells)
            ):
                # A long formula spans the sizes, as in a printed table.
                self._put(_VALUES_START - 1, cells[-1], self.value, last=len(section.header))
                widths[_VALUES_START - 1] += _SIZE_WIDTH * (len(section.header) - _VALUES_START + 1)
            self._fit_height(*(len(str(cell)) / (width - 1) for cell, width in zip(cells, widths, strict=False)))
            self._offer(2, None, units)
            self._offer(3, hints.WHEN, conditions)
            self._offer(_VALUES_START - 1, hints.DEPTH if line.key == "h_ef" else hints.CELL, last=self.width - 1)
        self.row += 1

    def _line(self, cells: Sequence[Content], styles: Sequence[Any]) -> None:
        for column in range(self.width):
            self._put(column, cells[column] if column < len(cells) else "", styles[min(column, len(styles) - 1)])

    def _table(self, section: OutSection) -> None:
        notes = section.name == "notes"
        spans = [(0, 0), (1, 1), (2, 2), (3, 5), (6, 12)] if notes else [(column, column) for column in range(4)]
        blank = [""] * len(spans)
        for cells in (section.header, *(line.cells for line in section.lines), *[blank] * _SPARE_LINES):
            for (first, last), cell in zip(spans, cells, strict=True):
                self._put(first, cell, self.heading if cells is section.header else self.entry, last)
            self._fit_height(0 if notes or cells is not section.header else 1)
            if notes and cells is not section.header:
                self._offer(1, hints.NOTE_KIND, self._labels(words.NOTE_KINDS), strict=True)
                self._fit_height(len(str(cells[2])) / 12, *(len(str(cell)) / 56 for cell in cells[3:]))
            self.row += 1
