"""Cast-in anchors in young concrete, against the paper's figures and a separate calculation."""

import functools
import itertools
import math
import random

import pytest

from ankerlex import InputError
from ankerlex.engine.calc import calculate
from ankerlex.engine.editions import open_library
from ankerlex.engine.language import syntax as s

BARE = {"f_cm": 20, "h_ef": 100, "gamma_c": 1.5}
FULL = {"f_cm": 30, "h_ef": 200, "d": 16, "f_yk": 500, "h": 400, "c_1": 300, "N": 40, "V": 25}
DEPTHS = (50, 70, 100, 120, 150)
PRINTED = {
    ("CC1", 0.2): (1.35, 1.25, 1.2, 1.2, 1.15), ("CC2", 0.2): (1.7, 1.55, 1.5, 1.45, 1.45),
    ("CC1", 0.3): (1.45, 1.35, 1.3, 1.25, 1.25), ("CC2", 0.3): (1.85, 1.7, 1.65, 1.6, 1.55),
    ("CC1", 0.4): (1.55, 1.45, 1.4, 1.4, 1.35), ("CC2", 0.4): (2.05, 1.85, 1.8, 1.8, 1.75),
    ("CC1", 0.5): (1.7, 1.6, 1.55, 1.55, 1.5), ("CC2", 0.5): (2.25, 2.05, 2.0, 2.0, 1.95),
}  # fmt: skip


@functools.cache
def pack():
    return open_library([]).graph("ccd-early-age", field="pack")


def calc(given, *show):
    return calculate(pack(), {name: value for name, value in given.items() if value is not None}, show)


def warned(given, *show):
    return {warning.id for warning in calc(given, *show).warnings}


def covered(count, spacing, reach, before, after):
    """The length that a row's intervals cover between two edges."""
    length, end = 0, -before
    for i in range(count):
        start, end = max(i * spacing - reach, end), min(i * spacing + reach, (count - 1) * spacing + after)
        length += end - start
    return length


def reference(g):
    """Each check's utilisation."""
    c1, c2, c3, c4 = (g.get(f"c_{i}", math.inf) for i in (1, 2, 3, 4))
    along, across = (g["n_1"], g["s_1"]), (g["n_2"], g["s_2"])
    hef, d, root, n = g["h_ef"], g["d"], math.sqrt(g["f_cm"]) / g["gamma_c"] / 1000, g["n_1"] * g["n_2"]
    area = covered(*along, 1.5 * hef, c1, c3) * covered(*across, 1.5 * hef, c2, c4)
    cone = 15 * root * hef**1.5 * area / (3 * hef) ** 2 * min(1, 0.7 + 0.2 * min(c1, c2, c3, c4) / hef)

    def edge(c, sides, row):
        if c == math.inf:
            return c
        if max(*sides, g["h"]) < 1.5 * c:
            c = max(*sides, g["h"]) / 1.5
        share = covered(*row, 1.5 * c, *sides) / (3 * c) * min(1, g["h"] / (1.5 * c))
        psi = min(1, 0.7 + 0.2 * min(sides) / c) / (1 + g["e_V"] / (1.5 * c))
        return 1.1 * min(hef / d, 8) ** 0.2 * d**0.5 * root * c**1.5 * share * psi

    edges = [edge(c1, (c2, c4), across), 2 * edge(c3, (c2, c4), across)]
    edges += [2 * edge(c, (c1, c3), along) for c in (c2, c4)]
    offsets = ([(i - (count - 1) / 2) * step for i in range(count)] for count, step in (along, across))
    radii = [math.hypot(*point) for point in itertools.product(*offsets)]
    worst = g["V"] / n + (g["V"] * g["e_V"] * max(radii) / sum(r * r for r in radii) if n > 1 else 0)
    bar = math.pi * d * d / 4 * g["f_yk"] / 1000
    tension = {"tension.cone": g["N"] / cone, "tension.steel": g["N"] / n / (bar / 1.1)}
    shear = {
        "shear.edge": g["V"] / min(edges),
        "shear.pryout": n * worst / (cone * (2 if hef >= 65 else 1)),
        "shear.steel": worst / (0.58 * bar / 1.1),
    }
    both = max(tension.values()) ** 1.5 + max(shear.values()) ** 1.5 if g["N"] and g["V"] else 0
    return tension | shear | {"interaction": both, "ductility": n * 1.05 * bar / cone * (g["ductile"] and g["N"] > 0)}


