"""A method's form and result. Everything about a method comes from its rules."""

from itertools import groupby

import streamlit as st

from ankerlex.engine.calc import Calculation, calculate, example_inputs
from ankerlex.engine.editions import methods
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.problems import InputError, Problem
from ankerlex.engine.provenance import with_provenance
from ankerlex.engine.text import Text
from ankerlex.ui.web.check.fields import Fields, bound
from ankerlex.ui.web.check.form import Form, as_written
from ankerlex.ui.web.check.results import no_result
from ankerlex.ui.web.context import escaped, language, library, tr
from ankerlex.ui.web.methods.outcome import show_outcome, show_working

#: The form scrolls by itself, so that on a laptop the result stays in view.
_FORM_HEIGHT = 620


def methods_page() -> None:
    with st.container(key="check"):
        method_cell, wanted_cell = st.columns([5, 6], gap="medium")
        with method_cell:
            graph = _chosen_method()
        with wanted_cell:
            wanted = _wanted(graph)
        forms: dict[str, Form] = st.session_state.setdefault("method-forms", {})
        form = forms.setdefault(graph.pack.id, Form(graph.pack.id, dict(example_inputs(graph))))
        inputs, outcome = st.columns([5, 6], gap="medium")
        fields = Fields(form, graph)
        with inputs, st.container(key="inputs", gap="xsmall", height=_FORM_HEIGHT, border=False):
            _draw(fields, graph)
        with outcome, st.container(key="outcome", gap="xsmall"):
            try:
                result = _calculate(fields, graph, wanted)
            except InputError as error:
                fields.mark(error.problems)
                no_result([_placed(fields, problem) for problem in error.problems])
            else:
                show_outcome(result)
                show_working(result)


def _chosen_method() -> Graph:
    """It stands in the address, so that a link opens the same form."""
    offered = {graph.pack.id: graph for graph in methods(library())}
    titles = {id: tr(graph.pack.title) or id for id, graph in offered.items()}
    twins = len(set(titles.values())) < len(titles)
    ids = {f"{title} ({id})" if twins else title: id for id, title in titles.items()}
    chosen = st.session_state.get("method", st.query_params.get("method"))
    chosen = st.query_params["method"] = chosen if chosen in offered else next(iter(offered))
    showing = next(title for title, id in ids.items() if id == chosen)
    link = bound("method-title", showing, lambda title: st.session_state.update(method=ids.get(title, chosen)))
    st.selectbox(tr(Text("Method", "Методика")), list(ids), **link, label_visibility="collapsed")
    return offered[chosen]


def _wanted(graph: Graph) -> list[str]:
    """One result alone needs only its own inputs."""
    if not graph.pack.optional_outputs:
        return []
    offered: dict[str, list[str]] = {tr(Text("All results and checks", "Все результаты и проверки")): []}
    for name in (output.word for output in (*graph.pack.outputs, *graph.pack.optional_outputs)):
        offered[f"{tr(Text('Only: ', 'Только: '))}{tr(graph.rules[name].label)} ({name})"] = [name]
    key = f"wanted-{graph.pack.id}"
    showing = next((text for text, names in offered.items() if names == st.session_state.get(key)), next(iter(offered)))
    link = bound("method-wanted", showing, lambda text: st.session_state.update({key: offered.get(text, [])}))
    st.selectbox(tr(Text("Find", "Найти")), list(offered), **link, label_visibility="collapsed")
    return offered[showing]


def _draw(fields: Fields, graph: Graph) -> None:
    for number, rules in groupby(fields.rules.values(), lambda rule: rule.clause):
        if number in graph.pack.clauses and (title := graph.pack.clauses[number].title):
            st.html(f'<div class="subject">{escaped(title)}</div>')
        names = [rule.name for rule in rules]
        for start in range(0, len(names), 2):
            with fields.row(2) as cells:
                for cell, name in zip(cells, names[start : start + 2], strict=False):
                    with cell:
                        fields.draw(name)


def _calculate(fields: Fields, graph: Graph, wanted: list[str]) -> Calculation:
    typed = {name: entry for name, entry in fields.form.values.items() if name in fields.rules}
    given = {name: as_written(fields.rules[name], entry, language()) for name, entry in typed.items()}
    return with_provenance(calculate(graph, given, wanted), library())


def _placed(fields: Fields, problem: Problem) -> str:
    if problem.field in fields.rules:
        return f"{tr(fields.label_of(problem.field))}: {tr(problem.text)}"
    return problem.render(language())
