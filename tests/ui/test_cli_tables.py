import json
import sys
import tomllib
from pathlib import Path

import openpyxl
import pytest

from ankerlex.ui import case_table
from support import BRACKET

CLEAN = """\
name,N,Vx,Vy,Mx,My,T
C1,3.92266,1.96133,0,0,0,0
C2,-9.80665,0.980665,-0.4903325,0.196133,0,0.0980665
"""
EXCEL_RU = """\
Нагрузки на крепление К-1;;;;;;
;;;;;;
Сочетание;N, тс;Vx, тс;Vy, тс;Mx, тс·м;My, тс·м;T, тс·м
C1;0,4;0,2;0;0;0;0
C2;-1;0,1;-0,05;0,02;0;0,01
"""
BAR_FORCES = """\
Загружение;Элемент;Сечение;N (т);MX (т*м);MY (т*м);QZ (т);MZ (т*м);QY (т)
1;12;1;-1,0;0,01;0,02;0,1;0;-0,05
"""


@pytest.fixture
def table(tmp_path):
    def write(text, encoding="utf-8"):
        path = tmp_path / "loads.csv"
        path.write_text(text, encoding=encoding)
        return path

    return write


def lines(done):
    return [" ".join(line.split()) for line in done.out.splitlines()]


def test_a_russian_excel_table_gives_what_the_clean_one_does(cli, table):
    def utilisations(path):
        cases = json.loads(cli("check", BRACKET, "--loads", path, "--json").out)["cases"]
        return {case["name"]: case["utilisation"] for case in cases}

    clean = utilisations(table(CLEAN))
    assert list(clean) == ["C1", "C2"]
    assert utilisations(table(EXCEL_RU, "cp1251")) == pytest.approx(clean)


def test_text_has_the_tally_the_envelope_and_supports_worst_first(cli, table):
    # The worked example's cone resists 17.492 kN.
    done = cli("check", BRACKET, "--loads", table("support,name,N,Vx\nA,both,4,4\nB,light,1,0\nB,pull,20,0\n"))
    shown = lines(done)
    assert done.status == 1
    assert "Load cases: 3; passing: 2; failing: 1; out of scope: 0" in shown
    assert "Tension: concrete cone 6.1.3 20 kN 17.49 kN 1.143 FAILS pull" in shown
    assert "Shear: edge failure, x_pos 6.2.3 4 kN 4.529 kN 0.883 passes both" in shown
    supports = shown[shown.index("Supports: 1 of 2 pass") + 3 :]
    assert supports[0].startswith("B 2 ") and "FAILS" in supports[0]
    assert supports[1] == "A 1 0.927 PASSES Tension with shear both"


def test_long_lists_are_cut_to_the_worst_and_say_so(cli, table):
    rows = "".join(f"S{i},c{i},{i / 10}\n" for i in range(1, 101))
    done = cli("check", BRACKET, "--loads", table("support,name,N\n" + rows))
    firsts = [line.split()[0] for line in lines(done) if line]
    assert [name for name in firsts if name[1:].isdigit() and name[0] == "S"] == [f"S{i}" for i in range(100, 70, -1)]
    assert [name for name in firsts if name[1:].isdigit() and name[0] == "c"] == [f"c{i}" for i in range(100, 80, -1)]
    assert "The worst 30 of 100" in done.out and "The worst 20 of 100" in done.out


def test_progress_goes_only_to_a_terminal(cli, table, monkeypatch):
    path = table("name,N\n" + "".join(f"c{i},1\n" for i in range(9000)))
    assert "%" not in cli("check", BRACKET, "--loads", path).err
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    done = cli("check", BRACKET, "--loads", path)
    assert "\rChecking: " in done.err and "Checking" not in done.out


@pytest.mark.parametrize("command", ["check", "select"])
def test_bar_forces_are_refused_with_the_way_forward(cli, table, command):
    done = cli(command, BRACKET, "--loads", table(BAR_FORCES))
    assert (done.status, done.out) == (2, "")
    assert "MX is torsion" in done.err and "--save-mapping" in done.err


@pytest.mark.parametrize("language", ["en", "ru"])
def test_a_saved_proposal_works_only_once_its_signs_are_set(cli, table, tmp_path, language):
    path, mapping = table(BAR_FORCES), tmp_path / "mapping.toml"
    assert cli("loads", path, "--save-mapping", mapping, "--lang", language).status == 0
    proposal = mapping.read_text(encoding="utf-8")
    assert tomllib.loads(proposal)["loads"]["T"]["column"] == "MX (т*м)"
    assert cli("check", BRACKET, "--loads", path, "--mapping", mapping).status == 2

    mapping.write_text(proposal.replace('sign = "?"', "sign = -1"), encoding="utf-8")
    shown = lines(cli("loads", path, "--mapping", mapping))
    assert "N − N (т) tf pulls" in shown
    assert any(line.startswith("2 12 1 / 1 9.80665 ") for line in shown)
    checked = json.loads(cli("check", BRACKET, "--loads", path, "--mapping", mapping, "--json").out)
    assert sum(anchor["N"] for anchor in checked["cases"][0]["anchors"]) == pytest.approx(9.80665)


