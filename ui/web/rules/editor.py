"""The text of a draft, with line numbers and its faults marked. All of it is served by the app itself."""

from functools import cache
from importlib.resources import files
from typing import Any

import streamlit as st

from ankerlex.engine.amendments.preview import Preview
from ankerlex.engine.problems import MOST_SHOWN, Problem
from ankerlex.engine.text import Text
from ankerlex.ui.web.context import catalog, language, tr
from ankerlex.ui.web.rules.state import Bench

_FRAME = """
<div class="frame"><pre aria-hidden="true"></pre><textarea spellcheck="false"></textarea></div>
<ul></ul>
"""


def editor(bench: Bench, found: Preview) -> None:
    key = f"rules-editor-{bench.saved.name}"

    def take() -> None:
        edit = st.session_state[key].get("edit") or {}
        if isinstance(edit.get("text"), str) and edit.get("generation") == bench.generation:
            # Text brought back after a reload may rest on an older version than the one just opened.
            if bench.recoverable and isinstance(edit.get("version"), int):
                bench.version = min(bench.version, edit["version"])
            bench.text, bench.recoverable = edit["text"], False

    data = {
        "text": bench.text,
        "saved": not bench.unsaved,
        "version": bench.version,
        "recoverable": bench.recoverable,
        "generation": bench.generation,
        "store": f"ankerlex-draft:{catalog().user.name}:{bench.saved.name}",
        "label": tr(Text("Text of the amendment", "Текст изменения")),
        "faults": [_fault(problem, found) for problem in found.problems[:MOST_SHOWN]],
    }
    _component()(key=key, data=data, on_edit_change=take)


def _fault(problem: Problem, found: Preview) -> dict[str, Any]:
    """A fault may also lie in the edition being extended, where the draft has broken something."""
    own = [span for span in problem.spans if span.source == found.source]
    others = tuple(span for span in problem.spans if span not in own)
    words = Problem(problem.text, spans=others).render(language())
    line = Text("Line {number}: ", "Строка {number}: ").format(number=own[-1].line) if own else Text.same("")
    return {"text": tr(line) + words, "spans": [[span.start, span.end] for span in own]}


@cache
def _assets() -> dict[str, str]:
    folder = files("ankerlex.ui.web.rules")
    return {kind: folder.joinpath(f"editor.{kind}").read_text(encoding="utf-8") for kind in ("css", "js")}


def _component() -> Any:
    assets = _assets()
    return st.components.v2.component("rules_editor", html=_FRAME, css=assets["css"], js=assets["js"])
