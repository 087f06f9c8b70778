"""The distributions of load and resistance, and β against the partial factor, as standalone SVGs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ankerlex.engine.reliability.densities import Densities
from ankerlex.engine.text import Language, Text
from ankerlex.ui.drawing.shapes import Box, Point
from ankerlex.ui.drawing.sheet import INK, WHITE, Label, Sheet, Style, text_width
from ankerlex.ui.drawing.style import GREY, LOAD, SHEAR, TENSION, THIN, figure

DISTRIBUTIONS = Text("Load and resistance", "Нагрузка и несущая способность")
INDEX_CURVE = Text("β against γc", "Зависимость β от γc")
_WIDTH, _HEIGHT = 560, 250
_FRAME = Box(48, 26, _WIDTH - 16, _HEIGHT - 36)
_PLAIN, _QUIET = Label(()), Label((), GREY)
_TARGET = Style(stroke=SHEAR, width=1.4, dashes="6 3")


@dataclass(frozen=True)
class _Axes:
    xs: list[float]
    ys: list[float]

    def at(self, x: float, y: float) -> Point:
        left, top, right, bottom = _FRAME
        across, up = ((value - ticks[0]) / (ticks[-1] - ticks[0]) for value, ticks in ((x, self.xs), (y, self.ys)))
        return left + (right - left) * across, bottom - (bottom - top) * up


def distributions_svg(found: Densities, design_load: float, language: Language) -> str:
    sheet = Sheet(_WIDTH, _HEIGHT, language)
    highest = max(found.demand.max(), found.resistance.max())
    axes = _Axes(_ticks(0, max(found.values[-1], design_load)), _ticks(0, highest))
    _grid(sheet, axes, Text("Multiples of the mean load", "В долях средней нагрузки"), Text("Density", "Плотность"))
    keys = []
    for name, words, density, colour in (
        ("load", Text("load", "нагрузка"), found.demand, TENSION),
        ("resistance", Text("resistance", "несущая способность"), found.resistance, LOAD),
    ):
        line = [axes.at(x, y) for x, y in zip(found.values, density, strict=True)]
        keys.append((words, style := Style(stroke=colour, width=1.6)))
        with sheet.group(name):
            sheet.polygons([[axes.at(0, 0), *line, axes.at(found.values[-1], 0)]], Style(colour, opacity=0.12))
            sheet.lines([line], style)
    dashed = Style(stroke=INK, dashes="4 3")
    sheet.lines([[axes.at(design_load, 0), axes.at(design_load, axes.ys[-1])]], dashed)
    _legend(sheet, [*keys, (Text("design load", "расчётная нагрузка"), dashed)])
    return sheet.svg(DISTRIBUTIONS)


def index_curve_svg(curve: Sequence[Point], target: float, chosen: Point | None, language: Language) -> str:
    sheet = Sheet(_WIDTH, _HEIGHT, language)
    factors, indices = zip(*curve, *([chosen] if chosen else []), strict=True)
    axes = _Axes(_ticks(min(factors), max(factors)), _ticks(min(*indices, target), max(*indices, target)))
    _grid(sheet, axes, Text("Partial factor γ_c", "Коэффициент γ_c"), Text("Index β", "Индекс β"))
    solid = Style(stroke=LOAD, width=1.8)
    with sheet.group("target"):
        sheet.lines([[axes.at(axes.xs[0], target), axes.at(axes.xs[-1], target)]], _TARGET)
    with sheet.group("curve"):
        sheet.lines([[axes.at(*point) for point in curve]], solid)
    if chosen:
        x, y = axes.at(*chosen)
        sheet.lines([[(x, y), (x, _FRAME.y1)]], THIN)
        sheet.circle((x, y), 4.5, Style(INK, WHITE))
    aim = Text("target β = ", "целевой β = ") + figure(target)
    _legend(sheet, [(Text("β by FORM", "β по FORM"), solid), (aim, _TARGET)])
    return sheet.svg(INDEX_CURVE)


def _ticks(low: float, high: float) -> list[float]:
    """Round numbers that enclose the range."""
    span = max(high - low, 1e-6)
    power = 10.0 ** math.floor(math.log10(span / 8))
    step = next(power * factor for factor in (1, 2, 5, 10) if 8 * power * factor >= span * (1 - 1e-9))
    return [step * count for count in range(math.floor(low / step), math.ceil((low + span) / step) + 1)]


def _grid(sheet: Sheet, axes: _Axes, across: Text, up: Text) -> None:
    left, top, right, bottom = _FRAME
    xs, ys = [axes.at(x, 0)[0] for x in axes.xs], [axes.at(0, y)[1] for y in axes.ys]
    mesh = [*([(x, top), (x, bottom)] for x in xs), *([(left, y), (right, y)] for y in ys)]
    sheet.lines(mesh, Style(stroke="#e3e7eb", width=0.6))
    sheet.lines([[(left, top), (left, bottom), (right, bottom)]], THIN)
    for value, x in zip(axes.xs, xs, strict=True):
        sheet.text(sheet.say(figure(value)), (x, bottom + 11), "middle", _QUIET)
    for value, y in zip(axes.ys, ys, strict=True):
        sheet.text(sheet.say(figure(value)), (left - 6, y), "end", _QUIET)
    sheet.text(sheet.say(across), ((left + right) / 2, bottom + 27), "middle", _PLAIN)
    sheet.text(sheet.say(up), (10, (top + bottom) / 2), "middle", Label((), upright=True))


def _legend(sheet: Sheet, keys: Sequence[tuple[Text, Style]]) -> None:
    x = _FRAME.x0
    for words, style in keys:
        sheet.lines([[(x, 11), (x + 20, 11)]], style)
        sheet.text(sheet.say(words), (x + 25, 11), "start", _PLAIN)
        x += text_width(sheet.say(words)) + 45
