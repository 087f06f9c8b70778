"""The one way in which the pages check a job, so that all of them use the same loads."""

from dataclasses import replace
from datetime import date

from ankerlex.engine.check import FindPassport, check_job, revision_named
from ankerlex.engine.job import Job, Project
from ankerlex.engine.job_text import job_as_toml, values_of
from ankerlex.engine.problems import InputError
from ankerlex.engine.result import Result
from ankerlex.engine.text import Text
from ankerlex.ui.web.check.form import Form
from ankerlex.ui.web.context import library
from ankerlex.ui.web.parts import progress_bar


def state_of(form: Form, job: Job) -> tuple[object, ...]:
    """All that an answer depends on, the passports aside."""
    reading = form.table.confirmed if form.table else None
    return job_as_toml(job.model_copy(update={"project": Project()})), reading, library(), date.today()


def checked(form: Form, job: Job, find: FindPassport, code: str | None = None, slot: str = "") -> Result:
    """With the attached table, if there is one. A long table's result is kept, one for each edition and `slot`."""
    loads, code = form.table_loads(), code or job.code

    def run() -> Result:
        with progress_bar(Text("Checking the cases…", "Проверка сочетаний…"), form.is_long) as progress:
            return check_job(job, library(), find, code, loads=loads, progress=progress)

    if not form.is_long:
        return run()
    try:
        revision = revision_named(values_of(job), find)
    except InputError:
        return run()  # names every fault, and not only this one
    return replace(form.memory.keep(f"check {code} {slot}", (state_of(form, job), revision), run), project=job.project)
