"""The real app in real Chromium. Each test file gets a server with a catalog of its own."""

import os
import shutil
import socket
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

LAPTOP = {"width": 1366, "height": 768}
expect.set_options(timeout=30_000)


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


@pytest.fixture(scope="module")
def server(browser, filled_catalog, tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    database = shutil.copy(filled_catalog, folder / "catalog.db")
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "ankerlex", "ui", "--port", str(port), "--lang", "en"]
    environment = os.environ | {"ANKERLEX_DB": str(database)}
    with (
        (folder / "log.txt").open("w") as log,
        subprocess.Popen(
            command, env=environment, cwd=folder, stdout=subprocess.PIPE, stderr=log, text=True
        ) as process,
    ):
        try:
            assert f"http://127.0.0.1:{port}" in process.stdout.readline(), (folder / "log.txt").read_text()
            yield Server(f"http://127.0.0.1:{port}", database, folder / "log.txt")
        finally:
            process.kill()


@pytest.fixture
def visit(browser, server):
    """Opens a path as a new visitor. Afterwards: nothing was asked of another host, and the server logged no fault."""
    contexts, requested = [], []

    def open_page(path="/", **options):
        contexts.append(
            browser.new_context(**{"viewport": LAPTOP, "permissions": ["clipboard-read", "clipboard-write"]} | options)
        )
        contexts[-1].on("request", lambda request: requested.append(request.url))
        page = contexts[-1].new_page()
        page.goto(path if "://" in path else server.address + path)
        return page

    logged = len(server.log.read_text())
    yield open_page
    for context in contexts:
        context.close()
    assert [url for url in requested if not url.startswith((server.address, "data:", "blob:"))] == []
    assert "Traceback" not in server.log.read_text()[logged:]
