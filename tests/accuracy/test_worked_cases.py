"""Worksheet calls whose cells were computed by a separate implementation of the same rules."""

import pytest

from tests.worked_cases import assert_group


@pytest.mark.parametrize("group", ["models", "input", "isda", "book"])
def test_worked_cases(group):
    assert_group("cases.json", group)


def test_worked_cases_of_reading():
    assert_group("desk_cases.json", "reading")


@pytest.mark.parametrize("group", ["life", "quotes", "bonds", "options"])
def test_worked_cases_of_trading(group):
    assert_group("trading_cases.json", group)
