"""What a method gives: its verdict, values, checks and warnings, and how they came about."""

import streamlit as st

from ankerlex.engine.calc import Calculation
from ankerlex.engine.language.steps import Step
from ankerlex.engine.text import EMPTY, Text, joined
from ankerlex.ui.reports.derivation import derivation
from ankerlex.ui.reports.typesetting import spelling, symbol_for
from ankerlex.ui.reports.wording import label_of, sides_text, value_text
from ankerlex.ui.reports.writer import SUFFIXES
from ankerlex.ui.texts import STATUSES, VERDICTS, message_text, utilisation_text
from ankerlex.ui.web.check.details import show_formulas
from ankerlex.ui.web.check.results import banner
from ankerlex.ui.web.check.toolbar import report_button
from ankerlex.ui.web.context import language, md, notice
from ankerlex.ui.web.parts import UTILISATION, Cell, table

_VALUE_HEADINGS: list[Cell] = [(Text("Result", "Результат"), ""), ("", ""), (Text("Value", "Значение"), "number")]
_CHECK_HEADINGS: list[Cell] = [
    (Text("Check", "Проверка"), ""),
    (Text("Demand", "Значение"), "number"),
    (Text("Limit", "Предел"), "number"),
    (UTILISATION, "number"),
    ("", ""),
]
_UNUSABLE = Text("The method gives no values here.", "В этих условиях методика значений не даёт.")


def show_outcome(result: Calculation) -> None:
    checks = _checks(result)
    if result.verdict:
        failed = joined((label_of(step) for step in checks if step.ruling and step.ruling.status == "fail"), "; ")
        banner(result.verdict, VERDICTS[result.verdict], "", _UNUSABLE if result.verdict == "out_of_scope" else failed)
    if values := _values(result):
        table(_VALUE_HEADINGS, map(_value_row, values), "values")
    if checks:
        table(_CHECK_HEADINGS, map(_check_row, checks), "checks")
    for message in result.warnings:
        notice("warning", message_text(message))
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
        st.caption(md(Text("Report:", "Отчёт:")), width="content")
        for suffix in SUFFIXES:
            with st.container(width=110):
                report_button(result, result.code, suffix)


def show_working(result: Calculation) -> None:
    made = (step for step in _checks(result) if step.ruling and step.ruling.status in ("pass", "fail"))
    for step in (*_values(result), *made):
        box = st.expander(md(label_of(step)), on_change="rerun", key=f"working-{result.code}-{step.name}")
        if box.open:
            with box:
                show_formulas(derivation(step, language()), f"formulas-{step.name}")


def _values(result: Calculation) -> list[Step]:
    """None out of scope: a number on the page would be used."""
    steps = map(result.explain, result.outputs if result.verdict != "out_of_scope" else ())
    return [step for step in steps if not step.ruling and step.value is not None]


def _checks(result: Calculation) -> list[Step]:
    steps = (result.explain(check.name) for check in result.graph.checks if result.verdict != "out_of_scope")
    return [step for step in steps if step.ruling and step.ruling.status != "absent"]


def _value_row(step: Step) -> list[Cell]:
    symbol = str(symbol_for(spelling(step.rule))) if isinstance(step.value, float) else ""
    return [(label_of(step), ""), (symbol, ""), (value_text(step), "number")]


def _check_row(step: Step) -> list[Cell]:
    assert step.ruling
    ruling, made = step.ruling, step.ruling.status in ("pass", "fail")
    figures = (*sides_text(ruling), utilisation_text(step.value, ruling.status == "fail", 2)) if made else (EMPTY,) * 3
    label = label_of(step) + (Text.same(". ") + ruling.reason if ruling.reason else EMPTY)
    return [(label, ""), *((figure, "number") for figure in figures), (STATUSES[ruling.status], ruling.status)]
