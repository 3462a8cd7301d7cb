"""An index against its names. The quotes are illustrative."""

import datetime as dt

import numpy as np
import pytest

import cdsxl
from cdsxl import udfs
from tests.support import NA, SKEW, TODAY, assert_failure, assert_refused, changed, close, column, day, turned
from tests.worked_cases import assert_group

INDEX = [["2029-06-20", 150], ["2031-06-20", 190]]
NAMES = [
    ["Name", "1Y", "3Y", "5Y", "Recovery", "Weight", "Defaulted"],
    ["Gone", None, None, None, 0.1, 0.1, "2026-01-15"],
    ["Alpha", 35, 57, 70, 0.4, 0.4, None],
    ["Beta", 210, 334, 427, 0.25, 0.3, "No"],
    ["Gamma", 90, None, 160, None, 0.2, "2027-01-15"],
]
DATES = ["2029-06-20", "2030-12-20", "2033-06-20", "2038-06-20"]


def call(function=udfs.cdsIndex, index=INDEX, names=NAMES, settings=None, coupon=100, rates=0.03):
    return function(TODAY, index, coupon, 0.4, names, rates, settings)


def figures(**arguments):
    header, *rows = call(**arguments)
    return dict(zip(header, turned(rows), strict=True))


def curves(**arguments):
    return call(udfs.cdsIndexCurves, **arguments)


def random_names(dice, count):
    spreads = 10 ** dice.uniform(1.3, 3, (count, 1)) * np.array([1, 3, 5, 10]) ** dice.uniform(0, 0.25, (count, 1))
    rows = [[f"N{number}", *row, dice.uniform(0.2, 0.5)] for number, row in enumerate(spreads.tolist())]
    return [["Name", "1Y", "3Y", "5Y", "10Y", "Recovery"], *rows]


def test_worked_cases():
    assert_group("desk_cases.json", "index")


@pytest.mark.parametrize("seed", range(8))
def test_an_index_of_identical_names_has_no_skew(seed):
    dice = np.random.default_rng(seed)
    spreads = (10 ** dice.uniform(1.3, 3.2) * dice.uniform(1, 1.05, 4).cumprod()).tolist()
    coupon, rate, weights = [100, 500][seed % 2], dice.uniform(-0.01, 0.06), dice.dirichlet(np.ones(6)).tolist()
    names = [["Name", *DATES, "Weight", "Defaulted"], *([f"N{n}", *spreads, weights[n], n == 2] for n in range(6))]
    settings = f"quote=quoted spread; coupon={coupon}; index quote=spread"
    result = figures(index=turned([DATES, spreads]), names=names, settings=settings, coupon=coupon, rates=rate)
    assert result["Skew points"] == pytest.approx([0] * 4, abs=1e-10)
    assert result["Skew spread"] == pytest.approx([0] * 4, abs=1e-8)
    assert result["Factor"] == pytest.approx([1 - weights[2]] * 4)


@pytest.mark.parametrize("seed", range(8))
def test_fitted_curves_leave_no_skew_and_have_no_negative_hazard(seed):
    dice = np.random.default_rng(seed)
    names = random_names(dice, 25)
    intrinsic = figures(index=turned([DATES, [100] * 4]), names=names)["Intrinsic spread"]
    index = turned([DATES, (intrinsic * dice.uniform(0.9, 1.1, 4)).tolist()])
    fitted = curves(index=index, names=names)
    survival = np.array([[1, *row[1:-3]] for row in fitted[1:]])
    assert (np.diff(survival) <= 0).all()
    assert figures(index=index, names=fitted, settings="quote=survival")["Skew points"] == pytest.approx(
        [0] * 4, abs=1e-10
    )


def test_hazards_are_scaled_by_one_number_an_interval_and_the_last_goes_on():
    names, index = random_names(np.random.default_rng(1), 5), [["2030-12-20", 330], ["2028-12-20", 280]]
    header, *rows = curves(index=index, names=names)
    dates = header[1:-3]
    assert dates == [day(f"20{date}-20") for date in ("27-06", "28-12", "29-06", "30-12", "31-06", "36-06")]
    fitted = -np.diff(np.log([[1, *row[1:-3]] for row in rows])) / np.diff([day(TODAY), *dates]) * 365
    before = [
        cdsxl.isda_curve(TODAY, turned([names[0][1:5], row[1:5]]), row[5], 0.03).hazard(dates) for row in names[1:]
    ]
    ratios = fitted / before
    assert ratios[:, :2] == pytest.approx(ratios[0, 0], rel=1e-10)
    assert ratios[:, 2:] == pytest.approx(ratios[0, 2], rel=1e-10)
    assert abs(ratios[0, 0] - ratios[0, 2]) > 0.01


