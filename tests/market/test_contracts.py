import datetime as dt
import re

import numpy as np
import pytest

import cdsxl
from cdsxl import udfs
from tests.support import MONEY, NA, SWAPS, TODAY, assert_failure, assert_refused, close, column, day


def ticket(*arguments):
    return dict(udfs.cdsTicket(*arguments))


# ISDA's roll rules as QuantLib's tests give them, with the day on either side.
@pytest.mark.parametrize(
    ("trade", "settings", "maturity"),
    [
        ("2016-03-19", None, "2020-12-20"),
        ("2016-03-20", None, "2021-06-20"),
        ("2016-09-19", None, "2021-06-20"),
        ("2016-09-20", None, "2021-12-20"),
        ("2016-06-19", "roll=quarterly", "2021-06-20"),
        ("2016-06-20", "roll=quarterly", "2021-09-20"),
        ("2015-06-22", None, "2020-09-20"),
        ("2015-12-19", None, "2020-12-20"),
        ("2015-12-20", None, "2020-12-20"),
    ],
)
def test_five_year_maturity(trade, settings, maturity):
    assert udfs.cdsMaturity(trade, "5Y", settings) == [[day(maturity)]]


def test_maturities_keep_their_shape_and_an_expired_tenor_fails_alone():
    (expired, three), (blank, five) = udfs.cdsMaturity("2026-07-01", [["0M", "3M"], [None, 5]])
    assert_failure(expired, "#VALUE!", "0M", "matured", "2026-06-20")
    assert (three, blank, five) == (day("2026-09-20"), "", day("2031-06-20"))


def test_schedule():
    # 20 June 2026 is a Saturday, 20 September and 20 December are Sundays.
    header, *rows = udfs.cdsSchedule(TODAY, "6M", 100, 3_600_000)
    assert header == ["Accrual start", "Accrual end", "Payment date", "Days", "Amount"]
    assert rows == [
        [day("2026-03-20"), day("2026-06-22"), day("2026-06-22"), 94, pytest.approx(9400)],
        [day("2026-06-22"), day("2026-09-21"), day("2026-09-21"), 91, pytest.approx(9100)],
        [day("2026-09-21"), day("2026-12-20"), day("2026-12-21"), 91, pytest.approx(9100)],
    ]


@pytest.mark.parametrize(
    ("trade", "settings", "first_payment"),
    [
        ("2033-05-02", None, "2033-06-20"),
        ("2033-05-02", "currency=USD", "2033-06-21"),
        ("2022-05-02", "currency=USD", "2022-06-20"),
        ("2026-02-02", "currency=JPY", "2026-03-23"),  # the vernal equinox, a Friday
        ("2026-07-01", "currency=JPY", "2026-09-24"),  # Silver Week
        ("2026-05-07", "holidays=2026-06-22, 23 June 2026", "2026-06-24"),
        ("2026-05-07", [["Holidays", day("2026-06-22")], [None, "Jun 23, 2026"]], "2026-06-24"),
    ],
)
def test_holidays_move_a_coupon(trade, settings, first_payment):
    assert udfs.cdsSchedule(trade, "5Y", 100, 1e7, settings)[1][2] == day(first_payment)


@pytest.mark.parametrize(
    ("trade", "settings", "settles"),
    [
        ("2026-05-07", None, "2026-05-12"),
        ("2026-05-09", None, "2026-05-13"),
        (TODAY, "holidays=2026-05-11", "2026-05-13"),
    ],
)
def test_settlement(trade, settings, settles):
    assert ticket(trade, "5Y", 100, 100, 0.4, 0.03, 1e7, settings)["Settlement date"] == day(settles)


@pytest.mark.parametrize(
    ("year", "settings"), [(2015, None), (2022, "currency=USD"), (2024, None), (2026, "currency=JPY")]
)
def test_every_trade_date_turns_spreads_into_upfronts_and_back(year, settings):
    spreads = [[0, 1, 100, 500, 2500, 20_000]]
    for offset in range(366):
        trade = dt.date(year, 1, 1) + dt.timedelta(offset)
        terms = trade, [["3M"], ["9M"], ["5Y"]][offset % 3 :][:1], (100, 500)[offset % 2]
        market = 0.4, (-0.006, 0.04)[year > 2022], settings
        points = udfs.cdsUpfront(*terms, spreads, *market)
        assert points[0][2 + offset % 2] == pytest.approx(0, abs=1e-12), trade
        assert (np.diff(points[0]) > 0).all(), trade
        assert udfs.cdsQuotedSpread(*terms, points, *market)[0] == pytest.approx(spreads[0], rel=1e-9, abs=1e-9), trade


@pytest.mark.parametrize("days_left", [1, 2, 3, 10])
def test_a_contract_about_to_mature(days_left):
    trade = day("2026-06-20") - days_left
    points = udfs.cdsUpfront(trade, "2026-06-20", 100, 400, 0.4, 0.0)[0][0]
    assert points == pytest.approx(3 * days_left / 360, rel=2e-3)  # 3% a year for the days left
    assert udfs.cdsQuotedSpread(trade, "2026-06-20", 100, points, 0.4, 0.0) == [[pytest.approx(400, abs=1e-8)]]


