"""The last step of an edit or an upload: what would change, what needs consent, and the save itself."""

from collections.abc import Callable

import streamlit as st

from ankerlex.catalog_db.access import Forbidden
from ankerlex.catalog_db.files.exporter import labels_of
from ankerlex.catalog_db.loading import Loaded, other_maker, save_passport
from ankerlex.catalog_db.review import Review, review
from ankerlex.catalog_db.revisions import Change
from ankerlex.engine.editions import editions
from ankerlex.engine.passport import Passport, Status
from ankerlex.engine.problems import InputError
from ankerlex.engine.text import Text
from ankerlex.ui.texts import REVISION_STATUSES
from ankerlex.ui.web.catalog import parts
from ankerlex.ui.web.catalog.findings import show_differences, show_history, show_review
from ankerlex.ui.web.catalog.printed import passport_html
from ankerlex.ui.web.catalog.state import Origin, Reading, desk
from ankerlex.ui.web.context import catalog, language, library, md, notice

_PLANS = {
    "added": Text("{product} is a new product.", "{product} — новая марка."),
    "revised": Text("This will be revision {number} of {product}.", "Это будет редакция {number} марки {product}."),
    "published": Text(
        "This is the same as draft {number} of {product}.", "Данные совпадают с черновиком {number} марки {product}."
    ),
    "unchanged": Text(
        "There is nothing to save: this is revision {number} of {product}, {status}.",
        "Сохранять нечего: это редакция {number} марки {product}, {status}.",
    ),
}
_SAVED = Text("Saved: {product}, revision {number}, {status}.", "Сохранено: {product}, редакция {number}, {status}.")
_MOVED = Text(
    "{product} has changed in the catalog since revision {start}, which you started from. Your edits are kept. "
    "If you save on top, your revision will not have the changes below unless you make them too.",
    "После редакции {start}, с которой вы начали, марка {product} в каталоге изменилась. Ваши правки не потеряны. "
    "Если сохранить поверх, изменений из таблицы ниже в вашей редакции не будет, пока вы не внесёте их сами.",
)
_TAKEN = Text(
    "The catalog already has {product}. Choose another name, or save on top of it.",
    "Марка {product} уже есть в каталоге. Выберите другое название или сохраните поверх неё.",
)
_FORCE = Text(
    "I have checked the objections above; save the passport as it is",
    "Замечания выше проверены; сохранить паспорт как есть",
)
_UNFORCED = Text(
    "Nothing was saved. Correct the passport, or tick the box to accept the objections.",
    "Ничего не сохранено. Исправьте паспорт или отметьте, что замечания проверены.",
)


def reading_of(read: Callable[[], Passport]) -> Reading:
    try:
        passport = read()
        return Reading((passport, review(passport, library())))
    except InputError as error:
        return Reading(None, error.problems)


def saving_step(key: str, passport: Passport, found: Review, origin: Origin, done: Callable[[], None]) -> None:
    """`done` puts the saved work away."""
    try:
        (change,) = catalog().plan([passport], "published")
    except Forbidden as error:
        notice("error", error.render(language()))
        return
    notice("info", _told(_PLANS[change.action], change))
    with st.container():
        started_from = _settled(key, passport.product, origin.number_for(passport.product))
    with st.container():
        if change.before and change.action == "revised":
            since = Text("Changes from revision {number}", "Отличия от редакции {number}")
            st.html(parts.heading(since.format(number=change.before.number)))
            show_differences(change.before.passport, passport)
        st.html(parts.heading(Text("Review", "Замечания")))
        show_review(found)
        for problem in other_maker(change):
            notice("error", problem.render(language()))
        objections = tuple(problem.text for problem in Loaded(change, found).objections())
        # Consent is to these very objections: any other one clears the tick.
        force = bool(objections) and st.checkbox(md(_FORCE), key=f"{key}-force-{hash(objections)}")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        author, idle = parts.author_field(), change.action == "unchanged"
        draft = st.button(md(Text("Save as a draft", "Сохранить черновик")), key=f"{key}-draft", disabled=idle)
        publish = st.button(md(parts.PUBLISH), key=f"{key}-publish", type="primary", disabled=idle)
    with st.container():
        if (draft or publish) and (not author or (objections and not force)):
            notice("error", _UNFORCED if author else parts.NO_AUTHOR)
        elif (draft or publish) and _save(passport, "draft" if draft else "published", author, started_from, force):
            done()
            st.rerun()
    with st.expander(md(Text("The passport as it will look", "Как будет выглядеть паспорт")), change.action == "added"):
        st.html(passport_html(passport, labels_of(passport, editions(library()))))


def _settled(key: str, product: str, start: int) -> int:
    """The revision to save after: `start`, or a later one whose changes the user has seen and agreed to cover."""
    if catalog().newest(product) <= start:
        return start
    records = catalog().history(product)
    last = records[-1].revision
    with st.container(border=True, key="catalog-conflict"):
        notice("warning", (_MOVED if start else _TAKEN).format(product=last.passport.product, start=start))
        since = [record for record in records if record.revision.number > start]
        show_history(since)
        if since[0].previous:
            show_differences(since[0].previous, last.passport)
        label = Text(f"Save on top of revision {last.number}", f"Сохранить поверх редакции {last.number}")
        return last.number if st.checkbox(md(label), key=f"{key}-over-{last.fingerprint}-{last.number}") else start


def _save(passport: Passport, status: Status, author: str, started_from: int, force: bool) -> bool:
    try:
        change = save_passport(
            catalog(), passport, library(), author=author, status=status, started_from=started_from, force=force
        )
    except InputError as error:
        notice("error", error.render(language()))
        return False
    desk().show(passport.product, change.number)
    desk().news = _told(_PLANS["unchanged"] if change.action == "unchanged" else _SAVED, change)
    return True


def _told(text: Text, change: Change) -> Text:
    return text.format(product=change.passport.product, number=change.number, status=REVISION_STATUSES[change.status])
