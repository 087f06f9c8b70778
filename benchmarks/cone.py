"""The cone clause from the rules against the same formulas in NumPy: python benchmarks/cone.py

Both get the projected area and the edge distances as inputs: those are geometry, and not the clause's formulas.
"""

import numpy as np
from timing import machine, side_by_side

from ankerlex.engine.editions import open_library
from ankerlex.engine.language.run import Run

CASES = 100_000


def random_inputs():
    random = np.random.default_rng(513)
    depth = random.uniform(40, 300, CASES)
    return {
        "h_ef": depth,
        "R_b_n": random.uniform(11, 43, CASES),
        "concrete.cracked": random.random(CASES) < 0.5,
        "concrete.dense_reinforcement": random.random(CASES) < 0.5,
        "gamma_Nc": random.uniform(1, 1.4, CASES),
        "A_c_N": 9 * depth**2 * random.uniform(0.5, 3, CASES),
        "c": random.uniform(50, 600, CASES),
        "confined": random.random(CASES) < 0.2,
        "c_max": random.uniform(50, 400, CASES),
        "s_max": random.uniform(0, 400, CASES),
        "e_N_1": random.uniform(0, 80, CASES),
        "e_N_2": random.uniform(0, 80, CASES),
    }


def in_numpy(v):
    """Formulas 7.9 to 7.17 of SP 513."""
    full = v["h_ef"]
    depth = np.where(v["confined"], np.minimum(np.maximum(v["c_max"] / 1.5, v["s_max"] / 3), full), full)
    spacing, distance = 3 * full * depth / full, 1.5 * full * depth / full
    basic = np.where(v["concrete.cracked"], 7.9, 11.3) * np.sqrt(v["R_b_n"]) * depth**1.5
    edge = np.minimum(0.7 + 0.3 * v["c"] / distance, 1)
    bars = np.where(v["concrete.dense_reinforcement"], np.minimum(0.5 + depth / 200, 1), 1)
    eccentric = 1 / (1 + 2 * v["e_N_1"] / spacing) / (1 + 2 * v["e_N_2"] / spacing)
    return basic / (1.5 * v["gamma_Nc"]) * v["A_c_N"] / spacing**2 * edge * bars * eccentric


if __name__ == "__main__":
    inputs, cone = random_inputs(), open_library().graph("sp513-2022").nodes["N_ult_c"]

    def from_rules():
        return Run(inputs, CASES).get(cone)

    np.testing.assert_allclose(from_rules(), in_numpy(inputs), rtol=1e-12)
    by_hand, ruled = side_by_side(lambda: in_numpy(inputs), from_rules, repeats=100)
    print(machine())
    print(f"NumPy {by_hand * 1e3:.2f} ms, rules {ruled * 1e3:.2f} ms: {ruled / by_hand:.2f}×")
