"""Whole, consistent copies of a SQLite catalog."""

import sqlite3
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

from ankerlex.catalog_db.database import PATIENCE, Database
from ankerlex.engine.files import replacing
from ankerlex.engine.problems import refuse
from ankerlex.engine.text import Text


def file_of(database: Database) -> Path:
    if database.path is None:
        raise refuse(
            Text("only a catalog in a SQLite file can be copied.", "копировать можно только каталог в файле SQLite."),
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
            copy_database(file_of(database), temporary)
    except sqlite3.Error as error:
        raise database.failure(error) from None


def backup_path(database: Database, reason: str) -> Path:
    path = file_of(database)
    return path.with_name(f"{path.name}.{datetime.now(UTC):%Y%m%d-%H%M%S-%f}.{reason}.bak")


def automatic_backup(database: Database, reason: str) -> Path:
    snapshot(database, target := backup_path(database, reason))
    return target
