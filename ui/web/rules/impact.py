"""Running an impact study from the browser, and what it found."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial

import streamlit as st

from ankerlex.engine.amendments.catalog_sweep import plan_sweep
from ankerlex.engine.amendments.diff import Comparison
from ankerlex.engine.amendments.impact import Impact, Outcome, Planned, impact
from ankerlex.engine.amendments.saved_jobs import plan_jobs
from ankerlex.engine.editions import checks_jobs
from ankerlex.engine.files import MEGABYTE
from ankerlex.engine.job import MAX_JOB_BYTES
from ankerlex.engine.text import Text, joined
from ankerlex.ui import amendment_texts as words
from ankerlex.ui.web.context import catalog, escaped, language, md, notice, tr
from ankerlex.ui.web.memory import Memory
from ankerlex.ui.web.parts import Cell, hint, progress_bar, table, tabs

_FLIPS_SHOWN = 100
_SOURCES = {"jobs": Text("Saved jobs", "Сохранённые задания"), "sweep": Text("The catalog", "Перебор каталога")}
_ONLY_EDITIONS = Text(
    "Impact is measured between editions that check fastenings.",
    "Влияние оценивается только для редакций, которые проверяют крепления.",
)
_MORE = Text(
    "The first {shown} of {count}. Choose fewer products, or run “rules impact --json”.",
    "Первые {shown} из {count}. Выберите меньше марок или выполните «rules impact --json».",
)

#: What the plan depends on, and the way to make it; None while there is nothing to run.
_Source = tuple[Hashable, Callable[[], Sequence[Planned]]] | None


def impact_panel(comparison: Comparison, memory: Memory) -> None:
    """A finding is shown only for the very rules and jobs that it came from."""
    if not (checks_jobs(comparison.old) and checks_jobs(comparison.new)):
        hint(_ONLY_EDITIONS)
        return
    chosen = tabs(Text("Jobs", "Задания"), _SOURCES, "rules-impact-source", persist_state="session")
    source = _sweep(comparison) if chosen == "sweep" else _jobs()
    pressed = st.button(md(Text("Run under both editions", "Посчитать по обеим редакциям")), disabled=source is None)
    if source is None:
        return
    inputs, plan = source
    revisions = tuple((listed.product, listed.revision, listed.status) for listed in catalog().products())
    state = comparison.old.pack.digest, comparison.new.pack.digest, inputs, revisions
    with st.container(key="rules-impact", gap="xsmall"):
        if pressed:
            with progress_bar(Text("Running the jobs…", "Расчёт заданий…"), at_once=True) as progress:
                memory.keep("impact", state, lambda: impact(comparison, plan(), progress))
        if found := memory.recall("impact", state):
            _show(found, None if chosen == "jobs" else _FLIPS_SHOWN)


def _jobs() -> _Source:
    uploads = st.file_uploader(
        md(Text("Job files, TOML or JSON", "Файлы заданий, TOML или JSON")),
        accept_multiple_files=True,
        key=f"file-{language()}-impact",
        max_upload_size=MAX_JOB_BYTES // MEGABYTE,
    )
    jobs = [(upload.name, upload.getvalue) for upload in uploads]
    return (tuple(upload.file_id for upload in uploads), partial(plan_jobs, jobs, catalog().revision)) if jobs else None


def _sweep(comparison: Comparison) -> _Source:
    hint(words.SWEEP)
    offered = [listed.product for listed in catalog().products() if listed.status == "published"]
    everything = tr(Text("All products", "Все марки"))
    chosen = st.multiselect(md(Text("Products", "Марки")), offered, placeholder=everything, key="rules-impact-products")

    def plan() -> Sequence[Planned]:
        return plan_sweep(
            [r for r in catalog().published() if r.passport.product in (chosen or offered)], comparison.old
        )

    return ("sweep", *chosen), plan


def _show(found: Impact, most: int | None) -> None:
    flips = found.flips
    if found.outcomes:
        notice("warning" if flips else "info", words.impact_summary(found))
    else:
        notice("error", words.NOTHING_RUN)
    for name, reason in found.skipped[:_FLIPS_SHOWN]:
        notice("warning", words.SKIPPED + Text.same(": ") + name + Text.same(". ") + reason)
    if moved := [movement for movement in found.movements.values() if movement.moved]:
        st.html(f'<div class="subject">{escaped(words.MOVEMENTS)}</div>')
        styles = ("", "", "number", "number", "")
        rows = (list(zip(words.movement_row(movement), styles, strict=True)) for movement in moved)
        table(list(zip(words.MOVEMENT_HEADINGS, styles, strict=True)), rows, "movements")
    if found.outcomes and (unfelt := words.unfelt_text(found)):
        hint(unfelt)
    if flips:
        st.html(f'<div class="subject">{escaped(words.FLIPS)}</div>')
        names = (
            Text("Job", "Задание"),
            found.comparison.old.pack.id,
            found.comparison.new.pack.id,
            Text("Why", "Почему"),
        )
        table([(name, "") for name in names], (_flip_row(outcome, found) for outcome in flips[:most]), "flips")
    if most and len(flips) > most:
        hint(_MORE.format(shown=most, count=len(flips)))


def _flip_row(outcome: Outcome, found: Impact) -> list[Cell]:
    standings = ((words.standing_text(standing), standing.verdict) for standing in (outcome.old, outcome.new))
    return [(outcome.name, ""), *standings, (joined(words.flip_lines(outcome, found), "\n"), "lines")]
