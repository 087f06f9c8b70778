"""One evaluation of a graph over a batch of cases."""

from collections.abc import Mapping
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from ankerlex.engine.language.arrays import Value
from ankerlex.engine.problems import Span, refuse
from ankerlex.engine.text import Text

if TYPE_CHECKING:
    from ankerlex.engine.language.terms import Term

#: A position: the index along each dimension that is fixed. Cases run along dimension -1.
At = Mapping[int, int]
CASE = -1
#: Cases in one run: enough to outweigh the interpreter, and few enough for the arrays to stay in the cache.
CHUNK = 4096
_ALL = slice(None)
#: The most bytes that a run of up to a chunk may hold, and the most that it keeps of unnamed values.
_ROOM, _ROOM_FOR_PARTS = 768 << 20, 32 << 20
_NO_ROOM = Text(
    "The rules hold too many values to work out so many cases at once. Use fewer load cases, or smaller axes.",
    "Правила хранят слишком много величин, чтобы рассчитать столько вариантов сразу. "
    "Уменьшите число сочетаний нагрузок или размер осей.",
)


class Run:
    """Holds the supplied values, and each named value once it has been needed.

    A supplied value is in base units: one for all cases, or an array with one per case. One for a
    defined value is unknown wherever `with` works that value out again, unless it holds `in_every_setting`.

    `held` counts the bytes of the named values, and `effort` the operations spent on looking into their formulas.
    """

    def __init__(self, values: Mapping[str, object], cases: int = 1, *, in_every_setting: bool = False) -> None:
        self.in_every_setting = in_every_setting
        self.values: dict[str, Value] = {name: _as_value(value) for name, value in values.items()}
        self.cases = cases
        self.memo: dict[Term, Value] = {}
        self.held = self.effort = 0
        self._parts: dict[Term, Value] = {}
        self._held_in_parts = 0

    def get(self, term: "Term") -> Value:
        if (known := self.memo.get(term)) is not None or (known := self._parts.get(term)) is not None:
            return known
        with np.errstate(all="ignore"):
            value = term.evaluate(self)
        if term not in self.memo:
            self.effort += term.steps + term.cells // 16
            self._held_in_parts += value.nbytes
            if self._held_in_parts > _ROOM_FOR_PARTS:
                self._parts, self._held_in_parts = {}, value.nbytes
            self._parts[term] = value
        return value

    def steps(self, since: int = 0) -> int:
        """The most operations that one case of the named values can have taken, but for the first `since` of them."""
        latest = islice(reversed(self.memo), len(self.memo) - since)
        # For one case, a hundred members of an axis cost as much as one more operation.
        return sum(term.steps + term.cells // 100 for term in latest)

    def require_room(self, numbers: int, span: Span) -> None:
        """Refuses to go on if so many more numbers for each case would not fit."""
        if self.held + 8 * numbers * self.cases > _ROOM * max(self.cases / CHUNK, 1):
            raise refuse(_NO_ROOM, span)

    def forget(self) -> None:
        """Frees the memory. Whatever is needed later is computed again."""
        self.memo, self._parts = {}, {}
        self.held = self._held_in_parts = 0

    def at(self, term: "Term", at: At) -> Value:
        return pick(self.get(term), at)

    def per_case(self, value: Value) -> Value:
        """A value with no axis, as one entry per case."""
        flat = value.reshape(-1)
        return flat if len(flat) == self.cases else np.broadcast_to(flat, (self.cases,))


def pick(value: Value, at: At) -> Value:
    """The part of `value` at a position; dimensions that it leaves free are kept, in order."""
    if not value.ndim:
        return value
    return value[tuple([0 if size == 1 else at.get(d, _ALL) for d, size in enumerate(value.shape, -value.ndim)])]


def _as_value(value: object) -> Value:
    array = np.asarray(value)
    return (array.astype(float) if array.dtype.kind in "iu" else array)[()]
