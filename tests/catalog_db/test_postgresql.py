"""What only a database server can do wrong."""

import socket
import sys
from contextlib import ExitStack, closing

import pytest
from databases import PASSPORT, dump, sql
from sqlalchemy import event, make_url

from ankerlex import InputError
from ankerlex.catalog_db import database as database_module
from ankerlex.catalog_db import postgresql, search
from ankerlex.catalog_db.backup import back_up, restore
from ankerlex.catalog_db.catalog import Catalog
from ankerlex.catalog_db.database import Database
from support import bundled


@pytest.fixture
def url(new_postgres):
    return new_postgres()


@pytest.fixture
def catalog(url):
    with Catalog(url) as opened:
        yield opened


@pytest.fixture
def unused_port(postgres):
    """A socket of the test's own, on which nothing listens."""
    with socket.socket() as own:
        own.bind(("127.0.0.1", 0))
        yield own


def changed(url, **parts):
    return make_url(url).set(**parts).render_as_string(hide_password=False)


def refusal(url, password=None):
    """In both languages. No password is in it."""
    with pytest.raises(InputError) as caught:
        Catalog(url)
    english, russian = caught.value.render("en"), caught.value.render("ru")
    assert (password or make_url(url).password) not in english + russian
    return f"{english}\n{russian}"


@pytest.mark.parametrize("scheme", ["postgres", "postgresql", "postgresql+psycopg"])
def test_each_usual_spelling_of_the_address_works(url, scheme):
    with Catalog(changed(url, drivername=scheme)) as catalog:
        assert catalog.newest("FAZ II") == 1


@pytest.mark.parametrize("tail", ["me:se@cret@127.0.0.1:{}/a", "me:secret/a", "me:secret@127.0.0.1:{}x/a"])
def test_a_misspelt_address_is_not_echoed(unused_port, tail):
    assert "write @ as %40" in refusal("postgresql://" + tail.format(unused_port.getsockname()[1]), "cret")


