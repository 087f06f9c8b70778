"""A mapping saved as TOML."""

import tomli_w
from pydantic import BaseModel, ConfigDict, ValidationError

from ankerlex.engine.files import MEGABYTE
from ankerlex.engine.load_tables.mapping import SERVICE, LoadColumn, LoadMapping
from ankerlex.engine.problems import InputError, Problem, refuse
from ankerlex.engine.text import Text, shorten
from ankerlex.engine.toml_files import parse_tables

FORMAT = 1
MAX_MAPPING_BYTES = MEGABYTE

_COMPLAINTS = {
    "missing": Text("must be given.", "должно быть задано."),
    "extra_forbidden": Text("unknown key.", "неизвестный ключ."),
    "string_type": Text("expected text in quotes.", "ожидается текст в кавычках."),
    "list_type": Text('expected a list of headers: ["…"].', 'ожидается список заголовков: ["…"].'),
    "int_type": Text("expected 1 or -1.", "ожидается 1 или -1."),
    "bool_type": Text("expected true or false.", "ожидается true или false."),
}
_A_TABLE = Text("expected a table with column, sign and unit.", "ожидается таблица с ключами column, sign и unit.")


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, defer_build=True)


class _Column(_Strict):
    column: str
    sign: int
    unit: str


class _File(_Strict):
    names: list[str] = []
    support: str | None = None
    ignored: list[str] = []
    blank_is_zero: bool = False
    loads: dict[str, _Column]


def mapping_as_toml(mapping: LoadMapping) -> str:
    tables = {
        "format": FORMAT,
        "names": mapping.names,
        "support": mapping.support,
        "ignored": mapping.ignored,
        "blank_is_zero": mapping.blank_is_zero,
        "loads": {load: vars(source) for load, source in mapping.loads.items()},
    }
    return tomli_w.dumps({key: value for key, value in tables.items() if value is not None})


def parse_mapping(data: bytes, name: str) -> LoadMapping:
    if len(data) > MAX_MAPPING_BYTES:
        raise refuse(Text("the file is too large for a mapping.", "файл соответствия слишком велик."), field=name)
    tables = parse_tables(data, name, Text("The mapping cannot be read.", "Файл соответствия не читается."))
    _check_format(tables.pop("format", None), name)
    if isinstance(loads := tables.get("loads"), dict):
        # [loads.short.N] means the same as [loads."short.N"].
        for group in SERVICE:
            if isinstance(inner := loads.get(group), dict) and not any(f"{group}.{key}" in loads for key in inner):
                loads |= {f"{group}.{key}": value for key, value in loads.pop(group).items()}
    try:
        file = _File.model_validate(tables)
    except ValidationError as error:
        raise InputError(
            Problem(_COMPLAINTS.get(e["type"], _A_TABLE), f"{name}: {shorten('.'.join(map(str, e['loc'])))}")
            for e in error.errors()
        ) from None
    columns = {load: LoadColumn(c.column, c.sign, c.unit) for load, c in file.loads.items()}
    mapping = LoadMapping(columns, tuple(file.names), file.support, tuple(file.ignored), file.blank_is_zero)
    if faults := [Problem(text, name) for text in mapping.faults()]:
        raise InputError(faults)
    return mapping


def _check_format(version: object, name: str) -> None:
    if type(version) is not int or version < FORMAT:
        text = Text(
            f"this is not a mapping of load columns: it must start with format = {FORMAT}.",
            f"это не файл соответствия столбцов: он должен начинаться со строки format = {FORMAT}.",
        )
        raise refuse(text, field=name)
    if version > FORMAT:
        text = Text(
            "the mapping is in a newer format. Update Ankerlex.",
            "файл соответствия записан в более новом формате. Обновите Ankerlex.",
        )
        raise refuse(text, field=name)
