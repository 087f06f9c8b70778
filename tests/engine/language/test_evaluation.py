import math

import numpy as np
import pytest

from ankerlex.engine.language.gaps import find_gap
from ankerlex.engine.language.nodes import COMPUTED, EXHAUSTED, UNKNOWN
from ankerlex.engine.language.run import CASE, Run
from support import graph

NAN = math.nan


def value(text, name="r", **values):
    built = graph(text)
    run = Run(values, max([np.size(v) for v in values.values()], default=1))
    return run.per_case(run.get(built.nodes[name])).tolist()


def gap(text, case=0, name="r", **values):
    found = find_gap(Run(values), graph(text).nodes[name], {CASE: case})
    return found.cause, found.rule.name


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("2 + 3 * 4 ^ 2", 50),
        ("-2 ^ 2", -4),
        ("2 ^ 3 ^ 2", 512),
        ("2 ^ -1", 0.5),
        ("12 / 2 / 3", 2),
        ("2 · 3 − 1", 5),
        ("1 tf / 1 N", 9806.65),
        ("1 кН·м / (1 N * 1 mm)", 1e6),
        ("1 kgf/cm2 / 1 MPa", 0.0980665),
        ("(2 m) [mm]", 2000),
        ("sin(30°) + 50%", 1),
        ("angle(1 kN, 1000 N)", math.pi / 4),
        ("floor(0.3 / 0.1) + ceil(0.1 * 3 / 0.3)", 4),
        ("1 if 1 < 2 ≤ 2 else 0", 1),
        ("1 if 1.2 * 95 mm <= 114 mm and 0.1 + 0.2 == 0.3 else 0", 1),
        ("1 if 1 < 1.000000001 else 0", 1),
        ("min(infinity, 3 mm) / 1 mm", 3),
        ("sqrt(4 mm2) / 1 mm", 2),
    ],
)
def test_arithmetic(formula, expected):
    assert value(f"r = {formula}") == pytest.approx([expected])


def test_order_of_definition_is_free_and_lines_continue():
    assert value("r = a\n    + b  # a comment\n\n    + 1\nb = 2 * a\na = 3") == [10]


def test_a_keyword_can_be_defined_as_a_name():
    assert value("note = 2\ncheck [mm] = 3 mm\nr = note * check") == [6]


def test_an_empirical_formula_reads_its_inputs_in_the_units_stated():
    text = "input h [mm]\ninput R [MPa]\nr [kgf] = empirical 2 * h [cm] ^ 2 * R [kPa]"
    assert value(text, h=30, R=0.005) == pytest.approx([2 * 9 * 5 * 9.80665])


def test_a_table_takes_the_first_row_that_fits():
    text = "input d\nr = table d { < 10: 1, <= 30: 2, else: d }"
    assert value(text, d=[9, 10, 30, 31]) == [1, 2, 2, 31]


def test_with_replaces_a_name_all_the_way_down_and_only_there():
    text = "input h\ns = 3 * h\nA = s ^ 2\nr = A with (h = h + 1) - A with (s = 2) + A"
    assert value(text, h=[1, 2]) == [36 - 4 + 9, 81 - 4 + 36]


def test_replacements_are_worked_out_outside_and_nest():
    text = "a = 1\nb = 2\nd = 10 * a + b\ninner = d with (a = b)\nswap = d with (a = b, b = a)\nr = inner with (b = 5)"
    assert value(text, "swap") == [21]
    assert value(text) == [55]


AXES = 'input n default 3\ninput k\naxis item count n\naxis side of ("l", "r")\nw = table side { "l": 1, "r": 10 }\n'


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("sum(item * k for each item)", [6, 12]),
        ("sum(k for each item)", [3, 6]),
        ("mean(item for each item where item > k)", [2.5, 3]),
        ("max(sum(item * w for each item where item <= k) for each side)", [10, 30]),
        ("min(item for each item where item > k + 1)", [3, math.inf]),
        ("count(item >= 2 * k for each item)", [2, 0]),
        ("any(item == 3 * k for each item)", [True, False]),
        ("all(item >= k for each item)", [True, False]),
    ],
)
def test_values_along_axes(formula, expected):
    assert value(f"{AXES}r = {formula}", k=[1, 2]) == expected


def test_a_branch_not_taken_neither_warns_nor_needs_its_inputs():
    text = "input x\ninput absent\ninner = absent if x < 0 else 1 / x\nr = inner if x > 0 else sqrt(-x)"
    assert value(text, x=[4, 0, -9]) == [0.25, 0, 3]


def test_a_value_is_not_computed_unless_some_case_needs_it():
    built = graph("input x\ncostly = x ^ 2\nr = costly if x > 5 else 0")
    run = Run({"x": [1, 2]})
    run.get(built.nodes["r"])
    assert built.nodes["costly"] not in run.memo


