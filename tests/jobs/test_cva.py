"""CVA and DVA. The quotes and exposures are illustrative."""

import math

import numpy as np
import pandas as pd
import pytest

import cdsxl
from cdsxl import udfs
from tests.support import MONEY, NA, TODAY, assert_refused, changed, close, day, turned
from tests.worked_cases import assert_group

EXPOSURE = [
    ["Date", "EPE", "ENE"],
    [TODAY, 1e4, 2e4],
    ["2026-11-07", 4e5, 3e5],
    ["2027-05-07", 6e5, 4e5],
    ["2031-05-07", 2e5, 1e5],
]
THEIRS, OURS = [["1Y", 80], ["5Y", 145]], [["1Y", 45], ["5Y", 85]]
DISCOUNTED = "exposure=discounted"


def call(exposure=EXPOSURE, quotes=THEIRS, settings=DISCOUNTED, own=None, own_recovery=None, recovery=0.4, rates=0.03):
    return udfs.cdsCva(TODAY, exposure, quotes, recovery, rates, settings, own, own_recovery)


def figures(**arguments):
    return dict(call(**arguments))


def with_dates(heading, *cells):
    return [[first, *row[1:]] for first, row in zip([heading, *cells], EXPOSURE, strict=True)]


def test_worked_cases():
    assert_group("desk_cases.json", "counterparty")


@pytest.mark.parametrize("seed", range(5))
def test_cva_on_a_constant_exposure_tends_to_the_protection_leg(seed):
    dice = np.random.default_rng(seed)
    level, recovery, rate = 10 ** dice.uniform(1.5, 3), dice.uniform(0.1, 0.6), dice.uniform(0.01, 0.07)
    quotes, today, end = [["1Y", level], ["3Y", 1.2 * level], ["5Y", 1.3 * level]], day(TODAY), day("2031-06-20")
    trades = [["Name", "Side", "Notional", "Maturity", "Coupon"], ["A", "Buy", 1e7, end, 0]]
    at_settlement = udfs.cdsBook(TODAY, trades, turned([["Name", "A"], *quotes]), recovery, rate)[1][1]
    protection = at_settlement * math.exp(-rate * (day("2026-05-12") - today) / 365)
    misses = []
    for step in (365, 91, 7, 1):
        exposure = [["Date", "EPE"], *([date, 1e7] for date in [*range(today + step, end, step), end])]
        cva = figures(exposure=exposure, quotes=quotes, settings="exposure=undiscounted", recovery=recovery, rates=rate)
        misses.append(1 - cva["CVA"] / protection)
        assert 0 < misses[-1] < 0.6 * rate * step / 365  # a default waits about half a step to be counted
    assert misses == sorted(misses, reverse=True)


def test_with_no_quotes_of_ones_own_dva_is_empty():
    result = figures()
    assert list(result) == ["CVA", "DVA", "Net adjustment", "CVA CS01", "DVA CS01"]
    assert (result["DVA"], result["DVA CS01"], result["Net adjustment"]) == ("", "", -result["CVA"])


@pytest.mark.parametrize(
    "settings", [DISCOUNTED, "exposure=undiscounted; exposure timing=average; first to default=yes"]
)
def test_one_sides_dva_is_the_others_cva_and_cs01_strips_again(settings):
    ours = figures(settings=settings, own=OURS, own_recovery=0.25)
    mirror = [["Date", "ENE", "EPE"], *EXPOSURE[1:]]
    theirs = figures(exposure=mirror, quotes=OURS, recovery=0.25, settings=settings, own=THEIRS, own_recovery=0.4)
    assert (theirs["CVA"], theirs["CVA CS01"]) == close((ours["DVA"], ours["DVA CS01"]), MONEY)
    assert theirs["Net adjustment"] == close(-ours["Net adjustment"], MONEY)
    wider = figures(quotes=[["1Y", 81], ["5Y", 146]], settings=settings, own=OURS, own_recovery=0.25)
    assert ours["CVA CS01"] == pytest.approx(wider["CVA"] - ours["CVA"], abs=1e-8)


def test_a_curve_given_as_survival_has_the_same_cva_and_cs01():
    survival = [row[:2] for row in udfs.cdsCurve(TODAY, THEIRS, 0.4, 0.03)[1:]]
    assert figures(quotes=survival, settings=f"{DISCOUNTED}; quote=survival") == pytest.approx(figures())


@pytest.mark.parametrize(
    "arguments",
    [
        {"quotes": [["Name", "1Y", "3Y", "5Y"], ["Alpha", 80, None, 145], [None] * 4]},
        {"quotes": [["Name", "1Y", "5Y", "Recovery"], ["Alpha", 80, 145, 0.4]], "recovery": 0.1},
        {"quotes": [["Tenor", "Spread"], *THEIRS]},
        {"quotes": turned(THEIRS)},
        {"quotes": [["1Y", 0.8], ["5Y", 1.45]], "settings": f"{DISCOUNTED}; spread unit=percent"},
        {"exposure": with_dates("Years", 0, 0.5, 1, 5)},
        {"exposure": with_dates("Tenor", "0M", "6M", "1Y", "5Y")},
        {"exposure": with_dates("Months", 0, 6, 12, 60), "settings": f"{DISCOUNTED}; maturity unit=months"},
        {"exposure": turned(EXPOSURE)},
        {"exposure": [EXPOSURE[0], *EXPOSURE[2:], [None] * 3]},
        {"exposure": changed(EXPOSURE, 0, 1, "Expected positive exposure (USD)")},
        {"exposure": changed(changed(EXPOSURE, 0, 1, "Discounted EPE"), 0, 2, "EPE")},
        {"exposure": changed(EXPOSURE, 2, 2, NA)},
        {
            "exposure": [
                ["#NettingSet", "Time", "BaselEE", *EXPOSURE[0]],
                *(["A", 0.1, 1.0, *row] for row in EXPOSURE[1:]),
            ]
        },
    ],
)
def test_other_ways_to_write_the_same(arguments):
    assert figures(**arguments) == pytest.approx(figures())


