"""Nothing is lost or mixed up, on either backend: first use, kills, several writers, new releases."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from dataclasses import replace
from threading import Barrier

import pytest
from databases import PASSPORT, dump, sql, start
from sqlalchemy import event, select

from ankerlex import InputError
from ankerlex.catalog_db import database as database_module
from ankerlex.catalog_db.bundled import bundled_files, take_in
from ankerlex.catalog_db.catalog import Catalog
from ankerlex.catalog_db.database import Database
from ankerlex.catalog_db.revisions import REVISIONS
from ankerlex.catalog_db.store import fingerprint, load_all
from ankerlex.engine.text import fold
from support import SAMPLE, bundled


def test_a_file_is_created_with_its_folder_and_not_written_to_by_later_use(tmp_path):
    path = tmp_path / "новая папка" / "каталог 100%.db"
    Catalog(path).close()
    before = path.read_bytes()
    Catalog(path).close()
    assert path.read_bytes() == before


def test_first_use_creates_and_fills_the_catalog_and_later_use_changes_nothing(empty_database):
    with Catalog() as catalog:
        revisions = catalog.published()
    assert [r.passport for r in revisions] == sorted(bundled().values(), key=lambda passport: passport.product)
    assert all(r.fingerprint == fingerprint(r.passport) for r in revisions)
    before = dump(empty_database)
    Catalog().close()
    assert dump(empty_database) == before


def test_sql_answers_every_m12_for_cracked_concrete(any_database):
    query = """SELECT DISTINCT r.name FROM variant v JOIN revision r ON r.id = v.revision_id
        JOIN size s ON s.revision_id = v.revision_id AND s.position = v.size WHERE s.name = 'M12' AND v.cracked"""
    names = {name for (name,) in sql(any_database, query)}
    assert {"FAZ II", "FH II-I", "FIS V + FIS A"} <= names
    assert not {"TA M", "FBN II", "FIS V + RG MI"} & names


def test_a_fingerprint_never_changes(any_database):
    """Saved jobs pin it, so this value is part of the stored format."""
    with Catalog() as catalog:
        catalog.store([PASSPORT], "published", "me")
        assert fingerprint(catalog.revision("EX 1", "2cc48e00d8bd").passport) == "2cc48e00d8bd"
    assert fingerprint(replace(PASSPORT, source="other")) != fingerprint(PASSPORT)


def test_names_are_in_the_order_of_their_code_points_whatever_the_servers_language(any_database):
    products, drafts = ["Q-2", "Q1", "QA", "Q_0", "QЖ"], ["a-b", "a.a", "a1", "a_0", "aa"]
    with Catalog() as catalog:
        catalog.store([replace(PASSPORT, product=name) for name in reversed(products)], "published", "me")
        for name in reversed(drafts):
            catalog.rules.save_draft(name, "", author="me", started_from=0)
        assert [item.product for item in catalog.products() if item.manufacturer == "Example"] == products
        assert list(dict.fromkeys(offer.product for offer in catalog.offers("example"))) == products
        assert [draft.name for draft in catalog.rules.drafts()] == drafts
        assert catalog.revision("q ж").passport.product == "QЖ"


@pytest.mark.parametrize("sign", ["\0", "\udcff"], ids=["nul", "undecoded byte"])
def test_text_that_no_database_holds_gets_a_message(any_database, sign):
    before = dump(any_database)
    with Catalog() as catalog:
        for attempt in (
            lambda: catalog.offers(size=f"A{sign}B"),
            lambda: catalog.revision(f"A{sign}B"),
            lambda: catalog.store([replace(PASSPORT, product=f"A{sign}B")], "published", "me"),
            lambda: catalog.store([PASSPORT], "published", f"A{sign}B"),
            lambda: catalog.set_status("TA M", None, "withdrawn", f"A{sign}B"),
        ):
            with pytest.raises(InputError, match=r"“A\?B” has a character"):
                attempt()
        assert catalog.offers(f"A{sign}B") == []
    assert dump(any_database) == before


def test_what_is_not_a_catalog_is_refused(tmp_path):
    (tmp_path / "text.db").write_text("not a database " * 100)
    for location, words in {
        tmp_path / "text.db": "not a catalog",
        tmp_path: "cannot be opened",
        "nonsense://x": "ANKERLEX_DB",
    }.items():
        with pytest.raises(InputError, match=words):
            Catalog(location)


HALFWAY = """
import sqlite3, sys, time
from sqlalchemy import Engine, event
from ankerlex.ui.cli.main import run

@event.listens_for(Engine, "connect")
def write_through(connection, record):
    if isinstance(connection, sqlite3.Connection):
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


def test_a_kill_during_an_import_leaves_the_catalog_as_it_was(any_database, backend, database, tmp_path, cli):
    paths = passport_files(tmp_path, ("EX 1", "EX 1"), ("EX 1", "EX 2"))
    before, raw = dump(any_database), database.read_bytes()
    with start(HALFWAY, "catalog", "import", *paths) as process:
        assert process.stdout.readline() == "halfway\n"
        process.kill()
    if backend == "sqlite":
        assert database.read_bytes() != raw, "the kill must come after some pages were written"
    assert "No anchor matches" in cli("catalog", "list", "EX").out
    assert dump(any_database) == before
    assert cli("catalog", "import", *paths).status == 0


