"""Each method's form, made from its rules alone."""

import io

from playwright.sync_api import expect
from pypdf import PdfReader

from .steps import download, field, pick, type_in, verdict


def row(page, words):
    return page.locator("tr", has_text=words).first


def test_young_concrete_is_checked_and_its_needed_strength_found(visit):
    """By hand: 15·√10·100^1.5 / 1.5 is 31.62 kN, and 40 kN needs (40 / 10)² = 16 MPa."""
    page = visit("/methods?method=ccd-early-age")
    verdict(page, "PASSES")
    for name, text in {"h_ef": "100", "gamma_c": "1.5", "f_cm": "10", "V": "0"}.items():
        type_in(page, name, text)
    expect(row(page, "Design cone resistance")).to_contain_text("31.62 kN")
    verdict(page, "FAILS.*concrete cone")
    field(page, "ductile").locator("label").first.click()
    type_in(page, "f_cm", "")
    verdict(page, "NO RESULT")
    expect(page.locator(".fault")).to_contain_text("Needed, but not given")
    pick(page, "Find", "Only: Required mean concrete strength (f_cm_req)")
    expect(row(page, "Required mean concrete strength")).to_contain_text("16 MPa")
    expect(page.locator(".verdict.pass")).to_have_count(0)


def test_aerated_concrete_gives_a_mean_load_and_never_a_pass(visit):
    """The paper's Sormat KBT6 example: 85.7 kgf at its 10 kgf/cm² to the MPa."""
    page = visit("/methods?method=aac-pullout&lang=ru")
    expect(row(page, "Средняя разрушающая нагрузка")).to_contain_text("0,857 кН")
    expect(page.locator(".notice.warning").first).to_contain_text("не расчётное сопротивление")
    expect(page.locator(".verdict")).to_have_count(0)
    type_in(page, "d_inner", "20")
    verdict(page, "НЕТ РЕЗУЛЬТАТА")
    expect(page.locator(".values")).to_have_count(0)


def test_both_rebar_editions_give_the_length_with_its_formulas_and_report(visit):
    """By hand, for C25/30 with 25 mm of cover: 405.81 mm in good bond and 579.73 in poor, shown rounded up."""
    for method in ("rebar-en1992", "rebar-sp50301"):
        page = visit(f"/methods?method={method}")
        verdict(page, "PASSES")
        expect(row(page, "Design anchorage length")).to_contain_text("405.9 mm")
    pick(page, "Bond conditions", "Poor")
    verdict(page, "FAILS")
    expect(row(page, "Design anchorage length")).to_contain_text("579.8 mm")
    assert "579.8" in "".join(sheet.extract_text() for sheet in PdfReader(io.BytesIO(download(page, "PDF"))).pages)
    page.locator("[data-testid=stExpander] summary").first.click()
    expect(page.locator(".katex").first).to_be_visible()
    expect(page.locator(".katex-error")).to_have_count(0)
