"""Passport files: written and read back, as people save them, and with mistakes."""

import csv
import io
import random
import re
import zipfile
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime

import openpyxl
import pytest
import xlwt

from ankerlex import InputError
from ankerlex.catalog_db.files.exporter import passport_as_file
from ankerlex.catalog_db.files.importer import MAX_FILE_BYTES, passport_from_bytes, passport_from_file
from ankerlex.catalog_db.files.template import template
from ankerlex.catalog_db.review import review
from ankerlex.engine.editions import editions, open_library
from ankerlex.engine.passport import Note
from ankerlex.engine.text import Text
from support import ROOT, SAMPLE, bundled

EDITIONS = editions(open_library())


def read(content, name="p.passport"):
    return passport_from_bytes(content.encode() if isinstance(content, str) else content, name, EDITIONS)


def faults(content, name="p.passport"):
    with pytest.raises(InputError) as caught:
        read(content, name)
    return caught.value


CLEAN = read(SAMPLE)


def rows():
    """The sample as a grid, with numbers as numbers."""

    def typed(cell):
        return float(cell) if re.fullmatch(r"\d+(\.\d+)?", cell) else cell

    return [[typed(cell.strip()) for cell in line.split("|")] for line in SAMPLE.splitlines()]


def saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def sheet_of(grid):
    book = openpyxl.Workbook()
    book.active.title = "Лист1"
    for row in grid:
        book.active.append(row)
    return book


def as_csv(grid, delimiter=";", comma=True):
    def spelled(cell):
        return cell if isinstance(cell, str) else f"{cell:g}".replace(".", "," if comma else ".")

    stream = io.StringIO()
    width = max(map(len, grid))
    csv.writer(stream, delimiter=delimiter).writerows([*map(spelled, row), *[""] * (width - len(row))] for row in grid)
    return stream.getvalue()


@pytest.mark.parametrize("passport", bundled().values(), ids=lambda passport: passport.product)
def test_export_then_import_loses_nothing(passport):
    for suffix, language in ((".passport", "en"), (".csv", "ru"), (".xlsx", "en")):
        assert read(passport_as_file(passport, suffix, language, EDITIONS), "p" + suffix) == passport


AWKWARD = replace(
    CLEAN,
    manufacturer="=SUM(A1)",
    product='+7 | «Анкер»; "A", \\',
    source="@cmd",
    remark=Text("-2+3", "'=1"),
    notes=(*CLEAN.notes, Note("c", "footnote", Text("http://example.invalid", "{=1}"), "=1+1")),
    rules='# first\n\nown.a = 1\n\t+ 2  ru "а; б"\n  en "a | b"',
    valid_from=date(2024, 1, 2),
    valid_until=date(2031, 12, 3),
)


@pytest.mark.parametrize("language", ["ru", "en"])
@pytest.mark.parametrize("suffix", [".passport", ".csv", ".xlsx"])
def test_awkward_text_survives(suffix, language):
    assert read(passport_as_file(AWKWARD, suffix, language, EDITIONS), "p" + suffix) == AWKWARD


def test_text_that_starts_like_a_formula_stays_text():
    book = openpyxl.load_workbook(io.BytesIO(passport_as_file(AWKWARD, ".xlsx", "en", EDITIONS)))
    cells = [cell for row in book.worksheets[0].iter_rows() for cell in row if cell.value is not None]
    assert {"=SUM(A1)", "=1+1", "{=1}"} <= {cell.value for cell in cells}
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert not any(cell.hyperlink for cell in cells)
    text = passport_as_file(AWKWARD, ".csv", "en", EDITIONS).decode("utf-8-sig")
    assert [c for row in csv.reader(io.StringIO(text)) for c in row if re.match(r"\s*[-=+@].", c)] == []


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1251"])
@pytest.mark.parametrize(("delimiter", "comma"), [(";", True), (";", False), ("\t", True), (",", False), (",", True)])
def test_csv_as_people_save_it(encoding, delimiter, comma):
    grid = [["Технический паспорт № 5"], [], *rows()]
    grid.insert(16, ["Таблица 1. Параметры анкеров"])
    grid.insert(22, [])
    assert read(as_csv(grid, delimiter, comma).encode(encoding), "p.csv") == CLEAN


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ("B25, B30", "в25; В 30"),
        ("class = B30", "Класс = В30"),
        ("class = B30", "B30"),
        ("| M12", "| М12"),
        ("8.8, A4", "8,8, А4"),
        ("steel = 8.8", "сталь=8,8"),
        ("| cracked  ", "| с трещинами"),
        ("40.5 | -", "40,5 | —"),
        ("40.5 | -", "40.50 | –"),
        ("*)", "*"),
        ("*)", "-*)"),
        ("70..100", "70–100"),
        ("70..100", "70 … 100"),
        ("N*m ", "Н∙м"),
        ("| kN    |", "| [кН] |"),
        ("gamma_Ns  |      ", "gamma_Ns | - "),
        ("| 1.25", "| 1,25\u00a0"),
        ("| 2 * h_ef", "| =2 * h_ef"),
        ("c_min ", "с_min "),
        ("50   | 60\ns_min", "50 | 60 | |\ns_min"),
        ("torque_controlled", "С контролем момента затяжки"),
        ("[values]", "[ЗНАЧЕНИЯ]"),
        ("N_n_s     | kN    | steel = A4  | 2", " | | steel = A4 | "),
    ],
)
def test_as_people_type_it(clean, typed):
    assert clean in SAMPLE
    assert read(SAMPLE.replace(clean, typed)) == CLEAN


