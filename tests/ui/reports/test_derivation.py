"""What is printed for a formula must itself be right: its numbers are worked out again here, from the page."""

import math
import re
from itertools import pairwise

import pytest

import support
from ankerlex.engine.calc import calculate
from ankerlex.engine.language.parser import parse_formula
from ankerlex.engine.language.units import parse_unit
from ankerlex.engine.problems import InputError, Source
from ankerlex.ui.reports import latex, typesetting
from ankerlex.ui.reports.derivation import Deriver, derivation
from ankerlex.ui.reports.maths import EQUALS, lines, width
from rules_reference.random_jobs import random_job

FUNCTIONS = {"min": lambda *v: min(v), "max": lambda *v: max(v), "sin": math.sin, "cos": math.cos}


def as_python(maths):
    """Typeset numbers as a Python expression, in N and mm. KeyError if a symbol is among them."""
    words = []
    for piece in maths:
        if piece.kind == "word" and piece.text not in FUNCTIONS:
            unit = {True: parse_unit(piece.text)}[bool(words) and parse_unit(piece.text) is not None]
            words[-1] = f"({words[-1]}*{unit.size})"
        elif piece.kind == "script" and piece.parts[0][0].text in FUNCTIONS:
            words.append(f"(lambda x: {piece.parts[0][0].text}(x)**{as_python(piece.parts[2])})")
        elif piece.parts:
            form = {"fraction": "(({})/({}))", "root": "(({})**0.5)", "script": "(({0})**({2}))"}.get(piece.kind)
            words.append((form or {"()": "({})", "||": "abs({})"}[piece.text]).format(*map(as_python, piece.parts)))
        elif piece.kind == "letter":
            words.append({"π": str(math.pi)}[piece.text])
        elif piece.kind != "space":
            words.append({"·": "*", "−": "-", "∞": "1e300"}.get(piece.text, piece.text))
    return "".join(words)


def numbers_in(statement):
    """The value of each stretch between equals signs that has only numbers in it."""
    cuts = [-1, *(i for i, piece in enumerate(statement) if piece == EQUALS), len(statement)]
    for start, end in pairwise(cuts[1:]):
        try:
            yield eval(as_python(statement[start + 1 : end]), dict(FUNCTIONS))
        except KeyError:
            continue


def entries_of(rules, name, **given):
    return derivation(calculate(support.graph(rules), given, [name]).explain(name), "en")


def test_every_substitution_gives_the_result_printed_after_it():
    compared = 0
    for seed in range(80):
        try:
            result = support.check(random_job(seed))
        except InputError:
            continue
        deriver = Deriver("en")
        for case, check in result.cases.envelope():
            for entry in deriver.derive(result.explain(check.id, case))[:-1] if check.demand is not None else ():
                assert all(width(line) <= 84 + 3 for line in lines(entry.statements, 84))
                found = list(numbers_in(entry.statements[-1]))
                if len(found) > 1:
                    compared += 1
                    assert found[0] == pytest.approx(found[-1], rel=0.02, abs=1e-3), (seed, entry.latex)
    assert compared > 1000


def test_the_edge_check_reads_as_in_the_worked_example():
    entries = derivation(support.check(support.bracket()).explain("shear.edge"), "ru")
    by_name = {entry.step.name: entry for entry in entries}
    assert not {"n_x", "faces_x", "setback", "next_governs", "V_edge", "V_ult_edge", "concrete.h"} & set(by_name)
    assert by_name["h"].about == "Толщина основания (из задания)"
    assert "таблица 1.4" in by_name["gamma_Vc"].about
    assert "бетон с трещинами — да" in by_name["k_3"].about
    assert "формула 6.44" in by_name["V0_n_c"].about
    assert r"\sqrt{18{,}5}" in "".join(by_name["V0_n_c"].latex)
    order = list(by_name)
    assert order.index("alpha") < order.index("V0_n_c") < order.index("V_ult_c") < order.index("shear.edge")


def test_the_interaction_shows_both_rules_and_does_not_derive_the_checks_again():
    names = [entry.step.name for entry in derivation(support.check(support.bracket()).explain("interaction"), "en")]
    assert {"beta_power", "beta_sum", "tension.cone"} <= set(names)
    assert "N_ult_c" not in names


def test_a_value_is_written_again_only_after_its_symbol_has_had_another():
    calculation = calculate(
        support.graph("input a\nb = a * 2\nc = b + 1\nd = b + 2\ne = c with (a = 5)\nf = b + 3"), {"a": 1}
    )
    deriver = Deriver("en")
    written = [[entry.step.name for entry in deriver.derive(calculation.explain(name))] for name in "cdef"]
    assert written == [["a", "b", "c"], ["d"], ["a", "b", "e"], ["a", "b", "f"]]


@pytest.mark.parametrize(("k", "formula"), [(1, "b=a+1="), (2, r"b=k\cdot a+1=")])
def test_an_auxiliary_factor_is_left_out_only_where_it_is_one(k, formula):
    assert entries_of("input k auxiliary\ninput a\nb = k * a + 1", "b", k=k, a=3)[-1].latex[0].startswith(formula)


def test_a_brief_value_is_stated_under_its_symbol():
    entries = entries_of('input a\ndepth = a * 2 brief symbol "h\'_ef"\nc = depth + 1', "c", a=3)
    assert entries[0].latex == [r"{h}_{\text{ef}}^{\prime }=6"]
    assert len(entries) == 2


def test_the_new_options_are_still_free_as_names():
    rules = "input brief\nlisted = brief * 2\nsymbol = listed + brief\non = symbol\nauxiliary = on brief"
    assert calculate(support.graph(rules), {"brief": 1}, ["auxiliary"]).values == {"auxiliary": 3}


def test_a_condition_that_fails_is_printed_as_its_opposite():
    entry = entries_of("input a\nb = 1 if a > 5 and a < 9 else a * 2", "b", a=3)[-1]
    assert re.fullmatch(r"\\text\{since\}.*a=3\\le 5:.*", entry.latex[0])


def test_a_failing_demand_never_prints_as_its_resistance():
    entry = entries_of("input a [kN]\ninput b [kN]\ncheck c: a <= b", "c", a=4.52904, b=4.529)[-1]
    assert entry.latex[-1] == r"a=4.52904\,\text{kN}>b=4.529\,\text{kN}"


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("a / (b * c) * d / e", r"\frac{a}{b\cdot c}\cdot \frac{d}{e}"),
        ("1 / (1 + a / (2 * b))", r"\frac{1}{1+a/\left(2\cdot b\right)}"),
        ("a - (b - c)", r"a-\left(b-c\right)"),
        ("(a ^ 2) ^ 3", r"{\left({a}^{2}\right)}^{3}"),
        ("a ^ 2 * -b", r"{a}^{2}\cdot \left(-b\right)"),
        ("min(0.7, 30 mm)", r"\text{min}\left(0{,}7;\;30\,\text{мм}\right)"),
        ('a == "}$"', r"a=\}\$"),
    ],
)
def test_formulas_as_latex(written, expected):
    assert latex.latex(typesetting.formula(parse_formula(Source("test", written)), "ru")) == expected


def test_symbols_as_latex():
    assert latex.latex(typesetting.symbol("N0_n_c")) == r"{N}_{\text{n,c}}^{0}"
    assert latex.latex(typesetting.symbol("plate.t")) == r"{t}_{\text{plate}}"
