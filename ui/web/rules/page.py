"""The Rules page."""

import streamlit as st

from ankerlex.engine.amendments.diff import Comparison, compare
from ankerlex.engine.editions import DEFAULT_CODE
from ankerlex.engine.text import EMPTY, Text
from ankerlex.ui.web.check.fields import bound
from ankerlex.ui.web.context import catalog, library, md, notice, tr
from ankerlex.ui.web.rules.amend import amend_view
from ankerlex.ui.web.rules.browse import browse_view
from ankerlex.ui.web.rules.differences import show_comparison
from ankerlex.ui.web.rules.impact import impact_panel
from ankerlex.ui.web.rules.state import Desk, desk, pack_field


def rules_page() -> None:
    state = desk()
    views = {
        "browse": (Text("Browse", "Просмотр"), browse_view),
        "compare": (Text("Compare", "Сравнение"), _compare_view),
        "impact": (Text("Impact", "Влияние"), _impact_view),
    }
    if catalog().user.edits_rules:
        views["amend"] = Text("Amend", "Изменение"), amend_view
    state.view = state.view if state.view in views else "browse"
    with st.container(key="rules", gap="xsmall"):
        st.segmented_control(
            tr(Text("View", "Раздел")),
            list(views),
            required=True,
            format_func=lambda name: md(views[name][0]),
            label_visibility="collapsed",
            **bound("rules-view", state.view, lambda chosen: setattr(state, "view", chosen)),
        )
        # The place is there with or without news, or all that follows would be drawn anew.
        with st.container():
            if state.news:
                notice("success", state.news)
        state.news = EMPTY
        with st.container(key=f"rules-view-{state.view}", gap="xsmall"):
            views[state.view][1](state)
    state.keep_in_address()


def _compare_view(state: Desk) -> None:
    show_comparison(_comparison(state), side_by_side=True)


def _impact_view(state: Desk) -> None:
    impact_panel(_comparison(state), state.memory)


def _comparison(state: Desk) -> Comparison:
    packs = library()
    kin = next((name for name in packs.groups[0] if packs.groups[0][name].header.parent == DEFAULT_CODE), DEFAULT_CODE)
    old, new, _ = st.columns([1, 1, 2])
    with old:
        pack_field(state, "old", Text("From", "Было"), packs.names, kin)
    with new:
        pack_field(state, "new", Text("To", "Стало"), packs.names)
    graphs = packs.graph(state.old), packs.graph(state.new)
    return state.memory.keep("comparison", graphs, lambda: compare(*graphs))
