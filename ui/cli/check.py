"""`ankerlex check`."""

from pathlib import Path
from typing import Annotated

from ankerlex.engine.text import Text
from ankerlex.ui.cli import tables
from ankerlex.ui.cli.catalog import open_catalog
from ankerlex.ui.cli.options import (
    Commands,
    code_option,
    depth_option,
    explain_option,
    job_argument,
    json_option,
    option,
    rules_option,
)
from ankerlex.ui.cli.report import report_option, report_writer

_OUT = Text(
    "Write every load case with its results: .xlsx or .csv.", "Записать результаты всех сочетаний: .xlsx или .csv."
)
_CASE = Text(
    "The load case to show in full; by default the governing one.", "Какое сочетание показать; обычно — определяющее."
)


def register(commands: Commands) -> None:
    terminal = commands.terminal

    @commands.command("check", Text("Check a fastening.", "Проверить крепление."))
    def check(
        job: Annotated[Path, job_argument(terminal)],
        loads: Annotated[Path | None, tables.loads_option(terminal)] = None,
        mapping: Annotated[Path | None, tables.mapping_option(terminal)] = None,
        sheet: Annotated[str | None, tables.sheet_option(terminal)] = None,
        code: Annotated[str | None, code_option(terminal)] = None,
        rules: Annotated[Path | None, rules_option(terminal)] = None,
        case: Annotated[str | None, option(terminal, "--case", _CASE, "NAME")] = None,
        explain: Annotated[list[str] | None, explain_option(terminal)] = None,
        depth: Annotated[int | None, depth_option(terminal)] = None,
        report: Annotated[Path | None, report_option(terminal)] = None,
        out: Annotated[Path | None, option(terminal, "--out", _OUT, "FILE")] = None,
        json: Annotated[bool, json_option(terminal)] = False,
    ) -> int:
        from ankerlex.engine.check import check_job
        from ankerlex.engine.job import read_job
        from ankerlex.ui.cli.result_view import show_messages, show_result
        from ankerlex.ui.cli.trace_view import show_traces, traces_as_data

        write_report = report_writer(terminal, report)
        if out:
            tables.check_out(out, (job, loads, mapping))
        parsed, table = read_job(job), tables.read_table(terminal, loads, mapping, sheet)
        if out and table:
            tables.check_rows(out, table)
        with open_catalog() as catalog, terminal.progress(Text("Checking", "Расчёт")) as progress:
            library = catalog.rules.library([rules] if rules else [])
            result = check_job(parsed, library, catalog.revision, code, loads=table, progress=progress)
        shown = result.case(case)
        steps = {name: result.explain(name, case) for name in explain or ()}
        write_report(result)
        if out:
            tables.write_out(terminal, result, out)
        if json:
            terminal.json(result.to_dict(terminal.language) | traces_as_data(terminal, steps))
        else:
            show_result(terminal, result, shown)
            show_traces(terminal, steps, depth)
        show_messages(terminal, result.messages, json)
        return 0 if result.verdict == "pass" else 1
