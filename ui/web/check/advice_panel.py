"""What would make a failing fastening pass."""

from collections.abc import Sequence
from contextlib import nullcontext

import streamlit as st

from ankerlex.engine.advice import Advice, advise
from ankerlex.engine.job import Job
from ankerlex.engine.result import CheckResult, Result
from ankerlex.engine.text import EMPTY, Text, joined
from ankerlex.ui.texts import choice_text, utilisation_text
from ankerlex.ui.web.check.form import Form
from ankerlex.ui.web.check.inputs import heading
from ankerlex.ui.web.check.running import state_of
from ankerlex.ui.web.context import library, md, notice

_CHANGES = {
    "edges.x_neg": Text("edge at −x {value} mm", "край −x {value} мм"),
    "edges.x_pos": Text("edge at +x {value} mm", "край +x {value} мм"),
    "edges.y_neg": Text("edge at −y {value} mm", "край −y {value} мм"),
    "edges.y_pos": Text("edge at +y {value} mm", "край +y {value} мм"),
    "layout.sx": Text("spacing sx {value} mm", "шаг sx {value} мм"),
    "layout.sy": Text("spacing sy {value} mm", "шаг sy {value} мм"),
    "plate.bx": Text("plate {value} mm", "пластина {value} мм"),
    "plate.by": Text("plate {value} mm", "пластина {value} мм"),
    "plate.t": Text("plate thickness {value} mm", "толщина пластины {value} мм"),
    "plate.hole": Text("holes to suit", "отверстия по анкеру"),
    "anchor.hef": Text("hef {value} mm", "hef {value} мм"),
    "anchor.size": Text("size {value}", "размер {value}"),
    "concrete.class": Text("concrete {value}", "бетон {value}"),
    "concrete.h": Text("member thickness {value} mm", "толщина бетона {value} мм"),
}


def advice_panel(form: Form, job: Job, result: Result, failing: Sequence[CheckResult]) -> None:
    """For the whole fastening; if no single change does that, for each failing check by itself."""
    state = (state_of(form, job), result.anchor.revision)

    def advice(check: str | None) -> list[Advice]:
        with st.spinner(md(Text("Trying changes…", "Перебор изменений…"))) if form.is_long else nullcontext():
            return form.memory.keep(f"advice {check}", state, lambda: advise(job, result, library(), check))

    with st.container(key="advice", gap=None):
        if form.is_long and not form.memory.recall("advice asked", state):
            ask = md(Text("Find changes that make it pass", "Найти изменения, с которыми крепление проходит"))
            st.button(ask, width="stretch", on_click=form.memory.keep, args=("advice asked", state, lambda: True))
            return
        if found := advice(None):
            heading(Text("Any one of these makes it pass", "Достаточно любого одного изменения"))
            _buttons(form, found, "all")
            return
        notice(
            "info", Text("No single change makes everything pass.", "Одним изменением выполнить все проверки нельзя.")
        )
        for check in failing if len(failing) > 1 else ():
            if found := advice(check.id):
                heading(Text("Mends only: ", "Исправляет только: ") + check.label)
                _buttons(form, found, check.id)


def _buttons(form: Form, found: Sequence[Advice], group: str) -> None:
    for advice in found:
        parts = (
            _CHANGES.get(name, Text.same(name + " {value}")).format(value=choice_text(value))
            for name, value in advice.changes.items()
        )
        words = joined(parts)
        words = (
            Text(words.en[:1].upper() + words.en[1:], words.ru[:1].upper() + words.ru[1:])
            if advice.name != "anchor.hef"
            else words
        )
        after = advice.result.utilisation
        figure = EMPTY if after is None else utilisation_text(after, advice.result.verdict == "fail", 2)
        key = f"advice-{group}-{advice.name}"
        st.button(
            f"{md(words)} **→ {md(figure)}**",
            key=key,
            type="tertiary",
            width="stretch",
            on_click=form.apply,
            args=(advice.changes,),
        )
