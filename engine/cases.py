"""Single load cases, read out of a batch when they are asked for."""

from collections.abc import Sequence
from typing import Any, overload

import numpy as np

from ankerlex.engine.assessment import Assessment, is_detailing
from ankerlex.engine.explain import locate
from ankerlex.engine.language.arrays import Value
from ankerlex.engine.language.gaps import find_gap
from ankerlex.engine.language.nodes import ABSENT, COMPUTED, UNKNOWN, CheckNode, Node, Outcome
from ankerlex.engine.language.run import CASE, At
from ankerlex.engine.language.trace import Step, Tracer, as_data, fill, unit_of
from ankerlex.engine.language.units import PURE, usual_unit
from ankerlex.engine.problems import refuse
from ankerlex.engine.result import AnchorForce, CaseResult, CheckResult, Detail, Verdict
from ankerlex.engine.text import Text, shorten, suggest


class Cases(Sequence[CaseResult]):
    def __init__(self, assessment: Assessment, names: Sequence[str], tracer: Tracer) -> None:
        self._assessment, self.names, self._tracer = assessment, names, tracer
        self._run = assessment.run
        self.graph = assessment.graph
        self._undecided = assessment.outside | assessment.open
        self._failed = assessment.failed()
        self._utilisation = assessment.utilisation()
        #: The names that the assessment evaluated; an explanation may evaluate more later.
        self.used = frozenset(term.name for term in self._run.memo if isinstance(term, Node))
        self.supplied = frozenset(self._run.values)

    def __len__(self) -> int:
        return len(self.names)

    @overload
    def __getitem__(self, index: int) -> CaseResult: ...
    @overload
    def __getitem__(self, index: slice) -> list[CaseResult]: ...
    def __getitem__(self, index: int | slice) -> CaseResult | list[CaseResult]:
        chosen = range(len(self))[index]
        return self._case(chosen) if isinstance(chosen, int) else [self._case(case) for case in chosen]

    def worst(self) -> int:
        if self._undecided.any():
            return int(self._undecided.argmax())
        return int(np.where(self._failed | ~self._failed.any(), self._utilisation, -1).argmax())

    def worst_indices(self, count: int, check: str | None = None) -> list[int]:
        """The cases that are worst overall, then those worst for one check."""
        overall = np.where(self._undecided, np.inf, self._utilisation)
        ranks = [overall, *(self._rank(node) for node in self._assessment.outcomes if node.name == check)]
        return list(dict.fromkeys(case for rank in ranks for case in np.argsort(-rank, kind="stable")[:count].tolist()))

    def envelope(self) -> list[tuple[str, CheckResult]]:
        """Each check in the case where it is at its worst, with that case's name."""
        found = []
        for check, outcome in self._outcomes():
            rank = self._rank(check)
            if np.isfinite(rank[case := int(rank.argmax())]):
                found.append((self.names[case], self._check(check, outcome, case)))
        return found

    def largest_utilisation(self) -> float | None:
        return None if self._undecided.any() else float(self._utilisation.max())

    def find(self, name: str | None) -> int:
        if name is None:
            return self.worst()
        if name not in self.names:
            text = Text("no load case is named “{name}”.", "нет сочетания «{name}».").format(name=shorten(name))
            raise refuse(text + suggest(name, self.names[:1000]), field="case")
        return self.names.index(name)

    def explain(self, name: str, case: str | None) -> Step:
        return self._tracer.step(*locate(self._tracer, name, self.find(case)))

    def value(self, name: str, case: str | None) -> Any:
        node, at = locate(self._tracer, name, self.find(case))
        return as_data(self._tracer.value(node, at), node.type.kind, node.unit)

    def ever_holds(self, name: str) -> bool:
        """Whether a yes-or-no value is true for any member in any case."""
        return bool(np.any(self._run.get(self.graph.nodes[name]) == 1))

    def tally(self, verdict: Verdict) -> int:
        failed = self._failed & ~self._undecided
        return int(
            {"fail": failed, "out_of_scope": self._undecided, "pass": ~(failed | self._undecided)}[verdict].sum()
        )

    def least_safe(self, count: int) -> list[int]:
        """The cases out of scope, then those that fail, then the rest by their utilisation."""
        order = np.lexsort((-self._utilisation, ~self._failed, ~self._undecided))
        return [int(case) for case in order[:count]]

    def _outcomes(self) -> list[tuple[CheckNode, Outcome]]:
        return sorted(self._assessment.outcomes.items(), key=lambda item: is_detailing(item[0].name))

    def _rank(self, check: CheckNode) -> Value:
        """How bad each case is for a check; −∞ where it has no such check."""
        outcome = self._assessment.outcomes[check]
        rank = check.severity(outcome.state, outcome.utilisation, outcome.failed)
        return np.where(self._assessment.outside | (outcome.state == ABSENT), -np.inf, rank)

    def _case(self, case: int) -> CaseResult:
        name = self.names[case]
        if self._assessment.outside[case]:
            return CaseResult(name, "out_of_scope", None, None, (), ())
        checks = tuple(self._check(check, o, case) for check, o in self._outcomes() if o.state[case] != ABSENT)
        if self._undecided[case]:
            return CaseResult(name, "out_of_scope", None, None, self._anchors(case), checks)
        counted = (check for check in checks if check.utilisation is not None and not is_detailing(check.id))
        governing = max(counted, key=lambda check: check.utilisation or 0.0)
        verdict: Verdict = "fail" if self._failed[case] else "pass"
        return CaseResult(name, verdict, float(self._utilisation[case]), governing, self._anchors(case), checks)

    def _anchors(self, case: int) -> tuple[AnchorForce, ...]:
        graph = self.graph
        count = self._run.get(graph.axes["anchor"]).size
        columns = np.empty((5, count))
        for row, name in zip(columns, ("x", "y", "N_an", "V_an_x", "V_an_y"), strict=True):
            node = graph.nodes[name]
            row[:] = self._run.at(node, {CASE: case}) / usual_unit(node.type.dimension or PURE).size + 0.0
        return tuple(AnchorForce(*values) for values in columns.T.tolist()) if np.isfinite(columns).all() else ()

    def _check(self, check: CheckNode, outcome: Outcome, case: int) -> CheckResult:
        rule, pack, state = check.rule, self.graph.pack, outcome.state[case]
        head = (rule.name, rule.label or Text.same(rule.name), pack.cite(rule.see, rule.clause))
        at = check.position(self._run, case)
        if state == UNKNOWN:
            gap = find_gap(self._run, check, at)
            return CheckResult(*head, "not_checked", reason=gap.text, reason_clause=gap.rule.clause)
        if state != COMPUTED:
            exemption = rule.exemptions[state]
            reason = fill(exemption.reason, exemption.fields, check, self._run, at)
            return CheckResult(*head, exemption.status, reason=reason, reason_clause=pack.cite(exemption.see, head[2]))
        unit = usual_unit(check.demand.type.dimension or check.resistance.type.dimension or PURE)
        return CheckResult(
            *head,
            "fail" if outcome.failed[case] else "pass",
            demand=float(outcome.demand[case]) / unit.size + 0.0,
            resistance=float(outcome.resistance[case]) / unit.size + 0.0,
            utilisation=float(outcome.utilisation[case]) + 0.0,
            unit=unit,
            member=self._tracer.member(self._telling(check, at)),
            details=self._details(check, case),
        )

    def _telling(self, check: CheckNode, at: At) -> At:
        """Without the numbered axes along which nothing differs: "anchor 1" says nothing about four equal ones."""
        alike = set()
        for axis in (axis for axis in check.axes if not axis.type.choices):
            free = {d: index for d, index in at.items() if d != axis.dimension}
            if all(np.ptp(self._run.at(side, free)) == 0 for side in (check.demand, check.resistance)):
                alike.add(axis.dimension)
        return {d: index for d, index in at.items() if d not in alike}

    def _details(self, check: CheckNode, case: int) -> tuple[Detail, ...]:
        """Each at its largest, which need not be at the member that governs the check."""
        details = []
        for name in check.rule.shows:
            term = check.parts[name]
            value = as_data(np.max(self._run.at(term, {CASE: case})), "number", unit_of(term))
            rule = self.graph.rules[name.word]
            details.append(Detail(name.word, rule.label, rule.number, value, unit_of(term)))
        return tuple(details)
