import threading
from datetime import date

import pytest
from sqlalchemy import text

import ankerlex
from ankerlex.catalog_db import audit
from ankerlex.catalog_db.access import VISITOR, Forbidden, User
from ankerlex.catalog_db.catalog import Catalog
from ankerlex.catalog_db.revisions import Conflict
from ankerlex.engine import editions
from ankerlex.engine.amendments.export import folders_of, write_folders
from ankerlex.engine.problems import InputError, Source
from support import BRACKET, RENAMING, amendment, bracket

#: STO 048's coefficients, under which the worked example has its printed utilisation.
AS_STO = "replace k_1 = 8.4\nreplace k_3 = 2"
METHOD = (Source("m/m.rules", "edition twice\ninput x\ny = 2 * x\noutput y"),)


@pytest.fixture
def catalog(any_database):
    with Catalog(any_database) as opened:
        yield opened


def publish(catalog, sources, **options):
    return catalog.rules.publish(sources, **{"author": "Ира", "note": "Why", "effective": date(2020, 1, 1)} | options)


def offered(catalog):
    return [graph.pack.id for graph in editions.editions(catalog.rules.library())]


def messages(code, **options):
    return {m.id: m.text.en for m in ankerlex.check(BRACKET, code=code, **options).messages if m.id.startswith("rules")}


def logged(catalog):
    with catalog.database.reading() as connection:
        return [(e.author, e.action, e.subject) for e in audit.entries(connection) if e.action.startswith("rules")]


@pytest.fixture
def next_release(monkeypatch):
    """Gives the program other bundled rules."""

    def change(edit):
        packs = tuple(edit(editions._bundled()))
        monkeypatch.setattr(editions, "_bundled", lambda: packs)
        editions._library.cache_clear()

    yield change
    editions._library.cache_clear()


def test_a_published_edition_is_on_offer_at_once_and_old_jobs_keep_their_numbers(catalog):
    jobs = [BRACKET, bracket(code=None)]
    before = [ankerlex.check(job).to_dict() for job in jobs]
    publish(catalog, amendment(AS_STO))
    assert offered(catalog) == ["sp513-2022", "sto048-2020", "my-1"]
    assert ankerlex.check(BRACKET, code="my-1").utilisation == pytest.approx(0.927, abs=5e-4)
    assert [ankerlex.check(job).to_dict() for job in jobs] == before
    assert messages("my-1")["rules.published"].endswith("by Ира: Why")
    assert logged(catalog) == [("Ира", "rules.published", "my-1")]


@pytest.mark.parametrize(
    ("sources", "cause"),
    [
        (amendment("replace k_1 = nothing"), "Unknown name nothing"),
        (amendment("replace k_1 = 8\nexample concrete.cracked = true gives k_1 = 9"), "examples must hold"),
        (amendment("", name="sto048-2020"), "already an edition"),
        (amendment("", name="a" * 65), "cannot be an edition's id"),
        (amendment("", base="draft"), "Publish it first"),
        (amendment("replace V_an_y = n_x * 1 kN"), "one number for each anchor"),
        (amendment("replace concrete.cracked = true"), "must stay an input"),
        (amendment(RENAMING), "uses N0_n_c_ef"),
        (amendment("replace input load.N [N] default 0"), "must keep its unit"),
        (amendment("remove edges.x_pos\ninput edges.x_pos [m]"), "must keep its unit"),
        (amendment("remove anchor.revision"), "cannot check a fastening"),
        ((Source("m/m.rules", "edition idle\nx = 1"),), "nobody could use it"),
    ],
)
def test_what_is_not_ready_is_not_published(catalog, sources, cause):
    with pytest.raises(InputError, match=cause):
        publish(catalog, sources)
    assert (catalog.rules.library().publications, logged(catalog)) == ({}, [])


@pytest.mark.parametrize("options", [{"note": " \n"}, {"author": ""}, {"note": "x" * 2001}, {"tested": "other"}])
def test_a_publication_needs_its_author_its_note_and_the_base_that_was_tested(catalog, options):
    with pytest.raises(InputError):
        publish(catalog, amendment(""), **options)
    assert catalog.rules.library().publications == {}


def test_of_several_who_publish_one_id_only_one_does(catalog):
    outcomes = []

    def attempt(number):
        try:
            outcomes.append(publish(catalog, amendment(f"replace k_1 = {number}")).digest)
        except InputError as error:
            outcomes.append("taken" if "already an edition" in str(error) else error)

    threads = [threading.Thread(target=attempt, args=[number]) for number in range(5, 9)]
    for action in ("start", "join"):
        for thread in threads:
            getattr(thread, action)()
    assert sorted(outcomes) == [catalog.rules.library().publications["my-1"].digest, "taken", "taken", "taken"]


