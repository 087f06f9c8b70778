"""Units of measure. Values are held in N, mm, kg and °C, so units cost nothing at run time."""

import math
import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from ankerlex.engine.text import Text, fold, joined, number_text

#: Exponents of force, length, mass and temperature.
Dimension = tuple[Fraction | int, ...]
PURE: Dimension = (0, 0, 0, 0)
_FORCE: Dimension = (1, 0, 0, 0)
_LENGTH: Dimension = (0, 1, 0, 0)
_STRESS: Dimension = (1, -2, 0, 0)
_MOMENT: Dimension = (1, 1, 0, 0)
_KGF = 9.80665

# English name, Russian name, other spellings, size, dimension.
_SIMPLE: tuple[tuple[str, str, str, float, Dimension], ...] = (
    ("N", "Н", "", 1, _FORCE),
    ("kN", "кН", "", 1e3, _FORCE),
    ("MN", "МН", "", 1e6, _FORCE),
    ("kgf", "кгс", "", _KGF, _FORCE),
    ("tf", "тс", "т", 1e3 * _KGF, _FORCE),
    ("mm", "мм", "", 1, _LENGTH),
    ("cm", "см", "", 10, _LENGTH),
    ("m", "м", "", 1e3, _LENGTH),
    ("kPa", "кПа", "", 1e-3, _STRESS),
    ("MPa", "МПа", "", 1, _STRESS),
    ("GPa", "ГПа", "", 1e3, _STRESS),
    ("N·m", "Н·м", "Nm Нм", 1e3, _MOMENT),
    ("kN·m", "кН·м", "kNm кНм", 1e6, _MOMENT),
    ("kgf·m", "кгс·м", "kgfm кгсм", 1e3 * _KGF, _MOMENT),
    ("tf·m", "тс·м", "tfm тсм тм", 1e6 * _KGF, _MOMENT),
    ("kg", "кг", "", 1, (0, 0, 1, 0)),
    ("°C", "°C", "degC", 1, (0, 0, 0, 1)),
    ("°", "°", "deg град", math.pi / 180, PURE),
    ("%", "%", "", 0.01, PURE),
)
_RAISED = str.maketrans("23456789", "²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True, slots=True)
class Unit:
    name: Text
    size: float
    dimension: Dimension

    def show(self, value: float, digits: int = 4) -> Text:
        """A value held in base units, written in this unit."""
        number = number_text(value / self.size, digits)
        if not self.name or not math.isfinite(value):
            return number
        gap = "" if self.name.en == "°" else " "
        return Text(number.en + gap + self.name.en, number.ru + gap + self.name.ru)


ONE = Unit(Text("", ""), 1.0, PURE)
_BY_KEY = {
    fold(spelling): Unit(Text(en, ru), size, dimension)
    for en, ru, others, size, dimension in _SIMPLE
    for spelling in (en, ru, *others.split())
}
UNIT_NAMES = tuple(row[0] for row in _SIMPLE)


def product(a: Dimension, b: Dimension, power: Fraction | int = 1) -> Dimension:
    """The dimension of a · b^power."""
    return tuple(x + y * power for x, y in zip(a, b, strict=True))


@lru_cache(maxsize=512)
def parse_unit(text: str) -> Unit | None:
    """A unit such as `kN*m`, `кгс/см2` or `mm^2`, in either alphabet; None if it is not one."""
    if not text.strip():
        return ONE
    parts = re.split(r"\s*([*·∙⋅×./])\s*|\s+", text.strip().removesuffix("."))
    if len(parts) > 7:
        return None
    name, size, dimension = Text("", ""), 1.0, PURE
    for sign, word in zip(["", *parts[1::2]], parts[0::2], strict=True):
        found = re.fullmatch(r"(\D+?)(?:\^?([2-9]))?", fold(word))
        simple = _BY_KEY.get(found[1]) if found else None
        if found is None or simple is None:
            return None
        power = int(found[2] or 1) * (-1 if sign == "/" else 1)
        link = "" if sign == "" else "/" if sign == "/" else "·"
        name += Text.same(link) + simple.name + Text.same((found[2] or "").translate(_RAISED))
        size *= simple.size**power
        dimension = product(dimension, simple.dimension, power)
    return Unit(name, size, dimension)


def known_unit(text: str) -> Unit:
    """A unit that the program itself names."""
    unit = parse_unit(text)
    if unit is None:
        raise LookupError(text)
    return unit


_USUAL = {
    unit.dimension: unit
    for unit in map(known_unit, ("", "kN", "mm", "MPa", "kN*m", "mm2", "mm3", "kN/mm", "mm/MPa", "kg/m3", "°C"))
}


def usual_unit(dimension: Dimension) -> Unit:
    """The unit that a value of this dimension is shown in, unless its rule names one."""
    if dimension in _USUAL:
        return _USUAL[dimension]
    bases = (known_unit(name).name for name in ("N", "mm", "kg", "°C"))
    factors = (
        base + Text.same("" if power == 1 else f"^{float(power):g}")
        for base, power in zip(bases, dimension, strict=True)
        if power
    )
    return Unit(joined(factors, "·"), 1.0, dimension)


def describe(dimension: Dimension) -> Text:
    return usual_unit(dimension).name or Text("a pure number", "безразмерная величина")
