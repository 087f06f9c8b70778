"""A job as flat values by input name, and as the text of a job file."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import tomli_w

from ankerlex.engine.job import Job, job_from

Flat = dict[str, Any]


def flattened(table: Mapping[str, Any], prefix: str = "") -> Flat:
    flat: Flat = {}
    for key, value in table.items():
        flat |= flattened(value, f"{prefix}{key}.") if isinstance(value, Mapping) else {f"{prefix}{key}": value}
    return flat


def values_of(job: Job) -> Flat:
    """Everything but the edition and the loads, under names such as `plate.t`."""
    return flattened({"project": job.project.model_dump(exclude_defaults=True), **(job.model_extra or {})})


def job_of(code: str, values: Mapping[str, Any], loads: Sequence[Mapping[str, Any]]) -> Job:
    """A value of None is left out."""
    return job_from({"code": code, **_tables(values), "load": list(loads)})


def changed(job: Job, changes: Mapping[str, Any]) -> Job:
    return job_of(job.code, values_of(job) | dict(changes), job.load)


def job_as_toml(job: Job) -> str:
    tables = _tables(values_of(job))
    head = {"code": job.code} | job.model_dump(include={"needs_table"}, exclude_defaults=True)
    blocks = [list(_lines(head | {k: v for k, v in tables.items() if not isinstance(v, dict)}))]
    blocks += [[f"[{name}]", *_lines(table)] for name, table in tables.items() if isinstance(table, dict)]
    blocks += [["[[load]]", *_lines(flattened(case))] for case in job.load]
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


def _tables(values: Mapping[str, Any]) -> dict[str, Any]:
    tables: dict[str, Any] = {}
    for name, value in values.items():
        table, dot, key = name.partition(".")
        if value is not None:
            (tables.setdefault(table, {}) if dot else tables)[key if dot else name] = value
    return tables


def _lines(table: Mapping[str, Any]) -> Iterator[str]:
    for key, value in table.items():
        plain = int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value
        yield key + tomli_w.dumps({"_": plain}).removeprefix("_").rstrip("\n")
