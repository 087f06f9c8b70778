"""An edition with a single change taken over from another, to see what that change does by itself."""

from collections.abc import Iterator
from dataclasses import replace

from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.problems import InputError


def blend(base: Graph, other: Graph, name: str) -> Graph | None:
    """`base`, with `name` as `other` has it or lacks it. None if the rules do not hold together that way."""
    rules = dict(base.rules)
    if name in other.rules:
        wanted = [name]
        while wanted:
            rule = other.rules[wanted.pop()]
            rules[rule.name] = rule
            wanted += dict.fromkeys(n for n in _needs(rule, other) if n not in rules and n not in wanted)
    else:
        del rules[name]
    pack = replace(base.pack, rules=rules, clauses={}, examples=(), outputs=(), optional_outputs=())
    try:
        return Graph(pack, base.natives, strict=False, base=base if name in rules else None)
    except InputError:
        return None


def _needs(rule: s.Rule, graph: Graph) -> Iterator[str]:
    yield from graph.links.uses[rule.name]
    exemptions = rule.exemptions if isinstance(rule, s.Check) else ()
    yield from (see.word for see in (rule.see, *(e.see for e in exemptions)) if see and see.op == "name")
    if isinstance(rule, s.Guard) and rule.field:
        yield rule.field
