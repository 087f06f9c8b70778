import pytest
from hostile.fuzzing import campaign

SEEDS = {"rules": 30, "method": 150, "amendment": 6, "own rules": 3, "passport": 6, "csv": 20, "xlsx": 8, "xls": 8}


@pytest.mark.parametrize("kind", SEEDS)
def test_any_input_is_taken_or_refused_with_a_message(capped, kind):
    taken, crashes = capped(campaign, kind, 0, SEEDS[kind])
    assert not crashes, "\n".join(crashes)
    assert taken, "no input got past the reader"
