import pytest

from ankerlex.engine.amendments.diff import compare
from ankerlex.engine.amendments.drafting import draft_sources, new_amendment
from ankerlex.engine.editions import open_library
from ankerlex.engine.language.formula_tree import number_of
from ankerlex.ui.rule_lines import plain_lines
from support import amendment, graph

INPUTS = """
input a [mm]
input b [mm]
input c [mm]
input p yes/no
input q yes/no
input t one of ("x", "y")
"""


def between(old, new):
    return compare(graph(INPUTS + old), graph(INPUTS + new))


def test_sto_against_sp_shows_the_coefficients_and_no_renumbering():
    library = open_library()
    found = compare(library.graph("sto048-2020"), library.graph("sp513-2022"))
    numbers = {c.name: [(number_of(a), number_of(b)) for a, b in c.numbers] for c in found.changes if c.numbers}
    assert numbers == {
        "k_1": [(8.4, 7.9), (11.8, 11.3)],
        "k_3": [(2.0, 1.8), (2.8, 2.5)],
        "gamma_Ns_rebar": [(1.82, 1.25), (1.44, 1.25)],
        "gamma_Vs_rebar": [(1.51, 1.25), (1.5, 1.25)],
    }
    others = {"scope.seismic", "scope.dynamic", "scope.importance", "EA", "plate.stiffness_ignored"}
    assert {change.name for change in found.changes} == {*numbers, *others}
    assert (found.cosmetic, found.remarks) == ((), ())
    k_3 = next(change for change in found.changes if change.name == "k_3")
    assert (k_3.old.clause, k_3.new.clause, k_3.checks) == ("6.2.3.3", "7.2.3.3", ("shear.edge", "interaction"))


def test_renumbering_alone_is_no_difference():
    library = open_library().adding(amendment("renumber clause 7 to 12\nrenumber formula 7 to 9"))
    found = compare(library.graph("sp513-2022"), library.graph("my-1"))
    assert (found.changes, found.cosmetic, found.remarks) == ((), (), ())
    assert found.renumbered > 100


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("x = a + b - c", "x = (b - c) + a"),
        ("x = a - (b - c)", "x = a + c - b"),
        ("x = a * b / c", "x = b / c × a"),
        ("x = a / (b / c)", "x = a * c / b"),
        ("x = a + 60 mm", "x = a + 6.0 cm"),
        ("x = max(a, b)", "x = max(b, a)"),
        ("x = a > b", "x = b < a"),
        ("x = p and (q and a >= b)", "x = b ≤ a and q and p"),
        ('x = table t { "x": 1, "y": 2 }', 'x = table t { "y": 2, "x": 1.0 }'),
        ("x [mm] = a", "(3.1) x [cm] = a  # a comment"),
        ("check k: a <= b", "check k: b >= a"),
        ("input z [mm] above 0 at most 1 m", "input z [мм] at most 1000 mm above 0"),
    ],
)
def test_another_way_of_writing_is_no_change(old, new):
    assert between(old, new).changes == ()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("x = a - b", "x = b - a"),
        ("x = a - (b - c)", "x = a - b - c"),
        ("x = a / b * c", "x = a / (b * c) * 1 mm2"),
        ("x = (a + b) / c", "x = a / c + b / a"),
        ("x = 1.5 ^ 2", "x = 2 ^ 1.5"),
        ("x = 1.0000001", "x = 1"),
        ("x = 60 mm", "x = 60 cm"),
        ("x = 60 mm", "x = 60 N"),
        ("x = a [mm]", "x = a [cm]"),
        ("x [N] = empirical a [mm]", "x [kN] = empirical a [mm]"),
        ("x = max(a, b)", "x = min(a, b)"),
        ("x = a < b", "x = a <= b"),
        ("x = a > b", "x = a < b"),
        ("x = p and q or a > b", "x = p and (q or a > b)"),
        ("x = a if p else b", "x = b if p else a"),
        ("x = table a { < 1 mm: 1, < 2 mm: 2 }", "x = table a { < 2 mm: 2, < 1 mm: 1 }"),
        ("y = a - b\nx = y with (a = c)", "y = a - b\nx = y with (b = c)"),
        ("x = a", "input x [mm] default a"),
        ("input x [mm]", "input x [cm]"),
        ("input x [mm]", "passport x [mm]"),
        ("input x default 1", "input x default 2"),
        ("input x above 0", "input x at least 0"),
        ("input x", "input x whole"),
        ("input x", "input x unbounded"),
        ('input x one of ("a")', 'input x one of ("a", "b")'),
        ("check x: a <= b", "check x: a < b"),
        ("check x: a <= b", "check x: b <= a"),
        ("check x: a <= b", "check x: a <= b when p"),
        ('check x: a <= b waived when p en "."', 'check x: a <= b not_checked when p en "."'),
        ('warning x when p en "."', 'out_of_scope x when p en "."'),
        ('axis x of ("a", "b")', 'axis x of ("b", "a")'),
    ],
)
def test_whatever_can_move_a_result_is_a_change_that_the_reader_can_see(old, new):
    (change,) = between(old, new).changes
    assert (change.name, change.kind) == ("x", "changed")
    for language in ("en", "ru"):
        assert plain_lines(change.old, language) != plain_lines(change.new, language)


def test_a_renamed_formula_leaves_its_users_unchanged_and_new_wording_is_listed_apart():
    found = between(
        'clause 1\nnote en "Old"\nk = 2 * a\nm = k + b\ncheck x: m <= c  en "One"',
        'clause 1\nnote en "New"\nk_2 = a * 2\nm_2 = k_2 + b\ncheck x: m_2 <= c  en "Two"',
    )
    told = [(change.kind, change.old.name, change.name) for change in found.changes]
    assert told == [("renamed", "k", "k_2"), ("renamed", "m", "m_2")]
    assert [(change.kind, change.name) for change in found.cosmetic] == [("reworded", "x")]
    assert [(remark.kind, remark.text.en) for remark in found.remarks] == [("removed", "Old"), ("added", "New")]


def test_a_renamed_input_or_check_is_a_change_because_jobs_and_results_name_it():
    found = between("input u\ncheck k: a <= b", "input v\ncheck m: a <= b")
    assert {f"{c.kind} {c.name}" for c in found.changes} == {"removed u", "removed k", "added v", "added m"}


@pytest.mark.parametrize("code", open_library().names)
def test_every_rule_copied_into_an_amendment_means_and_cites_what_it_did(code):
    base = open_library().graph(code)
    text = new_amendment(open_library(), "copy", code, "ru", list(base.rules))
    copied = open_library().adding(draft_sources("copy", text)).graph("copy")
    found = compare(base, copied)
    assert (found.changes, found.cosmetic, found.renumbered) == ((), (), 0)

    def cited(of):
        places = ((e.see, c.rule.clause) for c in of.checks for e in (c.rule, *c.rule.exemptions))
        return [of.pack.cite(*place) for place in (*places, *((g.rule.see, "") for g in of.guards))]

    assert cited(copied) == cited(base)
