"""`select` against a batch check of every anchor at every depth: python benchmarks/selection.py (some minutes)"""

import time

from timing import best, machine
from workload import job, published, random_loads

from ankerlex.engine.check import check_job
from ankerlex.engine.editions import open_library
from ankerlex.engine.job import read_inputs
from ankerlex.engine.selection.options import Filters, options
from ankerlex.engine.selection.select import select_anchors, with_anchor

if __name__ == "__main__":
    library, revisions, loads, fastening = open_library(), published(), random_loads(100), with_anchor(job(), {})

    def select():
        return select_anchors(fastening, library, revisions, loads=loads)

    first, warm = best(select, 1), best(select, 3)
    edition = library.graph(fastening.code)
    values, _ = read_inputs(fastening, edition, loads)
    least, checked, start = {}, 0, time.perf_counter()
    for revision in revisions:
        for option in options(revision, edition, values, Filters()):
            for hef in option.depths:
                trial = with_anchor(fastening, option.anchor(hef, values))
                checked += 1
                if check_job(trial, library, lambda *_, own=revision: own, loads=loads).verdict == "pass":
                    least.setdefault(option.line, (*option.line[:3], hef))
    brute = time.perf_counter() - start
    found = sorted(tuple(candidate.anchor.values()) for candidate in select().candidates)
    assert found == sorted(least.values()), "select differs from brute force"
    print(machine())
    print(f"brute force: {checked} checks in {brute:.0f} s; the same {len(found)} anchors pass")
    print(
        f"select: {first:.1f} s the first time ({brute / first:.0f}× faster), then {warm:.1f} s ({brute / warm:.0f}×)"
    )
