import datetime as dt
from decimal import Decimal

import numpy as np
import pytest

from cdsxl import udfs
from cdsxl.errors import InputError
from cdsxl.reading.values.quantities import NOTIONAL, UPFRONT
from tests.support import CURVE, NA, TODAY, assert_refused, changed, close, column, day, turned

CLEAN = udfs.survivalProbability(CURVE, 0.4)
HEADER = ["Maturity", "Discount factor", "CDS spread (bp)"]


def survival(curve, settings=None):
    return udfs.survivalProbability(curve, 0.4, None, None, settings)


def test_results_stay_beside_their_rows():
    assert survival(CURVE[::-1]) == close(CLEAN[::-1])
    spaced = [[None] * 3, HEADER, [0, 1, 0], *CURVE[:2], ["", " ", None], *CURVE[2:]]
    assert survival(spaced) == close([[""], ["Survival"], [1.0], *CLEAN[:2], [""], *CLEAN[2:]])
    assert survival(turned(spaced[1:])) == close(turned(survival(spaced[1:])))


def test_a_square_range_is_columns_unless_it_shows_otherwise():
    assert survival(CURVE[:3]) == close(CLEAN[:3])
    assert survival(turned([[f"{t}Y", *rest] for t, *rest in CURVE[:3]])) == close(turned(CLEAN[:3]))
    assert survival(turned([HEADER, *CURVE[:2]])) == close([["Survival", *column(CLEAN[:2])]])
    assert_refused(survival(turned(CURVE[:3])), "price")


@pytest.mark.parametrize(
    "curve",
    [
        tuple(map(tuple, CURVE)),
        np.array(CURVE),
        [[Decimal(str(cell)) for cell in row] for row in CURVE],
        [[f"{12 * t}m", f" {price} ", f"{spread / 100}%"] for t, price, spread in CURVE],
        [[f"{t} years", str(price).replace(".", ","), f"{spread}\N{NO-BREAK SPACE}BPS"] for t, price, spread in CURVE],
        [[None, *row, None] for row in CURVE],
    ],
)
def test_other_spellings_give_the_same_numbers(curve):
    assert survival(curve) == close(CLEAN)


def test_columns_go_by_their_headings():
    shuffled = [["Spread", "Comment", "ZCB", "Tenor"], *([spread, "ok", price, t] for t, price, spread in CURVE)]
    assert survival(shuffled)[1:] == CLEAN


def test_an_empty_quote_is_read_off_the_curve():
    without = [row for row in CURVE if row[0] != 5]
    *shorter, three, four = column(CLEAN[:4])
    expected = close([*shorter, three, four, four * four / three])  # the last hazard carries on
    assert column(survival(changed(CURVE, 4, 2, None))) == expected
    assert column(survival([*without, [5, None, ""]])) == expected


def test_desk_curve_rows_stay_beside_their_quotes():
    clean = udfs.cdsCurve(TODAY, [["1Y", 50], ["5Y", 90]], 0.4, 0.03)
    spaced = udfs.cdsCurve(TODAY, [["Tenor", "Spread"], ["5Y", 90], [None, None], ["1Y", 50]], 0.4, 0.03)
    assert spaced == [clean[0], pytest.approx(clean[2]), [""] * 5, pytest.approx(clean[1])]
    assert udfs.cdsCurve(TODAY, [["1Y", "5Y"], [50, 90]], 0.4, 0.03) == close(clean)


@pytest.mark.parametrize(
    ("cell", "code"),
    [(NA, "#N/A"), ("#N/A Requesting Data...", "#N/A"), ("n/a", "#N/A"), (-2146826281, "#DIV/0!"), ("-", "#VALUE!")],
)
@pytest.mark.parametrize("field", range(3))
def test_an_error_is_never_empty(cell, code, field):
    assert_refused(survival(changed(CURVE, 0, field, cell)), "row 1", code=code)
    assert_refused(udfs.survivalProbability(CURVE, cell), "recovery", code=code)


