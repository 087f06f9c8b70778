"""The report on any rule pack, evaluated for given values."""

from collections.abc import Iterator, Sequence

from ankerlex.engine.calc import Calculation
from ankerlex.engine.check import program_version
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.steps import Step
from ankerlex.engine.text import EMPTY, Language, Text, joined
from ankerlex.ui.reports import checks
from ankerlex.ui.reports.derivation import Deriver
from ankerlex.ui.reports.document import Block, Document, Heading, Words, line, numbered, paragraph
from ankerlex.ui.reports.wording import label_of, value_text
from ankerlex.ui.texts import VERDICTS

_TITLE = Text("Calculation", "Расчёт")


def calculation_report(result: Calculation, language: Language) -> Document:
    graph = result.graph
    names = result.outputs or [name for name in result.values if name not in result.given]
    values = [step for step in map(result.explain, names) if not step.ruling and step.shown.en != "?"]
    values = [step for step in values if result.outputs or not isinstance(step.rule, s.Input)]
    every_check = [result.explain(check.name) for check in graph.checks]
    # A pass beyond the limits of a method means nothing.
    rulings = [(step, step.ruling) for step in every_check if step.ruling and result.verdict != "out_of_scope"]
    made = [step for step, ruling in rulings if ruling.status in ("pass", "fail")]
    skipped = [
        (label_of(step), step.rule.clause, r.status, r.reason)
        for step, r in rulings
        if r.status in ("waived", "not_checked")
    ]
    used = [*values, *made, *(step for step, ruling in rulings if ruling.status == "waived")]

    def holds(name: str) -> bool:
        value = result.explain(name).value
        return value is True or (isinstance(value, list) and True in value)

    deriver = Deriver(language)
    derived = [block for step in values for block in checks.worked(deriver.derive(step))]
    verdict = _verdict(result, made)
    sections: list[tuple[Text, Sequence[Block]]] = [
        (Text("Inputs", "Исходные данные"), checks.values_table(_inputs(result, used))),
        (Text("Working", "Вычисления"), [paragraph(Words(checks.NOT_REPEATED, "quiet")), *derived] if derived else []),
        (Text("Checks", "Проверки"), list(_checks(deriver, made))),
        (Text("Waived and unchecked items", "Проверки, которые не выполнялись"), checks.left_out(skipped)),
        (
            Text("Warnings and assumptions", "Предупреждения и допущения"),
            checks.messages(result.warnings) + checks.assumptions(graph, used, holds, (g.name for g in graph.guards)),
        ),
        (Text("Results", "Результаты"), [*checks.values_table(values, value_text), *verdict, *checks.signatures()]),
        (
            Text("Rules and program used", "Использованные правила и программа"),
            checks.stamp(checks.rules_rows(graph, program_version())),
        ),
    ]
    footer = Text.same(result.code) + (Text.same(": ") + VERDICTS[result.verdict] if result.verdict else EMPTY)
    blocks = [Heading(0, line(_TITLE)), paragraph(Words(graph.pack.title, "strong")), *verdict, *numbered(sections)]
    return Document(
        Words(_TITLE), Words(footer, "quiet" if result.verdict in (None, "pass") else "bad"), language, blocks
    )


def _inputs(result: Calculation, used: list[Step]) -> list[Step]:
    defaults = {found.name for step in used for found, _ in step.walk() if found.origin == "default" and not found.uses}
    return [result.explain(name) for name in result.graph.rules if name in result.given or name in defaults]


def _checks(deriver: Deriver, made: list[Step]) -> Iterator[Block]:
    for step in made:
        yield Heading(2, line(label_of(step)))
        yield from checks.worked_check(deriver, step)


def _verdict(result: Calculation, made: list[Step]) -> list[Block]:
    if result.verdict is None:
        text = Text("No verdict: not every check could be made.", "Заключение не даётся: выполнены не все проверки.")
        if not made:
            text = Text(
                "These are values only; no check was made.", "Вычислены только значения; проверки не выполнялись."
            )
        return [paragraph(Words(text, "strong"))] if result.graph.checks else []
    failed = joined((label_of(step) for step in made if step.ruling and step.ruling.status == "fail"), "; ")
    details = {
        "pass": Text("Every check that was made holds.", "Все выполненные проверки удовлетворены."),
        "fail": Text("Not met: {checks}.", "Не выполнено: {checks}.").format(checks=failed),
        "out_of_scope": Text("The values found must not be used. ", "Полученными величинами пользоваться нельзя. ")
        + joined((warning.text for warning in result.warnings if warning.level == "out_of_scope"), " "),
    }
    return [checks.banner(result.verdict, details[result.verdict])]
