"""Whole, consistent copies of a catalog. A copy is a SQLite file, wherever the catalog is."""

import re
import sqlite3
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

from sqlalchemy import MetaData

from ankerlex.catalog_db.database import PATIENCE, Database, data_folder
from ankerlex.catalog_db.transfer import read_rows, replace_rows
from ankerlex.catalog_db.versions import run_migrations, version_of
from ankerlex.engine.files import file_error, replacing
from ankerlex.engine.problems import refuse
from ankerlex.engine.text import Text


def file_of(database: Database) -> Path:
    if database.path is None:
        raise refuse(
            Text("a catalog in memory cannot be copied.", "каталог в оперативной памяти скопировать нельзя."),
            field=database.name,
        )
    return database.path


def copy_database(source: Path, target: Path) -> None:
    """Page by page under SQLite's own locks, so other programs may be using either file."""
    with closing(sqlite3.connect(source, PATIENCE)) as old, closing(sqlite3.connect(target, PATIENCE)) as new:
        old.backup(new)


def snapshot(database: Database, target: Path) -> None:
    try:
        with replacing(target) as temporary:
            if database.is_sqlite:
                copy_database(file_of(database), temporary)
            else:
                _copy_rows(database, temporary, str(target))
    except sqlite3.Error as error:
        raise database.failure(error) from None


def backup_path(database: Database, reason: str) -> Path:
    """Beside the catalog's file; for a catalog on a server, in the user's data folder."""
    if database.is_sqlite:
        path = file_of(database)
    else:
        path = data_folder() / "backups" / re.sub(r"\W", "_", database.engine.url.database or "catalog")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise file_error(path.parent, error) from None
    return path.with_name(f"{path.name}.{datetime.now(UTC):%Y%m%d-%H%M%S-%f}.{reason}.bak")


def automatic_backup(database: Database, reason: str) -> Path:
    snapshot(database, target := backup_path(database, reason))
    return target


def _copy_rows(database: Database, file: Path, name: str) -> None:
    """The file gets the schema that the catalog has, which before an upgrade is not this release's."""
    with closing(Database(file)) as copy:
        copy.name = name
        with database.reading() as source:
            with copy.writing(migrating=True) as connection:
                run_migrations(connection, version_of(source) or "base")
                (schema := MetaData()).reflect(connection)
            content = read_rows(source, schema.sorted_tables)
        with copy.writing() as connection:
            replace_rows(connection, content)
