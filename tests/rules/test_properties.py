"""Seeded random fastenings: symmetry, equilibrium, and a batch against its cases."""

import random

import pytest

from support import check

ANCHORS = [
    {"product": "FAZ II", "size": "M12", "steel": "zinc", "hef": 70},
    {"product": "FH II-S", "size": "15", "steel": "A4"},
    {"product": "TA M", "size": "M10"},
    {"product": "FIS V + FIS A", "size": "M16", "steel": "8.8", "hef": 150, "temperature": "IV"},
]
SIDES = ("x_neg", "x_pos", "y_neg", "y_pos")
SEEDS = range(40)


def random_job(seed):
    pick = random.Random(seed)
    nx, ny = pick.choice([(1, 1), (2, 1), (1, 2), (2, 2), (2, 2), (2, 2), (3, 2), (3, 3)])
    sx, sy = pick.uniform(80, 300), pick.uniform(80, 300)
    scales = {"N": 15, "Vx": 6, "Vy": 6, "Mx": 1, "My": 1, "T": 0.5}
    loads = [{k: pick.gauss(0, scale) * (pick.random() < 0.7) for k, scale in scales.items()} for _ in range(6)]
    return {
        "code": pick.choice(["sp513-2022", "sto048-2020"]),
        "anchor": (anchor := pick.choice(ANCHORS)),
        "concrete": {"h": pick.uniform(200, 500), "cracked": anchor["product"] != "TA M" and pick.random() < 0.6},
        "layout": {"nx": nx, "ny": ny, "sx": sx, "sy": sy},
        "edges": {side: pick.uniform(50, 250) for side in SIDES if pick.random() < (0.6 if nx < 3 else 0.1)},
        "plate": {
            "bx": (nx - 1) * sx + pick.uniform(60, 200),
            "by": (ny - 1) * sy + pick.uniform(60, 200),
            "t": 15,
            "Ry": 230,
            "friction": pick.random() < 0.3,
            "slots": pick.choice(SIDES) if pick.random() < 0.25 else "none",
        },
        "standoff": pick.choice(
            [{}, {}, {"gap": 20, "clamped": True}, {"gap": 20, "grout": True, "grout_strength": 40}]
        ),
        "profile": {"bx": 30, "by": 40},
        "offset": {
            "x": pick.uniform(-10, 10) * (nx > 1),
            "y": pick.uniform(-10, 10) * (nx > 1),
            "z": pick.choice([0, 50]),
        },
        "displacement": {"limit": 3},
        "conditions": {"alternating": False},
        "load": [load | {"name": str(i)} for i, load in enumerate(loads)],
    }


def moved(job, sides, swap, point, load):
    """The same fastening seen in other axes."""

    def swapped(table, *pairs):
        return table | {a: table[b] for pair in pairs for a, b in (pair, pair[::-1])} if swap else table

    x, y = point(job["offset"]["x"], job["offset"]["y"])
    return job | {
        "layout": swapped(job["layout"], ("nx", "ny"), ("sx", "sy")),
        "edges": {sides[side]: distance for side, distance in job["edges"].items()},
        "plate": swapped(job["plate"], ("bx", "by")) | {"slots": sides.get(job["plate"]["slots"], "none")},
        "profile": swapped(job["profile"], ("bx", "by")),
        "offset": job["offset"] | {"x": x, "y": y},
        "load": [case | load(case) for case in job["load"]],
    }


def mirrored(job):
    sides = dict(zip(SIDES, ("x_pos", "x_neg", "y_neg", "y_pos"), strict=True))
    return moved(job, sides, False, lambda x, y: (-x, y), lambda c: {"Vx": -c["Vx"], "My": -c["My"], "T": -c["T"]})


def turned(job):
    sides = dict(zip(SIDES, ("y_neg", "y_pos", "x_pos", "x_neg"), strict=True))
    return moved(
        job, sides, True, lambda x, y: (-y, x), lambda c: {"Vx": -c["Vy"], "Vy": c["Vx"], "Mx": -c["My"], "My": c["Mx"]}
    )


def assert_same(a, b, tolerance):
    assert (a.verdict, [(c.id, c.status) for c in a.checks]) == (b.verdict, [(c.id, c.status) for c in b.checks])
    assert [c.utilisation or 0 for c in a.checks] == pytest.approx(
        [c.utilisation or 0 for c in b.checks], rel=tolerance, abs=tolerance
    )


def test_the_sample_reaches_every_check():
    cases = [case for seed in SEEDS for case in check(random_job(seed)).cases]
    computed = {c.id for case in cases for c in case.checks if c.utilisation}
    assert len(computed) == 17
    assert sum(case.verdict != "out_of_scope" for case in cases) > len(cases) / 2


@pytest.mark.parametrize("seed", SEEDS)
def test_mirroring_or_turning_changes_nothing(seed):
    job = random_job(seed)
    original = check(job)
    for other in (mirrored(job), turned(job), turned(turned(job)), mirrored(turned(job))):
        for a, b in zip(original.cases, check(other).cases, strict=True):
            assert_same(a, b, 1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_batch_equals_its_cases_one_by_one(seed):
    job = random_job(seed)
    batch = check(job)
    singles = [check(job | {"load": [load]}) for load in job["load"]]
    for case, single in zip(batch.cases, singles, strict=True):
        assert_same(case, single.cases[0], 1e-12)
        assert [(c.reason, c.member) for c in case.checks] == [(c.reason, c.member) for c in single.cases[0].checks]
    assert (batch.verdict == "pass") == all(single.verdict == "pass" for single in singles)
    assert {m.id for m in batch.messages} >= {m.id for single in singles for m in single.messages}


@pytest.mark.parametrize("seed", SEEDS)
def test_anchors_and_concrete_balance_the_loads(seed):
    job = random_job(seed)
    job |= {"offset": {}, "plate": job["plate"] | {"friction": False}, "standoff": job["standoff"] | {"clamped": False}}
    result = check(job)
    for load, case in zip(job["load"], result.cases, strict=True):
        if case.verdict == "out_of_scope":
            continue
        touches = result.explain("touches", case.name).value
        push, push_x, push_y = (result.explain(n, case.name).value if touches else 0 for n in ("N_b", "S_b_x", "S_b_y"))
        internal = {
            "N": sum(a.N for a in case.anchors) - push,
            "Vx": sum(a.Vx for a in case.anchors),
            "Vy": sum(a.Vy for a in case.anchors),
            "Mx": sum(a.N * a.y for a in case.anchors) / 1000 - push_y,
            "My": push_x - sum(a.N * a.x for a in case.anchors) / 1000,
            "T": sum(a.Vy * a.x - a.Vx * a.y for a in case.anchors) / 1000,
        }
        assert internal == pytest.approx({key: load[key] for key in internal}, abs=1e-6)
