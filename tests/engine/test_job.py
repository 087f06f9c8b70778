import json
import math

import pytest

from ankerlex import InputError
from ankerlex.engine.job import MAX_JOB_BYTES, read_job
from support import BRACKET, bracket, check

RUSSIAN = "# Кронштейн\n" + BRACKET.read_text(encoding="utf-8").replace('"B25"', '"В25"').replace('"1"', '"Снег"')


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251"])
def test_a_job_reads_alike_however_it_was_saved(tmp_path, encoding, newline):
    path = tmp_path / "задание.toml"
    path.write_bytes(RUSSIAN.replace("\n", newline).encode(encoding))
    job = read_job(path)
    assert (job.load[0]["name"], job.model_extra["concrete"]["class"]) == ("Снег", "В25")


@pytest.mark.parametrize("name", ["job.json", "job.txt"])
def test_json_is_the_same_structure(tmp_path, name):
    (tmp_path / name).write_text(json.dumps(bracket()), encoding="utf-16")
    assert read_job(tmp_path / name) == read_job(BRACKET)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"[plate]\nt = 1,5", "decimals with a point"),
        (b"[concrete]\nclass = B25", "in quotes"),
        (b"[concrete]\nh = 20 cm", "in quotes"),
        ("[concrete]\nclass = «B25»".encode(), "straight quotes"),
        (b"[concrete]\ncracked = True", "lower case"),
        ("[[load]]\nТ = 1".encode(), "Latin letters"),
        (b"[plate]\nt = 1\nt = 2", "given twice"),
        (b'{"plate": {"t": 1, "t": 2}}', "given twice"),
        (b'{"plate": ', "job.toml:1:11"),
        (b"a = " + b"[" * 5000, "nested too deeply"),
        (b"a = " + b"9" * 5000, "number is too long"),
        (b"PK\x03\x04\x14\x00\x00\x00\x08\x00\x00\x00\x21\x00\xff\xfe", "not a text file"),
        ("# Кронштейн".encode() + b"\xff", "or it is damaged"),
        (b"[plate]\nt = 1 # thickness of the plate\0", "or it is damaged"),
        (b"#" * (MAX_JOB_BYTES + 1), "limit of 4 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_names_the_cause(tmp_path, content, words):
    (tmp_path / "job.toml").write_bytes(content)
    with pytest.raises(InputError, match=words):
        read_job(tmp_path / "job.toml")


def test_a_missing_file_and_a_folder_are_told_apart(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_job(tmp_path / "absent.toml")
    with pytest.raises(InputError, match="is a folder"):
        read_job(tmp_path)


@pytest.mark.parametrize(
    ("written", "kilonewtons"),
    [
        ("0,4 тс", 3.92266),
        ("0,4 т.", 3.92266),
        ("0.4tf", 3.92266),
        ("400 кгс", 3.92266),
        ("4 000 Н", 4),
        ("4\u00a0000,5 N", 4.0005),
        ("4 кH", 4),
        ("4", 4),
        ("3,923 кН", 3.923),
        ("0,125", 0.125),
        ("−4 kN", -4),
        ("4e3 N", 4),
    ],
)
def test_a_string_may_carry_a_unit(written, kilonewtons):
    assert check(bracket(load=[{"N": written}])).explain("load.N").value == pytest.approx(kilonewtons)


@pytest.mark.parametrize("written", ["0,1 тс·м", "0.1 tf*m", "100 кгс м", "980,665 Нм", "0.980665 kNm", "10 тс*см"])
def test_moments_in_other_units(written):
    assert check(bracket(load=[{"Mx": written}])).explain("load.Mx").value == pytest.approx(0.980665)


def test_names_match_in_any_case_spacing_and_alphabet():
    anchor = {"product": "fаz  ii", "size": "м10", "steel": "ZINC", "hef": "6 см"}
    result = check(bracket(anchor=anchor, concrete={"class": "в 25", "cracked": "да"}))
    assert result.to_dict() == check(bracket()).to_dict()


def test_a_steel_or_size_may_be_written_as_a_number():
    result = check(bracket(anchor={"product": "FIS V + rebar", "size": 10, "steel": "А500", "hef": 80}))
    assert (result.anchor.size, result.anchor.steel) == ("10", "A500")
    assert check(bracket(anchor={"product": "TA M", "steel": 8.8, "hef": None})).anchor.steel == "8.8"


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"concrete": {"craked": False}}, "concrete.craked", "Did you mean cracked"),
        ({"concrete": {"hef": 60}}, "concrete.hef", "Did you mean anchor.hef"),
        ({"edge": {"x_pos": 50}}, "edge", "Did you mean edges"),
        ({"loads": [{"N": 1}]}, "loads", "Did you mean load"),
        ({"load": [{"N": 1}, {"vx": 1}]}, "load[2].vx", "Did you mean Vx"),
        ({"load": [{"N": 1, "short": {"Q": 1}}]}, "load[1].short.Q", "N, Vx, Vy"),
        ({"load": [5]}, "load[1]", "expected a table"),
        ({"edges": 50}, "edges", "expected a table"),
        ({"project": {"nmae": "A"}}, "project.nmae", "Did you mean name"),
        ({"N_n_s": 1000}, "N_n_s", "unknown key"),
        ({"header": {"type": "bonded"}}, "header", "unknown key"),
        ({"code": "sp513"}, "code", "Did you mean sp513-2022"),
        ({"code": 513}, "code", "expected text"),
        ({"load": [{"name": "A", "N": 1}, {"name": "A"}]}, "load", "2 load cases are named"),
        ({"load": None}, "load", "no loads"),
        ({"load": [{"name": "empty"}, {"N": 0}]}, "load", "no loads"),
        ({"load": [{"N": math.nan}]}, "load[1].N", "expected a number"),
        ({"load": [{"N": "nan"}]}, "load[1].N", "expected a number"),
        ({"load": [{"N": math.inf}]}, "load[1].N", "too large"),
        ({"load": [{"N": 10**400}]}, "load[1].N", "too large"),
        ({"load": [{"N": None, "Vx": 1}]}, "load[1].N", "expected a number"),
        ({"load": [{"N": True}]}, "load[1].N", "expected a number"),
        ({"load": [{"N": [1]}]}, "load[1].N", "expected a number"),
        ({"load": [{"N": "4 mm"}]}, "load[1].N", "expected one like: kN"),
        ({"load": [{"N": "400 кг"}]}, "load[1].N", "expected one like: kN"),
        ({"load": [{"N": "1,200 kN"}]}, "load[1].N", "thousands comma"),
        ({"load": [{"N": "1 2 kN"}]}, "load[1].N", "expected a number"),
        ({"edges": {"x_pos": 0}}, "edges.x_pos", "must be above 0 mm"),
        ({"edges": {"x_pos": -math.inf}}, "edges.x_pos", "too large"),
        ({"layout": {"nx": 1.5}}, "layout.nx", "whole number"),
        ({"layout": {"nx": 0}}, "layout.nx", "at least 1"),
        ({"layout": {"nx": None}}, "layout.nx", "not the number of anchors"),
        ({"layout": {"sx": None}}, "layout.sx", "needed, but not given"),
        ({"layout": {"omit_centre": True}}, "layout.omit_centre", "3×3"),
        ({"concrete": {"h": None}}, "concrete.h", "needed, but not given"),
        ({"concrete": {"class": "C20/25"}}, "concrete.class", "B25"),
        ({"concrete": {"cracked": 1}}, "concrete.cracked", "true or false"),
        ({"plate": {"bx": 100}}, "plate.bx", "smaller than the anchor group"),
        ({"plate": {"by": 111}}, "plate.by", "112 mm"),
        ({"plate": {"hole": 9}}, "plate.hole", "smaller than the anchor"),
        ({"plate": None, "load": [{"Mx": 1}]}, "plate.bx", "needed, but not given"),
        ({"profile": {"bx": 50, "by": 50}}, "plate.Ry", "needed, but not given"),
        ({"profile": {"bx": 200, "by": 50}}, "profile.bx", "runs off the plate"),
        ({"standoff": {"grout": True}}, "standoff.gap", "needs a gap"),
        ({"standoff": {"gap": 5, "grout": True}}, "standoff.grout_strength", "needed, but not given"),
        ({"conditions": {"t_long": 70}}, "conditions.t_short", "together with"),
        ({"anchor": None}, "anchor.product", "not given"),
        ({"anchor": {"size": "M11"}}, "anchor.size", "M6, M8, M10"),
        ({"anchor": {"steel": None}}, "anchor.steel", "zinc, R, C"),
        ({"anchor": {"hef": None}}, "anchor.hef", "40..<60, 60"),
    ],
)
def test_bad_input_names_the_field_and_the_cause(changes, field, words):
    with pytest.raises(InputError) as caught:
        check(bracket(**changes))
    (problem,) = caught.value.problems
    assert problem.field == field
    assert words in problem.text.en
    assert problem.text.ru != problem.text.en


def test_all_bad_fields_come_at_once():
    with pytest.raises(InputError) as caught:
        check(bracket(plate={"t": -1}, edges={"left": 1}, load=[{"N": "a"}]))
    assert {problem.field for problem in caught.value.problems} == {"plate.t", "edges.left", "load[1].N"}
