"""Sampling a limit state a chunk at a time. Only sums are kept."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from ankerlex.engine.language.arrays import Value
from ankerlex.engine.reliability.form import DesignPoint
from ankerlex.engine.reliability.limit_state import LimitState
from ankerlex.engine.sweep import CHUNK, Progress

#: Samples at the design point for each one at the origin. The latter bound the weights, wherever else failure lies.
_AT_DESIGN_POINT = 9
#: Further regions of failure are looked for up to this far beyond β, where they are too rare to matter.
_BEYOND = 1.5


@dataclass
class Tally:
    """`total`, `squares` and `moment` sum the weights of the counted samples, their squares, and their points."""

    samples: int
    moment: Value
    failures: int = 0
    total: float = 0.0
    squares: float = 0.0
    outside: int = 0
    doubts: Counter[str] = field(default_factory=Counter)


def other_regions(state: LimitState, design: DesignPoint, further: list[DesignPoint]) -> Value:
    """Further design points, and on each half-axis the nearest point of the rarer outcome that `design` misses."""
    size, side = len(state.variables), 1 if design.beta >= 0 else -1
    radii = np.linspace(0, abs(design.beta) + _BEYOND, 41)[1:]
    rays = np.vstack([np.eye(size), -np.eye(size)])[:, None, :] * radii[:, None]
    rare = state.at(rays.reshape(-1, size)).failed.reshape(2 * size, -1) == (side > 0)
    nearest = rays[np.arange(2 * size), rare.argmax(1)][rare.any(1)]
    missed = nearest[side * nearest @ design.alpha < abs(design.beta) - 0.5]
    return np.vstack([missed, *(other.point for other in further if other.beta < design.beta + _BEYOND)])


def centres_of(design: DesignPoint, others: Value) -> Value:
    """Samples take these centres in turn."""
    return np.vstack([*[design.point] * _AT_DESIGN_POINT, np.zeros_like(design.point), *others, *others, *others])


def tally(
    state: LimitState,
    centres: Value,
    samples: int,
    seed: int,
    *,
    count_safe: bool = False,
    chunk: int = CHUNK,
    progress: Progress | None = None,
) -> Tally:
    """With the origin as the only centre, every weight is 1: plain Monte Carlo."""
    random, sums = np.random.default_rng(seed), Tally(samples, np.zeros(len(state.variables)))
    turns = samples // len(centres) + (np.arange(len(centres)) < samples % len(centres))
    distinct, which = np.unique(centres, axis=0, return_inverse=True)
    shares, offsets = np.bincount(which.ravel(), turns) / samples, (distinct**2).sum(1) / 2
    cycle = np.tile(centres, (chunk // len(centres) + 2, 1))
    for start in range(0, samples, chunk):
        # Drawn row by row, a sample gets the same numbers however the rows are divided into chunks.
        points = random.standard_normal((min(chunk, samples - start), centres.shape[1]))
        points += cycle[start % len(centres) :][: len(points)]
        sample = state.at(points)
        counted = points[sample.failed != count_safe]
        weights = 1 / (np.exp(counted @ distinct.T - offsets) @ shares)
        sums.failures += int(np.count_nonzero(sample.failed))
        sums.total += float(weights.sum())
        sums.squares += float(weights @ weights)
        sums.moment += weights @ counted
        sums.outside += int(np.count_nonzero(sample.outside))
        sums.doubts.update({cause: int(np.count_nonzero(marked)) for cause, marked in sample.doubts.items()})
        if progress:
            progress(start + len(points), samples)
    return sums
