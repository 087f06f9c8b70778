"""What the standard or the passport does not cover, and what detailing forbids."""

import math

import pytest

from ankerlex import InputError
from support import bracket, check

BONDED = {"product": "FIS V + FIS A", "size": "M10", "steel": "8.8", "hef": 100, "temperature": "IV"}
SINGLE = {"nx": 1, "ny": 1}
WIDE = {"bx": 500, "by": 500}


@pytest.mark.parametrize(
    ("changes", "sp", "sto"),
    [
        ({"concrete": {"class": "B10"}}, "1.1", "1.1"),
        ({"concrete": {"class": "B70"}}, "1.1", "1.1"),
        ({"concrete": {"kind": "other"}}, "1.1", "1.1"),
        ({"conditions": {"seismicity": 7}}, "1.3", None),
        ({"conditions": {"dynamic": True}}, None, "1.3"),
        ({"conditions": {"importance": "КС-3"}}, None, "1.4"),
        ({"conditions": {"importance": "КС-3", "agreed": True, "seismicity": 6}}, None, None),
        ({"concrete": {"class": "B20"}}, "5.2", "1.1"),
        ({"anchor": {"hef": 61}}, "5.2", "1.1"),
        ({"anchor": {"hole": "flooded"}}, "5.2", "1.1"),
        ({"anchor": {"size": "M6", "hef": 40, "drilling": "diamond"}, "plate": {"hole": 7}}, "5.2", "1.1"),
        ({"anchor": {"product": "TA M", "steel": "8.8", "hef": None}}, "5.2", "1.1"),
        ({"anchor": BONDED | {"size": "M8"}, "plate": {"hole": 9}}, "5.2", "1.1"),
        ({"anchor": BONDED | {"temperature": "I"}}, "5.2", "1.1"),
        ({"layout": {"nx": 4}, "plate": WIDE, "load": [{"N": 1}]}, "5.6", "4.4"),
        ({"layout": {"nx": 1000, "sx": 0.1}}, "5.6", "4.4"),
        ({"layout": {"nx": 3}, "plate": WIDE}, "5.7", "4.5"),
        ({"layout": {"nx": 3}, "plate": WIDE, "load": [{"T": 0.1}]}, "5.7", "4.5"),
        ({"layout": {"nx": 3}, "plate": WIDE, "load": [{"N": 1}]}, None, None),
        ({"layout": {"nx": 3}, "plate": WIDE, "edges": {"x_pos": 600, "y_neg": None, "y_pos": None}}, None, None),
        ({"layout": {"nx": 3}, "plate": WIDE, "edges": {"x_pos": 599, "y_neg": None, "y_pos": None}}, "5.7", "4.5"),
        ({"plate": {"hole": 13}}, "5.8", "4.6"),
        ({"plate": {"hole": 13, "filled": True}}, None, None),
        ({"plate": {"hole": 13}, "load": [{"N": 1}]}, None, None),
        ({"anchor": BONDED, "conditions": {"t_short": 81, "t_long": 40, "gamma_t": 0.9}}, "5.9", "4.7"),
        ({"anchor": BONDED, "conditions": {"t_min": -50}}, "5.9", "4.7"),
        ({"conditions": {"t_short": 51}}, "5.10", "4.8"),
        ({"conditions": {"t_short": 50}}, None, None),
        ({"anchor": BONDED | {"temperature": "V"}}, "5.10", "4.8"),
        ({"anchor": BONDED | {"temperature": "V"}, "conditions": {"t_short": 40}}, None, None),
        ({"layout": {"ny": 1}, "standoff": {"gap": 20}, "load": [{"Mx": 0.1}]}, "6.10", "5.10"),
        ({"layout": SINGLE, "load": [{"Vx": 1, "T": 0.01}]}, "6.16", "5.16"),
        ({"layout": SINGLE, "plate": {"slots": "x_pos"}}, "6.16", "5.16"),
    ],
)
def test_out_of_scope_with_its_clause(changes, sp, sto):
    for code, clause in (("sp513-2022", sp), ("sto048-2020", sto)):
        result = check(bracket(**changes), code)
        cited = [message.clause for message in result.messages if message.level == "out_of_scope"]
        assert cited[:1] == ([clause] if clause else [])
        assert (result.verdict == "out_of_scope") == (result.utilisation is None) == bool(clause)


def test_one_case_out_of_scope_decides_the_verdict_and_is_named():
    loads = [{"name": "pull", "N": 1}, {"name": "push sideways", "Vx": 1}]
    result = check(bracket(layout={"nx": 3}, plate=WIDE, load=loads))
    assert [case.verdict for case in result.cases] == ["pass", "out_of_scope"]
    assert (result.verdict, result.messages[0].cases) == ("out_of_scope", ("push sideways",))


FH = {"product": "FH II-S", "size": "12", "hef": None}
ONE_EDGE = {"y_neg": None, "y_pos": None}


