"""The columns of the table, cut from a result's arrays a block of rows at a time."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from ankerlex.engine.assessment import is_detailing
from ankerlex.engine.language.arrays import Value
from ankerlex.engine.language.nodes import ABSENT, COMPUTED, EXHAUSTED, UNKNOWN, CheckNode
from ankerlex.engine.result import Result
from ankerlex.engine.sweep import Progress, Sweep
from ankerlex.engine.text import EMPTY, Language, Text
from ankerlex.ui.texts import CLAUSE, LEVELS, STATUSES, VERDICTS

Cell = float | str
#: A `ratio` is a utilisation, or the words that stand in for one.
Kind = Literal["text", "number", "ratio"]

DECIMALS = 3
CASE = Text("Load case", "Сочетание")
SUPPORT = Text("Support", "Опора")
VERDICT = Text("Verdict", "Результат")
UTILISATION = Text("Utilisation", "Использование")
GOVERNING = Text("Governing check", "Определяющая проверка")
NOT_MET = Text("Not met", "Не выполнено")

_BLOCK = 10_000
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Column:
    heading: str
    kind: Kind
    cells: Callable[[slice], Sequence[Cell]]


def printable(words: str) -> str:
    return _UNPRINTABLE.sub(" ", words)


def blocks(count: int, progress: Progress | None) -> Iterator[slice]:
    for start in range(0, count, _BLOCK):
        yield (rows := slice(start, min(start + _BLOCK, count)))
        if progress:
            progress(rows.stop, count)


def label(check: CheckNode) -> Text:
    return check.rule.title


def ratios(values: Value, failed: Value) -> Value:
    """Rounded as `utilisation_text` rounds: a failure just over 1 stays over 1."""
    cells = np.round(np.where(failed & (values > 1), np.maximum(values, 1 + 10**-DECIMALS), values), DECIMALS) + 0.0
    return np.where(values >= EXHAUSTED, "∞", cells.astype(object))


def columns(result: Result, language: Language) -> list[Column]:
    sweep, loads = result.cases.sweep, result.cases.loads
    reader, found = _Reader(sweep, language), []

    def add(heading: Text, kind: Kind, cells: Callable[[slice], Sequence[Cell]]) -> None:
        found.append(Column(heading.into(language), kind, cells))

    numbers = range(1, len(loads.names) + 1) if loads.rows is None else loads.rows
    add(Text("No.", "№") if loads.rows is None else Text("File row", "Строка файла"), "number", numbers.__getitem__)
    if loads.supports is not None:
        add(SUPPORT, "text", loads.supports.__getitem__)
    add(CASE, "text", loads.names.__getitem__)
    for name in (name for name in result.cases.graph.nodes if name in loads.columns):
        unit = result.cases.graph.nodes[name].unit
        heading = Text.same(name.removeprefix("load.")) + (Text.same(", ") + unit.name if unit.name else EMPTY)
        add(heading, "number", partial(_loads, loads.columns[name], unit.size))
    add(VERDICT, "text", reader.verdicts)
    add(UTILISATION, "ratio", reader.utilisations)
    add(GOVERNING, "text", reader.governing)
    add(NOT_MET, "text", reader.not_met)
    for check, rating in sweep.ratings.items():
        if not is_detailing(check.name) and np.any((rating.state != ABSENT) & ~sweep.outside):
            add(label(check), "ratio", partial(reader.mechanism, check))
    return found


def _loads(values: Value, size: float, rows: slice) -> list[Cell]:
    return _listed(values[rows] / size + 0.0, blank=np.isnan(values[rows]))


def _listed(cells: Value, blank: Value) -> list[Cell]:
    listed: list[Cell] = np.where(blank, "", cells.astype(object)).tolist()
    return listed


class _Reader:
    def __init__(self, sweep: Sweep, language: Language) -> None:
        self._sweep, self._language = sweep, language
        self._labels = np.array([label(check).into(language) for check in sweep.ratings], dtype=object)

    def verdicts(self, rows: slice) -> list[Cell]:
        words = [VERDICTS[verdict].into(self._language) for verdict in ("pass", "fail", "out_of_scope")]
        return [words[code] for code in np.where(self._sweep.undecided[rows], 2, self._sweep.failed[rows]).tolist()]

    def utilisations(self, rows: slice) -> list[Cell]:
        sweep = self._sweep
        return _listed(ratios(sweep.utilisation[rows], sweep.failed[rows]), sweep.undecided[rows])

    def governing(self, rows: slice) -> list[Cell]:
        return _listed(self._labels[self._sweep.governing[rows]], self._sweep.undecided[rows])

    def not_met(self, rows: slice) -> list[Cell]:
        """Only the clause of a scope limit: the numbers in its message are those of one case."""
        sweep = self._sweep
        causes: dict[Text, Value] = {}
        for finding in (finding for finding in sweep.findings if finding.level == "out_of_scope"):
            clause = Text.same(", ") + CLAUSE.format(number=finding.clause) if finding.clause else EMPTY
            cause = LEVELS["out_of_scope"] + clause
            causes[cause] = causes.get(cause, False) | finding.cases[rows]
        failures = ((label(check), own.failed[rows] & ~sweep.outside[rows]) for check, own in sweep.ratings.items())
        cells = np.full(len(sweep.failed[rows]), "", dtype=object)
        for cause, cases in (*causes.items(), *failures):
            cells[cases] += f"; {cause.into(self._language)}"
        return [cell[2:] for cell in cells.tolist()]

    def mechanism(self, check: CheckNode, rows: slice) -> list[Cell]:
        rating = self._sweep.ratings[check]
        state = rating.state[rows]
        cells = ratios(np.where(state == COMPUTED, rating.utilisation[rows], 0.0), rating.failed[rows])
        cells[state == UNKNOWN] = STATUSES["not_checked"].into(self._language)
        for position, exemption in enumerate(check.rule.exemptions):
            cells[state == position] = STATUSES[exemption.status].into(self._language)
        return _listed(cells, (state == ABSENT) | self._sweep.outside[rows])
