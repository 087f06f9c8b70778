"""`ankerlex loads`."""

from pathlib import Path
from typing import Annotated

from ankerlex.engine.files import replacing
from ankerlex.engine.problems import refuse
from ankerlex.engine.text import Text
from ankerlex.ui.cli.options import Commands, argument, option
from ankerlex.ui.cli.tables import READING, mapping_option, open_loads, sheet_option, way_forward

_TABLE = Text("The load table: CSV, XLSX or XLS.", "Таблица нагрузок: CSV, XLSX или XLS.")
_SAVE = Text("Save the mapping, to check and edit.", "Сохранить соответствие, чтобы проверить и исправить его.")
_EXISTS = Text(
    "this file exists, and is not overwritten. Choose another name.",
    "такой файл уже есть, он не перезаписывается. Выберите другое имя.",
)


def register(commands: Commands) -> None:
    terminal = commands.terminal

    @commands.command("loads", Text("Show how a load table is read.", "Показать, как читается таблица нагрузок."))
    def loads(
        path: Annotated[Path, argument(terminal, "TABLE", _TABLE)],
        sheet: Annotated[str | None, sheet_option(terminal)] = None,
        mapping: Annotated[Path | None, mapping_option(terminal)] = None,
        save: Annotated[Path | None, option(terminal, "--save-mapping", _SAVE, "FILE")] = None,
    ) -> None:
        from ankerlex.engine.load_tables import read_loads
        from ankerlex.ui.cli.mapping_view import MappingView

        if save and save.exists():
            raise refuse(_EXISTS, field=str(save))
        table, given = open_loads(path, mapping, sheet)
        view = MappingView(terminal, table, given)
        view.show_table()
        view.show_mapping()
        if save:
            with replacing(save) as temporary:
                temporary.write_text(view.as_file(), encoding="utf-8")
            terminal.say(Text("Saved: {file}", "Сохранено: {file}").format(file=save))
        try:
            if trial := view.trial():
                with terminal.progress(READING) as progress:
                    read = read_loads(table, trial, progress)
                view.show_loads(read)
        finally:
            if not view.confirmed:
                terminal.complain(Text.same("\n") + way_forward(path, sheet, save))
