"""A report as blocks that belong to no format. Every string in it is text, never markup."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from ankerlex.engine.text import Language, Text
from ankerlex.ui.reports.maths import Maths, size

Tone = Literal["plain", "strong", "quiet", "good", "bad"]

#: Controls that XML forbids, halves of surrogate pairs, and marks that reverse the text that follows them.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff\u202a-\u202e\u2066-\u2069]")


def clean(text: str) -> str:
    return _UNPRINTABLE.sub("", text.replace("\t", " "))


@dataclass(frozen=True)
class Words:
    text: Text
    tone: Tone = "plain"

    def into(self, language: Language) -> str:
        return clean(self.text.into(language))


Line = tuple[Words | Maths, ...]
Content = Words | Maths | Text | str


def line(*parts: Content) -> Line:
    texts = (Text.same(part) if isinstance(part, str) else part for part in parts if part)
    return tuple(Words(part) if isinstance(part, Text) else part for part in texts)


@dataclass(frozen=True)
class Heading:
    """Level 0 is the title."""

    level: int
    text: Line


@dataclass(frozen=True)
class Paragraph:
    """A `lead` stays on the page of what follows it. An `item` is indented; `good` and `bad` are framed verdicts."""

    text: Line
    style: Literal["body", "lead", "item", "good", "bad"] = "body"


@dataclass(frozen=True)
class Equation:
    """Each format breaks the statements into lines of its own width."""

    statements: Sequence[Maths]


@dataclass(frozen=True)
class Column:
    """`share` is its width beside the other columns."""

    heading: Line
    share: float
    right: bool = False


@dataclass(frozen=True)
class Table:
    """Has no row of headings if they are all empty. A `roomy` one is to be filled in by hand."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[Line]]
    roomy: bool = False

    @property
    def headed(self) -> bool:
        return any(column.heading for column in self.columns)

    @property
    def widths(self) -> list[float]:
        return [column.share / sum(other.share for other in self.columns) for column in self.columns]


@dataclass(frozen=True)
class Picture:
    svg: str
    caption: Words


Block = Heading | Paragraph | Equation | Table | Picture


@dataclass(frozen=True)
class Document:
    """`footer` stands on every page."""

    title: Words
    footer: Words
    language: Language
    blocks: Sequence[Block]


def paragraph(*parts: Content) -> Paragraph:
    return Paragraph(line(*parts))


def table(columns: Sequence[Column], rows: Sequence[Sequence[Content]]) -> list[Block]:
    """Nothing, if there are no rows."""
    return [Table(columns, [[line(cell) for cell in row] for row in rows])] if rows else []


def column(heading: Content, share: float, right: bool = False) -> Column:
    return Column(line(heading), share, right)


def numbered(sections: Sequence[tuple[Text, Sequence[Block]]]) -> list[Block]:
    """The sections that have something in them, under numbered headings."""
    blocks: list[Block] = []
    for number, (title, content) in enumerate((section for section in sections if section[1]), 1):
        blocks.append(Heading(1, line(f"{number}. ", title)))
        parts = 0
        for block in content:
            parts += isinstance(block, Heading)
            blocks.append(Heading(2, line(f"{number}.{parts}. ") + block.text) if isinstance(block, Heading) else block)
    return blocks


def extent(document: Document) -> int:
    """How much there is to lay out, counted as `maths.size` does."""
    return sum(
        size(part) if isinstance(part, tuple) else 3 + len(part.into(document.language)) // 10
        for block in document.blocks
        for part in _parts(block)
    )


def _parts(block: Block) -> Iterable[Words | Maths]:
    if isinstance(block, Table):
        return (part for row in block.rows for cell in row for part in cell)
    if isinstance(block, Equation):
        return block.statements
    return (block.caption,) if isinstance(block, Picture) else block.text