def random_cases():
    rng = random.Random(2007)
    for _ in range(300):
        g = {"f_cm": rng.uniform(5, 50), "h_ef": rng.uniform(50, 250), "gamma_c": rng.uniform(1.1, 2.3)}
        g |= {"d": rng.choice((10, 16, 24)), "f_yk": rng.choice((240, 500)), "h": g["h_ef"] * rng.uniform(1.1, 3)}
        g |= {f"c_{i}": rng.uniform(50, 500) for i in (1, 2, 3, 4) if rng.random() < 0.5}
        g |= {f"n_{i}": rng.randint(1, 3) for i in (1, 2)} | {f"s_{i}": rng.uniform(50, 600) for i in (1, 2)}
        g["e_V"] = rng.choice((0, 60)) if g["n_1"] * g["n_2"] > 1 else 0
        pull, push = rng.choice(((1, 0), (0, 1), (1, 1), (1, 1)))
        yield g | {"N": pull * rng.uniform(1, 60), "V": push * rng.uniform(1, 30), "ductile": rng.random() < 0.3}


def test_the_simplest_call_gives_the_cone_and_no_verdict():
    result = calc({"f_cm": 10, "h_ef": 100, "gamma_c": 1.5})
    assert result.values["N_cd"] == pytest.approx(10 * math.sqrt(10))
    assert (result.verdict, result.warnings) == (None, ())
    assert not {"V_cd", "V_yd", "N_yd", "f_cm_req"} & set(result.values)


def test_every_check_agrees_with_a_separate_calculation():
    for given in random_cases():
        expected, result = reference(given), calc(given)
        assert {name: result.values.get(name, 0) for name in expected} == pytest.approx(expected), given
        assert result.verdict == ("pass" if max(expected.values()) <= 1 else "fail"), given


def test_the_required_strength_uses_the_anchor_up_exactly():
    governing = set()
    for given in random_cases():
        result = calc(given | {"f_cm": None}, "f_cm_req")
        if max(reference(given | {"f_cm": 1e15}).values()) > 1:
            assert "steel_governs" in {warning.id for warning in result.warnings}
            assert "f_cm_req" not in result.values
            assert calc(given | {"f_cm": 200}).verdict == "fail"
            governing.add("steel")
            continue
        needed = result.values["f_cm_req"]
        expected = reference(given | {"f_cm": needed})
        assert max(expected.values()) == pytest.approx(1, rel=1e-9), given
        governing.add(max(expected, key=expected.get))
        if needed < 190:
            assert [calc(given | {"f_cm": needed * k}).verdict for k in (0.9999, 1.0001)] == ["fail", "pass"], given
    assert governing == {"steel", "tension.cone", "shear.edge", "shear.pryout", "interaction", "ductility"}


@pytest.mark.parametrize(("consequence", "scatter"), PRINTED)
def test_the_factor_is_the_printed_one_and_the_larger_between_entries(consequence, scatter):
    for depth, below_next, printed in zip(
        DEPTHS, (69.9, 99.9, 119.9, 149.9, 500), PRINTED[consequence, scatter], strict=True
    ):
        for h_ef, v_fc in ((depth, scatter), (below_next, scatter - 0.099)):
            assert (
                calc({"consequence": consequence, "V_fc": v_fc, "h_ef": h_ef}, "gamma_c").values["gamma_c"] == printed
            )


@pytest.mark.parametrize(("missing", "warning"), [("d", "steel"), ("f_yk", "steel"), ("d", "edge"), ("h", "edge")])
@pytest.mark.parametrize("tension", [40, 0])
def test_a_load_that_cannot_be_checked_never_passes(missing, warning, tension):
    given = FULL | {"N": tension}
    assert calc(given).verdict == "pass"
    with pytest.raises(InputError, match=f"{missing}: needed"):
        calc(given | {missing: None})
    assert calc(given | {missing: None}, "N_cd").verdict is None
    assert f"missing.{warning}" in warned(given | {missing: None}, "N_cd")


def test_a_required_strength_is_not_a_pass():
    assert calc(FULL | {"f_cm": None}, "f_cm_req").verdict is None


