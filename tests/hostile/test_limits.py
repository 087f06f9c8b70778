import pytest
from hostile import passport_inputs, rule_inputs


@pytest.mark.parametrize("name", rule_inputs.REFUSED)
def test_hostile_rules_are_refused(capped, name):
    assert rule_inputs.REFUSED[name][1] in capped(rule_inputs.refused, name)


@pytest.mark.parametrize("name", rule_inputs.ACCEPTED)
def test_rules_at_the_limits_are_worked_through(capped, name):
    assert capped(rule_inputs.accepted, name) == ""


@pytest.mark.parametrize("name", passport_inputs.REFUSED)
def test_hostile_passports_are_refused(capped, name):
    assert passport_inputs.REFUSED[name][1] in capped(passport_inputs.refused, name)


@pytest.mark.parametrize("name", passport_inputs.ACCEPTED)
def test_passports_at_the_limits_are_reviewed_and_searched(capped, name):
    assert capped(passport_inputs.accepted, name) == ""
