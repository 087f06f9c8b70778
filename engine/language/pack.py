"""A rule pack: the statements of its files, laid over the edition that it extends."""

import hashlib
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, TypeVar

from ankerlex.engine.language import limits
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.spelling import nearest
from ankerlex.engine.problems import MOST_SHOWN, InputError, Problems, Source, Span, refuse
from ankerlex.engine.text import EMPTY, Text

R = TypeVar("R", bound=s.Rule)


@dataclass(frozen=True)
class Clause:
    number: str
    title: Text = EMPTY
    remarks: tuple[s.Remark, ...] = ()


@dataclass(frozen=True, eq=False)
class Pack:
    """`examples` pairs each example with the names that later editions have changed since it was written."""

    id: str
    title: Text = EMPTY
    parent: str = ""
    digest: str = ""
    rules: Mapping[str, s.Rule] = field(default_factory=dict)
    clauses: Mapping[str, Clause] = field(default_factory=dict)
    outputs: tuple[s.Expr, ...] = ()
    examples: tuple[tuple[s.Example, frozenset[str]], ...] = ()
    optional_outputs: tuple[s.Expr, ...] = ()

    def each(self, kind: type[R]) -> Iterator[R]:
        return (rule for rule in self.rules.values() if isinstance(rule, kind))

    def cite(self, see: s.Expr | None, otherwise: str) -> str:
        """The clause that `see` points at: by its number, or as the home of a rule."""
        if see is None:
            return otherwise
        return self.rules[see.word].clause if see.op == "name" else see.word


def clause_order(number: str) -> list[tuple[bool, int, str]]:
    """Sorts 5.2 before 5.10, and appendices last."""
    return [(not part.isdigit(), len(part), part) for part in number.split(".") if part]


def header_of(files: Sequence[Sequence[s.Statement]], name: str) -> s.Header:
    headers = [statement for file in files for statement in file if isinstance(statement, s.Header)]
    if len(headers) != 1:
        text = Text(
            "a pack needs exactly one line such as: edition my-2025 extends sp513-2022",
            "в наборе правил должна быть ровно одна строка вида: edition my-2025 extends sp513-2022",
        )
        raise refuse(text, *(header.span for header in headers), field=name)
    return headers[0]


def digest_of(sources: Iterable[Source], parent: str) -> str:
    """A hash of the rule text and its parent's hash, the same on every machine and for any file names or line ends."""
    parts = [parent, *(source.text for source in sources)]
    return hashlib.sha256("\0".join(parts).encode("utf-8", "replace")).hexdigest()


def assemble(header: s.Header, files: Sequence[Sequence[s.Statement]], parent: Pack | None, digest: str) -> Pack:
    """Renumber what is inherited, then remove, replace and add. Clause numbers in `files` are the new ones."""
    statements = [statement for file in files for statement in file]
    base = _renumbered(parent or Pack(""), [x for x in statements if isinstance(x, s.Renumber)])
    _require_few(base, statements)
    problems = Problems()
    draft = _Draft(base, problems)
    for name in (n for x in statements if isinstance(x, s.Listing) and x.kind == "remove" for n in x.names):
        with problems:
            draft.remove(name)
        if len(problems.found) > MOST_SHOWN:
            problems.raise_any()
    for file in files:
        clause = ""
        for statement in file:
            if isinstance(statement, s.Heading):
                clause = statement.number
            with problems:
                draft.add(statement, clause)
            if len(problems.found) > MOST_SHOWN:
                problems.raise_any()
    problems.raise_any()
    since = {changed: changed | draft.changed for changed in {changed for _, changed in base.examples}}
    inherited = tuple((example, since[changed]) for example, changed in base.examples)
    own = tuple((x, frozenset[str]()) for x in statements if isinstance(x, s.Example))
    outputs, optional = (tuple(draft.outputs[kind]) for kind in ("output", "optional output"))
    head = header.id, header.title, header.parent, digest
    return Pack(*head, draft.rules, draft.clauses, outputs, inherited + own, optional)


def defined_twice(name: str, first: Span, second: Span, hint: Text = EMPTY) -> InputError:
    return refuse(Text(f"{name} is defined twice.", f"Имя {name} определено дважды.") + hint, first, second)


def _require_few(base: Pack, statements: Sequence[s.Statement]) -> None:
    """What is inherited counts too. Rules are counted when the graph is built, once some have been removed."""
    remarks = sum(len(clause.remarks) for clause in base.clauses.values())
    headings = {x.number: x for x in statements if isinstance(x, s.Heading) and x.number not in base.clauses}
    outputs = [name for x in statements if isinstance(x, s.Listing) and x.kind != "remove" for name in x.names]
    counted: tuple[tuple[limits.Limit, int, Sequence[s.Statement | s.Expr]], ...] = (
        (limits.EXAMPLES, len(base.examples), [x for x in statements if isinstance(x, s.Example)]),
        (limits.REMARKS, remarks, [x for x in statements if isinstance(x, s.Remark)]),
        (limits.CLAUSES, len(base.clauses.keys() - {""}), list(headings.values())),
        (limits.OUTPUTS, len(base.outputs) + len(base.optional_outputs), outputs),
    )
    for limit, inherited, own in counted:
        if inherited + len(own) > limit.most:
            raise limit.refusal(own[limit.most - inherited].span)


