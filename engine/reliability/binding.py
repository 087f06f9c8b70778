"""A study read against its rules, to a limit state."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ankerlex.engine.assessment import guard_text
from ankerlex.engine.check import FindPassport, check_job
from ankerlex.engine.editions import CONTRACT, edition
from ankerlex.engine.explain import node_named
from ankerlex.engine.job import Job, Loads, read_inputs
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.arrays import holds, some, unknown
from ankerlex.engine.language.gaps import find_gap
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.inputs import LARGEST, check_range, read_number, read_value
from ankerlex.engine.language.library import Library
from ankerlex.engine.language.nodes import Node
from ankerlex.engine.language.run import CASE, Run
from ankerlex.engine.language.units import ONE, Unit
from ankerlex.engine.problems import InputError, Problem, Problems, refuse
from ankerlex.engine.provenance import about_rules
from ankerlex.engine.reliability.limit_state import LimitState
from ankerlex.engine.reliability.study import Scatter, Study
from ankerlex.engine.reliability.variables import Variable
from ankerlex.engine.result import Message
from ankerlex.engine.text import Text, listing

_SELECTORS = {name for name in CONTRACT if name.startswith(("anchor.", "concrete.", "conditions."))}
NO_EFFECT = Text(
    "the limit state does not depend on it, or does so only through values that the study sets.",
    "предельное состояние от этой величины не зависит или зависит только через величины, заданные в анализе.",
)


@dataclass(frozen=True)
class Basis:
    """The rules, and the values in force before the study sets its own."""

    graph: Graph
    values: Mapping[str, object]
    messages: tuple[Message, ...] = ()


def basis_of(study: Study, library: Library, find: FindPassport) -> Basis:
    if isinstance(study.source, Job):
        return _job_basis(study.source, study.case, library, find)
    if study.case is not None:
        raise refuse(Text("only a job has load cases.", "сочетания есть только в задании."), field="case")
    graph = library.graph(study.source, field="pack")
    return Basis(graph, {}, tuple(about_rules(library, graph.pack.id)))


def _job_basis(job: Job, case: str | None, library: Library, find: FindPassport) -> Basis:
    _, loads = read_inputs(job, edition(library, job.code))
    if case not in loads.names and (case is not None or len(loads.names) > 1):
        text = Text("name one load case of the job.", "укажите одно из сочетаний задания.")
        raise refuse(text + listing(loads.names[:20]), field="case")
    row = loads.names.index(case) if case else 0
    loads = Loads([loads.names[row]], {name: column[row : row + 1] for name, column in loads.columns.items()})
    result = check_job(job, library, find, loads=loads)
    if result.verdict == "out_of_scope":
        raise InputError(Problem(m.text, "job") for m in result.messages if m.level == "out_of_scope")
    batch = result.cases.sweep.batch
    columns = {name: column[0] for name, column in loads.columns.items()}
    warnings = tuple(message for message in result.messages if message.level == "warning")
    return Basis(batch.graph, {**batch.values, **columns}, warnings)


def bind(study: Study, basis: Basis) -> LimitState:
    """Raises unless the limit state can be computed, within the pack's scope, at the variables' means."""
    graph, values, problems = basis.graph, dict(basis.values), Problems()
    for name, written in study.values.items():
        with problems:
            values[name] = read_value(node_named(graph, name, s.Input, s.Definition), written)
            if isinstance(study.source, Job) and name in _SELECTORS:
                text = Text(
                    "it selects the passport's values, so set it in the job.",
                    "от этой величины зависит выбор значений из паспорта; задайте её в задании.",
                )
                raise refuse(text, field=name)
    problems.raise_any()
    sides = _sides(graph, study.limit_state)
    names = [scatter.name for scatter in study.variables]
    nominal, variables = Run(values), []
    used = names_behind(graph, sides, {*values, *names})
    for scatter in study.variables:
        with problems:
            variables.append(_variable(graph, nominal, scatter))
            if names.count(scatter.name) > 1:
                raise refuse(Text("given twice.", "задано дважды."), field=scatter.name)
            if scatter.name not in used:
                raise refuse(NO_EFFECT, field=scatter.name)
    problems.raise_any()
    means = Run(values | {variable.node.name: variable.mean for variable in variables})
    messages = {message.id: message for message in (*_warnings(graph, means), *basis.messages)}
    moved = (g for g in graph.guards if g.rule.level != "warning" and graph.links.reach[g.name] & set(names))
    state = LimitState(graph, values, tuple(variables), sides, tuple(moved), tuple(messages.values()))
    if state.of(means).doubts["waived"][0]:
        text = Text("the check is not made at the mean values.", "при средних значениях эта проверка не выполняется.")
        raise refuse(text, field=sides[0].name)
    for side in sides:
        _known(means, side)
    return state


def names_behind(graph: Graph, sides: tuple[Node, ...], supplied: set[str]) -> set[str]:
    found, pending = set[str](), [side.name for side in sides]
    while pending:
        if (name := pending.pop()) not in found:
            found.add(name)
            pending += () if name in supplied else graph.links.uses[name]
    return found


def number_node(graph: Graph, name: str) -> Node:
    node = node_named(graph, name, s.Input, s.Definition)
    if node.type.kind != "number" or node.type.axes:
        raise refuse(Text("this is not a single number.", "это не одиночная числовая величина."), field=name)
    return node


def _sides(graph: Graph, written: Mapping[str, str]) -> tuple[Node, ...]:
    if "check" in written:
        return (node_named(graph, written["check"], s.Check),)
    sides = tuple(number_node(graph, written[key]) for key in ("margin", "demand", "resistance") if key in written)
    if sides[0].unit.dimension != sides[-1].unit.dimension:
        text = Text("demand and resistance differ in their units.", "у demand и resistance разные размерности.")
        raise refuse(text, field="limit_state")
    return sides


def _known(run: Run, node: Node) -> float:
    if some(unknown(value := run.get(node))):
        raise refuse(find_gap(run, node, {CASE: 0}).text, field=node.name)
    return float(value.item())


def _variable(graph: Graph, nominal: Run, scatter: Scatter) -> Variable:
    node = number_node(graph, scatter.name)
    counts = any(node.name in graph.links.reach[axis] for axis in graph.axes)
    if counts or (isinstance(node.rule, s.Input) and node.rule.whole):
        raise refuse(Text("a count cannot be random.", "количество не может быть случайным."), field=node.name)

    def number(key: str, unit: Unit) -> float:
        written, field = getattr(scatter, key), f"{node.name}.{key}"
        if isinstance(written, str) and re.match(r"[A-Za-z]", written):
            named = number_node(graph, written)
            if named.unit.dimension != unit.dimension:
                raise refuse(Text("the named value has other units.", "у этой величины иная размерность."), field=field)
            value = _known(nominal, named)
        else:
            value = plain_number(written, unit, field)
        if key != "mean" and value <= 0:
            raise refuse(Text("must be above 0.", "должно быть больше 0."), field=field)
        return value

    mean = _known(nominal, node) if scatter.mean is None else number("mean", node.unit)
    mean *= 1 if scatter.bias is None else number("bias", ONE)
    if not abs(mean) <= LARGEST:
        raise refuse(Text("the number is too large.", "число слишком велико."), field=f"{node.name}.mean")
    if isinstance(node.rule, s.Input):
        check_range(node.rule, mean, f"{node.name}.mean")
    if scatter.distribution == "lognormal" and mean < 1 / LARGEST:
        text = Text("a lognormal mean must be above 0.", "среднее логнормальной величины должно быть больше 0.")
        raise refuse(text, field=f"{node.name}.mean")
    if scatter.sd is None and mean == 0:
        raise refuse(Text("with a mean of 0, give sd.", "при нулевом среднем задайте sd."), field=f"{node.name}.cov")
    sd = abs(mean) * number("cov", ONE) if scatter.sd is None else number("sd", node.unit)
    return Variable(node, scatter.distribution, mean, sd)


def plain_number(written: object, unit: Unit, field: str) -> float:
    """In base units, and free of any input's limits."""
    value = read_number(written, unit, field)
    if not abs(value) <= LARGEST:
        raise refuse(Text("the number is too large.", "число слишком велико."), field=field)
    return value


def _warnings(graph: Graph, means: Run) -> Iterator[Message]:
    due = [guard for guard in graph.guards if some(holds(means.get(guard)))]
    if broken := [guard for guard in due if guard.rule.level != "warning"]:
        raise InputError(Problem(guard_text(means, g, 0), g.rule.field or g.name) for g in broken)
    for guard in due:
        clause = graph.pack.cite(guard.rule.see, guard.rule.clause)
        yield Message(guard.name, "warning", clause, guard_text(means, guard, 0))
