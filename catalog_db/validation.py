"""Whether a passport makes sense to the rules: known parameters, units, ranges, formulas, no contradictions."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from math import prod

from ankerlex.catalog_db.files.reader import Draft
from ankerlex.engine.fitting import cell_value
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.parser import parse_formula
from ankerlex.engine.passport import DIMENSIONS, Passport, Row
from ankerlex.engine.passport_rules import Formulas, overlay, own_rules
from ankerlex.engine.problems import MOST_SHOWN, InputError, Problem, Problems, Source
from ankerlex.engine.text import Text, listing, shorten, suggest

#: Sizes times combinations of conditions; the largest bundled passport has under 5,000.
MAX_COMBINATIONS = 100_000
MAX_FORMULA_SETS = 200
MAX_ROWS_A_PARAMETER = 500


def parameters(editions: Sequence[Graph]) -> dict[str, s.Input]:
    """What a row of `[values]` may be named. Dotted passport inputs come from the head and the regimes."""
    declared = (rule for graph in editions for rule in graph.pack.each(s.Input))
    return {rule.name: rule for rule in declared if rule.origin == "passport" and "." not in rule.name}


def validate(draft: Draft, editions: Sequence[Graph]) -> Passport:
    """The passport, or an error with all its faults. It must fit at least one of the editions."""
    passport = draft.passport
    problems = Problems()
    problems.found += draft.problems
    own: list[s.Rule] | None = None
    with problems:
        own = own_rules(draft.rules)
    known = parameters(editions) | {rule.name: rule for rule in own or () if isinstance(rule, s.Input)}
    _check_head(draft, editions[0], problems)
    by_name: dict[str, list[Row]] = {}
    for row in passport.rows:
        by_name.setdefault(row.parameter, []).append(row)
        if row.parameter in known:
            _check_cells(row, known[row.parameter], problems)
        elif own is not None or not row.parameter.startswith("own."):
            text = Text("unknown parameter “{name}”.", "неизвестный параметр «{name}».").format(
                name=shorten(row.parameter)
            )
            problems.add(text + suggest(row.parameter, known), field=row.place)
        if len(problems.found) > 10 * MOST_SHOWN:
            break
    if _within_limits(passport, by_name, draft.rules.name, problems):
        for rows in by_name.values():
            _check_overlaps(rows, len(passport.sizes), problems)
        if own is not None:
            _check_formulas(passport, own, editions, draft.rules.name, problems)
    if not problems.found and not any(passport.variants()):
        problems.add(
            Text("every size is marked “-”, not permitted.", "все размеры помечены «-» (не допускается)."),
            field=draft.rules.name,
        )
    problems.raise_any()
    return passport


def _check_head(draft: Draft, edition: Graph, problems: Problems) -> None:
    classes = edition.nodes["concrete.class"].type.choices
    for name in (name for name in draft.passport.covers["class"] if name not in classes):
        text = Text(
            "unknown concrete class “{name}”. List each one.", "неизвестный класс бетона «{name}». Перечислите каждый."
        )
        problems.add(text.format(name=shorten(name)) + listing(classes), field=draft.places["class"])


def _check_cells(row: Row, parameter: s.Input, problems: Problems) -> None:
    for cell in row.cells:
        with problems:
            if cell.kind == "formula":
                parse_formula(Source(cell.place, cell.formula))
            elif cell.kind not in ("not_stated", "not_permitted"):
                cell_value(parameter, row, cell, cell.place)


def _within_limits(passport: Passport, by_name: dict[str, list[Row]], place: str, problems: Problems) -> bool:
    count = len(passport.sizes) * prod(len(passport.options(dimension)) or 1 for dimension in DIMENSIONS)
    if count <= MAX_COMBINATIONS and all(len(rows) <= MAX_ROWS_A_PARAMETER for rows in by_name.values()):
        return True
    text = Text(
        f"a passport has at most {MAX_COMBINATIONS} combinations of size and conditions, and "
        f"{MAX_ROWS_A_PARAMETER} rows for one parameter. Split it into several products.",
        f"в паспорте не больше {MAX_COMBINATIONS} сочетаний размеров и условий и {MAX_ROWS_A_PARAMETER} строк "
        "на один параметр. Разделите его на несколько марок.",
    )
    problems.add(text, field=place)
    return False


def _check_overlaps(rows: list[Row], columns: int, problems: Problems) -> None:
    stated = [{c for c in range(columns) if row.cell(c).kind != "not_stated"} for row in rows]
    reported: set[int] = set()
    for (a, first), (b, second) in combinations(enumerate(rows), 2):
        shared = first.when.keys() & second.when.keys()
        if (
            b not in reported
            and stated[a] & stated[b]
            and all(set(first.when[d]) & set(second.when[d]) for d in shared)
        ):
            reported.add(b)
            text = Text(
                "{name} already has a value for this size and these conditions, in the row at {other}.",
                "у {name} уже есть значение для этого размера и этих условий, в строке {other}.",
            )
            problems.add(
                text.format(name=first.parameter, other=first.place),
                field=second.cell(min(stated[a] & stated[b])).place,
            )


def _formula_sets(passport: Passport) -> Iterator[Formulas]:
    """Each different set of formulas that some size has under some conditions."""
    seen = set()
    for column in range(len(passport.sizes)):
        rows = [row for row in passport.rows if row.cell(column).kind == "formula"]
        varied = sorted({dimension for row in rows for dimension in row.when})
        for values in product(*map(passport.options, varied)):
            setting = dict(zip(varied, values, strict=True))
            chosen = [(row.parameter, row.cell(column)) for row in rows if row.holds_in(setting)]
            if (key := tuple((name, cell.formula) for name, cell in chosen)) not in seen:
                seen.add(key)
                yield tuple((name, Source(cell.place, cell.formula)) for name, cell in chosen)


def _check_formulas(
    passport: Passport, own: list[s.Rule], editions: Sequence[Graph], place: str, problems: Problems
) -> None:
    for count, formulas in enumerate(_formula_sets(passport)):
        if count == MAX_FORMULA_SETS:
            text = Text(
                f"the sizes have over {MAX_FORMULA_SETS} different sets of formulas. Put what differs into own. rows.",
                f"у размеров больше {MAX_FORMULA_SETS} разных наборов формул. Вынесите различия в строки own.",
            )
            problems.add(text, field=place)
            return
        faults: list[tuple[Problem, ...]] = []
        for edition in sorted(editions, key=lambda graph: any(name not in graph.rules for name, _ in formulas)):
            try:
                pack = overlay(edition, own, formulas)
                added = [name for name, rule in pack.rules.items() if rule is not edition.rules.get(name)]
                Graph(pack, edition.natives, strict=False, only=added)
                break
            except InputError as error:
                faults.append(error.problems)
        else:
            problems.found += faults[0]
