"""Proxy spreads. The quotes are illustrative, but for the sovereigns and the vendor's file."""

import itertools
import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import cdsxl
from cdsxl import udfs
from cdsxl.reading.values.labels import letter_grade
from tests import reference
from tests.support import NA, TODAY, assert_failure, assert_refused, changed, column, turned

LEVELS = {"Rating": ["AA", "A", "BBB", "BB"], "Sector": ["Banks", "Energy", "Retail"], "Region": ["Asia", "Europe"]}
EVERY = [["Name", *LEVELS], *([f"U{n}", *labels] for n, labels in enumerate(itertools.product(*LEVELS.values())))]
QUOTES = [
    ["Name", "Rating", "Sector", "1Y", "5Y"],
    ["P", "A", "Banks", 20, 40],
    ["Q", "A", "Energy", 30, 60],
    ["R", "BB", "Banks", 100, 200],
]
NAMES = [["Name", "Rating", "Sector"], ["X", "BB", "Energy"]]  # at 1Y, 100 x 30 / 20
METHODS = ["proxy=cross-section", "proxy=intersection"]


def market(seed, noise, count=60):
    """Quotes, and the multiplier of each level that made them."""
    dice = np.random.default_rng(seed)
    effects = {level: math.exp(dice.normal(0, 0.5)) for levels in LEVELS.values() for level in levels}
    rows = []
    for number in range(count):
        labels = [str(dice.choice(levels)) for levels in LEVELS.values()]
        spread = 100 * math.prod(map(effects.get, labels)) * math.exp(dice.normal(0, noise))
        rows.append([f"N{number}", *labels, 0.6 * spread, spread])
    return [["Name", *LEVELS, "1Y", "5Y"], *rows], effects


def figures(rows, first=1):
    return np.array([[cell if isinstance(cell, float) else np.nan for cell in row[first:]] for row in rows[1:]])


@pytest.mark.parametrize("seed", range(5))
def test_known_factors_are_recovered_from_noiseless_data(seed):
    quotes, effects = market(seed, 0)
    for row in quotes[1::4]:
        row[-2] = None
    expected = [100 * math.prod(map(effects.get, row[1:])) for row in EVERY[1:]]
    assert figures(udfs.cdsProxy(quotes, EVERY)) == pytest.approx(np.outer(expected, [0.6, 1]), rel=1e-12)
    header, base, *rows = udfs.cdsProxy(quotes, EVERY, None, "factors")
    assert header == ["Factor", "Level", "1Y", "5Y"]
    assert [row[:2] for row in rows] == [[factor, level] for factor, levels in LEVELS.items() for level in levels]
    found = {row[1]: row[3] for row in rows}
    for first, *others in LEVELS.values():
        assert [found[each] / found[first] for each in others] == pytest.approx(
            [effects[each] / effects[first] for each in others]
        )
    assert base[3] == pytest.approx(math.exp(np.log(column(quotes[1:], 5)).mean()))
    assert [base[3] * math.prod(map(found.get, row[1:])) for row in EVERY[1:]] == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(5))
def test_a_proxy_is_least_squares_with_any_level_as_the_base(seed):
    quotes, dice = market(seed, 0.3)[0], np.random.default_rng(seed)
    kept = [level for levels in LEVELS.values() for level in dice.permutation(levels)[1:]]

    def design(table):
        return np.array([[1, *(level in row for level in kept)] for row in table[1:]], dtype=float)

    fit = np.linalg.lstsq(design(quotes), np.log(figures(quotes, 4)), rcond=None)[0]
    assert figures(udfs.cdsProxy(quotes, EVERY)) == pytest.approx(np.exp(design(EVERY) @ fit), rel=1e-11)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("measure", ["spread", "error", "peers"])
