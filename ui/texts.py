"""Words and number formats that every view of a result shares."""

import locale
import os
from typing import TYPE_CHECKING

from ankerlex.engine.language.nodes import EXHAUSTED
from ankerlex.engine.language.notation import WORDS
from ankerlex.engine.language.syntax import Input, Rule
from ankerlex.engine.text import EMPTY, Language, Text, joined, number_text

if TYPE_CHECKING:
    from ankerlex.engine.result import CaseResult, CheckResult, Message

VERDICTS = {
    "pass": Text("PASSES", "ПРОХОДИТ"),
    "fail": Text("FAILS", "НЕ ПРОХОДИТ"),
    "out_of_scope": Text("OUT OF SCOPE", "ВНЕ ОБЛАСТИ ПРИМЕНЕНИЯ"),
}
STATUSES = {
    "pass": Text("passes", "выполнено"),
    "fail": Text("FAILS", "НАРУШЕНО"),
    "waived": Text("waived", "не требуется"),
    "not_checked": Text("not checked", "не проверено"),
}
LEVELS = {
    "out_of_scope": Text("Out of scope", "Вне области применения"),
    "warning": Text("Warning", "Внимание"),
    "note": Text("Note", "Примечание"),
}
ORIGINS = {
    "job": Text("from the job", "из задания"),
    "passport": Text("passport", "паспорт"),
    "default": Text("default", "по умолчанию"),
}
REVISION_STATUSES = {
    "draft": Text("draft", "черновик"),
    "published": Text("published", "опубликована"),
    "withdrawn": Text("withdrawn", "отозвана"),
}
CLAUSE = Text("clause {number}", "п. {number}")
ANCHOR_HEADINGS = (
    Text("Anchor", "Анкер"),
    *(Text(f"{name}, mm", f"{name}, мм") for name in "xy"),
    *(Text(f"{name}, kN", f"{name}, кН") for name in ("N", "Vx", "Vy")),
)
PROJECT_LABELS = {
    "name": Text("Project", "Объект"),
    "number": Text("Project number", "Шифр"),
    "fastening": Text("Fastening", "Узел"),
    "company": Text("Company", "Организация"),
    "engineer": Text("Engineer", "Расчёт выполнил"),
    "date": Text("Date", "Дата"),
    "notes": Text("Notes", "Примечания"),
}
#: The choices of the bundled editions' inputs. Any other is shown as it is written.
_CHOICES = {
    "hammer": Text("hammer", "ударное"),
    "diamond": Text("diamond", "алмазное"),
    "dry": Text("dry or damp", "сухое, влажное"),
    "flooded": Text("flooded", "с водой"),
    "zinc": Text("zinc", "оцинк."),
    "heavy": Text("heavy", "тяжёлый"),
    "fine_grained": Text("fine-grained", "мелкозернистый"),
    "other": Text("other", "иной"),
    "none": Text("none", "нет"),
    "bars": Text("bars", "стержни"),
    "stirrups": Text("bars and stirrups", "стержни и хомуты"),
    "passport": Text("from the passport", "по паспорту"),
    "steel": Text("of the steel section", "по сечению стали"),
    **{f"{axis}_{side}": Text.same(sign + axis) for axis in "xy" for side, sign in (("neg", "−"), ("pos", "+"))},
    **{f"KC-{number}": Text(f"KC-{number}", f"КС-{number}") for number in (1, 2, 3)},
}


def default_language() -> Language:
    """ANKERLEX_LANG, or else Russian on a Russian system and English on any other."""
    named = next(
        (value for name in ("ANKERLEX_LANG", "LC_ALL", "LC_MESSAGES", "LANG") if (value := os.environ.get(name))), ""
    )
    try:
        named = named or locale.getlocale()[0] or ""
    except ValueError:
        named = ""
    return "ru" if named.lower().startswith("ru") else "en"


def fixed(value: float, decimals: int) -> Text:
    words = f"{round(value, decimals) + 0.0:.{decimals}f}"
    return Text(words, words.replace(".", ","))


def utilisation_text(value: float, failed: bool, decimals: int = 3) -> Text:
    """A utilisation just over 1 must never be rounded to look like a pass."""
    if value >= EXHAUSTED:
        return Text.same("∞")
    return fixed(max(value, 1 + 10**-decimals) if failed and value > 1 else value, decimals)


def sides(check: "CheckResult") -> list[Text]:
    """The demand and the limit, with their unit."""
    unit = check.unit
    return [EMPTY if value is None else unit.show(value * unit.size) for value in (check.demand, check.resistance)]


def anchor_rows(case: "CaseResult") -> list[list[Text]]:
    """Each anchor's place and forces, under `ANCHOR_HEADINGS`."""
    return [
        [Text.same(str(number)), number_text(a.x), number_text(a.y), *(fixed(force, 2) for force in (a.N, a.Vx, a.Vy))]
        for number, a in enumerate(case.anchors, 1)
    ]


def some_of(names: tuple[str, ...], most: int = 5) -> Text:
    more = len(names) - most
    rest = [Text(f"and {more} more", f"и ещё {more}")] if more > 0 else []
    return joined([*map(Text.same, names[:most]), *rest])


def choice_text(value: object, rule: Rule | None = None) -> Text:
    """An input's value in words: those that its `rule` gives it, if any."""
    if isinstance(rule, Input) and isinstance(value, str) and value in rule.choice_labels:
        return rule.choice_labels[value]
    if isinstance(value, bool):
        return WORDS["true" if value else "false"]
    if isinstance(value, float):
        return number_text(value, 6)
    return Text.same("—") if value is None else _CHOICES.get(str(value), Text.same(str(value)))


def message_text(message: "Message") -> Text:
    """With its level, its clause, and the cases that it concerns."""
    where = [CLAUSE.format(number=message.clause)] if message.clause else []
    if message.cases:
        where.append(Text("cases: ", "сочетания: ") + some_of(message.cases))
    place = Text.same(" (") + joined(where, "; ") + Text.same(")") if where else EMPTY
    return LEVELS[message.level] + place + Text.same(": ") + message.text
