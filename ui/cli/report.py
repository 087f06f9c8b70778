"""`--report`, which `check` and `calc` share."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ankerlex.engine.text import Text
from ankerlex.ui.cli.options import option
from ankerlex.ui.cli.terminal import Terminal

if TYPE_CHECKING:
    from ankerlex.engine.calc import Calculation
    from ankerlex.engine.result import Result


def report_option(terminal: Terminal) -> Any:
    about = Text("Write a report: .pdf, .docx or .html.", "Записать отчёт: .pdf, .docx или .html.")
    return option(terminal, "--report", about, "FILE")


def report_writer(terminal: Terminal, path: Path | None) -> Callable[["Result | Calculation"], None]:
    """What writes the report, if one is asked for. A path that cannot take one is refused at once."""
    if path is None:
        return lambda _result: None
    from ankerlex.ui.reports.writer import check_destination, write_report

    check_destination(path)
    return lambda result: write_report(result, path, terminal.language)
