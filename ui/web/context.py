"""What every page needs: the language, the user, the catalog, the rules, and safe ways to show text."""

import html
import os
import re
from typing import Literal

import streamlit as st

from ankerlex.catalog_db.access import VISITOR, User
from ankerlex.catalog_db.catalog import Catalog
from ankerlex.catalog_db.database import VARIABLE
from ankerlex.engine.language.library import Library
from ankerlex.engine.text import Language, Text
from ankerlex.ui.texts import default_language
from ankerlex.ui.web import modes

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


def go_to(page: str) -> None:
    """The address carries the language over, as a widget's state does not outlast the switch."""
    st.switch_page(st.session_state["pages"][page], query_params={"lang": language()})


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


def admitted_user() -> User | None:
    """Worked out on every call and kept nowhere, so that a role ends when the settings file says so."""
    return modes.current().user(st.user.to_dict)


def user() -> User:
    """A deferred download runs outside the session, where nobody is signed in: take `catalog()` before deferring."""
    return admitted_user() or VISITOR


def catalog() -> Catalog:
    return _catalog(os.environ.get(VARIABLE)).seen_by(user())


def library() -> Library:
    return catalog().rules.library(modes.current().rules)


@st.cache_resource(show_spinner=False)
def _catalog(location: str | None) -> Catalog:
    """All sessions share it, so it has no rights of its own."""
    return Catalog(location).seen_by(VISITOR)
