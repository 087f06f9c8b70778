"""The fastening seen from the side: x or y to the right, z up from the concrete's face."""

import math
from dataclasses import dataclass

from ankerlex.engine.text import Language, Text
from ankerlex.ui.drawing import marks, style
from ankerlex.ui.drawing.breakout import Cones, Prism
from ankerlex.ui.drawing.scene import Scene
from ankerlex.ui.drawing.shapes import Box, Span, sides
from ankerlex.ui.drawing.sheet import Label, Sheet, Style, beside
from ankerlex.ui.drawing.window import STUB, Side, Window, fit

_ROOM = Box(72, 46, 368, 185)
#: In pixels: a load's arrow, the least embedment that reads well, and the deepest ordinate of the bearing stress.
_ARROW, _LEGIBLE, _STRESS = 30.0, 30.0, 15.0


@dataclass(frozen=True)
class _Cut:
    """The section's axis, the plate's span along it, and the levels of the plate's top and of the loads."""

    axis: int
    plate: Span
    top: float
    loads: float


def draw_section(scene: Scene, embedment: float, language: Language) -> str:
    cut, sheet = _cut(scene), Sheet(440, 190, language)
    body = scene.breakout.section(cut.axis) if scene.breakout else []
    low, high = scene.member.span(cut.axis)
    member = Box(low, -scene.thickness, high, 0)
    window = _window(scene, cut, embedment, Box.around((0, 0), *(point for part in body for point in part)))
    title = Text("Section along {axis}", "Разрез по оси {axis}").format(axis="xy"[cut.axis])
    heading = Label((sheet.say(title),), bold=True)
    sheet.write(heading, (3 + heading.size[0] / 2, 10))
    _axes(sheet, cut)
    seen = marks.concrete(sheet, window, member, body)
    marks.outlines(sheet, window, member, seen, [side for part in body for side in sides(part)])
    stress = _bearing(sheet, window, scene, cut)
    plate = _plate(sheet, window, scene, cut)
    _anchors(sheet, window, scene, cut, embedment)
    _dimensions(sheet, window, scene, cut, embedment, seen)
    _loads(sheet, window, scene, cut, plate)
    if stress and scene.bearing:
        peak = f"σ_b = {sheet.say(style.figure(scene.bearing.stress, 3))} {sheet.say(style.MPA)}"
        label = Label((peak,), style.PRESSURE)
        sheet.place(beside(label, stress, [(0, 1), (1, 1), (-1, 1), (1, 0), (-1, 0)]), label, stress.centre)
    if isinstance(scene.breakout, Cones) and scene.breakout.depth < embedment:
        label = Label((f"h′_ef = {sheet.say(style.figure(scene.breakout.depth))}",), style.BODY_LINE.stroke)
        apex = Box.around(*map(window.point, body[0][2:]), margin=1)
        sheet.place(beside(label, apex, [(0, -1), (1, 0), (-1, 0)], gap=8), label, apex.centre)
    return sheet.svg(title)


def _cut(scene: Scene) -> _Cut:
    """Across the governing edge, or else in the plane of the larger moment, of the larger shear, of the nearer edge."""

    def interest(axis: int) -> tuple[float, ...]:
        rows, (low, high) = scene.rows(axis), scene.member.span(axis)
        governs = isinstance(scene.breakout, Prism) and scene.breakout.axis == axis
        shear = scene.loads.get("V" + "xy"[axis], 0.0)
        return governs, abs(scene.moments[1 - axis]), abs(shear), -min(rows[0] - low, high - rows[-1]), len(rows)

    axis = max((0, 1), key=interest)
    plate = (scene.plate or Box.around(*scene.anchors, margin=2 * scene.hole)).span(axis)
    thickness = scene.plate_thickness or scene.diameter
    return _Cut(axis, plate, scene.gap + thickness, scene.gap + thickness / 2 + scene.load_height)


def _window(scene: Scene, cut: _Cut, embedment: float, body: Box) -> Window:
    (low, high), (start, end) = scene.member.span(cut.axis), scene.footprint.span(cut.axis)
    left = Side(-min(start, cut.plate[0]), _ARROW + 8, -body.x0, -low)
    right = Side(max(end, cut.plate[1]), _ARROW + 8, body.x1, high)
    below = Side(embedment, 2 * STUB, -body.y0, scene.thickness)
    above = Side(cut.top, 2 * STUB + 4 if cut.loads > cut.top else 6, 0, max(cut.loads, cut.top))
    return fit(_ROOM, (left, right), (below, above), _LEGIBLE / embedment)


