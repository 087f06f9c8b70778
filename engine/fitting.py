"""The part of a passport that a job calls for: its size, conditions and values."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.arrays import some, unknown
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.inputs import Plain, check_range
from ankerlex.engine.language.run import Run
from ankerlex.engine.language.units import describe, parse_unit
from ankerlex.engine.passport import Cell, Note, Passport, Regime, Revision, Row
from ankerlex.engine.passport_rules import with_passport
from ankerlex.engine.problems import Source, refuse
from ankerlex.engine.text import EMPTY, Text, fold, joined, listing, match, number_text, shorten, suggest

_CONDITION_WORDS = {
    "cracked": Text("cracked concrete", "бетон с трещинами"),
    "uncracked": Text("uncracked concrete", "бетон без трещин"),
    "hammer": Text("hammer drilling", "ударное сверление"),
    "diamond": Text("diamond drilling", "алмазное сверление"),
    "dry": Text("dry or damp holes", "сухие и влажные отверстия"),
    "flooded": Text("flooded holes", "отверстия с водой"),
}
_DIMENSION_WORDS = {
    "steel": Text("steel ", "сталь "),
    "class": Text("concrete ", "бетон "),
    "temperature": Text("regime ", "режим "),
}


def condition_words(dimension: str, value: str) -> Text:
    if dimension in _DIMENSION_WORDS:
        return _DIMENSION_WORDS[dimension] + Text.same(value)
    return _CONDITION_WORDS.get(value) or Text.same(value)


@dataclass
class Fitting:
    """`refusals` say why the passport does not cover the job; `cited` gives each value's table and marks."""

    revision: Revision
    graph: Graph
    size: str
    steel: str
    hef: float
    regime: str = ""
    values: dict[str, Plain] = field(default_factory=dict)
    cited: dict[str, tuple[str, tuple[str, ...]]] = field(default_factory=dict)
    refusals: list[Text] = field(default_factory=list)

    def notes(self, name: str) -> list[Note]:
        return [note for note in self.revision.passport.notes if note.mark in self.cited[name][1]]

    def source(self, name: str) -> Text:
        """Where the passport prints a value, with its notes; empty for a value that is not the passport's."""
        if name not in self.cited:
            return EMPTY
        table = self.cited[name][0]
        source = Text("{product}, revision {number}", "{product}, редакция {number}")
        source += Text(", table {table}", ", таблица {table}") if table else EMPTY
        source = source.format(product=self.revision.passport.product, number=self.revision.number, table=table)
        for note in self.notes(name):
            printed = Text("; printed as {it}", "; напечатано: {it}").format(it=note.printed) if note.printed else EMPTY
            source += printed + Text.same(". ") + note.text
        return source


def fit(revision: Revision, edition: Graph, job: Mapping[str, Plain]) -> Fitting:
    passport = revision.passport
    run = Run(job)

    def wanted(name: str) -> Plain | None:
        if name in job:
            return job[name]
        value = run.get(edition.nodes[name])
        return None if some(unknown(value)) else value.item()

    size = _chosen("anchor.size", wanted("anchor.size"), [size.name for size in passport.sizes], passport)
    steel = _chosen("anchor.steel", wanted("anchor.steel"), list(passport.covers["steel"]), passport)
    hef, column = _embedment(passport, size, wanted("anchor.hef"))
    fitting = Fitting(revision, edition, size, steel, hef, values={"anchor.steel": steel, "header.type": passport.type})
    setting = {
        "steel": steel,
        "concrete": "cracked" if wanted("concrete.cracked") else "uncracked",
        "class": str(wanted("concrete.class")),
        "drilling": str(wanted("anchor.drilling")),
        "hole": str(wanted("anchor.hole")),
    }
    if passport.regimes:
        temperatures = (wanted(f"conditions.t_{name}") for name in ("min", "long", "short"))
        regime = _regime(
            passport, wanted("anchor.temperature"), *(None if t is None else float(t) for t in temperatures)
        )
        setting["temperature"] = fitting.regime = regime.name if regime else shorten(job["anchor.temperature"])
        if regime:
            limits = ("name", "lowest", "long_term", "short_term")
            fitting.values |= {f"regime.{name}": getattr(regime, name) for name in limits}
            fitting.cited |= {f"regime.{name}": ("", ()) for name in limits}
    fitting.refusals = _refusals(passport, size, hef, column, setting)
    fitting.cited["header.type"] = "", ()
    if column is not None:
        if "anchor.hef" not in job:
            fitting.values["h_ef"] = hef
        fitting.cited["h_ef"] = passport.depth_table, passport.sizes[column].marks
        _take_values(fitting, list(passport.stated(column, setting)))
    return fitting