def test_exposure_is_discounted_in_its_own_currency():
    rates = [["Currency", "Tenor", "Rate"], ["USD", "5Y", 0.05], ["EUR", "5Y", 0.02]]
    end, factor = udfs.cdsDiscountCurve(TODAY, [["5Y", 0.02]], "currency=EUR")[-1]
    in_euros, quotes = [["Date", "EPE", "Ccy"], [end, 1e6, "EUR"]], [["Name", "Ccy", "5Y"], ["A", "USD", 100]]
    ours = figures(exposure=in_euros, quotes=quotes, rates=rates, settings="exposure=undiscounted")
    discounted, settings = [["Date", "EPE"], [end, 1e6 * factor]], f"{DISCOUNTED}; currency=USD"
    assert ours == pytest.approx(
        figures(exposure=discounted, quotes=[["5Y", 100]], rates=[["5Y", 0.05]], settings=settings)
    )


def test_years_between_whole_months():
    """On a flat hazard rate. 0.125 years is halfway from 7 June to 7 July, or 46 days."""
    cva = figures(exposure=[["Years", "EPE"], [0.125, 1e6]], quotes=[[5, 0.02]], settings=f"{DISCOUNTED}; quote=hazard")
    assert cva["CVA"] == pytest.approx(0.6e6 * -math.expm1(-0.02 * 46 / 365), rel=1e-12)


def test_ones_own_recovery_is_the_counterpartys_unless_given():
    assert figures(own=OURS) == figures(own=OURS, own_recovery=0.4) != figures(own=OURS, own_recovery=0.2)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"settings": None}, ["exposure=discounted", "exposure=undiscounted"]),
        ({"exposure": changed(EXPOSURE, 3, 0, "2026-08-07")}, ["row 4", "out of order", "sort"]),
        ({"exposure": changed(EXPOSURE, 3, 0, "2026-11-07")}, ["row 4", "repeated", "one row a date"]),
        ({"exposure": changed(EXPOSURE, 1, 0, "2026-05-06")}, ["row 2", "before the trade date"]),
        ({"exposure": changed(EXPOSURE, 2, 1, -5.0)}, ["row 3", "EPE", "below 0", "ENE"]),
        ({"exposure": changed(EXPOSURE, 2, 1, None)}, ["row 3", "EPE", "empty"]),
        ({"exposure": EXPOSURE[::2], "settings": f"{DISCOUNTED}; exposure timing=average"}, [TODAY, "timing=end"]),
        ({"exposure": EXPOSURE[1:]}, ["lacks Date, EPE"]),
        ({"exposure": EXPOSURE[:2]}, ["no date after"]),
        ({"exposure": changed(EXPOSURE, 0, 1, "EPE (undiscounted)")}, ["disagrees", "exposure=undiscounted"]),
        ({"exposure": [row[:2] for row in EXPOSURE], "own": OURS}, ["ENE", "DVA"]),
        ({"settings": f"{DISCOUNTED}; first to default=yes"}, ["own quotes"]),
        ({"quotes": [["Name", "5Y"], ["A", 100], ["B", 200]]}, ["2 curves", "row alone"]),
        ({"quotes": [["Name", "5Y", "Defaulted"], ["A", 100, "Yes"]]}, ["defaulted"]),
        ({"quotes": [["1Y", 0.0], ["5Y", 100]]}, ["row 1", "positive", "leave the cell empty"]),
        ({"own": [["Name", "1Y", "5Y"], ["Us", 0.0, 60]]}, ["own quotes", "1Y", "positive"]),
        ({"own": changed(OURS, 1, 1, "wide")}, ["own quotes row 2"]),
        ({"own": OURS, "own_recovery": 40}, ["own recovery"]),
    ],
)
def test_refusals(arguments, words):
    assert_refused(call(**arguments), *words)


@pytest.mark.parametrize("quotes", [[["1Y", 900], ["5Y", 50]], [["Name", "1Y", "5Y"], ["A", 900, 50]]])
def test_quotes_that_no_curve_fits(quotes):
    assert_refused(call(quotes=quotes), "5Y", "floor", code="#NUM!")


def test_the_python_twin():
    exposure = pd.DataFrame([row[1:] for row in EXPOSURE[1:]], pd.to_datetime(turned(EXPOSURE)[0][1:]), ["EPE", "ENE"])
    assert cdsxl.cva(TODAY, exposure, THEIRS, 0.4, 0.03, settings=DISCOUNTED, own_quotes=OURS) == close(
        figures(own=OURS), MONEY
    )
    assert cdsxl.cva(TODAY, exposure, THEIRS, 0.4, 0.03, settings=DISCOUNTED)["DVA"] == 0
