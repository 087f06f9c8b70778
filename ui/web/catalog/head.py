"""The editor's fields for the head of a passport."""

import re
from collections.abc import Set

import streamlit as st

from ankerlex.catalog_db.files import hints
from ankerlex.catalog_db.files import vocabulary as words
from ankerlex.catalog_db.files.form import head_place
from ankerlex.engine.text import Text
from ankerlex.ui.web.catalog.state import Work, reporting
from ankerlex.ui.web.context import language, md, tr

#: Each line's fields, with their shares of its width.
_LINES = (
    {"manufacturer": 1, "product": 1, "type": 1},
    {"source": 4, "valid_from": 1, "valid_until": 1},
    {"steel": 1, "class": 2},
    {"concrete": 1, "drilling": 1, "hole": 1},
    {"remark_ru": 1, "remark_en": 1},
)
_HINTS = hints.HEAD | {
    "steel": Text("Divided by semicolons, as in: 8.8; A4-70", "Через точку с запятой, например: 8.8; A4-70"),
    "class": Text("Every class, as in: B25; B30; B35", "Все классы по паспорту, например: B25; B30; B35"),
}


def head_fields(work: Work, faulty: Set[str]) -> None:
    # The format has no field until a file brings one that is refused.
    extra = [{"format": 1}] if head_place("format", language()) in faulty else []
    for line in (*extra, *_LINES):
        for key, column in zip(line, st.columns(list(line.values())), strict=True):
            with column:
                _field(work, key, head_place(key, language()) in faulty)


def _field(work: Work, key: str, faulty: bool) -> None:
    def keep(value: str | list[str] | None) -> None:
        work.form = work.form.with_head(key, "; ".join(value) if isinstance(value, list) else value or "")

    text, label = work.form.head.get(key, ""), md(words.HEADER.labels[key])
    common = reporting(f"{work.key}-{key}", keep)
    common["help"] = md(_HINTS[key]) if key in _HINTS else None
    if faulty:
        st.html(f"<style>.st-key-{common['key']} label p {{ color: var(--fail); font-weight: 700; }}</style>")
    vocabulary = words.TYPES if key == "type" else words.CHOICES.get(key)
    if vocabulary is None:
        if key.startswith("remark"):
            st.text_area(label, text, height=110, **common)
        else:
            st.text_input(label, text, **common)
        return
    # A word that a file got wrong stays on offer, so that it is seen and replaced.
    items = [text] if key == "type" else re.split("[;,]", text)
    chosen = list(dict.fromkeys(vocabulary.key(item) or item.strip() for item in items if item.strip()))
    shown = {word: word for word in chosen if word not in vocabulary.labels}
    shown |= {word: tr(name) for word, name in vocabulary.labels.items()}
    common |= {"format_func": lambda word: shown.get(word, word), "placeholder": tr(Text("Choose", "Выберите"))}
    if key == "type":
        st.selectbox(label, list(shown), list(shown).index(chosen[0]) if chosen else None, **common)
    else:
        st.multiselect(label, list(shown), chosen, **common)
