import re

import pytest

import ankerlex
from support import BRACKET, ROOT, bracket


def test_a_file_and_a_mapping_give_the_same_result(database):
    assert ankerlex.check(str(BRACKET)).to_dict() == ankerlex.check(bracket(), database=database).to_dict()


def test_the_documented_example_runs(database, monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    code, output = re.findall(r"```\w*\n(.*?)```", page, re.DOTALL)[:2]
    exec(code, {})
    assert capsys.readouterr().out == output


def test_calc_gives_what_follows_from_the_values_given():
    result = ankerlex.calc("sp513-2022", {"h_ef_N": "6 cm", "concrete.class": "В25"})
    assert result.values["N0_n_c"] == pytest.approx(7.9 * 18.5**0.5 * 60**1.5 / 1000)
    assert "N_ult_s" not in result.values
    assert result.verdict is None


def test_calc_names_what_a_wanted_value_lacks():
    with pytest.raises(ankerlex.InputError, match="gamma_Ns"):
        ankerlex.calc("sp513-2022", {"N_n_s": 30, "anchor.steel": "8.8"}, show=["N_ult_s"])


METHOD = """edition beam
input L [m] above 0
input q [kN/m]
input limit [kN*m] default 100 kN*m
M [kN*m] = q * L ^ 2 / 8
output M
check bending: M <= limit
warning long when L > 6 m en "Span {L}" ru "Пролёт {L}"
out_of_scope huge when L > 20 m en "Too long"
"""


@pytest.mark.parametrize(
    ("span", "verdict", "warnings"),
    [(4, "pass", []), (10, "fail", ["Span 10 m"]), (40, "out_of_scope", ["Span 40 m", "Too long"])],
)
def test_calc_runs_any_pack(tmp_path, span, verdict, warnings):
    (tmp_path / "beam.rules").write_text(METHOD, encoding="utf-8")
    data = ankerlex.calc("beam", {"L": span, "q": 10}, rules=tmp_path).to_dict()
    assert (data["values"]["M"], data["units"]["M"]) == (pytest.approx(10 * span**2 / 8), "kN·m")
    assert (data["verdict"], [warning["text"] for warning in data["warnings"]]) == (verdict, warnings)


def test_calc_needs_the_inputs_of_the_declared_outputs(tmp_path):
    (tmp_path / "beam.rules").write_text(METHOD, encoding="utf-8")
    with pytest.raises(ankerlex.InputError, match="q: needed"):
        ankerlex.calc("beam", {"L": 4}, rules=tmp_path)


def test_an_optional_output_is_given_only_where_its_inputs_are():
    plain = {"f_cm": 25, "h_ef": 200, "gamma_c": 1.5}
    assert "N_yd" not in ankerlex.calc("ccd-early-age", plain).outputs
    result = ankerlex.calc("ccd-early-age", plain | {"A_d": 220, "f_yk": 500})
    assert "N_yd" in result.outputs
    assert result.values["N_yd"] == pytest.approx(220 * 500 / 1.1 / 1000)


def test_a_check_that_applies_but_lacks_an_input_is_refused():
    with pytest.raises(ankerlex.InputError, match="f_yk: needed"):
        ankerlex.calc("ccd-early-age", {"f_cm": 25, "h_ef": 200, "N": 10, "d": 16})


def test_a_given_value_does_not_stand_in_for_another_edges():
    """The side edge, at 50 mm, fails. The front edge's own 300 mm must not be taken for it."""
    anchor = {"f_cm": 25, "h_ef": 100, "d": 16, "f_yk": 500, "h": 500, "c_1": 300, "c_2": 50, "V": 25}
    assert ankerlex.calc("ccd-early-age", anchor).verdict == "fail"
    with pytest.raises(ankerlex.InputError, match=r"c_e .* cannot be given here"):
        ankerlex.calc("ccd-early-age", anchor | {"c_e": 300})
    assert ankerlex.calc("ccd-early-age", anchor | {"c_e": 300}, show=["V_n"]).verdict is None


@pytest.mark.parametrize("diameter", range(6, 33, 2))
def test_a_requirement_passes_as_it_is_printed(diameter):
    bar = {"d": diameter, "f_ck": 25, "sigma_sd": 435, "c_d": 25, "bond": "good"}
    length = ankerlex.calc("rebar-en1992", bar).explain("l_bd")
    assert ankerlex.calc("rebar-en1992", bar | {"l_prov": length.shown.en}).verdict == "pass"
    assert float(length.shown.en.split()[0]) == pytest.approx(length.value, rel=1e-3)
    anchor = {"h_ef": 12 * diameter, "N": diameter / 3, "d": diameter, "f_yk": 500}
    strength = ankerlex.calc("ccd-early-age", anchor, show=["f_cm_req"]).explain("f_cm_req")
    assert ankerlex.calc("ccd-early-age", anchor | {"f_cm": strength.shown.en}).verdict == "pass"


@pytest.mark.parametrize(
    ("pack", "given", "show", "warning"),
    [
        ("rebar-en1992", {"d": 12, "f_ck": 25, "sigma_sd": 435, "l_prov": 10}, ["l_b_rqd"], "untested.c_d"),
        ("ccd-early-age", {"h_ef": 100, "N": 10}, ["f_cm_c"], "tested.concrete_only"),
        ("ccd-early-age", {"h_ef": 100, "N": 10, "f_cm": 25, "gamma_c": 1, "V_fc": 0.6}, ["N_cd"], "table.beyond"),
    ],
)
def test_one_value_alone_still_comes_with_its_doubts(pack, given, show, warning):
    assert warning in [message.id for message in ankerlex.calc(pack, given, show=show).warnings]
