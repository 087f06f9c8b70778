"""Tables 4 and 5 from the rules against sampling each cell once in NumPy: python benchmarks/reliability.py

NumPy is given each cell's factor, and draws a million cases of it. The rules have to find the factors.
"""

import numpy as np
from timing import machine, side_by_side

from ankerlex.engine.editions import open_library
from ankerlex.engine.reliability.ccd import ConeModel

CASES = 1_000_000


def from_rules():
    models = (ConeModel(open_library(), {"consequence_class": name}) for name in ("CC1", "CC2"))
    return [cell for model in models for row in model.table() for cell in row]


def in_numpy(cells):
    random = np.random.default_rng(2007)

    def lognormal(cov):
        variance = np.log1p(cov**2)
        return random.lognormal(-variance / 2, np.sqrt(variance), CASES)

    def failures(cell):
        scatter = lognormal(0.2) * np.sqrt(lognormal(cell.cov_fc)) * lognormal(6 / cell.hef) ** 1.5
        return np.count_nonzero(cell.calibration.factor * 2.26 * scatter < lognormal(0.2))

    return [failures(cell) for cell in cells]


if __name__ == "__main__":
    cells = from_rules()
    expected = np.array([CASES * cell.calibration.estimate.probabilities[0] for cell in cells])
    assert len(cells) == 40 and (abs(in_numpy(cells) - expected) < 5 * np.sqrt(expected)).all()
    by_hand, ruled = side_by_side(lambda: in_numpy(cells), from_rules, repeats=3)
    print(machine())
    print(f"NumPy {by_hand:.2f} s, rules {ruled:.2f} s: {ruled / by_hand:.2f}×")
