import os
import shutil
from contextlib import closing, nullcontext
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings
from postgres import VARIABLE, Server, lacking, throwaway_cluster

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
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "user data"))
    monkeypatch.setenv("ANKERLEX_LANG", "en")
    monkeypatch.setenv("ANKERLEX_DEBUG", "1")


@pytest.fixture
def database(filled_catalog, tmp_path):
    """The test's own catalog, already filled, at ANKERLEX_DB."""
    return shutil.copy(filled_catalog, tmp_path / "catalog.db")


@pytest.fixture(scope="session")
def postgres():
    if reason := lacking():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    named = os.environ.get(VARIABLE)
    with nullcontext(named) if named else throwaway_cluster() as superuser, closing(Server(superuser)) as server:
        yield server


@pytest.fixture(scope="session")
def new_postgres(postgres):
    """Each call gives the URL of a new catalog on PostgreSQL, already filled."""
    Catalog(template := postgres.new_database()).close()
    return lambda: postgres.copy_of(template)


@pytest.fixture(params=["sqlite", "postgresql"])
def backend(request):
    return request.param


@pytest.fixture
def any_database(backend, request, monkeypatch):
    """As `database`, once on each backend: a file's path, then a URL."""
    location = request.getfixturevalue("database") if backend == "sqlite" else request.getfixturevalue("new_postgres")()
    monkeypatch.setenv("ANKERLEX_DB", str(location))
    return location


@pytest.fixture
def empty_database(backend, request, monkeypatch, tmp_path):
    """A place at ANKERLEX_DB where no catalog has been yet, once on each backend."""
    location = tmp_path / "new.db" if backend == "sqlite" else request.getfixturevalue("postgres").new_database()
    monkeypatch.setenv("ANKERLEX_DB", str(location))
    return location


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
