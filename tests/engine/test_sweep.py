"""A long table must give what its rows give one at a time."""

from dataclasses import replace

import numpy as np
import pytest

from ankerlex.engine import result as result_module
from ankerlex.engine import sweep
from ankerlex.engine.problems import InputError
from support import bracket, check, random_loads

COUNT = 700
JOB = bracket(
    anchor={"size": "M12", "hef": 70},
    layout={"sx": 200, "sy": 200},
    edges={"x_pos": 150, "y_neg": 200, "y_pos": 250},
    plate={"bx": 300, "by": 300, "hole": None},
    load=None,
)


@pytest.fixture
def small_chunks(monkeypatch):
    monkeypatch.setattr(sweep, "CHUNK", 300)


def alone(loads, case, job=JOB):
    written = {name.removeprefix("load."): column[case] for name, column in loads.columns.items()}
    in_kilonewtons = {name: value / (1e3 if name[0] in "NV" else 1e6) for name, value in written.items()}
    return check(job | {"load": in_kilonewtons}).governing


def test_each_row_equals_its_own_check(small_chunks):
    loads = random_loads(COUNT, 1.5)
    cases = check(JOB, loads=loads).cases
    assert 0 < cases.tally("fail") < COUNT
    for case in [0, 127, 128, 299, 300, 301, 599, 600, COUNT - 1, *range(5, COUNT, 37)]:
        expected, found, summary = alone(loads, case), cases[case], cases.summary(case)
        assert (found.verdict, summary.verdict, summary.check) == (*[expected.verdict] * 2, expected.governing.id)
        assert [found.utilisation, summary.utilisation] == pytest.approx([expected.utilisation] * 2, rel=1e-9)
        assert [(c.id, c.status) for c in found.checks] == [(c.id, c.status) for c in expected.checks]
        assert [c.resistance or 0 for c in found.checks] == pytest.approx([c.resistance or 0 for c in expected.checks])


def test_the_size_of_a_chunk_changes_nothing(monkeypatch):
    loads = random_loads(COUNT, 1.5)
    whole = check(JOB, loads=loads)
    monkeypatch.setattr(sweep, "CHUNK", 64)
    parts = check(JOB, loads=loads)
    assert parts.cases.sweep.whole is None
    assert parts.messages == whole.messages
    assert parts.cases.used == whole.cases.used
    assert parts.cases.sweep.utilisation == pytest.approx(whole.cases.sweep.utilisation, rel=1e-12)
    assert [(name, c.id, c.status) for name, c in parts.cases.envelope()] == [
        (name, c.id, c.status) for name, c in whole.cases.envelope()
    ]
    assert parts.explain("N_ult_c", "C650").value == pytest.approx(whole.explain("N_ult_c", "C650").value, rel=1e-12)
    assert [parts.cases.ever_holds(name) for name in ("touches", "open_gap")] == [True, False]


def test_the_envelope_is_the_largest_of_each_check(small_chunks):
    cases = check(JOB, loads=random_loads(COUNT)).cases
    rated = [(c.id, c.utilisation, case.name) for case in cases for c in case.checks if c.utilisation is not None]
    envelope = {c.id: (c.utilisation, name) for name, c in cases.envelope() if c.utilisation is not None}
    assert len(envelope) > 8
    for id, (utilisation, name) in envelope.items():
        assert utilisation == max(value for own, value, _ in rated if own == id)
        assert (id, utilisation, name) in rated


def test_a_number_in_a_waiver_is_that_of_the_worst_row(small_chunks):
    """Reinforcement against splitting is sized by the pull, so the first row's figure would be too small."""
    pulls = np.where(np.arange(COUNT) == 450, 30e3, 4e3)
    result = check(JOB, loads=replace(random_loads(COUNT), columns={"load.N": pulls}))
    name, waived = next(row for row in result.cases.envelope() if row[1].id == "tension.splitting")
    strongest = check(JOB | {"load": {"N": 30}}).governing.check("tension.splitting")
    assert (name, waived.status, waived.reason) == ("C450", "waived", strongest.reason)
    assert waived.reason != result.case("C0").check("tension.splitting").reason


@pytest.mark.parametrize("case", [0, 299, 300, COUNT - 1])
def test_one_overloaded_row_fails_the_table_and_its_own_support(small_chunks, case):
    loads = random_loads(COUNT, 0.1, supports=[f"S{number % 7}" for number in range(COUNT)])
    assert check(JOB, loads=loads).verdict == "pass"
    loads.columns["load.N"][case] = 500e3
    result = check(JOB, loads=loads)
    assert (result.verdict, result.governing.name) == ("fail", f"C{case}")
    supports = result.cases.supports()
    assert [(s.name, s.count, s.worst.verdict) for s in supports] == [
        (f"S{number}", 100, "fail" if number == case % 7 else "pass") for number in range(7)
    ]
    for number, support in enumerate(supports):
        assert support.worst.utilisation == max(result.cases.summary(c).utilisation for c in range(number, COUNT, 7))


def test_rows_out_of_scope_are_named_across_chunks(small_chunks):
    """Three anchors in a row may take no shear near an edge. The second chunk is out of scope as a whole."""
    job = JOB | {"layout": {"nx": 3, "ny": 2, "sx": 100, "sy": 200}}
    sheared = np.isin(np.arange(COUNT), [7, *range(300, 600), 650])
    loads = random_loads(COUNT, 0.1, supports=["A"] * 650 + ["B"] + ["C"] * 49)
    columns = {"load.N": np.abs(loads.columns["load.N"]), "load.Vx": sheared * 1e3}
    result = check(job, loads=replace(loads, columns=columns))
    assert (result.verdict, result.utilisation, result.cases.tally("out_of_scope")) == ("out_of_scope", None, 302)
    (message,) = (message for message in result.messages if message.level == "out_of_scope")
    assert message.cases == tuple(f"C{case}" for case in np.flatnonzero(sheared))
    assert [support.worst.verdict for support in result.cases.supports()] == ["out_of_scope", "out_of_scope", "pass"]


def test_an_input_that_only_a_late_row_needs_is_still_asked_for(small_chunks):
    loads = random_loads(COUNT)
    columns = {"load.N": np.full(COUNT, 1e3), "load.Mx": (np.arange(COUNT) == 690) * 1e5}
    with pytest.raises(InputError, match=r"plate\.b[xy]"):
        check({key: table for key, table in JOB.items() if key != "plate"}, loads=replace(loads, columns=columns))


def test_progress_counts_up_to_all(small_chunks):
    seen = []
    check(JOB, loads=random_loads(COUNT), progress=lambda *both: seen.append(both))
    assert seen == [(300, COUNT), (600, COUNT), (COUNT, COUNT)]


def test_json_of_a_long_table_has_every_row_and_the_governing_ones_in_full(monkeypatch):
    monkeypatch.setattr(result_module, "MOST_IN_FULL", 50)
    data = check(JOB, loads=random_loads(60)).to_dict()
    assert [case["name"] for case in data["cases"]] == [f"C{number}" for number in range(60)]
    assert {case["name"] for case in data["cases"] if "checks" in case} == {row["case"] for row in data["envelope"]}
    assert max(case["utilisation"] for case in data["cases"]) == data["utilisation"]


def test_a_case_that_fails_on_detailing_alone_says_so():
    cases = check(JOB | {"concrete": JOB["concrete"] | {"h": 60}}, loads=random_loads(3, 0.01)).cases
    summary = cases.summary(0)
    assert (summary.verdict, "detailing.thickness" in summary.failed, summary.utilisation < 1) == ("fail", True, True)
    assert "Member thickness" in cases.deciding(summary).en
