"""Finding rules in an edition: by clause, by name, or by words."""

from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.pack import Pack, clause_order
from ankerlex.engine.problems import refuse
from ankerlex.engine.text import Text, fold, shorten, suggest


def rules_at(pack: Pack, part: str) -> list[s.Rule]:
    """The rule of this name, or those of a clause and its subclauses; all of them if `part` is empty."""
    if part in pack.rules:
        return [pack.rules[part]]
    if part and not any(within(number, part) for number in pack.clauses):
        text = Text("{id} has no clause or rule “{part}”.", "В {id} нет пункта или правила «{part}».")
        raise refuse(text.format(id=pack.id, part=shorten(part)) + suggest(part, pack.rules))
    return _in_order([rule for rule in pack.rules.values() if not part or within(rule.clause, part)])


def search(pack: Pack, words: str) -> list[s.Rule]:
    """By name, by the number of a formula or clause, or by a part of the label in either language."""
    key = _key(words)
    exact = [r for r in pack.rules.values() if key in map(_key, (r.name, r.number, r.clause)) and key]
    near = [r for r in pack.rules.values() if any(key in _key(text) for text in (r.name, r.label.en, r.label.ru))]
    return list(dict.fromkeys([*_in_order(exact), *_in_order(near)]))


def users(graph: Graph, name: str) -> list[str]:
    """The rules whose formulas name this one."""
    return [user for user, used in graph.links.uses.items() if name in used]


def within(number: str, clause: str) -> bool:
    return f"{number}.".startswith(f"{clause.rstrip('.')}.")


def _key(text: str) -> str:
    """`k1` finds k_1, and `(7.10)` formula 7.10."""
    return fold(text).replace("_", "").strip("()")


def _in_order(rules: list[s.Rule]) -> list[s.Rule]:
    return sorted(rules, key=lambda rule: clause_order(rule.clause))
