"""Markovsky (2007): the printed figures, and the closed form of the paper's lognormal model."""

import math

import numpy as np
import pytest
from scipy import stats

from ankerlex.engine.editions import open_library
from ankerlex.engine.reliability.analysis import analyse
from ankerlex.engine.reliability.binding import basis_of, bind
from ankerlex.engine.reliability.ccd import ConeModel
from ankerlex.engine.reliability.densities import densities
from ankerlex.engine.reliability.study import Settings, read_study
from support import ROOT

COVS, DEPTHS = (0.2, 0.3, 0.4, 0.5), (50, 70, 100, 120, 150)
TABLE_4 = [
    [1.35, 1.25, 1.2, 1.2, 1.15],
    [1.45, 1.35, 1.3, 1.25, 1.25],
    [1.55, 1.45, 1.4, 1.4, 1.35],
    [1.7, 1.6, 1.55, 1.55, 1.5],
]
TABLE_5 = [
    [1.7, 1.55, 1.5, 1.45, 1.45],
    [1.85, 1.7, 1.65, 1.6, 1.55],
    [2.05, 1.85, 1.8, 1.8, 1.75],
    [2.25, 2.05, 2.0, 2.0, 1.95],
]


def closed_form(gamma, cov_fc, depth, theta=1.0, cov_theta=0.2):
    """ln(R/S) is normal: a sum of the logarithms of the variables, each times its power."""
    terms = [
        (power, math.log(1 + cov**2)) for power, cov in ((1, cov_theta), (0.5, cov_fc), (1.5, 6 / depth), (-1, 0.2))
    ]
    mean = math.log(gamma * 2.26 * theta) - sum(power * variance / 2 for power, variance in terms)
    return mean / math.sqrt(sum(power**2 * variance for power, variance in terms))


def example(name):
    study = read_study(ROOT / "examples/reliability" / name)
    return bind(study, basis_of(study, open_library(), None))


@pytest.mark.parametrize(("name", "target", "printed"), [("CC1", 3.1, TABLE_4), ("CC2", 3.8, TABLE_5)])
def test_every_cell_of_tables_4_and_5(name, target, printed):
    rows = list(ConeModel(open_library(), {"consequence_class": name}).table())
    assert [[(cell.cov_fc, cell.hef) for cell in row] for row in rows] == [[(v, h) for h in DEPTHS] for v in COVS]
    np.testing.assert_allclose([[cell.calibration.factor for cell in row] for row in rows], printed, atol=0.0501)
    for cell in (cell for row in rows for cell in row):
        factor = cell.calibration.factor
        exact, step_lower = (closed_form(gamma, cell.cov_fc, cell.hef) for gamma in (factor, factor - 0.05))
        assert cell.calibration.estimate.beta == pytest.approx(exact, abs=0.02)
        assert step_lower - 0.004 < target < exact + 0.004


def test_the_worked_example_by_both_methods():
    state = example("ccd-cone.toml")
    found = analyse(state, Settings())
    assert (found.beta, found.form_beta) == (pytest.approx(3.466, abs=0.01), pytest.approx(3.466, abs=0.001))
    assert analyse(state, Settings("monte-carlo")).admits(3.466)
    resistance = state.at(np.random.default_rng(1).standard_normal((400_000, 4))).resistance
    assert resistance.std() / resistance.mean() == pytest.approx(0.3295, abs=0.002)
    variances = np.log1p(np.square([0.2, 0.2, 0.5, 0.06])) * [1, 1, 0.25, 2.25]
    assert [influence.share for influence in found.influences] == pytest.approx(variances / variances.sum(), abs=1e-4)


def test_steel_is_resolved_beyond_a_million_samples():
    assert analyse(example("ccd-steel.toml"), Settings()).beta == pytest.approx(5.15, abs=0.01)


@pytest.mark.parametrize(
    ("depth", "mean", "cov"),
    [(20, 1, 0.198), (50, 0.977, 0.204), (70, 0.965, 0.208), (100, 0.992, 0.156), (120, 1.03, 0.185),
     (150, 1.05, 0.157), (200, 1.04, 0.170), (250, 0.993, 0.179)],
)  # fmt: skip
def test_model_errors_of_table_2(depth, mean, cov):
    model = ConeModel(open_library(), {"V_fc": 0.3, "h_m": depth, "by_depth": True})
    assert model.estimate(1.5).beta == pytest.approx(closed_form(1.5, 0.3, depth, mean, cov), abs=0.02)


def test_the_charts_data():
    model = ConeModel(open_library(), {"V_fc": 0.4, "h_m": 120})
    assert [beta for _, beta in model.curve([1, 2])] == pytest.approx(
        [closed_form(g, 0.4, 120) for g in (1, 2)], abs=0.002
    )
    found, variance = densities(model.estimate(1.5).state), math.log(1.04)
    load = stats.lognorm(math.sqrt(variance), scale=math.exp(-variance / 2))
    np.testing.assert_allclose(found.demand, load.pdf(found.values), atol=0.06)
