"""One formula to terms, with its kinds and units checked."""

import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from typing import Protocol

import numpy as np

from ankerlex.engine.language import arrays, limits
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.agreement import common_type, expect, expect_unit
from ankerlex.engine.language.arrays import Value
from ankerlex.engine.language.formula_tree import number_of
from ankerlex.engine.language.functions import BUILTINS, NUMBER_REDUCTIONS, TRUTH_REDUCTIONS, Native, Slot
from ankerlex.engine.language.native_terms import NativeCall, NativeResult
from ankerlex.engine.language.nodes import CheckNode, Given, Node
from ankerlex.engine.language.run import Run
from ankerlex.engine.language.spelling import nearest
from ankerlex.engine.language.syntax import Expr
from ankerlex.engine.language.terms import (
    Apply,
    Arithmetic,
    Branch,
    Constant,
    Logic,
    Members,
    Reduce,
    Term,
    Type,
)
from ankerlex.engine.language.units import ONE, PURE, Dimension, known_unit, product
from ankerlex.engine.problems import refuse
from ankerlex.engine.text import Text, listing, shorten, suggest

#: The names that `with` has replaced, for the formula being compiled.
Setting = Mapping[str, Node]
#: The largest denominator in a power of a unit.
_FINEST = 10**9


class Scope(Protocol):
    """What a formula needs from the graph around it."""

    natives: Mapping[str, Native]
    axes: dict[str, Members]
    rules: Mapping[str, s.Rule]

    def node(self, name: str, setting: Setting) -> Node: ...
    def replaced(self, formula: Expr, owner: "Compiler") -> Setting: ...
    def shared_call(self, call: Expr, setting: Setting, build: Callable[[], NativeCall]) -> NativeCall: ...
    def count(self, term: Term, formula: Expr) -> None: ...


def constant(expr: Expr) -> Constant:
    """A number, text or truth value as written."""
    if expr.op == "text":
        return Constant(Type("text", choices=(expr.word,)), np.str_(expr.word))
    if expr.op == "truth":
        return Constant(Type("truth"), np.bool_(expr.word == "true"))
    value = np.float64(number_of(expr))
    fits_any = expr.unit is ONE and value in (0, np.inf)
    return Constant(Type("number", None if fits_any else expr.unit.dimension), value)


def _axes(*terms: Term) -> frozenset[int]:
    return frozenset[int]().union(*(term.type.axes for term in terms))


def _number(dimension: Dimension | None, compute: Callable[..., Value], *args: Term) -> Term:
    return Apply(Type("number", dimension, _axes(*args)), compute, args)


def _truth(compute: Callable[..., Value], *args: Term) -> Term:
    return Apply(Type("truth", axes=_axes(*args)), compute, args)


def _fixed(term: Term) -> bool:
    return isinstance(term, Constant) or (isinstance(term, Apply) and all(map(_fixed, term.args)))


def _slot_type(slot: Slot) -> Type:
    return Type("truth") if slot.unit == "yes/no" else Type("number", known_unit(slot.unit).dimension)


