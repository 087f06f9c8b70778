"""Connections and transactions, with the database's failures put in the user's words."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from platformdirs import user_data_path
from sqlalchemy import URL, Connection, StaticPool, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError

from ankerlex.engine.files import file_error
from ankerlex.engine.problems import InputError, refuse
from ankerlex.engine.text import Text, shorten

VARIABLE = "ANKERLEX_DB"
#: How long a writer waits for another, in seconds.
PATIENCE = 60

_CAUSES = {
    "locked": Text(
        "another program has been writing to it for too long. Try again.",
        "в него слишком долго пишет другая программа. Повторите попытку.",
    ),
    "not a database": Text("the file is not a catalog, or is damaged.", "файл не является каталогом или повреждён."),
    "malformed": Text("the file is damaged. Use “catalog restore”.", "файл повреждён. Выполните «catalog restore»."),
    "readonly": Text("it is read-only.", "он доступен только для чтения."),
    "unable to open": Text("the file cannot be opened.", "файл не открывается."),
    "is full": Text("the disk is full.", "на диске нет места."),
}


class Database:
    """`location` is a SQLAlchemy URL or a SQLite file's path; by default ANKERLEX_DB, or the user's data folder."""

    def __init__(self, location: str | os.PathLike[str] | None = None) -> None:
        written = os.fspath(location or os.environ.get(VARIABLE) or user_data_path("ankerlex", False) / "catalog.db")
        try:
            url = make_url(written) if "://" in written else URL.create("sqlite", database=written)
            self.is_sqlite = url.get_backend_name() == "sqlite"
            self.path = Path(url.database) if self.is_sqlite and url.database and url.database != ":memory:" else None
            options: dict[str, Any] = {}
            if self.is_sqlite:
                options["connect_args"] = {"timeout": PATIENCE, "isolation_level": None, "check_same_thread": False}
                options |= {} if self.path else {"poolclass": StaticPool}
            self.engine = create_engine(url, **options)
        except (ArgumentError, ImportError, ValueError) as error:
            text = Text(
                "this is not a database address that can be used ({cause}). An example: sqlite:///catalog.db",
                "такой адрес базы данных не годится ({cause}). Пример: sqlite:///catalog.db",
            )
            raise refuse(text.format(cause=type(error).__name__), field=VARIABLE) from None
        self.name = str(self.path or url.render_as_string(hide_password=True))
        if self.path:
            try:
                self.path.parent.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise file_error(self.path, error) from None
        if self.is_sqlite:
            event.listen(self.engine, "begin", _begin_sqlite)

    def close(self) -> None:
        self.engine.dispose()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self._transaction() as connection:
            yield connection

    @contextmanager
    def writing(self, *, migrating: bool = False) -> Iterator[Connection]:
        """All or nothing, and one writer at a time."""
        with self._transaction(writing=True, migrating=migrating) as connection:
            yield connection

    def failure(self, error: BaseException) -> InputError:
        said = str(error)
        cause = next((text for sign, text in _CAUSES.items() if sign in said), Text.same(shorten(said, 200)))
        return refuse(Text("the catalog cannot be used: ", "каталог недоступен: ") + cause, field=self.name)

    @contextmanager
    def _transaction(self, **options: bool) -> Iterator[Connection]:
        try:
            with self.engine.connect() as connection, connection.execution_options(**options).begin():
                yield connection
        except DBAPIError as error:
            raise self.failure(error.orig or error) from error


def _begin_sqlite(connection: Connection) -> None:
    """The driver's own BEGIN comes too late to roll back a schema change, or to lock out a second writer."""
    options = connection.get_execution_options()
    # With foreign keys on, rebuilding a table in a migration would act on its children.
    connection.exec_driver_sql(f"PRAGMA foreign_keys = {'OFF' if options.get('migrating') else 'ON'}")
    connection.exec_driver_sql("BEGIN IMMEDIATE" if options.get("writing") else "BEGIN")
