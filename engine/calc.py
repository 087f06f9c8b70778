"""Any rule pack, evaluated for values given by name."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ankerlex.engine.assessment import guard_text
from ankerlex.engine.explain import locate, node_named
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.arrays import some, unknown
from ankerlex.engine.language.compiler import constant
from ankerlex.engine.language.gaps import Gap, find_gap
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.inputs import Plain, read_value
from ankerlex.engine.language.nodes import COMPUTED, UNKNOWN, CheckNode, InputNode, Node, positions
from ankerlex.engine.language.run import CASE, Run
from ankerlex.engine.language.trace import Step, Tracer, as_data
from ankerlex.engine.problems import Problems
from ankerlex.engine.result import Message, Verdict
from ankerlex.engine.text import Language, Text

_ONLY = {CASE: 0}
_UNTESTED = Text(
    "Some of the method's limits or checks were not tested. ", "Часть ограничений или проверок методики не проверена. "
)


@dataclass(frozen=True)
class Calculation:
    """`values` holds what could be computed, each in its rule's unit; a check's value is its utilisation.

    `verdict` is None unless a scope limit is broken, or the pack has checks and they decide it.
    `given` names the values supplied, and `outputs` those that had to come out, with the optional ones that did.
    """

    code: str
    verdict: Verdict | None
    values: Mapping[str, Any]
    warnings: tuple[Message, ...]
    _tracer: Tracer = field(repr=False, compare=False)
    given: tuple[str, ...] = ()
    outputs: tuple[str, ...] = ()

    @property
    def graph(self) -> Graph:
        return self._tracer.graph

    def explain(self, name: str) -> Step:
        return self._tracer.step(*locate(self._tracer, name, 0))

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        graph = self.graph
        return {
            "code": self.code,
            "verdict": self.verdict,
            "values": dict(self.values),
            "units": {name: graph.nodes[name].unit.name.en for name in self.values},
            "warnings": [warning.to_dict(language) for warning in self.warnings],
            "rules_hash": graph.pack.digest,
        }


def calculate(graph: Graph, given: Mapping[str, object], wanted: Sequence[str] = ()) -> Calculation:
    """Any input or defined value may be given. What is `wanted`, or else the pack's outputs, must come out."""
    problems = Problems()
    values = {}
    for name, written in given.items():
        with problems:
            values[name] = read_value(node_named(graph, name, s.Input, s.Definition), written)
    required = []
    for name in wanted or [output.word for output in graph.pack.outputs]:
        with problems:
            required.append(node_named(graph, name, s.Input, s.Definition, s.Check))
    problems.raise_any()
    run = Run(values)
    warnings = []
    for guard in graph.guards:
        truth, rule = run.at(guard, _ONLY), guard.rule
        if truth == 1 and rule.level == "error":
            problems.add(guard_text(run, guard, 0), field=rule.field or rule.name)
        elif truth == 1 and rule.level != "error":
            warnings.append(
                Message(rule.name, rule.level, graph.pack.cite(rule.see, rule.clause), guard_text(run, guard, 0))
            )
    problems.raise_any()
    outside = any(warning.level == "out_of_scope" for warning in warnings)
    for gap in () if outside else _gaps(graph, run, required if wanted else [*required, *_tests(graph, run)]):
        gap.report(problems)
    problems.raise_any()
    for gap in dict.fromkeys(_gaps(graph, run, _tests(graph, run)) if wanted and not outside else ()):
        warnings.append(Message(f"untested.{gap.rule.name}", "warning", "", _UNTESTED + gap.text))
    tracer = Tracer(graph, run)
    optional = [] if wanted else [graph.nodes[output.word] for output in graph.pack.optional_outputs]
    shown = required if wanted else [*required, *optional, *_informative(graph, set(values), required)]
    found = {node.name: _value(tracer, node) for node in dict.fromkeys(shown) if not _unknown_at(graph, run, node)}
    found = {name: value for name, value in found.items() if value is not None}
    verdict = "out_of_scope" if outside else _verdict(graph, run)
    outputs = tuple(dict.fromkeys(node.name for node in (*required, *(n for n in optional if n.name in found))))
    return Calculation(graph.pack.id, verdict, found, tuple(warnings), tracer, tuple(values), outputs)


def example_inputs(graph: Graph) -> dict[str, Plain]:
    """What the first example that gives only inputs gives, each number in its input's unit."""
    for example, _ in graph.pack.examples:
        nodes = [graph.nodes.get(binding.word) for binding in example.given]
        if nodes and all(isinstance(node, InputNode) for node in nodes):
            given = ((graph.nodes[binding.word], constant(binding.args[0]).value) for binding in example.given)
            return {node.name: as_data(value, node.type.kind, node.unit) for node, value in given if value != np.inf}
    return {}


def _tests(graph: Graph, run: Run) -> list[Node]:
    """A method with declared outputs is only whole if its limits could be tested, and the checks that apply made."""
    unmade = (check for check in graph.checks if check.outcome(run).state[0] == UNKNOWN)
    return [*graph.guards, *unmade] if graph.pack.outputs else []


def _gaps(graph: Graph, run: Run, nodes: Sequence[Node]) -> list[Gap]:
    return [find_gap(run, node, at) for node in dict.fromkeys(nodes) if (at := _unknown_at(graph, run, node))]


def _unknown_at(graph: Graph, run: Run, node: Node) -> Mapping[int, int] | None:
    if not some(unknown(run.get(node))):
        return None
    places = positions([axis for axis in graph.axes.values() if axis.dimension in node.type.axes], run, _ONLY)
    return next(place for place in places if unknown(run.at(node, place)))


def _informative(graph: Graph, given: set[str], required: list[Node]) -> list[Node]:
    """The numbers that follow from what was given or that the outputs rest on."""
    reach = graph.links.reach
    behind, supplied = reach.names(reach.behind(node.name for node in required)), reach.marking(given)
    numbers = (n for n in graph.nodes.values() if n.type.kind == "number" and not n.type.axes)
    return [n for n in numbers if not given or n.name in behind or supplied & reach.bits[n.name]]


def _value(tracer: Tracer, node: Node) -> Any:
    if isinstance(node, CheckNode) and node.outcome(tracer.run).state[0] != COMPUTED:
        return None
    return as_data(tracer.value(node, _ONLY), node.type.kind, node.unit)


def _verdict(graph: Graph, run: Run) -> Verdict | None:
    outcomes = [check.outcome(run) for check in graph.checks]
    if any(outcome.failed[0] for outcome in outcomes):
        return "fail"
    tested = not any(some(unknown(run.get(guard))) for guard in graph.guards)
    states = {int(outcome.state[0]) for outcome in outcomes}
    return "pass" if tested and COMPUTED in states and UNKNOWN not in states else None
