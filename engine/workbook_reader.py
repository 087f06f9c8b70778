"""A program of its own that reads one workbook from its input, and writes the sheets, or why not, to its output.

The reader is native code that trusts the sizes that a file states. A false one makes it abort or loop, which no
Python code can catch, so it runs apart and under caps. It imports nothing of Ankerlex, and so starts at once.
"""

import io
import pickle
import sys
from contextlib import suppress

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum


def _cap(memory: int, seconds: int) -> None:
    if sys.platform != "win32":
        import resource

        for kind, most in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_AS, memory), (resource.RLIMIT_CPU, seconds)):
            # A tighter cap may be in force already, and macOS has none on memory.
            with suppress(ValueError, OSError):
                resource.setrlimit(kind, (most, most))


def _read(data: bytes, most_rows: int, most_columns: int, cells: int, characters: int) -> tuple[str, object]:
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except PasswordError:
        return "password", None
    sheets = []
    for name in [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]:
        sheet = book.get_sheet_by_name(name)
        height, width = (last + 1 for last in sheet.end or (0, 0))
        if (cells := cells - height * width) < 0 or height > most_rows or width > most_columns:
            return "large", name
        rows = sheet.to_python(skip_empty_area=False) if sheet.end else []
        # One shared string may stand in every cell.
        if (characters := characters - sum([len(c) for row in rows for c in row if type(c) is str])) < 0:
            return "large", name
        sheets.append((name, rows, sheet.merged_cell_ranges or ()))
    return "sheets", sheets


if __name__ == "__main__":
    memory, seconds, *sizes = map(int, sys.argv[1:])
    _cap(memory, seconds)
    pickle.dump(_read(sys.stdin.buffer.read(), *sizes), sys.stdout.buffer)
