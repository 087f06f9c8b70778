import pytest

from ankerlex import InputError
from ankerlex.engine.calc import calculate
from ankerlex.engine.editions import open_library
from ankerlex.engine.language.examples import run_examples
from support import graph

BASE = """edition base
clause 7.1 en "Cone"
  input h [mm]
  k = 7.9  en "Factor"
  (7.10) N [kN] = k * h * 1 kN/mm
  twice = 2 * h
  check cone: 1 kN <= N
    waived when h == 0 see 7.10.2 en "None"
  warning deep when h > 100 mm en "Deep"
  example h = 10 mm gives N = 79 kN
  example h = 10 mm gives twice = 20 mm
  example h = 10 mm, k = 1 gives N = 10 kN
clause 7.10.2
  other = 1
"""
NEXT = """edition next extends base
renumber clause 7 to 6
renumber clause 7.1 to 4.4
renumber formula 7 to 6
replace k = 8.4
remove deep
clause 9.1
  extra = N / 2
"""


def test_an_edition_replaces_adds_and_removes():
    result = calculate(graph(BASE, NEXT), {"h": 200})
    assert (result.values["N"], result.values["extra"], result.warnings) == (1680, 840, ())
    assert [warning.id for warning in calculate(graph(BASE), {"h": 200}).warnings] == ["deep"]


def test_renumbering_takes_the_longest_whole_prefix_and_a_replacement_keeps_its_place():
    rules = graph(BASE, NEXT).rules
    assert [rules[name].clause for name in ("N", "k", "other", "extra")] == ["4.4", "4.4", "6.10.2", "9.1"]
    assert (rules["N"].number, rules["k"].label.en, rules["cone"].exemptions[0].see.word) == (
        "6.10",
        "Factor",
        "6.10.2",
    )


def test_inherited_examples_run_unless_they_rest_on_a_change():
    report = run_examples(graph(BASE, NEXT))
    assert (report.passed, report.superseded, report.failed) == (2, 1, 0)


def test_a_replacement_must_keep_the_unit_and_a_removal_must_leave_no_user():
    with pytest.raises(InputError, match="expected kN"):
        graph(BASE, "edition next extends base\nreplace N = h")
    with pytest.raises(InputError, match="Unknown name k"):
        graph(BASE, "edition next extends base\nremove k")


def test_editions_in_a_circle_or_with_no_parent_are_refused():
    with pytest.raises(InputError, match="circle"):
        graph("edition a extends b", "edition b extends a")
    with pytest.raises(InputError, match="Did you mean base"):
        graph(BASE, "edition b extends baes")


@pytest.mark.parametrize(
    ("expected", "holds"),
    [
        ("15.79 kN", True),
        ("15.8 kN", True),
        ("15.78 kN", False),
        ("16 kN", False),
        ("16 kN within 2%", True),
        ("15.79 mm", False),
    ],
)
def test_an_example_holds_to_the_digits_written(expected, holds):
    report = run_examples(graph(f"N = 15.7905 kN\nexample gives N = {expected}"))
    assert (report.passed, report.failed) == (holds, not holds)


def test_a_failed_example_says_what_came_out_and_where():
    (problem,) = run_examples(graph("input x\ny = 2 * x\nexample x = 2 gives y = 5")).problems
    assert problem.text.en == "The example expects y = 5, but the rules give 4."
    assert problem.spans[0].line == 3


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
@pytest.mark.parametrize("name", ["a.rules", "a.rules.txt"])
def test_rule_files_read_alike_however_they_were_saved(tmp_path, encoding, name):
    text = 'edition mine extends sp513-2022\nreplace k_1 = 7 ru "Коэффициент"\n'
    (tmp_path / name).write_bytes(text.replace("\n", "\r\n").encode(encoding))
    mine = open_library([tmp_path]).graph("mine")
    (tmp_path / name).write_text(text, encoding="utf-8")
    assert mine.rules["k_1"].label.ru == "Коэффициент"
    assert mine.pack.digest == open_library([tmp_path]).graph("mine").pack.digest


def test_the_hash_follows_the_text_of_the_edition_and_of_its_parent():
    hashes = {graph(BASE, NEXT), graph(BASE.replace("2 * h", "3 * h"), NEXT), graph(BASE, NEXT.replace("8.4", "8.5"))}
    assert len({built.pack.digest for built in hashes}) == 3
