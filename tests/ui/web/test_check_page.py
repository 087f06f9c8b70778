"""An engineer's path through the Check page."""

import io
import re
import tomllib
import zipfile

import pypdf
from playwright.sync_api import expect

import ankerlex
from support import BRACKET, ROOT

from .steps import download, field, type_in, verdict


def offered(page, name):
    field(page, name).get_by_role("combobox").click()
    expect(page.get_by_role("option").first).to_be_visible()
    options = page.get_by_role("option").all_inner_texts()
    page.keyboard.press("Escape")
    return options


def choose(page, name, option):
    field(page, name).get_by_role("combobox").click()
    page.keyboard.press("Control+a")
    page.keyboard.type(option)
    page.get_by_role("option", name=option, exact=True).click()


def upload(page, name, content):
    page.locator(".st-key-files").get_by_role("button", name=re.compile("^(Open|Открыть)")).click()
    page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/plain", "buffer": content})


def with_job(visit, path=BRACKET, language="en"):
    page = visit(f"/?lang={language}")
    verdict(page, "^(PASSES|ПРОХОДИТ)")
    upload(page, path.name, path.read_bytes())
    expect(field(page, "plate.t").locator("input")).not_to_have_value("15")
    page.keyboard.press("Escape")
    return page


def test_it_opens_on_a_working_example_that_fits_a_laptop(visit):
    page = visit()
    verdict(page, "^PASSES")
    for last in ("img.section", ".st-key-field-plate-t", ".st-key-loads", ".st-key-bars"):
        expect(page.locator(last)).to_be_in_viewport(ratio=1)


def test_edit_fail_fix_and_download_the_report(visit, server, tmp_path):
    page = with_job(visit, language="ru")
    verdict(page, "^ПРОХОДИТ0,93")
    type_in(page, "edges.x_pos", "3,5 см")
    verdict(page, "^НЕ ПРОХОДИТ1,0")
    page.get_by_role("button", name=re.compile(r"Край \+x 45 мм")).click()
    verdict(page, "^ПРОХОДИТ")
    expect(field(page, "edges.x_pos").locator("input")).to_have_value("45")
    type_in(page, "edges.x_pos", "50")
    verdict(page, "^ПРОХОДИТ0,93")

    (tmp_path / "saved.toml").write_bytes(download(page, "Сохранить"))
    saved, original = (ankerlex.check(path, database=server.database) for path in (tmp_path / "saved.toml", BRACKET))
    assert saved.to_dict() == original.to_dict()

    page.get_by_role("button", name="Отчёт").click()
    text = " ".join(sheet.extract_text() for sheet in pypdf.PdfReader(io.BytesIO(download(page, "PDF"))).pages)
    assert ("FAZ II" in text, "17,49" in text) == (True, True)
    assert b"<m:oMath" in zipfile.ZipFile(io.BytesIO(download(page, "DOCX"))).read("word/document.xml")
    assert "17,49" in download(page, "HTML").decode()


def test_a_bad_field_is_marked_in_place_and_nothing_typed_is_lost(visit):
    page = visit()
    verdict(page, "^PASSES")
    type_in(page, "layout.sy", "160")
    type_in(page, "concrete.h", "thick")
    verdict(page, "^NO RESULT")
    expect(field(page, "concrete.h").locator(".faulty")).to_be_attached()
    expect(page.locator(".st-key-inputs .fault")).to_contain_text("Expected a number")
    expect(page.get_by_role("button", name="Report")).to_be_disabled()
    field(page, "plate.t").locator("input").fill("16")
    page.get_by_role("radio", name="Plate").click()
    type_in(page, "standoff.gap", "20")
    page.get_by_role("radio", name="RU").click()
    verdict(page, "^НЕТ РЕЗУЛЬТАТА")
    page.get_by_role("link", name="Каталог").click()
    expect(page.locator(".verdict")).to_have_count(0)
    page.get_by_role("link", name="Проверка").click()
    page.get_by_role("radio", name="Основное").click()
    expect(field(page, "concrete.h").locator("input")).to_have_value("thick")
    expect(field(page, "layout.sy").locator("input")).to_have_value("160")
    expect(field(page, "plate.t").locator("input")).to_have_value("16")
    expect(page.locator("ul.also")).to_contain_text("Зазор между пластиной и бетоном, мм: 20")
    type_in(page, "concrete.h", "250")
    verdict(page, "ПРОХОДИТ")


