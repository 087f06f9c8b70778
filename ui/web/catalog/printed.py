"""A passport as HTML that looks like its printed tables."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby

from ankerlex.catalog_db.files import vocabulary as words
from ankerlex.catalog_db.files.spelling import Spelling
from ankerlex.catalog_db.files.values import DEPTH
from ankerlex.engine.language.notation import symbol_of
from ankerlex.engine.language.units import known_unit
from ankerlex.engine.passport import Cell, Passport, Row, Size
from ankerlex.engine.text import EMPTY, Text
from ankerlex.ui.web.catalog.parts import heading, table
from ankerlex.ui.web.context import escaped, language

_LEGEND = Text(
    "In the tables *) means not decisive, a dash means not permitted, and an empty cell means not stated.",
    "В таблицах *) означает «не является определяющим», прочерк — «не допускается», пустая ячейка — «не указано».",
)
#: A cell that has several notes takes the colour of the first of these.
_KINDS = ("uncertain", "correction", "footnote")


def passport_html(passport: Passport, labels: Mapping[str, Text]) -> str:
    sheet = _Sheet(passport, labels)
    sources = sorted(dict.fromkeys(row.table for row in passport.rows), key=_in_number_order)
    tables = [sheet.table(source, [row for row in passport.rows if row.table == source]) for source in sources]
    own = (
        heading(Text("The passport’s own rules", "Собственные правила паспорта"))
        + f"<pre>{escaped(passport.rules)}</pre>"
    )
    parts = [sheet.head(), *(tables or [sheet.table("", [])]), own if passport.rules else ""]
    return f'<div class="catalog-passport">{"".join(parts)}</div>'


def _in_number_order(source: str) -> list[str]:
    return [part.zfill(9) for part in re.findall(r"\d+|\D+", source)]


def _symbol(name: str) -> str:
    symbol = symbol_of(name.removeprefix("own."))
    above = f"<sup>{escaped(symbol.above)}</sup>" * bool(symbol.above)
    below = f"<sub>{escaped(symbol.below)}</sub>" * bool(symbol.below)
    return f'<span class="symbol" title="{escaped(name)}"><i>{escaped(symbol.letter)}</i>{above}{below}</span>'


class _Sheet:
    def __init__(self, passport: Passport, labels: Mapping[str, Text]) -> None:
        self.passport, self.labels, self.spelling = passport, labels, Spelling(language())
        self.notes = {note.mark: (number, note) for number, note in enumerate(passport.notes, 1)}

    def head(self) -> str:
        passport, spelling = self.passport, self.spelling
        dates = {"valid_from": passport.valid_from, "valid_until": passport.valid_until}
        facts = {"source": passport.source} | {key: f"{day:%d.%m.%Y}" for key, day in dates.items() if day}
        facts |= {dimension: spelling.values(dimension, values) for dimension, values in passport.covers.items()}
        html = "".join(
            f"<div><dt>{escaped(words.HEADER.labels[k])}</dt><dd>{escaped(v)}</dd></div>" for k, v in facts.items()
        )
        html = f"<dl>{html}</dl>" + f"<p>{escaped(passport.remark)}</p>" * bool(passport.remark)
        used = {mark for row in passport.rows for mark in _marks(row)} | self._size_marks()
        html += self._notes(self.notes.keys() - used)
        if passport.regimes:
            rows = ([r.name, *map(spelling.number, (r.lowest, r.long_term, r.short_term))] for r in passport.regimes)
            html += heading(Text("Temperature regimes", "Температурные режимы"))
            html += table("regimes", words.REGIME_COLUMNS.labels.values(), rows)
        return html + f'<p class="catalog-hint">{escaped(_LEGEND)}</p>'

    def table(self, source: str, rows: Sequence[Row]) -> str:
        sizes, columns = self.passport.sizes, words.VALUE_COLUMNS.labels
        head = "".join(f"<th>{escaped(columns[key])}</th>" for key in ("parameter", "when"))
        head += "".join(
            f'<th colspan="{len(list(run))}">{escaped(name)}</th>' for name, run in groupby(s.name for s in sizes)
        )
        depths = self._merged((escaped(self._depths(size)), size.marks) for size in sizes)
        body = f'<tr class="depths">{self._label(DEPTH, "mm", 1)}<td class="when"></td>{depths}</tr>'
        for (name, unit), same in groupby(rows, lambda row: (row.parameter, row.unit)):
            group = list(same)
            for index, row in enumerate(group):
                when = self._cell(escaped(self.spelling.conditions(row.when)), row.marks, "when")
                cells = self._merged(((self._value(c), c.marks) for c in map(row.cell, range(len(sizes)))), row.marks)
                body += f"<tr>{'' if index else self._label(name, unit, len(group))}{when}{cells}</tr>"
        title = columns["table"] + Text.same(f" {source}") if source else words.SECTIONS.labels["values"]
        notes = self._notes({mark for row in rows for mark in _marks(row)} | self._size_marks())
        grid = (
            f'<table><col class="label"><col class="when"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'
        )
        return f'{heading(title)}<div class="printed">{grid}</div>{notes}'

    def _size_marks(self) -> set[str]:
        return {mark for size in self.passport.sizes for mark in size.marks}

    def _depths(self, size: Size) -> str:
        low, high = self.spelling.number(size.hef_min), self.spelling.number(size.hef_max)
        return low if low == high else f"{low}…{'' if size.max_included else '<'}{high}"

    def _label(self, name: str, unit: str, rows: int) -> str:
        measure = escaped(known_unit(unit).name)
        label = f"{escaped(self.labels.get(name, EMPTY))} {_symbol(name)}{f', {measure}' if measure else ''}"
        return f'<th scope="row" rowspan="{rows}">{label}</th>'

    def _value(self, cell: Cell) -> str:
        if cell.kind == "formula":
            pieces = re.split(r"((?:own\.)?\b[A-Za-z]\w*_\w+|own\.\w+)", cell.formula.replace(" * ", " · "))
            return "".join(_symbol(piece) if index % 2 else escaped(piece) for index, piece in enumerate(pieces))
        return "—" if cell.kind == "not_permitted" else escaped(self.spelling.cell(Cell(cell.kind, cell.number)))

    def _merged(self, cells: Iterable[tuple[str, tuple[str, ...]]], shared: tuple[str, ...] = ()) -> str:
        return "".join(
            self._cell(html, marks, "value", len(list(run)), shared) for (html, marks), run in groupby(cells)
        )

    def _cell(self, html: str, marks: tuple[str, ...], role: str, span: int = 1, shared: tuple[str, ...] = ()) -> str:
        """The marks that the whole row shares colour the cell, but are numbered only once."""
        notes = [self.notes[mark] for mark in (*marks, *shared)]
        kind = next((kind for kind in _KINDS if any(note.kind == kind for _, note in notes)), "")
        signs = "".join(f'<sup class="mark">{number})</sup>' for number, _ in notes[: len(marks)])
        tip = "\n".join(escaped(note.text) for _, note in notes)
        return f'<td class="{role} {kind}" colspan="{span}" title="{tip}">{html}{signs}</td>'

    def _notes(self, marks: set[str]) -> str:
        lines = []
        for number, note in (found for mark, found in self.notes.items() if mark in marks):
            printed = (
                Text(" Printed: “{it}”.", " Напечатано: «{it}».").format(it=note.printed) if note.printed else EMPTY
            )
            kind = f'<span class="{note.kind}">{number}) {escaped(words.NOTE_KINDS.labels[note.kind])}</span>'
            lines.append(f'<p class="note">{kind} {escaped(note.text).rstrip(".")}.{escaped(printed)}</p>')
        return "".join(lines)


def _marks(row: Row) -> set[str]:
    return {*row.marks, *(mark for cell in row.cells for mark in cell.marks)}
