import numpy as np
import pytest

from ankerlex.engine.capacity import capacity, load_points
from support import bracket, check


def test_the_ends_are_the_resistances_of_the_worked_example():
    """STO 36554501-048-2020, Appendix A: the cone takes 17.492 kN and the edge 4.529 kN."""
    curve = capacity(check(bracket()))
    assert (curve.tension[0], curve.shear[0], curve.angle) == pytest.approx((17.492, 0, 0), abs=5e-3)
    assert (curve.tension[-1], curve.shear[-1]) == pytest.approx((0, 4.529), abs=5e-3)


def test_loads_just_inside_pass_and_just_outside_fail():
    curve = capacity(check(bracket(load=[{"N": 1, "Vx": -3, "Vy": 4}])))
    assert curve.angle == pytest.approx(np.degrees(np.arctan2(4, -3)))
    for factor, verdict in ((0.999, "pass"), (1.001, "fail")):
        points = zip(curve.tension * factor, curve.shear * factor, strict=True)
        result = check(bracket(load=[{"N": pull, "Vx": -0.6 * shear, "Vy": 0.8 * shear} for pull, shear in points]))
        assert result.cases.tally(verdict) == len(curve.shear)


def test_there_is_no_curve_out_of_scope():
    assert capacity(check(bracket(conditions={"seismicity": 9}), "sp513-2022")) is None
    assert capacity(check(bracket(anchor={"hef": 500}))) is None


def test_load_points_take_the_resultant_shear():
    pull, shear = load_points(check(bracket(load=[{"N": -2}, {"Vx": 3, "Vy": -4}])))
    assert (pull.tolist(), shear.tolist()) == ([-2, 0], [0, 5])
