"""Single changes that make a failing check pass, each found by recalculating."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ankerlex.engine.assessment import assess
from ankerlex.engine.check import check_job
from ankerlex.engine.choices import depths, nearest_depth
from ankerlex.engine.fitting import fit
from ankerlex.engine.job import Job, read_inputs
from ankerlex.engine.job_text import changed
from ankerlex.engine.language.library import Library
from ankerlex.engine.language.run import Run
from ankerlex.engine.problems import InputError
from ankerlex.engine.result import Result

#: Lengths are tried in steps of this many mm, and by at most this many steps.
STEP, MOST_STEPS = 5.0, 160
#: Candidates are screened against the worst load cases, and this many of each kind then get the full check.
_WORST_CASES, _FULL_CHECKS = 6, 4

#: Input names with their new values, lengths in mm; None leaves an input to its default.
Changes = Mapping[str, Any]


@dataclass(frozen=True)
class Advice:
    """`name` is the input that changes. `changes` adds what must go with it, such as a plate that grows with the group.

    `result` is that of the changed job: the check asked about holds in it, but others may not.
    """

    name: str
    changes: Changes
    result: Result


def advise(job: Job, result: Result, library: Library, check: str | None = None) -> list[Advice]:
    """For each input, the least change that makes `check` hold; with no check, that makes the fastening pass."""
    adviser = _Adviser(job, result, library, check)
    return [advice for name, batches in adviser.candidates() if (advice := adviser.first(name, batches))]


class _Adviser:
    def __init__(self, job: Job, result: Result, library: Library, check: str | None) -> None:
        self.job, self.result, self.library, self.check = job, result, library, check
        self.revision = result.anchor.revision
        self.edition = library.graph(result.code)
        self.values, loads = read_inputs(job, self.edition, result.cases.loads)
        worst = result.cases.worst_indices(_WORST_CASES, check)
        self.cases, self.loads = len(worst), {name: column[worst] for name, column in loads.columns.items()}

    def candidates(self) -> Iterator[tuple[str, list[list[Changes]]]]:
        """For each input, its changes from the least up, in batches that share the passport's cells."""
        values = self.values
        for name in (name for name in values if name.startswith("edges.") and values[name] != math.inf):
            yield name, [[{name: length} for length in self._longer(name)]]
        for axis in "xy":
            spacing, plate, gaps = f"layout.s{axis}", f"plate.b{axis}", float(values.get(f"layout.n{axis}", 1)) - 1
            if gaps and spacing in values:
                wider: list[dict[str, Any]] = [{spacing: length} for length in self._longer(spacing)]
                for change in wider if plate in values else ():
                    change[plate] = float(values[plate]) + gaps * (change[spacing] - float(values[spacing]))
                yield spacing, [[*wider]]
        yield from self._other_anchors()
        classes = self.edition.nodes["concrete.class"].type.choices
        stronger = classes[classes.index(self.result.value("concrete.class")) + 1 :]
        yield "concrete.class", [[{"concrete.class": name}] for name in stronger]
        for name in (name for name in ("concrete.h", "plate.t") if name in values):
            yield name, [[{name: length} for length in self._longer(name, 1 if name == "plate.t" else STEP)]]

    def _longer(self, name: str, step: float = STEP) -> list[float]:
        start = float(self.values[name]) // step
        return [step * (start + count) for count in range(1, MOST_STEPS + 1)]

    def _other_anchors(self) -> Iterator[tuple[str, list[list[Changes]]]]:
        anchor, sizes = self.result.anchor, self.revision.passport.sizes
        own = sorted((size for size in sizes if size.name == anchor.size), key=lambda size: size.hef_min)
        # Resistance can fall with depth, so shallower ones are tried too, after the deeper.
        deeper = ([hef for hef in depths(size, STEP) if hef > anchor.hef] for size in own)
        shallower = ([hef for hef in depths(size, STEP)[::-1] if hef < anchor.hef] for size in own[::-1])
        yield "anchor.hef", [[{"anchor.hef": hef} for hef in batch] for batch in (*deeper, *shallower) if batch]
        names = list(dict.fromkeys(size.name for size in sizes))
        here = names.index(anchor.size)
        batches: list[list[Changes]] = []
        for name in (*names[here + 1 :], *names[:here][::-1]):
            hef = nearest_depth([size for size in sizes if size.name == name], anchor.hef)
            batches.append(
                [
                    {"anchor.size": name, "anchor.hef": hef}
                    | ({"plate.hole": None} if "plate.hole" in self.values else {})
                ]
            )
        yield "anchor.size", batches

    def first(self, name: str, batches: Sequence[Sequence[Changes]]) -> Advice | None:
        promising = (changes for batch in batches for changes in self._screened(batch))
        for _, changes in zip(range(_FULL_CHECKS), promising, strict=False):
            try:
                job, loads = changed(self.job, changes), self.result.cases.loads
                result = check_job(job, self.library, lambda *_: self.revision, self.result.code, loads=loads)
            except InputError:
                continue
            failing = {check.id for _, check in result.cases.envelope() if check.status == "fail"}
            if result.verdict == "pass" or (result.verdict == "fail" and self.check and self.check not in failing):
                return Advice(name, changes, result)
        return None

    def _screened(self, batch: Sequence[Changes]) -> list[Changes]:
        """All the batch's candidates against the worst cases, as one run."""
        values = {name: value for name, value in {**self.values, **batch[0]}.items() if value is not None}
        varied = {
            name: np.repeat([changes[name] for changes in batch], self.cases) for name in batch[0] if name in values
        }
        loads = {name: np.tile(column, len(batch)) for name, column in self.loads.items()}
        try:
            fitting = fit(self.revision, self.edition, values)
            if fitting.refusals:
                return []
            found = assess(fitting.graph, Run(values | fitting.values | varied | loads, len(batch) * self.cases))
        except InputError:
            return []
        failed = [o.failed for check, o in found.outcomes.items() if self.check in (None, check.name)]
        bad = np.any([found.outside, found.open, *failed], axis=0).reshape(len(batch), self.cases).any(1)
        return [changes for changes, spoilt in zip(batch, bad, strict=True) if not spoilt]
