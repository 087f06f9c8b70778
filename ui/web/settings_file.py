"""A shared server's settings. The file holds secrets, so no message quotes a value or a line of it."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from ipaddress import ip_address
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from ankerlex.engine.files import MEGABYTE, read_text
from ankerlex.engine.problems import Problems, refuse
from ankerlex.engine.text import Text, fold, listing, shorten, suggest
from ankerlex.ui.web.roles import EVERYONE, Members, Roles, as_email

_CALLBACK = "/oauth2callback"
_CLIENT = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")
_LISTS = ("engineer", "standards", "admin")
_SHORTEST_SECRET, _FEWEST_SIGNS = 32, 10
_PLACEHOLDER = re.compile(r"(?i)change|replace|example|secret|random|password|placeholder|замен|секрет|пароль")
_WEAK_SECRET = Text(
    f"must be at least {_SHORTEST_SECRET} random characters. This command makes one: ",
    f"нужно не меньше {_SHORTEST_SECRET} случайных знаков. Их выдаст команда: ",
) + Text.same('python3 -c "import secrets; print(secrets.token_hex(32))"')
_A_MEMBER = Text(
    "expected an e-mail address, “group:NAME” or “sub:SUBJECT”.",
    "ожидается адрес электронной почты, «group:ГРУППА» или «sub:ИДЕНТИФИКАТОР».",
)


@dataclass(frozen=True)
class Settings:
    """`auth` is Streamlit's [auth] table; it is empty if there is no sign-in."""

    hosts: tuple[str, ...] = ()
    auth: dict[str, Any] = field(default_factory=dict, repr=False)
    roles: Roles = field(default_factory=Roles)

    @property
    def origin(self) -> str:
        """The address at which people sign in."""
        return str(self.auth.get("redirect_uri", "")).removesuffix(_CALLBACK)


def settings_text(path: Path) -> str:
    return read_text(path, MEGABYTE)


def parse_settings(text: str, name: str) -> Settings:
    try:
        tables = tomllib.loads(text.replace("\N{NO-BREAK SPACE}", " "))
    except (RecursionError, ValueError) as error:
        line = found[1] if (found := re.search(r"at line (\d+),", str(error))) else text.count("\n") + 1
        raise refuse(
            Text(f"line {line} is not valid TOML.", f"ошибка записи TOML в строке {line}."), field=name
        ) from None
    problems, hosts, auth, roles = Problems(), [], {}, Roles()
    with problems:
        _table(tables, "", ("hosts", "auth", "roles"))
    with problems:
        hosts = [_host(host, place) for place, host in _items(tables.get("hosts", []), "hosts").items()]
    with problems:
        if "auth" in tables:
            auth = _auth(tables["auth"])
            hosts.append(str(urlsplit(auth["redirect_uri"]).hostname))
        elif "roles" in tables:
            raise refuse(Text("roles need an [auth] table.", "для ролей нужна таблица [auth]."), field="roles")
    with problems:
        roles = _roles(tables.get("roles", {}))
    problems.raise_any()
    return Settings(tuple(dict.fromkeys(hosts)), auth, roles)


def _auth(written: object) -> dict[str, Any]:
    table, problems = _table(written, "auth", (*_CLIENT, "client_kwargs")), Problems()
    for key in _CLIENT:
        with problems:
            value = _string(table.get(key), place := f"auth.{key}")
            if key == "cookie_secret" and _is_weak(value):
                raise refuse(_WEAK_SECRET, field=place)
            if key in ("redirect_uri", "server_metadata_url"):
                _check_url(value, place)
            if key == "redirect_uri" and not re.fullmatch(rf"https?://[^/?#@]+{_CALLBACK}", value):
                text = Text(
                    f"must be the app’s public address with no path, then {_CALLBACK}.",
                    f"нужен внешний адрес приложения без пути, а за ним {_CALLBACK}.",
                )
                raise refuse(text, field=place)
    with problems:
        for key, value in _table(table.get("client_kwargs", {}), "auth.client_kwargs", ("scope", "prompt")).items():
            if "openid" not in _string(value, place := f"auth.client_kwargs.{key}").split() and key == "scope":
                raise refuse(Text("must include openid.", "должно включать openid."), field=place)
    problems.raise_any()
    return dict(table)


