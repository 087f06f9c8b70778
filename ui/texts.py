"""Words and number formats that every view of a result shares."""

import locale
import os

from ankerlex.engine.language.nodes import EXHAUSTED
from ankerlex.engine.text import Language, Text, joined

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


def some_of(names: tuple[str, ...], most: int = 5) -> Text:
    more = len(names) - most
    rest = [Text(f"and {more} more", f"и ещё {more}")] if more > 0 else []
    return joined([*map(Text.same, names[:most]), *rest])
