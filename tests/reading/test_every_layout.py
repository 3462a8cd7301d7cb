"""One set of quotes, written out in every layout, gives the same curves: from ranges, DataFrames and files."""

import datetime as dt
import random

import pandas as pd
import pytest

import cdsxl
from cdsxl import udfs
from tests.cli.running import run, write
from tests.reading.files.saving import as_text
from tests.support import day, turned

RATE, RECOVERY = 0.03, 0.4


class Market:
    """Illustrative spreads by day, name and tenor."""

    def __init__(self, seed):
        dice = self.dice = random.Random(seed)
        first = dt.date(2016, 1, 4) + dt.timedelta(dice.randrange(3600))
        self.days = [str(first + dt.timedelta(gap + step)) for step, gap in enumerate((0, 0, 95))]
        if dice.random() < 0.5:
            self.days.reverse()
        self.names = dice.sample(["ORVM", "PELA", "VESB", "KAIDO", "Zephyr"], dice.choice([2, 3]))
        self.tenors = sorted(dice.sample(["1Y", "3Y", "5Y", "7Y"], dice.choice([2, 3])))
        levels = {(date, name): dice.uniform(40, 600) for date in self.days for name in self.names}
        self.spreads = {
            (date, name, tenor): round(level * (1 + int(tenor[0]) / 20), 2)
            for (date, name), level in levels.items()
            for tenor in self.tenors
        }

    def survival(self):
        """Curve by curve, from two bare columns."""
        expected = {}
        for date in self.days:
            for name in self.names:
                quotes = [[tenor, self.spreads[date, name, tenor]] for tenor in self.tenors]
                curve = udfs.cdsCurve(date, quotes, RECOVERY, RATE)[1:]
                expected |= {(date, name, tenor): row[1] for tenor, row in zip(self.tenors, curve, strict=True)}
        return expected

    def across(self, *headers):
        series = [(name, tenor) for name in self.names for tenor in self.tenors]
        top = [[corner, *(heading(*each) for each in series)] for corner, heading in headers]
        return [*top, *([date, *(self.spreads[date, *each] for each in series)] for date in self.days)]

    def by_row(self, header, row):
        rows = [
            row(date, name, [self.spreads[date, name, t] for t in self.tenors])
            for date in self.days
            for name in self.names
        ]
        return [header, *rows]

    def long(self, header, row):
        rows = [row(*key, spread) for key, spread in self.spreads.items()]
        self.dice.shuffle(rows)
        return [header, *rows] if header else rows


def ticker(name, tenor):
    return f"{name} CDS EUR SR {tenor} D14 Corp"


LAYOUTS = {
    "terminal tickers": lambda m: m.across(("Date", ticker)),
    "name and tenor": lambda m: m.across((None, "{}_{}".format)),
    "fields under tickers": lambda m: m.across(
        ("", ticker), ("", lambda *_: "Last Price"), ("Dates", lambda *_: "PX_LAST")
    ),
    "tenors under names": lambda m: m.across(("Name", lambda name, _: name), ("Date", lambda _, tenor: tenor)),
    "a grid a day": lambda m: m.by_row(["Date", "Name", *m.tenors], lambda date, name, spreads: [date, name, *spreads]),
    "composite": lambda m: m.by_row(
        [
            "Date",
            "Ticker",
            "Tier",
            "Ccy",
            "DocClause",
            *(f"Spread{t.lower()}" for t in m.tenors),
            "Recovery",
            "Depth5y",
        ],
        lambda date, name, spreads: [
            date,
            name,
            "SNRFOR",
            "EUR",
            "MM14",
            *(f"{s / 100:.4f}%" for s in spreads),
            "40%",
            5,
        ],
    ),
    "long": lambda m: m.long(["Date", "Name", "Tenor", "Spread"], lambda *row: list(row)),
    "long, turned": lambda m: turned(m.long(["Date", "Name", "Tenor", "Spread"], lambda *row: list(row))),
    "long, with row numbers and kinds": lambda m: m.long(
        ["", "Quote", "Term", "Quote type", "Entity", "As of"],
        lambda date, name, tenor, spread: [m.dice.randrange(10**4), spread, int(tenor[0]), "Par", name, date],
    ),
    "German": lambda m: m.long(
        ["Datum", "Emittent", "Laufzeit", "Aufschlag"], lambda d, n, t, s: [d, n, f"{t[0]} Jahre", s]
    ),
    "Japanese": lambda m: m.long(["日付", "銘柄", "期間", "スプレッド"], lambda d, n, t, s: [d, n, f"{t[0]}年", s]),
    "tickers down": lambda m: m.long(["Date", "Security", "PX_LAST"], lambda d, n, t, s: [d, ticker(n, t), s]),
    "a risk engine's keys": lambda m: m.long(
        None, lambda d, n, t, s: [d, f"CDS/CREDIT_SPREAD/{n}/SNRFOR/EUR/{t}", f"{s / 1e4:.6f}"]
    ),
    "tenors down and names across": lambda m: [
        ["Date", "Tenor", *m.names],
        *([date, tenor, *(m.spreads[date, name, tenor] for name in m.names)] for date in m.days for tenor in m.tenors),
    ],
}
every_layout = pytest.mark.parametrize("layout", LAYOUTS)
seeds = pytest.mark.parametrize("seed", range(4))


