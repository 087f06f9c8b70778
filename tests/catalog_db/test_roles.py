"""Every role against every method of the catalog."""

import json
from dataclasses import replace

import pytest

from ankerlex import InputError
from ankerlex.catalog_db.access import OWNER, VISITOR, Forbidden, User
from ankerlex.catalog_db.bundled import read_bundled
from ankerlex.catalog_db.catalog import Catalog
from ankerlex.catalog_db.loading import import_files, save_passport
from ankerlex.catalog_db.revisions import Conflict
from ankerlex.catalog_db.store import fingerprint
from ankerlex.engine.editions import open_library
from support import SAMPLE

USERS = {
    "visitor": VISITOR,
    "engineer": User("engineer"),
    "standards": User("standards", standards=True),
    "rival": User("rival", ("Rival",)),
    "maker": User("maker", ("Other", "EXAMPLE")),
    "admin": User("admin", admin=True),
    "owner": OWNER,
}
INSIDERS = ["maker", "admin", "owner"]
OUTSIDERS = [name for name in USERS if name not in INSIDERS]


def passport(product, source="first", manufacturer="Example"):
    return replace(read_bundled("p", SAMPLE.encode()), product=product, source=source, manufacturer=manufacturer)


NEXT, SECRET = passport("OPEN 1", "second"), passport("SECRET 1")


@pytest.fixture
def catalog(any_database):
    """Example has OPEN 1, published and with a later draft; SECRET 1, a draft; and GONE 1, withdrawn."""
    with Catalog(any_database) as opened:
        opened.store([passport("OPEN 1"), passport("GONE 1")], "published", "Setup")
        opened.store([NEXT, SECRET], "draft", "Setup")
        opened.set_status("GONE 1", None, "withdrawn", "Setup")
        yield opened


def refusal(call, *arguments, kind=InputError):
    with pytest.raises(kind) as caught:
        call(*arguments)
    return caught.value.render()


def own_products(view):
    return [(p.product, p.status, p.draft) for p in view.products() if p.manufacturer == "Example"]


def test_no_method_is_left_out_of_these_tests():
    reading = {"offers", "published", "products", "newest", "revision", "history", "holds", "edits", "audit"}
    others = {"plan", "store", "store_after", "set_status", "rules", "seen_by", "close"}
    assert {name for name in vars(Catalog) if not name.startswith("_")} == reading | others


@pytest.mark.parametrize("role", USERS)
def test_checks_are_offered_only_what_is_published(catalog, role):
    view = catalog.seen_by(USERS[role])
    assert {(offer.product, offer.revision) for offer in view.offers("Example")} == {("OPEN 1", 1)}
    assert [r.passport for r in view.published() if r.passport.manufacturer == "Example"] == [passport("OPEN 1")]
    assert (view.revision("OPEN 1").number, view.revision("GONE 1").status) == (1, "withdrawn")
    assert catalog.user == OWNER


@pytest.mark.parametrize("role", INSIDERS)
def test_drafts_are_open_to_their_manufacturer_and_the_admin(catalog, role):
    view = catalog.seen_by(USERS[role])
    assert own_products(view) == [
        ("GONE 1", "withdrawn", None),
        ("OPEN 1", "published", 2),
        ("SECRET 1", "draft", None),
    ]
    assert [record.revision.number for record in view.history("OPEN 1")] == [1, 2]
    assert view.revision("OPEN 1", "2").passport == view.revision("OPEN 1", fingerprint(NEXT)).passport == NEXT
    assert (view.newest("OPEN 1"), view.newest("SECRET 1"), view.holds(SECRET)) == (2, 1, True)
    assert (view.edits("SECRET 1"), view.edits("FAZ II"), view.edits("NONE")) == (True, role != "maker", False)
    assert "SECRET 1" in refusal(view.revision, "SECRET")


