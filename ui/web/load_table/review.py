"""The screen on which a table's columns, signs and units are confirmed. It shows no result."""

from functools import partial

import streamlit as st

from ankerlex.engine.editions import edition
from ankerlex.engine.files import MEGABYTE
from ankerlex.engine.job import Loads
from ankerlex.engine.load_tables import MAX_MAPPING_BYTES, Table, mapping_as_toml
from ankerlex.engine.load_tables.mapping import usual
from ankerlex.engine.problems import InputError
from ankerlex.engine.text import Text, joined, number_text, shorten
from ankerlex.ui.web.check.fields import bound
from ankerlex.ui.web.check.form import LOAD, Form, job_inputs
from ankerlex.ui.web.check.inputs import heading
from ankerlex.ui.web.context import escaped, language, library, md, notice, tr
from ankerlex.ui.web.load_table.attachment import Attachment, Reading
from ankerlex.ui.web.load_table.mapping_fields import mapping_fields
from ankerlex.ui.web.load_table.panel import SUPPORT, attach_button, remove_button
from ankerlex.ui.web.parts import CASE, Cell, counted, file_field, hint, progress_bar, table

_ROWS_SHOWN = 6
_READING = Text("Reading the table…", "Чтение таблицы…")
_NOT_USED = Text("The table is not used.\n", "Таблица не принята.\n")
_CHOOSE_SHEET = Text("Several sheets hold loads. Choose one.", "Нагрузки есть на нескольких листах. Выберите один.")
_CONFIRM_FIRST = Text(
    "Check each column, sign and unit. Nothing is calculated until you confirm them.",
    "Проверьте столбцы, знаки и единицы. До подтверждения расчёт не выполняется.",
)


def review(form: Form, attached: Attachment) -> None:
    if not attached.opened:
        with progress_bar(_READING, at_once=True) as progress:
            attached.open(progress)
        st.rerun()
    with st.container(key="review", gap="xsmall"):
        _head(form, attached)
        if attached.table:
            _mapping(form, attached, attached.table)
        elif attached.error:
            _refused(attached.error)
        else:
            notice("info", _CHOOSE_SHEET)


def _head(form: Form, attached: Attachment) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        title = escaped(Text("Load table", "Таблица нагрузок"))
        st.html(f'<div class="title"><b>{title}</b> {escaped(attached.name)}</div>')
        if len(attached.sheets) > 1:
            sheet = Text("Sheet", "Лист")
            st.html(escaped(sheet), width="content")
            st.selectbox(
                tr(sheet),
                attached.sheets,
                index=None,
                placeholder=tr(Text("Choose a sheet", "Выберите лист")),
                label_visibility="collapsed",
                width=220,
                **bound("map-sheet", attached.sheet, attached.choose_sheet),
            )
        if confirmed := attached.confirmed:
            st.button(
                md(Text("Back, with no changes", "Назад без изменений")), on_click=attached.confirm, args=[confirmed]
            )
        attach_button(form, Text("Another file", "Другой файл"))
        remove_button(form)


def _mapping(form: Form, attached: Attachment, opened: Table) -> None:
    with st.container():
        if not (opened.certain or attached.confirmed):
            notice("warning", joined([_CONFIRM_FIRST, *opened.doubts], "\n"))
    left, right = st.columns(2, gap="medium")
    with left, st.container(gap="xsmall"):
        mapping_fields(attached, opened, job_inputs(edition(library(), form.code)))
    with right, st.container(gap="xsmall"):
        heading(Text("First rows, as in the file", "Первые строки, как в файле"))
        raw = ([(shorten(cell, 40), "number") for cell in row] for row in opened.preview[:_ROWS_SHOWN])
        table([(header, "number") for header in opened.headers], raw, "wide raw")
        with progress_bar(_READING) as progress:
            reading = attached.trial(opened, progress)
        with st.container(gap="xsmall"):
            if reading.error:
                _refused(reading.error)
            elif reading.loads:
                _as_read(reading.loads, attached)
        _actions(attached, opened, reading)


def _as_read(loads: Loads, attached: Attachment) -> None:
    heading(Text("As they will be read", "Как они будут прочитаны"))
    labels = {CASE: loads.names} | ({} if loads.supports is None else {SUPPORT: loads.supports})
    units = {load: usual(load) for load in attached.draft.loads}

    def row(case: int) -> list[Cell]:
        figures = (number_text(loads.columns[LOAD + load][case] / unit.size) for load, unit in units.items())
        cells = ("—" if figure.en == "?" else tr(figure).replace("-", "−") for figure in figures)
        return [*((shorten(own[case], 40), "") for own in labels.values()), *((cell, "number") for cell in cells)]

    titles = [(Text.same(f"{load}, ") + unit.name, "number") for load, unit in units.items()]
    table(
        [*((title, "") for title in labels), *titles], map(row, range(len(loads.names))[:_ROWS_SHOWN]), "wide as-read"
    )
    hint(Text("Rows in all: {count}.", "Всего строк: {count}.").format(count=counted(len(loads.names))))
    if attached.error:
        notice("warning", attached.error.render(language()))
    if loads.notes:
        notice("info", joined(loads.notes, "\n"))


def _actions(attached: Attachment, opened: Table, reading: Reading) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        confirm = md(Text("Confirm and calculate", "Подтвердить и рассчитать"))
        if st.button(confirm, type="primary", disabled=reading.loads is None) and reading.loads:
            attached.confirm(reading)
            st.rerun()
        st.download_button(
            md(Text("Save the mapping", "Сохранить соответствие")),
            mapping_as_toml(attached.draft),
            "mapping.toml",
            "application/toml",
            on_click="ignore",
            disabled=any(attached.draft.faults()),
        )
        with st.popover(md(Text("Open a mapping", "Открыть соответствие"))):
            label = Text("A saved mapping, TOML", "Сохранённое соответствие столбцов, TOML")
            file_field("mapping", label, MAX_MAPPING_BYTES // MEGABYTE, partial(_take_saved, attached, opened))
    if error := st.session_state.pop("mapping-refused", None):
        notice(
            "error", tr(Text("The mapping was not opened.\n", "Соответствие не открыто.\n")) + error.render(language())
        )


def _take_saved(attached: Attachment, opened: Table, data: bytes, name: str) -> None:
    try:
        attached.take_saved(opened, data, name)
    except InputError as error:
        st.session_state["mapping-refused"] = error


def _refused(error: InputError) -> None:
    notice("error", tr(_NOT_USED) + error.render(language()))
