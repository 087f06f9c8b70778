"""Saved job files as the trials of an impact study."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from pathlib import Path

from ankerlex.engine.amendments.impact import Planned
from ankerlex.engine.amendments.trials import Trial
from ankerlex.engine.check import FindPassport, revision_named
from ankerlex.engine.files import read_bytes
from ankerlex.engine.job import MAX_JOB_BYTES, parse_job
from ankerlex.engine.job_text import values_of
from ankerlex.engine.problems import refuse
from ankerlex.engine.text import Text

MAX_JOBS = 5000
#: Notepad adds .txt unasked.
_ENDINGS = (".toml", ".json", ".toml.txt", ".json.txt")
_NO_JOBS = Text("the folder has no .toml or .json files.", "в папке нет файлов .toml или .json.")
_TOO_MANY = Text(f"At most {MAX_JOBS} jobs are run at once.", f"За один раз считается не больше {MAX_JOBS} заданий.")
_NO_ANCHOR = Text("It names no anchor, so it is not a job to check.", "Анкер не указан: это не задание на проверку.")


def plan_files(paths: Sequence[Path], find: FindPassport) -> list[Planned]:
    """Each path is a job, or a folder that is searched with its subfolders."""
    files = {file: name for path in paths for file, name in _files(path, len(paths) > 1)}
    return plan_jobs([(name, partial(read_bytes, file, MAX_JOB_BYTES)) for file, name in files.items()], find)


def plan_jobs(jobs: Sequence[tuple[str, Callable[[], bytes]]], find: FindPassport) -> list[Planned]:
    """`jobs` are names, each with the way to its content."""
    if len(jobs) > MAX_JOBS:
        raise refuse(_TOO_MANY)
    return [(Text.same(name), partial(_trial, name, content, find)) for name, content in jobs]


def _files(path: Path, among_others: bool) -> Iterator[tuple[Path, str]]:
    if not path.is_dir():
        read_bytes(path, MAX_JOB_BYTES)
        yield path, str(path)
        return
    named = (file for file in path.rglob("*") if file.name.lower().endswith(_ENDINGS) and file.is_file())
    if not (found := sorted(islice(named, MAX_JOBS + 1))):
        raise refuse(_NO_JOBS, field=str(path))
    yield from ((file, str(file if among_others else file.relative_to(path))) for file in found)


def _trial(name: str, content: Callable[[], bytes], find: FindPassport) -> Trial:
    job = parse_job(content(), name)
    values = values_of(job)
    if values.get("anchor.product") is None:
        raise refuse(_NO_ANCHOR)
    if job.needs_table:
        raise refuse(
            Text("Its loads are in a table that it does not carry.", "Его нагрузки — в таблице, которой в нём нет.")
        )
    return Trial(Text.same(name), job, revision_named(values, find))
