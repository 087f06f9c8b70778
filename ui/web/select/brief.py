"""The fastening and the loads that a search is for, in short."""

import streamlit as st

from ankerlex.engine.text import EMPTY, Text, joined
from ankerlex.ui.texts import choice_text, some_of
from ankerlex.ui.web.check.fields import Fields
from ankerlex.ui.web.check.form import LOAD
from ankerlex.ui.web.check.inputs import set_elsewhere
from ankerlex.ui.web.check.results import table_reminder
from ankerlex.ui.web.check.views import short_title
from ankerlex.ui.web.context import escaped, go_to, md
from ankerlex.ui.web.load_table.panel import described

_NONE = Text("none", "нет")


def brief(fields: Fields, edition: Text) -> None:
    def value(name: str) -> Text:
        return choice_text(fields.value(name))

    def listed(labels: dict[str, str]) -> Text:
        given = (name for name in labels if name in fields.form.values)
        return joined((Text.same(f"{labels[name]} = ") + value(name) for name in given), "; ")

    cracks = (
        Text("uncracked", "без трещин") if fields.value("concrete.cracked") is False else Text("cracked", "с трещинами")
    )
    group = joined([value("layout.nx"), value("layout.ny")], " × ")
    edges = listed({"edges.x_neg": "−x", "edges.x_pos": "+x", "edges.y_neg": "−y", "edges.y_pos": "+y"})
    facts = {
        Text("Standard", "Нормы"): [short_title(edition)],
        Text("Concrete", "Бетон"): [value("concrete.class"), cracks, listed({"concrete.h": "h"})],
        Text("Hole", "Отверстие"): [value("anchor.drilling"), value("anchor.hole")],
        Text("Group", "Группа"): [group, listed({"layout.sx": "sx", "layout.sy": "sy"})],
        Text("Edges, mm", "Края, мм"): [edges or _NONE],
        Text("Plate, mm", "Пластина, мм"): [
            listed({"plate.bx": "bx", "plate.by": "by", "plate.t": "t", "plate.hole": "Ø"})
        ],
        Text("Loads", "Нагрузки"): [_loads(fields)],
        **{
            fields.titled(name): [choice_text(entry)]
            for name, entry in set_elsewhere(fields).items()
            if not name.startswith("anchor.")
        },
    }
    items = (
        f"<div><dt>{escaped(title)}</dt><dd>{escaped(joined(filter(None, parts), '; ') or _NONE)}</dd></div>"
        for title, parts in facts.items()
    )
    with st.container(key="brief", horizontal=True, vertical_alignment="center"):
        st.html(f"<dl>{''.join(items)}</dl>")
        if st.button(md(Text("Edit", "Изменить"))):
            go_to("check")
    with st.container():
        table_reminder(fields.form)


def _loads(fields: Fields) -> Text:
    attached, rows = fields.form.table, fields.form.filled_loads()
    if attached:
        return described(attached) if attached.loads else Text.same(attached.name)
    if len(rows) != 1:
        names = tuple(str(row.get("name", number)) for number, row in rows.items())
        return Text("cases: ", "сочетания: ") + some_of(names, 3) if rows else EMPTY
    (row,) = rows.values()
    given = {name: entry for name, entry in row.items() if LOAD + name in fields.rules and "." not in name}
    parts = (
        fields.titled(LOAD + name, Text.same(name)) + Text.same(": ") + choice_text(entry)
        for name, entry in given.items()
    )
    return joined(parts, "; ")
