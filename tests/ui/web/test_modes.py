"""Which servers may start, the settings file, and who gets which role. No socket is opened here."""

import runpy
import socket

import pytest

from ankerlex import InputError
from ankerlex.catalog_db.access import OWNER, VISITOR, User
from ankerlex.ui.web import modes
from ankerlex.ui.web.launcher import allowed_hosts
from ankerlex.ui.web.modes import Mode, mode_for
from ankerlex.ui.web.settings_file import parse_settings
from support import ROOT

EXAMPLE = (ROOT / "examples/server/server.toml").read_text(encoding="utf-8")
COOKIE, CLIENT = "3f9a1c77e0b24d58a6c1f0e9d8b7a6c5", "q8Zk2LmXv4"
SETTINGS = EXAMPLE.replace("replace this with the output of the command above", COOKIE).replace(
    "from your provider", CLIENT
)


@pytest.fixture(autouse=True)
def _no_sockets(monkeypatch):
    def refuse(*_arguments, **_options):
        pytest.fail("a socket was used")

    for name in ("bind", "connect", "connect_ex"):
        monkeypatch.setattr(socket.socket, name, refuse)
    monkeypatch.setattr(socket, "getaddrinfo", refuse)


@pytest.fixture
def settings(tmp_path):
    (path := tmp_path / "server.toml").write_text(SETTINGS, encoding="utf-8")
    return path


def user_of(mode, **claims):
    return mode.user(lambda: {"is_logged_in": True, "sub": "1", "email_verified": True} | claims)


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "192.0.2.1", "2001:db8::1"])
def test_another_address_needs_sign_in_or_read_only(cli, settings, host):
    done = cli("ui", "--host", host)
    assert (done.status, "add --read-only" in done.err) == (2, True)
    assert user_of(mode_for(host, read_only=True), email="it@example.com") == VISITOR
    assert mode_for(host, settings).user(dict) is None


@pytest.mark.parametrize("host", ["", "*", "0", "127.0.0.1.example", "unix:///app.sock"])
def test_the_host_must_be_an_address(cli, host):
    done = cli("ui", "--host", host, "--read-only")
    assert (done.status, "expected an IP address" in done.err) == (2, True)


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "::1"])
def test_loopback_is_the_owner_s_unless_told_otherwise(settings, host):
    assert mode_for(host).user(dict) == OWNER
    assert mode_for(host, read_only=True).user(dict) == VISITOR
    assert mode_for(host, settings).user(dict) is None


def test_public_names_without_sign_in_are_refused_on_loopback_too(cli, settings):
    settings.write_text('hosts = ["анкеры.example"]', encoding="cp1251")
    done = cli("ui", "--settings", settings)
    assert (done.status, "no [auth] table" in done.err) == (2, True)
    assert allowed_hosts(mode_for("127.0.0.1", settings, True)) == [
        "xn--" + "анкеры".encode("punycode").decode() + ".example",
        "127.0.0.1",
        "localhost",
    ]


def test_with_no_known_mode_nobody_is_let_in():
    assert user_of(Mode(), email="it@example.com") is None
    assert modes.current() == Mode()


def test_on_all_addresses_numeric_hosts_are_served_and_foreign_names_are_not(monkeypatch):
    from streamlit import config
    from streamlit.web.server.starlette.starlette_websocket import is_host_allowed

    hosts = allowed_hosts(mode_for("0.0.0.0", read_only=True))
    monkeypatch.setattr(config, "get_option", lambda _name: hosts)
    assert all(map(is_host_allowed, ["192.0.2.7:8501", "localhost", socket.gethostname()]))
    assert not any(map(is_host_allowed, ["other.example", "192.0.2.7.example:8501"]))


def test_a_missing_authlib_is_named(cli, settings, monkeypatch):
    monkeypatch.setattr(modes, "find_spec", lambda name: name != "authlib")
    done = cli("ui", "--settings", settings)
    assert (done.status, 'pip install "streamlit[auth]"' in done.err) == (2, True)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
