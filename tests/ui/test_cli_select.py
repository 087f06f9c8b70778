import json
import re

from support import BRACKET, bracket


def test_the_best_candidate_passes_check_as_it_is_given(cli, tmp_path):
    done = cli("select", BRACKET, "--product", "FAZ", "--steel", "zinc", "--json")
    anchors = [candidate["anchor"] for candidate in json.loads(done.out)["candidates"]]
    assert done.status == 0
    assert {"product": "FAZ II", "size": "M10", "steel": "zinc", "hef": 60} in anchors
    job = tmp_path / "job.json"
    job.write_text(json.dumps(bracket(anchor=anchors[0])), encoding="utf-8")
    assert cli("check", job).status == 0


def test_filters_repeat_and_a_mistyped_one_is_bad_input(cli):
    done = cli("select", BRACKET, "--product", "faz", "--size", "м10", "--steel", "R", "--steel", "C", "--json")
    kept = {(c["anchor"]["size"], c["anchor"]["steel"]) for c in json.loads(done.out)["candidates"]}
    assert kept == {("M10", "R"), ("M10", "C")}
    done = cli("select", BRACKET, "--type", "bondd")
    assert done.status == 2 and "bonded" in done.err


def test_the_text_shows_twenty_unless_a_limit_is_given(cli, tmp_path):
    def ranks(done):
        return [int(words[0]) for line in done.out.splitlines() if (words := line.split()) and words[0].isdigit()]

    loads = tmp_path / "loads.csv"
    loads.write_text("name,N\na,1\n", encoding="utf-8")
    done = cli("select", BRACKET, "--loads", loads, "--type", "torque_controlled")
    assert (ranks(done), "more; --limit" in done.out) == (list(range(1, 21)), True)
    assert "Check the anchor that you choose" in done.err
    assert ranks(cli("select", BRACKET, "--loads", loads, "--limit", 22)) == list(range(1, 23))
    assert cli("select", BRACKET, "--limit", 0).status == 2


def test_when_nothing_passes_the_near_misses_say_why(cli, tmp_path):
    loads = tmp_path / "loads.csv"
    loads.write_text("name,N\nlight,1\npull,20\n", encoding="utf-8")
    arguments = ("select", BRACKET, "--loads", loads, "--product", "FAZ", "--size", "M10")
    done = cli(*arguments)
    assert done.status == 1 and "No anchor passes." in done.out
    limit, ratio = re.search(r"6\.1\.3; case pull: 20 kN against a limit of (\S+) kN \((\S+)\)", done.out).groups()
    assert round(float(limit) * float(ratio), 1) == 20
    assert "сочетание pull: 20 кН при пределе" in cli(*arguments, "--lang", "ru").out
