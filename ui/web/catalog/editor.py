"""Creating or changing a passport, checked after every edit as a file would be."""

from dataclasses import replace

import streamlit as st

from ankerlex.catalog_db.files import vocabulary as words
from ankerlex.catalog_db.files.form import COLUMNS, passport_from_form
from ankerlex.engine.editions import editions
from ankerlex.engine.text import Text
from ankerlex.ui.web.catalog import parts
from ankerlex.ui.web.catalog.findings import places_of, show_errors, show_review
from ankerlex.ui.web.catalog.grid import grid, grid_tools
from ankerlex.ui.web.catalog.head import head_fields
from ankerlex.ui.web.catalog.saving import reading_of, saving_step
from ankerlex.ui.web.catalog.state import Reading, Work, desk, part_switch, reporting
from ankerlex.ui.web.context import escaped, language, library, md, notice

_PARTS = {**words.SECTIONS.labels, "save": Text("Review and save", "Просмотр и сохранение")}
_STRAYS = Text(
    "These rows of the file’s head fit no field, and are left out unless you enter them:\n",
    "Эти строки шапки файла не подошли ни к одному полю и не сохранятся, если не внести их вручную:\n",
)
_RULES = Text(
    "Optional: the passport’s own parameters and checks, in the rule language",
    "Необязательно: собственные параметры и проверки паспорта на языке правил",
)


def editor_view() -> None:
    work = desk().works[-1]
    reading = _read(work)
    faulty = {place for problem in reading.problems for place in places_of(problem)}
    if reading.found:
        faulty = {doubt.place for doubt in reading.found[1].doubts if doubt.grave}
    _title(work, reading)
    with st.container(horizontal=True, vertical_alignment="center"):
        part = part_switch(work.key, _PARTS)
        st.space("stretch")
        if part == "values":
            grid_tools(work)
    if work.strays:
        notice("warning", _STRAYS + Text.same("\n".join(work.strays)))
    if part == "save" and reading.found:
        saving_step(work.key, *reading.found, work.origin, lambda: _close(work))
        return
    with st.container():
        if part == "passport":
            head_fields(work, faulty)
        elif part in COLUMNS:
            grid(work, part, faulty)
        elif part == "rules":
            _rules(work)
    if reading.found:
        show_review(reading.found[1])
    else:
        show_errors(reading.problems)


def _read(work: Work) -> Reading:
    if work.read is None or work.read[:2] != (work.form, language()):
        reading = reading_of(lambda: passport_from_form(work.form, language(), editions(library())))
        work.read = work.form, language(), reading
    return work.read[2]


def _title(work: Work, reading: Reading) -> None:
    product = work.form.head.get("product", "").strip()
    number, count = work.origin.number_for(product), len(reading.problems)
    about = (
        Text(f"editing revision {number}", f"правка редакции {number}")
        if number
        else Text("new product", "новая марка")
    )
    state = Text(f"errors: {count}", f"ошибок: {count}") if count else Text("no errors", "ошибок нет")
    badge = f'<span class="catalog-badge {"faulty" if count else "sound"}" role="status">{escaped(state)}</span>'
    with st.container(horizontal=True, vertical_alignment="center"):
        parts.title(product or Text("New passport", "Новый паспорт"), f"{escaped(about)} {badge}")
        with st.popover(md(Text("Discard", "Отменить правку")), icon=":material/delete:"):
            st.button(md(Text("Discard all my edits", "Удалить все мои правки")), on_click=_close, args=[work])


def _close(work: Work) -> None:
    work.untouched = work.form
    desk().go("products" if desk().view == "editor" else desk().view)


def _rules(work: Work) -> None:
    def keep(text: str) -> None:
        work.form = replace(work.form, rules=text)

    with st.container(key="catalog-rules"):
        st.text_area(md(_RULES), work.form.rules, height=420, **reporting(f"{work.key}-rules", keep))
