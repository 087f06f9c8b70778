"""The one error that bad input raises, and how it points at the place."""

from collections.abc import Iterable
from dataclasses import dataclass

from ankerlex.engine.text import Language, Text

MOST_SHOWN = 50
_LINE_WIDTH = 160


@dataclass(frozen=True, slots=True)
class Source:
    """A named text. `first_line` is above 1 when the text is a part of its file."""

    name: str
    text: str
    first_line: int = 1


@dataclass(frozen=True, slots=True)
class Span:
    """A stretch of a source, by character offsets."""

    source: Source
    start: int
    end: int

    @property
    def line(self) -> int:
        return self.source.first_line + self.source.text.count("\n", 0, self.start)

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    def to(self, other: "Span") -> "Span":
        return Span(self.source, self.start, other.end)

    def underlined(self) -> str:
        """The file, line and column, then the line itself with this stretch marked."""
        text = self.source.text
        line_start = text.rfind("\n", 0, self.start) + 1
        first = max(line_start, self.start - _LINE_WIDTH // 2)
        shown = text[first : first + _LINE_WIDTH].split("\n")[0].replace("\t", " ")
        column = self.start - first
        marks = "^" * max(1, min(self.end - self.start, len(shown) - column))
        place = f"{self.source.name}:{self.line}:{self.start - line_start + 1}"
        return f"  {place}\n  | {shown}\n  | {' ' * column}{marks}"


@dataclass(frozen=True, slots=True)
class Problem:
    """One fault in the input: the cause, and the field or the places involved."""

    text: Text
    field: str = ""
    spans: tuple[Span, ...] = ()

    def render(self, language: Language) -> str:
        head = f"{self.field}: " if self.field else ""
        return "\n".join([head + self.text.into(language), *(s.underlined() for s in self.spans)])


class InputError(Exception):
    """A job, passport, rule or argument that cannot be used. Holds every fault that was found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__(self.problems)

    def render(self, language: Language = "en") -> str:
        lines = [problem.render(language) for problem in self.problems[:MOST_SHOWN]]
        if (more := len(self.problems) - MOST_SHOWN) > 0:
            lines.append(Text(f"… and {more} more.", f"… и ещё {more}.").into(language))
        return "\n".join(lines)

    @property
    def text(self) -> Text:
        return Text(self.render("en"), self.render("ru"))

    def __str__(self) -> str:
        return self.render()


def refuse(text: Text, *spans: Span, field: str = "") -> InputError:
    """An error with a single problem, to be raised."""
    return InputError([Problem(text, field, spans)])


class Problems:
    """Gathers the errors of several `with` blocks, so that the user sees all of them at once."""

    def __init__(self) -> None:
        self.found: list[Problem] = []

    def add(self, text: Text, *spans: Span, field: str = "") -> None:
        self.found.append(Problem(text, field, spans))

    def __enter__(self) -> None:
        return None

    def __exit__(self, _kind: object, error: BaseException | None, _trace: object) -> bool:
        if isinstance(error, InputError):
            self.found.extend(error.problems)
        return isinstance(error, InputError)

    def raise_any(self) -> None:
        if self.found:
            raise InputError(self.found)
