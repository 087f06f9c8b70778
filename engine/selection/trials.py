"""Many anchors under many load cases in one run: the passport's values vary from case to case, as the loads do."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ankerlex.engine.assessment import governing, is_detailing, undecided
from ankerlex.engine.job import Loads
from ankerlex.engine.language.arrays import Value, unknown
from ankerlex.engine.language.inputs import Plain
from ankerlex.engine.language.run import Run
from ankerlex.engine.selection.options import Option
from ankerlex.engine.sweep import cases_at_once

#: Only ranks the misses: an anchor twice too deep for the slab is further from passing than one twice too weak.
_DETAILING_POWER = 8


@dataclass
class Scores:
    """For each trial, at its worst `case`: the `utilisation`, and the position of its `check` in the graph.

    `excess` is 0 for a pass, at least 1 and growing with the worst ratio for a failure, and infinite out of scope.
    """

    excess: Value
    utilisation: Value
    case: Value
    check: Value


class Trials:
    """Every depth of some options that share a graph. A trial is a position in `option`, `hef` and `line`."""

    def __init__(self, options: Sequence[Option], job: Mapping[str, Plain], loads: Loads) -> None:
        self.options, self.graph = options, options[0].fitting.graph
        self._job, self._loads = job, loads
        self.option = np.repeat(np.arange(len(options)), [len(option.depths) for option in options])
        self.hef = np.concatenate([option.depths for option in options]).astype(float)
        names = dict.fromkeys(name for option in options for name in option.values)
        blanks = {name: self.graph.nodes[name].type.blank for name in names if name in self.graph.nodes}
        self._values = {
            name: np.array([option.values.get(name, blank) for option in options]) for name, blank in blanks.items()
        }
        self._chunk = cases_at_once(self.graph, job, [*self._values, "anchor.hef", *loads.columns])

    def score(self, trials: Value, cases: Value) -> Scores:
        """`cases` has a row of load cases for each trial, or one row for all."""
        cases = np.broadcast_to(cases, (len(trials), cases.shape[-1]))
        size, width = len(trials), cases.shape[1]
        best = Scores(np.zeros(size), np.full(size, -np.inf), np.zeros(size, dtype=int), np.zeros(size, dtype=int))
        height = max(self._chunk // width, 1)
        for top in range(0, size, height):
            rows = slice(top, top + height)
            for left in range(0, width, self._chunk):
                self._improve(best, rows, trials[rows], cases[rows, left : left + self._chunk])
        return best

    def _improve(self, best: Scores, rows: slice, trials: Value, cases: Value) -> None:
        excess, utilisation, check = (column.reshape(cases.shape) for column in self._rate(trials, cases))
        worst = np.arange(len(trials)), np.where(excess.any(1, keepdims=True), excess, utilisation).argmax(1)
        so_far = best.excess[rows]
        worse = (excess[worst] > so_far) | ((excess[worst] == so_far) & (utilisation[worst] > best.utilisation[rows]))
        pairs = (best.excess, excess), (best.utilisation, utilisation), (best.case, cases), (best.check, check)
        for kept, found in pairs:
            np.copyto(kept[rows], found[worst], where=worse)

    def _rate(self, trials: Value, cases: Value) -> tuple[Value, Value, Value]:
        options, width = self.option[trials], cases.shape[1]
        anchors = {name: column[options] for name, column in self._values.items()} | {"anchor.hef": self.hef[trials]}
        values: dict[str, object] = dict(self._job)
        for name, column in anchors.items():
            if not np.all(unknown(column)):
                values[name] = column[0] if (column == column[0]).all() else column.repeat(width)
        run = Run(values | {name: column[cases.ravel()] for name, column in self._loads.columns.items()}, cases.size)
        excess = np.where(undecided(self.graph, run), np.inf, 0.0)
        for check in self.graph.checks:
            outcome = check.outcome(run)
            ratio = np.maximum(outcome.utilisation, 1.0) ** (_DETAILING_POWER if is_detailing(check.name) else 1)
            np.maximum(excess, ratio, out=excess, where=outcome.failed)
        return excess, *governing(self.graph.checks, run)
