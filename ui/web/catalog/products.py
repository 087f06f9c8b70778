"""The list of products, its filters, and the ways to add one."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import partial

import streamlit as st

from ankerlex.catalog_db.browse import Listed, Wanted, narrowed
from ankerlex.catalog_db.files import vocabulary as words
from ankerlex.catalog_db.files.form import form_from_layout
from ankerlex.catalog_db.files.template import Kind, blank_sections, template
from ankerlex.engine.editions import editions
from ankerlex.engine.text import Text
from ankerlex.ui.audit_texts import AUDIT_LOG
from ankerlex.ui.texts import REVISION_STATUSES
from ankerlex.ui.web.catalog.parts import badge, hint, of_own_make, title
from ankerlex.ui.web.catalog.state import Origin, desk, remembering
from ankerlex.ui.web.context import catalog, escaped, language, library, md, notice, tr, user

_MOST_LISTED = 100
_KINDS: dict[Kind, Text] = {
    "mechanical": Text("Mechanical anchor", "Механический анкер"),
    "bonded": Text("Bonded anchor", "Клеевой анкер"),
}
_FILTERS = {
    "manufacturer": words.HEADER.labels["manufacturer"],
    "type": words.HEADER.labels["type"],
    "size": Text("Size", "Размер"),
    "steel": words.HEADER.labels["steel"],
    "status": Text("Status", "Статус"),
}
_CRACKED = Text("Cracked concrete", "Бетон с трещинами")


def products_view() -> None:
    listed = catalog().products()
    with st.container(horizontal=True, vertical_alignment="center"):
        title(Text("Anchor catalog", "Каталог анкеров"), back=False)
        if user().reads_audit:
            st.button(md(AUDIT_LOG), icon=":material/history:", on_click=desk().go, args=["audit"])
        if edits := user().edits_passports:
            _ways_to_add()
    for work in desk().works if edits else ():
        with st.container(horizontal=True, vertical_alignment="center"):
            name = work.form.head.get("product") or Text("a new passport", "новый паспорт")
            notice("warning", Text("Not saved yet: {name}", "Ещё не сохранено: {name}").format(name=name))
            st.button(
                md(Text("Continue editing", "Продолжить правку")), key=work.key, on_click=desk().edit, args=[work]
            )
    found = narrowed(listed, _filters(listed))
    with st.container(key="catalog-list", gap=None):
        headings = [*(_FILTERS[key] for key in ("manufacturer", "type", "size", "steel")), _CRACKED, _FILTERS["status"]]
        st.html(_line(map(escaped, [words.HEADER.labels["product"], *headings]), "head"))
        for item in found[:_MOST_LISTED]:
            _product(item)
    count = Text("Shown: {shown} of {all}.", "Показано: {shown} из {all}.")
    nothing = Text("No product matches. Clear some of the filters.", "Ничего не найдено. Снимите часть фильтров.")
    hint(count.format(shown=len(found[:_MOST_LISTED]), all=len(listed)) if found else nothing)


def _ways_to_add() -> None:
    with st.popover(md(Text("New passport", "Новый паспорт")), icon=":material/add:"):
        for kind, label in _KINDS.items():
            st.button(md(label), on_click=_start_blank, args=[kind], width="stretch")
        hint(
            Text(
                "For a similar product, open it and choose Copy.",
                "Для похожей марки откройте её и нажмите «Копировать».",
            )
        )
    with st.popover(md(Text("Excel templates", "Шаблоны Excel")), icon=":material/download:"):
        for kind, label in _KINDS.items():
            content = partial(template, kind, language(), editions(library()))
            st.download_button(md(label), content, f"passport-{kind}.xlsx", on_click="ignore", width="stretch")
    upload = md(Text("Upload a passport", "Загрузить паспорт"))
    st.button(upload, icon=":material/upload:", type="primary", on_click=desk().go, args=["upload"])


def _start_blank(kind: Kind) -> None:
    sections = blank_sections(kind, language(), editions(library()))
    desk().start(of_own_make(form_from_layout(sections, language())), Origin(), "passport")


def _filters(listed: Sequence[Listed]) -> Wanted:
    def named(names: Iterable[str]) -> dict[str, str]:
        return {name: name for name in sorted(set(names), key=lambda n: re.sub(r"\d+", lambda m: m[0].zfill(9), n))}

    options: dict[str, Mapping[str, Text | str]] = {
        "manufacturer": named(item.manufacturer for item in listed),
        "type": words.TYPES.labels,
        "size": named(option.size for item in listed for option in item.options),
        "steel": named(option.steel for item in listed for option in item.options),
        "status": REVISION_STATUSES,
    }
    choices = desk().choices
    with st.container(horizontal=True, vertical_alignment="bottom"):
        text = st.text_input(
            md(Text("Search", "Поиск")),
            choices.get("text", ""),
            placeholder=tr(Text("Product or manufacturer", "Марка или производитель")),
            live=True,
            width=250,
            **remembering("text"),
        )
        picked = {name: _filter(name, labels) for name, labels in options.items()}
        cracked = st.checkbox(md(_CRACKED), choices.get("cracked", False), **remembering("cracked"))
    return Wanted(text or "", **picked, cracked=cracked)


def _filter(name: str, labels: Mapping[str, Text | str]) -> str:
    """A size or a steel may also be typed, in either alphabet."""
    chosen: str = desk().choices.get(name) or ""
    shown = {"": tr(Text("Any", "Все"))} | {key: tr(label) for key, label in labels.items()}
    shown.setdefault(chosen, chosen)
    st.selectbox(
        md(_FILTERS[name]),
        list(shown),
        index=list(shown).index(chosen),
        format_func=lambda key: shown.get(key, key),
        accept_new_options=name in ("size", "steel"),
        **remembering(name),
    )
    return chosen


def _product(item: Listed) -> None:
    sizes, steels, cracked = zip(*item.options, strict=True)
    facts = [
        item.manufacturer,
        tr(words.TYPES.labels[item.type]),
        *(", ".join(dict.fromkeys(v)) for v in (sizes, steels)),
    ]
    status = badge(item.status, item.revision) + (badge("draft", item.draft) if item.draft else "")
    with st.container(horizontal=True, vertical_alignment="center", gap=None, wrap=False):
        st.button(
            md(item.product),
            type="tertiary",
            width=200,
            on_click=desk().show,
            args=[item.product],
            key=f"catalog-open-{item.product}",
        )
        st.html(_line([*map(escaped, facts), escaped(words.TRUTHS.labels["yes" if any(cracked) else "no"]), status]))


def _line(cells: Iterable[str], kind: str = "") -> str:
    inner = "".join(f"<div>{cell}</div>" for cell in cells)
    return f'<div class="catalog-line {kind}">{inner}</div>'
