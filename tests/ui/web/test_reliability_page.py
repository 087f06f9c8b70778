"""An engineer's path through the Reliability page."""

from playwright.sync_api import expect

from support import BRACKET, ROOT


def test_calibrate_try_a_factor_and_run_studies(visit):
    def fill(label, text):
        page.get_by_label(label).fill(text)
        page.get_by_label(label).press("Enter")

    def upload(content):
        page.locator("input[type=file]").set_input_files(
            {"name": "my.toml", "mimeType": "text/plain", "buffer": content}
        )

    page = visit("/reliability?lang=en")
    expect(page.locator(".index.pass")).to_contain_text("γc = 1.35")
    expect(page.locator(".factors .chosen")).to_contain_text("1.35")
    expect(page.locator("img.chart")).to_have_count(2)
    page.get_by_text("CC2", exact=True).click()
    expect(page.locator(".factors .chosen")).to_contain_text("1.70")
    fill("Factor γc", "1,5")
    expect(page.locator(".index.fail")).to_contain_text("γc must be at least 1.70")
    fill("Embedment hm", "5")
    expect(page.locator(".notice.error")).to_contain_text("must be above 10 mm")

    page.get_by_text("Study of any rules").click()
    page.get_by_text("Steel, after").click()
    expect(page.locator(".index")).to_contain_text("β = 5.15")
    expect(page.locator(".shares tr", has_text="Load")).to_contain_text("84.3%")
    upload(f"format = 1\njob = '{BRACKET}'".encode())
    expect(page.locator(".notice.error")).to_contain_text("cannot name a file")
    upload((ROOT / "examples/reliability/ccd-cone.toml").read_bytes())
    expect(page.locator(".index")).to_contain_text("β = 3.47")


def test_the_page_offers_the_same_examples_as_the_folder():
    def studies(folder):
        return {path.name: path.read_bytes() for path in (ROOT / folder).glob("*.toml")}

    assert studies("ui/web/reliability/examples") == studies("examples/reliability")
