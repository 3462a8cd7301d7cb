"""An illustrative book with two tiers, two currencies and an index, and seeded books of single names."""

import numpy as np

from tests.support import SWAPS, day

QUOTES = [
    ["Name", "Tier", "Currency", "Sector", "1Y", "3Y", "5Y", "Recovery"],
    ["Alpha", "SNRFOR", "USD", "Banks", 40, 62, 81, 0.4],
    ["Alpha", "SUBLT2", "USD", "Banks", 95, 140, 188, 0.2],
    ["Beta", "SNRFOR", "EUR", "Energy", 210, 334, 427, 0.35],
    ["Main", "SNRFOR", "EUR", "Index", None, 41, 58, 0.4],
]
BLOTTER = [
    ["Trade ID", "Name", "Side", "Notional", "Maturity", "Coupon", "Seniority", "Ccy",
     "Factor", "Constituents", "Status", "Trader"],
    ["T1", "Alpha", "Buy", 10e6, "2030-12-20", 100, "Senior", "USD", None, None, "Live", "North"],
    ["T2", "Alpha", "Sell", 4e6, "2029-06-20", 100, "Sub", "USD", None, None, "Live", "South"],
    ["T3", "Beta", "Sell", 5e6, "2028-09-20", 500, "Senior", "EUR", None, None, None, "North"],
    ["T4", "Main", "Buy", 25e6, "2030-06-20", 100, None, "EUR", 0.984, 125, "Live", "south"],
    ["T5", "Nobody", "Buy", 9e6, "2030-06-20", 100, None, "GBP", None, None, "Cancelled", "North"],
]  # fmt: skip
EURO_SWAPS = [["1Y", 0.021], ["2Y", 0.022], ["5Y", 0.024], ["10Y", 0.027]]
RATES = [["Currency", "Tenor", "Rate"], *(["USD", *row] for row in SWAPS), *(["EUR", *row] for row in EURO_SWAPS)]
IN_DOLLARS = "report currency=USD; fx=EURUSD 1.25"
TENORS = ["6M", "1Y", "3Y", "5Y", "10Y"]
# Before, on and after a coupon date that is a Saturday, and a roll; a Friday and a Sunday; a leap day.
DATES = ["2026-06-18", "2026-06-19", "2026-06-20", "2026-06-21", "2026-06-22", "2027-03-19", "2027-03-20", "2028-02-29"]


def figures(result):
    """The numbers under the header, with NaN for an empty cell. A failure cannot pass for one."""
    return np.array([[np.nan if cell == "" else cell for cell in row[1:]] for row in result[1:]], dtype=float)


def seeded_quotes(random, names=4):
    levels = random.uniform(30, 700, (names, 1)) * np.array([0.5, 1, 3, 5, 10]) ** random.uniform(0.02, 0.2, (names, 1))
    rows = [[f"N{name}", *row, random.uniform(0.2, 0.5)] for name, row in enumerate(levels.tolist())]
    rows[1][3] = None
    return [["Name", *TENORS, "Recovery"], *rows]


def seeded_trades(random, today, count=12, names=4):
    """Standard and odd maturities, from tomorrow to beyond the last quote."""
    standard = [
        date
        for year in range(2026, 2038)
        for month in (3, 6, 9, 12)
        if (date := day(f"{year}-{month:02}-20")) > day(today)
    ]
    dates = [
        day(today) + 1,
        standard[0],
        day(today) + int(random.integers(2, 900)),
        *random.choice(standard, count - 3).tolist(),
    ]
    rows = (
        [
            f"N{row % names}",
            str(random.choice(["Buy", "Sell"])),
            1e6 * int(random.integers(1, 11)),
            date,
            int(random.choice([100, 500])),
        ]
        for row, date in enumerate(dates)
    )
    return [["Name", "Side", "Notional", "Maturity", "Coupon"], *rows]
