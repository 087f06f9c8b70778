"""Nothing is lost: migrations, kills, two writers, backups."""

import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from ankerlex import InputError
from ankerlex.catalog_db import database as database_module
from ankerlex.catalog_db import schema
from ankerlex.catalog_db.backup import back_up, restore
from ankerlex.catalog_db.bundled import bundled_files, read_bundled, take_in
from ankerlex.catalog_db.catalog import Catalog
from ankerlex.catalog_db.database import Database
from ankerlex.catalog_db.store import fingerprint
from ankerlex.catalog_db.tables import metadata
from support import SAMPLE, bundled

PASSPORT = read_bundled("p", SAMPLE.encode())


def sql(path, statement):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(statement).fetchall()


def dump(path):
    with closing(sqlite3.connect(path)) as connection:
        return list(connection.iterdump())


def test_the_models_match_the_migrations(database):
    assert ScriptDirectory.from_config(schema.alembic_config()).get_heads() == [schema.HEAD]
    with closing(Database(database)) as opened, opened.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection, opts={"compare_type": True}), metadata) == []


def test_first_use_creates_and_fills_the_catalog_and_later_use_changes_nothing(tmp_path):
    path = tmp_path / "новая папка" / "каталог 100%.db"
    with Catalog(path) as catalog:
        assert all(catalog.revision(p.product).passport == p for p in bundled().values())
    before = path.read_bytes()
    Catalog(path).close()
    assert path.read_bytes() == before


def test_sql_answers_every_m12_for_cracked_concrete(database):
    query = """SELECT DISTINCT r.name FROM variant v JOIN revision r ON r.id = v.revision_id
        JOIN size s ON s.revision_id = v.revision_id AND s.position = v.size WHERE s.name = 'M12' AND v.cracked"""
    names = {name for (name,) in sql(database, query)}
    assert {"FAZ II", "FH II-I", "FIS V + FIS A"} <= names
    assert not {"TA M", "FBN II", "FIS V + RG MI"} & names


def test_a_fingerprint_never_changes():
    """Saved jobs pin it, so this value is part of the stored format."""
    assert fingerprint(PASSPORT) == "2cc48e00d8bd"
    assert fingerprint(replace(PASSPORT, source="other")) != fingerprint(PASSPORT)


def test_a_catalog_from_a_newer_release_is_refused_untouched(database):
    sql(database, "UPDATE alembic_version SET version_num = '9999'")
    before = database.read_bytes()
    with pytest.raises(InputError, match="newer release"):
        Catalog(database)
    assert database.read_bytes() == before


def test_what_is_not_a_catalog_is_refused_untouched(tmp_path):
    (tmp_path / "text.db").write_text("not a database " * 100)
    sql(tmp_path / "other.db", "CREATE TABLE orders (id)")
    for location, words in {
        tmp_path / "text.db": "not a catalog",
        tmp_path / "other.db": "another program",
        tmp_path: "cannot be opened",
        "nonsense://x": "ANKERLEX_DB",
    }.items():
        with pytest.raises(InputError, match=words):
            Catalog(location)
    assert sql(tmp_path / "other.db", "SELECT name FROM sqlite_master") == [("orders",)]


@pytest.fixture
def next_release(tmp_path, monkeypatch):
    """Adds one more migration, whose body the test gives."""

    def install(body):
        folder = shutil.copytree(str(files("ankerlex.migrations")), tmp_path / "next" / "ankerlex.migrations")
        head = f"import sqlalchemy as sa\nfrom alembic import op\nrevision = 'next'\ndown_revision = '{schema.HEAD}'\n"
        (folder / "versions" / "next.py").write_text(f"{head}def upgrade():\n{body}\n")
        monkeypatch.setattr(schema, "files", lambda package: tmp_path / "next" / package)
        monkeypatch.setattr(schema, "HEAD", "next")

    return install


REBUILD = """\
    with op.batch_alter_table("revision", recreate="always") as batch:
        batch.add_column(sa.Column("extra", sa.String()))"""


