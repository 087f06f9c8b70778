"""Load tables in CSV, as people save them and with mistakes."""

import csv
import io
import random
from contextlib import suppress

import numpy as np
import pytest

from ankerlex import InputError
from ankerlex.engine.load_tables import open_table, open_table_file, read_loads
from support import ROOT

TF = 9806.65


def table(content):
    return open_table(content.encode() if isinstance(content, str) else content, "t.csv")


def column(content, load="N"):
    return read_loads(table(content)).columns[f"load.{load}"].tolist()


def refusal(content):
    with pytest.raises(InputError) as caught:
        read_loads(table(content))
    return str(caught.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1251", "cp866"])
@pytest.mark.parametrize("separator", [";", "\t", ",", "|"])
def test_encodings_and_separators(encoding, separator):
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator).writerows(
        [
            ["Нагрузки на кронштейн К-1", "", ""],
            ["", "", ""],
            ["Мх, тс·м", "Сочетание", "N, тс"],
            ["0", "Ветер; слева", "0,4"],
            [],
            ["0,02", "C2", "-1"],
        ]
    )
    opened = table(stream.getvalue().encode(encoding))
    loads = read_loads(opened)
    assert (opened.layout, opened.certain, opened.notes) == ("plain", True, [])
    assert opened.preview[0] == ("0", "Ветер; слева", "0,4")
    assert (loads.names, list(loads.rows), loads.supports) == (["Ветер; слева", "C2"], [4, 6], None)
    assert loads.columns["load.N"] == pytest.approx([0.4 * TF, -TF])
    assert loads.columns["load.Mx"] == pytest.approx([0, 20 * TF])
    assert loads.columns["load.N"].dtype == np.float64


@pytest.mark.parametrize(
    ("header", "load", "size"),
    [
        (" n ", "N", 1e3),
        ("N, Н", "N", 1),
        ("N [N]", "N", 1),
        ("N, т", "N", TF),
        ("N (кг)", "N", 9.80665),
        ("Осевая сила N, кгс", "N", 9.80665),
        ("N_Ed [kN]", "N", 1e3),
        ("Vу,кН", "Vy", 1e3),
        ("V_x_kN", "Vx", 1e3),
        ("Му (т*м)", "My", TF * 1e3),
        ("Mx, кгс·см", "Mx", 98.0665),
        ("Mx, кг*м", "Mx", 9806.65),
        ("Mx kN-m", "Mx", 1e6),
        ("Момент Т, Н м", "T", 1e3),
        ("load.T", "T", 1e6),
    ],
)
def test_headers(header, load, size):
    assert column(f"name;{header}\nA;2", load) == pytest.approx([2 * size])


@pytest.mark.parametrize(
    "head",
    [
        "name;N;Mx\n;тс;тс·м",
        "name;N;Mx\n-;[т];[т*м]",
        "name;N, тс;Mx, тс·м\n;тс;тс·м",
        "Силы: Т\nМоменты: Т*м\nname;N;Mx",
        "Силы;Т\nМоменты;Т*м\nname;N;Mx",
        "Нагрузки в тс и тс·м\nname;N;Mx",
        "Loads (tf, tf*m)\nname;N;Mx",
        "Сочетание;Усилия, тс;Моменты, тс·м\n;N;Mx",
        "name;N, тс;Моменты, тс·м\n;;Mx",
        "Кран 5 кН\nname;N, тс;Mx, тс·м",
        "sep=;\nname;N, тс;Mx, тс·м",
    ],
)
def test_where_units_stand(head):
    loads = read_loads(table(head + "\nA;2;3"))
    assert (loads.names, loads.columns["load.N"][0]) == (["A"], pytest.approx(2 * TF))
    assert loads.columns["load.Mx"][0] == pytest.approx(3e3 * TF)


