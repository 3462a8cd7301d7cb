"""Books in several currencies, profit and loss, and scenarios."""

import resource
import time

import numpy as np

from tests.benchmarks.market import FACTORS, RECOVERY, TODAY, from_vba, grid_of, spreads_of, trades_of
from tests.benchmarks.peer import quantlib_timer
from tests.benchmarks.timing import duration, in_new_python, median_of, rounded, seconds
from tests.support import SWAPS

RANDOM = np.random.default_rng(4)
TRADES, NAMES = 10_000, 500
book, scenarios, pnl = map(from_vba, ("cdsBook", "cdsScenarios", "cdsPnl"))


def book_timer(currencies):
    of_names = {f"Name {number}": currencies[number % len(currencies)] for number in range(NAMES)} | {
        "Name": "Currency"
    }
    trades = [[*row, of_names[row[0]]] for row in trades_of(RANDOM, TRADES, NAMES)]
    rates = [["Currency", "Tenor", "Rate"], *([code, *row] for code in currencies for row in SWAPS)]

    def grids():
        return [[[*row, of_names[row[0]]] for row in grid_of(spreads_of(RANDOM, NAMES))] for _ in range(3)]

    return lambda: seconds(lambda quotes: book(TODAY, trades, quotes, RECOVERY, rates), grids())


def pnl_timer():
    trades = trades_of(RANDOM, TRADES, NAMES)

    def run(spreads):
        return pnl(TODAY - 7, TODAY, trades, grid_of(spreads), grid_of(1.02 * spreads), RECOVERY, 0.031, 0.03)

    return lambda: seconds(run, [spreads_of(RANDOM, NAMES) for _ in range(3)])


def parallel_moves(count):
    moves = np.column_stack((np.arange(count), RANDOM.uniform(0.7, 2, count), RANDOM.uniform(0, 20, count)))
    return [["Scenario", "Spread factor", "Spread shift"], *moves.tolist()]


def moves_by_name(count):
    rows = (
        [float(scenario), f"Name {name}", RANDOM.uniform(0.7, 2)] for scenario in range(count) for name in range(NAMES)
    )
    return [["Scenario", "Name", "Spread factor"], *rows]


def with_rate_shifts(table):
    return [[*row, RANDOM.uniform(-50, 50) if number else "Rate shift"] for number, row in enumerate(table)]


def scenario_timer(table):
    trades = trades_of(RANDOM, TRADES, NAMES)

    def run(quotes):
        return scenarios(TODAY, trades, quotes, RECOVERY, FACTORS, table)

    return lambda: seconds(run, [grid_of(spreads_of(RANDOM, NAMES))])


def ten_thousand_scenarios():
    """Prints the seconds taken and the peak memory in MB."""
    start = time.process_time()
    scenario_timer(parallel_moves(10_000))()
    print(f"{time.process_time() - start:.0f}", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024)


def rows():
    one, four, period = median_of(book_timer(["USD"]), book_timer(["USD", "EUR", "GBP", "JPY"]), pnl_timer())
    yield (
        "`cdsBook`, 10,000 trades on 500 names in four currencies",
        f"{rounded(four / one)} times the time of one currency",
    )
    yield "`cdsPnl` on that book in one currency", f"{duration(period)}; {rounded(period / one)} times `cdsBook`"
    few, many, by_name, with_rates, theirs = median_of(
        scenario_timer(parallel_moves(200)),
        scenario_timer(parallel_moves(2_000)),
        scenario_timer(moves_by_name(200)),
        scenario_timer(with_rate_shifts(parallel_moves(200))),
        quantlib_timer(RANDOM, 1_000, 200 * NAMES),
    )
    yield (
        "`cdsScenarios`, 200 on 10,000 trades and 500 names",
        f"{duration(few)}; {rounded(theirs / few)} times as fast as QuantLib strips their curves",
    )
    yield "The same with a row for each name in each scenario", f"{rounded(theirs / by_name)} times as fast"
    yield "The same with another rate shift in each scenario", f"{rounded(theirs / with_rates)} times as fast"
    yield "`cdsScenarios`, 2,000", f"{rounded(many / few)} times the time of 200"
    code = "from tests.benchmarks.books import ten_thousand_scenarios; ten_thousand_scenarios()"
    taken, memory = in_new_python("-c", code)[1].split()
    yield "`cdsScenarios`, 10,000", f"{taken} s, and {rounded(float(memory))} MB for the whole process"
