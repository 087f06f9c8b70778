import re
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from ankerlex.catalog_db.bundled import read_bundled
from ankerlex.catalog_db.files.importer import passport_from_bytes
from ankerlex.engine.editions import editions, open_library
from ankerlex.engine.job import Loads, job_from
from ankerlex.engine.problems import InputError
from ankerlex.engine.selection.options import Filters
from ankerlex.engine.selection.select import select_anchors
from ankerlex.engine.text import fold
from support import SAMPLE, bracket, bundled, check, published, random_loads

GROUP = {
    "concrete": {"class": "B25", "h": 260},
    "layout": {"nx": 2, "ny": 2, "sx": 200, "sy": 200},
    "edges": {"x_pos": 110, "y_neg": 130, "y_pos": 150},
    "plate": {"bx": 300, "by": 300, "t": 16},
}
UNCRACKED = GROUP | {"concrete": {"class": "B30", "h": 200, "cracked": False}, "code": "sto048-2020"}
STANDING = GROUP | {"standoff": {"gap": 15}, "displacement": {"limit": 1.5}, "anchor": {"drilling": "diamond"}}


def select(job, passports=None, **options):
    revisions = [published(passport) for passport in passports or bundled().values()]
    return select_anchors(job_from(job), open_library(), revisions, **options)


def brute_force(job, passport, loads, filters):
    """By the plain check alone: each anchor's least passing depth, with its utilisation."""
    found = {}
    for size in sorted(passport.sizes, key=lambda size: size.hef_min):
        steps = sorted({size.hef_min, size.hef_max, *range(0, int(size.hef_max), 5)})
        for steel in passport.covers["steel"]:
            line = (passport.product, size.name, steel, size.hef_min == size.hef_max and size.hef_min)
            for hef in filter(
                size.covers, steps if filters.keeps("steels", steel) and filters.keeps("sizes", size.name) else ()
            ):
                if line not in found:
                    anchor = job.get("anchor", {}) | {"product": line[0], "size": size.name, "steel": steel, "hef": hef}
                    result = check(job | {"anchor": anchor}, passport=passport, loads=loads)
                    if result.verdict == "pass":
                        found[line] = (*line[:3], hef), result.utilisation
    return dict(found.values())


@pytest.mark.parametrize(
    ("job", "scale", "count"), [(GROUP, 0.7, 30), (UNCRACKED, 1.1, 300), (STANDING, 0.25, 5)], ids=["a", "b", "c"]
)
def test_the_result_equals_brute_force(job, scale, count):
    names = ["FAZ II", "FBN II", "FH II-S", "FZA", "FIS EM Plus + FIS A", "FIS V + FIS A", "FIS SB + RG MI"]
    passports, loads = [bundled()[fold(name)] for name in names], random_loads(count, scale, seed=count)
    filters = Filters(steels=["zinc", "8.8"], sizes=["M8", "M10", "M12", "M16", "15", "18", "14x60", "18x80"])
    expected = {}
    for passport in passports:
        expected |= brute_force(job, passport, loads, filters)
    selection = select(job, passports, loads=loads, filters=filters)
    found = {tuple(c.anchor.values())[:4]: c.utilisation for c in selection.candidates}
    assert 2 <= len(expected) < selection.searched
    assert found == pytest.approx(expected, rel=1e-9)


def test_candidates_from_the_whole_catalog_are_ranked_and_pass_their_own_check():
    loads = random_loads(20, 0.6)
    candidates = select(GROUP, loads=loads).candidates
    assert len({candidate.anchor["product"] for candidate in candidates}) > 20
    ranks = [(candidate.diameter, candidate.anchor["hef"]) for candidate in candidates]
    assert ranks == sorted(ranks)
    for candidate in candidates[::11]:
        result = check(GROUP | {"anchor": candidate.anchor}, loads=loads)
        assert (result.verdict, result.governing.name) == ("pass", candidate.case)
        assert result.governing.check(candidate.check).utilisation == pytest.approx(candidate.utilisation, rel=1e-9)
    assert select(GROUP, loads=loads, limit=7).candidates == candidates[:7]


def sample(text=SAMPLE):
    return passport_from_bytes(text.encode(), "sample.passport", editions(open_library()))


def test_a_narrow_window_of_depths_is_found():
    """Cone: 7.9·√18.5·hef^1.5 / 1.5 is 14.7 kN at 75 mm and 16.2 kN at 80. hmin = 2·hef rules out 85 mm and more."""
    passport = sample(SAMPLE.replace("| 12   | 18", "| 12   | 60"))
    job = {
        "concrete": {"class": "B25", "h": 165, "dense_reinforcement": False, "splitting_reinforcement": True},
        "load": {"N": 15.5},
    }
    selection = select(job, [passport])
    assert [c.anchor for c in selection.candidates] == [{"product": "EX 1", "size": "M12", "steel": "8.8", "hef": 80}]
    assert selection.candidates[0].utilisation == pytest.approx(15.5e3 / (7.9 * 18.5**0.5 * 80**1.5 / 1.5))
    (miss,) = selection.near_misses
    assert (miss.anchor["size"], miss.verdict) == ("M10", "fail")
    assert {check.id: check.resistance for _, check in miss.failures}["tension.pullout"] == pytest.approx(12 / 1.5)


