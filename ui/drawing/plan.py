"""The fastening seen from above: x to the right, y up."""

import math
from functools import partial
from itertools import pairwise

from ankerlex.engine.text import Language
from ankerlex.ui.drawing import marks, style
from ankerlex.ui.drawing.legend import PLAN, draw_legend
from ankerlex.ui.drawing.scene import Scene
from ankerlex.ui.drawing.shapes import Box, Point, moved, on_axis, sides
from ankerlex.ui.drawing.sheet import WHITE, Label, Sheet, Style, beside
from ankerlex.ui.drawing.window import Side, Window, fit

_ROOM = Box(48, 22, 313, 286)
_PANEL = Box(335, 4, 437, 326)
#: In pixels: a load's arrow, the least spacing of anchors that can be lettered, and the step between dimensions.
_ARROW, _LEGIBLE, _TIER = 30.0, 30.0, 19.0
#: A moment's sense, or a force's, for each axis: the sheet's y runs down.
_POSITIVE = ((1.0, 0.0), (0.0, -1.0))


def draw_plan(scene: Scene, language: Language) -> str:
    sheet, window = Sheet(440, 330, language), _window(scene)
    draw_legend(sheet, scene, _PANEL)
    body = scene.breakout
    seen = marks.concrete(sheet, window, scene.member, body.plan() if body else [])
    _plate(sheet, window, scene)
    marks.outlines(sheet, window, scene.member, seen, body.outline() if body else [])
    _axes(sheet, window)
    for axis in (0, 1):
        _dimensions(sheet, window, scene, axis)
    heads = _anchors(sheet, window, scene)
    loads = _loads(sheet, window, scene)
    _tags(sheet, scene, heads)
    for name, mark in loads.items():
        sideways = {"x": [(0, -1), (0, 1)], "y": [(1, 0), (-1, 0)]}.get(name[-1], marks.AROUND)
        marks.name_load(sheet, name, scene.loads[name], mark, sideways)
    return sheet.svg(PLAN)


def _spacing(scene: Scene) -> float:
    return min((b - a for axis in (0, 1) for a, b in pairwise(scene.rows(axis))), default=math.inf)


def _window(scene: Scene) -> Window:
    core = scene.footprint
    polygons = scene.breakout.plan() if scene.breakout else []
    body = Box.around(*core.corners, *(point for polygon in polygons for point in polygon))
    least = 4 * scene.diameter or 1.0

    def side(index: int) -> Side:
        sense = 1 if index > 1 else -1
        return Side(max(sense * core[index], least), _ARROW + 12, sense * body[index], sense * scene.member[index])

    legible = _LEGIBLE / min(_spacing(scene), core.x1 - core.x0 + least, core.y1 - core.y0 + least)
    return fit(_ROOM, (side(0), side(2)), (side(1), side(3)), legible)


def _plate(sheet: Sheet, window: Window, scene: Scene) -> None:
    for name, box, look in (("plate", scene.plate, style.PLATE), ("profile", scene.profile, style.PROFILE)):
        if box:
            with sheet.group(name):
                sheet.box(window.box(box), look)
            sheet.avoid(sides(window.box(box).corners))
    if scene.bearing:
        with sheet.group("compression"):
            sheet.polygons([[window.point(corner) for corner in scene.bearing.zone]], style.ZONE)


def _axes(sheet: Sheet, window: Window) -> None:
    frame, (x, y) = window.frame, window.point((0, 0))
    for name, start, end, forward in (
        ("x", (frame.x0, y), (frame.x1 + 3, y), _POSITIVE[0]),
        ("y", (x, frame.y1), (x, frame.y0 - 3), _POSITIVE[1]),
    ):
        with sheet.group(f"axis-{name}"):
            sheet.rules([(start, end)], style.CENTRE_LINE)
            head = marks.arrow(sheet, [end, moved(end, forward, 13)], style.GREY, 0.8)
        label = Label((name,), style.GREY, bold=True)
        sheet.place(beside(label, head, [(0, -1), (1, 0)]), label, end)