@pytest.mark.parametrize("role", OUTSIDERS)
def test_to_everyone_else_a_draft_does_not_exist(catalog, role):
    view = catalog.seen_by(USERS[role])
    assert own_products(view) == [("GONE 1", "withdrawn", None), ("OPEN 1", "published", None)]
    assert [record.revision.number for record in view.history("OPEN 1")] == [1]
    assert (view.newest("OPEN 1"), view.newest("SECRET 1")) == (1, 0)
    assert (view.holds(passport("OPEN 1")), view.holds(NEXT), view.holds(SECRET)) == (True, False, False)
    assert not any(map(view.edits, ["OPEN 1", "SECRET 1", "FAZ II"]))
    for pin in ("2", fingerprint(NEXT)):
        assert refusal(view.revision, "OPEN 1", pin).endswith(f"values: 1 ({fingerprint(passport('OPEN 1'))}).")
    for pin in (None, "1", fingerprint(SECRET)):
        assert "has no product" in refusal(view.revision, "SECRET 1", pin)
    assert "has no product" in refusal(view.history, "SECRET 1")
    for near in ("SECRET", "SEKRET 1", ""):
        assert "SECRET 1" not in refusal(view.revision, near)


def test_history_does_not_compare_with_a_hidden_draft(catalog):
    catalog.store([passport("OPEN 1", "third")], "published", "Setup")
    records = catalog.seen_by(VISITOR).history("OPEN 1")
    assert [(r.revision.number, r.previous) for r in records] == [(1, None), (3, passport("OPEN 1"))]


CHANGES = {
    "add": lambda view: view.store([passport("NEW 1")], "draft", "Typed"),
    "revise": lambda view: view.store([passport("OPEN 1", "third")], "published", "Typed"),
    "revise after": lambda view: view.store_after(2, passport("OPEN 1", "third"), "draft", "Typed"),
    "publish the same": lambda view: view.store([NEXT], "published", "Typed"),
    "publish": lambda view: view.set_status("OPEN 1", None, "published", "Typed"),
    "publish again": lambda view: view.set_status("GONE 1", "1", "published", "Typed"),
    "withdraw": lambda view: view.set_status("OPEN 1", None, "withdrawn", "Typed"),
    "withdraw one": lambda view: view.set_status("OPEN 1", "1", "withdrawn", "Typed"),
}


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("role", INSIDERS)
def test_a_change_is_logged_once_under_the_signed_in_name(catalog, role, change):
    before = catalog.audit()
    CHANGES[change](catalog.seen_by(USERS[role]))
    entry, *earlier = catalog.audit()
    assert (entry.author, earlier) == ("Typed" if role == "owner" else role, before)
    record = catalog.history(entry.subject)[int(entry.version) - 1]
    assert (record.events[-1].author, f"passport.{record.revision.status}") == (entry.author, entry.action)


@pytest.mark.parametrize("role", OUTSIDERS)
def test_nobody_else_changes_anything(catalog, role):
    before, view = (catalog.audit(), catalog.products()), catalog.seen_by(USERS[role])
    for change in CHANGES.values():
        refusal(change, view, kind=Forbidden)
    refusal(view.plan, [NEXT], "published", kind=Forbidden)
    for product, pin in (("SECRET 1", None), ("OPEN 1", "2")):
        assert fingerprint(NEXT) not in refusal(view.set_status, product, pin, "published", "Typed")
    assert (catalog.audit(), catalog.products()) == before


def test_another_s_product_cannot_be_taken_by_force_or_by_spelling(catalog):
    view, library = catalog.seen_by(USERS["rival"]), open_library()
    look_alikes = ["open1", "ОРЕN 1", "ΟΡΕΝ 1", "0PEN-l", "ÓPEN_I", "OPEN\u200b 1.", "SECRET-1", "FAZ ll", "FAZ 11"]
    look_alikes += ["FAZ II\u3164", "\u03dcAZ II", "FAZ \u01c0\u01c0"]
    for product in ["OPEN 1", "SECRET 1", "GONE 1", "FAZ II", *look_alikes]:
        taken = passport(product, manufacturer="Rival")
        assert "Example" not in refusal(view.plan, [taken], "draft", kind=Forbidden)
        with pytest.raises(Forbidden):
            save_passport(
                view, taken, library, author="", status="draft", started_from=view.newest(product), force=True
            )
    for product in ("OPEN 2", "OPEN 1+", "OPEN-2"):
        assert view.store([passport(product, manufacturer="Rival")], "draft", "")[0].action == "added"


