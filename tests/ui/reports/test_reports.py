import io
import re
import sys
import zipfile
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pytest
from pypdf import PdfReader

import support
from ankerlex.engine.calc import calculate
from ankerlex.engine.job import Loads
from ankerlex.ui.reports.writer import SUFFIXES, report

HOSTILE = '#panic("x") $x^2$ \\frac{a}{b} <script>alert(1)</script> **b** `c` &amp; @ref // end'
METHOD = """edition beam en "A beam"
clause 2.1
  input q [kN/m]  en "Load"
  input L [m] default 2 m  en "Span"
  input M_limit [kN*m] default 5 kN*m
  (3) long_moment [kN*m] = q * L ^ 2 / 8  en "Moment"
  check bending: long_moment <= M_limit  en "Bending"
  warning heavy when q > 9 kN/m  en "The load of {q} is heavy."
  out_of_scope far when L > 6 m  en "The span is too long."
  note en "The ends are pinned."
  note on far en "Never shown for a short span."
  output long_moment
"""


class Page(HTMLParser):
    def __init__(self, data):
        super().__init__()
        self.tags, self.words = [], []
        self.feed(data.decode())

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.words.append(data)


def word_xml(data):
    return ElementTree.fromstring(zipfile.ZipFile(io.BytesIO(data)).read("word/document.xml"))


def squeezed(text):
    return re.sub(r"[\s\u200b]", "", text)


def text_of(data, suffix):
    """Without any spaces, which each format breaks differently."""
    if suffix == ".pdf":
        return squeezed("".join(page.extract_text() for page in PdfReader(io.BytesIO(data)).pages))
    return squeezed("".join(word_xml(data).itertext() if suffix == ".docx" else Page(data).words))


def reported(job, suffix=".html", language="en", code=None):
    return text_of(report(support.check(job, code), suffix, language), suffix)


def assert_in_order(text, *phrases):
    at = 0
    for phrase in phrases:
        assert squeezed(phrase) in text[at:], phrase
        at = text.index(squeezed(phrase), at)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_the_worked_example_has_every_section_in_order(suffix):
    result = support.check(support.bracket(project={"name": "Склад № 3", "engineer": "Иванов"}))
    text = text_of(report(result, suffix, "ru"), suffix)
    assert_in_order(
        text,
        *("Склад № 3", "ПРОХОДИТ", "0,927", "Исходные данные", "6000 мм", "по умолчанию", "Схема крепления"),
        *("Усилия в анкерах", "Сводка по сочетаниям", "формула 6.10", "4,529", "формула 6.55", "формула 6.58"),
        *("Профиль не задан", "Пластина не давит на бетон", "Данные перенесены моделью", "не сверено", "формула 6.49"),
        *("Момент затяжки", "45 Н·м", "Заключение", "Иванов", "Проверил", "0" * 12, result.rules_hash, result.version),
    )
    assert squeezed("НЕ ПРОХОДИТ") not in text


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_users_text_stays_text(suffix):
    job = support.bracket(project={"notes": f"{HOSTILE}\x07\u202e" + "Ш" * 300}, load=[{"name": HOSTILE, "N": 4}])
    text = reported(job, suffix)
    assert squeezed(HOSTILE) + "Ш" * 300 in text
    assert squeezed(f"Load case “{HOSTILE}”") in text


def test_the_page_stands_alone():
    page = Page(report(support.check(support.bracket(project={"name": HOSTILE})), ".html", "en"))
    assert not {"script", "link", "a", "iframe"} & {tag for tag, _ in page.tags}
    assert [attrs["src"][:5] for _, attrs in page.tags if "src" in attrs] == ["data:"] * 2


def test_word_gets_native_equations_and_both_drawings():
    xml = word_xml(report(support.check(support.bracket()), ".docx", "ru"))
    assert len(xml.findall(".//{*}oMath//{*}rad")) >= 4
    assert len(xml.findall(".//{*}oMath//{*}f")) >= 20
    assert len(xml.findall(".//{*}drawing")) == 2
    assert not re.search(r"[$\\]", "".join(xml.itertext()))


def test_a_bare_failure_does_not_look_like_a_pass():
    # The edge resists 4.5288 kN.
    text = reported(support.bracket(load=[{"Vx": 4.529}]))
    assert_in_order(text, "FAILS. Not met: Shear: edge failure", "1.001", "is NOT MET", "does NOT meet")
    demand, resistance = re.search(r"=([\d.]+)kN>Vult,c=([\d.]+)kN", text).groups()
    assert float(demand) > float(resistance)


def test_a_broken_detailing_rule_fails_the_report_whatever_the_utilisation():
    text = reported(support.bracket(concrete={"h": 100}, load=[{"N": 1}]))
    assert_in_order(text, "FAILS. Not met: Member thickness", "107 mm > h = 100 mm", "does NOT meet")


def test_one_case_out_of_scope_confirms_nothing():
    job = support.bracket(plate={"hole": 16}, load=[{"name": "pull", "N": 4}, {"name": "push", "Vx": 1}])
    text = reported(job)
    assert_in_order(text, "OUT OF SCOPE", "NOT confirmed", "needs holes", "They do not confirm", "cannot justify")
    assert squeezed("meets the requirements") not in text


