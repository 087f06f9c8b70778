import re
import runpy

import pytest

from ankerlex.engine.language.examples import run_examples
from support import ROOT, graph

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_generated_pages_are_current():
    for name, content in runpy.run_path(str(ROOT / "docs/generate.py"))["pages"]().items():
        assert (ROOT / "docs" / name).read_text(encoding="utf-8") == content, "run: python docs/generate.py"


#: How many numbered clauses stand directly under each heading of SP 513.
CLAUSE_COUNTS = {
    "1": 3, "3": 2, "3.1": 9, "4": 5, "5": 11, "6": 17, "7.1": 5, "7.1.1": 3, "7.1.2": 4, "7.1.3": 5, "7.1.4": 4,
    "7.1.5": 6, "7.2": 3, "7.2.1": 5, "7.2.2": 4, "7.2.3": 6, "7.3": 2, "8": 11,
}  # fmt: skip


def test_every_numbered_clause_is_encoded_or_left_to_the_engineer_with_a_reason():
    page = (ROOT / "docs/clauses.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\| ([\d.]+) \|.*\| (?:encoded|left to the engineer) \| \S.+ \|$", page, re.MULTILINE)
    expected = {f"{head}.{n}" for head, count in CLAUSE_COUNTS.items() for n in range(1, count + 1)}
    assert set(listed) == expected | {"2", "7", "7.3"}


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_rules_on_the_language_page_load_and_their_examples_hold():
    base, amendment = re.findall(
        r"```\n(edition .*?)```", (ROOT / "docs/language.md").read_text(encoding="utf-8"), re.DOTALL
    )
    for built in (graph(base), graph(base, amendment)):
        report = run_examples(built)
        assert (report.passed > 0, report.problems) == (True, ())
