"""A rule as a reader of the standard expects to see it."""

from collections.abc import Mapping

import streamlit as st

from ankerlex.engine.language import syntax as s
from ankerlex.engine.text import Text
from ankerlex.ui.reports.latex import latex
from ankerlex.ui.reports.maths import lines, word
from ankerlex.ui.reports.typesetting import formula
from ankerlex.ui.rule_lines import kind_of, lines_of, with_symbols
from ankerlex.ui.web.context import escaped, language, tr

#: How many digits fit in a line of the whole page, and of half of it.
WIDE, NARROW = 120, 78
#: A longer formula is cut: the browser would take minutes to set it.
_MOST_LINES = 30


def show_head(rule: s.Rule, remark: Text | str = "") -> None:
    number = f'<span class="number">({escaped(rule.number)})</span>' if rule.number else ""
    kind = f'<span class="kind">{escaped(remark or kind_of(rule))}</span>'
    st.html(f'<div class="rule-head"><code>{escaped(rule.name)}</code> {kind} {escaped(rule.label)}{number}</div>')


def show_formulas(rule: s.Rule, rules: Mapping[str, s.Rule], room: int) -> None:
    """`rules` give the symbols of the names."""
    for words, expr in lines_of(rule):
        if expr is None:
            st.html(f'<div class="rule-words">{escaped(words)}</div>')
            continue
        # A value that only takes over another often has its symbol too, and would read h = h.
        spelt = expr if expr.op == "bind" and expr.args[0].op == "name" else with_symbols(expr, rules)
        maths = (word(tr(words) + " ") if words else ()) + formula(spelt, language())
        broken = lines([maths], room)
        for line in broken[:_MOST_LINES]:
            st.latex(latex(line), width="content")
        if len(broken) > _MOST_LINES:
            st.html('<div class="rule-words">…</div>')
