"""An engineer's path through the Select page."""

import base64
import re

from playwright.sync_api import expect

from .steps import field, pick, press, send, type_in, verdict


def test_filter_search_choose_and_check_though_the_own_anchor_is_invalid(visit):
    page = visit("/?lang=en")
    verdict(page, "^PASSES")
    send(page, "From a file", "loads.csv", b"name,N,Vx\nlift,20,3\npress,-50,4\n")
    verdict(page, "case lift")
    type_in(page, "anchor.hef", "deep")
    verdict(page, "^NO RESULT")
    page.get_by_role("link", name="Select").click()
    expect(page.locator(".st-key-brief")).to_contain_text("loads.csv; rows: 2")
    pick(page, "Product", "FAZ II")
    page.keyboard.press("Escape")
    pick(page, "Steel", "zinc")
    page.keyboard.press("Escape")
    press(page, "Search")
    verdict(page, "^PASSES")
    rows = page.locator(".st-key-ranked [role=radiogroup] label")
    cells = [row.locator("em").all_inner_texts() for row in rows.all()]
    assert all(re.fullmatch(r"FAZ II M\d+, zinc", row[1]) for row in cells)
    ranks = [(float(row[2]), float(row[3])) for row in cells]
    assert ranks == sorted(ranks)
    # A quarter of 20 kN on each anchor, against the passport's 1.5 kN / 1.5.
    expect(page.locator(".misses tr", has_text="M6")).to_contain_text("case lift: 5 kN against a limit of 1 kN")

    _, name, _, depth, utilisation, *_ = cells[1]
    rows.nth(1).click()
    expect(page.locator(".st-key-chosen")).to_contain_text(f"{name}, hef {depth} mm")
    verdict(page, f"^PASSES{utilisation}")
    svg = base64.b64decode(page.locator("img.curve").get_attribute("src").partition(",")[2]).decode()
    assert '<g id="curve">\n<path' in svg
    assert svg.partition('<g id="pass">')[2].partition("</g>")[0].count("<circle") == 2
    press(page, "Check with this anchor")
    expect(field(page, "anchor.hef").locator("input")).to_have_value(depth)
    verdict(page, f"^PASSES{utilisation}")

    page.get_by_role("link", name="Select").click()
    expect(rows).to_have_count(len(cells))
    press(page, "Edit")
    type_in(page, "concrete.h", "90")
    verdict(page, "^FAILS")
    page.get_by_role("link", name="Select").click()
    expect(page.locator(".notice.info")).to_contain_text("Search again")
    expect(page.locator(".verdict, .st-key-ranked")).to_have_count(0)
