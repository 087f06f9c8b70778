"""Starting the app: on loopback, with nothing sent to or asked of the outside."""

import os
import socket
import threading
import time
import webbrowser
from collections.abc import Callable
from importlib.resources import files
from pathlib import Path

from ankerlex.engine.problems import refuse
from ankerlex.engine.text import Language, Text

HOST = "127.0.0.1"
RULES_VARIABLE = "ANKERLEX_RULES"
_USUAL_PORTS = range(8501, 8531)

_OPTIONS: dict[str, object] = {
    "server.address": HOST,
    # A page from another site could otherwise reach the app under a name that it has pointed at this machine.
    "server.allowedHosts": [HOST, "localhost"],
    "server.headless": True,
    "server.showEmailPrompt": False,
    "server.fileWatcherType": "none",
    "browser.gatherUsageStats": False,
    "client.showErrorDetails": "none",
    "client.showErrorLinks": False,
    "client.toolbarMode": "minimal",
    "global.developmentMode": False,
    "logger.hideWelcomeMessage": True,
    "runner.magicEnabled": False,
    "theme.base": "light",
    "theme.primaryColor": "#1f5c99",
    "theme.secondaryBackgroundColor": "#f1f4f7",
    "theme.textColor": "#1c2733",
    "theme.baseFontSize": 14,
    "theme.baseRadius": "4px",
    "theme.showWidgetBorder": True,
    "theme.paddingTop": "0.4rem",
    "theme.paddingBottom": "1rem",
}


def serve(
    port: int | None, language: Language, rules: Path | None, browser: bool, announce: Callable[[str], None]
) -> None:
    """Runs until it is interrupted. `announce` gets the address once the app answers."""
    from streamlit import net_util
    from streamlit.web import bootstrap

    from ankerlex.engine.files import MEGABYTE
    from ankerlex.engine.load_tables import MAX_TABLE_BYTES

    port = _free_port(port)
    os.environ["ANKERLEX_LANG"] = language
    os.environ[RULES_VARIABLE] = str(rules.resolve()) if rules else ""
    # Streamlit looks up this machine's addresses for any request from another origin, and no option stops that.
    vars(net_util).update(get_external_ip=lambda: None, get_internal_ip=lambda: None)
    chosen = _OPTIONS | {"server.port": port, "server.maxUploadSize": MAX_TABLE_BYTES // MEGABYTE}
    options = {name.replace(".", "_"): value for name, value in chosen.items()}
    bootstrap.load_config_options(options)
    threading.Thread(target=_when_up, args=(port, browser, announce), daemon=True).start()
    bootstrap.run(str(files("ankerlex.ui.web").joinpath("app.py")), False, [], options)


def _answers(port: int) -> bool:
    with socket.socket() as probe:
        probe.settimeout(0.5)
        return probe.connect_ex((HOST, port)) == 0


def _is_free(port: int) -> bool:
    with socket.socket() as probe:
        if os.name != "nt":
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((HOST, port))
        except OSError:
            return False
    return True


def _free_port(wanted: int | None) -> int:
    for port in _USUAL_PORTS if wanted is None else [wanted]:
        if 0 < port < 65536 and _is_free(port):
            return port
    raise refuse(
        Text("this port is in use or not allowed. Choose another.", "порт занят или недоступен. Выберите другой."),
        field="--port",
    )


def _when_up(port: int, browser: bool, announce: Callable[[str], None]) -> None:
    while not _answers(port):
        time.sleep(0.1)
    announce(address := f"http://{HOST}:{port}")
    if browser:
        webbrowser.open(address)
