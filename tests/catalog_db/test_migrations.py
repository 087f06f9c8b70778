"""A catalog of any age comes to this release's schema whole, or is left as it was."""

import shutil
from contextlib import closing
from dataclasses import replace
from importlib.resources import files

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from databases import PASSPORT, dump, sql
from sqlalchemy import MetaData

from ankerlex import InputError
from ankerlex.catalog_db import audit, schema, versions
from ankerlex.catalog_db.backup import back_up, restore
from ankerlex.catalog_db.catalog import Catalog
from ankerlex.catalog_db.database import Database
from ankerlex.catalog_db.tables import metadata
from ankerlex.catalog_db.transfer import read_rows, replace_rows
from support import bundled


def test_the_models_match_the_migrations(any_database):
    assert versions.known_versions()[0] == schema.HEAD
    with closing(Database()) as opened, opened.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection, opts={"compare_type": True}), metadata) == []
        (found := MetaData()).reflect(connection, only=list(metadata.tables))

    def spelled(tables):
        """Alembic overlooks collations and primary keys."""
        columns = (column for table in tables.tables.values() for column in table.columns)
        return {str(c): (c.type.compile(opened.engine.dialect), c.primary_key) for c in columns}

    assert spelled(found) == spelled(metadata)


def test_a_catalog_from_a_newer_release_is_refused_untouched(any_database):
    sql(any_database, "UPDATE alembic_version SET version_num = '9999'")
    before = dump(any_database)
    with pytest.raises(InputError, match="newer release"):
        Catalog()
    assert dump(any_database) == before


def test_another_programs_database_is_refused_untouched(empty_database):
    sql(empty_database, "CREATE TABLE orders (id integer)")
    with pytest.raises(InputError, match="another program"):
        Catalog()
    assert dump(empty_database) == {"orders": []}


def fill_as_the_first_release(location, source):
    with (
        closing(Database(source)) as new,
        closing(Database(location)) as old,
        new.reading() as rows,
        old.writing() as connection,
    ):
        versions.run_migrations(connection, "0001")
        (tables := MetaData()).reflect(connection, only=lambda name, _: name != "alembic_version")
        replace_rows(connection, read_rows(rows, [metadata.tables[table.name] for table in tables.sorted_tables]))


@pytest.fixture
def first_schema(empty_database, database):
    """A catalog of schema 0001 with a user's history. Gives the SQLite catalog of today's schema that it came from."""
    with Catalog(database) as catalog:
        catalog.store([PASSPORT], "draft", "Иванов")
        catalog.set_status("EX 1", None, "published", "Петров")
        catalog.store([replace(PASSPORT, source="second")], "published", "Иванов")
        catalog.set_status("EX 1", "1", "withdrawn", "QA")
    fill_as_the_first_release(empty_database, database)
    return database


def test_a_catalog_of_the_first_schema_is_upgraded_whole_and_its_history_starts_the_log(empty_database, first_schema):
    before = dump(empty_database)
    assert (before.pop("alembic_version"), "audit" in before) == ([("0001",)], False)
    with Catalog() as catalog, Catalog(first_schema) as original:
        assert {name: rows for name, rows in dump(empty_database).items() if name in before} == before
        assert catalog.history("EX 1") == original.history("EX 1")
        catalog.set_status("EX 1", "2", "withdrawn", "after")
        with catalog.database.reading() as connection:
            log = audit.entries(connection)[::-1]
        assert log[-5].time == catalog.history("EX 1")[0].events[0].time
    assert {(e.author, e.action, e.subject) for e in log[:-5]} == {
        ("Ankerlex", "passport.published", passport.product) for passport in bundled().values()
    }
    assert [(e.author, e.action, e.subject, e.version) for e in log[-5:]] == [
        ("Иванов", "passport.draft", "EX 1", "1"),
        ("Петров", "passport.published", "EX 1", "1"),
        ("Иванов", "passport.published", "EX 1", "2"),
        ("QA", "passport.withdrawn", "EX 1", "1"),
        ("after", "passport.withdrawn", "EX 1", "2"),
    ]


def test_the_backup_before_an_upgrade_has_the_old_schema_and_every_row(first_schema, tmp_path):
    Catalog().close()
    fill_as_the_first_release(tmp_path / "expected.db", first_schema)
    (backup,) = tmp_path.rglob(f"*.before-{schema.HEAD}.bak")
    assert dump(backup) == dump(tmp_path / "expected.db")


def test_restore_over_an_older_catalog_keeps_that_one_as_it_was(empty_database, first_schema, filled_catalog):
    with closing(Database()) as target:
        kept = restore(target, filled_catalog, author="me")
    assert sql(kept, "SELECT version_num, name FROM alembic_version, revision WHERE source = 'second'") == [
        ("0001", "EX 1")
    ]
    assert sql(empty_database, "SELECT version_num FROM alembic_version") == [(schema.HEAD,)]
    assert sql(empty_database, "SELECT count(*) FROM revision") == [(len(bundled()),)]


@pytest.fixture
def next_release(tmp_path, monkeypatch):
    """Adds one more migration, whose body the test gives."""

    def install(body):
        folder = shutil.copytree(str(files("ankerlex.migrations")), tmp_path / "next" / "ankerlex.migrations")
        head = f"import sqlalchemy as sa\nfrom alembic import op\nrevision = 'next'\ndown_revision = '{schema.HEAD}'\n"
        (folder / "versions" / "next.py").write_text(f"{head}def upgrade():\n{body}\n")
        monkeypatch.setattr(versions, "files", lambda package: tmp_path / "next" / package)
        monkeypatch.setattr(schema, "HEAD", "next")

    return install


#: SQLite alters most things by building the table anew. PostgreSQL has no need to.
REBUILD = """\
    with op.batch_alter_table("revision", recreate="always" if op.get_bind().dialect.name == "sqlite" else "auto") as b:
        b.add_column(sa.Column("extra", sa.String()))"""


def test_a_migration_is_preceded_by_a_backup_and_keeps_child_rows(any_database, next_release, tmp_path):
    with closing(Database()) as old:
        back_up(old, tmp_path / "before.db")
    next_release(REBUILD)
    with Catalog() as catalog:
        assert catalog.revision("FAZ II").passport == bundled()["FAZII"]
    (backup,) = tmp_path.rglob("*.before-next.bak")
    assert dump(backup) == dump(tmp_path / "before.db")
    assert sql(any_database, "SELECT version_num FROM alembic_version") == [("next",)]


@pytest.mark.parametrize("fault", ["raise RuntimeError('halfway')", "op.execute('DELETE FROM revision')"])
def test_a_failed_migration_changes_nothing(any_database, next_release, fault):
    before = dump(any_database)
    next_release(f"{REBUILD}\n    {fault}")
    with pytest.raises(InputError, match=r"is unchanged.*A backup is at"):
        Catalog(any_database)
    assert dump(any_database) == before


def test_restore_migrates_an_older_backup_without_touching_it(any_database, filled_catalog, tmp_path, next_release):
    copy = shutil.copy(filled_catalog, tmp_path / "copy.db")
    next_release(REBUILD)
    with closing(Database()) as target:
        restore(target, copy, author="me")
    assert sql(any_database, "SELECT version_num FROM alembic_version") == [("next",)]
    assert copy.read_bytes() == filled_catalog.read_bytes()
