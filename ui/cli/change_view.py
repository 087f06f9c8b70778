"""Imports, reviews and a passport's history, as the terminal shows them."""

from collections.abc import Sequence
from typing import Any

from ankerlex.catalog_db.diff import Difference, differences
from ankerlex.catalog_db.files.spelling import Spelling
from ankerlex.catalog_db.loading import Loaded
from ankerlex.catalog_db.review import Review
from ankerlex.catalog_db.revisions import Record, in_force_number
from ankerlex.engine.passport import Revision
from ankerlex.engine.text import Text
from ankerlex.ui.cli.terminal import STYLES, Cell, Terminal
from ankerlex.ui.texts import REVISION_STATUSES

_ACTIONS = {
    "added": Text(
        "{product}: a new product, revision {number}, {status}.", "{product}: новая марка, редакция {number}, {status}."
    ),
    "revised": Text("{product}: revision {number}, {status}.", "{product}: редакция {number}, {status}."),
    "published": Text("{product}: draft {number} is published.", "{product}: черновик {number} опубликован."),
    "unchanged": Text(
        "{product}: no change; this is revision {number}, {status}.",
        "{product}: без изменений; это редакция {number}, {status}.",
    ),
}
_SIZES = {"*": Text("all", "все"), "table": Text("(table)", "(таблица)")}


def show_loaded(terminal: Terminal, loaded: Sequence[Loaded], dry_run: bool) -> None:
    for item in loaded:
        change = item.change
        about = {
            "product": change.passport.product,
            "number": change.number,
            "status": REVISION_STATUSES[change.status],
        }
        terminal.say((_ACTIONS[change.action].format(**about), "bold"))
        if change.before:
            _differences(terminal, differences(change.before.passport, change.passport, Spelling(terminal.language)))
        elif change.action == "added":
            sizes = ", ".join(dict.fromkeys(size.name for size in change.passport.sizes))
            text = Text(
                "Sizes: {sizes}. Steels: {steels}. Rows: {rows}.", "Размеры: {sizes}. Стали: {steels}. Строк: {rows}."
            )
            terminal.say(
                text.format(
                    sizes=sizes, steels=", ".join(change.passport.covers["steel"]), rows=len(change.passport.rows)
                )
            )
        show_review(terminal, item.review)
    if dry_run:
        terminal.say(
            (Text("This was a dry run: nothing was stored.", "Это пробный запуск: ничего не записано."), "bold")
        )


def show_review(terminal: Terminal, review: Review) -> None:
    for doubt in review.doubts:
        head = (
            (Text("Implausible: ", "Неправдоподобно: "), STYLES["fail"])
            if doubt.grave
            else (Text("Check: ", "Проверьте: "), STYLES["warning"])
        )
        terminal.say(head, doubt.problem().render(terminal.language))
    for gap in review.shortfalls:
        text = Text("{check} needs {names} for {sizes}", "для проверки «{check}» нужны {names} у {sizes}")
        text = text.format(check=gap.label, names=", ".join(gap.parameters), sizes=", ".join(gap.sizes))
        when = Spelling(terminal.language).conditions(gap.when)
        terminal.say(
            (Text("Too little data: ", "Мало данных: "), STYLES["warning"]), text, f" ({when})." if when else "."
        )
    if not review.doubts and not review.shortfalls:
        terminal.say(
            Text(
                "Nothing looks implausible, and every check has its data.",
                "Неправдоподобных значений нет; данных хватает для всех проверок.",
            )
        )


def show_history(terminal: Terminal, records: Sequence[Record]) -> None:
    for record in records:
        revision = record.revision
        head = Text("Revision {number} ({fingerprint}), {status}", "Редакция {number} ({fingerprint}), {status}")
        terminal.say(
            (
                head.format(
                    number=revision.number, fingerprint=revision.fingerprint, status=REVISION_STATUSES[revision.status]
                ),
                "bold",
            )
        )
        terminal.say(revision.passport.source, _validity(revision), indent=2)
        for event in record.events:
            terminal.say(
                f"{event.time:%Y-%m-%d %H:%M} UTC, {event.author}: ", REVISION_STATUSES[event.status], indent=2
            )
        if record.previous:
            _differences(terminal, differences(record.previous, revision.passport, Spelling(terminal.language)))
        terminal.say("")
    show_statuses(terminal, records, each=False)


def show_statuses(terminal: Terminal, records: Sequence[Record], each: bool = True) -> None:
    for revision in (record.revision for record in records if each):
        terminal.say(Text("Revision", "Редакция"), f" {revision.number}: ", REVISION_STATUSES[revision.status])
    number = in_force_number(records)
    none = Text("No revision is published.", "Опубликованных редакций нет.")
    terminal.say(Text(f"Checks use revision {number}.", f"В расчётах действует редакция {number}.") if number else none)


def _validity(revision: Revision) -> str:
    start, end = revision.passport.valid_from, revision.passport.valid_until
    return f" ({start or '…'} – {end or '…'})" if start or end else ""


def _differences(terminal: Terminal, changes: Sequence[Difference]) -> None:
    headings = [
        Text("What", "Что"),
        Text("When", "Условие"),
        Text("Size", "Размер"),
        Text("Before", "Было"),
        Text("After", "Стало"),
    ]
    rows: list[list[Cell]] = [
        [d.item or d.section, d.when, _SIZES.get(d.size, d.size), d.before, d.after] for d in changes
    ]
    if rows:
        terminal.table(headings, rows)
    else:
        terminal.say(
            Text("Only the order or layout of the tables differs.", "Отличается только порядок или оформление таблиц.")
        )


def loaded_as_data(terminal: Terminal, loaded: Loaded) -> dict[str, Any]:
    change = loaded.change
    found = differences(change.before.passport, change.passport, Spelling()) if change.before else []
    about = {
        "product": change.passport.product,
        "action": change.action,
        "revision": change.number,
        "status": change.status,
    }
    return about | {"changes": [vars(difference) for difference in found]} | review_as_data(terminal, loaded.review)


def review_as_data(terminal: Terminal, review: Review) -> dict[str, Any]:
    return {
        "doubts": [vars(doubt) | {"text": terminal.words(doubt.text)} for doubt in review.doubts],
        "shortfalls": [vars(gap) | {"label": terminal.words(gap.label)} for gap in review.shortfalls],
    }


def history_as_data(records: Sequence[Record]) -> list[dict[str, Any]]:
    def one(record: Record) -> dict[str, Any]:
        revision, passport = record.revision, record.revision.passport
        found = differences(record.previous, passport, Spelling()) if record.previous else []
        return {
            "revision": revision.number,
            **{key: getattr(revision, key) for key in ("fingerprint", "status", "author")},
            "time": f"{revision.created.isoformat()}Z",
            "source": passport.source,
            **{key: str(day) if (day := getattr(passport, key)) else None for key in ("valid_from", "valid_until")},
            "events": [vars(event) | {"time": f"{event.time.isoformat()}Z"} for event in record.events],
            "changes": [vars(difference) for difference in found],
        }

    return [one(record) for record in records]
