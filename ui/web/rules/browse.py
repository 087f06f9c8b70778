"""An edition clause by clause, with the way from each value to those around it."""

from collections.abc import Sequence
from itertools import groupby

import streamlit as st

from ankerlex.engine.amendments.browsing import rules_at, search
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.pack import Clause, clause_order
from ankerlex.engine.text import Text, joined, shorten
from ankerlex.ui.rule_lines import neighbours
from ankerlex.ui.texts import CLAUSE
from ankerlex.ui.web.check.fields import bound
from ankerlex.ui.web.context import escaped, library, md, notice, tr
from ankerlex.ui.web.parts import hint
from ankerlex.ui.web.rules.edition_card import edition_card
from ankerlex.ui.web.rules.state import Desk, pack_field
from ankerlex.ui.web.rules.typeset import WIDE, show_formulas, show_head

_MOST_SHOWN = 40
_REMARKS = {
    "note": Text("How it is read: ", "Как понят пункт: "),
    "engineer": Text("Left to the engineer: ", "На усмотрение инженера: "),
    "covered": Text("Covered by: ", "Учтено в: "),
}
_UNCONFIRMED = Text("Not confirmed by a printed copy of the standard.", "Не сверено с печатным изданием норм.")


def browse_view(desk: Desk) -> None:
    left, right = st.columns([27, 73], gap="medium")
    with left.container(gap="xsmall"):
        pack_field(desk, "edition", Text("Edition or method", "Редакция или методика"), library().names)
        graph = library().graph(desk.edition)
        _clause_field(desk, graph)
        link = bound("rules-search", desk.search, lambda words: setattr(desk, "search", words))
        example = tr(Text("k1, 7.10, cone…", "k1, 7.10, выкалывание…"))
        st.text_input(md(Text("Find a rule", "Найти правило")), placeholder=example, max_chars=100, **link)
        edition_card(desk, graph)
    with right.container(key="rules-sheet", gap=None):
        if desk.search.strip():
            _show_found(desk, graph, search(graph.pack, desk.search))
        elif desk.rule in graph.rules:
            _show_found(desk, graph, [graph.rules[desk.rule]])
        else:
            _show_clause(desk, graph)


def _clause_field(desk: Desk, graph: Graph) -> None:
    numbers = sorted({*graph.pack.clauses, *(rule.clause for rule in graph.rules.values())}, key=clause_order)
    if desk.rule in graph.rules:
        desk.clause = graph.rules[desk.rule].clause
    elif desk.clause not in numbers:
        desk.clause = next((rule.clause for rule in rules_at(graph.pack, "")), numbers[0] if numbers else "")
    titles = {f"{number} {tr(_clause(graph, number).title)}".strip() or "—": number for number in numbers}
    showing = next((title for title, number in titles.items() if number == desk.clause), None)
    link = bound("rules-clause", showing, lambda title: desk.open_clause(titles.get(title, desk.clause)))
    st.selectbox(md(Text("Clause", "Пункт")), list(titles), **link)


def _show_clause(desk: Desk, graph: Graph) -> None:
    clause = _clause(graph, desk.clause)
    st.html(f'<h3 class="rules-heading">{escaped(_title(clause))}</h3>')
    for remark in clause.remarks:
        names = Text.same(", ".join(name.word for name in remark.names))
        notice("info", _REMARKS[remark.kind] + (remark.text or names))
    for rule in [rule for rule in graph.rules.values() if rule.clause == clause.number][: 5 * _MOST_SHOWN]:
        _show_rule(desk, graph, rule)
    below = [number for number in graph.pack.clauses if number.rpartition(".")[0] == clause.number != ""]
    for number in sorted(below, key=clause_order)[:_MOST_SHOWN]:
        st.button(md(_title(_clause(graph, number))), type="tertiary", on_click=desk.open_clause, args=[number])


def _show_found(desk: Desk, graph: Graph, rules: Sequence[s.Rule]) -> None:
    if not rules:
        hint(Text("No rule matches “{words}”.", "По запросу «{words}» ничего нет.").format(words=shorten(desk.search)))
    for place, (number, own) in enumerate(groupby(rules[:_MOST_SHOWN], lambda rule: rule.clause)):
        title = md(_title(_clause(graph, number)))
        st.button(title, type="tertiary", key=f"rules-found-{place}", on_click=desk.open_clause, args=[number])
        for rule in own:
            _show_rule(desk, graph, rule)
    if len(rules) > _MOST_SHOWN:
        hint(Text(f"The first {_MOST_SHOWN} of {len(rules)}.", f"Первые {_MOST_SHOWN} из {len(rules)}."))


def _show_rule(desk: Desk, graph: Graph, rule: s.Rule) -> None:
    with st.container(key=f"rule-{rule.name}", gap=None):
        show_head(rule)
        show_formulas(rule, graph.rules, WIDE)
        if rule.unconfirmed:
            hint(_UNCONFIRMED)
        for title, names in neighbours(graph, rule.name):
            key = f"links-{title.en.replace(' ', '-')}-{rule.name}"

            def follow(key: str = key) -> None:
                desk.open_rule(st.session_state[key] or "")
                st.session_state[key] = None

            st.pills(md(title), names[: 2 * _MOST_SHOWN], format_func=md, key=key, on_change=follow)


def _clause(graph: Graph, number: str) -> Clause:
    return graph.pack.clauses.get(number, Clause(number))


def _title(clause: Clause) -> Text:
    head = CLAUSE.format(number=clause.number) if clause.number else Text("Outside any clause", "Вне пунктов")
    return joined(filter(None, [head, clause.title]), ". ")
