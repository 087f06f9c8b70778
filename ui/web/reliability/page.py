"""The Reliability page: the calibration of γc for the concrete cone, and any study."""

import streamlit as st

from ankerlex.engine.problems import InputError
from ankerlex.engine.text import Text
from ankerlex.ui.web.context import language, notice
from ankerlex.ui.web.reliability.cone import cone_panel
from ankerlex.ui.web.reliability.controls import switch
from ankerlex.ui.web.reliability.studies import study_panel

_VIEWS = {
    "cone": Text("Partial factor for the cone", "Коэффициент для выкалывания бетона"),
    "study": Text("Study of any rules", "Анализ по любым правилам"),
}


def reliability_page() -> None:
    with st.container(key="reliability", gap="xsmall"):
        view = switch("view", Text("View", "Раздел"), _VIEWS, visible=False)
        try:
            (cone_panel if view == "cone" else study_panel)()
        except InputError as error:
            notice("error", error.render(language()))
