import math
import random

import pytest

from ankerlex.engine.calc import calculate
from ankerlex.engine.editions import open_library
from ankerlex.engine.language.examples import run_examples
from ankerlex.engine.problems import InputError
from support import ROOT

KGF = 9.80665e-3
PLUG = {"d_outer": 14.5, "d_inner": 10, "d_hole": 10, "pitch": 9, "l_rib": 8, "l_an": 36}
SCREW = {"d_outer": 5.8, "d_inner": 3.6, "d_hole": 0, "pitch": 2.5, "l_rib": 2.5, "l_an": 35}
ANCHORS = {"Sormat KBT6": PLUG, "UK 6×70": SCREW}
STRENGTHS = {300: 2.01, 400: 2.81, 500: 3.21, 600: 5.87}
MEASURED = {"Sormat KBT6": (74.3, 107, 142, 237), "UK 6×70": (38.4, 63.9, 93.2, 185)}


def pull(anchor=PLUG, **changes):
    given = {**anchor, "R": 3.21, "rho": 500, "rho_stone": 2850, **changes}
    return calculate(open_library().graph("aac-pullout"), given)


def raised(result):
    return {warning.id for warning in result.warnings}


def test_the_examples_in_the_rules_hold():
    report = run_examples(open_library().graph("aac-pullout"))
    assert (report.passed > 0, report.problems) == (True, ())


@pytest.mark.parametrize(
    ("anchor", "concrete", "printed"),
    [
        (PLUG, {"R": 2.01, "rho": 300, "rho_stone": 2940}, (12.4, 337.5, 1387, 85.2)),
        (SCREW, {"R": 3.54}, (5.8, 813, 1092, 94.5)),
    ],
)
def test_the_papers_worked_examples(anchor, concrete, printed):
    values = pull(anchor, **concrete).values
    # The paper's kgf is 10 N.
    assert (values["l_max"], values["rho_c"], values["rho_max"]) == pytest.approx(printed[:3], rel=0.007)
    assert values["N_u"] * 100 == pytest.approx(printed[3], rel=0.011)


def test_the_table_in_the_docs_is_true_and_every_overestimate_is_warned_of():
    page = (ROOT / "docs/aerated-concrete.md").read_text(encoding="utf-8")
    rows = [line.strip("| ").split(" | ") for line in page.splitlines() if line[2:].startswith(tuple(ANCHORS))]
    expected = []
    for name, loads in MEASURED.items():
        for (rho, strength), test in zip(STRENGTHS.items(), loads, strict=True):
            result = pull(ANCHORS[name], rho=rho, R=strength)
            ours = result.values["N_u"] / KGF
            warned = any(code.startswith("overestimate") for code in raised(result))
            assert warned == (ours > test)
            assert not any(code.startswith(("untested", "scope")) for code in raised(result))
            cells = [name, rho, strength, test, f"{ours:.1f}", f"{ours / test:.2f}", "yes" if warned else "no"]
            expected.append(list(map(str, cells)))
    assert [row[:4] + row[5:] for row in rows] == expected


def test_random_anchors_against_a_calculation_by_volumes_and_none_passes():
    draw = random.Random(6)
    seen = set()
    for _ in range(300):
        outer, pitch = draw.uniform(4, 20), draw.uniform(1.5, 14)
        inner, rib = outer * draw.uniform(0.4, 0.9), pitch * draw.uniform(0.5, 1)
        hole = draw.choice([0, inner, inner * draw.random()])
        length, strength, rho = draw.uniform(20, 150), draw.uniform(1, 8), draw.uniform(200, 900)
        rib_volume, displaced = (outer**2 - inner**2) * rib, (outer**2 - hole**2) * pitch
        compacted = rho * displaced / rib_volume
        strips = compacted > 2850 * rib_volume / (rib_volume + displaced)
        sheared, crushed = (0.26 * math.pi * outer * x * strength for x in (rib, 1.63 * (outer - inner**2 / outer)))
        anchor = dict(zip(PLUG, (outer, inner, hole, pitch, rib, length), strict=True))
        result = pull(anchor, R=strength, rho=rho)
        assert result.values["N_u"] == pytest.approx(min(sheared, crushed) * length / pitch * compacted / rho / 1000)
        assert (result.values["crushes_first"], result.values["strips"]) == (crushed < sheared, strips)
        assert result.verdict == ("out_of_scope" if strips else None)
        assert "mean_value" in raised(result)
        seen.add((crushed < sheared, strips))
    assert len(seen) == 4


@pytest.mark.parametrize(
    ("anchor", "name", "inside", "outside", "code"),
    [
        (PLUG, "rho", 300, 299, "untested.density"),
        (PLUG, "rho", 600, 601, "untested.density"),
        (PLUG, "R", 2.01, 2, "untested.strength"),
        (PLUG, "R", 5.87, 5.88, "untested.strength"),
        (PLUG, "rho_stone", 2940, 2941, "untested.stone"),
        (PLUG, "d_outer", 14.5, 14.6, "untested.diameter"),
        (SCREW, "d_outer", 5.8, 5.7, "untested.diameter"),
        (PLUG, "pitch", 9, 9.1, "untested.pitch"),
        ({**SCREW, "l_rib": 2}, "pitch", 2.5, 2.4, "untested.pitch"),
        (PLUG, "l_an", 36, 37, "untested.length"),
        (PLUG, "l_an", 35, 34, "untested.length"),
        (PLUG, "d_hole", 10, 9.9, "untested.hole"),
        (PLUG, "d_hole", 10, 10.1, "scope.wide_hole"),
        ({**PLUG, "pitch": 13}, "l_rib", 12.3, 12.5, "untested.crushing"),
        (SCREW, "l_rib", 2.5, 2.49, "untested.compaction"),
        (SCREW, "rho", 666, 668, "scope.stripped"),
        (SCREW, "rho", 500, 499, "overestimate.self_cutting"),
        (PLUG, "R", 3.21, 3.2, "overestimate.pre_drilled"),
        (PLUG, "R", 3.21, 3.22, "overestimate.strong"),
    ],
)
def test_a_message_starts_just_past_its_limit(anchor, name, inside, outside, code):
    assert code not in raised(pull(anchor, **{name: inside}))
    assert code in raised(pull(anchor, **{name: outside}))


@pytest.mark.parametrize(
    ("name", "value"),
    [("d_inner", 14.5), ("d_hole", 14.5), ("d_hole", -1), ("l_rib", 9.1), ("l_an", 8.9), ("rho_stone", 500), ("R", 0)],
)
def test_impossible_input_is_refused_at_its_field(name, value):
    with pytest.raises(InputError) as error:
        pull(**{name: value})
    assert [problem.field for problem in error.value.problems] == [name]