def _dimensions(sheet: Sheet, window: Window, scene: Scene, axis: int) -> None:
    """Below the plan for x and to its left for y: the edges and anchors, then the plate."""
    ruler, other, rows = window.ruler(axis), window.ruler(1 - axis), scene.rows(axis)
    outward = -_TIER if axis else _TIER
    level = other.ends[0] + (-12 if axis else _TIER)
    low, high = scene.member.span(axis)
    chain = [(at, other(scene.rows(1 - axis)[0])) for at in rows]
    chain += [(at, other(scene.member[1 - axis])) for at in (low, high) if math.isfinite(at)]

    def letter(start: float, end: float, count: int = 1, past: int = 0) -> None:
        words = f"{count}×" * (count > 1) + sheet.say(style.figure((end - start) / count, 5))
        marks.dimension_figure(sheet, axis, level, (ruler(start), ruler(end)), words, past * int(_POSITIVE[axis][axis]))

    if len(chain) > 1:
        marks.dimension_line(sheet, axis, level, [(ruler(at), start) for at, start in chain])
        if len(rows) > 2 and (rows[1] - rows[0]) * window.scale < _LEGIBLE:
            letter(rows[0], rows[-1], len(rows) - 1)
        else:
            for start, end in pairwise(rows):
                letter(start, end)
        for start, end, past in ((low, rows[0], -1), (rows[-1], high, 1)):
            if math.isfinite(end - start):
                letter(start, end, past=past)
        level += outward
    if scene.plate:
        start = other(scene.plate[1 - axis])
        marks.dimension_line(sheet, axis, level, [(ruler(at), start) for at in scene.plate.span(axis)])
        letter(*scene.plate.span(axis))


def _anchors(sheet: Sheet, window: Window, scene: Scene) -> list[Box]:
    radius = max(scene.diameter * window.scale / 2, 2.4)
    hole = max(scene.hole * window.scale / 2, radius + 1)
    centres = [window.point(at) for at in scene.anchors]
    heads = []
    for index, centre in enumerate(centres):
        outline = marks.arc(centre, hole, 0, 360)
        if scene.slotted[index]:
            along, turn = _POSITIVE[scene.slot_axis], 90 * scene.slot_axis
            ends = ((moved(centre, along, hole), turn - 90), (moved(centre, along, -hole), turn + 90))
            outline = [point for end, start in ends for point in marks.arc(end, hole, start, start + 180)]
            with sheet.group(f"slot-{index + 1}"):
                sheet.polygons([outline], style.HOLE)
        else:
            sheet.circle(centre, hole, style.HOLE)
        with sheet.group(f"anchor-{index + 1}"):
            sheet.circle(centre, radius, style.PULLED if scene.tensioned[index] else style.STEEL)
        heads.append(Box.around(*outline))
    sheet.taken += heads
    shears = [math.hypot(force.Vx, force.Vy) for force in scene.forces]
    longest = min(max(_spacing(scene) * window.scale - 2 * hole - 3, 8), 22)
    for index, (force, shear) in enumerate(zip(scene.forces, shears, strict=True)):
        if shear > max(shears) / 1000:
            direction = (force.Vx / shear, -force.Vy / shear)
            tail = moved(centres[index], direction, radius)
            tip = moved(tail, direction, max(longest * shear / max(shears), 8))
            with sheet.group(f"shear-{index + 1}"):
                marks.arrow(sheet, [tail, tip], style.SHEAR, 1.2)
    return heads


