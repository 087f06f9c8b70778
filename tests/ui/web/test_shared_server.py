"""A server with sign-in, as each role uses it, against an OpenID Connect provider on loopback."""

import re

import pytest
from playwright.sync_api import expect

from ankerlex.catalog_db.bundled import read_bundled
from ankerlex.catalog_db.catalog import Catalog
from ankerlex.engine.job import parse_job, read_job
from ankerlex.ui.web.check.link import packed
from support import BRACKET, SAMPLE

from .steps import settle, verdict

MAX = "max@maker.example (Max Maker)"
BRACKET_LINK = f"/?job={packed(read_job(BRACKET))}"


@pytest.fixture
def stored(shared_server):
    with Catalog(shared_server.database) as catalog:
        yield catalog


def sample(product, maker="Example"):
    return SAMPLE.replace("EX 1", product).replace("| Example", f"| {maker}", 1)


def add(catalog, product, status, maker="Example"):
    catalog.store([read_bundled("p", sample(product, maker).encode())], status, "Setup")


def button(page, name):
    return page.get_by_role("button", name=re.compile(rf"(^|\s){re.escape(name)}($|\s+expand)"))


def press(page, name):
    settle(page)
    button(page, name).click()


def shows(page, text):
    expect(page.get_by_test_id("stMain")).to_contain_text(text)
    settle(page)


def offers(page, *names, without=()):
    """Buttons with icons are drawn late, so those that should be there are awaited first."""
    for name in names:
        expect(button(page, name)).to_be_visible()
    expect(page.get_by_test_id("stSkeleton")).to_have_count(0)
    assert [name for name in without if button(page, name).count()] == []


def upload(page, text):
    file = {"name": "mine.passport", "mimeType": "text/plain", "buffer": text.encode()}
    page.get_by_test_id("stFileUploaderDropzoneInput").set_input_files(file)


def roles_of(page):
    page.locator(".st-key-account button").first.click()
    return page.locator(".account")


@pytest.mark.parametrize("path", ["/?lang=ru", "/catalog?lang=ru"])
def test_nothing_is_shown_before_sign_in(sign_in, path):
    page = sign_in(None, path)
    shows(page, "Вход в Ankerlex")
    expect(page.get_by_test_id("stMain").get_by_role("button")).to_have_text(["Войти"])
    assert page.get_by_test_id("stTopNavLink").count() == page.get_by_role("dialog").count() == 0


def test_an_engineer_opens_a_link_through_the_sign_in_changes_nothing_and_signs_out(sign_in):
    page = sign_in("engineer", BRACKET_LINK + "&lang=ru")
    verdict(page, "^ПРОХОДИТ0,93")
    expect(page.locator(".st-key-account button").first).to_be_visible()
    files, account = (page.locator(f".st-key-{key}").bounding_box() for key in ("files", "account"))
    assert files["x"] + files["width"] <= account["x"]
    page.get_by_text("EN", exact=True).click()
    page.get_by_role("link", name="Catalog").click()
    shows(page, "Anchor catalog")
    offers(page, "Audit log", without=["Upload a passport", "New passport"])
    press(page, "FAZ II")
    shows(page, "Check with this anchor")
    offers(page, "Download", without=["Edit", "Copy", "Withdraw"])
    expect(roles_of(page)).to_have_text("anna@firm.example (Анна Иванова)Engineer")
    press(page, "Sign out")
    page.get_by_role("button", name="End session").click()
    shows(page, "Sign in to Ankerlex")
    page.reload()
    shows(page, "Sign in to Ankerlex")


def test_a_link_outlasts_a_cancelled_sign_in(sign_in):
    page = sign_in(None, BRACKET_LINK)
    press(page, "Sign in")
    page.get_by_role("button", name="Deny").click()
    button(page, "Sign in").click()
    page.get_by_role("button", name="engineer").first.click()
    verdict(page, "^PASSES0.93")


def test_a_link_that_is_lost_in_another_tab_does_not_become_the_example(sign_in, provider):
    first = sign_in(None, BRACKET_LINK)
    press(first, "Sign in")
    first.wait_for_url(f"{provider}/**")
    page = first.context.new_page()
    page.goto(first.url)
    page.get_by_role("button", name="engineer").first.click()
    shows(page, "The job was not opened.")
    assert page.locator(".verdict").count() == 0


