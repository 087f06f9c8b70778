"""A load table and its mapping, in the terminal and as a file to edit. A proposal's signs are left open in both."""

import math
import re
import textwrap
from dataclasses import replace

from ankerlex.engine.job import Loads
from ankerlex.engine.language.units import known_unit
from ankerlex.engine.load_tables import LoadMapping, Table, mapping_as_toml
from ankerlex.engine.load_tables.mapping import DESIGN, usual
from ankerlex.engine.text import EMPTY, Text, fold, joined, number_text, shorten
from ankerlex.ui.cli.check_rows import CASE
from ankerlex.ui.cli.terminal import STYLES, Cell, Terminal
from ankerlex.ui.texts import LEVELS

_ROWS, _COLUMNS = 5, 12
_LAYOUTS = {
    "plain": Text("Ankerlex's own columns", "столбцы Ankerlex"),
    "lira": Text("LIRA-SAPR, forces in bars", "ЛИРА-САПР, усилия в стержнях"),
    "scad": Text("SCAD, forces in bars", "SCAD, усилия в стержнях"),
    "unknown": Text("not recognised", "не распознан"),
}
_AXES = Text(
    "Axes are right-handed: x and y lie on the concrete face, and z points out of it. "
    "Loads act on the fastening, at the centre of the group.",
    "Оси правые: x и y лежат на поверхности бетона, z направлена из бетона. "
    "Нагрузки действуют на крепление в центре группы анкеров.",
)
_POSITIVE = {
    "N": Text("pulls", "растягивает анкеры"),
    "Vx": Text("acts along +x", "направлена по +x"),
    "Vy": Text("acts along +y", "направлена по +y"),
    "Mx": Text("lifts the +y side", "отрывает сторону +y"),
    "My": Text("lifts the −x side", "отрывает сторону −x"),
    "T": Text("turns x towards y", "вращает от x к y"),
}
_TO_CONFIRM = Text(
    "THIS IS A PROPOSAL, NOT A CONFIRMED MAPPING. Which column is which load, and its sign, depend on your model. "
    'Check each column and unit, and replace each "?" with 1 or -1. Until then the file is refused.',
    "ЭТО ПРЕДЛОЖЕНИЕ, А НЕ ПОДТВЕРЖДЁННОЕ СООТВЕТСТВИЕ. Выбор столбцов и знаки зависят от вашей модели. "
    'Проверьте столбцы и единицы и замените каждый "?" на 1 или -1. До этого файл не принимается.',
)
_HOW_TO_ASSIGN = Text(
    "List each column in names or ignored, or give it to a load, as in:",
    "Укажите каждый столбец в names или ignored либо назначьте его нагрузке, например:",
)
_EXAMPLE = ("[loads.N]", 'column = "Fz"', "sign = -1", 'unit = "kN"')


