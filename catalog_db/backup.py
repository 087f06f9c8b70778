"""Saving a catalog to a file, and putting such a file back."""

import sqlite3
import tempfile
from collections.abc import Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from sqlalchemy import Row, select

from ankerlex.catalog_db import audit
from ankerlex.catalog_db.database import Database
from ankerlex.catalog_db.schema import migrate, own_version, upgrade
from ankerlex.catalog_db.snapshot import automatic_backup, backup_path, copy_database, file_of, snapshot
from ankerlex.catalog_db.tables import Edition, metadata, table_of
from ankerlex.catalog_db.transfer import read_rows, replace_rows
from ankerlex.catalog_db.versions import version_of
from ankerlex.engine.files import file_error
from ankerlex.engine.problems import InputError, refuse
from ankerlex.engine.text import Text

_SIGNATURE = b"SQLite format 3\0"


def back_up(database: Database, target: Path) -> None:
    """An earlier backup at `target` is replaced; any other file is left alone."""
    _refuse_itself(database, target)
    if target.exists() and _start_of(target) not in (b"", _SIGNATURE):
        raise refuse(
            Text("this file exists and is not a backup.", "такой файл уже есть, и это не резервная копия."),
            field=str(target),
        )
    snapshot(database, target)


def restore(database: Database, source: Path, *, author: str) -> Path | None:
    """Replace the catalog, even a damaged file, and return where its former content was put.

    The backup is checked and migrated as a copy first, so a bad one changes nothing.
    """
    _refuse_itself(database, source)
    with tempfile.TemporaryDirectory() as folder, closing(Database(Path(folder, "catalog.db"))) as staged:
        staged.name = str(source)
        _stage(source, staged)
        with staged.writing() as connection:
            audit.record(connection, author, "catalog.restored", source.name)
        return _replace_file(database, staged) if database.is_sqlite else _replace_rows(database, staged)


def lost_editions(database: Database, former: Path) -> list[str]:
    """The editions that were published, or withdrawn, in the former content and are not so after a restore."""
    columns = table_of(Edition).c
    query = select(columns.name, columns.digest, columns.withdrawn).order_by(columns.id)
    before: Sequence[Row[Any, Any, Any]] = []
    with closing(Database(former)) as kept, suppress(InputError), kept.reading() as connection:
        before = connection.execute(query).all()
    with database.reading() as connection:
        after = connection.execute(query).all()
    return [row.name for row in before if row not in after]


def _replace_file(database: Database, staged: Database) -> Path | None:
    target = file_of(database)
    try:
        kept = _put_aside(database) if target.exists() else None
        copy_database(file_of(staged), target)
    except sqlite3.Error as error:
        raise database.failure(error) from None
    return kept


def _replace_rows(database: Database, staged: Database) -> Path | None:
    """Other writers wait from before the former content is copied, so none of their work is lost."""
    with staged.reading() as connection:
        content = read_rows(connection, metadata.sorted_tables)
    with database.writing(migrating=True) as connection:
        kept = automatic_backup(database, "before-restore") if own_version(database, connection) else None
        migrate(database, connection, None)
        replace_rows(connection, content)
    return kept


def _refuse_itself(database: Database, path: Path) -> None:
    if database.path and path.exists() and database.path.exists() and path.samefile(database.path):
        raise refuse(Text("this is the catalog itself.", "это сам каталог."), field=str(path))


def _start_of(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(len(_SIGNATURE))
    except OSError as error:
        raise file_error(path, error) from None


def _is_sound(path: Path) -> bool:
    try:
        with closing(sqlite3.connect(path)) as connection:
            return bool(connection.execute("PRAGMA integrity_check(1)").fetchone()[0] == "ok")
    except sqlite3.OperationalError:
        raise
    except sqlite3.DatabaseError:
        return False


def _stage(source: Path, staged: Database) -> None:
    unusable = refuse(
        Text("this is not a whole backup of a catalog.", "это не целая резервная копия каталога."), field=str(source)
    )
    try:
        if _start_of(source) != _SIGNATURE or not _is_sound(source):
            raise unusable
        copy_database(source, file_of(staged))
    except sqlite3.Error:
        raise unusable from None
    with staged.reading() as connection:
        if version_of(connection) is None:
            raise unusable
    upgrade(staged, backup=False)
    try:
        with staged.reading() as connection:
            read_rows(connection, metadata.sorted_tables)
            if connection.exec_driver_sql("PRAGMA foreign_key_check").first():
                raise unusable
    # SQLite lets any value into any column, and a wrong one shows only when it is read.
    except (InputError, TypeError, ValueError):
        raise unusable from None


def _put_aside(database: Database) -> Path:
    """A damaged file cannot be copied by SQLite, nor written over, so it is moved."""
    path = file_of(database)
    if _is_sound(path):
        return automatic_backup(database, "before-restore")
    try:
        return path.rename(backup_path(database, "damaged"))
    except OSError as error:
        raise file_error(path, error) from None
