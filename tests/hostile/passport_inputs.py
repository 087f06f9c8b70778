"""Passport files made to take as much time or memory as they can, or to crash their reader."""

import io
import struct
import zipfile
from itertools import product

import xlsxwriter
import xlwt
from hostile import stages
from hostile.rule_inputs import DOUBLING, LONG, PLATE, each

from support import SAMPLE

SHEET = "xl/worksheets/sheet1.xml"
CLASSES = [f"B{number}" for number in range(15, 65, 5)]


def grid(text=SAMPLE):
    return [[cell.strip() for cell in line.split("|")] for line in text.splitlines()]


def as_xls(rows):
    book, data = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("p")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            sheet.write(r, c, float(cell) if cell.isdigit() else cell)
    book.save(data)
    return data.getvalue()


def xlsx_parts(rows):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True, "strings_to_numbers": True}) as book:
        sheet = book.add_worksheet()
        for r, row in enumerate(rows):
            sheet.write_row(r, 0, row)
    with zipfile.ZipFile(data) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 1)
    return data.getvalue()


def xlsx_with(old, new, part=SHEET, rows=None):
    parts = xlsx_parts(rows or grid())
    assert old in parts[part]
    return zipped(parts | {part: parts[part].replace(old, new, 1)})


def far_cell_xls():
    """The last number's record, moved to row and column 65,535."""
    data = as_xls([["a"], ["7"]])
    record = struct.pack("<4H", 0x27E, 10, 1, 0)
    assert record in data
    return data.replace(record, struct.pack("<4H", 0x27E, 10, 65535, 65535))


def looping_xls():
    """Each sector is followed by the first."""
    data = bytearray(as_xls(grid()))
    table = 512 * (1 + struct.unpack_from("<I", data, 76)[0])
    data[table : table + 512] = bytes(512)
    return bytes(data)


def ruled(rules):
    return SAMPLE + "[rules]\n" + rules


def sized(count, rows="", depth="60", steels=2, text=SAMPLE):
    """The sample with this many sizes, all alike, and some more rows."""
    lines = []
    for line in grid(text.partition("[notes]")[0]):
        if line[0] == "steel":
            line = ["steel", ", ".join(["8.8", "A4", *(f"S{i}" for i in range(steels - 2))])]
        elif line[0] == "parameter":
            line = [*line[:5], *(f"M{i}" for i in range(count))]
        elif len(line) > 5:
            line = [*line[:5], depth if line[0] == "h_ef" else line[5].partition("#")[0], *"<" * (count - 1)]
        lines.append("|".join(line))
    return "\n".join(lines) + "\n" + rows


def formula_sets(count, rules):
    """Each size has a formula of its own, which the rules use."""
    row = "own.x | | | | | " + each("{j} * 1", count, "|")
    return sized(count, f"{row}\n[rules]\npassport own.x\n{rules}")


def heavy(count):
    values = each("own.a{i} = " + LONG.replace("x +", "own.x +").replace(" ", ""), count)
    return f"{values}\ncheck own.c: max({each('own.a{i}', count, ', ')}) < 1e9"


def conditioned(sizes):
    """A row for every steel and class, so that every cell is a case of its own."""
    steels = ["8.8", "A4", *(f"S{i}" for i in range(18))]
    rows = "\n".join(f"T_inst | N*m | steel = {s}; class = {c} | | 40" for s, c in product(steels, CLASSES))
    return sized(sizes, rows, steels=20, text=SAMPLE.replace("B25, B30", ", ".join(CLASSES)))