def by_key(header, rows, date):
    return {
        (date(row[0]), *title.split()): cell for row in rows for title, cell in zip(header[1:], row[1:], strict=True)
    }


@every_layout
@seeds
def test_a_range(layout, seed):
    market = Market(seed)
    header, *rows = udfs.cdsHistory(LAYOUTS[layout](market), RECOVERY, RATE)
    assert by_key(header, rows, {day(date): date for date in market.days}.get) == pytest.approx(
        market.survival(), abs=1e-13
    )


@pytest.mark.parametrize("layout", [layout for layout in LAYOUTS if "turned" not in layout])
@seeds
def test_a_file(layout, seed, tmp_path):
    market = Market(seed)
    rows = [["" if cell is None else cell for cell in row] for row in LAYOUTS[layout](market)]
    outcome = run("strip", write(tmp_path / "q.csv", as_text(rows)), "--rates", "3%", "--format", "csv")
    ours = {
        (each["date"], each["name"], each["maturity"].removesuffix(".0").removesuffix("Y") + "Y"): float(
            each["survival"]
        )
        for each in outcome.records()
    }
    assert ours == pytest.approx(market.survival(), abs=1e-13), outcome.err


@every_layout
def test_a_dataframe(layout):
    market = Market(9)
    rows = LAYOUTS[layout](market)
    frame = pd.DataFrame(rows) if "keys" in layout or "under" in layout else pd.DataFrame(rows[1:], columns=rows[0])
    result = cdsxl.history(frame, RECOVERY, RATE).reset_index()
    assert by_key(list(result), result.values.tolist(), lambda date: str(date.date())) == pytest.approx(
        market.survival(), abs=1e-13
    )


def test_a_dataframe_with_two_levels_of_columns():
    market = Market(5)
    frame = pd.Series(market.spreads).unstack([1, 2]).set_axis(pd.to_datetime(sorted(market.days)))
    result = cdsxl.history(frame, RECOVERY, RATE).reset_index()
    assert by_key(list(result), result.values.tolist(), lambda date: str(date.date())) == pytest.approx(
        market.survival(), abs=1e-13
    )


@every_layout
def test_a_book_takes_its_own_day_from_any_history(layout):
    market = Market(6)
    date = market.days[1]
    trades = [
        ["Name", "Side", "Notional", "Maturity", "Coupon"],
        *([name, "Buy", 1e7, "3Y", 100] for name in market.names),
    ]
    plain = [
        ["Name", *market.tenors],
        *([name, *(market.spreads[date, name, t] for t in market.tenors)] for name in market.names),
    ]
    ours, expected = (udfs.cdsBook(date, trades, quotes, RECOVERY, RATE) for quotes in (LAYOUTS[layout](market), plain))
    assert ours[1:] == [pytest.approx(row, abs=1e-5) for row in expected[1:]]


ONE_TENOR = {
    "names across": lambda rows, names: [["Date", *names], *rows],
    "with row numbers": lambda rows, names: [["", "Date", *names], *([at, *row] for at, row in enumerate(rows))],
    "days across": lambda rows, names: turned([["Date", *names], *rows]),
    "a list a day": lambda rows, names: [
        ["Date", "Country", "Last"],
        *([row[0], name, cell] for row in rows for name, cell in zip(names, row[1:], strict=True)),
    ],
    "with room to paste": lambda rows, names: [
        [*row, None] for row in [["Date", *names], *rows, [None] * (1 + len(names))]
    ],
}


@pytest.mark.parametrize("layout", ONE_TENOR)
@seeds
def test_a_history_of_one_tenor(layout, seed):
    market = Market(seed)
    tenor = market.tenors[0]
    rows = [[date, *(market.spreads[date, name, tenor] for name in market.names)] for date in market.days]
    quotes = ONE_TENOR[layout](rows, market.names)
    header, *result = udfs.cdsHistory(quotes, RECOVERY, RATE, f"tenor={tenor}")
    expected = market.survival()
    assert header == ["Date", *market.names]
    assert result == [
        pytest.approx([day(date), *(expected[date, name, tenor] for name in market.names)], abs=1e-13)
        for date in market.days
    ]
    for date in ("2010-01-04", *market.days, "2030-01-02"):
        for function in (udfs.cdsGrid, udfs.cdsCurve):
            ((refusal,),) = function(date, quotes, RECOVERY, RATE)
            assert "history" in refusal