@pytest.mark.parametrize(
    ("curve", "words"),
    [
        ([[t, 0.03, s] for t, _, s in CURVE], ["row 1", "zero rate"]),
        ([[t, 3.5, s] for t, _, s in CURVE], ["row 1", "zero rate"]),
        ([[10, 0.04, 100]], ["zero rate"]),
        ([[t, s, p] for t, p, s in CURVE], ["price"]),
        ([["Years", "Zero rate", "Spread"], *CURVE], ["Zero rate", "bond price"]),
        ([["Years", "Price", "Spread (%)"], *CURVE], ["spread unit"]),
        ([["Years", "Price", "Upfront"], *CURVE], ["Upfront"]),
        ([["Months", "Price", "Spread"], *CURVE], ["Months", "6M"]),
        (changed(CURVE, 4, 2, "1,250"), ["1250", "1.250"]),
        (changed(CURVE, 4, 0, 2031), ["2031", "100 years"]),
        ([["abc", "def", "ghi"]], ["no rows"]),
    ],
)
def test_likely_slips_are_refused(curve, words):
    assert_refused(survival(curve), *words)


def test_unusual_but_real_markets_are_not_slips():
    for curve, settings in (
        ([[1, 1.007, 0], [30, 1.25, 0]], None),
        ([[1, 0.64, 700], [5, 0.15, 750]], None),
        ([[1, 0.97, "0.5 bp"]], None),
        ([[1, 0.97, 0.5]], "spread unit=bp"),
    ):
        assert column(udfs.breakevenSpread(curve, 0.4, None, None, settings)) == pytest.approx(
            [float(str(row[2]).split()[0]) for row in curve]
        )


@pytest.mark.parametrize(
    ("text", "mark", "value"),
    [
        ("1,234.5", None, 1234.5),
        ("1.234,5", None, 1234.5),
        ("1 234,5", None, 1234.5),
        ("1'234", None, 1234),
        ("0,975", None, 0.975),
        ("1.234", None, 1.234),
        ("1.234", ",", 1234),
        ("1,234", ",", 1.234),
        ("1,234", ".", 1234),
        ("(2.5)", None, -2.5),
        ("\N{MINUS SIGN}.5", None, -0.5),
        ("1.5E+2 pts", None, 150),
    ],
)
def test_numbers_as_text(text, mark, value):
    assert UPFRONT.read(text, mark) == value


@pytest.mark.parametrize(
    "text", ["1 2", "1,2,3", "12,34.5", "1.2.3", "1_000", "inf", "1e999", "5 apples", "--5", "1,234"]
)
def test_text_that_is_no_number(text):
    with pytest.raises(InputError):
        UPFRONT.read(text)


def test_notionals():
    assert {NOTIONAL.read(text) for text in ("10m", "10MM", "10,000,000", "10.000.000", "€10 mio", "10000k")} == {1e7}
    assert NOTIONAL.read("500,000") == 500_000
    with pytest.raises(InputError, match="separator"):
        NOTIONAL.read("500.000")


@pytest.mark.parametrize(
    "date",
    [
        *(46157, 46157.75, "46157", 20260515, dt.date(2026, 5, 15), dt.datetime(2026, 5, 15, 23, 59)),
        *("2026-05-15", "2026/5/15", "2026-05-15T09:30:00", "15/05/2026", "5/15/26", "15.05.2026", "15-May-26"),
        *("15MAY2026", "May 15, 2026", "Friday, 15th May 2026"),
    ],
)
def test_dates(date):
    assert udfs.cdsDiscountCurve(date, 0.03)[1][0] == day("2027-05-15")


@pytest.mark.parametrize("date", ["03/04/2026", "26-05-15", "2026-02-30", "tomorrow", 2026, True, None])
def test_dates_that_are_refused(date):
    assert_refused(udfs.cdsMaturity(date, "5Y"), "trade date")


def test_a_column_settles_day_and_month():
    assert udfs.cdsMaturity(TODAY, [["03/04/2030"], ["20/06/2031"]])[0] == [day("2030-04-03")]
    assert udfs.cdsMaturity(TODAY, [["03/04/2030"], ["06/20/2031"]])[0] == [day("2030-03-04")]
    assert "could be" in udfs.cdsMaturity(TODAY, [["03/04/2030"], ["06/20/2031"], ["20/06/2032"]])[0][0]


@pytest.mark.parametrize("cell", [NA, "#N/A N/A"])
def test_a_dead_first_row_is_no_header(cell):
    assert_refused(survival([[cell] * 3, *CURVE]), "row 1", code="#N/A")
