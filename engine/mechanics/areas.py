"""Projected areas of breakout bodies."""

import numpy as np

from ankerlex.engine.mechanics.types import Flags, Floats


def covered_area(
    x: Floats, y: Floats, chosen: Flags, side: Floats, x_min: Floats, x_max: Floats, y_min: Floats, y_max: Floats
) -> tuple[Floats]:
    """The area of the union of squares centred on the chosen anchors, inside a rectangle.

    The squares' sides cut the plane into vertical strips. Going up through the anchors, each adds to the
    strips it spans the height that those below it have not covered.
    """
    if (y[1:] < y[:-1]).any():
        order = np.argsort(y, axis=0, kind="stable")
        x, y = np.take_along_axis(x, order, 0), np.take_along_axis(y, order, 0)
        chosen = np.take_along_axis(chosen, order, 0)
    left, right = np.maximum(x - side / 2, x_min), np.minimum(x + side / 2, x_max)
    bottom, top = np.maximum(y - side / 2, y_min), np.minimum(y + side / 2, y_max)
    cuts = np.sort(np.concatenate([left, right]), axis=0)
    middles = (cuts[1:] + cuts[:-1]) / 2
    height, reached = np.zeros(middles.shape), np.full(middles.shape, -np.inf)
    for anchor in range(len(x)):
        spans = chosen[anchor] & (left[anchor] < middles) & (middles < right[anchor])
        height += spans * np.maximum(top[anchor] - np.maximum(bottom[anchor], reached), 0.0)
        reached = np.where(spans, top[anchor], reached)
    return ((height * (cuts[1:] - cuts[:-1])).sum(0),)
