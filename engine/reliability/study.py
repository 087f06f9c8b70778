"""A study as it is written: its file and its outline."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ankerlex.engine.files import MEGABYTE, read_bytes
from ankerlex.engine.job import Job, job_from, read_job
from ankerlex.engine.job_text import flattened
from ankerlex.engine.problems import Problems, refuse
from ankerlex.engine.reliability.variables import DISTRIBUTIONS
from ankerlex.engine.text import EMPTY, Text, listing, match, shorten, suggest
from ankerlex.engine.toml_files import A_TABLE, parse_tables

FORMAT = 1
MAX_STUDY_BYTES = MEGABYTE
MAX_VARIABLES = 40
MIN_SAMPLES, MAX_SAMPLES, MAX_SEED = 1000, 100_000_000, 2**32 - 1
METHODS = {
    "importance": Text("FORM and importance sampling", "FORM и выборка по значимости"),
    "monte-carlo": Text("Monte Carlo", "Метод Монте-Карло"),
}
_USUAL_SAMPLES = {"importance": 100_000, "monte-carlo": 1_000_000}
_KEYS = "format title assumptions pack job case values variable limit_state method samples seed".split()


@dataclass(frozen=True)
class Settings:
    method: str = "importance"
    samples: int | None = None
    seed: int = 0

    @property
    def count(self) -> int:
        return self.samples or _USUAL_SAMPLES[self.method]

    def changed(self, method: object = None, samples: object = None, seed: object = None) -> "Settings":
        """With whatever is not None in place of its own."""
        return Settings(
            self.method if method is None else _choice(method, METHODS, "method"),
            self.samples if samples is None else _whole(samples, MIN_SAMPLES, MAX_SAMPLES, "samples"),
            self.seed if seed is None else _whole(seed, 0, MAX_SEED, "seed"),
        )


@dataclass(frozen=True)
class Scatter:
    """A random variable as written. Each number may also be the name of a value of the pack."""

    name: str
    distribution: str
    mean: object = None
    bias: object = None
    cov: object = None
    sd: object = None


@dataclass(frozen=True)
class Study:
    """`source` is a pack's name or a job. `limit_state` has `check`, or `margin`, or `demand` and `resistance`."""

    source: str | Job
    variables: tuple[Scatter, ...]
    limit_state: Mapping[str, str]
    values: Mapping[str, object] = field(default_factory=dict)
    case: str | None = None
    settings: Settings = Settings()
    title: Text = EMPTY
    assumptions: tuple[Text, ...] = ()


def read_study(path: Path) -> Study:
    return parse_study(read_bytes(path, MAX_STUDY_BYTES), str(path), path.parent)


def parse_study(data: bytes, name: str, folder: Path | None = None) -> Study:
    """A job file is looked for in `folder`. Without one, the study can name no file."""
    tables = parse_tables(data, name, Text("The study cannot be read.", "Файл анализа не читается."))
    if type(tables.get("format")) is not int or tables["format"] != FORMAT:
        text = Text(
            f"a study starts with format = {FORMAT}; this version reads no other.",
            f"файл анализа начинается со строки format = {FORMAT}; других форматов эта версия не читает.",
        )
        raise refuse(text, field="format")
    _table(tables, _KEYS, "")
    notes = tables.get("assumptions", [])
    return Study(
        _source(tables, folder),
        tuple(_variables(tables.get("variable"))),
        _limit_state(tables.get("limit_state", {})),
        flattened(_table(tables.get("values", {}), None, "values")),
        str(tables["case"]) if "case" in tables else None,
        Settings().changed(tables.get("method"), tables.get("samples"), tables.get("seed")),
        _words(tables.get("title", ""), "title"),
        tuple(_words(note, "assumptions") for note in (notes if isinstance(notes, list) else [notes])),
    )


