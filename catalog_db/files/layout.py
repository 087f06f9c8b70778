"""A passport laid out as the lines of a file, ready for any format."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ankerlex.catalog_db.files import vocabulary as words
from ankerlex.catalog_db.files.spelling import Spelling, marked
from ankerlex.catalog_db.files.values import DEPTH
from ankerlex.engine.passport import Cell, Passport, Row
from ankerlex.engine.text import Text

Content = str | float
DESCRIPTION = words.ASIDES.labels["description"]


@dataclass(frozen=True)
class OutLine:
    """`key` is the header row's key or the parameter. `description` stands left of a row of values, for people."""

    cells: Sequence[Content]
    key: str = ""
    description: str = ""


@dataclass(frozen=True)
class OutSection:
    name: str
    marker: str
    header: Sequence[str] = ()
    lines: list[OutLine] = field(default_factory=list)


def lay_out(passport: Passport, spelling: Spelling, labels: Mapping[str, Text]) -> list[OutSection]:
    """`labels` describes the parameters. Every section is there, even an empty one."""

    def section(name: str, columns: words.Words | None, lines: list[OutLine], extra: Sequence[str] = ()) -> OutSection:
        header = [*(spelling.word(columns, key) for key in columns.labels), *extra] if columns else []
        return OutSection(name, f"[{spelling.word(words.SECTIONS, name)}]", header, lines)

    def line(parameter: str, cells: Sequence[Content]) -> OutLine:
        label = labels[parameter].into(spelling.language) if spelling.language and parameter in labels else ""
        return OutLine([parameter, *cells], parameter, label)

    depths = line(DEPTH, [spelling.unit("mm"), "", passport.depth_table, "", *map(spelling.depths, passport.sizes)])
    values = [depths, *(line(row.parameter, _row(row, spelling)) for row in passport.rows)]
    regimes = [OutLine([r.name, r.lowest, r.long_term, r.short_term]) for r in passport.regimes]
    notes = [
        OutLine([n.mark, spelling.word(words.NOTE_KINDS, n.kind), n.printed, n.text.en, n.text.ru])
        for n in passport.notes
    ]
    return [
        section("passport", None, _head(passport, spelling)),
        section("regimes", words.REGIME_COLUMNS, regimes),
        section("values", words.VALUE_COLUMNS, values, [size.name for size in passport.sizes]),
        section("notes", words.NOTE_COLUMNS, notes),
        section("rules", None, [OutLine([text]) for text in passport.rules.split("\n") if passport.rules]),
    ]


def _head(passport: Passport, spelling: Spelling) -> list[OutLine]:
    """A list takes a cell for each item in a sheet, where a comma could be mistaken for a decimal mark."""
    head: dict[str, Sequence[Content]] = {
        "format": [str(words.FORMAT)],
        "manufacturer": [passport.manufacturer],
        "product": [passport.product],
        "type": [spelling.word(words.TYPES, passport.type)],
        "source": [passport.source],
        "valid_from": [str(passport.valid_from or "")],
        "valid_until": [str(passport.valid_until or "")],
        "remark_en": [passport.remark.en],
        "remark_ru": [passport.remark.ru],
    }
    for dimension, values in passport.covers.items():
        items = [(value,) for value in values] if spelling.language else [values]
        head[dimension] = [spelling.values(dimension, item) for item in items]
    return [OutLine([spelling.word(words.HEADER, key), *cells], key) for key, cells in head.items()]


def _row(row: Row, spelling: Spelling) -> list[Content]:
    def content(cell: Cell) -> Content:
        return cell.number if cell.number is not None and not cell.marks else spelling.cell(cell)

    lead = [spelling.unit(row.unit), spelling.conditions(row.when), marked(row.table, row.marks)]
    return [*lead, *([] if row.shared else [""]), *map(content, row.cells)]
