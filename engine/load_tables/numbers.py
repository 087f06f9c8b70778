"""Numbers as people write them, a column at a time."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ankerlex.engine.language.units import Unit
from ankerlex.engine.load_tables.headers import load_unit, same_unit
from ankerlex.engine.load_tables.sources import Cell, tidy

_PLAIN = r"[-+]? ?+(?:(?:[0-9]{1,3}(?: [0-9]{3})++|[0-9]++)(?:[.,][0-9]*+)?+|[.,][0-9]++)(?:[eE][-+]?[0-9]++)?+"
_ONE = re.compile(_PLAIN)
_MANY = re.compile(rf"(?: *+{_PLAIN} *+\n)*+")
_OTHER = {",": ".", ".": ","}
_GROUPED = {m: re.compile(rf"[-+]?[1-9][0-9]{{0,2}}(?:[{m}][0-9]{{3}})+(?:[{_OTHER[m]}][0-9]*)?") for m in _OTHER}
#: With a line break on each side: a number whose mark may divide thousands, and one whose mark cannot.
_EITHER = {m: rf" *[-+]? ?[1-9][0-9]{{0,2}}[{m}][0-9]{{3}} *\n" for m in _OTHER}
_AMBIGUOUS = {m: re.compile(rf"\n{_EITHER[m]}") for m in _OTHER}
_DECIMAL = {m: re.compile(rf"\n(?!{_EITHER[m]})[^\n{m}]*+[{m}]") for m in _OTHER}
_SPELLINGS = dict.fromkeys("−–—‐‑‒", "-") | dict.fromkeys("\u00a0\u2007\u2009\u202f", " ") | {"Е": "e", "е": "e"}
_WITH_UNIT = re.compile(r"(.*[0-9]) ?([^\W\d_]\D*)")


def _normal(text: str) -> str:
    if not text.isascii():
        for written, plain in _SPELLINGS.items():
            text = text.replace(written, plain)
    return text


def is_blank(cell: Cell) -> bool:
    return _normal(tidy(cell)) in ("", "-")


def split_unit(cell: Cell) -> tuple[str, Unit | None]:
    text = _normal(tidy(cell))
    found = _WITH_UNIT.fullmatch(text) if len(text) < 60 else None
    return (found[1], unit) if found and (unit := load_unit(found[2])) else (text, None)


def is_number(cell: Cell) -> bool:
    text = split_unit(cell)[0]
    return any(pattern.fullmatch(text) for pattern in (_ONE, *_GROUPED.values()))


def may_be_load(cell: Cell) -> bool:
    """A number, also as in ±30 or 30/−20, or the unit of one that stands beside it."""
    parts = re.split(r"[/÷…]|\.\.+", re.sub(r"±|∓|\+/?[-−]", "", tidy(cell)))
    return all(is_number(part.strip()) for part in parts) or load_unit(tidy(cell)) is not None


class Numbers:
    """Converts a table's cells, and gathers what they show about its commas and points.

    `1,200` and `1.200` are taken as decimals unless their mark is `thousands`. Only the whole table can show
    whether that was right.
    """

    def __init__(self, thousands: str = "") -> None:
        self.thousands = thousands
        self.decimal: set[str] = set()
        self.grouping: set[str] = set()
        #: For each mark, the row, header and text of the first number that could be read both ways.
        self.ambiguous: dict[str, tuple[int, str, str]] = {}

    def column(self, cells: Sequence[Cell], rows: Sequence[int], header: str, unit: Unit) -> NDArray[np.float64]:
        """NaN stands for a cell that is not a number."""
        try:
            text = _normal("\n".join(cells)) + "\n"  # type: ignore[arg-type]
        except TypeError:
            text = ""
        if text.count("\n") == len(cells) and _MANY.fullmatch(text):
            return np.array(self._plain(text, rows, header))
        values = (
            cell if isinstance(cell, float) else self._one(cell, row, header, unit)
            for cell, row in zip(cells, rows, strict=True)
        )
        return np.fromiter(values, np.float64, len(cells))

    def _one(self, cell: str, row: int, header: str, unit: Unit) -> float:
        if not cell:
            return np.nan
        text, own = split_unit(cell)
        if own and not same_unit(own, unit):
            return np.nan
        if _ONE.fullmatch(text):
            return self._plain(text + "\n", [row], header)[0]
        for mark, pattern in _GROUPED.items():
            if pattern.fullmatch(text):
                self.grouping.add(mark)
                return float(text.replace(mark, "").replace(",", "."))
        return np.nan

    def _plain(self, text: str, rows: Sequence[int], header: str) -> list[float]:
        for mark in _OTHER:
            if mark not in text:
                continue
            if mark not in self.decimal and _DECIMAL[mark].search("\n" + text):
                self.decimal.add(mark)
            if mark not in self.ambiguous and (found := _AMBIGUOUS[mark].search("\n" + text)):
                self.ambiguous[mark] = (rows[text.count("\n", 0, found.start())], header, found[0].strip())
        if self.thousands:
            text = text.replace(self.thousands, "")
        return list(map(float, text.replace(" ", "").replace(",", ".").split()))

    def divides_thousands(self, mark: str, separator: str, russian: bool) -> bool | None:
        """What `mark` does in the ambiguous numbers; None if the table does not show."""
        other = _OTHER[mark]
        decimal = mark in self.decimal or other in self.grouping
        if mark in self.grouping:
            return None if decimal else True
        if other in self.decimal:
            # An English Excel writes "1,200" beside 0.5. Elsewhere, mixed marks are as likely a slip of the hand.
            return True if mark == separator and not decimal and not russian else None
        if decimal:
            return False
        if mark == ".":
            # Semicolons come from the locales that write a thousand as 1.000.
            return None if separator == ";" else False
        return False if (separator == ";" or russian) and other not in self.ambiguous else None
