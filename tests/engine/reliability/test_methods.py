"""The methods, on limit states whose answer is known."""

import json
import math
import tracemalloc

import numpy as np
import pytest
from scipy import integrate, stats

from ankerlex.engine.problems import InputError
from ankerlex.engine.reliability.analysis import analyse
from ankerlex.engine.reliability.binding import Basis, bind
from ankerlex.engine.reliability.calibration import calibrate
from ankerlex.engine.reliability.study import Scatter, Settings, Study
from support import graph

RULES = graph("""edition demo
input S [kN] default 1 kN
input R [kN] default 10 kN
input R_positive [kN] above 0 default 10 kN
input gamma above 0 default 1
input x default 0
spare = 1
g = gamma * R - S
limited = R_positive + 100 kN
rooted = sqrt(x) + 1
stepped = 1 if x < 2 else -1
two_sided = min(3 - x, 2 * (3.1 + x))
check strength: S <= R
  waived when S <= 0  en "No load." ru "Нет нагрузки."
out_of_scope heavy when S > 50 kN  en "Over 50 kN." ru "Более 50 кН."
""")
METHODS = pytest.mark.parametrize("method", ["importance", "monte-carlo"])


def normal(name, mean, sd):
    return Scatter(name, "normal", mean=mean, sd=sd)


def study(*variables, settings=None, **limit):
    return Study("demo", variables, limit or {"margin": "g"}, settings=settings or Settings())


def state(*variables, **limit):
    return bind(study(*variables, **limit), Basis(RULES, {}))


def notes(estimate):
    return {message.id.removeprefix("reliability.") for message in estimate.messages}


def test_normal_variables_with_units():
    found = analyse(state(normal("R", "0.03 MN", "4000 N"), Scatter("S", "normal", mean=10, cov="30%")), Settings())
    assert found.beta == pytest.approx(20 / 5, abs=0.01)
    assert [i.share for i in found.influences] == pytest.approx([16 / 25, 9 / 25])
    assert [i.design_value for i in found.influences] == pytest.approx([17_200, 17_200])


@pytest.mark.parametrize("resistance", [20, 45])
def test_gumbel_against_numerical_integration(resistance):
    scale, variance = 2 * math.sqrt(6) / math.pi, math.log(1 + 0.15**2)
    load = stats.gumbel_r(10 - np.euler_gamma * scale, scale)
    strength = stats.lognorm(math.sqrt(variance), scale=resistance * math.exp(-variance / 2))
    assert (load.mean(), load.std()) == pytest.approx((10, 2))
    pf = integrate.quad(lambda r: strength.pdf(r) * load.sf(r), 1, 150, epsabs=0, points=[resistance])[0]
    variables = Scatter("S", "gumbel", mean=10, cov=0.2), Scatter("R", "lognormal", mean=resistance, cov=0.15)
    assert analyse(state(*variables, check="strength"), Settings()).beta == pytest.approx(stats.norm.isf(pf), abs=0.01)


@pytest.mark.parametrize(("method", "beta"), [("importance", 4.5), ("monte-carlo", 1.5)])
def test_the_interval_covers_the_truth_19_times_in_20(method, beta):
    limit = state(normal("R", 10 + 5 * beta, 4), normal("S", 10, 3))
    covered = sum(analyse(limit, Settings(method, 2000, seed)).admits(beta) for seed in range(400))
    assert 368 <= covered <= 394


def test_no_failures_give_a_bound():
    found = analyse(state(normal("R", 8, 1)), Settings("monte-carlo", 10_000))
    data = json.loads(json.dumps(found.to_dict(), allow_nan=False))
    assert (data["beta"], data["pf"], data["beta_interval"][1]) == (None, None, None)
    assert data["pf_interval"] == [None, pytest.approx(1 - 0.05 ** (1 / 10_000))]
    assert "no_failures" in notes(found)


def test_means_that_fail_give_a_negative_index():
    assert analyse(state(normal("R", 8, 1), normal("S", 15, 1)), Settings()).beta == pytest.approx(-4.95, abs=0.01)
    found = analyse(state(normal("R", -7, 1)), Settings("monte-carlo", 1000))
    assert (found.beta, found.low) == (None, None) and found.high < -2.7


