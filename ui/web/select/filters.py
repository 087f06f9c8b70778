"""What to search among."""

import re
from collections.abc import Sequence
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from ankerlex.engine.passport import Revision
from ankerlex.engine.selection.options import Filters, on_offer
from ankerlex.engine.text import Text
from ankerlex.ui.texts import choice_text
from ankerlex.ui.web.check.fields import bound
from ankerlex.ui.web.context import md, tr

_LABELS = {
    "types": Text("Type", "Тип"),
    "makers": Text("Maker", "Производитель"),
    "products": Text("Product", "Марка"),
    "steels": Text("Steel", "Сталь"),
    "sizes": Text("Size", "Размер"),
}
_TYPES = {"mechanical": Text("mechanical", "механический"), "bonded": Text("bonded", "клеевой")}


def filter_fields(cells: Sequence[DeltaGenerator], revisions: Sequence[Revision]) -> tuple[list[Revision], Filters]:
    """Each field offers what those before it leave.

    Passports are picked here, by whole names: `Filters` would also keep a product whose name contains another.
    """
    held: dict[str, list[str]] = st.session_state.setdefault("filters", {})
    kept = list(revisions)
    for cell, (kind, label) in zip(cells, _LABELS.items(), strict=True):
        names = sorted(on_offer([revision.passport for revision in kept])[kind], key=_natural)
        listed = {tr(_TYPES.get(name, choice_text(name))): name for name in names}
        held[kind] = [name for name in held.get(kind, []) if name in names]
        words = {name: text for text, name in listed.items()}
        link = bound(f"filter-{kind}", [words[name] for name in held[kind]], partial(_take, held, kind, listed))
        cell.multiselect(md(label), list(listed), placeholder=tr(Text("Any", "Все")), select_all=False, **link)
        if held[kind] and kind not in ("steels", "sizes"):
            kept = [revision for revision in kept if on_offer([revision.passport])[kind][0] in held[kind]]
    return kept, Filters(steels=tuple(held["steels"]), sizes=tuple(held["sizes"]))


def _take(held: dict[str, list[str]], kind: str, listed: dict[str, str], chosen: list[str]) -> None:
    held[kind] = [listed[text] for text in chosen if text in listed]


def _natural(name: str) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(6), name.casefold())
