import json
import shlex
import shutil
from pathlib import Path

import pytest

import ankerlex
from ankerlex.engine.amendments.drafting import replacement
from ankerlex.engine.editions import open_library
from support import ROOT, SAMPLE, bracket, guide_blocks


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def test_the_walk_through_works_as_written(cli):
    commands = [shlex.split(line)[1:] for block in guide_blocks("") for line in block.splitlines()]
    said = {}
    for command in commands:
        if command[:2] == ["rules", "test"]:
            file = Path("demo-2027/amendment.rules")
            start = file.read_text(encoding="utf-8-sig").partition("clause 7.2.3.3")[0]
            file.write_text(start + "\n".join(guide_blocks("rules")), encoding="utf-8")
        done = cli(*command)
        assert (done.status, done.err) == (0, ""), command
        said[command[1] if command[0] == "rules" else "check"] = done.out
    assert "Used by: V0_n_c" in said["show"]
    assert "0 do not" in said["test"] and "No example" not in said["test"]
    assert "1.8 → 1.9 (+5.6%); 2.5 → 2.65 (+6.0%)" in said["diff"] and "tension.fire: added" in said["diff"]
    assert "FAILS 1.020 → PASSES 0.977" in said["impact"] and "k_3 (clause 7.2.3.3)" in said["impact"]
    assert "in effect from 2027-03-01" in said["publish"]

    shutil.rmtree("demo-2027")
    job = Path("examples/bracket.toml")
    job.write_text(job.read_text(encoding="utf-8") + "\n[fire]\nN = 0.8\n", encoding="utf-8")
    result = json.loads(cli("check", job, "--code", "demo-2027", "--json").out)
    assert result["verdict"] == "out_of_scope" and "N_n_s_fi" in result["messages"][0]["text"]
    assert cli("catalog", "export", "FAZ II", "faz.passport").status == 0
    passport = Path("faz.passport").read_text(encoding="utf-8-sig")
    row = "N_n_s_fi | kN | | | 2\n"
    Path("faz.passport").write_text(passport.replace("\ngamma_Nc ", f"\n{row}gamma_Nc ", 1), encoding="utf-8")
    assert cli("catalog", "import", "faz.passport").status == 0
    result = json.loads(cli("check", job, "--code", "demo-2027", "--json").out)
    fire = next(check for check in result["cases"][0]["checks"] if check["id"] == "tension.fire")
    assert (result["verdict"], fire["clause"], fire["utilisation"]) == ("pass", "7.4", pytest.approx(0.5))

    assert cli("rules", "export", "demo-2027", "copy").status == 0
    listed = {pack["id"]: pack for pack in json.loads(cli("rules", "list", "--json").out)}
    assert listed["demo-2027"]["published"]["effective"] == "2027-03-01"
    compared = json.loads(cli("rules", "diff", "demo-2027", "copy", "--json").out)
    assert compared["old"] == compared["new"] == {"id": "demo-2027", "hash": result["rules_hash"]}
    assert cli("rules", "withdraw", "demo-2027", "--note", "Only an exercise").status == 0
    assert "Only an exercise" in cli("check", job, "--code", "demo-2027").out


def test_diff_and_impact_of_the_two_standards(cli):
    done = cli("rules", "diff", "sto048-2020", "sp513-2022", "--lang", "ru")
    assert "п. 6.2.3.3 → 7.2.3.3. k_3: изменено" in done.out and "8,4 → 7,9 (−6,0%)" in done.out
    done = cli("rules", "impact", "sto048-2020", "sp513-2022", "examples", "--json")
    found = json.loads(done.out)
    (flip,) = (job for job in found["jobs"] if job["flips"])
    assert (flip["name"], [cause["name"] for cause in flip["causes"]]) == ("bracket.toml", ["k_3", "k_1"])
    assert "lira-mapping.toml" in done.err and done.status == 0
    edge = next(check for check in found["checks"] if check["id"] == "shear.edge")
    assert edge["resistance"] == pytest.approx({"min": 0.9, "max": 0.9})
    assert "one anchor at an edge" in cli("rules", "impact", "sto048-2020", "sp513-2022", "--product", "FZEA").out


def test_a_change_without_an_example_is_pointed_out(cli):
    cli("rules", "new", "mine", "--replace", "k_1")
    file = Path("mine/amendment.rules")
    file.write_text(file.read_text(encoding="utf-8-sig").replace("7.9", "79"), encoding="utf-8")
    assert "No example tests these changes: k_1" in cli("rules", "test", "mine").out
    assert "No example tests these changes: k_1" in cli("rules", "publish", "mine", "--note", "x").err
    assert "write ./mine" in cli("rules", "test", "mine").err


