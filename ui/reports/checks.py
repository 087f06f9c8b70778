"""The parts that every report has: checks worked through, items left out, messages and assumptions."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import Literal

from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.steps import Step
from ankerlex.engine.result import Message, Verdict
from ankerlex.engine.text import EMPTY, Text, joined
from ankerlex.ui.reports import typesetting
from ankerlex.ui.reports.derivation import Deriver, Entry
from ankerlex.ui.reports.document import Block, Content, Equation, Paragraph, Table, Tone, Words, column, line, table
from ankerlex.ui.reports.maths import Maths, fits_in_text, width
from ankerlex.ui.reports.wording import cited, given_text, label_of, lowered, origin_of
from ankerlex.ui.texts import CLAUSE, STATUSES, VERDICTS, message_text, utilisation_text

CHECK = Text("Check", "Проверка")
CLAUSE_HEAD = Text("Clause", "Пункт")
RESULT = Text("Result", "Результат")
UTILISATION = Text("Utilisation", "Коэф. исп.")
NOT_REPEATED = Text(
    "A value that has been found above, and has not changed, is not derived again. Numbers are shown rounded; "
    "the calculation keeps all their digits.",
    "Величины, найденные выше и не изменившиеся, повторно не выводятся. Числа показаны округлёнными; "
    "в расчёте они не округляются.",
)
_MET = Text("The requirement is met", "Условие выполнено")
_NOT_MET = Text("The requirement is NOT MET", "Условие НЕ ВЫПОЛНЕНО")
_UNCONFIRMED = Text(
    "Restored from an incomplete copy of the standard, and not confirmed by a printed one: ",
    "Восстановлено по неполной копии норм и не сверено с печатным изданием: ",
)


def tone_of(status: str) -> Tone:
    return (
        "good"
        if status == "pass"
        else "plain"
        if status == "waived"
        else "strong"
        if status == "not_checked"
        else "bad"
    )


def banner(verdict: Verdict, detail: Text) -> Paragraph:
    style: Literal["good", "bad"] = "good" if verdict == "pass" else "bad"
    return Paragraph(line(Words(VERDICTS[verdict] + Text.same(". "), style), detail), style)


def worked(entries: Iterable[Entry]) -> Iterator[Block]:
    for entry in entries:
        if entry.stated:
            label = Text.same(" — ") + lowered(entry.step.rule.label) if entry.step.rule.label else EMPTY
            yield Paragraph(line(entry.statements[0], label, _basis(entry)), "item")
        else:
            yield Paragraph(line(entry.label, _basis(entry), ":"), "lead")
            yield Equation(entry.statements)


def worked_check(deriver: Deriver, step: Step, place: Text = EMPTY) -> Iterator[Block]:
    """The requirement, the values in it, the comparison and the verdict."""
    *values, check = deriver.derive(step)
    lead = line(place, Text("Requirement", "Условие"), _basis(check), ": ")
    if fits_in_text(check.requirement):
        yield Paragraph(lead + line(*check.requirement), "lead")
    else:
        yield from (Paragraph(lead, "lead"), Equation(check.requirement))
    yield from worked(values)
    failed = step.ruling is not None and step.ruling.status == "fail"
    verdict = Words(_NOT_MET, "bad") if failed else Words(_MET, "good")
    ratio = Text("; utilisation {value}.", "; коэффициент использования {value}.").format(
        value=utilisation_text(step.value, failed)
    )
    if fits_in_text(check.statements):
        yield Paragraph(line(*check.statements, ". ", verdict, ratio))
    else:
        yield from (Equation(check.statements), Paragraph(line(verdict, ratio)))


def _basis(entry: Entry) -> Content:
    return Words(Text.same(f" ({entry.basis})"), "quiet") if entry.basis else ""


def symbol_cell(step: Step) -> Maths | str:
    """A symbol for a number that has one; a key such as `conditions.seismicity` is no symbol."""
    name = typesetting.spelling(step.rule)
    symbol, is_number = typesetting.symbol(name), not isinstance(step.value, bool | str)
    return symbol if is_number and (step.rule.symbol or "." not in name) and width(symbol) <= 11 else ""


def values_table(
    steps: Sequence[Step], shown: Callable[[Step], Text] = given_text, passport: Text = EMPTY
) -> list[Block]:
    columns = [
        column(Text("Quantity", "Величина"), 42),
        column(Text("Symbol", "Обозн."), 10),
        column(Text("Value", "Значение"), 14),
        column(Text("Source", "Источник"), 34),
    ]
    return table(
        columns, [[label_of(s), symbol_cell(s), shown(s), Words(origin_of(s, passport), "quiet")] for s in steps]
    )


def inputs_table(steps: Sequence[Step]) -> list[Block]:
    """Two to a row, read down the left half and then down the right."""
    cells = [
        [line(label_of(step), *((", ", symbol) if (symbol := symbol_cell(step)) else ())), line(given_text(step))]
        for step in steps
    ]
    half = (len(cells) + 1) // 2
    rows = [left + right for left, right in zip_longest(cells[:half], cells[half:], fillvalue=[line(), line()])]
    return [Table([column("", share) for share in (39, 11, 39, 11)], rows)] if rows else []


def left_out(rows: Iterable[tuple[Text, str, str, Text]]) -> list[Block]:
    """From each check's label, clause, status and reason. What remains to be done comes first."""
    columns = [
        column(CHECK, 27),
        column(CLAUSE_HEAD, 9),
        column(Text("Status", "Состояние"), 16),
        column(Text("Reason", "Причина"), 48),
    ]
    ordered = sorted(rows, key=lambda row: row[2] == "waived")
    return table(
        columns,
        [
            [label, clause, Words(STATUSES[status], tone_of(status)), reason]
            for label, clause, status, reason in ordered
        ],
    )


