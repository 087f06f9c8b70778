"""The table as CSV that Excel opens rightly in the language's own regional settings."""

import codecs
import re
from collections.abc import Iterable, Sequence
from typing import BinaryIO

from ankerlex.engine.result import Result
from ankerlex.engine.sweep import Progress
from ankerlex.engine.text import Language
from ankerlex.ui.case_table.columns import DECIMALS, Cell, Kind, blocks, columns, printable

_NUMBERS = {"number": ".10g", "ratio": f".{DECIMALS}f", "text": ""}


def write_csv(result: Result, stream: BinaryIO, language: Language, progress: Progress | None) -> None:
    dialect, table = _Dialect(language), columns(result, language)
    stream.write(codecs.BOM_UTF8 + dialect.lines([[dialect.text(column.heading) for column in table]]))
    for rows in blocks(len(result.cases), progress):
        spelled = [dialect.spell(column.cells(rows), column.kind) for column in table]
        stream.write(dialect.lines(zip(*spelled, strict=True)))


class _Dialect:
    def __init__(self, language: Language) -> None:
        self._separator, self._mark, other = (";", ",", ",") if language == "ru" else (",", ".", ";")
        # Under other regional settings Excel splits at the other separator, so a formula could start there too.
        self._formula = re.compile(rf'(?:^|(?<={other}))(?=[ "]*[=+@]|"*-)|^(?=\s+-)')
        self._special = re.compile(r'[",;=+@-]')

    def lines(self, rows: Iterable[Sequence[str]]) -> bytes:
        return ("\r\n".join(map(self._separator.join, rows)) + "\r\n").encode()

    def spell(self, cells: Sequence[Cell], kind: Kind) -> list[str]:
        form, mark, text = _NUMBERS[kind], self._mark, self.text
        known = {c: text(c) if isinstance(c, str) else format(c, form).replace(".", mark) for c in set(cells)}
        return list(map(known.__getitem__, cells))

    def text(self, words: str) -> str:
        words = words if words.isprintable() else printable(words)
        if not self._special.search(words):
            return words
        words = self._formula.sub("'", words)
        return '"' + words.replace('"', '""') + '"' if self._separator in words or '"' in words else words
