"""How this process serves the app: to its owner, read-only, or after sign-in."""

import logging
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from importlib.util import find_spec
from ipaddress import IPv4Address, IPv6Address, ip_address
from pathlib import Path

from ankerlex.catalog_db.access import OWNER, VISITOR, User
from ankerlex.engine.problems import InputError, refuse
from ankerlex.engine.text import Text
from ankerlex.ui.web.roles import Roles
from ankerlex.ui.web.settings_file import Settings, parse_settings, settings_text

Address = IPv4Address | IPv6Address

_UNPROTECTED = Text(
    "others could reach the app at this address. Set up sign-in with --settings FILE, or add --read-only. "
    "See docs/deployment.md.",
    "по этому адресу приложение будет доступно другим. Настройте вход через --settings FILE или добавьте "
    "--read-only. См. docs/deployment.md.",
)
_NO_AUTH = Text(
    "the file has no [auth] table. Add one, or add --read-only.",
    "в файле нет таблицы [auth]. Добавьте её или укажите --read-only.",
)
_NO_AUTHLIB = Text(
    "Sign-in needs Authlib and httpx. Install them: ", "Для входа нужны пакеты Authlib и httpx. Установите их: "
) + Text.same('pip install "streamlit[auth]"')


@dataclass(frozen=True)
class Mode:
    """The defaults let nobody in. `settings` is the file as it was at the start."""

    address: Address = field(default_factory=lambda: IPv4Address(0))
    read_only: bool = False
    settings: Settings = field(default_factory=Settings)
    settings_path: Path | None = None
    rules: tuple[Path, ...] = ()

    @property
    def signs_in(self) -> bool:
        return bool(self.settings.auth)

    @property
    def personal(self) -> bool:
        """For whoever is at this machine. A settings file means that a proxy may bring in others."""
        return self.address.is_loopback and self.settings_path is None

    def user(self, claims: Callable[[], Mapping[str, object]]) -> User | None:
        """None for one who may not use the app."""
        if not self.signs_in:
            return VISITOR if self.read_only else OWNER if self.personal else None
        said, roles = claims(), self.roles()
        user = roles.user(said) if roles and said.get("is_logged_in") is True else None
        return User(user.name) if user and self.read_only else user

    def roles(self) -> Roles | None:
        """As the file has them now. None while it is faulty: an edit that was meant to end a role must end it."""
        if self.settings_path is None:
            return None
        try:
            return _roles_in(settings_text(self.settings_path), self.settings_path.name)
        except InputError as error:
            _report(error.render())
            return None


#: Not in the environment, where something other than `ankerlex ui` could set it.
_current = Mode()


def current() -> Mode:
    return _current


def enter(mode: Mode) -> None:
    global _current
    _current = mode


def mode_for(host: str, settings_path: Path | None = None, read_only: bool = False, rules: Path | None = None) -> Mode:
    """Refuses any way of serving in which a stranger could change something. Opens no socket."""
    try:
        address = ip_address("127.0.0.1" if host.lower() == "localhost" else host)
    except ValueError:
        text = Text(
            "expected an IP address of this computer, or 0.0.0.0 for all of them.",
            "ожидается IP-адрес этого компьютера или 0.0.0.0 для всех его адресов.",
        )
        raise refuse(text, field="--host") from None
    settings = parse_settings(settings_text(settings_path), str(settings_path)) if settings_path else Settings()
    # Not resolved: a link that is pointed at another file must bring that file's roles.
    path = settings_path.absolute() if settings_path else None
    mode = Mode(address, read_only, settings, path, (rules.resolve(),) if rules else ())
    if not (mode.personal or mode.signs_in or read_only):
        raise refuse(_NO_AUTH, field="--settings") if path else refuse(_UNPROTECTED, field="--host")
    if mode.signs_in and not all(map(find_spec, ("authlib", "httpx"))):
        raise refuse(_NO_AUTHLIB)
    return mode


@lru_cache(maxsize=1)
def _roles_in(text: str, name: str) -> Roles:
    return parse_settings(text, name).roles


@lru_cache(maxsize=1)
def _report(fault: str) -> None:
    """Once for each fault, and not on every click."""
    logging.getLogger("ankerlex").error("Nobody is let in until the settings file is corrected. %s", fault)
