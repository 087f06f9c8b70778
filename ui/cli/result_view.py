"""A result, as the terminal shows it."""

from collections.abc import Sequence

from ankerlex.engine.result import CaseResult, CheckResult, Message, Result
from ankerlex.engine.text import EMPTY, Text, joined, number_text
from ankerlex.ui.cli.cases_view import show_cases
from ankerlex.ui.cli.check_rows import HEADINGS, NUMERIC, check_row, named
from ankerlex.ui.cli.terminal import STYLES, Cell, Terminal
from ankerlex.ui.texts import ANCHOR_HEADINGS, CLAUSE, VERDICTS, anchor_rows, message_text, utilisation_text


def show_result(terminal: Terminal, result: Result, case: CaseResult) -> None:
    anchor = result.anchor
    passport = anchor.revision.passport
    if details := [value for value in (result.project.name, result.project.fastening) if value]:
        terminal.say(". ".join(details))
    terminal.say(result.title)
    about = Text(
        "{maker} {product} {size}, steel {steel}, hef = {hef} mm",
        "{maker} {product} {size}, сталь {steel}, hef = {hef} мм",
    )
    about += Text(", regime {regime}", ", режим {regime}") if anchor.temperature else EMPTY
    names = {"maker": passport.manufacturer, "product": passport.product, "size": anchor.size, "steel": anchor.steel}
    terminal.say(about.format(**names, hef=number_text(anchor.hef), regime=anchor.temperature))
    if source := result.cases.loads.source:
        terminal.say(Text("Loads: ", "Нагрузки: "), source)
    if len(result.cases) > 1:
        show_cases(terminal, result.cases)
    if case.checks:
        terminal.heading(Text("Load case {name}", "Сочетание {name}").format(name=case.name))
        _anchors(terminal, case)
        _checks(terminal, case.checks)
    terminal.say("")
    _verdict(terminal, result)
    stamp = Text(
        "Passport revision {number} ({fingerprint}); rules {code} ({hash}); Ankerlex {version}",
        "Редакция паспорта {number} ({fingerprint}); правила {code} ({hash}); Ankerlex {version}",
    )
    revision = {"number": anchor.revision.number, "fingerprint": anchor.revision.fingerprint}
    terminal.say(
        (stamp.format(**revision, code=result.code, hash=result.rules_hash[:12], version=result.version), "dim")
    )


def show_messages(terminal: Terminal, messages: Sequence[Message], json: bool) -> None:
    """To standard error; and into the text as well when that is going to a file, which must not lose its warnings."""
    for line in map(message_text, messages):
        terminal.complain(line)
        if terminal.redirected and not json:
            terminal.say(line)


def _verdict(terminal: Terminal, result: Result) -> None:
    case = result.governing
    line: list[Cell] = [(VERDICTS[result.verdict], "bold " + STYLES[result.verdict])]
    if case.governing and case.utilisation is not None:
        text = Text(
            ": utilisation {value}. Governing: case {case}; {check}.",
            ": использование {value}. Определяет: сочетание {case}; {check}.",
        )
        value = utilisation_text(case.utilisation, case.governing.status == "fail")
        line.append(text.format(value=value, case=case.name, check=named(case.governing)))
    elif reasons := [message for message in result.messages if message.level == "out_of_scope" and message.clause]:
        line.append(
            Text.same(": ") + joined(dict.fromkeys(CLAUSE.format(number=m.clause) for m in reasons)) + Text.same(".")
        )
    terminal.say(*line)
    if failed := [check for check in case.checks if check.status == "fail"]:
        terminal.say(Text("Not met: ", "Не выполнено: ") + joined(map(named, failed), "; ") + Text.same("."))


def _anchors(terminal: Terminal, case: CaseResult) -> None:
    if rows := anchor_rows(case):
        terminal.table(ANCHOR_HEADINGS, rows, range(6))
        terminal.say("")


def _checks(terminal: Terminal, checks: Sequence[CheckResult]) -> None:
    terminal.table(HEADINGS, map(check_row, checks), NUMERIC)
    terminal.say("")
    for check in checks:
        if check.reason:
            clause = Text.same(" (") + CLAUSE.format(number=check.reason_clause) + Text.same("): ")
            terminal.say((check.label + clause + check.reason, "dim"))
        elif check.details:
            terminal.say(check.label, ":")
            for detail in check.details:
                value = Text.same("?") if detail.value is None else detail.unit.show(detail.value * detail.unit.size)
                terminal.say(
                    f"{detail.name} = ",
                    value,
                    "  ",
                    detail.label,
                    f" ({detail.number})" if detail.number else "",
                    indent=2,
                )
