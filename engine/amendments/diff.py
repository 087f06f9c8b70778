"""Two editions compared by meaning, clause by clause."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

from ankerlex.engine.amendments.meaning import changed_numbers, meaning, wording
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.pack import Pack, clause_order
from ankerlex.engine.text import Text

Kind = Literal["changed", "added", "removed", "renamed", "reworded"]


@dataclass(frozen=True, eq=False)
class Difference:
    """One rule. `checks` are those that rest on it in either edition."""

    kind: Kind
    old: s.Rule | None
    new: s.Rule | None
    checks: tuple[str, ...] = ()

    @property
    def rule(self) -> s.Rule:
        """As it is now, or else as it was."""
        rule = self.new or self.old
        assert rule is not None
        return rule

    @property
    def name(self) -> str:
        return self.rule.name

    @property
    def numbers(self) -> list[tuple[s.Expr, s.Expr]]:
        return changed_numbers(self.old, self.new) if self.old and self.new else []

    def to_dict(self) -> dict[str, Any]:
        clauses = {"old_clause": self.old and self.old.clause, "new_clause": self.new and self.new.clause}
        return {"name": self.name, "kind": self.kind, **clauses}


@dataclass(frozen=True)
class Remark:
    """A note, or an output of a method, that only one of the editions has."""

    kind: Literal["added", "removed"]
    clause: str
    text: Text


@dataclass(frozen=True)
class Comparison:
    """`changes` can move a result; `cosmetic` ones and `remarks` cannot. `renumbered` counts rules that only moved."""

    old: Graph
    new: Graph
    changes: tuple[Difference, ...]
    cosmetic: tuple[Difference, ...]
    remarks: tuple[Remark, ...]
    renumbered: int


def compare(old: Graph, new: Graph) -> Comparison:
    former = _renames(old, new)
    in_old, in_new = (_checks_by_rule(graph) for graph in (old, new))
    found: list[Difference] = []
    renumbered = 0
    for name, rule in new.rules.items():
        before = old.rules.get(former.get(name, name))
        if before is None:
            found.append(Difference("added", None, rule, tuple(in_new[name])))
        elif meaning(before, {}) != meaning(rule, former):
            found.append(Difference("changed", before, rule, tuple(dict.fromkeys(in_new[name] + in_old[name]))))
        elif name in former or wording(before) != wording(rule):
            found.append(Difference("renamed" if name in former else "reworded", before, rule))
        else:
            renumbered += (before.clause, before.number) != (rule.clause, rule.number)
    gone = old.rules.keys() - new.rules.keys() - set(former.values())
    found += (Difference("removed", r, None, tuple(in_old[name])) for name, r in old.rules.items() if name in gone)
    found.sort(key=lambda difference: clause_order(difference.rule.clause))
    cosmetic = tuple(difference for difference in found if difference.kind == "reworded")
    changes = tuple(difference for difference in found if difference.kind != "reworded")
    return Comparison(old, new, changes, cosmetic, tuple(_remarks(old.pack, new.pack)), renumbered)


def _renames(old: Graph, new: Graph) -> dict[str, str]:
    """From new names to old ones. Only a formula can be renamed: jobs and results use the other names.

    Its users are then unchanged. The renaming itself is a change, because a passport may name the formula.
    """
    gone = {meaning(rule, {}): rule.name for rule in old.pack.each(s.Definition) if rule.name not in new.rules}
    former: dict[str, str] = {}
    for name in (name for name in new.links.order if gone and name not in old.rules):
        if (before := gone.pop(meaning(new.rules[name], former), None)) is not None:
            former[name] = before
    return former


def _checks_by_rule(graph: Graph) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {name: [] for name in graph.rules}
    for check in graph.checks:
        for name in graph.links.reach[check.name]:
            found[name].append(check.name)
    return found


def _remarks(old: Pack, new: Pack) -> Iterator[Remark]:
    def texts(pack: Pack) -> dict[Text, str]:
        found = {r.text: number for number, clause in pack.clauses.items() for r in clause.remarks if r.text}
        for kind, names in (("output", pack.outputs), ("optional output", pack.optional_outputs)):
            found |= {Text.same(f"{kind} {name.word}"): "" for name in names}
        return found

    before, after = texts(old), texts(new)
    yield from (Remark("removed", clause, text) for text, clause in before.items() if text not in after)
    yield from (Remark("added", clause, text) for text, clause in after.items() if text not in before)
