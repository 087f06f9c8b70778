"""The Catalog page, as a manufacturer uses it."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from ankerlex.catalog_db.bundled import read_bundled
from ankerlex.catalog_db.catalog import Catalog
from support import SAMPLE

from .steps import settle, switch

#: Where the grid draws the sample's cells, in pixels: the middle of the first size and of row 1, and their steps.
FIRST_SIZE, SIZE_WIDTH, FIRST_ROW, ROW_HEIGHT = 903, 88, 45, 26
STEEL_ROW, SPACING_ROW = 8, 7


@pytest.fixture
def stored(server):
    with Catalog(server.database) as catalog:
        yield catalog


def sample(name, old="", new=""):
    return SAMPLE.replace("EX 1", name).replace(old, new)


def add(catalog, text, status="published"):
    catalog.store([read_bundled("p", text.encode())], status, "Setup")


def numbers(catalog, product, parameter):
    row = next(row for row in catalog.revision(product).passport.rows if row.parameter == parameter)
    return [cell.number for cell in row.cells]


def press(page, name):
    """Until a run ends, the last view's buttons are on the page too."""
    settle(page)
    page.get_by_role("button", name=re.compile(rf"(^|\s){re.escape(name)}$")).click()


def shows(page, text):
    expect(page.locator(".st-key-catalog")).to_contain_text(text)


def upload(page, text):
    file = {"name": "mine.passport", "mimeType": "text/plain", "buffer": text.encode()}
    page.get_by_test_id("stFileUploaderDropzoneInput").set_input_files(file)


def paste(page, row, size, text):
    """The grid is a canvas, with a hidden table that mirrors it."""
    cell = page.get_by_test_id(f"glide-cell-{8 + size}-{row - 1}")
    expect(cell).to_be_attached()
    settle(page)
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    where = {"x": FIRST_SIZE + size * SIZE_WIDTH, "y": FIRST_ROW + (row - 1) * ROW_HEIGHT}
    page.locator(".dvn-scroller").click(position=where)
    expect(cell).to_be_focused()
    page.keyboard.press("Control+V")
    expect(cell).to_have_text(text.split()[0])


def publish(page, author):
    page.get_by_label("Author").fill(author)
    page.get_by_label("Author").press("Enter")
    press(page, "Publish")


def editing(visit, product):
    page = visit("/catalog")
    press(page, product)
    press(page, "Edit")
    return page


def test_a_manufacturer_uploads_corrects_publishes_and_checks(visit, stored):
    page = visit("/catalog")
    press(page, "Upload a passport")
    upload(page, sample("UP 1", "| 45   |", "| 4x5 |").replace("N*m", "Nx"))
    shows(page, "Errors to correct: 2")
    shows(page, "unknown unit “Nx”")
    upload(page, sample("UP 1", "| 45   |", "| 4x5 |"))
    shows(page, "Errors to correct: 1")

    press(page, "Open in the editor")
    shows(page, "Values, row 8 (N_n_s), M10")
    paste(page, STEEL_ROW, 0, "45")
    shows(page, "no errors")
    switch(page, "Review and save")
    expect(page.get_by_text("UP 1 is a new product.")).to_be_visible()
    expect(page.locator("td.correction")).to_have_text("67.51)")
    press(page, "Publish")
    expect(page.get_by_role("alert")).to_contain_text("Enter the author’s name")
    publish(page, "Quality department")
    expect(page.get_by_text("Saved: UP 1, revision 1, published.")).to_be_visible()
    assert stored.revision("UP 1").passport == read_bundled("p", sample("UP 1").encode())
    assert stored.revision("UP 1").author == "Quality department"

    press(page, "Download")
    with page.expect_download() as download:
        press(page, "CSV")
    assert "N_n_s,kN,steel = 8.8,2,,45,67.5 #a" in download.value.path().read_text(encoding="utf-8-sig")
    press(page, "Check with this anchor")
    expect(page.locator(".verdict")).to_be_visible()
    expect(page.get_by_role("combobox", name="Product")).to_have_value(re.compile("UP 1"))


def test_the_grid_checks_each_edit_and_loses_nothing(visit, stored):
    add(stored, sample("GRID 1"))
    page = editing(visit, "GRID 1")
    paste(page, STEEL_ROW, 0, "4500,5\t6..8")
    shows(page, "Values, row 8 (N_n_s), M12")
    switch(page, "RU")
    shows(page, "Значения, строка 8 (N_n_s), M12")
    page.get_by_role("link", name="Проверка").click()
    expect(page.locator(".verdict")).to_be_visible()
    switch(page, "EN")
    page.get_by_role("link", name="Catalog").click()
    expect(page.get_by_test_id("glide-cell-9-7")).to_have_text("6..8")

    paste(page, STEEL_ROW, 1, "66,5")
    shows(page, "Implausible")
    paste(page, 1, 1, "М14")
    expect(page.locator("[role=grid] thead")).to_contain_text("М14")
    switch(page, "Review and save")
    publish(page, "Anna")
    expect(page.get_by_role("alert")).to_contain_text("Nothing was saved")
    page.get_by_text("I have checked the objections").click()
    press(page, "Publish")
    expect(page.get_by_text("Saved: GRID 1, revision 2")).to_be_visible()
    assert numbers(stored, "GRID 1", "N_n_s") == [4500.5, 66.5]
    assert [size.name for size in stored.revision("GRID 1").passport.sizes] == ["M10", "M14"]