@pytest.mark.parametrize("title", ["", "Нагрузки на деталь МН-1", "Опора Т", "Loads: N, Mx", "Дата;12.05.2026"])
def test_without_units_a_table_is_in_kilonewtons_and_says_so(title):
    opened = table(f"{title}\nname;N;Mx\nA;2;3")
    assert "kN, kN·m" in opened.notes[0].en
    assert [values[0] for values in read_loads(opened).columns.values()] == [2e3, 3e6]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("N;Mz\n1;2", "“Mz” is not understood"),
        ("N;Vx;Qy\n1;2;", "“Qy” is not understood"),
        ("N;Ветер\n1;2", "“Ветер” is not understood"),
        ("N;;Vx\n1;2;3", "“[B]” is not understood"),
        ("N;Vx;Vх\n1;2;3", "repeats another"),
        ("N;N, тс\n1;2", "repeats another"),
        ("N, kip;Vx\n1;2", "not understood"),
        ("N, kip;name\n1,5;A", "“N, kip” is not understood"),
        ("name,N, тс\nA,1", "“тс” is not understood"),
        ("name;N;Ед.\nA;1;тс", "“Ед.” is not understood"),
        ("-N;Vx\n1;2", "not understood"),
        ("Force, N;Vx\n1;2", "not understood"),
        ("Сила T;Vx\n1;2", "not understood"),
        ("N;Vx\n1;5\n2;6\n3;7", "may number the rows"),
        ("N, тс;Mx\n1;2", "“Mx” has no unit"),
        ("Силы: Т\nN;Mx\n1;2", "“Mx” has no unit"),
        ("N, кН;T, кН\n1;2", "does not fit"),
        ("Силы: кН\nN, тс;Vx, тс\n1;2", "different units"),
        ("Силы: кН\nСилы: тс\nN;Vx\n1;2", "different units"),
        ("N, тс;Vx, тс\nкН;кН\n1;2", "not understood"),
        ("Всё в тоннах\nN;Vx\n1;2", "may state units"),
        ("Таблица 1, Т\nN;Vx\n1;2", "may state units"),
        ("Units: kip\nN;Vx\n1;2", "may state units"),
        ("Все значения в т\nN;Vx\n1;2", "may state units"),
        ("Реакции опор\nN;Vx\n1;2", "other axes or signs"),
        ("a;b\n8;9\nN;Vx\n1;2", "above the header"),
        ("A;1;2\nB;3;4", "No column is headed"),
        ("Элемент;Сечение;N;MX;MY\n1;1;2;3;4", "MX is torsion"),
    ],
)
def test_a_table_in_doubt_is_not_read(content, words):
    assert not table(content).certain
    assert words in refusal(content)


def test_a_number_far_down_a_column_of_words_is_not_skipped():
    content = "name;N;other\n" + "A;1;\n" * 700
    assert len(column(content + "B;1;checked")) == 701
    assert "row 702, column “other”: a number" in refusal(content + "B;1;5")


@pytest.mark.parametrize(
    ("cells", "separator", "expected"),
    [
        (["−1 200,5", "1\u00a0000", "2\u202f000,25", "+3", ",5", "– 2"], ";", [-1200.5, 1000, 2000.25, 3, 0.5, -2]),
        (["1e3", "1,5E-2", "2Е+01", " 7 ", "4 kN"], ";", [1000, 0.015, 20, 7, 4]),
        (["1,200", "0,5"], "\t", [1.2, 0.5]),
        (["1,200", "7"], ";", [1.2, 7]),
        (["1.200", "7"], ",", [1.2, 7]),
        (["1.200", "0.125"], ";", [1.2, 0.125]),
        (["1,200", "3,400.5"], "\t", [1200, 3400.5]),
        (['"1,200"', "0.5"], ",", [1200, 0.5]),
        (["1.200", "3.400,5"], ";", [1200, 3400.5]),
        (["0.5", "0,25"], ";", [0.5, 0.25]),
        (["1,200", *["7"] * 700, "1,000,000"], "\t", [1200, *[7] * 700, 1e6]),
    ],
)
def test_numbers(cells, separator, expected):
    content = f"name{separator}N\n" + "\n".join(f"A{separator}{cell}" for cell in cells)
    assert column(content) == pytest.approx([value * 1e3 for value in expected])


@pytest.mark.parametrize(
    "content",
    ["name\tN\nA\t1,200", 'name,N\nA,"1,200"', "N;Vx\n1,200;0.5", "N;Vx\n1.200;0,5", "N;Vx\n1.200;5", "N\n1,200"],
)
def test_a_mark_that_the_table_does_not_settle(content):
    assert "row 2, column “N”: in “1" in refusal(content)


@pytest.mark.parametrize(
    "cell",
    ["NaN", "inf", "1e999", "1e20", "#DIV/0!", "01.05.2026", "1.май", "1 2", "1_0", "(5)", "2 тс", "", "—", "5%"],
)
def test_a_bad_cell_is_named(cell):
    assert refusal(f"name;N;Vx\nA;1;2\nB;3;{cell}\nC;4;5").startswith("t.csv: row 3, column “Vx”")


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("C,1", "row 4: the row has 2 cells"),
        ("C,1,5,2", "write decimals with a point"),
        ("C,,", "row 4: the row has no loads"),
        ("Итого:,4,6", "row of totals"),
        (",4,6", "row of totals"),
        ("name,N (тс),Vx (тс)", "row 4: a second header"),
        (",тс,тс", "row 4"),
        ('"C,1,2\nD,1,2', "t.csv:4: a quotation mark"),
        ('"C,1,2\nD",1,2', "t.csv:4: a quotation mark"),
    ],
)
def test_a_bad_row_is_named(row, words):
    assert words in refusal(f"name,N,Vx\nA,1,2\nB,3,4\n{row}")


