"""A file opened as a table of loads: its sheet, separator and header found, its rows not yet read."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from ankerlex.engine.files import MEGABYTE, read_bytes
from ankerlex.engine.language.units import known_unit
from ankerlex.engine.load_tables.mapping import LoadMapping
from ankerlex.engine.load_tables.outline import Outline, outline_of
from ankerlex.engine.load_tables.proposal import Layout, Proposal
from ankerlex.engine.load_tables.remarks import speaks_of_a_load
from ankerlex.engine.load_tables.sources import MAX_TABLE_BYTES, SheetSource, sheet_sources, text_sources
from ankerlex.engine.problems import InputError, Problem, refuse
from ankerlex.engine.text import Text, fold, joined, listing, match, shorten
from ankerlex.engine.workbook import is_workbook

PREVIEW_ROWS = 10
NO_ROWS = Text("the table has no rows of loads.", "в таблице нет строк с нагрузками.")


class SeveralSheets(InputError):
    """The workbook has loads on each of `sheets`, and none was chosen."""

    def __init__(self, name: str, sheets: Sequence[str]) -> None:
        text = Text(
            "several sheets hold loads: {sheets}. Choose one.",
            "нагрузки есть на нескольких листах: {sheets}. Выберите один из них.",
        )
        super().__init__([Problem(text.format(sheets=_quoted(sheets)), name)])
        self.sheets = tuple(sheets)


class Table:
    """`doubts` say why the table is not `certain`. `notes` say what was assumed; `read_loads` updates them."""

    def __init__(self, outline: Outline, sheets: Sequence[str] = ()) -> None:
        self.outline = outline
        self.proposal = Proposal(outline)
        self.name = outline.source.name
        self.sheet = outline.source.sheet or None
        self.sheets = tuple(sheets)
        self.headers = outline.headers
        width = len(self.headers)
        self.preview = tuple(tuple((row + [""] * width)[:width]) for row in outline.sample[:PREVIEW_ROWS])
        self.layout: Layout = self.proposal.layout
        self.proposed = self.proposal.mapping
        self.certain = self.proposed.certain
        self.doubts = tuple(dict.fromkeys(self.proposal.doubts))
        self.notes = self.notes_on(self.proposed)

    def column(self, header: str) -> int:
        return [fold(own) for own in self.headers].index(fold(header))

    def notes_on(self, mapping: LoadMapping) -> list[Text]:
        """What the reader of a result should know about reading the table by this mapping."""
        assumed, from_title = [], []
        for load, source in mapping.loads.items():
            column, unit = self.column(source.column), known_unit(source.unit).name
            if not self.proposal.stated_unit(column, load):
                assumed.append((load, unit))
            elif not self.proposal.headings[column].unit:
                from_title.append(unit)
        notes = list(dict.fromkeys(self.proposal.cautions))
        if assumed:
            text = Text(
                "The table states no units for {loads}: they are read in {units}.",
                "В таблице не указаны единицы для {loads}: приняты {units}.",
            )
            units = joined(dict.fromkeys(unit for _, unit in assumed))
            notes.append(text.format(loads=", ".join(load for load, _ in assumed), units=units))
        if from_title:
            text = Text(
                "Units are taken from above the table: {units}.", "Единицы взяты из строк над таблицей: {units}."
            )
            notes.append(text.format(units=joined(dict.fromkeys(from_title))))
        if ignored := [header for header in mapping.ignored if self.outline.cells(self.column(header))]:
            notes.append(Text("Columns not read: {it}.", "Не прочитаны столбцы: {it}.").format(it=_quoted(ignored)))
        if len(self.sheets) > 1:
            text = Text("Only the sheet “{sheet}” is read.", "Прочитан только лист «{sheet}».")
            notes.append(text.format(sheet=self.sheet))
        return notes


def open_table_file(path: Path, sheet: str | None = None) -> Table:
    return open_table(read_bytes(Path(path), MAX_TABLE_BYTES), str(path), sheet)


def open_table(data: bytes, name: str, sheet: str | None = None) -> Table:
    """The content decides the format; `name` is only for messages."""
    if len(data) > MAX_TABLE_BYTES:
        text = Text("the table is over {size} MB.", "таблица больше {size} МБ.")
        raise refuse(text.format(size=MAX_TABLE_BYTES // MEGABYTE), field=name)
    if is_workbook(data):
        sources = sheet_sources(data, name)
        outline, sheets = _sheet(sources, name, sheet), [source.sheet for source in sources]
    elif sheet is not None:
        raise refuse(
            Text("this is a text file; it has no sheets.", "это текстовый файл, в нём нет листов."), field=name
        )
    else:
        outline, sheets = _text(data, name), []
    if not outline.sample or not any(outline.merit):
        raise refuse(NO_ROWS, field=outline.source.name)
    return Table(outline, sheets)


def _text(data: bytes, name: str) -> Outline:
    outlines, errors = [], []
    for source in text_sources(data, name):
        try:
            outlines.append(outline_of(source))
        except InputError as error:
            errors.append(error)
    best = max(outlines, key=lambda outline: outline.merit, default=None)
    # Under the wrong separator, quotation marks are out of place; under the right one that is the fault to report.
    if best is None or (errors and not all(best.merit) and max(best.merit) < 2):
        raise errors[0]
    return best


def _sheet(sources: Sequence[SheetSource], name: str, wanted: str | None) -> Outline:
    if wanted is not None:
        names = [source.sheet for source in sources]
        if (chosen := wanted if wanted in names else match(wanted, names)) is None:
            text = Text("there is no sheet “{sheet}”.", "нет листа «{sheet}».").format(sheet=shorten(wanted))
            raise refuse(text + listing(names), field=name)
        return outline_of(sources[names.index(chosen)])
    filled = [outline for outline in map(outline_of, sources) if outline.sample]
    found = [outline for outline in filled if outline.merit[0]] or [outline for outline in filled if outline.merit[1]]
    found = [outline for outline in filled if any(outline is one or _continues(outline, one) for one in found)]
    if len(found) > 1:
        raise SeveralSheets(name, [outline.source.sheet for outline in found])
    if not found:
        raise refuse(NO_ROWS, field=name)
    return found[0]


def _continues(other: Outline, loads: Outline) -> bool:
    """Whether a sheet of numbers may hold further loads: under other words, or with no header."""
    headless = not any(other.titles) and len(other.titles) == len(loads.titles)
    return bool(other.merit[1]) and (headless or any(map(speaks_of_a_load, other.titles)))


def _quoted(names: Iterable[str]) -> Text:
    return joined(Text(f"“{shorten(name)}”", f"«{shorten(name)}»") for name in names)
