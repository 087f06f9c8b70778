import math
import random

import pytest

from ankerlex.engine.calc import calculate
from ankerlex.engine.editions import open_library
from ankerlex.engine.language.examples import run_examples
from ankerlex.engine.problems import InputError

PLAIN = {"d": 12, "f_ck": 25, "sigma_sd": 500 / 1.15, "c_d": 25, "bond": "good", "shape": "straight"}


@pytest.fixture(params=["rebar-en1992", "rebar-sp50301"])
def pack(request):
    return open_library().graph(request.param)


def anchor(pack, **changes):
    return calculate(pack, {name: value for name, value in {**PLAIN, **changes}.items() if value is not None})


def raised(result):
    return {warning.id for warning in result.warnings}


def by_hand(bar):
    d, tension, bent = bar["d"], bar["action"] == "tension", bar["shape"] == "bent"
    f_ck = bar["f_ck"]
    f_ctm = 0.3 * f_ck ** (2 / 3) if f_ck <= 50 else 2.12 * math.log(1 + min(f_ck + 8, 68) / 10)
    f_bd = 2.25 * {"good": 1, "poor": 0.7}[bar["bond"]] * min(1, 1.32 - d / 100) * 0.7 * f_ctm / 1.5
    basic = d * bar["sigma_sd"] / (4 * f_bd)
    length = basic * (0.7 if bar["welded"] else 1)
    if tension:
        excess = bar["A_st"] / (math.pi * d * d / 4) - {"beam": 0.25, "slab": 0}[bar["member"]]
        factors = (
            1 - 0.15 * (bar["c_d"] / d - (3 if bent else 1)),
            1 - {"none": 0, "outside": 0.05, "corner": 0.1}[bar["links"]] * excess,
            1 - 0.04 * bar["p"],
        )
        length *= max(0.7, math.prod(min(1, max(0.7, factor)) for factor in factors))
        length *= 0.7 if bent and bar["c_d"] > 3 * d else 1
    return max(length, (0.3 if tension else 0.6) * basic, 10 * d, 100)


def test_the_examples_in_the_rules_hold(pack):
    report = run_examples(pack)
    assert (report.passed, report.problems) == (16, ())


@pytest.mark.parametrize(("d", "length"), [(8, 226), (12, 406), (20, 777), (40, 1755)])
def test_reference_lengths_come_with_no_verdict(pack, d, length):
    result = anchor(pack, d=d)
    assert (result.values["l_bd"], result.verdict) == (pytest.approx(length, abs=0.5), None)


def test_random_bars_against_a_separate_calculation(pack):
    draw = random.Random(6)
    for _ in range(400):
        d = draw.choice([6, 8, 12, 16, 25, 32, 36, 40])
        bar = {
            "d": d,
            "f_ck": draw.choice([12, 20, 30, 50, 55, 60, 70, 90]),
            "sigma_sd": draw.uniform(50, 520),
            "c_d": d * draw.uniform(0.5, 6),
            "action": draw.choice(["tension", "tension", "compression"]),
            "shape": draw.choice(["straight", "bent"]),
            "bond": draw.choice(["good", "poor"]),
            "p": draw.choice([0, draw.uniform(0, 12)]),
            "A_st": d * d * draw.choice([0.3, 2, 20]) * draw.random(),
            "links": draw.choice(["none", "outside", "corner"]),
            "member": draw.choice(["beam", "slab"]),
            "welded": draw.random() < 0.3,
        }
        assert calculate(pack, bar).values["l_bd"] == pytest.approx(by_hand(bar)), bar


def test_only_the_sp_lets_alpha_3_fall_below_its_floor(pack):
    values = anchor(pack, d=10, A_st=100 * math.pi, links="corner", member="slab").values
    assert values["alpha_3"] == pytest.approx({"rebar-en1992": 0.7, "rebar-sp50301": 0.6}[pack.pack.id])


@pytest.mark.parametrize(
    ("position", "eta_1"),
    [
        ({}, 0.7),
        ({"h": 250, "z": 220}, 1),
        ({"h": 600, "z": 250}, 1),
        ({"h": 600, "z": 251}, 0.7),
        ({"h": 600, "z": 300}, 0.7),
        ({"h": 601, "z": 301}, 1),
        ({"h": 601, "z": 302}, 0.7),
        ({"slope": 45}, 1),
        ({"h": 500, "z": 450, "slope": 44}, 0.7),
        ({"h": 500, "z": 50, "slipform": True}, 0.7),
        ({"h": 500, "z": 450, "bond": "good"}, 0.7),
        ({"h": 500, "z": 50, "bond": "poor"}, 0.7),
    ],
)
def test_bond_conditions(pack, position, eta_1):
    assert anchor(pack, **{"bond": None, **position}).values["eta_1"] == eta_1


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [({"l_prov": 406}, "pass"), ({"l_prov": 405}, "fail"), ({"l_prov": 5000, "f_ck": 8}, "out_of_scope")],
)
def test_a_provided_length(pack, changes, verdict):
    assert anchor(pack, **changes).verdict == verdict


@pytest.mark.parametrize(
    ("name", "inside", "outside", "code"),
    [
        ("f_ck", 12, 11.9, "scope.concrete"),
        ("f_ck", 90, 90.1, "scope.concrete"),
        ("sigma_sd", 600, 601, "scope.stress"),
        ("d", 4, 3.9, "scope.diameter"),
        ("d", 50, 50.1, "scope.diameter"),
        ("d", 32, 32.1, "large_bar"),
        ("c_d", 6, 5.9, "scope.cover"),
        ("p", 14.85, 14.86, "pressure.falling"),
        ("p", 16.5, 16.51, "pressure.limit"),
        ("p", 33, 33.1, "scope.pressure"),
        ("gamma_c", 1.5, 1.49, "low_factor"),
        ("A_st", 0, 100, "links_ignored"),
        ("bond", "poor", None, "bond_assumed"),
        ("slipform", False, True, "bond_overruled"),
    ],
)
def test_a_message_starts_just_past_its_limit(pack, name, inside, outside, code):
    assert code not in raised(anchor(pack, **{name: inside}))
    assert code in raised(anchor(pack, **{name: outside}))


def test_a_hook_in_compression_is_warned_of_and_needs_no_cover(pack):
    assert raised(anchor(pack, action="compression", shape="bent", c_d=None)) == {"bent_in_compression"}


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"d": 0}, "d"),
        ({"p": -1}, "p"),
        ({"sigma_sd": -435}, "sigma_sd"),
        ({"h": 300, "z": 300}, "z"),
        ({"c_d": None}, "c_d"),
        ({"bond": "derived", "h": 500}, "z"),
    ],
)
def test_impossible_or_missing_input_is_refused_by_name(pack, changes, named):
    with pytest.raises(InputError, match=rf"\b{named}\b"):
        anchor(pack, **changes)
