import datetime as dt

import numpy as np
import pytest

from cdsxl import udfs
from cdsxl.jobs.curves import grids
from tests.support import GRID, NA, TODAY, assert_failure, assert_refused, changed, close, column, day, turned


def grid(quotes=GRID, recovery=0.4, settings=None, measure=None):
    return udfs.cdsGrid(TODAY, quotes, recovery, 0.03, settings, measure)


def figures(result):
    return [row[1:] for row in result[1:]]


def test_each_measure_follows_from_the_curve():
    header, _, beta, _ = grid()
    assert header == ["Name", "1Y", "3Y", "5Y", "10Y"]
    curve = udfs.cdsCurve(TODAY, list(zip(header[1:], GRID[2][1:5], strict=True)), 0.25, 0.03)[1:]
    survival, years = np.array(column(curve, 1)), (np.array(column(curve)) - day(TODAY)) / 365
    assert beta[1:] == pytest.approx(survival, abs=1e-14)
    for measure, expected in {
        "hazard": column(curve, 2),
        "cumulative": 1 - survival,
        "marginal": -np.diff(survival, prepend=1),
        "annual": (1 - survival) / years,
    }.items():
        assert grid(measure=measure)[2][1:] == pytest.approx(expected, abs=1e-14)


def test_recovery_and_coupon_columns_override_and_fall_back():
    quotes = [["Name", "5Y", "Coupon", "Recovery"], ["A", 2, 100, 0.2], ["B", 2, None, None]]
    result = figures(grid(quotes, 0.4, "quote=upfront; coupon=500"))
    for (ours,), coupon, recovery in zip(result, (100, 500), (0.2, 0.4), strict=True):
        alone = udfs.cdsCurve(TODAY, [["5Y", 2]], recovery, 0.03, f"quote=upfront; coupon={coupon}")
        assert ours == pytest.approx(alone[1][1], abs=1e-14)
    assert_failure(grid(quotes, None, "quote=upfront; coupon=500")[2][1], "#VALUE!", "(B)", "recovery", "empty")
    assert_failure(grid(quotes, 0.4, "quote=upfront")[2][1], "#VALUE!", "(B)", "coupon")


@pytest.mark.parametrize(
    ("row", "code", "words"),
    [
        (["Bad", 50, NA, 70, 80, 0.4], "#N/A", ["row 3 (Bad)", "3Y"]),
        (["Bad", 50, "#N/A N/A", 70, 80, 0.4], "#N/A", ["3Y"]),
        (["Bad", 50, float("nan"), 70, 80, 0.4], "#VALUE!", ["3Y"]),
        (["Bad", 50, True, 70, 80, 0.4], "#VALUE!", ["TRUE"]),
        (["Bad", 50, 60, 70, 80, 40], "#VALUE!", ["recovery"]),
        (["Bad", 0.005, 0.006, None, 0.008, 0.4], "#VALUE!", ["spread unit"]),
        (["Bad", None, None, None, None, 0.4], "#VALUE!", ["no quotes"]),
        ([None, 50, 60, 70, 80, 0.4], "#VALUE!", ["name"]),
    ],
)
def test_a_bad_name_fails_its_own_row(row, code, words):
    result = figures(grid([*GRID[:2], row, *GRID[2:]]))
    for cell in result.pop(1):
        assert_failure(cell, code, *words)
    np.testing.assert_allclose(result, figures(grid()), rtol=0, atol=1e-14)


def test_an_impossible_pillar_fails_itself_and_longer_ones():
    beta = grid(changed(GRID, 2, 3, 20))[2]
    assert beta[1:3] == pytest.approx(grid()[2][1:3], abs=1e-14)
    for cell in beta[3:]:
        assert_failure(cell, "#NUM!", "Beta", "5Y", "floor")


def test_failures_keep_their_rows_across_batches(monkeypatch):
    quotes = changed(GRID, 3, 3, 2)
    whole = grid(quotes)
    monkeypatch.setattr(grids, "_QUOTES_AT_ONCE", 4)
    assert [pytest.approx(row, abs=1e-14) for row in whole] == grid(quotes)


@pytest.mark.parametrize(
    "header",
    [
        ["Ticker", "Spread1y", "Spread3y", "Spread5y", "Spread10y", "RECOVERY"],
        [None, "CDS 1Y", "CDS 3Y", "5Y CDS", "10 yr (bp)", "Recovery rate"],
        ["Issuer", 1, 3, 5, 10, "Rec"],
        ["Name", "12M", "2029-06-20", day("2031-06-20"), dt.date(2036, 6, 20), "Recovery"],
    ],
)
def test_headings(header):
    assert figures(grid([header, *GRID[1:]])) == close(figures(grid()))


def test_layouts():
    assert grid(turned(GRID)) == close(turned(grid()))
    extras = [["", "Sector", "Depth5y"], [0, "Banks", 4], [1, "Steel", 7], [2, None, 3]]
    assert grid([[extra[0], *row, *extra[1:]] for row, extra in zip(GRID, extras, strict=True)]) == grid()
    shuffled = [[row[i] for i in (4, 5, 0, 1, 3, 2)] for row in GRID]
    assert grid(shuffled) == close([[row[i] for i in (0, 4, 1, 3, 2)] for row in grid()])
    assert grid([*GRID, [None] * 6]) == close([*grid(), [""] * 5])


def test_a_history_is_named_by_its_dates():
    dates = [dt.date(2026, 5, number) for number in (5, 6, 7)]
    history = [
        ["Ticker", "Date", *GRID[0][1:]],
        *(["X", date, *row[1:]] for date, row in zip(dates, GRID[1:], strict=True)),
    ]
    assert figures(grid(history)) == close(figures(grid()))
    assert column(grid(history)) == ["Date", *map(day, dates)]


def test_names_come_back_as_they_were():
    names = ["=1+1", "#N/A Holdings", "007", 12.0, "-x", "@y", "5Y Capital"]
    assert column(grid([["Name", "5Y"], *([name, 100] for name in names)])[1:]) == names


@pytest.mark.parametrize(
    ("quotes", "words"),
    [
        (GRID[1:], ["header"]),
        ([["Alpha", 10, 20, 30], ["Beta", 15, 25, 35]], ["Alpha", "header"]),
        ([row[1:] for row in GRID], ["names"]),
        (changed(GRID, 0, 2, "12M"), ["same maturity"]),
        (changed(GRID, 0, 2, "3YY"), ["3YY"]),
        (changed(GRID, 0, 2, "3Y Bid"), ["3Y Bid"]),
        (changed(GRID, 0, 2, None), ["column 3", "no heading"]),
        (changed(GRID, 0, 2, "3Y (%)"), ["spread unit"]),
        (changed(GRID, 0, 2, "Upfront 3Y"), ["quote"]),
        (changed(GRID, 0, 5, "Recovery (senior) assumed"), ["Recovery"]),
    ],
)
def test_a_grid_that_reads_two_ways_is_refused(quotes, words):
    assert_refused(grid(quotes), *words)
