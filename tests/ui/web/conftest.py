"""The real app in real Chromium. Each test file gets a server with a catalog of its own."""

import json
import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright
from postgres import free_port

LAPTOP = {"width": 1366, "height": 768}
expect.set_options(timeout=30_000)

#: Who can sign in, by subject, with what the provider says of them.
PEOPLE = {
    "engineer": {"name": "Анна Иванова", "email": "Anna@Firm.example", "email_verified": True},
    "maker": {"name": "Max Maker", "email": "max@maker.example", "email_verified": True},
    "rival": {"name": "Rita Rival"},
    "standards": {"name": "Stan Dard", "email": "stan@firm.example", "email_verified": True, "groups": ["norms"]},
    "admin": {"name": "Ada Min", "email": "ada@firm.example", "email_verified": True},
    "stranger": {"name": "<b>Some</b> *One*", "email": "one@elsewhere.example", "email_verified": True},
    "unverified": {"name": "Ada Min", "email": "ada@firm.example", "email_verified": False},
}
SETTINGS = """\
hosts = ["anchors.firm.example"]

[auth]
redirect_uri = "http://127.0.0.1:{port}/oauth2callback"
server_metadata_url = "{provider}/.well-known/openid-configuration"
client_id = "ankerlex"
client_secret = "{client_secret}"
cookie_secret = "{cookie_secret}"

[roles]
engineer = ["*@firm.example"]
standards = ["group:norms"]
admin = ["ada@firm.example"]

[roles.manufacturer]
Example = ["max@maker.example"]
Rival = ["sub:rival"]
"""


@pytest.fixture(scope="module")
def browser():
    path = os.environ.get("ANKERLEX_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        reason = "Chromium is not on PATH; install it, or name a Chrome or Edge in ANKERLEX_CHROMIUM"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@dataclass
class Server:
    address: str
    database: Path
    log: Path

    @property
    def settings(self):
        return self.log.with_name("server.toml")


@contextmanager
def running(arguments, port, log, **options):
    """`python -m …`, from when it answers on loopback. All that it prints goes to `log`."""
    command = [sys.executable, "-m", *map(str, arguments)]
    with (
        log.open("w") as file,
        subprocess.Popen(command, cwd=log.parent, stdout=file, stderr=file, **options) as process,
    ):
        try:
            for _ in range(1200):
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                assert process.poll() is None, log.read_text()
                time.sleep(0.1)
            yield
        finally:
            process.kill()


@pytest.fixture(scope="module")
def start_server(filled_catalog, tmp_path_factory):
    """Starts `ankerlex ui`, or another `program`, in a new folder that holds `files`. It lasts for the test file."""
    with ExitStack() as stack:

        def start(
            *arguments, port=None, files=None, environment=None, program=("ankerlex", "ui", "--lang", "en", "--port")
        ):
            folder, port = tmp_path_factory.mktemp("server"), port or free_port()
            database = shutil.copy(filled_catalog, folder / "catalog.db")
            for name, text in (files or {}).items():
                (folder / name).parent.mkdir(exist_ok=True)
                (folder / name).write_text(text, encoding="utf-8")
            variables = os.environ | {"ANKERLEX_DB": str(database)} | (environment or {})
            stack.enter_context(running([*program, port, *arguments], port, folder / "log.txt", env=variables))
            return Server(f"http://127.0.0.1:{port}", database, folder / "log.txt")

        yield start


@pytest.fixture(scope="module")
def server(browser, start_server):
    return start_server()


@pytest.fixture(scope="module")
def provider(tmp_path_factory):
    """The address of an OpenID Connect provider that knows `PEOPLE`."""
    port = free_port()
    people = [f"--user-claims={json.dumps(claims | {'sub': subject})}" for subject, claims in PEOPLE.items()]
    arguments = ["oidc_provider_mock", "--host", "127.0.0.1", "--port", port, *people]
    with running(arguments, port, tmp_path_factory.mktemp("provider") / "log.txt"):
        yield f"http://127.0.0.1:{port}"


@pytest.fixture(scope="module")
def shared_server(browser, provider, start_server):
    """A server with sign-in, and the roles of `SETTINGS`."""
    port, keys = free_port(), {name: secrets.token_hex(32) for name in ("client_secret", "cookie_secret")}
    settings = SETTINGS.format(port=port, provider=provider, **keys)
    started = start_server("--settings", "server.toml", port=port, files={"server.toml": settings})
    yield started
    assert not any(key in started.log.read_text() for key in keys.values())


@contextmanager
def visiting(browser, server, provider=None):
    """Opens a path as a new visitor. Afterwards: nothing was asked of another host, and the server logged no fault."""
    contexts, requested = [], []
    known = (server.address, provider or server.address, "data:", "blob:")

    def note(request):
        if not (provider and request.resource_type == "stylesheet" and request.frame.url.startswith(provider)):
            requested.append(request.url)

    def open_page(path="/", **options):
        contexts.append(
            browser.new_context(**{"viewport": LAPTOP, "permissions": ["clipboard-read", "clipboard-write"]} | options)
        )
        contexts[-1].on("request", note)
        if provider:
            # The provider's own pages name a style sheet on the internet.
            contexts[-1].route(re.compile(r"^https?://(?!127\.0\.0\.1:)"), lambda route: route.abort())
        page = contexts[-1].new_page()
        page.goto(path if "://" in path else server.address + path)
        return page

    logged = len(server.log.read_text())
    yield open_page
    for context in contexts:
        context.close()
    assert [url for url in requested if not url.startswith(known)] == []
    assert "Traceback" not in server.log.read_text()[logged:]


@pytest.fixture
def visit(browser, server):
    with visiting(browser, server) as open_page:
        yield open_page


@pytest.fixture
def sign_in(browser, shared_server, provider):
    """`sign_in("standards", "/catalog")` is that page of `shared_server` for one of `PEOPLE`; None stays outside."""
    with visiting(browser, shared_server, provider) as open_page:

        def enter(person, path="/", **options):
            page = open_page(path, **options)
            if person:
                page.locator(".st-key-sign-in button").click()
                page.get_by_role("button", name=person, exact=True).first.click()
                expect(page.locator(".st-key-account, .st-key-entrance .notice").first).to_be_visible()
            return page

        yield enter
