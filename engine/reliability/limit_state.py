"""A limit state of compiled rules, evaluated at points of the standard normal space."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.arrays import RELATIONS, Value, holds
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.nodes import COMPUTED, UNKNOWN, CheckNode, GuardNode, Node
from ankerlex.engine.language.run import Run
from ankerlex.engine.reliability.variables import Variable
from ankerlex.engine.result import Message


@dataclass(frozen=True)
class Sample:
    """`doubts` marks, by cause, the points that cannot be called safe; `failed` includes them all.

    `outside` marks those beyond a scope limit, which are judged by the formulas like any other.
    """

    demand: Value
    resistance: Value
    failed: Value
    doubts: Mapping[str, Value]
    outside: Value


@dataclass(frozen=True)
class LimitState:
    """`sides` is a check, or a margin, or a demand and a resistance. `guards` are those that the variables move."""

    graph: Graph
    values: Mapping[str, object]
    variables: tuple[Variable, ...]
    sides: tuple[Node, ...]
    guards: tuple[GuardNode, ...] = ()
    messages: tuple[Message, ...] = ()

    def at(self, points: Value) -> Sample:
        """`points` has a row for each sample and a column for each variable."""
        with np.errstate(all="ignore"):
            drawn = {v.node.name: v.at(u) for v, u in zip(self.variables, points.T, strict=True)}
            return self.of(Run({**self.values, **drawn}, len(points)))

    def of(self, run: Run) -> Sample:
        impossible, outside, waived = np.zeros((3, run.cases), dtype=bool)
        for rule in (v.node.rule for v in self.variables):
            for relation, bound in rule.limits if isinstance(rule, s.Input) else ():
                impossible |= ~holds(RELATIONS[relation](run.values[rule.name], np.float64(bound)))
        for guard in self.guards:
            marked = impossible if guard.rule.level == "error" else outside
            marked |= run.per_case(holds(run.get(guard)))
        if isinstance(check := self.sides[0], CheckNode):
            outcome = check.outcome(run)
            demand, resistance, failed = outcome.demand, outcome.resistance, outcome.failed
            unknown = outcome.state == UNKNOWN
            waived = ~unknown & (outcome.state != COMPUTED)
        else:
            *_, demand, resistance = np.zeros(run.cases), *(run.per_case(run.get(side)) for side in self.sides)
            unknown, failed = ~(np.isfinite(demand) & np.isfinite(resistance)), demand > resistance
        doubts = {"impossible": impossible, "unknown": unknown & ~impossible, "waived": waived & ~impossible}
        return Sample(demand, resistance, failed | impossible | unknown | waived, doubts, outside)
