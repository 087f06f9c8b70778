"""A check against one plate solve in structuralcodes: python benchmarks/check.py (needs the `bench` extra)"""

from peer import plate_solve
from timing import machine, side_by_side
from workload import JOB, job, passport, random_loads

from ankerlex.engine.check import check_job
from ankerlex.engine.editions import open_library
from ankerlex.engine.job import job_from

CASES = 100_000

if __name__ == "__main__":
    library, revision, solve = open_library(), passport(), plate_solve()
    table, fastening = random_loads(CASES), job()
    single = job_from(JOB | {"load": {"N": 20, "Vx": 4, "Vy": -3, "Mx": 8, "My": 4, "T": 0.3}})

    def many():
        return check_job(fastening, library, lambda *_: revision, loads=table).cases.envelope()

    def one():
        return check_job(single, library, lambda *_: revision)

    def governing_traced():
        result = one()
        return result.explain(result.governing.governing.id)

    def all_traced():
        result = one()
        return [result.explain(check.id) for check in result.governing.checks]

    print(machine())
    peer, batch = side_by_side(solve, many, repeats=7)
    print(f"structuralcodes: {peer * 1e3:.1f} ms")
    print(f"full check of {CASES} cases: {batch / CASES * 1e6:.1f} µs a case, {peer * CASES / batch:.0f}× faster")
    peer, *times = side_by_side(solve, one, governing_traced, all_traced, repeats=100)
    for title, seconds in zip(("no trace", "the governing check's trace", "every check's trace"), times, strict=True):
        print(f"one check with {title}: {seconds * 1e3:.1f} ms, {seconds / peer:.2f}× the peer's time")
