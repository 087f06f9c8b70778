"""The Rules page, as standards staff use it."""

import io
import re
import zipfile
from datetime import date

import pytest
from playwright.sync_api import expect

from ankerlex.catalog_db.backup import back_up, restore
from ankerlex.catalog_db.bundled import bundled_files
from ankerlex.catalog_db.catalog import Catalog
from support import BRACKET, amendment, guide_blocks

from .steps import download, field, pick, press, settle, switch, type_in, verdict


@pytest.fixture
def stored(server):
    with Catalog(server.database) as catalog:
        yield catalog


def enter(page, label, text):
    page.get_by_label(label, exact=True).fill(text)
    page.get_by_label(label, exact=True).blur()
    settle(page)


def shows(page, text):
    expect(page.locator(".st-key-rules")).to_contain_text(text)
    settle(page)


def editor(page):
    return page.get_by_label("Text of the amendment")


def start(page, name):
    enter(page, "Id of the new edition", name)
    press(page, "Start")
    expect(editor(page)).to_have_value(re.compile(f"edition {name} extends sp513-2022"))
    settle(page)
    return editor(page).input_value()


def publish(page, name, note):
    switch(page, "Publication")
    enter(page, "What changes and why; results will quote it", note)
    press(page, f"Publish {name}")
    shows(page, f"Published: {name}")


def open_job(page, content):
    page.get_by_test_id("stPopoverButton").filter(has_text="Open").click()
    page.get_by_test_id("stPopoverBody").locator("input[type=file]").set_input_files(
        {"name": "job.toml", "mimeType": "text/plain", "buffer": content}
    )


def test_the_walk_through(visit):
    page = visit("/rules")
    enter(page, "Find a rule", "k3")
    shows(page, "Factor for the crack state")
    page.locator(".st-key-links-Used-by-k_3").get_by_text("V0_n_c").click()
    shows(page, "Edge resistance of one anchor")
    expect(page.locator(".katex .sqrt")).to_have_count(1)

    switch(page, "Amend")
    enter(page, "Author", "Ира")
    head = start(page, "demo-2027")
    page.get_by_role("combobox", name="Copy in a rule").fill("k_3 · 7")
    page.get_by_role("option", name=re.compile("^k_3 ")).click()
    expect(editor(page)).to_have_value(re.compile(r"clause 7\.2\.3\.3\n  replace k_3 = 1\.8 if"))

    text = head + "\n".join(guide_blocks("rules"))
    editor(page).fill(text.replace("N_n_s_fi / 1.25", "N_n_s_f / 1.25"))
    line = next(number for number, line in enumerate(text.splitlines(), 1) if "(7.60)" in line)
    expect(page.locator(".st-key-rules li")).to_contain_text(f"Line {line}: Unknown name N_n_s_f. Did you mean N_n_s")
    expect(page.locator(".line.faulty .fault")).to_have_text("N_n_s_f")
    expect(page.locator(".st-key-rules-panel-formulas .mfrac")).to_have_count(1)
    editor(page).fill(text.replace("1.6 kN", "1.7 kN"))
    shows(page, "but the rules give 1.6 kN")
    switch(page, "Publication")
    shows(page, "Mend the faults first")
    editor(page).fill(text)
    shows(page, "examples hold, 0 do not")

    switch(page, "Changes")
    shows(page, "1.8 → 1.9 (+5.6%)")
    switch(page, "Try on jobs")
    page.locator("input[type=file]").set_input_files(BRACKET)
    expect(page.get_by_test_id("stFileChip")).to_be_visible()
    press(page, "Run under both editions")
    expect(page.locator(".flips")).to_contain_text(re.compile(r"FAILS 1\.020\s*PASSES 0\.977.*k_3", re.DOTALL))

    engineer = visit("/")
    verdict(engineer, "PASSES")
    publish(page, "demo-2027", "A higher k3, and a <b>fire</b> check")

    open_job(engineer, BRACKET.read_bytes())
    verdict(engineer, r"0\.93")
    engineer.keyboard.press("Escape")
    pick(engineer, "Standard", "demo-2027")
    verdict(engineer, r"0\.98")
    switch(engineer, "Conditions")
    expect(field(engineer, "fire.N")).to_contain_text("Tension in one anchor in a fire")
    type_in(engineer, "fire.N", "0.8")
    verdict(engineer, "OUT OF SCOPE")
    expect(engineer.locator(".st-key-outcome")).to_contain_text("does not state N_n_s_fi")

    maker = visit("/catalog")
    passport = bundled_files()["faz-ii.passport"].replace(b"\ngamma_Nc ", b"\nN_n_s_fi | kN | | | 2\ngamma_Nc ", 1)
    maker.get_by_role("button", name=re.compile("Upload")).click()
    maker.get_by_test_id("stFileUploaderDropzoneInput").set_input_files(
        {"name": "faz.passport", "mimeType": "text/plain", "buffer": passport}
    )
    enter(maker, "Author", "Max")
    press(maker, "Publish")
    expect(maker.locator(".st-key-catalog")).to_contain_text("Saved: FAZ II, revision 2")

    type_in(engineer, "fire.N", "2")
    verdict(engineer, r"FAILS.*1\.25")
    press(engineer, "Report")
    report = download(engineer, "HTML").decode()
    for words in ("Tension in a fire", "Tension in one anchor in a fire", "steel resistance in a fire", "formula 7.60"):
        assert words in report
    assert "by Ира: A higher k3, and a &lt;b&gt;fire&lt;/b&gt; check" in report


