"""What cdsOption and cdsOptionVol take, and how they fail. The quotes are illustrative."""

import pandas as pd
import pytest

import cdsxl
from cdsxl import udfs
from tests.support import NA, SWAPS, TODAY, assert_failure, assert_refused, column

GOOD = {
    **{"tradeDate": TODAY, "expiry": "2026-09-16", "maturity": "2031-06-20", "coupon": 100, "quotes": 60},
    **{"strike": [[55], [70]], "recovery": 0.4, "rates": 0.03},
}
CURVE = [["Maturity", "Spread"], ["2029-06-20", 40], ["2031-06-20", 60], ["2036-06-20", 95]]


def ladder(**changes):
    return udfs.cdsOption(**GOOD | {"volatility": 0.5} | changes)


def implied(**changes):
    return udfs.cdsOptionVol(**GOOD | {"premium": 60, "kind": "Payer"} | changes)


def same(rows):
    return [pytest.approx(row, abs=1e-7) for row in rows]


def test_strikes_may_run_across_or_have_a_heading_and_gaps():
    header, low, high = ladder()
    assert ladder(strike=[[55, 70]], volatility=[[0.5], ["50%"]]) == same([header, low, high])
    beside = ladder(strike=[["Strike"], [55], [None], ["70 bp"]], volatility=[["Vol"], [0.5], [None], [0.5]])
    assert beside == same([header, low, [""] * 9, high])


def test_each_strike_takes_its_own_volatility():
    assert ladder(volatility=[[0.4], [0.7]])[1:] == same([ladder(volatility=0.4)[1], ladder(volatility=0.7)[2]])


@pytest.mark.parametrize(
    ("strike", "volatility", "code", "words"),
    [
        ("soon", 0.5, "#VALUE!", ["strike row 1", "soon"]),
        (-5, 0.5, "#VALUE!", ["strike row 1", "from 0"]),
        (9e6, 0.5, "#NUM!", ["strike row 1", "ceiling of"]),
        (NA, 0.5, "#N/A", ["strike row 1"]),
        (55, 45, "#VALUE!", ["volatility row 1", "300%"]),
        (55, -0.1, "#VALUE!", ["volatility row 1"]),
        (55, None, "#VALUE!", ["volatility row 1", "empty"]),
    ],
)
def test_a_bad_row_fails_alone(strike, volatility, code, words):
    _, bad, good = ladder(strike=[[strike], [70]], volatility=[[volatility], [0.5]])
    for cell in bad[1:]:
        assert_failure(cell, code, *words)
    assert [good] == same(ladder()[2:])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"expiry": TODAY}, ["expiry", "after the trade date"]),
        ({"expiry": "2031-06-20"}, ["expiry", "before the index's maturity"]),
        ({"maturity": "5Y"}, ["maturity", "series"]),
        ({"quotes": None}, ["quotes", "empty"]),
        ({"quotes": [["2031-06-20", None], ["2036-06-20", "wide"]]}, ["quotes row 2", "wide"]),
        ({"quotes": 0.006}, ["quotes", "spread unit"]),
        ({"strike": [[0.0055], [0.007]]}, ["strike", "spread unit"]),
        ({"strike": [[55, 60], [65, 70]]}, ["strike", "one row or one column"]),
        ({"volatility": [[0.4], [0.5], [0.6]]}, ["strike 2 x 1", "volatility 3 x 1"]),
        ({"coupon": 500, "quotes": 107}, ["quotes", "index quote=price"]),
        ({"coupon": 500, "quotes": 330, "strike": 106}, ["strike", "index quote=price"]),
        ({"quotes": 101.5, "strike": 101, "settings": "quote=price"}, ["index quote=price"]),
        ({"strike": [[50.0]] * 10_001}, ["limit is 10,000"]),
    ],
)
def test_what_all_strikes_share_is_refused_once(changes, words):
    assert_refused(ladder(**changes), *words)


def test_a_quote_that_no_curve_fits_gives_its_bound():
    assert_refused(ladder(quotes=130, settings="index quote=price"), "quotes", "ceiling of", code="#NUM!")
    assert_refused(ladder(quotes=[["2029-06-20", 400], ["2031-06-20", 60]]), "quotes row 2", "floor", code="#NUM!")


