"""Compiled formulas: each term computes its value for all cases at once, and only when asked."""

import operator
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ankerlex.engine.language import arrays
from ankerlex.engine.language.arrays import Value, blanked, every, holds, some, unknown
from ankerlex.engine.language.run import At, Run
from ankerlex.engine.language.syntax import Kind
from ankerlex.engine.language.units import PURE, Dimension

_UFUNCS: dict[object, np.ufunc] = {
    operator.add: np.add,
    operator.sub: np.subtract,
    operator.mul: np.multiply,
    operator.truediv: np.divide,
}
#: With fewer cases, finding an array to overwrite costs more than a new one.
_WORTH_REUSING = 256


@dataclass(frozen=True, slots=True)
class Type:
    """`dimension` is None for 0 and infinity, which fit any unit. `axes` are the dimensions it differs along."""

    kind: Kind
    dimension: Dimension | None = PURE
    axes: frozenset[int] = frozenset()
    choices: tuple[str, ...] = ()

    @property
    def blank(self) -> Value:
        return arrays.NO_TEXT if self.kind == "text" else arrays.UNKNOWN


class Term:
    #: What it takes to compute for one case; `work.py` says how they are counted, and sets them.
    steps = cells = scratch = 0

    def __init__(self, type_: Type, args: Sequence["Term"] = ()) -> None:
        self.type = type_
        self.args = tuple(args)
        self.depth: int = 1 + max([arg.depth for arg in self.args], default=0)

    def evaluate(self, run: Run) -> Value:
        raise NotImplementedError

    def needs(self, run: Run, at: At) -> Iterator[tuple["Term", At]]:
        """The operands that decide the value at one position."""
        return ((arg, at) for arg in self.args)


class Constant(Term):
    def __init__(self, type_: Type, value: Value) -> None:
        super().__init__(type_)
        self.value = value

    def evaluate(self, run: Run) -> Value:
        return self.value


class Apply(Term):
    def __init__(self, type_: Type, compute: Callable[..., Value], args: Sequence[Term]) -> None:
        super().__init__(type_, args)
        self.compute = compute

    def evaluate(self, run: Run) -> Value:
        args = self.args
        if len(args) == 2:
            return self.compute(args[0].evaluate(run), args[1].evaluate(run))
        return self.compute(*[arg.evaluate(run) for arg in args])


class Arithmetic(Apply):
    """`+ − * /`. Its result is always a new array that nothing else holds, so the next such step may overwrite it."""

    def __init__(self, type_: Type, compute: Callable[..., Value], args: Sequence[Term]) -> None:
        super().__init__(type_, compute, args)
        self._ufunc = _UFUNCS[compute]

    def evaluate(self, run: Run) -> Value:
        left, right = self.args
        a, b = left.evaluate(run), right.evaluate(run)
        zeros = b == 0 if self.compute is operator.truediv else None
        if run.cases < _WORTH_REUSING:
            result = self.compute(a, b)
        elif isinstance(left, Arithmetic) and a.ndim and b.shape in ((), a.shape):
            result = self._ufunc(a, b, out=a)
        elif isinstance(right, Arithmetic) and b.ndim and a.shape in ((), b.shape):
            result = self._ufunc(a, b, out=b)
        else:
            result = self.compute(a, b)
        return result if zeros is None else blanked(result, zeros)


class Logic(Term):
    """`and` or `or`; the right side is skipped when the left decides every case."""

    def __init__(self, type_: Type, op: str, args: Sequence[Term]) -> None:
        super().__init__(type_, args)
        self.decisive = op == "or"

    def evaluate(self, run: Run) -> Value:
        left = self.args[0].evaluate(run)
        if every(left == self.decisive):
            return left
        return (arrays.either if self.decisive else arrays.both)(left, self.args[1].evaluate(run))


class Branch(Term):
    """The value of the first condition that holds. With no `otherwise`, it is unknown where none does."""

    def __init__(self, type_: Type, rows: Sequence[tuple[Term, Term]], otherwise: Term | None) -> None:
        super().__init__(type_, [term for row in rows for term in row] + ([otherwise] if otherwise else []))
        self.rows = rows
        self.otherwise = otherwise

    def evaluate(self, run: Run) -> Value:
        taken: list[tuple[Value, Value]] = []
        left: Value = np.True_
        for condition, value in self.rows:
            truth = condition.evaluate(run)
            if truth.dtype.kind != "b":
                taken.append((left & unknown(truth), self.type.blank))
                left = left & ~unknown(truth)
                truth = holds(truth)
            if some(here := truth if left is np.True_ else left & truth):
                taken.append((here, value.evaluate(run)))
                left = ~truth if left is np.True_ else left & ~truth
            if not some(left):
                result = taken.pop()[1]
                break
        else:
            result = self.otherwise.evaluate(run) if self.otherwise else self.type.blank
        for where, answer in taken:
            result = np.where(where, answer, result)
        return result

    def needs(self, run: Run, at: At) -> Iterator[tuple[Term, At]]:
        for condition, value in self.rows:
            yield condition, at
            if run.at(condition, at) == 1:
                yield value, at
                return
        if self.otherwise:
            yield self.otherwise, at


class Members(Term):
    """An axis as a value: its members' names, or their numbers from 1."""

    MOST = 64

    def __init__(self, type_: Type, count: Term | None) -> None:
        super().__init__(type_, [count] if count else [])
        (self.dimension,) = type_.axes

    def evaluate(self, run: Run) -> Value:
        if self not in run.memo:
            run.memo[self] = self._members(run).reshape((-1,) + (1,) * (-self.dimension - 1))
        return run.memo[self]

    def _members(self, run: Run) -> Value:
        if not self.args:
            return np.array(self.type.choices)
        counts = np.ravel(self.args[0].evaluate(run))
        count = counts[0]
        usable = 1 <= count <= self.MOST and count == int(count) and every(counts == count)
        return np.arange(1.0, count + 1) if usable else np.array([np.nan])

    def size(self, run: Run) -> int:
        return len(self.evaluate(run))

    def spread(self, run: Run, at: At) -> Iterator[At]:
        return ({**at, self.dimension: index} for index in range(self.size(run)))


class Reduce(Term):
    def __init__(self, type_: Type, name: str, value: Term, axis: Members, chosen: Term) -> None:
        super().__init__(type_, (axis, chosen, value))
        self.name, self.value, self.axis, self.chosen = name, value, axis, chosen

    def evaluate(self, run: Run) -> Value:
        members = self.axis.evaluate(run)
        chosen = blanked(self.chosen.evaluate(run), unknown(members))
        value = self.value.evaluate(run) if some(holds(chosen)) else arrays.UNKNOWN
        return arrays.reduce(self.name, value, chosen, self.axis.dimension, len(members))

    def needs(self, run: Run, at: At) -> Iterator[tuple[Term, At]]:
        for member in self.axis.spread(run, at):
            yield self.axis, member
            yield self.chosen, member
            if run.at(self.chosen, member) == 1:
                yield self.value, member
