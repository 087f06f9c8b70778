"""The editor's tables. Every column is text, so that a paste from Excel keeps its decimal commas."""

from collections.abc import Callable, Mapping, Set
from contextlib import suppress
from typing import Any

import streamlit as st

from ankerlex.catalog_db.files import hints
from ankerlex.catalog_db.files import vocabulary as words
from ankerlex.catalog_db.files.form import LEAD, Form, Rows, Spot
from ankerlex.catalog_db.validation import parameters
from ankerlex.engine.editions import editions
from ankerlex.engine.passport_rules import own_rules
from ankerlex.engine.problems import InputError, Source
from ankerlex.engine.text import EMPTY, Text, joined, latin
from ankerlex.ui.web.catalog.parts import hint
from ankerlex.ui.web.catalog.state import Work, reporting
from ankerlex.ui.web.context import language, library, md, tr

_FAULT = "!"
_ROW_HEIGHT = 26
_WIDTHS = {"values": (110, 82, 160, 84, 115), "regimes": (160,) * 4, "notes": (90, 110, 190, 420, 420)}
_SIZE_WIDTH = 88
#: Empty rows and size columns to type or paste into.
_SPARE_ROWS, _SPARE_SIZES = {"values": 60, "regimes": 10, "notes": 20}, 12
_HINTS = {
    "values": Text(
        "Row 1 names the sizes: type there to add or rename one. Ctrl+V pastes from Excel. ",
        "В строке 1 — размеры: там их можно добавить или переименовать. Ctrl+V вставляет из Excel. ",
    )
    + hints.CELL,
    "regimes": hints.SECTIONS["regimes"],
    "notes": hints.SECTIONS["notes"]
    + Text(" Kinds: ", " Виды: ")
    + joined(words.NOTE_KINDS.labels.values())
    + Text.same("."),
}


def grid(work: Work, table: str, faulty: Set[str]) -> None:
    """Its shape is fixed, as only such a grid keeps its scroll and selection while the marks in it change."""

    def keep(state: Mapping[str, Any]) -> None:
        edits = state["edited_rows"].items()
        texts = {Spot(table, int(row), int(c)): text or "" for row, cells in edits for c, text in cells.items()}
        work.form = work.form.with_cells(texts)

    rows, values = work.form.tables[table], table == "values"
    height = _with_room(len(rows), _SPARE_ROWS[table])
    width = LEAD + _with_room(len(rows[0]) - LEAD, _SPARE_SIZES) if values else len(_WIDTHS[table])
    spots = [spot for spot, entry in work.form.entries(language()) if spot.table == table and entry.place in faulty]
    bad_rows, bad_columns = {spot.row for spot in spots}, {spot.column for spot in spots}
    data = {
        "number": [str(row + 1) for row in range(height)],
        "fault": [_FAULT * (row in bad_rows) for row in range(height)],
    }
    config = {
        "number": st.column_config.TextColumn("№", width=40, disabled=True, pinned=True),
        # Only this kind of column can draw in colour.
        "fault": st.column_config.MultiselectColumn(
            " ", width=38, disabled=True, pinned=True, options=[_FAULT], color="#c0261b"
        ),
    }
    if values:
        data["about"] = _descriptions(rows, work.form.rules) + [""] * (height - len(rows))
        about = tr(words.ASIDES.labels["description"])
        config["about"] = st.column_config.TextColumn(about, width=230, disabled=True, pinned=True)
    for column, name in enumerate(work.form.headings(table, language(), width)):
        typed = [row[column] if column < len(row) else "" for row in rows]
        data[str(column)] = typed + [""] * (height - len(rows))
        config[str(column)] = st.column_config.TextColumn(
            f"({_FAULT}) " * (column in bad_columns) + name,
            width=_WIDTHS[table][column] if column < len(_WIDTHS[table]) else _SIZE_WIDTH,
            help=md(hints.WHEN) if values and column == list(words.VALUE_COLUMNS.labels).index("when") else None,
            pinned=values and column == 0,
        )
    hint(_HINTS[table])
    st.data_editor(
        data,
        column_config=config,
        hide_index=True,
        height=440 if values else 330,
        row_height=_ROW_HEIGHT,
        placeholder="",
        alt=tr(words.SECTIONS.labels[table]),
        **reporting(f"{work.key}-{table}-{work.layout}", keep),
    )


def _with_room(used: int, spare: int) -> int:
    """In steps, since a new shape is a new grid."""
    return (used + 2 * spare - 1) // spare * spare


def _descriptions(rows: Rows, rules: str) -> list[str]:
    labels = {name: rule.label for name, rule in parameters(editions(library())).items()}
    with suppress(InputError):
        labels |= {rule.name: rule.label for rule in own_rules(Source("", rules))}
    return [tr(Text("Size", "Размер")), *(tr(labels.get(latin(row[0].strip()), EMPTY)) for row in rows[1:])]


def grid_tools(work: Work) -> None:
    rows = work.form.tables["values"]
    lines = {i: " ".join([f"{i + 1}.", row[0], row[2]]) for i, row in enumerate(rows) if i and any(row)}
    sizes = dict(list(enumerate(work.form.headings("values", language())))[LEAD:])
    _tool(work, Text("Rows", "Строки"), Text("Row", "Строка"), lines, work.form.with_row)
    _tool(work, Text("Sizes", "Размеры"), Text("Size", "Размер"), sizes, work.form.with_size)


def _tool(work: Work, title: Text, label: Text, options: Mapping[int, str], change: Callable[[int, int], Form]) -> None:
    key = f"{work.key}-{label.en}-{work.layout}-{language()}"
    with st.popover(md(title), key=f"{key}-open"):
        chosen = st.selectbox(
            md(label),
            list(options),
            None,
            lambda index: options.get(index, ""),
            key=key,
            placeholder=tr(Text("Choose", "Выберите")),
            width=300,
        )
        with st.container(horizontal=True):
            for copies, verb in ((2, Text("Duplicate", "Дублировать")), (0, Text("Remove", "Удалить"))):
                if st.button(md(verb), key=f"{key}-{copies}", disabled=chosen is None) and chosen is not None:
                    work.form, work.layout = change(chosen, copies), work.layout + 1
                    st.rerun()
