"""The middle of the page: the drawing, the anchor forces, all cases, or the editions side by side."""

import base64
from collections.abc import Iterable, Sequence

import streamlit as st

from ankerlex.engine.check import check_job
from ankerlex.engine.editions import editions
from ankerlex.engine.problems import InputError
from ankerlex.engine.result import Result
from ankerlex.engine.text import Text, number_text
from ankerlex.ui.drawing.views import plan_svg, section_svg
from ankerlex.ui.texts import VERDICTS, fixed, message_text, utilisation_text
from ankerlex.ui.web.check.form import Form
from ankerlex.ui.web.check.results import figure_of
from ankerlex.ui.web.context import escaped, language, library, md, notice, tr

_VIEWS = {
    "drawing": Text("Drawing", "Схема"),
    "forces": Text("Forces", "Усилия"),
    "cases": Text("Cases", "Сочетания"),
    "editions": Text("Editions", "СП и СТО"),
}
_MOST_CASES = 200
#: A cell's words, with its classes.
Cell = tuple[Text | str, str]


def view_column(form: Form, result: Result | None) -> None:
    switch, picker = st.columns([5, 2], gap="xsmall")
    view = switch.segmented_control(
        tr(Text("View", "Вид")),
        list(_VIEWS),
        default="drawing",
        required=True,
        format_func=lambda name: md(_VIEWS[name]),
        key="view",
        label_visibility="collapsed",
        width="stretch",
    )
    with st.container(key="picture", height=452, border=False, gap="xsmall"):
        if result is None:
            return
        case = None
        if len(result.cases) > 1 and view in ("drawing", "forces"):
            names = [result.cases.names[index] for index in sorted(result.cases.worst_indices(_MOST_CASES))]
            governing = tr(Text("Governing", "Определяющее"))
            case = picker.selectbox(
                tr(Text("Load case", "Сочетание")),
                [None, *names],
                format_func=lambda name: name or governing,
                label_visibility="collapsed",
            )
        if view == "drawing":
            _drawing(result, case)
        elif view == "forces":
            _forces(result, case)
        elif view == "cases":
            _cases(result)
        else:
            _editions(form, result)


def table(headings: Sequence[Cell], rows: Iterable[Sequence[Cell]]) -> None:
    def line(tag: str, cells: Sequence[Cell]) -> str:
        return "<tr>" + "".join(f'<{tag} class="{style}">{escaped(words)}</{tag}>' for words, style in cells) + "</tr>"

    st.html(f'<table class="plain">{line("th", headings)}{"".join(line("td", row) for row in rows)}</table>')


def _drawing(result: Result, case: str | None) -> None:
    pictures = {"plan": (plan_svg, Text("Plan", "План")), "section": (section_svg, Text("Section", "Разрез"))}
    images = []
    for name, (draw, title) in pictures.items():
        if svg := draw(result, case, language()):
            source = "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
            images.append(f'<img class="{name}" alt="{escaped(title)}" src="{source}">')
    st.html(f'<div class="drawing">{"".join(images)}</div>')


def _forces(result: Result, case: str | None) -> None:
    names = [
        Text("Anchor", "Анкер"),
        *(Text(f"{n}, mm", f"{n}, мм") for n in "xy"),
        *(Text(f"{n}, kN", f"{n}, кН") for n in ("N", "Vx", "Vy")),
    ]
    rows = (
        [Text.same(str(number)), number_text(a.x), number_text(a.y), *(fixed(force, 2) for force in (a.N, a.Vx, a.Vy))]
        for number, a in enumerate(result.case(case).anchors, 1)
    )
    table([(name, "number") for name in names], ([(cell, "number") for cell in row] for row in rows))


def _cases(result: Result) -> None:
    rows: list[list[Cell]] = []
    for case in map(result.cases.__getitem__, result.cases.worst_indices(30)):
        figure = "" if case.utilisation is None else utilisation_text(case.utilisation, case.verdict == "fail", 2)
        rows.append(
            [
                (case.name, ""),
                (figure, "number"),
                (VERDICTS[case.verdict], case.verdict),
                (case.governing.label if case.governing else "", ""),
            ]
        )
    table(
        [
            (Text("Case", "Сочетание"), ""),
            (Text("Utilisation", "Исп."), "number"),
            (Text("Result", "Результат"), ""),
            (Text("Governing", "Определяет"), ""),
        ],
        rows,
    )
    if len(rows) < len(result.cases):
        st.caption(
            md(Text(f"The worst {len(rows)} of {len(result.cases)}.", f"Худшие {len(rows)} из {len(result.cases)}."))
        )


def _editions(form: Form, result: Result) -> None:
    results = []
    for edition in editions(library()):
        try:
            results.append(
                check_job(form.job(edition, language()), library(), lambda *_: result.anchor.revision, edition.pack.id)
            )
        except InputError as error:
            notice("error", f"{edition.pack.id}: {error.render(language())}")
    checks = [{check.id: check for _, check in each.cases.envelope()} for each in results]
    labels = {id: check.label for found in checks for id, check in found.items() if check.utilisation is not None}
    rows: list[list[Cell]] = [
        [(Text("Verdict", "Вывод"), ""), *((VERDICTS[r.verdict], f"number {r.verdict}") for r in results)]
    ]
    for id, label in labels.items():
        rows.append(
            [(label, ""), *((figure_of(c[id]), f"number {c[id].status}") if id in c else ("", "") for c in checks)]
        )
    table([("", ""), *((short_title(each.title), "number") for each in results)], rows)
    for each in results:
        for message in (message for message in each.messages if message.level == "out_of_scope"):
            notice("warning", short_title(each.title) + Text.same(". ") + message_text(message))


def short_title(title: Text) -> Text:
    """An edition's designation: its title up to the name proper."""
    return Text(title.en.split(",")[0].strip(), title.ru.split("«")[0].strip() or title.ru)
