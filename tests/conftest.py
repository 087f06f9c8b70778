import shutil
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from ankerlex.catalog_db.catalog import Catalog
from ankerlex.ui.cli.main import run

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def filled_catalog(tmp_path_factory):
    path = tmp_path_factory.mktemp("catalog") / "catalog.db"
    Catalog(path).close()
    return path


@pytest.fixture(autouse=True)
def _no_user_settings(monkeypatch, tmp_path):
    monkeypatch.setenv("ANKERLEX_DB", f"sqlite:///{tmp_path / 'catalog.db'}")
    monkeypatch.setenv("ANKERLEX_LANG", "en")
    monkeypatch.setenv("ANKERLEX_DEBUG", "1")


@pytest.fixture
def database(filled_catalog, tmp_path):
    """The test's own catalog, already filled, at ANKERLEX_DB."""
    return shutil.copy(filled_catalog, tmp_path / "catalog.db")


@dataclass
class Finished:
    status: int
    out: str
    err: str


@pytest.fixture
def cli(database, capsys):
    def command(*arguments):
        status = run([str(argument) for argument in arguments])
        return Finished(status, *capsys.readouterr())

    return command