def test_a_kill_during_first_use_is_made_good_by_the_next(empty_database):
    with start(HALFWAY, "catalog", "list") as process:
        assert process.stdout.readline() == "halfway\n"
        process.kill()
    with Catalog() as catalog:
        assert len({offer.product for offer in catalog.offers()}) == len(bundled())


WRITER = """
from dataclasses import replace
from ankerlex.catalog_db.catalog import Catalog

print("ready", flush=True)
input()
with Catalog() as catalog:
    passport = catalog.revision("TA M").passport
    for number in range(10):
        catalog.store([replace(passport, source=f"{sys.argv[1]} {number}")], "published", sys.argv[1])
"""


def test_three_writers_at_once_lose_nothing_even_on_first_use(empty_database):
    with ExitStack() as stack:
        writers = [stack.enter_context(start(WRITER, name)) for name in "ABC"]
        assert [writer.stdout.readline() for writer in writers] == ["ready\n"] * 3
        for writer in writers:
            print(file=writer.stdin, flush=True)
        assert [writer.communicate()[1] for writer in writers] == [""] * 3
    with Catalog() as catalog:
        revisions = [record.revision for record in catalog.history("TA M")]
    assert [revision.number for revision in revisions] == list(range(1, 32))
    assert {r.passport.source for r in revisions[1:]} == {f"{name} {n}" for name in "ABC" for n in range(10)}
    assert all(revision.passport.rows == revisions[0].passport.rows for revision in revisions)
    for table in ("revision", "audit"):
        assert sql(empty_database, f"SELECT count(*) FROM {table}") == [(len(bundled()) + 30,)]


PUBLISHER = """
from ankerlex.catalog_db.catalog import Catalog
from databases import publish

with Catalog() as catalog:
    print(publish(catalog, "trial").digest)
"""


def test_an_edition_published_by_another_process_is_on_offer_at_once(any_database):
    with Catalog() as catalog:
        assert "trial" not in catalog.rules.library().names
        with start(PUBLISHER) as other:
            digest, faults = other.communicate()
        library = catalog.rules.library()
    assert (faults, "trial" in library.names, library.publications["trial"].digest) == ("", True, digest.strip())


def test_forty_threads_read_and_write_through_one_catalog(any_database):
    together = Barrier(40)

    def work(number):
        together.wait()
        catalog.store([replace(PASSPORT, product=f"EX {number}")], "published", "me")
        return catalog.revision(f"EX {number}").passport.product

    with Catalog() as catalog, ThreadPoolExecutor(40) as pool:
        assert list(pool.map(work, range(40))) == [f"EX {number}" for number in range(40)]


def test_a_writer_that_waits_too_long_is_told_so_and_can_try_again(any_database, monkeypatch):
    monkeypatch.setattr(database_module, "PATIENCE", 0.05)
    with Catalog() as first, Catalog() as second:
        with first.database.writing():
            with pytest.raises(InputError, match="writing to it for too long"):
                second.store([PASSPORT], "published", "me")
            assert second.newest("TA M") == 1
        assert second.store([PASSPORT], "published", "me")[0].action == "added"


def new_release(catalog):
    contents = dict(bundled_files())
    contents["ta-m.passport"] = contents["ta-m.passport"].replace(b"29.3", b"29.0")
    take_in(catalog.database, contents)
    return [(record.revision.number, record.revision.status) for record in catalog.history("TA M")]


def test_a_new_release_updates_a_passport_that_the_user_left_alone(any_database):
    with Catalog() as catalog:
        assert new_release(catalog) == new_release(catalog) == [(1, "published"), (2, "published")]
        assert catalog.revision("TA M", "1").passport == bundled()["TAM"]
    with Catalog() as older_release:
        assert older_release.revision("TA M").number == 2


def test_a_new_release_never_overwrites_a_users_edit(any_database):
    with Catalog() as catalog:
        catalog.store([replace(bundled()["TAM"], source="mine")], "published", "me")
        assert new_release(catalog) == [(1, "published"), (2, "published"), (3, "draft")]
        assert catalog.revision("TA M").passport.source == "mine"


def test_a_new_release_does_not_bring_back_a_withdrawn_passport(any_database):
    with Catalog() as catalog:
        catalog.set_status("TA M", None, "withdrawn", "me")
        assert new_release(catalog) == [(1, "withdrawn"), (2, "draft")]


def test_any_number_of_revisions_is_loaded_with_the_same_few_queries(any_database):
    with closing(Database()) as opened, opened.reading() as connection:
        heads, queries = connection.execute(select(REVISIONS)).mappings().all(), []
        event.listen(connection, "before_cursor_execute", lambda *_: queries.append(1))
        loaded = load_all(connection, heads)
    assert {fold(revision.passport.product): revision.passport for revision in loaded} == bundled()
    assert len(queries) < 10
