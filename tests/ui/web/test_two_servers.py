"""Two app processes on one PostgreSQL database."""

import re

from databases import publish
from playwright.sync_api import expect

from ankerlex.catalog_db.catalog import Catalog


def standards_of(page):
    expect(page.locator(".verdict")).to_be_visible()
    expect(page.locator("[data-testid=stApp]")).to_have_attribute("data-test-script-state", "notRunning")
    page.get_by_role("combobox", name="Standard").click()
    expect(page.get_by_role("option", name=re.compile("STO"))).to_be_visible()
    return page.get_by_role("option")


def test_an_edition_published_meanwhile_is_on_offer_in_both_without_a_restart(browser, new_postgres, start_server):
    url = new_postgres()
    servers = [start_server(environment={"ANKERLEX_DB": url}) for _ in range(2)]
    with browser.new_context() as context, Catalog(url) as catalog:
        pages = [context.new_page() for _ in servers]
        for page, server in zip(pages, servers, strict=True):
            page.goto(server.address)
            expect(standards_of(page).filter(has_text="Trial")).to_have_count(0)
        publish(catalog, "trial")
        for page in pages:
            page.reload()
            standards_of(page).filter(has_text="Trial").click()
            expect(page.get_by_role("combobox", name="Standard")).to_have_value(re.compile("Trial"))
            expect(page.locator(".verdict")).to_be_visible()
    assert not any("Traceback" in server.log.read_text() for server in servers)
