"""`cdsxl book`: the value, risk and buckets of the trades in a file."""

from collections import defaultdict
from collections.abc import Sequence

from cdsxl.jobs.books.curves import GridCurves
from cdsxl.jobs.books.groups import Groups, groups_of
from cdsxl.jobs.books.portfolio import Portfolio, read_portfolio
from cdsxl.jobs.books.value import FIGURES, FURTHER_FIGURES, NOT_ADDED, picks_of, valued
from cdsxl.jobs.commands.assumptions import MarketFlags
from cdsxl.market.conventions import ModelName
from cdsxl.market.dates import to_date
from cdsxl.progress import Progress
from cdsxl.reading.headers.headings import role_of
from cdsxl.reading.records import Book
from cdsxl.reading.tables.named_columns import read_by
from cdsxl.reading.tables.trade_columns import NEEDED
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Table, cell_at
from cdsxl.writing.book_columns import Pick
from cdsxl.writing.book_listings import BUCKET, ValuedBook
from cdsxl.writing.own_columns import is_identifier, with_numbers
from cdsxl.writing.results import Facts


def value_book(
    trades: Table, quotes: Table | None, flags: MarketFlags, by: str | None, columns: str | None, progress: Progress
) -> ValuedBook:
    """With no `quotes`, the trades have their own."""
    chosen = flags.settings
    flags.check_default_recovery(quotes or trades)
    flags.require("a book")
    portfolio = read_portfolio(flags.today, trades, quotes, flags.recovery_or_default, flags.rates, chosen)
    groups = groups_of(heading, portfolio) if (heading := read_by(by)) else None
    buckets = [f"{BUCKET}{tenor}" for tenor in _tenors(portfolio)]
    picks = picks_of(columns, [*FIGURES, *buckets], portfolio, groups, list(FURTHER_FIGURES))
    further = [figure for figure in FURTHER_FIGURES if Pick(figure) in picks]
    result = valued(portfolio, [*FIGURES, *further], buckets, progress)
    codes = [chosen.report_currency or code for code in portfolio.currencies.by_trade]
    is_mixed = len({code for row, code in enumerate(codes) if row not in portfolio.trades.blanks}) > 1
    live_codes = [None if ended else code for code, ended in zip(codes, portfolio.ended, strict=True)]
    labels = [Pick(Role.CURRENCY.value, codes)] if is_mixed and portfolio.currencies.have_own_rates else []
    curves = portfolio.curves
    recoveries = curves.table.source.own_recoveries if isinstance(curves, GridCurves) else portfolio.trades.recoveries
    return ValuedBook(
        trades=result,
        groups=groups.add_up(result, NOT_ADDED) if groups else None,
        picks=_with_numbers(picks, trades),
        terms=portfolio.trades.terms,
        further=_with_numbers([pick for pick in _further(portfolio) if pick.heading not in dict(labels)], trades),
        currencies=live_codes,
        labels=labels,
        group_labels=_currencies_of(groups, live_codes) if groups and is_mixed else [],
        report_currency=chosen.report_currency,
        identity=_identity(portfolio),
        assumptions=[
            *flags.assumptions(ModelName.ISDA, flags.today, has_recoveries=recoveries is not None),
            *_ended(portfolio),
        ],
    )


def _ended(portfolio: Portfolio) -> Facts:
    """Says why some rows are all 0."""
    rows = portfolio.trades.filled
    count = int(portfolio.ended[rows].sum())
    return [("Unwound, matured or cancelled", f"{count:,} of {len(rows):,} trades, valued at 0")] if count else []


def _identity(portfolio: Portfolio) -> list[Pick]:
    """The columns that tell trades apart: their own identifier, or else their terms if a name has several."""
    book, rows = portfolio.trades, portfolio.trades.filled.tolist()
    column_map = book.column_map
    for column in column_map.filled:
        if column not in (*column_map.uses, *column_map.ignored) and is_identifier(column_map.title(column)):
            cells = book.cells(column)
            if len({as_text(cells[row]) for row in rows} - {""}) == len(rows):
                return [Pick(column_map.title(column), cells)]
    if len({book.keys[row] for row in rows}) == len(rows):
        return []
    terms = [_terms_shown(book, row) for row in range(len(book.names))]
    sides, notionals, maturities = zip(*terms, strict=True)
    width = max(map(len, notionals))
    picks = [Pick(Role.TIER.value, column_map.cells(Role.TIER))] * (Role.TIER in column_map.by_role)
    picks += [Pick(Role.SIDE.value, sides), Pick(Role.NOTIONAL.value, [text.rjust(width) for text in notionals])]
    return [*picks, Pick(Role.MATURITY.value, maturities)]


def _terms_shown(book: Book, row: int) -> list[str]:
    """Side, notional and maturity as they were read; or where they could not be, as they were written."""
    side, notional, maturity, _ = book.terms(row)
    if side is not None:
        return [str(side), f"{notional:,.0f}", str(maturity)]
    columns = map(book.column_map.by_role.get, (Role.SIDE, Role.NOTIONAL, Role.MATURITY))
    return ["" if cells is None else as_text(cell_at(cells, book.source_rows[row])) for cells in columns]


def _with_numbers(picks: Sequence[Pick], table: Table) -> list[Pick]:
    return [Pick(heading, cells and with_numbers(heading, cells, table.decimal_mark)) for heading, cells in picks]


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
