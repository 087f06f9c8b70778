"""Jobs, studies and mappings: TOML or JSON as people type it, to tables or to an error at its line."""

import json
import re
import tomllib
from typing import Any

from ankerlex.engine.files import decode
from ankerlex.engine.problems import InputError, Source, Span, refuse
from ankerlex.engine.text import Text, shorten

A_TABLE = Text("expected a table of keys and values.", "ожидается таблица ключей и значений.")


def parse_tables(data: bytes, name: str, unreadable: Text) -> dict[str, Any]:
    """`unreadable` is the sentence that a complaint starts with."""
    text = decode(data, name)
    try:
        is_json = text.lstrip().startswith("{") or name.lower().endswith(".json")
        tables = json.loads(text, object_pairs_hook=_without_twins) if is_json else _toml(text)
    except (RecursionError, ValueError) as error:
        raise _unreadable(Source(name, text), error, unreadable) from None
    if not isinstance(tables, dict):
        raise refuse(A_TABLE, field=name)
    return tables


def _toml(text: str) -> dict[str, Any]:
    """TOML knows only the plain space; text pasted from Word or a web page has others."""
    return tomllib.loads(re.sub("[\u00a0\u2007\u2009\u202f]", " ", text))


def _without_twins(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise refuse(Text("given twice.", "задано дважды."), field=shorten(key))
        table[key] = value
    return table


_SLIPS = (
    (r"(?i)cannot (overwrite|declare)", "", Text("A key or table is given twice.", "Ключ или таблица заданы дважды.")),
    ("", r"[«»“”„]", Text('Use straight quotes: "…".', 'Используйте прямые кавычки: "…".')),
    ("", r"[=:]\s*[-+]?\d+,\d", Text("Write decimals with a point: 0.4.", "Дробная часть отделяется точкой: 0.4.")),
    (
        "",
        r"=\s*(True|False|TRUE|FALSE)\b",
        Text("Write true or false in lower case.", "Пишите true или false строчными."),
    ),
    (
        "",
        r"^[^=\"]*[^\x00-\x7f][^=\"]*=",
        Text("Keys are written in Latin letters.", "Ключи пишутся латинскими буквами."),
    ),
    (
        "",
        r"=\s*[^\"'\s\[{][^\"]*$",
        Text(
            'Put text, or a number with a unit, in quotes: "0.4 tf".',
            'Текст и число с единицей берутся в кавычки: "0,4 тс".',
        ),
    ),
)


def _unreadable(source: Source, error: Exception, head: Text) -> InputError:
    """The parser's complaint at its line, with the likeliest cause in the user's language."""
    if not isinstance(error, tomllib.TOMLDecodeError | json.JSONDecodeError):
        cause = Text(
            " It is nested too deeply, or a number is too long.", " Слишком глубокая вложенность или длинное число."
        )
        return refuse(head + cause, field=source.name)
    lines = source.text.split("\n")
    place = re.search(r"line (\d+),? column (\d+)", str(error))
    row, column = (int(place[1]) - 1, int(place[2]) - 1) if place else (len(lines) - 1, len(lines[-1]))
    start = sum(len(line) + 1 for line in lines[:row]) + column
    causes = (text for said, seen, text in _SLIPS if re.search(said, str(error)) and re.search(seen, lines[row][:500]))
    complaint = shorten(re.split(r" \(at |: line ", str(error))[0])
    cause = next(causes, Text(f"{complaint}.", f"Ошибка синтаксиса ({complaint})."))
    return refuse(head + Text.same(" ") + cause, Span(source, start, start + 1))
