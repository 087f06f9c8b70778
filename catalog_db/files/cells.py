"""What single cells of a passport say."""

import re
from collections.abc import Callable
from datetime import date, datetime
from functools import lru_cache

from ankerlex.catalog_db.files import limits
from ankerlex.catalog_db.files.grid import EXCEL_ERROR, Entry
from ankerlex.catalog_db.files.vocabulary import CHOICES, DIMENSION_WORDS, TRUTHS
from ankerlex.engine.language.inputs import LARGEST, split_quantity
from ankerlex.engine.language.units import UNIT_NAMES, parse_unit
from ankerlex.engine.passport import DIMENSIONS, Cell, Conditions, Size
from ankerlex.engine.text import Text, fold, latin, listing, shorten

_DASHES = "-‐‑–—−"
_DEPTHS = re.compile(rf"(?P<low>[\d.,]*?\d)\s*(?:(?:\.\.\.?|[…÷{_DASHES[::-1]}])\s*(?P<open><?)\s*(?P<high>[\d.,]+))?")


def split_marks(entry: Entry) -> tuple[Entry, tuple[str, ...]]:
    """`247 #a` as the value and its marks."""
    if EXCEL_ERROR.fullmatch(entry.text):
        text = Text("Excel could not compute this cell ({error}).", "Excel не смог вычислить ячейку ({error}).")
        raise entry.error(text.format(error=entry.text))
    value, *marks = entry.text.split("#")
    limits.MARKS.require(len(marks), field=entry.place)
    return Entry(value.strip(), entry.place), tuple(mark.strip() for mark in marks)


def number_in(entry: Entry) -> float | None:
    parts = split_quantity(entry.undated())
    if parts is None or parts[1]:
        return None
    if abs(parts[0]) > LARGEST:
        raise entry.error(Text("the number is too large.", "число слишком велико."))
    # Excel keeps 15 digits, and every format must read alike.
    return float(f"{parts[0]:.15g}")


def required_number(entry: Entry) -> float:
    if (number := number_in(entry)) is None:
        text = Text("expected a number, but found “{found}”.", "ожидается число, а задано «{found}».")
        raise entry.error(
            text.format(found=shorten(entry.text)) if entry.text else Text("enter a number.", "введите число.")
        )
    return number


def value_cell(entry: Entry) -> Cell:
    value, marks = split_marks(entry)
    text, place = value.text, entry.place
    if not text:
        return Cell(marks=marks, place=place)
    if (number := number_in(value)) is not None:
        return Cell("number", number, marks=marks, place=place)
    if not text.strip(_DASHES):
        return Cell("not_permitted", marks=marks, place=place)
    if text.lstrip(_DASHES).replace(" ", "") in ("*)", "*"):
        return Cell("not_decisive", marks=marks, place=place)
    if truth := TRUTHS.key(text):
        return Cell("yes" if truth in ("yes", "true") else "no", marks=marks, place=place)
    limits.FORMULA.require(len(text), field=place)
    return Cell("formula", formula=text.lstrip("= "), marks=marks, place=place)


def size_from(name: str, depths: Entry, millimetres: float) -> Size:
    value, marks = split_marks(depths)
    found = _DEPTHS.fullmatch(value.undated()) if value.short() else None
    if found:
        low, high = (
            required_number(Entry(n, depths.place)) * millimetres for n in (found["low"], found["high"] or found["low"])
        )
    if not found or not 0 < low <= high or (found["open"] and low == high):
        text = Text(
            "size {name} needs its embedment here, such as 60, 60..200 or 40..<60.",
            "для размера {name} здесь нужна глубина анкеровки, например 60, 60..200 или 40..<60.",
        )
        raise depths.error(text.format(name=name))
    limits.DEPTH.require(high, field=depths.place)
    return Size(name, round(low, 6), round(high, 6), not found["open"], marks)


def unit_name(entry: Entry) -> str:
    """The unit in one spelling, whichever way it was written."""
    unit = parse_unit(entry.text.strip("[]() " + _DASHES))
    if unit is None:
        text = Text("unknown unit “{unit}”.", "неизвестная единица «{unit}».").format(unit=shorten(entry.text))
        raise entry.error(text + listing(UNIT_NAMES))
    return unit.name.en


def date_in(entry: Entry) -> date:
    for form in ("%Y-%m-%d", "%d.%m.%Y"):
        try:
            return datetime.strptime(entry.text.split()[0], form).date()
        except ValueError:
            continue
    text = Text(
        "“{found}” is not a date such as 2024-12-31 or 31.12.2024.",
        "«{found}» — не дата вида 31.12.2024 или 2024-12-31.",
    )
    raise entry.error(text.format(found=shorten(entry.text)))


def designation(written: str) -> str:
    """A size, steel, class or regime in Latin letters, with a decimal point."""
    return latin(re.sub(r"(?<=\d),(?=\d)", ".", written.strip()))


def values_of(dimension: str, entry: Entry, written: str) -> tuple[str, ...]:
    """A list such as `5.8, 8.8` or `5,8; 8,8`: a comma with a single digit after it is a decimal mark."""
    items = [item.strip() for item in re.split(r";|(?<!\d),|,(?!\d(?![\d.]))", written) if item.strip()]
    limits.LISTED.require(len(items), field=entry.place)
    limits.NAME.require(max(map(len, items), default=0), field=entry.place)
    if dimension in CHOICES:
        return tuple(dict.fromkeys(entry.word(CHOICES[dimension], item) for item in items))
    for item in items:
        Entry(item, entry.place).undated()
    return tuple(dict.fromkeys(map(fold if dimension == "class" else designation, items)))


def conditions_in(entry: Entry, options: Callable[[str], tuple[str, ...]]) -> Conditions:
    """`cracked; steel = R, C`, each value being one that the passport lists."""
    found: dict[str, tuple[str, ...]] = {}
    limits.LISTED.require(sum(map(entry.text.count, ",;")) // 2, field=entry.place)
    for part in filter(str.strip, entry.undated().split(";")):
        name, equals, written = part.rpartition("=")
        if equals:
            dimension = entry.word(DIMENSION_WORDS, name.strip())
        else:
            dimension = _dimension_of(entry, values_of("steel", entry, written), options)
        values = []
        for value in values_of(dimension, entry, written) or ("",):
            if (listed := _by_key(options(dimension)).get(fold(value))) is None:
                text = Text(
                    "the head of the passport does not list “{value}”.", "в шапке паспорта нет значения «{value}»."
                )
                raise entry.error(text.format(value=shorten(value)) + listing(options(dimension)))
            values.append(listed)
        found[dimension] = tuple(v for v in options(dimension) if v in (*found.get(dimension, ()), *values))
    return {dimension: found[dimension] for dimension in DIMENSIONS if dimension in found}


@lru_cache(maxsize=64)
def _by_key(options: tuple[str, ...]) -> dict[str, str]:
    return {fold(option): option for option in options}


def _dimension_of(entry: Entry, values: tuple[str, ...], options: Callable[[str], tuple[str, ...]]) -> str:
    """A bare `B30` or `cracked` names its dimension, where only one has such a value."""
    first = values[0] if values else ""
    fitting = [d for d in DIMENSIONS if (CHOICES[d].key(first) if d in CHOICES else fold(first) in _by_key(options(d)))]
    if len(fitting) != 1:
        text = Text(
            "the condition “{value}” is unclear. Write it as: cracked; steel = A4; class = B30.",
            "условие «{value}» непонятно. Пишите так: с трещинами; сталь = A4; класс = B30.",
        )
        raise entry.error(text.format(value=shorten(first)))
    return fitting[0]
