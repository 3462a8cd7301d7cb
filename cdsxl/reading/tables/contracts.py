"""The terms of contracts given as separate ranges, which broadcast against each other."""

from collections.abc import Mapping
from dataclasses import dataclass

from cdsxl.core.curves import Flags, Floats
from cdsxl.errors import CdsError, InputError, located
from cdsxl.market.conventions import QuoteKind, Settings
from cdsxl.market.maturities import Clock
from cdsxl.reading.headers.headings import is_text, may_hold, role_of
from cdsxl.reading.headers.plausibility import check_quote_sizes
from cdsxl.reading.headers.units import check_unit, maturity_unit
from cdsxl.reading.tables.ranges import Term, lined_up, read_term
from cdsxl.reading.values.cells import shown
from cdsxl.reading.values.dates import settled_order
from cdsxl.reading.values.maturities import read_maturity
from cdsxl.reading.values.quantities import RECOVERY, coupon_quantity, quote_quantity
from cdsxl.reading.values.table import Given, Place, Table, as_range


@dataclass(frozen=True, eq=False)
class Contracts:
    """Arrays of one shape, to be used only where `readable`."""

    maturities: Floats
    coupons: Floats
    quotes: Floats
    recoveries: Floats
    readable: Flags
    failures: Mapping[Place, CdsError]
    blanks: frozenset[Place]
    header: Place | None
    quote_range: Table

    def quote_place(self, row: int, column: int) -> str:
        return self.quote_range.cell_place(row % len(self.quote_range.rows), column % self.quote_range.width)


def read_contracts(
    maturity: Given, coupon: Given, quote: Given, recovery: Given, kind: QuoteKind, clock: Clock, settings: Settings
) -> Contracts:
    dates = as_range(maturity, "maturity")
    ends = [cell for row in dates.rows for cell in row]
    with located(dates.name):
        day_first, unit = settled_order(ends), maturity_unit(ends[0] if is_text(ends[0]) else None, ends, settings)
    terms = [
        read_term(dates, lambda cell: clock.live_date(read_maturity(cell, None, day_first, unit))),
        read_term(as_range(coupon, "coupon"), coupon_quantity(settings.spread_unit).read),
        read_term(as_range(quote, "spread" if kind.is_spread else "upfront"), quote_quantity(kind, settings).read),
        read_term(as_range(recovery, "recovery"), RECOVERY.read),
    ]
    given = lined_up(terms, role_of)
    _check_units(terms, kind, settings)
    maturities, coupons, quotes, recoveries = given.values
    return Contracts(
        maturities,
        coupons,
        quotes,
        recoveries,
        given.readable,
        given.failures,
        given.blanks,
        given.header,
        terms[2].table,
    )


def _check_units(terms: list[Term], kind: QuoteKind, settings: Settings) -> None:
    _, coupon, quote, _ = terms
    with located(coupon.table.name):
        check_unit(coupon.heading, coupon.cells[1:], coupon_quantity(settings.spread_unit))
    with located(quote.table.name):
        if quote.heading and not may_hold(quote.heading, kind):
            raise InputError(
                f"the figures under {shown(quote.heading)} would be read as {kind} quotes. "
                "cdsUpfront takes spreads, and cdsQuotedSpread takes upfronts"
            )
        check_unit(quote.heading, quote.cells[1:], quote_quantity(kind, settings))
        check_quote_sizes(quote.values().reshape(-1, 1), lambda _: quote.cells, kind, settings)
