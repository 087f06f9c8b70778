"""How a value came about, step by step, down to the inputs."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.arrays import CLOSE, Value, every, holds, some, unknown
from ankerlex.engine.language.gaps import find_gap
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.limits import Allowance, allowance
from ankerlex.engine.language.native_terms import NativeResult
from ankerlex.engine.language.nodes import ABSENT, COMPUTED, UNKNOWN, CheckNode, Given, InputNode, Node, Replacement
from ankerlex.engine.language.notation import WORDS
from ankerlex.engine.language.run import CASE, At, Run, pick
from ankerlex.engine.language.steps import Condition, Origin, Ruling, Step
from ankerlex.engine.language.syntax import Expr
from ankerlex.engine.language.terms import Reduce, Term
from ankerlex.engine.language.units import PURE, Unit, usual_unit
from ankerlex.engine.text import EMPTY, Text, joined

__all__ = ["Step", "Tracer", "as_data", "as_text", "fill", "unit_of", "written"]

#: A longer list of values is cut short in text.
_MOST_LISTED = 100


def unit_of(term: Term) -> Unit:
    return term.unit if isinstance(term, Node) else usual_unit(term.type.dimension or PURE)


def as_data(value: Value, kind: s.Kind, unit: Unit) -> Any:
    """A value as JSON data, in `unit`; what is unknown or infinite is None."""
    if value.ndim:
        return [as_data(item, kind, unit) for item in value]
    if unknown(value):
        return None
    if kind == "number":
        return float(value) / unit.size + 0.0 if math.isfinite(value) else None
    return bool(value) if kind == "truth" else str(value)


def as_text(value: Value, kind: s.Kind, unit: Unit) -> Text:
    if value.ndim:
        bare = Unit(EMPTY, unit.size, unit.dimension)
        whole = value.size <= _MOST_LISTED
        items = joined((as_text(item, kind, bare) for item in (value if whole else value.flat[:10])), "; ")
        items += EMPTY if whole else Text.same("; …")
        return Text.same("[") + items + Text.same("] " if unit.name else "]") + unit.name
    if kind == "number":
        return unit.show(float(value))
    if unknown(value):
        return Text.same("?")
    return WORDS["true" if value else "false"] if kind == "truth" else Text.same(str(value))


def written(term: Term, value: Value) -> Text:
    """A term's value in words. A requirement is rounded up, so that the figure shown meets it."""
    unit = unit_of(term)
    upward = isinstance(term, Node) and term.rule.rounded_up and term.type.kind == "number" and not value.ndim
    if upward and 1e-100 < (figure := float(value) / unit.size) < 1e100:
        last_digit = min(10.0 ** (math.floor(math.log10(figure)) - 3), 1.0)
        value = np.float64(math.ceil(figure / last_digit * (1 - CLOSE / 2)) * last_digit * unit.size)
    return as_text(value, term.type.kind, unit)


def fill(message: Text, fields: tuple[Expr, ...], node: Node, run: Run, at: At) -> Text:
    """A rule's message with its `{name}` fields filled in for one position."""
    terms = {name.word: node.parts[name] for name in fields}
    return message.format(**{name: written(t, run.at(t, at)) for name, t in terms.items()})