def test_the_two_standards_compared_and_swept(visit):
    page = visit("/rules?view=compare&old=sto048-2020&new=sp513-2022")
    for numbers in ("8.4 → 7.9", "2.0 → 1.8", "1.82 → 1.25", "1.51 → 1.25", "differ in meaning: 9"):
        shows(page, numbers)
    switch(page, "Impact")
    switch(page, "The catalog")
    page.get_by_role("combobox", name="Products").fill("FZEA")
    page.get_by_role("option", name="FZEA II").click()
    page.keyboard.press("Escape")
    settle(page)
    press(page, "Run under both editions")
    expect(page.locator(".movements")).to_contain_text(re.compile(r"edge failure\s*3 of 3\s*−10\.0%"))
    pick(page, "To", "sto048-2020")
    expect(page.locator(".movements")).to_have_count(0)
    assert page.locator(".katex-error").count() == 0


def test_typing_outlasts_a_reload_and_never_covers_a_colleagues_save(visit, stored):
    page = visit("/rules?view=amend")
    enter(page, "Author", "A")
    mine = start(page, "shared-1") + "# мой текст 😀\nzz = oops"
    editor(page).fill(mine)
    expect(page.locator(".line.faulty .fault")).to_have_text("oops")
    stored.rules.save_draft("shared-1", "theirs", author="B", started_from=1)
    page.reload()
    expect(editor(page)).to_have_value(mine)
    shows(page, "Another text has been saved by B")
    enter(page, "Author", "A")
    page.get_by_role("button", name="Save", exact=True).click()
    shows(page, "Nothing was saved")
    assert stored.rules.drafts()[-1].text == "theirs"
    press(page, "Save mine over it")
    shows(page, "saved by A")
    assert stored.rules.drafts()[-1].text == mine


def test_a_job_stays_on_its_edition_after_that_is_withdrawn(visit, stored):
    stored.rules.publish(amendment("replace k_3 = 2", name="slip"), author="A", note="x", effective=date.today())
    page = visit("/rules?edition=slip")
    with zipfile.ZipFile(io.BytesIO(download(page, "Download as files"))) as archive:
        assert "replace k_3 = 2" in archive.read("slip/a.rules").decode()
    press(page, "Withdraw")
    enter(page, "Author", "A")
    enter(page, "Reason", "k3 was mistyped")
    press(page, "Withdraw slip")
    shows(page, "slip is withdrawn")
    page = visit("/")
    verdict(page, "PASSES")
    open_job(page, BRACKET.read_bytes().replace(b'"sto048-2020"', b'"slip"'))
    verdict(page, r"0\.94")
    expect(page.locator(".st-key-outcome")).to_contain_text("has been withdrawn: k3 was mistyped")


def test_on_a_shared_server_only_standards_staff_amend(sign_in, shared_server):
    page = sign_in("standards", "/rules")
    switch(page, "Amend")
    editor_text = start(page, "firm-1")
    expect(page.get_by_label("Author", exact=True)).to_have_count(0)
    for person in ("engineer", "maker"):
        other = sign_in(person, "/rules")
        other.goto(f"{shared_server.address}/rules?view=amend&draft=firm-1")
        shows(other, "Edition or method")
        expect(other.get_by_text("Amend", exact=True)).to_have_count(0)
        expect(editor(other)).to_have_count(0)
    editor(page).fill(editor_text + "replace k_3 = 2")
    shows(page, "No example tests these changes: k_3")
    publish(page, "firm-1", "As in the STO")
    other.goto(f"{shared_server.address}/rules?edition=firm-1")
    shows(other, "stan@firm.example")
    expect(other.get_by_role("button", name="Withdraw")).to_have_count(0)


def test_a_press_never_publishes_text_that_a_colleague_has_just_saved(visit, stored):
    page = visit("/rules?view=amend")
    enter(page, "Author", "A")
    text = start(page, "shared-2")
    switch(page, "Publication")
    press(page, "Publish shared-2")
    shows(page, "Say what changes and why")
    enter(page, "What changes and why; results will quote it", "Nothing")
    expect(page.get_by_text("Say what changes and why")).to_have_count(0)
    settle(page)
    stored.rules.save_draft("shared-2", text + "replace k_3 = 9.9", author="B", started_from=1)
    press(page, "Publish shared-2")
    shows(page, "The text has changed: saved by B")
    assert "shared-2" not in stored.rules.library().publications


def test_a_form_whose_edition_is_gone_gives_no_result(visit, stored, tmp_path):
    back_up(stored.database, tmp_path / "old.bak")
    stored.rules.publish(amendment("replace k_3 = 1", name="gone"), author="A", note="x", effective=date.today())
    page = visit("/")
    verdict(page, "PASSES")
    open_job(page, BRACKET.read_bytes().replace(b'"sto048-2020"', b'"gone"'))
    verdict(page, "FAILS")
    page.keyboard.press("Escape")
    restore(stored.database, tmp_path / "old.bak", author="A")
    switch(page, "Plate")
    expect(page.get_by_role("alert")).to_contain_text("Unknown edition or method “gone”")
    expect(page.locator(".verdict")).to_have_count(0)
    pick(page, "Standard", "STO 36554501-048-2020")
    verdict(page, r"0\.93")
