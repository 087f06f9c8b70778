"""A passport file as sections of rows of cells, whatever format it came in."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from ankerlex.catalog_db.files import limits
from ankerlex.catalog_db.files.vocabulary import SECTIONS, Words
from ankerlex.engine.files import UNSTORABLE, unstorable
from ankerlex.engine.problems import InputError, refuse
from ankerlex.engine.text import Text, listing, shorten, suggest

MAX_ROWS = 5000
MAX_COLUMNS = 256
MAX_CELL = 4000
EXCEL_ERROR = re.compile(r"#[^\W\d][\w/]*[!?]|#N/A|#Н/Д")

_MONTHS = "янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
_DATE = re.compile(
    r"\d{4}-\d\d-\d\d.*|\d\d?([./])\d\d?\1(19|20)\d\d.*|"
    rf"\d\d?[-. ]({_MONTHS})[^\W\d]*\.?([-. ]\d+)?|({_MONTHS})[-.]\d+",
    re.IGNORECASE,
)


@lru_cache(maxsize=4096)
def _tidied(raw: str) -> str:
    return " ".join(re.sub(r"[\x00-\x08\x0e-\x1f\x7f\u200b\ufeff\xad]", "", raw).split())


@dataclass(frozen=True, slots=True)
class Entry:
    """A cell: its text as it was written, and where it stands."""

    raw: str
    place: str

    @property
    def text(self) -> str:
        return _tidied(self.raw) if self.raw else ""

    def short(self) -> str:
        """The text of a cell that holds a name."""
        limits.NAME.require(len(self.text), field=self.place)
        return self.text

    def error(self, cause: Text) -> InputError:
        return refuse(cause, field=self.place)

    def undated(self) -> str:
        """The text of a cell that cannot rightly hold a date."""
        if _DATE.fullmatch(self.text):
            text = Text(
                "Excel has turned this value into a date ({date}), as it does with 8.8 or 1.5. "
                "Set the cell's format to Text and type the value again.",
                "Excel превратил это значение в дату ({date}); так бывает с 8.8 или 1.5. "
                "Задайте ячейке формат «Текстовый» и введите значение заново.",
            )
            raise self.error(text.format(date=self.text))
        return self.text

    def word(self, words: Words, written: str | None = None) -> str:
        written = self.text if written is None else written
        if (key := words.key(written)) is None:
            text = Text("unknown word “{word}”.", "неизвестное слово «{word}».").format(word=shorten(written))
            raise self.error(text + (suggest(written, words.spellings()) or listing(words.spellings())))
        return key


Line = Sequence[Entry]


@dataclass
class Section:
    place: str
    lines: list[Line] = field(default_factory=list)

    def table(self, columns: Words) -> tuple[dict[str, int], Line, list[Line]]:
        """Each named column's position, the header, and the lines below it, padded to the header's width."""
        first = next(iter(columns.labels))
        for index, header in enumerate(self.lines):
            keys = [columns.key(entry.text) for entry in header]
            if first in keys and len(set(keys) - {None}) > 1:
                if lacking := [key for key in columns.labels if key not in keys]:
                    labels = [columns.labels[key] for key in lacking]
                    text = Text(
                        f"the header lacks the columns: {', '.join(lacking)}.",
                        f"в заголовке нет столбцов: {', '.join(label.ru for label in labels)}.",
                    )
                    raise header[0].error(text)
                limits.CELLS.require(len(self.lines) * max(map(len, self.lines)), field=self.place)
                headings = [entry.text for entry in header]
                body = (line for line in self.lines[index + 1 :] if [entry.text for entry in line] != headings)
                padded: list[Line] = [
                    [*line, *[Entry("", line[-1].place)] * (len(header) - len(line))] for line in body
                ]
                return {key: keys.index(key) for key in columns.labels}, header, padded
        text = Text(
            f"the section has no header row: {' | '.join(columns.labels)}.",
            f"в разделе нет строки заголовка: {' | '.join(label.ru for label in columns.labels.values())}.",
        )
        raise refuse(text, field=self.place)


def section_named(text: str) -> str | None:
    """The section that a cell such as `[values]` opens."""
    found = re.fullmatch(r"\[(.*)\]", text)
    return SECTIONS.key(found[1]) if found else None


def into_sections(sheets: Iterable[tuple[str, Iterable[Line]]]) -> dict[str, Section]:
    """A section opens at its marker, or with a sheet of its name. What stands before the first is a title."""
    sections: dict[str, Section] = {}
    count = cells = characters = 0
    for sheet, lines in sheets:
        opened_by_sheet = SECTIONS.key(sheet)
        current = sections.setdefault(opened_by_sheet, Section(sheet)) if opened_by_sheet else None
        for line in lines:
            count += 1
            _check_cells(line, count)
            if line:
                limits.CELLS.require(cells := cells + len(line), field=line[0].place)
                characters += sum([len(entry.raw) for entry in line])
                limits.CHARACTERS.require(characters, field=line[0].place)
            first = next(filled(line), None)
            if first and (name := section_named(first.text)):
                if name == opened_by_sheet:
                    del sections[name]
                    opened_by_sheet = None
                elif name in sections:
                    text = Text(
                        "this section stands twice. A file holds one passport.",
                        "раздел повторяется. В файле должен быть один паспорт.",
                    )
                    raise first.error(text)
                current = sections[name] = Section(first.place)
            elif first and re.fullmatch(r"\[[^\W\d]{4,}\]", first.text):
                first.word(SECTIONS, first.text[1:-1])
            elif current is not None and (current is sections.get("rules") or (first and not _is_comment(first))):
                current.lines.append(line)
    return sections


def _is_comment(first: Entry) -> bool:
    return first.text.startswith("#") and not EXCEL_ERROR.fullmatch(first.text)


def filled(line: Line) -> Iterator[Entry]:
    return (entry for entry in line if entry.raw and entry.text)


def too_large(place: str) -> InputError:
    text = Text(
        f"a passport has at most {MAX_ROWS} rows of {MAX_COLUMNS} cells, and a cell {MAX_CELL} characters.",
        f"в паспорте не больше {MAX_ROWS} строк по {MAX_COLUMNS} ячеек, в ячейке — не больше {MAX_CELL} знаков.",
    )
    return refuse(text, field=place)


def _check_cells(line: Line, count: int) -> None:
    if line and (count > MAX_ROWS or len(line) > MAX_COLUMNS or any(len(entry.raw) > MAX_CELL for entry in line)):
        raise too_large(line[0].place)
    for entry in line:
        if found := UNSTORABLE.search(entry.raw):
            raise entry.error(unstorable(found[0]))
