"""Sections of cells to a passport. Every fault is reported at once, each at its cell."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any, cast

from ankerlex.catalog_db.files import cells, limits
from ankerlex.catalog_db.files import vocabulary as words
from ankerlex.catalog_db.files.grid import Entry, Line, Section, filled
from ankerlex.catalog_db.files.values import read_values
from ankerlex.engine.passport import DIMENSIONS, Note, NoteKind, Passport, Regime
from ankerlex.engine.problems import MOST_SHOWN, Problem, Problems, Source, refuse
from ankerlex.engine.text import Text, fold

MAX_OPTIONS = 30
_COVERS = tuple(dimension for dimension in DIMENSIONS if dimension != "temperature")
_REQUIRED = ("manufacturer", "product", "type", "source", *_COVERS)


@dataclass(frozen=True)
class Draft:
    """A passport as far as it could be read, the faults so far, and where its parts stand."""

    passport: Passport
    problems: tuple[Problem, ...]
    rules: Source
    places: Mapping[str, str]


def read_passport(sections: Mapping[str, Section], name: str) -> Draft:
    problems = Problems()
    for needed in ("passport", "values"):
        if needed not in sections:
            label = words.SECTIONS.labels[needed].ru
            text = Text(
                f"the file has no [{needed}] section. “catalog template” writes a blank passport.",
                f"в файле нет раздела [{label}]. Пустой паспорт создаёт команда «catalog template».",
            )
            problems.add(text, field=name)
    problems.raise_any()
    head = _head(sections["passport"], problems)
    places = {key: entries[0].place for key, entries in head.items()}
    rules = rules_in(sections.get("rules"), name)
    passport = _passport(head, problems)
    passport = replace(passport, rules=rules.text.strip("\n"))
    with problems:
        passport = replace(passport, regimes=_regimes(sections.get("regimes"), problems))
    with problems:
        passport = replace(passport, notes=_notes(sections.get("notes"), problems))
    with problems:
        passport = read_values(sections["values"], passport, problems)
    return Draft(passport, tuple(problems.found), rules, places)


def _head(section: Section, problems: Problems) -> dict[str, list[Entry]]:
    head: dict[str, list[Entry]] = {}
    labelled: dict[str | None, str] = {}
    for line in section.lines:
        # A merged cell repeats its text in each cell that it spans.
        key, *values = (next(same) for _, same in groupby(filled(line), lambda entry: entry.text))
        labelled.setdefault(words.HEADER.key(key.text), key.place)
        if values:
            if len(problems.found) > MOST_SHOWN:
                problems.raise_any()
            with problems:
                if head.setdefault(key.word(words.HEADER), values) is not values:
                    raise key.error(Text("this row stands twice.", "строка повторяется."))
    if "format" in head and cells.number_in(head["format"][0]) != words.FORMAT:
        text = Text(
            f"this release reads passport format {words.FORMAT} only. Update Ankerlex.",
            f"эта версия читает только формат паспорта {words.FORMAT}. Обновите Ankerlex.",
        )
        raise head["format"][0].error(text)
    for name in (name for name in _REQUIRED if name not in head):
        label = words.HEADER.labels[name]
        problems.add(
            Text(f"“{label.en}” is not filled in.", f"не заполнено: «{label.ru}»."),
            field=labelled.get(name, section.place),
        )
    return head


def _passport(head: Mapping[str, list[Entry]], problems: Problems) -> Passport:
    read: dict[str, Any] = {}
    for key, (first, *others) in head.items():
        with problems:
            if key in _COVERS:
                read[key] = _listed(key, [first, *others])
            elif others:
                raise others[0].error(Text("this row takes one value.", "в этой строке должно быть одно значение."))
            elif key == "type":
                read[key] = first.word(words.TYPES)
            elif key in ("manufacturer", "product"):
                read[key] = first.short()
            else:
                read[key] = cells.date_in(first) if key.startswith("valid_") else first.text
    start, end = read.get("valid_from"), read.get("valid_until")
    if start and end and end < start:
        problems.add(
            Text("the passport ends before it starts.", "срок действия кончается раньше, чем начинается."),
            field=head["valid_until"][0].place,
        )
    english, russian = read.get("remark_en", ""), read.get("remark_ru", "")
    return Passport(
        **{key: read.get(key, "") for key in ("manufacturer", "product", "type", "source")},
        covers={dimension: read.get(dimension, ()) for dimension in _COVERS},
        sizes=(),
        rows=(),
        remark=Text(english or russian, russian or english),
        valid_from=start,
        valid_until=end,
    )


def _listed(dimension: str, entries: list[Entry]) -> tuple[str, ...]:
    limits.LISTED.require(len(entries), field=entries[0].place)
    values = [value for entry in entries for value in cells.values_of(dimension, entry, entry.undated())]
    if not 0 < len({fold(value) for value in values}) == len(values) <= MAX_OPTIONS or any("=" in v for v in values):
        text = Text(
            f"list 1 to {MAX_OPTIONS} different values, with no = in them.",
            f"перечислите от 1 до {MAX_OPTIONS} разных значений без знака =.",
        )
        raise entries[0].error(text)
    return tuple(values)


def _records(section: Section | None, columns: words.Words) -> list[dict[str, Entry]]:
    if section is None or not section.lines:
        return []
    positions, _, lines = section.table(columns)
    return [{key: line[position] for key, position in positions.items()} for line in lines]


def _label(entry: Entry, taken: Mapping[str, object]) -> str:
    """A regime's name or a note's mark."""
    if not re.fullmatch(r"\w[\w.-]{0,29}", entry.text) or fold(entry.text) in taken:
        text = Text(
            "write a short name of letters and digits, used once.", "нужно короткое неповторяющееся имя из букв и цифр."
        )
        raise entry.error(text)
    return entry.text


def _regimes(section: Section | None, problems: Problems) -> tuple[Regime, ...]:
    regimes: dict[str, Regime] = {}
    for record in _records(section, words.REGIME_COLUMNS):
        with problems:
            name = cells.designation(_label(record["regime"], regimes))
            lowest, long_term, short_term = (
                cells.required_number(record[k]) for k in ("lowest", "long_term", "short_term")
            )
            if not lowest <= long_term <= short_term:
                raise record["regime"].error(
                    Text(
                        "the three temperatures must rise from left to right.",
                        "три температуры должны расти слева направо.",
                    )
                )
            regimes[fold(name)] = Regime(name, lowest, long_term, short_term)
    if section and len(regimes) > MAX_OPTIONS:
        raise refuse(Text(f"at most {MAX_OPTIONS} regimes.", f"не больше {MAX_OPTIONS} режимов."), field=section.place)
    return tuple(regimes.values())


def _notes(section: Section | None, problems: Problems) -> tuple[Note, ...]:
    notes: dict[str, Note] = {}
    for record in _records(section, words.NOTE_COLUMNS):
        limits.NOTES.require(len(notes) + 1, field=record["mark"].place)
        if len(problems.found) > MOST_SHOWN:
            break
        with problems:
            mark = _label(record["mark"], notes)
            english, russian = record["en"].text, record["ru"].text
            if not (english or russian):
                raise record["en"].error(Text("the note has no text.", "у примечания нет текста."))
            kind = cast(NoteKind, record["kind"].word(words.NOTE_KINDS))
            notes[fold(mark)] = Note(mark, kind, Text(english or russian, russian or english), record["printed"].text)
    return tuple(notes.values())


def rules_in(section: Section | None, name: str) -> Source:
    """One line of rule text a row; a line that starts further to the right is indented."""
    if section is None or not section.lines:
        return Source(name, "")

    def text(line: Line) -> str:
        start = next((index for index, entry in enumerate(line) if entry.text), 0)
        return "  " * (start - margin) + " ".join(dict.fromkeys(entry.raw.rstrip() for entry in filled(line)))

    margin = min((index for line in section.lines for index, entry in enumerate(line) if entry.text), default=0)
    row = re.search(r"\d+$", section.place)
    return Source(name, "\n".join(text(line).rstrip() for line in section.lines), int(row[0]) + 1 if row else 1)
