"""What the benchmarks share. Figures are ratios of times taken within one run."""

import os
import platform
import time
from collections.abc import Callable


def best(work: Callable[[], object], repeats: int = 5) -> float:
    """The shortest of several runs, in seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def machine() -> str:
    return f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"


def side_by_side(*works: Callable[[], object], repeats: int) -> list[float]:
    """The shortest run of each. They take turns, so that a busy moment of the machine falls on all alike."""
    rounds = [[best(work, 1) for work in works] for _ in range(repeats)]
    return [min(times) for times in zip(*rounds, strict=True)]
