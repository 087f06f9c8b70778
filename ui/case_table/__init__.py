"""Every load case of a result, one to a row, as a workbook or as CSV."""

import io
from typing import BinaryIO

from ankerlex.engine.problems import refuse
from ankerlex.engine.result import Result
from ankerlex.engine.sweep import Progress
from ankerlex.engine.text import Language, Text, listing
from ankerlex.ui.case_table.to_csv import write_csv
from ankerlex.ui.case_table.to_xlsx import write_xlsx

SUFFIXES = (".xlsx", ".csv")
#: A longer workbook takes minutes to write and to open.
MOST_XLSX_ROWS = 250_000


def case_table(result: Result, suffix: str, lang: Language, progress: Progress | None = None) -> bytes:
    stream = io.BytesIO()
    write_case_table(result, stream, suffix, lang, progress)
    return stream.getvalue()


def write_case_table(
    result: Result, stream: BinaryIO, suffix: str, lang: Language, progress: Progress | None = None
) -> None:
    require_format(suffix, len(result.cases))
    (write_csv if suffix == ".csv" else write_xlsx)(result, stream, lang, progress)


def require_format(suffix: str, rows: int = 0, field: str = "") -> None:
    """Refuses a format that is unknown, or that cannot hold so many rows."""
    if suffix not in SUFFIXES:
        text = Text("the file's extension chooses the table's format.", "формат таблицы задаётся расширением файла.")
        raise refuse(text + listing(SUFFIXES), field=field)
    if suffix == ".xlsx" and rows > MOST_XLSX_ROWS:
        text = Text(
            "XLSX takes up to {most} load cases, and there are {rows}. Write CSV instead: it has no limit.",
            "в XLSX записывается не более {most} сочетаний, а их {rows}. Выберите CSV: в нём ограничения нет.",
        )
        raise refuse(text.format(most=MOST_XLSX_ROWS, rows=rows), field=field)
