"""The load cases of a report: their loads, anchor forces and verdicts."""

from collections.abc import Iterator, Sequence

from ankerlex.engine.language import syntax as s
from ankerlex.engine.result import CaseResult, CaseSummary, Result
from ankerlex.engine.text import EMPTY, Text, joined, number_text
from ankerlex.ui.reports import typesetting
from ankerlex.ui.reports.checks import RESULT, UTILISATION, tone_of
from ankerlex.ui.reports.document import Block, Column, Content, Paragraph, Words, column, line, paragraph, table
from ankerlex.ui.reports.wording import lowered
from ankerlex.ui.texts import VERDICTS, fixed, utilisation_text

MOST_CASES, MOST_SUPPORTS = 40, 200
_GOVERNING = Text("Governing check", "Определяющая проверка")
CASE = Text("Load case", "Сочетание")
_LOAD = "load."


def is_load(rule: s.Rule) -> bool:
    return rule.name.startswith(_LOAD)


def shown_cases(result: Result, governing: Sequence[str]) -> list[CaseResult]:
    """In the job's order: those that govern anything, then the least safe, up to a limit."""
    cases = result.cases
    chosen = dict.fromkeys([*map(cases.find, governing), *cases.least_safe(MOST_CASES)])
    return [cases[index] for index in sorted(list(chosen)[: max(MOST_CASES, len(governing))])]


def loads(result: Result, cases: Sequence[CaseResult]) -> Iterator[Block]:
    """A table for the design loads, and one for each further set of which any is given."""
    sets: dict[str, list[s.Input]] = {}
    for rule in filter(is_load, result.cases.graph.pack.each(s.Input)):
        sets.setdefault(rule.name.rpartition(".")[0], []).append(rule)
    for rules in sets.values():
        if not any(rule.name in result.cases.supplied for rule in rules):
            continue
        symbols = [typesetting.symbol(typesetting.spelling(rule)) for rule in rules]
        legend: list[Content] = []
        for symbol, rule in zip(symbols, rules, strict=True):
            legend += [
                symbol,
                Words(
                    Text.same("\N{NO-BREAK SPACE}— ")
                    + lowered(rule.title)
                    + Text.same(". " if rule is rules[-1] else "; "),
                    "quiet",
                ),
            ]
        columns = [_measured(symbol, rule.unit.name, 12) for symbol, rule in zip(symbols, rules, strict=True)]
        yield Paragraph(line(*legend), "lead")
        yield from table(
            [column(CASE, 24), *columns], [[case.name, *_loads_of(result, rules, case.name)] for case in cases]
        )
    yield from _bounded(result, cases)


def forces(cases: Sequence[CaseResult]) -> Iterator[Block]:
    kN, mm = Text("kN", "кН"), Text("mm", "мм")
    measures = (("x", mm), ("y", mm), ("N_an", kN), ("V_an_x", kN), ("V_an_y", kN))
    columns = [
        column(Text("Anchor", "Анкер"), 10),
        *(_measured(typesetting.symbol(name), unit, 18) for name, unit in measures),
    ]
    for case in (case for case in cases if case.anchors):
        title = Text("Load case “{name}”; tension is positive:", "Сочетание «{name}»; растяжение положительно:")
        yield Paragraph(line(title.format(name=case.name)), "lead")
        rows: list[list[Content]] = [
            [
                str(number),
                *(_signed(number_text(at, 6)) for at in (a.x, a.y)),
                *(_signed(fixed(force, 2)) for force in (a.N, a.Vx, a.Vy)),
            ]
            for number, a in enumerate(case.anchors, 1)
        ]
        yield from table(columns, rows)


def summary(result: Result, cases: Sequence[CaseResult]) -> Iterator[Block]:
    columns = [
        column(CASE, 24),
        column(_GOVERNING, 42),
        column(UTILISATION, 13, True),
        column(RESULT, 21),
    ]
    yield from table(columns, [_summary_row(case) for case in cases])
    yield from _bounded(result, cases)


def origin(result: Result) -> Iterator[Block]:
    if source := result.cases.loads.source:
        text = Text("Read from the table “{name}”; rows: {count}.", "Прочитаны из таблицы «{name}»; строк: {count}.")
        yield paragraph(text.format(name=source, count=len(result.cases)))


def supports(result: Result) -> Iterator[Block]:
    """In the table's order; where there are too many, the least safe."""
    found = result.cases.supports()
    if not found:
        return
    kept = set(sorted(found, key=lambda support: support.urgency)[:MOST_SUPPORTS])
    text = Text("Supports, each in its worst load case", "Опоры, каждая в худшем сочетании")
    if len(kept) < len(found):
        text += Text(" (the worst {shown} of {all})", " (худшие {shown} из {all})")
    yield Paragraph(line(text.format(shown=len(kept), all=len(found)), ":"), "lead")
    columns = [
        column(Text("Support", "Опора"), 16),
        column(CASE, 22),
        column(_GOVERNING, 32),
        column(UTILISATION, 13, True),
        column(RESULT, 17),
    ]
    yield from table(columns, [[s.name, *_rated(s.worst, result.cases.deciding(s.worst))] for s in found if s in kept])


def _summary_row(case: CaseResult) -> list[Content]:
    failed = [check.label for check in case.checks if check.status == "fail"]
    deciding = joined(failed, "; ") or (case.governing.label if case.governing else EMPTY)
    return _rated(case, deciding)


def _rated(case: CaseResult | CaseSummary, deciding: Text) -> list[Content]:
    ratio = "—" if case.utilisation is None else utilisation_text(case.utilisation, case.verdict == "fail")
    return [case.name, deciding, ratio, Words(VERDICTS[case.verdict], tone_of(case.verdict))]


def _loads_of(result: Result, rules: Sequence[s.Input], case: str) -> list[Content]:
    steps = [result.explain(rule.name, case) for rule in rules]
    if all(step.origin == "default" for step in steps):
        return ["—"] * len(steps)
    return [_signed(number_text(step.value, 6) if isinstance(step.value, float) else step.shown) for step in steps]


def _measured(symbol: Content, unit: Text, share: float) -> Column:
    return Column(line(symbol, Text.same(", ") + unit if unit else EMPTY), share, right=True)


def _signed(number: Text) -> Text:
    return Text(number.en.replace("-", "−"), number.ru.replace("-", "−"))


def _bounded(result: Result, cases: Sequence[CaseResult]) -> Iterator[Block]:
    if len(cases) < len(result.cases):
        text = Text(
            "The table shows {shown} of {all} load cases: those that govern a check, "
            "and the least favourable of the rest. All {all} were calculated. "
            "Passing: {passed}; failing: {failed}; out of scope: {outside}.",
            "В таблице приведено сочетаний: {shown} из {all} — определяющие для проверок "
            "и наиболее неблагоприятные из остальных. Рассчитаны все. "
            "Проходят: {passed}; не проходят: {failed}; вне области применения: {outside}.",
        )
        tally = result.cases.tally
        yield paragraph(
            text.format(
                shown=len(cases),
                all=len(result.cases),
                passed=tally("pass"),
                failed=tally("fail"),
                outside=tally("out_of_scope"),
            )
        )
