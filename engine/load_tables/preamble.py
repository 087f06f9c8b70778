"""Units stated in the lines above a table."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from ankerlex.engine.language.units import Unit, known_unit
from ankerlex.engine.load_tables.headers import load_unit, same_unit
from ankerlex.engine.load_tables.mapping import FORCE, MOMENT

_UNIT = re.compile(
    r"(?<![\w/])(?:[кkмm]?[нnh]|кг[сc]?|kgf?|[тt][сcf]?)(?:\s?[*·∙⋅×.?•-]?\s?(?:[мm]{1,2}|[сc][мm]))?(?![\w/]|[- ]?\d)",
    re.IGNORECASE,
)
_SUBJECT = re.compile(r"сил[аы]?\b|усили|нагруз|момент|единиц|ед\.|force|load|moment|unit", re.IGNORECASE)
_BEFORE = re.compile(r"(?:[:;,=(\[]|\s[-–—]|\b(?:в|и|in|and))\s*$", re.IGNORECASE)
_AFTER = re.compile(r"\s*(?:\.?$|[;,)\]]|(?:и|and)\b|\.\s+\w{4})", re.IGNORECASE)
_LENGTH = re.compile(r"(?:длины для силовых факторов|плеч[аои])\W+(мм|см|м)\b", re.IGNORECASE)
_OTHER_UNITS = re.compile(
    r"\b(?:kips?|lbf?s?|dan|дан|tons?|tonnes?|тонн\w*|\w*ньютон\w*|\w*newtons?|килограмм\w*)\b", re.IGNORECASE
)
_ANNOUNCED = re.compile(r"\b(?:units?|ед\. ?изм\w*|единицы(?: измерения)?|силы|forces)\b\.?\s*[:;=][\s;]*\w", re.I)
_SPELT_OUT = (
    (re.compile(r"(?i)\b(?:тонн(?:ах|ы|а)(?:[- ]сил\w*)?|тн|т\.\s?с)\b"), "тс"),
    (re.compile(r"(?i)\bкилоньютон(?:ах|ы)\b"), "кН"),
)
_QUANTITY = re.compile(r"\d\s*[^\W\d]+")


@dataclass
class Preamble:
    """`unclear` holds the lines that seem to speak of units, but not so that they can be relied on."""

    units: list[Unit] = field(default_factory=list)
    unclear: list[str] = field(default_factory=list)

    def units_like(self, unit: Unit) -> list[Unit]:
        return [stated for stated in self.units if stated.dimension == unit.dimension]

    def add(self, unit: Unit) -> None:
        if not any(same_unit(unit, stated) for stated in self.units):
            self.units.append(unit)


def read_preamble(lines: Iterable[str]) -> Preamble:
    """Marks such as МН-1 and a crane of 5 тс look like units too, so a statement needs its subject and punctuation."""
    preamble, arm = Preamble(), ""
    for written in (line[:1000] for line in lines):
        line = _abbreviated(written)
        only_units = not re.search(r"\w", _UNIT.sub("", line))
        stated = unclear = False
        for found in _UNIT.finditer(line):
            if unit := load_unit(found[0]):
                before, after = line[: found.start()], line[found.end() :]
                # In "Loads: N, Vx, T" the letters are loads.
                bracketed = before.endswith(("(", "[")) and after.startswith((")", "]"))
                symbol = found[0] in "NTТ" and not bracketed and re.search(r"(?i)\b[VQMМ][xyzху]\b", line)
                set_apart = not symbol and _BEFORE.search(before) and _AFTER.match(after)
                if only_units or (set_apart and _SUBJECT.search(before)):
                    preamble.add(unit)
                    stated = True
                else:
                    unclear |= len(found[0]) > 1 or found[0] == "т" or bool(set_apart)
        if length := _LENGTH.search(line):
            arm = length[1]
        if unclear or _OTHER_UNITS.search(line) or (_ANNOUNCED.search(line) and not stated):
            preamble.unclear.append(written)
    forces = preamble.units_like(FORCE)
    if arm and len(forces) == 1 and not preamble.units_like(MOMENT):
        preamble.add(known_unit(f"{forces[0].name.en}*{arm}"))
    return preamble


def mentions_units(text: str) -> bool:
    """Other than in a quantity, such as a crane of 5 тс, or as a single letter."""
    text = _abbreviated(_QUANTITY.sub("", text))
    named = (found[0] for found in _UNIT.finditer(text) if len(found[0]) > 1 or found[0] == "т")
    return any(map(load_unit, named)) or bool(_OTHER_UNITS.search(text))


def _abbreviated(line: str) -> str:
    for spelling, unit in _SPELT_OUT:
        line = spelling.sub(unit, line)
    return line
