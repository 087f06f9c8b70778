"""The distributions of a limit state's two sides, for a chart."""

from dataclasses import dataclass

import numpy as np

from ankerlex.engine.language.arrays import Value
from ankerlex.engine.reliability.limit_state import LimitState
from ankerlex.engine.sweep import CHUNK

_CHUNKS, _BINS = 64, 160
#: Savitzky and Golay's weights, which do not flatten a peak.
_SMOOTHING = np.array([-2, 3, 6, 7, 6, 3, -2]) / 21


@dataclass(frozen=True)
class Densities:
    """Probability densities at `values`, in base units."""

    values: Value
    demand: Value
    resistance: Value


def densities(state: LimitState) -> Densities:
    """Smoothed histograms of a fixed sample, from zero to where only 1% of either side is left."""
    random = np.random.default_rng(0)
    samples = [state.at(random.standard_normal((CHUNK, len(state.variables)))) for _ in range(_CHUNKS)]
    sides = np.hstack([(sample.demand, sample.resistance) for sample in samples])
    edges = np.linspace(0, np.nanquantile(sides, 0.99, axis=1).max(), _BINS + 1)
    demand, resistance = (_density(side, edges) for side in sides)
    return Densities((edges[:-1] + edges[1:]) / 2, demand, resistance)


def _density(sample: Value, edges: Value) -> Value:
    counts = np.pad(np.histogram(sample, edges)[0], len(_SMOOTHING) // 2, "edge")
    return np.convolve(counts, _SMOOTHING, "valid").clip(0) / (len(sample) * edges[1])
