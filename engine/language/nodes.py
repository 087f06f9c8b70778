"""Named values: the nodes of the dependency graph."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from ankerlex.engine.language import arrays
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.arrays import Value, blanked, holds, some, unknown
from ankerlex.engine.language.run import CASE, At, Run
from ankerlex.engine.language.terms import Members, Term, Type
from ankerlex.engine.language.units import PURE, Unit, usual_unit

#: The utilisation of a check whose resistance is used up altogether.
EXHAUSTED = 1e9
#: States of a check for one case. From 0 up, a state is the position of the exemption that holds.
COMPUTED, ABSENT, UNKNOWN = -1, -2, -3


class Node(Term):
    """A rule in one setting: `with` makes further nodes of the same rule.

    `parts` maps each piece of the rule's formulas to its term, for the trace.
    """

    #: Whether this is such a further node of a defined value.
    reworked = False

    def __init__(self, type_: Type, rule: s.Rule, args: Sequence[Term], parts: dict[s.Expr, Term]) -> None:
        super().__init__(type_, args)
        self.rule = rule
        self.name = rule.name
        self.parts = parts

    @cached_property
    def unit(self) -> Unit:
        """The unit to show it in."""
        rule = self.rule
        stated = rule.unit if isinstance(rule, s.Input | s.Definition) else None
        if stated is None or (isinstance(rule, s.Definition) and rule.empirical):
            return usual_unit(self.type.dimension or PURE)
        return stated

    def evaluate(self, run: Run) -> Value:
        value = run.memo.get(self)
        if value is None:
            if run.cases > 1:
                run.require_room(self.scratch, self.rule.span)
            value = run.memo[self] = self._compute(run)
            run.held += value.nbytes
        return value

    def supplied(self, run: Run) -> Value | None:
        """A value given for one setting says nothing about another: a side edge does not have the front's strength."""
        value = run.values.get(self.name)
        return self.type.blank if value is not None and self.reworked and not run.in_every_setting else value

    def _compute(self, run: Run) -> Value:
        supplied = self.supplied(run)
        return self.args[0].evaluate(run) if supplied is None else supplied


class Replacement(Node):
    """What `with` puts in place of a name."""

    def supplied(self, run: Run) -> Value | None:
        return None


class InputNode(Node):
    """The supplied value, else the passport's formula or the default, which must keep to the input's range."""

    rule: s.Input

    def _compute(self, run: Run) -> Value:
        supplied = self.supplied(run)
        if supplied is not None and not some(unknown(supplied)):
            return supplied
        fallback = self.args[0].evaluate(run) if self.args else self.type.blank
        for relation, bound in self.rule.limits:
            fallback = blanked(fallback, ~holds(arrays.RELATIONS[relation](fallback, np.float64(bound))))
        if self.type.kind == "number" and not self.rule.unbounded:
            fallback = blanked(fallback, np.isinf(fallback))
        return fallback if supplied is None else np.where(unknown(supplied), fallback, supplied)


class Given(Term):
    """Whether an input was supplied or has a formula in the passport; a default does not count."""

    def __init__(self, node: Node) -> None:
        super().__init__(Type("truth"))
        self.node = node

    def evaluate(self, run: Run) -> Value:
        if not isinstance(self.node, InputNode) or self.node.rule.stated:
            return np.True_
        supplied = self.node.supplied(run)
        return np.False_ if supplied is None else ~unknown(supplied)


@dataclass(frozen=True)
class Outcome:
    """A check for each case, at its worst member; `member` counts through `shape`."""

    state: Value
    member: Value
    shape: tuple[int, ...]
    demand: Value
    resistance: Value
    utilisation: Value
    failed: Value

    def position(self, case: int) -> At:
        indices = np.unravel_index(self.member[case], self.shape)
        return {CASE: case} | {place - len(indices) - 1: int(i) for place, i in enumerate(indices)}


