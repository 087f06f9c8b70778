"""A job, an edition and a passport, to a result."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from functools import cache
from importlib.metadata import version

import numpy as np

from ankerlex.engine.assessment import Finding
from ankerlex.engine.cases import Cases
from ankerlex.engine.editions import edition, passport_clause
from ankerlex.engine.fitting import Fitting, fit
from ankerlex.engine.job import Job, Loads, read_inputs
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.library import Library
from ankerlex.engine.language.syntax import Input
from ankerlex.engine.passport import Note, Revision
from ankerlex.engine.problems import refuse
from ankerlex.engine.provenance import about_rules
from ankerlex.engine.result import AnchorUsed, Message, Result
from ankerlex.engine.sweep import Batch, Progress, Sweep
from ankerlex.engine.text import Text

#: Gives the revision of a product: the one pinned, or else the one in force.
FindPassport = Callable[[str, str | None], Revision]
_TYPED_LOADS = Text(
    "This job was saved with a table of loads attached, but does not carry it. The loads here are the typed ones. "
    "Attach the table again.",
    "Задание сохранено с приложенной таблицей нагрузок, но самой таблицы не содержит. Сейчас действуют нагрузки, "
    "введённые вручную. Приложите таблицу заново.",
)
_BEYOND_TABLE = Text(
    "A table cannot give these loads of the edition, so NO CASE HERE HAS THEM: {names}. Type in the cases that do.",
    "Эти нагрузки редакции из таблицы не читаются, поэтому ЗДЕСЬ ОНИ НЕ УЧТЕНЫ: {names}. Сочетания с ними "
    "введите вручную.",
)
NO_TABLE = Message("loads.no_table", "warning", "", _TYPED_LOADS)


@cache
def program_version() -> str:
    return version("ankerlex")


def check_job(
    job: Job,
    library: Library,
    find: FindPassport,
    code: str | None = None,
    today: date | None = None,
    *,
    loads: Loads | None = None,
    progress: Progress | None = None,
) -> Result:
    """`loads` replace the job's own."""
    graph = edition(library, code or job.code)
    reminders = about_loads(job, loads, graph)
    values, loads = read_inputs(job, graph, loads)
    if "anchor.product" not in values:
        text = Text("not given. “catalog list” shows the products.", "не задано. Список марок выводит «catalog list».")
        raise refuse(text, field="anchor.product")
    revision = revision_named(values, find)
    fitting = fit(revision, graph, values)
    sweep = Sweep(Batch(fitting.graph, values | fitting.values, loads, fitting.refusals), progress)
    clause = passport_clause(graph)
    messages = (
        *reminders,
        *(Message("loads.reading", "note", "", text) for text in loads.notes),
        *(_message(finding, loads.names) for finding in sorted(sweep.findings, key=lambda f: f.level)),
        *about_revision(revision, clause, today or date.today()),
        *_passport_notes(fitting, sweep, clause),
        *about_rules(library, graph.pack.id, today),
    )
    cases = Cases(sweep, fitting.source)
    governing = cases[cases.worst]
    return Result(
        verdict=governing.verdict,
        utilisation=cases.largest_utilisation(),
        code=graph.pack.id,
        title=graph.pack.title,
        rules_hash=graph.pack.digest,
        version=program_version(),
        project=job.project,
        anchor=AnchorUsed(revision, fitting.size, fitting.steel, fitting.hef, fitting.regime),
        messages=messages,
        governing=governing,
        cases=cases,
    )


def revision_named(values: Mapping[str, object], find: FindPassport) -> Revision:
    """That of a job's anchor: the one pinned, or else the one in force."""
    pin = values.get("anchor.revision")
    return find(str(values.get("anchor.product", "")), None if pin is None else str(pin))


def _message(finding: Finding, names: Sequence[str]) -> Message:
    cases = () if finding.cases.all() else tuple(names[case] for case in np.flatnonzero(finding.cases).tolist())
    return Message(finding.id, finding.level, finding.clause, finding.text, cases)


def about_loads(job: Job, table: Loads | None, graph: Graph) -> list[Message]:
    if table is None or not table.source:
        return [NO_TABLE] if job.needs_table and table is None else []
    from ankerlex.engine.load_tables import LOAD_NAMES

    loads = (rule.name.partition(".") for rule in graph.pack.each(Input) if rule.origin == "job")
    beyond = ", ".join(name for head, _, name in loads if head == "load" and name not in LOAD_NAMES)
    return [Message("loads.beyond_table", "warning", "", _BEYOND_TABLE.format(names=beyond))] if beyond else []


def about_revision(revision: Revision, clause: str, today: date) -> Iterator[Message]:
    passport = revision.passport
    faults = {
        "withdrawn": (revision.status == "withdrawn", Text("has been withdrawn.", "отозвана.")),
        "draft": (revision.status == "draft", Text("is a draft.", "не опубликована (черновик).")),
        "expired": (
            passport.valid_until is not None and passport.valid_until < today,
            Text(f"expired on {passport.valid_until}.", f"действовала до {passport.valid_until}."),
        ),
        "not_yet_valid": (
            passport.valid_from is not None and passport.valid_from > today,
            Text(f"is valid only from {passport.valid_from}.", f"действует только с {passport.valid_from}."),
        ),
    }
    head = Text("Revision {number} of the passport of {product} ", "Редакция {number} паспорта {product} ")
    head = head.format(number=revision.number, product=passport.product)
    return (Message(f"passport.{id}", "warning", clause, head + text) for id, (due, text) in faults.items() if due)


def _passport_notes(fitting: Fitting, sweep: Sweep, clause: str) -> Iterator[Message]:
    """Every footnote of the chosen size, and each doubt about a value that the result rests on or shows."""
    if sweep.outside.all():
        return
    names: dict[Note, list[str]] = {}
    for name in fitting.cited:
        for note in fitting.notes(name):
            if note.kind == "footnote" or (note.kind == "uncertain" and name in sweep.inputs):
                names.setdefault(note, []).append(name)
    for note, about in names.items():
        if note.kind == "footnote":
            yield Message("passport.footnote", "note", clause, note.text)
        else:
            head = Text("The passport's {names} is uncertain. ", "Значение {names} в паспорте не вполне достоверно. ")
            yield Message("passport.uncertain", "warning", clause, head.format(names=", ".join(about)) + note.text)