class Compiler:
    """Compiles the formulas of one rule in one setting, and remembers the term of each piece."""

    def __init__(self, scope: Scope, rule: s.Rule, setting: Setting, parts: dict[Expr, Term] | None = None) -> None:
        self.scope, self.rule, self.setting = scope, rule, setting
        self.parts: dict[Expr, Term] = {} if parts is None else parts

    def term(self, expr: Expr) -> Term:
        term = self.parts[expr] = _BUILDERS.get(expr.op, Compiler._compare)(self, expr)
        self.scope.count(term, expr)
        if expr.op in ("*", "/", "^", "call"):
            for power in term.type.dimension or ():
                if not -limits.POWER.most <= power <= limits.POWER.most or power.denominator > _FINEST:
                    raise limits.POWER.refusal(expr.span)
        return term

    def of_kind(self, expr: Expr, kind: s.Kind) -> Term:
        return expect(self.term(expr), kind, expr)

    def alike(self, exprs: Sequence[Expr], kind: s.Kind | None = None) -> tuple[list[Term], Type]:
        """Terms that must share a kind and a unit."""
        terms = [self.of_kind(expr, kind) if kind else self.term(expr) for expr in exprs]
        return terms, common_type(terms, exprs)

    def _literal(self, expr: Expr) -> Term:
        return constant(expr)

    def _name(self, expr: Expr) -> Term:
        node = self.scope.node(expr.word, self.setting)
        if isinstance(node, CheckNode):
            text = Text(
                "{name} is a check. Write utilisation({name}).", "{name} — проверка. Пишите utilisation({name})."
            )
            raise refuse(text.format(name=expr.word), expr.span)
        return node

    def _group(self, expr: Expr) -> Term:
        return self.term(expr.args[0])

    def _negative(self, expr: Expr) -> Term:
        operand = self.of_kind(expr.args[0], "number")
        return _number(operand.type.dimension, operator.neg, operand)

    def _add(self, expr: Expr) -> Term:
        terms, type_ = self.alike(expr.args, "number")
        compute = operator.add if expr.op == "+" else operator.sub
        return Arithmetic(Type("number", type_.dimension, _axes(*terms)), compute, terms)

    def _multiply(self, expr: Expr) -> Term:
        left, right = (self.of_kind(arg, "number") for arg in expr.args)
        times = expr.op == "*"
        dimension = product(left.type.dimension or PURE, right.type.dimension or PURE, 1 if times else -1)
        compute = operator.mul if times else operator.truediv
        return Arithmetic(Type("number", dimension, _axes(left, right)), compute, (left, right))

    def _power(self, expr: Expr) -> Term:
        base, exponent = (self.of_kind(arg, "number") for arg in expr.args)
        expect_unit(exponent, PURE, expr.args[1])
        dimension = base.type.dimension or PURE
        if dimension != PURE:
            power = float(Run({}).get(exponent)) if _fixed(exponent) else np.nan
            if not abs(power) <= 12:
                text = Text(
                    "A value with a unit can be raised only to a fixed power up to 12. "
                    "In an empirical formula, read it as a number: h [mm] ^ a.",
                    "Величину с единицей можно возвести только в постоянную степень до 12. "
                    "В эмпирической формуле возьмите её как число: h [mm] ^ a.",
                )
                raise refuse(text, expr.span)
            dimension = product(PURE, dimension, Fraction(power).limit_denominator(1000))
        return _number(dimension, arrays.power, base, exponent)

    def _read(self, expr: Expr) -> Term:
        operand = expect_unit(self.of_kind(expr.args[0], "number"), expr.unit.dimension, expr.args[0])
        size = expr.unit.size
        return _number(PURE, (lambda value: value) if size == 1 else (lambda value: value / size), operand)

    def _relate(self, relation: str, left: Term, right: Term, exprs: Sequence[Expr]) -> Term:
        common_type([left, right], exprs)
        if relation not in ("==", "!="):
            expect(left, "number", exprs[0])
        for one, other, expr in ((left, right, exprs[1]), (right, left, exprs[0])):
            if expr.op == "text" and one.type.choices and not set(other.type.choices) & set(one.type.choices):
                text = Text("The value is never “{word}”.", "Величина не бывает равна «{word}».")
                hint = nearest(expr.word, one.type.choices) or listing(one.type.choices)
                raise refuse(text.format(word=shorten(expr.word)) + hint, expr.span)
        return _truth(arrays.RELATIONS[relation], left, right)

    def _compare(self, expr: Expr) -> Term:
        return self._relate(expr.op, self.term(expr.args[0]), self.term(expr.args[1]), expr.args)

    def _among(self, expr: Expr) -> Term:
        first, *options = expr.args
        value = self.term(first)
        tests = [self._relate("==", value, self.term(option), (first, option)) for option in options]
        self._reused(value, first, len(tests))
        return _truth(lambda *truths: reduce(arrays.either, truths), *tests)

    def _not(self, expr: Expr) -> Term:
        return _truth(arrays.negate, self.of_kind(expr.args[0], "truth"))

    def _logic(self, expr: Expr) -> Term:
        terms, type_ = self.alike(expr.args, "truth")
        return Logic(type_, expr.op, terms)

    def _choice(self, expr: Expr) -> Term:
        condition = self.of_kind(expr.args[0], "truth")
        (then, otherwise), type_ = self.alike(expr.args[1:])
        return Branch(replace(type_, axes=type_.axes | condition.type.axes), [(condition, then)], otherwise)

    def _table(self, expr: Expr) -> Term:
        first, *rest = expr.args
        key = self.term(first)
        rows = [row for row in rest if row.op == "row"]
        seen: dict[tuple[str, Value], Expr] = {}
        self._reused(key, first, len(rows))
        for row in rows:
            self.scope.count(key, row)
            bound = constant(row.args[0])
            if (earlier := seen.setdefault((row.word, bound.value), row)) is not row:
                raise refuse(
                    Text("The table has this row twice.", "Строка таблицы повторяется."), earlier.span, row.span
                )
            self.parts[row] = self._relate(row.word, key, bound, (first, row.args[0]))
        values, type_ = self.alike([row.args[1] if row.op == "row" else row for row in rest])
        pairs = [(self.parts[row], value) for row, value in zip(rows, values, strict=False)]
        otherwise = values[-1] if len(values) > len(rows) else None
        return Branch(replace(type_, axes=type_.axes | key.type.axes), pairs, otherwise)

    def _reused(self, term: Term, expr: Expr, times: int) -> None:
        """Only a named value is computed once; a formula used many times over would multiply the work."""
        if times > 1 and not isinstance(term, Node):
            raise refuse(Text("Give this formula a name, and use the name.", "Дайте этой формуле имя."), expr.span)

    def _with(self, expr: Expr) -> Term:
        return Compiler(self.scope, self.rule, self.scope.replaced(expr, self), self.parts).term(expr.args[0])

    def _reduce(self, expr: Expr) -> Term:
        names = (*NUMBER_REDUCTIONS, *TRUTH_REDUCTIONS)
        if expr.word not in names:
            text = Text("{name} does not take “for each”.", "{name} не применяется с «for each».")
            raise refuse(text.format(name=shorten(expr.word)) + listing(names), expr.span)
        value = self.of_kind(expr.args[0], "number" if expr.word in NUMBER_REDUCTIONS else "truth")
        axis = self._axis(expr.args[1])
        chosen = self.of_kind(expr.args[2], "truth") if len(expr.args) > 2 else Constant(Type("truth"), np.True_)
        kind: s.Kind = "truth" if expr.word in ("any", "all") else "number"
        type_ = Type(kind, value.type.dimension, _axes(value, chosen) - {axis.dimension})
        return Reduce(type_, expr.word, value, axis, chosen)

    def _axis(self, name: Expr) -> Members:
        if not isinstance(self.scope.rules.get(name.word), s.Axis):
            axes = [rule.name for rule in self.scope.rules.values() if isinstance(rule, s.Axis)]
            text = Text(f"{name.word} is not an axis.", f"{name.word} — не ось (axis).")
            raise refuse(text + listing(axes), name.span)
        self.scope.node(name.word, {})
        return self.scope.axes[name.word]

    def _call(self, expr: Expr) -> Term:
        if expr.word in self.scope.natives:
            return self._pick(Expr("pick", expr.span, (expr,), "0"), alone=True)
        if expr.word in ("given", "utilisation"):
            return self._about_name(expr)
        function = BUILTINS.get(expr.word)
        if function is None:
            if expr.word in (*NUMBER_REDUCTIONS, *TRUTH_REDUCTIONS):
                hint = Text(f" Write {expr.word}(… for each …).", f" Пишите {expr.word}(… for each …).")
            else:
                hint = suggest(expr.word, [*BUILTINS, *self.scope.natives, "given", "utilisation"])
            text = Text("Unknown function {name}.", "Неизвестная функция {name}.").format(name=shorten(expr.word))
            raise refuse(text + hint, expr.span)
        self._arity(expr, function.fewest, function.most)
        terms, type_ = self.alike(expr.args, "number")
        if function.units == "pure":
            expect_unit(terms[0], PURE, expr.args[0])
        dimension = type_.dimension if function.units == "same" else PURE
        if function.units == "root":
            dimension = product(PURE, type_.dimension or PURE, Fraction(1, 2))
        return _number(dimension, function.compute, *terms)

    def _about_name(self, expr: Expr) -> Term:
        self._arity(expr, 1, 1)
        name = expr.args[0]
        rule = self.scope.rules[name.word] if name.op == "name" else None
        if expr.word == "given" and isinstance(rule, s.Input):
            return Given(self.scope.node(name.word, self.setting))
        if expr.word == "utilisation" and isinstance(rule, s.Check):
            return self.scope.node(name.word, self.setting)
        text = Text(
            "given(…) takes the name of an input, and utilisation(…) the name of a check.",
            "В given(…) указывается имя исходной величины, а в utilisation(…) — имя проверки.",
        )
        raise refuse(text, name.span)

    def _pick(self, expr: Expr, alone: bool = False) -> Term:
        call, position = expr.args[0], int(expr.word)
        function = self.scope.natives.get(call.word) if call.op == "call" else None
        gives = function.gives if function else ()
        if function is None or position >= len(gives) or (alone and len(gives) > 1):
            names = ", ".join(slot.name for slot in gives) or "1"
            text = Text(
                f"The names on the left must match the results of the formula: {names}.",
                f"Имена слева должны соответствовать результатам формулы: {names}.",
            )
            raise refuse(text, call.span)
        shared = self.scope.shared_call(call, self.setting, lambda: self._native(call, function))
        self.parts.update(shared.parts)
        along = {shared.axis.dimension} if shared.axis and gives[position].each else set()
        return NativeResult(replace(_slot_type(gives[position]), axes=shared.type.axes | along), shared, position)

    def _native(self, call: Expr, function: Native) -> NativeCall:
        self._arity(call, len(function.takes), len(function.takes))
        axis = self._axis(Expr("name", call.span, word=function.axis)) if function.axis else None
        inner = Compiler(self.scope, self.rule, self.setting)
        args = []
        for slot, expr in zip(function.takes, call.args, strict=True):
            wanted = _slot_type(slot)
            args.append(term := expect_unit(inner.of_kind(expr, wanted.kind), wanted.dimension or PURE, expr))
            if axis and not slot.each and axis.dimension in term.type.axes:
                text = Text("{slot} must be the same for each {axis}.", "{slot} не может различаться по оси {axis}.")
                raise refuse(text.format(slot=slot.name, axis=function.axis), expr.span)
        type_ = Type("number", axes=_axes(*args) - {axis.dimension if axis else 0})
        return NativeCall(type_, function, args, axis, inner.parts)

    @staticmethod
    def _arity(call: Expr, fewest: int, most: int) -> None:
        if not fewest <= len(call.args) <= most:
            wanted = str(fewest) if fewest == most else f"{fewest}–{most}"
            text = Text(
                f"{call.word} takes {wanted} arguments, not {len(call.args)}.",
                f"Число аргументов {call.word}: нужно {wanted}, а указано {len(call.args)}.",
            )
            raise refuse(text, call.span)


_BUILDERS: dict[str, Callable[[Compiler, Expr], Term]] = {
    **dict.fromkeys(("number", "text", "truth"), Compiler._literal),
    **dict.fromkeys("+-", Compiler._add),
    **dict.fromkeys("*/", Compiler._multiply),
    **dict.fromkeys(("and", "or"), Compiler._logic),
    "name": Compiler._name,
    "group": Compiler._group,
    "neg": Compiler._negative,
    "^": Compiler._power,
    "read": Compiler._read,
    "in": Compiler._among,
    "not": Compiler._not,
    "if": Compiler._choice,
    "table": Compiler._table,
    "with": Compiler._with,
    "reduce": Compiler._reduce,
    "call": Compiler._call,
    "pick": Compiler._pick,
}
