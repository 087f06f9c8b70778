"""A check as a row of a table in the terminal."""

from ankerlex.engine.result import CheckResult
from ankerlex.engine.text import Text, joined
from ankerlex.ui.cli.terminal import STYLES, Cell
from ankerlex.ui.texts import CLAUSE, STATUSES, sides, utilisation_text

CASE = Text("Case", "Сочетание")
GOVERNING = Text("Governing", "Определяет")
RESULT = Text("Result", "Результат")
UTIL = Text("Util.", "Исп.")
HEADINGS = (
    Text("Check", "Проверка"),
    Text("Clause", "Пункт"),
    Text("Demand", "Значение"),
    Text("Limit", "Предел"),
    UTIL,
    RESULT,
)
NUMERIC = (2, 3, 4)


def named(check: CheckResult) -> Text:
    return check.label + Text.same(", ") + CLAUSE.format(number=check.clause)


def check_row(check: CheckResult) -> list[Cell]:
    status = (STATUSES[check.status], STYLES.get(check.status, "dim"))
    members = (
        Text(f", anchor {name}", f", анкер {name}") if axis == "anchor" else Text.same(f", {name}")
        for axis, name in check.member.items()
    )
    utilisation = "" if check.utilisation is None else utilisation_text(check.utilisation, check.status == "fail")
    return [check.label + joined(members, ""), check.clause, *sides(check), utilisation, status]
