"""Bringing a database to this release's schema."""

from sqlalchemy import Connection, inspect
from sqlalchemy.exc import DBAPIError

from ankerlex.catalog_db.database import Database
from ankerlex.catalog_db.failures import cause_of
from ankerlex.catalog_db.snapshot import automatic_backup
from ankerlex.catalog_db.versions import known_versions, run_migrations, version_of
from ankerlex.engine.problems import refuse
from ankerlex.engine.text import EMPTY, Text, shorten

#: The newest migration, named here so that an up-to-date catalog opens without importing Alembic.
HEAD = "0002"


def upgrade(database: Database, *, backup: bool = True) -> None:
    """Migrate in one transaction, after a backup. A catalog from a newer release is left untouched."""
    with database.reading() as connection:
        if version_of(connection) == HEAD:
            return
    with database.writing(migrating=True) as connection:
        migrate(database, connection, f"before-{HEAD}" if backup else None)


def migrate(database: Database, connection: Connection, backup_reason: str | None) -> None:
    """Inside a writer's transaction, so nothing changes between the backup and the migration."""
    version = own_version(database, connection)
    if version == HEAD:
        return
    in_memory = database.is_sqlite and not database.path
    kept = automatic_backup(database, backup_reason) if version and backup_reason and not in_memory else None
    try:
        run_migrations(connection, HEAD)
        if database.is_sqlite and connection.exec_driver_sql("PRAGMA foreign_key_check").first():
            raise ValueError("rows lost their parents")
    except Exception as error:
        if version is None and isinstance(error, DBAPIError):
            raise
        cause = cause_of(error.orig or error) if isinstance(error, DBAPIError) else shorten(error, 200)
        failed = Text(
            "the catalog could not be upgraded, and is unchanged ({cause}).",
            "каталог не удалось обновить; он остался прежним ({cause}).",
        )
        copy = Text(" A backup is at {path}.", " Резервная копия: {path}.") if kept else EMPTY
        raise refuse((failed + copy).format(cause=cause, path=kept), field=database.name) from error


def own_version(database: Database, connection: Connection) -> str | None:
    """None for an empty database. One that a newer release or another program has written is refused."""
    version = version_of(connection)
    if version not in (None, HEAD) and version not in known_versions():
        cause = Text(
            "the catalog was written by a newer release of Ankerlex (schema {version}). "
            "Update Ankerlex; nothing was changed.",
            "каталог записан более новой версией Ankerlex (схема {version}). Обновите программу; каталог не изменён.",
        )
        raise refuse(cause.format(version=shorten(version)), field=database.name)
    if version is None and set(inspect(connection).get_table_names()) - {"alembic_version"}:
        cause = Text("this database holds another program's tables.", "в этой базе данных таблицы другой программы.")
        raise refuse(cause, field=database.name)
    return version