def _tags(sheet: Sheet, scene: Scene, heads: list[Box]) -> None:
    """Every anchor's number, and then the tensions if there is room for them all: the table has them in any case."""

    def options(label: Label, index: int, *gaps: float) -> list[tuple[Label, Point]]:
        x, y = scene.anchors[index]
        dx, dy = (1 if x > 0 else -1), (1 if y < 0 else -1)
        diagonals = [(dx, dy), (-dx, dy), (dx, -dy), (-dx, -dy)]
        directions = [(0, dy), (dx, 0), *diagonals, (0, -dy), (-dx, 0)]
        return [option for gap in gaps for option in beside(label, heads[index], directions, gap)]

    first = len(sheet.taken)
    for index, head in enumerate(heads):
        label = Label((str(index + 1),), bold=True)
        if scene.forces:
            sheet.place(options(label, index, 0.3), label, head.centre)
        elif found := sheet.best(options(label, index, 0.3)):
            sheet.write(*found)
    # Printed in black, anchor 1 close before 0.5 kN would read as 10.5 kN.
    sheet.taken += [box._replace(x1=box.x1 + 7) for box in sheet.taken[first:]]
    centres = [head.centre for head in heads]

    def is_nearest(index: int, option: tuple[Label, Point]) -> bool:
        return min(centres, key=partial(math.dist, option[1])) == centres[index]

    for unit in (f" {sheet.say(style.KN)}", ""):
        choices = []
        for index in (index for index, pulled in enumerate(scene.tensioned) if pulled):
            label = Label((sheet.say(style.force_figure(scene.forces[index].N)) + unit,), style.TENSION)
            near = options(label, index, 0.3, 4)
            choices.append(filter(partial(is_nearest, index), near))
        if sheet.place_all(choices):
            return


def _loads(sheet: Sheet, window: Window, scene: Scene) -> dict[str, Box]:
    """Shears and moment vectors lie on lines through the point of the loads, outside the plate."""
    point, footprint, drawn = window.point(scene.load_point), window.box(scene.footprint), {}
    for axis, letter in enumerate("xy"):
        side = 0.0
        for name in (name for name in (f"V{letter}", f"M{letter}") if name in scene.loads):
            sense = math.copysign(1, scene.loads[name]) * _POSITIVE[axis][axis]
            side = -side or sense
            near = footprint[axis + 2 * (side > 0)] + 9 * side
            path = [on_axis(axis, along, point[1 - axis]) for along in (near, near + side * _ARROW)]
            with sheet.group(f"load-{name}"):
                heads = 2 if name[0] == "M" else 1
                drawn[name] = marks.arrow(sheet, path if side == sense else path[::-1], style.LOAD, heads=heads)
    if any(scene.load_point):
        with sheet.group("load-point"):
            sheet.circle(point, 2, Style(style.LOAD))
    if scene.loads.keys() & {"N", "T"}:
        drawn |= _axial_loads(sheet, scene, point, footprint)
    elif any(scene.load_point):
        sheet.taken.append(Box.around(point, margin=3))
    return drawn


def _axial_loads(sheet: Sheet, scene: Scene, point: Point, footprint: Box) -> dict[str, Box]:
    """N seen end on, with T around it. Where anchors crowd the point of the loads, they go beside the plate."""
    radius = 17 if "T" in scene.loads else 8
    inside = min(footprint.x1 - footprint.x0, footprint.y1 - footprint.y0) > 80
    if inside and sheet.is_free(Box.around(point, margin=radius + 4)):
        at = point
    else:
        # Off the diagonals, so that the leader passes between the anchors.
        ring, (x, y) = Box.around(*footprint.corners, margin=radius + 5), footprint.centre
        places = [place for cx, cy in ring.corners for place in (((cx + x) / 2, cy), (cx, (cy + y) / 2))]
        free = (place for place in (*places, *ring.corners) if sheet.is_free(Box.around(place, margin=radius + 3)))
        at = next(free, ring.corners[0])
    if at != point:
        sheet.lines([(point, at)], Style(stroke=style.LOAD, width=0.5, dashes="2 2"))
    drawn = {}
    if "N" in scene.loads:
        with sheet.group("load-N"):
            sheet.circle(at, 6, Style(WHITE, style.LOAD, 1.5))
            if scene.loads["N"] > 0:
                sheet.circle(at, 2.2, Style(style.LOAD))
            else:
                corner = Box.around(at, margin=4).corners
                sheet.lines([corner[::2], corner[1::2]], Style(stroke=style.LOAD, width=1.5))
        drawn["N"] = Box.around(at, margin=radius)
    if "T" in scene.loads:
        with sheet.group("load-T"):
            path = marks.arc(at, 13, -50, 230)
            marks.arrow(sheet, path if scene.loads["T"] > 0 else path[::-1], style.LOAD, 1.5)
        drawn["T"] = Box.around(at, margin=radius)
    sheet.taken.append(Box.around(at, margin=radius))
    return drawn
