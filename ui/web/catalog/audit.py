"""The audit log, as far as the user may read it."""

import streamlit as st

from ankerlex.engine.text import Text
from ankerlex.ui.audit_texts import AUDIT_LOG, HEADINGS, entry_row
from ankerlex.ui.web.catalog.parts import hint, table, title
from ankerlex.ui.web.context import catalog

_MOST_SHOWN = 500
_CUT = Text(
    f"These are the newest {_MOST_SHOWN} entries. “ankerlex catalog audit” on the server prints them all.",
    f"Показаны {_MOST_SHOWN} последних записей. Весь журнал выводит команда «ankerlex catalog audit» на сервере.",
)
_PARTIAL = Text(
    "Everything published or withdrawn is listed; of drafts, only those that you may open.",
    "Показаны все публикации и отзывы, а из черновиков — только доступные вам.",
)


def audit_view() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        title(AUDIT_LOG)
    entries = catalog().audit(_MOST_SHOWN + 1)
    if not catalog().user.admin:
        hint(_PARTIAL)
    if len(entries) > _MOST_SHOWN:
        hint(_CUT)
    st.html(table("audit", HEADINGS, map(entry_row, entries[:_MOST_SHOWN])))
