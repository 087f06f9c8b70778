import json
import os
import subprocess
import sys

import pytest

from ankerlex.ui.texts import utilisation_text
from support import BRACKET, ROOT, bracket


@pytest.fixture
def job_file(tmp_path):
    def write(**changes):
        path = tmp_path / "job.json"
        path.write_text(json.dumps(bracket(**changes)), encoding="utf-8")
        return path

    return write


def test_check_prints_verdict_governing_case_and_each_clause(cli):
    done = cli("check", BRACKET)
    lines = [" ".join(line.split()) for line in done.out.splitlines()]
    assert (done.status, done.err) == (0, "")
    assert "PASSES: utilisation 0.927. Governing: case 1; Tension with shear, clause 6.3." in lines
    assert "Tension: concrete cone 6.1.3 4 kN 17.49 kN 0.229 passes" in lines
    assert "Shear: edge failure, x_pos 6.2.3 4 kN 4.529 kN 0.883 passes" in lines


@pytest.mark.parametrize("arguments", [("--lang", "ru", "check", BRACKET), ("check", BRACKET, "--lang=ru")])
def test_check_in_russian_under_the_other_edition(cli, arguments):
    done = cli(*arguments, "--code", "sp513-2022")
    assert done.status == 1
    assert "НЕ ПРОХОДИТ: использование 1,020" in done.out
    assert "4,076 кН" in done.out


def test_json_has_the_fixed_keys(cli):
    data = json.loads(cli("check", BRACKET, "--json").out)
    (case,) = data["cases"]
    cone = next(check for check in case["checks"] if check["id"] == "tension.cone")
    assert (data["verdict"], data["code"], data["messages"], case["name"]) == ("pass", "sto048-2020", [], "1")
    assert case["anchors"][0] == {"x": -50, "y": -50, "N": 1.0, "Vx": 1.0, "Vy": 0.0}
    assert [cone[key] for key in ("clause", "status", "demand")] == ["6.1.3", "pass", 4]
    assert [cone["resistance"], cone["utilisation"], data["utilisation"]] == pytest.approx(
        [17.492, 0.229, 0.927], abs=5e-4
    )
    assert all(check["reason"] for check in case["checks"] if check["status"] in ("waived", "not_checked"))


@pytest.mark.parametrize("example", sorted((ROOT / "examples").glob("*.toml")), ids=lambda path: path.name)
def test_every_example_passes(cli, example):
    assert cli("check", example).status == 0


def test_explain_goes_down_to_the_passport(cli):
    out = cli("check", BRACKET, "--explain", "tension.steel").out
    assert "= 28.3 kN / 1.5" in out
    assert "passport FAZ II, revision 1, table 1.3" in out
    assert "N_n_s = " not in cli("check", BRACKET, "--explain", "tension.steel", "--depth", "1").out
    steps = json.loads(cli("check", BRACKET, "--explain", "N_ult_s", "--json").out)["explain"]["N_ult_s"]
    assert [steps[index]["name"] for index in steps[0]["uses"]] == ["N_n_s", "gamma_Ns"]


def test_the_governing_case_is_shown_unless_another_is_named(cli, job_file):
    path = job_file(load=[{"name": "light", "N": 1}, {"name": "heavy", "N": 30}])
    assert "Load case heavy" in cli("check", path).out
    done = cli("check", path, "--case", "light")
    assert (done.status, "Load case light" in done.out, "Governing: case heavy" in done.out) == (1, True, True)
    assert cli("check", path, "--case", "lihgt").status == 2


def test_out_of_scope_exits_1_and_a_saved_text_keeps_the_reason(cli, job_file):
    done = cli("check", job_file(conditions={"dynamic": True}))
    assert done.status == 1
    assert "OUT OF SCOPE: clause 1.3." in done.out
    assert "static loads only" in done.err
    assert "static loads only" in done.out


@pytest.mark.parametrize(
    ("arguments", "english", "russian"),
    [
        (("check", "absent.toml"), "no such file", "нет такого файла"),
        (("check",), "Missing argument", "Не указан аргумент"),
        (("chek",), "Did you mean 'check'", "Нет такой команды"),
        (("check", BRACKET, "--jsno"), "No such option", "Нет такого параметра"),
        (("check", BRACKET, "--code", "en1992"), "sp513-2022", "Неизвестная редакция"),
        (("check", BRACKET, "--rules", "absent"), "no such folder", "нет такой папки"),
        (("check", BRACKET, "--explain", "N_ult"), "Did you mean N_ult", "Неизвестное имя"),
        (("calc", "sp513-2022", "h_ef"), "NAME=VALUE", "ИМЯ=ЗНАЧЕНИЕ"),
        (("calc", "sp513-2022", "hef=60"), "Did you mean h_ef", "Неизвестное имя"),
        (("calc", "sp513-2022", "h_ef=-1"), "must be above 0", "должно быть больше"),
        (("catalog", "show", "FH II"), "FH II-B", "в каталоге нет марки"),
        (("catalog", "show", "TA M", "--size", "M7"), "M6, M8", "нет «M7»"),
        (("rules", "test", "nothing"), "Unknown edition", "Неизвестная редакция"),
    ],
)
def test_bad_input_exits_2_with_a_message_on_standard_error(cli, arguments, english, russian):
    for language, words in (("en", english), ("ru", russian)):
        done = cli(*arguments, "--lang", language)
        assert (done.status, done.out) == (2, "")
        assert words in done.err