class Tracer:
    """Builds the steps of one run. `source` says where a supplied value is printed."""

    def __init__(self, graph: Graph, run: Run, source: Callable[[str], Text] = lambda _name: EMPTY) -> None:
        self.graph, self.run = graph, run
        self._source = source
        self._steps: dict[tuple[Node, tuple[tuple[int, int], ...]], Step] = {}
        self.allowance = Allowance()

    def step(self, node: Node, at: At) -> Step:
        with allowance() as self.allowance:
            return self.step_within(node, at)

    def step_within(self, node: Node, at: At) -> Step:
        """A step of the explanation under way."""
        if isinstance(node, CheckNode):
            at = node.position(self.run, at[CASE])
        elif len(at) > 1 or CASE not in at:
            at = {d: i for d, i in at.items() if d == CASE or d in node.type.axes}
        key = (node, tuple(sorted(at.items())))
        if key not in self._steps:
            self._steps[key] = self._build(node, at)
        return self._steps[key]

    def value(self, term: Term, at: At) -> Value:
        """The value at a position, spread over every axis that the position leaves free."""
        value = self.run.get(term)
        for dimension in term.type.axes:
            if dimension not in at and (value.ndim < -dimension or value.shape[dimension] == 1):
                axis = next(axis for axis in self.graph.axes.values() if axis.dimension == dimension)
                value = np.broadcast_arrays(value, self.run.get(axis))[0]
        return pick(value, at)

    def member(self, at: At) -> dict[str, str]:
        found = {name: self.run.at(axis, at) for name, axis in self.graph.axes.items() if axis.dimension in at}
        return {name: value if isinstance(value, str) else f"{value:g}" for name, value in found.items()}

    def ruling(self, check: CheckNode, at: At) -> Ruling:
        outcome, case = check.outcome(self.run), at[CASE]
        state = outcome.state[case]
        if state == ABSENT:
            return Ruling("absent")
        if state == UNKNOWN:
            return Ruling("not_checked", find_gap(self.run, check, at).text)
        if state != COMPUTED:
            exemption = check.rule.exemptions[state]
            return Ruling(exemption.status, fill(exemption.reason, exemption.fields, check, self.run, at))
        unit = usual_unit(check.demand.type.dimension or check.resistance.type.dimension or PURE)
        sides = float(outcome.demand[case]), float(outcome.resistance[case])
        return Ruling("fail" if outcome.failed[case] else "pass", EMPTY, *sides, unit)

    def _build(self, node: Node, at: At) -> Step:
        rule, kind, value = node.rule, node.type.kind, self.value(node, at)
        self.allowance.spend(5 + value.size, rule.span)
        supplied = node.supplied(self.run)
        given = supplied is not None and not some(unknown(pick(supplied, at)))
        origin: Origin = "job" if given else "rule"
        if isinstance(node, InputNode):
            origin = node.rule.origin if given or node.rule.stated else "default"
        source = self._source(node.name) if origin in ("job", "passport") else EMPTY
        unit, member = node.unit, self.member(at) if len(at) > 1 or CASE not in at else {}
        data, shown = as_data(value, kind, unit), written(node, value)
        step = Step(rule, data, unit, shown, origin, member, source, replaced=isinstance(node, Replacement))
        writer = _Writer(self, node, step)
        if isinstance(node, CheckNode) and not given:
            writer.check(node, at)
            step.ruling = self.ruling(node, at)
        elif rule.formulas() and not given:
            step.formula, step.substituted = writer.write(rule.formulas()[0], at, top=True)
        return step


def _bracketed(expr: Expr, needed: bool = True) -> Expr:
    return Expr("group", expr.span, (expr,)) if needed and expr.op != "group" else expr