def test_the_file_is_read_however_windows_saved_it(settings, encoding):
    settings.write_text(SETTINGS, encoding=encoding, newline="\r\n")
    mode = mode_for("127.0.0.1", settings)
    assert user_of(mode, sub="5f1c0a9e-73b2") == User("sub:5f1c0a9e-73b2", ("Анкер-Завод",))
    assert COOKIE not in repr(mode)


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("hosts =", "host =", "host: unknown key. Did you mean hosts?"),
        ("client_secret", "client_secrt", "auth.client_secrt: unknown key. Did you mean client_secret"),
        ("standards =", "standard =", "roles.standard: unknown key. Did you mean standards?"),
        ('client_id = "ankerlex"', "", "auth.client_id: must be given"),
        (COOKIE, COOKIE[:31], "auth.cookie_secret: must be at least 32"),
        (COOKIE, "ab" * 32, "auth.cookie_secret: must be at least 32"),
        (COOKIE, "please-CHANGE-me-before-going-live-2026", "auth.cookie_secret: must be at least 32"),
        (f'"{CLIENT}"', CLIENT, "line 12 is not valid TOML"),
        (f'"{CLIENT}"', f'["{CLIENT}"]', "auth.client_secret: must be given"),
        ("https://anchors", "http://anchors", "auth.redirect_uri: expected an https://"),
        ("https://login", "https://[login", "auth.server_metadata_url: expected an https://"),
        ("/oauth2callback", "/app/oauth2callback", "auth.redirect_uri: must be the app’s public address"),
        ('# client_kwargs = { scope = "openid ', 'client_kwargs = { scope = "', "must include openid"),
        ('["anchors.example.com"]', '["*"]', "hosts[1]: expected a host name"),
        ('["anchors.example.com"]', '"anchors.example.com"', "hosts: expected a list"),
        ("it@example.com", CLIENT, "roles.admin[1]: expected an e-mail address"),
        ("it@example.com", "*", "only the engineer’s role"),
        ("quality@fischer.example", "*@fischer.example", "only the engineer’s role"),
        ('"fischer" =', '" " =', "a manufacturer has no name"),
        ("[auth]", "[login]", "roles need an [auth] table"),
    ],
)
def test_a_fault_is_named_and_no_secret_is(cli, settings, old, new, told):
    settings.write_text(SETTINGS.replace(old, new), encoding="utf-8")
    done = cli("ui", "--settings", settings)
    assert (done.status, told in done.err) == (2, True), done.err
    assert not any(secret in done.out + done.err for secret in (COOKIE[:12], CLIENT))


def test_the_example_does_not_start_until_it_has_a_secret():
    with pytest.raises(InputError, match=r"auth\.cookie_secret"):
        parse_settings(EXAMPLE, "server.toml")


@pytest.mark.parametrize(
    ("claims", "expected"),
    [
        ({"email": "Anna@Example.com", "name": "Anna\nK"}, User("anna@example.com (Anna K)")),
        ({"email": "IT@example.com", "email_verified": "true"}, User("it@example.com", admin=True)),
        ({"email": "quality@fischer.example"}, User("quality@fischer.example", ("fischer",))),
        ({"groups": ["other", "standards"]}, User("sub:1", standards=True)),
        ({"groups": "standards", "name": "it@example.com"}, User("sub:1 (it@example.com)", standards=True)),
        ({"groups": "non-standards"}, None),
        ({"groups": [["standards"]], "roles": ["standards"]}, None),
        ({"email": "it@example.com", "email_verified": False}, None),
        ({"email": "it@example.com", "email_verified": "false"}, None),
        ({"email": "it@example.com", "email_verified": None}, None),
        ({"email": "it@example.com", "is_logged_in": False}, None),
        ({"email": "it@example.com", "sub": None}, None),
        ({"email": "anna@sub.example.com"}, None),
        ({"email": "anna@example.com@other.example"}, None),
        ({"email": "group:standards"}, None),
        ({"sub": "it@example.com", "name": "it@example.com"}, None),
    ],
)
def test_roles(settings, claims, expected):
    assert user_of(mode_for("127.0.0.1", settings), **claims) == expected


def test_read_only_takes_every_right_from_those_who_sign_in(settings):
    mode = mode_for("127.0.0.1", settings, read_only=True)
    assert user_of(mode, email="it@example.com") == User("it@example.com")
    assert user_of(mode, email="one@other.example") is None


def test_roles_follow_the_file_and_end_with_it(settings):
    mode = mode_for("127.0.0.1", settings)
    settings.write_text(SETTINGS.replace('# groups_claim = "groups"', 'groups_claim = "roles"'), encoding="utf-8")
    assert (user_of(mode, groups=["standards"]), user_of(mode, roles=["standards"]).standards) == (None, True)
    settings.write_text("", encoding="utf-8")
    assert user_of(mode, email="it@example.com") is None
    settings.unlink()
    assert user_of(mode, email="it@example.com") is None


def test_run_py_installs_the_server_extra_when_it_is_needed(monkeypatch):
    extras_for = runpy.run_path(str(ROOT / "run.py"))["extras_for"]
    assert extras_for(["ui", "--read-only"]) == {"docx"}
    assert extras_for(["ui", "--settings", "s.toml"]) == extras_for(["ui", "--settings=s.toml"]) == {"docx", "server"}
    monkeypatch.setenv("ANKERLEX_DB", "postgresql://localhost/ankerlex")
    assert extras_for(["catalog", "list"]) == {"docx", "server"}
