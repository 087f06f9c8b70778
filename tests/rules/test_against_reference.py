"""The rules against an independent scalar calculation, on seeded random jobs.

`ANKERLEX_REFERENCE_JOBS=20000` runs a larger sample.
"""

import math
import os
from collections import Counter
from itertools import product

import pytest

import support
from rules_reference.anchors import CLASSES, PRODUCTS
from rules_reference.calculation import calculate
from rules_reference.fastening import SIDES
from rules_reference.random_jobs import random_job

JOBS = int(os.environ.get("ANKERLEX_REFERENCE_JOBS", "350"))
#: The product's utilisation where a resistance is used up altogether.
USED_UP = 1e9
#: A plate on one row of pulled anchors is free to tilt until a corner touches. That stress stays below this, in MPa.
GRAZING = 0.5

CHECKS = (
    "tension.steel tension.pullout tension.cone tension.splitting tension.bond shear.steel shear.pryout shear.edge "
    "interaction plate.bearing plate.bending displacement"
).split()
PATHS = [
    "part of the group in tension",
    "area is no rectangle",
    "reduced embedment",
    "group effect in bond",
    "pull-out limits splitting",
    "pull-out limits splitting in heat",
    "lever arm",
    "end moments",
    "friction takes part",
    "friction takes all",
    "eccentric pry-out",
    "pry-out anchor by anchor",
    "thin member at an edge",
    "reduced edge distance",
    "a component is dropped",
    "row behind the slots",
]
LIMITS = [
    "passport",
    "seismicity",
    "dynamic loads",
    "class KC-3",
    "heat",
    "three in a row at an edge",
    "oversize holes",
    "mechanism",
]
OPTIONS = {
    "anchor": {"product": list(PRODUCTS), "drilling": ["diamond"], "hole": ["flooded"], "temperature": ["I", "II"]},
    "concrete": {
        "class": CLASSES,
        "cracked": [True, False],
        "dense_reinforcement": [True, False],
        "splitting_reinforcement": [True],
        "edge_reinforcement": ["none", "bars", "stirrups"],
    },
    "conditions": {"alternating": [True], "dynamic": [True], "agreed": [True], "t_short": [58]},
    "layout": {"omit_centre": [True]},
    "plate": {"filled": [True], "solid_steel": [False], "stiffness": ["steel"], "slots": list(SIDES)},
    "standoff": {"nut": [True], "clamped": [True], "grout_strength": [20, 30]},
    "offset": {"z": [0, 120]},
}


def close(one, other):
    return math.isclose(one, other, rel_tol=1e-5, abs_tol=1e-6)


def differences(job, expected):
    result = support.check(job)
    (case,) = result.cases
    if result.verdict != expected.verdict:
        yield "verdict", result.verdict, expected.verdict
    if "out_of_scope" in (result.verdict, expected.verdict):
        return

    for got, (x, y, *forces) in zip(case.anchors, expected.anchors, strict=True):
        wanted = (x, y, *(force / 1e3 for force in forces))
        if not all(map(close, (got.x, got.y, got.N, got.Vx, got.Vy), wanted)):
            yield "anchor", got, wanted

    detailing = [check for check in case.checks if check.id.startswith("detailing.")]
    if all(check.status != "fail" for check in detailing) != expected.detailing_holds:
        yield "detailing", not expected.detailing_holds, expected.detailing_holds

    loaded = {check.id: check for check in case.checks if check not in detailing and (check.demand or 0) > 1e-9}
    if "plate.bearing" in loaded.keys() - expected.checks.keys() and loaded["plate.bearing"].demand < GRAZING:
        del loaded["plate.bearing"]
    for name in sorted(loaded.keys() | expected.checks.keys()):
        got, wanted = loaded.get(name), expected.checks.get(name)
        if got is None or wanted is None:
            yield name, got and (got.demand, got.resistance), wanted
            continue
        numbers = (got.demand * got.unit.size, got.resistance * got.unit.size)
        same = got.utilisation >= USED_UP / 2 if wanted.utilisation == math.inf else all(map(close, numbers, wanted))
        if not same or got.status != ("pass" if wanted.utilisation <= 1 else "fail"):
            yield name, (got.status, *numbers), wanted


@pytest.fixture(scope="module")
def sample():
    jobs = {seed: random_job(seed) for seed in range(JOBS)}
    return {seed: (job, calculate(job)) for seed, job in jobs.items()}


@pytest.fixture(scope="module")
def in_scope(sample):
    return [(job, expected) for job, expected in sample.values() if expected.verdict != "out_of_scope"]


def test_the_product_agrees_with_the_reference(sample):
    """What differs is shown as (name, product, reference), by the seed of `random_job`."""
    assert {seed: found for seed, pair in sample.items() if (found := list(differences(*pair)))} == {}


@pytest.mark.parametrize("code", ["sp513-2022", "sto048-2020"])
def test_every_check_both_passes_and_fails(in_scope, code):
    seen = {
        (name, check.utilisation <= 1)
        for job, expected in in_scope
        if job["code"] == code
        for name, check in expected.checks.items()
    }
    assert {name for name, _ in seen} == {*CHECKS, "standoff.compression"}
    assert set(product(CHECKS, (True, False))) <= seen


def test_the_sample_takes_every_path_and_meets_every_limit(sample):
    taken = Counter(path for _, expected in sample.values() for path in expected.paths)
    assert [path for path in PATHS if taken[path] < 2] == []
    assert [limit for limit in LIMITS if not taken[limit]] == []


def test_the_sample_has_every_verdict(sample, in_scope):
    verdicts = Counter(expected.verdict for _, expected in sample.values())
    assert min(verdicts[verdict] for verdict in ("pass", "fail", "out_of_scope")) > JOBS / 10
    assert {expected.detailing_holds for _, expected in in_scope} == {True, False}


def test_the_sample_uses_every_option(in_scope):
    jobs = [job for job, _ in in_scope]
    wanted = {(table, key, value) for table, keys in OPTIONS.items() for key in keys for value in keys[key]}
    assert wanted <= {(table, *item) for job in jobs for table in OPTIONS for item in job.get(table, {}).items()}
    assert {(job["layout"]["nx"], job["layout"]["ny"]) for job in jobs} == set(product((1, 2, 3), repeat=2))
    assert {len(job["edges"]) for job in jobs} == {0, 1, 2, 3, 4}
    for key in ("N", "Vx", "Vy", "Mx", "My", "T", "short", "long"):
        assert {key in job["load"][0] for job in jobs} == {True, False}