class _Draft:
    def __init__(self, base: Pack, problems: Problems) -> None:
        self._problems = problems
        self._base = base
        self.rules = dict(base.rules)
        self.clauses = dict(base.clauses)
        self.outputs = {"output": list(base.outputs), "optional output": list(base.optional_outputs)}
        self.own: set[str] = set()
        self.changed: set[str] = set()

    def remove(self, name: s.Expr) -> None:
        self._inherited(name.word, name.span)
        del self.rules[name.word]
        self.changed.add(name.word)
        for outputs in self.outputs.values():
            outputs[:] = [output for output in outputs if output.word != name.word]

    def add(self, statement: s.Statement, number: str) -> None:
        clause = self.clauses.get(number, Clause(number))
        if isinstance(statement, s.Heading):
            self.clauses[number] = replace(clause, title=statement.title or clause.title)
        elif isinstance(statement, s.Remark):
            self.clauses[number] = replace(clause, remarks=(*clause.remarks, statement))
        elif isinstance(statement, s.Listing) and statement.kind in self.outputs:
            self.outputs[statement.kind] += statement.names
        elif isinstance(statement, s.Rule):
            self._define(replace(statement, clause=number))

    def _define(self, rule: s.Rule) -> None:
        if rule.name in self.own:
            raise defined_twice(rule.name, self.rules[rule.name].span, rule.span)
        if rule.replaces:
            rule = _inheriting(rule, self._inherited(rule.name, rule.span))
            self.changed.add(rule.name)
        elif rule.name in self.rules:
            hint = Text(" To change it, start the line with “replace”.", " Чтобы изменить его, начните с «replace».")
            raise defined_twice(rule.name, self.rules[rule.name].span, rule.span, hint)
        _keep_unit(self._base.rules.get(rule.name), rule)
        self.rules[rule.name] = rule
        self.own.add(rule.name)

    def _inherited(self, name: str, span: Span) -> s.Rule:
        if name not in self.rules:
            text = Text(f"The edition being extended has no {name}.", f"В исходной редакции нет имени {name}.")
            raise refuse(text + nearest(name, self.rules, self._problems), span)
        return self.rules[name]


def _keep_unit(old: s.Rule | None, new: s.Rule) -> None:
    if isinstance(old, s.Input) and isinstance(new, s.Input) and "job" in (old.origin, new.origin):
        alike = old.unit.dimension == new.unit.dimension and math.isclose(old.unit.size, new.unit.size)
        if not alike:
            text = Text(
                f"{new.name} must keep its unit, or the bare numbers of saved jobs would be misread.",
                f"Единицу {new.name} менять нельзя: числа без единиц в сохранённых заданиях были бы поняты неверно.",
            )
            raise refuse(text, old.span, new.span)


def _inheriting(new: s.Rule, old: s.Rule) -> s.Rule:
    """A replacement keeps the clause, number, label, symbol and unit that it does not state itself."""
    both_values = isinstance(new, s.Input | s.Definition) and isinstance(old, s.Input | s.Definition)
    if type(new) is not type(old) and not both_values:
        text = Text(
            f"{new.name} must be replaced by a statement of the same kind.",
            f"{new.name} можно заменить только записью того же вида.",
        )
        raise refuse(text, old.span, new.span)
    if isinstance(new, s.Definition) and isinstance(old, s.Definition) and new.unit is None and not old.empirical:
        new = replace(new, unit=old.unit)
    kept = ("clause", "number", "label", "symbol", "listed", "rounded_up")
    return replace(new, **{name: getattr(new, name) or getattr(old, name) for name in kept})


def _renumbered(pack: Pack, moves: Sequence[s.Renumber]) -> Pack:
    targets = {(move.kind, move.old): move.new for move in reversed(moves)}

    def moved(number: str, kind: Literal["clause", "formula"] = "clause") -> str:
        start = number
        while start and (kind, start) not in targets:
            start = start.rpartition(".")[0]
        return targets[kind, start] + number[len(start) :] if start else number

    def cited(see: s.Expr | None) -> s.Expr | None:
        return s.Expr("text", see.span, word=moved(see.word)) if see and see.op == "text" else see

    rules: dict[str, s.Rule] = {}
    for name, rule in pack.rules.items():
        if isinstance(rule, s.Check):
            rule = replace(rule, exemptions=tuple(replace(e, see=cited(e.see)) for e in rule.exemptions))
        rules[name] = replace(
            rule, clause=moved(rule.clause), number=moved(rule.number, "formula"), see=cited(rule.see)
        )
    clauses: dict[str, Clause] = {}
    for clause in pack.clauses.values():
        first = clauses.get(number := moved(clause.number), Clause(number, clause.title))
        clauses[number] = replace(first, remarks=first.remarks + clause.remarks)
    return replace(pack, rules=rules, clauses=clauses)
