"""The job: its file, its outline, and its values read against an edition's inputs."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import BaseModel, ConfigDict, StrictBool, ValidationError

from ankerlex.engine.editions import DEFAULT_CODE
from ankerlex.engine.files import MEGABYTE, read_bytes
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.arrays import Value, unknown
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.inputs import Plain, read_value
from ankerlex.engine.language.nodes import Node
from ankerlex.engine.problems import MOST_SHOWN, InputError, Problem, Problems, refuse
from ankerlex.engine.text import EMPTY, Text, listing, shorten, suggest
from ankerlex.engine.toml_files import A_TABLE, parse_tables

MAX_JOB_BYTES = 4 * MEGABYTE
_LOAD = "load."


class Project(BaseModel):
    """Details for the head of a report; nothing is computed from them."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    name: str = ""
    number: str = ""
    fastening: str = ""
    company: str = ""
    engineer: str = ""
    date: str = ""
    notes: str = ""


class Job(BaseModel):
    """A job as written. Which other tables and keys exist is up to the edition, so they stay as extras."""

    model_config = ConfigDict(extra="allow", frozen=True)

    code: str = DEFAULT_CODE
    project: Project = Project()
    load: list[dict[str, Any]] = []
    #: The job was saved while a table stood in for `load`.
    needs_table: StrictBool = False


@dataclass(frozen=True)
class Loads:
    """Load cases as columns in base units; a case that leaves a value out has it unknown."""

    names: list[str]
    columns: Mapping[str, Value]
    #: For cases from a table: the support of each, and its row in the file.
    supports: Sequence[str] | None = None
    rows: Sequence[int] | None = None
    #: Where a table came from, and what was assumed in reading it.
    source: str = ""
    notes: Sequence[Text] = ()


def read_job(path: Path) -> Job:
    return parse_job(read_bytes(path, MAX_JOB_BYTES), str(path))


def parse_job(data: bytes, name: str) -> Job:
    return job_from(parse_tables(data, name, Text("The job file cannot be read.", "Файл задания не читается.")))


def job_from(data: object) -> Job:
    if not isinstance(data, Mapping):
        raise refuse(A_TABLE, field="job")
    data = dict(data)
    if isinstance(data.get("load"), Mapping):
        data["load"] = [data["load"]]
    if isinstance(project := data.get("project"), Mapping):
        data["project"] = {k: v if isinstance(v, dict | list) else str(v) for k, v in project.items() if v is not None}
    try:
        return Job.model_validate(data)
    except ValidationError as error:
        raise InputError(_outline_problem(e["type"], e["loc"]) for e in error.errors()) from None


def read_inputs(job: Job, graph: Graph, table: Loads | None = None) -> tuple[dict[str, Plain], Loads]:
    """The job's values by input name, and its load cases or else `table`. One error names every bad field."""
    inputs = {r.name: graph.nodes[r.name] for r in graph.pack.each(s.Input) if r.origin == "job"}
    per_case = {name.removeprefix(_LOAD): node for name, node in inputs.items() if name.startswith(_LOAD)}
    fixed = {name: node for name, node in inputs.items() if not name.startswith(_LOAD)}
    problems = Problems()
    values = _read_table(job.model_extra or {}, fixed, "", problems, also=tuple(Job.model_fields))
    if table is not None:
        for load in (load for load in table.columns if load not in inputs):
            problems.add(Text("this edition has no such load.", "в этой редакции нет такой нагрузки."), field=load)
        problems.raise_any()
        return values, table
    names, rows = [], []
    for number, case in enumerate(job.load, 1):
        name = case.get("name")
        names.append(shorten(name, 200) if isinstance(name, str | int | float) and str(name).strip() else str(number))
        written = {key: value for key, value in case.items() if key != "name"}
        rows.append(_read_table(written, per_case, f"load[{number}].", problems, also=("name",)))
    for name, count in Counter(names).items():
        if count > 1:
            text = Text("{count} load cases are named “{name}”.", "имя «{name}» носят несколько сочетаний: {count}.")
            problems.add(text.format(name=shorten(name), count=count), field="load")
    problems.raise_any()
    columns = {
        _LOAD + key: np.array([row.get(key, node.type.blank) for row in rows])
        for key, node in per_case.items()
        if any(key in row for row in rows)
    }
    design = (c for name, c in columns.items() if name.count(".") == 1 and c.dtype.kind == "f")
    if not any((~unknown(column) & (column != 0)).any() for column in design):
        text = Text(
            "the job has no loads. Add a [[load]] table with N, Vx, Vy, Mx, My or T.",
            "в задании нет нагрузок. Добавьте таблицу [[load]] с N, Vx, Vy, Mx, My или T.",
        )
        raise refuse(text, field="load")
    return values, Loads(names, columns)


def _read_table(
    table: Mapping[str, Any], inputs: Mapping[str, Node], prefix: str, problems: Problems, also: tuple[str, ...]
) -> dict[str, Plain]:
    values = {}
    for key, written in _flatten(table, inputs, ""):
        if len(problems.found) > MOST_SHOWN:
            break
        with problems:
            if key not in inputs:
                raise refuse(_unknown_key(key, inputs, also), field=prefix + shorten(key))
            if key in values:
                raise refuse(Text("given twice.", "задано дважды."), field=prefix + key)
            # JSON's null leaves a key out; but a load that another program failed to compute is not zero.
            if written is not None or inputs[key].name.startswith(_LOAD):
                values[key] = read_value(inputs[key], written, prefix + key)
    return values


def _flatten(table: Mapping[str, Any], inputs: Mapping[str, Node], prefix: str) -> Iterator[tuple[str, object]]:
    for key, value in table.items():
        name = f"{prefix}{key}"
        if isinstance(value, Mapping) and any(known.startswith(name + ".") for known in inputs):
            yield from _flatten(value, inputs, name + ".")
        else:
            yield name, value


def _unknown_key(key: str, inputs: Mapping[str, Node], also: tuple[str, ...]) -> Text:
    if any(name.startswith(key + ".") for name in inputs):
        return A_TABLE
    table, dot, last = key.rpartition(".")
    prefix = table + dot
    siblings = dict.fromkeys(name.removeprefix(prefix).split(".")[0] for name in inputs if name.startswith(prefix))
    options = [*siblings, *(() if table else also)]
    elsewhere = [name for name in inputs if name.endswith("." + last) and name.count(".") == 1]
    belongs = ", ".join(elsewhere)
    moved = Text(f" Did you mean {belongs}?", f" Возможно, имелось в виду: {belongs}.") if elsewhere else EMPTY
    return Text("unknown key.", "неизвестный ключ.") + (moved or suggest(last, options) or listing(options))


def _outline_problem(kind: str, location: tuple[int | str, ...]) -> Problem:
    field = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{shorten(part)}" for part in location).lstrip(".")
    if kind == "extra_forbidden":
        options = list(Project.model_fields)
        hint = suggest(str(location[-1]), options) or listing(options)
        return Problem(Text("unknown key.", "неизвестный ключ.") + hint, field)
    if kind.startswith("string"):
        return Problem(Text("expected text in quotes.", "ожидается текст в кавычках."), field)
    if kind.startswith("bool"):
        return Problem(Text("expected true or false.", "ожидается true или false."), field)
    return Problem(A_TABLE, field)
