"""A passport's formulas and rules, laid over an edition."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from weakref import WeakKeyDictionary

from ankerlex.engine.editions import passport_clause
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.limits import Limit, limit
from ankerlex.engine.language.pack import Pack, defined_twice
from ankerlex.engine.language.parser import parse, parse_formula
from ankerlex.engine.problems import Problems, Source, Span, refuse
from ankerlex.engine.text import Text

Formulas = tuple[tuple[str, Source], ...]

#: Each pause in typing an amendment makes a new edition, and the graphs laid over it must go when it does.
_OVERLAYS: WeakKeyDictionary[Graph, dict[tuple[Source, Formulas], Graph]] = WeakKeyDictionary()
_MOST_OVERLAYS = 256


def _own(most: int, en: str, ru: str) -> Limit:
    return limit(
        most, f"A passport's rules hold at most {{most}} {en}.", f"В правилах паспорта не больше {{most}} {ru}."
    )


def _added(most: int, en: str, ru: str) -> Limit:
    return limit(
        most,
        f"the passport's formulas and rules add over {{most}} {en} to the standard's. Simplify them.",
        f"формулы и правила паспорта добавляют к нормам более {{most}} {ru}. Упростите их.",
    )


OWN_TEXT = _own(30_000, "characters", "знаков")
OWN_RULES = _own(200, "statements", "записей")
OWN_CHECKS = _own(20, "checks", "проверок")
ADDED_STEPS = _added(10_000, "operations", "операций")
ADDED_CELLS = _added(100_000, "operations over all anchors and edges", "операций по всем анкерам и краям")
ADDED_HELD = _added(8000, "stored numbers over all anchors and edges", "хранимых чисел по всем анкерам и краям")


def own_rules(source: Source) -> list[s.Rule]:
    """The rules of a passport. They add to the standard under names of their own, and can change nothing in it."""
    OWN_TEXT.require(len(source.text), Span(source, OWN_TEXT.most, OWN_TEXT.most + 1))
    return list(_own_rules(source))


@lru_cache(maxsize=64)
def _own_rules(source: Source) -> tuple[s.Rule, ...]:
    problems = Problems()
    rules: dict[str, s.Rule] = {}
    for statement in parse(source):
        with problems:
            rule = _permitted(statement)
            if rules.setdefault(rule.name, rule) is not rule:
                raise defined_twice(rule.name, rules[rule.name].span, rule.span)
    problems.raise_any()
    checks = [rule for rule in rules.values() if isinstance(rule, s.Check)]
    for most, counted in ((OWN_RULES, list(rules.values())), (OWN_CHECKS, checks)):
        if len(counted) > most.most:
            raise most.refusal(counted[most.most].span)
    return tuple(rules.values())


def require_light(graph: Graph, edition: Graph, place: str) -> None:
    """Every search of the catalog runs every passport, so none may add much to the edition that it is laid over."""
    own, sizes = graph.work, graph.meter.sizes
    ADDED_STEPS.require(own.steps - edition.work.steps, field=place)
    ADDED_CELLS.require(own.cells - edition.work.cells, field=place)
    ADDED_HELD.require(own.held(sizes) - edition.work.held(sizes), field=place)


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


def with_passport(edition: Graph, rules: Source, formulas: Formulas) -> Graph:
    """Numbers are supplied at run time, so sizes that share their formulas share one graph."""
    if not rules.text and not formulas:
        return edition
    known = _OVERLAYS.setdefault(edition, {})
    if (graph := known.get((rules, formulas))) is None:
        graph = Graph(overlay(edition, own_rules(rules), formulas), edition.natives, strict=False, base=edition)
        if len(known) >= _MOST_OVERLAYS:
            known.clear()
        known[rules, formulas] = graph
    return graph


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
