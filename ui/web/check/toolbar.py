"""The edition, and the job in and out: file, link, report."""

import re
from functools import partial

import streamlit as st

from ankerlex.engine.editions import edition, editions
from ankerlex.engine.job import Job, parse_job
from ankerlex.engine.job_text import job_as_toml
from ankerlex.engine.problems import InputError
from ankerlex.engine.result import Result
from ankerlex.engine.text import Language, Text
from ankerlex.ui.web.check.fields import bound
from ankerlex.ui.web.check.form import Form, form_from, replace_with
from ankerlex.ui.web.check.link import packed
from ankerlex.ui.web.check.views import short_title
from ankerlex.ui.web.context import language, library, md, notice, tr


def edition_field(form: Form) -> None:
    titles = {graph.pack.id: tr(short_title(graph.pack.title)) for graph in editions(library())}
    twins = len(set(titles.values())) < len(titles)
    form.code = form.code if form.code in titles else next(iter(titles))
    codes = {f"{title} ({code})" if twins else title: code for code, title in titles.items()}
    showing = next(text for text, code in codes.items() if code == form.code)
    link = bound("code", showing, lambda chosen: setattr(form, "code", codes.get(chosen, form.code)))
    st.selectbox(tr(Text("Standard", "Нормы")), list(codes), **link, label_visibility="collapsed")


def file_buttons(form: Form, job: Job, result: Result | None) -> None:
    name = re.sub(r"[^\w .-]+", " ", job.project.fastening or job.project.name)[:60].strip(" .") or "ankerlex"
    link, chosen = packed(job), language()
    if link is None:
        st.query_params.pop("job", None)
    elif st.query_params.get("job") != link:
        st.query_params["job"] = link
    report_cell, open_cell, save_cell, link_cell = st.columns(4, gap="xxsmall")
    with report_cell.popover(md(Text("Report", "Отчёт")), type="primary", disabled=result is None, width="stretch"):
        if result:
            for suffix in (".pdf", ".docx", ".html"):
                build = partial(_report, result, suffix, chosen)
                st.download_button(suffix[1:].upper(), build, name + suffix, on_click="ignore", width="stretch")
    with open_cell.popover(md(Text("Open", "Открыть")), width="stretch"):
        key = form.key("upload")
        st.file_uploader(
            md(Text("A job file, TOML or JSON", "Файл задания, TOML или JSON")),
            key=key,
            on_change=_open,
            args=(key,),
            max_upload_size=4,
        )
    save_cell.download_button(
        md(Text("Save", "Сохранить")),
        job_as_toml(job),
        f"{name}.toml",
        "application/toml",
        on_click="ignore",
        width="stretch",
    )
    with link_cell.popover(md(Text("Link", "Ссылка")), width="stretch"):
        if link:
            st.caption(md(Text("This address opens the same check.", "По этому адресу откроется тот же расчёт.")))
            st.code(f"{st.context.url}?lang={chosen}&job={link}", language=None, wrap_lines=True)
        else:
            notice(
                "info",
                Text(
                    "This job is too long for a link. Save it as a file.",
                    "Задание слишком велико для ссылки. Сохраните его в файл.",
                ),
            )


def take_in(job: Job) -> Form:
    return replace_with(form_from(job, edition(library(), job.code)))


def _report(result: Result, suffix: str, chosen: Language) -> bytes:
    """Called only when its button is pressed."""
    from ankerlex.ui.reports.writer import report

    return report(result, suffix, chosen)


def _open(key: str) -> None:
    if upload := st.session_state[key]:
        try:
            take_in(parse_job(upload.getvalue(), upload.name))
        except InputError as error:
            st.session_state["not-opened"] = error