def test_a_workbook_with_a_title_a_margin_and_merged_cells():
    book = sheet_of([["Паспорт"], [], *([None, *row] for row in rows())])
    sheet = book.active
    sheet.merge_cells("A1:H1")
    sheet.merge_cells("C5:F5")  # the manufacturer
    for column in "BCE":
        sheet.merge_cells(f"{column}23:{column}24")  # both rows of N_n_s
    sheet.merge_cells("F25:H25")  # gamma_Ns
    assert (sheet["C5"].value, sheet["B23"].value, sheet["B25"].value) == ("Example", "N_n_s", "gamma_Ns")
    assert read(saved(book), "p.xlsx") == CLEAN


def test_a_cell_merged_over_sizes_holds_for_each():
    book = sheet_of(rows())
    book.active.merge_cells("F19:G19")
    assert [
        cell.number for row in read(saved(book), "p.xlsx").rows if row.parameter == "c_min" for cell in row.cells
    ] == [50, 50]


def test_a_column_of_remarks_is_skipped():
    grid = rows()
    grid[13].append("Примечание")
    grid[15].append("по чертежу")
    assert read(saved(sheet_of(grid)), "p.xlsx") == CLEAN


def test_an_export_survives_being_saved_again_in_cp1251():
    passport = bundled()["FAZII"]
    text = passport_as_file(passport, ".csv", "ru", EDITIONS).decode("utf-8-sig")
    assert read(text.encode("cp1251", "replace"), "p.csv").rows == passport.rows


def as_xls(grid):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Лист1")
    for r, row in enumerate(grid):
        for c, cell in enumerate(row):
            if row[0] == "gamma_Ns" and c == 4:
                sheet.write_merge(r, r, 4, 6, cell)
            else:
                sheet.write(r, c, cell)
    return saved(book)


def test_xls_and_a_misnamed_file():
    assert read(as_xls(rows()), "p.xls") == read(as_xls(rows()), "p.xlsx") == read(as_csv(rows()), "p.xls") == CLEAN


def test_sections_may_be_sheets():
    book = openpyxl.Workbook()
    for row in rows():
        if str(row[0]).startswith("["):
            sheet = book.create_sheet({"[passport]": "Паспорт", "[values]": "Values", "[notes]": "notes"}[row[0]])
        else:
            sheet.append(row)
    assert read(saved(book), "p.xlsx") == CLEAN


@pytest.mark.parametrize("cell", ["B7", "E23", "F19"])
def test_a_value_that_excel_turned_into_a_date(cell):
    book = sheet_of(rows())
    book.active[cell] = datetime(2026, 8, 8)
    problem = faults(saved(book), "p.xlsx").problems[0]
    assert (problem.field, "into a date" in problem.text.en) == (f"Лист1!{cell}", True)


@pytest.mark.parametrize("mangled", ["08.авг", "8-Aug", "08.08.2026", "8/8/2026"])
def test_such_a_date_in_a_csv_file(mangled):
    assert "into a date" in str(faults(as_csv(rows()).replace("8.8, A4", f"{mangled};A4"), "p.csv"))


