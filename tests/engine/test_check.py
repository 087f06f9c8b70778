"""How passports and amendments enter a check, and that nothing uncomputed passes."""

import json
from dataclasses import replace
from datetime import date

import pytest

from ankerlex import InputError
from ankerlex.catalog_db.bundled import read_bundled
from ankerlex.engine.editions import open_library
from ankerlex.engine.mechanics import plate
from support import SAMPLE, bracket, check


def sample(without=(), add=""):
    lines = [line for line in SAMPLE.splitlines() if line.split(" ")[0] not in without]
    return read_bundled("sample", "\n".join([*lines, add]).encode())


def job(size="M10", **changes):
    anchor = {"product": "EX 1", "size": size, "steel": "8.8", "hef": None if size == "M10" else 80}
    return bracket(anchor=anchor, edges=None, plate={"hole": None}, **changes)


def ids(result):
    return [message.id for message in result.messages]


def test_a_passport_value_that_no_check_needs_may_be_missing():
    passport = sample(without=("V_n_s", "M0_n_s", "k_cp", "l_f", "c_min", "C_V_0", "c_cr_sp"))
    assert check(job(load=[{"N": 4}]), passport=passport).verdict == "pass"


@pytest.mark.parametrize(
    "name", ["N_n_s", "gamma_Ns", "N_n_p", "psi_c", "gamma_Nc", "V_n_s", "lambda_s", "k_cp", "h_min", "s_min"]
)
def test_a_passport_value_that_is_needed_is_named(name):
    result = check(job(), passport=sample(without=(name,)))
    assert (result.verdict, result.utilisation, ids(result)) == ("out_of_scope", None, [f"missing.{name}"])
    assert f"does not state {name}" in result.messages[0].text.en
    assert any(c.status == "not_checked" and name in c.reason.en for c in result.governing.checks)
    assert json.dumps(result.to_dict(), allow_nan=False)


def test_only_the_cases_that_need_a_missing_value_are_left_open():
    loads = [{"N": 1, "Vx": number % 2} for number in range(100)]
    result = check(job(load=loads), passport=sample(without=("V_n_s",)))
    assert [case.verdict for case in result.cases] == ["pass", "out_of_scope"] * 50
    assert result.messages[0].cases == tuple(str(number) for number in range(2, 101, 2))


def test_not_decisive_not_permitted_and_not_stated_differ():
    uncracked = job("M12", concrete={"cracked": False})
    assert check(uncracked, passport=sample()).governing.check("tension.pullout").status == "waived"
    assert ids(check(uncracked, passport=sample(without=("N_n_p",))))[0] == "missing.N_n_p"
    uncracked["anchor"]["steel"] = "A4"
    uncracked["load"] = [{"N": -1}]
    assert ids(check(uncracked, passport=sample())) == ["passport.not_covered"]


def test_a_formula_that_leaves_its_range_is_no_pass():
    passport = read_bundled("sample", SAMPLE.replace("max(2 * h_ef, 130 mm)", "h_ef - 100 mm").encode())
    assert ids(check(job(), passport=passport)) == ["not_computed.h_min"]


def test_a_solver_that_does_not_converge_is_no_pass(monkeypatch):
    monkeypatch.setattr(plate, "MOST_STEPS", 1)
    result = check(bracket(load=[{"N": 1}, {"Mx": 0.1}]))
    assert [case.verdict for case in result.cases] == ["pass", "out_of_scope"]
    assert "did not converge" in result.messages[0].text.en


def test_an_uncertain_value_is_reported_only_by_a_result_that_used_it():
    assert "passport.uncertain" not in ids(check(job("M12"), passport=sample()))
    result = check(job("M12", load=[{"Mx": 0.1}]), passport=sample())
    assert [m.text.en for m in result.messages] == ["The passport's C_N_0 is uncertain. Hard to read"]


def test_a_correction_shows_in_the_trace():
    source = check(job("M12"), passport=sample()).explain("N_n_s").source
    assert source.en == "EX 1, revision 1, table 2; printed as 675. The point is lost"


@pytest.mark.parametrize(
    ("dates", "expected"),
    [
        ({"valid_until": date(2020, 1, 1)}, ["passport.expired"]),
        ({"valid_from": date(2999, 1, 1)}, ["passport.not_yet_valid"]),
        ({"valid_until": date.today()}, []),
    ],
)
def test_a_passport_outside_its_dates_warns(dates, expected):
    assert ids(check(job(), passport=replace(sample(), **dates))) == expected


def test_a_passport_adds_its_own_check_and_limit():
    rules = '[rules]\ncheck own.half: N_an_max <= N_ult_s / 100\nout_of_scope own.thin when plate.t < 10 mm en "Thin"'
    result = check(job(), passport=sample(add=rules))
    assert (result.verdict, result.utilisation) == ("fail", pytest.approx(1 / (45 / 1.5 / 100)))
    thin = job()
    thin["plate"]["t"] = 9
    assert ids(check(thin, passport=sample(add=rules))) == ["own.thin"]


def test_plastic_anchors_are_out_of_scope():
    assert ids(check(job(), passport=replace(sample(), type="plastic"))) == ["scope.plastic"]


def amended(tmp_path, text):
    (tmp_path / "a.rules").write_text(f"edition mine extends sto048-2020\n{text}", encoding="utf-8")
    return open_library([tmp_path])


def test_an_amendment_adds_an_input_and_a_check_with_no_python(tmp_path):
    library = amended(tmp_path, "clause 9.1\ninput fire.share default 1\ncheck fire: N_an_max <= fire.share * N_ult_s")
    result = check(bracket(code="mine", fire={"share": 0.05}), library=library)
    assert (result.verdict, result.governing.governing.id, result.governing.governing.clause) == ("fail", "fire", "9.1")
    assert result.utilisation == pytest.approx(1 / (0.05 * 28.3 / 1.5))


@pytest.mark.parametrize("text", ["replace k_3 = sqrt(-1)", "replace gamma_bt = 0", "replace k_1 = infinity"])
def test_an_amendment_that_gives_no_number_is_no_pass(tmp_path, text):
    result = check(bracket(code="mine"), library=amended(tmp_path, text))
    assert result.verdict == "out_of_scope"
    assert ids(result)[0].startswith("not_computed.")


def test_a_case_with_no_check_left_is_no_pass(tmp_path):
    assert (
        check(bracket(code="mine", load=[{"N": 1}, {"N": 0}]), library=amended(tmp_path, "remove interaction")).verdict
        == "out_of_scope"
    )


def test_rules_in_a_folder_are_not_silently_ignored(tmp_path):
    assert ids(check(bracket(), library=amended(tmp_path, ""))) == ["rules.unused"]


def test_a_pack_that_is_no_edition_cannot_check_a_job(tmp_path):
    (tmp_path / "a.rules").write_text("edition sums\na = 1")
    with pytest.raises(InputError, match="cannot check a fastening"):
        check(bracket(code="sums"), library=open_library([tmp_path]))


def test_service_loads_with_no_limit_still_show_the_displacements():
    result = check(job(load=[{"N": 8, "short": {"N": 4}, "long": {"Vx": 6}}]), passport=sample())
    assert result.governing.check("displacement").reason.en.endswith("0.1 mm short-term and 0.75 mm long-term.")
