import math

import numpy as np
import pytest

from cdsxl import udfs
from tests.support import NA, SWAPS, TODAY, assert_refused, changed, close, day, turned


@pytest.mark.parametrize(
    ("rates", "settings"),
    [
        (0.03, None),
        ("-0.5%", None),
        *((SWAPS, f"currency={currency}") for currency in ("USD", "EUR", "GBP", "JPY", "CHF", "AUD")),
        *((SWAPS, f"currency={currency}; rate curve=IBOR") for currency in ("USD", "EUR", "JPY")),
    ],
)
def test_the_discount_curve_can_stand_for_its_rates(rates, settings):
    curve = udfs.cdsDiscountCurve(TODAY, rates, settings)
    assert curve[0] == ["Date", "Discount factor"]
    terms = TODAY, [["1Y", "5Y", "30Y"]], 100, 300, 0.4
    np.testing.assert_allclose(
        udfs.cdsUpfront(*terms, curve, settings), udfs.cdsUpfront(*terms, rates, settings), 1e-14
    )


def test_a_deposit_and_a_swap_by_hand():
    # GBP starts on the trade date, and 2026 and 2027 have 365 days; 7 May 2028 is a Sunday of a leap year.
    _, one, two = udfs.cdsDiscountCurve(TODAY, [["1Y", 0.04], ["2Y", 0.05]], "currency=GBP")
    second_year = 239 / 365 + 128 / 366
    assert one == [day("2027-05-07"), pytest.approx(1 / 1.04, abs=1e-15)]
    assert two == [day("2028-05-08"), pytest.approx((1 - 0.05 / 1.04) / (1 + 0.05 * second_year), abs=1e-15)]


def test_weeks_month_ends_and_weekend_trade_dates():
    # Traded on a Saturday, spot is Tuesday 30 December; 28 February 2026 is a Saturday, so it moves back.
    _, week, months = udfs.cdsDiscountCurve("2025-12-27", [["1W", 0.036], ["2M", 0.036]], "currency=USD")
    assert week == [day("2026-01-06"), pytest.approx(1.0007 ** (-10 / 7), abs=1e-15)]
    assert months[0] == day("2026-02-27")


@pytest.mark.parametrize(
    "layout",
    [
        SWAPS[::-1],
        turned(SWAPS),
        [["Tenor", "Swap rate"], *SWAPS, [None, None], ["30Y", None]],
        [["Rate", "Source", "Term"], *([f"{100 * rate:g}%", "broker", tenor] for tenor, rate in SWAPS)],
    ],
)
def test_layouts(layout):
    assert udfs.cdsDiscountCurve(TODAY, layout, "currency=USD") == close(
        udfs.cdsDiscountCurve(TODAY, SWAPS, "currency=USD")
    )


def test_factors_may_start_with_today_and_exceed_one():
    rates = [[TODAY, 1], ["2027-05-07", math.exp(0.005)]]
    assert udfs.cdsUpfront(TODAY, "5Y", 100, 300, 0.4, rates) == close(
        udfs.cdsUpfront(TODAY, "5Y", 100, 300, 0.4, -0.005)
    )


def test_a_swap_that_no_curve_fits_names_its_bound():
    # With nine years at 0, the annuity is about 9.13 (ACT/360).
    result = udfs.cdsDiscountCurve(TODAY, [["9Y", 0], ["10Y", 0.2]], "currency=USD")
    assert_refused(result, "10Y", "below 10.95", code="#NUM!")


@pytest.mark.parametrize(
    ("rates", "settings", "words"),
    [
        (4.25, None, ["rates", "4.25%"]),
        (None, None, ["rates", "empty"]),
        ([["1Y", 0.96], ["2Y", 0.93]], "currency=USD", ["row 1", "discount factors need dates"]),
        ([["2027-05-07", 0.035], ["2028-05-07", 0.036]], None, ["row 1", "discount factor"]),
        ([["2026-01-07", 0.99], ["2028-05-07", 0.93]], None, ["row 1", "before the trade date"]),
        ([[TODAY, 0.99], ["2028-05-07", 0.93]], None, ["row 1", "must be 1"]),
        ([["1Y", 0.03], ["2028-05-07", 0.93]], "currency=USD", ["mixed"]),
        ([["1Y", 0.03], ["12M", 0.03]], "currency=USD", ["same maturity"]),
        ([["Tenor", "Zero rate"], *SWAPS], "currency=USD", ["Zero rate"]),
        (SWAPS, "currency=GBP; rate curve=IBOR", ["IBOR", "GBP"]),
        (SWAPS, "currency=CAD", ["CAD", "USD"]),
    ],
)
def test_rates_that_cannot_be_read(rates, settings, words):
    assert_refused(udfs.cdsDiscountCurve(TODAY, rates, settings), *words)


def test_a_dead_rate_is_no_gap():
    assert_refused(udfs.cdsDiscountCurve(TODAY, changed(SWAPS, 2, 1, NA), "currency=USD"), "row 3", code="#N/A")


def test_a_market_that_was_kept_is_not_mistaken_for_another():
    assert len(udfs.cdsDiscountCurve(TODAY, [["1Y", 0]], "currency=USD")) == 2
    assert_refused(udfs.cdsDiscountCurve(TODAY, [["1Y", False]], "currency=USD"), "FALSE")
