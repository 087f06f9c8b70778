"""Choosing the anchor: only what its passport permits in this concrete is offered."""

from contextlib import suppress

import streamlit as st

from ankerlex.engine.check import revision_named
from ankerlex.engine.choices import columns, nearest_depth, permitted
from ankerlex.engine.language.inputs import split_quantity
from ankerlex.engine.passport import Passport
from ankerlex.engine.problems import InputError
from ankerlex.engine.text import Text, match, number_text
from ankerlex.ui.texts import choice_text
from ankerlex.ui.web.check.fields import AUTOMATIC, Fields
from ankerlex.ui.web.context import catalog

_NAMES = {
    "size": "anchor.size",
    "steel": "anchor.steel",
    "drilling": "anchor.drilling",
    "hole": "anchor.hole",
    "temperature": "anchor.temperature",
    "class": "concrete.class",
}
_LABELS = {
    "size": Text("Size", "Размер"),
    "steel": Text("Steel", "Сталь"),
    "drilling": Text("Drilling", "Сверление"),
    "hole": Text("Hole", "Отверстие"),
    "temperature": Text("Regime", "Режим"),
    "class": Text("Class", "Класс"),
}
NAMES = ("anchor.product", "anchor.hef", *_NAMES.values())


def passport_of(fields: Fields) -> Passport | None:
    with suppress(InputError):
        return revision_named(fields.form.values, catalog().revision).passport
    return None


def anchor_fields(fields: Fields, passport: Passport | None) -> None:
    if passport:
        _respell(fields, passport)
    state = _chosen(fields)["concrete"]
    products = {offer.product: offer.manufacturer for offer in catalog().offers() if getattr(offer, state)}
    several = len(set(products.values())) > 1

    def words(product: str) -> Text:
        return Text.same(f"{product} ({products[product]})" if several else product)

    def new_product() -> None:
        fields.form.put("anchor.revision", None)
        fields.form.put("anchor.temperature", None)
        adapt(fields)

    left, right = st.columns([5, 3], gap="xsmall")
    with left:
        fields.choose("anchor.product", Text("Product", "Марка"), list(products), words, after=new_product)
    if passport is None:
        return
    with right:
        dimension_field(fields, passport, "size")
    chosen = _chosen(fields)
    # A condition with nothing to choose is left out, unless the job has one that the passport lacks.
    conditions = [
        d
        for d in ("temperature", "drilling", "hole")
        if passport.options(d) and passport.options(d) != (chosen.get(d),)
    ]
    for names in (["steel", "hef", *conditions[:1]], conditions[1:]):
        if names:
            with fields.row(len(names)) as cells:
                for cell, name in zip(cells, names, strict=True):
                    with cell:
                        dimension_field(fields, passport, name)


def dimension_field(fields: Fields, passport: Passport, dimension: str) -> None:
    if dimension == "hef":
        _depth_field(fields, passport)
        return
    chosen = _chosen(fields)
    if dimension == "size":
        chosen.pop("steel", None)
    options: list[str | None] = [*(permitted(passport, dimension, chosen) or permitted(passport, dimension, {}))]
    regimes = {regime.name: regime for regime in passport.regimes}

    def regime_words(name: str | None) -> Text:
        if name is None:
            return AUTOMATIC
        return Text.same(f"{name}: {regimes[name].long_term:g}/{regimes[name].short_term:g} °C")

    if dimension == "temperature":
        fields.choose(_NAMES[dimension], _LABELS[dimension], [None, *options], regime_words)
    else:
        fields.choose(
            _NAMES[dimension],
            _LABELS[dimension],
            options,
            after=(lambda: adapt(fields)) if dimension == "size" else None,
        )


def adapt(fields: Fields) -> None:
    """After a new product or size: the nearest size, steel and embedment that it has. The site's facts stay."""
    passport, form = passport_of(fields), fields.form
    if passport is None:
        return
    _respell(fields, passport)
    site = {d: value for d, value in _chosen(fields).items() if d not in ("size", "steel")}
    known = site if columns(passport, site) else {}
    for dimension in ("size", "steel"):
        options = permitted(passport, dimension, known)
        held = str(form.values.get(_NAMES[dimension]))
        same_number = next((option for option in options if option.lstrip("M") == held.lstrip("M")), options[0])
        known[dimension] = held if held in options else same_number
    sizes, typed = columns(passport, known), split_quantity(str(form.values.get("anchor.hef", "")))
    hef = nearest_depth(sizes, typed[0] if typed else sizes[-1].hef_min)
    form.apply({"anchor.size": known["size"], "anchor.steel": known["steel"], "anchor.hef": hef})


def _chosen(fields: Fields) -> dict[str, str]:
    chosen = {dimension: str(value) for dimension, name in _NAMES.items() if (value := fields.value(name)) is not None}
    return chosen | {"concrete": "uncracked" if fields.value("concrete.cracked") is False else "cracked"}


def _respell(fields: Fields, passport: Passport) -> None:
    """Names from a file, as the passport spells them; and the only option, where the file relied on that."""
    values = fields.form.values
    values["anchor.product"] = passport.product
    for dimension in ("size", "steel", "temperature"):
        name = _NAMES[dimension]
        options = (
            list(dict.fromkeys(s.name for s in passport.sizes)) if dimension == "size" else passport.options(dimension)
        )
        if name in values:
            values[name] = match(str(values[name]), options) or values[name]
        elif len(options) == 1 and dimension != "temperature":
            values[name] = options[0]


def _depth_field(fields: Fields, passport: Passport) -> None:
    sizes = [size for size in passport.sizes if size.name == fields.value("anchor.size")]
    held = fields.value("anchor.hef")
    if sizes and all(size.hef_min == size.hef_max for size in sizes) and not isinstance(held, str):
        if held is None and len(sizes) == 1:
            fields.form.put("anchor.hef", sizes[0].hef_min)
        fields.choose("anchor.hef", Text.same("hef"), [size.hef_min for size in sizes], choice_text)
    elif sizes:
        low, high = min(size.hef_min for size in sizes), max(size.hef_max for size in sizes)
        fields.type(
            "anchor.hef",
            Text("hef {low}–{high}", "hef {low}–{high}").format(low=number_text(low), high=number_text(high)),
        )
    else:
        fields.type("anchor.hef", Text.same("hef"))
