"""Writing to the terminal. Nothing that a user wrote is ever read as markup or as a control code."""

import codecs
import io
import json
import os
import re
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Literal

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text as Styled

from ankerlex.engine.text import Language, Text

Words = Text | str
#: A cell's words, with or without a style.
Cell = Words | tuple[Words, str]

WRITTEN = Text("Written: {path}", "Записано: {path}")
STYLES = {
    "pass": "green",
    "fail": "bold red",
    "out_of_scope": "bold yellow",
    "warning": "yellow",
    "not_checked": "yellow",
}
#: JSON is written this many pieces at a time: all of a long table's at once would take gigabytes.
_JSON_PIECES = 100_000
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_PLAINER = {
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "∞": "inf",
    "→": "->",
    "−": "-",
    "–": "-",
    "—": "-",
    "·": "*",
    "×": "x",
    "…": "...",
}
_PLAINER |= dict.fromkeys("“”«»", '"') | {"─": "-"}


def _plainer(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)

    def spelled(character: str) -> str:
        name = unicodedata.name(character, "")
        plain = unicodedata.normalize("NFKC", character)
        return _PLAINER.get(character) or (
            name.split()[-1].lower() if "GREEK" in name else plain if plain.isascii() else "?"
        )

    return "".join(map(spelled, error.object[error.start : error.end])), error.end


def prepare_streams(language: Language) -> None:
    """Signs that a Windows code page lacks are spelled out; a page with no Cyrillic gives way to UTF-8."""
    codecs.register_error("ankerlex", _plainer)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            usable = language != "ru" or "я".encode(stream.encoding, "ignore")
            stream.reconfigure(encoding=stream.encoding if usable else "utf-8", errors="ankerlex")


class Terminal:
    def __init__(self, language: Language) -> None:
        self.language = language
        self._out = Console(highlight=False, width=None if sys.stdout.isatty() else 120)
        self.width = self._out.width

    @property
    def redirected(self) -> bool:
        """Whether the output goes somewhere other than the messages do."""
        try:
            return not sys.stdout.isatty() and not os.path.sameopenfile(sys.stdout.fileno(), sys.stderr.fileno())
        except (OSError, ValueError):
            return True

    def words(self, words: Words) -> str:
        return _CONTROL.sub("\ufffd", words if isinstance(words, str) else words.into(self.language))

    def say(self, *cells: Cell, indent: int = 0) -> None:
        """One paragraph. On a screen it wraps under its indent; in a file it stays one line."""
        line = Styled.assemble(*map(self._styled, cells))
        if self._out.is_terminal and indent:
            self._out.print(Padding(line, (0, 0, 0, min(indent, self._out.width // 2)), expand=False))
        else:
            self._out.print(Styled(" " * indent) + line, soft_wrap=not self._out.is_terminal)

    def heading(self, words: Words) -> None:
        self.say("")
        self.say((words, "bold"))

    @contextmanager
    def progress(self, task: Text) -> Iterator[Callable[[int, int], None]]:
        """One line among the messages, wiped at the end; nothing unless they go to a screen."""
        shown = ""

        def show(done: int, total: int) -> None:
            nonlocal shown
            if (
                done < total
                and sys.stderr.isatty()
                and (line := f"{self.words(task)}: {100 * done // total}%") != shown
            ):
                print(f"\r{(shown := line)}", end="", file=sys.stderr, flush=True)

        try:
            yield show
        finally:
            if shown:
                print(f"\r{' ' * len(shown)}\r", end="", file=sys.stderr, flush=True)

    def complain(self, words: Words) -> None:
        sys.stdout.flush()
        print(self.words(words), file=sys.stderr)

    def table(self, headings: Sequence[Words], rows: Iterable[Sequence[Cell]], numeric: Iterable[int] = ()) -> None:
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
        right = set(numeric)
        for position, heading in enumerate(headings):
            justify: Literal["left", "right"] = "right" if position in right else "left"
            table.add_column(self._styled(heading), justify=justify, overflow="fold")
        for row in rows:
            table.add_row(*map(self._styled, row))
        self._out.print(table)

    def json(self, data: object) -> None:
        """Escaped to ASCII unless the stream is UTF-8, so that no code page can garble it."""
        is_utf8 = (sys.stdout.encoding or "").lower().replace("-", "") == "utf8"
        pieces = json.JSONEncoder(indent=2, ensure_ascii=not is_utf8, allow_nan=False).iterencode(data)
        while part := "".join(islice(pieces, _JSON_PIECES)):
            sys.stdout.write(part)
        print()

    def _styled(self, cell: Cell) -> Styled:
        words, style = cell if isinstance(cell, tuple) else (cell, "")
        return Styled(self.words(words), style)
