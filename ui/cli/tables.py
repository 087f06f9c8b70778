"""Load tables in and out: the options and steps that `check`, `select` and `loads` share."""

import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ankerlex.engine.files import file_error, read_bytes, replacing
from ankerlex.engine.problems import InputError, Problem, refuse
from ankerlex.engine.text import Text
from ankerlex.ui.cli.options import option
from ankerlex.ui.cli.terminal import Terminal

if TYPE_CHECKING:
    from ankerlex.engine.job import Loads
    from ankerlex.engine.load_tables import LoadMapping, Table
    from ankerlex.engine.result import Result

READING = Text("Reading the table", "Чтение таблицы")


def loads_option(terminal: Terminal) -> Any:
    about = Text(
        "A table (CSV, XLSX, XLS) to use instead of the job's loads.",
        "Таблица (CSV, XLSX, XLS) вместо нагрузок из задания.",
    )
    return option(terminal, "--loads", about, "TABLE")


def mapping_option(terminal: Terminal) -> Any:
    about = Text("A file that says which column is which load.", "Файл соответствия столбцов таблицы нагрузкам.")
    return option(terminal, "--mapping", about, "FILE")


def sheet_option(terminal: Terminal) -> Any:
    return option(terminal, "--sheet", Text("The workbook's sheet to read.", "Какой лист книги читать."), "NAME")


def open_loads(path: Path, mapping: Path | None, sheet: str | None) -> tuple["Table", "LoadMapping | None"]:
    from ankerlex.engine.load_tables import MAX_MAPPING_BYTES, SeveralSheets, open_table_file, parse_mapping

    saved = None if mapping is None else parse_mapping(read_bytes(mapping, MAX_MAPPING_BYTES), str(mapping))
    try:
        return open_table_file(path, sheet), saved
    except SeveralSheets as error:
        how = Text('Name it with --sheet, as in --sheet "{it}".', 'Укажите его в --sheet, например: --sheet "{it}".')
        raise InputError([*error.problems, Problem(how.format(it=error.sheets[0]))]) from None


def read_table(terminal: Terminal, path: Path | None, mapping: Path | None, sheet: str | None) -> "Loads | None":
    if path is None:
        if mapping is not None or sheet is not None:
            text = Text("needs a table in --loads.", "нужна таблица в --loads.")
            raise refuse(text, field="--sheet" if mapping is None else "--mapping")
        return None
    from ankerlex.engine.load_tables import read_loads

    table, saved = open_loads(path, mapping, sheet)
    try:
        with terminal.progress(READING) as progress:
            return read_loads(table, saved, progress)
    except InputError as error:
        if saved is None and not table.certain:
            raise InputError([*error.problems, Problem(way_forward(path, sheet))]) from None
        raise


def way_forward(path: Path, sheet: str | None, saved: Path | None = None) -> Text:
    """The steps to a confirmed mapping; the first is left out once a proposal is `saved`."""
    steps = [
        Text("Save the proposal: {save}", "Сохраните предложенное соответствие: {save}"),
        Text(
            "In {file}, check each column and unit against your model, and set each sign.",
            "В файле {file} сверьте столбцы и единицы со своей моделью и задайте каждый знак.",
        ),
        Text("See how the table is then read: {look}", "Посмотрите, как при этом читается таблица: {look}"),
        Text('Add --mapping "{file}" to check or select.', 'Добавьте --mapping "{file}" к команде check или select.'),
    ]
    text = Text("To confirm a mapping:", "Чтобы подтвердить соответствие:")
    for number, step in enumerate(steps[1:] if saved else steps, 1):
        text += Text.same(f"\n  {number}. ") + step
    file = saved or "mapping.toml"
    command = f'ankerlex loads "{path}"' + ("" if sheet is None else f' --sheet "{sheet}"')
    return text.format(file=file, save=f"{command} --save-mapping {file}", look=f'{command} --mapping "{file}"')


def check_out(path: Path, inputs: Iterable[Path | None]) -> None:
    """Refuses, before a long run, a file that its rows could not be written to."""
    from ankerlex.ui.case_table import require_format

    require_format(path.suffix.lower(), field=str(path))
    try:
        if path.exists():
            if any(given and given.exists() and path.samefile(given) for given in inputs):
                text = Text(
                    "this file is an input, and is never overwritten. Choose another name.",
                    "это исходный файл, он не перезаписывается. Выберите другое имя.",
                )
                raise refuse(text, field=str(path))
            # Windows refuses this while Excel has the file open.
            path.open("r+b").close()
        tempfile.TemporaryFile(dir=path.parent).close()
    except OSError as error:
        raise file_error(path, error) from None


def check_rows(path: Path, loads: "Loads") -> None:
    from ankerlex.ui.case_table import require_format

    require_format(path.suffix.lower(), len(loads.names), str(path))


def write_out(terminal: Terminal, result: "Result", path: Path) -> None:
    from ankerlex.ui.case_table import write_case_table

    writing = Text("Writing the results", "Запись результатов")
    with replacing(path) as temporary, temporary.open("wb") as stream, terminal.progress(writing) as progress:
        write_case_table(result, stream, path.suffix.lower(), terminal.language, progress)