def test_two_manufacturers_each_keep_to_their_own(sign_in, stored):
    page = sign_in("maker", "/catalog")
    press(page, "Upload a passport")
    upload(page, sample("OURS 1"))
    shows(page, "OURS 1 is a new product.")
    assert page.get_by_label("Author").count() == 0
    press(page, "Save as a draft")
    shows(page, "Saved: OURS 1, revision 1, draft.")

    rival = sign_in("rival", "/catalog")
    shows(rival, "Shown:")
    offers(rival, "FAZ II", without=["OURS 1"])
    press(rival, "Upload a passport")
    upload(rival, sample("0URS-1", "Rival"))
    shows(rival, "belongs to another manufacturer")
    upload(rival, sample("THEIRS 1"))
    shows(rival, "you may change only the passports of Rival")
    offers(rival, without=["Publish", "Save as a draft"])
    upload(rival, sample("THEIRS 1", "Rival"))
    shows(rival, "THEIRS 1 is a new product.")
    press(rival, "Publish")
    shows(rival, "Saved: THEIRS 1, revision 1, published.")

    press(page, "Publish")
    press(page, "Publish revision 1")
    shows(page, "Revision 1 is published.")
    offers(page, "Edit", "Copy", "Withdraw")
    assert [(e.author, e.action, e.subject) for e in stored.audit(3)] == [
        (MAX, "passport.published", "OURS 1"),
        ("sub:rival (Rita Rival)", "passport.published", "THEIRS 1"),
        (MAX, "passport.draft", "OURS 1"),
    ]

    press(rival, "All products")
    press(rival, "OURS 1")
    shows(rival, "Check with this anchor")
    offers(rival, "Copy", "Download", without=["Edit", "Withdraw"])
    press(rival, "Copy")
    expect(rival.get_by_label("Manufacturer", exact=True)).to_have_value("Rival")


def test_a_job_cannot_pin_another_s_draft(sign_in, stored):
    add(stored, "PINNED 1", "draft")
    job = BRACKET.read_text(encoding="utf-8").replace('"FAZ II"', '"PINNED 1"\nrevision = "1"')
    link = f"/?job={packed(parse_job(job.encode(), 'job'))}"
    shows(sign_in("engineer", link), "he catalog has no product “PINNED 1”")
    own = sign_in("maker", link)
    verdict(own, ".")
    expect(own.get_by_test_id("stMain")).not_to_contain_text("has no product")


def test_history_is_compared_across_a_hidden_draft(sign_in, stored):
    for status, steel in (("draft", "41"), ("published", "42"), ("draft", "43"), ("published", "44")):
        stored.store([read_bundled("p", sample("GAPS 1").replace("| 45 ", f"| {steel} ").encode())], status, "Setup")
    page = sign_in("engineer", "/catalog")
    press(page, "GAPS 1")
    page.get_by_text("History", exact=True).click()
    expect(page.locator(".catalog-history td:first-child")).to_have_text([re.compile("^4 "), re.compile("^2 ")])
    expect(page.locator(".catalog-changes td:nth-child(n+5)")).to_have_text(["42 kN", "44 kN"])


def test_standards_staff_see_no_drafts_of_passports_and_the_admin_sees_all(sign_in, stored):
    add(stored, "QUIET 1", "draft")
    stored.rules.save_draft("amendment-1", "edition amendment-1", author="Setup", started_from=0)
    for person, role, sees_passport in (("standards", "Standards staff", False), ("admin", "Administrator", True)):
        page = sign_in(person, "/catalog")
        shows(page, "Shown:")
        names = ["QUIET 1", "Upload a passport"]
        offers(page, "Audit log", *names * sees_passport, without=[] if sees_passport else names)
        press(page, "Audit log")
        shows(page, "rules saved as a draftamendment-1")
        assert ("QUIET 1" in page.locator(".catalog-audit").inner_text()) == sees_passport
        expect(roles_of(page)).to_contain_text(role)


@pytest.mark.parametrize(
    ("person", "told"),
    [
        ("stranger", "You are signed in as one@elsewhere.example (<b>Some</b> *One*), but have no role"),
        ("unverified", "has not verified your e-mail address"),
    ],
)
def test_a_person_in_no_list_gets_nothing(sign_in, person, told):
    page = sign_in(person, "/catalog")
    shows(page, told)
    assert "/catalog" in page.url
    assert page.get_by_test_id("stTopNavLink").count() == page.locator(".st-key-catalog").count() == 0
    offers(page, "Sign out")


def test_a_role_ends_when_the_file_says_so(sign_in, shared_server, stored):
    settings = shared_server.settings.read_text(encoding="utf-8")
    page = sign_in("maker", "/catalog")
    press(page, "Upload a passport")
    upload(page, sample("LATE 1"))
    shows(page, "LATE 1 is a new product.")
    try:
        demoted = settings.replace('["max@maker.example"]', "[]").replace('"*@firm.example"', '"*"')
        shared_server.settings.write_text(demoted, encoding="utf-16")
        press(page, "Publish")
        shows(page, "Anchor catalog")
        offers(page, "Audit log", without=["Upload a passport"])
        assert stored.newest("LATE 1") == 0
        shared_server.settings.write_text(settings.replace("admin =", "admn ="), encoding="utf-8")
        press(page, "FAZ II")
        shows(page, "settings file has an error")
        assert "roles.admn: unknown key. Did you mean admin?" in shared_server.log.read_text()
    finally:
        shared_server.settings.write_text(settings, encoding="utf-8")
    page.reload()
    expect(button(page, "Upload a passport")).to_be_visible()
