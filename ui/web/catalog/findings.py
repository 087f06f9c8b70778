"""Errors, review findings, differences and history, as tables."""

from collections.abc import Sequence

import streamlit as st

from ankerlex.catalog_db.diff import differences
from ankerlex.catalog_db.files import vocabulary as words
from ankerlex.catalog_db.files.spelling import Spelling
from ankerlex.catalog_db.review import Review
from ankerlex.catalog_db.revisions import Record
from ankerlex.engine.passport import Passport
from ankerlex.engine.problems import Problem
from ankerlex.engine.text import Text
from ankerlex.ui.texts import REVISION_STATUSES
from ankerlex.ui.web.catalog.parts import REVISION, hint, table
from ankerlex.ui.web.context import escaped, language, notice, tr

_MOST_ROWS = 500


def places_of(problem: Problem) -> set[str]:
    return {problem.field, *(span.source.name for span in problem.spans)}


def show_errors(problems: Sequence[Problem]) -> None:
    count = Text("Errors to correct: {count}", "Нужно исправить ошибок: {count}").format(count=len(problems))
    _findings([("error", count, "")] + [("", _place(problem), _cause(problem)) for problem in problems])


def _place(problem: Problem) -> str:
    if problem.field or not problem.spans:
        return problem.field
    span = problem.spans[0]
    line = tr(Text(f", line {span.line}", f", строка {span.line}"))
    return span.source.name + line * ("\n" in span.source.text or span.line > 1)


def _cause(problem: Problem) -> str:
    quoted = (span.underlined().partition("\n")[2] for span in problem.spans)
    return escaped(problem.text) + "".join(f"<pre>{escaped(lines)}</pre>" for lines in quoted)


def show_review(review: Review) -> None:
    rows: list[tuple[str, Text | str, str]] = []
    for doubt in sorted(review.doubts, key=lambda doubt: not doubt.grave):
        kind = Text("Implausible", "Неправдоподобно") if doubt.grave else Text("Worth checking", "Стоит проверить")
        place = f" <small>{escaped(doubt.place)}</small>"
        rows.append(("grave" if doubt.grave else "doubt", kind, escaped(doubt.problem().text) + place))
    for gap in review.shortfalls:
        scope = "; ".join(filter(None, [", ".join(gap.sizes), Spelling(language()).conditions(gap.when)]))
        text = Text("{check}: no {names} for {scope}.", "{check}: нет {names} для {scope}.")
        text = text.format(check=gap.label, names=", ".join(gap.parameters), scope=scope)
        rows.append(("doubt", Text("Too little data", "Мало данных"), escaped(text)))
    if rows:
        _findings(rows)
    else:
        notice(
            "success",
            Text("The review found nothing wrong or missing.", "Замечаний нет; данных хватает для всех проверок."),
        )


def _findings(rows: Sequence[tuple[str, Text | str, str]]) -> None:
    """Each row is a class, its heading, and HTML."""
    body = "".join(
        f'<tr class="{kind}"><th>{escaped(head)}</th><td>{html}</td></tr>' for kind, head, html in rows[:_MOST_ROWS]
    )
    st.html(f'<table class="plain catalog-findings">{body}</table>')
    _say_if_cut(len(rows))


def show_differences(before: Passport, after: Passport) -> None:
    found = differences(before, after, Spelling(language()))
    if not found:
        hint(Text("No value or text differs.", "Значения и тексты совпадают."))
        return
    columns = words.VALUE_COLUMNS.labels
    sizes = {"*": columns["all"], "table": columns["table"]}
    headings = [Text("Part", "Раздел"), Text("Item", "Строка"), columns["when"], Text("Size", "Размер")]
    rows = ([d.section, d.item, d.when, sizes.get(d.size, d.size), d.before, d.after] for d in found[:_MOST_ROWS])
    st.html(table("changes", [*headings, Text("Before", "Было"), Text("After", "Стало")], rows))
    _say_if_cut(len(found))


def _say_if_cut(count: int) -> None:
    if count > _MOST_ROWS:
        notice("warning", Text(f"Only {_MOST_ROWS} of {count} are shown.", f"Показано только {_MOST_ROWS} из {count}."))


def show_history(records: Sequence[Record]) -> None:
    headings = [REVISION, Text("Time, UTC", "Время, UTC"), Text("Author", "Автор"), Text("Event", "Событие")]
    rows = (
        [
            f"{record.revision.number} ({record.revision.fingerprint})",
            f"{event.time:%d.%m.%Y %H:%M}",
            event.author,
            tr(REVISION_STATUSES[event.status]),
            record.revision.passport.source,
        ]
        for record in reversed(records)
        for event in reversed(record.events)
    )
    st.html(table("history", [*headings, words.HEADER.labels["source"]], rows))
