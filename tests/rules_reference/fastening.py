"""A job as plain numbers: its anchor, concrete and geometry."""

import math
from typing import NamedTuple

from shapely import box

from .anchors import anchor_for

#: Rb,n, Rb and Eb by SP 63.13330.
CONCRETE = {
    "B25": (18.5, 14.5, 30e3),
    "B30": (22, 17, 32.5e3),
    "B35": (25.5, 19.5, 34.5e3),
    "B40": (29, 22, 36e3),
    "B45": (32, 25, 37e3),
    "B50": (36, 27.5, 38e3),
    "B55": (39.5, 30, 39e3),
    "B60": (43, 33, 39.5e3),
}
#: Each side's axis and the sign of its outward normal.
SIDES = {"x_neg": (0, -1), "x_pos": (0, 1), "y_neg": (1, -1), "y_pos": (1, 1)}
FAR = 1e6
#: A force below this is round-off.
NO_FORCE = 1e-4
GAMMA_BT = 1.5


class OutOfScope(Exception):
    pass


class Check(NamedTuple):
    demand: float
    resistance: float

    @property
    def utilisation(self):
        return self.demand / self.resistance if self.resistance > 0 else math.inf


class Fastening:
    def __init__(self, job):
        self.anchor = anchor_for(job)
        if self.anchor is None:
            raise OutOfScope("passport")
        self.job = job
        self.sto = job["code"] == "sto048-2020"
        self.concrete, self.plate, self.layout = job["concrete"], job["plate"], job["layout"]
        self.standoff, self.conditions = job.get("standoff", {}), job.get("conditions", {})
        self.h, self.cracked = self.concrete["h"], self.concrete["cracked"]
        self.gamma_t = self.conditions.get("gamma_t", 1)
        Rbn, Rb, self.Eb = CONCRETE[self.concrete["class"]]
        self.Rbn, self.Rb = Rbn * self.gamma_t, Rb * self.gamma_t

        self.counts = (self.layout["nx"], self.layout["ny"])
        self.spacings = (self.layout.get("sx", 0), self.layout.get("sy", 0))
        xs, ys = ([(i - (n - 1) / 2) * s for i in range(n)] for n, s in zip(self.counts, self.spacings, strict=True))
        self.points = [(x, y) for y in ys for x in xs if x or y or not self.layout.get("omit_centre")]
        self.edges = job.get("edges", {})
        #: How far each edge is from the group's centre.
        self.reach = {side: (xs, ys)[axis][-1] + self.edges.get(side, FAR) for side, (axis, _) in SIDES.items()}
        self.member = box(-self.reach["x_neg"], -self.reach["y_neg"], self.reach["x_pos"], self.reach["y_pos"])
        #: Paths that the calculation took, so that a sample can prove its reach.
        self.paths = set()

    def distance(self, points, side):
        axis, sign = SIDES[side]
        return self.reach[side] - max(sign * point[axis] for point in points)

    def distances(self, points):
        return [self.distance(points, side) for side in SIDES]

    @property
    def near_edges(self):
        """5.5."""
        return [side for side, c in self.edges.items() if c < max(10 * self.anchor.hef, 60 * self.anchor.d_shear)]

    @property
    def gap(self):
        return self.standoff.get("gap", 0)

    @property
    def in_the_air(self):
        return self.gap > 0 and not self.standoff.get("grout")

    @property
    def oversize(self):
        """Table 5.1, whose clearance is 2 mm for every diameter from 10 to 24 mm."""
        return self.plate.get("hole", 0) > self.anchor.d_shear + 2

    @property
    def clamped(self):
        """6.4."""
        return self.standoff.get("clamped", False) and (not self.oversize or self.plate.get("filled", False))

    @property
    def lever_arm(self):
        """Formula 6.1, or None where 6.5 lets it be ignored."""
        d = self.anchor.d_shear
        bedded = self.gap == 0 or (not self.in_the_air and self.gap <= d / 2 and self.standoff["grout_strength"] >= 30)
        if bedded and self.plate.get("solid_steel", True) and not self.oversize:
            return None
        a3 = 0 if self.standoff.get("nut") else d / 2
        return (a3 + self.gap + self.plate["t"] / 2) / (2 if self.clamped else 1)

    @property
    def free_length(self):
        return (self.lever_arm or 0) * (2 if self.clamped else 1)

    @property
    def EI(self):
        return 2e5 * math.pi * (0.85 * self.anchor.d) ** 4 / 64


def spacings_of(points):
    """The spacing in each direction in which the points have more than one row."""
    rows = (sorted({point[axis] for point in points}) for axis in (0, 1))
    return [(row[-1] - row[0]) / (len(row) - 1) for row in rows if len(row) > 1]