class CheckNode(Node):
    """As a value, a check is its utilisation: 0 where it is waived or absent, unknown where it is not made."""

    rule: s.Check

    def __init__(self, rule: s.Check, parts: dict[s.Expr, Term], axes: Sequence[Members]) -> None:
        self.applies = parts[rule.applies] if rule.applies else None
        self.exemptions = [parts[exemption.condition] for exemption in rule.exemptions]
        self.demand, self.resistance = parts[rule.demand], parts[rule.resistance]
        terms = [*([self.applies] if self.applies else []), *self.exemptions, self.demand, self.resistance]
        self.axes = [axis for axis in axes if any(axis.dimension in term.type.axes for term in terms)]
        super().__init__(Type("number"), rule, terms, parts)
        self._outcome_key = Term(self.type)
        self._not_made = [i for i, exemption in enumerate(rule.exemptions) if exemption.status == "not_checked"]

    def _compute(self, run: Run) -> Value:
        if (supplied := self.supplied(run)) is not None:
            return supplied
        outcome = self.outcome(run)
        gaps = outcome.state == UNKNOWN
        for position in self._not_made:
            gaps = gaps | (outcome.state == position)
        return blanked(np.where(outcome.state == COMPUTED, outcome.utilisation, 0.0), gaps)

    def outcome(self, run: Run) -> Outcome:
        if self._outcome_key not in run.memo:
            run.require_room(self.scratch, self.rule.span)
            with np.errstate(all="ignore"):
                run.memo[self._outcome_key] = self._worst(run, *self._members(run))
        outcome: Outcome = run.memo[self._outcome_key]
        return outcome

    def severity(self, state: Value, utilisation: Value, failed: Value) -> Value:
        """What was not computed outranks a failure, a failure a check not made, that a pass, and a pass a waiver."""
        rank = np.where(state == COMPUTED, np.maximum(utilisation, 0) + failed * 4.0, state - 1000.0)
        for position in self._not_made:
            rank = np.where(state == position, 2.0, rank)
        return np.where(state == UNKNOWN, 2 * EXHAUSTED, rank)

    def _members(self, run: Run) -> tuple[Value, Value, Value]:
        """State, demand and resistance of every member in every case."""
        state: Value = np.int16(COMPUTED)
        gates = [(self.applies, ABSENT)] if self.applies else []
        for term, code in (*gates, *((term, i) for i, term in enumerate(self.exemptions))):
            if not some(open_ := state == COMPUTED):
                break
            truth = term.evaluate(run)
            if some(closed := open_ & (truth == (code != ABSENT))):
                state = np.where(closed, np.int16(code), state)
            if some(doubt := open_ & unknown(truth)):
                state = np.where(doubt, np.int16(UNKNOWN), state)
        if not some(open_ := state == COMPUTED):
            return state, arrays.UNKNOWN, arrays.UNKNOWN
        demand, resistance = self.demand.evaluate(run), self.resistance.evaluate(run)
        broken = open_ & ~(np.isfinite(demand) & np.isfinite(resistance))
        return np.where(broken, np.int16(UNKNOWN), state) if some(broken) else state, demand, resistance

    def _worst(self, run: Run, state: Value, demand: Value, resistance: Value) -> Outcome:
        holds_ = holds(arrays.RELATIONS["<" if self.rule.strict else "<="](demand, resistance))
        failed = (state == COMPUTED) & ~holds_
        ratio = np.where(resistance > 0, np.minimum(demand / resistance, EXHAUSTED), failed * EXHAUSTED)
        ratio = np.maximum(ratio, -EXHAUSTED)
        columns = [state, demand, resistance, ratio, failed]
        shape = np.broadcast(*columns).shape or (1,)
        if math.prod(shape[:-1]) == 1:
            member: Value = np.int64(0)
        else:
            rank = self.severity(state, ratio, failed)
            member = _spread(rank, shape).reshape(-1, shape[-1]).argmax(0)
            cases = np.arange(shape[-1])
            columns = [_spread(c, shape).reshape(-1, shape[-1])[member, cases] if c.ndim else c for c in columns]
        state, demand, resistance, ratio, failed = map(run.per_case, columns)
        return Outcome(state, run.per_case(member), shape[:-1] or (1,), demand, resistance, ratio, failed)

    def needs(self, run: Run, at: At) -> Iterator[tuple[Term, At]]:
        here = self.position(run, at[CASE])
        return ((term, here) for term in self.args)

    def position(self, run: Run, case: int) -> At:
        """Where the check is at its worst in one case."""
        found = self.outcome(run).position(case)
        return {CASE: case} | {axis.dimension: found.get(axis.dimension, 0) for axis in self.axes}


def _spread(value: Value, shape: tuple[int, ...]) -> Value:
    return value if value.shape == shape else np.broadcast_to(value, shape)


class GuardNode(Node):
    """As a value, a guard is true where its condition holds for any member."""

    rule: s.Guard

    def __init__(self, rule: s.Guard, parts: dict[s.Expr, Term], axes: Sequence[Members]) -> None:
        self.condition = parts[rule.condition]
        self.axes = [axis for axis in axes if axis.dimension in self.condition.type.axes]
        super().__init__(Type("truth"), rule, [self.condition], parts)

    def _compute(self, run: Run) -> Value:
        truth = self.condition.evaluate(run)
        for axis in self.axes:
            truth = arrays.reduce("any", truth, np.True_, axis.dimension, axis.size(run))
        return truth

    def needs(self, run: Run, at: At) -> Iterator[tuple[Term, At]]:
        return ((self.condition, position) for position in positions(self.axes, run, at))


def positions(axes: Sequence[Members], run: Run, at: At) -> Iterator[At]:
    """Every combination of members, the last axis changing fastest."""
    dimensions = [axis.dimension for axis in axes]
    for indices in product(*(range(axis.size(run)) for axis in axes)):
        yield {**at, **dict(zip(dimensions, indices, strict=True))}
