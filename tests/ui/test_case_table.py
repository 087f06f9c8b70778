import codecs
import csv
import io

import openpyxl
import pytest

from ankerlex.ui.case_table import case_table
from support import BRACKET, bracket, check

#: In the worked example; 1.0004 times as much fails by less than three decimals show.
CONE = 17.492
LOADS = [{"name": "example", "N": 4, "Vx": 4}, {"name": "barely", "N": CONE * 1.0004}]


def as_csv(result, language="en", separator=","):
    text = case_table(result, ".csv", language).decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text), delimiter=separator))


def as_book(result):
    return openpyxl.load_workbook(io.BytesIO(case_table(result, ".xlsx", "en")))


def records(sheet):
    head, *rows = sheet.values
    return [dict(zip(head, row, strict=True)) for row in rows]


def test_a_row_has_the_loads_the_verdict_and_each_mechanism():
    example, barely = as_csv(check(bracket(load=LOADS)))
    expected = {
        "N, kN": "4",
        "Verdict": "PASSES",
        "Utilisation": "0.927",
        "Governing check": "Tension with shear",
        "Not met": "",
        "Tension: concrete cone": "0.229",
        "Tension: splitting": "waived",
        "Displacement": "not checked",
    }
    assert {key: example[key] for key in expected} == expected
    assert [barely[key] for key in ("Verdict", "Utilisation", "Tension: concrete cone")] == ["FAILS", "1.001", "1.001"]


def test_russian_csv_suits_russian_excel():
    result = check(bracket(load=[{"name": "1.2; ветер", "N": 0.5}]))
    (row,) = as_csv(result, "ru", ";")
    assert case_table(result, ".csv", "ru").startswith(codecs.BOM_UTF8)
    assert (row["Сочетание"], row["N, кН"], row["Растяжение: выкалывание бетона"]) == ("1.2; ветер", "0,5", "0,029")


def test_a_detailing_failure_is_explained():
    (row,) = as_csv(check(bracket(edges={"x_pos": 30}, load=[{"N": 1}])))
    assert (row["Verdict"], float(row["Utilisation"]) < 1, "Edge distance" in row["Not met"]) == ("FAILS", True, True)


def test_out_of_scope_has_its_clause_and_no_number():
    result = check(bracket(conditions={"dynamic": True}))
    for (row,) in (as_csv(result), records(as_book(result)["Load cases"])):
        assert (row["Verdict"], row["Not met"]) == ("OUT OF SCOPE", "Out of scope, clause 1.3")
        assert not row["Utilisation"] and not row["Governing check"]


@pytest.mark.parametrize("name", ["=1+1", "+1", "-wind", "@A1", "a;=1+1", "a,=1+1", '"=1', "<r><t>&</r>", "a\x01b"])
def test_names_stay_text(name):
    result = check(bracket(load=[{"name": name, "N": 1}]))
    for language in ("en", "ru"):
        line = case_table(result, ".csv", language).decode().splitlines()[1]
        for separator in ",;":
            assert not any(cell.startswith(tuple("=+-@")) for cell in next(csv.reader([line], delimiter=separator)))
    cell = as_book(result)["Load cases"]["B2"]
    assert (cell.data_type, cell.value.strip()) == ("s", name.replace("\x01", " "))


def test_the_workbook_of_a_table_with_supports(cli, tmp_path):
    loads, out = tmp_path / "loads.csv", tmp_path / "out.xlsx"
    loads.write_text(f"Title\nsupport,name,N,Vx\nA,example,4,4\nB,barely,{CONE * 1.0004},0\n", encoding="utf-8")
    assert cli("check", BRACKET, "--loads", loads, "--out", out).status == 1
    book = openpyxl.load_workbook(out)
    sheet = book["Load cases"]
    assert book.sheetnames == ["Load cases", "Envelope", "Supports", "About"]
    assert [(row["File row"], row["Support"], row["Utilisation"]) for row in records(sheet)] == [
        (3, "A", 0.927),
        (4, "B", 1.001),
    ]
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("D2", sheet.dimensions)
    assert (sheet["A2"].fill.fill_type, sheet["A3"].fill.fill_type) == (None, "solid")
    worst = {row["Check"]: row["Load case"] for row in records(book["Envelope"])}
    assert (worst["Tension: concrete cone"], worst["Shear: edge failure"]) == ("barely", "example")
    assert [row["Verdict"] for row in records(book["Supports"])] == ["PASSES", "FAILS"]
    about = dict(book["About"].values)
    assert (about["Verdict"], about["Anchor"], about["Load table"]) == ("FAILS", "fischer FAZ II M10", "loads.csv")


def test_rows_keep_their_own_results_across_blocks(cli, tmp_path):
    loads, out = tmp_path / "loads.csv", tmp_path / "out.csv"
    loads.write_text("name,N\n" + "".join(f"c{i},{i / 1000:.4f}\n" for i in range(1, 21001)), encoding="utf-8")
    cli("check", BRACKET, "--loads", loads, "--out", out)
    rows = list(csv.DictReader(io.StringIO(out.read_text(encoding="utf-8-sig"))))
    assert [row["Load case"] for row in rows] == [f"c{i}" for i in range(1, 21001)]
    cones = [float(row["Tension: concrete cone"]) for row in rows]
    assert cones == pytest.approx([i / 1000 / CONE for i in range(1, 21001)], abs=1.1e-3)
