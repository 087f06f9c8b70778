"""What a report says of a fastening as a whole. `worst` is each check in the case where it is at its worst."""

from collections.abc import Iterator, Sequence

from ankerlex.engine.result import CheckResult, Result
from ankerlex.engine.text import Text, joined
from ankerlex.ui.reports.checks import banner, signatures
from ankerlex.ui.reports.document import Block, Paragraph, Words, paragraph
from ankerlex.ui.texts import CLAUSE, utilisation_text

_FINDINGS = {
    "pass": Text(
        "The fastening meets the requirements of {title} in every check that was made, for every load case given.",
        "По всем выполненным проверкам при всех заданных сочетаниях нагрузок "
        "крепление удовлетворяет требованиям {title}.",
    ),
    "fail": Text(
        "The fastening does NOT meet the requirements of {title}.", "Крепление НЕ удовлетворяет требованиям {title}."
    ),
    "out_of_scope": Text(
        "This calculation cannot justify the fastening under {title}.",
        "Этим расчётом нельзя обосновать крепление по {title}.",
    ),
}
_LARGEST = Text(
    "The largest utilisation is {value}: load case “{case}”; {check}.",
    "Наибольший коэффициент использования {value}: сочетание «{case}»; {check}.",
)


def named(check: CheckResult) -> Text:
    return check.label + Text.same(" (") + CLAUSE.format(number=check.clause) + Text.same(")")


def verdict(result: Result, worst: Sequence[CheckResult]) -> Paragraph:
    sentences = []
    if result.verdict == "out_of_scope":
        sentences.append(
            Text("The strength of the fastening is NOT confirmed.", "Прочность крепления НЕ подтверждена.")
        )
        sentences += [message.text for message in result.messages if message.level == "out_of_scope"]
    if failed := [named(check) for check in worst if check.status == "fail"]:
        sentences.append(Text("Not met: {checks}.", "Не выполнено: {checks}.").format(checks=joined(failed, "; ")))
    case = result.cases[result.cases.worst_indices(1)[0]]
    if case.governing and case.utilisation is not None:
        value = utilisation_text(case.utilisation, case.governing.status == "fail")
        sentences.append(_LARGEST.format(value=value, case=case.name, check=named(case.governing)))
    return banner(result.verdict, joined(sentences, " "))


def conclusion(result: Result, worst: Sequence[CheckResult]) -> Iterator[Block]:
    yield verdict(result, worst)
    yield paragraph(_FINDINGS[result.verdict].format(title=result.title))
    if left := [named(check) for check in worst if check.status == "not_checked"]:
        head = Text("Not checked, and left to the engineer: ", "Не проверено и остаётся за инженером: ")
        yield paragraph(Words(head, "strong"), joined(left, "; "), ".")
    if count := sum(message.level == "warning" for message in result.messages):
        text = Text(
            "Warnings above that bear on this conclusion: {count}.",
            "Предупреждений, с учётом которых дано заключение (см. выше): {count}.",
        )
        yield paragraph(Words(text.format(count=count), "strong"))
    yield from signatures(result.project.engineer)
