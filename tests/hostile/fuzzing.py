"""Seeded inputs for the rule language and the passport importers.

`python -m hostile.fuzzing KIND FIRST COUNT`, run in tests/, tries more seeds than the suite does.
"""

import csv
import io
import re
import sys
import traceback
import warnings
from functools import cache, partial
from random import Random

from hostile import stages
from hostile.formulas import Writer
from hostile.passport_inputs import as_xls, grid, xlsx_parts, zipped

from ankerlex.catalog_db.bundled import bundled_files
from support import ROOT, SAMPLE

_PIECES = re.compile(r'"[^"]*"|[\w.]+|\s+|.')
_ODD = [
    *"0 -1 1e15 1e300 1e-300 0.0 infinity -infinity nan true mm kN °C % ٣ ² 1,5 8.8 01.02.2024 9999-99-99".split(),
    *"( ) [ ] { } , : = # | \\ ; < - *) .. ..< ^ @ #DIV/0! [rules] [values] [notes] h_ef anchor edge own.a".split(),
    *("", '""', '"', "\n", "\n  ", "\t", "\0", "\x1c", "\x85", "\u2028", "\u200b", "\ufeff", "\udc00", "İ", "x" * 200),
]
_NUMBERS = ["0", "-1", "1", "255", "65536", "1048577", "4294967295", "9" * 30, "", "A0", "ZZZ1", "A1:A0", "e", "s"]


def mutated(text, random, odd=_ODD):
    """With a few words, signs or lines replaced, dropped or repeated."""
    for _ in range(random.randint(1, 3)):
        by_line = random.random() < 0.25
        pieces = text.splitlines(keepends=True) if by_line else _PIECES.findall(text)
        place = random.choice([place for place, piece in enumerate(pieces) if piece.strip()])
        # A piece that starts alike keeps the text well formed, and so gets past the parser.
        alike = [piece for piece in pieces if piece[0].isdigit() == pieces[place][0].isdigit() and piece[0].isalnum()]
        other = random.choice(pieces if by_line else random.choice([odd, alike or odd]))
        pieces[place] = random.choice([other, other, other, "", pieces[place] + other])
        text = "".join(pieces)
    return text


def damaged(data, random):
    changed = bytearray(data)
    for _ in range(random.randint(1, 4)):
        place = random.choice([place for place in random.sample(range(len(data)), 50) if data[place]] or [0])
        patch = random.choice([b"\xff\xff\xff\x7f", b"\xff\xff", b"\0", random.randbytes(1), random.randbytes(2)])
        changed[place : place + len(patch)] = patch
    return bytes(changed[: random.randrange(len(data))] if random.random() < 0.05 else changed)


@cache
def packs():
    names = ("aac-pullout", "ccd-reliability", "rebar-en1992", "sto048-2020")
    texts = ((path.read_text("utf-8") for path in sorted((ROOT / "rules" / name).glob("*.rules"))) for name in names)
    return [re.sub(r"(?s).*?^edition \S+", "edition test", "".join(text), count=1, flags=re.M) for text in texts]


def _passport(random):
    return random.choice([SAMPLE, random.choice(list(bundled_files().values())).decode()])


def _csv(random):
    text = io.StringIO()
    csv.writer(text, delimiter=random.choice(";,\t")).writerows(grid())
    data = mutated(text.getvalue(), random).encode(random.choice(["utf-8", "cp1251", "utf-16"]), "replace")
    return stages.with_passport(damaged(data, random) if random.random() < 0.2 else data, "p.csv")


def _xlsx(random):
    parts = xlsx_parts(grid())
    name = random.choice([name for name in parts if name.startswith("xl/") and "theme" not in name])
    pieces = re.split(r'((?<==")[^"]*|(?<=>)[^<]+)', parts[name].decode())
    for _ in range(random.randint(1, 3)):
        pieces[random.randrange(1, len(pieces), 2)] = random.choice([*_NUMBERS, "_xD800_", "_x0000_", *pieces[1:40:2]])
    data = zipped(parts | {name: "".join(pieces).encode()})
    return stages.with_passport(damaged(data, random) if random.random() < 0.3 else data, "p.xlsx")


def _own_rules(random):
    writer = Writer(random, fastening=True)
    row = random.choice(["d_nom", "h_min", "c_cr_sp", "l_f"])
    text = re.sub(rf"(?m)^{row} .*", lambda _: f"{row} | mm | | | {writer.length(2)}", SAMPLE)
    rules = writer.statements("own.")
    return stages.with_passport(f"{random.choice([text, SAMPLE])}[rules]\n{rules}", cases=random.choice([1, 300]))


KINDS = {
    "rules": lambda random: stages.with_rules(mutated(random.choice(packs()), random)),
    "method": lambda random: stages.with_rules(Writer(random).method()),
    "amendment": lambda random: stages.with_rules(Writer(random, fastening=True).amendment(), random.choice([1, 300])),
    "own rules": _own_rules,
    "passport": lambda random: stages.with_passport(
        mutated(_passport(random), random).encode("utf-8", "surrogatepass")
    ),
    "csv": _csv,
    "xlsx": _xlsx,
    "xls": lambda random: stages.with_passport(damaged(as_xls(grid()), random), "p.xls"),
}


def campaign(kind, first, count):
    """How many inputs were taken, and for each place where one crashed, its seed and traceback."""
    taken, crashes = 0, {}
    warnings.simplefilter("error")
    for seed in range(first, first + count):
        try:
            taken += not stages.refusal(partial(KINDS[kind], Random(seed)))
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1][:2]
            crashes.setdefault(place, f"{kind}, seed {seed}: {traceback.format_exc(limit=-3)}")
    return taken, list(crashes.values())


if __name__ == "__main__":
    accepted, found = campaign(sys.argv[1], *map(int, sys.argv[2:]))
    print(f"{sys.argv[1]}: {accepted} taken, {len(found)} kinds of crash", *found, sep="\n")
