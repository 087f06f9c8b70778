import numpy as np
import pytest
from shapely import box, union_all

from ankerlex.engine.mechanics.areas import covered_area
from ankerlex.engine.mechanics.shear import any_opposed, share_shear


def test_against_ezbolt():
    """Values from ezbolt 0.3.0."""
    x, y = np.array([[-100.0, 100, -100, 100], [-75, -75, 75, 75]])[:, :, None]
    takes = np.ones((4, 1), dtype=bool)
    along_x, along_y, _ = share_shear(x, y, takes, takes, *np.array([[10.0], [20], [3000]]))
    assert sorted(np.hypot(along_x, along_y)[:, 0]) == pytest.approx([1.118, 6.103, 9.862, 11.543], abs=5e-4)


def test_shears_balance_the_load_or_are_reported_as_unable_to():
    random = np.random.default_rng(2)
    x, y = random.uniform(-200, 200, (2, 4, 3000))
    takes_x, takes_y = random.random((2, 4, 3000)) > 0.4
    load = random.normal(size=(3, 3000)) * [[1], [1], [100]]
    along_x, along_y, balanced = share_shear(x, y, takes_x, takes_y, *load)
    internal = np.array([along_x.sum(0), along_y.sum(0), (along_y * x - along_x * y).sum(0)])
    assert (balanced == (takes_x.any(0) & takes_y.any(0) & (takes_x.sum(0) + takes_y.sum(0) > 2))).all()
    assert internal[:, balanced] == pytest.approx(load[:, balanced], rel=1e-6, abs=1e-6)
    assert not along_x[~takes_x & balanced].any()
    assert np.isnan(internal[:, ~balanced]).all()


def test_shears_at_right_angles_or_zero_are_not_opposed():
    along_x = np.array([[1.0, 1, 1, 1], [0, 0, -0.1, 1], [1, 1, 1, -1]])
    along_y = np.array([[0.0, 0, 0, 0], [1, 0, 1, 0], [0, 0, 0, 0]])
    assert any_opposed(along_x, along_y)[0].tolist() == [False, False, True, True]


def test_covered_area_against_shapely():
    random = np.random.default_rng(3)
    count = 300
    x, y = (grid.reshape(9, 1) * random.uniform(30, 300, count) for grid in np.meshgrid([-1, 0, 1], [-1, 0, 1]))
    chosen, side = random.random((9, count)) > 0.4, random.uniform(50, 600, count)
    rim = np.where(random.random((4, count)) > 0.5, np.inf, random.uniform(20, 200, (4, count)))
    bounds = np.array([x[0] - rim[0], x[8] + rim[1], y[0] - rim[2], y[8] + rim[3]])
    (areas,) = covered_area(x, y, chosen, side, *bounds)
    for case, half in enumerate(side / 2):
        centres = zip(x[chosen[:, case], case], y[chosen[:, case], case], strict=True)
        squares = union_all([box(a - half, b - half, a + half, b + half) for a, b in centres])
        member = box(*bounds[[0, 2, 1, 3], case].clip(-1e5, 1e5))
        assert areas[case] == pytest.approx(squares.intersection(member).area)
