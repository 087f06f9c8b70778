"""The N–V capacity curve with the load cases, as a standalone SVG."""

import math
from dataclasses import dataclass

import numpy as np

from ankerlex.engine.capacity import Capacity, load_points
from ankerlex.engine.result import Result
from ankerlex.engine.text import Language, Text
from ankerlex.ui.drawing.shapes import Box, Point
from ankerlex.ui.drawing.sheet import INK, WHITE, Label, Sheet, Style, text_width
from ankerlex.ui.drawing.style import CONCRETE, GREY, KN, LOAD, SHEAR, TENSION, THIN, figure

TITLE = Text("N–V capacity curve", "Кривая несущей способности N–V")
_WIDTH, _HEIGHT = 500, 320
_FRAME = Box(54, 26, _WIDTH - 16, _HEIGHT - 36)
#: Compression can be many times the capacity in tension, so it has a strip and a scale of its own.
_STRIP = 44
_WORST, _SAMPLE = 150, 450
_GRID, _INSIDE, _CURVE = Style(stroke="#e3e7eb", width=0.6), Style(LOAD, opacity=0.08), Style(stroke=LOAD, width=1.8)
_RING = Style(stroke=INK, width=1.1)
_PLAIN, _QUIET = Label(()), Label((), GREY)
_MARKS = {
    "pass": Text("passes", "проходит"),
    "fail": Text("fails", "не проходит"),
    "out_of_scope": Text("out of scope", "вне области"),
}


def drawn_cases(result: Result) -> list[int]:
    """The least safe first. Of a long table: those, the extremes of N and V, and an even sample of the rest."""
    pull, shear = load_points(result)
    sample = np.linspace(0, len(pull) - 1, min(len(pull), _SAMPLE)).round().astype(int).tolist()
    extremes = map(int, (pull.argmax(), pull.argmin(), shear.argmax()))
    return list(dict.fromkeys([*result.cases.least_safe(_WORST), *extremes, *sample]))


def capacity_svg(result: Result, curve: Capacity, language: Language) -> str:
    sheet = Sheet(_WIDTH, _HEIGHT, language)
    pull, shear = load_points(result)
    axes = _Axes(
        _ticks(max(curve.shear.max(), shear.max())),
        _ticks(max(curve.tension.max(), pull.max())),
        _ticks(-pull.min())[-1] if pull.min() < 0 else 0,
    )
    _grid(sheet, axes)
    line = [axes.at(v, n) for v, n in zip(curve.shear, curve.tension, strict=True)]
    with sheet.group("curve"):
        sheet.polygons([[axes.at(0, 0), *line]], _INSIDE)
        sheet.lines([line], _CURVE)
    cases = drawn_cases(result)
    verdicts = {case: result.cases.summary(case).verdict for case in cases}
    for verdict in _MARKS:
        with sheet.group(verdict):
            for case in (case for case in cases[::-1] if verdicts[case] == verdict):
                _mark(sheet, verdict, axes.at(shear[case], pull[case]), 3.6 if len(cases) < 60 else 2.4)
    sheet.circle(axes.at(shear[result.cases.worst], pull[result.cases.worst]), 7, _RING)
    _legend(sheet, [verdict for verdict in _MARKS if verdict in verdicts.values()])
    return sheet.svg(TITLE)


@dataclass(frozen=True)
class _Axes:
    shears: list[float]
    tensions: list[float]
    compression: float

    def at(self, shear: float, pull: float) -> Point:
        zero = _FRAME.y1 - _STRIP * bool(self.compression)
        rise = _STRIP * pull / self.compression if pull < 0 else (zero - _FRAME.y0) * pull / self.tensions[-1]
        return _FRAME.x0 + (_FRAME.x1 - _FRAME.x0) * shear / self.shears[-1], zero - rise


def _ticks(largest: float) -> list[float]:
    """Round numbers from zero to just beyond `largest`."""
    power = 10.0 ** math.floor(math.log10(max(largest, 1e-9) / 6))
    step = next(power * factor for factor in (1, 2, 5, 10, 20) if 7 * power * factor >= largest)
    return [step * count for count in range(int(1.02 * largest / step) + 2)]


def _grid(sheet: Sheet, axes: _Axes) -> None:
    left, top, right, bottom = _FRAME
    zero = axes.at(0, 0)[1]
    if axes.compression:
        sheet.box(Box(left, zero, right, bottom), CONCRETE)
        words = Text("compression, to its own scale", "сжатие, в своём масштабе")
        sheet.text(sheet.say(words), (right - 4, bottom - 8), "end", _QUIET)
    for shear in axes.shears:
        x = axes.at(shear, 0)[0]
        sheet.lines([[(x, top), (x, bottom)]], _GRID)
        sheet.text(sheet.say(figure(shear)), (x, bottom + 11), "middle", _QUIET)
    for pull in [*axes.tensions, *([-axes.compression] if axes.compression else [])]:
        y = axes.at(0, pull)[1]
        sheet.lines([[(left, y), (right, y)]], _GRID)
        sheet.text(sheet.say(figure(pull)), (left - 8, y), "end", _QUIET)
    sheet.lines([[(left, top), (left, bottom)], [(left, zero), (right, zero)]], THIN)
    sheet.text(sheet.say(Text("Shear V, ", "Сдвиг V, ") + KN), ((left + right) / 2, bottom + 27), "middle", _PLAIN)
    tension = sheet.say(Text("Tension N, ", "Растяжение N, ") + KN)
    sheet.text(tension, (10, (top + zero) / 2), "middle", Label((), upright=True))


def _mark(sheet: Sheet, verdict: str, at: Point, size: float) -> None:
    """The shapes differ as well as the colours."""
    x, y = at
    if verdict == "pass":
        sheet.circle(at, size, Style(SHEAR, WHITE, 0.5))
    elif verdict == "fail":
        sheet.box(Box.around(at, margin=size), Style(TENSION, WHITE, 0.5))
    else:
        sheet.polygons([[(x, y - size), (x + size, y + size), (x - size, y + size)]], Style("#c26a00", WHITE, 0.5))


def _legend(sheet: Sheet, verdicts: list[str]) -> None:
    x, y = _FRAME.x0 + 6, 11
    for verdict in verdicts:
        _mark(sheet, verdict, (x, y), 3.6)
        sheet.text(words := sheet.say(_MARKS[verdict]), (x + 9, y), "start", _PLAIN)
        x += text_width(words) + 28
    sheet.circle((x, y), 6, _RING)
    sheet.text(sheet.say(Text("governing case", "определяющее сочетание")), (x + 11, y), "start", _PLAIN)
