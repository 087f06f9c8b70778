"""A job run under some edition, keeping just what an impact study compares."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from ankerlex.engine.fitting import fit
from ankerlex.engine.job import Job, Loads, read_inputs
from ankerlex.engine.job_text import flattened, job_of, values_of
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.nodes import COMPUTED, CheckNode
from ankerlex.engine.passport import Revision
from ankerlex.engine.problems import InputError
from ankerlex.engine.sweep import Batch, Sweep
from ankerlex.engine.text import EMPTY, Text

#: `refused` is a job that the edition takes for bad input.
Verdict = Literal["pass", "fail", "out_of_scope", "refused"]


@dataclass(frozen=True)
class Trial:
    """With `cases`, the names of its `loads`, each load case is judged by itself; otherwise the job as a whole."""

    name: Text
    job: Job
    revision: Revision
    loads: Loads | None = None
    cases: tuple[Text, ...] = ()

    @property
    def parts(self) -> list[slice]:
        return [slice(case, case + 1) for case in range(len(self.cases))] or [slice(None)]


@dataclass(frozen=True)
class Standing:
    """`check` is the one that decides. `reason` says why there is no utilisation."""

    verdict: Verdict
    utilisation: float | None = None
    check: str = ""
    reason: Text = EMPTY


@dataclass(frozen=True)
class Reading:
    """A check in one case. `resistance` is in base units."""

    resistance: float
    utilisation: float


class Attempt:
    """A trial under one graph. Of the `optional` inputs, those that the graph lacks are left out of the job."""

    def __init__(self, trial: Trial, graph: Graph, optional: Collection[str] = ()) -> None:
        self.trial = trial
        self.sweep: Sweep | None = None
        self.error: InputError | None = None
        try:
            job = _without(trial.job, {name for name in optional if name not in graph.rules})
            values, loads = read_inputs(job, graph, trial.loads)
            fitting = fit(trial.revision, graph, values)
            self.sweep = Sweep(Batch(fitting.graph, values | fitting.values, loads, fitting.refusals))
        except InputError as error:
            self.error = error

    @cached_property
    def standings(self) -> list[Standing]:
        return [self._standing(part) for part in self.trial.parts]

    @cached_property
    def checks(self) -> dict[str, CheckNode]:
        return {check.name: check for check in self.sweep.ratings} if self.sweep else {}

    def touches(self, name: str) -> bool:
        """Whether a rule was worked out; in a refused job, any may have been."""
        return self.sweep is None or name in self.sweep.used or name in self.checks

    def turns_on(self, name: str) -> bool:
        """Whether a check or guard may have had a part in the verdict: it fails, governs, or stops a case."""
        sweep, check = self.sweep, self.checks.get(name)
        if sweep is None or sweep.undecided.any():
            return True
        governs = any(standing.check == name for standing in self.standings)
        return check is not None and (governs or bool(sweep.ratings[check].failed.any()))

    def behind(self, check: str) -> Collection[str]:
        """All that a check depends on, through the passport's formulas too."""
        return self.sweep.batch.graph.links.reach.get(check, ()) if self.sweep else ()

    def worst_cases(self) -> dict[str, int]:
        """For each check that was computed, the case in which it is used most."""
        found = {}
        for check, rating in self.sweep.ratings.items() if self.sweep else ():
            if (computed := rating.state == COMPUTED).any():
                found[check.name] = int(np.where(computed, rating.utilisation, -np.inf).argmax())
        return found

    def reading(self, name: str, case: int) -> Reading | None:
        sweep, check = self.sweep, self.checks.get(name)
        if sweep is None or check is None or sweep.ratings[check].state[case] != COMPUTED or sweep.outside[case]:
            return None
        part, there = (sweep.whole, case) if sweep.whole else (sweep.batch.assess(slice(case, case + 1)), 0)
        outcome = part.outcomes[check]
        return Reading(float(outcome.resistance[there]), float(outcome.utilisation[there]))

    def _standing(self, part: slice) -> Standing:
        if (sweep := self.sweep) is None:
            assert self.error is not None
            return Standing("refused", reason=self.error.text)
        if sweep.undecided[part].any():
            reasons = (f.text for f in sweep.findings if f.level == "out_of_scope" and f.cases[part].any())
            return Standing("out_of_scope", reason=next(reasons, EMPTY))
        case = int(sweep.utilisation[part].argmax())
        governing = list(self.checks)[sweep.governing[part][case]]
        failed = [check.name for check, rating in sweep.ratings.items() if rating.failed[part].any()]
        deciding = failed[0] if failed and governing not in failed else governing
        return Standing("fail" if failed else "pass", float(sweep.utilisation[part][case]), deciding)


def _without(job: Job, names: Collection[str]) -> Job:
    if not names:
        return job
    values = {name: value for name, value in values_of(job).items() if name not in names}
    loads = [{k: v for k, v in flattened(case).items() if f"load.{k}" not in names} for case in job.load]
    return job_of(job.code, values, loads)
