"""What a rule means, as a value that can be compared.

Clause and formula numbers, brackets, spelling of numbers and the order of terms do not enter it.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping

from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.formula_tree import number_of
from ankerlex.engine.language.units import Unit

#: From a name to the one that it is compared under.
Aliases = Mapping[str, str]
_MIRRORED = {">": "<", ">=": "<="}
_INVERSES = {"+": "-", "*": "/"}


def meaning(rule: s.Rule, aliases: Aliases) -> Hashable:
    """All that can change a number or a verdict."""

    def of(expr: s.Expr | None) -> str:
        return "" if expr is None else _formula(expr, aliases)

    match rule:
        case s.Definition():
            return "value", of(rule.formula), _unit(rule.unit) if rule.empirical and rule.unit else ""
        case s.Input():
            limits = sorted((relation, f"{bound:.12g}") for relation, bound in rule.limits)
            kind = rule.kind, _unit(rule.unit), rule.whole, rule.unbounded, frozenset(rule.choices), *limits
            return rule.origin, kind, of(rule.default)
        case s.Check():
            exemptions = tuple((exemption.status, of(exemption.condition)) for exemption in rule.exemptions)
            return "check", of(rule.demand), rule.strict, of(rule.resistance), of(rule.applies), exemptions
        case s.Guard():
            return rule.level, of(rule.condition)
    assert isinstance(rule, s.Axis)
    return "axis", rule.members, of(rule.count)


def wording(rule: s.Rule) -> Hashable:
    """What a reader sees of it, apart from the formula."""
    shown: tuple[object, ...] = (rule.label, rule.symbol, rule.brief, rule.auxiliary, rule.listed, rule.rounded_up)
    if isinstance(rule, s.Check):
        shown += (*(exemption.reason for exemption in rule.exemptions), *(name.word for name in rule.shows))
    elif isinstance(rule, s.Input):
        shown += tuple(rule.choice_labels.items())
    return shown


def changed_numbers(old: s.Rule, new: s.Rule) -> list[tuple[s.Expr, s.Expr]]:
    """Each number with the one in its place, if the formulas differ in nothing else."""
    before, after = ([part for formula in rule.formulas() for part in _parts(formula)] for rule in (old, new))
    if list(map(_shape, before)) != list(map(_shape, after)):
        return []
    return [(a, b) for a, b in zip(before, after, strict=True) if a.op == "number" and _number(a) != _number(b)]


def _formula(expr: s.Expr, aliases: Aliases) -> str:
    op, args = expr.op, expr.args

    def each(parts: Iterable[s.Expr]) -> list[str]:
        return [_formula(part, aliases) for part in parts]

    if op == "group":
        return _formula(args[0], aliases)
    if op == "number":
        return _number(expr)
    if op in ("+", "-", "*", "/"):
        op = "+" if op in "+-" else "*"
        parts = sorted(f"{inverse:d}{_formula(term, aliases)}" for inverse, term in _terms(expr, op, False))
    elif op in ("and", "or"):
        parts = sorted(each(term for _, term in _terms(expr, op, False)))
    elif op in _MIRRORED:
        op, parts = _MIRRORED[op], each(reversed(args))
    elif op in ("==", "!=") or (op == "call" and expr.word in ("min", "max")):
        parts = sorted(each(args))
    elif op in ("in", "with") or (op == "table" and _is_look_up(args[1:])):
        parts = [*each(args[:1]), *sorted(each(args[1:]))]
    else:
        parts = each(args)
    word = aliases.get(expr.word, expr.word) if op in ("name", "bind") else expr.word
    return f'{op}"{word}"{_unit(expr.unit) if op == "read" else ""}({",".join(parts)})'


def _terms(expr: s.Expr, op: str, inverse: bool) -> Iterator[tuple[bool, s.Expr]]:
    """The terms of a sum or the factors of a product, and whether each is subtracted or divides."""
    if expr.op == "group":
        yield from _terms(expr.args[0], op, inverse)
    elif expr.op in (op, _INVERSES.get(op)):
        yield from _terms(expr.args[0], op, inverse)
        yield from _terms(expr.args[1], op, inverse != (expr.op != op))
    else:
        yield inverse, expr


def _is_look_up(entries: tuple[s.Expr, ...]) -> bool:
    """Whether at most one row can fit, so that their order means nothing."""
    rows = [entry for entry in entries if entry.op == "row"]
    return all(row.word == "==" for row in rows) and len({_formula(row.args[0], {}) for row in rows}) == len(rows)


def _number(expr: s.Expr) -> str:
    value = number_of(expr)
    return f"{value:.12g}{list(map(str, expr.unit.dimension))}" if 0 < abs(value) < float("inf") else str(value)


def _unit(unit: Unit) -> str:
    return f"{unit.size:.12g}{list(map(str, unit.dimension))}"


def _parts(expr: s.Expr) -> Iterator[s.Expr]:
    if expr.op != "group":
        yield expr
    for arg in expr.args:
        yield from _parts(arg)


def _shape(expr: s.Expr) -> Hashable:
    return expr.op if expr.op == "number" else (expr.op, expr.word, _unit(expr.unit), len(expr.args))
