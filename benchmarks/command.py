"""The command in a fresh process: its cold start, and a million cases from a file. python benchmarks/command.py

Peak memory is read with os.wait4, so this runs on Linux and macOS.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from timing import best, machine, side_by_side
from workload import JOB, SPREAD, random_table

EXAMPLE = Path(__file__).parent.parent / "examples" / "bracket.toml"


def python(*arguments: object) -> float:
    """The process's peak memory, in MB."""
    process = subprocess.Popen(
        [sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    assert process.returncode in (0, 1), arguments
    return usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def from_file(folder: Path, count: int) -> tuple[float, float]:
    table, peaks = folder / "loads.csv", []
    header = ",".join(["name", *(f"{name} [{'kN' if name[0] in 'NV' else 'kN*m'}]" for name in SPREAD)])
    rows = np.column_stack([np.arange(1, count + 1), random_table(count)])
    np.savetxt(table, rows, fmt=["C%d"] + ["%.4f"] * len(SPREAD), delimiter=",", header=header, comments="")
    seconds = best(lambda: peaks.append(python("-m", "ankerlex", "check", folder / "job.json", "--loads", table)), 3)
    return seconds, max(peaks)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # An installed program has its bytecode compiled and, after one run, its catalog filled.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ |= {"ANKERLEX_DB": f"{name}/catalog.db", "PYTHONPYCACHEPREFIX": f"{name}/bytecode"}
        (folder / "job.json").write_text(json.dumps(JOB))
        imports, cold = side_by_side(
            lambda: python("-c", "import numpy, pydantic, lark, sqlmodel"),
            lambda: python("-m", "ankerlex", "check", EXAMPLE),
            repeats=15,
        )
        print(machine())
        print(f"imports {imports:.2f} s, cold check {cold:.2f} s: {cold / imports:.2f}×")
        (few, _), (many, peak) = from_file(folder, 100_000), from_file(folder, 1_000_000)
        print(f"100,000 cases {few:.1f} s, 1,000,000 cases {many:.1f} s: {many / few:.1f}×, {peak:.0f} MB")
