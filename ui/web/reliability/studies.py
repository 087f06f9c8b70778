"""Running an example study, or an uploaded one."""

from dataclasses import replace
from importlib import resources

import streamlit as st

from ankerlex.engine.files import MEGABYTE
from ankerlex.engine.problems import refuse
from ankerlex.engine.reliability.analysis import analyse
from ankerlex.engine.reliability.binding import basis_of, bind
from ankerlex.engine.reliability.study import MAX_STUDY_BYTES, METHODS, parse_study
from ankerlex.engine.text import Text, shorten
from ankerlex.ui.reliability_texts import ASSUMPTIONS, beta_text
from ankerlex.ui.web.context import catalog, library, md
from ankerlex.ui.web.parts import file_field, hint, progress_bar
from ankerlex.ui.web.reliability.controls import heading, headline, kept, show_messages, switch
from ankerlex.ui.web.reliability.figures import show_facts, show_variables

#: The server is shared, so it draws fewer than the command line may.
_MOST_SAMPLES = 2_000_000
_TOO_MANY = Text(
    f"the page draws at most {_MOST_SAMPLES}; “ankerlex reliability” can draw more.",
    f"на странице допускается не более {_MOST_SAMPLES}; больше позволяет команда «ankerlex reliability».",
)


def study_panel() -> None:
    examples = (resources.files("ankerlex.ui.web.reliability") / "examples").iterdir()
    files = {file.name: file.read_bytes() for file in sorted(examples, key=lambda file: file.name)}
    titles = {name: parse_study(data, name).title for name, data in files.items()}
    if upload := kept().get("upload"):
        files, titles = files | {"upload": upload[0]}, titles | {"upload": Text.same(shorten(upload[1], 40))}
    left, right = st.columns([72, 28], gap="medium")
    with right, st.container(gap="xsmall"):
        file_field("study", Text("Your own study, TOML", "Свой анализ, TOML"), MAX_STUDY_BYTES // MEGABYTE, _take)
    with left, st.container(gap="xsmall"):
        name = switch("study", Text("Study", "Анализ"), titles)
        file_name = upload[1] if upload and name == "upload" else name
        method = switch("method", Text("Method", "Метод"), {"own": Text("As in the file", "Как в файле"), **METHODS})
    right.download_button(
        md(Text("Download this study", "Скачать этот анализ")), files[name], file_name, on_click="ignore"
    )
    study = parse_study(files[name], file_name)
    study = replace(study, settings=study.settings.changed(None if method == "own" else method))
    if study.settings.count > _MOST_SAMPLES:
        raise refuse(_TOO_MANY, field="samples")
    with left, st.container(gap="xsmall"):
        state = bind(study, basis_of(study, library(), catalog().revision))
        with progress_bar(Text("Sampling…", "Моделирование…")) as progress:
            estimate = analyse(state, study.settings, progress)
        headline(beta_text(estimate), study.title or state.graph.pack.title)
        show_messages(estimate.messages)
        show_facts(estimate)
        show_variables(estimate)
        if study.assumptions:
            heading(ASSUMPTIONS)
        for assumption in study.assumptions:
            hint(assumption)


def _take(data: bytes, name: str) -> None:
    kept().update(upload=(data, name), study="upload")
