"""Builds statements while lark parses. Method names are the grammar's."""

from dataclasses import fields, replace
from typing import Any, Literal

from lark import Token, v_args

from ankerlex.engine.language import limits
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.formula_tree import (
    PARSING,
    RESERVED,
    FormulaTree,
    literal,
    number_of,
    span_of,
    unit_of,
    within,
    words_of,
)
from ankerlex.engine.language.syntax import Expr
from ankerlex.engine.language.units import ONE, Unit
from ankerlex.engine.problems import refuse
from ankerlex.engine.text import EMPTY, Text

#: A rule's field, its value, and the keyword that set it.
Option = tuple[str, Any, str]
Target = tuple[Token, Unit | None]
Rules = list[s.Rule]


def _named(token: Token) -> dict[str, Any]:
    if token in RESERVED or not token.isascii():
        text = Text(
            "A name is written in Latin letters, digits and _, and is not pi, infinity, true or false.",
            "Имя пишется латинскими буквами, цифрами и знаком _; имена pi, infinity, true и false заняты.",
        )
        raise refuse(text, span_of(token))
    return {"name": within(limits.NAME, token), "span": span_of(token)}


def _with_option(rule: s.Rule, option: Option) -> s.Rule:
    name, value, keyword = option
    if name not in {field.name for field in fields(rule)}:
        text = Text(f"“{keyword}” does not belong in this statement.", f"«{keyword}» здесь не применяется.")
        raise refuse(text, rule.span)
    if isinstance(value, tuple):
        value = getattr(rule, name) + value
        limits.PARTS.require(len(value), rule.span)
    elif getattr(rule, name):
        raise refuse(Text(f"“{keyword}” is given twice.", f"«{keyword}» указано дважды."), rule.span)
    return replace(rule, **{name: value})


def _input(origin: Literal["job", "passport"], name: Token, kind: dict[str, Any], *rest: Any) -> Rules:
    *bounds, default = rest
    rule = s.Input(**_named(name), **kind, origin=origin, default=default)
    limits.PARTS.require(len(bounds), rule.span)
    limits.CHOICES.require(len(rule.choices), rule.span)
    for relation, bound in bounds:
        if rule.kind != "number":
            raise refuse(Text("Only a number has limits.", "Пределы бывают только у числа."), rule.span)
        if bound is None:
            rule = replace(rule, unbounded=True)
        elif bound.op != "number" or (bound.unit.dimension != rule.unit.dimension and number_of(bound)):
            text = Text("A limit is a number with the input's unit.", "Предел — это число с единицей величины.")
            raise refuse(text, bound.span)
        else:
            rule = replace(rule, limits=(*rule.limits, (relation, number_of(bound))))
    return [rule]


def _definitions(targets: tuple[Target, ...], formula: Expr, empirical: bool) -> Rules:
    limits.PARTS.require(len(targets), span_of(targets[-1][0]))
    rules: Rules = []
    for position, (name, unit) in enumerate(targets):
        if empirical and unit is None:
            text = Text(
                f"An empirical formula names the unit of its result: {name} [N] = empirical …",
                f"У эмпирической формулы указывается единица результата: {name} [N] = empirical …",
            )
            raise refuse(text, span_of(name))
        own = formula if len(targets) == 1 else Expr("pick", formula.span, (formula,), str(position))
        rules.append(s.Definition(**_named(name), formula=own, unit=unit, empirical=empirical))
    return rules


