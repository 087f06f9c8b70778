"""Millimetres to pixels: one scale both ways, with the middle cut out of what is too far to fit."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ankerlex.ui.drawing.shapes import Box, Point, Segment, Span, clipped

#: The pixels that show a far edge beyond its break line.
STUB = 12.0
#: The pixels of concrete shown past a breakout body where no edge is near.
_BEYOND = 8.0
#: An edge is drawn in its true place if that leaves at least this share of the scale.
_SACRIFICE = 0.62


@dataclass(frozen=True)
class Side:
    """Distances from the origin: `core` must be shown with `clear` pixels past it, `body` should be."""

    core: float
    clear: float
    body: float
    edge: float

    def least(self, scale: float) -> float:
        return self.core * scale + self.clear

    def wish(self, scale: float, with_edge: bool) -> float:
        whole = self.edge * scale
        broken = max(self.least(scale), min(self.body, self.edge) * scale + _BEYOND + STUB * (whole < math.inf))
        return max(whole, self.least(scale)) if with_edge else max(min(whole, broken), self.least(scale))


@dataclass(frozen=True)
class Ruler:
    """One axis. `pieces` are the spans shown, each with the pixel of its zero; `breaks` are the pixels between."""

    step: float
    pieces: list[tuple[Span, float]]
    breaks: list[float]
    ends: Span

    def __call__(self, value: float) -> float:
        (low, high), zero = min(self.pieces, key=lambda piece: max(piece[0][0] - value, value - piece[0][1]))
        return zero + self.step * min(max(value, low), high)


@dataclass(frozen=True)
class Window:
    x: Ruler
    y: Ruler

    @property
    def scale(self) -> float:
        return self.x.step

    @property
    def frame(self) -> Box:
        return Box.around(*zip(self.x.ends, self.y.ends, strict=True))

    def ruler(self, axis: int) -> Ruler:
        return self.y if axis else self.x

    def point(self, at: Point) -> Point:
        return self.x(at[0]), self.y(at[1])

    def box(self, box: Box) -> Box:
        return Box.around(self.point((box.x0, box.y0)), self.point((box.x1, box.y1)))

    def polygons(self, polygons: Iterable[Sequence[Point]], within: Box) -> list[list[Point]]:
        """What is seen of convex polygons inside `within`, in pixels."""
        panes = [
            (Box(max(x0, within.x0), max(y0, within.y0), min(x1, within.x1), min(y1, within.y1)), zero_x, zero_y)
            for (x0, x1), zero_x in self.x.pieces
            for (y0, y1), zero_y in self.y.pieces
        ]
        return [
            [(zero_x + self.x.step * x, zero_y + self.y.step * y) for x, y in seen]
            for polygon in polygons
            for pane, zero_x, zero_y in panes
            if (seen := clipped(polygon, pane))
        ]

    def segments(self, segments: Iterable[Segment], within: Box) -> list[Segment]:
        return [(min(seen), max(seen)) for seen in self.polygons(segments, within) if len(set(seen)) > 1]


def fit(room: Box, across: tuple[Side, Side], upward: tuple[Side, Side], legible: float) -> Window:
    """The largest scale that shows the body and the near edges; it drops below `legible` only for the core."""
    axes = [(across, room.x1 - room.x0), (upward, room.y1 - room.y0)]
    largest = min((size - low.clear - high.clear) / (low.core + high.core) for (low, high), size in axes)
    smallest = min(legible, largest)

    def fits(scale: float, edges: Sequence[Side]) -> bool:
        return all(sum(side.wish(scale, side in edges) for side in pair) <= size + 1e-6 for pair, size in axes)

    def best(edges: Sequence[Side]) -> float:
        low, high = smallest, largest
        if fits(high, edges):
            return high
        for _ in range(12):
            middle = math.sqrt(low * high)
            low, high = (middle, high) if fits(middle, edges) else (low, middle)
        return low

    shown: list[Side] = []
    floor = max(best(shown) * _SACRIFICE, smallest)
    for side in sorted((*across, *upward), key=lambda side: side.edge):
        if fits(floor, [*shown, side]):
            shown.append(side)
    scale = best(shown)
    return Window(_ruler(across, shown, scale, room.x0, room.x1), _ruler(upward, shown, scale, room.y1, room.y0))


def _ruler(pair: tuple[Side, Side], shown: Sequence[Side], scale: float, start: float, end: float) -> Ruler:
    size, sense = abs(end - start), math.copysign(1, end - start)
    given = [side.wish(scale, side in shown) for side in pair]
    if sum(given) > size:
        least = [side.least(scale) for side in pair]
        spare = size - sum(least)
        first = min(given[0] - least[0], max(spare / 2, spare - (given[1] - least[1])))
        given = [least[0] + first, least[1] + spare - first]
    for _ in pair:
        hungry = [index for index, side in enumerate(pair) if given[index] < side.edge * scale]
        share = (size - sum(given)) / max(len(hungry), 1)
        for index in hungry:
            given[index] = min(given[index] + share, pair[index].edge * scale)
    zero = start + sense * ((size - sum(given)) / 2 + given[0])
    pieces, breaks, main = [], [], []
    for direction, side, pixels in zip((-1, 1), pair, given, strict=True):
        broken = pixels + 1e-6 < side.edge * scale < math.inf
        main.append(direction * (pixels - STUB * broken) / scale)
        if broken:
            near, far = direction * (side.edge - STUB / scale), direction * side.edge
            pieces.append(((min(near, far), max(near, far)), zero + sense * (direction * pixels - far * scale)))
            breaks.append(zero + sense * direction * (pixels - STUB))
    ends = (zero - sense * given[0], zero + sense * given[1])
    return Ruler(sense * scale, [((main[0], main[1]), zero), *pieces], breaks, ends)
