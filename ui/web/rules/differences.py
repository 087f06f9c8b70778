"""Two editions side by side, where they differ."""

import streamlit as st

from ankerlex.engine.amendments.diff import Comparison, Difference
from ankerlex.engine.text import Text, joined
from ankerlex.ui import amendment_texts as words
from ankerlex.ui.web.context import escaped, md, notice
from ankerlex.ui.web.parts import hint
from ankerlex.ui.web.rules.typeset import NARROW, show_formulas, show_head

_MOST_SHOWN = 100
_MORE = Text(
    "The first {shown} of {count}. The command “rules diff” lists all.",
    "Первые {shown} из {count}. Полный список выводит команда «rules diff».",
)


def show_comparison(comparison: Comparison, side_by_side: bool) -> None:
    notice("info", words.comparison_summary(comparison))
    with st.container(key="rules-differences", gap=None):
        for change in comparison.changes[:_MOST_SHOWN]:
            with st.container(key=f"rule-{change.name}", gap="xxsmall"):
                _show_change(comparison, change, side_by_side)
    if len(comparison.changes) > _MOST_SHOWN:
        hint(_MORE.format(shown=_MOST_SHOWN, count=len(comparison.changes)))
    if lines := list(words.cosmetic_lines(comparison)):
        with st.expander(md(words.COSMETIC + Text.same(f" ({len(lines)})"))):
            st.html(f"<ul>{''.join(f'<li>{escaped(line)}</li>' for line in lines)}</ul>")


def _show_change(comparison: Comparison, change: Difference, side_by_side: bool) -> None:
    show_head(change.rule, joined(filter(None, [words.clauses_text(change), words.KINDS[change.kind]])))
    cells = st.columns(2, gap="xsmall") if side_by_side else [st.container(), st.container()]
    sides = (("old", change.old, comparison.old), ("new", change.new, comparison.new))
    for cell, (side, rule, graph) in zip(cells, sides, strict=True):
        if rule:
            with cell.container(key=f"side-{side}-{change.name}", gap=None):
                hint(graph.pack.id)
                show_formulas(rule, graph.rules, NARROW)
    if numbers := words.numbers_text(change):
        st.html(f'<div class="rule-numbers">{escaped(numbers)}</div>')
    if affects := words.affects_text(change):
        hint(affects)
