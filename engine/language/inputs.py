"""Values as people write them, turned into what an input takes."""

import math
import operator
import re

import numpy as np

from ankerlex.engine.files import UNSTORABLE, unstorable
from ankerlex.engine.language import limits
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.nodes import Node
from ankerlex.engine.language.units import Unit, describe, parse_unit
from ankerlex.engine.problems import InputError, refuse
from ankerlex.engine.text import EMPTY, Text, fold, listing, match, shorten, suggest

Plain = float | bool | str

#: No quantity in base units is larger; beyond this, squares and sums lose their meaning.
LARGEST = 1e15
_TRUTHS = {fold(w): w in ("true", "yes", "да") for w in ("true", "yes", "да", "false", "no", "нет")}
_QUANTITY = re.compile(
    r"(?P<number>[-+−–]?\s*(?:(?:[0-9]{1,3}(?:\s[0-9]{3})+|[0-9]+)(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"\s*(?P<unit>[^\d\s.,].*)?",
    re.DOTALL,
)
_RELATIONS = {">": operator.gt, ">=": operator.ge, "<=": operator.le}
_RELATION_WORDS = {
    ">": Text("above", "больше"),
    ">=": Text("at least", "не меньше"),
    "<=": Text("at most", "не больше"),
}


def split_quantity(text: str) -> tuple[float, str] | None:
    """The number and the unit's spelling in `−1 200,5 кгс`; None if it does not start with a number."""
    found = _QUANTITY.fullmatch(text.strip()) if len(text) < 200 else None
    if found is None:
        return None
    digits = "".join(found["number"].split()).replace(",", ".").replace("−", "-").replace("–", "-")
    return float(digits), found["unit"] or ""


def read_value(node: Node, written: object, field: str = "") -> Plain:
    """The value of `node` in base units. A bare number is in the node's own unit."""
    field = field or node.name
    rule = node.rule
    if node.type.kind == "truth":
        return _truth(written, field)
    if node.type.kind == "text":
        return _words(written, rule.choices if isinstance(rule, s.Input) else (), field)
    value = read_number(written, node.unit, field)
    if isinstance(rule, s.Input):
        check_range(rule, value, field)
    return value


def check_range(rule: s.Input, value: float, field: str) -> None:
    if not (abs(value) <= LARGEST or (value == math.inf and rule.unbounded)):
        raise refuse(Text("the number is too large.", "число слишком велико."), field=field)
    if rule.whole and value != int(value):
        raise _wrong(Text("a whole number", "целое число"), value, field)
    for relation, bound in rule.limits:
        if not _RELATIONS[relation](value, bound):
            text = Text("must be {words} {bound}, but is {value}.", "должно быть {words} {bound}, а задано {value}.")
            shown = {"bound": rule.unit.show(bound), "value": rule.unit.show(value, 6)}
            raise refuse(text.format(words=_RELATION_WORDS[relation], **shown), field=field)


def _wrong(wanted: Text, written: object, field: str) -> InputError:
    text = Text("expected {wanted}, but found “{found}”.", "ожидается {wanted}, а задано «{found}».")
    return refuse(text.format(wanted=wanted, found=shorten(written)), field=field)


def _truth(written: object, field: str) -> bool:
    if isinstance(written, bool | np.bool_):
        return bool(written)
    if isinstance(written, str) and fold(written) in _TRUTHS:
        return _TRUTHS[fold(written)]
    raise _wrong(Text("true or false", "true (да) или false (нет)"), written, field)


def _words(written: object, choices: tuple[str, ...], field: str) -> str:
    if isinstance(written, bool) or not isinstance(written, str | int | float) or not str(written).strip():
        raise _wrong(Text("text", "текст"), written, field)
    words = str(written).strip()
    if found := UNSTORABLE.search(words):
        raise refuse(unstorable(found[0]), field=field)
    if not choices:
        limits.TEXT.require(len(words), field=field)
        return words
    if (chosen := match(words, choices)) is None:
        text = Text("unknown value “{found}”.", "неизвестное значение «{found}».").format(found=shorten(words))
        raise refuse(text + (suggest(words, choices) if len(choices) < 8 else EMPTY) + listing(choices), field=field)
    return chosen


def read_number(written: object, unit: Unit, field: str) -> float:
    a_number = Text("a number", "число")
    if isinstance(written, int | float | np.integer | np.floating) and not isinstance(written, bool):
        if written != written:
            raise _wrong(a_number, written, field)
        # Python's integers can be too large for a float.
        return (1e300 if isinstance(written, int) and abs(written) > LARGEST else float(written)) * unit.size
    parts = split_quantity(written) if isinstance(written, str) else None
    if parts is None:
        raise _wrong(a_number, written, field)
    number, spelling = parts
    # In English 1,200 is a thousand times what it is in Russian; a Russian unit settles which is meant.
    if spelling.isascii() and re.match(r"\W*[1-9]\d{0,2},\d{3}(?!\d)", str(written)):
        text = Text(
            "“{found}” could have a decimal comma or a thousands comma. Write a decimal point, or no comma.",
            "в «{found}» запятая может отделять и дробную часть, и тысячи. Поставьте точку или уберите запятую.",
        )
        raise refuse(text.format(found=shorten(written)), field=field)
    stated = parse_unit(spelling) if spelling else unit
    if stated is None or stated.dimension != unit.dimension:
        text = Text(
            "“{found}” is not a unit of this value; expected one like: {wanted}.",
            "«{found}» — не единица этой величины; ожидается, например: {wanted}.",
        )
        raise refuse(text.format(found=shorten(spelling), wanted=describe(unit.dimension)), field=field)
    return min(number, 1e300) * stated.size
