"""Each kind of slip gets its file, line, underline and, where one can be made, a suggestion."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ankerlex import InputError
from ankerlex.engine.calc import calculate
from ankerlex.engine.language.examples import run_examples
from support import ROOT, graph


def error(*texts):
    with pytest.raises(InputError) as caught:
        graph(*texts)
    return caught.value


def test_an_error_shows_file_line_and_underline_in_both_languages():
    found = error("input h_ef [mm]\n\ns = 3 * h_eff")
    place = "  pack0/a.rules:3:9\n  | s = 3 * h_eff\n  |         ^^^^^"
    assert found.render("en") == f"Unknown name h_eff. Did you mean h_ef?\n{place}"
    assert found.render("ru") == f"Неизвестное имя h_eff. Возможно, имелось в виду: h_ef.\n{place}"


@pytest.mark.parametrize(
    ("text", "underlined", "words"),
    [
        ("a = 0,7 * 2", ["0,7"], "decimals with a point"),
        ("a = min(1,2, 3)", ["1,2"], "decimals with a point"),
        ("a = min(1; 2)", [";"], "with commas"),
        ("a = 2 ** 3", ["*"], "written with ^"),
        ("a = (1 + 2", [""], "bracket has no partner"),
        ("a = 1 if true", [""], "value if condition else value"),
        ("b = 1\na = b iff true else 2", ["iff"], "Did you mean if"),
        ("b = 1\na = 1 if b = 2 else 3", ["="], "write =="),
        ("a = 1\n  b = 2", ["="], "indented deeper"),
        ("a = (1)\n  b = 2", ["b"], "indented deeper"),
        ("a = 1 ru «один»", ["«"], "straight quotes"),
        ("chek a: 1 <= 2", ["chek"], "Did you mean check"),
        ("c = 1\na = 0.3 c", ["c"], "put * or /"),
        ("a [kH/furlong] = 1", ["[kH/furlong]"], "Unknown unit"),
        ("с_1 = 5", ["с_1"], "Latin letters"),
        ("c_1 = 5\na = с_1", ["с_1"], "Did you mean c_1"),
        ("a = sqtr(4)", ["sqtr(4)"], "Did you mean sqrt"),
        ("a = sqrt(4, 5)", ["sqrt(4, 5)"], "takes 1 arguments"),
        ("a = 1 kN + 2 mm", ["1 kN", "2 mm"], "kN and mm"),
        ("input h [mm]\na = h + 30", ["h", "30"], "lack its unit"),
        ("a [kN] = 2 mm * 3 MPa", ["2 mm * 3 MPa"], "expected kN"),
        ("a [N] = 7.9 * sqrt(18 MPa) * 60 mm ^ 1.5", ["7.9 * sqrt(18 MPa) * 60 mm ^ 1.5"], "empirical"),
        ("input h [mm]\na [N] = empirical 2 * h", ["2 * h"], "pure number"),
        ("input h [mm]\na = h [kN]", ["h"], "expected kN"),
        ("input h [mm]\ninput p\na = h ^ p", ["h ^ p"], "fixed power"),
        ("a = 1 kN if true else 1 mm", ["1 kN", "1 mm"], "Units do not agree"),
        ("a = 1 if 2 else 3", ["2"], "Expected a condition"),
        ("check c: 1 kN <= 1 mm", ["1 kN", "1 mm"], "Units do not agree"),
        ("check c: true", ["true"], "one inequality"),
        ("check c: 1 <= 2\na = c", ["c"], "utilisation(c)"),
        ('input k one of ("dry", "wet")\na = k == "dyr"', ['"dyr"'], "Did you mean dry"),
        ('input k one of ("a") default "b"', ['"b"'], "not one of"),
        ("input x\na = table x { 1: 2, 1: 3 }", ["1: 2", "1: 3"], "row twice"),
        ("input x [mm] above 1 kN", ["1 kN"], "input's unit"),
        ("a = 1\nb = 2\na = 3", ["a", "a"], "defined twice"),
        ("a = b + 1\nb = 2 * c\nc = a", ["b", "c", "a"], "a → b → c → a"),
        ("a = 1\nb = 2\nc = a with (b = 3)", ["b"], "cannot be replaced"),
        ("a = 1 mm\nb = a\nc = b with (a = 3 kN)", ["3 kN"], "expected mm"),
        ("a = 1\nb = sum(a for each a)", ["a"], "not an axis"),
        ("warning w when true", ["w"], "Add the message"),
        ('warning w when true en "{missing}"', ["w"], "Unknown name missing"),
        ("a = 1\nexample b = 1 gives a = 1", ["b"], "Unknown name b"),
        ("a, b = 1", ["1"], "must match the results"),
        ("replace a = 1", ["a"], "has no a"),
    ],
)
def test_slip(text, underlined, words):
    (problem,) = error(text).problems
    assert [span.text for span in problem.spans] == underlined
    assert words in problem.text.en
    assert problem.text.ru != problem.text.en


def test_all_slips_of_a_file_come_at_once():
    assert [p.spans[0].line for p in error("a = (\nb = 1\nc = 1 +\nd = ;").problems] == [1, 3, 4]
    assert [p.spans[0].line for p in error("a = 1 + 1 mm\nb = a\nc = 1 kN + 1 mm").problems] == [1, 3]


def test_redefining_an_inherited_name_points_at_both_and_at_replace():
    (problem,) = error("edition a\nk = 1", "edition b extends a\nk = 2").problems
    assert [span.source.name for span in problem.spans] == ["pack0/a.rules", "pack1/a.rules"]
    assert "replace" in problem.text.en


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a = " + "(" * 3000 + "1" + ")" * 3000, "levels deep"),
        ("a = " + "1 + " * 9000 + "1", "characters long"),
        ("a = 1e999", "too large"),
        ("a = 2 mm ^ (9 ^ 9 ^ 9)", "fixed power"),
        ("a0 = 1\n" + "".join(f"a{i + 1} = a{i} + 1\n" for i in range(400)), "operations long"),
        (
            "x = 1\na0 = x\n"
            + "".join(f"a{i + 1} = a{i} with (x = x + 1) + a{i} with (x = 2 * x)\n" for i in range(40)),
            "expand to over",
        ),
        ("".join(f"a{i} = 1\n" for i in range(3001)), "at most 3000"),
    ],
    ids=["nesting", "length", "literal", "power", "chain", "reuse", "count"],
)
def test_limits_on_size_and_work(text, words):
    assert words in str(error(text))


def test_rule_text_reaches_no_python_name():
    assert "Unknown function" in str(error('a = __import__("os")'))
    assert "Unknown name" in str(error("a = 1\nb = a.__class__"))


def rules_or_located_error(text):
    try:
        built = graph("edition fuzz\n" + text)
    except InputError as refused:
        assert all(problem.spans for problem in refused.problems)
        assert refused.render("ru")
        return
    assert run_examples(built).passed >= 0
    try:
        result = calculate(built, {})
    except InputError as refused:
        assert refused.problems
        return
    for name in built.nodes:
        assert result.explain(name).to_list()[0]["name"] == name


@settings(max_examples=300)
@given(st.text(max_size=80))
def test_any_text_gives_rules_or_a_located_error(text):
    rules_or_located_error(text)


ATOMS = st.sampled_from(
    ["a", "b", "t", "k", "item", "0", "1", "2 mm", "-3", "pi", "infinity", "true", '"x"', "given(a)"]
)
FORMS = [
    "{} + {}", "{} / {}", "({}) ^ {}", "{} < {} <= {}", "{} == {}", "{} and {}", "not {}", "{} if {} else {}",
    "min({}, {})", "sqrt({})", "({}) [mm]", "({}) with (a = {})", "sum({} for each item where {})",
    "any({} for each item)", "table a {{ < 1: {}, else: {} }}", "k in ({}, {})", "({})", "angle({}, {})",
]  # fmt: skip
FORMULAS = st.recursive(
    ATOMS,
    lambda inner: st.builds(lambda form, *parts: form.format(*parts), st.sampled_from(FORMS), inner, inner, inner),
    max_leaves=6,
)
STATEMENTS = [
    "z = {}", "z [mm] = empirical {}", "check z: {} <= {}", 'check z: a < 2 waived when {} en "{{b}}" when {}',
    'warning z when {} en "{{item}}"', "input z default {}", "axis z count {}", "example a = {} gives b = {} within {}",
]  # fmt: skip


@settings(max_examples=500)
@given(st.sampled_from(STATEMENTS), FORMULAS, FORMULAS, FORMULAS)
def test_any_well_formed_statement_gives_rules_or_a_located_error(statement, x, y, z):
    base = "input a default 1\ninput b\ninput t yes/no\ninput k text\naxis item count 3\n"
    rules_or_located_error(base + statement.format(x, y, z))


REAL = (ROOT / "rules/sp513-2022/07b-cone.rules").read_text(encoding="utf-8")


@settings(max_examples=100)
@given(st.integers(0, len(REAL)), st.integers(0, 5), st.text('()[]{}",:=#\n .-1ж', max_size=3))
def test_a_damaged_real_file_gives_a_located_error(start, length, insert):
    rules_or_located_error(REAL[:start] + insert + REAL[start + length :])
