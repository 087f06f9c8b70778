"""Connections and transactions, which behave alike on SQLite and PostgreSQL."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from platformdirs import user_data_path
from sqlalchemy import URL, Connection, Engine, StaticPool, create_engine, event, exc, make_url

from ankerlex.catalog_db import postgresql
from ankerlex.catalog_db.failures import CROWDED, cause_of
from ankerlex.engine.files import file_error
from ankerlex.engine.problems import InputError, refuse
from ankerlex.engine.text import Text, shorten

VARIABLE = "ANKERLEX_DB"
#: How long a writer waits for another, in seconds.
PATIENCE = 60

_UNUSABLE = Text("the catalog cannot be used: ", "каталог недоступен: ")
_BAD_ADDRESS = Text(
    "this is not a database address that can be used. Examples: sqlite:///catalog.db, "
    "postgresql://user:password@host/catalog. In a password, write @ as %40.",
    "такой адрес базы данных не годится. Примеры: sqlite:///catalog.db, "
    "postgresql://user:password@host/catalog. Знак @ в пароле записывается как %40.",
)
_BAD_TEXT = Text(
    "“{text}” has a character, shown here as ?, that the catalog cannot hold.",
    "В тексте «{text}» есть знак, недопустимый в каталоге; здесь он показан как ?.",
)
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


def data_folder() -> Path:
    return user_data_path("ankerlex", False)


class Database:
    """`location` is a URL or a SQLite file's path; by default ANKERLEX_DB, or a file in the user's data folder."""

    def __init__(self, location: str | os.PathLike[str] | None = None) -> None:
        written = os.fspath(location or os.environ.get(VARIABLE) or data_folder() / "catalog.db")
        try:
            url = make_url(written) if "://" in written else URL.create("sqlite", database=written)
            self.is_sqlite = url.get_backend_name() == "sqlite"
            self.path = Path(url.database) if self.is_sqlite and url.database and url.database != ":memory:" else None
            if self.is_sqlite:
                self.engine, self.name = _sqlite_engine(url, self.path), str(self.path or url)
            # After a second @, a part of the password would be taken for the host, and shown.
            elif url.get_backend_name() in ("postgresql", "postgres") and written.count("@") < 2:
                self.engine, self.name = postgresql.engine_for(url, PATIENCE), postgresql.name_of(url)
            else:
                raise refuse(_BAD_ADDRESS, field=VARIABLE)
        except (exc.ArgumentError, ImportError, ValueError):
            raise refuse(_BAD_ADDRESS, field=VARIABLE) from None
        event.listen(self.engine, "before_cursor_execute", _refuse_unstorable, named=True)

    def close(self) -> None:
        self.engine.dispose()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """Every query sees the catalog as it was at the first one."""
        with self._transaction() as connection:
            yield connection

    @contextmanager
    def writing(self, *, migrating: bool = False) -> Iterator[Connection]:
        """All or nothing, and one writer at a time, in whatever process."""
        with self._transaction(writing=True, migrating=migrating) as connection:
            yield connection

    def failure(self, error: BaseException) -> InputError:
        return refuse(_UNUSABLE + cause_of(error), field=self.name)

    @contextmanager
    def _transaction(self, **options: bool) -> Iterator[Connection]:
        try:
            with self.engine.connect() as connection, connection.execution_options(**options).begin():
                yield connection
        except exc.DBAPIError as error:
            raise self.failure(error.orig or error) from error
        except exc.TimeoutError as error:
            raise refuse(_UNUSABLE + CROWDED, field=self.name) from error


def _sqlite_engine(url: URL, path: Path | None) -> Engine:
    arguments = {"timeout": PATIENCE, "isolation_level": None, "check_same_thread": False}
    engine = create_engine(url, connect_args=arguments, poolclass=None if path else StaticPool)
    event.listen(engine, "begin", _begin_sqlite)
    if path:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise file_error(path, error) from None
    return engine


def _begin_sqlite(connection: Connection) -> None:
    """The driver's own BEGIN comes too late to roll back a schema change, or to lock out a second writer."""
    options = connection.get_execution_options()
    # With foreign keys on, rebuilding a table in a migration would act on its children.
    connection.exec_driver_sql(f"PRAGMA foreign_keys = {'OFF' if options.get('migrating') else 'ON'}")
    connection.exec_driver_sql("BEGIN IMMEDIATE" if options.get("writing") else "BEGIN")


def _refuse_unstorable(parameters: Any, **_: object) -> None:
    """SQLite would take a NUL, but its catalog could then never move to PostgreSQL."""
    for row in parameters if isinstance(parameters, list) else [parameters]:
        for value in row.values() if isinstance(row, dict) else row:
            if isinstance(value, str) and _UNSTORABLE.search(value):
                raise refuse(_BAD_TEXT.format(text=shorten(_UNSTORABLE.sub("?", value))))
