"""Load tables in XLSX and XLS."""

import io
import zipfile
from datetime import datetime

import openpyxl
import pytest
import xlwt

from ankerlex import InputError
from ankerlex.engine.load_tables import SeveralSheets, open_table, read_loads

ROWS = [["name", "N, кН", "Vx, кН"], [1, 1.125, "2,5"], ["C2", -3, "1,200"]]


def book_of(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def as_xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Loads")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell)
    return book


@pytest.mark.parametrize("make", [as_xls, lambda rows: book_of(About=[["Project", 12]], Loads=rows)])
def test_a_workbook_with_a_title_and_a_margin(make):
    table = open_table(saved(make([["Title"], [], *(["", *row] for row in ROWS)])), "misnamed.csv")
    loads = read_loads(table)
    assert (table.sheet, loads.names, list(loads.rows)) == ("Loads", ["1", "C2"], [4, 5])
    assert [values.tolist() for values in loads.columns.values()] == [[1125, -3000], [2500, 1200]]


def test_several_sheets_are_never_guessed_between():
    data = saved(book_of(One=ROWS, Two=[["Fz"], [7]], Three=[["N"], [9]]))
    with pytest.raises(SeveralSheets, match="“One”, “Two”, “Three”") as caught:
        open_table(data, "t.xlsx")
    assert caught.value.sheets == ("One", "Two", "Three")
    assert read_loads(open_table(data, "t.xlsx", "three")).columns["load.N"] == [9000]
    with pytest.raises(InputError, match="no sheet “Four”"):
        open_table(data, "t.xlsx", "Four")


def test_merged_cells():
    rows = [["Опора", "N, тс", "Моменты, кН·м"], [None, None, "Mx", "My"], ["A", 1, 2, 3], [None, None, 5, 6]]
    book = book_of(L=rows)
    for cells in ("A1:A2", "B1:B2", "C1:D1", "A3:A4", "B3:B4"):
        book["L"].merge_cells(cells)
    loads = read_loads(open_table(saved(book), "t.xlsx"))
    assert (loads.supports, loads.columns["load.My"].tolist()) == (["A", "A"], [3e6, 6e6])
    assert loads.columns["load.N"] == pytest.approx([9806.65] * 2)


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        (datetime(2026, 5, 1), "row 3, column “N, кН”.*into a date"),
        ("#DIV/0!", "row 3, column “N, кН”: “#DIV/0!”"),
        (True, "row 3, column “N, кН”: “True”"),
        (None, "row 3, column “N, кН”: the cell is empty"),
        ("=B2*2", "B3: the cell has a formula but no value"),
    ],
)
def test_a_bad_cell_is_named(cell, words):
    book = book_of(L=ROWS)
    book["L"]["B3"] = cell
    with pytest.raises(InputError, match=words):
        read_loads(open_table(saved(book), "t.xlsx"))


@pytest.mark.parametrize("corner", ["A250001", "IW1", "IV200000"])
def test_a_cell_far_out_is_refused(corner):
    book = book_of(L=ROWS)
    book["L"][corner] = 1
    with pytest.raises(InputError, match="too large"):
        open_table(saved(book), "t.xlsx")


def test_a_zip_bomb_and_a_cut_file_are_refused():
    data = saved(book_of(L=ROWS))
    stream = io.BytesIO(data)
    with zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b"<a/>" * 8_000_000)
    with pytest.raises(InputError, match="unpacked, the workbook is over"):
        open_table(stream.getvalue(), "t.xlsx")
    with pytest.raises(InputError, match="damaged"):
        open_table(data[:-50], "t.xlsx")
