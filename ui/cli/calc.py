"""`ankerlex calc`."""

from pathlib import Path
from typing import Annotated

import ankerlex
from ankerlex.engine.problems import Problems
from ankerlex.engine.text import Text, shorten
from ankerlex.ui.cli.options import Commands, argument, depth_option, explain_option, json_option, option, rules_option
from ankerlex.ui.cli.report import report_option, report_writer
from ankerlex.ui.cli.terminal import STYLES

_PACK = Text("An edition or method, as “rules list” names it.", "Редакция или методика из «rules list».")
_VALUES = Text(
    "Inputs or intermediate values: h_ef=60 or h_ef=6cm.", "Исходные или промежуточные величины: h_ef=60 или h_ef=6см."
)
_SHOW = Text("Print only this value; may be repeated.", "Вывести только эту величину; можно повторять.")


def register(commands: Commands) -> None:
    terminal = commands.terminal

    @commands.command(
        "calc", Text("Evaluate a rule pack for given values.", "Вычислить набор правил при заданных величинах.")
    )
    def calc(
        pack: Annotated[str, argument(terminal, "PACK", _PACK)],
        values: Annotated[list[str] | None, argument(terminal, "NAME=VALUE...", _VALUES)] = None,
        show: Annotated[list[str] | None, option(terminal, "--show", _SHOW, "NAME")] = None,
        rules: Annotated[Path | None, rules_option(terminal)] = None,
        explain: Annotated[list[str] | None, explain_option(terminal)] = None,
        depth: Annotated[int | None, depth_option(terminal)] = None,
        report: Annotated[Path | None, report_option(terminal)] = None,
        json: Annotated[bool, json_option(terminal)] = False,
    ) -> int:
        from ankerlex.ui.cli.result_view import show_messages
        from ankerlex.ui.cli.trace_view import show_traces, traces_as_data
        from ankerlex.ui.reports.wording import value_text
        from ankerlex.ui.texts import VERDICTS

        write_report = report_writer(terminal, report)
        result = ankerlex.calc(pack, _pairs(values or []), show=show or (), rules=rules)
        steps = {name: result.explain(name) for name in explain or ()}
        write_report(result)
        if json:
            terminal.json(result.to_dict(terminal.language) | traces_as_data(terminal, steps))
        else:
            headings = [
                Text("Name", "Имя"),
                Text("Value", "Значение"),
                Text("Clause", "Пункт"),
                Text("Meaning", "Смысл"),
            ]
            shown = (result.explain(name) for name in result.values)
            terminal.table(
                headings,
                ([s.name, value_text(s) if s.ruling else s.shown, s.rule.clause, s.rule.label] for s in shown),
                [1],
            )
            if result.verdict:
                terminal.say((VERDICTS[result.verdict], STYLES[result.verdict]))
            show_traces(terminal, steps, depth)
        show_messages(terminal, result.warnings, json)
        return 0 if result.verdict in (None, "pass") else 1


def _pairs(written: list[str]) -> dict[str, str]:
    problems = Problems()
    pairs: dict[str, str] = {}
    for item in written:
        name, equals, value = (part.strip() for part in item.partition("="))
        if not equals or not name:
            problems.add(
                Text("write NAME=VALUE, with no spaces around =.", "пишите ИМЯ=ЗНАЧЕНИЕ, без пробелов вокруг =."),
                field=shorten(item),
            )
        elif name in pairs:
            problems.add(Text("given twice.", "задано дважды."), field=shorten(name))
        pairs[name] = value
    problems.raise_any()
    return pairs