def test_every_input_of_the_job_file_has_a_field(visit):
    page = visit()
    found = set()
    for tab, last in {
        "Main": "plate.t",
        "Plate": "offset.z",
        "Conditions": "anchor.revision",
        "Project": "project.notes",
    }.items():
        page.get_by_role("radio", name=tab).click()
        expect(field(page, last)).to_be_attached()
        verdict(page, "^PASSES")
        found |= set(re.findall(r"st-key-field-(\w+-\w+)", page.locator(".st-key-inputs").inner_html()))
    keys = re.findall(
        r"^## `\[(\w+)\]`|^\| `(\w+)` ", (ROOT / "docs/job-keys.md").read_text(encoding="utf-8"), re.MULTILINE
    )
    wanted, table = set(), None
    for heading, key in keys:
        table = heading or table
        wanted |= {f"{table}-{key}"} if key and table else set()
    # FAZ II has no regimes, and no choice of hole.
    assert wanted - found == {"anchor-temperature", "anchor-hole"}


def test_only_what_the_passport_permits_is_offered_and_the_site_is_never_changed(visit):
    page = visit()
    verdict(page, "^PASSES")
    choose(page, "anchor.product", "FIS V + FIS A")
    expect(field(page, "anchor.hole")).to_be_visible()
    verdict(page, "^(PASSES|FAILS)")
    assert offered(page, "anchor.size")[:2] == ["M10", "M12"]
    choose(page, "anchor.hole", "flooded")
    expect(page.locator(".st-key-outcome")).to_contain_text("coaxial cartridges")
    assert offered(page, "anchor.size")[0] == "M12"
    choose(page, "anchor.product", "FAZ II")
    verdict(page, "^OUT OF SCOPE")
    assert offered(page, "anchor.hole") == ["flooded (not permitted)", "dry or damp"]


def test_loads_take_a_paste_from_excel(visit):
    page = visit("/?lang=ru")
    verdict(page, "^ПРОХОДИТ")
    page.evaluate("text => navigator.clipboard.writeText(text)", "Снег\t1,500\t0,2 тс\r\nВетер\t40,5\t−2\r\n")
    grid = page.locator(".st-key-loads canvas").first.bounding_box()
    page.mouse.click(grid["x"] + 60, grid["y"] + 45)
    expect(page.locator(".st-key-loads [role=gridcell][aria-selected=true]")).to_be_attached()
    page.keyboard.press("Control+v")
    verdict(page, "^НЕ ПРОХОДИТ.*сочетание Ветер")
    loads = tomllib.loads(download(page, "Сохранить").decode())["load"]
    assert loads == [{"name": "Снег", "N": 1.5, "Vx": "0,2 тс", "My": 0.6}, {"name": "Ветер", "N": 40.5, "Vx": -2}]


def test_a_check_opens_into_its_formulas_and_its_graph(visit):
    page = with_job(visit)
    verdict(page, "^PASSES0.93")
    page.get_by_role("button", name=re.compile("^Tension: pull-out")).click()
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text("table 1.3")
    expect(dialog.locator(".katex", has_text="8.667").first).to_be_visible()
    expect(dialog.locator(".katex-error")).to_have_count(0)
    dialog.get_by_role("tab", name="Dependencies").click()
    expect(dialog.locator("svg .node", has_text="13 kN")).to_be_visible()


def test_both_editions_side_by_side(visit):
    page = with_job(visit)
    page.get_by_role("radio", name="Editions").click()
    expect(page.get_by_role("row", name="Verdict FAILS PASSES")).to_be_visible()
    expect(page.get_by_role("row", name="Tension with shear 1.02 0.93")).to_be_visible()


def test_a_link_restores_the_check_and_a_damaged_one_shows_no_result(visit):
    page = with_job(visit, ROOT / "examples/column-base.toml")
    verdict(page, "case Dead")
    shown = page.locator(".verdict").text_content()
    page.get_by_role("button", name="Link").click()
    link = page.locator("[data-testid=stCode] code").inner_text()
    other = visit(link)
    expect(other.locator(".verdict")).to_have_text(shown)
    assert download(other, "Save") == download(page, "Save")
    damaged = visit(link[:-20])
    expect(damaged.locator(".notice.error")).to_contain_text("cut short")
    expect(damaged.locator(".verdict")).to_have_count(0)


def test_a_file_that_cannot_be_opened_changes_nothing_and_users_text_stays_text(visit):
    page = visit()
    verdict(page, "^PASSES")
    upload(page, "job.toml", BRACKET.read_bytes().replace(b"cracked", b"craked"))
    expect(page.locator(".notice.error")).to_contain_text("Did you mean cracked")
    expect(field(page, "plate.t").locator("input")).to_have_value("15")
    name = "<img src=//example.invalid/a> **b** ![c](http://example.invalid/c) $d$"
    other = visit()
    verdict(other, "^PASSES")
    upload(other, "job.toml", BRACKET.read_bytes().replace(b'"1"', f'"{name}"'.encode()) + b"\n[[load]]\nN = 1")
    expect(other.locator(".verdict")).to_contain_text(name)
    other.keyboard.press("Escape")
    other.get_by_role("radio", name="Cases").click()
    expect(other.get_by_role("cell", name=name)).to_be_visible()
