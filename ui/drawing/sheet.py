"""An SVG sheet in pixels, y down, that remembers what is taken so that lettering can keep clear."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from html import escape
from itertools import pairwise

from ankerlex.engine.text import Language, Text
from ankerlex.ui.drawing.shapes import Box, Point, Segment, moved

INK = "#1f2933"
WHITE = "#ffffff"
FONT_SIZE = 11
LINE = 12.0
_SUBSCRIPT = 0.8
#: Arial's widths in ems, rounded up; Liberation Sans and Helvetica have the same.
_WIDTHS = {
    **dict.fromkeys(" \u00a0.,:;·iljtfI", 0.29),
    **dict.fromkeys("r()г-", 0.37),
    **dict.fromkeys("cksvxyzзкстух", 0.5),
    **dict.fromkeys("мыжюw", 0.75),
    **dict.fromkeys("mMМшщф%Ж", 0.9),
    "№": 1.08,
    "∞": 0.72,
}


@dataclass(frozen=True)
class Style:
    fill: str = "none"
    stroke: str = "none"
    width: float = 1.0
    dashes: str = ""
    opacity: float = 1.0

    def __str__(self) -> str:
        outline = f' stroke="{self.stroke}" stroke-width="{self.width:g}"' * (self.stroke != "none")
        dashes = f' stroke-dasharray="{self.dashes}"' * bool(self.dashes)
        return f'fill="{self.fill}"{outline}{dashes}' + f' fill-opacity="{self.opacity:g}"' * (self.opacity < 1)


@dataclass(frozen=True)
class Label:
    """Lines of lettering. In a line, `_` starts a subscript that runs to the next space."""

    lines: tuple[str, ...]
    colour: str = INK
    bold: bool = False
    upright: bool = False

    @property
    def size(self) -> Point:
        width = max(map(text_width, self.lines)) * (1.06 if self.bold else 1) + 2
        return (LINE * len(self.lines), width) if self.upright else (width, LINE * len(self.lines))


def text_width(line: str) -> float:
    def ems(words: str) -> float:
        return sum(_WIDTHS.get(c, 0.74 if c.isupper() else 0.56 if c.isascii() else 0.585) for c in words)

    head, subscript, tail = _parts(line)
    return FONT_SIZE * (ems(head + tail) + _SUBSCRIPT * ems(subscript))


class Sheet:
    """`taken` holds what lettering must not cover."""

    def __init__(self, width: int, height: int, language: Language) -> None:
        self._page = Box(0, 0, width, height)
        self.taken: list[Box] = []
        self._crossed: list[Box] = []
        self._language = language
        self._shapes: list[str] = []
        self._lettering: list[str] = []

    def say(self, text: Text) -> str:
        return text.into(self._language)

    @contextmanager
    def group(self, name: str) -> Iterator[None]:
        self._shapes.append(f'<g id="{name}">')
        yield
        self._shapes.append("</g>")

    def polygons(self, polygons: Iterable[Sequence[Point]], style: Style) -> None:
        """As one shape, so that a translucent fill is no darker where they overlap."""
        self._path("".join(f"M{_points(polygon)}Z" for polygon in polygons if len(polygon) > 2), style)

    def box(self, box: Box, style: Style) -> None:
        self.polygons([box.corners], style)

    def lines(self, lines: Iterable[Sequence[Point]], style: Style) -> None:
        self._path("".join(f"M{_points(line)}" for line in lines), style)

    def rules(self, segments: Sequence[Segment], style: Style) -> None:
        """Lines that lettering keeps off where it can."""
        self.lines(segments, style)
        self.avoid(segments)

    def avoid(self, segments: Iterable[Segment]) -> None:
        for p, q in segments:
            run = (q[0] - p[0], q[1] - p[1])
            pieces = 1 + int(min(map(abs, run)) / LINE)
            points = (moved(p, run, piece / pieces) for piece in range(pieces + 1))
            self._crossed += [Box.around(*piece, margin=0.1) for piece in pairwise(points)]

    def circle(self, centre: Point, radius: float, style: Style) -> None:
        self._shapes.append(f'<circle cx="{centre[0]:.2f}" cy="{centre[1]:.2f}" r="{radius:.2f}" {style}/>')

    def write(self, label: Label, centre: Point) -> Box:
        box = Box.centred(centre, *label.size)
        self.taken.append(box)
        if box.meets_any(self._crossed):
            self._lettering.append(f'<path d="M{_points(box.corners)}Z" {Style(WHITE, opacity=0.8)}/>')
        for row, line in enumerate(label.lines):
            self.text(line, (centre[0], centre[1] + LINE * (row - (len(label.lines) - 1) / 2)), "middle", label)
        return box

    def text(self, line: str, at: Point, align: str, look: Label) -> None:
        """One line, with `at` level with its middle."""
        head, subscript, tail = map(escape, _parts(line))
        if subscript:
            head += f'<tspan dy="2" font-size="{FONT_SIZE * _SUBSCRIPT:g}">{subscript}</tspan>'
            head += f'<tspan dy="-2">{tail}</tspan>' * bool(tail)
        more = ' font-weight="bold"' * look.bold + f' transform="rotate(-90 {_points([at])})"' * look.upright
        place = f'x="{at[0]:.2f}" y="{at[1] + 0.35 * FONT_SIZE:.2f}" text-anchor="{align}"'
        self._lettering.append(f'<text {place} fill="{look.colour}"{more}>{head}</text>')

    def is_free(self, box: Box) -> bool:
        inside = box.x0 >= 1 and box.y0 >= 1 and box.x1 <= self._page.x1 - 1 and box.y1 <= self._page.y1 - 1
        return inside and not box.meets_any(self.taken)

    def best(self, options: Iterable[tuple[Label, Point]]) -> tuple[Label, Point] | None:
        """The first option that is clear of everything, or else the first that only crosses lines."""
        fallback = None
        for label, centre in options:
            box = Box.centred(centre, *label.size)
            if self.is_free(box):
                if not box.meets_any(self._crossed):
                    return label, centre
                fallback = fallback or (label, centre)
        return fallback

    def place(self, options: Iterable[tuple[Label, Point]], label: Label, target: Point) -> None:
        """Writes the best option; with none free, `label` goes as near to `target` as it can, on a leader."""
        if found := self.best(options):
            self.write(*found)
            return
        width, height = label.size
        for distance in range(6, int(self._page.x1), 7):
            for step in range(16):
                angle = step * math.pi / 8
                dx, dy = (width / 2 + distance) * math.cos(angle), (height / 2 + distance) * math.sin(angle)
                if self.is_free(box := Box.centred((target[0] + dx, target[1] - dy), width, height)):
                    self.lines([(target, box.nearest(target))], Style(stroke=label.colour, width=0.5))
                    self.write(label, box.centre)
                    return

    def place_all(self, choices: Iterable[Iterable[tuple[Label, Point]]]) -> bool:
        """Writes one option of every choice, or nothing."""
        before, chosen = list(self.taken), []
        for options in choices:
            chosen.append(found := self.best(options))
            if found:
                self.taken.append(Box.centred(found[1], *found[0].size))
        self.taken = before
        for option in filter(None, chosen if all(chosen) else ()):
            self.write(*option)
        return all(chosen)

    def svg(self, title: Text) -> str:
        width, height = self._page.x1, self._page.y1
        head = (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" height="{height}" '
            f'font-family="Arial, \'Liberation Sans\', Helvetica, sans-serif" font-size="{FONT_SIZE}" '
            f'stroke-linejoin="round"><title>{escape(self.say(title))}</title>'
            f'<rect width="{width}" height="{height}" fill="{WHITE}"/>'
        )
        return "\n".join([head, *self._shapes, *self._lettering, "</svg>"])

    def _path(self, steps: str, style: Style) -> None:
        if steps:
            self._shapes.append(f'<path d="{steps}" {style}/>')


def beside(label: Label, box: Box, directions: Iterable[Point], gap: float = 1.0) -> list[tuple[Label, Point]]:
    """Options that touch `box` from outside; a direction's parts are −1, 0 or 1.

    Above and below, a long label may also line up with either end of the box.
    """
    (x, y), (width, height) = box.centre, label.size
    reach_x, reach_y = (box.x1 - box.x0 + width) / 2 + gap, (box.y1 - box.y0 + height) / 2 + gap
    slack = abs(width - (box.x1 - box.x0)) / 2
    return [
        (label, (x + dx * reach_x + shift, y + dy * reach_y))
        for dx, dy in directions
        for shift in ((0, slack, -slack) if dx == 0 and slack > 8 else (0,))
    ]


def _parts(line: str) -> tuple[str, str, str]:
    head, _, rest = line.partition("_")
    subscript, space, tail = rest.partition(" ")
    # A renderer may drop an ordinary space at the start of a span.
    return head, subscript, "\u00a0" * len(space) + tail


def _points(points: Iterable[Point]) -> str:
    return " ".join(f"{x:.2f} {y:.2f}" for x, y in points)
