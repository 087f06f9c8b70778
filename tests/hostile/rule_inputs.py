"""Rule text made to take as much time or memory as it can."""

from hostile import stages
from hostile.stages import AMENDMENT


def each(template, count, joint="\n"):
    return joint.join(template.format(i=i, j=i + 1) for i in range(count))


def nested(template, count, core):
    for _ in range(count):
        core = template.format(core)
    return core


AXES = "axis p count 64\naxis q count 64\n"
#: One load case to a member of `p` and of `anchor`, whose size only a job tells.
WIDE = AMENDMENT + "axis p count 64\nw = p * load.N / 1 kN + anchor\n"
LONG = "max(" + each("x + {i}", 99, ", ") + ")"
DOUBLING = "x = 1\na0 = x\n" + each("a{j} = a{i} with (x = x + 1) + a{i} with (x = 2 * x)", 40)
PLATE = "rigid_plate(x, y, -1 kN, {i} MPa, -1 m, 1 m, -2 m, 1 m, load.N, load.Mx, load.My)"

#: For each: the text, and words of the refusal.
REFUSED = {
    "brackets": (lambda: "a = " + "(" * 9000 + "1" + ")" * 9000, "levels deep"),
    "signs": (lambda: "a = " + "-" * 19_000 + "1", "levels deep"),
    "tower": (lambda: "a = " + "9^" * 9000 + "9", "levels deep"),
    "chained comparisons": (lambda: "a = " + nested("(1 if 0 < {} < 2 else 0)", 15, "1"), "middle"),
    "chain": (lambda: "a0 = 1\n" + each("a{j} = a{i}", 2990), "operations long"),
    "chain in brackets": (lambda: "a0 = 1\n" + each("a{j} = " + nested("({})", 45, "a{i}"), 200), "operations long"),
    "exponent": (lambda: "a = 1e999999", "too large"),
    "tiny exponent": (lambda: "a = 0\nexample gives a = 1e-" + "9" * 30, "exponent"),
    "digits": (lambda: "a = 1e-" + "0" * 9000 + "1", "characters long"),
    "huge power": (lambda: "a = 9^9^9^9 - 9^9^9^9\noutput a", "cannot be computed"),
    "power of a unit": (lambda: "a = (1 mm^9)^9^9", "fixed power"),
    "growing unit": (lambda: "a0 = 1 mm\n" + each("a{j} = a{i} ^ 12", 100), "power over"),
    "fractions of a unit": (lambda: "a0 = 1 mm\n" + each("a{j} = a{i} ^ (996 / 997)", 70), "too fine"),
    "exponential reuse": (lambda: DOUBLING, "expand to over"),
    "many replaced": (
        lambda: each("x{i} = 1", 99) + f"\na = min({each('x{i}', 99, ', ')})\n"
        f"b = a with ({each('x{i} = 2', 99, ', ')})",
        "replaced by",
    ),
    "a megabyte of formulas": (lambda: "x = 1\n" + each("a{i} = " + LONG, 1200), "words, numbers and signs"),
    "renumbering": (lambda: AMENDMENT + each("renumber clause 9.{i} to 8", 30_000), "words, numbers and signs"),
    "unknown names": (
        lambda: each("ab" * 40 + "_{i} = " + "ba" * 40 + "_{i}", 2900),
        "Unknown name",
    ),
    "unknown removals": (lambda: AMENDMENT + each("remove " + each("N_ult_{i}", 1500, ", "), 20), "has no"),
    "blank lines": (lambda: each("a{i} = 1" + "\n" * 19_000 + "  + 1 1", 50), "Did not expect"),
    "many results": (lambda: each("a{i}", 2000, ", ") + " = " + LONG, "results"),
    "three axes": (lambda: AXES + "axis r count 64\na = p * q * r\noutput a", "combinations"),
    "wide values": (lambda: AXES + each("a{i} = p * q + {i}", 2000), "for one load case"),
    "wide formulas": (lambda: AXES + "x = p * q\n" + each("a{i} = sum(" + LONG + " for each p)", 100), "one load case"),
    "solvers": (lambda: AMENDMENT + each("t{i}, e{i} = " + PLATE, 500), "mechanics too often"),
    "checks": (lambda: each("check c{i}: 1 < 2", 2900), "200 checks"),
    "warnings": (lambda: each('warning c{i} when true en "a"', 2900), "500 limits"),
    "notes": (lambda: each('note en "{i}"', 30_000), "2000 notes"),
    "examples": (lambda: "a = 1\n" + each("example gives a = 1", 15_000), "2000 examples"),
    "heavy examples": (
        lambda: "x = 1\n" + each("a{i} = " + LONG, 99) + f"\nb = max({each('a{i}', 99, ', ')})\n"
        + each("example gives b = 99", 2000),
        "were not run",
    ),
    "long text": (lambda: AXES + f'a = "{"x" * 19_000}" if p > q else "y"', "characters long"),
    "long label": (lambda: f'a = 1 en "{"x" * 19_000}"', "characters long"),
    "many fields": (lambda: AXES + 'a = p * q\nwarning b when true en "' + "{a}" * 900 + '"', "shows at most"),
    "conditions in conditions": (
        lambda: "x = 1\na = " + nested("1 if 0 < ({}) else 0", 15, "x") + "\n"
        + each("b{i} = a with (x = {j})\noutput b{i}", 100),
        "too long to write out",
    ),
    "a trace for each member": (
        lambda: "axis p count 64\nx = p\n" + each("a{i} = " + LONG, 60) + f"\nb = max({each('a{i}', 60, ', ')})\n"
        + each("check c{i}: (b if p == {j} else 0) < 999", 64),
        "too long to write out",
    ),
    "long report": (
        lambda: each('a{i} = 1 + {i} en "' + "word " * 590 + '"\noutput a{i}', 300),
        "hundreds of pages",
    ),
    "forces that differ by edge": (lambda: AMENDMENT + "replace V_an_x = c_edge * 1 N/mm", "for each anchor"),
    "anchors in one place": (lambda: AMENDMENT + "replace x = 0", "for each anchor"),
    "NUL": (lambda: 'a = 1 en "x\0y"', "U+0000"),
    "NUL in a comment": (lambda: "# \0\na = 1", "U+0000"),
    "half a surrogate pair": (lambda: 'a = 1 en "x\ud800"', "U+D800"),
}  # fmt: skip

