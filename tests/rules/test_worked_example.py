"""The example that ends STO 048 Appendix A, Book 1, recalculated without its roundings."""

import pytest

from ankerlex.engine.editions import open_library
from ankerlex.engine.language.examples import run_examples
from support import bracket, check

STEEL = {"tension.steel": 18.867, "tension.pullout": 8.667, "shear.steel": 17.120}


@pytest.mark.parametrize(
    ("code", "concrete", "betas", "verdict", "utilisation"),
    [
        ("sto048-2020", (17.492, 55.974, 4.529), (0.229, 0.883), "pass", 0.927),
        ("sp513-2022", (16.451, 52.643, 4.076), (0.243, 0.981), "fail", 1.020),
    ],
)
def test_worked_example(code, concrete, betas, verdict, utilisation):
    result = check(bracket(), code)
    (case,) = result.cases
    expected = STEEL | dict(zip(("tension.cone", "shear.pryout", "shear.edge"), concrete, strict=True))
    assert {name: case.check(name).resistance for name in expected} == pytest.approx(expected, rel=2e-4)
    assert [detail.value for detail in case.check("interaction").details[:2]] == pytest.approx(betas, abs=5e-4)
    assert (result.verdict, result.utilisation) == (verdict, pytest.approx(utilisation, abs=5e-4))
    assert case.check("tension.splitting").status == "waived"


def test_the_shear_along_the_side_edge_is_that_of_its_two_anchors():
    assert check(bracket()).explain("V_tot_c@y_neg").value == pytest.approx(2)


CLAUSES = {
    "tension.steel": ("7.1.1", "6.1.1"),
    "tension.pullout": ("7.1.2", "6.1.2"),
    "tension.cone": ("7.1.3", "6.1.3"),
    "tension.splitting": ("7.1.4", "6.1.4"),
    "tension.bond": ("7.1.5", "6.1.5"),
    "shear.steel": ("7.2.1", "6.2.1"),
    "shear.pryout": ("7.2.2", "6.2.2"),
    "shear.edge": ("7.2.3", "6.2.3"),
    "interaction": ("7.3", "6.3"),
    "plate.bearing": ("6.9", "5.9"),
    "plate.bending": ("6.11", "5.11"),
    "displacement": ("8.3", "7.3"),
    "detailing.thickness": ("5.4", "4.2"),
    "detailing.edge_distance": ("5.4", "4.2"),
    "detailing.spacing": ("5.4", "4.2"),
    "detailing.splitting_area": ("5.4", "4.2"),
}


@pytest.mark.parametrize(("position", "code"), [(0, "sp513-2022"), (1, "sto048-2020")])
def test_each_edition_cites_its_own_clauses(position, code):
    found = [(c.id, c.clause) for c in check(bracket(), code).governing.checks]
    assert sorted(found) == sorted((name, clauses[position]) for name, clauses in CLAUSES.items())


@pytest.mark.parametrize("code", open_library().names)
def test_the_examples_in_the_rules_hold(code):
    report = run_examples(open_library().graph(code))
    assert report.problems == ()
    assert report.passed


@pytest.mark.parametrize("code", open_library().names)
def test_every_rule_is_labelled_in_both_languages_and_has_a_clause(code):
    rules = open_library().graph(code).rules.values()
    assert [rule.name for rule in rules if rule.label.en == rule.label.ru or not rule.clause] == []
