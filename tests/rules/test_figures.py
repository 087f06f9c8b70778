"""The force distributions and areas that SP 513 states beside its figures. Direction 1 is x, towards x_pos."""

import math

import pytest

import ankerlex

V, T, S1, S2 = 12.0, 0.9, 150.0, 200.0
ANGLE = math.radians(30)
V1, V2 = V * math.cos(ANGLE), V * math.sin(ANGLE)
TS = T * 1000 / S2


def fastening(nx, ny, **values):
    given = {"layout.nx": nx, "layout.ny": ny, "layout.sx": S1, "layout.sy": S2, "h_ef": 100, "header.type": "undercut"}
    named = {key.replace("__", "."): value for key, value in values.items()}
    result = ankerlex.calc("sp513-2022", given | named, show=["n_anchors"])
    return lambda name: result.explain(name).value


def at_edge(value, *names):
    return [value(f"{name}@x_pos") for name in names]


def front(value, name):
    return [force for force, first in zip(value(f"{name}@x_pos"), value("front@x_pos"), strict=True) if first]


@pytest.mark.parametrize("count", [2, 3], ids=["а", "б"])
def test_figure_6_7_a_row_shares_equally(count):
    value = fastening(count, 1, load__Vx=V)
    assert value("V_an") == pytest.approx([V / count] * count)
    assert [value(name) for name in ("V_an_max", "V_an_tot", "e_V_x", "e_V_y")] == pytest.approx([V / count, V, 0, 0])


def test_figure_6_7_в_inclined_shear():
    value = fastening(2, 2, load__Vx=V1, load__Vy=V2)
    assert value("V_an_x") == pytest.approx([V1 / 4] * 4)
    assert value("V_an_y") == pytest.approx([V2 / 4] * 4)
    assert [value("V_an_max"), value("V_an_tot")] == pytest.approx([V / 4, V])


def test_figure_6_8_а_shear_towards_the_edge_goes_to_the_front_row():
    value = fastening(2, 2, load__Vx=V)
    assert front(value, "V_an_1") == pytest.approx([V / 2, V / 2])
    assert at_edge(value, "V_tot_c", "e_V", "alpha_V") == pytest.approx([V, 0, 0])


def test_figure_6_8_б_shear_along_the_edge_is_shared_by_all():
    value = fastening(2, 2, load__Vy=V)
    assert value("V_an") == pytest.approx([V / 4] * 4)
    assert at_edge(value, "V_tot_c", "e_V", "alpha_V") == pytest.approx([V / 2, 0, 90])


def test_figure_6_8_в_slots_pass_the_shear_to_the_row_behind():
    passport = {"d_nom": 12, "l_f": 100, "gamma_Vc": 1, "concrete.h": 1000}
    value = fastening(2, 2, load__Vx=V, plate__slots="x_pos", edges__x_pos=80, **passport)
    unslotted_row = fastening(1, 2, load__Vx=V, edges__x_pos=80 + S1, **passport)
    assert value("V_an") == pytest.approx([V / 2, 0, V / 2, 0])
    assert at_edge(value, "V_tot_c", "V_edge", "V_ult_edge") == pytest.approx([0, V, unslotted_row("V_ult_c@x_pos")])


def test_figure_6_8_г_inclined_shear():
    value = fastening(2, 2, load__Vx=V1, load__Vy=V2)
    assert front(value, "V_an_1") == pytest.approx([V1 / 2] * 2)
    assert value("V_an_2@x_pos") == pytest.approx([V2 / 4] * 4)
    expected = [V1, V2 / 2, math.hypot(V1, V2 / 2), math.degrees(math.atan(V2 / 2 / V1)), 0]
    assert at_edge(value, "V_tot_1", "V_tot_2", "V_tot_c", "alpha_V", "e_V") == pytest.approx(expected)


def test_figure_6_9_а_shear_with_torsion():
    value = fastening(1, 2, load__Vx=V, load__T=T)
    assert value("V_an_x") == pytest.approx([V / 2 + TS, V / 2 - TS])
    assert at_edge(value, "V_tot_c", "e_V") == pytest.approx([V, 1000 * T / V])
    assert [value("e_V_x"), value("e_V_y")] == pytest.approx([0, 1000 * T / V])


def test_figure_6_9_б_inclined_shear_with_torsion():
    value = fastening(1, 2, load__Vx=V1, load__Vy=V2, load__T=T)
    assert value("V_an_x") == pytest.approx([V1 / 2 + TS, V1 / 2 - TS])
    assert value("V_an_y") == pytest.approx([V2 / 2] * 2)
    assert at_edge(value, "V_tot_c", "alpha_V", "e_V") == pytest.approx([V, 30, 1000 * T / V])
    assert math.hypot(value("e_V_x"), value("e_V_y")) == pytest.approx(1000 * T / V)


def test_figure_6_9_в_torsion_alone():
    value = fastening(2, 2, load__T=T)
    assert value("V_an") == pytest.approx([1000 * T / (2 * math.hypot(S1, S2))] * 4)
    assert (value("V_an_tot"), value("opposed")) == (0, True)


