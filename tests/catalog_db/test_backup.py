"""Backups are SQLite files, whichever backend they come from or go to."""

import shutil
from contextlib import closing
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest
from databases import PASSPORT, dump, publish, sql
from sqlalchemy import make_url

from ankerlex import InputError
from ankerlex.catalog_db.backup import back_up, restore
from ankerlex.catalog_db.bundled import read_bundled
from ankerlex.catalog_db.catalog import Catalog
from ankerlex.catalog_db.database import Database
from ankerlex.catalog_db.store import fingerprint
from support import SAMPLE, bundled


@pytest.fixture
def copy(filled_catalog, tmp_path):
    return shutil.copy(filled_catalog, tmp_path / "copy.db")


def without_restores(location):
    tables = dump(location)
    return tables | {"audit": [row for row in tables["audit"] if "catalog.restored" not in row]}


def test_restore_brings_back_the_backup_keeps_what_it_replaces_and_is_logged(any_database, tmp_path):
    with Catalog() as catalog, closing(Database()) as other:
        catalog.store([PASSPORT], "published", "me")
        back_up(other, tmp_path / "saved.db")
        saved = dump(any_database)
        catalog.set_status("EX 1", None, "withdrawn", "me")
        publish(catalog, "trial")
        back_up(other, tmp_path / "later.db")
        kept = restore(other, tmp_path / "saved.db", author="Админ")
        assert (catalog.revision("EX 1").status, "trial" in catalog.rules.library().names) == ("published", False)
    assert (without_restores(any_database), dump(kept)) == (saved, dump(tmp_path / "later.db"))
    assert sql(kept, "SELECT name FROM edition") == [("trial",)]
    last = "SELECT author, action, subject FROM audit ORDER BY id DESC LIMIT 1"
    assert sql(any_database, last) == [("Админ", "catalog.restored", "saved.db")]


def test_restore_into_an_empty_database_has_nothing_to_keep_and_new_rows_follow_the_old(empty_database, database):
    with Catalog(database) as source:
        publish(source, "first")
    with closing(Database()) as target:
        assert restore(target, database, author="me") is None
    with Catalog() as catalog:
        catalog.store([PASSPORT], "published", "me")
        publish(catalog, "second")
    assert sql(empty_database, "SELECT id, name FROM edition ORDER BY id") == [(1, "first"), (2, "second")]
    assert sql(empty_database, "SELECT id FROM revision WHERE name = 'EX 1'") == [(len(bundled()) + 1,)]


def test_from_sqlite_to_postgresql_and_back_loses_nothing(database, postgres, tmp_path):
    awkward = read_bundled("p", SAMPLE.replace("| 1.25", "| 1.2345678901234567").encode())
    awkward = replace(awkward, source="Ёж 'a' \\ %s :x 🔩", valid_until=date(2031, 2, 3))
    with Catalog(database) as catalog:
        catalog.store([PASSPORT, awkward], "published", "Иванов")
        digest = publish(catalog, "trial").digest
        publish(catalog, "gone")
        catalog.rules.withdraw("gone", author="me", note="Опечатка")
        catalog.rules.save_draft("unfinished", "# Черновик\n\tk = ", author="me", started_from=0)
    url = postgres.new_database()
    for setting in ("extra_float_digits = -3", "DateStyle = German", "TimeZone = 'Asia/Omsk'"):
        sql(url, f"ALTER DATABASE {make_url(url).database} SET {setting}")
    with closing(Database(url)) as server:
        restore(server, database, author="me")
        back_up(server, tmp_path / "back.db")
    assert all(dump(database).values()), "every table must have rows to lose"
    assert without_restores(tmp_path / "back.db") == dump(database)
    layout = "SELECT sql FROM sqlite_master ORDER BY name"
    assert sql(tmp_path / "back.db", layout) == sql(database, layout)
    with Catalog(url) as moved:
        assert moved.revision("EX 1", fingerprint(awkward)).passport == awkward
        assert moved.rules.library().graph("trial").pack.digest == digest


def test_restore_replaces_a_damaged_file(database, copy, tmp_path):
    database.write_bytes(b"garbage" * 1000)
    with closing(Database(database)) as target:
        restore(target, copy, author="me")
    assert without_restores(database) == dump(copy)
    assert next(tmp_path.glob("*.damaged.bak")).read_bytes() == b"garbage" * 1000


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda path: path.write_text("text"), "not a whole backup"),
        (lambda path: path.write_bytes(b""), "not a whole backup"),
        (lambda path: path.write_bytes(path.read_bytes()[:200_000]), "not a whole backup"),
        (lambda path: sql(path, "DROP TABLE alembic_version"), "not a whole backup"),
        (lambda path: sql(path, "DROP TABLE cell"), "not a whole backup"),
        (lambda path: sql(path, "UPDATE alembic_version SET version_num = 'z'"), "newer release"),
        (lambda path: sql(path, "DELETE FROM product WHERE id = 1"), "not a whole backup"),
        (lambda path: sql(path, "UPDATE revision SET created = 'yesterday' WHERE id = 2"), "not a whole backup"),
        (Path.unlink, "no such file"),
    ],
)
def test_a_bad_backup_changes_nothing(any_database, copy, spoil, words):
    spoil(copy)
    before = dump(any_database)
    with closing(Database()) as target, pytest.raises(InputError, match=words):
        restore(target, copy, author="me")
    assert dump(any_database) == before


def test_a_backup_does_not_overwrite_the_catalog(database):
    with closing(Database()) as source, pytest.raises(InputError, match="catalog itself"):
        back_up(source, database)


def test_a_backup_overwrites_no_other_kind_of_file_and_needs_its_folder(any_database, tmp_path):
    (tmp_path / "job.toml").write_text("code = 1")
    with closing(Database()) as source:
        for target, words in ((tmp_path / "job.toml", "not a backup"), (tmp_path / "a" / "b", "no such")):
            with pytest.raises(InputError, match=words):
                back_up(source, target)