def test_users_text_is_neither_markup_nor_a_control_code(cli, job_file):
    out = cli("check", job_file(load=[{"name": "[bold]{x}[/red] \x1b[2J", "N": 1}, {"N": 0.5}])).out
    assert "Load case [bold]{x}[/red]" in out
    assert "\x1b" not in out


@pytest.mark.parametrize(
    ("value", "failed", "shown"), [(1.0004, True, "1.001"), (0.9996, False, "1.000"), (1e9, True, "∞")]
)
def test_a_failing_utilisation_never_rounds_to_a_pass(value, failed, shown):
    assert utilisation_text(value, failed).en == shown


@pytest.mark.parametrize(("encoding", "read_as"), [("cp866", "cp866"), ("cp1251", "cp1251"), ("cp1252", "utf-8")])
def test_a_windows_code_page_garbles_nothing(database, encoding, read_as):
    command = [sys.executable, "-m", "ankerlex", "check", BRACKET, "--lang", "ru", "--explain", "tension.cone"]
    done = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": encoding}, check=True)
    out = done.stdout.decode(read_as)
    assert "ПРОХОДИТ: использование 0,927" in out
    assert not any("?" in line.strip()[1:] for line in out.splitlines())


def test_calc(cli):
    data = json.loads(cli("calc", "sto048-2020", "h_ef_N=43", "R_b_n=18,5", "--json").out)
    assert (data["values"]["N0_n_c"], data["warnings"]) == (pytest.approx(10.18, abs=0.01), [])
    assert "10,19 кН" in cli("calc", "sto048-2020", "h_ef_N=43", "--show", "N0_n_c", "--lang", "ru").out
    assert cli("calc", "sp513-2022", "conditions.seismicity=8").status == 1


def test_catalog_list(cli):
    rows = json.loads(cli("catalog", "list", "--json", "--size", "м12", "--cracked").out)
    found = {(row["product"], row["size"], row["steel"]) for row in rows}
    assert ("FAZ II", "M12", "R") in found
    assert not any(product == "TA M" or size != "M12" for product, size, _ in found)
    assert "TA M" in cli("catalog", "list", "та", "м").out
    assert "No anchor matches" in cli("catalog", "list", "%").out


def test_catalog_show(cli):
    out = cli("catalog", "show", "fis v + fis a", "--size", "M24", "--lang", "ru").out
    assert "247 #" in out
    assert "Напечатано: 274" in out
    data = json.loads(cli("catalog", "show", "TA M", "--json").out)
    steel = next(row for row in data["values"] if row["parameter"] == "N_n_s")
    assert [cell["value"] for cell in steel["cells"]] == [16.1, 29.3, 46.4, 67.4]


def test_rules_list_check_and_test(cli, tmp_path):
    packs = {pack["id"]: pack["extends"] for pack in json.loads(cli("rules", "list", "--json").out)}
    assert packs.items() >= {"sp513-2022": None, "sto048-2020": "sp513-2022"}.items()
    assert (cli("rules", "check").status, cli("rules", "test").status) == (0, 0)
    path = tmp_path / "mine" / "a.rules"
    path.parent.mkdir()
    path.write_text("edition mine extends sp513-2022\nreplace k_1 = 8\nexample gives k_1 = 7.9")
    assert cli("rules", "check", path.parent).status == 0
    done = cli("rules", "test", "--rules", tmp_path)
    assert (done.status, "mine/a.rules:3:15" in done.err) == (1, True)
    path.write_text("edition mine extends sp513-2022\nreplace k_1 = 8 mm")
    done = cli("rules", "check", "mine", "--rules", path.parent)
    assert (done.status, "Units do not agree" in done.err) == (2, True)


def test_help_in_both_languages(cli):
    assert "Check a fastening" in cli("--help").out
    assert "Редакция норм" in cli("check", "--help", "--lang", "ru").out