def test_a_migration_is_preceded_by_a_backup_and_keeps_child_rows(database, next_release):
    before = dump(database)
    next_release(REBUILD)
    with Catalog(database) as catalog:
        assert catalog.revision("FAZ II").passport == bundled()["FAZII"]
    (backup,) = database.parent.glob("*.before-next.bak")
    assert dump(backup) == before
    assert sql(database, "SELECT version_num FROM alembic_version") == [("next",)]


@pytest.mark.parametrize("fault", ["raise RuntimeError('halfway')", "op.execute('DELETE FROM revision')"])
def test_a_failed_migration_changes_nothing(database, next_release, fault):
    before = dump(database)
    next_release(f"{REBUILD}\n    {fault}")
    with pytest.raises(InputError, match=r"is unchanged.*A backup is at"):
        Catalog(database)
    assert dump(database) == before


def start(script, *arguments):
    return subprocess.Popen(
        [sys.executable, "-c", script, *map(str, arguments)], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    )


HALFWAY = """
import sys, time
from sqlalchemy import Engine, event
from ankerlex.ui.cli.main import run

@event.listens_for(Engine, "connect")
def write_through(connection, record):
    connection.execute("PRAGMA cache_size = 1")

written = []

@event.listens_for(Engine, "after_cursor_execute")
def pause(connection, cursor, statement, *rest):
    if statement.startswith("INSERT INTO cell"):
        written.append(statement)
        if len(written) == 2:
            print("halfway", flush=True)
            time.sleep(60)

run(sys.argv[1:])
"""


def passport_files(folder, *changes):
    for number, (old, new) in enumerate(changes):
        (folder / f"{number}.passport").write_text(SAMPLE.replace(old, new), encoding="utf-8")
    return [folder / f"{number}.passport" for number in range(len(changes))]


def test_a_kill_during_an_import_leaves_the_catalog_as_it_was(database, tmp_path, cli):
    paths = passport_files(tmp_path, ("EX 1", "EX 1"), ("EX 1", "EX 2"))
    before, raw = dump(database), database.read_bytes()
    with start(HALFWAY, "catalog", "import", *paths) as process:
        assert process.stdout.readline() == "halfway\n"
        process.kill()
    assert database.read_bytes() != raw, "the kill must come after some pages were written"
    assert "No anchor matches" in cli("catalog", "list", "EX").out
    assert dump(database) == before
    assert cli("catalog", "import", *paths).status == 0


def test_a_kill_during_first_use_is_made_good_by_the_next(tmp_path):
    with start(HALFWAY, "catalog", "list") as process:
        assert process.stdout.readline() == "halfway\n"
        process.kill()
    with Catalog() as catalog:
        assert len({offer.product for offer in catalog.offers()}) == len(bundled())


WRITER = """
import sys
from dataclasses import replace
from ankerlex.catalog_db.catalog import Catalog

with Catalog() as catalog:
    passport = catalog.revision("TA M").passport
    for number in range(15):
        catalog.store([replace(passport, source=f"{sys.argv[1]} {number}")], "published", sys.argv[1])
"""


def test_two_writers_at_once_lose_nothing_even_on_first_use(tmp_path):
    with start(WRITER, "A") as first, start(WRITER, "B") as second:
        assert (first.communicate()[1], second.communicate()[1]) == ("", "")
    with Catalog() as catalog:
        revisions = [record.revision for record in catalog.history("TA M")]
        assert len(catalog.history("FAZ II")) == 1
    assert [revision.number for revision in revisions] == list(range(1, 32))
    assert {r.passport.source for r in revisions[1:]} == {f"{name} {n}" for name in "AB" for n in range(15)}
    assert all(revision.passport.rows == revisions[0].passport.rows for revision in revisions)


def test_a_writer_that_waits_too_long_is_told_so(database, monkeypatch):
    monkeypatch.setattr(database_module, "PATIENCE", 0.05)
    with (
        Catalog() as first,
        Catalog() as second,
        first.database.writing(),
        pytest.raises(InputError, match="Try again"),
    ):
        second.store([PASSPORT], "published", "me")


