"""A book of trades: value, risk, and CS01 by tenor."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import InputError
from cdsxl.jobs.books.groups import Groups, grouped, groups_of
from cdsxl.jobs.books.portfolio import Batch, Portfolio, read_portfolio
from cdsxl.progress import Progress, no_progress
from cdsxl.reading.tables.named_columns import column_of, no_such_heading, read_by, read_columns
from cdsxl.reading.values.cells import Cell, shown, squeezed
from cdsxl.reading.values.table import Given
from cdsxl.writing.book_columns import Pick, Picked
from cdsxl.writing.results import Result

_BUMPED_QUOTES_AT_ONCE = 400_000  # names x pillars x bumps; bounds the memory, and paces the progress bar
PAR_SPREAD = "Par spread"
FIGURES: dict[str, Callable[[Batch], Floats]] = {
    "Principal": lambda batch: batch.value.principal,
    "Accrued": lambda batch: batch.value.accrued,
    "Cash amount": lambda batch: batch.value.cash_amount,
    PAR_SPREAD: lambda batch: batch.value.par_spread,
    "CS01": lambda batch: batch.value.cs01,
    "IR01": lambda batch: batch.value.ir01,
    "Recovery01": lambda batch: batch.value.recovery01,
    "Jump to default": lambda batch: batch.jump_to_default,
}


def book(
    trade_date: Given,
    trades: Given,
    quotes: Given,
    recovery: Given,
    rates: Given,
    settings: Given,
    by: Given = None,
    columns: Given = None,
) -> Picked:
    portfolio = read_portfolio(trade_date, trades, quotes, recovery, rates, settings)
    groups = groups_of(heading, portfolio) if (heading := read_by(by)) else None
    picks = picks_of(columns, list(FIGURES), portfolio, groups)
    result = valued(portfolio, [figure for figure in FIGURES if not picks or Pick(figure) in picks])
    return Picked(groups.add_up(result, [PAR_SPREAD]) if groups else result, picks)


def buckets(
    trade_date: Given, trades: Given, quotes: Given, recovery: Given, rates: Given, settings: Given, by: Given = None
) -> Result:
    portfolio = read_portfolio(trade_date, trades, quotes, recovery, rates, settings)
    return grouped(valued(portfolio, (), list(portfolio.curves.tenors.values())), by, portfolio)


def valued(
    portfolio: Portfolio, figures: Sequence[str], tenors: Sequence[Cell] = (), progress: Progress = no_progress
) -> Result:
    """`figures`, then CS01 by tenor if `tenors` gives its headings: all from one strip of each curve."""

    def of_batch(batch: Batch) -> list[Floats]:
        by_tenor = portfolio.curves.tenors if tenors else {}
        return [*(FIGURES[figure](batch) for figure in figures), *_buckets(batch, list(by_tenor))]

    at_once = _BUMPED_QUOTES_AT_ONCE // portfolio.curves.pillars_a_curve
    result = portfolio.by_trade([*figures, *tenors], of_batch, at_once, progress)
    if PAR_SPREAD not in figures:
        return result
    dead, column = np.flatnonzero(portfolio.trades.dead), figures.index(PAR_SPREAD)
    result.values[dead, column] = np.nan
    return replace(result, blanks=result.blanks | {(row, column) for row in dead.tolist()})


def _buckets(batch: Batch, maturities: Sequence[float]) -> list[Floats]:
    by_pillar = dict(zip(batch.value.quotes.pillars, batch.value.cs01_by_pillar, strict=True)) if maturities else {}
    return [by_pillar.get(maturity, np.zeros(len(batch.rows))) for maturity in maturities]


def picks_of(columns: Given, figures: Sequence[str], portfolio: Portfolio, groups: Groups | None) -> list[Pick]:
    """A heading of the result comes before one of the trades, and that before one of the quotes."""
    label = groups.heading if groups else "Name"
    of_result = {squeezed(heading): heading for heading in (label, *figures)}

    def pick(heading: str) -> Pick | None:
        if squeezed(heading) in of_result:
            return Pick(of_result[squeezed(heading)])
        if own := column_of(portfolio.trades, heading):
            return Pick(*own)
        if quoted := column_of(portfolio.curves.table, heading):
            return Pick(quoted[0], [quoted[1][curve] if curve >= 0 else None for curve in portfolio.matches.curves])
        return None

    picks: dict[str, Pick] = {}
    for heading in read_columns(columns, lambda text: pick(text) is not None):
        chosen = pick(heading)
        if chosen is None:
            raise no_such_heading(
                "columns", heading, [label, *figures, *(() if groups else portfolio.trades.other_columns)]
            )
        if groups and chosen.cells is not None:
            raise InputError(
                f"columns: {shown(heading)} belongs to single trades, but by gives a row for each {label}. Leave out "
                f"by, or choose among {', '.join(figures)}"
            )
        picks.setdefault(chosen.heading, chosen)
    return [Pick(label), *picks.values()] if groups and picks and label not in picks else list(picks.values())
