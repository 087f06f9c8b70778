"""Editing an amendment: its text on the left, and on the right what that text means."""

from contextlib import suppress
from datetime import date

import streamlit as st

from ankerlex.catalog_db.revisions import Conflict
from ankerlex.engine.amendments.drafting import draft_sources, replacement
from ankerlex.engine.amendments.naming import normal_text
from ankerlex.engine.amendments.preview import Preview, preview
from ankerlex.engine.amendments.readiness import Appraisal
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.text import Text, shorten
from ankerlex.ui.amendment_texts import examples_text, published_text, untested_text
from ankerlex.ui.web.catalog.parts import PUBLISH
from ankerlex.ui.web.context import catalog, library, md, notice, tr
from ankerlex.ui.web.parts import hint, tabs
from ankerlex.ui.web.rules.differences import show_comparison
from ankerlex.ui.web.rules.drafts import attempt, bench_bar, drafts_view, open_bench, put_away
from ankerlex.ui.web.rules.editor import editor
from ankerlex.ui.web.rules.impact import impact_panel
from ankerlex.ui.web.rules.state import Bench, Desk
from ankerlex.ui.web.rules.typeset import NARROW, show_formulas, show_head

_PANELS = {
    "formulas": Text("Formulas", "Формулы"),
    "changes": Text("Changes", "Отличия"),
    "impact": Text("Try on jobs", "Проба на заданиях"),
    "publish": Text("Publication", "Публикация"),
}
_MEND_FIRST = Text("Mend the faults first.", "Сначала исправьте ошибки.")
_NO_PARENT = Text("This pack extends no edition.", "Этот набор не основан на другой редакции.")
_FOR_GOOD = Text(
    "A published edition never changes, and is on offer to every engineer at once. Saved jobs keep the edition that "
    "they name.",
    "Опубликованная редакция не изменяется и сразу доступна всем инженерам. Сохранённые задания остаются на той "
    "редакции, которая в них указана.",
)
_NO_NOTE = Text("Say what changes and why, and give the date.", "Напишите, что и почему меняется, и укажите дату.")


def amend_view(desk: Desk) -> None:
    bench = open_bench(desk)
    if bench is None:
        desk.draft = ""
        drafts_view(desk)
        return
    author, packs = bench_bar(desk, bench), library()
    found = desk.memory.keep("preview", (bench.text, packs), lambda: preview(packs, bench.saved.name, bench.text))
    left, right = st.columns(2, gap="small")
    with left.container(gap="xsmall"):
        editor(bench, found)
        if found.base:
            _copy_field(bench, found.base)
    with right.container(gap="xsmall"):
        with st.container(key="rules-status", gap="xxsmall"):
            _status(found)
        panel = tabs(Text("Panel", "Панель"), _PANELS, "rules-panel", width="stretch")
        with st.container(key=f"rules-panel-{panel}", height=500, border=False, gap="xsmall"):
            _panel(panel, desk, bench, found, author)


def _status(found: Preview) -> None:
    if found.problems:
        count = len(found.problems)
        notice("error", Text(f"Faults: {count}; see under the text.", f"Ошибок: {count}; список — под текстом."))
    if found.appraisal:
        notice("error" if found.problems else "success", examples_text(found.appraisal.examples))
        if found.appraisal.untested and not found.problems:
            notice("warning", untested_text(found.appraisal.untested))


def _panel(panel: str, desk: Desk, bench: Bench, found: Preview, author: str) -> None:
    appraisal = found.appraisal
    if panel == "formulas":
        with st.container(gap=None):
            for place, rule in enumerate(found.rules):
                with st.container(key=f"rule-{place}", gap=None):
                    show_head(rule)
                    show_formulas(rule, found.names, NARROW)
    elif appraisal is None or (panel == "publish" and found.problems):
        hint(_MEND_FIRST)
    elif panel == "publish":
        _publishing(desk, bench, appraisal, author)
    elif appraisal.comparison is None:
        hint(_NO_PARENT)
    elif panel == "changes":
        show_comparison(appraisal.comparison, side_by_side=False)
    else:
        impact_panel(appraisal.comparison, desk.memory)


def _copy_field(bench: Bench, base: Graph) -> None:
    offered = {f"{rule.name} · {rule.clause} · {shorten(tr(rule.label))}": rule.name for rule in base.rules.values()}

    def copy() -> None:
        if name := offered.get(st.session_state["rules-copy"]):
            bench.put(f"{bench.text.rstrip()}\n\n{replacement(base, name)}")
        st.session_state["rules-copy"] = None

    label = Text("Copy in a rule of {id} to change it", "Вставить правило из {id} для правки").format(id=base.pack.id)
    st.selectbox(
        md(label),
        list(offered),
        None,
        key="rules-copy",
        on_change=copy,
        placeholder=tr(label),
        label_visibility="collapsed",
    )


def _publishing(desk: Desk, bench: Bench, appraisal: Appraisal, author: str) -> None:
    pack, name = appraisal.graph.pack, bench.saved.name
    hint(_FOR_GOOD)
    effective = st.date_input(
        md(Text("In effect from", "Действует с")),
        min_value=date(2000, 1, 1),
        format="DD.MM.YYYY",
        key=f"rules-effective-{name}",
        persist_state="session",
        width=200,
    )
    about = md(Text("What changes and why; results will quote it", "Что и почему меняется; попадёт в результаты"))
    note = st.text_area(about, key=f"rules-note-{name}", persist_state="session")
    # The key ties the press to the text that was on show: after any change it is another button.
    if not st.button(md(PUBLISH + Text.same(f" {pack.id}")), type="primary", key=f"rules-publish-{pack.digest}"):
        return
    if not note.strip() or effective is None:
        notice("error", _NO_NOTE)
        return

    def publish() -> None:
        sources = draft_sources(name, normal_text(bench.text, name))
        publication = catalog().rules.publish(
            sources, author=author, note=note, effective=effective, tested=pack.digest
        )
        desk.news, desk.view, desk.edition = published_text(publication), "browse", publication.id
        # A draft that another has saved over holds their work, and stays.
        with suppress(Conflict):
            put_away(desk, bench, author)

    if attempt(author, publish):
        st.rerun()
