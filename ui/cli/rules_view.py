"""Rules, differences between editions and their impact, in the terminal and as JSON."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from ankerlex.engine.amendments.browsing import users
from ankerlex.engine.amendments.diff import Comparison, Difference
from ankerlex.engine.amendments.impact import Impact
from ankerlex.engine.amendments.trials import Standing
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.text import Text, joined
from ankerlex.ui import amendment_texts as words
from ankerlex.ui.cli.terminal import STYLES, Terminal
from ankerlex.ui.rule_lines import kind_of, neighbours, plain_lines
from ankerlex.ui.texts import CLAUSE

#: More flips than this are left to the JSON.
_FLIPS_SHOWN = 20


def show_rules(terminal: Terminal, graph: Graph, rules: Sequence[s.Rule]) -> None:
    for number, own in groupby(rules, lambda rule: rule.clause):
        clause = graph.pack.clauses.get(number)
        if clause:
            terminal.heading(joined(filter(None, [CLAUSE.format(number=number), clause.title]), ". "))
        for rule in own:
            formula = f" ({rule.number})" if rule.number else ""
            terminal.say((rule.name, "bold"), formula, ", ", kind_of(rule), ". ", rule.label, indent=2)
            for line in plain_lines(rule, terminal.language):
                terminal.say(line, indent=4)
            for title, names in neighbours(graph, rule.name):
                terminal.say((title + Text.same(": " + ", ".join(names)), "dim"), indent=4)


def rules_as_data(terminal: Terminal, graph: Graph, rules: Sequence[s.Rule]) -> list[dict[str, Any]]:
    return [
        {"name": rule.name, "clause": rule.clause, "formula": rule.number or None, "label": terminal.words(rule.label)}
        | {"text": plain_lines(rule, terminal.language)}
        | {"uses": graph.links.uses[rule.name], "used_by": users(graph, rule.name)}
        for rule in rules
    ]


def show_comparison(terminal: Terminal, comparison: Comparison) -> None:
    terminal.say((f"{comparison.old.pack.id} → {comparison.new.pack.id}", "bold"))
    terminal.say(words.comparison_summary(comparison))
    for change in comparison.changes:
        terminal.heading(_head(change))
        if change.rule.label:
            terminal.say(change.rule.label, indent=2)
        for sign, style, rule in (("-", "red", change.old), ("+", "green", change.new)):
            for line in _lines(terminal, rule) or ():
                terminal.say((f"{sign} {line}", style), indent=2)
        for remark in filter(None, [words.numbers_text(change), words.affects_text(change)]):
            terminal.say(remark, indent=2)
    if comparison.cosmetic or comparison.remarks:
        terminal.heading(words.COSMETIC)
    for remark in words.cosmetic_lines(comparison):
        terminal.say(remark, indent=2)


def comparison_as_data(terminal: Terminal, comparison: Comparison) -> dict[str, Any]:
    def told(change: Difference) -> dict[str, Any]:
        sides = {"old": _lines(terminal, change.old), "new": _lines(terminal, change.new)}
        return change.to_dict() | sides | {"checks": change.checks}

    return _editions(comparison) | {
        "changes": list(map(told, comparison.changes)),
        "cosmetic": list(map(told, comparison.cosmetic)),
        "remarks": [vars(remark) | {"text": terminal.words(remark.text)} for remark in comparison.remarks],
        "renumbered": comparison.renumbered,
    }


def show_impact(terminal: Terminal, found: Impact, is_sweep: bool) -> None:
    terminal.say((f"{found.comparison.old.pack.id} → {found.comparison.new.pack.id}", "bold"))
    if is_sweep:
        terminal.say(words.SWEEP)
    terminal.say(words.impact_summary(found))
    if moved := [movement for movement in found.movements.values() if movement.moved]:
        terminal.heading(words.MOVEMENTS)
        terminal.table(words.MOVEMENT_HEADINGS, map(words.movement_row, moved), [2, 3])
    if flips := found.flips:
        terminal.heading(words.FLIPS)
    shown = flips[:_FLIPS_SHOWN] if is_sweep else flips
    for outcome in shown:
        old, new = ((words.standing_text(x), STYLES.get(x.verdict, "bold red")) for x in (outcome.old, outcome.new))
        terminal.say((outcome.name, "bold"), ": ", old, " → ", new)
        for line in words.flip_lines(outcome, found):
            terminal.say(line, indent=4)
    if more := len(flips) - len(shown):
        terminal.say(Text(f"… and {more} more; --json lists all.", f"… и ещё {more}; полный список даёт --json."))
    if unfelt := words.unfelt_text(found):
        terminal.say("")
        terminal.say(unfelt)


def impact_as_data(terminal: Terminal, found: Impact) -> dict[str, Any]:
    def standing(of: Standing | None) -> dict[str, Any] | None:
        return vars(of) | {"check": of.check or None, "reason": terminal.words(of.reason) or None} if of else None

    def extremes(ratios: Sequence[float]) -> dict[str, float | None] | None:
        ends = {"min": min(ratios), "max": max(ratios)} if ratios else {}
        return {end: ratio if math.isfinite(ratio) else None for end, ratio in ends.items()} or None

    return _editions(found.comparison) | {
        "jobs": [
            {"name": terminal.words(o.name), "old": standing(o.old), "new": standing(o.new), "flips": o.flips}
            | {
                "causes": [
                    c.change.to_dict() | {"alone": standing(c.alone), "without": standing(c.without)} for c in o.causes
                ]
            }
            for o in found.outcomes
        ],
        "checks": [
            {"id": name, "jobs": m.jobs, "moved": m.moved, "gained": m.gained, "lost": m.lost}
            | {"resistance": extremes(m.resistance), "utilisation": extremes(m.utilisation), "causes": list(m.causes)}
            for name, m in found.movements.items()
        ],
        "without_effect": [change.name for change in found.unfelt],
        "skipped": [{"name": terminal.words(name), "reason": terminal.words(why)} for name, why in found.skipped],
    }


def _editions(comparison: Comparison) -> dict[str, Any]:
    packs = {"old": comparison.old.pack, "new": comparison.new.pack}
    return {side: {"id": pack.id, "hash": pack.digest} for side, pack in packs.items()}


def _head(change: Difference) -> Text:
    place = joined(filter(None, [words.clauses_text(change), Text.same(change.name)]), ". ")
    return place + Text.same(": ") + words.KINDS[change.kind]


def _lines(terminal: Terminal, rule: s.Rule | None) -> list[str] | None:
    return plain_lines(rule, terminal.language) if rule else None
