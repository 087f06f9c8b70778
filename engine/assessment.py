"""Every guard and check of a graph over a batch of cases, kept as arrays."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from ankerlex.engine.language.arrays import Value, holds, some, unknown
from ankerlex.engine.language.gaps import find_gap
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.nodes import COMPUTED, UNKNOWN, CheckNode, GuardNode, Node, Outcome
from ankerlex.engine.language.run import CASE, Run
from ankerlex.engine.language.trace import fill
from ankerlex.engine.problems import Problems, refuse
from ankerlex.engine.text import Text

Level = Literal["out_of_scope", "warning", "note"]

#: A gap is diagnosed in this many cases at most; the message for the last stands for the rest.
_DIAGNOSED = 20


@dataclass(frozen=True)
class Finding:
    """A message, and the cases that it concerns."""

    id: str
    level: Level
    clause: str
    text: Text
    cases: Value


@dataclass
class Assessment:
    """`outside` marks the cases that a scope limit excludes; `open` those with something not computed."""

    graph: Graph
    run: Run
    outside: Value
    open: Value
    findings: list[Finding] = field(default_factory=list)
    outcomes: dict[CheckNode, Outcome] = field(default_factory=dict)


def is_detailing(check: str) -> bool:
    return check.startswith("detailing.")


def require_anchors(graph: Graph) -> None:
    """A result lists each anchor's place and forces, so no amendment or passport may make them anything else."""
    if "anchor" not in graph.axes:
        raise refuse(Text("anchor must be an axis.", "anchor должно быть осью (axis)."), graph.rules["anchor"].span)
    for node in (graph.nodes[name] for name in ("x", "y", "N_an", "V_an_x", "V_an_y")):
        # Forces may be equal at all anchors, but places may not.
        permitted = [graph.axes["anchor"].type.axes, *([] if node.name in ("x", "y") else [frozenset()])]
        if node.type.kind != "number" or node.type.axes not in permitted:
            text = Text(
                f"{node.name} must have one number for each anchor, and cannot differ along another axis.",
                f"{node.name} должно быть одним числом для каждого анкера и не может различаться по другой оси.",
            )
            raise refuse(text, node.rule.span)


def assess(graph: Graph, run: Run, refused: Sequence[Finding] = ()) -> Assessment:
    """Raises for an `error` that holds or a job input that is needed; anything else unknown leaves its case open."""
    nothing = np.zeros(run.cases, dtype=bool)
    result = Assessment(graph, run, nothing | bool(refused), nothing.copy())
    problems = Problems()
    for guard in (guard for guard in graph.guards if guard.rule.level == "error"):
        if some(due := holds(run.get(guard))):
            problems.add(guard_text(run, guard, int(due.argmax())), field=guard.rule.field or guard.name)
    problems.raise_any()
    _report(result, "out_of_scope", ~nothing)
    result.findings += refused
    if result.outside.all():
        return result
    _report(result, "warning", ~result.outside)
    result.outcomes = {check: check.outcome(run) for check in graph.checks}
    for check, outcome in result.outcomes.items():
        _explain_gaps(result, check, outcome.state == UNKNOWN, problems)
    for guard in graph.guards:
        if some(doubt := unknown(run.get(guard))):
            _explain_gaps(result, guard, run.per_case(doubt), problems)
    problems.raise_any()
    _require_a_check(result)
    return result


def undecided(graph: Graph, run: Run) -> Value:
    """The cases that `assess` would refuse, or put outside or leave open; without the cost of saying why."""
    blocked = ~_any_made({check: check.outcome(run) for check in graph.checks}, run)
    for guard in graph.guards:
        truth = run.get(guard)
        blocked |= run.per_case(unknown(truth) if guard.rule.level == "warning" else truth != 0)
    for check in graph.checks:
        blocked |= check.outcome(run).state == UNKNOWN
    return blocked


def governing(checks: Sequence[CheckNode], run: Run) -> tuple[Value, Value]:
    """For each case, the largest utilisation, detailing aside, and the position in `checks` of its check."""
    largest, positions = np.full(run.cases, -np.inf), np.zeros(run.cases, dtype=int)
    for position, check in enumerate(checks):
        if not is_detailing(check.name):
            outcome = check.outcome(run)
            larger = (outcome.state == COMPUTED) & (outcome.utilisation > largest)
            np.copyto(largest, outcome.utilisation, where=larger)
            np.copyto(positions, position, where=larger)
    return np.maximum(largest, 0), positions


def guard_text(run: Run, guard: GuardNode, case: int) -> Text:
    """The message for the first member where the condition holds."""
    at = {CASE: case}
    for axis in guard.axes:
        at = dict(next(there for there in axis.spread(run, at) if some(holds(run.at(guard.condition, there)))))
    return fill(guard.rule.label, guard.rule.fields, guard, run, at)


def _report(result: Assessment, level: Level, among: Value) -> None:
    for guard in (guard for guard in result.graph.guards if guard.rule.level == level):
        if some(due := holds(result.run.get(guard))) and some(cases := result.run.per_case(due) & among):
            clause = result.graph.pack.cite(guard.rule.see, guard.rule.clause)
            text = guard_text(result.run, guard, int(cases.argmax()))
            result.findings.append(Finding(guard.name, level, clause, text, cases))
            if level == "out_of_scope":
                result.outside = result.outside | cases


def _explain_gaps(result: Assessment, node: Node, cases: Value, problems: Problems) -> None:
    if not some(cases) or not some(cases := cases & ~result.outside):
        return
    result.open |= cases
    indices = np.flatnonzero(cases)
    for count, case in enumerate(indices[:_DIAGNOSED], 1):
        gap = find_gap(result.run, node, {CASE: int(case)})
        if gap.missing_from_job:
            gap.report(problems)
            continue
        name = f"{'missing' if gap.cause == 'missing' else 'not_computed'}.{gap.rule.name}"
        finding = next((finding for finding in result.findings if finding.id == name), None)
        if finding is None:
            finding = Finding(name, "out_of_scope", gap.rule.clause, gap.text, np.zeros_like(cases))
            result.findings.append(finding)
        finding.cases[indices[count - 1 :] if count == _DIAGNOSED else case] = True


def _require_a_check(result: Assessment) -> None:
    """An amendment can waive or remove every check; that is no pass."""
    if (idle := ~(result.outside | result.open | _any_made(result.outcomes, result.run))).any():
        text = Text("No check of strength applies.", "Не выполнена ни одна проверка прочности.")
        result.findings.append(Finding("not_computed", "out_of_scope", "", text, idle))
        result.open |= idle


def _any_made(outcomes: Mapping[CheckNode, Outcome], run: Run) -> Value:
    made = (outcome.state == COMPUTED for check, outcome in outcomes.items() if not is_detailing(check.name))
    return np.any([np.zeros(run.cases, dtype=bool), *made], axis=0)