@v_args(inline=True)
class StatementTree(FormulaTree):
    def header(self, name: Token, parent: Token | None, title: Text | None) -> s.Header:
        return s.Header(within(limits.NAME, name), str(parent or ""), title or Text.same(str(name)), PARSING.get())

    def clause(self, number: Token, title: Text | None) -> s.Heading:
        return s.Heading(within(limits.NUMBER, number), title or EMPTY, span_of(number))

    def note(self, names: tuple[Expr, ...] | None, text: Text) -> s.Remark:
        return s.Remark("note", PARSING.get(), text, names or ())

    def engineer(self, text: Text) -> s.Remark:
        return s.Remark("engineer", PARSING.get(), text)

    def covered(self, names: tuple[Expr, ...]) -> s.Remark:
        return s.Remark("covered", PARSING.get(), names=names)

    def output(self, names: tuple[Expr, ...]) -> s.Listing:
        return s.Listing("output", names, PARSING.get())

    def optional_output(self, names: tuple[Expr, ...]) -> s.Listing:
        return s.Listing("optional output", names, PARSING.get())

    def remove(self, names: tuple[Expr, ...]) -> s.Listing:
        return s.Listing("remove", names, PARSING.get())

    def renumber_clause(self, old: Token, new: Token) -> s.Renumber:
        return s.Renumber("clause", within(limits.NUMBER, old), within(limits.NUMBER, new), span_of(old))

    def renumber_formula(self, old: Token, new: Token) -> s.Renumber:
        return s.Renumber("formula", within(limits.NUMBER, old), within(limits.NUMBER, new), span_of(old))

    def example(self, given: tuple[Expr, ...] | None, expected: tuple[Expr, ...], margin: Expr | None) -> s.Example:
        def values(bindings: tuple[Expr, ...]) -> tuple[Expr, ...]:
            return tuple(Expr("bind", b.span, (literal(b.args[0]),), b.word) for b in bindings)

        return s.Example(values(given or ()), values(expected), margin and literal(margin), PARSING.get())

    def replacement(self, rules: Rules) -> Rules:
        return [replace(rule, replaces=True) for rule in rules]

    def rule(self, number: Token | None, body: Rules, *options: Option) -> Rules:
        rules: Rules = []
        for rule in body:
            for option in options:
                rule = _with_option(rule, option)
            if isinstance(rule, s.Guard):
                if not rule.label:
                    text = Text('Add the message: ru "…" en "…".', 'Добавьте сообщение: ru "…" en "…".')
                    raise refuse(text, rule.span)
                rule = replace(rule, fields=s.fields_of(rule.label, rule.span))
            rules.append(replace(rule, number=within(limits.NUMBER, number)[1:-1]) if number else rule)
        return rules

    def named_axis(self, name: Token, *members: Token) -> Rules:
        return [s.Axis(**_named(name), members=tuple(map(words_of, members)))]

    def counted_axis(self, name: Token, count: Expr) -> Rules:
        return [s.Axis(**_named(name), count=count)]

    def job_input(self, *parts: Any) -> Rules:
        return _input("job", *parts)

    def passport_input(self, *parts: Any) -> Rules:
        return _input("passport", *parts)

    def number_kind(self, unit: Token | None) -> dict[str, Any]:
        return {"unit": unit_of(unit) if unit else ONE}

    def whole_kind(self) -> dict[str, Any]:
        return {"whole": True}

    def truth_kind(self, _word: Token) -> dict[str, Any]:
        return {"kind": "truth"}

    def text_kind(self) -> dict[str, Any]:
        return {"kind": "text"}

    def choice_kind(self, *choices: tuple[str, Text | None]) -> dict[str, Any]:
        labels = {choice: label for choice, label in choices if label}
        return {"kind": "text", "choices": tuple(choice for choice, _ in choices), "choice_labels": labels}

    def offered(self, choice: Token, label: Text | None) -> tuple[str, Text | None]:
        return words_of(choice), label

    def above(self, bound: Expr) -> tuple[str, Expr]:
        return ">", literal(bound)

    def at_least(self, bound: Expr) -> tuple[str, Expr]:
        return ">=", literal(bound)

    def at_most(self, bound: Expr) -> tuple[str, Expr]:
        return "<=", literal(bound)

    def unbounded(self) -> tuple[str, None]:
        return "", None

    def target(self, name: Token, unit: Token | None) -> Target:
        return name, unit_of(unit) if unit else None

    def targets(self, *targets: Target) -> tuple[Target, ...]:
        return targets

    def plain_definition(self, targets: tuple[Target, ...], formula: Expr) -> Rules:
        return _definitions(targets, formula, empirical=False)

    def empirical_definition(self, targets: tuple[Target, ...], formula: Expr) -> Rules:
        return _definitions(targets, formula, empirical=True)

    def check(self, name: Token, condition: Expr) -> Rules:
        if condition.op not in ("<=", "<", ">=", ">"):
            text = Text(
                "A check is one inequality, such as demand <= resistance.",
                "Проверка — это одно неравенство, например: усилие <= предельное усилие.",
            )
            raise refuse(text, condition.span)
        demand, resistance = condition.args if "<" in condition.op else reversed(condition.args)
        return [s.Check(**_named(name), demand=demand, resistance=resistance, strict="=" not in condition.op)]

    def error_guard(self, name: Token, condition: Expr) -> Rules:
        return [s.Guard(**_named(name), level="error", condition=condition)]

    def scope_guard(self, name: Token, condition: Expr) -> Rules:
        return [s.Guard(**_named(name), level="out_of_scope", condition=condition)]

    def warning_guard(self, name: Token, condition: Expr) -> Rules:
        return [s.Guard(**_named(name), level="warning", condition=condition)]

    def label_option(self, label: Text) -> Option:
        return "label", label, "ru/en"

    def see_option(self, reference: Expr) -> Option:
        return "see", reference, "see"

    def unconfirmed_option(self) -> Option:
        return "unconfirmed", True, "unconfirmed"

    def symbol_option(self, symbol: Token) -> Option:
        return "symbol", words_of(symbol), "symbol"

    def brief_option(self) -> Option:
        return "brief", True, "brief"

    def auxiliary_option(self) -> Option:
        return "auxiliary", True, "auxiliary"

    def rounded_up_option(self) -> Option:
        return "rounded_up", True, "rounded_up"

    def listed_option(self) -> Option:
        return "listed", True, "listed"

    def field_option(self, name: Token) -> Option:
        return "field", str(name), "field"

    def when_option(self, condition: Expr) -> Option:
        return "applies", condition, "when"

    def show_option(self, names: tuple[Expr, ...]) -> Option:
        return "shows", names, "show"

    def waived_option(self, condition: Expr, see: Expr | None, reason: Text) -> Option:
        exemption = s.Exemption("waived", condition, reason, see, s.fields_of(reason, condition.span))
        return "exemptions", (exemption,), "waived"

    def not_checked_option(self, condition: Expr, see: Expr | None, reason: Text) -> Option:
        exemption = s.Exemption("not_checked", condition, reason, see, s.fields_of(reason, condition.span))
        return "exemptions", (exemption,), "not_checked"

    def see(self, reference: Token) -> Expr:
        return Expr(
            "name" if reference.type == "NAME" else "text", span_of(reference), word=within(limits.NAME, reference)
        )

    def russian_first(self, ru: Token, en: Token | None) -> Text:
        return Text(words_of(en or ru, limits.LABEL), words_of(ru, limits.LABEL))

    def english_first(self, en: Token, ru: Token | None) -> Text:
        return self.russian_first(ru or en, en)

    def names(self, *tokens: Token) -> tuple[Expr, ...]:
        return tuple(Expr("name", span_of(token), word=within(limits.NAME, token)) for token in tokens)