def test_a_curve_counts_up_to_the_maturity():
    on_curve = ladder(quotes=CURVE)
    assert on_curve != same(ladder())
    assert ladder(quotes=[*CURVE[:3], ["2036-06-20", NA]]) == same(on_curve)
    assert ladder(quotes=CURVE[2:]) == same(ladder())


def test_a_curve_of_prices_is_the_curve_of_their_quoted_spreads():
    def price(today, maturity, spread):
        return 100 - float(cdsxl.upfront(today, maturity, 100, spread, 0.4, 0.03))

    prices = [[maturity, price(TODAY, maturity, spread)] for maturity, spread in CURVE[1:]]
    _, row = ladder(quotes=prices, strike=price(GOOD["expiry"], GOOD["maturity"], 55), settings="index quote=price")
    assert row[2:] == pytest.approx(ladder(quotes=CURVE)[1][2:], abs=1e-7)


def test_the_currency_is_that_of_the_quotes():
    rates = [["Currency", "Tenor", "Rate"], *(["EUR", *swap] for swap in SWAPS), ["USD", "5Y", 0.06]]
    in_euros = ladder(quotes=[["Maturity", "Spread", "Currency"], ["2031-06-20", 60, "EUR"]], rates=rates)
    assert in_euros == same(ladder(rates=SWAPS, settings="currency=EUR"))


def test_upfronts_are_prices_from_the_other_side():
    _, in_price = ladder(quotes=101.5, strike=101, settings="index quote=price")
    _, in_points = ladder(quotes=-1.5, strike=-1, settings="index quote=upfront")
    assert in_points == pytest.approx([-1, 100 - in_price[1], *in_price[2:]])


def test_gamma_fails_alone_where_spreads_cannot_fall_5_bp():
    _, row = ladder(quotes=4, strike=5)
    assert_failure(row.pop(6), "#NUM!", "moves the quotes")
    assert all(isinstance(cell, float) for cell in row)


def test_a_premium_outside_its_bounds_fails_alone_and_gives_the_bound():
    floor, ceiling, fair = (ladder(volatility=volatility)[1][2] for volatility in (0, 3, 0.5))
    premiums = [["Premium"], [floor], [ceiling + 1], [None], [fair], [fair]]
    kinds = [["Kind"], ["Payer"], ["payer"], [None], ["Put"], ["PAYER"]]
    title, low, high, empty, unknown, good = column(implied(strike=55, premium=premiums, kind=kinds))
    assert_failure(low, "#NUM!", "premium row 2", f"intrinsic value of {floor:.4f} bp")
    assert_failure(high, "#NUM!", "premium row 3", f"ceiling of {ceiling:.4f} bp")
    assert_failure(unknown, "#VALUE!", "kind row 5", "Payer, Receiver")
    assert [title, empty, good] == ["Volatility", "", pytest.approx(0.5)]


def test_a_premium_headed_in_another_unit_is_refused():
    assert_refused(implied(strike=55, premium=[["Premium (%)"], [0.6]]), "premium", "in bp")


def test_python_raises_or_reports():
    terms = TODAY, "2026-09-16", "2031-06-20", 100, pd.DataFrame(CURVE[1:], columns=CURVE[0])
    with pytest.raises(cdsxl.InputError, match="strike"):
        cdsxl.option(*terms, [55, -1], 0.5, 0.4, 0.03)
    table = cdsxl.option(*terms, pd.Series([55, -1]), 0.5, 0.4, 0.03, on_error="report")
    assert table.iloc[0].tolist() == pytest.approx([*ladder(quotes=CURVE)[1], ""])
    assert "found -1" in table["Error"][1]
    assert cdsxl.option_vol(*terms, 55, table["Receiver"][0], "Receiver", 0.4, 0.03) == pytest.approx(0.5)


def test_a_kind_may_be_written_as_dealers_do():
    short, full = (implied(strike=62, kind=[kinds]) for kinds in (["Pay", "REC"], ["Payer", "Receiver"]))
    assert short == same(full)
    assert full[0][0] < full[0][1]  # the payer is in the money, so less of its premium is for time
