import pytest

from ankerlex.catalog_db.bundled import read_bundled
from ankerlex.catalog_db.review import review
from ankerlex.engine.editions import open_library
from support import SAMPLE


def reviewed(clean="", wrong="", library=None):
    assert clean in SAMPLE
    return review(read_bundled("p", SAMPLE.replace(clean, wrong, 1).encode()), library or open_library())


def test_a_sound_passport_has_no_findings():
    assert (reviewed().doubts, reviewed().shortfalls) == ((), ())


@pytest.mark.parametrize(
    ("clean", "wrong", "rule", "places"),
    [
        ("N*m ", "kN*m", "steel.moment_unit", ["p:34:6", "p:34:7"]),
        ("50   | 90", "0.05 | 90", "steel.moment_unit", ["p:34:6"]),
        ("50   | 90", "500 | 90", "steel.moment", ["p:34:6"]),
        ("| 12   | 18", "| 22 | 18", "cracked.pullout", ["p:24:6"]),
        ("| 12   | 18", "| *) | 18", "cracked.pullout", ["p:24:6"]),
        ("| 1.25", "| 0.8", "factor.Vs", ["p:35:5"]),
        ("67.5 #a", "675", "steel.tension", ["p:21:7"]),
        ("20   | 30", "200 | 30", "steel.shear", ["p:33:6"]),
        ("| 1.1", "| 11", "factor.class", ["p:27:5"]),
        ("| 2 * c_cr_sp", "| c_cr_sp", "distance.splitting_pair", ["p:31:5"]),
        ("max(2 * h_ef, 130 mm)", "50 mm", "depth.thickness", ["p:18:5"]),
    ],
)
def test_an_implausible_value_is_found_at_its_cell(clean, wrong, rule, places):
    assert [doubt.place for doubt in reviewed(clean, wrong).doubts if doubt.rule == rule and doubt.grave] == places


def test_checks_with_too_little_data_are_listed_with_all_that_they_lack():
    found = reviewed("| 20   | 30\nM0_n_s    | N*m   |             | 3     |     | 50   | 90", "| 20 |").shortfalls
    assert [(gap.check, gap.parameters, gap.sizes) for gap in found] == [
        ("shear.steel", ("M0_n_s",), ("M10",)),
        ("shear.steel", ("V_n_s", "M0_n_s"), ("M12",)),
    ]


def test_a_shortfall_names_its_conditions():
    (gap,) = reviewed("psi_c     |       | class = B30 | 2     | 1.1\n", "").shortfalls
    assert (gap.check, gap.parameters, gap.when) == ("tension.pullout", ("psi_c",), {"class": ("B30",)})


def test_the_limits_are_rules(tmp_path):
    rules = 'edition passport-plausibility\npassport k_cp\nwarning k when k_cp > 1.5 field k_cp en "High"'
    (tmp_path / "own.rules").write_text(rules)
    assert [(d.rule, d.grave) for d in reviewed(library=open_library([tmp_path])).doubts] == [("k", False)]
