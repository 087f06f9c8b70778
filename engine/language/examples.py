"""Running the examples that stand beside the rules."""

from dataclasses import dataclass
from decimal import Decimal

from ankerlex.engine.language import limits
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.agreement import expect, expect_unit
from ankerlex.engine.language.arrays import Value, some, unknown
from ankerlex.engine.language.compiler import constant
from ankerlex.engine.language.formula_tree import number_of
from ankerlex.engine.language.gaps import find_gap
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.inputs import read_value
from ankerlex.engine.language.run import CASE, Run
from ankerlex.engine.language.trace import as_text
from ankerlex.engine.language.units import PURE
from ankerlex.engine.problems import Problem, Problems, refuse
from ankerlex.engine.text import Text


@dataclass(frozen=True)
class ExampleReport:
    """`superseded` counts inherited examples that rest on something this edition has changed."""

    passed: int
    superseded: int
    failed: int
    problems: tuple[Problem, ...]


def run_examples(graph: Graph) -> ExampleReport:
    problems = Problems()
    passed = superseded = steps = 0
    for example, changed in graph.pack.examples:
        if steps > limits.EXAMPLE_STEPS.most:
            problems.found += limits.EXAMPLE_STEPS.refusal(example.span).problems
            break
        if changed:
            basis = rests_on(graph, example)
            steps += sum(1 + len(graph.links.uses.get(name, ())) for name in basis) // 10
            if changed & basis:
                superseded += 1
                continue
        run = Run({})
        with problems:
            run = Run({binding.word: _given(graph, binding) for binding in example.given}, in_every_setting=True)
            for binding in example.expected:
                _compare(graph, run, binding, example.tolerance)
            passed += 1
        steps += _steps(graph, example, run)
    failed = len(graph.pack.examples) - passed - superseded
    return ExampleReport(passed, superseded, failed, tuple(problems.found))


def _steps(graph: Graph, example: s.Example, run: Run) -> int:
    """The operations that an example took. Text is matched against each of its input's choices."""
    named = (graph.nodes[binding.word] for binding in (*example.given, *example.expected))
    return run.steps() + run.effort + sum(5 + 5 * len(node.type.choices) for node in named)


def rests_on(graph: Graph, example: s.Example) -> set[str]:
    """The names that its results depend on, not looking behind the values it supplies."""
    supplied = {binding.word for binding in example.given}
    found = {name for name in supplied if name not in graph.nodes}
    stack = [binding.word for binding in example.expected]
    while stack:
        if (name := stack.pop()) not in found and name not in supplied:
            found.add(name)
            stack.extend(graph.links.uses.get(name, ()))
    return found


def _given(graph: Graph, binding: s.Expr) -> Value:
    node, written = graph.nodes[binding.word], binding.args[0]
    term = constant(written)
    expect_unit(expect(term, node.type.kind, written), node.type.dimension or PURE, written)
    return read_value(node, term.value.item()) if node.type.kind == "text" else term.value


def _compare(graph: Graph, run: Run, binding: s.Expr, tolerance: s.Expr | None) -> None:
    node, written = graph.nodes[binding.word], binding.args[0]
    expected, found = _given(graph, binding), run.at(node, {CASE: 0})
    if found.ndim:
        text = Text(
            f"{node.name} has several values here. Name its largest or its sum instead.",
            f"У {node.name} здесь несколько значений. Укажите наибольшее из них или сумму.",
        )
        raise refuse(text, binding.span)
    if some(unknown(found)):
        raise refuse(find_gap(run, node, {CASE: 0}).text, binding.span)
    if found != expected and not (node.type.kind == "number" and abs(found - expected) <= _allowed(written, tolerance)):
        shown = written.unit.show(found, 7) if node.type.kind == "number" else as_text(found, node.type.kind, node.unit)
        text = Text(
            "The example expects {name} = {wanted}, but the rules give {found}.",
            "В примере {name} = {wanted}, а по правилам выходит {found}.",
        )
        raise refuse(text.format(name=node.name, wanted=written.span.text, found=shown), binding.span.to(written.span))


def _allowed(written: s.Expr, tolerance: s.Expr | None) -> float:
    """`within` if given; else half a unit of the last digit written, but never more than 0.5%."""
    size = abs(number_of(written))
    if tolerance is not None and tolerance.op == "number":
        return abs(number_of(tolerance)) * (size if tolerance.unit.dimension == PURE else 1)
    if written.word in ("pi", "infinity"):
        return 1e-12
    last_digit = 10.0 ** min(int(Decimal(written.word).as_tuple().exponent), 0)
    return min(0.500001 * last_digit * written.unit.size, 0.005 * size) or 1e-9
