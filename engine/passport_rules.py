"""A passport's formulas and rules, laid over an edition."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from ankerlex.engine.editions import passport_clause
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.pack import Pack, defined_twice
from ankerlex.engine.language.parser import parse, parse_formula
from ankerlex.engine.problems import Problems, Source, refuse
from ankerlex.engine.text import Text

Formulas = tuple[tuple[str, Source], ...]


def own_rules(source: Source) -> list[s.Rule]:
    """The rules of a passport. They add to the standard under names of their own, and can change nothing in it."""
    problems = Problems()
    rules: dict[str, s.Rule] = {}
    for statement in parse(source):
        with problems:
            rule = _permitted(statement)
            if rules.setdefault(rule.name, rule) is not rule:
                raise defined_twice(rule.name, rules[rule.name].span, rule.span)
    problems.raise_any()
    return list(rules.values())


def overlay(edition: Graph, rules: Iterable[s.Rule], formulas: Formulas) -> Pack:
    """Formulas for parameters that this edition does not have are left out."""
    merged = dict(edition.rules)
    for rule in rules:
        cited = merged.get(rule.see.word) if rule.see else None
        rule = replace(rule, clause=cited.clause if cited else passport_clause(edition))
        # An edition that later takes up the same check does not displace the passport's.
        name = rule.name if rule.name not in merged else rule.name + ".passport"
        merged[name] = replace(rule, name=name)
    for name, source in formulas:
        if isinstance(parameter := merged.get(name), s.Input) and parameter.origin == "passport":
            merged[name] = replace(parameter, stated=parse_formula(source))
    return replace(edition.pack, rules=merged, examples=())


@lru_cache(maxsize=256)
def with_passport(edition: Graph, rules: Source, formulas: Formulas) -> Graph:
    """Numbers are supplied at run time, so sizes that share their formulas share one graph."""
    if not rules.text and not formulas:
        return edition
    return Graph(overlay(edition, own_rules(rules), formulas), edition.natives, strict=False, base=edition)


def _permitted(statement: s.Statement) -> s.Rule:
    from_job = isinstance(statement, s.Input) and statement.origin == "job"
    if not isinstance(statement, s.Rule) or isinstance(statement, s.Axis) or statement.replaces or from_job:
        text = Text(
            "A passport may only add parameters, values, checks, limits and warnings.",
            "Паспорт может только добавлять параметры, величины, проверки, ограничения и предупреждения.",
        )
        raise refuse(text, statement.span)
    if not statement.name.startswith(("own.", "detailing.") if isinstance(statement, s.Check) else "own."):
        text = Text(
            f"A passport's own names start with “own.”: own.{statement.name}.",
            f"Собственные имена паспорта начинаются с «own.»: own.{statement.name}.",
        )
        raise refuse(text, statement.span)
    return statement
