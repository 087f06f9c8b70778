"""Single load cases, read in full out of an assessment."""

from collections.abc import Callable

import numpy as np

from ankerlex.engine.assessment import Assessment, is_detailing
from ankerlex.engine.language.gaps import find_gap
from ankerlex.engine.language.nodes import ABSENT, COMPUTED, UNKNOWN, CheckNode
from ankerlex.engine.language.run import CASE, At
from ankerlex.engine.language.trace import Tracer, as_data, fill, unit_of
from ankerlex.engine.language.units import PURE, usual_unit
from ankerlex.engine.result import AnchorForce, CaseResult, CheckResult, Detail, Verdict
from ankerlex.engine.text import Text


class CaseReader:
    """`source` says where a supplied value is printed."""

    def __init__(self, assessment: Assessment, source: Callable[[str], Text]) -> None:
        self._assessment, self._run, self.graph = assessment, assessment.run, assessment.graph
        self.tracer = Tracer(self.graph, self._run, source)

    def case(self, case: int, name: str) -> CaseResult:
        if self._assessment.outside[case]:
            return CaseResult(name, "out_of_scope", None, None, (), ())
        present = (check for check, outcome in self._assessment.outcomes.items() if outcome.state[case] != ABSENT)
        checks = tuple(self.check(check, case) for check in sorted(present, key=lambda c: is_detailing(c.name)))
        if self._assessment.open[case]:
            return CaseResult(name, "out_of_scope", None, None, self._anchors(case), checks)
        counted = (check for check in checks if check.utilisation is not None and not is_detailing(check.id))
        governing = max(counted, key=lambda check: check.utilisation or 0.0)
        verdict: Verdict = "fail" if any(check.status == "fail" for check in checks) else "pass"
        utilisation = max(governing.utilisation or 0.0, 0.0)
        return CaseResult(name, verdict, utilisation, governing, self._anchors(case), checks)

    def _anchors(self, case: int) -> tuple[AnchorForce, ...]:
        graph = self.graph
        count = self._run.get(graph.axes["anchor"]).size
        columns = np.empty((5, count))
        for row, name in zip(columns, ("x", "y", "N_an", "V_an_x", "V_an_y"), strict=True):
            node = graph.nodes[name]
            row[:] = self._run.at(node, {CASE: case}) / usual_unit(node.type.dimension or PURE).size + 0.0
        return tuple(AnchorForce(*values) for values in columns.T.tolist()) if np.isfinite(columns).all() else ()

    def check(self, check: CheckNode, case: int, /, **fields: Text) -> CheckResult:
        """`fields` go into the reason in place of the case's own values."""
        outcome = self._assessment.outcomes[check]
        rule, pack, state = check.rule, self.graph.pack, outcome.state[case]
        head = (rule.name, rule.title, pack.cite(rule.see, rule.clause))
        at = check.position(self._run, case)
        if state == UNKNOWN:
            gap = find_gap(self._run, check, at)
            return CheckResult(*head, "not_checked", reason=gap.text, reason_clause=gap.rule.clause)
        if state != COMPUTED:
            exemption = rule.exemptions[state]
            reason = fill(exemption.reason.format(**fields), exemption.fields, check, self._run, at)
            return CheckResult(*head, exemption.status, reason=reason, reason_clause=pack.cite(exemption.see, head[2]))
        unit = usual_unit(check.demand.type.dimension or check.resistance.type.dimension or PURE)
        return CheckResult(
            *head,
            "fail" if outcome.failed[case] else "pass",
            demand=float(outcome.demand[case]) / unit.size + 0.0,
            resistance=float(outcome.resistance[case]) / unit.size + 0.0,
            utilisation=float(outcome.utilisation[case]) + 0.0,
            unit=unit,
            member=self.tracer.member(self._telling(check, at)),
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
