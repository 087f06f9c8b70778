"""Random joints for the plate solver, and a test of equilibrium that does not trust it."""

import numpy as np

from ankerlex.engine.mechanics.contact import contact_pressure


def random_joints(nx, ny, count, seed=0):
    """Off-centre bearing areas, rigidities over four decades, and loads over eight with a fifth of them zero."""
    random = np.random.default_rng([nx, ny, seed])
    columns, rows = np.meshgrid(np.arange(nx) - (nx - 1) / 2, np.arange(ny) - (ny - 1) / 2)
    x, y = (grid.reshape(-1, 1) * random.uniform(40, 600, count) for grid in (columns, rows))
    rim = 10 ** random.uniform(0.7, 2.5, (4, count))
    area = (x.min(0) - rim[0], x.max(0) + rim[1], y.min(0) - rim[2], y.max(0) + rim[3])
    loads = random.normal(size=(3, count)) * 10 ** random.uniform(-6, 2, (3, count)) * (random.random((3, count)) > 0.2)
    return x, y, 10 ** random.uniform(5, 9, count), np.full(count, 3e4), area, loads * [[1e3], [1e5], [1e5]]


def imbalance(x, y, modulus, area, loads, forces, plane):
    """The largest force or moment left over, as a share of the load; in N where there is no load."""
    push, push_x, push_y, _ = contact_pressure(*plane, modulus, *area)
    internal = np.array([forces.sum(0) - push, (forces * y).sum(0) - push_y, push_x - (forces * x).sum(0)])
    arm = np.array([[1], [300], [300]])
    size = np.abs(loads / arm).max(0)
    return np.abs((internal - loads) / arm).max(0) / np.where(size > 0, size, 1)
