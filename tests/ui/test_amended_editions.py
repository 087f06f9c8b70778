"""Drawings, reports, advice and the search know some rules by name. An edition without them must still work."""

import ast
import re

import pytest

from ankerlex.catalog_db.files.importer import passport_from_bytes
from ankerlex.engine.advice import advise
from ankerlex.engine.editions import CONTRACT, open_library
from ankerlex.engine.job import job_from
from ankerlex.engine.job_text import job_of, values_of
from ankerlex.engine.problems import Source
from ankerlex.engine.selection.select import select_anchors
from ankerlex.ui.reports.writer import report
from support import ROOT, SAMPLE, bracket, check, published


def test_an_edition_may_lack_every_name_outside_the_contract():
    files = [*(ROOT / "ui/drawing").glob("*.py"), *(ROOT / "engine/selection").glob("*.py"), ROOT / "engine/advice.py"]
    nodes = (node for file in files for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))))
    words = {node.value for node in nodes if isinstance(node, ast.Constant)}
    names = words & set(open_library().graph("sp513-2022").rules) - set(CONTRACT)
    assert {"s_cr", "plate.t"} <= names

    def renamed(text):
        return re.sub(r"[\w.]+", lambda word: word[0] + "_z" * (word[0] in names), text)

    base = open_library().layers("sp513-2022")[0].sources
    library = open_library().adding(tuple(Source(s.name, renamed(s.text).replace("sp513-2022", "other")) for s in base))
    plain = bracket(code="sp513-2022", anchor={"product": "EX 1", "steel": "8.8"})
    job = job_of("other", {renamed(key): value for key, value in values_of(job_from(plain)).items()}, plain["load"])
    passport = passport_from_bytes(renamed(SAMPLE).encode(), "p", [library.graph("other")])
    result = check(job.model_dump(), passport=passport, library=library)
    usual = check(plain, passport=passport_from_bytes(SAMPLE.encode(), "p", [library.graph("sp513-2022")]))
    assert (result.verdict, result.utilisation) == ("fail", pytest.approx(usual.utilisation))
    assert b"FAILS" in report(result, ".html", "en")
    assert advise(job, result, library, "interaction")
    assert select_anchors(job, library, [published(passport)]).searched == 3
