"""Draughting marks: arrows, dimensions, break lines, and the concrete that both views stand on."""

import math
from collections.abc import Sequence

from ankerlex.ui.drawing import style
from ankerlex.ui.drawing.shapes import Box, Point, Segment, moved, on_axis, sides
from ankerlex.ui.drawing.sheet import INK, LINE, WHITE, Label, Sheet, Style, beside
from ankerlex.ui.drawing.window import Window

AROUND = ((0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1))


def arrow(sheet: Sheet, path: Sequence[Point], colour: str, width: float = 1.8, heads: int = 1) -> Box:
    """Along `path`, with its head at the end."""
    tip, size = path[-1], 3 + 2.6 * width
    behind = next((point for point in reversed(path) if math.dist(point, tip) >= size), path[0])
    length = math.dist(behind, tip)
    back = ((behind[0] - tip[0]) / length, (behind[1] - tip[1]) / length)
    shaft = [point for point in path[1:] if math.dist(point, tip) >= size]
    sheet.lines([[path[0], *shaft, moved(tip, back, size * 0.8)]], Style(stroke=colour, width=width))
    for point in (moved(tip, back, size * 0.85 * head) for head in range(heads)):
        barbs = (moved(moved(point, back, size), (back[1], -back[0]), side * size * 0.4) for side in (-1, 1))
        sheet.polygons([[point, *barbs]], Style(colour))
    box = Box.around(*path, margin=size * 0.4)
    sheet.taken.append(box)
    return box


def arc(centre: Point, radius: float, start: float, end: float) -> list[Point]:
    """Angles are in degrees, anticlockwise as seen."""
    angles = (math.radians(start + (end - start) * step / 20) for step in range(21))
    return [(centre[0] + radius * math.cos(angle), centre[1] - radius * math.sin(angle)) for angle in angles]


def name_load(sheet: Sheet, name: str, value: float, mark: Box, directions: Sequence[Point] = AROUND) -> None:
    symbol = name if len(name) == 1 else f"{name[0]}_{name[1]}"
    amount = f"{sheet.say(style.figure(value))} {sheet.say(style.KN if name[0] in 'NV' else style.KN_M)}"
    long, stacked = Label((f"{symbol} = {amount}",), style.LOAD), Label((f"{symbol} =", amount), style.LOAD)
    options = [o for direction in directions for label in (long, stacked) for o in beside(label, mark, [direction])]
    sheet.place(options, stacked, mark.centre)


def dimension_line(sheet: Sheet, axis: int, level: float, marks: Sequence[tuple[float, float]]) -> None:
    """Runs along `axis`. Each mark is a position on it, and the level that its extension line starts from."""
    past = math.copysign(3, level - marks[0][1])
    sheet.rules([(on_axis(axis, at, start), on_axis(axis, at, level + past)) for at, start in marks], style.EXTENSION)
    ends = min(marks)[0] - 3, max(marks)[0] + 3
    sheet.rules([(on_axis(axis, ends[0], level), on_axis(axis, ends[1], level))], style.THIN)
    ticks = [on_axis(axis, at, level) for at, _ in marks]
    sheet.lines([((x - 2.5, y + 2.5), (x + 2.5, y - 2.5)) for x, y in ticks], Style(stroke=INK, width=1.1))


def dimension_figure(sheet: Sheet, axis: int, level: float, ends: Point, words: str, outward: int = 0) -> None:
    """Over its part of the line; if that is too short, past the end that `outward` points to."""
    label = Label((words,), upright=bool(axis))
    low, high = sorted(ends)
    middle, length = (low + high) / 2, label.size[axis]
    past = {-1: low - length / 2 - 2, 1: high + length / 2 + 2}
    places = [past[outward], middle] if outward and length > high - low else [middle, past[1], past[-1]]
    for along in places:
        for across in (level - LINE / 2 - 0.5, level + LINE / 2 + 1.5):
            if sheet.is_free(Box.centred(on_axis(axis, along, across), *label.size)):
                sheet.write(label, on_axis(axis, along, across))
                return
    sheet.place([], label, on_axis(axis, middle, level))


def break_line(sheet: Sheet, axis: int, at: float, span: Point) -> None:
    """Across `axis`, with its zigzag off the middle, where the axes run."""
    low, high = span
    kink = low + (high - low) * 0.3
    steps = [(0, low - 3), (0, kink - 4), (-4, kink - 2), (4, kink + 2), (0, kink + 4), (0, high + 3)]
    line = [on_axis(axis, at + aside, along) for aside, along in steps]
    sheet.lines([line], Style(stroke=WHITE, width=4))
    sheet.lines([line], Style(stroke=INK, width=0.7))
    sheet.avoid([(line[0], line[-1])])


def concrete(sheet: Sheet, window: Window, member: Box, body: list[list[Point]]) -> Box:
    """The member with its real edges and the breakout body in it. Returns its box on the sheet."""
    seen = window.box(member)
    with sheet.group("concrete"):
        sheet.box(seen, style.CONCRETE)
    if body:
        with sheet.group("breakout"):
            sheet.polygons(window.polygons(body, member), style.BODY)
    # The sheet's y runs down, so its sides come top, right, bottom, left.
    bounds = (member.y1, member.x1, member.y0, member.x0)
    with sheet.group("edges"):
        real = [side for side, bound in zip(sides(seen.corners), bounds, strict=True) if math.isfinite(bound)]
        sheet.rules(real, style.EDGE)
    return seen


def outlines(sheet: Sheet, window: Window, member: Box, seen: Box, body: list[Segment]) -> None:
    """The body's outline, less what lies on the member's own faces, and the member's break lines."""
    inner = [(p, q) for p, q in body if not any(p[axis] == q[axis] and p[axis] in member.span(axis) for axis in (0, 1))]
    sheet.rules(window.segments(inner, member), style.BODY_LINE)
    with sheet.group("breaks"):
        for axis in (0, 1):
            for at in window.ruler(axis).breaks:
                if seen[axis] < at < seen[axis + 2]:
                    break_line(sheet, axis, at, seen.span(1 - axis))
