"""The `[values]` section: sizes across, parameters down."""

import re
from dataclasses import replace
from itertools import pairwise

from ankerlex.catalog_db.files import cells, limits
from ankerlex.catalog_db.files.grid import Entry, Line, Section, filled
from ankerlex.catalog_db.files.vocabulary import ASIDES, VALUE_COLUMNS
from ankerlex.engine.language.units import known_unit
from ankerlex.engine.passport import Cell, Passport, Row, Size
from ankerlex.engine.problems import MOST_SHOWN, Problems, refuse
from ankerlex.engine.text import Text, fold, latin, shorten

DEPTH = "h_ef"


def read_values(section: Section, passport: Passport, problems: Problems) -> Passport:
    """The passport with its sizes and rows; a row that cannot be read is reported and left out."""
    positions, header, lines = section.table(VALUE_COLUMNS)
    first = max(positions.values()) + 1
    width = max(len(line) for line in (header, *lines))
    lines = [[*line, *[Entry("", line[-1].place)] * (width - len(line))] for line in (header, *lines)]
    asides = {i for i in range(first, len(header)) if ASIDES.key(header[i].text)}
    lines = [[Entry("", entry.place) if i in asides else entry for i, entry in enumerate(line)] for line in lines]
    header, lines = lines[0], [line for line in lines[1:] if _has_values(line, positions, first)]
    columns = [i for i in range(first, width) if header[i].text or any(line[i].text for line in lines)]
    for limit, count in (
        (limits.ROWS, len(lines)),
        (limits.SIZES, len(columns)),
        (limits.VALUES, len(lines) * len(columns)),
    ):
        limit.require(count, field=section.place)
    _refuse_mixed_commas(lines, [positions["all"], *columns], problems)
    records = [({key: line[i] for key, i in positions.items()}, [line[i] for i in columns]) for line in lines]
    for (above, _), (record, _) in pairwise(records):
        if not record["parameter"].text and record["when"].text:
            # Cells merged downwards come out of a CSV file empty.
            record |= {
                k: Entry(above[k].raw, record[k].place) for k in ("parameter", "unit", "table") if not record[k].text
            }
    depth_rows = [(record, entries) for record, entries in records if latin(record["parameter"].text) == DEPTH]
    if len(depth_rows) != 1 or not columns:
        text = Text(
            "the section needs a column for each size, and exactly one h_ef row with their embedments.",
            "в разделе нужен столбец для каждого размера и ровно одна строка h_ef с глубинами анкеровки.",
        )
        raise refuse(text, field=section.place)
    rows = []
    for record, entries in (pair for pair in records if pair[0] is not depth_rows[0][0]):
        with problems:
            rows.append(_row(record, entries, passport, problems))
        if len(problems.found) > 10 * MOST_SHOWN:
            break
    sizes, table = _sizes([header[i] for i in columns], *depth_rows[0], passport, problems)
    return replace(passport, sizes=sizes, depth_table=table, rows=tuple(rows))


def _has_values(line: Line, positions: dict[str, int], first: int) -> bool:
    """Not so for a template's unused row, or a heading, even one merged across the table."""
    stated = {entry.text for entry in (line[positions["all"]], *line[first:])} - {""}
    heading = stated == {line[positions["parameter"]].text} == {line[positions["table"]].text}
    return bool(stated) and not heading


def _refuse_mixed_commas(lines: list[Line], columns: list[int], problems: Problems) -> None:
    entries = [line[i] for line in lines for i in columns]
    if any(re.fullmatch(r"\d+\.\d+", entry.text) for entry in entries):
        for entry in (entry for entry in entries if re.match(r"[1-9]\d{0,2},\d{3}(?![\d,])", entry.text)):
            text = Text(
                "in “{found}” the comma may divide thousands, since other numbers have a decimal point. "
                "Remove it or make it a point.",
                "в «{found}» запятая может отделять тысячи: у других чисел стоит точка. "
                "Уберите её или замените точкой.",
            )
            problems.add(text.format(found=shorten(entry.text)), field=entry.place)


