"""The Check page: inputs, drawing and loads, and the result, side by side."""

from collections.abc import Sequence

import streamlit as st

from ankerlex.engine.editions import edition
from ankerlex.engine.problems import InputError, Problem
from ankerlex.engine.result import Result
from ankerlex.engine.text import Text
from ankerlex.ui.web.check import form as forms
from ankerlex.ui.web.check import results, toolbar
from ankerlex.ui.web.check.advice_panel import advice_panel
from ankerlex.ui.web.check.anchor_fields import adapt
from ankerlex.ui.web.check.fields import Fields
from ankerlex.ui.web.check.inputs import input_column, tab_of
from ankerlex.ui.web.check.link import unpacked
from ankerlex.ui.web.check.loads import at_their_rows, loads_table
from ankerlex.ui.web.check.running import checked
from ankerlex.ui.web.check.views import view_column
from ankerlex.ui.web.context import catalog, go_to, language, library, md, notice, tr
from ankerlex.ui.web.load_table.panel import table_panel
from ankerlex.ui.web.load_table.review import review

_NOT_OPENED = Text("The job was not opened.\n", "Задание не открыто.\n")


def check_page() -> None:
    form = session_form()
    if form is None:
        return
    if form.table and (form.table.in_review or form.table.loads is None):
        toolbar.keep_in_address(form.job(edition(library(), form.code), language()))
        review(form, form.table)
    else:
        _check(form)


def session_form() -> forms.Form | None:
    """The fastening that the pages share."""
    form = forms.current() or _first_form()
    with st.container():
        if error := st.session_state.pop("not-opened", None):
            notice("error", tr(_NOT_OPENED) + error.render(language()))
    return form


def _check(form: forms.Form) -> None:
    with st.container(key="check"):
        left, middle, right = st.columns([29, 41, 30], gap="small")
    outcome = right.container(key="outcome", gap="xsmall")
    with outcome:
        toolbar.edition_field(form)
    graph = edition(library(), form.code)
    fields = Fields(form, graph)
    with left.container(key="inputs", gap="xsmall"):
        input_column(fields)
    views, loads = middle.container(gap="xsmall"), middle.container(key="loads", gap=None)
    with loads:
        add_to_panel = table_panel(form, form.table) if form.table else None
        if form.table is None:
            loads_table(fields)
    job = form.job(graph, language())
    result: Result | None = None
    with outcome, st.container(gap="xsmall"):
        try:
            with st.container(gap="xsmall"):
                result = checked(form, job, catalog().revision)
        except InputError as refused:
            fields.mark(at_their_rows(form, refused.problems))
            results.no_result(described(fields, refused.problems))
        else:
            results.verdict(result)
            results.table_reminder(form)
        advice, checks = st.container(), st.container(gap="xsmall")
    envelope = result.cases.envelope() if result else []
    if result:
        with checks:
            results.bars(result, envelope)
            results.messages(result)
    with views:
        view_column(form, result)
    with st.container(key="files"):
        toolbar.file_buttons(form, job, result)
    if add_to_panel and result:
        add_to_panel(result)
    # Last, so that the search does not hold up the result.
    if result and result.verdict == "fail":
        with advice:
            advice_panel(form, job, result, [check for _, check in envelope if check.status == "fail"])


def open_with(product: str, pin: str | None) -> None:
    """Go to this page, with another anchor in the fastening that it holds."""
    form = forms.current() or toolbar.take_in(forms.example())
    form.apply({"anchor.product": product, "anchor.revision": pin, "anchor.temperature": None})
    adapt(Fields(form, edition(library(), form.code)))
    go_to("check")


def _first_form() -> forms.Form | None:
    """A link that fails shows no result, lest the example be taken for the job that was sent."""
    if "job" in st.query_params:
        try:
            return toolbar.take_in(unpacked(st.query_params["job"]))
        except InputError as error:
            st.session_state["not-opened"] = error
            if not st.button(md(Text("Start from the example", "Начать с примера"))):
                return None
            del st.session_state["not-opened"]
    return toolbar.take_in(forms.example())


def described(fields: Fields, problems: Sequence[Problem]) -> list[str]:
    """Each fault with the place where it is mended."""

    def placed(problem: Problem) -> str:
        if problem.field == "load":
            return f"{tr(Text('Loads', 'Нагрузки'))}: {tr(problem.text)}"
        if problem.field not in fields.rules:
            return problem.render(language())
        return f"{tr(fields.label_of(problem.field))} ({tr(tab_of(problem.field))}): {tr(problem.text)}"

    return list(map(placed, at_their_rows(fields.form, problems)))
