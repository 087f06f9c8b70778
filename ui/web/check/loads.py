"""The table of load cases."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from ankerlex.engine.problems import Problem
from ankerlex.engine.text import Text
from ankerlex.ui.web.check.fields import Fields
from ankerlex.ui.web.check.form import LOAD, Entry, Form, shown
from ankerlex.ui.web.check.inputs import heading
from ankerlex.ui.web.context import language, md, tr
from ankerlex.ui.web.load_table.panel import attach_button

_ROW_HEIGHT, _MOST_ROWS_SHOWN = 27, 6
_SERVICE = {"short": Text("full service ", "норм. "), "long": Text("long-term ", "длит. ")}


def loads_table(fields: Fields) -> None:
    """Every column is text: a number column would drop the comma from a pasted 1,5 and read 15."""
    form = fields.form
    names = [name.removeprefix(LOAD) for name in fields.rules if name.startswith(LOAD)]
    in_use = any("." in name for row in form.loads for name in row)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        heading(Text("Design loads (paste from Excel)", "Расчётные нагрузки (вставка из Excel)"))
        service = st.toggle(md(Text("Service loads", "Нормативные")), value=in_use, key=form.key("service"))
        attach_button(form, Text("From a file", "Из файла"))
    columns = ["name", *(name for name in names if service or "." not in name)]
    key = form.key(f"loads-{language()}-{len(columns)}-{form.code}")
    # The editor keeps its edits as changes to the table that it was first given.
    if key not in st.session_state:
        st.session_state["loads-given"] = [dict(row) for row in form.loads] or [{}]
    given: list[dict[str, Entry]] = st.session_state["loads-given"]
    table = pd.DataFrame(
        [[shown(row.get(name), language()) for name in columns] for row in given], columns=columns, dtype=object
    )

    def take() -> None:
        form.loads, form.lacks_table = _edited(given, st.session_state[key]), False

    with fields.box("load"):
        st.data_editor(
            table,
            key=key,
            on_change=take,
            num_rows="dynamic",
            hide_index=True,
            row_height=_ROW_HEIGHT,
            height=_ROW_HEIGHT * (min(max(len(form.loads), 2), _MOST_ROWS_SHOWN) + 1) + 36,
            placeholder="",
            column_config={name: _column(fields, name) for name in columns},
        )


def at_their_rows(form: Form, problems: Sequence[Problem]) -> list[Problem]:
    """`load[2].N` counts the job's cases; the table may have empty rows between them."""
    numbers = list(form.filled_loads())

    def placed(problem: Problem) -> Problem:
        found = re.fullmatch(r"load\[(\d+)\]\.(.*)", problem.field)
        if found is None:
            return problem
        place = Text("row {row}, {name}: ", "строка {row}, {name}: ").format(
            row=numbers[int(found[1]) - 1], name=found[2]
        )
        return Problem(place + problem.text, "load")

    return list(map(placed, problems))


def _column(fields: Fields, name: str) -> Any:
    if name == "name":
        return st.column_config.TextColumn(tr(Text("Case", "Имя")), width=56)
    rule = fields.rules[LOAD + name]
    kind, _, symbol = name.rpartition(".")
    title = (
        _SERVICE.get(kind, Text.same(kind and kind + " "))
        + Text.same(symbol + ", " * bool(rule.unit.name))
        + rule.unit.name
    )
    return st.column_config.TextColumn(tr(title), help=md(rule.label), width=34 + 6 * len(tr(title)), alignment="right")


def _edited(given: Sequence[dict[str, Entry]], edits: Mapping[str, Any]) -> list[dict[str, Entry]]:
    changes = {int(position): cells for position, cells in edits["edited_rows"].items()}
    kept = (row | changes.get(i, {}) for i, row in enumerate(given) if i not in edits["deleted_rows"])
    rows = (*kept, *edits["added_rows"])
    return [{name: entry for name, entry in row.items() if shown(entry, "en").strip()} for row in rows]
