"""What the engineer has typed, kept apart from the widgets so that nothing is lost when they are not shown."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib.resources import files
from typing import Any

import streamlit as st

from ankerlex.engine.job import Job, Loads, Project, parse_job, read_inputs
from ankerlex.engine.job_text import flattened, job_of, values_of
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.inputs import read_value, split_quantity
from ankerlex.engine.problems import InputError, refuse
from ankerlex.engine.text import Language, Text
from ankerlex.ui.web.load_table.attachment import Attachment
from ankerlex.ui.web.memory import Memory

#: Text as typed, a tick, or a number that came from a file or from advice.
Entry = str | bool | float
LOAD = "load."
PROJECT_FIELDS = tuple(f"project.{name}" for name in Project.model_fields)
#: With more rows than this, results are kept between runs, and slow extras wait to be asked for.
_LONG_TABLE = 5000
_UNCONFIRMED = Text(
    "The attached table of loads is not in use yet. Confirm it or remove it on the Check page.",
    "Приложенная таблица нагрузок ещё не принята. Подтвердите или уберите её на странице «Проверка».",
)


@dataclass
class Form:
    """`generation` goes into the keys of the widgets that cannot be set, so that an opened job gets new ones."""

    code: str
    values: dict[str, Entry] = field(default_factory=dict)
    loads: list[dict[str, Entry]] = field(default_factory=list)
    generation: int = 0
    #: Replaces `loads`, which stay as they were typed.
    table: Attachment | None = None
    #: The form came from a file or link that was made while a table was attached.
    lacks_table: bool = False
    memory: Memory = field(default_factory=Memory)

    def attach(self, table: Attachment | None) -> None:
        self.table, self.lacks_table, self.memory = table, False, Memory()

    def table_loads(self) -> Loads | None:
        """None only if no table is attached: the typed loads never stand in for one that is not ready."""
        if self.table and self.table.loads is None:
            raise refuse(_UNCONFIRMED)
        return self.table.loads if self.table else None

    @property
    def is_long(self) -> bool:
        return bool(self.table and self.table.loads and len(self.table.loads.names) > _LONG_TABLE)

    def key(self, name: str) -> str:
        return f"{name.replace('.', '-')}--{self.generation}"

    def put(self, name: str, entry: Entry | None) -> None:
        if entry is None or (isinstance(entry, str) and not entry.strip()):
            self.values.pop(name, None)
        else:
            self.values[name] = entry

    def apply(self, changes: Mapping[str, Any]) -> None:
        for name, entry in changes.items():
            self.put(name, entry)

    def filled_loads(self) -> dict[int, dict[str, Entry]]:
        """The rows that hold something, by their number in the table."""
        return {number: row for number, row in enumerate(self.loads, 1) if row}

    def job(self, edition: Graph, language: Language) -> Job:
        """Values that only another edition has stay in the form, but out of the job."""
        inputs = job_inputs(edition)

        def read(entries: Mapping[str, Entry], prefix: str, others: tuple[str, ...]) -> dict[str, Entry]:
            kept = {name: entry for name, entry in entries.items() if prefix + name in inputs or name in others}
            return {name: as_written(inputs.get(prefix + name), entry, language) for name, entry in kept.items()}

        loads = [{"name": str(number)} | read(row, LOAD, ("name",)) for number, row in self.filled_loads().items()]
        job = job_of(self.code, read(self.values, "", PROJECT_FIELDS), loads)
        return job.model_copy(update={"needs_table": bool(self.table) or self.lacks_table})


def job_inputs(edition: Graph) -> dict[str, s.Input]:
    return {rule.name: rule for rule in edition.pack.each(s.Input) if rule.origin == "job"}


def shown(entry: Entry | None, language: Language) -> str:
    if isinstance(entry, float):
        digits = f"{entry:.15g}"
        return digits.replace(".", ",") if language == "ru" else digits
    return "" if entry is None else str(entry)


def form_from(job: Job, edition: Graph) -> Form:
    """A bad value is taken in, to be marked in place. A key that has no field would be lost, and is refused."""
    inputs = job_inputs(edition)
    values, loads = values_of(job), [flattened(case) for case in job.load]
    names = {*values, *(LOAD + name for case in loads for name in case)}
    if not names <= {*inputs, *PROJECT_FIELDS, LOAD + "name"} or any(name.startswith(LOAD) for name in values):
        read_inputs(job, edition)

    def entry(name: str, written: object) -> Entry:
        if name in inputs and inputs[name].kind != "number":
            try:
                return read_value(edition.nodes[name], written)
            except InputError:
                return str(written)
        if (
            name in inputs
            and isinstance(written, int | float)
            and not isinstance(written, bool)
            and abs(written) < 1e300
        ):
            return float(written)
        return str(written)

    return Form(
        edition.pack.id,
        {name: entry(name, written) for name, written in values.items() if written not in (None, "", math.inf)},
        [{name: entry(LOAD + name, written) for name, written in case.items()} for case in loads],
        lacks_table=job.needs_table,
    )


def example() -> Job:
    return parse_job(files("ankerlex.ui.web").joinpath("example.toml").read_bytes(), "example.toml")


def current() -> Form | None:
    form = st.session_state.get("form")
    return form if isinstance(form, Form) else None


def replace_with(form: Form) -> Form:
    form.generation = before.generation + 1 if (before := current()) else 0
    st.session_state["form"] = form
    return form


def as_written(rule: s.Input | None, entry: Entry, language: Language) -> Entry:
    """A bare number as a number. In Russian a comma is always the decimal mark; in English it is left to be judged."""
    parts = split_quantity(entry) if isinstance(entry, str) and rule and rule.kind == "number" else None
    return (
        parts[0]
        if parts and not parts[1] and math.isfinite(parts[0]) and (language == "ru" or "," not in str(entry))
        else entry
    )