def test_each_check_is_derived_for_its_own_case():
    text = reported(support.bracket(load=[{"name": "pull", "N": 12}, {"name": "push", "Vx": 2}]))
    assert_in_order(text, "5.3. Tension: concrete cone (clause 6.1.3) Load case “pull”", "Nan,tot = 12 kN ≤")
    assert_in_order(text, "5.6. Shear: edge failure (clause 6.2.3) Load case “push”, side +x", "Van,tot = 2 kN ≤")


def test_many_cases_are_bounded_and_the_failing_ones_kept():
    loads = [{"name": f"[{i}]", "N": 1, "Vx": 9 if i in (250, 499) else 1} for i in range(500)]
    text = reported(support.bracket(load=loads))
    assert_in_order(text, "shows 40 of 500", "Passing: 498; failing: 2; out of scope: 0")
    assert {"[250]", "[499]"} < (named := set(re.findall(r"\[\d+\]", text)))
    assert len(named) == 40


def test_only_the_assumptions_that_bear_on_the_result_are_listed():
    grout = squeezed("does not limit bearing on grout")
    assert grout not in reported(support.bracket())
    assert grout in reported(support.bracket(standoff={"gap": 5, "grout": True, "grout_strength": 40}))


def test_a_report_does_not_depend_on_what_was_explained_before():
    result = support.check(support.bracket())
    first = report(result, ".html", "en")
    for name in result.cases.graph.nodes:
        result.explain(name)
    assert report(result, ".html", "en") == first


def test_check_writes_a_report_of_a_failure(cli, tmp_path):
    path = tmp_path / "Отчёт.PDF"
    assert cli("check", support.BRACKET, "--code", "sp513-2022", "--report", path).status == 1
    pages = PdfReader(path).pages
    assert all("FAILS" in page.extract_text() for page in pages)
    assert len(pages) <= 8


@pytest.mark.parametrize(("name", "said"), [("a.txt", ".pdf, .docx, .html"), ("no/a.pdf", "no such file or folder")])
def test_a_bad_destination_is_refused_before_the_job_is_read(cli, tmp_path, name, said):
    finished = cli("check", tmp_path / "missing.toml", "--report", tmp_path / name)
    assert (finished.status, said in finished.err, "missing.toml" in finished.err) == (2, True, False)


def test_bad_input_leaves_an_earlier_report_alone(cli, tmp_path):
    (path := tmp_path / "a.html").write_text("earlier")
    assert cli("check", tmp_path / "missing.toml", "--report", path).status == 2
    assert path.read_text() == "earlier"


def test_word_without_pandoc_says_what_to_install(cli, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pypandoc", None)
    finished = cli("check", support.BRACKET, "--report", tmp_path / "a.docx")
    assert (finished.status, "pip install pypandoc_binary" in finished.err) == (2, True)


@pytest.fixture
def beam(cli, tmp_path):
    (folder := tmp_path / "beam").mkdir()
    (folder / "beam.rules").write_text(METHOD)

    def calculated(suffix, *values):
        path = tmp_path / f"beam{suffix}"
        return cli("calc", "beam", *values, "--rules", folder, "--report", path).status, text_of(
            path.read_bytes(), suffix
        )

    return calculated


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_calc_reports_on_any_pack(beam, suffix):
    status, text = beam(suffix, "q=12")
    assert status == 1
    assert_in_order(
        text, "A beam", "FAILS", "12 kN/m", "Span", "default", "formula 3", "long_moment", "NOT MET", "1.200"
    )
    assert_in_order(text, "The load of 12 kN/m is heavy.", "The ends are pinned.", "Results", "6 kN·m")
    assert "Nevershown" not in text


def test_calc_beyond_its_limits_shows_no_check_as_met(beam):
    status, text = beam(".html", "q=0.1", "L=7")
    assert status == 1
    assert_in_order(text, "OUT OF SCOPE", "must not be used", "The span is too long.")
    assert "ismet" not in text


def test_a_load_table_is_named_with_each_support_and_the_largest_force_in_a_waiver():
    """The reinforcement takes 0.9 of an anchor's pull: 0.9 · 12 / 4 = 2.7 kN, from the second row."""
    loads = Loads(["a", "b", "c"], {"load.N": np.array([4e3, 12e3, 1e3])}, ["K-1", "K-2", "K-1"], source="frame.csv")
    text = text_of(report(support.check(support.bracket(), loads=loads), ".html", "en"), ".html")
    for expected in ("table “frame.csv”; rows: 3", "K-1 a Tension: concrete cone 0.229", "at least 2.7 kN per anchor"):
        assert squeezed(expected) in text


def test_a_choice_is_reported_by_its_label():
    rules = support.graph(
        'input bond one of ("good" ru "хорошие" en "sound", "poor")\nk = 1 if bond == "good" else 0.7'
    )
    assert "хорошие" in text_of(report(calculate(rules, {"bond": "good"}), ".html", "ru"), ".html")
    assert "poor" in text_of(report(calculate(rules, {"bond": "poor"}), ".html", "ru"), ".html")


def test_the_regimes_temperatures_are_cited_from_the_passport():
    anchor = {"product": "FIS V + FIS A", "size": "M12", "steel": "8.8", "hef": 100, "temperature": "IV"}
    result = support.check(support.bracket(anchor=anchor, plate={"hole": None}))
    text = text_of(report(result, ".html", "en"), ".html")
    assert squeezed("from the job") not in text.partition(squeezed("Regime's lowest temperature"))[2][:60]
    assert "FIS V + FIS A, revision 1" in result.explain("regime.lowest").source.en
