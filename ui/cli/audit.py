"""`ankerlex catalog audit`."""

from typing import Annotated

from ankerlex.engine.problems import refuse
from ankerlex.engine.text import Text
from ankerlex.ui.audit_texts import HEADINGS, entry_row
from ankerlex.ui.cli.catalog import open_catalog
from ankerlex.ui.cli.options import Commands, json_option, option

_ABOUT = Text(
    "Show who changed which passport or rules, newest first.",
    "Показать, кто и когда изменял паспорта и правила; сначала новые записи.",
)
_LIMIT = Text("Only the newest N entries.", "Только N последних записей.")
_MOST = 10**9


def register(commands: Commands) -> None:
    terminal = commands.terminal

    @commands.command("audit", _ABOUT)
    def audit(
        limit: Annotated[int | None, option(terminal, "--limit", _LIMIT, "N")] = None,
        json: Annotated[bool, json_option(terminal)] = False,
    ) -> None:
        if limit is not None and limit < 1:
            raise refuse(Text("must be 1 or more.", "должно быть не меньше 1."), field="--limit")
        with open_catalog() as catalog:
            entries = catalog.audit(limit and min(limit, _MOST))
        if json:
            terminal.json([vars(entry) | {"time": f"{entry.time.isoformat()}Z"} for entry in entries])
        else:
            terminal.table(HEADINGS, map(entry_row, entries))