def test_a_proxy_does_not_depend_on_the_order_of_rows_or_columns(method, measure):
    (header, *rows), dice = market(3, 0.3)[0], np.random.default_rng(4)
    shuffled = [[row[at] for at in (0, 3, 1, 4, 5, 2)] for row in [header, *(rows[at] for at in dice.permutation(60))]]
    one, other = (figures(udfs.cdsProxy(quotes, EVERY, method, measure)) for quotes in ([header, *rows], shuffled))
    assert one == pytest.approx(other, rel=1e-12, nan_ok=True)
    assert np.isfinite(one).mean() > 0.8


def sovereigns():
    return [["Name", "Moody's", "Region", "10Y"], *reference.document("sovereign_spreads.json")["rows"]]


def really_left_out(quotes, method):
    """ln(quote / proxy) of each name, or NaN."""
    header, *rows = quotes
    proxies = [
        udfs.cdsProxy([header, *(other for other in rows if other is not row)], [header[:3], row[:3]], method)
        for row in rows
    ]
    return np.log([row[3] / figures(proxy)[0, 0] for row, proxy in zip(rows, proxies, strict=True)])


@pytest.mark.parametrize("method", METHODS)
def test_the_error_is_that_of_really_leaving_each_sovereign_out(method):
    quotes = sovereigns()
    misses = really_left_out(quotes, method)
    misses = np.abs(misses[~np.isnan(misses)])
    rms, factor, count = column(udfs.cdsProxy(quotes, [row[:3] for row in quotes], method, "error")[1:], 1)
    assert [rms, factor, count] == pytest.approx([np.sqrt(np.mean(misses**2)), np.exp(np.median(misses)), len(misses)])
    manual = (Path(__file__).parents[2] / "docs/counterparties.md").read_text(encoding="utf-8")
    assert f"| `{method.removeprefix('proxy=')}` | {count:.0f} | {factor:.2f} | {rms:.2f} |" in manual


@pytest.mark.parametrize("method", METHODS)
def test_the_error_leaves_out_every_curve_of_a_name(method):
    (header, *rows), dice = market(5, 0.4, 30)[0], np.random.default_rng(5)
    quotes = [
        [row[0], row[1], tier, series, row[-1] * dice.uniform(1, 2)]
        for number, row in enumerate(rows)
        for tier, series in [("Senior", 1), ("Sub", 1), ("Senior", 2)][: 1 + number % 3]
    ]
    quotes.append(["N0", quotes[0][1], "Secured", 1, 30.0])  # a tier that no other name has
    header = ["Name", "Rating", "Tier", "Series", "5Y"]
    proxies = [
        udfs.cdsProxy([header, *(other for other in quotes if other[0] != row[0])], [header[:3], row[:3]], method)
        for row in quotes
    ]
    misses = np.log([row[-1] / figures(proxy)[0, 0] for row, proxy in zip(quotes, proxies, strict=True)])
    misses = np.abs(misses[~np.isnan(misses)])
    found = column(udfs.cdsProxy([header, *quotes], [header[:3], quotes[0][:3]], method, "error")[1:], 1)
    assert found == pytest.approx([np.sqrt(np.mean(misses**2)), np.exp(np.median(misses)), len(misses)])
    assert len(misses) < len(quotes)


def test_a_name_that_has_only_a_price_is_no_peer():
    mixed = [["Name", "Rating", "Spread 5Y", "Price 5Y"], ["P", "A", 40, None], ["Q", "A", None, 80]]
    assert udfs.cdsProxy(mixed, [["Name", "Rating"], ["X", "A"]])[1][1] == pytest.approx(40)


def test_the_sovereigns_errors_agree_with_a_separate_implementation():
    """It compares the methods on the names for which both have an answer, and counts Aaa with Aa."""
    quotes = [[cell if cell != "Aaa" else "Aa1" for cell in row] for row in sovereigns()]
    theirs = reference.document("sovereign_spreads.json")["not_published"]["leave_one_out"]
    misses = np.array([really_left_out(quotes, method) for method in METHODS])
    rms = np.sqrt(np.mean(misses[:, ~np.isnan(misses).any(axis=0)] ** 2, axis=1))
    expected = [theirs[f"{method} (8 regions)"] for method in ("cross-section", "intersection, mean")]
    assert rms == pytest.approx([each["rms_log_error"] for each in expected], abs=5e-5)
    assert np.isnan(misses).sum(axis=1).tolist() == [each["no_answer"] for each in expected]