def test_a_forced_import_stores_nothing_if_one_file_is_another_s(catalog, tmp_path):
    paths = [tmp_path / "new.passport", tmp_path / "taken.passport"]
    for path, product in zip(paths, ("NEW 1", "FAZ II"), strict=True):
        path.write_text(SAMPLE.replace("EX 1", product), encoding="utf-8")
    view = catalog.seen_by(USERS["maker"])
    with pytest.raises(Forbidden):
        import_files(view, paths, open_library(), author="", force=True)
    refusal(view.store, [passport("NEW 1"), passport("FAZ II")], "draft", "", kind=Forbidden)
    assert catalog.newest("NEW 1") == 0


def test_only_the_admin_hands_a_product_over(catalog):
    maker, rival = catalog.seen_by(USERS["maker"]), catalog.seen_by(USERS["rival"])
    handed = passport("OPEN 1", manufacturer="Rival")
    refusal(maker.store, [handed], "published", "", kind=Forbidden)
    catalog.store([handed], "draft", "Admin")
    refusal(rival.set_status, "OPEN 1", "3", "published", "", kind=Forbidden)
    assert (maker.newest("OPEN 1"), maker.edits("OPEN 1"), rival.edits("OPEN 1")) == (2, True, False)
    catalog.set_status("OPEN 1", "3", "published", "Admin")
    rival.set_status("OPEN 1", "3", "withdrawn", "")
    assert (maker.edits("OPEN 1"), rival.edits("OPEN 1")) == (False, True)
    refusal(maker.set_status, "OPEN 1", "2", "published", "", kind=Forbidden)


def test_a_manufacturer_is_still_kept_from_overwriting_a_colleague(catalog):
    view = catalog.seen_by(USERS["maker"])
    refusal(view.store_after, 1, passport("OPEN 1", "third"), "draft", "", kind=Conflict)


@pytest.mark.parametrize("role", [role for role in USERS if role != "visitor"])
def test_the_log_tells_of_a_draft_only_to_those_who_may_open_it(catalog, role):
    catalog.rules.save_draft("amendment", "edition amendment", author="Setup", started_from=0)
    expected = [("rules.draft", "amendment")] * (role in ("standards", "admin", "owner"))
    expected += [("passport.withdrawn", "GONE 1")]
    expected += [("passport.draft", "SECRET 1"), ("passport.draft", "OPEN 1")] * (role in INSIDERS)
    expected += [("passport.published", "GONE 1"), ("passport.published", "OPEN 1")]
    assert [(e.action, e.subject) for e in catalog.seen_by(USERS[role]).audit(len(expected))] == expected


def test_a_visitor_reads_no_log(catalog):
    assert "after sign-in" in refusal(catalog.seen_by(VISITOR).audit, kind=Forbidden)


@pytest.mark.parametrize("role", ["visitor", "engineer", "maker"])
def test_the_rules_are_reached_as_the_same_user(catalog, role):
    with pytest.raises(Forbidden):
        catalog.seen_by(USERS[role]).rules.save_draft("amendment", "", author="Typed", started_from=0)


def test_the_log_on_the_command_line(cli):
    assert cli("catalog", "withdraw", "FAZ II", "--author", "[b]Иванов").status == 0
    (entry,) = json.loads(cli("catalog", "audit", "--json", "--limit", 1).out)
    assert entry.pop("time").endswith("Z")
    assert entry == {"author": "[b]Иванов", "action": "passport.withdrawn", "subject": "FAZ II", "version": "1"}
    assert "[b]Иванов паспорт отозван FAZ II 1" in " ".join(cli("catalog", "audit", "--lang", "ru").out.split())
    assert cli("catalog", "audit", "--limit", 0).status == 2
