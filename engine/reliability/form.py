"""The first-order reliability method: the point of the limit surface nearest to the origin."""

from dataclasses import dataclass

import numpy as np

from ankerlex.engine.language.arrays import Value
from ankerlex.engine.reliability.limit_state import LimitState

MAX_ITERATIONS = 100
#: Beyond this distance, the squares of the sampling weights would underflow.
FARTHEST = 25.0
_DIFFERENCE, _TOLERANCE = 1e-4, 1e-3
#: The cloud has this many points, and the first design point lies this many of its standard deviations out.
_CLOUD, _REACH = 2048, 2.0
_RESTARTS, _APART = 8, 0.5
_STEPS = 0.5 ** np.arange(16)


@dataclass(frozen=True)
class DesignPoint:
    """`alpha` is the unit vector towards failure; `beta` is negative if the origin fails."""

    beta: float
    alpha: Value

    @property
    def point(self) -> Value:
        return self.beta * self.alpha


def design_points(state: LimitState) -> list[DesignPoint]:
    """One for each mode of failure found, the nearest first.

    From the origin, FORM follows the mode with the least margin there, which need not be the likeliest. So it
    starts again from failing points of a widened cloud, which reaches any nearer mode in any number of variables.
    """
    first = design_point(state)
    if first is None or first.beta <= 0:
        return [first] if first else []
    cloud = np.random.default_rng(0).standard_normal((_CLOUD, len(first.alpha))) * max(first.beta / _REACH, 1)
    sample, found = state.at(cloud), [first]
    starts = cloud[sample.failed & ~np.any(list(sample.doubts.values()), axis=0)]
    for _ in range(_RESTARTS):
        starts = starts[np.all([starts @ known.alpha < known.beta for known in found], axis=0)]
        if not len(starts):
            break
        other, starts = design_point(state, starts[0]), starts[1:]
        if other and other.beta > 0 and all(np.linalg.norm(other.point - known.point) > _APART for known in found):
            found.append(other)
    return sorted(found, key=lambda point: point.beta)


def design_point(state: LimitState, start: Value = 0.0) -> DesignPoint | None:
    """Hasofer–Lind steps, shortened until a merit function falls. None if they do not converge."""
    start = start + np.zeros(len(state.variables))
    origin = state.at(start[None])
    with np.errstate(all="ignore"):
        # Resistances are mostly products, whose logarithm is nearly linear.
        as_ratio = origin.demand[0] > 0 and origin.resistance[0] > 0
        return (_search(state, start, True) if as_ratio else None) or _search(state, start, False)


def _search(state: LimitState, u: Value, as_ratio: bool) -> DesignPoint | None:
    def margin(points: Value) -> Value:
        sample = state.at(points)
        value = np.log(sample.resistance / sample.demand) if as_ratio else sample.resistance - sample.demand
        return np.where(np.any(list(sample.doubts.values()), axis=0), np.nan, value)

    size = len(state.variables)
    stencil = _DIFFERENCE * np.vstack([np.zeros(size), np.eye(size), -np.eye(size)])
    for _ in range(MAX_ITERATIONS):
        around = margin(u + stencil)
        slope = (around[1 : size + 1] - around[size + 1 :]) / (2 * _DIFFERENCE)
        if not 0 < (steepness := np.linalg.norm(slope)) < np.inf:
            return None
        alpha = -slope / steepness
        beta = alpha @ u + around[0] / steepness
        if np.linalg.norm(step := beta * alpha - u) < _TOLERANCE:
            return DesignPoint(float(beta), alpha) if abs(beta) <= FARTHEST else None
        trials = u + _STEPS[:, None] * step
        penalty = (2 * max(np.linalg.norm(u), abs(beta)) + 1) / steepness
        merit = (trials**2).sum(1) / 2 + penalty * np.abs(margin(trials))
        if not np.isfinite(merit).any() or np.nanmin(merit) >= u @ u / 2 + penalty * abs(around[0]):
            return None
        u = trials[np.nanargmin(merit)]
    return None
