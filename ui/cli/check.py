"""`ankerlex check`."""

from pathlib import Path
from typing import Annotated

import ankerlex
from ankerlex.engine.text import Text
from ankerlex.ui.cli.options import Commands, argument, depth_option, explain_option, json_option, option, rules_option
from ankerlex.ui.cli.report import report_option, report_writer

_JOB = Text("The job file, TOML or JSON.", "Файл задания, TOML или JSON.")
_CODE = Text("The edition to use instead of the job's.", "Редакция норм вместо указанной в задании.")
_CASE = Text(
    "The load case to show in full; by default the governing one.", "Какое сочетание показать; обычно — определяющее."
)


def register(commands: Commands) -> None:
    terminal = commands.terminal

    @commands.command("check", Text("Check a fastening.", "Проверить крепление."))
    def check(
        job: Annotated[Path, argument(terminal, "JOB", _JOB)],
        code: Annotated[str | None, option(terminal, "--code", _CODE, "ID")] = None,
        rules: Annotated[Path | None, rules_option(terminal)] = None,
        case: Annotated[str | None, option(terminal, "--case", _CASE, "NAME")] = None,
        explain: Annotated[list[str] | None, explain_option(terminal)] = None,
        depth: Annotated[int | None, depth_option(terminal)] = None,
        report: Annotated[Path | None, report_option(terminal)] = None,
        json: Annotated[bool, json_option(terminal)] = False,
    ) -> int:
        from ankerlex.ui.cli.result_view import show_messages, show_result
        from ankerlex.ui.cli.trace_view import show_traces, traces_as_data

        write_report = report_writer(terminal, report)
        result = ankerlex.check(job, code=code, rules=rules)
        shown = result.case(case)
        steps = {name: result.explain(name, case) for name in explain or ()}
        write_report(result)
        if json:
            terminal.json(result.to_dict(terminal.language) | traces_as_data(terminal, steps))
        else:
            show_result(terminal, result, shown)
            show_traces(terminal, steps, depth)
        show_messages(terminal, result.messages, json)
        return 0 if result.verdict == "pass" else 1