def messages(found: Iterable[Message]) -> list[Block]:
    tones: dict[str, Tone] = {"out_of_scope": "bad", "warning": "strong", "note": "plain"}
    return [Paragraph(line(Words(message_text(message), tones[message.level]))) for message in found]


def assumptions(
    graph: Graph, steps: Iterable[Step], holds: Callable[[str], bool], tested: Iterable[str]
) -> list[Block]:
    """The notes and unconfirmed formulas behind `steps`. `holds` answers for a yes-or-no value; `tested` are guards."""
    used = {found.name for step in steps for found, _ in step.walk()}
    clauses = {graph.rules[name].clause for name in used}

    def bears(name: str) -> bool:
        # An amendment may have removed the name.
        return holds(name) if name in graph.nodes and graph.nodes[name].type.kind == "truth" else name in used

    blocks: list[Block] = []
    for clause in sorted(graph.pack.clauses.values(), key=lambda clause: _order(clause.number)):
        for remark in (remark for remark in clause.remarks if remark.kind == "note"):
            if any(bears(name.word) for name in remark.names) if remark.names else clause.number in clauses:
                head = CLAUSE.format(number=clause.number) + Text.same(". ") if clause.number else EMPTY
                blocks.append(
                    Paragraph(line(Words(Text(head.en.capitalize(), head.ru.capitalize()), "strong"), remark.text))
                )
    doubts = (rule for rule in graph.rules.values() if rule.unconfirmed and rule.name in used.union(tested))
    if named := [_doubt(graph, rule) for rule in doubts]:
        blocks.append(Paragraph(line(Words(_UNCONFIRMED, "strong"), joined(dict.fromkeys(named), "; "), ".")))
    return blocks


def stamp(rows: Sequence[Sequence[Content]]) -> list[Block]:
    return table([column("", 27), column("", 73)], rows)


def rules_rows(graph: Graph, version: str) -> list[list[Content]]:
    return [
        [Text("Rules", "Правила"), graph.pack.id],
        [Text("Hash of the rules", "Хеш правил"), graph.pack.digest],
        [Text("Program", "Программа"), f"Ankerlex {version}"],
    ]


def signatures(engineer: str = "") -> list[Block]:
    headings = (Text("Name", "Фамилия"), Text("Signature", "Подпись"), Text("Date", "Дата"))
    columns = [column("", 27), *(column(heading, share) for heading, share in zip(headings, (33, 24, 16), strict=True))]
    roles = ((Text("Calculated by", "Расчёт выполнил"), engineer), (Text("Checked by", "Проверил"), ""))
    return [Table(columns, [[line(role), line(name), (), ()] for role, name in roles], roomy=True)]


def _doubt(graph: Graph, rule: s.Rule) -> Text:
    clause = graph.pack.clauses.get(rule.clause)
    title = clause.title if clause and isinstance(rule, s.Guard) else rule.title
    place = Text.same(" (") + cited(rule) + Text.same(")") if cited(rule) else EMPTY
    return lowered(title) + place


def _order(number: str) -> list[tuple[bool, int, str]]:
    return [(not part.isdigit(), len(part), part) for part in number.split(".")]
