"""A job and a catalog, to the anchors that pass."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby
from typing import Any

from ankerlex.engine.check import about_loads, about_revision, check_job
from ankerlex.engine.editions import edition
from ankerlex.engine.job import Job, Loads, read_inputs
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.inputs import Plain
from ankerlex.engine.language.library import Library
from ankerlex.engine.passport import Revision
from ankerlex.engine.problems import InputError, refuse
from ankerlex.engine.provenance import about_rules
from ankerlex.engine.result import Message, Result
from ankerlex.engine.selection.answer import Candidate, NearMiss, Selection
from ankerlex.engine.selection.options import SITE, Filters, Option, options
from ankerlex.engine.selection.search import Failing, Passing, Search
from ankerlex.engine.selection.trials import Trials
from ankerlex.engine.sweep import Progress
from ankerlex.engine.text import Text

NEAR_MISSES = 8

_LOOK_CLOSER = Text(
    "Check the anchor that you choose: its own warnings, and what is left unchecked, are shown there.",
    "Выполните проверку выбранного анкера: в ней показаны его предупреждения и то, что не проверено.",
)
_UNFIT = Text(
    "These passports do not fit the edition or the job, and were left out: {products}. A check of one says why.",
    "Эти паспорта не подходят к редакции или заданию и не учтены: {products}. Причину покажет проверка такого анкера.",
)
_GIVEN_UP = Text(
    "The search for an embedment was given up for some anchors of {products}; they are not listed.",
    "Для части анкеров {products} подбор глубины прекращён; в списке их нет.",
)
_HOLE = Text(
    "plate.hole is given, so it holds for every anchor: thicker ones are ruled out, and thinner ones sit in "
    "oversize holes. Leave it out to have the holes follow the anchor.",
    "Задан диаметр отверстий plate.hole, и он принят для всех анкеров: более толстые не подходят, а для более тонких "
    "отверстия считаются увеличенными. Уберите его, чтобы отверстия подбирались по анкеру.",
)
_NONE_PERMITTED = Text(
    "No passport that the filters keep permits the job's concrete, crack state and holes.",
    "Ни один из отобранных паспортов не допускает заданные бетон, трещины и отверстия.",
)


def select_anchors(
    job: Job,
    library: Library,
    revisions: Sequence[Revision],
    code: str | None = None,
    today: date | None = None,
    *,
    loads: Loads | None = None,
    filters: Filters | None = None,
    limit: int | None = None,
    progress: Progress | None = None,
) -> Selection:
    """Ranked by diameter, then embedment. With a `limit`, thicker anchors are not tried once enough have passed."""
    if limit is not None and limit < 1:
        raise refuse(Text("must be at least 1.", "должно быть не меньше 1."), field="limit")
    graph, filters = edition(library, code or job.code), filters or Filters()
    reminders, job = about_loads(job, loads, graph), with_anchor(job, {})
    values, loads = read_inputs(job, graph, loads)
    filters.refuse_unknown([revision.passport for revision in revisions])
    lapsed = [r.passport.product for r in revisions if any(about_revision(r, "", today or date.today()))]
    offered: list[Option] = []
    unfit: list[str] = []
    for revision in (revision for revision in revisions if revision.passport.product not in lapsed):
        try:
            offered += list(options(revision, graph, values, filters))
        except InputError:
            unfit.append(revision.passport.product)
    search = Search(len(loads.names))
    found = list(_search(search, offered, values, loads, limit, progress))
    passing = sorted((answer for answer in found if isinstance(answer, Passing)), key=_rank)[:limit]
    candidates = tuple(_candidate(answer, values, loads) for answer in passing)
    misses = _nearest([answer for answer in found if isinstance(answer, Failing)], passing)
    explainer = _Explainer(job, library, graph.pack.id, values, loads)
    near_misses = tuple(map(explainer.explain, misses))
    if not passing and misses and len(explainer.errors) == len(misses):
        raise explainer.errors[0]
    left_out = Text("Passports that are not in force were left out: ", "Не учтены недействующие паспорта: ")
    remarks = {
        "select.hole": "plate.hole" in values and _HOLE,
        "select.lapsed": bool(lapsed) and left_out + Text.same(", ".join(lapsed) + "."),
        "select.unfit": bool(unfit) and _UNFIT.format(products=", ".join(unfit)),
        "select.given_up": bool(search.given_up) and _GIVEN_UP.format(products=", ".join(sorted(search.given_up))),
        "select.none_permitted": not offered and not unfit and _NONE_PERMITTED,
        "select.check": bool(passing) and _LOOK_CLOSER,
    }
    messages = (
        *reminders,
        *(Message("loads.reading", "note", "", text) for text in loads.notes),
        *(Message(id, "note", "", text) for id, text in remarks.items() if text),
        *(explainer.warnings(candidates[0]) if candidates else about_rules(library, graph.pack.id)),
    )
    return Selection(graph.pack.id, graph.pack.title, candidates, near_misses, len(found), messages)


def with_anchor(job: Job, anchor: Mapping[str, Any]) -> Job:
    """The job with another anchor in the same holes."""
    tables = dict(job.model_extra or {})
    own = tables.get("anchor")
    site = {key: own[key] for key in SITE if key in own} if isinstance(own, Mapping) else {}
    return Job.model_validate(
        tables | {"code": job.code, "project": job.project, "load": job.load, "anchor": site | dict(anchor)}
    )


def _search(
    search: Search,
    offered: list[Option],
    values: Mapping[str, Plain],
    loads: Loads,
    limit: int | None,
    progress: Progress | None,
) -> Iterator[Passing | Failing]:
    """An anchor whose columns differ in their formulas is searched a graph at a time; its best answer stands."""
    done = passed = 0
    offered = sorted(offered, key=lambda option: option.diameter)
    for _, alike in groupby(offered, lambda option: limit and option.diameter):
        answers: dict[object, list[Passing | Failing]] = {}
        for group in _by_graph(alike):
            for answer in search.run(Trials(group, values, loads)):
                answers.setdefault(answer.option.line, []).append(answer)
            if progress:
                progress(done := done + len(group), len(offered))
        for own in answers.values():
            yield (best := min(own, key=lambda a: (a.excess if isinstance(a, Failing) else 0, a.hef)))
            passed += isinstance(best, Passing)
        if limit and passed >= limit:
            return


def _by_graph(offered: Iterable[Option]) -> list[list[Option]]:
    groups: dict[Graph, list[Option]] = {}
    for option in offered:
        groups.setdefault(option.fitting.graph, []).append(option)
    return [sorted(group, key=lambda option: option.depths[0]) for group in groups.values()]


def _rank(answer: Passing) -> tuple[float, float, float, tuple[str, ...]]:
    return answer.option.diameter, answer.hef, round(answer.utilisation, 9), answer.option.line[:3]


def _candidate(answer: Passing, values: Mapping[str, Plain], loads: Loads) -> Candidate:
    option, rule = answer.option, answer.check.rule
    choice = option.anchor(answer.hef, values), option.fitting.revision, option.diameter
    return Candidate(*choice, answer.utilisation, loads.names[answer.case], rule.name, rule.title)


def _nearest(failing: list[Failing], passing: list[Passing]) -> list[Failing]:
    """One steel of each size. Those no thicker than the best anchor come first: they are the ones worth mending."""
    best = passing[0].option.diameter if passing else float("inf")
    order = sorted(failing, key=lambda f: (f.excess == float("inf"), f.option.diameter > best, f.excess))
    distinct: dict[object, Failing] = {}
    for answer in order:
        distinct.setdefault(answer.option.line[:2], answer)
    return list(distinct.values())[:NEAR_MISSES]


class _Explainer:
    """`errors` collects the faults that kept a job with one of these anchors from being checked at all."""

    def __init__(self, job: Job, library: Library, code: str, values: Mapping[str, Plain], loads: Loads) -> None:
        self._job, self._library, self._code, self._values, self._loads = job, library, code, values, loads
        self.errors: list[InputError] = []

    def warnings(self, first: Candidate) -> Iterator[Message]:
        """Most are about the job, such as its seismicity, and so bear on the whole list."""
        head = Text("For the first anchor: ", "Для первого анкера: ")
        return (
            replace(m, text=head + m.text)
            for m in self._check(first.anchor, first.revision).messages
            if m.level == "warning" and not m.id.startswith("loads.")
        )

    def _check(self, anchor: Mapping[str, Any], revision: Revision) -> Result:
        job = with_anchor(self._job, anchor)
        return check_job(job, self._library, lambda *_: revision, self._code, loads=self._loads)

    def explain(self, miss: Failing) -> NearMiss:
        anchor, revision = miss.option.anchor(miss.hef, self._values), miss.option.fitting.revision
        choice = anchor, revision, miss.option.diameter
        try:
            result = self._check(anchor, revision)
        except InputError as error:
            self.errors.append(error)
            return NearMiss(*choice, "out_of_scope", None, (), (error.text,))
        failures = tuple((case, check) for case, check in result.cases.envelope() if check.status == "fail")
        reasons = tuple(message.text for message in result.messages if message.level == "out_of_scope")
        return NearMiss(*choice, result.verdict, result.utilisation, failures, reasons)
