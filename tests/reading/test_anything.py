"""Whatever a worksheet function is given, it answers with finite numbers or an explained failure."""

import datetime as dt
import math
import os
import random
from decimal import Decimal

import pytest

from cdsxl import udfs
from cdsxl.catalog import FUNCTIONS
from cdsxl.writing.results import FailureText
from tests.support import BONDS, CURVE, GRID, MODELS, NA, SWAPS, TODAY, TRADES, turned

ROUNDS = int(os.environ.get("CDSXL_FUZZ_ROUNDS", "400"))
CELLS = [
    *(None, "", " ", True, False, NA, -2146826243, "#N/A", "#REF!", math.inf, -math.inf, math.nan, Decimal("NaN")),
    *(
        0,
        0.0,
        -0.0,
        -1,
        1,
        1e-300,
        1e-9,
        1e-6,
        1e300,
        10**400,
        0.999999999,
        0.4,
        -0.09,
        0.24,
        5,
        19.9,
        100,
        20_000,
        9e6,
    ),
    *(
        46149,
        46150.5,
        82_000,
        20260507,
        99999999,
        Decimal("0.4"),
        dt.date(2031, 6, 20),
        dt.datetime(1, 1, 1),
        dt.time(1),
    ),
    *("5Y", "0M", "1M", "100Y", "1W", "1D", "99999D", "40%", "100%", "-25%", "1,234", "03/04/2026", "2299-12-31"),
    *("abc", "Name", "Maturity", "Recovery", "Spread", "Date", "Buy", "Alpha", "=", "²", "٣", "\0", "x" * 5000),
    *(b"5", 1j, [1], {}),
]
SETTINGS = [
    *("quote=survival", "quote=hazard", "quote=upfront; coupon=500", "quote=quoted spread; coupon=100"),
    *("negative hazard=allow", "negative hazard=floor", "spread unit=percent", "spread unit=bp", "frequency=1"),
    *("default steps=5", "roll=quarterly", "holidays=2026-06-22"),
    *("quote=price; coupon=100", "maturity unit=months", "maturity unit=days", "not quoted=#N/A", "name column=Date"),
]
GOOD = {
    **{"curves": CURVE, "recovery": 0.4, "at": [[0.5, "7Y"]], "start": 0.25, "tradeDate": TODAY, "trades": TRADES},
    **{"tenors": [["1Y"], ["5Y"]], "coupon": 100, "notional": 1e7, "spread": 141, "upfront": 2},
    **{"startDate": "2026-03-02", "endDate": TODAY, "startQuotes": GRID, "endQuotes": GRID, "horizon": "3M"},
    **{
        "startRates": 0.03,
        "endRates": SWAPS,
        "constituents": GRID,
        "index": [["2029-06-20", 160], ["2031-06-20", 200]],
    },
    **{"ownQuotes": [["5Y", 60]], "ownRecovery": 0.3, "names": [["Name", "Rating"], ["X", "A"], ["Y", "BB"]]},
    **{"expiry": "2026-09-16", "strike": [[150], [210]], "volatility": 0.5, "premium": 300, "kind": "Payer"},
    "bonds": BONDS,
    "exposure": [["Date", "EPE", "ENE"], [TODAY, 1, 0], ["1Y", 5, -3], ["5Y", 2, -1]],
    "scenarios": [
        ["Scenario", "Name", "Spread shift", "Rate shift", "Default"],
        ["Up", None, 5, 1, None],
        ["Fails", "Beta", None, None, "yes"],
    ],
}
HISTORIES = [
    [["Date", "Alpha", "Beta"], ["2026-05-06", 50, 90], [TODAY, 51, 92]],
    [["Date", "Name", "Tier", "Tenor", "Spread"], [TODAY, "Alpha", "SR", "1Y", 50], [TODAY, "Alpha", "SR", "5Y", 90]],
    [[None, "Alpha CDS USD SR 5Y D14 Corp"], ["Date", "PX_LAST"], ["2026-05-06", 50], [TODAY, 51]],
    [[TODAY, "CDS/CREDIT_SPREAD/Alpha/SNRFOR/USD/5Y", 0.01], [TODAY, "RECOVERY_RATE/RATE/Alpha/SNRFOR/USD", 0.3]],
]
QUOTES = {
    "cdsCurve": [[["1Y", 50], ["5Y", 90]]],
    "cdsCva": [[["1Y", 50], ["5Y", 90]], GRID[:2]],
    "cdsLegs": [141, [["1Y", 50], ["5Y", 90]]],
    **{name: [200, GOOD["index"]] for name in ("cdsOption", "cdsOptionVol")},
    "cdsHistory": HISTORIES,
    "cdsProxy": [[["Name", "Rating", "1Y", "5Y"], ["P", "A", 20, 40], ["Q", "A", 50, 90], ["R", "BB", 150, 200]]],
}


def good_argument(function, name, dice):
    if name == "settings":
        pairs = ["currency=USD; tenor=5Y; exposure=discounted", f"valuation date={TODAY}"][
            : dice.choice([1, 2, 2])
        ] + dice.sample(SETTINGS, 1)
        return [pair.split("=") for pair in "; ".join(pairs[: dice.choice([2, 3])]).split("; ")]
    choices = {
        "quotes": QUOTES.get(function, [GRID] * 8 + HISTORIES),
        "table": [CURVE, GRID, TRADES, [["Tenor", "Rate"], *SWAPS], *HISTORIES],
        "maturity": ["2031-06-20"] if "Option" in function else ["5Y"],
        "by": [None, "Total", "Side"],
        "columns": [None, "Side, CS01"],
        "rates": [0.03, SWAPS, [["2027-05-07", 0.97], ["2036-05-07", 0.7]]],
        "model": MODELS,
        "measure": [None, "error", "factors", "peers"] if function == "cdsProxy" else [None, "marginal", "annual"],
    }
    return dice.choice(choices[name]) if name in choices else GOOD[name]


def spoiled(value, dice):
    rows = [list(row) for row in value] if isinstance(value, list) else [[value]]
    way, row = dice.random(), dice.choice(rows)
    if way < 0.7:
        row[dice.randrange(len(row))] = dice.choice(CELLS)
    elif way < 0.75:
        return dice.choice(CELLS)
    elif way < 0.8:
        return turned(rows)
    elif way < 0.85:
        row.pop()
    elif way < 0.9:
        rows.remove(row)
    else:
        return [dice.choices(CELLS, k=dice.randrange(5)) for _ in range(dice.randrange(5))]
    return rows


@pytest.mark.parametrize("name", [name for name, function in FUNCTIONS.items() if function.arguments])
def test_any_input_gives_numbers_or_a_reason(name):
    dice, answered = random.Random(name), 0
    for _ in range(ROUNDS):
        arguments = [good_argument(name, argument.name, dice) for argument in FUNCTIONS[name].arguments]
        for index in dice.sample(range(len(arguments)), dice.choice([1, 1, 2])):
            arguments[index] = spoiled(arguments[index], dice)
        result = getattr(udfs, name)(*arguments)
        assert len({len(row) for row in result}) == 1, arguments
        cells = [cell for row in result for cell in row]
        assert cells, arguments
        for cell in cells:
            if isinstance(cell, FailureText):
                assert "internal fault" not in cell, arguments
                assert 20 < len(cell) < 600, arguments
            elif not isinstance(cell, str):
                assert type(cell) is float, arguments
                assert math.isfinite(cell), arguments
        answered += any(type(cell) is float for cell in cells)
    assert answered > ROUNDS / 100  # so that the inputs reach the solvers
