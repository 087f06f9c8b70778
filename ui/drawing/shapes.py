"""Points, boxes and polygons in a plane."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

Point = tuple[float, float]
Segment = tuple[Point, Point]
Span = tuple[float, float]


class Box(NamedTuple):
    x0: float
    y0: float
    x1: float
    y1: float

    @classmethod
    def around(cls, *points: Point, margin: float = 0.0) -> "Box":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin)

    @classmethod
    def centred(cls, at: Point, width: float, height: float) -> "Box":
        return cls(at[0] - width / 2, at[1] - height / 2, at[0] + width / 2, at[1] + height / 2)

    @property
    def centre(self) -> Point:
        return (self.x0 + self.x1) / 2, (self.y0 + self.y1) / 2

    @property
    def corners(self) -> list[Point]:
        return [(self.x0, self.y0), (self.x1, self.y0), (self.x1, self.y1), (self.x0, self.y1)]

    def span(self, axis: int) -> Span:
        return self[axis], self[axis + 2]

    def meets_any(self, others: Iterable["Box"]) -> bool:
        left, top, right, bottom = self
        return any(left < x1 and x0 < right and top < y1 and y0 < bottom for x0, y0, x1, y1 in others)

    def nearest(self, point: Point) -> Point:
        return min(max(point[0], self.x0), self.x1), min(max(point[1], self.y0), self.y1)


def on_axis(axis: int, along: float, across: float) -> Point:
    return (across, along) if axis else (along, across)


def moved(point: Point, direction: Point, distance: float) -> Point:
    return point[0] + direction[0] * distance, point[1] + direction[1] * distance


def sides(polygon: Sequence[Point]) -> list[Segment]:
    return list(pairwise([*polygon, *polygon[:1]]))


def where_negative(polygon: Sequence[Point], constant: float, slope_x: float, slope_y: float) -> list[Point]:
    """The part of a convex polygon where constant + slope_x·x + slope_y·y is not above zero."""
    kept = []
    for p, q in sides(polygon):
        at_p, at_q = constant + slope_x * p[0] + slope_y * p[1], constant + slope_x * q[0] + slope_y * q[1]
        if at_p <= 0:
            kept.append(p)
        if at_p * at_q < 0:
            kept.append(moved(p, (q[0] - p[0], q[1] - p[1]), at_p / (at_p - at_q)))
    return kept


def clipped(polygon: Sequence[Point], box: Box) -> list[Point]:
    """The part of a convex polygon, or of a segment, inside a box, whose sides may be at infinity."""
    kept = list(polygon)
    for limit in ((box.x0, -1, 0), (-box.x1, 1, 0), (box.y0, 0, -1), (-box.y1, 0, 1)):
        if any(limit[0] + limit[1] * x + limit[2] * y > 0 for x, y in kept):
            kept = where_negative(kept, *limit)
    return kept


def union_outline(boxes: Sequence[Box]) -> Iterator[Segment]:
    """The sides of some boxes, less the parts that lie within the others."""
    for axis in (0, 1):
        cuts = sorted({end for box in boxes for end in box.span(axis)})
        for level in sorted({end for box in boxes for end in box.span(1 - axis)}):
            before = [box.span(axis) for box in boxes if box[1 - axis] < level <= box[3 - axis]]
            after = [box.span(axis) for box in boxes if box[1 - axis] <= level < box[3 - axis]]
            pieces = (piece for piece in pairwise(cuts) if _covers(before, piece) != _covers(after, piece))
            yield from ((on_axis(axis, low, level), on_axis(axis, high, level)) for low, high in merged(list(pieces)))


def merged(spans: Sequence[Span]) -> list[Span]:
    """Spans that touch or overlap, joined."""
    joined: list[Span] = []
    for low, high in sorted(spans):
        if joined and low <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(joined[-1][1], high))
        else:
            joined.append((low, high))
    return joined


def _covers(spans: Sequence[Span], piece: Span) -> bool:
    return any(low <= piece[0] and piece[1] <= high for low, high in spans)
