"""Calls of the functions that the host offers to rules."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ankerlex.engine.language import arrays
from ankerlex.engine.language.arrays import Value, holds, some, unknown
from ankerlex.engine.language.functions import Native
from ankerlex.engine.language.run import At, Run
from ankerlex.engine.language.syntax import Expr
from ankerlex.engine.language.terms import Members, Term, Type


class NativeResult(Term):
    """One result of a native function. The results of one call share `call`, and so one computation."""

    def __init__(self, type_: Type, call: "NativeCall", position: int) -> None:
        super().__init__(type_, call.args)
        self.call, self.position = call, position

    def evaluate(self, run: Run) -> Value:
        return self.call.evaluate(run)[self.position]

    def needs(self, run: Run, at: At) -> Iterator[tuple[Term, At]]:
        positions = self.call.axis.spread(run, at) if self.call.axis else iter([at])
        return ((arg, member) for member in positions for arg in self.args)


class NativeCall(Term):
    """Lays the arguments out flat, keeps unknown cases away from the function, and lays the results back."""

    def __init__(
        self, type_: Type, function: Native, args: Sequence[Term], axis: Members | None, parts: dict[Expr, Term]
    ) -> None:
        super().__init__(type_, args)
        self.function, self.axis, self.parts = function, axis, parts

    def evaluate(self, run: Run) -> Value:
        if self not in run.memo:
            run.memo[self] = self._compute(run)
        return run.memo[self]

    def _compute(self, run: Run) -> list[Value]:
        values = [arg.evaluate(run) for arg in self.args]
        if self.axis:
            line, along = self.axis.evaluate(run), self.axis.dimension
        else:
            along = -1 - max(value.ndim for value in values)
            line = np.zeros((1,) * -along)
        full = list(np.broadcast(line, *values).shape)
        full[0], full[along] = full[along], full[0]
        flat = [
            _flat(value, along, full if slot.each else (1, *full[1:]))
            for slot, value in zip(self.function.takes, values, strict=True)
        ]
        known = np.ones(flat[0].shape[1], dtype=bool)
        for value, array in zip(values, flat, strict=True):
            if some(unknown(value)):
                known &= ~unknown(array).any(0)
        whole = bool(known.all())
        args = []
        for slot, array in zip(self.function.takes, flat, strict=True):
            array = array if whole else array[:, known]
            array = holds(array) if slot.unit == "yes/no" else array
            args.append(array if slot.each else array[0])
        if not known.any():
            return [arrays.UNKNOWN] * len(self.function.gives)
        results = []
        for slot, result in zip(self.function.gives, self.function.compute(*args), strict=True):
            rows = full[0] if slot.each else 1
            if not whole:
                result, part = np.full((rows, len(known)), np.nan), result
                result[:, known] = part
            results.append(result.reshape(rows, *full[1:]).swapaxes(0, along))
        return results


def _flat(value: Value, along: int, shape: Sequence[int]) -> Value:
    """`value` with one dimension brought to the front, spread to `shape`, and the other dimensions joined."""
    if value.ndim:
        value = value.reshape((1,) * (len(shape) - value.ndim) + value.shape).swapaxes(along, 0)[: shape[0]]
    if value.size != math.prod(shape):
        value = np.broadcast_to(value, shape)
    return value.reshape(shape[0], -1)