def _spread(entries: list[Entry]) -> list[Entry]:
    """With each `<` replaced by the cell to its left."""
    result: list[Entry] = []
    for entry in entries:
        if entry.text == "<" and not result:
            raise entry.error(Text("“<” has no size to its left.", "слева от «<» нет другого размера."))
        result.append(Entry(result[-1].raw, entry.place) if entry.text == "<" else entry)
    return result


def _table(entry: Entry) -> tuple[str, tuple[str, ...]]:
    value, marks = cells.split_marks(entry)
    value.short()
    return re.sub(r"^(\d+),(\d+)$", r"\1.\2", value.undated()), marks


def _check_marks(marks: tuple[str, ...], place: str, passport: Passport, problems: Problems) -> None:
    for mark in set(marks).difference(note.mark for note in passport.notes) if marks else ():
        text = Text("no note has the mark “{mark}”.", "нет примечания с меткой «{mark}».")
        problems.add(text.format(mark=shorten(mark)), field=place)


def _sizes(
    names: list[Entry], record: dict[str, Entry], depths: list[Entry], passport: Passport, problems: Problems
) -> tuple[tuple[Size, ...], str]:
    unit = known_unit(cells.unit_name(record["unit"]) or "mm")
    if unit.dimension != known_unit("mm").dimension or record["when"].text:
        raise record["unit"].error(Text("h_ef is a length, with no condition.", "h_ef — это длина, без условий."))
    table, row_marks = _table(record["table"])
    own = Problems()
    sizes: list[Size] = []
    spellings: dict[str, str] = {}
    name = ""
    for heading, depth in zip(names, _spread(depths), strict=True):
        with own:
            name = cells.designation(heading.undated()) if heading.short() not in ("", "<") else name
            if not name or not (heading.text or depth.text):
                raise heading.error(
                    Text("the column has values but no size.", "в столбце есть значения, но нет размера.")
                )
            name = spellings.setdefault(fold(name), name)
            size = cells.size_from(name, depth if depth.text or not record["all"].text else record["all"], unit.size)
            if any(o.name == name and (o.covers(size.hef_min) or size.covers(o.hef_min)) for o in sizes):
                text = Text(
                    "another column of {name} covers this embedment too.",
                    "эта глубина уже есть в другом столбце {name}.",
                )
                raise depth.error(text.format(name=name))
            _check_marks(row_marks + size.marks, depth.place, passport, problems)
            sizes.append(replace(size, marks=tuple(dict.fromkeys(row_marks + size.marks))))
    own.raise_any()
    return tuple(sizes), table


def _row(record: dict[str, Entry], entries: list[Entry], passport: Passport, problems: Problems) -> Row:
    name, common = record["parameter"], record["all"]
    if not name.short():
        raise name.error(Text("the row has values but no parameter.", "в строке есть значения, но нет параметра."))
    if common.text and all(entry.text in (common.text, "<", "") for entry in entries):
        entries = []
    if common.text and (extra := next(filled(entries), None)):
        raise extra.error(
            Text("the row already has a value for all sizes.", "в строке уже есть значение для всех размеров.")
        )
    read = []
    for entry in [common] if common.text else _spread(entries):
        read.append(Cell())
        with problems:
            read[-1] = cells.value_cell(entry)
            _check_marks(read[-1].marks, entry.place, passport, problems)
    table, marks = "", tuple[str, ...]()
    with problems:
        table, marks = _table(record["table"])
        _check_marks(marks, record["table"].place, passport, problems)
    own = Problems()
    with own:
        unit = cells.unit_name(record["unit"])
    with own:
        when = cells.conditions_in(record["when"], passport.options)
    own.raise_any()
    return Row(latin(name.text), unit, when, table, tuple(read), bool(common.text), marks, name.place)
