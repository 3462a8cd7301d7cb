"""Small inputs and helpers that many tests share. The quotes are illustrative."""

import datetime as dt
import re

import pytest

TEXTBOOK_MODELS = ["simple", "accrual", "discrete", "midpoint", "exact", "continuous", "triangle", "full"]
MODELS = [*TEXTBOOK_MODELS, "isda"]
TODAY = "2026-05-07"
CURVE = [[1, 0.97, 50], [2, 0.94, 77], [3, 0.92, 94], [4, 0.89, 109.5], [5, 0.86, 125]]
SWAPS = [["6M", 0.037], ["1Y", 0.036], ["2Y", 0.035], ["5Y", 0.036], ["10Y", 0.039]]
GRID = [
    ["Name", "1Y", "3Y", "5Y", "10Y", "Recovery"],
    ["Alpha", 35.5, 57, 70, 83, 0.4],
    ["Beta", 210, 334, 427, 498, 0.25],
    ["Gamma", 90, None, 160, None, 0.35],
]
TRADES = [
    ["Name", "Side", "Notional", "Maturity", "Coupon"],
    ["Alpha", "Buy", 10_000_000, "2030-12-20", 100],
    ["Beta", "Sell", 5_000_000, "2029-06-20", 500],
    ["Gamma", "Buy", 2_500_000, "2033-06-20", 100],
]
BONDS = [
    ["Name", "Maturity", "Coupon", "Price"],
    ["Alpha", "2028-11-15", 0.0425, 100.6],
    ["Alpha", "2033-02-28", 0.05, 102.4],
    ["Beta", "2030-08-01", 0.07875, 99.25],
]
NA = -2146826246  # an #N/A cell, as COM sends it

# How far two routes to one figure may differ. numpy picks its exp, log and order of summing by the processor and by an
# array's shape, so a curve alone and in a batch differ in their last bits, and the solver carries that on.
ROUNDING = 1e-12  # a few thousand times the last bit, and far below any digit that is shown
SKEW = 1e-9  # in bp: the difference of two spreads of hundreds, each solved for
SLOPE = 1e-9  # an option's delta divides the last bits of two premiums by a move of about 1e-5
MONEY = 1e-5  # risk is the difference of two values of millions, so its noise does not shrink with it


def day(date):
    """Excel's serial number of an ISO date."""
    return (dt.date.fromisoformat(str(date)) - dt.date(1899, 12, 30)).days


def column(rows, index=0):
    return [row[index] for row in rows]


def turned(rows):
    return [list(cells) for cells in zip(*rows, strict=True)]


def changed(rows, row, col, value):
    copy = [list(cells) for cells in rows]
    copy[row][col] = value
    return copy


def close(expected, noise=ROUNDING):
    """Equal to the same figures by another route, however nested. All but numbers must match exactly."""
    match expected:
        case dict():
            return {key: close(each, noise) for key, each in expected.items()}
        case list() | tuple():
            return type(expected)(close(each, noise) for each in expected)
        case float() | int():
            return pytest.approx(expected, rel=ROUNDING, abs=noise)
    return expected


def parsed(printed):
    """Cells or records of text, with the floats among them as numbers, so that their last digits may differ."""
    match printed:
        case dict():
            return {key: parsed(each) for key, each in printed.items()}
        case list():
            return [parsed(each) for each in printed]
        case str() if re.fullmatch(r"-?\d+(\.\d+(e[-+]\d+)?|e[-+]\d+)", printed):
            return float(printed)
    return printed


def assert_failure(cell, code, *words):
    assert isinstance(cell, str), cell
    assert cell.startswith(code + " "), cell
    assert "internal fault" not in cell
    for word in words:
        assert word.lower() in cell.lower(), cell


def assert_refused(result, *words, code="#VALUE!"):
    ((cell,),) = result
    assert_failure(cell, code, *words)
