import tomllib

import pytest

from ankerlex.engine.advice import advise
from ankerlex.engine.choices import depths, nearest_depth, permitted
from ankerlex.engine.editions import open_library
from ankerlex.engine.job import job_from, read_job
from ankerlex.engine.job_text import changed, job_as_toml
from ankerlex.engine.text import fold
from support import ROOT, bracket, bundled, check


def advice_for(job, only=None):
    return {advice.name: advice for advice in advise(job_from(job), check(job), open_library(), only)}


def verdict_with(job, changes):
    return check(changed(job_from(job), changes).model_dump()).verdict


def test_each_change_passes_and_one_step_less_does_not():
    job = bracket(code="sp513-2022")
    found = advice_for(job)
    assert set(found) == {"edges.x_pos", "edges.y_neg", "edges.y_pos", "layout.sx", "layout.sy", "concrete.class"}
    for name, advice in found.items():
        assert verdict_with(job, advice.changes) == "pass"
        if name != "concrete.class":
            assert verdict_with(job, {key: value - 5 for key, value in advice.changes.items()}) == "fail"
    assert found["concrete.class"].changes == {"concrete.class": "B30"}
    assert found["layout.sy"].changes["plate.by"] - 160 == found["layout.sy"].changes["layout.sy"] - 100


def test_embedment_and_size_are_tried_within_the_passport():
    anchor = {"product": "FIS V + FIS A", "size": "M12", "steel": "8.8", "hef": 80, "temperature": "IV"}
    job = {"anchor": anchor, "concrete": {"h": 500, "dense_reinforcement": False}, "load": [{"N": 1}, {"N": 15}]}
    found = advice_for(job)
    # Bond governs: π·d·hef·6 MPa / 1.5 must reach 15 kN.
    assert found["anchor.hef"].changes == {"anchor.hef": 100}
    assert found["anchor.size"].changes == {"anchor.size": "M16", "anchor.hef": 80}


def test_a_change_may_mend_one_check_while_another_still_fails():
    job = bracket(concrete={"h": 100}, load=[{"N": 30}])
    assert advice_for(job) == {}
    advice = advice_for(job, "detailing.thickness")["concrete.h"]
    assert (advice.changes, advice.result.verdict) == ({"concrete.h": 110}, "fail")


def test_choices_follow_the_passports_dashes():
    passport = bundled()[fold("FIS V + FIS A")]
    assert permitted(passport, "size", {"concrete": "uncracked"})[0] == "M8"
    assert permitted(passport, "size", {"concrete": "cracked"})[0] == "M10"
    assert permitted(passport, "hole", {"size": "M10"}) == ["dry"]
    assert permitted(passport, "size", {"drilling": "diamond"}) == []
    assert permitted(bundled()[fold("FH II-S")], "steel", {"size": "28"}) == ["zinc"]


def test_depths_keep_to_their_column():
    shallow, standard = (size for size in bundled()[fold("FAZ II")].sizes if size.name == "M10")
    assert (depths(shallow, 5), depths(standard, 5)) == ([40, 45, 50, 55], [60])
    assert [nearest_depth([shallow, standard], hef) for hef in (10, 52, 90)] == [40, 52, 60]


@pytest.mark.parametrize("name", ["bracket.toml", "column-base.toml"])
def test_a_job_written_out_reads_back_the_same(name):
    job = changed(read_job(ROOT / "examples" / name), {"project.notes": 'a "b"\n[c] \\ \x1b'})
    assert job_from(tomllib.loads(job_as_toml(job))) == job
