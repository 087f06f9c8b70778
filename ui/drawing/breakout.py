"""The body of concrete that the governing mechanism breaks out, sized by the rules' own values."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ankerlex.engine.language.trace import Step
from ankerlex.engine.problems import InputError
from ankerlex.engine.result import CaseResult, CheckResult, Result
from ankerlex.ui.drawing.shapes import Box, Point, Segment, Span, merged, on_axis, sides, union_outline

#: The axis that each side's edge crosses, and the direction in which it lies.
SIDES = {"x_neg": (0, -1), "x_pos": (0, 1), "y_neg": (1, -1), "y_pos": (1, 1)}
#: The names of each tension mechanism's critical spacing and depth.
_CONES = {
    "tension.cone": ("s_cr", "h_ef_N"),
    "tension.bond": ("s_cr_Np", "h_ef"),
    "tension.splitting": ("s_cr_sp", "h_ef"),
}
_MECHANISMS = (*_CONES, "shear.pryout", "shear.edge")


@dataclass(frozen=True)
class Cones:
    """Each anchor with its projected area, not yet cut by the edges."""

    check: CheckResult
    areas: list[tuple[Point, Box]]
    depth: float

    def plan(self) -> list[list[Point]]:
        return [box.corners for _, box in self.areas]

    def outline(self) -> list[Segment]:
        return list(union_outline([box for _, box in self.areas]))

    def section(self, axis: int) -> list[list[Point]]:
        return [
            [(low, 0.0), (high, 0.0), (last, -self.depth), (first, -self.depth)]
            for (low, high), (first, last) in _bodies([(at[axis], box.span(axis)) for at, box in self.areas])
        ]


@dataclass(frozen=True)
class Prism:
    """`row` and `edge` are positions on `axis`, and `anchors` across it. `reach` is both sideways and down."""

    check: CheckResult
    axis: int
    row: float
    edge: float
    anchors: list[float]
    reach: float

    def plan(self) -> list[list[Point]]:
        spans = [(at, (at - self.reach, at + self.reach)) for at in self.anchors]
        return [
            [
                *(on_axis(self.axis, self.edge, end) for end in (low, high)),
                *(on_axis(self.axis, self.row, end) for end in (last, first)),
            ]
            for (low, high), (first, last) in _bodies(spans)
        ]

    def outline(self) -> list[Segment]:
        return [side for polygon in self.plan() for side in sides(polygon)]

    def section(self, axis: int) -> list[list[Point]]:
        return [[(self.row, 0.0), (self.edge, 0.0), (self.edge, -self.reach)]] if axis == self.axis else []


Breakout = Cones | Prism


class _Lacking(Exception):
    """The edition has no such value, or it is unknown."""


def governing_breakout(
    result: Result, case: CaseResult, anchors: Sequence[Point], tensioned: Sequence[bool]
) -> Breakout | None:
    loaded = [check for check in case.checks if check.id in _MECHANISMS and check.utilisation]
    if not loaded:
        return None
    check = max(loaded, key=lambda check: check.utilisation or 0.0)
    try:
        if check.id == "shear.edge":
            return _prism(result, case.name, check, anchors)
        if check.id == "shear.pryout":
            return _pryout(result, case.name, check, anchors)
        side, depth = (_known(result.value(name, case.name)) for name in _CONES[check.id])
    except (InputError, _Lacking):
        return None
    areas = [(at, Box.centred(at, side, side)) for at, pulled in zip(anchors, tensioned, strict=True) if pulled]
    return Cones(check, areas, depth) if areas else None


def _prism(result: Result, case: str, check: CheckResult, anchors: Sequence[Point]) -> Prism:
    side = check.member.get("edge", "")
    axis, sense = _known(SIDES.get(side))
    outer = sense * max(sense * at[axis] for at in anchors)
    edge = outer + sense * _known(result.value(f"c_edge@{side}", case))
    if result.value(f"next_governs@{side}", case):
        behind = result.explain(f"V_ult_next@{side}", case)
        distance, area = (_within(behind, name).value for name in ("c_1", "A0_c_V"))
    else:
        distance, area = (_known(result.value(f"{name}@{side}", case)) for name in ("c_1", "A0_c_V"))
    # One anchor's area on the side face is as deep as the reach, and twice as wide.
    reach = math.sqrt(area / 2)
    return Prism(check, axis, edge - sense * distance, edge, sorted({at[1 - axis] for at in anchors}), reach)


def _pryout(result: Result, case: str, check: CheckResult, anchors: Sequence[Point]) -> Cones:
    """Pry-out works the cone or the bond out again for other anchors, so its sizes are only in its own trace."""
    apart, number = result.value("pryout_apart", case), int(check.member.get("anchor", 1))
    trace = result.explain(f"V_ult_cp_an@{number}" if apart else "V_ult_cp", case)
    cones = {"N_ult_c": _CONES["tension.cone"], "N_ult_p": _CONES["tension.bond"]}
    options = [step for step in _within(trace, "N_ult_cp").uses if step.name in cones]
    weaker = _known(min(options, key=lambda step: step.value, default=None))
    if apart:
        x, y = anchors[number - 1]
        left, right, down, up = _within(weaker, "r_cp").value
        area = Box(x - left, y - down, x + right, y + up)
        return Cones(check, [((x, y), area)], _known(result.value("h_ef", case)))
    side, depth = (_within(weaker, name).value for name in cones[weaker.name])
    return Cones(check, [(at, Box.centred(at, side, side)) for at in anchors], depth)


def _within(trace: Step, name: str) -> Step:
    found: Step = _known(next((step for step, _ in trace.walk() if step.name == name and step.value), None))
    return found


def _known(value: Any) -> Any:
    if value is None:
        raise _Lacking
    return value


def _bodies(reaches: Sequence[tuple[float, Span]]) -> Iterator[tuple[Span, Span]]:
    """Anchors whose reaches overlap break out together: each body's span, and that of its anchors."""
    for low, high in merged([span for _, span in reaches]):
        inside = [at for at, _ in reaches if low <= at <= high]
        yield (low, high), (min(inside), max(inside))