def test_an_amendment_tested_on_an_edited_base_is_not_published(cli):
    cli("rules", "export", "sp513-2022", "work")
    cli("rules", "new", "mine", "work")
    (Path("work/sp513-2022") / "more.rules").write_text("extra = 1")
    done = cli("rules", "publish", "work", "--note", "x")
    assert done.status == 2 and "its own text of sp513-2022" in done.err


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("new Моя", "cannot be an edition's id"),
        ("new ../up", "cannot be an edition's id"),
        ("new sto048-2020", "already an edition"),
        ("new mine --extends sp513", "Did you mean sp513-2022"),
        ("new mine --replace k1", "k_1"),
        ("new examples", "may hold your work"),
        ("new mine examples/bracket.toml", "bracket.toml"),
        ("show sp513-2022 9.9", "no clause or rule"),
        ("diff sp513-2022 nothing", "Unknown edition"),
        ("impact sp513-2022 aac-pullout", "cannot check a fastening"),
        ("impact sp513-2022 sto048-2020 examples/loads", "No job could be run"),
        ("impact sp513-2022 sto048-2020 --product zzz", "the catalog has no"),
        ("publish sp513-2022 --note x", "already an edition"),
        ("publish sp513-2022 --note x --effective 31.02.2027", "--effective"),
        ("withdraw sp513-2022 --note x", "not a published edition"),
    ],
)
def test_bad_input_is_named(cli, command, cause):
    done = cli("rules", *command.split())
    assert (done.status, done.out) == (2, "") and cause in done.err


def publish(cli, name, text):
    Path(name).mkdir()
    Path(name, "a.rules").write_text(f"edition {name} extends sto048-2020\n{text}", encoding="utf-8")
    assert cli("rules", "publish", name, "--note", "x").status == 0


def test_a_passport_needs_to_fit_only_one_edition_and_may_use_what_any_adds(cli):
    publish(cli, "strict", "replace passport gamma_Ns at least 1.6 default gamma_Ns_rebar")
    classes = replacement(open_library().graph("sto048-2020"), "concrete.class").replace('"B60"', '"B60", "B65"')
    classes += "  replace R_b_n_class = 18.5 MPa\n  replace E_b = 30 GPa\n  remove scope.class"
    publish(cli, "wide", f"{classes}\npassport fire.N_Rk [kN]\ncheck fire: 1 kN <= fire.N_Rk")
    text = SAMPLE.replace("B30", "B65").replace("\ngamma_Nc ", "\nfire.N_Rk | kN | | | 4\ngamma_Nc ")
    Path("p.passport").write_text(text, encoding="utf-8")
    assert cli("catalog", "import", "p.passport").status == 0
    job = bracket(anchor={"product": "EX 1", "steel": "8.8"}, concrete={"class": "B65"})
    assert ankerlex.check(job, code="wide").governing.check("fire").utilisation == 0.25
    found = ankerlex.select(bracket(load=[{"N": 1}]), code="strict", products=["FAZ", "FIS V + FIS A"])
    assert "FAZ II" in next(message.text.en for message in found.messages if message.id == "select.unfit")
    assert "at least 1.6" in cli("check", "examples/bracket.toml", "--code", "strict").err


def test_a_choice_that_no_passport_has_is_out_of_scope(cli):
    publish(cli, "more", 'replace input anchor.drilling one of ("hammer", "diamond", "hollow") default "hammer"')
    result = ankerlex.check(bracket(anchor={"drilling": "hollow"}), code="more")
    assert result.verdict == "out_of_scope" and "hollow" in result.messages[0].text.en


def test_a_table_result_warns_of_a_load_that_tables_cannot_give(cli):
    publish(cli, "more", "input load.Nfi [kN] default 0\ncheck fire: load.Nfi <= 1 kN")
    for command in (["check"], ["select", "--product", "FAZ"]):
        arguments = (*command, "examples/bracket.toml", "--loads", "examples/loads/plain.csv")
        assert cli(*arguments, "--code", "more").out.count("NO CASE HERE HAS THEM: Nfi") == 1
        assert "NO CASE" not in cli(*arguments).out


def test_a_restore_names_the_editions_that_it_loses(cli):
    publish(cli, "kept", "")
    cli("catalog", "backup", "old.bak")
    publish(cli, "later", "")
    done = cli("catalog", "restore", "old.bak")
    assert done.status == 0 and "otherwise: later." in done.err
