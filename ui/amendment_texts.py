"""The words in which the terminal and the app tell of differences between editions, and of their impact."""

import math
from collections.abc import Iterator, Sequence

from ankerlex.engine.amendments.diff import Comparison, Difference
from ankerlex.engine.amendments.impact import Cause, Impact, Movement, Outcome
from ankerlex.engine.amendments.trials import Standing
from ankerlex.engine.language.examples import ExampleReport
from ankerlex.engine.language.formula_tree import number_of
from ankerlex.engine.language.library import Library, Publication
from ankerlex.engine.language.notation import plain
from ankerlex.engine.text import EMPTY, Text, joined
from ankerlex.ui.texts import CLAUSE, VERDICTS, fixed, some_of, utilisation_text

KINDS = {
    "changed": Text("changed", "изменено"),
    "added": Text("added", "добавлено"),
    "removed": Text("removed", "исключено"),
    "renamed": Text("renamed", "переименовано"),
    "reworded": Text("reworded", "изменён текст"),
}
STANDINGS = VERDICTS | {"refused": Text("NOT ACCEPTED", "НЕ ПРИНЯТО")}
COSMETIC = Text("Wording and notes; no result changes", "Текст и примечания; на результат не влияют")
MOVEMENTS = Text("How the checks move", "Как меняются проверки")
FLIPS = Text("Verdicts that flip", "Где меняется вывод")
SKIPPED = Text("Not run", "Не посчитано")
MOVEMENT_HEADINGS = (
    Text("Check", "Проверка"),
    Text("Jobs moved", "Изменилось заданий"),
    Text("Resistance", "Сопротивление"),
    Text("Utilisation", "Использование"),
    Text("Through", "Причина"),
)
SWEEP = Text(
    "Each size in the catalog is tried alone at an edge and in a group. The percentage is the load, as a share of the "
    "largest that passes under the first edition.",
    "Каждый типоразмер каталога посчитан одиночным у края и в группе. Процент — нагрузка в долях от наибольшей, "
    "которая проходит по первой редакции.",
)
NOTHING_RUN = Text("No job could be run.", "Ни одно задание не удалось посчитать.")
WITHDRAWN = Text(
    "{name} is withdrawn. Jobs that name it give their old numbers, with a warning.",
    "Редакция {name} отозвана. Задания, где она указана, дают прежние числа с предупреждением.",
)


def origin_text(library: Library, name: str) -> Text:
    if publication := library.published(name):
        text = Text(
            "published by {author}, in effect from {effective}", "опубликовал(а) {author}, действует с {effective}"
        )
        return text.format(**vars(publication)) + (
            Text("; withdrawn", "; отозвана") if publication.withdrawn else EMPTY
        )
    in_folder = any(name in group for group in library.groups[1:])
    return Text("from the folder", "из папки") if in_folder else Text("bundled", "в составе программы")


def published_text(publication: Publication) -> Text:
    text = Text(
        "Published: {id}, hash {hash}, in effect from {effective}. Engineers can choose it now.",
        "Опубликовано: {id}, хеш {hash}, действует с {effective}. Редакция уже доступна инженерам.",
    )
    return text.format(hash=publication.digest[:12], **vars(publication))


def examples_text(report: ExampleReport) -> Text:
    text = Text("{passed} examples hold, {failed} do not", "Примеров сошлось: {passed}, не сошлось: {failed}")
    if report.superseded:
        text += Text(
            "; {superseded} inherited ones rest on changed rules", "; унаследованных и устаревших: {superseded}"
        )
    return text.format(**vars(report)) + Text.same(".")


def untested_text(names: Sequence[str]) -> Text:
    text = Text("No example tests these changes: {names}.", "Эти изменения не проверены ни одним примером: {names}.")
    return text.format(names=some_of(tuple(names), 20))


def comparison_summary(comparison: Comparison) -> Text:
    if not comparison.changes:
        text = Text("The editions mean the same.", "По смыслу редакции совпадают.")
    else:
        text = Text("Rules that differ in meaning: {count}.", "Правил, различающихся по смыслу: {count}.")
    if comparison.renumbered:
        text += Text(
            " {moved} more are only numbered differently.",
            " У правил с тем же смыслом отличаются только номера: {moved}.",
        )
    return text.format(count=len(comparison.changes), moved=comparison.renumbered)


def clauses_text(change: Difference) -> Text:
    """Where the rule stands, in both editions if they number it differently."""
    numbers = dict.fromkeys(rule.clause for rule in (change.old, change.new) if rule and rule.clause)
    return CLAUSE.format(number=" → ".join(numbers)) if numbers else EMPTY


