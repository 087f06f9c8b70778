"""One check opened up: its formulas with the numbers in, and what depends on what."""

from collections.abc import Iterator, Sequence

import streamlit as st

from ankerlex.engine.language.trace import Step
from ankerlex.engine.result import CheckResult, Result
from ankerlex.engine.text import Text
from ankerlex.ui.reports.derivation import Entry, derivation
from ankerlex.ui.reports.typesetting import spelling, symbol_for
from ankerlex.ui.texts import CLAUSE, STATUSES
from ankerlex.ui.web.context import escaped, language, md, notice, tr

_FILLS = {"job": "#e7f4ec", "default": "#f1f4f7", "passport": "#fff6e0", "rule": "#eaf2fa"}
_LEGEND = Text(
    "Green: from the job. Yellow: from the passport. Grey: a default. Blue: a rule. Arrows lead to what uses a value.",
    "Зелёный — из задания, жёлтый — из паспорта, серый — по умолчанию, синий — по правилам. Стрелка ведёт к "
    "величине, в которую входит значение.",
)


def show_details(result: Result, case: str, check: CheckResult) -> None:
    @st.dialog(md(check.label + Text.same(", ") + CLAUSE.format(number=check.clause)), width="large")
    def dialog() -> None:
        state = Text("Load case {name}: {status}. ", "Сочетание {name}: {status}. ").format(
            name=case, status=STATUSES[check.status]
        )
        notice(
            "error" if check.status == "fail" else "success" if check.status == "pass" else "info", state + check.reason
        )
        entries = derivation(result.explain(check.id, case), language())
        titles = [md(Text("Formulas", "Формулы")), md(Text("Dependencies", "Граф зависимостей"))]
        formulas, graph = st.tabs(titles, on_change="rerun", key=f"details-{check.id}")
        if graph.open:
            graph.caption(md(_LEGEND))
            graph.graphviz_chart(_dot([entry.step for entry in entries]))
            return
        with formulas:
            show_formulas(entries)

    dialog()


def show_formulas(entries: Sequence[Entry], key: str = "formulas") -> None:
    with st.container(key=key, gap=None):
        for entry in entries:
            st.html(f'<div class="about">{escaped(entry.about)}</div>')
            for line in entry.latex:
                st.latex(line, width="content")


def _dot(steps: Sequence[Step]) -> str:
    numbers = {step: number for number, step in enumerate(steps)}
    lines = ['digraph { rankdir=RL; nodesep=0.12; ranksep=0.45; edge [color="#8794a1", dir=back, arrowsize=0.6]']
    lines.append(
        'node [shape=box, style="filled,rounded", color="#b6c0ca", fontname="sans-serif", fontsize=11, height=0.3]'
    )
    for step, number in numbers.items():
        label = _quoted(f"{symbol_for(spelling(step.rule))} = {tr(step.shown)}")
        lines.append(
            f'{number} [label={label}, tooltip={_quoted(tr(step.rule.label))}, fillcolor="{_FILLS[step.origin]}"]'
        )
        lines += [f"{number} -> {numbers[used]}" for used in _shown_uses(step, numbers)]
    return "\n".join([*lines, "}"])


def _shown_uses(step: Step, shown: dict[Step, int]) -> Iterator[Step]:
    """The nearest steps below this one that are in the picture."""
    seen: set[Step] = set()
    stack = list(step.uses)
    while stack:
        if (used := stack.pop()) not in seen:
            seen.add(used)
            if used in shown:
                yield used
            else:
                stack += used.uses


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") + '"'
