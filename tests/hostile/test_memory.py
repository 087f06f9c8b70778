"""How heavy rules are kept within the memory, on any system."""

import gc
import weakref

import numpy as np
import pytest
from hostile.rule_inputs import WIDE, each
from hostile.stages import AMENDMENT, JOB, imported, library_of

from ankerlex.engine.language.run import Run
from ankerlex.engine.problems import InputError
from ankerlex.engine.sweep import cases_at_once
from support import SAMPLE, check, graph, random_loads

HELD = "input x\ninput n\naxis p count n\n" + each("a{i} = p * x + {i}", 1000)


def test_a_chunk_shrinks_with_the_axes_of_the_job():
    rules = graph(HELD)
    assert cases_at_once(rules, {"n": 2}, ["x"]) == 4096
    # 1,000 values of 64 members take half a megabyte for each case, of 256 MB.
    assert 500 < cases_at_once(rules, {"n": 64}, ["x"]) < 525
    assert 500 < cases_at_once(rules, {}, ["x", "n"]) < 525


def test_a_run_refuses_what_would_not_fit():
    rules = graph("input x\naxis p count 64\naxis q count 64\na = " + f"max({each('p * q * x + {i}', 40, ', ')})")
    with pytest.raises(InputError, match="so many cases at once"):
        Run({"x": np.ones(4096)}, 4096).get(rules.nodes["a"])


def test_smaller_chunks_give_the_same_result():
    loads, passport = random_loads(1500, 0.2), imported(SAMPLE)
    heavy = library_of(WIDE + each("w{i} = w + {i}", 30) + "\n" + each("u{i} = p * load.N * {i}", 300))
    result, plain = check(JOB, "test", passport, heavy, loads=loads), check(JOB, "sp513-2022", passport, loads=loads)
    assert result.cases.sweep.batch.chunk < 1500 < plain.cases.sweep.batch.chunk
    assert result.utilisation == pytest.approx(plain.utilisation)
    assert [result.cases.summary(case).check for case in range(1500)] == [
        c.check for c in map(plain.cases.summary, range(1500))
    ]


def test_an_amendment_that_was_tried_on_a_job_is_not_kept():
    library = library_of(AMENDMENT + "replace k_1 = 8")
    edition = weakref.ref(library.graph("test"))
    overlaid = weakref.ref(check(JOB, "test", imported(SAMPLE), library).cases.graph)
    del library
    # The first pass frees the edition, and the second what was laid over it.
    gc.collect()
    gc.collect()
    assert edition() is None and overlaid() is None
