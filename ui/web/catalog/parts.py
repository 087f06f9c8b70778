"""Pieces that the catalog's views share."""

from collections.abc import Iterable, Sequence

import streamlit as st

from ankerlex.catalog_db.files.form import Form
from ankerlex.engine.passport import Status
from ankerlex.engine.text import Text
from ankerlex.ui.texts import REVISION_STATUSES
from ankerlex.ui.web.catalog.state import desk
from ankerlex.ui.web.context import escaped, md, user

REVISION = Text("Revision", "Редакция")
PUBLISH = Text("Publish", "Опубликовать")
NO_AUTHOR = Text("Enter the author’s name: it goes into the history.", "Укажите автора: имя попадёт в историю.")


def title(words: Text | str, about: str = "", back: bool = True) -> None:
    """For a horizontal container. `about` is HTML."""
    if back:
        st.button(
            md(Text("All products", "Все марки")), icon=":material/arrow_back:", on_click=desk().go, args=["products"]
        )
    st.html(f'<div class="catalog-title"><h2>{escaped(words)}</h2> {about}</div>')


def heading(words: Text | str) -> str:
    return f'<h3 class="catalog-heading">{escaped(words)}</h3>'


def hint(words: Text) -> None:
    st.html(f'<p class="catalog-hint">{escaped(words)}</p>')


def badge(status: Status, number: int) -> str:
    words = Text("rev. {number}, {status}", "ред. {number}, {status}")
    words = words.format(number=number, status=REVISION_STATUSES[status])
    return f'<span class="catalog-badge {status}">{escaped(words)}</span>'


def table(kind: str, headings: Iterable[Text | str], rows: Iterable[Sequence[Text | str]]) -> str:
    head = "".join(f"<th>{escaped(words)}</th>" for words in headings)
    body = "".join("<tr>" + "".join(f"<td>{escaped(cell)}</td>" for cell in row) + "</tr>" for row in rows)
    return f'<table class="plain catalog-{kind}"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'


def of_own_make(form: Form) -> Form:
    """A manufacturer's new passport starts under that manufacturer's name."""
    maker = user()
    if not maker.makers or ((written := form.head.get("manufacturer")) and maker.owns(written)):
        return form
    return form.with_head("manufacturer", maker.makers[0])


def author_field() -> str:
    """One who has signed in is not asked."""
    if signed_in := user().name:
        return signed_in
    name = st.text_input(
        md(Text("Author", "Автор")), key="catalog-author", max_chars=100, persist_state="session", width=260
    )
    return " ".join(name.split())