def test_ranges_broadcast_and_a_bad_cell_fails_alone():
    result = udfs.cdsUpfront(TODAY, [["3Y", "5Y"]], 100, [[50], [NA], [300]], 0.4, 0.03)
    for row, spread in ((0, 50), (2, 300)):
        alone = [udfs.cdsUpfront(TODAY, tenor, 100, spread, 0.4, 0.03)[0][0] for tenor in ("3Y", "5Y")]
        assert result[row] == pytest.approx(alone, abs=1e-13)
    assert_failure(result[1][1], "#N/A", "spread row 2")
    assert_refused(
        udfs.cdsUpfront(TODAY, [[1], [2]], 100, [[1], [2], [3]], 0.4, 0.03), "maturity 2 x 1", "spread 3 x 1"
    )


def test_columns_keep_their_header_and_empty_rows():
    result = udfs.cdsUpfront(TODAY, [["Maturity"], ["5Y"], [None]], 100, [["Spread"], [100], [None]], 0.4, 0.03)
    assert column(result) == ["Points upfront", pytest.approx(0, abs=1e-12), ""]


@pytest.mark.parametrize(("upfront", "word"), [(75, "ceiling"), (-30, "floor")])
def test_an_impossible_upfront_names_its_bound(upfront, word):
    def spread(points):
        return udfs.cdsQuotedSpread(TODAY, "5Y", 500, points, 0.4, 0.0)[0][0]

    assert_failure(spread(upfront), "#NUM!", "upfront", word)
    bound = float(re.search(r"of (-?[\d.]+) points", spread(upfront))[1])
    # With no interest: the whole loss at once, or every coupon to come.
    expected = 60 - 5 * 0.5 / 360 if word == "ceiling" else -5 * (day("2031-06-20") - day(TODAY)) / 360
    assert bound == pytest.approx(expected, abs=1e-4)
    assert spread(bound) >= 0


@pytest.mark.parametrize("maturity", [TODAY, "2026-03-20"])
def test_a_matured_contract_is_refused(maturity):
    assert_refused(udfs.cdsUpfront(TODAY, maturity, 100, 100, 0.4, 0.03), "matured", maturity)
    assert_refused(udfs.cdsSchedule(TODAY, maturity, 100, 1e7), "matured")


def test_a_ticket_is_its_definitions():
    def principal(spread=141, recovery=0.4, rise=0.0):
        rates = [[tenor, rate + rise] for tenor, rate in SWAPS]
        return 1e5 * cdsxl.upfront(TODAY, "5Y", 100, spread, recovery, rates, settings="currency=USD")

    buyer = ticket(TODAY, "5Y", 100, 141, 0.4, SWAPS, 1e7, "currency=USD; quote=upfront; coupon=500")
    assert buyer["Principal"] == pytest.approx(principal(), abs=1e-6)
    assert buyer["Cash amount"] == pytest.approx(principal() - 1e5 * 49 / 360, abs=1e-6)
    assert buyer["Spread DV01"] == pytest.approx(principal(spread=142) - principal(), abs=1e-6)
    assert buyer["IR DV01"] == pytest.approx(principal(rise=1e-4) - principal(), abs=1e-6)
    assert buyer["Recovery risk"] == pytest.approx((principal(recovery=0.40001) - principal(recovery=0.39999)) * 500)
    assert buyer["Default exposure"] == pytest.approx(6e6 - principal(), abs=1e-6)
    seller = ticket(TODAY, "5Y", 100, 141, 0.4, SWAPS, "-10m", "currency=USD")
    same = {"Points upfront", "Price", "Accrued days", "Settlement date", "Default probability"}
    assert seller == close({label: value if label in same else -value for label, value in buyer.items()}, MONEY)


def test_a_ticket_at_zero_spread_and_zero_recovery_has_its_risk():
    assert all(isinstance(value, float) for value in ticket(TODAY, "5Y", 100, 0, 0, 0.03, 1e7).values())


@pytest.mark.parametrize(
    ("coupon", "spread", "settings", "words"),
    [
        (0.01, 141, None, ["coupon", "100"]),
        (100, 0.0141, None, ["spread unit"]),
        (5, 1.41, "spread unit=percent", ["coupon", "5%"]),
        (100, 141, "spread unit=decimal", ["spread", "0.0125"]),
    ],
)
def test_slips_of_unit_are_refused(coupon, spread, settings, words):
    assert_refused(udfs.cdsTicket(TODAY, "5Y", coupon, spread, 0.4, 0.03, 1e7, settings), *words)


def test_three_kinds_of_quote_give_one_curve():
    tenors, par = ["1Y", "3Y", "5Y"], [400, 620, 700]
    curve = udfs.cdsCurve(TODAY, list(zip(tenors, par, strict=True)), 0.4, 0.03)[1:]
    points = [(spread - 500) / 100 * row[4] for spread, row in zip(par, curve, strict=True)]
    quoted = udfs.cdsQuotedSpread(TODAY, [tenors], 500, [points], 0.4, 0.03)[0]
    for kind, quotes in (("upfront", points), ("quoted spread", quoted)):
        again = udfs.cdsCurve(TODAY, list(zip(tenors, quotes, strict=True)), 0.4, 0.03, f"quote={kind}; coupon=500")
        np.testing.assert_allclose(again[1:], curve, rtol=1e-12)


def test_the_floor_of_a_quoted_spread_is_a_quoted_spread():
    def last(spread):
        return udfs.cdsCurve(TODAY, [["1Y", 900], ["5Y", spread]], 0.4, 0.03, "quote=quoted spread; coupon=500")[2][1]

    floor = float(re.search(r"floor of ([\d.]+) bp", last(100))[1])
    assert isinstance(last(floor), float)
    assert_failure(last(floor - 0.001), "#NUM!", "5Y")
