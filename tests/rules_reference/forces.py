"""Section 6: from the loads to the forces in the anchors."""

import math

import numpy as np

from .fastening import SIDES, OutOfScope
from .plate import Plate


def holds(f, point, axis):
    """Whether an anchor takes shear along an axis (6.15)."""
    slots = f.plate.get("slots", "none")
    return slots == "none" or SIDES[slots][0] != axis or f.distance([point], slots) > f.distance(f.points, slots)


def share(f, Vx, Vy, T):
    """6.14 а and 6.16: each anchor is a pair of equal springs, less the one along its slot."""
    springs = np.array(
        [[np.array([1, 0, -y]) * holds(f, (x, y), 0), np.array([0, 1, x]) * holds(f, (x, y), 1)] for x, y in f.points]
    )
    stiffness = sum(pair.T @ pair for pair in springs)
    movement = np.linalg.pinv(stiffness) @ (Vx, Vy, T)
    if not np.allclose(stiffness @ movement, (Vx, Vy, T), atol=1e-3):
        raise OutOfScope("mechanism")
    return springs @ movement


def friction_allowed(f):
    """6.6."""
    steady = (
        not f.conditions.get("alternating")
        and not f.conditions.get("dynamic")
        and f.conditions.get("seismicity", 0) < 7
    )
    return steady and not f.near_edges and not f.in_the_air and f.gap <= f.anchor.d_shear / 2


class Forces:
    def __init__(self, f, load):
        N, Vx, Vy = (1e3 * load.get(name, 0) for name in ("N", "Vx", "Vy"))
        Mx, My, T = (1e6 * load.get(name, 0) for name in ("Mx", "My", "T"))
        x, y, z = (f.job.get("offset", {}).get(axis, 0) for axis in "xyz")
        Mx, My, T = Mx + y * N - z * Vy, My + z * Vx - x * N, T + x * Vy - y * Vx
        if f.clamped and f.lever_arm:
            f.paths.add("end moments")
            Mx -= Vy * f.lever_arm * (f.counts[1] > 1)
            My += Vx * f.lever_arm * (f.counts[0] > 1)
        self.plate = Plate(f, N, Mx, My)
        self.N = self.plate.forces

        V = math.hypot(Vx, Vy)
        if V and f.plate.get("friction") and friction_allowed(f):
            left = max(1 - 0.25 * self.plate.compression / V, 0)
            f.paths.add("friction takes all" if left == 0 else "friction takes part" if left < 1 else "no friction")
            Vx, Vy = Vx * left, Vy * left
        self.V, self.T, self.sheared = (Vx, Vy), T, bool(Vx or Vy or T)
        self.shears = share(f, Vx, Vy, T)