def _source(tables: Mapping[str, Any], folder: Path | None) -> str | Job:
    if ("pack" in tables) == ("job" in tables):
        raise refuse(Text("give either pack or job.", "задайте либо pack, либо job."), field="pack")
    if "pack" in tables:
        return _name(tables["pack"], "pack")
    if isinstance(tables["job"], Mapping):
        return job_from(tables["job"])
    if folder is None:
        text = Text(
            "an uploaded study cannot name a file. Write the job into it: [job], [job.anchor] and so on.",
            "загруженный анализ не может ссылаться на файл. Впишите задание в него: [job], [job.anchor] и так далее.",
        )
        raise refuse(text, field="job")
    return read_job(folder / _name(tables["job"], "job").replace("\\", "/"))


def _variables(written: object) -> Iterator[Scatter]:
    tables = [written] if isinstance(written, Mapping) else written
    if not isinstance(tables, list) or not 1 <= len(tables) <= MAX_VARIABLES:
        text = Text(
            f"a study has from 1 to {MAX_VARIABLES} [[variable]] tables.",
            f"в анализе должно быть от 1 до {MAX_VARIABLES} таблиц [[variable]].",
        )
        raise refuse(text, field="variable")
    problems = Problems()
    for number, table in enumerate(tables, 1):
        with problems:
            place = f"variable[{number}]"
            keys = dict(_table(table, list(Scatter.__annotations__), place))
            name = _name(keys.pop("name", None), f"{place}.name")
            distribution = _choice(keys.pop("distribution", ""), DISTRIBUTIONS, f"{place}.distribution")
            if ("cov" in keys) == ("sd" in keys):
                raise refuse(Text("give either cov or sd.", "задайте либо cov, либо sd."), field=place)
            yield Scatter(name, distribution, **keys)
    problems.raise_any()


def _limit_state(written: object) -> dict[str, str]:
    table = _table(written, ["check", "margin", "demand", "resistance"], "limit_state")
    if set(table) not in ({"check"}, {"margin"}, {"demand", "resistance"}):
        text = Text(
            "give check, or margin, or both demand and resistance.",
            "задайте check, либо margin, либо demand вместе с resistance.",
        )
        raise refuse(text, field="limit_state")
    return {key: _name(name, f"limit_state.{key}") for key, name in table.items()}


def _table(written: object, keys: list[str] | None, place: str) -> Mapping[str, Any]:
    if not isinstance(written, Mapping):
        raise refuse(A_TABLE, field=place)
    for key in written:
        if keys is not None and key not in keys:
            text = Text("unknown key.", "неизвестный ключ.") + (suggest(key, keys) or listing(keys))
            raise refuse(text, field=f"{place}.{shorten(key)}".lstrip("."))
    return written


def _name(written: object, place: str) -> str:
    if not isinstance(written, str) or not written.strip() or "\0" in written:
        raise refuse(Text("expected a name in quotes.", "ожидается имя в кавычках."), field=place)
    return written.strip()


def _words(written: object, place: str) -> Text:
    both = written if isinstance(written, Mapping) else {"en": written, "ru": written}
    if set(both) != {"en", "ru"} or not all(isinstance(words, str) for words in both.values()):
        text = Text('expected text, or {en = "…", ru = "…"}.', 'ожидается текст или {en = "…", ru = "…"}.')
        raise refuse(text, field=place)
    return Text(str(both["en"]), str(both["ru"]))


def _choice(written: object, options: Mapping[str, Text], place: str) -> str:
    if (chosen := match(str(written), options)) is None:
        text = Text("unknown value “{found}”.", "неизвестное значение «{found}».").format(found=shorten(written))
        raise refuse(text + listing(options), field=place)
    return chosen


def _whole(written: object, least: int, most: int, place: str) -> int:
    if isinstance(written, bool) or not isinstance(written, int | float) or not least <= written <= most or written % 1:
        text = Text(f"must be a whole number from {least} to {most}.", f"должно быть целым от {least} до {most}.")
        raise refuse(text, field=place)
    return int(written)