def test_a_brittle_anchor_fails_or_is_warned_of():
    brittle = FULL | {"d": 25}
    assert (calc(brittle).verdict, calc(brittle | {"ductile": False}).verdict) == ("fail", "pass")
    assert "brittle" in warned(brittle | {"ductile": False})


@pytest.mark.parametrize(
    ("base", "name", "limit", "beyond", "warning"),
    [
        (BARE, "f_cm", 9, 8.9, "tested.f_cm"),
        (BARE, "f_cm", 75, 75.1, "tested.f_cm"),
        (BARE, "h_ef", 17, 16.9, "tested.h_ef"),
        (BARE, "h_ef", 575, 576, "tested.h_ef"),
        (FULL, "f_cm", 16, 15.9, "tested.shear_f_cm"),
        (FULL, "f_cm", 54, 54.1, "tested.shear_f_cm"),
        (FULL | BARE, "h_ef", 25, 24.9, "tested.shear_h_ef"),
        (FULL, "h_ef", 220, 221, "tested.shear_h_ef"),
        (FULL, "d", 8, 7.9, "tested.shear_d"),
        (FULL, "d", 40, 40.1, "tested.shear_d"),
        (FULL, "c_2", 40, 39.9, "tested.shear_near"),
        (FULL, "c_1", 300, 301, "tested.shear_far"),
    ],
)
def test_leaving_the_tested_range_is_warned_of_with_the_limit(base, name, limit, beyond, warning):
    assert warning not in warned(base | {name: limit})
    (message,) = (found for found in calc(base | {name: beyond}).warnings if found.id == warning)
    assert f" {limit} " in message.text.en
    assert f" {limit} " in message.text.ru


@pytest.mark.parametrize(
    ("name", "quiet", "loud", "warning"),
    [("gamma_c", 1.95, 1.94, "table.below"), ("c_1", 225, 224, "table.near_edge")],
)
def test_a_factor_that_may_be_too_small_is_warned_of(name, quiet, loud, warning):
    assert [warning in warned(FULL | {name: value}) for value in (quiet, loud)] == [False, True]


@pytest.mark.parametrize(("quiet", "loud"), [(30.1, 29.9), (86.5, 86.7)])
def test_an_untested_required_strength_is_warned_of(quiet, loud):
    given = BARE | {"f_cm": None, "d": 25, "f_yk": 500, "ductile": False}
    assert ["tested.required" in warned(given | {"N": n}, "f_cm_req") for n in (quiet, loud)] == [False, True]


@pytest.mark.parametrize(
    ("possible", "impossible", "field"),
    [
        ({"h": 201}, {"h": 200}, "h"),
        ({"h_ef": 50}, {"h_ef": 49.9}, "gamma_c"),
        ({"V_fc": 0.6, "gamma_c": 2.5}, {"V_fc": 0.501}, "gamma_c"),
        ({"gamma_c": 1}, {"gamma_c": 0.99}, "gamma_c"),
        ({"n_1": 2, "s_1": 17}, {"n_1": 2, "s_1": 16}, "s_1"),
        ({"n_2": 2, "s_2": 17}, {"n_2": 2, "s_2": 16}, "s_2"),
        ({"n_1": 1}, {"n_1": 2}, "s_1"),
        ({"n_2": 1}, {"n_2": 2}, "s_2"),
        ({"c_3": 9}, {"c_3": 8}, "d"),
        ({"l": 200}, {"l": 201}, "l"),
        ({"e_V": 0}, {"e_V": 1}, "e_V"),
        ({"A_d": 202}, {"A_d": 210}, "A_d"),
        ({"N": 0}, {"N": -1}, "N"),
        ({"f_cm": 0.1}, {"f_cm": 0}, "f_cm"),
    ],
)
def test_impossible_input_is_refused(possible, impossible, field):
    assert calc(FULL | possible).verdict in ("pass", "fail")
    with pytest.raises(InputError) as refused:
        calc(FULL | impossible)
    assert [problem.field for problem in refused.value.problems] == [field]


def test_every_input_and_value_has_labels_and_a_symbol():
    rules = [rule for rule in pack().rules.values() if isinstance(rule, s.Input | s.Definition | s.Check)]
    assert [rule.name for rule in rules if not (rule.label.en and rule.label.ru and rule.symbol)] == []
