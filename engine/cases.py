"""The load cases of a result: the worst ones, the envelope, the supports, and any one of them in full."""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import Any, overload

import numpy as np

from ankerlex.engine.case_reader import CaseReader
from ankerlex.engine.explain import locate
from ankerlex.engine.language.arrays import Value
from ankerlex.engine.language.nodes import ABSENT, CheckNode
from ankerlex.engine.language.trace import Step, as_data, written
from ankerlex.engine.problems import refuse
from ankerlex.engine.result import CaseResult, CaseSummary, CheckResult, Support, Verdict
from ankerlex.engine.sweep import Sweep
from ankerlex.engine.text import Text, joined, shorten, suggest

#: A long table keeps only its ratings. To read a case in full, the block of this many around it is run again.
_BLOCK = 128
_BLOCKS_KEPT = 32


class Cases(Sequence[CaseResult]):
    def __init__(self, sweep: Sweep, source: Callable[[str], Text]) -> None:
        batch = sweep.batch
        self.sweep, self.graph, self.loads, self.names = sweep, batch.graph, batch.loads, batch.loads.names
        #: The names that the assessment evaluated; an explanation may evaluate more later.
        self.used = frozenset(sweep.used)
        self.supplied = frozenset([*batch.values, *batch.loads.columns])
        self.ever_holds = sweep.ever_holds
        self._block = len(batch) if sweep.whole else _BLOCK
        self._readers = lru_cache(_BLOCKS_KEPT)(
            lambda start: CaseReader(sweep.whole or batch.assess(slice(start, start + _BLOCK)), source)
        )

    def __len__(self) -> int:
        return len(self.names)

    @overload
    def __getitem__(self, index: int) -> CaseResult: ...
    @overload
    def __getitem__(self, index: slice) -> list[CaseResult]: ...
    def __getitem__(self, index: int | slice) -> CaseResult | list[CaseResult]:
        chosen = range(len(self))[index]
        if not isinstance(chosen, int):
            return [self[case] for case in chosen]
        reader, there = self._reader(chosen)
        return reader.case(there, self.names[chosen])

    def summary(self, case: int) -> CaseSummary:
        """The head of a case, at no cost."""
        sweep = self.sweep
        if sweep.undecided[case]:
            return CaseSummary(self.names[case], "out_of_scope", None, None)
        ratings = sweep.ratings.items() if sweep.failed[case] else ()
        failed = tuple(check.name for check, rating in ratings if rating.failed[case])
        utilisation, governing = float(sweep.utilisation[case]), self._ids[sweep.governing[case]]
        return CaseSummary(self.names[case], "fail" if failed else "pass", utilisation, governing, failed)

    def deciding(self, case: CaseSummary) -> Text:
        """The label of the governing check; but if that one holds and the case fails, those of the checks that do."""
        ids = case.failed if case.failed and case.check not in case.failed else filter(None, [case.check])
        return joined((self.graph.rules[id].title for id in ids), "; ")

    @cached_property
    def worst(self) -> int:
        sweep = self.sweep
        if sweep.undecided.any():
            return int(sweep.undecided.argmax())
        return int(np.where(sweep.failed | ~sweep.failed.any(), sweep.utilisation, -1).argmax())

    def worst_indices(self, count: int, check: str | None = None) -> list[int]:
        """The cases that are worst overall, then those worst for one check."""
        overall = np.where(self.sweep.undecided, np.inf, self.sweep.utilisation)
        ranks = [overall, *(self._rank(node) for node in self.sweep.ratings if node.name == check)]
        return list(dict.fromkeys(case for rank in ranks for case in np.argsort(-rank, kind="stable")[:count].tolist()))

    def least_safe(self, count: int) -> list[int]:
        """The cases out of scope, then those that fail, then the rest by their utilisation."""
        return [int(case) for case in self._by_safety[:count]]

    def envelope(self) -> list[tuple[str, CheckResult]]:
        """Each check in its worst case, with that case's name. A reason has its numbers at their peaks."""
        return list(self._envelope)

    @cached_property
    def _envelope(self) -> list[tuple[str, CheckResult]]:
        found = []
        for check, rating in self.sweep.ratings.items():
            rank = self._rank(check)
            if np.isfinite(rank[case := int(rank.argmax())]):
                peaks = self.sweep.peaks.get((check, rating.state[case]), {})
                case = next((peak.case for peak in peaks.values()), case)
                reader, there = self._reader(case)
                largest = {
                    name.word: written(check.parts[name], np.float64(peak.value)) for name, peak in peaks.items()
                }
                found.append((self.names[case], reader.check(check, there, **largest)))
        return found

    def supports(self) -> list[Support]:
        """In the table's order; none if it has no column of supports."""
        if self.loads.supports is None:
            return []
        numbers: dict[str, int] = {}
        of_case = np.array([numbers.setdefault(name, len(numbers)) for name in self.loads.supports])
        _, first, counts = np.unique(of_case[self._by_safety], return_index=True, return_counts=True)
        worst = self._by_safety[first].tolist()
        return [
            Support(name, count, self.summary(case))
            for name, count, case in zip(numbers, counts.tolist(), worst, strict=True)
        ]

    def largest_utilisation(self) -> float | None:
        return None if self.sweep.undecided.any() else float(self.sweep.utilisation.max())

    def tally(self, verdict: Verdict) -> int:
        undecided = self.sweep.undecided
        failed = self.sweep.failed & ~undecided
        return int({"fail": failed, "out_of_scope": undecided, "pass": ~(failed | undecided)}[verdict].sum())

    def find(self, name: str | None) -> int:
        if name is None:
            return self.worst
        if name not in self.names:
            text = Text("no load case is named “{name}”.", "нет сочетания «{name}».").format(name=shorten(name))
            raise refuse(text + suggest(name, self.names[:1000]), field="case")
        return self.names.index(name)

    def explain(self, name: str, case: str | None) -> Step:
        reader, there = self._reader(self.find(case))
        return reader.tracer.step(*locate(reader.tracer, name, there))

    def value(self, name: str, case: str | None) -> Any:
        reader, there = self._reader(self.find(case))
        node, at = locate(reader.tracer, name, there)
        return as_data(reader.tracer.value(node, at), node.type.kind, node.unit)

    @cached_property
    def _ids(self) -> list[str]:
        return [check.name for check in self.sweep.ratings]

    @cached_property
    def _by_safety(self) -> Value:
        return np.lexsort((-self.sweep.utilisation, ~self.sweep.failed, ~self.sweep.undecided))

    def _reader(self, case: int) -> tuple[CaseReader, int]:
        """The reader that holds a case, and the case's position in it."""
        there = case % self._block
        return self._readers(case - there), there

    def _rank(self, check: CheckNode) -> Value:
        """How bad each case is for a check; −∞ where it has no such check."""
        rating = self.sweep.ratings[check]
        rank = check.severity(rating.state, rating.utilisation, rating.failed)
        return np.where(self.sweep.outside | (rating.state == ABSENT), -np.inf, rank)
