import numpy as np
import pandas as pd
import pytest

import cdsxl
from cdsxl import udfs
from cdsxl.jobs.books import scenarios as job
from cdsxl.market import positions
from cdsxl.reading.tables.scenarios import MAX_SCENARIOS
from tests.jobs.books.mixed_book import BLOTTER, DATES, IN_DOLLARS, QUOTES, RATES, figures, seeded_quotes, seeded_trades
from tests.jobs.books.test_books import UPFRONTS
from tests.support import (
    GRID,
    MONEY,
    SWAPS,
    TODAY,
    TRADES,
    assert_failure,
    assert_refused,
    changed,
    close,
    column,
    day,
    turned,
)
from tests.worked_cases import assert_group

SMALL_MOVES = [
    ["Scenario", "Spread shift", "Rate shift", "Default"],
    ["CS01", 1, None, None],
    ["IR01", None, 1, None],
    ["Jump to default", None, None, "yes"],
]


def run(table, by=None, settings=IN_DOLLARS, trades=BLOTTER):
    return udfs.cdsScenarios(TODAY, trades, QUOTES, 0.4, RATES, table, settings, by)


def principals(quotes=QUOTES, rates=RATES):
    return figures(udfs.cdsBook(TODAY, BLOTTER, quotes, 0.4, rates, IN_DOLLARS))[:, 0]


def assert_small_moves_are_risk(today, trades, quotes, rates, settings):
    trades = [[*row, number or "Number"] for number, row in enumerate(trades)]
    risk = udfs.cdsBook(today, trades, quotes, 0.4, rates, settings, None, "Name, CS01, IR01, Jump to default")
    moves = udfs.cdsScenarios(today, trades, quotes, 0.4, rates, SMALL_MOVES, settings, "Number")
    np.testing.assert_allclose(figures(moves).T, figures(risk), rtol=0, atol=1e-4)


def test_worked_cases():
    assert_group("desk_cases.json", "daily")


@pytest.mark.parametrize("today", DATES)
def test_one_bp_is_cs01_or_ir01_and_a_default_is_jump_to_default(today):
    random = np.random.default_rng(day(today))
    assert_small_moves_are_risk(today, seeded_trades(random, today), seeded_quotes(random), SWAPS, "currency=USD")


@pytest.mark.parametrize(
    ("trades", "quotes", "rates", "settings"),
    [
        (BLOTTER, QUOTES, RATES, IN_DOLLARS),
        (TRADES, UPFRONTS, 0.03, "quote=upfront; coupon=500"),
        (TRADES, GRID, 0.03, "quote=quoted spread; coupon=100"),
        (TRADES, [["Name", "3Y", "10Y"], *([name, 0.95, 0.8] for name in column(GRID)[1:])], 0.03, "quote=survival"),
        ([[*row, cell] for row, cell in zip(TRADES, ("Price", 101, 96, 92), strict=True)], None, 0.03, None),
    ],
)
def test_so_it_is_for_every_kind_of_book(trades, quotes, rates, settings):
    assert_small_moves_are_risk(TODAY, trades, quotes, rates, settings)


def test_rows_apply_in_order_to_the_curves_that_they_name():
    table = [
        [
            "Scenario",
            "Name",
            "Seniority",
            "Ccy",
            "Tenor",
            "Spread factor",
            "Spread shift",
            "Rate shift",
            "Recovery shift",
        ],
        ["Stress", "alpha", None, None, None, None, 10, None, None],
        ["Calm", None, None, None, None, 1, None, None, None],
        [None] * 9,
        ["Stress", None, "Sub", None, "5Y", 2, 5, None, None],
        ["stress", None, None, "EUR", None, None, None, 50, "-10%"],
    ]
    quotes = [QUOTES[0], [*QUOTES[1][:4], 50, 72, 91, 0.4], [*QUOTES[2][:4], 105, 150, 401, 0.2]]
    quotes += [[*row[:-1], row[-1] - 0.1] for row in QUOTES[3:]]
    rates = [[code, tenor, rate + 0.005 if code == "EUR" else rate] for code, tenor, rate in RATES]
    result = run(table, "Trade ID")
    assert turned(result)[0] == ["Scenario", "Stress", "Calm"]
    np.testing.assert_allclose(figures(result)[0], principals(quotes, rates) - principals(), rtol=0, atol=1e-4)
    assert result[2][1:] == close([0] * 5, MONEY)
    assert run(turned(table), "Trade ID") == close(turned(result), MONEY)
    assert run(table, "Trade ID", trades=turned(BLOTTER)) == close(result, MONEY)


