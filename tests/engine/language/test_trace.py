import pytest

from ankerlex import InputError
from ankerlex.engine.calc import calculate
from ankerlex.engine.language.notation import plain, symbol_of
from support import bracket, check, graph


def written(text, **values):
    step = calculate(graph(text), values).explain("r")
    return plain(step.formula, "en"), plain(step.substituted, "en")


@pytest.mark.parametrize(
    ("formula", "names", "numbers"),
    [
        ("a - b", "a - b", "3 mm - (-2 mm)"),
        ("a ^ 2", "a^2", "(3 mm)^2"),
        ("(a + b) * 2", "(a + b) · 2", "(3 mm + (-2 mm)) · 2"),
        ("2 * (a + b if a > 0 else 0)", "2 · (a + b)", "2 · (3 mm + (-2 mm))"),
        ("2 * table a { < 5 mm: a - b, else: 0 }", "2 · (a - b)", "2 · (3 mm - (-2 mm))"),
        ("a [cm] ^ 2", "a [cm]^2", "0.3^2"),
        ("b [mm] ^ 2", "b [mm]^2", "(-2)^2"),
        ("max(a * i for each i where i > 1)", "max(a · i for each i where i > 1)", "max(6 mm, 9 mm)"),
        ("twice with (a = b)", "twice with (a = b)", "-4 mm"),
    ],
)
def test_substitution_reads_as_arithmetic(formula, names, numbers):
    text = f"input a [mm]\ninput b [mm]\naxis i count 3\ntwice = 2 * a\nr = {formula}"
    assert written(text, a=3, b=-2) == (names, numbers)


@pytest.mark.parametrize(
    ("name", "symbol"),
    [
        ("psi_s_N", "ψ_s,N"),
        ("N0_n_c", "N⁰_n,c"),
        ("psi_alpha_V", "ψ_α,V"),
        ("C_N_inf", "C_N,∞"),
        ("near_edge", "near_edge"),
    ],
)
def test_symbols_derive_from_names(name, symbol):
    assert str(symbol_of(name)) == symbol


def test_a_check_is_explained_down_to_job_passport_and_defaults():
    steps = {step["name"]: step for step in reversed(check(bracket()).explain("tension.cone").to_list("ru"))}
    assert steps["tension.cone"]["substituted"] == "4 кН ≤ 17,49 кН"
    assert steps["N0_n_c"]["substituted"] == "8,4 · sqrt(18,5) · 43,33^1,5"
    assert (steps["N0_n_c"]["clause"], steps["N0_n_c"]["formula_number"]) == ("6.1.3.3", "6.10")
    assert steps["h_ef_N"]["conditions"] == [{"formula": "confined", "holds": True}]
    assert (steps["edges.x_pos"]["origin"], steps["edges.x_neg"]["origin"], steps["k_1"]["origin"]) == (
        "job",
        "default",
        "rule",
    )
    assert (steps["gamma_Nc"]["origin"], steps["gamma_Nc"]["source"]) == ("passport", "FAZ II, редакция 1, таблица 1.3")


def test_the_trace_shows_why_a_deeper_anchor_gains_nothing_in_a_narrow_member():
    for hef in (45, 60):
        step = check(bracket(anchor={"hef": hef})).explain("h_ef_N")
        assert step.value == pytest.approx(65 / 1.5)
        assert plain(step.substituted, "en") == f"min(max(65 mm / 1.5, 100 mm / 3), {hef} mm)"


def test_a_value_by_edge_is_explained_at_the_governing_edge_unless_one_is_named():
    result = check(bracket())
    assert result.explain("V_ult_c").member == {"edge": "x_pos"}
    assert result.explain("alpha_V@y_neg").value == pytest.approx(90)
    assert result.explain("N_an").value == [1, 1, 1, 1]
    assert result.explain("x@2").value == 50
    with pytest.raises(InputError, match="x_neg, x_pos"):
        result.explain("c_1@left")
    with pytest.raises(InputError, match="Did you mean N_ult_c"):
        result.explain("n_ult_c")


def test_every_name_of_an_edition_can_be_explained_even_where_it_is_unknown():
    result = check(bracket(load=[{"N": 2, "Vy": 1, "Mx": 0.2, "T": 0.3}]))
    names = list(result.cases.graph.nodes)
    assert [result.explain(name).to_list()[0]["name"] for name in names] == names