def test_the_intrinsic_is_the_book_of_its_names_and_fitted_curves_serve_a_book():
    trades = [["Name", "Side", "Notional", "Maturity", "Coupon"]]
    trades += [[row[0], "Buy", 100 * row[5], INDEX[1][0], 100] for row in NAMES[2:]]
    result = figures()
    for quotes, settings, points in ((NAMES, None, "Intrinsic points"), (curves(), "quote=survival", "Index points")):
        principals = column(udfs.cdsBook(TODAY, trades, quotes, 0.4, 0.03, settings)[1:], 1)
        assert sum(principals) == pytest.approx(0.9 * result[points][1], abs=1e-11)


def test_fitted_curves_keep_the_columns_that_they_are_read_by():
    header, gone, alpha, _, gamma = curves()
    assert header[-3:] == ["Recovery", "Weight", "Defaulted"]
    assert gone == ["Gone", "", "", "", 0.1, pytest.approx(0.1), day("2026-01-15")]
    assert gamma[-3:] == [0.4, pytest.approx(0.2), day("2027-01-15")]
    grid = udfs.cdsGrid(TODAY, curves(), None, 0.03, "quote=survival")
    assert_failure(grid[1][1], "#VALUE!", "Gone", "defaulted")
    assert grid[2][1:] == pytest.approx(alpha[1:4], abs=1e-14)


def test_names_that_repeat_stay_apart_under_sheet_wide_settings():
    names = [
        ["Code", "Seniority", "Ccy", "5Y", "Assumed", "Weight"],
        ["Bank", "Senior", "EUR", 1.2, 0.4, 0.4],
        ["Bank", "Sub", "EUR", 2.6, 0.2, 0.3],
        ["Bank", "Senior", "USD", 1.4, 0.4, 0.3],
    ]
    index, settings = [["2031-06-20", 1.9]], "spread unit=percent; name column=Code; recovery column=Assumed"
    fitted = curves(index=index, names=names, settings=settings)
    assert column(fitted) == ["Code", "Bank", "Bank", "Bank"]
    again = figures(index=index, names=fitted, settings=f"{settings}; quote=survival")
    assert again["Intrinsic spread"] == pytest.approx([190], abs=1e-8)


def test_every_way_to_write_an_index_agrees():
    expected, (dates, spreads) = figures(), turned(INDEX)
    points = expected["Index points"]
    vendor = [["Date", "Term", "Maturity", "Composite Price", "Composite Spread"]]
    vendor += [
        [TODAY, "5Y", date, f"{100 - up!r}%", f"{bp / 100}%"]
        for date, up, bp in zip(dates, points, spreads, strict=True)
    ]
    for index, settings in (
        ([["Maturity", "Spread"], *INDEX, [None, None]], None),
        ([["Maturity", *dates], ["Spread", *spreads]], None),
        ([[*row, None] for row in [*turned(INDEX), [None] * 2]], None),
        ([["Tenor", "Date", "Spread"], ["3Y", *INDEX[0]], ["5Y", *INDEX[1]]], None),
        ([["Date", "Maturity", "Spread"], ["2026-05-06", dates[0], 99], *([TODAY, *row] for row in INDEX)], None),
        (turned([dates, points]), "index quote=upfront"),
        (turned([dates, [up / 100 for up in points]]), "index quote=upfront; upfront unit=decimal"),
        (turned([dates, [100 - up for up in points]]), "index quote=price"),
        (vendor, None),
        (vendor, "index quote=price"),
    ):
        assert figures(index=index, settings=settings)["Skew spread"] == pytest.approx(
            expected["Skew spread"], abs=1e-8
        )


def test_an_index_takes_the_rates_of_its_currency():
    rates = [["Currency", "Tenor", "Rate"], ["USD", "5Y", 0.05], ["EUR", "5Y", 0.02]]
    index = [["Maturity", "Spread", "Ccy"], *([*row, "EUR"] for row in INDEX)]
    assert call(index=index, rates=rates) == close(call(rates=[["5Y", 0.02]], settings="currency=EUR"), SKEW)


def test_constituents_in_other_layouts():
    long = [["Name", "Recovery", "Weight", "Defaulted", "Tenor", "Spread"]]
    long += [[row[0], *row[4:], NAMES[0][at], row[at]] for row in NAMES[1:] for at in (1, 2, 3)]
    for names in (turned(NAMES), long, [[*row, None] for row in [*NAMES, [None] * 7]]):
        assert call(names=names) == close(call(), SKEW)
        again = figures(names=curves(names=names), settings="quote=survival")
        assert again["Skew points"] == pytest.approx([0, 0], abs=1e-11)


