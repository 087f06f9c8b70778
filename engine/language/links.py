"""Which rule uses which: unknown names, cycles, and an order to build in."""

from collections.abc import Iterable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import compress, pairwise

from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.pack import Pack
from ankerlex.engine.language.spelling import nearest
from ankerlex.engine.problems import MOST_SHOWN, InputError, Problems, refuse
from ankerlex.engine.text import Text, shorten


def unknown_name(name: str, pack: Pack, so_far: Problems | None = None) -> Text:
    text = Text("Unknown name {name}.", "Неизвестное имя {name}.").format(name=shorten(name))
    return text + nearest(name, pack.rules, so_far)


class Reach(Mapping[str, frozenset[str]]):
    """For each name, all that it depends on, itself included. Held as bits: sets would take the square of the count."""

    def __init__(self, order: tuple[str, ...], uses: Mapping[str, tuple[str, ...]]) -> None:
        self._order = order
        self.bit = {name: 1 << place for place, name in enumerate(order)}
        self.bits: dict[str, int] = {}
        for name in order:
            self.bits[name] = self.bit[name] | self.behind(uses[name])

    def behind(self, names: Iterable[str]) -> int:
        """The bits of all that any of these names reaches."""
        bits = 0
        for name in names:
            bits |= self.bits[name]
        return bits

    def marking(self, names: Iterable[str]) -> int:
        """The bits of these names alone."""
        return sum(self.bit[name] for name in set(names))

    def names(self, bits: int) -> frozenset[str]:
        return frozenset(compress(self._order, map("1".__eq__, reversed(f"{bits:b}"))))

    def __getitem__(self, name: str) -> frozenset[str]:
        return self.names(self.bits[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self._order)

    def __len__(self) -> int:
        return len(self._order)


class Links:
    """`uses[name]` are the names in its formulas; `reach[name]` is all it depends on, itself included."""

    def __init__(self, pack: Pack) -> None:
        used = {name: [n for f in rule.formulas() for n in f.names()] for name, rule in pack.rules.items()}
        problems = Problems()
        for name in (*(n for names in used.values() for n in names), *_mentions(pack)):
            if name.word not in pack.rules and len(problems.found) <= MOST_SHOWN:
                problems.add(unknown_name(name.word, pack, problems), name.span)
        problems.raise_any()
        self.uses = {name: tuple(dict.fromkeys(n.word for n in names)) for name, names in used.items()}
        try:
            self.order = tuple(TopologicalSorter(self.uses).static_order())
        except CycleError as error:
            raise _cycle(pack, error.args[1][::-1]) from None
        self.reach = Reach(self.order, self.uses)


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
    chain = " → ".join(names if len(names) <= 20 else [*names[:10], "…", *names[-2:]])
    text = Text(f"These depend on each other in a circle: {chain}.", f"Циклическая зависимость: {chain}.")
    spans = (
        next(n.span for f in pack.rules[user].formulas() for n in f.names() if n.word == used)
        for user, used in pairwise(names[:11])
    )
    return refuse(text, *spans)