#: For each: the text, the number of load cases, and the report's format.
ACCEPTED = {
    "longest chain": (
        lambda: "a0 = 1 + 1\n" + each("a{j} = a{i}", 290) + "\nb = a290 with (a0 = 2)\noutput b", 1, ".html"
    ),
    "longest chain of sums": (lambda: "a0 = 1\n" + each("a{j} = a{i} + 1", 145) + "\noutput a145", 1, ".html"),
    "shared formulas": (lambda: "a0 = 1\n" + each("a{j} = a{i} + a{i}", 120) + "\noutput a120", 1, ".html"),
    "cancelling factors": (lambda: "x = 2\nb = x" + " * x / x" * 24 + "\noutput b", 1, ".html"),
    "deep formulas": (
        lambda: f"x = 1\na = {nested('x ^ {}', 48, 'x')}\nb = {nested('sqrt({})', 48, 'x')}\n"
        f"c = {nested('abs({})', 48, 'x')}\noutput a, b, c",
        1,
        ".pdf .docx",
    ),
    "most rules": (
        lambda: each("a{i} = 1", 1400) + "\n" + each("b{i} = " + "min(a{i}, h)", 1400) + "\nh = min("
        + ", ".join(f"min({', '.join(f'a{k * 100 + i}' for i in range(100))})" for k in range(14)) + ")",
        1,
        "",
    ),
    "most renumbering": (lambda: AMENDMENT + each("renumber clause 9.{i} to 8", 15_000), 1, ".html"),
    "most values held": (
        lambda: WIDE + each('w{i} = w + {i}\nwarning g{i} when w{i} > 1e9 en "a"', 18),
        5000,
        ".html",
    ),
    "most gaps": (
        lambda: AMENDMENT + "axis p count 64\nw = p * load.N / 1 kN\nz = sum("
        + nested("abs({})", 40, "w / (p - 64)") + " for each p)\n" + each("check c{i}: z < {j}", 180),
        500,
        ".html",
    ),
    "wide messages": (
        lambda: AXES + "a = p * q\n" + each('warning b{i} when a == 4096 en "{{p}} {{a}}"', 2)
        + "\n" + each('warning c{i} when true en "' + "{{p}}" * 12 + '"', 100),
        1,
        ".html",
    ),
    "a utilisation of minus infinity": (lambda: "check c: -1e300 < 1e-300", 1, ".html"),
    "unsolvable plates": (
        lambda: AMENDMENT + each("t{i}, e{i} = " + PLATE + "\ncheck c{i}: e{i} < 1", 30),
        20,
        ".html",
    ),
}  # fmt: skip


def refused(name):
    return stages.refusal(stages.with_rules, REFUSED[name][0]())


def accepted(name):
    text, cases, suffixes = ACCEPTED[name]
    return stages.refusal(stages.with_rules, text(), cases, suffixes.split())
