"""The table as a workbook: every case, the envelope, the supports, and what was checked."""

from collections.abc import Sequence
from typing import Any, BinaryIO

import numpy as np
import xlsxwriter

from ankerlex.engine.result import CheckResult, Result
from ankerlex.engine.sweep import Progress
from ankerlex.engine.text import EMPTY, Language, Text, number_text
from ankerlex.ui.case_table import columns as c
from ankerlex.ui.case_table.columns import Cell, Kind
from ankerlex.ui.texts import LEVELS, PROJECT_LABELS, STATUSES, VERDICTS, message_text

_TONES = {
    "pass": {},
    "fail": {"bg_color": "#FDE3E1", "font_color": "#9C0006"},
    "out_of_scope": {"bg_color": "#FFF2CC", "font_color": "#7F6000"},
}
_KINDS: dict[Kind, dict[str, object]] = {
    "text": {"num_format": "@", "align": "left", "indent": 1},
    "number": {},
    "ratio": {"num_format": "0." + "0" * c.DECIMALS, "align": "right"},
}
_HEADING = {"bold": True, "bg_color": "#DDEBF7", "text_wrap": True, "valign": "vcenter", "align": "center", "bottom": 1}
_WIDEST, _ABOUT_WIDTH, _LINE_HEIGHT = 60, 110, 15


def write_xlsx(result: Result, stream: BinaryIO, language: Language, progress: Progress | None) -> None:
    with xlsxwriter.Workbook(stream, {"constant_memory": True}) as book:
        _cases(_Sheet(book, Text("Load cases", "Сочетания"), language), result, progress)
        _envelope(_Sheet(book, Text("Envelope", "Огибающая"), language), result)
        if result.cases.loads.supports is not None:
            _supports(_Sheet(book, Text("Supports", "Опоры"), language), result)
        _about(_Sheet(book, Text("About", "Сведения"), language), result)


