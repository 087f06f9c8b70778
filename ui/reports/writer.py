"""A report as the bytes of a file, in the format that its suffix names."""

from importlib.util import find_spec
from pathlib import Path

from ankerlex.engine.calc import Calculation
from ankerlex.engine.files import file_error, replacing
from ankerlex.engine.language.limits import allowance, limit
from ankerlex.engine.problems import refuse
from ankerlex.engine.result import Result
from ankerlex.engine.text import Language, Text, listing
from ankerlex.ui.reports.calculation import calculation_report
from ankerlex.ui.reports.document import extent
from ankerlex.ui.reports.fastening import fastening_report
from ankerlex.ui.reports.to_docx import to_docx
from ankerlex.ui.reports.to_html import to_html
from ankerlex.ui.reports.to_pdf import to_pdf

_FORMATS = {".pdf": to_pdf, ".docx": to_docx, ".html": to_html}
SUFFIXES = tuple(_FORMATS)
_EXTENT = limit(
    100_000,
    "the report would run to hundreds of pages. Simplify the rules, or shorten their labels.",
    "отчёт занял бы сотни страниц. Упростите правила или сократите их подписи.",
)


def report(result: Result | Calculation, suffix: str, language: Language) -> bytes:
    _require_format(suffix, "report")
    with allowance():
        if isinstance(result, Result):
            document = fastening_report(result, language)
        else:
            document = calculation_report(result, language)
    _EXTENT.require(extent(document), field="report")
    return _FORMATS[suffix](document)


def check_destination(path: Path) -> None:
    """Refuses, before anything is calculated, a file that no report can be written to."""
    _require_format(path.suffix.lower(), str(path))
    if path.is_dir() or not path.parent.is_dir():
        raise file_error(path, FileNotFoundError())


def write_report(result: Result | Calculation, path: Path, language: Language) -> None:
    data = report(result, path.suffix.lower(), language)
    with replacing(path) as temporary:
        temporary.write_bytes(data)


def _require_format(suffix: str, field: str) -> None:
    if suffix not in _FORMATS:
        text = Text("the file's extension chooses the report's format.", "формат отчёта задаётся расширением файла.")
        raise refuse(text + listing(SUFFIXES), field=field)
    if suffix == ".docx" and find_spec("pypandoc") is None:
        text = Text(
            "a Word report needs one more package: pip install pypandoc_binary. PDF and HTML work without it.",
            "для отчёта Word нужен ещё один пакет: pip install pypandoc_binary. PDF и HTML работают без него.",
        )
        raise refuse(text, field=field)