def test_figure_6_10_а_shear_away_from_the_edge_is_dropped():
    value = fastening(1, 2, load__Vx=-V1, load__Vy=V2)
    assert front(value, "V_an_1") == pytest.approx([-V1 / 2] * 2)
    assert at_edge(value, "V_tot_c", "alpha_V") == pytest.approx([V2, 90])


def test_figure_6_10_б_one_anchor_points_away():
    value = fastening(1, 2, load__Vx=V1, load__Vy=V2, load__T=2 * T)
    towards = V1 / 2 + 2 * TS
    total = math.hypot(towards, V2)
    assert front(value, "V_an_1") == pytest.approx([towards, V1 / 2 - 2 * TS])
    expected = [towards, V2, total, math.degrees(math.atan(V2 / towards)), 2000 * T / total]
    assert at_edge(value, "V_tot_1", "V_tot_2", "V_tot_c", "alpha_V", "e_V") == pytest.approx(expected)


def test_figure_6_10_в_torsion_alone_at_an_edge():
    value = fastening(1, 2, load__T=T)
    assert front(value, "V_an_1") == pytest.approx([TS, -TS])
    assert at_edge(value, "V_tot_c") == pytest.approx([TS])


C1, C2, SCR = 70.0, 90.0, 300.0


@pytest.mark.parametrize(
    ("nx", "ny", "edges", "area"),
    [
        (1, 1, {"edges.x_neg": C1}, (C1 + SCR / 2) * SCR),
        (2, 1, {"edges.x_neg": C1}, (C1 + S1 + SCR / 2) * SCR),
        (2, 2, {"edges.x_neg": C1, "edges.y_neg": C2}, (C1 + S1 + SCR / 2) * (C2 + S2 + SCR / 2)),
        (1, 1, {}, SCR**2),
    ],
    ids=["а", "б", "в", "figure 7.4"],
)
def test_figure_7_3_cone_areas(nx, ny, edges, area):
    assert fastening(nx, ny, load__N=1, **edges)("A_c_N") == pytest.approx(area)


def test_an_l_shaped_group_lacks_its_fourth_corner():
    value = fastening(2, 2, load__N=10, load__Mx=0.8, load__My=0.6, standoff__gap=10)
    assert value("tensioned") == [True, False, True, True]
    assert value("A_c_N") == pytest.approx((S1 + SCR) * (S2 + SCR) - S1 * S2)
    # The three carry 2.5, 6.5 and 2.5 kN; their centroid is at (-S1/6, S2/6).
    assert [value("e_N_1"), value("e_N_2")] == pytest.approx([75 * 6.5 / 11.5 - 25, 100 * 6.5 / 11.5 - 100 / 3])


@pytest.mark.parametrize(
    ("nx", "ny", "edges", "area"),
    [
        (2, 2, {}, (SCR / 2 + S1 / 2) * (SCR / 2 + S2 / 2)),
        (2, 1, {"edges.x_neg": C1}, (C1 + S1 / 2) * SCR),
        (2, 2, {"edges.x_neg": C1, "edges.y_neg": C2}, (C1 + S1 / 2) * (C2 + S2 / 2)),
    ],
    ids=["а", "б", "в"],
)
def test_figure_7_6_areas_of_one_anchor_in_a_group(nx, ny, edges, area):
    assert fastening(nx, ny, **edges)("A_cp_N@1") == pytest.approx(area)


@pytest.mark.parametrize(
    ("ny", "h", "edges", "area"),
    [
        (1, 400, {"edges.y_neg": C2}, 1.5 * 100 * (1.5 * 100 + C2)),
        (2, 120, {}, 120 * (3 * 100 + S2)),
        (2, 120, {"edges.y_pos": C2}, 120 * (1.5 * 100 + S2 + C2)),
        (1, 400, {}, 4.5 * 100**2),
    ],
    ids=["а", "б", "в", "figure 7.8"],
)
def test_figure_7_7_edge_areas(ny, h, edges, area):
    assert fastening(1, ny, edges__x_pos=100, concrete__h=h, **edges)("A_c_V@x_pos") == pytest.approx(area)


def test_reduced_embedment_of_cen_ts_1992_4_2():
    edges = {"edges.x_neg": 110, "edges.x_pos": 100, "edges.y_neg": 120, "edges.y_pos": 80}
    assert fastening(2, 1, load__N=1, layout__sx=210, h_ef=200, **edges)("h_ef_N") == pytest.approx(80)


@pytest.mark.parametrize(("asked", "distance"), [(True, 100), (False, 200)])
def test_reduced_edge_distance_of_cen_ts_1992_4_2_applies_only_when_asked_for(asked, distance):
    edges = {"edges.x_pos": 200, "edges.y_neg": 150, "edges.y_pos": 100}
    value = fastening(1, 2, layout__sy=100, concrete__h=120, concrete__reduced_edge_distance=asked, **edges)
    assert at_edge(value, "A0_c_V", "A_c_V", "c_1") == pytest.approx([4.5 * distance**2, 350 * 120, 200])
