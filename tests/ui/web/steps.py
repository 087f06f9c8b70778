"""What a user does on the pages."""

import re

from playwright.sync_api import expect


def field(page, name):
    return page.locator(f".st-key-field-{name.replace('.', '-')}")


def type_in(page, name, text):
    box = field(page, name).locator("input")
    box.fill(text)
    box.press("Enter")


def settle(page):
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")


def switch(page, name):
    page.get_by_test_id("stButtonGroup").get_by_text(name, exact=True).click()


def verdict(page, words):
    expect(page.locator(".verdict")).to_have_text(re.compile(words))
    settle(page)


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("button", name=name, exact=True).click()
    return started.value.path().read_bytes()


def press(page, name):
    page.get_by_role("button", name=re.compile(f"^{name}")).click()


def send(page, button, name, content):
    press(page, button)
    page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/plain", "buffer": content})


def pick(page, label, option):
    page.get_by_role("combobox", name=label).click()
    page.get_by_role("option", name=option, exact=True).click()
