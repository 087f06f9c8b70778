"""The report on a checked fastening."""

from collections.abc import Iterator, Sequence

from ankerlex.engine.language import syntax as s
from ankerlex.engine.result import Result
from ankerlex.engine.text import EMPTY, Language, Text, joined, number_text, shorten
from ankerlex.ui.drawing.views import plan_svg, section_svg
from ankerlex.ui.reports import checks, loads
from ankerlex.ui.reports.conclusion import conclusion, named, verdict
from ankerlex.ui.reports.derivation import Deriver
from ankerlex.ui.reports.document import (
    Block,
    Content,
    Document,
    Heading,
    Paragraph,
    Picture,
    Words,
    column,
    line,
    numbered,
    paragraph,
    table,
)
from ankerlex.ui.reports.wording import given_text, sides_text, value_text
from ankerlex.ui.texts import (
    PROJECT_LABELS,
    REVISION_STATUSES,
    STATUSES,
    VERDICTS,
    choice_text,
    utilisation_text,
)

_TITLE = Text("Calculation of an anchor fastening", "Расчёт анкерного крепления")


def fastening_report(result: Result, language: Language) -> Document:
    return _Report(result, language).document()


class _Report:
    def __init__(self, result: Result, language: Language) -> None:
        self.result, self.language = result, language
        self.graph = result.cases.graph
        self.passport = result.explain("header.type").source
        self.envelope = result.cases.envelope()
        self.steps = {check.id: result.explain(check.id, case) for case, check in self.envelope}
        self.made = [(case, check) for case, check in self.envelope if check.utilisation is not None]
        self.governing = list(dict.fromkeys([result.governing.name, *(case for case, _ in self.made)]))
        self.cases = loads.shown_cases(result, self.governing)

    def document(self) -> Document:
        result, worst = self.result, [check for _, check in self.envelope]
        sections: list[tuple[Text, Sequence[Block]]] = [
            (Text("Inputs", "Исходные данные"), list(self._inputs())),
            (Text("Drawing", "Схема крепления"), list(self._drawing())),
            (Text("Anchor forces", "Усилия в анкерах"), list(loads.forces([*map(result.case, self.governing)]))),
            (Text("Summary of the load cases", "Сводка по сочетаниям нагрузок"), list(self._summary())),
            (Text("Checks", "Проверки"), list(self._checks())),
            (Text("Waived and unchecked items", "Проверки, которые не выполнялись"), self._left_out()),
            (Text("Warnings and assumptions", "Предупреждения и допущения"), list(self._assumptions())),
            (Text("Installation data", "Данные для монтажа"), self._installation()),
            (Text("Conclusion", "Заключение"), list(conclusion(result, worst))),
            (Text("Data and program used", "Использованные данные и программа"), self._stamp()),
        ]
        project = [[label, value] for key, label in PROJECT_LABELS.items() if (value := getattr(result.project, key))]
        head = checks.stamp(
            [*project, [Text("Standard", "Нормы"), result.title], [Text("Anchor", "Анкер"), self._anchor()]]
        )
        names = (shorten(name, 40) for name in (result.project.number, result.project.fastening or result.project.name))
        footer = joined(
            [*map(Text.same, filter(None, names)), _TITLE + Text.same(": ") + VERDICTS[result.verdict]], " · "
        )
        blocks = [Heading(0, line(_TITLE)), *head, verdict(result, worst), *numbered(sections)]
        return Document(
            Words(_TITLE), Words(footer, "quiet" if result.verdict == "pass" else "bad"), self.language, blocks
        )

    def _anchor(self) -> Text:
        anchor = self.result.anchor
        passport = anchor.revision.passport
        text = Text("{name}; steel: {steel}; embedment {hef} mm", "{name}; сталь: {steel}; глубина анкеровки {hef} мм")
        name = f"{passport.manufacturer} {passport.product} {anchor.size}"
        return text.format(name=name, steel=choice_text(anchor.steel), hef=number_text(anchor.hef, 6))

    def _inputs(self) -> Iterator[Block]:
        cases = self.result.cases
        rules = [rule for rule in self.graph.pack.each(s.Input) if rule.origin == "job" and not loads.is_load(rule)]
        steps = [self.result.explain(r.name) for r in rules if r.listed or r.name in cases.supplied | cases.used]
        tables = list(dict.fromkeys(rule.name.partition(".")[0] for rule in rules))
        known = [step for step in steps if step.origin == "job" or step.shown.en != "?"]
        known.sort(key=lambda step: tables.index(step.name.partition(".")[0]))
        yield from checks.inputs_table([step for step in known if step.origin == "job"])
        if defaults := [step for step in known if step.origin != "job"]:
            yield Paragraph(line(Text("Not given, and taken by default:", "Не задано и принято по умолчанию:")), "lead")
            yield from checks.inputs_table(defaults)
        yield Heading(2, line(Text("Loads", "Нагрузки")))
        yield from loads.origin(self.result)
        yield from loads.loads(self.result, self.cases)

    def _drawing(self) -> Iterator[Block]:
        name = self.result.governing.name
        views = (
            (plan_svg, Text("Plan; load case “{name}”", "План; сочетание «{name}»")),
            (section_svg, Text("Section", "Разрез")),
        )
        for draw, caption in views:
            if svg := draw(self.result, name, self.language):
                yield Picture(svg, Words(caption.format(name=name), "quiet"))

    def _summary(self) -> Iterator[Block]:
        yield from loads.summary(self.result, self.cases)
        yield from loads.supports(self.result)
        columns = [
            column(checks.CHECK, 31),
            column(checks.CLAUSE_HEAD, 7),
            column(loads.CASE, 14),
            column(Text("Demand", "Значение"), 13, True),
            column(Text("Limit", "Предел"), 13, True),
            column(checks.UTILISATION, 9, True),
            column(checks.RESULT, 14),
        ]
        rows: list[list[Content]] = []
        for case, check in self.made:
            if (ruling := self.steps[check.id].ruling) and check.utilisation is not None:
                ratio = utilisation_text(check.utilisation, check.status == "fail")
                status = Words(STATUSES[check.status], checks.tone_of(check.status))
                rows.append([check.label, check.clause, case, *sides_text(ruling), ratio, status])
        if rows:
            yield Paragraph(
                line(
                    Text(
                        "Each check in the load case that governs it:",
                        "Каждая проверка в определяющем для неё сочетании:",
                    )
                ),
                "lead",
            )
        yield from table(columns, rows)

    def _checks(self) -> Iterator[Block]:
        if self.made and self.result.verdict == "out_of_scope":
            text = Text(
                "Only the checks that could be made follow. They do not confirm the fastening.",
                "Приведены только проверки, которые удалось выполнить. Они не подтверждают прочность крепления.",
            )
            yield paragraph(Words(text, "bad"))
        if self.made:
            yield paragraph(Words(checks.NOT_REPEATED, "quiet"))
        deriver = Deriver(self.language, self.passport)
        for case, check in self.made:
            place = [Text("Load case “{name}”", "Сочетание «{name}»").format(name=case)]
            for axis, member in check.member.items():
                place.append((self.graph.rules[axis].title) + Text.same(" ") + choice_text(member))
            yield Heading(2, line(named(check)))
            yield from checks.worked_check(deriver, self.steps[check.id], joined(place) + Text.same(". "))
            for detail in check.details:
                if not deriver.has_written(detail.name):
                    yield from checks.worked(deriver.derive(self.result.explain(detail.name, case)))

    def _left_out(self) -> list[Block]:
        rows = []
        for case, check in self.envelope:
            if check.utilisation is None:
                several = check.status == "not_checked" and len(self.result.cases) > 1
                where = Text(" Load case “{name}”.", " Сочетание «{name}».").format(name=case) if several else EMPTY
                rows.append((check.label, check.reason_clause or check.clause, check.status, check.reason + where))
        return checks.left_out(rows)

    def _assumptions(self) -> Iterator[Block]:
        cases = self.result.cases
        yield from checks.messages(self.result.messages)
        if remark := self.result.anchor.revision.passport.remark:
            yield paragraph(Words(Text("The passport's remark. ", "Примечание паспорта. "), "strong"), remark)
        if self.steps:
            guards = [guard.name for guard in self.graph.guards if guard.name in cases.used]
            yield from checks.assumptions(self.graph, self.steps.values(), cases.ever_holds, guards)

    def _installation(self) -> list[Block]:
        if not self.envelope:
            return []
        steps = [self.result.explain(rule.name) for rule in self.graph.rules.values() if rule.listed]
        known = [step for step in steps if step.value is not None]
        return checks.values_table(
            known, lambda step: value_text(step) if step.formula else given_text(step), self.passport
        )

    def _stamp(self) -> list[Block]:
        revision = self.result.anchor.revision
        passport = revision.passport
        about = Text("{name}, revision {number} ({status})", "{name}, редакция {number} ({status})").format(
            name=f"{passport.manufacturer} {passport.product}",
            number=revision.number,
            status=REVISION_STATUSES[revision.status],
        )
        rows: list[list[Content]] = [
            [Text("Passport", "Паспорт"), about],
            [Text("Passport's source", "Источник паспорта"), passport.source],
            [Text("Passport's fingerprint", "Отпечаток паспорта"), revision.fingerprint],
        ]
        return checks.stamp(rows + checks.rules_rows(self.graph, self.result.version))
