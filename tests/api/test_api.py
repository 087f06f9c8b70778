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
