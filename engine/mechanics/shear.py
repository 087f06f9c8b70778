"""Shear and torsion shared among anchors of equal stiffness under a rigid plate."""

import numpy as np

from ankerlex.engine.mechanics.types import NOISE, Flags, Floats


def share_shear(
    x: Floats, y: Floats, takes_x: Flags, takes_y: Flags, shear_x: Floats, shear_y: Floats, torsion: Floats
) -> tuple[Floats, Floats, Flags]:
    """Each anchor's shear along x and y, and whether they can balance the load; NaN where they cannot.

    An anchor in a slotted hole takes nothing along the slot. Torsion is about the origin, from x towards y.
    """
    count_x, count_y = takes_x.sum(0), takes_y.sum(0)
    share_x, share_y = takes_x / np.maximum(count_x, 1), takes_y / np.maximum(count_y, 1)
    centre_x, centre_y = (share_y * x).sum(0), (share_x * y).sum(0)
    reach = np.maximum(np.hypot(x, y).max(0), 1.0)
    arm_x, arm_y = (
        np.where(takes & (np.abs(arm) > NOISE * reach), arm, 0.0)
        for takes, arm in ((takes_y, x - centre_x), (takes_x, y - centre_y))
    )
    polar = (arm_x**2 + arm_y**2).sum(0)
    twist = torsion + shear_x * centre_y - shear_y * centre_x
    rate = twist / np.where(polar > 0, polar, np.inf)
    noise = NOISE * (np.hypot(shear_x, shear_y) + np.abs(torsion) / reach)
    along_x, along_y = (
        np.where(np.abs(force) > noise, force, 0.0)
        for force in (share_x * shear_x - rate * arm_y, share_y * shear_y + rate * arm_x)
    )
    balanced = (
        ((count_x > 0) | (np.abs(shear_x) <= noise))
        & ((count_y > 0) | (np.abs(shear_y) <= noise))
        & ((polar > 0) | (np.abs(twist) <= noise * reach))
    )
    return np.where(balanced, along_x, np.nan), np.where(balanced, along_y, np.nan), balanced


def any_opposed(shear_x: Floats, shear_y: Floats) -> tuple[Flags]:
    """Whether the shears of some two anchors have a negative dot product."""
    noise = NOISE * (shear_x**2 + shear_y**2).max(0)
    opposed = np.zeros(shear_x.shape[1], dtype=bool)
    for first in range(len(shear_x) - 1):
        dots = shear_x[first] * shear_x[first + 1 :] + shear_y[first] * shear_y[first + 1 :]
        opposed |= dots.min(0) < -noise
    return (opposed,)
