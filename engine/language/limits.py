"""Every limit on rule text. Stored rules must keep opening, so a limit may be raised, but never lowered."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from ankerlex.engine.problems import InputError, Span, refuse
from ankerlex.engine.text import Text


@dataclass(frozen=True)
class Limit:
    """`text` words the refusal, with the limit in `{most}`."""

    most: int
    text: Text

    def refusal(self, *spans: Span, field: str = "") -> InputError:
        most = Text(f"{self.most:,}", f"{self.most:,}".replace(",", " ")) if self.most > 9999 else self.most
        return refuse(self.text.format(most=most), *spans, field=field)

    def require(self, count: float, *spans: Span, field: str = "") -> None:
        if count > self.most:
            raise self.refusal(*spans, field=field)


def limit(most: int, en: str, ru: str) -> Limit:
    return Limit(most, Text(en, ru))


def _in_a_pack(most: int, en: str, ru: str) -> Limit:
    return limit(most, f"A pack holds at most {{most}} {en}.", f"В наборе не может быть больше {{most}} {ru}.")


def _length(most: int, en: str, ru: str) -> Limit:
    return limit(most, f"{en} is over {{most}} characters long.", f"{ru} больше {{most}} знаков.")


WORDS = _in_a_pack(100_000, "words, numbers and signs", "слов, чисел и знаков операций")
RULES = _in_a_pack(3000, "rules", "правил")
CHECKS = _in_a_pack(200, "checks", "проверок")
GUARDS = _in_a_pack(500, "limits, warnings and errors", "ограничений, предупреждений и ошибок")
EXAMPLES = _in_a_pack(2000, "examples", "примеров")
CLAUSES = _in_a_pack(2000, "clauses", "пунктов")
REMARKS = _in_a_pack(2000, "notes", "примечаний")
OUTPUTS = _in_a_pack(500, "outputs", "результатов (output)")

STATEMENT = _length(20_000, "The statement", "В записи")
LABEL = _length(3000, "The label or message", "В подписи или сообщении")
NAME = _length(100, "The name", "В имени")
TEXT = _length(100, "The text", "В тексте")
NUMBER = _length(40, "The number", "В числе или номере")
NESTING = limit(
    50,
    "The formula is over {most} levels deep. Give its parts names.",
    "В формуле больше {most} уровней вложенности. Вынесите её части в отдельные величины.",
)
CHOICES = limit(200, "An input has at most {most} choices.", "У величины не может быть больше {most} вариантов.")
PARTS = limit(
    30,
    "A statement has at most {most} each of results, limits, waivers and values to show.",
    "В одной записи не может быть больше {most} результатов, пределов, исключений или показываемых величин.",
)
FIELDS = limit(12, "A message shows at most {most} values.", "В сообщении не может быть больше {most} величин.")
REPLACED = limit(
    64,
    "Over {most} names are replaced by “with” at once here.",
    "Здесь через «with» одновременно заменено слишком много величин; предел — {most}.",
)
POWER = limit(
    60,
    "The unit of this value has a power over {most}, or too fine a fraction for one.",
    "В единице этой величины степень больше {most} или слишком дробная.",
)

DEPTH = limit(
    300,
    "The chain of formulas behind this one is over {most} operations long.",
    "Цепочка формул, от которых зависит эта, длиннее {most} операций.",
)
TERMS = limit(
    50_000,
    "The rules expand to over {most} operations. Use “with” less deeply.",
    "Правила разворачиваются более чем в {most} операций. Уменьшите вложенность «with».",
)
WIDTH = limit(
    4096,
    "This formula differs over more than {most} combinations of its axes' members.",
    "Эта формула различается более чем по {most} сочетаниям элементов осей.",
)
STEPS = limit(
    200_000,
    "The rules call the mechanics too often. Each “with” around a result of theirs calls them again.",
    "Правила слишком часто вызывают функции механики. Каждое «with» вокруг их результата вызывает их заново.",
)
CELLS = limit(
    2_000_000,
    "With every member of their axes counted, the rules take over {most} operations for one load case.",
    "С учётом всех элементов осей правила требуют более {most} операций на одно сочетание нагрузок.",
)
HELD = limit(
    200_000,
    "With every member of their axes counted, the rules hold over {most} numbers for one load case.",
    "С учётом всех элементов осей правила хранят более {most} чисел на одно сочетание нагрузок.",
)
EXAMPLE_STEPS = limit(
    1_000_000,
    "The examples take over {most} operations in all, so this one and the rest were not run. "
    "Give them values nearer to their results.",
    "На примеры уходит более {most} операций, поэтому этот и следующие не выполнены. "
    "Задавайте в них величины, более близкие к результату.",
)
#: Counted in pieces of formulas and numbers written out.
EXPLANATION = limit(
    300_000,
    "The working is too long to write out. Simplify the formulas, or use fewer axes and “with” in them.",
    "Выкладки слишком длинны, чтобы их вывести. Упростите формулы или сократите в них число осей и «with».",
)

# Compiling and tracing recurse a dozen calls deep for each operation of a chain. Python's usual 1,000 would refuse
# a chain within the limit, and at a length that depends on who asks.
sys.setrecursionlimit(max(sys.getrecursionlimit(), 1000 + 15 * DEPTH.most))


class Allowance:
    """What is left of the limit on one explanation or report."""

    def __init__(self) -> None:
        self.left = EXPLANATION.most

    def spend(self, amount: int, span: Span) -> None:
        self.left -= amount
        if self.left < 0:
            raise EXPLANATION.refusal(span)


_ALLOWANCE: ContextVar[Allowance | None] = ContextVar("allowance", default=None)


@contextmanager
def allowance() -> Iterator[Allowance]:
    """Blocks within one another share the outermost's, so that a report cannot multiply the limit by its checks."""
    token = _ALLOWANCE.set(current := _ALLOWANCE.get() or Allowance())
    try:
        yield current
    finally:
        _ALLOWANCE.reset(token)
