"""`ankerlex select`."""

from pathlib import Path
from typing import Annotated

from ankerlex.engine.text import Text
from ankerlex.ui.cli.catalog import open_catalog
from ankerlex.ui.cli.options import Commands, code_option, job_argument, json_option, library_with, option, rules_option
from ankerlex.ui.cli.tables import loads_option, mapping_option, read_table, sheet_option

_ABOUT = Text(
    "List the anchors that pass, thinnest first. Each filter may be repeated.",
    "Подобрать анкеры, начиная с самых тонких. Каждый фильтр можно повторять.",
)
_TYPE = Text("Only this type, such as bonded or screw.", "Только этот тип, например bonded или screw.")
_MAKER = Text("Only makers with this in their name.", "Только производители с этим текстом в названии.")
_PRODUCT = Text("Only products with this in their name.", "Только марки с этим текстом в названии.")
_STEEL = Text("Only this steel.", "Только эта сталь.")
_SIZE = Text("Only this size.", "Только этот размер.")
_LIMIT = Text("List the best N, and stop the search there.", "Вывести N лучших и на этом закончить поиск.")


def register(commands: Commands) -> None:
    terminal = commands.terminal

    @commands.command("select", _ABOUT)
    def select(
        job: Annotated[Path, job_argument(terminal)],
        loads: Annotated[Path | None, loads_option(terminal)] = None,
        mapping: Annotated[Path | None, mapping_option(terminal)] = None,
        sheet: Annotated[str | None, sheet_option(terminal)] = None,
        code: Annotated[str | None, code_option(terminal)] = None,
        rules: Annotated[Path | None, rules_option(terminal)] = None,
        types: Annotated[list[str] | None, option(terminal, "--type", _TYPE, "TYPE")] = None,
        makers: Annotated[list[str] | None, option(terminal, "--maker", _MAKER, "TEXT")] = None,
        products: Annotated[list[str] | None, option(terminal, "--product", _PRODUCT, "TEXT")] = None,
        steels: Annotated[list[str] | None, option(terminal, "--steel", _STEEL, "STEEL")] = None,
        sizes: Annotated[list[str] | None, option(terminal, "--size", _SIZE, "SIZE")] = None,
        limit: Annotated[int | None, option(terminal, "--limit", _LIMIT, "N")] = None,
        json: Annotated[bool, json_option(terminal)] = False,
    ) -> int:
        from ankerlex.engine.job import read_job
        from ankerlex.engine.selection.options import Filters
        from ankerlex.engine.selection.select import select_anchors
        from ankerlex.ui.cli.result_view import show_messages
        from ankerlex.ui.cli.selection_view import show_selection

        parsed, library, table = read_job(job), library_with(rules), read_table(terminal, loads, mapping, sheet)
        filters = Filters(types or (), makers or (), products or (), steels or (), sizes or ())
        with open_catalog() as catalog:
            revisions = catalog.published()
        with terminal.progress(Text("Trying anchors", "Подбор анкеров")) as progress:
            selection = select_anchors(
                parsed, library, revisions, code, loads=table, filters=filters, limit=limit, progress=progress
            )
        if json:
            terminal.json(selection.to_dict(terminal.language))
        else:
            show_selection(terminal, selection, limit)
        show_messages(terminal, selection.messages, json)
        return 0 if selection.candidates else 1
