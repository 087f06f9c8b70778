"""A rule in words and formulas, for the terminal to print and the app to typeset."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ankerlex.engine.amendments.browsing import users
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.notation import plain
from ankerlex.engine.text import EMPTY, Language, Text, joined

#: Words, and then a formula if there is one.
Line = tuple[Text, s.Expr | None]

_KINDS = {
    "job": Text("input", "исходное данное"),
    "passport": Text("passport parameter", "параметр паспорта"),
    "error": Text("input error", "ошибка в исходных данных"),
    "out_of_scope": Text("scope limit", "граница применимости"),
    "warning": Text("warning", "предупреждение"),
}
_LIMITS = {">": Text("above", "больше"), ">=": Text("at least", "не менее"), "<=": Text("at most", "не более")}
_EXEMPTIONS = {
    "waived": Text("Waived if", "Не требуется, если"),
    "not_checked": Text("Not checked if", "Не проверяется, если"),
}
_GUARDS = {
    "error": Text("Bad input if", "Ошибка в исходных данных, если"),
    "out_of_scope": Text("Out of scope if", "Вне области применения, если"),
    "warning": Text("A warning if", "Предупреждение, если"),
}
_ORIGINS = {"job": Text("From the job: ", "Из задания: "), "passport": Text("From the passport: ", "Из паспорта: ")}


def kind_of(rule: s.Rule) -> Text:
    match rule:
        case s.Input():
            return _KINDS[rule.origin]
        case s.Guard():
            return _KINDS[rule.level]
        case s.Check():
            return Text("check", "проверка")
        case s.Axis():
            return Text("axis", "ось")
    return Text("formula", "формула")


def lines_of(rule: s.Rule) -> Iterator[Line]:
    """All that decides what it does. A guard's message is its label, and is not among them."""
    match rule:
        case s.Definition():
            formula = s.Expr("bind", rule.span, (rule.formula,), rule.name)
            yield EMPTY, formula
            if rule.empirical and rule.unit:
                yield Text("Empirical; the result is in ", "Эмпирическая; результат в ") + rule.unit.name, None
            if rule.formula.op == "pick":
                yield Text("Result no. {n}", "Результат № {n}").format(n=int(rule.formula.word) + 1), None
        case s.Input():
            yield _ORIGINS[rule.origin] + _allowed(rule), None
            if rule.default:
                yield Text("By default", "По умолчанию"), rule.default
        case s.Check():
            yield EMPTY, s.Expr("<" if rule.strict else "<=", rule.span, (rule.demand, rule.resistance))
            if rule.applies:
                yield Text("Applies if", "Проверяется, если"), rule.applies
            yield from ((_EXEMPTIONS[exemption.status], exemption.condition) for exemption in rule.exemptions)
        case s.Guard():
            yield _GUARDS[rule.level], rule.condition
        case s.Axis():
            yield (Text("Count", "Число"), rule.count) if rule.count else (Text.same(", ".join(rule.members)), None)


def plain_lines(rule: s.Rule, language: Language) -> list[str]:
    return [f"{words.into(language)} {plain(expr, language) if expr else ''}".strip() for words, expr in lines_of(rule)]


def neighbours(graph: Graph, name: str) -> list[tuple[Text, Sequence[str]]]:
    """What a rule uses and what uses it, each with its heading."""
    found = [(Text("Uses", "Использует"), graph.links.uses[name]), (Text("Used by", "Входит в"), users(graph, name))]
    return [(title, names) for title, names in found if names]


def with_symbols(expr: s.Expr, rules: Mapping[str, s.Rule]) -> s.Expr:
    """The formula with each name spelt as a report spells it."""
    rule = rules.get(expr.word) if expr.op in ("name", "bind") else None
    word = rule.symbol if rule and rule.symbol else expr.word
    return replace(expr, word=word, args=tuple(with_symbols(arg, rules) for arg in expr.args))


def _allowed(rule: s.Input) -> Text:
    if rule.choices:
        return Text("one of: ", "одно из: ") + Text.same(", ".join(rule.choices))
    if rule.kind != "number":
        return Text("text", "текст") if rule.kind == "text" else Text("yes or no", "да или нет")
    parts = [Text("a whole number", "целое число") if rule.whole else Text("a number", "число"), rule.unit.name]
    parts += (_LIMITS[relation] + Text.same(" ") + rule.unit.show(bound, 12) for relation, bound in rule.limits)
    return joined(filter(None, [*parts, Text("may be ∞", "допускается ∞") if rule.unbounded else EMPTY]))
