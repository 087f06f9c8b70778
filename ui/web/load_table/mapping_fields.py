"""The fields that say which column is which load."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar

import streamlit as st

from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.units import known_unit
from ankerlex.engine.load_tables import LOAD_NAMES, LoadColumn, Table
from ankerlex.engine.load_tables.mapping import DESIGN, FORCE, usual
from ankerlex.engine.text import Text
from ankerlex.ui.web.check.fields import bound
from ankerlex.ui.web.check.form import LOAD
from ankerlex.ui.web.context import escaped, md, tr
from ankerlex.ui.web.load_table.attachment import Attachment
from ankerlex.ui.web.parts import hint

_Value = TypeVar("_Value")
_FORCES = ("kN", "tf", "kgf", "N", "MN")
_MOMENTS = ("kN*m", "tf*m", "kgf*m", "N*m", "MN*m", "kN*cm", "tf*cm", "kgf*cm", "N*mm")
_SIGNS = {Text("+ as it is", "+ как есть"): 1, Text("− reversed", "− обратный"): -1}
_HEADINGS = (Text("Load", "Нагрузка"), Text("Column", "Столбец"), Text("Sign", "Знак"), Text("Unit", "Единица"))
_WIDTHS = (36, 28, 20, 16)
_AXES = Text(
    "The axes are right-handed: x and y lie on the concrete face, and z points out of it. "
    "The loads are those that act on the plate, not the reactions.",
    "Система осей правая: x и y лежат на поверхности бетона, ось z направлена из бетона наружу. "
    "Задаются нагрузки на пластину, а не реакции.",
)


def mapping_fields(attached: Attachment, table: Table, rules: Mapping[str, s.Input]) -> None:
    hint(_AXES)
    for cell, title in zip(st.columns(_WIDTHS, gap="xsmall"), _HEADINGS, strict=True):
        cell.html(f'<div class="hint"><b>{escaped(title)}</b></div>')
    for load in DESIGN:
        _load_row(attached, table, load, rules)
    names, support = st.columns([3, 2], gap="xsmall")
    names.multiselect(
        md(Text("Name of the case", "Имя сочетания")),
        table.headers,
        placeholder=tr(Text("the row's number", "номер строки")),
        select_all=False,
        **bound(
            "map-names", [*attached.draft.names], lambda chosen: attached.redraft(attached.draft, names=(*chosen,))
        ),
    )
    with support:
        _choice(
            "map-support",
            Text("Support", "Опора"),
            _columns(table, Text("(none)", "(нет)")),
            attached.draft.support,
            lambda header: attached.redraft(attached.draft, support=header),
            labelled=True,
        )
    st.checkbox(
        md(Text("A blank load cell means zero", "Пустая ячейка нагрузки означает ноль")),
        **bound(
            "map-blank", attached.draft.blank_is_zero, lambda on: attached.redraft(attached.draft, blank_is_zero=on)
        ),
    )
    service = [load for load in LOAD_NAMES if load not in DESIGN]
    title = Text("Service loads, for displacements", "Нормативные нагрузки для расчёта перемещений")
    with st.expander(md(title), expanded=any(load in attached.draft.loads for load in service)):
        for load in service:
            _load_row(attached, table, load, rules)


def _load_row(attached: Attachment, table: Table, load: str, rules: Mapping[str, s.Input]) -> None:
    source, rule = attached.draft.loads.get(load), rules.get(LOAD + load)

    def put(new: LoadColumn | None) -> None:
        loads = {**attached.draft.loads, load: new}
        attached.redraft(attached.draft, loads={name: loads[name] for name in LOAD_NAMES if loads.get(name)})

    def take_column(header: str | None) -> None:
        if header is None:
            put(None)
            return
        held = attached.draft.loads.get(load) or LoadColumn(header, 1, usual(load).name.en)
        stated = table.proposal.stated_unit(table.column(header), load)
        fits = stated and stated.dimension == usual(load).dimension
        put(LoadColumn(header, held.sign, stated.name.en if stated and fits else held.unit))

    def amend(sign: int | None = None, unit: str | None = None) -> None:
        if held := attached.draft.loads.get(load):
            put(replace(held, sign=sign or held.sign, unit=unit or held.unit))

    about, column, sign, unit = st.columns(_WIDTHS, gap="xsmall", vertical_alignment="center")
    about.html(f'<div class="load"><b>{load}</b><span>{escaped(rule.label if rule else "")}</span></div>')
    key = "map-" + load.replace(".", "-")
    labels = [Text.same(f"{load}: ") + title for title in _HEADINGS]
    with column:
        columns = _columns(table, Text("(none: zero)", "(нет: ноль)") if load in DESIGN else Text("(none)", "(нет)"))
        _choice(f"{key}-column", labels[1], columns, source.column if source else None, take_column)
    if source is None:
        return
    with sign:
        _choice(f"{key}-sign", labels[2], _SIGNS, source.sign, lambda chosen: amend(sign=chosen))
    with unit:
        units = {
            known_unit(name).name: name for name in (*(_FORCES if usual(load) is FORCE else _MOMENTS), source.unit)
        }
        _choice(f"{key}-unit", labels[3], units, source.unit, lambda chosen: amend(unit=chosen))


def _columns(table: Table, none: Text) -> dict[Text, str | None]:
    return {none: None, **{Text.same(header): header for header in table.headers}}


def _choice(
    key: str,
    label: Text,
    options: Mapping[Text, _Value],
    held: _Value,
    take: Callable[[_Value], None],
    labelled: bool = False,
) -> None:
    listed = {tr(words): option for words, option in options.items()}
    showing = next(tr(words) for words, option in options.items() if option == held)
    link = bound(key, showing, lambda chosen: take(listed.get(chosen, held)))
    st.selectbox(md(label), list(listed), **link, label_visibility="visible" if labelled else "collapsed")