def numbers_text(change: Difference) -> Text:
    """Such as “7.9 → 8.4 (+6.3%)”; empty unless only numbers differ."""

    def told() -> Iterator[Text]:
        for old, new in change.numbers:
            words = joined((Text(plain(x, "en"), plain(x, "ru")) for x in (old, new)), " → ")
            ratio = number_of(new) / number_of(old) if number_of(old) else math.inf
            yield words + (Text.same(" (") + percent(ratio) + Text.same(")") if 0 < ratio < math.inf else EMPTY)

    return joined(told(), "; ")


def affects_text(change: Difference) -> Text:
    others = tuple(name for name in change.checks if name != change.name)
    return Text("Used by: ", "Входит в проверки: ") + some_of(others, 8) if others else EMPTY


def cosmetic_lines(comparison: Comparison) -> Iterator[Text]:
    for change in comparison.cosmetic:
        assert change.old is not None and change.new is not None
        names = Text.same(change.name)
        line = joined(filter(None, [clauses_text(change), names]), ". ") + Text.same(": ") + KINDS[change.kind]
        labels = Text(". “{old}” → “{new}”", ". «{old}» → «{new}»").format(old=change.old.label, new=change.new.label)
        yield line + (labels if change.old.label != change.new.label else EMPTY)
    for remark in comparison.remarks:
        place = CLAUSE.format(number=remark.clause) + Text.same(", ") if remark.clause else EMPTY
        yield place + KINDS[remark.kind] + Text.same(": ") + remark.text


def percent(ratio: float) -> Text:
    """A ratio as a signed change. One too small to show still shows its sign."""
    if not math.isfinite(ratio):
        return Text.same("+∞")
    if math.isclose(ratio, 1, rel_tol=1e-6):
        return Text.same("0")
    size = abs(ratio - 1) * 100
    return Text.same("+" if ratio > 1 else "−") + fixed(size, 1 if size >= 0.1 else 3) + Text.same("%")


def impact_summary(found: Impact) -> Text:
    flips = found.flips
    text = Text(
        "Results compared: {count}. Verdicts that flip: {flips}.",
        "Сравнено расчётов: {count}. Смен вывода: {flips}.",
    )
    if flips:
        text += Text(" Now pass: {gained}. No longer pass: {lost}.", " Стали проходить: {gained}. Перестали: {lost}.")
    gained, lost = sum(o.new.verdict == "pass" for o in flips), sum(o.old.verdict == "pass" for o in flips)
    return text.format(count=len(found.outcomes), flips=len(flips), gained=gained, lost=lost)


def unfelt_text(found: Impact) -> Text:
    text = Text(
        "These changes moved nothing here, but may in other jobs: {names}.",
        "Эти изменения здесь ни на что не повлияли, но могут повлиять в других заданиях: {names}.",
    )
    return text.format(names=some_of(tuple(change.name for change in found.unfelt), 30)) if found.unfelt else EMPTY


def movement_row(movement: Movement) -> list[Text]:
    count = Text("{moved} of {jobs}", "{moved} из {jobs}")
    count += Text(", newly made in {gained}", ", появилась в {gained}") if movement.gained else EMPTY
    count += Text(", no longer made in {lost}", ", не выполняется в {lost}") if movement.lost else EMPTY
    causes = joined(map(_named, movement.causes.values()), "; ")
    ranges = map(_range, (movement.resistance, movement.utilisation))
    return [movement.title, count.format(moved=movement.moved, **vars(movement)), *ranges, causes]


def standing_text(standing: Standing) -> Text:
    if standing.utilisation is None:
        return STANDINGS[standing.verdict]
    figure = utilisation_text(standing.utilisation, standing.verdict == "fail")
    return STANDINGS[standing.verdict] + Text.same(" ") + figure


def flip_lines(outcome: Outcome, found: Impact) -> Iterator[Text]:
    """What decides under the second edition, and then each change that led there."""
    stopped = outcome.new.reason or outcome.old.reason
    check = outcome.new.check if outcome.new.verdict == "fail" else outcome.old.check
    if stopped:
        yield stopped
    elif check in found.movements:
        yield Text("Decided by: ", "Определяет: ") + found.movements[check].title
    yield from map(_cause, outcome.causes)
    if not outcome.causes:
        yield Text("No single change accounts for it.", "Ни одно изменение по отдельности этого не объясняет.")


def _named(change: Difference) -> Text:
    clause = CLAUSE.format(number=change.rule.clause)
    return Text.same(change.name) + (Text.same(" (") + clause + Text.same(")") if change.rule.clause else EMPTY)


def _cause(cause: Cause) -> Text:
    head = _named(cause.change)
    if cause.alone is None:
        return head + Text(
            ": cannot be tried apart from the other changes", ": отдельно от других изменений не считается"
        )
    return head + Text(": with this change alone, ", ": только с этим изменением — ") + standing_text(cause.alone)


def _range(ratios: Sequence[float]) -> Text:
    return joined(dict.fromkeys(map(percent, (min(ratios), max(ratios)))), " … ") if ratios else EMPTY
