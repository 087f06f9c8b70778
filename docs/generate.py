"""Writes the reference pages from the rules and the bundled passports: python docs/generate.py"""

from collections.abc import Iterable, Sequence
from pathlib import Path

from ankerlex.catalog_db.bundled import bundled_files, read_bundled
from ankerlex.catalog_db.files.spelling import Spelling
from ankerlex.catalog_db.review import review
from ankerlex.engine.editions import DEFAULT_CODE, open_library
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.library import Library
from ankerlex.engine.language.notation import plain
from ankerlex.engine.language.pack import Clause, Pack, clause_order
from ankerlex.engine.passport import Passport

NOTICE = "<!-- Written by docs/generate.py. Change its sources, not this page. -->"
RELATIONS = {">": ">", ">=": "≥", "<=": "≤"}


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = (" | ".join(str(cell).replace("|", "\\|") for cell in row) for row in (headings, *rows))
    head, *body = (f"| {line} |" for line in lines)
    return "\n".join([head, "|" + "---|" * len(headings), *body])


def page(title: str, *blocks: str) -> str:
    return "\n\n".join([NOTICE, f"# {title}", *blocks]) + "\n"


def code(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def in_order(pack: Pack) -> list[Clause]:
    return sorted(pack.clauses.values(), key=lambda clause: clause_order(clause.number))


def treatment(pack: Pack, clause: Clause) -> tuple[str, str]:
    rules = [rule for rule in pack.rules.values() if rule.clause == clause.number]
    covered = [name.word for remark in clause.remarks if remark.kind == "covered" for name in remark.names]
    parent = pack.clauses.get(clause.number.rpartition(".")[0])
    remarks = clause.remarks if rules or clause.remarks or parent is None else parent.remarks
    if reason := next((remark.text.en for remark in remarks if remark.kind == "engineer"), None):
        return "left to the engineer", reason
    names = covered + [rule.name for rule in rules if not isinstance(rule, s.Input)]
    if not names and not rules:
        raise ValueError(f"clause {clause.number} is neither encoded nor left to the engineer")
    return "encoded", code(names or [rule.name for rule in rules])


def clauses_page(pack: Pack, other: Pack) -> str:
    def twin(clause: Clause) -> str:
        """The other edition's number, found through what the two clauses share."""
        name = next((r.name for r in pack.rules.values() if r.clause == clause.number and r.name in other.rules), None)
        shared = (c.number for c in other.clauses.values() if set(c.remarks) & set(clause.remarks))
        return other.rules[name].clause if name else next(shared, "")

    rows = ((c.number, twin(c), c.title.en, *treatment(pack, c)) for c in in_order(pack))
    return page(
        "The clauses of SP 513",
        "Every numbered clause of SP 513.1325800.2022, with the rules that encode it or the reason that it is left "
        "to the engineer. The second column is the clause of STO 36554501-048-2020 that results cite under that "
        "edition.",
        table(("Clause", "STO 048", "Subject", "Status", "Rules, or the reason"), rows),
    )


def decisions_page(pack: Pack) -> str:
    notes = ((c.number, r.text.en) for c in in_order(pack) for r in c.remarks if r.kind == "note")
    doubts = (
        (
            r.clause,
            r.number,
            code([r.name]),
            f"`{plain(r.formula, 'en')}`" if isinstance(r, s.Definition) else r.label.en,
        )
        for r in pack.rules.values()
        if r.unconfirmed
    )
    return page(
        "Decisions and unconfirmed formulas",
        "Clause numbers are those of SP 513. Both lists hold for STO 048 too.",
        "## Where the text is open",
        table(("Clause", "Decision"), notes),
        "## Not confirmed by a printed copy",
        "The copy of the standard that was encoded had lost its figures and the operators of its formulas. These "
        "were restored from the remaining symbols, the worked example and CEN/TS 1992-4, which STO 048 follows. "
        "Compare them with your copy.",
        table(("Clause", "Formula", "Rule", "As encoded"), doubts),
    )


def input_row(rule: s.Input, name: str) -> tuple[str, ...]:
    limits = ", ".join(f"{RELATIONS[sign]} {bound / rule.unit.size:g}" for sign, bound in rule.limits)
    numeric = ", ".join(filter(None, ["whole" if rule.whole else rule.unit.name.en, limits])) or "number"
    takes = code(rule.choices) or {"truth": "`true`, `false`", "text": "text"}.get(rule.kind, numeric)
    default = f"`{' '.join(rule.default.span.text.split())}`" if rule.default else ""
    return code([name]), takes, default, rule.label.en, rule.clause


def keys_page(pack: Pack) -> str:
    tables: dict[str, list[tuple[str, ...]]] = {}
    for rule in (rule for rule in pack.each(s.Input) if rule.origin == "job"):
        name, _, key = rule.name.partition(".")
        tables.setdefault("[[load]]" if name == "load" else f"[{name}]", []).append(input_row(rule, key))
    headings = ("Key", "Takes", "Default", "Meaning", "Clause")
    blocks = (block for name, rows in sorted(tables.items()) for block in (f"## `{name}`", table(headings, rows)))
    return page(
        "Keys of the job file",
        "See [the job file](job-file.md) for how they fit together. A key with no default is needed only when a "
        "check uses it. Clause numbers are those of SP 513.",
        *blocks,
    )


def parameters_page(pack: Pack) -> str:
    rows = (input_row(r, r.name) for r in pack.each(s.Input) if r.origin == "passport" and "." not in r.name)
    return page(
        "Parameters of a passport",
        "The names for the `parameter` column of [a passport](passport-format.md). A row may use any unit of the same "
        "kind. A parameter with no default is needed only when a check uses it.",
        table(("Parameter", "Takes", "Default", "Meaning", "Clause"), rows),
    )


def noted(passports: Sequence[Passport], kind: str) -> str:
    """Products that share a note share its line."""
    found: dict[tuple[str, ...], list[str]] = {}
    for passport in passports:
        for note in (note for note in passport.notes if note.kind == kind):
            rows = [r for r in passport.rows if any(note.mark in part.marks for part in (r, *r.cells))]
            places = [(row.table, row.parameter) for row in rows] or [(passport.depth_table, "h_ef")]
            names = code(dict.fromkeys(name for _, name in places))
            tables = ", ".join(dict.fromkeys(number for number, _ in places))
            found.setdefault((tables, names, note.printed, note.text.en), []).append(passport.product)
    rows = ((key[0], "; ".join(products), *key[1:]) for key, products in found.items())
    return table(("Table", "Products", "Parameter", "Printed", "Reading"), rows)


def catalog_page(library: Library) -> str:
    def family(passport: Passport) -> int:
        return int(passport.depth_table.split(".")[0])

    def variants(passport: Passport) -> int:
        return len({(passport.sizes[variant.column].name, variant.steel) for variant in passport.variants()})

    def summary(p: Passport) -> tuple[object, ...]:
        sizes = ", ".join(dict.fromkeys(size.name for size in p.sizes))
        lists = (", ".join(p.options(dimension)) for dimension in ("steel", "concrete", "temperature"))
        return family(p), p.product, sizes, *lists, variants(p)

    passports = sorted((read_bundled(*file) for file in bundled_files().items()), key=family)
    gaps = (
        (p.product, ", ".join(gap.sizes), Spelling().conditions(gap.when), gap.label.en)
        for p in passports
        for gap in review(p, library).shortfalls
    )
    return page(
        "The bundled catalog",
        f"{len(set(map(family, passports)))} families of fischer anchors from STO 36554501-048-2020, Appendix A, "
        f"Book 1: {len(passports)} products and {sum(map(variants, passports))} variants, a variant being a "
        "size in a steel.",
        "The data is model-transcribed and not confirmed by the manufacturer. Each family was transcribed twice, "
        "independently, and the differences were settled against the book. The copy that was used had lost the spans "
        "of merged cells. Where a sister table or a physical relation did not settle a span, the reading that is safe "
        "for the check was taken and marked uncertain. Values that look odd but are clearly printed are kept, and "
        "marked too.",
        table(("Family", "Product", "Sizes", "Steels", "Concrete", "Regimes", "Variants"), map(summary, passports)),
        "## What the book does not state",
        "A job that needs one of these checks is out of scope. Under a moment, an anchor with no displacement data "
        "takes the rigidity of its steel, with a warning.",
        table(("Product", "Sizes", "Conditions", "Check"), gaps),
        "## Corrections",
        noted(passports, "correction"),
        "## Uncertain values",
        noted(passports, "uncertain"),
    )


def pages() -> dict[str, str]:
    library = open_library()
    pack = library.graph(DEFAULT_CODE).pack
    return {
        "bundled-catalog.md": catalog_page(library),
        "clauses.md": clauses_page(pack, library.graph("sto048-2020").pack),
        "decisions.md": decisions_page(pack),
        "job-keys.md": keys_page(pack),
        "parameters.md": parameters_page(pack),
    }


if __name__ == "__main__":
    for file_name, content in pages().items():
        Path(__file__).with_name(file_name).write_text(content, encoding="utf-8", newline="\n")