@pytest.mark.parametrize(("content", "words"), [("#DIV/0!", "could not compute"), ("=F20*2", "formula but no value")])
def test_a_cell_that_excel_did_not_compute_is_not_read_as_empty(content, words):
    book = sheet_of(rows())
    book.active["F19"] = content
    (problem,) = faults(saved(book), "p.xlsx").problems
    assert (problem.field.endswith("!F19"), words in problem.text.en) == (True, True)


def test_all_errors_come_at_once_each_with_sheet_and_cell():
    book = sheet_of(rows())
    changes = {"B5": "wedge", "F19": -5, "A20": "smin", "B21": "mm", "C24": "steel = A2", "G33": "3O", "E35": "*)"}
    for cell, content in changes.items():
        book.active[cell] = content
    found = str(faults(saved(book), "p.xlsx"))
    for place, words in {
        "B5": "unknown word",
        "F19": "must be above 0",
        "A20": "Did you mean s_min",
        "A21": "does not fit N_n_s",
        "C24": "does not list “A2”",
        "E35": "cannot be “not decisive”",
    }.items():
        assert re.search(f"Лист1!{place}: .*{words}", found)
    assert "Лист1!G33:1" in found


@pytest.mark.parametrize(
    ("clean", "wrong", "words"),
    [
        ("format       | 1", "format | 2", "Update Ankerlex"),
        ("product      | EX 1\n", "", "“Product” is not filled in"),
        ("source  ", "sourse", "Did you mean source"),
        ("B25, B30", "B25-B60", "List each one"),
        ("hole         | dry", "hole | dry\nvalid_until | 31/12/24", "is not a date"),
        ("hole         | dry", "hole | dry\nhole | dry", "stands twice"),
        ("[values]", "[valeus]", "Did you mean values"),
        ("| when ", "| if ", "lacks the columns: when"),
        (
            "| M10  | M12\nh_ef      | mm    |             | 1     |     | 60 ",
            "| M12 | M12\nh_ef | mm | | 1 | | 80",
            "covers this embedment too",
        ),
        ("70..100", "100..70", "needs its embedment"),
        ("50   | 60\ns_min", "50 | 60 | 70\ns_min", "has values but no size"),
        ("steel = A4 ", "", "already has a value"),
        ("| 1.25", "| 1.25 | 1.3", "already has a value for all sizes"),
        ("45   |", "1,250 |", "may divide thousands"),
        ("45   |", "502) |", "Did not expect"),
        ("45   |", "nan |", "Unknown name nan"),
        ("45   |", "1e999 |", "too large"),
        ("45   |", "< |", "no size to its left"),
        ("#a", "#z", "no note has the mark"),
        ("| 2 * h_ef", "| 2 * hef", "Did you mean h_ef"),
        ("| 2 * h_ef", "| h_ef + 30", "Units do not agree"),
        ("| 2 * h_ef", "| 2,26 * h_ef", "decimals with a point"),
        ("| 2 * h_ef", "| s_cr_sp / 2", "in a circle"),
        ("k_cp ", "header.type ", "unknown parameter"),
        ("k_cp ", "gamma_bt ", "unknown parameter"),
        ("читается", "читается\n[rules]\nreplace gamma_bt = 1", "may only add"),
        ("читается", "читается\n[rules]\nremove tension.cone", "may only add"),
        ("читается", "читается\n[rules]\nk_1 = 100", "start with “own.”"),
        ("читается", "читается\n[rules]\n\nown.a = 1 kN + h", r"p.passport:52:9"),
        ("читается", "читается\n[passport]", "one passport"),
    ],
)
def test_a_mistake_is_named(clean, wrong, words):
    assert clean in SAMPLE
    assert words in str(faults(SAMPLE.replace(clean, wrong, 1)))


def repacked(data, name, change):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as new:
        for part in old.namelist():
            new.writestr(part, change(old.read(part)) if part == name else old.read(part))
    return stream.getvalue()


SHEET = "xl/worksheets/sheet1.xml"


def test_limits(tmp_path):
    good = saved(sheet_of(rows()))
    bomb = repacked(good, SHEET, lambda xml: xml + b" " * 100_000_000)
    assert len(bomb) < 200_000
    assert "over 20 MB" in str(faults(bomb, "p.xlsx"))
    corner = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    assert "at most 5000 rows" in str(
        faults(repacked(good, SHEET, lambda xml: xml.replace(b"</sheetData>", corner)), "p.xlsx")
    )
    entities = b'<!DOCTYPE a [<!ENTITY b "c">]>'
    assert "damaged" in str(faults(repacked(good, SHEET, lambda xml: entities + xml), "p.xlsx"))
    assert "at most 5000 rows" in str(faults(SAMPLE + "a | b\n" * 5000))
    assert "4000 characters" in str(faults(SAMPLE.replace("Example", "x" * 4001)))
    (tmp_path / "big.csv").write_bytes(b"a" * (MAX_FILE_BYTES + 1))
    with pytest.raises(InputError, match="limit of 5 MB"):
        passport_from_file(tmp_path / "big.csv", EDITIONS)


