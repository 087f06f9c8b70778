"""A table's rows turned into load cases by a mapping."""

from collections.abc import Callable, Iterator
from pathlib import PurePath

import numpy as np

from ankerlex.engine.job import Loads
from ankerlex.engine.language.units import known_unit
from ankerlex.engine.load_tables.conversion import Conversion
from ankerlex.engine.load_tables.headers import same_unit
from ankerlex.engine.load_tables.mapping import DESIGN, LoadMapping
from ankerlex.engine.load_tables.names import make_unique
from ankerlex.engine.load_tables.table import Table
from ankerlex.engine.problems import InputError, Problem, refuse
from ankerlex.engine.text import Text, fold, shorten, suggest

_UNCONFIRMED = Text(
    "the table cannot be read without a confirmed mapping of its columns, signs and units.",
    "таблицу нельзя прочитать, пока не подтверждено соответствие её столбцов, знаков и единиц.",
)
_AMBIGUOUS = Text(
    "in “{found}” the mark may divide decimals or thousands, and the table does not show which. "
    "Use one decimal mark throughout, and no thousands mark; or add a decimal place: {found}0.",
    "в «{found}» знак может отделять и дробную часть, и тысячи, а по таблице это не определить. "
    "Используйте один десятичный разделитель и не отделяйте тысячи либо добавьте разряд: {found}0.",
)
_DECIMALS = Text(
    "In numbers such as {found}, the mark is decimal.", "В числах вида {found} знак отделяет дробную часть."
)
_THOUSANDS = Text(
    "In numbers such as {found}, the mark divides thousands.", "В числах вида {found} знак отделяет тысячи."
)


def read_loads(
    table: Table, mapping: LoadMapping | None = None, progress: Callable[[int, int], None] | None = None
) -> Loads:
    """Every row as a load case, in N and N·mm. Passing a mapping confirms it. `progress` gets rows done and in all."""
    if mapping is None:
        if not table.certain:
            raise InputError(Problem(text, table.name) for text in (_UNCONFIRMED, *table.doubts))
        mapping = table.proposed
    if faults := list(mapping.faults()) or list(_other_headers(table, mapping)) or list(_other_units(table, mapping)):
        raise InputError(Problem(text, table.name) for text in faults)
    read = Conversion(table, mapping)
    read.run(progress)
    thousands, notes = _settle_marks(read)
    read.faults.raise_any()
    if thousands:
        read = Conversion(table, mapping, thousands)
        read.run(progress)
        read.faults.raise_any()
    columns = read.columns()
    if not any(np.any(values) for load, values in columns.items() if load in DESIGN):
        text = Text("the table has no loads other than zero.", "в таблице нет ненулевых нагрузок.")
        raise refuse(text, field=table.name)
    make_unique(read.names, read.supports, read.rows)
    table.notes = [*table.notes_on(mapping), *notes, *read.notes()]
    if progress:
        progress(table.outline.source.size, table.outline.source.size)
    named = {f"load.{load}": values for load, values in columns.items()}
    return Loads(read.names, named, read.supports, read.rows, PurePath(table.name).name, tuple(table.notes))


def _other_headers(table: Table, mapping: LoadMapping) -> Iterator[Text]:
    present, mapped = set(map(fold, table.headers)), set(map(fold, mapping.columns))
    for header in mapping.columns:
        if fold(header) not in present:
            text = Text(
                "the mapping names the column “{it}”, which the table lacks.",
                "в соответствии указан столбец «{it}», которого нет в таблице.",
            )
            yield text.format(it=shorten(header)) + suggest(header, table.headers)
    for header in table.headers:
        if fold(header) not in mapped:
            yield Text(
                "the mapping neither uses nor ignores the column “{it}”.",
                "столбец «{it}» не назначен и не указан среди пропускаемых.",
            ).format(it=shorten(header))


def _other_units(table: Table, mapping: LoadMapping) -> Iterator[Text]:
    for load, source in mapping.loads.items():
        stated, unit = table.proposal.stated_unit(table.column(source.column), load), known_unit(source.unit)
        if stated and not same_unit(stated, unit):
            yield Text(
                "the table gives “{it}” in {stated}, but the mapping reads it as {load} in {unit}.",
                "в таблице столбец «{it}» задан в {stated}, а в соответствии он читается как {load} в {unit}.",
            ).format(it=shorten(source.column), stated=stated.name, load=load, unit=unit.name)


def _settle_marks(read: Conversion) -> tuple[str, list[Text]]:
    """The mark that divides thousands, if one does, and a note where that took judgement."""
    outline, thousands, notes = read.table.outline, "", []
    headers = "".join(source.column for source in read.mapping.loads.values())
    russian = any("а" <= letter <= "я" for letter in headers.lower())
    for mark, (row, header, found) in read.numbers.ambiguous.items() if not read.faults.full else ():
        divides = read.numbers.divides_thousands(mark, outline.source.separator, russian)
        if divides is None:
            read.faults.add(row, _AMBIGUOUS.format(found=found), header)
        elif divides:
            thousands = mark
            notes.append(_THOUSANDS.format(found=found))
        elif mark not in read.numbers.decimal:
            notes.append(_DECIMALS.format(found=found))
    return thousands, notes