@METHODS
@pytest.mark.parametrize(
    ("variable", "limit", "cause"),
    [
        (normal("x", 2, 1), {"margin": "rooted"}, "unknown"),
        (normal("S", 2, 1), {"check": "strength"}, "waived"),
        (normal("R_positive", 10, 5), {"demand": "S", "resistance": "limited"}, "impossible"),
    ],
)
def test_a_sample_that_cannot_be_judged_is_a_failure(method, variable, limit, cause):
    found = analyse(state(variable, **limit), Settings(method, 100_000))
    assert found.beta == pytest.approx(2, abs=0.03)
    assert cause in notes(found) and found.doubts[cause] > 1000


def test_form_says_when_it_does_not_converge():
    found = analyse(state(normal("x", 0, 1), margin="stepped"), Settings())
    assert (found.method, found.form_beta, notes(found)) == ("monte-carlo", None, {"no_design_point"})
    assert found.beta == pytest.approx(2, abs=0.03)


def test_a_second_region_of_failure_is_sampled_too():
    found = analyse(state(normal("x", 0, 1), margin="two_sided"), Settings())
    assert found.beta == pytest.approx(stats.norm.isf(stats.norm.sf(3) + stats.norm.sf(3.1)), abs=0.01)
    assert "several_regions" in notes(found)


def test_samples_beyond_the_scope_are_reported():
    assert "outside" in notes(analyse(state(normal("S", 45, 5), normal("R", 60, 1)), Settings()))


@METHODS
def test_the_seed_decides_and_the_chunk_does_not(method):
    limit = state(normal("R", 20, 4), normal("S", 10, 3))
    one, other = (analyse(limit, Settings(method, 10_001, 7), chunk=chunk) for chunk in (333, 4096))
    assert (one.failures, one.beta, one.low) == pytest.approx((other.failures, other.beta, other.low), rel=1e-12)
    assert analyse(limit, Settings(method, 10_001, 8)).beta != one.beta


def test_memory_does_not_grow_with_the_samples():
    limit = state(normal("R", 20, 4), normal("S", 10, 3))
    tracemalloc.start()
    analyse(limit, Settings(samples=2_000_000))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2_000_000


@pytest.mark.parametrize(
    ("variable", "words"),
    [
        (normal("spare", 1, 1), "does not depend"),
        (normal("S", 60, 1), "Over 50 kN"),
        (normal("S", -1, 1), "not made at the mean"),
        (normal("S", 1, "2 mm"), "not a unit"),
        (normal("S", 1, 0), "above 0"),
        (normal("SS", 1, 1), "Did you mean"),
        (Scatter("S", "lognormal", mean=-1, cov=0.1), "above 0"),
        (Scatter("S", "normal", mean=0, cov=0.1), "give sd"),
    ],
)
def test_a_study_that_makes_no_sense_is_refused(variable, words):
    with pytest.raises(InputError, match=words):
        state(variable, check="strength")


def test_calibration_finds_the_first_step_that_reaches_the_target():
    # β = (10γ − 10) / 2 is 3.1 at γ = 1.62.
    load, basis = normal("S", 10, 2), Basis(RULES, {})
    assert calibrate(study(load), basis, "gamma", 3.1, 0.05).factor == 1.65
    with pytest.raises(InputError, match="too few"):
        calibrate(study(load, settings=Settings("monte-carlo", 1000)), basis, "gamma", 6, 0.05)
    with pytest.raises(InputError, match="not reached even at 10"):
        calibrate(study(normal("R", 10, 5)), basis, "gamma", 3.1, 0.05)
    with pytest.raises(InputError, match="does not depend"):
        calibrate(study(load), basis, "spare", 3.1, 0.05)


@pytest.mark.parametrize("count", [4, 30])
def test_the_likelier_mode_is_found_though_its_margin_is_the_larger(count):
    """Independent modes at β = 5.5 and 4.3. The second takes many variables, and no one of them reaches it."""
    names = [f"y{number}" for number in range(count)]
    inputs = "".join(f"input {name}\n" for name in ("x", *names))
    rules = graph(f"{inputs}g = min(5.5 - x, 10 * ({4.3 * math.sqrt(count)} - {' - '.join(names)}))")
    variables = [normal(name, 0, 1) for name in ("x", *names)]
    found = analyse(bind(study(*variables), Basis(rules, {}, ())), Settings())
    assert found.beta == pytest.approx(stats.norm.isf(stats.norm.sf(5.5) + stats.norm.sf(4.3)), abs=0.02)
    assert "reliability.several_regions" in [message.id for message in found.messages]
