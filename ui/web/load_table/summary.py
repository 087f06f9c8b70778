"""A table's result: a verdict for each support, and the envelope."""

from collections.abc import Sequence

from ankerlex.engine.result import CheckResult, Result, Support
from ankerlex.engine.text import Text
from ankerlex.ui.texts import VERDICTS, utilisation_text
from ankerlex.ui.web.check.form import Form
from ankerlex.ui.web.check.inputs import heading
from ankerlex.ui.web.check.results import figure_of
from ankerlex.ui.web.load_table.panel import SUPPORT
from ankerlex.ui.web.parts import CASE, UTILISATION, Cell, counted, hint, table

_MOST_SUPPORTS = 500


def table_summary(form: Form, result: Result) -> None:
    if supports := form.memory.keep("supports", result.cases, result.cases.supports):
        _supports(supports)
    if envelope := [(case, check) for case, check in result.cases.envelope() if _tells(check)]:
        heading(Text("Envelope: each check in its worst case", "Огибающая: худшее сочетание для каждой проверки"))
        table(
            [(Text("Check", "Проверка"), ""), (CASE, ""), (UTILISATION, "number")],
            ([(check.label, ""), (case, ""), (figure_of(check), f"number {check.status}")] for case, check in envelope),
            "envelope",
        )


def _tells(check: CheckResult) -> bool:
    return check.utilisation is not None or check.status == "fail"


def _supports(supports: Sequence[Support]) -> None:
    def row(support: Support) -> list[Cell]:
        worst = support.worst
        figure = "" if worst.utilisation is None else utilisation_text(worst.utilisation, worst.verdict == "fail", 2)
        return [
            (support.name, ""),
            (counted(support.count), "number"),
            (worst.name, ""),
            (figure, "number"),
            (VERDICTS[worst.verdict], worst.verdict),
        ]

    heading(Text("Supports, the least safe first", "Опоры, начиная с наиболее нагруженных"))
    ordered = sorted(supports, key=lambda support: support.urgency)
    headings: list[Cell] = [
        (SUPPORT, ""),
        (Text("Rows", "Строк"), "number"),
        (Text("Worst case", "Худшее сочетание"), ""),
        (UTILISATION, "number"),
        (Text("Result", "Результат"), ""),
    ]
    table(headings, map(row, ordered[:_MOST_SUPPORTS]), "supports")
    if len(supports) > _MOST_SUPPORTS:
        text = Text("The first {shown} of {all}.", "Первые {shown} из {all}.")
        hint(text.format(shown=_MOST_SUPPORTS, all=counted(len(supports))))