def test_a_vendors_composite_file_as_it_stands():
    rows = reference.rows("files/composite_names.csv")
    quotes = [list(rows[0]), *(list(row.values()) for row in rows)]
    names = [
        ["Counterparty", "Rating", "Industry", "Seniority", "Implied Rating"],
        ["Maker", "A2", "industrials", "Senior", "AAA"],
        ["Lender", "AA-", "Financials", "Senior", "AAA"],
        ["Lender", "AA-", "Financials", "Sub", "AAA"],
    ]
    header, maker, senior, junior = proxies = udfs.cdsProxy(quotes, names)
    at = header.index("Spread5y")
    assert [maker[at], senior[at], junior[at]] == pytest.approx([math.sqrt(476 * 28), 49.421686547, 101.339435565])
    assert maker[at + 1 : -1] == [""] * 5  # its two peers stop at five years
    assert np.isfinite(figures(udfs.cdsGrid("2014-10-16", proxies, 0.4, 0.02))).all()
    itself = udfs.cdsProxy(quotes, quotes, None, "factors")
    assert set(column(itself[2:])) == {"Tier", "Ccy", "DocClause", "Sector", "Region", "Country", "AvRating"}


@pytest.mark.parametrize(
    ("grade", "spellings"),
    [
        ("AAA", "Aaa,aaa,AAAu"),
        ("AA", "Aa1,AA-,AA (high)"),
        ("A", "A+,A3,A- *-"),
        ("BBB", "Baa2,(P)Baa3,BBB-/Stable,Baa1/BBB+,BBB\N{MINUS SIGN}"),
        ("BB", "Ba1,BB+"),
        ("B", "B2,B-"),
        ("CCC", "Caa1,CCC+,Ca,CC,C"),
        (None, "A3/BBB+,Prime,Bad"),
    ],
)
def test_ratings_fold_into_letter_grades(grade, spellings):
    assert {letter_grade(text) for text in spellings.split(",")} == {grade}


@pytest.mark.parametrize(
    ("quotes", "names"),
    [
        (changed(QUOTES, 0, 1, "AvRating"), [["Client", "S&P", "Industry"], ["X", "BB+", " energy "]]),
        (QUOTES, turned(NAMES)),
        ([*QUOTES, ["S", "A", "Banks", None, None], ["T", None, "Banks", 900, 900]], NAMES),
        (
            [
                [*row, flag]
                for row, flag in zip(
                    [*QUOTES, ["S", "A", "Banks", 9e3, 9e3]], ["Defaulted", "", "", "", "Yes"], strict=True
                )
            ],
            NAMES,
        ),
        (
            [[*row, "Notional" if row is QUOTES[0] else 5e6] for row in QUOTES],
            [[*NAMES[0], "Notional"], [*NAMES[1], 1e6]],
        ),
        (
            [
                ["Name", "Rating", "Sector", "Tenor", "Spread"],
                *([*row[:3], QUOTES[0][at], row[at]] for row in QUOTES[1:] for at in (3, 4)),
            ],
            NAMES,
        ),
    ],
)
def test_other_ways_to_write_the_same(quotes, names):
    assert udfs.cdsProxy(quotes, names)[1] == ["X", pytest.approx(150), pytest.approx(300)]