def test_backup_and_restore(database, tmp_path):
    with Catalog() as catalog:
        catalog.store([PASSPORT], "published", "me")
        back_up(catalog.database, tmp_path / "copy.db")
        saved = dump(database)
        catalog.set_status("EX 1", None, "withdrawn", "me")
        later = dump(database)
        kept = restore(catalog.database, tmp_path / "copy.db")
        assert catalog.revision("EX 1").status == "published"
    assert (dump(database), dump(kept)) == (saved, later)


def test_restore_replaces_a_damaged_or_absent_catalog(database, tmp_path):
    copy = shutil.copy(database, tmp_path / "copy.db")
    database.write_bytes(b"garbage" * 1000)
    for path in (database, tmp_path / "elsewhere" / "new.db"):
        with closing(Database(path)) as target:
            restore(target, copy)
        assert dump(path) == dump(copy)
    assert next(tmp_path.glob("*.damaged.bak")).read_bytes() == b"garbage" * 1000


def test_restore_migrates_an_older_backup_without_touching_it(database, tmp_path, next_release):
    copy = shutil.copy(database, tmp_path / "copy.db")
    before = dump(copy)
    next_release(REBUILD)
    with closing(Database()) as target:
        restore(target, copy)
    assert (sql(database, "SELECT version_num FROM alembic_version"), dump(copy)) == ([("next",)], before)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda path: path.write_text("text"), "not a whole backup"),
        (lambda path: path.write_bytes(b""), "not a whole backup"),
        (lambda path: path.write_bytes(path.read_bytes()[:200_000]), "not a whole backup"),
        (lambda path: sql(path, "DROP TABLE alembic_version"), "not a whole backup"),
        (lambda path: sql(path, "DROP TABLE cell"), "not a whole backup"),
        (lambda path: sql(path, "UPDATE alembic_version SET version_num = 'z'"), "newer release"),
        (Path.unlink, "no such file"),
    ],
)
def test_a_bad_backup_changes_nothing(database, tmp_path, spoil, words):
    spoil(copy := shutil.copy(database, tmp_path / "copy.db"))
    before = database.read_bytes()
    with closing(Database()) as target, pytest.raises(InputError, match=words):
        restore(target, copy)
    assert database.read_bytes() == before


def test_a_backup_overwrites_neither_the_catalog_nor_another_kind_of_file(database, tmp_path):
    (tmp_path / "job.toml").write_text("code = 1")
    with closing(Database()) as source:
        for target, words in (
            (database, "catalog itself"),
            (tmp_path / "job.toml", "not a backup"),
            (tmp_path / "a" / "b", "no such"),
        ):
            with pytest.raises(InputError, match=words):
                back_up(source, target)


def new_release(catalog):
    contents = dict(bundled_files())
    contents["ta-m.passport"] = contents["ta-m.passport"].replace(b"29.3", b"29.0")
    take_in(catalog.database, contents)
    return [(record.revision.number, record.revision.status) for record in catalog.history("TA M")]


def test_a_new_release_updates_a_passport_that_the_user_left_alone(database):
    with Catalog() as catalog:
        assert new_release(catalog) == new_release(catalog) == [(1, "published"), (2, "published")]
        assert catalog.revision("TA M", "1").passport == bundled()["TAM"]
    with Catalog() as older_release:
        assert older_release.revision("TA M").number == 2


def test_a_new_release_never_overwrites_a_users_edit(database):
    with Catalog() as catalog:
        catalog.store([replace(bundled()["TAM"], source="mine")], "published", "me")
        assert new_release(catalog) == [(1, "published"), (2, "published"), (3, "draft")]
        assert catalog.revision("TA M").passport.source == "mine"


def test_a_new_release_does_not_bring_back_a_withdrawn_passport(database):
    with Catalog() as catalog:
        catalog.set_status("TA M", None, "withdrawn", "me")
        assert new_release(catalog) == [(1, "withdrawn"), (2, "draft")]