def test_a_later_release_changes_no_published_number_and_says_so(catalog, next_release, tmp_path):
    publish(catalog, amendment("replace k_1 = 8.4"))
    publish(catalog, amendment("replace k_3 = 2", name="my-2", base="my-1"))
    before = ankerlex.check(BRACKET, code="my-2")
    assert before.utilisation == pytest.approx(0.927, abs=5e-4)
    next_release(
        lambda packs: (
            tuple(Source(s.name, s.text.replace("gamma_bt = 1.5", "gamma_bt = 3")) for s in p) for p in packs
        )
    )
    assert ankerlex.check(BRACKET).utilisation == pytest.approx(2 * before.utilisation)
    after = ankerlex.check(BRACKET, code="my-2")
    assert (after.utilisation, after.rules_hash) == (before.utilisation, before.rules_hash)
    assert "another text of sp513-2022" in messages("my-2")["rules.older_base"]
    written = write_folders(folders_of(catalog.rules.library(), "my-2"), tmp_path / "out")
    assert [folder.name for folder in written] == ["my-2", "my-1", "sp513-2022"]
    assert editions.open_library([tmp_path / "out"]).graph("my-2").pack.digest == before.rules_hash


def test_a_release_that_bundles_a_published_id_displaces_neither(catalog, next_release):
    publish(catalog, amendment("replace k_1 = 5"))
    next_release(lambda packs: (*packs, amendment("replace k_1 = 6"), amendment("", name="child", base="my-1")))
    assert [ankerlex.calc(code, {}, show=["k_1"]).values["k_1"] for code in ("my-1", "child")] == [5, 6]


def test_a_folder_never_passes_for_the_published_text(catalog, tmp_path):
    publish(catalog, amendment(AS_STO))
    (folder,) = write_folders(folders_of(catalog.rules.library(), "my-1"), tmp_path / "out")
    assert list(messages("my-1", rules=folder)) == ["rules.published"]
    (folder / "more.rules").write_text("replace gamma_bt = 1")
    assert list(messages("my-1", rules=folder)) == ["rules.replaced"]
    with pytest.raises(InputError, match="may hold your work"):
        write_folders(folders_of(catalog.rules.library(), "my-1"), tmp_path / "out")


def test_text_altered_in_the_database_gives_no_result_and_spoils_nothing_else(catalog, any_database):
    publish(catalog, amendment(AS_STO))
    with catalog.database.writing() as connection:
        connection.execute(text("UPDATE rule_file SET text = replace(text, 'k_3 = 2', 'k_3 = 9')"))
    with pytest.raises(InputError, match="not the one that was published"):
        ankerlex.check(BRACKET, code="my-1")
    with Catalog(any_database) as again:
        assert offered(again) == ["sp513-2022", "sto048-2020"]


def test_a_withdrawn_or_early_edition_answers_with_a_warning(catalog):
    publish(catalog, amendment(AS_STO), effective=date(2999, 1, 1))
    publish(catalog, amendment("", name="my-2", base="my-1"))
    publish(catalog, METHOD)
    assert "2999-01-01" in messages("my-1")["rules.not_yet_effective"]
    for name in ("my-1", "twice"):
        catalog.rules.withdraw(name, author="Ира", note="A slip")
    assert offered(catalog) == ["sp513-2022", "sto048-2020", "my-2"]
    assert ankerlex.check(BRACKET, code="my-1").utilisation == pytest.approx(0.927, abs=5e-4)
    assert messages("my-2")["rules.withdrawn"] == "The edition my-1 has been withdrawn: A slip"
    done = ankerlex.calc("twice", {"x": 4})
    assert (done.values["y"], [warning.id for warning in done.warnings]) == (8, ["rules.withdrawn"])
    with pytest.raises(InputError, match="already an edition"):
        publish(catalog, amendment(""))


def test_a_draft_keeps_faulty_text_and_is_never_saved_over_unseen(catalog):
    rules = catalog.rules
    first = rules.save_draft("my-1", "не правило\r\n", author="A", started_from=0)
    assert [draft.text for draft in rules.drafts()] == ["не правило\n"]
    rules.save_draft("my-1", "theirs", author="B", started_from=first.version)
    for started_from in (0, first.version):
        with pytest.raises(Conflict, match="B has saved"):
            rules.save_draft("my-1", "mine", author="A", started_from=started_from)
        with pytest.raises(Conflict):
            rules.discard_draft("my-1", author="A", started_from=started_from)
    rules.discard_draft("my-1", author="A", started_from=2)
    assert rules.drafts() == []
    assert [entry[:2] for entry in logged(catalog)] == [
        ("A", "rules.discarded"),
        ("B", "rules.draft"),
        ("A", "rules.draft"),
    ]


@pytest.mark.parametrize("user", [VISITOR, User("engineer"), User("maker", makers=("fischer",))], ids=lambda u: u.name)
def test_only_standards_staff_change_rules_and_under_their_own_name(catalog, user):
    staff, other = catalog.seen_by(User("staff", standards=True)), catalog.seen_by(user)
    publish(staff, amendment(""), author="Someone else")
    staff.rules.save_draft("my-2", "text", author="", started_from=0)
    for act in (
        lambda: publish(other, amendment("", name="my-3")),
        lambda: other.rules.withdraw("my-1", author="x", note="x"),
        lambda: other.rules.save_draft("my-2", "", author="x", started_from=1),
        lambda: other.rules.discard_draft("my-2", author="x", started_from=1),
    ):
        with pytest.raises(Forbidden):
            act()
    assert (other.rules.draft("my-2"), staff.rules.draft("my-2").text) == (None, "text")
    assert (other.rules.drafts(), "my-1" in offered(other)) == ([], True)
    assert logged(catalog) == [("staff", "rules.draft", "my-2"), ("staff", "rules.published", "my-1")]