#: For each: the file, and words of the refusal.
REFUSED = {
    "oversize": (lambda: SAMPLE + "#" * 6_000_000, "limit of 5 MB"),
    "empty lines": (lambda: SAMPLE + "\n" * 5_000_000, "lines"),
    "empty cells": (lambda: SAMPLE + ("|" * 255 + "\n") * 4900, "cells"),
    "padded rows": (lambda: sized(250, "d | mm | | | 1\n" * 4900), "cells"),
    "long name": (lambda: SAMPLE.replace("EX 1", "X" * 3999), "100 characters"),
    "endless embedment": (lambda: SAMPLE.replace("70..100", "70..1000000000000"), "5000 mm"),
    "many embedments": (lambda: sized(100, depth="50..5000", steels=10), "ranges of embedment"),
    "digits for an embedment": (lambda: sized(100, depth="1" * 3900 + "x"), "100 characters"),
    "many marks": (lambda: sized(100, each("d | mm | | | | 1" + "#x" * 1900 + "|<" * 99, 100)), "marks"),
    "many conditions": (lambda: sized(2, each("d | mm | " + "B25;" * 990 + " | | 1", 200)), "lists at most"),
    "a formula in every cell": (
        lambda: sized(100, each("d | mm | | | | " + LONG + "+{i}" + "|<" * 99, 100)),
        "formulas",
    ),
    "sets of formulas": (lambda: formula_sets(140, heavy(25)), "sets of formulas"),
    "heavy sets of formulas": (lambda: formula_sets(50, heavy(25)), "in all"),
    "long rules": (lambda: formula_sets(2, heavy(90)), "30,000 characters"),
    "exponential reuse": (lambda: ruled(DOUBLING.replace("x", "own.x").replace("a", "own.a")), "over"),
    "reworked standard": (lambda: ruled(each("own.a{i} = N_an_tot with (plate.t = {j} mm)", 150)), "mechanics"),
    "solvers": (lambda: ruled(each("own.t{i}, own.e{i} = " + PLATE, 20)), "add over"),
    "wide values": (lambda: ruled(each("own.a{i} = N_an * c_edge * {i}", 190)), "add over"),
    "a formula that breaks the standard": (lambda: SAMPLE.replace("| 1     | d\n", "| 1 | 1 mm * anchor\n"), "anchor"),
    "many cases": (lambda: conditioned(50), "too many different cases"),
    "NUL": (lambda: xlsx_with(b"Example", b"Exa_x0000_mple", "xl/sharedStrings.xml"), "U+0000"),
    "NUL in text": (lambda: SAMPLE.replace("Example", "Exa\0mple"), "not a text file"),
    "half a surrogate pair": (
        lambda: ("\ufeff\ud800" + SAMPLE).encode("utf-16-le", "surrogatepass"),
        "not a text file",
    ),
    "zip bomb": (lambda: xlsx_with(b"</worksheet>", b"</worksheet>" + b" " * 50_000_000), "unpacked"),
    "entities": (lambda: xlsx_with(b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "bb">]><worksheet'), "damaged"),
    "empty elements": (lambda: xlsx_with(b"</sheetData>", b"<a/>" * 4_900_000 + b"</sheetData>"), "cells"),
    "nested elements": (lambda: xlsx_with(b"</sheetData>", b"<a>" * 700_000), "damaged"),
    "far cell": (lambda: xlsx_with(b"</sheetData>", b'<row><c r="XFD1048576"><v>1</v></c></row></sheetData>'), "rows"),
    "full sheet": (lambda: xlsx_with(b"</sheetData>", b'<row><c r="IV4999"><v>1</v></c></row></sheetData>'), "cells"),
    "one string in every cell": (
        lambda: xlsx_with(b"zz", b"z" * 9_000_000, "xl/sharedStrings.xml", [["zz"] * 100] * 100),
        "damaged",
    ),
    "far cell in XLS": (far_cell_xls, "damaged"),
    "sectors in a circle": (looping_xls, "damaged"),
}

#: For each: the file, and the number of load cases.
ACCEPTED = {
    "heavy formulas": (lambda: formula_sets(5, heavy(25)), 1),
    "most embedments": (lambda: sized(50, depth="60..1000", steels=4), 10),
    "most cases": (lambda: conditioned(4), 1),
    "most values held": (
        lambda: ruled(each('own.a{i} = N_an * c_edge * {i}\nwarning own.w{i} when own.a{i} < 0 en "a"', 28)),
        5000,
    ),
}


def refused(name):
    return stages.refusal(stages.with_passport, REFUSED[name][0]())


def accepted(name):
    file, cases = ACCEPTED[name]
    return stages.refusal(stages.with_passport, file(), cases=cases)
