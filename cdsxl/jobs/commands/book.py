"""`cdsxl book`: the value, risk and buckets of the trades in a file."""

from collections import defaultdict
from collections.abc import Sequence

from cdsxl.jobs.books.curves import GridCurves
from cdsxl.jobs.books.groups import Groups, groups_of
from cdsxl.jobs.books.portfolio import Portfolio, read_portfolio
from cdsxl.jobs.books.value import FIGURES, PAR_SPREAD, picks_of, valued
from cdsxl.jobs.commands.assumptions import assumptions_of, one_date, or_default, require
from cdsxl.market.conventions import ModelName
from cdsxl.market.dates import to_date
from cdsxl.progress import Progress
from cdsxl.reading.headers.headings import role_of
from cdsxl.reading.settings import read_settings
from cdsxl.reading.tables.named_columns import read_by
from cdsxl.reading.tables.trade_columns import NEEDED
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Table
from cdsxl.writing.book_columns import Pick
from cdsxl.writing.book_listings import BUCKET, ValuedBook


def value_book(
    trades: Table,
    quotes: Table | None,
    *,
    recovery: str | None,
    trade_date: str | None,
    rates: str | Table | None,
    settings: str | None,
    by: str | None,
    columns: str | None,
    progress: Progress,
) -> ValuedBook:
    chosen = read_settings(settings)
    today = one_date(trade_date, chosen)
    require("This is a book", today, rates)
    portfolio = read_portfolio(today, trades, quotes, or_default(recovery), rates, chosen)
    groups = groups_of(heading, portfolio) if (heading := read_by(by)) else None
    buckets = [f"{BUCKET}{tenor}" for tenor in _tenors(portfolio)]
    picks = picks_of(columns, [*FIGURES, *buckets], portfolio, groups)
    result = valued(portfolio, list(FIGURES), buckets, progress)
    codes = [chosen.report_currency or code for code in portfolio.currencies.by_trade]
    is_mixed = len({code for row, code in enumerate(codes) if row not in portfolio.trades.blanks}) > 1
    live_codes = [None if dead else code for code, dead in zip(codes, portfolio.trades.dead, strict=True)]
    labels = [Pick(Role.CURRENCY.value, codes)] if is_mixed and portfolio.currencies.have_own_rates else []
    curves = portfolio.curves
    recoveries = curves.table.source.own_recoveries if isinstance(curves, GridCurves) else portfolio.trades.recoveries
    return ValuedBook(
        trades=result,
        groups=groups.add_up(result, [PAR_SPREAD]) if groups else None,
        picks=picks,
        terms=portfolio.trades.terms,
        further=[pick for pick in _further(portfolio) if pick.heading not in dict(labels)],
        currencies=live_codes,
        labels=labels,
        group_labels=_currencies_of(groups, live_codes) if groups and is_mixed else [],
        report_currency=chosen.report_currency,
        assumptions=assumptions_of(
            ModelName.ISDA, today, recovery, rates, chosen, has_recoveries=recoveries is not None
        ),
    )


def _tenors(portfolio: Portfolio) -> list[object]:
    curves = portfolio.curves
    return [*curves.table.tenors] if isinstance(curves, GridCurves) else [*map(to_date, curves.tenors)]


def _currencies_of(groups: Groups, codes: Sequence[str | None]) -> list[Pick]:
    found: dict[int, set[str]] = defaultdict(set)
    for group, code in zip(groups.of_trades.tolist(), codes, strict=True):
        found[group] |= {code} if code else set()
    cells = [", ".join(sorted(found[group])) for group in range(len(groups.labels))]
    return [] if role_of(groups.heading) is Role.CURRENCY else [Pick(Role.CURRENCY.value, cells)]


def _further(portfolio: Portfolio) -> list[Pick]:
    """The user's columns, but for those that a report shows as it read them."""
    column_map = portfolio.trades.column_map
    shown = {column_map.column(role) for role in NEEDED}
    return [
        Pick(column_map.title(column), portfolio.trades.cells(column))
        for column in column_map.filled
        if column not in shown
    ]