class _Sheet:
    """Rows go in from the top down, and none is kept in memory."""

    def __init__(self, book: Any, name: Text, language: Language) -> None:
        self.book, self.language, self.sheet = book, language, book.add_worksheet(name.into(language))
        self._row = 0
        self._widths: list[int] = []
        self._styles: dict[str, list[Any]] = {}
        self.sheet.set_landscape()
        self.sheet.fit_to_pages(1, 0)
        self.sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})

    def head(self, columns: Sequence[tuple[str, Kind]], count: int, frozen: int) -> None:
        for tone, colours in _TONES.items():
            self._styles[tone] = [self.book.add_format(_KINDS[kind] | colours) for _, kind in columns]
        self._widths = [max(8, len(words) // 3 + 3, *map(len, words.split())) + 2 for words, _ in columns]
        self.sheet.set_row(0, 4 * _LINE_HEIGHT if any(len(words) > 24 for words, _ in columns) else 2 * _LINE_HEIGHT)
        self.put([words for words, _ in columns], [self.book.add_format(_HEADING)] * len(columns))
        self.sheet.freeze_panes(1, frozen)
        self.sheet.autofilter(0, 0, count, len(columns) - 1)
        self.sheet.repeat_rows(0)

    def rows(self, rows: Sequence[Sequence[Cell]], tones: Sequence[str]) -> None:
        for column, down in enumerate(zip(*rows, strict=True)):
            words = (cell for cell in set(down) if isinstance(cell, str))
            longest = max((len(cell) * (1.35 if cell.isupper() else 1.05) for cell in words), default=0)
            self._widths[column] = min(max(self._widths[column], int(longest)), _WIDEST)
            self.sheet.set_column(column, column, self._widths[column] + 2)
        for cells, tone in zip(rows, tones, strict=True):
            self.put(cells, self._styles[tone])

    def table(self, columns: Sequence[tuple[Text, Kind]], rows: Sequence[tuple[str, Sequence[Cell | Text]]]) -> None:
        self.head([(heading.into(self.language), kind) for heading, kind in columns], len(rows), 1)
        said = [[cell.into(self.language) if isinstance(cell, Text) else cell for cell in cells] for _, cells in rows]
        self.rows(said, [tone for tone, _ in rows])

    def put(self, cells: Sequence[Cell], styles: Sequence[Any]) -> None:
        sheet, row = self.sheet, self._row
        for column, (cell, style) in enumerate(zip(cells, styles, strict=True)):
            if not isinstance(cell, str):
                sheet.write_number(row, column, cell, style)
            elif cell:
                # XlsxWriter takes a string between <r> and </r> for XML of its own, and does not escape it.
                sheet.write_string(row, column, c.printable(cell) + " " * cell.endswith("</r>"), style)
            else:
                sheet.write_blank(row, column, None, style)
        self._row += 1


def _cases(sheet: _Sheet, result: Result, progress: Progress | None) -> None:
    sweep, table = result.cases.sweep, c.columns(result, sheet.language)
    names = 2 if result.cases.loads.supports is None else 3
    sheet.head([(column.heading, column.kind) for column in table], len(result.cases), names)
    for rows in c.blocks(len(result.cases), progress):
        tones = np.select([sweep.undecided[rows], sweep.failed[rows]], ["out_of_scope", "fail"], "pass").tolist()
        sheet.rows(list(zip(*(column.cells(rows) for column in table), strict=True)), tones)


def _ratio(value: float | None, failed: bool) -> Cell:
    cell: Cell = "" if value is None else c.ratios(np.array([value]), np.array([failed]))[0]
    return cell


def _envelope(sheet: _Sheet, result: Result) -> None:
    def row(case: str, check: CheckResult) -> tuple[str, list[Cell | Text]]:
        sides = ("" if side is None else float(f"{side:.6g}") for side in (check.demand, check.resistance))
        numbers = (*sides, check.unit.name, _ratio(check.utilisation, check.status == "fail"))
        tone = {"fail": "fail", "not_checked": "out_of_scope"}.get(check.status, "pass")
        case = "" if check.status == "waived" else case
        return tone, [check.label, check.clause, case, *numbers, STATUSES[check.status], check.reason]

    columns: list[tuple[Text, Kind]] = [
        (Text("Check", "Проверка"), "text"),
        (Text("Clause", "Пункт"), "text"),
        (c.CASE, "text"),
        (Text("Demand", "Значение"), "number"),
        (Text("Limit", "Предел"), "number"),
        (Text("Unit", "Ед. изм."), "text"),
        (c.UTILISATION, "ratio"),
        (c.VERDICT, "text"),
        (Text("Reason", "Основание"), "text"),
    ]
    sheet.table(columns, [row(case, check) for case, check in result.cases.envelope()])


def _supports(sheet: _Sheet, result: Result) -> None:
    labels = {check.name: c.label(check) for check in result.cases.sweep.ratings}
    rows: list[tuple[str, Sequence[Cell | Text]]] = []
    for support in result.cases.supports():
        worst = support.worst
        ratio, check = _ratio(worst.utilisation, worst.verdict == "fail"), labels.get(worst.check or "", EMPTY)
        rows.append((worst.verdict, [support.name, support.count, VERDICTS[worst.verdict], ratio, worst.name, check]))
    columns: list[tuple[Text, Kind]] = [
        (c.SUPPORT, "text"),
        (Text("Load cases", "Сочетаний"), "number"),
        (c.VERDICT, "text"),
        (c.UTILISATION, "ratio"),
        (Text("Worst case", "Худшее сочетание"), "text"),
        (c.GOVERNING, "text"),
    ]
    sheet.table(columns, rows)


def _about(sheet: _Sheet, result: Result) -> None:
    anchor, cases = result.anchor, result.cases
    passport = anchor.revision.passport
    lines: list[tuple[Text, Text | str]] = [
        *((PROJECT_LABELS[key], value) for key, value in result.project.model_dump(exclude_defaults=True).items()),
        (c.VERDICT, VERDICTS[result.verdict]),
        (Text("Load cases", "Сочетаний"), str(len(cases))),
        (Text("Passing", "Проходят"), str(cases.tally("pass"))),
        (Text("Failing", "Не проходят"), str(cases.tally("fail"))),
        (LEVELS["out_of_scope"], str(cases.tally("out_of_scope"))),
        (Text("Anchor", "Анкер"), f"{passport.manufacturer} {passport.product} {anchor.size}"),
        (Text("Steel", "Сталь"), anchor.steel),
        (Text("Embedment hef, mm", "Глубина анкеровки hef, мм"), number_text(anchor.hef)),
        (Text("Temperature regime", "Температурный режим"), anchor.temperature),
        (Text("Edition", "Нормы"), result.title),
        (Text("Passport revision", "Редакция паспорта"), f"{anchor.revision.number} ({anchor.revision.fingerprint})"),
        (Text("Rules", "Правила"), f"{result.code} ({result.rules_hash})"),
        (Text("Program", "Программа"), f"Ankerlex {result.version}"),
        (Text("Load table", "Таблица нагрузок"), cases.loads.source),
        *((Text("Message", "Сообщение"), message_text(message)) for message in result.messages),
    ]
    plain = _KINDS["text"] | {"valign": "top", "text_wrap": True}
    styles = [sheet.book.add_format(plain | {"bold": True}), sheet.book.add_format(plain)]
    sheet.sheet.set_column(0, 0, 30)
    sheet.sheet.set_column(1, 1, _ABOUT_WIDTH)
    for name, value in lines:
        if value:
            sheet.put(
                [name.into(sheet.language), value if isinstance(value, str) else value.into(sheet.language)], styles
            )
