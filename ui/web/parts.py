"""Pieces that the pages share."""

import base64
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import streamlit as st

from ankerlex.engine.sweep import Progress
from ankerlex.engine.text import Text
from ankerlex.ui.web.context import escaped, language, md, tr

#: A cell's words, with its classes.
Cell = tuple[Text | str, str]
CASE = Text("Case", "Сочетание")
UTILISATION = Text("Utilisation", "Исп.")
#: Seconds before a progress bar appears, and between its moves.
_BEAT = 0.2


def table(headings: Sequence[Cell], rows: Iterable[Sequence[Cell]], kind: str = "") -> None:
    def line(tag: str, cells: Sequence[Cell]) -> str:
        return "<tr>" + "".join(f'<{tag} class="{style}">{escaped(words)}</{tag}>' for words, style in cells) + "</tr>"

    body = line("th", headings) + "".join(line("td", row) for row in rows)
    st.html(f'<div class="{kind}"><table class="plain">{body}</table></div>')


def tabs(label: Text, titles: Mapping[str, Text], key: str, **options: Any) -> str:
    """Unlike Streamlit's own tabs, only the chosen one need be drawn. The first is chosen at the start."""
    chosen: str = st.segmented_control(
        tr(label),
        list(titles),
        default=next(iter(titles)),
        required=True,
        format_func=lambda name: md(titles[name]),
        key=key,
        label_visibility="collapsed",
        **options,
    )
    return chosen


def hint(text: Text | str) -> None:
    st.html(f'<div class="hint">{escaped(text)}</div>')


def image(kind: str, title: Text, svg: str) -> str:
    source = "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
    return f'<img class="{kind}" alt="{escaped(title)}" src="{source}">'


def counted(number: int) -> str:
    return f"{number:,}".replace(",", "\N{NO-BREAK SPACE}")


def file_field(name: str, label: Text, megabytes: int, take: Callable[[bytes, str], None]) -> None:
    """Hands a file over once, and is then empty again."""
    turn = st.session_state.setdefault("files-taken", 0)
    key = f"file-{language()}-{name}-{turn}"

    def taken() -> None:
        if upload := st.session_state[key]:
            st.session_state["files-taken"] = turn + 1
            take(upload.getvalue(), upload.name)

    st.file_uploader(md(label), key=key, on_change=taken, max_upload_size=megabytes)


@contextmanager
def progress_bar(doing: Text, at_once: bool = False) -> Iterator[Progress]:
    """Each move of the bar also lets Streamlit drop a run whose inputs have changed."""
    slot, due = st.empty(), time.monotonic() + _BEAT

    def move(done: int, total: int) -> None:
        nonlocal due
        if time.monotonic() >= due:
            share = min(done / max(total, 1), 1.0)
            slot.progress(share, f"{md(doing)} {share:.0%}")
            due = time.monotonic() + _BEAT

    if at_once:
        slot.progress(0.0, md(doing))
    try:
        yield move
    finally:
        slot.empty()
