"""A manufacturer's path through the command line."""

import json
from pathlib import Path

import pytest
from databases import dump, sql

from support import SAMPLE

pytestmark = pytest.mark.usefixtures("any_database")


@pytest.fixture
def passport(tmp_path):
    def write(old="", new="", name="ex.passport"):
        assert old in SAMPLE
        (tmp_path / name).write_text(SAMPLE.replace(old, new, 1), encoding="utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def checked(cli, tmp_path):
    def check(**anchor):
        job = {
            "anchor": {"product": "ех 1", "size": "M10", "steel": "8.8", **anchor},
            "concrete": {"h": 300},
            "load": [{"N": 1}],
        }
        (tmp_path / "job.json").write_text(json.dumps(job))
        done = cli("check", tmp_path / "job.json", "--json")
        if done.status == 2:
            return done.err
        result = json.loads(done.out)
        steel = next(c["resistance"] for c in result["cases"][0]["checks"] if c["id"] == "tension.steel")
        return result["anchor"]["revision"], steel, [message["id"] for message in result["messages"]]

    return check


STRONGER = ("45   |", "48 |")


def test_a_dry_run_shows_the_change_and_stores_nothing(cli, passport, any_database):
    cli("catalog", "import", passport())
    before = dump(any_database)
    done = cli("catalog", "import", passport(*STRONGER), "--dry-run")
    assert "N_n_s steel = 8.8 M10 45 kN 48 kN" in " ".join(done.out.split())
    assert (done.status, dump(any_database)) == (0, before)


def test_importing_the_same_data_twice_changes_nothing_in_any_format(cli, passport, any_database, tmp_path):
    cli("catalog", "import", passport())
    before = dump(any_database)
    for name in ("a.xlsx", "a.csv", "a.passport"):
        assert cli("catalog", "export", "EX 1", tmp_path / name, "--lang", "ru").status == 0
        assert "no change" in cli("catalog", "import", tmp_path / name).out
    assert dump(any_database) == before


def test_an_import_of_several_files_is_all_or_nothing(cli, passport, any_database):
    before = dump(any_database)
    done = cli("catalog", "import", passport("EX 1", "EX 2", "good.passport"), passport("| 1.25", "| x y"))
    assert (done.status, dump(any_database)) == (2, before)
    done = cli("catalog", "import", passport(name="one.passport"), passport(*STRONGER))
    assert (done.status, "other data for EX 1" in done.err, dump(any_database)) == (2, True, before)


@pytest.mark.parametrize(("change", "words"), [(("N*m ", "kN*m"), "1000 times"), (("EX 1", "FAZ II"), "from fischer")])
def test_an_implausible_value_or_another_makers_name_needs_force(cli, passport, change, words):
    refused = cli("catalog", "import", passport(*change))
    assert (refused.status, words in refused.err, "--force" in refused.err) == (2, True, True)
    assert cli("catalog", "import", passport(*change), "--force").status == 0


def test_a_job_that_pins_a_revision_gets_the_same_numbers_later(cli, passport, checked):
    cli("catalog", "import", passport())
    assert checked() == (1, 30, [])
    cli("catalog", "import", passport(*STRONGER))
    first = json.loads(cli("catalog", "history", "EX 1", "--json").out)[0]["fingerprint"]
    assert (checked(), checked(revision=1), checked(revision=first)) == ((2, 32, []), (1, 30, []), (1, 30, []))
    assert "no revision “3”" in checked(revision=3)


def test_draft_publish_withdraw(cli, passport, checked):
    cli("catalog", "import", passport(), "--draft")
    assert "only drafts" in checked()
    assert checked(revision=1) == (1, 30, ["passport.draft"])
    assert "No anchor matches" in cli("catalog", "list", "EX 1").out
    assert "draft 1 is published" in cli("catalog", "import", passport()).out
    cli("catalog", "import", passport(*STRONGER), "--draft")
    assert checked() == (1, 30, [])
    assert "Checks use revision 2" in cli("catalog", "publish", "EX 1").out
    assert "Checks use revision 1" in cli("catalog", "withdraw", "EX 1", "--revision", 2).out
    assert checked(revision=2) == (2, 32, ["passport.withdrawn"])
    assert "No revision is published" in cli("catalog", "withdraw", "EX 1").out
    assert checked() == (2, 32, ["passport.withdrawn"])
    assert "No anchor matches" in cli("catalog", "list", "EX 1").out


def test_history_has_author_time_source_dates_and_each_changed_cell(cli, passport, checked):
    cli("catalog", "import", passport(), "--author", "Отдел ОТК")
    text = SAMPLE.replace(*STRONGER).replace("| 1.25", "| 1.3").replace("70..100", "70..120")
    path = passport()
    path.write_text(
        text.replace("Passport 12-34", "Passport 35\nvalid_until | 01.02.2020") + "[rules]\nown.a = 1", encoding="utf-8"
    )
    cli("catalog", "import", path, "--author", "QA")
    first, second = json.loads(cli("catalog", "history", "EX 1", "--json").out)
    assert (first["author"], second["author"], second["source"], second["valid_until"]) == (
        "Отдел ОТК",
        "QA",
        "Passport 35",
        "2020-02-01",
    )
    assert [(c["item"], c["when"], c["size"], c["before"], c["after"]) for c in second["changes"]] == [
        ("source", "", "", "Passport 12-34", "Passport 35"),
        ("valid_until", "", "", "", "2020-02-01"),
        ("h_ef", "", "M12", "70..100", "70..120"),
        ("N_n_s", "steel = 8.8", "M10", "45 kN", "48 kN"),
        ("gamma_Vs", "", "*", "1.25", "1.3"),
        ("", "", "", "", "own.a = 1"),
    ]
    assert "UTC, Отдел ОТК: опубликована" in cli("catalog", "history", "EX 1", "--lang", "ru").out
    assert checked() == (2, 32, ["passport.expired"])


def test_review_lists_the_checks_that_lack_data(cli):
    assert "Displacement needs" in cli("catalog", "review", "FIS V + FIS A").out


def test_a_file_with_unsaved_work_is_not_overwritten(cli, passport, tmp_path):
    assert cli("catalog", "template", tmp_path / "t.xlsx", "--kind", "bonded").status == 0
    assert cli("catalog", "template", tmp_path / "t.xlsx").status == 2
    assert cli("catalog", "export", "TA M", passport()).status == 2
    assert cli("catalog", "export", "TA M", passport(), "--force").status == 0
    assert cli("catalog", "export", "FAZ II", tmp_path / "ex.passport").status == 0
    assert "extension" in cli("catalog", "export", "TA M", tmp_path / "a.pdf").err


def test_backup_and_restore(cli, passport, checked, tmp_path, any_database):
    cli("catalog", "import", passport())
    assert cli("catalog", "backup", tmp_path / "copy.db").status == 0
    cli("catalog", "import", passport(*STRONGER))
    said = cli("catalog", "restore", tmp_path / "copy.db", "--author", "Админ").out
    assert checked() == (1, 30, [])
    assert sql(any_database, "SELECT author FROM audit WHERE action = 'catalog.restored'") == [("Админ",)]
    cli("catalog", "restore", Path(said.partition("former content is in ")[2].strip()))
    assert checked() == (2, 32, [])