def _axes(sheet: Sheet, cut: _Cut) -> None:
    for name, tip in (("xy"[cut.axis], (28, 182)), ("z", (8, 162))):
        marks.arrow(sheet, [(8, 182), tip], style.GREY, 0.8)
        sheet.write(*beside(Label((name,), style.GREY, bold=True), Box.around(tip, margin=2), [(1, 0)])[0])


def _bearing(sheet: Sheet, window: Window, scene: Scene, cut: _Cut) -> Box | None:
    """The stress along the more pressed side of the plate, so that its peak is the one checked."""
    if not scene.bearing:
        return None
    strain, slope_x, slope_y = scene.bearing.plane
    pressed: dict[float, float] = {}
    for x, y in scene.bearing.zone:
        at = round(window.x((x, y)[cut.axis]), 2)
        pressed[at] = max(pressed.get(at, 0.0), -(strain + slope_x * x + slope_y * y))
    face, peak = window.y(0), max(pressed.values()) or 1.0
    block = [(at, face + _STRESS * pressed[at] / peak) for at in sorted(pressed)]
    with sheet.group("compression"):
        sheet.polygons([[(min(pressed), face), *block, (max(pressed), face)]], style.ZONE)
    sheet.taken.append(box := Box(min(pressed), face, max(pressed), face + _STRESS))
    return box


def _plate(sheet: Sheet, window: Window, scene: Scene, cut: _Cut) -> Box:
    plate = window.box(Box(cut.plate[0], scene.gap, cut.plate[1], cut.top))
    if scene.grout:
        low, high = scene.member.span(cut.axis)
        with sheet.group("grout"):
            sheet.box(window.box(Box(max(cut.plate[0], low), 0, min(cut.plate[1], high), scene.gap)), style.GROUT)
    if scene.profile:
        left, right = map(window.x, scene.profile.span(cut.axis))
        top = min(window.y(cut.loads), plate.y0 - 16)
        with sheet.group("profile"):
            sheet.box(Box(left, top, right, plate.y0), Style(style.PROFILE.fill))
            walls = [((at, top), (at, plate.y0)) for at in (left, right)]
            sheet.rules(walls, Style(stroke=style.PROFILE.stroke, width=style.PROFILE.width))
    with sheet.group("plate"):
        sheet.box(plate, style.CUT_PLATE if scene.plate and scene.plate_thickness else style.UNSIZED_PLATE)
    sheet.taken.append(plate._replace(y1=window.y(0)))
    return plate


def _anchors(sheet: Sheet, window: Window, scene: Scene, cut: _Cut, embedment: float) -> None:
    """The rods are to scale; nuts, mortar and sleeves are symbols."""
    half = max(scene.diameter * window.scale / 2, 1.2)
    nut = min(max(1.4 * half, 2.5), 8)
    top, under, face, tip = map(window.y, (cut.top, scene.gap, 0, -embedment))
    for number, row in enumerate(scene.rows(cut.axis), 1):
        x = window.x(row)
        pulled = any(flag for at, flag in zip(scene.anchors, scene.tensioned, strict=True) if at[cut.axis] == row)
        look = style.PULLED if pulled else style.STEEL
        if scene.bonded:
            sheet.box(Box(x - half - 1.3, face, x + half + 1.3, tip), style.MORTAR)
        with sheet.group(f"row-{number}"):
            sheet.box(Box(x - half, top - nut - 2.5, x + half, tip), look)
        if not scene.bonded:
            neck = max(tip - 3.5 * half, (face + tip) / 2)
            sheet.polygons([[(x - half, neck), (x + half, neck), (x + 1.7 * half, tip), (x - 1.7 * half, tip)]], look)
        levels = [(top - nut, top)]
        if scene.gap and not scene.grout:
            low = min(nut, (face - under) / 2)
            levels += [(under, under + low), *[(face - low, face)] * scene.nut]
        sheet.polygons((Box(x - 1.8 * half, y0, x + 1.8 * half, y1).corners for y0, y1 in levels), style.STEEL)
        sheet.taken.append(Box(x - 1.8 * half, top - nut - 2.5, x + 1.8 * half, tip))


