"""The left column: the usual inputs in view, and the rare ones on further tabs."""

from collections.abc import Mapping, Sequence

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from ankerlex.engine.text import Text
from ankerlex.ui.texts import PROJECT_LABELS, choice_text
from ankerlex.ui.web.check import anchor_fields
from ankerlex.ui.web.check.fields import Fields
from ankerlex.ui.web.check.form import LOAD, PROJECT_FIELDS, Entry
from ankerlex.ui.web.context import escaped
from ankerlex.ui.web.parts import tabs

_ROWS = {
    Text("Anchor group", "Группа анкеров"): {
        "layout.nx": Text("Along x", "Вдоль x"),
        "layout.ny": Text("Along y", "Вдоль y"),
        "layout.sx": Text.same("sx"),
        "layout.sy": Text.same("sy"),
    },
    Text("Edge distances (empty: no edge)", "Расстояния до краёв (пусто — края нет)"): {
        "edges.x_neg": Text.same("−x"),
        "edges.x_pos": Text.same("+x"),
        "edges.y_neg": Text.same("−y"),
        "edges.y_pos": Text.same("+y"),
    },
    Text("Base plate", "Опорная пластина"): {
        "plate.bx": Text.same("bx"),
        "plate.by": Text.same("by"),
        "plate.t": Text.same("t"),
        "plate.hole": Text.same("Ø"),
    },
}
_CONCRETE = {"concrete.h": Text("Thickness", "Толщина"), "concrete.cracked": Text("Cracked", "С трещинами")}
_USUAL = {*anchor_fields.NAMES, *_CONCRETE, *(name for row in _ROWS.values() for name in row)}
_TABS = {
    "usual": Text("Main", "Основное"),
    "plate": Text("Plate", "Пластина"),
    "conditions": Text("Conditions", "Условия"),
    "project": Text("Project", "Проект"),
}
#: The job's tables on the plate's tab, and on that of the conditions, which also takes any that an amendment adds.
_PLATE_TABLES = {
    "profile": Text("Attached profile", "Приваренный профиль"),
    "plate": Text("Plate and holes", "Пластина и отверстия"),
    "layout": Text("Anchor group", "Группа анкеров"),
    "standoff": Text("Stand-off and grout", "Зазор и подливка"),
    "offset": Text("Point of the loads", "Точка приложения нагрузок"),
}
_CONDITION_TABLES = {
    "concrete": Text("Concrete and reinforcement", "Бетон и армирование"),
    "conditions": Text("Service conditions", "Условия эксплуатации"),
    "displacement": Text("Displacements", "Перемещения"),
    "anchor": Text("Passport", "Паспорт"),
}


def tab_of(name: str) -> Text:
    """The tab that a field is on."""
    table = name.partition(".")[0]
    return _TABS[
        "usual"
        if name in _USUAL
        else "plate"
        if table in _PLATE_TABLES
        else "project"
        if table == "project"
        else "conditions"
    ]


def input_column(fields: Fields) -> None:
    tab = tabs(Text("Inputs", "Исходные данные"), _TABS, "input-tab", width="stretch")
    if tab == "usual":
        _usual(fields)
        _also_set(fields)
    elif tab == "project":
        for name in PROJECT_FIELDS:
            fields.type(name, PROJECT_LABELS[name.partition(".")[2]])
    else:
        _rare(fields, [name for name in _rare_names(fields) if tab_of(name) == _TABS[tab]])


def heading(text: Text | str) -> None:
    st.html(f'<div class="subject">{escaped(text)}</div>')


def set_elsewhere(fields: Fields) -> dict[str, Entry]:
    """The inputs off the main tab that differ from their defaults."""
    changed = (name for name in _rare_names(fields) if fields.value(name) != fields.default(name))
    return {name: fields.form.values[name] for name in changed}


def _rare_names(fields: Fields) -> list[str]:
    return [name for name in fields.rules if name not in _USUAL and not name.startswith(LOAD)]


def _usual(fields: Fields) -> None:
    passport = anchor_fields.passport_of(fields)
    anchor_fields.anchor_fields(fields, passport)
    heading(Text("Concrete", "Бетон"))
    with fields.row([3, 4, 4]) as (first, *others):
        with first:
            if passport:
                anchor_fields.dimension_field(fields, passport, "class")
            else:
                fields.draw("concrete.class", Text("Class", "Класс"))
        _in_cells(fields, others, _CONCRETE)
    for title, labels in _ROWS.items():
        heading(title)
        with fields.row(len(labels)) as cells:
            _in_cells(fields, cells, labels)


def _in_cells(fields: Fields, cells: Sequence[DeltaGenerator], labels: Mapping[str, Text]) -> None:
    for cell, (name, label) in zip(cells, labels.items(), strict=True):
        with cell:
            fields.draw(name, label)


def _also_set(fields: Fields) -> None:
    """A setting on another tab can waive a check, so it is never out of sight."""
    held = set_elsewhere(fields)
    items = (
        f"<li>{escaped(fields.titled(name))}: <b>{escaped(choice_text(entry))}</b></li>" for name, entry in held.items()
    )
    if held:
        title = escaped(Text("Set on the other tabs", "Задано на других вкладках"))
        st.html(f'<div class="subject">{title}</div><ul class="also">{"".join(items)}</ul>')


def _rare(fields: Fields, names: Sequence[str]) -> None:
    titles = _PLATE_TABLES | _CONDITION_TABLES
    tables = dict.fromkeys([*titles, *(name.partition(".")[0] for name in names)])
    with st.container(key="rare", height=610, border=False, gap="xsmall"):
        for table in tables:
            if own := [name for name in names if name.partition(".")[0] == table]:
                clause = fields.clauses.get(fields.rules[own[0]].clause)
                heading(titles.get(table) or (clause.title if clause else "") or table)
                for name in own:
                    fields.draw(name)