@pytest.mark.parametrize(
    ("changes", "broken"),
    [
        ({"concrete": {"h": 79}}, {"thickness", "splitting_area"}),
        ({"edges": {"x_pos": 44}}, {"edge_distance"}),
        ({"edges": {"x_pos": 45}}, set()),
        ({"layout": {"sx": 39}}, {"spacing", "splitting_area"}),
        # Table 1.2.1: (3·50 + s)(60 + 1.5·50) must exceed 27,000 mm².
        ({"layout": {"sx": 50}}, {"splitting_area"}),
        ({"layout": {"sx": 51}}, set()),
        # Table 2.1, cracked: c = 50 needs s ≥ 80, and s = 50 needs c ≥ 80.
        ({"anchor": FH, "layout": {"sx": 80}, "edges": ONE_EDGE}, set()),
        ({"anchor": FH, "layout": {"sx": 79}, "edges": ONE_EDGE | {"x_pos": 79}}, {"edge_distance"}),
        ({"anchor": FH, "layout": {"sx": 50}, "edges": ONE_EDGE | {"x_pos": 80}}, set()),
    ],
)
def test_broken_detailing_fails_whatever_the_utilisation(changes, broken):
    result = check(bracket(**changes, load=[{"N": 0.1}]))
    assert {c.id for c in result.governing.checks if c.status == "fail"} == {f"detailing.{name}" for name in broken}
    assert result.verdict == ("fail" if broken else "pass")
    assert result.utilisation < 0.1


@pytest.mark.parametrize(
    ("conditions", "regime"),
    [
        ({"t_short": 40, "t_long": 24}, "I"),
        ({"t_short": 40}, "IV"),
        ({"t_short": 100, "t_long": 60, "gamma_t": 0.8}, "V"),
        (None, "VI"),
    ],
)
def test_the_regime_is_chosen_from_the_temperatures(conditions, regime):
    result = check(bracket(anchor=BONDED | {"product": "FIS SB + FIS A", "temperature": None}, conditions=conditions))
    assert result.anchor.temperature == regime
    assert ("temperature.regime_assumed" in [m.id for m in result.messages]) == (conditions is None)


def test_heat_lowers_every_concrete_resistance():
    cool, hot = (check(bracket(conditions=c)).governing for c in (None, {"t_short": 90, "gamma_t": 0.64}))
    for name in ("tension.pullout", "tension.cone", "shear.pryout", "shear.edge"):
        assert hot.check(name).resistance == pytest.approx(0.8 * cool.check(name).resistance)


def test_tension_that_uses_up_the_steel_leaves_nothing_for_a_lever_arm():
    result = check(bracket(standoff={"gap": 20}, load=[{"N": 80, "Vx": 0.1}]))
    assert (result.verdict, result.governing.check("shear.steel").status) == ("fail", "fail")
    assert result.governing.check("shear.steel").resistance == 0


@pytest.mark.parametrize(("code", "rigidity"), [("sp513-2022", 8.4 * 60), ("sto048-2020", 200 * 3.14159265 * 25)])
def test_only_the_sto_lets_the_job_ask_for_the_steel_rigidity(code, rigidity):
    assert check(bracket(plate={"stiffness": "steel"}), code).explain("EA").value == pytest.approx(rigidity)


def test_a_tall_stand_off_buckles_and_sways():
    tall = {"standoff": {"gap": 300}, "edges": None, "layout": SINGLE, "plate": {"t": 10}}
    euler = math.pi**3 * 2e5 * 8.5**4 / 64 / (2 * 310) ** 2 / 1000
    pushed = check(bracket(**tall, load=[{"N": -2}])).governing.check("standoff.compression")
    assert (pushed.status, pushed.resistance) == ("fail", pytest.approx(28.3 / 1.5 / (1 + 28.3 / euler)))
    swayed = check(bracket(**tall, displacement={"limit": 5}, load=[{"Vx": 0.1}])).governing.check("displacement")
    assert (swayed.status, swayed.demand) == (
        "fail",
        pytest.approx(0.1 / 1.9 + 100 * 310**3 / (3 * 2e5 * math.pi * 8.5**4 / 64)),
    )


def test_weak_grout_limits_the_bearing():
    grout = {"gap": 30, "grout": True, "grout_strength": 5}
    bearing = check(bracket(standoff=grout, load=[{"N": -128}])).governing.check("plate.bearing")
    assert (bearing.status, bearing.demand, bearing.resistance) == ("fail", pytest.approx(5), pytest.approx(2.75))


def test_a_plate_pulled_within_the_profile_is_not_said_to_pass():
    job = bracket(profile={"bx": 150, "by": 150}, plate={"Ry": 230, "t": 1})
    assert check(job).governing.check("plate.bending").status == "not_checked"


def test_friction_needs_the_job_to_rule_out_alternating_loads():
    with pytest.raises(InputError, match=r"conditions\.alternating"):
        check(bracket(edges=None, plate={"friction": True}))
