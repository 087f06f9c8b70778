import json
import math
import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

from support import BRACKET, ROOT

EXAMPLES = ROOT / "examples/reliability"
STEEL = (EXAMPLES / "ccd-steel.toml").read_text(encoding="utf-8")


def test_calibrate_one_cell_a_row_and_a_study(cli):
    data = json.loads(cli("calibrate", "--beta", "3,1", "--cov-fc", 0.3, "--hef", 70, "--json").out)
    assert (data["gamma_c"], data["beta"]) == (1.35, pytest.approx(3.19, abs=0.02))
    assert "1.70 (β = 3.8" in cli("calibrate", "--class", "CC2", "--cov-fc", 0.2).out
    done = cli("calibrate", EXAMPLES / "ccd-cone.toml", "--factor", "gamma_c", "--beta", 3.8, "--json")
    assert json.loads(done.out)["gamma_c"] == 2.0


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ("--beta 3.1 --cov-fc 30 --hef 70", 2, "at most 1"),
        ("--beta 3.1 --cov-fc 0.3 --hef 0", 2, "above 10 mm"),
        ("--beta nan", 2, "expected a number"),
        ("--beta 9", 2, "at most 6"),
        ("--class CC3", 2, "CC1, CC2"),
        ("--beta 3.1 --samples 5", 2, "from 1000 to"),
        ("--beta 3.1 --class CC1", 2, "either"),
        ("--beta 3.1 --cov-fc 0.3 --hef 300", 0, "50 to 150 mm"),
    ],
)
def test_input_out_of_range_names_the_limit(cli, arguments, status, words):
    done = cli("calibrate", *arguments.split())
    assert done.status == status and words in done.out + done.err


def test_the_sp_513_example_against_its_formula(cli):
    """Given the resistance, the Gumbel load's exceedance is exact; the rest is Gauss–Hermite quadrature."""
    data = json.loads(cli("reliability", EXAMPLES / "sp513-cone.toml", "--json").out)
    assert pytest.approx(13_260, rel=1e-3) == 7.9 * math.sqrt(18.5) * 70**1.5 / 1.5
    points, weights = np.polynomial.hermite_e.hermegauss(40)
    a, b, c = np.ix_(points, points, points)

    def lognormal(mean, cov, u):
        return mean / math.sqrt(1 + cov**2) * np.exp(math.sqrt(math.log(1 + cov**2)) * u)

    cone = lognormal(7.9 * 1.413, 0.2, a) * np.sqrt(lognormal(18.5 * 1.259, 0.135, b)) * (70 + 3 * c) ** 1.5
    scale = 0.2 * 0.52 * 13_260 * math.sqrt(6) / math.pi
    exceeded = stats.gumbel_r.sf(cone, 0.52 * 13_260 - np.euler_gamma * scale, scale)
    pf = exceeded @ weights @ weights @ weights / weights.sum() ** 3
    assert data["beta"] == pytest.approx(stats.norm.isf(pf), abs=0.01)
    assert data["assumptions"] and not data["counted_as_failures"]


def test_a_study_takes_its_loads_from_a_job_file_beside_it(cli, tmp_path):
    (tmp_path / "job.toml").write_bytes(BRACKET.read_bytes() + b'\n[[load]]\nname = "2"\nN = 3\n')
    text = 'format = 1\njob = "job.toml"\nlimit_state.check = "tension.cone"\n'
    text += 'variable = [{name = "load.N", distribution = "lognormal", cov = 0.3}]\n'
    (study := tmp_path / "study.toml").write_text(text, encoding="utf-8")
    assert "name one load case" in cli("reliability", study).err
    study.write_text(text + 'case = "2"', encoding="utf-16")
    data = json.loads(cli("reliability", study, "--json", "--samples", 5000).out)
    checks = json.loads(cli("check", tmp_path / "job.toml", "--json").out)["cases"][1]["checks"]
    resistance = next(check["resistance"] for check in checks if check["id"] == "tension.cone")
    assert data["variables"][0]["mean"] == 3
    assert data["variables"][0]["design_value"] == pytest.approx(resistance, rel=1e-3)


def test_a_bound_is_printed_as_a_bound(cli):
    done = cli("reliability", EXAMPLES / "ccd-steel.toml", "--method", "monte-carlo", "--samples", 1000, "--lang", "ru")
    assert "β > 2,74" in done.out and "< 0,00299" in done.out


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("format = 1", "format = 2", "format = 1"),
        ("format = 1", "format = 1,0", "The study cannot be read"),
        ("format = 1", "format = 1\nsample = 5", "Did you mean samples"),
        ('"lognormal"', '"weibull"', "normal, lognormal, gumbel"),
        ('cov = "V_S"', "cov = 0.2\nsd = 1", "either cov or sd"),
        ('cov = "V_S"', "cov = inf", "too large"),
        ('name = "f_y"', 'name = "S"', "given twice"),
        ("margin", "demand", "both demand and resistance"),
        ("margin", "check", "not a check"),
    ],
)
def test_a_faulty_study_is_bad_input(cli, tmp_path, old, new, words):
    (study := tmp_path / "study.toml").write_text(STEEL.replace(old, new), encoding="utf-8")
    done = cli("reliability", study)
    assert done.status == 2 and words in done.err


def test_check_does_not_load_scipy(database):
    code = "import sys; from ankerlex.ui.cli.main import run; run(sys.argv[1:]); sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code, "check", BRACKET], capture_output=True).returncode == 0