def test_a_merge_over_the_whole_sheet_costs_nothing():
    merge = b'</sheetData><mergeCells><mergeCell ref="A100:XFD1048576"/></mergeCells>'
    assert (
        read(repacked(saved(sheet_of(rows())), SHEET, lambda xml: xml.replace(b"</sheetData>", merge)), "p.xlsx")
        == CLEAN
    )


@pytest.mark.parametrize("kind", ["text", "csv", "xlsx", "xls"])
def test_a_damaged_file_gives_a_passport_or_a_message(kind):
    good = {
        "text": SAMPLE.encode(),
        "csv": as_csv(rows()).encode(),
        "xlsx": saved(sheet_of(rows())),
        "xls": as_xls(rows()),
    }[kind]
    dice = random.Random(kind)

    def spoil(data):
        spoilt = bytearray(data)
        for _ in range(dice.randint(1, 4)):
            spoilt[dice.randrange(len(spoilt))] = dice.choice(b'|;,"#<-=\n 09[\xff')
        return bytes(spoilt[: dice.choice([None, None, dice.randrange(len(spoilt))])])

    accepted = 0
    for attempt in range(80):
        with suppress(InputError):
            review(
                read(repacked(good, SHEET, spoil) if kind == "xlsx" and attempt % 2 else spoil(good)), open_library()
            )
            accepted += 1
    assert accepted < 80


@pytest.mark.parametrize("language", ["ru", "en"])
@pytest.mark.parametrize("kind", ["mechanical", "bonded"])
def test_a_filled_template_is_a_whole_passport(kind, language):
    book = openpyxl.load_workbook(io.BytesIO(template(kind, language, EDITIONS)))
    sheet = book.worksheets[0]
    lists = [rule.formula1 for rule in sheet.data_validations.dataValidation if rule.type == "list"]
    assert any(("клеевой" if language == "ru" else "bonded") in choices for choices in lists)
    assert sum(bool(rule.prompt) for rule in sheet.data_validations.dataValidation) > 50
    sheet["B3"], sheet["B4"], sheet["B6"], sheet["B11"] = "ООО «Анкер»", "АК-1", "ТП 1", "8,8"
    values = {
        "h_ef": "80",
        "d": 12,
        "d_nom": 12,
        "h_min": 160,
        "c_min": 60,
        "s_min": 60,
        "N_n_s": "67,4",
        "gamma_Ns": 1.5,
    }
    values |= {
        "N_n_p": 20,
        "tau_n_urc": 10,
        "tau_n_rc": 6,
        "s_cr_sp": "2 * c_cr_sp",
        "c_cr_sp": 160,
        "V_n_s": 33,
        "M0_n_s": 105,
    }
    values |= {"k_cp": 2, "l_f": 80, "N_cont": 8, "V_cont": 15, "c_N_0": 0.1, "c_N_inf": 0.2}
    values |= {"C_V_0": 8, "C_V_inf": 5} if kind == "bonded" else {}
    for row in sheet.iter_rows():
        name = row[1].value or ""
        if name in ("Parameter", "Параметр"):
            row[6].value = "М12"
        elif row[0].value == "I":
            row[1].value, row[2].value, row[3].value = "-40", "24", "40"
        elif name in values or name.startswith(("gamma_", "psi_", "lambda_", "delta_")):
            row[6].value = values.get(name, 1)
    passport = read(saved(book), "p.xlsx")
    found = review(passport, open_library())
    assert (passport.type == "bonded", passport.covers["steel"], passport.sizes[0].name) == (
        kind == "bonded",
        ("8.8",),
        "M12",
    )
    assert (found.doubts, found.shortfalls) == ((), ())


def test_the_example_on_the_format_page_loads():
    blocks = re.findall(r"```\n(\[.*?)```", (ROOT / "docs/passport-format.md").read_text(encoding="utf-8"), re.DOTALL)
    assert [size.depths for size in read("\n".join(blocks)).sizes] == ["40..<60", "60", "70"]
