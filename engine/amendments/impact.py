"""The same jobs under two editions: how resistances move, which verdicts flip, and which change did it."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache

from ankerlex.engine.amendments.blends import blend
from ankerlex.engine.amendments.diff import Comparison, Difference
from ankerlex.engine.amendments.trials import Attempt, Reading, Standing, Trial
from ankerlex.engine.language import syntax as s
from ankerlex.engine.problems import InputError
from ankerlex.engine.sweep import Progress
from ankerlex.engine.text import Text

#: Numbers within this share of each other have not moved; the plate solver is no more exact.
_STILL = 1e-6
#: A trial's name, and the way to make it.
Planned = tuple[Text, Callable[[], Trial]]


@dataclass(frozen=True)
class Cause:
    """`alone` is the first edition with only this change, and `without` the second with all but this one.

    Either is None where the change cannot be made apart from the others.
    """

    change: Difference
    alone: Standing | None
    without: Standing | None


@dataclass(frozen=True)
class Outcome:
    """A job, or one load case of the sweep. Only a flip has `causes`, the weightiest first."""

    name: Text
    old: Standing
    new: Standing
    causes: tuple[Cause, ...] = ()

    @property
    def flips(self) -> bool:
        return self.old.verdict != self.new.verdict


@dataclass
class Movement:
    """One check over all jobs. The lists hold new over old, for each job in which the check moved."""

    title: Text
    jobs: int = 0
    resistance: list[float] = field(default_factory=list)
    utilisation: list[float] = field(default_factory=list)
    #: Jobs in which only the second edition computes it, and only the first.
    gained: int = 0
    lost: int = 0
    causes: dict[str, Difference] = field(default_factory=dict)

    @property
    def moved(self) -> int:
        return len(self.utilisation) + self.gained + self.lost


@dataclass
class Impact:
    """`felt` names the changes that moved something; for the others, these jobs are no evidence."""

    comparison: Comparison
    outcomes: list[Outcome] = field(default_factory=list)
    movements: dict[str, Movement] = field(default_factory=dict)
    skipped: list[tuple[Text, Text]] = field(default_factory=list)
    felt: set[str] = field(default_factory=set)

    @property
    def flips(self) -> list[Outcome]:
        """What now passes comes first: it is the change to be most sure of."""
        return sorted((o for o in self.outcomes if o.flips), key=lambda o: (o.new.verdict != "pass", o.new.verdict))

    @property
    def unfelt(self) -> list[Difference]:
        return [change for change in self.comparison.changes if _acts(change) and change.name not in self.felt]


def impact(comparison: Comparison, plan: Sequence[Planned], progress: Progress | None = None) -> Impact:
    study = _Study(comparison)
    for done, (name, make) in enumerate(plan, 1):
        try:
            study.take(make())
        except InputError as error:
            study.found.skipped.append((name, error.text))
        if progress:
            progress(done, len(plan))
    return study.found


def _acts(change: Difference) -> bool:
    """A value that is only added or removed acts through the rules that use it."""
    return change.kind == "changed" or isinstance(change.rule, s.Check | s.Guard)


class _Study:
    def __init__(self, comparison: Comparison) -> None:
        self.found = Impact(comparison)
        self.old, self.new, self.changes = comparison.old, comparison.new, comparison.changes
        self.new_inputs = [rule.name for rule in self.new.pack.each(s.Input) if rule.name not in self.old.rules]
        self.blend = cache(blend)

    def take(self, trial: Trial) -> None:
        old, new = Attempt(trial, self.old, self.new_inputs), Attempt(trial, self.new)
        if old.error and new.error:
            raise new.error
        acting = [c for c in self.changes if _acts(c) and (old.touches(c.name) or new.touches(c.name))]

        @cache
        def tried(change: Difference, alone: bool) -> Attempt | None:
            graph = self.blend(*((self.old, self.new) if alone else (self.new, self.old)), change.name)
            return Attempt(trial, graph, self.new_inputs) if graph else None

        self._take_checks(old, new, acting, tried)
        names = [trial.name + Text.same(", ") + case for case in trial.cases] or [trial.name]
        for part, (name, before, after) in enumerate(zip(names, old.standings, new.standings, strict=True)):
            causes: list[Cause] = []
            if before.verdict != after.verdict:
                weighty = (c for c in acting if not _is_leaf(c) or old.turns_on(c.name) or new.turns_on(c.name))
                tries = ((change, tried(change, True), tried(change, False)) for change in weighty)
                causes = [Cause(change, *(a.standings[part] if a else None for a in pair)) for change, *pair in tries]
                causes = list(self._by_field(old, new)) or _weighed(causes, before, after)
                self.found.felt.update(cause.change.name for cause in causes)
            self.found.outcomes.append(Outcome(name, before, after, tuple(causes)))

    def _take_checks(
        self,
        old: Attempt,
        new: Attempt,
        acting: Sequence[Difference],
        tried: Callable[[Difference, bool], Attempt | None],
    ) -> None:
        """Each check is compared in the case that is worst for it under the first edition."""
        for name, case in (new.worst_cases() | old.worst_cases()).items():
            before, after = old.reading(name, case), new.reading(name, case)
            title = (new.checks.get(name) or old.checks[name]).rule.title
            movement = self.found.movements.setdefault(name, Movement(title))
            movement.jobs += 1
            if _same_reading(before, after):
                continue
            if before and after:
                movement.resistance.append(_ratio(before.resistance, after.resistance))
                movement.utilisation.append(_ratio(before.utilisation, after.utilisation))
            movement.gained += before is None
            movement.lost += after is None
            own = next((c for c in acting if c.name == name and c.kind != "changed"), None)
            behind = {*old.behind(name), *new.behind(name)}
            for change in [own] if own else (change for change in acting if change.name not in movement.causes):
                # A scope limit takes a check away without being behind it.
                if change.name in behind or not (before and after):
                    attempts = ((tried(change, alone), other) for alone, other in ((True, before), (False, after)))
                    if own or any(a and not _same_reading(a.reading(name, case), other) for a, other in attempts):
                        movement.causes[change.name] = change
                        self.found.felt.add(change.name)

    def _by_field(self, *attempts: Attempt) -> Iterator[Cause]:
        """A job is refused for an input that is gone or narrowed, and a passport for a name that is gone."""
        problems = [problem for attempt in attempts if attempt.error for problem in attempt.error.problems]
        blamed = {word for problem in problems for word in (problem.field, *(span.text for span in problem.spans))}
        return (Cause(change, None, None) for change in self.changes if change.old and change.old.name in blamed)


def _is_leaf(change: Difference) -> bool:
    """Whether it is a check or a guard that no other check builds on."""
    return isinstance(change.rule, s.Check | s.Guard) and set(change.checks) <= {change.name}


def _weighed(causes: Sequence[Cause], before: Standing, after: Standing) -> list[Cause]:
    """The changes that move this result; failing those, the ones that cannot be tried apart."""

    def weight(cause: Cause) -> tuple[int, float]:
        pairs = [(a, b) for a, b in ((cause.alone, before), (cause.without, after)) if a]
        shifts = (abs(a.utilisation - b.utilisation) for a, b in pairs if a.utilisation and b.utilisation)
        return sum(a.verdict != b.verdict for a, b in pairs), max(shifts, default=0.0)

    felt = sorted((cause for cause in causes if weight(cause) > (0, _STILL)), key=weight, reverse=True)
    return felt or [cause for cause in causes if cause.alone is None or cause.without is None]


def _same_reading(a: Reading | None, b: Reading | None) -> bool:
    if a is None or b is None:
        return a is b
    pairs = ((a.resistance, b.resistance), (a.utilisation, b.utilisation))
    return all(math.isclose(x, y, rel_tol=_STILL, abs_tol=1e-12) for x, y in pairs)


def _ratio(old: float, new: float) -> float:
    return new / old if old else math.inf if new else 1.0