def test_a_proposal_is_shown_as_unconfirmed(cli, table):
    shown = lines(cli("loads", table(BAR_FORCES)))
    assert "Layout: LIRA-SAPR, forces in bars" in shown
    assert "Proposed mapping: NOT CONFIRMED" in shown
    assert "T ? MX (т*м) tf·m turns x towards y" in shown


@pytest.mark.parametrize("header", ["case,Fz,Fx", "case,N,Fx"])
def test_unknown_columns_are_left_for_the_user_to_assign(cli, table, tmp_path, header):
    path, mapping = table(f"{header}\na,2,3\n"), tmp_path / "mapping.toml"
    done = cli("loads", path, "--save-mapping", mapping)
    assert done.status == 0
    assert any(line.startswith("Not assigned:") and "Fx" in line for line in lines(done))
    mapping.write_text(mapping.read_text(encoding="utf-8").replace('sign = "?"', "sign = 1"), encoding="utf-8")
    assert cli("check", BRACKET, "--loads", path, "--mapping", mapping).status == 2


def test_a_plain_tables_mapping_is_ready_to_use_and_never_overwritten(cli, table, tmp_path):
    path, mapping = table(EXCEL_RU, "cp1251"), tmp_path / "mapping.toml"
    assert "4 C1 3.92266 1.96133 0 0 0 0" in lines(cli("loads", path, "--save-mapping", mapping))
    assert cli("loads", path, "--mapping", mapping).status == 0
    mapping.write_text("edited", encoding="utf-8")
    assert (cli("loads", path, "--save-mapping", mapping).status, mapping.read_text()) == (2, "edited")


def test_loads_names_a_bad_row(cli, table):
    done = cli("loads", table("name,N\na,1\nb,2\nc,#DIV/0!\n"))
    assert done.status == 2 and "#DIV/0!" in done.err


def test_a_sheet_is_chosen_by_name(cli, tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "book.xlsx"
    for name, pull in (("light", 1), ("heavy", 30)):
        sheet = book.create_sheet(name)
        sheet.append(["name", "N"])
        sheet.append(["a", pull])
    book.save(path)
    done = cli("check", BRACKET, "--loads", path)
    assert done.status == 2 and "--sheet" in done.err
    assert [cli("check", BRACKET, "--loads", path, "--sheet", name).status for name in ("light", "heavy")] == [0, 1]
    assert cli("check", BRACKET, "--sheet", "light").status == 2


@pytest.mark.parametrize(
    ("name", "cause"), [("out.xls", ".xlsx, .csv"), ("absent/out.csv", "no such"), ("loads.csv", "is an input")]
)
def test_out_is_refused_before_the_table_is_read(cli, table, tmp_path, name, cause):
    path = table("not a table")
    done = cli("check", BRACKET, "--loads", path, "--out", tmp_path / name)
    assert (done.status, cause in done.err, path.read_text()) == (2, True, "not a table")


def test_a_file_that_excel_holds_is_left_alone(cli, tmp_path, monkeypatch):
    out, opener = tmp_path / "out.xlsx", Path.open
    out.write_bytes(b"old")

    def locked(path, mode="r", *others, **named):
        if path == out and mode != "rb":
            raise PermissionError(13, "Permission denied")
        return opener(path, mode, *others, **named)

    monkeypatch.setattr(Path, "open", locked)
    done = cli("check", BRACKET, "--out", out)
    assert (done.status, "open in another program" in done.err, out.read_bytes()) == (2, True, b"old")


def test_too_many_rows_for_a_workbook_point_to_csv(cli, table, tmp_path, monkeypatch):
    monkeypatch.setattr(case_table, "MOST_XLSX_ROWS", 1)
    done = cli("check", BRACKET, "--loads", table(CLEAN), "--out", tmp_path / "out.xlsx")
    assert (done.status, "CSV" in done.err, (tmp_path / "out.xlsx").exists()) == (2, True, False)
    cli("check", BRACKET, "--loads", table(CLEAN), "--out", tmp_path / "OUT.CSV")
    assert len((tmp_path / "OUT.CSV").read_bytes().splitlines()) == 3


def test_a_job_saved_with_a_table_warns_until_it_gets_one(cli, tmp_path):
    job = tmp_path / "job.toml"
    job.write_text("needs_table = true\n" + BRACKET.read_text(encoding="utf-8"), encoding="utf-8")
    for command in (["check", job], ["select", job, "--product", "FAZ"]):
        assert "Attach the table again" in cli(*command).out
        assert "Attach the table again" not in cli(*command, "--loads", BRACKET.parent / "loads/plain.csv").out
