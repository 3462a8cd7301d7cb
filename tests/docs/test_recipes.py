"""The recipes' formulas give what their text says, by the ticket's separate route."""

import re

import pytest

import cdsxl
from tests.docs.formulas import result_of
from tests.docs.generated import ROOT
from tests.support import TODAY


def last_column(function):
    (formula,) = re.findall(rf"^={function}\(.*", (ROOT / "docs/recipes.md").read_text(encoding="utf-8"), re.MULTILINE)
    return [float(line.split()[-1].replace(",", "")) for line in result_of(formula).splitlines()[1:]]


def test_spreads_from_prices():
    expected = cdsxl.quoted_spread(TODAY, "5Y", [100, 500], [-1.35, 3.8], 0.4, 0.03)
    assert last_column("cdsGrid") == pytest.approx(expected, abs=0.005)


def test_historical_scenarios():
    today, *moved = cdsxl.upfront(TODAY, "5Y", 100, [140 * factor for factor in (1, 1.04, 0.97, 1.11)], 0.4, 0.03)
    assert last_column("cdsScenarios") == pytest.approx([1e5 * (today - points) for points in moved], abs=0.005)
