"""The part of a rectangle where a strain plane presses on the concrete, integrated in closed form."""

import numpy as np

from ankerlex.engine.mechanics.types import Floats

_NEXT = np.array([1, 2, 3, 0])
_total = np.add.reduce


def corners(x_min: Floats, x_max: Floats, y_min: Floats, y_max: Floats) -> tuple[Floats, Floats]:
    """Anticlockwise, shaped (4, cases)."""
    return np.array([x_min, x_max, x_max, x_min]), np.array([y_min, y_min, y_max, y_max])


def zone_moments(plane: Floats, x: Floats, y: Floats) -> Floats:
    """The integrals of 1, x, y, x², xy, y² over the zone where plane[0] + plane[1]·x + plane[2]·y < 0.

    The zone is summed as a fan of triangles from a point on the neutral line. Its side along that line
    then adds nothing, and a tiny zone loses no digits to its distance from the origin.
    """
    strain = plane[0] + plane[1] * x + plane[2] * y
    inside = strain < 0
    x_to, y_to, inside_to = x[_NEXT], y[_NEXT], inside[_NEXT]
    crosses = inside != inside_to
    share = crosses * strain / np.where(crosses, strain - strain[_NEXT], 1.0)
    x_cut, y_cut = x + share * (x_to - x), y + share * (y_to - y)
    x0, y0 = _total(crosses * x_cut) / 2, _total(crosses * y_cut) / 2
    # A side wholly outside the zone shrinks to a point.
    px, py = np.where(inside, x, x_cut) - x0, np.where(inside, y, y_cut) - y0
    qx, qy = np.where(inside_to, x_to, x_cut) - x0, np.where(inside_to, y_to, y_cut) - y0
    twice = px * qy - qx * py
    mx, my = px + qx, py + qy
    area, sx, sy = _total(twice) / 2, _total(twice * mx) / 6, _total(twice * my) / 6
    xx = _total(twice * (mx * mx - px * qx)) / 12
    yy = _total(twice * (my * my - py * qy)) / 12
    xy = _total(twice * (mx * my + px * py + qx * qy)) / 24
    sx_all, sy_all = sx + x0 * area, sy + y0 * area
    return np.array(
        [area, sx_all, sy_all, xx + x0 * (sx + sx_all), xy + x0 * sy + y0 * sx_all, yy + y0 * (sy + sy_all)]
    )


def resultants(moments: Floats, plane: Floats) -> Floats:
    """The symmetric 3×3 matrix whose upper triangle is `moments`, times `plane`."""
    a, sx, sy, xx, xy, yy = moments
    e, kx, ky = plane
    return np.array([a * e + sx * kx + sy * ky, sx * e + xx * kx + xy * ky, sy * e + xy * kx + yy * ky])


def contact_pressure(
    strain: Floats, slope_x: Floats, slope_y: Floats, modulus: Floats,
    x_min: Floats, x_max: Floats, y_min: Floats, y_max: Floats,
) -> tuple[Floats, Floats, Floats, Floats]:  # fmt: skip
    """The pressure on a rectangle: its force, the force times its x and times its y, and its peak."""
    plane = np.array([strain, slope_x, slope_y])
    x, y = corners(x_min, x_max, y_min, y_max)
    pressed = modulus * ((x_max > x_min) & (y_max > y_min))
    force, times_x, times_y = -pressed * resultants(zone_moments(plane, x, y), plane)
    peak = pressed * np.maximum(-(strain + slope_x * x + slope_y * y).min(0), 0.0)
    return force, times_x, times_y, peak
