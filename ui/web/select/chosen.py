"""The chosen anchor's full check and its capacity curve."""

import streamlit as st

from ankerlex.engine.capacity import capacity
from ankerlex.engine.job import Job
from ankerlex.engine.problems import InputError
from ankerlex.engine.result import Result
from ankerlex.engine.selection.answer import Candidate
from ankerlex.engine.selection.select import with_anchor
from ankerlex.engine.text import Text, number_text
from ankerlex.ui.drawing.capacity import TITLE, capacity_svg, drawn_cases
from ankerlex.ui.web.check import results
from ankerlex.ui.web.check.form import Form
from ankerlex.ui.web.check.inputs import heading
from ankerlex.ui.web.check.running import checked
from ankerlex.ui.web.context import go_to, language, md, notice
from ankerlex.ui.web.parts import counted, hint, image
from ankerlex.ui.web.select.found import depth_of, name_of

_CAPTION = Text(
    "The curve is the largest tension and shear that pass together, with the shear at {angle}° from x towards y, and "
    "no moments or service loads. A case with another direction or with moments can fail inside the curve: only its "
    "own verdict counts.",
    "Кривая — наибольшие растяжение и сдвиг, допустимые совместно, при сдвиге под углом {angle}° от оси x к оси y, без "
    "моментов и нормативных нагрузок. Сочетание с другим направлением или с моментами может не пройти и внутри кривой: "
    "решает только его собственная проверка.",
)
_THINNED = Text(
    " Of {all} cases, {shown} are drawn: the worst, and a sample of the rest.",
    " Показано сочетаний: {shown} из {all} — худшие и выборка остальных.",
)
_NO_CURVE = Text(
    "There is no curve: tension alone or shear alone cannot be checked for this fastening.",
    "Кривая не построена: для этого крепления нельзя проверить отдельно растяжение или отдельно сдвиг.",
)


def chosen_anchor(form: Form, job: Job, candidate: Candidate) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        title = Text("{maker} {name}, hef {hef} mm", "{maker} {name}, hef {hef} мм")
        maker = candidate.revision.passport.manufacturer
        heading(title.format(maker=maker, name=name_of(candidate), hef=depth_of(candidate)))
        if st.button(md(Text("Check with this anchor", "Проверить с этим анкером"))):
            form.apply(dict.fromkeys(name for name in form.values if name.startswith("anchor.")))
            form.apply({f"anchor.{key}": value for key, value in candidate.anchor.items()})
            go_to("check")
    try:
        with st.container():
            result = checked(form, with_anchor(job, candidate.anchor), lambda *_: candidate.revision, slot="chosen")
            results.verdict(result)
    except InputError as error:
        results.no_result([error.render(language())])
        return
    results.unchecked(result)
    _curve(result)
    results.messages(result, without="loads.reading")


def _curve(result: Result) -> None:
    try:
        curve = capacity(result)
    except InputError:
        curve = None
    if curve is None:
        notice("info", _NO_CURVE)
        return
    st.html(f'<div class="drawing">{image("curve", TITLE, capacity_svg(result, curve, language()))}</div>')
    caption, shown = _CAPTION.format(angle=number_text(round(curve.angle))), len(drawn_cases(result))
    if shown < len(result.cases):
        caption += _THINNED.format(shown=shown, all=counted(len(result.cases)))
    hint(caption)
