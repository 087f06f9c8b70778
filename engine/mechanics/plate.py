"""A rigid plate on anchors that only pull and concrete that only pushes, both linear.

The unknown is the strain plane. Internal forces are the gradient of a convex energy, and the tangent
stiffness times the plane equals them, so Newton's method needs one contact integration a step. All cases
are solved together, and each leaves the batch when it is in equilibrium.
"""

import numpy as np

from ankerlex.engine.mechanics.contact import corners, resultants, zone_moments
from ankerlex.engine.mechanics.types import NOISE, Flags, Floats

#: The largest unbalanced force or moment, as a share of the load.
TOLERANCE = 1e-10
MOST_STEPS = 400
#: Full Newton steps settle nearly every case. After this many, a step must also lower the energy.
_FREE_STEPS = 40
#: Keeps the stiffness invertible when the plate can turn freely, as on one anchor with no contact.
_SOFTNESS = 1e-13


def rigid_plate(
    x: Floats, y: Floats, rigidity: Floats, modulus: Floats,
    x_min: Floats, x_max: Floats, y_min: Floats, y_max: Floats,
    pull: Floats, moment_x: Floats, moment_y: Floats,
) -> tuple[Floats, Floats, Floats, Floats, Flags]:  # fmt: skip
    """Anchor tensions, the strain at the origin and its two slopes, and whether equilibrium was found.

    `rigidity` is one anchor's EA; the rectangle is where plate and concrete touch. Where no equilibrium
    is found, every number is NaN.
    """
    length = np.hypot(x_max - x_min, y_max - y_min) / 2
    load = np.array([pull, -moment_y / length, moment_x / length])
    scale = np.abs(load).max(0)
    load = load / np.where(scale > 0, scale, 1.0)
    x, y = x / length, y / length
    corner_x, corner_y = corners(x_min / length, x_max / length, y_min / length, y_max / length)
    plane = _solve(x, y, corner_x, corner_y, modulus * length**2 / rigidity, load)
    tension = plane[0] + plane[1] * x + plane[2] * y
    strain = plane * scale / rigidity
    solved = ~np.isnan(plane[0])
    return np.where(tension < NOISE, 0.0, tension) * scale, strain[0], strain[1] / length, strain[2] / length, solved


def _solve(x: Floats, y: Floats, corner_x: Floats, corner_y: Floats, ratio: Floats, load: Floats) -> Floats:
    """The plane, in units where an anchor's rigidity is 1 and the concrete's is `ratio`."""
    answer = np.full(load.shape, np.nan)
    pending = np.arange(load.shape[1])
    anchors = np.array([np.ones_like(x), x, y, x * x, x * y, y * y])
    pressed_flat = np.zeros_like(load)
    pressed_flat[0] = -1
    plane = _divide(anchors.sum(1) + zone_moments(pressed_flat, corner_x, corner_y), load)
    accepted, least_energy = plane, np.full(len(pending), np.inf)
    for step in range(MOST_STEPS):
        pulling = plane[0] + plane[1] * anchors[1] + plane[2] * anchors[2] > 0
        stiffness = (anchors * pulling).sum(1) + ratio * zone_moments(plane, corner_x, corner_y)
        residual = load - resultants(stiffness, plane)
        done = np.abs(residual).max(0) <= TOLERANCE
        answer[:, pending[done]] = plane[:, done]
        if done.all():
            break
        following = plane + _divide(stiffness, residual)
        if step >= _FREE_STEPS:
            energy = -((residual + load) * plane).sum(0) / 2
            better = energy <= least_energy + 1e-12 * np.abs(energy)
            following = np.where(better, following, accepted + (plane - accepted) / 4)
            accepted, least_energy = np.where(better, plane, accepted), np.where(better, energy, least_energy)
        plane = following
        if done.any():
            keep = np.flatnonzero(~done)
            pending = pending[keep]
            plane, accepted, least_energy, anchors, corner_x, corner_y, ratio, load = (
                array.take(keep, -1)
                for array in (plane, accepted, least_energy, anchors, corner_x, corner_y, ratio, load)
            )
    return answer


def _divide(stiffness: Floats, force: Floats) -> Floats:
    """Solve the symmetric 3×3 system by LDLᵀ."""
    a, b, c, d, e, f = stiffness
    soft = _SOFTNESS * (a + d + f + 1)
    a = a + soft
    l21, l31 = b / a, c / a
    d2 = np.maximum(d - l21 * b, 0.0) + soft
    l32 = (e - l31 * b) / d2
    d3 = np.maximum(f - l31 * c - l32 * l32 * d2, 0.0) + soft
    z2 = force[1] - l21 * force[0]
    u3 = (force[2] - l31 * force[0] - l32 * z2) / d3
    u2 = z2 / d2 - l32 * u3
    return np.array([force[0] / a - l21 * u2 - l31 * u3, u2, u3])
