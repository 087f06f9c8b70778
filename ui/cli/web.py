"""`ankerlex ui`."""

import sys
from pathlib import Path
from typing import Annotated

from ankerlex.engine.text import Text
from ankerlex.ui.cli.catalog import open_catalog
from ankerlex.ui.cli.options import Commands, library_with, option, rules_option

_PORT = Text(
    "The port; by default the first free one from 8501.", "Порт; по умолчанию первый свободный начиная с 8501."
)
_NO_BROWSER = Text("Do not open the browser.", "Не открывать браузер.")


def register(commands: Commands) -> None:
    terminal = commands.terminal

    @commands.command("ui", Text("Open the app in the browser.", "Открыть приложение в браузере."))
    def ui(
        port: Annotated[int | None, option(terminal, "--port", _PORT, "N")] = None,
        rules: Annotated[Path | None, rules_option(terminal)] = None,
        no_browser: Annotated[bool, option(terminal, "--no-browser", _NO_BROWSER)] = False,
    ) -> None:
        from ankerlex.engine.editions import editions
        from ankerlex.ui.web.launcher import serve

        def announce(address: str) -> None:
            terminal.say(
                Text(
                    f"Ankerlex is at {address} (Ctrl+C stops it)", f"Ankerlex работает: {address} (остановить — Ctrl+C)"
                )
            )
            sys.stdout.flush()

        # A bad catalog or bad rules are reported here, where the user started the app.
        open_catalog().close()
        editions(library_with(rules))
        serve(port, terminal.language, rules, not no_browser and sys.stdout.isatty(), announce)
