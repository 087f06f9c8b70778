"""What every page needs: the language, the catalog, the rules, and safe ways to show text."""

import html
import os
import re
from pathlib import Path
from typing import Literal

import streamlit as st

from ankerlex.catalog_db.catalog import Catalog
from ankerlex.catalog_db.database import VARIABLE
from ankerlex.engine.language.library import Library
from ankerlex.engine.text import Language, Text
from ankerlex.ui.texts import default_language
from ankerlex.ui.web.launcher import RULES_VARIABLE

Level = Literal["error", "warning", "info", "success"]


def language() -> Language:
    return "ru" if st.session_state.get("language") == "ru" else "en"


def choose_language() -> None:
    """The link's language, else Russian if the browser or the server prefers it."""
    if "language" not in st.session_state:
        browser = "ru" if (st.context.locale or "").startswith("ru") else default_language()
        st.session_state["language"] = "ru" if st.query_params.get("lang", browser) == "ru" else "en"
    st.segmented_control(
        "Язык / Language",
        ["ru", "en"],
        format_func=str.upper,
        key="language",
        required=True,
        label_visibility="collapsed",
    )
    if st.query_params.get("lang") != language():
        st.query_params["lang"] = language()


def tr(text: Text | str) -> str:
    return text if isinstance(text, str) else text.into(language())


def md(text: Text | str) -> str:
    """For a widget's label or help, which Streamlit reads as Markdown. The joiner stops links and :icons:."""
    escaped = re.sub(r"[\\`*_\[\]<>#$~|&]|^[-+](?= )|(?<=\d)[.)](?= )", r"\\\g<0>", tr(text))
    return re.sub(r"(?i)(:|@|www)(?=\S)", "\\g<0>\u2060", escaped)


def escaped(text: Text | str) -> str:
    """For `st.html`."""
    return html.escape(tr(text))


def notice(level: Level, text: Text | str) -> None:
    """A message box in which nothing is markup, and lines and spaces are kept."""
    st.html(f'<div class="notice {level}" role="{"alert" if level == "error" else "status"}">{escaped(text)}</div>')


def catalog() -> Catalog:
    return _catalog(os.environ.get(VARIABLE))


def library() -> Library:
    folder = os.environ.get(RULES_VARIABLE)
    return catalog().rules.library([Path(folder)] if folder else [])


@st.cache_resource(show_spinner=False)
def _catalog(location: str | None) -> Catalog:
    return Catalog(location)