def test_all_faults_come_at_once_up_to_a_cap():
    assert [line.split(",")[0] for line in refusal("N;Vx\n1;x\ny;2\n3;4\n5;z").splitlines()] == [
        f"t.csv: row {row}" for row in (2, 3, 5)
    ]
    lines = refusal("N;Vx\n" + "1;x\n" * 5000).splitlines()
    assert (len(lines), "more faults" in lines[-1]) == (50, True)


def test_a_repeated_header_and_a_missing_remark_lose_nothing():
    assert column("N;Vx;Note\nтс;тс;\n1;0;x\nN;Vx;Note\nтс;тс;\n2;0") == pytest.approx([TF, 2 * TF])


def test_columns_set_apart_by_spaces():
    assert column("name   N   Vx\n  A  1.5   2\n  B  -3    4 ", "Vx") == [2e3, 4e3]


@pytest.mark.parametrize("content", ["", "\n;;\n", "name;N;Vx\n", "some words\nand more"])
def test_no_rows(content):
    assert "no rows" in refusal(content)


def test_only_zeros():
    assert "other than zero" in refusal("N;Vx;short.N\n0;0;5")


def test_service_loads_may_be_left_out_of_a_case():
    content = "N;short.N;Mx short;long.N\n9;3;1;2\n8;;;"
    assert column(content, "short.Mx") == pytest.approx([1e6, np.nan], nan_ok=True)
    assert "the cell is empty" in refusal(content + "\n7;3;;")


def test_names_are_unique_and_supports_repeat():
    opened = table("№ узла;Сочетание;N\nA1;C1;1\n;C2;1\nB;C1;1\nА1;C3;1\nA1;C3;1\nB;C3 (A1) #5;1")
    loads = read_loads(opened)
    assert loads.supports == ["A1", "A1", "B", "A1", "A1", "B"]
    assert loads.names == ["C1 (A1)", "C2", "C1 (B)", "C3 (A1) #5 #5", "C3 (A1) #6", "C3 (A1) #5 #7"]
    assert "repeat the row above" in opened.notes[-1].en
    assert read_loads(table("N\n5\n6")).names == ["#2", "#3"]
    assert "row 2, column “support”" in refusal("support;N\n;1\nA;2")


def test_a_long_table_with_progress():
    count, calls = 30_000, []
    lines = (f"{'S' * (i % 7000 == 0)}{i if i % 7000 == 0 else ''};C{i};{i},5" for i in range(count))
    loads = read_loads(table("support;name;N\n" + "\n".join(lines)), progress=lambda *call: calls.append(call))
    assert np.array_equal(loads.columns["load.N"], (np.arange(count) + 0.5) * 1e3)
    assert loads.supports == [f"S{i // 7000 * 7000}" for i in range(count)]
    assert (calls == sorted(calls), len(calls) > 2, calls[-1]) == (True, True, (count + 1, count + 1))


@pytest.mark.parametrize("tail", [b"1\n" * 2_500_000, b";" * 300, b"1" * 3_000_000], ids=["rows", "columns", "line"])
def test_limits(tail):
    assert "too large" in refusal(b"N;Vx\n1;2\n" + tail)


def test_a_damaged_file_gives_loads_or_a_message():
    good, dice, accepted = (ROOT / "examples/loads/supports-ru.csv").read_text("utf-8"), random.Random(1), 0
    for _ in range(400):
        spoilt = list(good)
        for _ in range(dice.randint(1, 9)):
            spoilt[dice.randrange(len(spoilt))] = dice.choice([*';;,."\n\n -0NT[', ""])
        with suppress(InputError):
            loads = read_loads(table("".join(spoilt)))
            assert all(np.isfinite(values).all() for values in loads.columns.values())
            accepted += 1
    assert 0 < accepted < 400


def test_the_examples():
    plain, russian = (
        read_loads(open_table_file(ROOT / "examples/loads" / n)) for n in ("plain.csv", "supports-ru.csv")
    )
    assert plain.columns["load.N"].tolist() == [2500, 4000, -1500]
    assert russian.supports == ["К-1", "К-1", "К-2", "К-2"]
