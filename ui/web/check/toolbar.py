"""The edition, and the job in and out: file, link, report."""

import re
from functools import partial
from pathlib import Path

import streamlit as st

from ankerlex.engine.calc import Calculation
from ankerlex.engine.editions import edition, editions
from ankerlex.engine.job import Job, parse_job
from ankerlex.engine.job_text import job_as_toml
from ankerlex.engine.problems import InputError
from ankerlex.engine.result import Result
from ankerlex.engine.text import Text
from ankerlex.ui.reports.writer import SUFFIXES, check_destination, report
from ankerlex.ui.web.check.fields import bound
from ankerlex.ui.web.check.form import Form, form_from, replace_with
from ankerlex.ui.web.check.link import packed
from ankerlex.ui.web.check.views import short_title
from ankerlex.ui.web.context import language, library, md, notice, tr

_WITHOUT_TABLE = Text(
    "The attached table is not included. When opened, this job is checked against the typed loads, until you attach "
    "the table again.",
    "Приложенная таблица сюда не входит. После открытия задание проверяется на нагрузки, введённые вручную, пока вы не "
    "приложите таблицу заново.",
)


def edition_field(form: Form) -> None:
    titles = {graph.pack.id: tr(short_title(graph.pack.title)) for graph in editions(library())}
    # The job's edition may be withdrawn, or gone after a restore. It must not slip to another unasked.
    titles.setdefault(form.code, form.code)
    twins = len(set(titles.values())) < len(titles)
    codes = {f"{title} ({code})" if twins else title: code for code, title in titles.items()}
    showing = next(text for text, code in codes.items() if code == form.code)
    link = bound("code", showing, lambda chosen: setattr(form, "code", codes.get(chosen, form.code)))
    st.selectbox(tr(Text("Standard", "Нормы")), list(codes), **link, label_visibility="collapsed")


def keep_in_address(job: Job) -> str | None:
    """Gives the query that opens the job."""
    if (link := packed(job)) is None:
        st.query_params.pop("job", None)
    elif st.query_params.get("job") != link:
        st.query_params["job"] = link
    return link and f"job={link}"


def file_buttons(form: Form, job: Job, result: Result | None) -> None:
    name = re.sub(r"[^\w .-]+", " ", job.project.fastening or job.project.name)[:60].strip(" .") or "ankerlex"
    link = keep_in_address(job)
    report_cell, open_cell, save_cell, link_cell = st.columns(4, gap="xxsmall")
    with report_cell.popover(md(Text("Report", "Отчёт")), type="primary", disabled=result is None, width="stretch"):
        if result:
            for suffix in SUFFIXES:
                report_button(result, name, suffix)
    with open_cell.popover(md(Text("Open", "Открыть")), width="stretch"):
        key = form.key(f"file-{language()}-job")
        st.file_uploader(
            md(Text("A job file, TOML or JSON", "Файл задания, TOML или JSON")),
            key=key,
            on_change=_open,
            args=(key,),
            max_upload_size=4,
        )
    save = partial(
        st.download_button, data=job_as_toml(job), file_name=f"{name}.toml", mime="application/toml", on_click="ignore"
    )
    with save_cell:
        if form.table:
            with st.popover(md(Text("Save", "Сохранить")), width="stretch"):
                notice("warning", _WITHOUT_TABLE)
                save(md(Text("Save without the table", "Сохранить без таблицы")))
        else:
            save(md(Text("Save", "Сохранить")), width="stretch")
    with link_cell.popover(md(Text("Link", "Ссылка")), width="stretch"):
        if link:
            if form.table:
                notice("warning", _WITHOUT_TABLE)
            else:
                st.caption(md(Text("This address opens the same check.", "По этому адресу откроется тот же расчёт.")))
            st.code(f"{st.context.url}?lang={language()}&{link}", language=None, wrap_lines=True)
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


def report_button(result: Result | Calculation, name: str, suffix: str) -> None:
    """The report is made only when its button is pressed."""
    try:
        check_destination(Path("report" + suffix))
    except InputError as error:
        st.button(suffix[1:].upper(), disabled=True, width="stretch")
        words = tr(error.problems[0].text)
        notice("info", words[:1].upper() + words[1:])
    else:
        build = partial(report, result, suffix, language())
        st.download_button(suffix[1:].upper(), build, name + suffix, on_click="ignore", width="stretch")


def _open(key: str) -> None:
    if upload := st.session_state[key]:
        try:
            take_in(parse_job(upload.getvalue(), upload.name))
        except InputError as error:
            st.session_state["not-opened"] = error
