"""Where a book's curves come from: a table of quotes, or a quote on each trade."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cdsxl.core.curves import Flags, Floats, Integers
from cdsxl.core.equations import NegativeHazard
from cdsxl.errors import CdsError, InputError
from cdsxl.jobs.curves.grids import by_gaps, by_kind, is_sparse, no_fits_of, quotes_of
from cdsxl.jobs.no_fit import explain
from cdsxl.limits import MAX_PILLARS
from cdsxl.market.conventions import QuoteKind, Settings
from cdsxl.market.dates import to_date
from cdsxl.market.isda import IsdaModel
from cdsxl.market.risk import Valuation
from cdsxl.market.stripping import Quotes, convert, strip
from cdsxl.reading.records import Book, DateHeading, Grid
from cdsxl.reading.tables.own_quotes import own_quotes
from cdsxl.reading.values.cells import Cell
from cdsxl.reading.values.names import with_name
from cdsxl.reading.values.quantities import read_recovery
from cdsxl.reading.values.table import Given


@dataclass(frozen=True, eq=False)
class GridCurves:
    """A curve for each row of the quotes."""

    table: Grid
    settings: Settings

    @property
    def pillars_a_curve(self) -> int:
        return len(self.table.points)

    @property
    def recoveries(self) -> Floats:
        return self.table.recovery

    @property
    def default_dates(self) -> Floats:
        return np.where(self.table.defaulted, np.nan_to_num(self.table.default_dates, nan=np.inf), np.nan)

    @property
    def tenors(self) -> dict[float, Cell]:
        """The heading of each maturity, in the user's order."""
        return dict(
            zip(map(self.table.points.__getitem__, self.table.as_given), self.table.tenor_headings, strict=True)
        )

    def stripped_together(self, rows: Integers, curves: Integers) -> Iterator[Integers]:
        """The trades in `rows`, which are on `curves`, in groups that share their pillars and their kind of quote."""
        quotes, pillars = self.table.quotes, np.arange(len(self.table.points))
        for of_kind in by_kind(self.table.source, np.unique(curves)):
            groups = by_gaps(quotes, pillars, of_kind) if is_sparse(quotes, pillars, of_kind) else [(of_kind, pillars)]
            yield from (rows[np.isin(curves, alike)] for alike, _ in groups)

    def quoted_at(self, point: float) -> Sequence[bool]:
        grid = self.table
        quoted: list[bool] = (~np.isnan(grid.quotes[np.array(grid.points) == point])).any(axis=0).tolist()
        return quoted

    def quotes(self, curves: Integers, model: IsdaModel) -> Quotes:
        is_quoted = ~np.isnan(self.table.quotes.take(curves, axis=1)).all(axis=1)
        return quotes_of(self.table, curves, self.settings, np.flatnonzero(is_quoted))

    def describe(self, curve: int, point: float) -> str:
        return self.table.describe(curve, self.table.points.index(point))

    def no_fits(self, curves: Integers, value: Valuation) -> Mapping[int, CdsError]:
        return no_fits_of(self.table, curves, value.credit, self.settings)


@dataclass(frozen=True, eq=False)
class OwnCurves:
    """A flat curve for each trade, from its own quote, as a ticket has."""

    table: Book
    is_open: Flags  # neither void, unwound nor matured
    settings: Settings
    are_upfronts: Flags  # or else quoted spreads
    values: Floats
    recoveries: Floats
    holds_upfronts: bool = False  # a ticket holds its quoted spread when rates or recovery move

    pillars_a_curve = 1

    @property
    def default_dates(self) -> Floats:
        return np.full(len(self.values), np.nan)

    @cached_property
    def tenors(self) -> dict[float, Cell]:
        trades = self.table
        dates = np.unique(trades.maturities[trades.readable[self.is_open[trades.readable]]]).tolist()
        if len(dates) > MAX_PILLARS:
            raise InputError(
                f"{trades.column_map.table.name}: with no quotes there is a column for each maturity, and "
                f"{len(dates):,} is over the limit of {MAX_PILLARS:,}. Give quotes, or split the book"
            )
        return {date: DateHeading(date) for date in dates}

    def stripped_together(self, rows: Integers, curves: Integers) -> Iterator[Integers]:
        contracts = 2 * self.table.maturities[curves] + self.are_upfronts[curves]
        return (rows[contracts == each] for each in np.unique(contracts))

    def quoted_at(self, point: float) -> Sequence[bool]:
        quoted: list[bool] = (self.table.maturities == point).tolist()
        return quoted

    def quotes(self, curves: Integers, model: IsdaModel) -> Quotes:
        given = self._as_given(curves)
        if given.kind.is_spread or self.holds_upfronts:
            return given
        return convert(model, given)[0]._replace(kind=QuoteKind.PAR_SPREAD)

    def describe(self, curve: int, point: float) -> str:
        return f"{with_name(self.table.place(curve), self.table.names[curve])}, {to_date(point)}"

    def no_fits(self, curves: Integers, value: Valuation) -> Mapping[int, CdsError]:
        given, failures = self._as_given(curves), {}
        for name, no_fit in strip(value.model, given, NegativeHazard.ERROR).no_fits.items():
            curve = int(curves[name])
            place = self.describe(curve, given.pillars[0])
            failures[curve] = explain(no_fit, self.values[curve], given.kind, self.settings, place)
        return failures

    def _as_given(self, curves: Integers) -> Quotes:
        # On one pillar, quoted and par spreads are the same.
        kind = QuoteKind.UPFRONT if self.are_upfronts[curves[0]] else QuoteKind.PAR_SPREAD
        maturity = float(self.table.maturities[curves[0]])
        return Quotes(kind, (maturity,), self.values[None, curves], self.recoveries[curves], self.table.coupons[curves])


Curves = GridCurves | OwnCurves


def read_own_curves(
    trades: Book, is_open: Flags, recovery: Given, settings: Settings
) -> tuple[OwnCurves, dict[int, CdsError]]:
    """The curves of trades that carry their own quotes, and why any trade has none."""
    values, are_upfronts, errors = own_quotes(trades, settings)
    usual = read_recovery(recovery, has_column=trades.recoveries is not None)
    recoveries = np.full(len(values), usual)
    if trades.recoveries is not None:
        recoveries = np.where(np.isnan(trades.recoveries), usual, trades.recoveries)
    failures: dict[int, CdsError] = {
        row: InputError(
            f"{trades.place(row)}, Recovery: the cell is empty, and so is the argument: fill in one of them"
        )
        for row in np.flatnonzero(np.isnan(recoveries)).tolist()
    }
    return OwnCurves(trades, is_open, settings, are_upfronts, values, recoveries), failures | dict(errors)
