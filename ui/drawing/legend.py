"""The panel beside the plan: what the colours mean, and each anchor's forces."""

import math

from ankerlex.engine.text import Text
from ankerlex.ui.drawing import style
from ankerlex.ui.drawing.marks import arrow
from ankerlex.ui.drawing.scene import Scene
from ankerlex.ui.drawing.shapes import Box, Point
from ankerlex.ui.drawing.sheet import INK, LINE, Label, Sheet, text_width

PLAN = Text("Plan", "План")
_PLAIN, _QUIET = Label(()), Label((), style.GREY)
_ROW = 14.0
_SWATCH = 17.0


def draw_legend(sheet: Sheet, scene: Scene, panel: Box) -> None:
    sheet.taken.append(panel)
    sheet.text(sheet.say(PLAN), (panel.x0, panel.y0 + 6), "start", Label((), bold=True))
    sizes = Text("Sizes in {unit}", "Размеры в {unit}").format(unit=style.MM)
    sheet.text(sheet.say(sizes), (panel.x0, panel.y0 + 6 + _ROW), "start", _QUIET)
    y = panel.y0 + 14 + 2 * _ROW

    def entry(meaning: Text) -> Point:
        """Writes the words, and returns the middle of their swatch."""
        nonlocal y
        at = (panel.x0 + 6, y)
        for line in _wrapped(sheet.say(meaning), panel.x1 - panel.x0 - _SWATCH):
            sheet.text(line, (panel.x0 + _SWATCH, y), "start", _PLAIN)
            y += LINE
        y += 4
        return at

    if scene.breakout:
        swatch = Box.centred(entry(style.MECHANISMS[scene.breakout.check.id]), 12, 9)
        sheet.box(swatch, style.BODY)
        sheet.box(swatch, style.BODY_LINE)
    if scene.bearing:
        sheet.box(Box.centred(entry(Text("Compression zone", "Сжатая зона")), 12, 9), style.ZONE)
    if any(scene.tensioned):
        sheet.circle(entry(Text("Tension", "Растяжение")), 3.5, style.PULLED)
    if any(force.Vx or force.Vy for force in scene.forces):
        x, level = entry(Text("Anchor's shear", "Сдвиг анкера"))
        arrow(sheet, [(x - 6, level), (x + 6, level)], style.SHEAR, 1.2)
    if scene.loads.keys() & {"Mx", "My"}:
        x, level = entry(Text("Moment vector", "Вектор момента"))
        arrow(sheet, [(x - 7, level), (x + 7, level)], style.LOAD, 1.0, heads=2)
    top = panel.y1 - _ROW * (len(scene.forces) + 1)
    if scene.forces and top >= y - LINE / 2:
        _table(sheet, scene, Box(panel.x0, top, panel.x1, panel.y1))


def _table(sheet: Sheet, scene: Scene, box: Box) -> None:
    unit = sheet.say(style.KN)
    rows = [(sheet.say(Text("No.", "№")), f"N, {unit}", f"V, {unit}")]
    for number, force in enumerate(scene.forces, 1):
        tension, shear = (sheet.say(style.force_figure(value)) for value in (force.N, math.hypot(force.Vx, force.Vy)))
        rows.append((str(number), tension, shear))
    for index, (name, tension, shear) in enumerate(rows):
        y = box.y0 + _ROW * (index + 0.5)
        colour = style.TENSION if index and scene.tensioned[index - 1] else INK
        sheet.text(name, (box.x0, y), "start", Label((), bold=True) if index else _QUIET)
        sheet.text(tension, (box.x1 - 43, y), "end", Label((), colour) if index else _QUIET)
        sheet.text(shear, (box.x1, y), "end", _PLAIN if index else _QUIET)
    sheet.lines([((box.x0, y), (box.x1, y)) for y in (box.y0 - 1, box.y0 + _ROW, box.y1)], style.EXTENSION)


def _wrapped(words: str, width: float) -> list[str]:
    lines: list[str] = []
    for word in words.split():
        if lines and text_width(f"{lines[-1]} {word}") <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines
