"""The paper's model of the concrete cone: one case, its charts, and the whole table."""

import numpy as np
import streamlit as st

from ankerlex.engine.reliability.ccd import Cell, ConeModel
from ankerlex.engine.reliability.densities import densities
from ankerlex.engine.reliability.estimate import Estimate
from ankerlex.engine.text import Text, number_text
from ankerlex.ui.drawing.reliability import DISTRIBUTIONS, INDEX_CURVE, distributions_svg, index_curve_svg
from ankerlex.ui.reliability_texts import beta_text, cell_text, factor_text, table_headings, table_messages, table_title
from ankerlex.ui.web.context import language, library, tr
from ankerlex.ui.web.memory import Memory
from ankerlex.ui.web.parts import hint, image, table
from ankerlex.ui.web.reliability.controls import entry, heading, headline, kept, show_messages, switch, tick
from ankerlex.ui.web.reliability.figures import show_facts, show_variables

_LABELS = {
    "beta_target": Text("Target β", "Целевой β"),
    "V_fc": Text("CoV of strength Vfc", "Вариация прочности Vfc"),
    "h_m": Text("Embedment hm, mm", "Глубина hm, мм"),
    "gamma_c": Text("Factor γc", "Коэффициент γc"),
}
_REACHED = Text(
    "reaches the target of {target}; the smallest γc that does is {least}",
    "целевой β = {target} достигнут; наименьший достаточный γc = {least}",
)
_SHORT = Text(
    "falls short of the target of {target}; γc must be at least {least}",
    "целевой β = {target} не достигнут; нужен γc не менее {least}",
)
_ABOUT = Text(
    ". γc divides the mean resistance, not the characteristic one, so it does not apply to SP 513.",
    ". На γc делится средняя несущая способность, а не нормативная, поэтому к СП 513 он неприменим.",
)


def cone_panel() -> None:
    given = _fields()
    model = ConeModel(library(), given, fields={name: tr(label) for name, label in _LABELS.items()})
    found = model.calibrated()
    factor = model.number("gamma_c") if given["gamma_c"] else found.factor
    estimate = model.estimate(factor) if given["gamma_c"] else found.estimate
    reached = estimate.reaches(found.target)
    headline(
        Text.same("γc = ") + factor_text(factor) + Text.same(";  ") + beta_text(estimate),
        (_REACHED if reached else _SHORT).format(target=number_text(found.target), least=factor_text(found.factor)),
        "pass" if reached else "fail",
    )
    show_messages(estimate.messages)
    left, right = st.columns(2, gap="medium")
    with left, st.container(gap="xsmall"):
        chart = distributions_svg(densities(estimate.state), model.number("S_d"), language())
        st.html(image("chart densities", DISTRIBUTIONS, chart))
        show_variables(estimate)
    with right, st.container(gap="xsmall"):
        _curve(model, estimate, factor, found.factor)
        _table({name: given[name] for name in ("consequence_class", "beta_target", "by_depth")}, model)
        show_facts(estimate)
    hint(model.basis.graph.pack.title + _ABOUT)


def _fields() -> dict[str, object]:
    """An empty field shows what is taken in its place."""
    first, *cells, last = st.columns([9, 12, 16, 14, 14, 35], gap="xsmall", vertical_alignment="bottom")
    classes = {name: Text.same(name) for name in ConeModel(library(), {}).classes}
    with first:
        given: dict[str, object] = {"consequence_class": switch("class", Text("Class", "Класс"), classes)}
    defaults = ConeModel(library(), given)
    for cell, (name, label) in zip(cells, _LABELS.items(), strict=True):
        usual = Text("calibrated", "подбирается") if name == "gamma_c" else number_text(defaults.number(name))
        with cell:
            given[name] = entry(name, label, tr(usual))
    with last:
        given["by_depth"] = tick("by_depth", defaults.node("by_depth").rule.label)
    return given


def _curve(model: ConeModel, estimate: Estimate, factor: float, least: float) -> None:
    highest = min(1.5 * max(factor, least), model.largest_factor)
    curve = model.curve(np.linspace(0.6 * min(factor, least), highest, 30))
    chosen = None if estimate.beta is None else (factor, estimate.beta)
    if curve:
        st.html(
            image("chart betas", INDEX_CURVE, index_curve_svg(curve, model.number("beta_target"), chosen, language()))
        )


def _table(given: dict[str, object], model: ConeModel) -> None:
    memory: Memory = kept().setdefault("memory", Memory())
    state = given, model.basis.graph.pack.digest
    rows = memory.keep("table", state, lambda: list(ConeModel(library(), given).table()))

    def style(cell: Cell) -> str:
        return "number" + " chosen" * ((cell.cov_fc, cell.hef) == (model.number("V_fc"), model.number("h_m")))

    heading(table_title(rows))
    lines = ([(number_text(row[0].cov_fc), "number"), *((cell_text(c), style(c)) for c in row)] for row in rows)
    table([(words, "number") for words in table_headings(rows)], lines, "factors")
    for message in table_messages(rows):
        hint(message.text)
