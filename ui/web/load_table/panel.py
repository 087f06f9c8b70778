"""What stands in place of the typed loads while a table is attached."""

from collections.abc import Callable
from functools import partial
from pathlib import PurePath

import streamlit as st

from ankerlex.engine.files import MEGABYTE
from ankerlex.engine.load_tables import MAX_TABLE_BYTES
from ankerlex.engine.problems import InputError
from ankerlex.engine.result import Result, Verdict
from ankerlex.engine.text import EMPTY, Text
from ankerlex.ui.case_table import SUFFIXES, case_table
from ankerlex.ui.web.check.form import Form
from ankerlex.ui.web.check.inputs import heading
from ankerlex.ui.web.context import escaped, language, md, notice
from ankerlex.ui.web.load_table.attachment import Attachment
from ankerlex.ui.web.parts import counted, file_field, progress_bar

SUPPORT = Text("Support", "Опора")
_TALLY: dict[Verdict, Text] = {
    "pass": Text("Pass", "Проходят"),
    "fail": Text("Fail", "Не проходят"),
    "out_of_scope": Text("Out of scope", "Вне области применения"),
}
_ABOUT = Text(
    "A table of loads, one case a row: CSV, XLSX or XLS. It replaces the typed loads.",
    "Таблица нагрузок, по сочетанию в строке: CSV, XLSX или XLS. Она заменит введённые нагрузки.",
)


def attach_button(form: Form, label: Text) -> None:
    def take(data: bytes, name: str) -> None:
        form.attach(Attachment(data, name))
        st.session_state["view"] = "summary"

    # A new key closes the popover once it has done its work.
    with st.popover(md(label), key=f"attach-{st.session_state.get('files-taken', 0)}"):
        file_field("table", _ABOUT, MAX_TABLE_BYTES // MEGABYTE, take)


def remove_button(form: Form) -> None:
    st.button(md(Text("Remove the table", "Убрать таблицу")), on_click=form.attach, args=[None])


def described(attached: Attachment) -> Text:
    sheet = Text(", sheet “{it}”", ", лист «{it}»").format(it=attached.sheet) if attached.sheet else EMPTY
    rows = Text("; rows: {it}", "; строк: {it}").format(it=counted(len(attached.loads.names) if attached.loads else 0))
    return Text.same(attached.name) + sheet + rows


def table_panel(form: Form, attached: Attachment) -> Callable[[Result], None]:
    """Drawn before the check, so that the table can be removed during it. What it returns adds the result."""
    with st.container(key="attached", gap="xsmall"):
        heading(Text("Loads from a table, in place of the typed ones", "Нагрузки из таблицы вместо введённых вручную"))
        st.html(f'<div class="source">{escaped(described(attached))}</div>')
        tally, buttons = st.container(), st.container(horizontal=True, gap="xsmall")
    with buttons:
        st.button(md(Text("Columns", "Столбцы")), on_click=setattr, args=(attached, "in_review", True))
        remove_button(form)

    def add(result: Result) -> None:
        counts = (
            f'<span class="{verdict if count else ""}">{escaped(_TALLY[verdict])}: <b>{counted(count)}</b></span>'
            for verdict, count in zip(_TALLY, map(result.cases.tally, _TALLY), strict=True)
        )
        tally.html(f'<div class="tally">{" ".join(counts)}</div>')
        with buttons:
            for suffix in SUFFIXES:
                _rows_button(form, result, f"{PurePath(attached.name).stem}-results{suffix}", suffix)

    return add


def _rows_button(form: Form, result: Result, name: str, suffix: str) -> None:
    """A long table's file is made first, under a progress bar, and is then offered."""
    kind, chosen = suffix[1:].upper(), language()
    label = md(Text(f"All rows, {kind}", f"Все строки, {kind}"))
    if not form.is_long:
        st.download_button(label, partial(case_table, result, suffix, chosen), name, on_click="ignore")
        return
    state = (result.cases, result.project, chosen)
    if data := form.memory.recall(suffix, state):
        st.download_button(md(Text(f"Save {kind}", f"Скачать {kind}")), data, name, on_click="ignore", type="primary")
    elif st.button(label):
        try:
            with progress_bar(Text("Writing the rows…", "Запись строк…"), at_once=True) as progress:
                form.memory.keep(suffix, state, partial(case_table, result, suffix, chosen, progress))
        except InputError as error:
            notice("error", error.render(chosen))
        else:
            st.rerun()
