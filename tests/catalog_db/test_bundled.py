"""The bundled passports: complete, plausible, and true to a sample of the book."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import pytest

from ankerlex.catalog_db.review import review
from ankerlex.catalog_db.survey import Survey
from ankerlex.engine.editions import open_library
from ankerlex.engine.language.nodes import COMPUTED, UNKNOWN
from ankerlex.engine.language.run import Run
from ankerlex.engine.text import fold
from support import bundled, check

PASSPORTS = pytest.mark.parametrize("passport", bundled().values(), ids=lambda passport: passport.product)


def book_is_silent(product, size, regime):
    """The checks for which the book prints no data."""
    if product == "FIS EM Plus + rebar" and int(size) > 30:
        return {"detailing.edge_distance", "detailing.spacing", "detailing.splitting_area"}
    by_size = (product, size) in {("FIS EB + FIS A", "M14"), ("FIS EB + rebar", "30"), ("FIS EM + rebar", "30")}
    return {"displacement"} if by_size or (product.startswith("FIS V +") and regime == "V") else set()


def test_all_17_families_are_there_and_every_value_names_its_table():
    assert {int(p.depth_table.split(".")[0]) for p in bundled().values()} == set(range(1, 18))
    assert [(p.product, row.parameter) for p in bundled().values() for row in p.rows if not row.table] == []
    assert all(p.remark.en.startswith("Model-transcribed") for p in bundled().values())


@PASSPORTS
def test_every_variant_in_every_permitted_condition_has_all_it_needs(passport):
    """A fastening that calls for every check, with the points that share a graph run as one batch."""
    survey = Survey(passport, open_library().graph("sp513-2022"))
    survey.spend = lambda _steps: None  # far more points than a review takes
    batches = defaultdict(list)
    for graph, values in map(survey.probe, survey.permitted()):
        batches[graph, frozenset(values)].append(values)
    assert batches
    for (graph, names), points in batches.items():
        run = Run({name: np.array([point[name] for point in points]) for name in names}, len(points))
        outcomes = {node.name: node.outcome(run) for node in graph.checks}
        for case, point in enumerate(points):
            silent = book_is_silent(passport.product, point["anchor.size"], point.get("regime.name"))
            assert {name for name, outcome in outcomes.items() if outcome.state[case] == UNKNOWN} == silent
        for name in ("tension.steel", "tension.cone", "tension.splitting", "shear.steel", "shear.pryout", "shear.edge"):
            assert (outcomes[name].state == COMPUTED).all()
            assert (outcomes[name].resistance > 0).all()


@PASSPORTS
def test_every_variant_passes_a_light_load_as_a_job(passport):
    for number, variant in enumerate(passport.variants()):
        size = passport.sizes[variant.column]
        silent = book_is_silent(passport.product, size.name, None)
        job = {
            "code": ("sp513-2022", "sto048-2020")[number % 2],
            "anchor": {"product": passport.product, "size": size.name, "steel": variant.steel},
            "concrete": {"h": 2000, "cracked": variant.concrete[0] == "cracked"},
            "conditions": {"redundant": True},
            "edges": {} if "detailing.spacing" in silent else {"x_pos": 400},
            "plate": {"bx": 100, "by": 100, "t": 15},
            "load": [{"N": 0.2, "Vx": 0.2, "Mx": 0.001}],
        }
        job["anchor"]["hef"] = size.hef_max if size.max_included else size.hef_min
        assert check(job).verdict == "pass", job


@PASSPORTS
def test_no_bundled_value_is_implausible(passport):
    assert [doubt.problem().render("en") for doubt in review(passport, open_library()).doubts if doubt.grave] == []


def as_printed(passport):
    """With the book's misprints of number and unit put back."""
    printed = {note.mark: note.printed for note in passport.notes if note.kind == "correction"}

    def cell(c):
        numbers = [printed[m].replace(",", ".") for m in c.marks if printed.get(m, "").replace(",", "").isdigit()]
        return replace(c, number=float(numbers[0])) if numbers and c.number else c

    def row(r):
        unit = "kN·m" if any(printed.get(mark) == "кН·м" for mark in r.marks) else r.unit
        return replace(r, unit=unit, cells=tuple(map(cell, r.cells)))

    return replace(passport, rows=tuple(map(row, passport.rows)))