def _dimensions(sheet: Sheet, window: Window, scene: Scene, cut: _Cut, embedment: float, seen: Box) -> None:
    """The embedment and the gap on the left, the two thicknesses on the right."""
    left, right = window.frame.x0 - 9, window.frame.x1 + 9
    start, end = map(window.x, cut.plate)
    heights = [
        ("h_ef =", embedment, left, (0, seen.x0), (-embedment, window.x(scene.rows(cut.axis)[0]))),
        ("h =", scene.thickness, right, (0, seen.x1), (-scene.thickness, seen.x1)),
        ("t =", scene.plate_thickness, right, (scene.gap, end), (cut.top, end)),
        (sheet.say(Text("gap", "зазор")), scene.gap, left, (0, seen.x0), (scene.gap, start)),
    ]
    for name, size, level, *ends in heights:
        if size and math.isfinite(size):
            marks.dimension_line(sheet, 1, level, [(window.y(z), x) for z, x in ends])
            words = sheet.say(style.figure(size, 5))
            label, stacked = Label((f"{name} {words}",)), Label((name, words))
            line = Box.around(*((level, window.y(z)) for z, _ in ends), margin=2)
            sheet.taken.append(line)
            side = -1 if level == left else 1
            places = [(side, 0), (side, -1)]
            sheet.place([*beside(label, line, places), *beside(stacked, line, places)], label, line.centre)


def _loads(sheet: Sheet, window: Window, scene: Scene, cut: _Cut, plate: Box) -> None:
    """Those that act in the plane of the section."""
    x, y = window.point((scene.load_point[cut.axis], cut.loads))
    raised = cut.loads > cut.top
    base = min(y - 3, plate.y0 - 12)
    shear, moment = "V" + "xy"[cut.axis], "M" + "yx"[cut.axis]
    drawn = []
    left, right = map(window.x, scene.profile.span(cut.axis)) if scene.profile else (x - 10, x + 10)
    if raised:
        sheet.lines([((x, plate.y0), (x, y))], style.CENTRE_LINE)
        with sheet.group("load-point"):
            sheet.circle((x, y), 2, Style(style.LOAD))
        for at in (at for at in window.y.breaks if at < plate.y0):
            marks.break_line(sheet, 1, at, (left, right))
    if shear in scene.loads:
        sense = math.copysign(1, scene.loads[shear])
        clear = sheet.is_free(Box.around((x + 3 * sense, y), (x + (_ARROW + 3) * sense, y), margin=3))
        tail = x + 3 * sense if clear else (plate.x1 + 4 if sense > 0 else plate.x0 - 4)
        with sheet.group(f"load-{shear}"):
            mark = marks.arrow(sheet, [(tail, y), (tail + sense * _ARROW, y)], style.LOAD)
        drawn.append((shear, mark, [(sense, 0), (0, -1), (sense, -1)] if raised else [(0, -1), (sense, -1)]))
    if "N" in scene.loads:
        path = [(x, base), (x, base - _ARROW - 3)]
        if not raised and sheet.is_free(Box(x - 3, base, x + 3, plate.y0)):
            path[0] = (x, plate.y0 - 1)
        with sheet.group("load-N"):
            marks.arrow(sheet, path if scene.loads["N"] > 0 else path[::-1], style.LOAD)
        drawn.append(("N", Box.centred((x, path[1][1] + 5), 8, 8), [(1, 0), (-1, 0)]))
    if moment in scene.loads:
        # Mx lifts the right of a section along y, and My the left of one along x.
        anticlockwise = (scene.loads[moment] > 0) == bool(cut.axis)
        path = marks.arc((x, base + 1), 19, 15, 165)
        with sheet.group(f"load-{moment}"):
            mark = marks.arrow(sheet, path if anticlockwise else path[::-1], style.LOAD)
        drawn.append((moment, mark, [(-1, 0), (1, 0), (-1, -1), (1, -1)]))
    for name, mark, directions in drawn:
        marks.name_load(sheet, name, scene.loads[name], mark, directions)
    if scene.load_height:
        label = Label((f"z = {sheet.say(style.figure(scene.load_height, 5))}",))
        stem = Box.around((left, y), (right, plate.y0), margin=3)
        sheet.place(beside(label, stem, [(-1, 0), (1, 0)]), label, (x, y))
