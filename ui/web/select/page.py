"""The Select page: the anchors of the catalog that carry the Check page's loads in its fastening."""

from functools import partial

import streamlit as st

from ankerlex.engine.editions import edition
from ankerlex.engine.problems import InputError
from ankerlex.engine.selection.answer import Selection
from ankerlex.engine.selection.select import select_anchors, with_anchor
from ankerlex.engine.text import Text
from ankerlex.ui.texts import message_text
from ankerlex.ui.web.check.fields import Fields
from ankerlex.ui.web.check.page import described, session_form
from ankerlex.ui.web.check.running import state_of
from ankerlex.ui.web.check.toolbar import keep_in_address
from ankerlex.ui.web.context import catalog, language, library, md, notice
from ankerlex.ui.web.parts import progress_bar
from ankerlex.ui.web.select.brief import brief
from ankerlex.ui.web.select.chosen import chosen_anchor
from ankerlex.ui.web.select.filters import filter_fields
from ankerlex.ui.web.select.found import near_misses, ranking

#: How many anchors are listed. Each costs a pass over all the loads, so a long table gets fewer.
_MOST, _MOST_IF_LONG = 100, 20
_INVITATION = Text(
    "The search tries each anchor of the catalog at each embedment, and ranks those that pass by diameter, "
    "then by embedment.",
    "Подбор перебирает анкеры каталога и глубины анкеровки. Подходящие упорядочены по диаметру, затем по глубине.",
)
_STALE = Text(
    "The inputs, the filters or the catalog have changed since the last search. Search again.",
    "После прошлого подбора изменились исходные данные, фильтры или каталог. Выполните подбор заново.",
)


def select_page() -> None:
    form = session_form()
    if form is None:
        return
    graph = edition(library(), form.code)
    fields, own = Fields(form, graph), form.job(graph, language())
    keep_in_address(own)
    job = with_anchor(own, {})
    with st.container(key="select", gap="xsmall"):
        brief(fields, graph.pack.title)
        loads, limit = form.table_loads(), _MOST_IF_LONG if form.is_long else _MOST
        *cells, last = st.columns([16, 15, 24, 15, 17, 13], gap="xsmall", vertical_alignment="bottom")
        revisions, filters = filter_fields(cells, catalog().published())
        asked = last.button(md(Text("Search", "Подобрать")), type="primary", width="stretch")
        state = (state_of(form, job), filters, [(r.fingerprint, r.number) for r in revisions])
        with st.container(gap="xsmall"):
            try:
                if asked:
                    with progress_bar(Text("Searching the catalog…", "Подбор по каталогу…"), at_once=True) as progress:
                        search = partial(select_anchors, loads=loads, filters=filters, limit=limit, progress=progress)
                        form.memory.keep("selection", state, partial(search, job, library(), revisions))
                    st.session_state.update({"searched": True, "chosen": 0})
            except InputError as refused:
                for reason in described(fields, refused.problems):
                    notice("error", reason)
                return
            selection: Selection | None = form.memory.recall("selection", state)
            if selection is None:
                notice("info", _STALE if st.session_state.get("searched") else _INVITATION)
                return
        left, right = st.columns([60, 40], gap="small")
        with left, st.container(gap="xsmall"):
            candidate = ranking(selection, limit)
            for message in selection.messages:
                # The chosen anchor's own check, with its warnings, stands beside the list.
                if not (candidate and (message.level == "warning" or message.id == "select.check")):
                    notice("warning" if message.level == "warning" else "info", message_text(message))
            near_misses(selection)
        with right, st.container(key="chosen", gap="xsmall"):
            if candidate:
                chosen_anchor(form, job, candidate)
