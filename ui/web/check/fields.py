"""One field for each input of the rules, with its fault shown under it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from ankerlex.engine.language.formula_tree import number_of
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.problems import Problem
from ankerlex.engine.text import EMPTY, Text, number_text
from ankerlex.ui.texts import CLAUSE, choice_text
from ankerlex.ui.web.check.form import Entry, Form, job_inputs, shown
from ankerlex.ui.web.context import escaped, language, md, tr

_NOT_PERMITTED = Text(" (not permitted)", " (не допускается)")
AUTOMATIC = Text("auto", "авто")


def bound(key: str, showing: object, take: Callable[[Any], None]) -> dict[str, Any]:
    """A widget's arguments, so that it always shows the form and hands an edit over before the page is drawn.

    Reading a widget as it is drawn would lose an edit made just before the click that hides it.
    """
    if key not in st.session_state or st.session_state[key] != showing:
        st.session_state[key] = showing
    return {"key": key, "on_change": lambda: take(st.session_state[key])}


class Fields:
    """Draws fields, and writes what they hold into the form."""

    def __init__(self, form: Form, edition: Graph) -> None:
        self.form = form
        self.rules = job_inputs(edition)
        self.clauses = edition.pack.clauses
        #: Each field drawn, and where its fault is to be told.
        self._boxes: dict[str, tuple[DeltaGenerator, DeltaGenerator]] = {}
        self._under_row: DeltaGenerator | None = None

    def default(self, name: str) -> Entry | None:
        """The rule's default, if it is a plain value."""
        expr = self.rules[name].default
        if expr is None or expr.op not in ("number", "truth", "text"):
            return None
        if expr.op == "number":
            return number_of(expr) / self.rules[name].unit.size
        return expr.word == "true" if expr.op == "truth" else expr.word

    def value(self, name: str) -> Entry | None:
        return self.form.values.get(name, self.default(name) if name in self.rules else None)

    @contextmanager
    def row(self, widths: int | Sequence[int]) -> Iterator[Sequence[DeltaGenerator]]:
        """Cells side by side. They are too narrow for a message, so faults are told under the row."""
        with st.container(gap=None):
            cells = st.columns(widths, gap="xsmall", vertical_alignment="bottom")
            self._under_row = st.container(gap=None)
        yield cells
        self._under_row = None

    def box(self, name: str) -> DeltaGenerator:
        box = st.container(key="field-" + name.replace(".", "-"), gap=None)
        self._boxes[name] = box, box if self._under_row is None else self._under_row
        return box

    def draw(self, name: str, label: Text | None = None) -> None:
        rule, held = self.rules.get(name), self.value(name)
        if rule is None:
            return
        if rule.kind == "truth" and isinstance(held, bool) and (default := self.default(name)) is not None:
            link = bound(
                f"input:{name}", held, lambda ticked: self.form.put(name, None if ticked == default else ticked)
            )
            self.box(name).checkbox(**self._about(name, label), **link)
        elif rule.kind == "truth" or rule.choices:
            options: list[Any] = [*rule.choices] or [True, False]
            offered = options if self.default(name) is not None else [None, *options]
            self.choose(name, label, offered, partial(choice_text, rule=rule))
        else:
            self.type(name, label)

    def type(self, name: str, label: Text | None = None) -> None:
        rule, placeholder = self.rules.get(name), None
        if rule and rule.default:
            default = self.default(name)
            placeholder = tr(number_text(default) if isinstance(default, float) else AUTOMATIC)
        link = bound(f"input:{name}", shown(self.form.values.get(name), language()), partial(self.form.put, name))
        self.box(name).text_input(
            **self._about(name, label), **link, placeholder=placeholder, autocomplete="off", live="500ms"
        )

    def choose(
        self,
        name: str,
        label: Text | None,
        options: Sequence[Any],
        words: Callable[[Any], Text] = choice_text,
        after: Callable[[], None] | None = None,
    ) -> None:
        """What the form holds is never changed behind the user's back: if it is not on offer, it is shown as such."""
        held = self.value(name)
        listed = {tr(words(option)): option for option in options}
        if held not in options:
            listed = {tr(choice_text(held) + (EMPTY if held is None else _NOT_PERMITTED)): held} | listed

        def take(chosen: str) -> None:
            self.form.put(name, listed.get(chosen, held))
            if after:
                after()

        showing = next(text for text, option in listed.items() if option == held)
        link = bound(f"choice:{name}", showing, take)
        self.box(name).selectbox(**self._about(name, label), **link, options=list(listed))

    def mark(self, problems: Sequence[Problem]) -> None:
        for problem in (problem for problem in problems if problem.field in self._boxes):
            box, under = self._boxes[problem.field]
            words = tr(problem.text)
            box.html('<div class="faulty"></div>')
            under.html(f'<div class="fault" role="alert">{escaped(words[:1].upper() + words[1:])}</div>')

    def label_of(self, name: str) -> Text:
        rule = self.rules.get(name)
        return rule.label if rule and rule.label else Text.same(name)

    def titled(self, name: str, label: Text | None = None) -> Text:
        """A label with the field's unit."""
        unit = self.rules[name].unit.name if name in self.rules else EMPTY
        return (label or self.label_of(name)) + (Text.same(", ") + unit if unit else EMPTY)

    def _about(self, name: str, label: Text | None) -> Mapping[str, Any]:
        about = {"label": md(self.titled(name, label))}
        if rule := self.rules.get(name):
            clause = f", {md(CLAUSE.format(number=rule.clause))}" if rule.clause else ""
            about["help"] = f"{md(self.label_of(name))}{clause}. `{name}`"
        return about
