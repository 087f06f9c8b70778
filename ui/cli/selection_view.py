"""A selection, as the terminal shows it."""

from ankerlex.engine.assessment import is_detailing
from ankerlex.engine.result import CheckResult
from ankerlex.engine.selection.answer import Candidate, Choice, NearMiss, Selection
from ankerlex.engine.text import EMPTY, Text, number_text
from ankerlex.ui.cli.check_rows import CASE, GOVERNING, UTIL, named
from ankerlex.ui.cli.terminal import STYLES, Cell, Terminal
from ankerlex.ui.texts import VERDICTS, sides, utilisation_text

_MOST_SHOWN = 20


def show_selection(terminal: Terminal, selection: Selection, limit: int | None) -> None:
    terminal.say(selection.title)
    found = selection.candidates
    if shown := found[: limit or _MOST_SHOWN]:
        terminal.say("")
        names = [Text("No.", "№"), Text("Product", "Марка"), Text("Size", "Размер"), Text("Steel", "Сталь")]
        headings = [*names, Text("hef, mm", "hef, мм"), UTIL, GOVERNING, CASE]
        terminal.table(headings, (_row(rank, candidate) for rank, candidate in enumerate(shown, 1)), [0, 4, 5])
        if more := len(found) - len(shown):
            text = Text("… and {more} more; --limit {all} lists all.", "… и ещё {more}; все выводит --limit {all}.")
            terminal.say(text.format(more=more, all=len(found)))
    if selection.near_misses:
        terminal.heading(Text("Near misses", "Ближайшие из неподходящих"))
        for miss in selection.near_misses:
            _near_miss(terminal, miss)
    terminal.say("")
    if not found:
        text = Text("No anchor passes. Anchors tried: {tried}.", "Ни один анкер не проходит. Рассмотрено: {tried}.")
    elif len(found) == limit:
        text = Text("Best anchors listed: {count}. First: {best}.", "Выведено лучших анкеров: {count}. Первый: {best}.")
    else:
        text = Text(
            "Anchors that pass: {count} of {tried}. First: {best}.",
            "Проходят анкеров: {count} из {tried}. Первый: {best}.",
        )
    text = text.format(count=len(found), tried=selection.searched, best=_anchor(found[0]) if found else EMPTY)
    terminal.say((text, STYLES["pass" if found else "fail"]))


def _product(choice: Choice) -> str:
    return f"{choice.revision.passport.manufacturer} {choice.anchor['product']}"


def _anchor(choice: Choice) -> Text:
    text = Text("{name} {size}, steel {steel}, hef = {hef} mm", "{name} {size}, сталь {steel}, hef = {hef} мм")
    anchor = choice.anchor
    return text.format(
        name=_product(choice), size=anchor["size"], steel=anchor["steel"], hef=number_text(anchor["hef"])
    )


def _row(rank: int, candidate: Candidate) -> list[Cell]:
    anchor = candidate.anchor
    numbers = number_text(anchor["hef"]), utilisation_text(candidate.utilisation, False)
    return [str(rank), _product(candidate), anchor["size"], anchor["steel"], *numbers, candidate.label, candidate.case]


def _near_miss(terminal: Terminal, miss: NearMiss) -> None:
    terminal.say(_anchor(miss), ": ", (VERDICTS[miss.verdict], STYLES[miss.verdict]))
    for line in (*(_failure(case, check) for case, check in miss.failures), *miss.reasons):
        terminal.say(line, indent=2)


def _failure(case: str, check: CheckResult) -> Text:
    demand, limit = sides(check)
    text = Text("{check}; case {case}: ", "{check}; сочетание {case}: ") + (
        Text("needs {demand}, has {limit}", "требуется {demand}, имеется {limit}")
        if is_detailing(check.id)
        else Text("{demand} against a limit of {limit} ({ratio})", "{demand} при пределе {limit} ({ratio})")
    )
    ratio = utilisation_text(check.utilisation or 0.0, True)
    return text.format(check=named(check), case=case, demand=demand, limit=limit, ratio=ratio)