class MappingView:
    def __init__(self, terminal: Terminal, table: Table, given: LoadMapping | None) -> None:
        self._terminal, self._table, self._given = terminal, table, given
        self._mapping = given or table.proposed
        self.confirmed = given is not None or table.certain
        used = set(map(fold, self._mapping.columns))
        self._unassigned = tuple(header for header in table.headers if fold(header) not in used)

    def trial(self) -> LoadMapping | None:
        """The mapping to read the first rows by, if there is enough of one."""
        mapping = self._mapping
        if self.confirmed:
            return mapping
        usable = any(load in DESIGN for load in mapping.loads)
        return replace(mapping, ignored=(*mapping.ignored, *self._unassigned)) if usable else None

    def show_table(self) -> None:
        terminal, table = self._terminal, self._table
        terminal.say(table.name)
        terminal.say(Text("Layout: ", "Формат: ") + _LAYOUTS[table.layout])
        for doubt in table.doubts:
            terminal.say((doubt, STYLES["warning"]))
        terminal.heading(Text("The first rows of the file", "Первые строки файла"))
        rows = ([shorten(cell, 30) for cell in row[:_COLUMNS]] for row in table.preview[:_ROWS])
        terminal.table(table.headers[:_COLUMNS], rows)
        if more := table.headers[_COLUMNS:]:
            terminal.say(Text("Further columns: ", "Остальные столбцы: "), ", ".join(more))

    def show_mapping(self) -> None:
        terminal, mapping = self._terminal, self._mapping
        terminal.heading(
            Text("Proposed mapping: NOT CONFIRMED", "Предлагаемое соответствие: НЕ ПОДТВЕРЖДЕНО")
            if not self.confirmed
            else Text("Mapping, from your file", "Соответствие из вашего файла")
            if self._given
            else Text("Mapping, from the headers", "Соответствие по заголовкам")
        )
        rows = []
        for load in dict.fromkeys([*DESIGN, *mapping.loads]):
            if source := mapping.loads.get(load):
                sign = "?" if not self.confirmed else "+" if source.sign > 0 else "−"
                cells: list[Cell] = [sign, source.column, known_unit(source.unit).name]
            else:
                cells = ["", Text("none: zero", "нет: ноль"), ""]
            rows.append([load, *cells, _POSITIVE[load.rpartition(".")[2]]])
        headings = [Text("Load", "Нагрузка"), Text("Sign", "Знак"), Text("Column", "Столбец"), Text("Unit", "Единица")]
        terminal.table([*headings, Text("When positive", "При знаке плюс")], rows)
        terminal.say((_AXES, "dim"))
        for line in self._other_columns():
            terminal.say(line)

    def show_loads(self, loads: Loads) -> None:
        terminal = self._terminal
        terminal.heading(
            Text("The first load cases of {all}", "Первые сочетания из {all}").format(all=len(loads.names))
            if self.confirmed
            else Text("The first load cases, if every sign were +", "Первые сочетания, если бы все знаки были «+»")
        )
        columns = {name.removeprefix("load."): values for name, values in loads.columns.items()}
        labels = [(Text("Row", "Строка"), loads.rows), (Text("Support", "Опора"), loads.supports), (CASE, loads.names)]
        given = [(heading, cells) for heading, cells in labels if cells is not None]
        headings = [*(heading for heading, _ in given), *(Text.same(f"{n}, ") + usual(n).name for n in columns)]
        rows: list[list[Cell]] = [
            [
                *(str(cells[case]) for _, cells in given),
                *(_number(values[case] / usual(name).size) for name, values in columns.items()),
            ]
            for case in range(min(_ROWS, len(loads.names)))
        ]
        terminal.table(headings, rows, range(len(given), len(headings)))
        for note in loads.notes if self.confirmed else ():
            terminal.complain(LEVELS["note"] + Text.same(": ") + note)

    def as_file(self) -> str:
        words, toml = self._terminal.words, mapping_as_toml(self._mapping)
        signs = joined((Text.same(f"{load} > 0 ") + meaning for load, meaning in _POSITIVE.items()), "; ")
        notes = [_AXES, signs + Text.same("."), Text("Load = sign × column.", "Нагрузка = sign × столбец.")]
        example: tuple[str, ...] = ()
        if not self.confirmed:
            notes = [_TO_CONFIRM, *self._table.doubts, *notes]
            toml = re.sub(r"(?m)^sign = -?1$", 'sign = "?"', toml)
            if self._unassigned:
                notes, example = [*notes, self._other_columns()[-1], _HOW_TO_ASSIGN], _EXAMPLE
        lines = [*(line for note in notes for line in textwrap.wrap(words(note), 100)), *example]
        return "".join(f"# {line}\n" for line in lines) + "\n" + toml

    def _other_columns(self) -> list[Text]:
        mapping = self._mapping
        uses = {
            Text("Names of cases: ", "Имена сочетаний: "): mapping.names,
            Text("Supports: ", "Опоры: "): () if mapping.support is None else (mapping.support,),
            Text("Not read: ", "Не читаются: "): mapping.ignored,
            Text("Not assigned: ", "Не назначены: "): self._unassigned,
        }
        return [use + Text.same(", ".join(headers)) for use, headers in uses.items() if headers]


def _number(value: float) -> Text:
    return EMPTY if math.isnan(value) else number_text(value, 6)