def test_a_name_with_no_proxy_fails_alone_and_says_why():
    quotes = [*QUOTES, ["S", "B", "Mining", 300, 500]]
    names = [*NAMES, ["Y", "A", "Shipping"], ["Z", "A", "Mining"], ["W", None, "Banks"], [None] * 3, ["V", NA, "Banks"]]
    _, good, unknown, unidentified, unrated, empty, broken = proxies = udfs.cdsProxy(quotes, names)
    assert good[1:] == pytest.approx([150, 300])
    assert_failure(unknown[1], "#N/A", "row 3 (Y)", "Shipping", "Banks, Energy, Mining", "ignore columns=Sector")
    assert_failure(unidentified[2], "#N/A", "Rating A, Sector Mining", "identify")
    assert_failure(unrated[1], "#N/A", "Rating", "empty")
    assert_failure(broken[1], "#N/A", "Rating")
    assert empty == [""] * 3
    assert udfs.cdsProxy(quotes, names, "ignore columns=Sector")[2][1] == pytest.approx(math.sqrt(20 * 30))
    assert_failure(udfs.cdsProxy(quotes, names, METHODS[1])[1][1], "#N/A", "Rating BB, Sector Energy")
    grid = udfs.cdsGrid(TODAY, proxies, 0.4, 0.03)
    assert 0 < grid[1][2] < 1
    assert_failure(grid[2][1], "#N/A", "Y")


def test_names_may_be_numbers():
    assert udfs.cdsProxy(QUOTES, [["ID", "Rating", "Sector"], [1001, "BB", "Banks"]])[1][:2] == [
        1001,
        pytest.approx(100),
    ]


def test_peers_are_counted_by_tenor():
    quotes = [*QUOTES, ["S", "A-", "Banks", None, 50]]
    assert udfs.cdsProxy(quotes, [*NAMES, ["Y", "A", "Banks"]], None, "peers")[1:] == [["X", 0, 0], ["Y", 1, 2]]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(6))
def test_names_that_are_missing_at_some_tenors_do_not_stop_a_proxy_from_stripping(method, seed):
    dice, years = np.random.default_rng(seed), np.array([0.5, 1, 2, 3, 4, 5, 7, 10, 20, 30])
    spreads = 10 ** dice.uniform(1.3, 3.2, (40, 1)) * np.minimum(years / 5, 1) ** 0.2
    cells = np.where((dice.random(spreads.shape) < 0.6) & (years != 5), None, spreads).tolist()
    quotes = [
        ["Name", *LEVELS, *years.tolist()],
        *([*a[:4], *b] for a, b in zip(market(seed, 0, 40)[0][1:], cells, strict=True)),
    ]
    proxies = udfs.cdsProxy(quotes, EVERY, method)
    has_one = np.isfinite(figures(proxies)[:, 5])
    assert has_one.tolist() == [not str(row[1]).startswith("#") for row in proxies[1:]]
    assert has_one.sum() > 15
    for today, recovery, rate in (("2026-03-20", 0.4, 0.05), ("2026-09-18", 0.2, 0.0)):
        assert np.isfinite(figures(udfs.cdsGrid(today, proxies, recovery, rate))[has_one]).all()


def test_only_the_tenor_that_kinks_is_left_out():
    quotes = [["Name", "Rating", "1Y", "3Y", "5Y"], ["P", "B", 3000, 3000, 3000], ["Q", "B", None, 120, 150]]
    quotes += [[name, "B", None, 120, 150] for name in "RS"]
    proxy = udfs.cdsProxy(quotes, [["Name", "Rating"], ["X", "B"]])[1]
    assert proxy[1:] == ["", pytest.approx((3000 * 120**3) ** 0.25), pytest.approx((3000 * 150**3) ** 0.25)]


@pytest.mark.parametrize(("unit", "scale"), [("bp", 1), ("percent", 100), ("decimal", 1e4)])
def test_the_result_feeds_grid_book_and_cva_under_the_same_settings(unit, scale):
    quotes = [["Code", "Rating", "Tier", "5Y"], ["P", "A", "SNRFOR", 60 / scale], ["P", "A", "SUBLT2", 150 / scale]]
    names = [["Code", "Rating", "Seniority", "Recovery"], ["X", "A", "Sub", 0.2], ["X", "A", "Senior", None]]
    settings = f"spread unit={unit}; name column=Code; exposure=discounted"
    proxies = udfs.cdsProxy(quotes, names, settings)
    assert column(proxies[1:], 1) == pytest.approx([150, 60])
    by_hand = [["Name", "5Y", "Recovery"], ["X", 150, 0.2]]
    survival = udfs.cdsGrid(TODAY, by_hand, None, 0.03)[1][1]
    assert udfs.cdsGrid(TODAY, proxies, 0.4, 0.03, settings)[1][1] == pytest.approx(survival)
    trades = [["Code", "Tier", "Side", "Notional", "Maturity", "Coupon"], ["X", "SNRFOR", "Buy", 1e7, "5Y", 100]]
    assert udfs.cdsBook(TODAY, trades, proxies, 0.4, 0.03, settings)[1][4] == pytest.approx(60)
    cva = udfs.cdsCva(TODAY, [["Date", "EPE"], ["2031-06-20", 1e6]], proxies[:2], 0.4, 0.03, settings)[0][1]
    assert cva == pytest.approx(0.8e6 * (1 - survival))


