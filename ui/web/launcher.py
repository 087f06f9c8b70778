"""Starting the app: nothing is sent to or asked of the outside, the sign-in provider aside."""

import errno
import gc
import os
import socket
import threading
import time
import webbrowser
from collections.abc import Callable, Iterable
from importlib import import_module
from importlib.resources import files
from ipaddress import ip_address

from ankerlex.engine.problems import refuse
from ankerlex.engine.text import Language, Text
from ankerlex.ui.web.modes import Address, Mode, enter

_USUAL_PORTS = range(8501, 8531)

_OPTIONS: dict[str, object] = {
    "server.enableCORS": True,
    "server.enableXsrfProtection": True,
    "secrets.files": [],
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


def serve(mode: Mode, port: int | None, language: Language, browser: bool, announce: Callable[[str], None]) -> None:
    """Runs until it is interrupted. `announce` gets the address once the app answers."""
    from streamlit import config, net_util, secrets
    from streamlit.web import bootstrap

    from ankerlex.engine.files import MEGABYTE
    from ankerlex.engine.load_tables import MAX_TABLE_BYTES

    # Others have a shared server's address, so it does not move to another port.
    port = _free_port(mode.address, [port] if port is not None else _USUAL_PORTS[: None if mode.personal else 1])
    os.environ["ANKERLEX_LANG"] = language
    # Streamlit looks up this machine's addresses for any request from another origin, and no option stops that.
    vars(net_util).update(get_external_ip=lambda: None, get_internal_ip=lambda: None)
    # A config.toml that was written for another app has no say here, now or when it changes.
    vars(config).update(get_config_files=lambda _name: [])
    chosen = _OPTIONS | {
        "server.address": str(mode.address),
        "server.port": port,
        "server.allowedHosts": allowed_hosts(mode),
        "server.maxUploadSize": MAX_TABLE_BYTES // MEGABYTE,
    }
    options = {name.replace(".", "_"): value for name, value in chosen.items()}
    bootstrap.load_config_options(options)
    if mode.settings.auth:
        secrets.merge_programmatic_secrets({"auth": mode.settings.auth})
    enter(mode)
    _warm_up()
    threading.Thread(target=_when_up, args=(mode, port, browser, announce), daemon=True).start()
    bootstrap.run(str(files("ankerlex.ui.web").joinpath("app.py")), False, [], options)


def _warm_up() -> None:
    """Streamlit searches all objects for garbage after every click. Those of the modules need not be among them."""
    for module in ("ankerlex.ui.web.shell", "pandas", "pyarrow"):
        import_module(module)
    gc.freeze()


def allowed_hosts(mode: Mode) -> list[str]:
    """Under any other name, a page from another site could reach the app by pointing that name at this machine."""
    hosts = [*mode.settings.hosts, str(_reachable(mode.address))]
    if mode.address.is_loopback or mode.address.is_unspecified:
        hosts.append("localhost")
    if not mode.address.is_loopback:
        hosts.append(socket.gethostname())
    if mode.address.is_unspecified:
        # Any IPv4 address: browsers read a host that ends in a number as one, so no site can have such a name.
        hosts += [f"*.{number}" for number in range(256)]
    return hosts


def _reachable(address: Address) -> Address:
    return ip_address("::1" if address.version == 6 else "127.0.0.1") if address.is_unspecified else address


def _socket(address: Address) -> socket.socket:
    return socket.socket(socket.AF_INET6 if address.version == 6 else socket.AF_INET)


def _answers(address: Address, port: int) -> bool:
    with _socket(address) as probe:
        probe.settimeout(0.5)
        return probe.connect_ex((str(address), port)) == 0


def _is_free(address: Address, port: int) -> bool:
    try:
        with _socket(address) as probe:
            if os.name != "nt":
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind((str(address), port))
    except OSError as error:
        if error.errno in (errno.EADDRNOTAVAIL, errno.EAFNOSUPPORT):
            text = Text("this computer has no such address.", "у этого компьютера нет такого адреса.")
            raise refuse(text, field="--host") from None
        return False
    return True


def _free_port(address: Address, ports: Iterable[int]) -> int:
    for port in ports:
        if 0 < port < 65536 and _is_free(address, port):
            return port
    raise refuse(
        Text("this port is in use or not allowed. Choose another.", "порт занят или недоступен. Выберите другой."),
        field="--port",
    )


def _when_up(mode: Mode, port: int, browser: bool, announce: Callable[[str], None]) -> None:
    address = _reachable(mode.address)
    while not _answers(address, port):
        time.sleep(0.1)
    own = f"http://[{address}]:{port}" if address.version == 6 else f"http://{address}:{port}"
    public = mode.settings.origin
    announce(own if public in ("", own) else f"{public} → {own}")
    if browser:
        webbrowser.open(own)
