"""`ankerlex ui`."""

import sys
from pathlib import Path
from typing import Annotated

from ankerlex.engine.text import Text
from ankerlex.ui.cli.catalog import open_catalog
from ankerlex.ui.cli.options import Commands, library_with, option, rules_option

_PORT = Text(
    "The port; by default 8501, or for your own use the next free one.",
    "Порт; по умолчанию 8501, а при личном использовании — следующий свободный.",
)
_HOST = Text(
    "The IP address to listen on; by default 127.0.0.1. Any but loopback needs sign-in or --read-only.",
    "IP-адрес для подключений; по умолчанию 127.0.0.1. Для сетевого адреса нужен вход по учётной записи или "
    "--read-only.",
)
_SETTINGS = Text(
    "A shared server’s settings: sign-in, host names and roles.",
    "Настройки общего сервера: вход, имена узла и роли.",
)
_READ_ONLY = Text("Nobody may change passports or rules.", "Запретить всем изменять паспорта и правила.")
_NO_BROWSER = Text("Do not open the browser.", "Не открывать браузер.")


def register(commands: Commands) -> None:
    terminal = commands.terminal

    @commands.command("ui", Text("Open the app in the browser.", "Открыть приложение в браузере."))
    def ui(
        port: Annotated[int | None, option(terminal, "--port", _PORT, "N")] = None,
        host: Annotated[str, option(terminal, "--host", _HOST, "ADDRESS")] = "127.0.0.1",
        settings: Annotated[Path | None, option(terminal, "--settings", _SETTINGS, "FILE")] = None,
        read_only: Annotated[bool, option(terminal, "--read-only", _READ_ONLY)] = False,
        rules: Annotated[Path | None, rules_option(terminal)] = None,
        no_browser: Annotated[bool, option(terminal, "--no-browser", _NO_BROWSER)] = False,
    ) -> None:
        from ankerlex.engine.editions import editions
        from ankerlex.ui.web.launcher import serve
        from ankerlex.ui.web.modes import mode_for

        def announce(address: str) -> None:
            terminal.say(
                Text(
                    f"Ankerlex is at {address} (Ctrl+C stops it)", f"Ankerlex работает: {address} (остановить — Ctrl+C)"
                )
            )
            sys.stdout.flush()

        mode = mode_for(host, settings, read_only, rules)
        # A bad catalog or bad rules are reported here, where the user started the app.
        open_catalog().close()
        editions(library_with(rules))
        serve(mode, port, terminal.language, mode.personal and not no_browser and sys.stdout.isatty(), announce)