def test_the_jobs_anchor_is_ignored_but_not_the_state_of_its_holes():
    job = GROUP | {"load": {"N": 5}}
    plain = select(job, limit=30).candidates
    assert select(job | {"anchor": {"product": "none", "hef": "deep", "x": 1}}, limit=30).candidates == plain
    flooded = select(job | {"anchor": {"hole": "flooded"}}, limit=30).candidates
    assert flooded
    assert all(c.anchor["hole"] == "flooded" and "flooded" in c.revision.passport.covers["hole"] for c in flooded)


def test_a_given_hole_rules_out_thicker_anchors_and_says_so():
    selection = select(bracket(load=[{"N": 1}]))
    assert max(candidate.diameter for candidate in selection.candidates) == 12
    assert "select.hole" in [message.id for message in selection.messages]


def test_filters_take_either_alphabet_and_refuse_what_the_catalog_lacks():
    job = GROUP | {"load": {"N": 5}}
    found = select(job, filters=Filters(types=["bonded"], makers=["FISCH"], sizes=["м12"], steels=["8,8"])).candidates
    assert {(c.revision.passport.type, c.anchor["size"], c.anchor["steel"]) for c in found} == {
        ("bonded", "M12", "8.8")
    }
    with pytest.raises(InputError, match="size: the catalog has no “M13”"):
        select(job, filters=Filters(sizes=["M13"]))


def test_an_expired_passport_is_not_offered():
    job, passport = GROUP | {"load": {"N": 1}}, replace(sample(), valid_until=date(2020, 1, 1))
    assert select(job, [passport], today=date(2020, 1, 1)).candidates
    selection = select(job, [passport], today=date(2020, 1, 2))
    assert not selection.candidates
    assert "EX 1" in selection.messages[0].text.en


def test_a_job_out_of_scope_gets_no_anchor_and_the_reason():
    selection = select(GROUP | {"load": {"N": 1}, "conditions": {"seismicity": 8}}, [sample()])
    assert not selection.candidates
    assert {miss.verdict for miss in selection.near_misses} == {"out_of_scope"}
    assert "seismicity" in selection.near_misses[0].reasons[0].en


def test_an_input_that_every_anchor_needs_is_an_error():
    with pytest.raises(InputError, match=r"plate\.b[xy]"):
        select({key: table for key, table in GROUP.items() if key != "plate"} | {"load": {"Mx": 1}}, [sample()])


def test_the_warnings_of_the_first_anchor_come_with_the_list():
    job = GROUP | {"code": "sto048-2020", "load": {"N": 1}, "conditions": {"seismicity": 8}}
    assert ("scope.seismic", "warning") in [(m.id, m.level) for m in select(job, [sample()]).messages]


EACH_DEPTH_ITS_CASE = 'out_of_scope own.o when load.N [N] == h_ef [mm]  en "Not at this depth."'


def with_extra(text, **options):
    extra = published(read_bundled("p", text.encode()))
    revisions = sorted([extra, *map(published, bundled().values())], key=lambda revision: revision.passport.product)
    return select_anchors(job_from(bracket(edges=None, plate={"hole": None})), open_library(), revisions, **options)


@pytest.mark.parametrize("name", ["AA 1", "FH 9", "ZZ 1"])
def test_a_passport_without_a_diameter_is_left_out_and_spoils_no_ranking(name):
    text = SAMPLE.replace("EX 1", name)
    lacking = with_extra(re.sub(r"\nd  .*", "", text), limit=20)
    usual = with_extra(text.replace("| 10   | 12\n", "| 40   | 42\n", 1), limit=20)
    assert [c.anchor for c in lacking.candidates] == [c.anchor for c in usual.candidates]
    assert name in next(message.text.en for message in lacking.messages if message.id == "select.unfit")


def test_a_passport_that_wants_a_round_for_every_depth_is_given_up():
    depths = np.arange(70, 400, 5.0)
    text = SAMPLE.replace("70..100", "70..400").replace("[notes]", f"[rules]\n{EACH_DEPTH_ITS_CASE}\n\n[notes]")
    loads = Loads([f"C{depth}" for depth in depths], {"load.N": depths})
    found = with_extra(text, loads=loads, filters=Filters(products=["EX 1"], sizes=["M12"]))
    assert found.candidates == () and "select.given_up" in [message.id for message in found.messages]


def test_zinc_may_be_written_as_the_russian_interface_shows_it():
    russian = SAMPLE.replace("8.8", "оцинк.")
    for steel in ("zinc", "Оцинк."):
        found = with_extra(russian, filters=Filters(steels=[steel], products=["EX 1", "FAZ II"]))
        assert {candidate.anchor["steel"] for candidate in found.candidates} == {"zinc", "оцинк."}