def test_the_rest_of_an_index_still_moves_when_one_name_defaults():
    table = [
        ["Scenario", "Name", "Spread shift", "Default"],
        ["A", "Main", 20, "no"],
        ["B", "Main", 0, "yes"],
        ["C", "Main", 20, "yes"],
    ]
    moved, defaulted, both = figures(run(table))[:, 0]
    assert both == pytest.approx(defaulted + moved * 122 / 123)  # 123 of 125 names are left


def test_a_name_may_be_written_as_results_show_it():
    result = run([["Scenario", "Name", "Spread shift"], ["A", "Alpha SUBLT2", 1]], "Trade ID")
    assert [cell != 0 for cell in result[1][1:]] == [False, True, False, False, False]


@pytest.mark.parametrize("by", [None, "Name", "Maturity"])
@pytest.mark.parametrize("policy", ["error", "allow"])
def test_netted_positions_equal_their_trades(by, policy, monkeypatch):
    """Among them are distressed curves, negative hazards, and trades of 30 years and of one day."""
    random = np.random.default_rng(8)
    trades, quotes = seeded_trades(random, TODAY, 40), seeded_quotes(random)
    trades += [["N0", "Buy", 1e7, day(TODAY) + 11_000 - 45 * step, 100] for step in range(50)]
    header, rows = ["Scenario", "Name", "Tenor", "Spread factor", "Spread shift"], []
    rows += [[f"Wide {number}", None, None, random.uniform(0.1, 1.5), random.uniform(0, 50)] for number in range(10)]
    rows += [["Distress", "N2", None, 0, 9000], ["Inverted", "N3", "10Y", 0.3, 0], ["Calm", None, None, 0, 0]]

    def result(worthwhile):
        monkeypatch.setattr(positions, "_WORTHWHILE", worthwhile)
        settings = f"currency=USD; negative hazard={policy}"
        return udfs.cdsScenarios(TODAY, trades, quotes, None, SWAPS, [header, *rows], settings, by)

    for netted, trade_by_trade in zip(result(0), result(np.inf), strict=True):
        assert netted == pytest.approx(trade_by_trade, abs=1e-5)


def test_batches_change_nothing(monkeypatch):
    random = np.random.default_rng(5)
    rows = (
        [f"S{row % 7}", str(random.choice(["Alpha", "Beta"])), random.uniform(0.8, 1.5), row % 3 * 10]
        for row in range(30)
    )
    table = [["Scenario", "Name", "Spread factor", "Rate shift"], *rows]
    together = run(table, "Name")
    monkeypatch.setattr(job, "_TRADES_AT_ONCE", 5)
    np.testing.assert_allclose(figures(run(table, "Name")), figures(together), rtol=0, atol=1e-4)


@pytest.mark.parametrize(
    ("row", "code", "words"),
    [
        (["Beta", "3Y", -300, None], "#NUM!", ["Bad", "Beta", "3Y", "34 bp", "floor of"]),
        (["Beta", "3Y", 50_000, None], "#NUM!", ["Beta", "3Y", "ceiling of"]),
        (["Alpha", None, -50, None], "#NUM!", ["Alpha", "1Y", "-10 bp", "negative hazard=floor"]),
        (["Alpha", None, None, -0.3], "#NUM!", ["Alpha SUBLT2", "-0.1"]),
        (["Alpah", None, 1, None], "#N/A", ["row 2", "Alpah"]),
        (["Main", "1Y", 1, None], "#N/A", ["Main", "1Y"]),
        (["Alpha", "4Y", 1, None], "#N/A", ["4Y"]),
        (["Alpha", "soon", 1, None], "#VALUE!", ["Tenor", "soon"]),
        (["Alpha", None, "10%", None], "#VALUE!", ["Spread shift", "bp"]),
        (["Alpha", None, None, -10], "#VALUE!", ["Recovery shift", "fraction"]),
        (["Alpha", "5Y", 1, -0.1], "#VALUE!", ["a row of its own"]),
    ],
)
def test_a_bad_scenario_fails_alone(row, code, words):
    header, good = ["Scenario", "Name", "Tenor", "Spread shift", "Recovery shift"], ["Good", None, None, 5, None]
    result = run([header, ["Bad", *row], good])
    assert_failure(result[1][1], code, *words)
    assert result[2] == pytest.approx(run([header, good])[1], abs=1e-4)


