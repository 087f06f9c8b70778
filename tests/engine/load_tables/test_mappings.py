"""Other programs' layouts, and the mappings that confirm them."""

import re
from dataclasses import replace

import pytest

from ankerlex import InputError
from ankerlex.engine.load_tables import (
    LOAD_NAMES,
    LoadColumn,
    LoadMapping,
    mapping_as_toml,
    open_table,
    open_table_file,
    parse_mapping,
    read_loads,
)
from support import ROOT

TF = 9806.65
LIRA = ROOT / "examples/loads/lira.csv"
SAVED = (ROOT / "examples/loads/lira-mapping.toml").read_text("utf-8")
SCAD = """Единицы измерения:
- Силы: Т
- Единицы длины для силовых факторов: м
Величины усилий
Элемент;Сечение;Загружение;Значение;;;;;
;;;N;Mk;My;Qz;Mz;Qy
12;1;1;-1;0,01;0,02;0,1;0;-0,05
;;2;2;0;0;0;0;0
;2;1;3;0;0;0;0;0
13;1;1;4;0;0;0;0;0
"""


def table(text):
    return open_table(text.encode(), "t.csv")


def test_lira_needs_a_mapping_and_follows_it():
    lira = open_table_file(LIRA)
    assert (lira.layout, lira.certain) == ("lira", False)
    with pytest.raises(InputError, match=r"(?s)confirmed mapping.*MX is torsion"):
        read_loads(lira)
    loads = read_loads(lira, parse_mapping(SAVED.replace("sign = 1", "sign = -1", 1).encode(), "m.toml"))
    first = {name: values[0] / TF for name, values in loads.columns.items()}
    assert first == pytest.approx(
        {"load.N": -0.3, "load.Vx": -0.05, "load.Vy": 0.1, "load.Mx": 10, "load.My": 0, "load.T": 2}
    )


def test_scad_repeats_labels():
    scad = table(SCAD)
    assert (scad.layout, scad.certain, scad.headers[:4]) == ("scad", False, ("Элемент", "Сечение", "Загружение", "N"))
    loads = read_loads(scad, scad.proposed)
    assert loads.supports == ["12", "12", "12", "13"]
    assert loads.names == ["1 / 1 (12)", "1 / 2", "2 / 1", "1 / 1 (13)"]
    assert (loads.columns["load.N"][1], loads.columns["load.T"][0]) == pytest.approx((2 * TF, 10 * TF))


def test_blank_forces_are_zero_only_by_the_mapping_and_never_in_scad():
    plain = table("N;Vx\n1;\n-;2")
    assert read_loads(plain, replace(plain.proposed, blank_is_zero=True)).columns["load.Vx"].tolist() == [0, 2000]
    assert "read as zero" in plain.notes[-1].en
    scad = table(SCAD.replace(";;2;2;", ";;2;;"))
    with pytest.raises(InputError, match="row 8, column “N”: the cell is empty"):
        read_loads(scad, replace(scad.proposed, blank_is_zero=True))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("Силы: Т", "Силы: кН", "gives “N” in kN, but the mapping reads it as N in tf"),
        ("факторов: м", "факторов: см", "in tf·cm"),
        (";N;", ";N, кН;", "which the table lacks"),
        (";Qy\n", ";Qy;Rz\n", "neither uses nor ignores the column “Rz”"),
    ],
)
def test_a_saved_mapping_is_refused_by_another_table(old, new, words):
    with pytest.raises(InputError, match=words):
        read_loads(table(SCAD.replace(old, new)), table(SCAD).proposed)


def test_a_mapping_follows_headers_and_not_their_order():
    mapping = LoadMapping({"N": LoadColumn("Fz", -1, "тс")}, ignored=("Fx",))
    for text in ("Fx;Fz\n1;2", "fz;FX\n2;1"):
        opened = table(text)
        assert read_loads(opened, mapping).columns["load.N"] == pytest.approx([-2 * TF])
        assert "read in tf" in opened.notes[0].en


def test_confirming_a_proposal_does_not_skip_what_was_not_understood():
    opened = table("N;N;Mz\n1;2;3")
    with pytest.raises(InputError, match=r"(?s)“N \[B\]”.*“Mz”"):
        read_loads(opened, opened.proposed)
    assert read_loads(opened, replace(opened.proposed, ignored=("N [B]", "Mz"))).columns["load.N"] == [1000]


def test_a_mapping_survives_saving():
    loads = {load: LoadColumn(f'"{load}" \\', -1, "кН" if re.search("N|V", load) else "N*mm") for load in LOAD_NAMES}
    mapping = LoadMapping(loads, ("имя", "b"), "b", ("[C]",), blank_is_zero=True)
    text = mapping_as_toml(mapping)
    assert parse_mapping(text.encode("cp1251"), "m.toml") == mapping
    assert parse_mapping(text.replace('loads."short.N"', "loads.short.N").encode(), "m.toml") == mapping


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("format = 1", "format = 2", "Update Ankerlex"),
        ("format = 1", "", "must start with format = 1"),
        ("format = 1", "format =", "m.toml:2:9"),
        ("sign = 1", "sign = 2", "sign of N must be 1 or -1"),
        ("sign = 1", "sign = true", "loads.N.sign: expected 1 or -1"),
        ("sign = 1", "", "loads.N.sign: must be given"),
        ('unit = "tf"', 'unit = "tf*m"', "not a unit of N"),
        ("loads.Vx", "loads.vx", "Did you mean Vx"),
        ("support =", "suport =", "suport: unknown key"),
        ("QY (т)", "QZ (т)", "used twice"),
    ],
)
def test_a_mistake_in_a_mapping_is_named(old, new, words):
    with pytest.raises(InputError, match=words):
        parse_mapping(SAVED.replace(old, new, 1).encode(), "m.toml")


def test_the_mapping_in_the_manual_reads_its_table():
    page = (ROOT / "docs/load-tables.md").read_text("utf-8")
    mapping = parse_mapping(re.findall(r"```toml\n(.*?)```", page, re.DOTALL)[0].encode(), "m.toml")
    loads = read_loads(table("Node;Case;Fz;Fx;Error\n1;A;2;3;4"), mapping)
    assert (loads.columns["load.N"], loads.columns["load.Vx"]) == ([-2000], [-3000])