class _Writer:
    """Writes one rule's formula twice, in names and in numbers, and notes what it used."""

    def __init__(self, tracer: Tracer, node: Node, step: Step) -> None:
        self.tracer, self.parts, self.step = tracer, node.parts, step

    def _value(self, term: Term, at: At) -> Value:
        before = self.tracer.run.effort
        value = self.tracer.value(term, at)
        self.tracer.allowance.spend(
            1 + min(value.size, _MOST_LISTED) // 2 + (self.tracer.run.effort - before) // 5, self.step.rule.span
        )
        return value

    def check(self, node: CheckNode, at: At) -> None:
        rule = node.rule
        state = node.outcome(self.tracer.run).state[at[CASE]]
        if state >= 0:
            self._condition(rule.exemptions[state].condition, at)
        elif state != COMPUTED and rule.applies and self._value(self.parts[rule.applies], at) != 1:
            self._condition(rule.applies, at)
        else:
            sides = zip(self.write(rule.demand, at, top=True), self.write(rule.resistance, at, top=True), strict=True)
            self.step.formula, self.step.substituted = (
                Expr("<" if rule.strict else "<=", rule.span, pair) for pair in sides
            )

    def write(self, expr: Expr, at: At, top: bool = False) -> tuple[Expr, Expr]:
        name, number = self._write(expr, at, top)
        self.tracer.allowance.spend(1, expr.span)
        self.step.numbers[name] = number
        return name, number

    def _write(self, expr: Expr, at: At, top: bool) -> tuple[Expr, Expr]:
        term = self.parts.get(expr)
        if not expr.args and expr.op != "name":
            return expr, expr
        if isinstance(term, Given):
            return expr, self._number(expr, term, at, top)
        if isinstance(term, Node) and expr.op in ("name", "call"):
            if (used := self.tracer.step_within(term, at)) not in self.step.uses:
                self.step.uses.append(used)
            self.step.links[expr] = used
            if type(used.value) is float and not isinstance(term, CheckNode):
                leaf = Expr("value", expr.span, unit=used.unit, shown=used.shown)
                return expr, _bracketed(leaf, needed=not top and used.value < 0)
            return expr, self._number(expr, term, at, top)
        if expr.op == "with":
            name, number = self.write(expr.args[0], at, top)
            return Expr("with", expr.span, (name, *expr.args[1:])), number
        if expr.op in ("if", "table") and (taken := self._taken(expr, at)) is not None:
            name, number = self.write(taken, at, top)
            return (name, number) if top or not name.args else (_bracketed(name), _bracketed(number))
        if expr.op in ("and", "or") and every(self._value(self.parts[expr.args[0]], at) == (expr.op == "or")):
            return self.write(expr.args[0], at, top)
        if expr.op == "read":
            name, _ = self.write(expr.args[0], at)
            return Expr("read", expr.span, (name,), unit=expr.unit), self._number(expr, self.parts[expr], at)
        if isinstance(term, Reduce) and expr.op == "reduce":
            return expr, self._members(expr, term, at)
        if isinstance(term, NativeResult) and term.call.axis:
            at = {d: i for d, i in at.items() if d != term.call.axis.dimension}
        inner = expr.op in ("group", "call", "pick")
        names, numbers = zip(*[self.write(arg, at, inner) for arg in expr.args], strict=True)
        if expr.op == "group":
            return _bracketed(names[0], needed=bool(names[0].args)), _bracketed(
                numbers[0], needed=bool(names[0].args) or numbers[0].op == "value"
            )
        if expr.op == "^":
            numbers = (_bracketed(numbers[0], needed=bool(numbers[0].unit.name)), numbers[1])
        return Expr(expr.op, expr.span, names, expr.word), Expr(expr.op, expr.span, numbers, expr.word)

    def _number(self, expr: Expr, term: Term, at: At, top: bool = False) -> Expr:
        """The value in place of a name; in brackets where its sign could be misread."""
        value, unit = self._value(term, at), unit_of(term)
        if term.type.kind == "text" and not value.ndim:
            return Expr("text", expr.span, word=str(value))
        leaf = Expr("value", expr.span, unit=unit, shown=written(term, value))
        return _bracketed(leaf, needed=not top and not value.ndim and value < 0)

    def _condition(self, condition: Expr, at: At) -> bool:
        truth = every(holds(self._value(self.parts[condition], at)))
        numbers = self.write(condition, at, top=True)[1]
        self.step.conditions.append(Condition(condition, numbers, truth, tuple(self._facts(condition, truth, at))))
        return truth

    def _facts(self, expr: Expr, truth: bool, at: At) -> Iterator[tuple[Expr, bool]]:
        if expr.op in ("group", "not"):
            yield from self._facts(expr.args[0], truth != (expr.op == "not"), at)
        elif expr.op in ("and", "or"):
            for arg in expr.args:
                if every(self._value(self.parts[arg], at) == truth):
                    yield from self._facts(arg, truth, at)
                    if truth == (expr.op == "or"):
                        return
        else:
            yield self.write(expr, at, top=True)[0], truth

    def _taken(self, expr: Expr, at: At) -> Expr | None:
        """The branch that every member at this position took, if they agree."""
        tests = expr.args[:1] if expr.op == "if" else [arg for arg in expr.args if arg.op == "row"]
        for test in tests:
            truth = self._value(self.parts[test], at)
            if not (every(truth == 1) or every(truth == 0)):
                return None
            if expr.op == "if":
                return expr.args[1] if self._condition(test, at) else expr.args[2]
            if every(truth == 1):
                name, number = (Expr(test.word, test.span, (key, test.args[0])) for key in self.write(expr.args[0], at))
                self.step.conditions.append(Condition(name, number, True, ((name, True),)))
                return test.args[1]
        self.write(expr.args[0], at)
        return expr.args[-1] if expr.args[-1].op != "row" else None

    def _members(self, expr: Expr, term: Reduce, at: At) -> Expr:
        """`max(x for each …)` as `max(1; 2; 3)`."""
        free = {d: i for d, i in at.items() if d != term.axis.dimension}
        for arg in expr.args[::2]:
            self.write(arg, free)
        chosen = (m for m in term.axis.spread(self.tracer.run, free) if some(holds(self._value(term.chosen, m))))
        if term.type.axes - set(at):
            return self._number(expr, term, at)
        return Expr("call", expr.span, tuple(self._number(expr, term.value, m, True) for m in chosen), expr.word)
