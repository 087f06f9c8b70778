"""Bringing a database to this release's schema."""

from importlib.resources import files
from typing import TYPE_CHECKING

from sqlalchemy import Connection, inspect, text

from ankerlex.catalog_db.database import Database
from ankerlex.catalog_db.snapshot import automatic_backup
from ankerlex.engine.problems import refuse
from ankerlex.engine.text import EMPTY, Text, shorten

if TYPE_CHECKING:
    from alembic.config import Config

#: The newest migration, named here so that an up-to-date catalog opens without importing Alembic.
HEAD = "0002"


def version_of(connection: Connection) -> str | None:
    if not inspect(connection).has_table("alembic_version"):
        return None
    version: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
    return version


def alembic_config(connection: Connection | None = None) -> "Config":
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(files("ankerlex.migrations")).replace("%", "%%"))
    return config


def upgrade(database: Database, *, backup: bool = True) -> None:
    """Migrate in one transaction, after a backup. A catalog from a newer release is left untouched."""
    with database.reading() as connection:
        if version_of(connection) == HEAD:
            return
    from alembic import command

    with database.writing(migrating=True) as connection:
        version = version_of(connection)
        if version == HEAD:
            return
        _refuse_foreign(database, connection, version)
        kept = automatic_backup(database, f"before-{HEAD}") if version and backup and database.path else None
        try:
            command.upgrade(alembic_config(connection), HEAD)
            if database.is_sqlite and connection.exec_driver_sql("PRAGMA foreign_key_check").first():
                raise ValueError("rows lost their parents")
        except Exception as error:
            failed = Text(
                "the catalog could not be upgraded, and is unchanged ({cause}).",
                "каталог не удалось обновить; он остался прежним ({cause}).",
            )
            copy = Text(" A backup is at {path}.", " Резервная копия: {path}.") if kept else EMPTY
            raise refuse((failed + copy).format(cause=shorten(error, 200), path=kept), field=database.name) from error


def _refuse_foreign(database: Database, connection: Connection, version: str | None) -> None:
    from alembic.script import ScriptDirectory

    known = {script.revision for script in ScriptDirectory.from_config(alembic_config()).walk_revisions()}
    if version is not None and version not in known:
        cause = Text(
            "the catalog was written by a newer release of Ankerlex (schema {version}). "
            "Update Ankerlex; nothing was changed.",
            "каталог записан более новой версией Ankerlex (схема {version}). Обновите программу; каталог не изменён.",
        )
        raise refuse(cause.format(version=shorten(version)), field=database.name)
    if version is None and set(inspect(connection).get_table_names()) - {"alembic_version"}:
        cause = Text("this database holds another program's tables.", "в этой базе данных таблицы другой программы.")
        raise refuse(cause, field=database.name)
