"""What a search found: the ranking, and the near misses."""

from collections.abc import Iterable, Iterator

import streamlit as st

from ankerlex.engine.assessment import is_detailing
from ankerlex.engine.selection.answer import Candidate, Choice, NearMiss, Selection
from ankerlex.engine.text import Text, joined
from ankerlex.ui.texts import CLAUSE, choice_text, sides, utilisation_text
from ankerlex.ui.web.check.fields import bound
from ankerlex.ui.web.check.inputs import heading
from ankerlex.ui.web.check.results import figure_of
from ankerlex.ui.web.context import escaped, md, notice, tr
from ankerlex.ui.web.parts import CASE, UTILISATION, table

_ANCHOR = Text("Anchor", "Анкер")
_DEPTH = Text("hef, mm", "hef, мм")
_HEADINGS = (
    Text("No.", "№"),
    _ANCHOR,
    Text("d, mm", "d, мм"),
    _DEPTH,
    UTILISATION,
    Text("Governs", "Определяет"),
    CASE,
)
_FAILURE = Text("{check}, {clause}, case {case}: {why}", "{check}, {clause}, сочетание {case}: {why}")
_OVERLOADED = Text("{demand} against a limit of {limit}", "{demand} при пределе {limit}")
_TOO_TIGHT = Text(
    "{check}, {clause}: needs {demand}, has {limit}", "{check}, {clause}: нужно {demand}, имеется {limit}"
)


def name_of(choice: Choice) -> Text:
    anchor = choice.anchor
    return Text.same(f"{anchor['product']} {anchor['size']}, ") + choice_text(anchor["steel"])


def depth_of(choice: Choice) -> Text:
    return choice_text(float(choice.anchor["hef"]))


def ranking(selection: Selection, limit: int) -> Candidate | None:
    """Gives the row that is chosen."""
    candidates = selection.candidates
    if not candidates:
        text = Text("No anchor passes. Anchors tried: {all}.", "Ни один анкер не подходит. Рассмотрено анкеров: {all}.")
        notice("error", text.format(all=selection.searched))
        return None
    text = Text("Anchors that pass: {count} of {all}", "Подходят анкеры: {count} из {all}")
    if len(candidates) == limit:
        text = Text(
            "The first {count} anchors that pass; set filters to see others",
            "Первые {count} подходящих анкеров; чтобы увидеть другие, задайте фильтры",
        )
    heading(text.format(count=len(candidates), all=selection.searched))
    rows = {" ".join(f"*{md(cell).strip()}*" for cell in _cells(at, each)): at for at, each in enumerate(candidates)}
    chosen: int = min(st.session_state.get("chosen", 0), len(rows) - 1)
    link = bound("ranked", list(rows)[chosen], lambda row: st.session_state.update(chosen=rows.get(row, chosen)))
    with st.container(gap=None):
        st.html(f'<div class="ranks">{"".join(f"<em>{escaped(title)}</em>" for title in _HEADINGS)}</div>')
        st.radio(tr(_ANCHOR), list(rows), **link, label_visibility="collapsed", width="stretch")
    return candidates[chosen]


def near_misses(selection: Selection) -> None:
    if selection.near_misses:
        heading(Text("Near misses, and why they fail", "Ближайшие неподходящие и причины"))
        table(
            [(_ANCHOR, ""), (_DEPTH, "number"), (Text("Why", "Причина"), "")],
            ([(name_of(m), ""), (depth_of(m), "number"), (joined(_why(m), "\n"), "")] for m in selection.near_misses),
            "misses",
        )


def _cells(position: int, candidate: Candidate) -> Iterable[Text | str]:
    figures = choice_text(candidate.diameter), depth_of(candidate), utilisation_text(candidate.utilisation, False, 2)
    return str(position + 1), name_of(candidate), *figures, candidate.label, candidate.case


def _why(miss: NearMiss) -> Iterator[Text]:
    yield from miss.reasons
    for case, check in miss.failures:
        clause = CLAUSE.format(number=check.clause)
        if check.demand is None or check.resistance is None:
            yield _FAILURE.format(check=check.label, clause=clause, case=case, why=check.reason or figure_of(check))
            continue
        demand, limit = sides(check)
        text = _TOO_TIGHT if is_detailing(check.id) else _FAILURE.format(why=_OVERLOADED)
        yield text.format(demand=demand, limit=limit).format(check=check.label, clause=clause, case=case)