def test_of_a_history_one_day_is_chosen():
    quotes = [["Date", *QUOTES[0]], *([TODAY, *row] for row in QUOTES[1:])]
    quotes += [["2026-05-06", *row[:3], 2 * row[3], 2 * row[4]] for row in QUOTES[1:]]
    assert_refused(udfs.cdsProxy(quotes, NAMES), f"valuation date={TODAY}")
    assert udfs.cdsProxy(quotes, NAMES, f"valuation date={TODAY}")[1][1] == pytest.approx(150)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((changed(QUOTES, 2, 4, 0), NAMES), ["row 3 (Q), 5Y", "positive", "leave the cell empty"]),
        ((changed(QUOTES, 2, 4, -5), NAMES), ["row 3 (Q), 5Y", "-5"]),
        ((QUOTES, [["Name", "Region"], ["X", "Asia"]]), ["no factor in common", '"Rating", "Sector"', "Region"]),
        ((changed(QUOTES, 0, 1, "ImpliedRating"), [["Name", "ImpliedRating"], ["X", "A"]]), ["implied rating"]),
        ((changed(changed(QUOTES, 0, 1, "S&P"), 0, 2, "Fitch"), NAMES), ["could each be the Rating", "ignore columns"]),
        ((QUOTES, NAMES[:1]), ["no rows", "a row a name"]),
        ((QUOTES, [row[1:] for row in NAMES]), ["lacks Name"]),
        ((QUOTES, NAMES, "quote=upfront; coupon=100"), ["made from spreads"]),
        ((QUOTES, NAMES, METHODS[1], "factors"), ["no factors"]),
        ((QUOTES, NAMES, None, "errors"), ["Did you mean error"]),
    ],
)
def test_refusals(arguments, words):
    assert_refused(udfs.cdsProxy(*arguments), *words)


def test_the_python_twin():
    quotes, names = (pd.DataFrame(rows[1:], columns=rows[0]) for rows in (QUOTES, [*NAMES, ["Y", "A", "Shipping"]]))
    with pytest.raises(cdsxl.InputError, match="Shipping"):
        cdsxl.proxy(quotes, names)
    proxies = cdsxl.proxy(quotes, names, on_error="report")
    assert proxies.loc["X", "5Y"] == pytest.approx(300)
    assert "Shipping" in proxies.loc["Y", "Error"]
    assert cdsxl.grid(TODAY, proxies, 0.4, 0.03, on_error="report")["Error"].astype(bool).tolist() == [False, True]
    assert cdsxl.proxy(quotes, names, measure="factors").columns.tolist() == ["Level", "1Y", "5Y"]


def test_a_proxy_at_dated_maturities_feeds_a_grid_under_any_spread_unit():
    quotes = [["Name", "Rating", "2029-06-20", "2031-06-20"], ["a", "A", 1.0, 1.2], ["b", "BB", 3.0, 3.3]]
    proxy = udfs.cdsProxy(quotes, [["Name", "Rating"], ["x", "A"]], "spread unit=percent")
    ours, peers = (udfs.cdsGrid(TODAY, table, 0.4, 0.03, "spread unit=percent") for table in (proxy, quotes))
    assert ours[0] == peers[0]
    assert ours[1][1:] == pytest.approx(peers[1][1:], abs=1e-14)  # its only peer's
