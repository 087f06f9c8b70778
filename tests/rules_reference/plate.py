"""The rigid plate (6.9 to 6.11), solved by minimising its energy.

The strain at a point is `strain · (1, x, y)`, positive in tension.
"""

from itertools import pairwise

import numpy as np
from shapely import Polygon, box

from .fastening import FAR, SIDES, Check, OutOfScope

E_STEEL = 2e5


def integrals(polygon):
    """The integral of p·pᵀ over a convex polygon, for p = (1, x, y). Midpoints are exact for a quadratic."""
    if polygon.is_empty or polygon.area == 0:
        return np.zeros((3, 3))
    corners = np.array([(1, x, y) for x, y in polygon.exterior.coords[:-1]])
    total = np.zeros((3, 3))
    for b, c in pairwise(corners[1:]):
        triangle = np.array([corners[0], b, c])
        midpoints = (triangle + triangle[[1, 2, 0]]) / 2
        total += abs(np.linalg.det(triangle)) / 6 * midpoints.T @ midpoints
    return total


def pressed_part(footprint, strain):
    corners = [strain @ (1, x, y) for x, y in footprint.exterior.coords]
    if max(corners) <= 0:
        return footprint
    if min(corners) >= 0:
        return Polygon()
    slope = np.hypot(*strain[1:])
    up = strain[1:] / slope
    origin, along, size = -strain[0] / slope * up, np.array([-up[1], up[0]]), 2 * footprint.length
    return footprint & Polygon([origin + size * step for step in (along, -along, -along - up, along - up)])


class Plate:
    """The plate in equilibrium with N, Mx and My."""

    def __init__(self, f, N, Mx, My):
        self.f = f
        self.rows = np.array([(1, x, y) for x, y in f.points])
        by_steel = f.plate.get("stiffness") == "steel"
        self.EA = E_STEEL * np.pi * f.anchor.d**2 / 4 if by_steel else f.anchor.C_N[0] * f.anchor.hef
        self.footprint = box(-f.plate["bx"] / 2, -f.plate["by"] / 2, f.plate["bx"] / 2, f.plate["by"] / 2) & f.member
        load = np.array([N, -My, Mx], dtype=float)
        if f.in_the_air:
            stiffness = self.EA * self.rows.T @ self.rows
            self.strain = np.linalg.pinv(stiffness) @ load
            if not np.allclose(stiffness @ self.strain, load, atol=1e-3):
                raise OutOfScope("mechanism")
            self.forces = list(self.EA * self.rows @ self.strain)
            self.pressed = Polygon()
        else:
            self.strain = self.minimise(load)
            self.forces = list(np.maximum(self.EA * self.rows @ self.strain, 0))
            self.pressed = pressed_part(self.footprint, self.strain)

    def stiffness(self, strain):
        pulled = self.rows[self.rows @ strain > 0]
        return self.EA * pulled.T @ pulled + self.f.Eb * integrals(pressed_part(self.footprint, strain))

    def minimise(self, load):
        """Newton's method, halving a step until the energy falls. A faint spring holds directions that are free."""
        size = np.array([1, self.footprint.length, self.footprint.length])
        spring = 1e-10 * self.EA * np.diag(size**2)
        strain = np.array([load[0] / (self.EA * len(self.rows)), 0, 0])
        stiffness = self.stiffness(strain)
        for _ in range(200):
            residual = load - stiffness @ strain
            if np.linalg.norm(residual / size) <= 1e-10 * np.linalg.norm(load / size):
                return strain
            energy = strain @ stiffness @ strain / 2 - load @ strain
            step = np.linalg.solve(stiffness + spring, residual)
            while True:
                trial = strain + step
                stiffness = self.stiffness(trial)
                if trial @ stiffness @ trial / 2 - load @ trial <= energy + 1e-11 * abs(energy):
                    break
                step /= 2
            strain = trial
        raise ArithmeticError("the plate's equilibrium was not found")

    def pressure_on(self, region):
        """The force of the concrete on a region, and its first moments along x and y."""
        return -self.f.Eb * integrals(self.pressed & region) @ self.strain

    @property
    def compression(self):
        return self.pressure_on(self.footprint)[0]

    def bearing(self):
        """6.9 в."""
        peak = max(-self.f.Eb * self.strain @ (1, x, y) for x, y in self.footprint.exterior.coords)
        return Check(peak, min(self.f.Rb, 0.55 * self.f.standoff.get("grout_strength", np.inf)))

    def bending(self):
        """6.11: the plate as a cantilever at each face of the profile."""
        f, stresses = self.f, []
        centre = [f.job.get("offset", {}).get(axis, 0) for axis in "xy"]
        profile, plate = ([table["bx"], table["by"]] for table in (f.job["profile"], f.plate))
        for axis, sign in SIDES.values():
            face = centre[axis] + sign * profile[axis] / 2
            bounds = [-FAR, -FAR, FAR, FAR]
            bounds[axis if sign > 0 else axis + 2] = face
            pressure = self.pressure_on(box(*bounds))
            of_concrete = sign * (pressure[1 + axis] - face * pressure[0])
            arms = [max(sign * (point[axis] - face), 0) for point in f.points]
            of_anchors = np.abs(self.forces) @ arms
            overhang = max(plate[axis] / 2 - sign * face, 0)
            width = min(plate[1 - axis], profile[1 - axis] + 2 * overhang)
            hole = f.plate.get("hole", f.anchor.d_shear + 2)
            alone = (abs(N) * arm / min(2 * arm + hole, width) for N, arm in zip(self.forces, arms, strict=True))
            stresses.append(6 * max(of_concrete / width, of_anchors / width, *alone) / f.plate["t"] ** 2)
        inside = (all(abs(point[i] - centre[i]) <= profile[i] / 2 for i in (0, 1)) for point in f.points)
        hidden = any(within and N > 1e-6 for within, N in zip(inside, self.forces, strict=True))
        return Check(0 if hidden and max(stresses) <= f.plate["Ry"] else max(stresses), f.plate["Ry"])
