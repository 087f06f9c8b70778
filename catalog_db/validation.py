"""Whether a passport makes sense to the rules: known parameters, units, ranges, formulas, no contradictions."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from math import prod

from ankerlex.catalog_db.files import limits
from ankerlex.catalog_db.files.reader import Draft
from ankerlex.catalog_db.row_sets import bits, holding, places
from ankerlex.engine.assessment import require_anchors
from ankerlex.engine.fitting import cell_value
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.parser import parse_formula
from ankerlex.engine.language.spelling import nearest
from ankerlex.engine.passport import DIMENSIONS, Cell, Passport, Row
from ankerlex.engine.passport_rules import Formulas, overlay, own_rules, require_light
from ankerlex.engine.problems import MOST_SHOWN, InputError, Problem, Problems, Source
from ankerlex.engine.text import Text, listing, shorten

#: Sets of formulas tend to fail for one reason, and each failure takes a compilation under every edition.
_FAILURES_SHOWN = 3


def parameters(editions: Sequence[Graph]) -> dict[str, s.Input]:
    """What a row of `[values]` may be named, as the first edition that has it declares it."""
    return {name: declared[0] for name, declared in _declarations(editions).items()}


def _declarations(editions: Sequence[Graph]) -> dict[str, list[s.Input]]:
    found: dict[str, list[s.Input]] = {}
    for rule in (rule for graph in editions for rule in graph.pack.each(s.Input) if rule.origin == "passport"):
        # These come from the passport's head and its regimes.
        if not rule.name.startswith(("header.", "regime.")):
            found.setdefault(rule.name, []).append(rule)
    return found


def validate(draft: Draft, editions: Sequence[Graph]) -> Passport:
    """The passport, or an error with all its faults. It must fit at least one of the editions."""
    passport = draft.passport
    problems = Problems()
    problems.found += draft.problems
    own: list[s.Rule] | None = None
    with problems:
        own = own_rules(draft.rules)
    known = _declarations(editions) | {rule.name: [rule] for rule in own or () if isinstance(rule, s.Input)}
    _check_head(draft, editions, problems)
    by_name: dict[str, list[Row]] = {}
    for row in passport.rows:
        by_name.setdefault(row.parameter, []).append(row)
    if not _within_limits(passport, by_name, draft.rules.name, problems):
        problems.raise_any()
    sound: set[str] = set()
    for row in passport.rows:
        if row.parameter in known:
            _check_cells(row, known[row.parameter], sound, problems)
        elif own is not None or not row.parameter.startswith("own."):
            text = Text("unknown parameter “{name}”.", "неизвестный параметр «{name}».").format(
                name=shorten(row.parameter)
            )
            problems.add(text + nearest(row.parameter, known, problems), field=row.place)
        if len(problems.found) > 10 * MOST_SHOWN:
            break
    if len(problems.found) <= 10 * MOST_SHOWN:
        for rows in by_name.values():
            _check_overlaps(rows, len(passport.sizes), problems)
        if own is not None:
            with problems:
                _check_formulas(passport, own, editions, draft.rules.name, problems)
    if not problems.found and not any(passport.variants()):
        problems.add(
            Text("every size is marked “-”, not permitted.", "все размеры помечены «-» (не допускается)."),
            field=draft.rules.name,
        )
    problems.raise_any()
    return passport


def _check_head(draft: Draft, editions: Sequence[Graph], problems: Problems) -> None:
    classes = dict.fromkeys(name for graph in editions for name in graph.nodes["concrete.class"].type.choices)
    for name in (name for name in draft.passport.covers["class"] if name not in classes):
        text = Text(
            "unknown concrete class “{name}”. List each one.", "неизвестный класс бетона «{name}». Перечислите каждый."
        )
        problems.add(text.format(name=shorten(name)) + listing(classes), field=draft.places["class"])


def _check_cells(row: Row, declared: Sequence[s.Input], sound: set[str], problems: Problems) -> None:
    """`sound` gathers the formulas that parse: one may stand in thousands of cells."""
    for cell in row.cells:
        with problems:
            if cell.kind == "formula":
                if cell.formula not in sound and len(problems.found) <= MOST_SHOWN:
                    parse_formula(Source(cell.place, cell.formula))
                    sound.add(cell.formula)
            elif cell.kind not in ("not_stated", "not_permitted"):
                _check_value(row, cell, declared)


def _check_value(row: Row, cell: Cell, declared: Sequence[s.Input]) -> None:
    """A value that any edition takes is kept. One that does not take it says so when a job is checked."""
    faults = []
    for parameter in declared:
        try:
            cell_value(parameter, row, cell, cell.place)
        except InputError as error:
            faults.append(error)
        else:
            return
    raise faults[0]


def _within_limits(passport: Passport, by_name: dict[str, list[Row]], place: str, problems: Problems) -> bool:
    sizes, steels = passport.sizes, len(passport.covers["steel"])
    settings = prod(len(passport.options(dimension)) or 1 for dimension in DIMENSIONS)
    counts = (
        (limits.COMBINATIONS, len(sizes) * settings),
        (limits.VARIANTS, len(sizes) * steels),
        (limits.ROWS_A_PARAMETER, max(map(len, by_name.values()), default=0)),
        (limits.BANS, sum(len(passport.bans(column)) for column in range(len(sizes))) * settings),
        (limits.RANGES, sum(size.hef_max - size.hef_min for size in sizes) * steels),
        (limits.FORMULAS, sum(map(len, {cell.formula for row in passport.rows for cell in row.cells}))),
    )
    broken = [
        problem for limit, count in counts if count > limit.most for problem in limit.refusal(field=place).problems
    ]
    problems.found += broken
    return not broken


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
    seen, held = set(), dict.fromkeys(holding(passport))
    for column in range(len(passport.sizes)):
        cells = [(row.parameter, row.cell(column)) for row in passport.rows]
        formulas = bits(cell.kind == "formula" for _, cell in cells)
        for rows in dict.fromkeys(rows & formulas for rows in held):
            chosen = [cells[place] for place in places(rows)]
            if (key := tuple((name, cell.formula) for name, cell in chosen)) not in seen:
                seen.add(key)
                yield tuple((name, Source(cell.place, cell.formula)) for name, cell in chosen)


def _check_formulas(
    passport: Passport, own: list[s.Rule], editions: Sequence[Graph], place: str, problems: Problems
) -> None:
    """Each set is compiled just as a job would have it, since a formula can break the standard's rules that use it."""
    sets = list(islice(_formula_sets(passport), limits.FORMULA_SETS.most + 1))
    limits.FORMULA_SETS.require(len(sets), field=place)
    terms = failures = 0
    for formulas in sets:
        faults: list[tuple[Problem, ...]] = []
        for edition in sorted(editions, key=lambda graph: any(name not in graph.rules for name, _ in formulas)):
            try:
                graph = Graph(overlay(edition, own, formulas), edition.natives, strict=False, base=edition)
                require_anchors(graph)
                require_light(graph, edition, place)
            except InputError as error:
                faults.append(error.problems)
                continue
            terms += graph.meter.terms
            editions = [edition, *(other for other in editions if other is not edition)]
            break
        else:
            problems.found += faults[0]
            if (failures := failures + 1) == _FAILURES_SHOWN:
                return
        limits.COMPILED.require(terms, field=place)
