"""One product: a revision's tables, its review, the history, and what can be done with it."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Literal

import streamlit as st

from ankerlex.catalog_db.files import vocabulary as words
from ankerlex.catalog_db.files.exporter import labels_of, passport_as_file
from ankerlex.catalog_db.files.form import Form, form_from_layout
from ankerlex.catalog_db.files.layout import lay_out
from ankerlex.catalog_db.files.spelling import Spelling
from ankerlex.catalog_db.review import review
from ankerlex.catalog_db.revisions import Record, in_force_number
from ankerlex.engine.editions import editions
from ankerlex.engine.passport import Passport, Revision
from ankerlex.engine.text import Text
from ankerlex.ui.texts import REVISION_STATUSES
from ankerlex.ui.web.catalog import parts
from ankerlex.ui.web.catalog.findings import show_differences, show_history, show_review
from ankerlex.ui.web.catalog.printed import passport_html
from ankerlex.ui.web.catalog.state import Origin, desk, part_switch, reporting
from ankerlex.ui.web.check.page import open_with
from ankerlex.ui.web.context import catalog, escaped, language, library, md, notice, tr, user

_PARTS = {
    "tables": Text("Tables", "Таблицы"),
    "review": Text("Review", "Замечания"),
    "history": Text("History", "История"),
}
_FORMATS = {".xlsx": Text.same("Excel (XLSX)"), ".csv": Text.same("CSV"), ".passport": Text("Text", "Текст")}


def passport_view() -> None:
    records = catalog().history(desk().product)
    revisions = {record.revision.number: record.revision for record in records}
    in_force = in_force_number(records)
    number = desk().choices.get("revision")
    # Fixed once shown, so that a button acts on the revision on the screen even if another has been published since.
    number = desk().choices["revision"] = number if number in revisions else in_force or max(revisions)
    revision, passport = revisions[number], revisions[number].passport
    with st.container(horizontal=True, vertical_alignment="center"):
        about = f"{escaped(passport.manufacturer)} · {escaped(words.TYPES.labels[passport.type])} "
        parts.title(passport.product, about + parts.badge(revision.status, number))
        check = md(Text("Check with this anchor", "Проверить с этим анкером"))
        if st.button(check, type="primary"):
            open_with(passport.product, None if number == in_force else str(number))
    with st.container(horizontal=True, vertical_alignment="center"):
        part = part_switch("part", _PARTS)
        _pick(parts.REVISION, "revision", revisions, number, labelled=False)
        st.space("stretch")
        _actions(revision)
    if number != in_force:
        other = Text(
            f"Checks use revision {in_force}, not this one.", f"В расчётах действует редакция {in_force}, а не эта."
        )
        none = Text(
            "No revision is published, so checks do not offer it.",
            "Опубликованных редакций нет: в расчётах марка не предлагается.",
        )
        notice("warning", other if in_force else none)
    if part == "tables":
        st.html(passport_html(passport, labels_of(passport, editions(library()))))
    elif part == "review":
        show_review(review(passport, library()))
    else:
        _history(records, revisions, number)


def _pick(label: Text, name: str, revisions: dict[int, Revision], number: int, labelled: bool = True) -> Revision:
    """The choice is kept under `name`."""
    number = chosen if (chosen := desk().choices.get(name)) in revisions else number
    shown = {n: f"{tr(parts.REVISION)} {n}, {tr(REVISION_STATUSES[r.status])}" for n, r in reversed(revisions.items())}
    st.selectbox(
        md(label),
        list(shown),
        index=list(shown).index(number),
        format_func=shown.__getitem__,
        label_visibility="visible" if labelled else "collapsed",
        width=240,
        **reporting(
            f"catalog-{name}-{number}-{hash(tuple(shown.values()))}", lambda n: desk().choices.update({name: n})
        ),
    )
    return revisions[number]


def _actions(revision: Revision) -> None:
    passport = revision.passport
    made_by_user = user().owns(passport.manufacturer)
    if own := made_by_user and catalog().edits(passport.product):
        st.button(md(Text("Edit", "Изменить")), icon=":material/edit:", on_click=_edit, args=[revision])
    if user().edits_passports:
        st.button(md(Text("Copy", "Копировать")), icon=":material/content_copy:", on_click=_copy, args=[passport])
    with st.popover(md(Text("Download", "Скачать")), icon=":material/download:"):
        stem = re.sub(r"[^\w+]+", "-", passport.product).strip("-")[:80]
        for suffix, label in _FORMATS.items():
            content = partial(passport_as_file, passport, suffix, language(), editions(library()))
            st.download_button(
                md(label), content, f"{stem}-{revision.number}{suffix}", on_click="ignore", width="stretch"
            )
    if revision.status == "published" and made_by_user:
        _status_change(revision, "withdrawn")
    elif own:
        _status_change(revision, "published")


def _form(passport: Passport) -> Form:
    return form_from_layout(lay_out(passport, Spelling(language()), {}), language())


def _edit(revision: Revision) -> None:
    origin = Origin(revision.passport.product, revision.number)
    if begun := next((work for work in desk().works if work.origin == origin), None):
        desk().edit(begun)
    else:
        desk().start(_form(revision.passport), origin, "values")


def _copy(passport: Passport) -> None:
    desk().start(parts.of_own_make(_form(passport).with_head("product", "")), Origin(), "passport")


def _status_change(revision: Revision, status: Literal["published", "withdrawn"]) -> None:
    verb = parts.PUBLISH if status == "published" else Text("Withdraw", "Отозвать")
    with st.popover(md(verb), key=f"catalog-{status}-{revision.number}"):
        parts.hint(
            Text("Checks use the newest published revision.", "В расчётах действует последняя опубликованная редакция.")
        )
        author = parts.author_field()
        if not st.button(
            md(verb + Text(f" revision {revision.number}", f" редакцию {revision.number}")), type="primary"
        ):
            return
        if not author:
            notice("error", parts.NO_AUTHOR)
            return
    catalog().set_status(revision.passport.product, str(revision.number), status, author)
    news = Text("Revision {number} is {status}.", "Редакция {number} {status}.")
    desk().news = news.format(number=revision.number, status=REVISION_STATUSES[status])
    st.rerun()


def _history(records: Sequence[Record], revisions: dict[int, Revision], number: int) -> None:
    show_history(records)
    if len(revisions) > 1:
        st.html(parts.heading(Text("Compare revisions", "Сравнение редакций")))
        name, later = f"{desk().product}-{number}", max(number, sorted(revisions)[1])
        earlier = max(n for n in revisions if n < later)
        with st.container(horizontal=True):
            before = _pick(Text("Before", "Было"), f"before-{name}", revisions, earlier)
            after = _pick(Text("After", "Стало"), f"after-{name}", revisions, later)
        show_differences(before.passport, after.passport)