@pytest.mark.parametrize(
    "formula",
    [
        "min(m, 1)",
        "0 * m",
        "m ^ 0",
        "1 ^ m",
        "1 if m > 0 else 2",
        "1 if not m > 0 else 2",
        "1 if m != 0 else 2",
        "1 if m > 0 or false else 2",
        "table m { < 1: 1, else: 2 }",
        "max(item for each item where item > m)",
        "count(item > m for each item)",
        "1 if all(item > m for each item) else 2",
        "1 if any(item > m for each item) else 2",
        "1 if m in (1, 2) else 2",
    ],
)
def test_a_missing_value_never_turns_into_an_answer(formula):
    text = f"{AXES}input m\nr = {formula}"
    assert math.isnan(value(text)[0])
    assert gap(text) == ("missing", "m")
    known, unknown = value(text, m=[0.5, NAN])
    assert not math.isnan(known)
    assert math.isnan(unknown)


def test_logic_that_is_decided_anyway_ignores_a_missing_side():
    assert value("input m\nr = 1 if (m > 0 and false) or (m > 0 or true) else 2") == [1]


def test_missing_text_and_truth_values_are_gaps_too():
    assert gap('input t text\nr = 1 if t != "a" else 2') == ("missing", "t")
    assert gap("input t yes/no\nr = 1 if t else 2") == ("missing", "t")


@pytest.mark.parametrize("formula", ["1 / (x - 1)", "sqrt(-x)", "ln(x - 1)", "(x - 1) ^ -1", "infinity - infinity"])
def test_a_formula_with_no_answer_is_named(formula):
    assert gap(f"input x\nbad = {formula}\nr = min(bad, 1)", x=1) == ("undefined", "bad")


def test_a_gap_is_traced_along_the_branch_of_its_own_case():
    text = "input x\ninput a\ninput b\nt = table x { 1: a, 2: b }\nr = t"
    assert [gap(text, case, x=[1, 2, 3]) for case in range(3)] == [("missing", "a"), ("missing", "b"), ("no_row", "t")]


def test_a_default_fills_only_the_cases_that_lack_the_value_and_keeps_to_the_range():
    text = "input x\ninput r above 0 default x\ng = given(r)"
    assert value(text, x=[1, 1, -1], r=[5, NAN, NAN]) == pytest.approx([5, 1, NAN], nan_ok=True)
    assert value(text, "g", r=[5, NAN]) == [True, False]


def outcome(text, **values):
    return graph(text).checks[0].outcome(Run(values, max(np.size(v) for v in values.values())))


def test_a_check_reports_its_worst_member_among_those_not_waived():
    found = outcome(AXES + 'check c: item * k <= 4\n  waived when item == 3 or k == 0 en "why"', k=[1, 3, 0])
    assert found.state.tolist() == [COMPUTED, COMPUTED, 0]
    assert found.utilisation[:2].tolist() == [0.5, 1.5]
    assert found.failed.tolist() == [False, True, False]


def test_one_member_that_cannot_be_computed_makes_the_whole_check_unknown():
    assert outcome(AXES + "check c: 1 / (item - k) <= 100", k=[2, 5]).state.tolist() == [UNKNOWN, COMPUTED]


def test_an_endless_or_spent_resistance_is_no_pass():
    found = outcome("input R unbounded\ncheck c: 1 <= R", R=[math.inf, 0, -1, 1])
    assert found.state.tolist() == [UNKNOWN, COMPUTED, COMPUTED, COMPUTED]
    assert found.failed.tolist() == [False, True, True, False]
    assert found.utilisation[1:].tolist() == [EXHAUSTED, EXHAUSTED, 1]


def test_a_strict_check_fails_at_equality():
    assert outcome("input R\ncheck c: R > 1", R=[1, 2]).failed.tolist() == [True, False]


def test_the_utilisation_of_a_waived_check_is_zero_and_of_one_not_made_unknown():
    text = 'input x\ncheck c: x <= 4 waived when x == 1 en "a" not_checked when x == 3 en "b"\nr = utilisation(c)'
    assert value(text, x=[1, 2, 3]) == pytest.approx([0, 0.5, NAN], nan_ok=True)


def test_arrays_that_are_overwritten_for_speed_are_never_a_name_or_an_input():
    rules = graph("input a\ninput b\nc = a * b\nd = (c) / (a - b) + (a + 1) * c - 2 / (b - 3) + c")
    a, b = np.arange(1000.0), np.full(1000, 5.0)
    run = Run({"a": a.copy(), "b": b.copy()}, 1000)
    found = run.get(rules.nodes["d"])
    expected = [x * 5 / (x - 5) + (x + 1) * x * 5 - 1 + x * 5 if x != 5 else np.nan for x in range(1000)]
    np.testing.assert_allclose(found, expected)
    assert [run.get(rules.nodes[name]).tolist() for name in "abc"] == [a.tolist(), b.tolist(), (a * b).tolist()]
