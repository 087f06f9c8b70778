"""Which rule uses which: unknown names, cycles, and an order to build in."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.pack import Pack
from ankerlex.engine.problems import MOST_SHOWN, InputError, Problems, refuse
from ankerlex.engine.text import Text, shorten, suggest

MAX_RULES = 3000


def unknown_name(name: str, pack: Pack) -> Text:
    text = Text("Unknown name {name}.", "Неизвестное имя {name}.").format(name=shorten(name))
    return text + suggest(name, pack.rules)


class Links:
    """`uses[name]` are the names in its formulas; `reach[name]` is all it depends on, itself included."""

    def __init__(self, pack: Pack) -> None:
        if len(pack.rules) > MAX_RULES:
            text = Text(
                f"A pack holds at most {MAX_RULES} rules.", f"В наборе не может быть больше {MAX_RULES} правил."
            )
            raise refuse(text, list(pack.rules.values())[MAX_RULES].span)
        used = {name: [n for f in rule.formulas() for n in f.names()] for name, rule in pack.rules.items()}
        problems = Problems()
        for name in (*(n for names in used.values() for n in names), *_mentions(pack)):
            if name.word not in pack.rules and len(problems.found) <= MOST_SHOWN:
                problems.add(unknown_name(name.word, pack), name.span)
        problems.raise_any()
        self.uses = {name: tuple(dict.fromkeys(n.word for n in names)) for name, names in used.items()}
        try:
            self.order = tuple(TopologicalSorter(self.uses).static_order())
        except CycleError as error:
            raise _cycle(pack, error.args[1][::-1]) from None
        self.reach: dict[str, frozenset[str]] = {}
        for word in self.order:
            self.reach[word] = frozenset([word]).union(*(self.reach[use] for use in self.uses[word]))

    def reach_of(self, formula: s.Expr) -> frozenset[str]:
        return frozenset[str]().union(*(self.reach[name.word] for name in formula.names()))


def _mentions(pack: Pack) -> Iterator[s.Expr]:
    """Names that must exist although no value depends on them."""
    yield from (*pack.outputs, *pack.optional_outputs)
    for example, changed in pack.examples:
        yield from (bound for bound in (*example.given, *example.expected) if bound.word not in changed)
    for rule in pack.rules.values():
        exemptions = rule.exemptions if isinstance(rule, s.Check) else ()
        yield from (see for see in (rule.see, *(e.see for e in exemptions)) if see and see.op == "name")
        if isinstance(rule, s.Guard) and rule.field:
            yield s.Expr("name", rule.span, word=rule.field)
    if not pack.parent:
        for clause in pack.clauses.values():
            yield from (name for remark in clause.remarks for name in remark.names)


def _cycle(pack: Pack, names: list[str]) -> InputError:
    chain = " → ".join(names)
    text = Text(f"These depend on each other in a circle: {chain}.", f"Циклическая зависимость: {chain}.")
    spans = (
        next(n.span for f in pack.rules[user].formulas() for n in f.names() if n.word == used)
        for user, used in pairwise(names[:11])
    )
    return refuse(text, *spans)
