"""A book of trades: value, risk, and CS01 by tenor."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import InputError
from cdsxl.jobs.books.groups import Groups, grouped, groups_of
from cdsxl.jobs.books.portfolio import Batch, Portfolio, read_portfolio
from cdsxl.market.claims import Claims
from cdsxl.market.conventions import POINTS
from cdsxl.progress import Progress, no_progress
from cdsxl.reading.headers.header import columns_headed
from cdsxl.reading.tables.named_columns import column_of, no_such_heading, read_by, read_columns
from cdsxl.reading.values.cells import Cell, shown, squeezed
from cdsxl.reading.values.table import Given
from cdsxl.writing.book_columns import Pick, Picked
from cdsxl.writing.results import Result

_BUMPED_QUOTES_AT_ONCE = 400_000  # names x pillars x bumps; bounds the memory, and paces the progress bar
PAR_SPREAD = "Par spread"


class Figure(NamedTuple):
    """A column of `cdsBook`."""

    running: Callable[[Batch], Floats]
    in_default: Callable[[Claims], Floats | float] | None = lambda _: 0.0  # None leaves the cell empty
    is_money: bool = True  # any other figure is empty for a trade that has ended, and in a total


FIGURES = {
    "Principal": Figure(lambda batch: batch.value.principal, lambda claims: claims.principal),
    "Accrued": Figure(lambda batch: batch.value.accrued, lambda claims: claims.accrued),
    "Cash amount": Figure(lambda batch: batch.value.cash_amount, lambda claims: claims.principal + claims.accrued),
    PAR_SPREAD: Figure(lambda batch: batch.value.par_spread, None, is_money=False),
    "CS01": Figure(lambda batch: batch.value.cs01),
    "IR01": Figure(lambda batch: batch.value.ir01),
    "Recovery01": Figure(lambda batch: batch.value.recovery01, lambda claims: claims.recovery01),
    "Jump to default": Figure(lambda batch: batch.jump_to_default),
}
FURTHER_FIGURES = {  # shown only if `columns` asks for them
    "Points upfront": Figure(lambda batch: batch.value.points, lambda claims: claims.points, is_money=False),
    "Clean price": Figure(lambda batch: POINTS - batch.value.points, lambda claims: POINTS - claims.points, False),
    "Quoted spread": Figure(lambda batch: batch.value.quoted_spread, None, is_money=False),
    "Risky annuity": Figure(lambda batch: batch.value.annuity, is_money=False),
}
_EVERY_FIGURE = FIGURES | FURTHER_FIGURES
NOT_ADDED = [heading for heading, figure in _EVERY_FIGURE.items() if not figure.is_money]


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
    picks = picks_of(columns, list(FIGURES), portfolio, groups, list(FURTHER_FIGURES))
    result = valued(portfolio, [figure for figure in _EVERY_FIGURE if Pick(figure) in picks] if picks else [*FIGURES])
    return Picked(groups.add_up(result, NOT_ADDED) if groups else result, picks)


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
        return [*(_EVERY_FIGURE[figure].running(batch) for figure in figures), *_buckets(batch, list(by_tenor))]

    at_once = _BUMPED_QUOTES_AT_ONCE // portfolio.curves.pillars_a_curve
    result = portfolio.by_trade([*figures, *tenors], of_batch, at_once, progress)
    empty = set()
    for column, figure in enumerate(map(_EVERY_FIGURE.__getitem__, figures)):
        empty |= {(row, column) for row in np.flatnonzero(portfolio.ended & (not figure.is_money)).tolist()}
        for rows, claims in portfolio.claims():
            if figure.in_default:
                result.values[rows, column] = figure.in_default(claims)
            else:
                empty |= {(row, column) for row in rows.tolist()}
    for cell in empty:
        result.values[cell] = np.nan
    return replace(result, blanks=result.blanks | empty)


def _buckets(batch: Batch, maturities: Sequence[float]) -> list[Floats]:
    by_pillar = dict(zip(batch.value.quotes.pillars, batch.value.cs01_by_pillar, strict=True)) if maturities else {}
    return [by_pillar.get(maturity, np.zeros(len(batch.rows))) for maturity in maturities]


def picks_of(
    columns: Given, figures: Sequence[str], portfolio: Portfolio, groups: Groups | None, further: Sequence[str] = ()
) -> list[Pick]:
    """The columns asked for. A heading is looked for in `figures`, the trades and the quotes, and then in `further`.

    A column of the user's that has only the role of a further figure, as Spread has, does not stand in for it.
    """
    label = groups.heading if groups else "Name"
    of_result = {squeezed(heading): heading for heading in (label, *figures)}

    def pick(heading: str) -> Pick | None:
        if squeezed(heading) in of_result:
            return Pick(of_result[squeezed(heading)])
        figure = next((figure for figure in further if squeezed(figure) == squeezed(heading)), None)
        headings = [*portfolio.trades.other_columns, *portfolio.curves.table.other_columns]
        if figure and (groups or not columns_headed(headings, heading)):
            return Pick(figure)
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
                "columns", heading, [label, *figures, *further, *(() if groups else portfolio.trades.other_columns)]
            )
        if groups and chosen.cells is not None:
            raise InputError(
                f"columns: {shown(heading)} belongs to single trades, but by gives a row for each {label}. Leave out "
                f"by, or choose among {', '.join(figures)}"
            )
        picks.setdefault(chosen.heading, chosen)
    return [Pick(label), *picks.values()] if groups and picks and label not in picks else list(picks.values())
