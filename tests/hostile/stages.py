"""Everything that the server does with rule text and with a passport. Only `InputError` may come out."""

from ankerlex.catalog_db.files.importer import passport_from_bytes
from ankerlex.catalog_db.review import review
from ankerlex.engine.amendments.preview import preview
from ankerlex.engine.calc import calculate, example_inputs
from ankerlex.engine.editions import DEFAULT_CODE, checks_jobs, open_library
from ankerlex.engine.job import job_from
from ankerlex.engine.language.examples import run_examples
from ankerlex.engine.language.library import Library, read_packs
from ankerlex.engine.natives import NATIVES
from ankerlex.engine.problems import InputError, Source
from ankerlex.engine.selection.select import select_anchors
from ankerlex.ui.reports.latex import latex
from ankerlex.ui.reports.maths import lines
from ankerlex.ui.reports.typesetting import formula
from ankerlex.ui.reports.writer import report
from ankerlex.ui.rule_lines import lines_of, with_symbols
from support import ROOT, SAMPLE, bracket, check, published, random_loads

AMENDMENT = f"edition test extends {DEFAULT_CODE}\n"
JOB = bracket(
    anchor={"product": "EX 1", "size": "M12", "steel": "8.8", "hef": 80}, concrete={"class": "B25", "cracked": True}
)
_EDITION = read_packs(ROOT / "rules" / DEFAULT_CODE)


def warm_up():
    with_passport(SAMPLE)


def imported(data, name="p.passport"):
    data = data.encode() if isinstance(data, str) else data
    return passport_from_bytes(data, name, [open_library().graph(DEFAULT_CODE)])


def _headed(text):
    return text if text.startswith("edition ") else "edition test\n" + text


def library_of(text):
    return Library([_EDITION, [(Source("test/a.rules", _headed(text)),)]], NATIVES)


def in_the_editor(text):
    """What the Rules page works out at a pause in typing, faults or none."""
    found = preview(open_library(), "test", _headed(text))
    for rule in found.rules:
        for expr in (expr for _, expr in lines_of(rule) if expr):
            list(map(latex, lines([formula(with_symbols(expr, found.names), "ru")], 78)))


def with_rules(text, cases=1, suffixes=(".html",), passport=SAMPLE):
    """Gives the reports."""
    in_the_editor(text)
    library = library_of(text)
    graph = library.graph("test")
    if problems := run_examples(graph).problems:
        raise InputError(problems)
    if checks_jobs(graph):
        result = check(JOB, "test", imported(passport), library, loads=random_loads(cases, 0.2))
    else:
        result = calculate(graph, example_inputs(graph))
    return [report(result, suffix, "ru") for suffix in suffixes]


def with_passport(data, name="p.passport", cases=1, suffixes=(".html",)):
    """Gives the reports on the anchor that a search puts first, or else nearest."""
    passport, library, loads = imported(data, name), open_library(), random_loads(cases, 0.2)
    review(passport, library)
    found = select_anchors(job_from(JOB), library, [published(passport)], loads=loads)
    anchors = [answer.anchor for answer in (*found.candidates, *found.near_misses)]
    results = [check(JOB | {"anchor": anchor}, None, passport, loads=loads) for anchor in anchors[:1]]
    return [report(result, suffix, "en") for result in results for suffix in suffixes]


def refusal(stage, *arguments, **options):
    """The message in English, or nothing if the input was taken."""
    try:
        stage(*arguments, **options)
    except InputError as error:
        for language in ("ru", "en"):
            # It must be fit to send to a browser and to store.
            assert b"\0" not in error.render(language).encode()
        return error.render("en")
    return ""