def test_a_missing_driver_names_the_extra(url, monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    assert "“server” extra" in refusal(url)


@pytest.mark.parametrize("silent", [False, True])
def test_a_server_that_is_down_or_silent(unused_port, monkeypatch, silent):
    monkeypatch.setattr(postgresql, "CONNECT_TIMEOUT", 2)
    if silent:
        unused_port.listen()
    place = f"127.0.0.1:{unused_port.getsockname()[1]}/catalog"
    said = refusal(f"postgresql://me@{place}?password=secret", "secret")
    assert all(words in said for words in (place, "does not answer", "не отвечает"))


def test_a_wrong_password_user_or_database(url):
    assert "did not accept the user name and password" in refusal(changed(url, password="mistyped"))
    assert "не принял имя пользователя и пароль" in refusal(changed(url, username="mistyped"))
    assert "no such database" in refusal(changed(url, database="mistyped"))


@pytest.mark.parametrize("encoding", ["WIN1251", "SQL_ASCII"])
def test_another_encoding_is_refused(postgres, encoding):
    assert f"encoding is {encoding}" in refusal(
        postgres.new_database(f"TEMPLATE template0 ENCODING {encoding} LOCALE 'C'")
    )


def test_a_user_with_no_rights_to_read_to_create_or_to_connect(postgres, url):
    stranger, empty = postgres.new_role(), postgres.new_database()
    assert "lacks the rights" in refusal(changed(url, **stranger))
    postgres.run("REVOKE CREATE ON SCHEMA public FROM PUBLIC", inside=empty)
    assert "cannot be used: this PostgreSQL user lacks the rights" in refusal(changed(empty, **stranger))
    postgres.run(f"REVOKE CONNECT ON DATABASE {make_url(url).database} FROM PUBLIC")
    assert "недостаточно прав" in refusal(changed(url, **stranger))


def test_a_user_who_may_only_read_can_check_and_back_up(postgres, url, tmp_path):
    reader = postgres.new_role()
    sql(url, f"GRANT SELECT ON ALL TABLES IN SCHEMA public TO {reader['username']}")
    with Catalog(changed(url, **reader)) as catalog:
        assert catalog.revision("FAZ II").passport == bundled()["FAZII"]
        back_up(catalog.database, tmp_path / "copy.db")
        with pytest.raises(InputError, match="lacks the rights"):
            catalog.store([PASSPORT], "published", "me")


def test_a_cut_connection_loses_its_unfinished_work_only(postgres, url, catalog):
    def cut():
        """As a restart of the server does. The call returns once the sessions have gone."""
        name = make_url(url).database
        assert postgres.run(f"SELECT pg_terminate_backend(pid, 30000) FROM pg_stat_activity WHERE datname = '{name}'")

    cut()
    assert catalog.newest("FAZ II") == 1
    with pytest.raises(InputError, match=r"connection .* was lost"), catalog.database.writing() as connection:
        connection.exec_driver_sql("UPDATE revision SET status = 'withdrawn'")
        cut()
    catalog.store([PASSPORT], "published", "me")
    assert len(catalog.published()) == len(bundled()) + 1


def test_the_pool_serves_thirty_at_once_and_tells_the_next_to_try_again(url, monkeypatch):
    monkeypatch.setattr(database_module, "PATIENCE", 0.05)
    with Catalog(url) as catalog, ExitStack() as readers:
        for _ in range(30):
            readers.enter_context(catalog.database.reading())
        with pytest.raises(InputError, match="too many users"):
            catalog.products()


def test_a_writer_sees_the_last_ones_work_whatever_the_servers_default(url):
    sql(url, f"ALTER DATABASE {make_url(url).database} SET default_transaction_isolation = 'repeatable read'")
    with Catalog(url) as catalog, catalog.database.writing() as connection:
        sql(url, "INSERT INTO setting VALUES ('late', 'seen')")
        assert connection.exec_driver_sql("SELECT value FROM setting WHERE key = 'late'").scalar() == "seen"


def test_a_reader_keeps_its_snapshot_through_a_restore(catalog, filled_catalog):
    catalog.store([PASSPORT], "published", "me")
    before = catalog.offers()
    with catalog.database.reading() as connection:
        connection.exec_driver_sql("SELECT 1")
        restore(catalog.database, filled_catalog, author="me")
        assert search.offers(connection) == before
    assert catalog.offers() == [offer for offer in before if offer.product != "EX 1"]


def test_at_every_step_of_a_restore_others_see_the_former_catalog_whole(url, catalog, filled_catalog):
    catalog.store([PASSPORT], "published", "me")
    before, seen = catalog.products(), []
    with closing(Database(url)) as target:
        event.listen(target.engine, "after_cursor_execute", lambda *_: seen.append(catalog.products() == before))
        restore(target, filled_catalog, author="me")
    assert (set(seen), catalog.newest("EX 1")) == ({True}, 0)


def test_a_restore_that_fails_late_leaves_the_rows_and_the_sequences(url, catalog, filled_catalog):
    catalog.store([PASSPORT], "published", "me")
    sql(url, "ALTER TABLE variant ADD CONSTRAINT trap CHECK (revision_id > 1) NOT VALID")
    before = dump(url)
    with pytest.raises(InputError, match="trap"):
        restore(catalog.database, filled_catalog, author="me")
    assert dump(url) == before
    catalog.set_status("EX 1", None, "withdrawn", "me")
    assert catalog.revision("EX 1").status == "withdrawn"


def test_restore_leaves_another_programs_database_alone(postgres, filled_catalog):
    sql(url := postgres.new_database(), "CREATE TABLE product (id integer); INSERT INTO product VALUES (7)")
    with closing(Database(url)) as target, pytest.raises(InputError, match="another program"):
        restore(target, filled_catalog, author="me")
    assert dump(url) == {"product": [(7,)]}


def test_a_backup_is_of_one_moment_though_another_process_writes(url, catalog, tmp_path):
    def write_midway(_connection, _cursor, statement, *_):
        if "FROM revision" in statement:
            catalog.store([PASSPORT], "published", "me")

    with closing(Database(url)) as source:
        back_up(source, tmp_path / "before.db")
        event.listen(source.engine, "before_cursor_execute", write_midway)
        back_up(source, tmp_path / "during.db")
    assert (dump(tmp_path / "during.db"), catalog.newest("EX 1")) == (dump(tmp_path / "before.db"), 1)
