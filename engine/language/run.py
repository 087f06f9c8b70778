"""One evaluation of a graph over a batch of cases."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from ankerlex.engine.language.arrays import Value

if TYPE_CHECKING:
    from ankerlex.engine.language.terms import Term

#: A position: the index along each dimension that is fixed. Cases run along dimension -1.
At = Mapping[int, int]
CASE = -1
_ALL = slice(None)


class Run:
    """Holds the supplied values, and each named value once it has been needed.

    A supplied value is in base units: one for all cases, or an array with one per case. One for a
    defined value is unknown wherever `with` works that value out again, unless it holds `in_every_setting`.
    """

    def __init__(self, values: Mapping[str, object], cases: int = 1, *, in_every_setting: bool = False) -> None:
        self.in_every_setting = in_every_setting
        self.values: dict[str, Value] = {name: _as_value(value) for name, value in values.items()}
        self.cases = cases
        self.memo: dict[Term, Value] = {}

    def get(self, term: "Term") -> Value:
        if (known := self.memo.get(term)) is not None:
            return known
        with np.errstate(all="ignore"):
            return term.evaluate(self)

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