def test_the_review_finds_274_for_247_and_moments_in_kilonewton_metres():
    passport = bundled()[fold("FIS V + FIS A")]
    doubts = review(as_printed(passport), open_library()).doubts
    assert review(passport, open_library()).doubts == ()
    (transposed,) = (doubt for doubt in doubts if doubt.parameter == "N_n_s")
    assert (transposed.size, transposed.when) == ("M24", {"steel": ("C-70",)})
    assert transposed.text.en == "274 kN is off the trend: the sizes beside it have 172 kN and 322 kN."
    assert sum(doubt.rule == "steel.moment_unit" and doubt.grave for doubt in doubts) == 4 * 8


@pytest.mark.parametrize(
    ("anchor", "values"),
    [
        (("FAZ II", "M16", "R", 85), {"N_n_s": 70.6, "V_n_s": 69.8, "M0_n_s": 256, "k_cp": 3.0, "N_n_p": 38.6}),
        (("FH II-B", "24", "zinc", None), {"N_n_s": 125.3, "V_n_s": 119, "c_cr_sp": 190, "h_ef": 100}),
        (("FH II-SK", "15", "A4", None), {"V_n_s": 20}),
        (("FH II-I", "M8", "A4-70", None), {"N_n_s": 26, "gamma_Ns": 1.87, "d_nom": 12}),
        (("FBN II", "M12", "A4", 65), {"V_n_s": 27.4, "M0_n_s": 85, "gamma_Ns": 1.4}),
        (("TA M", "M10", "8.8", None), {"s_cr_N": 220, "c_cr_sp": 165, "N_n_p": 20}),
        (("EA II", "M16x65", "5.8", None), {"N_n_s": 64.7, "V_n_s": 32, "c_cr_N": 97}),
        (("FZA", "14x60", "A4", None), {"N_n_s": 40.6, "gamma_Vs": 1.56, "N_n_p": 20}),
        (("FZEA II", "M10", "C", None), {"N_n_s": 21.6, "gamma_Np": 1.2, "s_cr_sp": 170}),
        (("FBS II", "10", "R", 51), {"V_n_s": 19.3, "N_n_p": 14, "l_f": 65}),
        (("FIS HB + FHB II-S", "M16", "zinc", None), {"N_n_s": 61.6, "V_n_s": 50.8, "h_min": 150}),
        (("FIS V + FIS A", "M24", "C-70", 200), {"N_n_s": 247, "tau_n_urc": 9, "h_min": 256, "l_f": 192}),
        (("FIS SB + rebar", "20", "A500", 200), {"N_n_s": 157.08, "M0_n_s": 471.24, "tau_n_urc": 10}),
        (("FIS EM + RG MI", "M16", "8.8", None), {"N_n_s": 108, "d_nom": 22, "tau_n_urc": 13}),
        (("FIS EM Plus + FIS A", "M10", "8.8 HDG", 150), {"N_n_s": 43, "V_n_s": 21, "l_f": 120}),
        (("FIS V Plus + rebar", "24", "A400", 300), {"tau_n_urc": 9, "d_0": 30}),
        (("FIS V Plus + RG MI", "M20", "5.8", None), {"tau_n_urc": 8.5, "M0_n_s": 337}),
        (("RM + RG M", "M16E", "5.8", None), {"h_ef": 190, "N_n_s": 82, "gamma_Nc": 1.2}),
        (("RSB + RG M", "M12", "8.8", 150), {"tau_n_urc": 13, "lambda_s": 0.8}),
    ],
    ids=lambda value: value[0] if isinstance(value, tuple) else "",
)
def test_values_as_the_book_prints_them(anchor, values):
    """In uncracked B25 with a 12 mm plate, and the coolest regime."""
    job = {
        "anchor": dict(zip(("product", "size", "steel", "hef"), anchor, strict=True)),
        "concrete": {"h": 1000, "cracked": False},
        "conditions": {"t_short": 20},
        "plate": {"t": 12},
        "load": [{"N": 1}],
    }
    result = check(job)
    assert {name: result.explain(name).value for name in values} == pytest.approx(values, rel=1e-4)


def test_footnotes_are_rules():
    shallow = {
        "anchor": {"product": "EA II", "size": "M8x30", "steel": "8.8"},
        "concrete": {"h": 200, "cracked": False},
    }
    assert check(shallow | {"load": [{"N": 1}]}).verdict == "out_of_scope"
    assert check(shallow | {"load": [{"N": 1}], "conditions": {"redundant": True}}).verdict == "pass"
    flooded = {"product": "FIS V + FIS A", "size": "M12", "steel": "8.8", "hef": 100, "hole": "flooded"}
    messages = check({"anchor": flooded, "concrete": {"h": 200}, "load": [{"N": 1}]}).messages
    assert any("380, 400 or 410 ml" in message.text.en for message in messages)
