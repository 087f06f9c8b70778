"""Tables whose words change what their numbers mean. `|` ends a line."""

import io

import openpyxl
import pytest

from ankerlex.engine.load_tables import SeveralSheets, open_table, read_loads
from ankerlex.engine.problems import InputError

TONNE = 9806.65


def table(lines):
    return open_table(lines.replace("|", "\n").encode(), "t.csv")


def workbook(*sheets, number_format=None):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        sheet["B2"].number_format = number_format or "General"
    book.save(data := io.BytesIO())
    return data.getvalue()


@pytest.mark.parametrize(
    "title", ["Нагрузки в тоннах", "Нагрузки, т.с.", "Нагрузки в тн", "Усилия N и Vx (Т)", "Усилия в тоннах-силах"]
)
def test_tonnes_in_a_title_are_read_and_refuse_a_mapping_in_kilonewtons(title):
    found = table(f"{title}|Имя;N|a;3")
    assert read_loads(found).columns["load.N"] == pytest.approx([3 * TONNE])
    with pytest.raises(InputError, match="the mapping reads it as N in kN"):
        read_loads(found, table("Имя;N|a;3").proposed)


@pytest.mark.parametrize(
    ("lines", "doubt"),
    [
        ("Имя;N;Vx;Усилия в тс|a;1;1;", "may state units"),
        ("Сочетание (усилия в тс);N;Vx|a;1;1", "may state units"),
        ("Имя;N;Vx;Ед. изм.|a;1;1;тс, тс·м", "may state units"),
        ("Имя;N;Примечание|a;1;в тоннах", "may state units"),
        ("N>0 - сжатие|Имя;N|a;-100", "other axes or signs"),
        ("Знак минус - растяжение|Имя;N|a;-100", "other axes or signs"),
        ("«+» - сжатие, «-» - отрыв|Имя;N|a;-100", "other axes or signs"),
        ("Положительное N - сжатие|Имя;N|a;-100", "other axes or signs"),
        ("N is positive downwards|name;N|a;-100", "other axes or signs"),
        ("Имя;N;сжатие со знаком плюс|a;-100;", "other axes or signs"),
        ("Имя;N;Момент|a;1;±30", "not understood"),
        ("Имя;N;Mx max/min|a;1;30/-20", "not understood"),
        ("Имя;N;Mx, тн·м|a;1;±3", "not understood"),
        ("Имя;N;Срез|a;1;до 30", "not understood"),
        ("Нормативные нагрузки, кН|Имя;N|a;15", "characteristic loads"),
    ],
)
def test_a_doubtful_table_is_not_read_unconfirmed(lines, doubt):
    with pytest.raises(InputError, match=doubt):
        read_loads(table(lines))


@pytest.mark.parametrize(
    "lines",
    [
        "Имя;N;Примечание|Кран 5 тс;15;закладная МН-1",
        "Растяжение положительно, сжатие отрицательно|Имя;N|a;15",
        "Отрыв и сжатие|Имя;N|Ветер + снег;15",
        "Имя;N, кН;Примечание|a;15;пересчитано из тс",
    ],
)
def test_harmless_words_raise_no_doubt(lines):
    assert read_loads(table(lines)).columns["load.N"].tolist() == [15e3]


def test_a_saved_mapping_does_not_silence_a_title():
    loads = read_loads(table("Нормативные нагрузки, сжатие со знаком плюс|Имя;N|a;3"), table("Имя;N|a;3").proposed)
    assert sum("suggests" in note.en for note in loads.notes) == 2


@pytest.mark.parametrize("number_format", ['0.0" тс"', r"0.0\ \т\с"])
def test_a_unit_in_a_number_format_is_noticed(number_format):
    with pytest.raises(InputError, match="“тс” may state units"):
        read_loads(open_table(workbook([["Имя", "N"], ["a", 3]], number_format=number_format), "t.xlsx"))


@pytest.mark.parametrize("second", [[["b", 300], ["c", 1]], [["Вырыв", "Срез"], [300, 1]]])
def test_a_second_sheet_that_may_hold_loads_is_not_passed_over(second):
    with pytest.raises(SeveralSheets):
        open_table(workbook([["Имя", "N"], ["a", 3]], second), "t.xlsx")