def test_two_editors_cannot_overwrite_each_other_unnoticed(visit, stored):
    add(stored, sample("BOTH 1"))
    first, second = editing(visit, "BOTH 1"), editing(visit, "BOTH 1")
    for page, spacing in ((first, "55"), (second, "52")):
        page.bring_to_front()
        paste(page, SPACING_ROW, 0, spacing)
        switch(page, "Review and save")
        expect(page.locator(".catalog-changes")).to_contain_text(f"{spacing} mm")
    publish(first, "Anna")
    expect(first.get_by_text("Saved: BOTH 1, revision 2")).to_be_visible()

    second.get_by_label("Author").fill("Boris")
    second.get_by_label("Author").press("Enter")
    conflict = second.locator(".st-key-catalog-conflict")
    expect(conflict).to_contain_text(re.compile("Anna.*s_min.*50 mm.*55 mm", re.DOTALL))
    press(second, "Publish")
    expect(second.get_by_role("alert")).to_contain_text("Nothing was saved")
    assert numbers(stored, "BOTH 1", "s_min") == [55, 60]
    conflict.get_by_text("Save on top of revision 2").click()
    press(second, "Publish")
    expect(second.get_by_text("Saved: BOTH 1, revision 3")).to_be_visible()
    assert numbers(stored, "BOTH 1", "s_min") == [52, 60]


def test_search_in_cyrillic_then_compare_and_withdraw(visit, stored):
    add(stored, sample("KTM 1"))
    add(stored, sample("KTM 1", "| 20   | 30", "| 21.5 | 30"))
    add(stored, sample("KTM 2"), "draft")
    page = visit("/catalog?lang=ru")
    found = page.locator(".st-key-catalog-list").get_by_role("button")
    page.get_by_label("Поиск").fill("фишер фаз")
    expect(found).to_have_text(["FAZ II"])
    page.get_by_label("Поиск").fill("ктм")
    expect(found).to_have_text(["KTM 1", "KTM 2"])
    for status, names in (("черновик", ["KTM 2"]), ("Все", ["KTM 1", "KTM 2"])):
        page.get_by_role("combobox", name="Статус").click()
        page.get_by_role("option", name=status).click()
        expect(found).to_have_text(names)

    press(page, "KTM 1")
    switch(page, "История")
    expect(page.locator(".catalog-changes tbody td")).to_have_text(["Значения", "V_n_s", "", "M10", "20 кН", "21,5 кН"])
    press(page, "Отозвать")
    page.get_by_label("Автор").fill("Иванова")
    press(page, "Отозвать редакцию 2")
    expect(page.get_by_text("В расчётах действует редакция 1, а не эта.")).to_be_visible()
    expect(page.locator(".catalog-history tbody tr").first).to_contain_text("Ивановаотозвана")
    assert stored.revision("KTM 1").number == 1


def test_a_copy_is_saved_as_a_draft_and_published_later(visit, stored):
    page = visit("/catalog")
    press(page, "FAZ II")
    press(page, "Copy")
    page.get_by_role("textbox", name="Product").fill("COPY 1")
    switch(page, "Review and save")
    page.get_by_label("Author").fill("Anna")
    press(page, "Save as a draft")
    shows(page, "Saved: COPY 1, revision 1, draft.")
    expect(page.get_by_role("button", name="Check with this anchor")).to_be_enabled()
    assert stored.offers("COPY 1") == []
    press(page, "Publish")
    press(page, "Publish revision 1")
    shows(page, "Revision 1 is published.")
    assert stored.revision("COPY 1").passport == replace(stored.revision("FAZ II").passport, product="COPY 1")


def test_markup_in_a_passport_stays_text(visit):
    text = '"><img src=x> **b** [a](x) :red[c] $d$'
    page = visit("/catalog")

    def stays_text(where):
        expect(page.locator(where).first).to_contain_text(re.compile("\u2060?".join(map(re.escape, text))))
        expect(page.locator(".st-key-catalog").locator("img, a, strong, .katex")).to_have_count(0)

    press(page, "Upload a passport")
    upload(page, sample(text, "N*m", text))
    stays_text(".catalog-findings")
    upload(page, re.sub("Example|Passport 12-34|Hard to read|675|M10", text, sample(text)))
    stays_text(".catalog-passport thead")
    publish(page, text)
    stays_text(".notice.success")
    stays_text(".catalog-title h2")
    settle(page)
    expect(page.locator("td.uncertain")).to_have_attribute("title", text)
    switch(page, "History")
    stays_text(".catalog-history")
    press(page, "All products")
    stays_text(".st-key-catalog-list button:has-text('img')")


def test_a_draft_can_be_tried_in_a_fastening_in_the_language_chosen(visit, stored):
    add(stored, sample("TRY 1"), "draft")
    page = visit("/catalog")
    page.get_by_role("button", name="TRY 1").click()
    shows(page, "rev. 1, draft")
    switch(page, "RU")
    press(page, "Проверить с этим анкером")
    expect(page.locator(".st-key-outcome")).to_contain_text("Редакция 1 паспорта TRY 1 не опубликована")
