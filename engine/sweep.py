"""Any number of load cases, assessed a chunk at a time. Only how each check came out is kept."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from weakref import WeakSet

import numpy as np

from ankerlex.engine.assessment import Assessment, Finding, assess, governing, is_detailing, require_anchors
from ankerlex.engine.editions import passport_clause
from ankerlex.engine.job import Loads
from ankerlex.engine.language import run as running
from ankerlex.engine.language.arrays import Value, holds, some
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.nodes import ABSENT, COMPUTED, CheckNode, InputNode, Node
from ankerlex.engine.language.run import Run
from ankerlex.engine.language.syntax import Expr
from ankerlex.engine.text import Text

CHUNK = running.CHUNK
#: The bytes that the cases of one run may take; heavier rules get fewer cases at a time.
_ROOM = 256 << 20

#: Gets how much is done, and how much there is in all.
Progress = Callable[[int, int], None]


def cases_at_once(graph: Graph, values: Mapping[str, object], varying: Iterable[str]) -> int:
    """A chunk, or as many cases as fit in the memory. `values` hold for every case, and the names `varying` do not."""
    sizes, reach = dict(graph.meter.sizes), graph.links.reach
    unsettled, run = reach.marking(name for name in varying if name in reach.bit), Run(values)
    for name, axis in graph.axes.items():
        if not unsettled & reach.bits[name]:
            sizes[axis.dimension] = len(run.get(axis))
    return max(min(CHUNK, _ROOM // (8 * graph.work.held(sizes) + 1)), 1)


@dataclass(frozen=True)
class Batch:
    """One fastening under its load cases. `refusals` say why the passport does not cover it."""

    graph: Graph
    values: Mapping[str, object]
    loads: Loads
    refusals: Sequence[Text] = ()
    _runs: WeakSet[Run] = field(default_factory=WeakSet, init=False, repr=False, compare=False)

    def __len__(self) -> int:
        return len(self.loads.names)

    @cached_property
    def chunk(self) -> int:
        return cases_at_once(self.graph, self.values, self.loads.columns) if len(self) > 1 else 1

    def chunks(self) -> Iterator[slice]:
        return (slice(start, start + self.chunk) for start in range(0, len(self), self.chunk))

    def run(self, cases: slice) -> Run:
        # NumPy is several times quicker on scalars than on arrays of one.
        columns = {name: column[0 if len(self) == 1 else cases] for name, column in self.loads.columns.items()}
        # Whoever reads a result keeps many runs, which together must fit in the room of one.
        if sum(earlier.held for earlier in self._runs) > _ROOM // 2:
            for earlier in self._runs:
                earlier.forget()
        self._runs.add(run := Run({**self.values, **columns}, len(range(len(self))[cases])))
        return run

    def assess(self, cases: slice) -> Assessment:
        run = self.run(cases)
        clause, everywhere = passport_clause(self.graph), np.ones(run.cases, dtype=bool)
        refused = [Finding("passport.not_covered", "out_of_scope", clause, text, everywhere) for text in self.refusals]
        return assess(self.graph, run, refused)


@dataclass(frozen=True)
class Rating:
    """One check in each case; see `Outcome`."""

    state: Value
    utilisation: Value
    failed: Value


@dataclass(frozen=True)
class Peak:
    value: float
    case: int


class Sweep:
    """For each case: whether it is `outside` the scope or `undecided` for any reason, whether it `failed`, its
    `utilisation`, and the position in `ratings` of the check that is `governing`.

    `peaks` has, for a check and one of its exemptions, each number of the reason at its largest: the force that
    reinforcement must take is that of the worst case, though the check is waived in all alike.

    `used` names the rules that were evaluated, and `inputs` the inputs among them.
    """

    def __init__(self, batch: Batch, progress: Progress | None = None) -> None:
        require_anchors(batch.graph)
        self.batch = batch
        count = len(batch)
        self.outside, self.undecided, self.failed = np.zeros((3, count), dtype=bool)
        self.utilisation, self.governing = np.zeros(count), np.zeros(count, dtype=np.int16)
        self.ratings = {
            check: Rating(np.full(count, ABSENT, dtype=np.int16), np.zeros(count), np.zeros(count, dtype=bool))
            for check in sorted(batch.graph.checks, key=lambda check: is_detailing(check.name))
        }
        self.peaks: dict[tuple[CheckNode, int], dict[Expr, Peak]] = {}
        self.used: set[str] = set()
        self.inputs: set[str] = set()
        self._held: set[Node] = set()
        self._findings: dict[tuple[str, int], Finding] = {}
        #: The assessment itself, where one chunk held every case.
        self.whole: Assessment | None = None
        for cases in batch.chunks():
            part = batch.assess(cases)
            self._take_outcomes(part, cases)
            self._take_findings(part, cases)
            self._take_peaks(part, cases)
            self._take_names(part)
            self.whole = part if count <= batch.chunk else None
            if progress:
                progress(min(cases.stop, count), count)

    @property
    def findings(self) -> list[Finding]:
        return list(self._findings.values())

    def ever_holds(self, name: str) -> bool:
        """Whether a yes-or-no value is true for any member in any case; over chunks, in any that needed it."""
        node = self.batch.graph.nodes[name]
        return some(holds(self.whole.run.get(node))) if self.whole else node in self._held

    def _take_outcomes(self, part: Assessment, cases: slice) -> None:
        self.outside[cases], self.undecided[cases] = part.outside, part.outside | part.open
        if not part.outcomes:
            return
        self.utilisation[cases], self.governing[cases] = governing(list(self.ratings), part.run)
        for check, rating in self.ratings.items():
            outcome = part.outcomes[check]
            rating.state[cases], rating.utilisation[cases] = outcome.state, outcome.utilisation
            rating.failed[cases] = outcome.failed
            self.failed[cases] |= outcome.failed

    def _take_findings(self, part: Assessment, cases: slice) -> None:
        """A message keeps the words of the first case that it concerns."""
        seen: Counter[str] = Counter()
        for finding in part.findings:
            seen[finding.id] += 1
            if (key := (finding.id, seen[finding.id])) not in self._findings:
                self._findings[key] = replace(finding, cases=np.zeros(len(self.batch), dtype=bool))
            self._findings[key].cases[cases] = finding.cases

    def _take_peaks(self, part: Assessment, cases: slice) -> None:
        for check, outcome in part.outcomes.items():
            for position, exemption in enumerate(check.rule.exemptions):
                if exemption.fields and some(exempt := (outcome.state == position) & ~part.outside):
                    peaks = self.peaks.setdefault((check, position), {})
                    for name in (name for name in exemption.fields if check.parts[name].type.kind == "number"):
                        peak = _peak(np.where(exempt, part.run.get(check.parts[name]), -np.inf), cases.start)
                        peaks[name] = max(peaks.get(name, peak), peak, key=lambda p: (np.isnan(p.value), p.value))

    def _take_names(self, part: Assessment) -> None:
        """What a result only shows counts as used too."""
        for check, outcome in part.outcomes.items():
            for name in check.rule.shows if check.rule.shows and COMPUTED in outcome.state else ():
                part.run.get(check.parts[name])
        nodes = [term for term in part.run.memo if isinstance(term, Node)]
        self.used.update([node.name for node in nodes])
        self.inputs.update([node.name for node in nodes if isinstance(node, InputNode)])
        if len(self.batch) > self.batch.chunk:
            self._held.update(n for n in nodes if n.type.kind == "truth" and some(holds(part.run.memo[n])))


def _peak(values: Value, start: int) -> Peak:
    """An unknown value outranks all."""
    by_case = values.reshape(-1, values.shape[-1]).max(0)
    case = int(by_case.argmax())
    return Peak(float(by_case[case]), start + case)
