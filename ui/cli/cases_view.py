"""Several load cases in the terminal: their tally, the envelope, the supports and the worst of them."""

from typing import get_args

from ankerlex.engine.assessment import is_detailing
from ankerlex.engine.cases import Cases
from ankerlex.engine.result import CaseSummary, Verdict
from ankerlex.engine.text import Text
from ankerlex.ui.cli.check_rows import CASE, GOVERNING, HEADINGS, NUMERIC, RESULT, UTIL, check_row
from ankerlex.ui.cli.terminal import STYLES, Cell, Terminal
from ankerlex.ui.texts import VERDICTS, utilisation_text

_MOST_CASES = 20
_MOST_SUPPORTS = 30
_TALLY = Text(
    "Load cases: {all}; passing: {pass}; failing: {fail}; out of scope: {out_of_scope}",
    "Сочетаний: {all}; проходят: {pass}; не проходят: {fail}; вне области применения: {out_of_scope}",
)
_CUT = Text(
    "The worst {shown} of {all}; --out FILE writes every case.",
    "Худшие {shown} из {all}; все сочетания записывает --out ФАЙЛ.",
)


def show_cases(terminal: Terminal, cases: Cases) -> None:
    terminal.say(_TALLY.format(all=len(cases), **{verdict: cases.tally(verdict) for verdict in get_args(Verdict)}))
    _envelope(terminal, cases)
    _supports(terminal, cases)
    shown = range(len(cases)) if len(cases) <= _MOST_CASES else cases.least_safe(_MOST_CASES)
    terminal.heading(Text("Load cases", "Сочетания"))
    rows = ([case.name, *_outcome(case, cases)] for case in map(cases.summary, shown))
    terminal.table([CASE, UTIL, RESULT, GOVERNING], rows, [1])
    if len(shown) < len(cases):
        terminal.say(_CUT.format(shown=len(shown), all=len(cases)))


def _envelope(terminal: Terminal, cases: Cases) -> None:
    envelope = cases.envelope()
    rows = [
        [*check_row(check), "" if check.status == "waived" else case]
        for case, check in envelope
        if check.status == "fail" or not is_detailing(check.id)
    ]
    if rows:
        terminal.heading(
            Text("Envelope: each check in its worst case", "Огибающая: каждая проверка в худшем сочетании")
        )
        terminal.table([*HEADINGS, CASE], rows, NUMERIC)
    numbered = {check.name for check, _ in cases.sweep.peaks}
    for check in (check for _, check in envelope if check.reason and check.id in numbered):
        terminal.say(check.label, Text(", over all cases: ", ", по всем сочетаниям: "), check.reason)


def _supports(terminal: Terminal, cases: Cases) -> None:
    supports = sorted(cases.supports(), key=lambda support: support.urgency)
    if not supports:
        return
    passing = sum(support.worst.verdict == "pass" for support in supports)
    title = Text("Supports: {passing} of {all} pass", "Опоры: проходят {passing} из {all}")
    terminal.heading(title.format(passing=passing, all=len(supports)))
    headings = [Text("Support", "Опора"), Text("Cases", "Сочетаний"), UTIL, RESULT, GOVERNING]
    rows = ([s.name, str(s.count), *_outcome(s.worst, cases), s.worst.name] for s in supports[:_MOST_SUPPORTS])
    terminal.table([*headings, Text("Worst case", "Худшее сочетание")], rows, [1, 2])
    if len(supports) > _MOST_SUPPORTS:
        text = Text(
            "The worst {shown} of {all}; --json and --out FILE.xlsx list every support.",
            "Худшие {shown} из {all}; все опоры выводят --json и --out ФАЙЛ.xlsx.",
        )
        terminal.say(text.format(shown=_MOST_SUPPORTS, all=len(supports)))


def _outcome(case: CaseSummary, cases: Cases) -> list[Cell]:
    utilisation = "" if case.utilisation is None else utilisation_text(case.utilisation, case.verdict == "fail")
    return [utilisation, (VERDICTS[case.verdict], STYLES[case.verdict]), cases.deciding(case)]
