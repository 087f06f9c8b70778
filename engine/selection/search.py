"""The least embedment at which each anchor passes.

Resistance can fall as an anchor goes deeper, so no depth is skipped on the strength of another. A depth is
ruled out only by a load case that it fails, and accepted only after every case. The search is quick because a
case that defeats one trial usually defeats its neighbours, and so is tried on them first.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ankerlex.engine.language.arrays import Value
from ankerlex.engine.language.nodes import CheckNode
from ankerlex.engine.selection.options import Option
from ankerlex.engine.selection.trials import Trials

#: At most this many of the cases that have governed so far are tried before a long table is.
_SUSPECTS = 16
#: Bundled anchors settle within three rounds. A passport's own rules could ask for one at every depth.
_ROUNDS = 8


@dataclass(frozen=True)
class Passing:
    option: Option
    hef: float
    utilisation: float
    case: int
    check: CheckNode


@dataclass(frozen=True)
class Failing:
    """A depth that fails by at least `excess`, and by less than any other is known to."""

    option: Option
    hef: float
    excess: float


class Search:
    """Remembers, from one set of trials to the next, which of the `count` load cases govern."""

    def __init__(self, count: int) -> None:
        #: The products of which some anchor got no answer.
        self.given_up: set[str] = set()
        self._all = np.arange(count)
        self._suspects: Counter[int] = Counter()

    def run(self, trials: Trials) -> Iterator[Passing | Failing]:
        """One answer for each line of the options that is not given up."""
        numbers: dict[object, int] = {}
        line = np.array([numbers.setdefault(option.line, len(numbers)) for option in trials.options])[trials.option]
        excess, solved = np.zeros(len(line)), np.zeros(len(numbers), dtype=bool)
        accuser = np.full(len(numbers), self._likeliest(trials))
        for rounds in range(_ROUNDS + 1):
            if not len(left := np.flatnonzero((excess == 0) & ~solved[line])):
                break
            if rounds == _ROUNDS:
                self.given_up.update(trials.options[option].line[0] for option in set(trials.option[left].tolist()))
                solved[line[left]] = True
                break
            excess[left] = trials.score(left, accuser[line[left], None]).excess
            heads = _first_of_each(left[excess[left] == 0], line)
            for cases in self._stages():
                scores = trials.score(heads, cases)
                excess[heads], accuser[line[heads]] = scores.excess, scores.case
                passed = np.flatnonzero(scores.excess == 0)
                heads = heads[passed]
            self._suspects.update(scores.case[np.isfinite(scores.excess)].tolist())
            solved[line[heads]] = True
            for trial, place in zip(heads, passed, strict=True):
                option, check = trials.options[trials.option[trial]], trials.graph.checks[scores.check[place]]
                utilisation, case = float(scores.utilisation[place]), int(scores.case[place])
                yield Passing(option, float(trials.hef[trial]), utilisation, case, check)
        nearest = np.argsort(excess, kind="stable")
        for trial in _first_of_each(nearest[~solved[line[nearest]]], line):
            yield Failing(trials.options[trials.option[trial]], float(trials.hef[trial]), float(excess[trial]))

    def _likeliest(self, trials: Trials) -> int:
        if not self._suspects:
            self._suspects.update(trials.score(np.zeros(1, dtype=int), self._all).case.tolist())
        return self._suspects.most_common(1)[0][0]

    def _stages(self) -> list[Value]:
        suspects = np.array([case for case, _ in self._suspects.most_common(_SUSPECTS)])
        return [suspects, self._all] if len(self._all) > 16 * _SUSPECTS else [self._all]


def _first_of_each(trials: Value, line: Value) -> Value:
    return trials[np.unique(line[trials], return_index=True)[1]]