def test_a_scenario_fails_only_the_groups_that_it_breaks_and_may_be_floored():
    table = [["Scenario", "Spread shift"], ["Rally", -45]]
    _, banks, energy, index = run(table, "Sector")[1]
    assert_failure(banks, "#NUM!", "Alpha SNRFOR")
    assert_failure(index, "#NUM!", "Main")
    assert energy > 0
    assert np.isfinite(figures(run(table, "Sector", IN_DOLLARS + "; negative hazard=floor"))).all()


def test_a_total_is_complete_and_in_one_currency():
    assert_failure(run(SMALL_MOVES, settings=None)[1][1], "#VALUE!", "EUR", "USD", "report currency")
    _, banks, energy, _ = run(SMALL_MOVES, "Sector", None, changed(BLOTTER, 2, 3, "lots"))[3]
    assert_failure(banks, "#VALUE!", "row 3")
    assert isinstance(energy, float)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ([["Scenario", "Spread shift", "Rate shfit"], ["A", 1, 5]], ["Rate shfit", "Did you mean Rate shift"]),
        (
            [["Scenario", "Spread shift", "Sectr"], ["A", 1, "Banks"]],
            ["Did you mean Sector", "give the quotes that column"],
        ),
        ([["Scenario", "Spread shift", "Recovery"], ["A", 1, 0.4]], ["Recovery shift"]),
        ([["Scenario", "Default", "Spread shift (%)"], ["A", "no", 10]], ["Spread shift (%)"]),
        ([["Scenario", "Rate shift"], ["A", 0.01]], ["bp", "Rate shift (bp)"]),
        ([["Scenario", "Spread shift", "Spread shock"], ["A", 1, 2]], ["Spread shock", "spread shift column"]),
        ([["Scenario", "Spread shift"], ["A", 1], [None, 2]], ["row 3", "every row"]),
        ([["Scenario", "Name"], ["A", "Alpha"]], ["at least one"]),
        ([["Scenario", "Spread shift"]], ["no rows", "a row a shock"]),
    ],
)
def test_a_table_that_could_be_misread_is_refused(table, words):
    assert_refused(run(table), *words)


def test_remarks_and_ignored_columns_are_passed_over():
    table = [["Scenario", "Comment", "Owner", "Spread shift (bp)"], ["CS01", "as agreed", "Risk", "1 bp"]]
    assert run(table, settings=IN_DOLLARS + "; ignore columns=Owner") == run(SMALL_MOVES[:2])


def test_a_remark_narrows_where_the_quotes_have_such_a_column():
    table = [["Scenario", "Source", "Spread shift"], ["A", "Energy", 1]]
    result = udfs.cdsScenarios(TODAY, BLOTTER, changed(QUOTES, 0, 3, "Source"), 0.4, RATES, table, IN_DOLLARS)
    assert result == run(changed(table, 0, 1, "Sector"))


def test_too_many_scenarios_are_refused():
    table = [["Scenario", "Spread shift"], *([float(number), 1.0] for number in range(MAX_SCENARIOS + 1))]
    assert_refused(run(table), f"limit is {MAX_SCENARIOS:,}")


def test_historical_scenarios_in_python():
    table = pd.DataFrame({"Spread shift": [1.0, 0.0]}, pd.to_datetime(["2020-03-09", "2020-03-10"]))
    result = cdsxl.scenarios(TODAY, BLOTTER, QUOTES, 0.4, RATES, table, settings=IN_DOLLARS)
    assert list(result.index) == list(table.index)
    assert list(result["Total"]) == pytest.approx([run(SMALL_MOVES)[1][1], 0])
