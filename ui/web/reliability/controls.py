"""The page's fields, which keep their values across views and languages, and its shared pieces."""

from collections.abc import Iterable, Mapping
from typing import Any

import streamlit as st

from ankerlex.engine.result import Message
from ankerlex.engine.text import Text
from ankerlex.ui.texts import message_text
from ankerlex.ui.web.context import escaped, language, md, notice


def kept() -> dict[str, Any]:
    values: dict[str, Any] = st.session_state.setdefault("reliability-values", {})
    return values


def _field(name: str, default: object) -> dict[str, Any]:
    key = f"reliability-{name}-{language()}"
    st.session_state[key] = kept().setdefault(name, default)
    return {"key": key, "on_change": lambda: kept().update({name: st.session_state[key]})}


def switch(name: str, label: Text, options: Mapping[str, Text], visible: bool = True) -> str:
    shown = {option: md(words) for option, words in options.items()}
    st.segmented_control(
        md(label),
        list(shown),
        format_func=shown.__getitem__,
        required=True,
        label_visibility="visible" if visible else "collapsed",
        **_field(name, next(iter(shown))),
    )
    return str(kept()[name])


def entry(name: str, label: Text, placeholder: str) -> str | None:
    """None while it is empty."""
    st.text_input(md(label), placeholder=placeholder, max_chars=30, **_field(name, ""))
    return str(kept()[name]).strip() or None


def tick(name: str, label: Text) -> bool:
    return bool(st.checkbox(md(label), **_field(name, False)))


def headline(words: Text, detail: Text, kind: str = "") -> None:
    st.html(f'<div class="index {kind}"><b>{escaped(words)}</b><span>{escaped(detail)}</span></div>')


def heading(words: Text) -> None:
    st.html(f'<div class="part">{escaped(words)}</div>')


def show_messages(messages: Iterable[Message]) -> None:
    for message in dict.fromkeys(messages):
        notice("warning" if message.level == "warning" else "info", message_text(message))
