"""What a reader needs to follow one check or value: each formula after the values that enter it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.limits import Allowance, allowance
from ankerlex.engine.language.steps import Ruling, Step
from ankerlex.engine.language.syntax import Expr
from ankerlex.engine.text import EMPTY, Language, Text, joined
from ankerlex.ui.reports import typesetting
from ankerlex.ui.reports.folding import Folded, Folder
from ankerlex.ui.reports.latex import latex
from ankerlex.ui.reports.maths import EQUALS, SPACE, Maths, Piece, chained, fenced, fits_in_text, lines, size, word
from ankerlex.ui.reports.typesetting import RELATIONS, spelling
from ankerlex.ui.reports.wording import cited, given_text, label_of, lowered, origin_of, sides_text, value_text
from ankerlex.ui.texts import STATUSES, choice_text

_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
_UTILISATION = Text("utilisation", "коэффициент использования")
_ROOM = 90
_SINCE = Text("since", "так как")


@dataclass(frozen=True)
class Entry:
    """`label` says what the value is and `basis` where it comes from. A `stated` one is just `symbol = value`.

    A check has its inequality in `requirement`, and how the numbers compare in `statements`.
    """

    step: Step
    label: str
    basis: str
    statements: list[Maths]
    stated: bool = False
    requirement: Sequence[Maths] = ()

    @property
    def about(self) -> str:
        return f"{self.label} ({self.basis})" if self.basis else self.label

    @property
    def latex(self) -> list[str]:
        return [latex(line) for line in lines((*self.requirement, *self.statements), _ROOM)]


def derivation(step: Step, language: Language) -> list[Entry]:
    return Deriver(language).derive(step)


class Deriver:
    """Derives steps one after another, and leaves out what it has already written."""

    def __init__(self, language: Language, passport: Text = EMPTY) -> None:
        self.language, self._passport = language, passport
        self._folder = Folder()
        #: The latest entry for each symbol: one that has had another value since is written again.
        self._written: dict[str, Entry] = {}
        self._seen: set[Step] = set()
        self._allowance = Allowance()

    def derive(self, step: Step) -> list[Entry]:
        self._seen = set()
        with allowance() as self._allowance:
            if step.ruling is None:
                return list(self._visit(step))
            entry, uses = self._check(step, step.ruling)
            return [*self._operands(uses), entry]

    def has_written(self, name: str) -> bool:
        """Whether the latest derivation dealt with the value of this name."""
        return any(step.name == name for step in self._seen)

    def _operands(self, uses: list[Step]) -> Iterator[Entry]:
        """Those that take working out, then those that are merely stated, next to the formula that needs them."""
        for use in sorted(dict.fromkeys(uses), key=lambda use: not self._resolved(use)[1]):
            if use not in self._seen:
                yield from self._visit(use)

    def _visit(self, step: Step) -> Iterator[Entry]:
        self._seen.add(step)
        entry, uses = self._value(step)
        earlier = self._written.get(spelling(step.rule))
        if earlier and earlier.statements == entry.statements and earlier.label == entry.label:
            return
        yield from self._operands(uses)
        self._written[spelling(step.rule)] = entry
        yield entry

    def _resolved(self, step: Step) -> tuple[list[Step], Folded | None]:
        """A name that only stands for another takes over its derivation: the steps so joined, and their formula."""
        chain = [step]
        while (folded := self._folder.formula_of(last := chain[-1])) and folded.alias and last.origin != "passport":
            chain.append(folded.alias)
        self._allowance.spend(len(chain) // 4, step.rule.span)
        return chain, folded if folded and (folded.uses or folded.symbols.args) else None

    def _value(self, step: Step) -> tuple[Entry, list[Step]]:
        chain, folded = self._resolved(step)
        source = chain[-1]
        self._allowance.spend(10 + sum(len(link.numbers) for link in chain), step.rule.span)
        facts, tests, uses = self._conditions([link for link in chain if not link.rule.brief and not link.ruling])
        forms = [typesetting.symbol(spelling(step.rule))]
        basis = [origin_of(source, self._passport) if source.origin != "rule" else cited(_numbered(chain))]
        if step.ruling:
            basis.insert(0, _UTILISATION if step.formula else STATUSES.get(step.ruling.status, STATUSES["waived"]))
        if folded:
            uses += folded.uses
            worked = [self._set(folded.symbols), self._set(folded.numbers)]
            forms += map(fenced, worked) if isinstance(step.value, bool) else worked
            basis.append(_units(folded))
            rule = source.rule
            if isinstance(rule, s.Definition) and rule.empirical and rule.unit and isinstance(source.value, float):
                forms.append(self._shown(rule.unit.show(source.value * source.unit.size)))
        result = (given_text if source.origin == "job" else value_text)(step).into(self.language)
        forms.append(word(result) if isinstance(step.value, str) else typesetting.value(result))
        written = [*tests, chained(list(dict.fromkeys(forms)), EQUALS)]
        label = label_of(step).into(self.language)
        about = joined(filter(None, [*facts, *basis]), "; ").into(self.language)
        return Entry(step, label, about, written, not folded and fits_in_text(written)), uses

    def _check(self, step: Step, ruling: Ruling) -> tuple[Entry, list[Step]]:
        facts, written, uses = self._conditions([step])
        requirement: list[Maths] = []
        if step.formula:
            sides = [self._folder.fold(side, step) for side in step.formula.args]
            uses += [use for side in sides for use in side.uses]
            relation = step.formula.op
            forms = [[self._set(side.symbols), *([] if side.alias else [self._set(side.numbers)])] for side in sides]
            requirement = [chained([side[0] for side in forms], Piece("relation", RELATIONS[relation]))]
            if ruling.status in ("pass", "fail"):
                relation = _OPPOSITES[relation] if ruling.status == "fail" else relation
                numbers = map(self._shown, sides_text(ruling))
                both = [chained(list(dict.fromkeys([*f, n])), EQUALS) for f, n in zip(forms, numbers, strict=True)]
                written.append(chained(both, Piece("relation", RELATIONS[relation])))
        basis = joined(filter(None, [*facts, cited(step.rule)]), "; ")
        label = label_of(step).into(self.language)
        return Entry(step, label, basis.into(self.language), written, requirement=requirement), uses

    def _conditions(self, steps: list[Step]) -> tuple[list[Text], list[Maths], list[Step]]:
        """Why these branches were taken: in words, in comparisons of numbers, and the values compared."""
        facts: list[Text] = []
        tests: list[Maths] = []
        uses: list[Step] = []
        for step in steps:
            for expr, holds in (fact for condition in step.conditions for fact in condition.facts):
                folded = self._folder.fold(expr, step)
                if any(use.rule.auxiliary and not use.uses for use in folded.uses):
                    continue
                if folded.uses and all(isinstance(use.value, bool | str) for use in folded.uses):
                    facts += [_fact(use) for use in folded.uses if not use.rule.auxiliary]
                elif expr.op in RELATIONS:
                    tests.append(self._comparison(expr, holds, step))
                    uses += folded.uses
        return list(dict.fromkeys(facts)), tests, uses

    def _comparison(self, expr: Expr, holds: bool, step: Step) -> Maths:
        folded = (self._folder.fold(side, step) for side in expr.args)
        sides = [chained(list(dict.fromkeys(map(self._set, (f.symbols, f.numbers)))), EQUALS) for f in folded]
        relation = Piece("relation", RELATIONS[expr.op if holds else _OPPOSITES[expr.op]])
        return (*word(_SINCE.into(self.language)), SPACE, SPACE, *chained(sides, relation), Piece("comma", ":"))

    def _set(self, expr: Expr) -> Maths:
        maths = typesetting.formula(expr, self.language)
        self._allowance.spend(size(maths), expr.span)
        return maths

    def _shown(self, text: Text) -> Maths:
        return typesetting.value(text.into(self.language))


def _numbered(chain: list[Step]) -> s.Rule:
    """The rule to cite for a value: the first that has a formula number, else the one that holds the formula."""
    return next((step.rule for step in chain if step.rule.number), chain[-1].rule)


def _fact(step: Step) -> Text:
    """The label of a choice may go on, after a colon, to list the options."""
    label = step.rule.label
    heads = (words.partition(":")[0] if isinstance(step.value, str) else words for words in (label.en, label.ru))
    subject = lowered(Text(*heads)) or Text.same(step.name)
    return subject + Text(": ", " — ") + choice_text(step.value, step.rule)


def _units(folded: Folded) -> Text:
    names = joined(dict.fromkeys(unit.name for unit in folded.units))
    return Text("values in {names}", "величины в {names}").format(names=names) if names else EMPTY
