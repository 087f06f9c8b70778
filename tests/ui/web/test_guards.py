"""A read-only server, and what Streamlit's own settings and command cannot do. All servers are on loopback."""

import socket
import subprocess
import sys
from importlib.resources import files
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from support import ROOT

from .steps import press, verdict

#: Written for some other app. Were the address obeyed, the server would not answer on 127.0.0.1.
FOREIGN_FILES = {
    ".streamlit/config.toml": """
[server]
address = "127.0.0.2"
baseUrlPath = "elsewhere"
enableCORS = false
allowedHosts = ["*"]
corsAllowedOrigins = ["http://other.example"]
""",
    ".streamlit/secrets.toml": 'ANKERLEX_DB = "elsewhere.db"',
    "server.toml": 'hosts = ["anchors.firm.example"]',
}
FOREIGN_VARIABLES = {"STREAMLIT_SERVER_ADDRESS": "127.0.0.2", "STREAMLIT_SERVER_ENABLE_CORS": "false"}


@pytest.fixture(scope="module")
def server(start_server):
    return start_server("--read-only", "--settings", "server.toml", files=FOREIGN_FILES, environment=FOREIGN_VARIABLES)


def accepts(server, host, origin):
    """The names go only into the headers: the connection is made beforehand, to the server's own port."""
    with socket.create_connection(("127.0.0.1", urlsplit(server.address).port)) as line:
        try:
            with connect(f"ws://{host}/_stcore/stream", sock=line, origin=origin, proxy=None):
                return True
        except InvalidStatus:
            return False


def test_a_read_only_server_checks_and_offers_no_change(visit, server):
    page = visit()
    verdict(page, "^PASSES")
    expect(page.locator(".st-key-account")).to_have_text("Read-only")
    page.get_by_role("link", name="Catalog").click()
    catalog = page.locator(".st-key-catalog")
    expect(catalog).to_contain_text("Shown:")
    assert not any(name in catalog.inner_text() for name in ("Upload", "New passport", "Audit log"))
    press(page, "FAZ II")
    expect(catalog.locator(".catalog-passport")).to_be_visible()
    assert [catalog.get_by_role("button", name=name).count() for name in ("Edit", "Copy", "Withdraw")] == [0, 0, 0]
    assert not server.log.with_name("elsewhere.db").exists()


def test_foreign_hosts_and_origins_are_refused_whatever_streamlit_s_own_settings_say(server):
    assert accepts(server, "anchors.firm.example", "https://anchors.firm.example")
    assert not accepts(server, "other.example", "http://other.example")
    assert not accepts(server, "anchors.firm.example", "http://other.example")


def test_the_script_run_by_streamlit_itself_lets_nobody_in(start_server, browser):
    script = files("ankerlex.ui.web").joinpath("app.py")
    quiet = ["--server.address=127.0.0.1", "--server.headless=true", "--browser.gatherUsageStats=false"]
    direct = start_server(program=["streamlit", "run", script, *quiet, "--server.port"])
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(direct.address + "/catalog?lang=en")
        expect(page.get_by_role("alert")).to_contain_text("not started by “ankerlex ui”")
        assert page.locator(".st-key-catalog").count() == 0


def test_simultaneous_users_each_get_their_own_results():
    command = [sys.executable, ROOT / "benchmarks" / "users.py", "--users", "5", "--edits", "2"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "30 answers, 0 errors, 0 mismatches" in done.stdout
