"""The middle of the page: the drawing, the anchor forces, all cases, or the editions side by side."""

import streamlit as st

from ankerlex.engine.editions import editions
from ankerlex.engine.problems import InputError
from ankerlex.engine.result import Result
from ankerlex.engine.text import Text
from ankerlex.ui.drawing.views import plan_svg, section_svg
from ankerlex.ui.texts import ANCHOR_HEADINGS, VERDICTS, anchor_rows, message_text, utilisation_text
from ankerlex.ui.web.check.form import Form
from ankerlex.ui.web.check.results import figure_of
from ankerlex.ui.web.check.running import checked
from ankerlex.ui.web.context import language, library, md, notice, tr
from ankerlex.ui.web.load_table.summary import table_summary
from ankerlex.ui.web.parts import CASE, UTILISATION, Cell, image, table

_VIEWS = {
    "summary": Text("Summary", "Итоги"),
    "drawing": Text("Drawing", "Схема"),
    "forces": Text("Forces", "Усилия"),
    "cases": Text("Cases", "Сочетания"),
    "editions": Text("Editions", "СП и СТО"),
}
_MOST_CASES = 200


def view_column(form: Form, result: Result | None) -> None:
    views = [name for name in _VIEWS if form.table or name != "summary"]
    if st.session_state.get("view") not in views:
        st.session_state["view"] = views[0]
    switch, picker = st.columns([3, 1] if form.table else [5, 2], gap="xsmall")
    view = switch.segmented_control(
        tr(Text("View", "Вид")),
        views,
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
        if view == "summary":
            table_summary(form, result)
        elif view == "drawing":
            _drawing(result, case)
        elif view == "forces":
            _forces(result, case)
        elif view == "cases":
            _cases(result)
        else:
            _editions(form, result)


def _drawing(result: Result, case: str | None) -> None:
    pictures = {"plan": (plan_svg, Text("Plan", "План")), "section": (section_svg, Text("Section", "Разрез"))}
    images = []
    for name, (draw, title) in pictures.items():
        if svg := draw(result, case, language()):
            images.append(image(name, title, svg))
    st.html(f'<div class="drawing">{"".join(images)}</div>')


def _forces(result: Result, case: str | None) -> None:
    rows = anchor_rows(result.case(case))
    table([(name, "number") for name in ANCHOR_HEADINGS], ([(cell, "number") for cell in row] for row in rows))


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
            (CASE, ""),
            (UTILISATION, "number"),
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
    """Of a long list, the first and the latest, and the job's own."""
    results = []
    offered = editions(library())
    for edition in dict.fromkeys([*offered[:2], *offered[-3:], library().graph(result.code)]):
        try:
            results.append(
                checked(form, form.job(edition, language()), lambda *_: result.anchor.revision, edition.pack.id)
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