def _is_weak(secret: str) -> bool:
    return len(secret) < _SHORTEST_SECRET or len(set(secret)) < _FEWEST_SIGNS or bool(_PLACEHOLDER.search(secret))


def _check_url(url: str, place: str) -> None:
    try:
        parts = urlsplit(url)
        host = parts.hostname if parts.port != 0 else None
        if host and (parts.scheme == "https" or (parts.scheme == "http" and _is_loopback(host))):
            return
    except ValueError:
        pass
    text = Text(
        "expected an https:// address; http:// will do only on this computer.",
        "ожидается адрес https://; http:// допустим только для этого компьютера.",
    )
    raise refuse(text, field=place)


def _is_loopback(host: str) -> bool:
    return host == "localhost" or ip_address(host).is_loopback


def _host(written: str, place: str) -> str:
    """As a browser sends it, which for a Cyrillic name is in Punycode."""
    try:
        if re.fullmatch(r"[\w-]+(\.[\w-]+)*", written):
            return written.encode("idna").decode().lower()
        return str(ip_address(written))
    except ValueError:
        text = Text(
            "expected a host name alone, as in anchors.example.com.",
            "ожидается только имя узла, например anchors.example.com.",
        )
        raise refuse(text, field=place) from None


def _roles(written: object) -> Roles:
    table = _table(written, "roles", (*_LISTS, "manufacturer", "groups_claim"))
    engineer, standards, admin = (_members(table.get(key, []), f"roles.{key}") for key in _LISTS)
    makers = _table(table.get("manufacturer", {}), "roles.manufacturer")
    if not all(map(fold, makers)):
        raise refuse(Text("a manufacturer has no name.", "у производителя нет названия."), field="roles.manufacturer")
    own = {name: _members(members, f"roles.manufacturer.{shorten(name)}") for name, members in makers.items()}
    return Roles(engineer, standards, admin, own, _string(table.get("groups_claim", "groups"), "roles.groups_claim"))


def _members(written: object, role: str) -> Members:
    members = set()
    for place, item in _items(written, role).items():
        member = item if item == EVERYONE or re.fullmatch("(sub|group):.+", item) else as_email(item)
        if not member:
            raise refuse(_A_MEMBER, field=place)
        if member.startswith(EVERYONE) and role != "roles.engineer":
            text = Text(
                "only the engineer’s role can be given to everyone or to a domain.",
                "всем пользователям или целому домену можно дать только роль инженера.",
            )
            raise refuse(text, field=place)
        members.add(member)
    return frozenset(members)


def _table(written: object, place: str, keys: Sequence[str] | None = None) -> Mapping[str, Any]:
    if not isinstance(written, dict):
        raise refuse(Text("expected a table of keys and values.", "ожидается таблица ключей и значений."), field=place)
    problems = Problems()
    for key in written:
        if keys is not None and key not in keys:
            text = Text("unknown key.", "неизвестный ключ.") + (suggest(key, keys) or listing(keys))
            problems.add(text, field=f"{place}.{shorten(key, 24)}".lstrip("."))
    problems.raise_any()
    return written


def _items(written: object, place: str) -> dict[str, str]:
    """Each by its place in the file."""
    if not isinstance(written, list):
        raise refuse(Text("expected a list in square brackets.", "ожидается список в квадратных скобках."), field=place)
    return {f"{place}[{n}]": _string(item, f"{place}[{n}]").strip() for n, item in enumerate(written, 1)}


def _string(written: object, place: str) -> str:
    if not isinstance(written, str) or not written.strip():
        raise refuse(Text("must be given, as text in quotes.", "нужно указать текст в кавычках."), field=place)
    return written
