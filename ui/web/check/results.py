"""The verdict, the utilisation bars, and the messages."""

from collections.abc import Sequence

import streamlit as st

from ankerlex.engine.check import NO_TABLE
from ankerlex.engine.result import CheckResult, Result
from ankerlex.engine.text import EMPTY, Text, joined
from ankerlex.ui.texts import CLAUSE, STATUSES, VERDICTS, message_text, utilisation_text
from ankerlex.ui.web.check.details import show_details
from ankerlex.ui.web.check.form import Form
from ankerlex.ui.web.context import escaped, md, notice, tr

_MOST_PROBLEMS = 6


def table_reminder(form: Form) -> None:
    """It stands right under the verdict, and not among the messages."""
    if form.lacks_table:
        notice("warning", NO_TABLE.text)


def no_result(reasons: Sequence[str]) -> None:
    title = Text("NO RESULT", "НЕТ РЕЗУЛЬТАТА")
    banner("none", title, "", Text("Correct the input.", "Исправьте исходные данные."))
    for reason in reasons[:_MOST_PROBLEMS]:
        notice("error", reason)


def verdict(result: Result) -> None:
    case = result.governing
    figure, about = "", EMPTY
    if case.governing and case.utilisation is not None:
        failed = [check for check in case.checks if check.status == "fail"]
        # Where only detailing fails, a utilisation below 1 beside the verdict would mislead.
        decisive = case.governing if case.governing.status == "fail" or not failed else failed[0]
        figure = tr(figure_of(decisive))
        about = decisive.label + Text.same(", ") + CLAUSE.format(number=decisive.clause)
    if len(result.cases) > 1:
        about += Text("{gap}case {name}", "{gap}сочетание {name}").format(gap="; " if about else "", name=case.name)
    banner(result.verdict, VERDICTS[result.verdict], figure, about)
    for message in (message for message in result.messages if message.level == "out_of_scope"):
        notice("warning", message_text(message))


def figure_of(check: CheckResult) -> Text:
    if check.utilisation is None:
        return STATUSES[check.status]
    return utilisation_text(check.utilisation, check.status == "fail", 2)


def bars(result: Result, envelope: Sequence[tuple[str, CheckResult]]) -> None:
    """Each bar is a button that opens its check."""
    styles = []
    with st.container(key="bars", gap=None):
        for position, (case, check) in enumerate(envelope):
            key = f"bar-{position}-{check.status}"
            styles.append(f".st-key-{key} button {{ --share: {100 * min(max(check.utilisation or 0, 0), 1):.1f}%; }}")
            label = f"{md(check.label)} *{md(check.clause)}* **{md(figure_of(check))}**"
            if st.button(label, key=key, type="tertiary", width="stretch"):
                show_details(result, case, check)
    st.html(f"<style>{''.join(styles)}</style>")


def unchecked(result: Result) -> None:
    """For a page that has no bars to show it."""
    if labels := [check.label for _, check in result.cases.envelope() if check.status == "not_checked"]:
        notice("warning", Text("Not checked: ", "Не проверено: ") + joined(labels, "; ") + Text.same("."))


def messages(result: Result, without: str = "") -> None:
    for message in (m for m in result.messages if m.level != "out_of_scope" and m.id not in (without, NO_TABLE.id)):
        notice("warning" if message.level == "warning" else "info", message_text(message))


def banner(kind: str, title: Text, figure: str, about: Text) -> None:
    words = f"<b>{escaped(title)}</b><b>{figure}</b><span>{escaped(about)}</span>"
    st.html(f'<div class="verdict {kind}" role="status">{words}</div>')