def test_weights_may_be_in_percent_and_are_equal_if_not_given():
    in_percent = [changed(NAMES, 0, 5, "Index Wgt %")[0], *([*row[:5], 100 * row[5], row[6]] for row in NAMES[1:])]
    assert figures(names=in_percent)["Expected loss"] == pytest.approx(figures()["Expected loss"])
    assert figures(names=[[*row[:5], row[6]] for row in NAMES])["Factor"] == close([0.75, 0.75])


def test_a_bad_or_missing_index_quote_leaves_the_rest():
    whole = call()
    _, first, second = call(index=[[INDEX[0][0], NA], [INDEX[1][0], None]])
    assert_failure(first[2], "#N/A", "index row 1")
    assert [second[at] for at in (2, 4, 5, 7)] == [""] * 4
    assert (first[3], second[6]) == close((whole[1][3], whole[2][6]), SKEW)
    assert_refused(curves(index=changed(INDEX, 0, 1, NA)), "index row 1", code="#N/A")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"index": [["5Y", 150]]}, ["tenor", "series", "date"]),
        ({"index": [[5, 150]]}, ["tenor"]),
        ({"index": [["2025-06-20", 150]]}, ["matured"]),
        ({"index": [INDEX[0], INDEX[0]]}, ["same maturity"]),
        ({"index": [["2031-06-20", 107.6]], "coupon": 500}, ["107.6", "index quote=price"]),
        ({"index": [["Maturity", "Price"], ["2031-06-20", 98]]}, ["Price", "index quote=price"]),
        ({"index": [["2031-06-20", 0.015]]}, ["spread unit"]),
        ({"index": [["Maturity", "Spread", "Coupon"], [*INDEX[0], 500]]}, ["Coupon column has 500", "agree"]),
        ({"index": [["Series", "Maturity", "Spread"], [45, *INDEX[0]], [46, *INDEX[1]]]}, ["Series", "one index"]),
        ({"names": changed(NAMES, 2, 5, 0.3)}, ["weights add up to 0.9", "Defaulted"]),
        ({"names": changed(NAMES, 0, 5, "Current weight")}, ["ignore columns=Current weight"]),
        ({"names": changed(NAMES, 2, 5, None)}, ["Alpha", "weight"]),
        ({"names": changed(NAMES, 1, 4, "low")}, ["Gone", "recovery"]),
        ({"names": changed(NAMES, 1, 6, None)}, ["Gone", "no quotes"]),
        ({"names": [["Name", "5Y", "Defaulted"], ["Gone", None, "Yes"]]}, ["every name has defaulted"]),
    ],
)
@pytest.mark.parametrize("function", [udfs.cdsIndex, udfs.cdsIndexCurves])
def test_refusals(function, arguments, words):
    assert_refused(call(function, **arguments), *words)


def test_a_spread_that_is_no_price_needs_no_setting():
    assert figures(index=[["2031-06-20", 320]], coupon=500)["Index spread"] == [320]
    assert figures(index=[["2031-06-20", "110 bp"]], coupon=500)["Index spread"] == [110]


def test_what_no_curve_fits_is_named():
    assert_refused(call(names=changed(NAMES, 3, 2, 20)), "Beta", "3Y", "floor", code="#NUM!")
    assert_refused(curves(index=changed(INDEX, 1, 1, 50)), "index row 2", "below", "no default", code="#NUM!")
    riskless = [["Name", "5Y"], ["Safe", 0]]
    assert_refused(curves(names=riskless), "index row 1", "above", code="#NUM!")


def test_the_python_twins():
    result = cdsxl.index(TODAY, INDEX, 100, 0.4, NAMES, 0.03)
    assert result["Maturity"].dt.date.tolist() == [dt.date(2029, 6, 20), dt.date(2031, 6, 20)]
    assert result["Skew points"].tolist() == close(figures()["Skew points"], SKEW)
    fitted = cdsxl.index_curves(TODAY, INDEX, 100, 0.4, NAMES, 0.03)
    assert (fitted.columns[0], fitted.loc["Gone", "Defaulted"]) == (dt.date(2027, 6, 20), dt.date(2026, 1, 15))
    again = cdsxl.index(TODAY, INDEX, 100, 0.4, fitted, 0.03, settings={"quote": "survival"})
    assert again["Skew points"].tolist() == pytest.approx([0, 0], abs=1e-11)
