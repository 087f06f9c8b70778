"""What there is to draw, read from a result. Lengths are in mm, forces in kN."""

import math
from dataclasses import dataclass
from typing import Any

from ankerlex.engine.problems import InputError
from ankerlex.engine.result import AnchorForce, Result
from ankerlex.ui.drawing.breakout import SIDES, Breakout, governing_breakout
from ankerlex.ui.drawing.shapes import Box, Point, where_negative

LOADS = ("N", "Vx", "Vy", "Mx", "My", "T")


@dataclass(frozen=True)
class Bearing:
    """The strain under the plate, as its value at the origin and two slopes, and the zone where it presses."""

    plane: tuple[float, float, float]
    zone: list[Point]
    stress: float


@dataclass(frozen=True)
class Scene:
    """`member` is infinite where it has no edge. `forces` is empty for a case out of scope."""

    anchors: list[Point]
    forces: tuple[AnchorForce, ...]
    tensioned: list[bool]
    diameter: float
    hole: float
    slotted: list[bool]
    slot_axis: int
    bonded: bool
    embedment: float | None
    member: Box
    thickness: float
    plate: Box | None
    plate_thickness: float | None
    gap: float
    grout: bool
    nut: bool
    profile: Box | None
    load_point: Point
    load_height: float
    loads: dict[str, float]
    moments: Point
    bearing: Bearing | None
    breakout: Breakout | None

    @property
    def footprint(self) -> Box:
        """The anchors, the plate, the profile and the point of the loads."""
        group = Box.around(*self.anchors, margin=max(self.hole, self.diameter) / 2)
        boxes = filter(None, (group, self.plate, self.profile))
        return Box.around(*(corner for box in boxes for corner in box.corners), self.load_point)

    def rows(self, axis: int) -> list[float]:
        return sorted({anchor[axis] for anchor in self.anchors})


def read_scene(result: Result, case_name: str | None) -> Scene | None:
    case = result.case(case_name)

    def value(name: str) -> Any:
        try:
            return result.value(name, case.name)
        except InputError:
            return None

    def each(name: str) -> list[Any]:
        found = value(name)
        return found if isinstance(found, list) else [found]

    xs, ys = each("x"), each("y")
    if None in xs or None in ys:
        return None

    def flags(name: str) -> list[bool]:
        found = [bool(flag) for flag in each(name)]
        return found if len(found) == len(xs) else [False] * len(xs)

    def rectangle(name: str, centre: Point) -> Box | None:
        width, height = value(f"{name}.bx"), value(f"{name}.by")
        return Box.centred(centre, width, height) if width and height else None

    anchors = list(zip(xs, ys, strict=True))
    far = {"x_min": -math.inf, "y_min": -math.inf, "x_max": math.inf, "y_max": math.inf}
    member = Box(*(value(name) or default for name, default in far.items()))
    load_point = (value("offset.x") or 0.0, value("offset.y") or 0.0)
    tensioned = flags("tensioned") if case.anchors else [False] * len(xs)
    diameter = value("d_nom") or value("d") or 0.0
    solved = bool(case.anchors and value("touches"))
    plane = [value(name) for name in ("epsilon_0", "kappa_x", "kappa_y") if solved]
    contact = [value(name) for name in ("x_b_min", "y_b_min", "x_b_max", "y_b_max") if solved]
    return Scene(
        anchors=anchors,
        forces=case.anchors,
        tensioned=tensioned,
        diameter=diameter,
        hole=value("plate.hole") or diameter,
        slotted=flags("slotted"),
        slot_axis=SIDES.get(value("plate.slots"), (0, 1))[0],
        bonded=bool(value("bonded")),
        embedment=value("h_ef"),
        member=member,
        thickness=value("concrete.h") or math.inf,
        plate=rectangle("plate", (0.0, 0.0)),
        plate_thickness=value("plate.t"),
        gap=value("standoff.gap") or 0.0,
        grout=bool(value("standoff.grout")),
        nut=bool(value("standoff.nut")),
        profile=rectangle("profile", load_point),
        load_point=load_point,
        load_height=value("offset.z") or 0.0,
        loads={name: load for name in LOADS if (load := value(f"load.{name}"))},
        moments=(value("M_x") or 0.0, value("M_y") or 0.0),
        bearing=_bearing(plane, contact, value("sigma_b")) if solved else None,
        breakout=governing_breakout(result, case, anchors, tensioned),
    )


def _bearing(plane: list[Any], contact: list[Any], stress: float | None) -> Bearing | None:
    if not stress or None in plane or None in contact:
        return None
    zone = where_negative(Box(*contact).corners, *plane)
    return Bearing((plane[0], plane[1], plane[2]), zone, stress) if len(zone) > 2 else None