def cell_value(parameter: s.Input, row: Row, cell: Cell, where: str) -> Plain:
    """A cell that is not a formula, in base units, checked against what the rules declare."""
    if (parameter.kind == "truth") != (cell.kind in ("yes", "no")) or parameter.kind == "text":
        wanted = Text("yes or no", "да или нет") if parameter.kind == "truth" else Text("a number", "число")
        raise refuse(
            Text("{name} takes {wanted}.", "для {name} нужно {wanted}.").format(name=row.parameter, wanted=wanted),
            field=where,
        )
    if parameter.kind == "truth":
        return cell.kind == "yes"
    if cell.number is None:
        if not parameter.unbounded:
            text = Text(
                f"{row.parameter} cannot be “not decisive”.", f"{row.parameter} не может быть «не определяющим»."
            )
            raise refuse(text, field=where)
        return math.inf
    unit = parse_unit(row.unit)
    if unit is None or unit.dimension != parameter.unit.dimension:
        text = Text(
            "the unit “{unit}” does not fit {name}; expected one like: {wanted}.",
            "единица «{unit}» не подходит для {name}; ожидается, например: {wanted}.",
        )
        wanted = parameter.unit.name or describe(parameter.unit.dimension)
        raise refuse(text.format(unit=row.unit, name=row.parameter, wanted=wanted), field=row.place or where)
    check_range(parameter, cell.number * unit.size, where)
    return cell.number * unit.size


def _chosen(key: str, written: Plain | None, options: list[str], passport: Passport) -> str:
    options = list(dict.fromkeys(options))
    if written is None:
        if len(options) == 1:
            return options[0]
        raise refuse(Text("not given.", "не задано.") + listing(options), field=key)
    if (found := match(str(written), options)) is None:
        text = Text("{product} has no “{name}”.", "у {product} нет «{name}».")
        raise refuse(text.format(product=passport.product, name=shorten(written)) + listing(options), field=key)
    return found


def _embedment(passport: Passport, name: str, written: Plain | None) -> tuple[float, int | None]:
    columns = {column: size for column, size in enumerate(passport.sizes) if size.name == name}
    if written is not None:
        return float(written), next((column for column, size in columns.items() if size.covers(float(written))), None)
    (column, size), *others = columns.items()
    if others or size.hef_min != size.hef_max:
        text = Text(
            "this size has several embedments, so give one, in mm.",
            "у этого размера несколько глубин; задайте одну, в мм.",
        )
        raise refuse(text + listing(size.depths for size in columns.values()), field="anchor.hef")
    return size.hef_min, column


def _regime(
    passport: Passport, named: Plain | None, lowest: float | None, long_term: float | None, short_term: float | None
) -> Regime | None:
    """The regime named; else the coolest that covers the temperatures; else the hottest, for the rules to judge."""
    if named is not None:
        if not set(fold(str(named))) <= set("IVX") and not match(str(named), passport.options("temperature")):
            options = passport.options("temperature")
            text = Text("unknown regime “{name}”.", "неизвестный режим «{name}».").format(name=shorten(named))
            raise refuse(text + (suggest(str(named), options) or listing(options)), field="anchor.temperature")
        return next((regime for regime in passport.regimes if fold(regime.name) == fold(str(named))), None)
    by_heat = sorted(passport.regimes, key=lambda regime: (regime.short_term, regime.long_term))
    if long_term is None or short_term is None:
        return by_heat[-1]
    warm_enough = (r for r in by_heat if r.long_term >= long_term and r.short_term >= short_term)
    return next((r for r in warm_enough if lowest is None or r.lowest <= lowest), by_heat[-1])


def _refusals(passport: Passport, size: str, hef: float, column: int | None, setting: Mapping[str, str]) -> list[Text]:
    found = []
    for dimension, value in setting.items():
        if value not in (options := passport.options(dimension)):
            text = Text(
                "The passport of {product} does not cover {asked}; it covers {offered}.",
                "Паспорт {product} не распространяется на условие «{asked}»; в нём есть: {offered}.",
            )
            offered = joined(_CONDITION_WORDS.get(option) or Text.same(option) for option in options)
            found.append(
                text.format(product=passport.product, asked=condition_words(dimension, value), offered=offered)
            )
    anchor = f"{passport.product} {size}"
    if column is None:
        text = Text(
            "The passport of {anchor} does not cover an embedment of {hef} mm; it covers {depths}.",
            "Паспорт {anchor} не допускает глубину анкеровки {hef} мм; допустимо: {depths}.",
        )
        depths = ", ".join(other.depths for other in passport.sizes if other.name == size)
        return [*found, text.format(anchor=anchor, hef=number_text(hef, 6), depths=depths)]
    ban = next((row for row in passport.bans(column) if row.holds_in(setting)), None)
    if ban and not found:
        text = Text(
            "The passport does not permit {anchor} with: {conditions} ({name}).",
            "Паспорт не допускает {anchor} при условиях: {conditions} ({name}).",
        )
        conditions = joined(condition_words(dimension, setting[dimension]) for dimension in ban.when or setting)
        found.append(text.format(anchor=anchor, conditions=conditions, name=ban.parameter))
    return found


def _take_values(fitting: Fitting, stated: list[tuple[Row, Cell]]) -> None:
    passport = fitting.revision.passport
    formulas = tuple((r.parameter, Source(r.parameter, c.formula)) for r, c in stated if c.kind == "formula")
    fitting.graph = with_passport(fitting.graph, Source("[rules]", passport.rules), formulas)
    for row, cell in stated:
        parameter = fitting.graph.rules.get(row.parameter)
        if isinstance(parameter, s.Input) and parameter.origin == "passport" and cell.kind != "not_permitted":
            if cell.kind != "formula":
                fitting.values[row.parameter] = cell_value(parameter, row, cell, f"{passport.product}: {row.parameter}")
            fitting.cited[row.parameter] = row.table, row.marks + cell.marks
