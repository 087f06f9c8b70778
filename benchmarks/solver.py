"""The plate solver on a million random joints, degenerate ones among them: python benchmarks/solver.py

Equilibrium is worked out again from the answer, so a case cannot count as converged on the solver's word.
"""

import sys
from pathlib import Path

import numpy as np
from timing import machine

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from joints import imbalance, random_joints

from ankerlex.engine.mechanics.plate import rigid_plate

LAYOUTS = [(1, 1), (2, 1), (1, 2), (1, 3), (2, 2), (3, 2), (2, 3), (3, 3)]
EACH, CHUNK = 125_000, 5000

if __name__ == "__main__":
    print(machine())
    print("layout   cases  unloaded  only pressed  not converged  worst imbalance")
    for nx, ny in LAYOUTS:
        unloaded = pressed = unsolved = worst = 0
        for seed in range(EACH // CHUNK):
            x, y, rigidity, modulus, area, loads = random_joints(nx, ny, CHUNK, seed)
            forces, *plane, solved = rigid_plate(x, y, rigidity, modulus, *area, *loads)
            assert (np.isnan(forces).all(0) == ~solved).all(), "a case gave numbers without converging"
            unloaded += (~loads.any(0)).sum()
            pressed += ((loads[0] < 0) & ~loads[1:].any(0)).sum()
            unsolved += (~solved).sum()
            worst = max(worst, imbalance(x, y, modulus, area, loads, forces, plane)[solved].max())
        print(f"{nx}×{ny}  {EACH:9} {unloaded:9} {pressed:13} {unsolved:14} {worst:16.1e}")
