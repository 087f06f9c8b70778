"""A table of loads on the Check page. The example's four anchors carry 6 kN with ease, and 20 tf by no means."""

import csv
import io
import re
import tomllib

import openpyxl
from playwright.sync_api import expect

from support import ROOT

from .steps import download, pick, press, send, type_in, verdict

SUPPORTS = """Нагрузки на кронштейны;;;
Опора;Сочетание;N, тс;Vx, тс
К-1;Снег;0,25;0,12
К-1;Ветер;0,4;-0,2
К-2;Авария;20;0
""".encode("cp1251")
LIRA = (ROOT / "examples/loads/lira.csv").read_bytes().replace(b"-0,6", b"-20")


def attach(visit, name, content, language="en"):
    page = visit(f"/?lang={language}")
    verdict(page, "^(PASSES|ПРОХОДИТ)")
    send(page, "(From a file|Из файла)", name, content)
    return page


def test_a_russian_csv_replaces_the_typed_loads_everywhere_until_it_is_removed(visit):
    page = attach(visit, "опоры.csv", SUPPORTS, "ru")
    verdict(page, "^НЕ ПРОХОДИТ.*Авария")
    expect(page.locator(".st-key-attached")).to_contain_text("опоры.csv; строк: 3")
    expect(page.locator(".tally")).to_contain_text("Проходят: 2 Не проходят: 1")
    expect(page.locator(".supports tr")).to_have_text(
        [re.compile("^Опора"), re.compile(r"^К-21Авария.*\dНЕ ПРОХОДИТ"), re.compile(r"^К-12Ветер.*\dПРОХОДИТ")]
    )
    rows = list(csv.DictReader(io.StringIO(download(page, "Все строки, CSV").decode("utf-8-sig")), delimiter=";"))
    assert [row["Результат"] for row in rows] == ["ПРОХОДИТ", "ПРОХОДИТ", "НЕ ПРОХОДИТ"]
    assert rows[2]["N, кН"] == "196,133"
    book = openpyxl.load_workbook(io.BytesIO(download(page, "Все строки, XLSX")))
    assert {"Снег", "Ветер", "Авария"} <= {cell for sheet in book for row in sheet.values for cell in row}

    page.get_by_role("radio", name="СП и СТО").click()
    expect(page.get_by_role("row", name="Вывод НЕ ПРОХОДИТ НЕ ПРОХОДИТ")).to_be_visible()
    press(page, "Отчёт")
    assert "Авария" in download(page, "HTML").decode()
    page.keyboard.press("Escape")
    press(page, "Сохранить")
    expect(page.locator(".notice.warning", has_text="таблица сюда не входит")).to_be_visible()
    assert tomllib.loads(download(page, "Сохранить без таблицы").decode())["needs_table"] is True
    page.keyboard.press("Escape")
    expect(visit(page.url).locator(".notice.warning")).to_contain_text("Приложите таблицу заново")

    press(page, "Убрать таблицу")
    verdict(page, "^ПРОХОДИТ")
    assert tomllib.loads(download(page, "Сохранить").decode())["load"] == [{"name": "1", "N": 6, "Vx": 5, "My": 0.6}]


def test_a_lira_table_waits_for_confirmation_and_honours_a_reversed_sign(visit):
    page = attach(visit, "lira.csv", LIRA)
    expect(page.locator(".notice.warning")).to_contain_text("MX is torsion")
    expect(page.locator(".as-read").get_by_role("cell", name="−196.1", exact=True)).to_be_visible()
    expect(page.locator(".verdict")).to_have_count(0)
    page.get_by_role("link", name="Select").click()
    expect(page.locator(".notice.error")).to_contain_text("not in use yet")
    press(page, "Edit")
    pick(page, "N: Sign", "− reversed")
    expect(page.locator(".as-read").get_by_role("cell", name="196.1", exact=True)).to_be_visible()
    press(page, "Confirm and calculate")
    verdict(page, "^FAILS.*case 2 / 1")

    press(page, "Columns")
    saved = tomllib.loads(download(page, "Save the mapping").decode())
    assert saved["loads"]["N"] == {"column": "N (т)", "sign": -1, "unit": "tf"}
    send(page, "Open a mapping", "plus.toml", (ROOT / "examples/loads/lira-mapping.toml").read_bytes())
    expect(page.locator(".as-read").get_by_role("cell", name="−196.1", exact=True)).to_be_visible()
    page.keyboard.press("Escape")
    press(page, "Confirm and calculate")
    verdict(page, "^PASSES")


def test_a_bad_row_is_named_and_there_is_no_result(visit):
    page = attach(visit, "loads.csv", b"name,N,Vx\na,1,2\nb,#DIV/0!,2\nc,3,4\n")
    expect(page.locator(".notice.error")).to_contain_text("row 3, column “N”: “#DIV/0!” is not a number")
    expect(page.get_by_role("button", name="Confirm and calculate")).to_be_disabled()
    expect(page.locator(".verdict")).to_have_count(0)


def test_a_long_sheet_is_chosen_follows_each_edit_and_gives_advice_on_request(visit):
    book, data = openpyxl.Workbook(write_only=True), io.BytesIO()
    for title, count in {"Short": 2, "Long": 5001}.items():
        sheet = book.create_sheet(title)
        for row in [("name", "N"), *((f"C{case}", case / 500) for case in range(1, count + 1))]:
            sheet.append(row)
    book.save(data)
    page = attach(visit, "loads.xlsx", data.getvalue())
    pick(page, "Sheet", "Long")
    verdict(page, "^PASSES.*case C5001")
    expect(page.locator(".st-key-outcome")).to_contain_text("Only the sheet “Long” is read")
    type_in(page, "concrete.h", "90")
    verdict(page, "^FAILS")
    expect(page.locator(".tally")).to_contain_text("Fail: 5 001")
    press(page, "All rows, CSV")
    assert download(page, "Save CSV").decode().count("FAILS") == 5001
    press(page, "Find changes")
    press(page, r"Member thickness \d+ mm")
    verdict(page, "^PASSES")
