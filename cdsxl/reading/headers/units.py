"""Whether figures are in the unit, and of the kind, that they would be read as. If in doubt, the setting is asked for.

A unit in a heading is never applied instead: under Rate (%), a cell may hold 4.25, or 0.0425 shown as 4.25%.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import Doubt, InputError
from cdsxl.market.conventions import MaturityUnit, QuoteKind, Settings, SpreadUnit
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.header import columns_headed, typed
from cdsxl.reading.headers.headings import kind_in, may_hold, said_in, says, tenor_mentioned
from cdsxl.reading.values.cells import Cell, DecimalMark, looks_numeric, shown
from cdsxl.reading.values.figures import Quantity, is_bare_number
from cdsxl.reading.values.maturities import is_bare_count
from cdsxl.reading.values.quantities import (
    BARE_NUMBER,
    BARE_OR_PERCENT,
    COUPON_UNITS,
    SPREAD_UNITS,
    UPFRONT_UNITS,
    coupon_column_quantity,
    quote_quantity,
)
from cdsxl.reading.values.table import Column, cells_of

PLAINLY_BP = 20  # a spread from here up is not in percent
_LOW_COUPON, _LOWEST_STANDARD_COUPON = 10, 25
_SMALL_UPFRONT = 0.2


def has_bare_numbers(cells: Iterable[Cell]) -> bool:
    """Figures that do not say their own unit, as 1.25% and 10m do."""
    return any(map(is_bare_number, cells))


def hold_bond_prices(cells: Sequence[Cell]) -> bool:
    """Numbers near 1, which as spreads would be refused."""
    figures = [cell.replace(",", ".") if isinstance(cell, str) else cell for cell in cells if looks_numeric(cell)]
    return bool(figures) and bool((BARE_OR_PERCENT.read_column(figures, ".")[0] < 1.5).all())


def are_bond_prices(heading: Cell, cells: Sequence[Cell]) -> bool:
    """A vendor writes the price of a CDS as 106.02%, under a heading such as Composite Price."""
    return hold_bond_prices(cells) and (has_bare_numbers(cells) or not says(heading, wordings.CDS_PRICE))


def check_unit(heading: Cell, cells: Column, quantity: Quantity) -> None:
    others = [unit for unit in said_in(heading, wordings.UNITS) if unit not in quantity.headed]
    if others and has_bare_numbers(cells_of(cells)):
        raise quantity.units.asked(f"the heading {shown(heading)} says {others[0]}")


def under_tenor_heading(heading: Cell, settings: Settings) -> Settings:
    """Under "5Y (bp)" a figure can only be in bp, so cdsProxy's result is read whatever a sheet's spread unit."""
    says_bp = settings.spread_unit is not None and said_in(heading, wordings.UNITS) == ["bp"]
    return replace(settings, spread_unit=SpreadUnit.BP) if says_bp else settings


def maturity_unit(heading: Cell, cells: Column, settings: Settings) -> MaturityUnit | None:
    """What a bare number under this heading counts. A heading that says years means them, whatever the setting."""
    said = said_in(heading, wordings.MATURITY_UNITS)
    if said == ["years"]:
        return None
    if said and said[0] != settings.maturity_unit and any(map(is_bare_count, cells_of(cells))):
        doubt = (
            f"under the heading {shown(heading)}, a bare number would be read as {settings.maturity_unit or 'years'}"
        )
        if said[0] not in tuple(MaturityUnit):
            raise InputError(f"{doubt}. Write tenors such as 6M, or give years under the heading Maturity")
        if settings.maturity_unit is not MaturityUnit.YEARS:
            cure = f"Add the setting maturity unit={said[0]}, or write tenors such as 6M"
            raise Doubt(f"{doubt}. {cure}", "maturity unit", said[:1])
    return settings.maturity_unit


def check_quote_heading(heading: Cell, cells: Column, settings: Settings, *, standard: bool) -> None:
    """Both the kind of quote and its unit. In the `standard` model, quoted and par spreads give different curves."""
    if not isinstance(heading, str):
        return
    kind, said = settings.quote_kind, kind_in(heading)
    is_named = settings.quote_column and columns_headed([heading], settings.quote_column)
    is_stated = settings.quote and (is_named or (said is QuoteKind.PRICE and tenor_mentioned(heading)))
    if not (is_stated or may_hold(heading, kind)):
        raise other_kind(f"the figures under {shown(heading)} would be read as {kind} quotes", said, heading)
    if standard and settings.quote is None and said is QuoteKind.QUOTED_SPREAD:
        raise Doubt(
            f"the figures under {shown(heading)} would be read as par spreads. "
            "Add the settings quote=quoted spread and coupon, or quote=par spread",
            "quote",
            (QuoteKind.QUOTED_SPREAD, QuoteKind.PAR_SPREAD),
        )
    check_unit(heading, cells, quote_quantity(kind, settings))


def other_kind(doubt: str, said: QuoteKind | None, heading: Cell = None) -> Doubt:
    if said is None:
        return Doubt(
            f"{doubt}. Say what they are with the setting quote, or correct the heading", "quote", [*QuoteKind]
        )
    cure = f"add the setting quote={said}" + (", with their coupon" if said.needs_coupon else "")
    if said is QuoteKind.PRICE and heading:
        cure += "; if they are spreads, add quote=par spread"
        cure += "" if tenor_mentioned(heading) else f" and quote column={typed(heading)}"
    what = "prices per 100" if said is QuoteKind.PRICE else f"{said} quotes"
    return Doubt(f"{doubt}. If they are {what}, {cure}", "quote", [said])


def check_quote_sizes(
    quotes: Floats, cells: Callable[[int], Iterable[Cell]], kind: QuoteKind, settings: Settings
) -> None:
    """Judged for the table. `quotes` has a column a curve, and `cells` gives what was written for one."""
    if kind.is_spread and settings.spread_unit is None:
        # One curve needs every spread below 1 to be doubted; among several, one such spread will do.
        largest = np.fmax.reduce(quotes, axis=0)
        others = largest[largest >= 1]
        if 2 * np.count_nonzero(others >= PLAINLY_BP) >= max(others.size, 1):
            return
        if _bare_below_one(
            largest if len(largest) == 1 else np.fmin.reduce(np.where(quotes > 0, quotes, np.nan), axis=0), cells
        ):
            some = "every spread is" if not others.size else "some spreads are"
            doubt = f"{some} below 1 (the largest is {np.nanmax(largest):g}), but spreads are in bp, such as 125"
            raise SPREAD_UNITS.asked(doubt)
    elif kind is QuoteKind.UPFRONT and settings.upfront_unit is None:
        sizes = np.abs(quotes[~np.isnan(quotes)])
        curves = range(quotes.shape[1])
        if len(sizes) > 1 and 0 < sizes.max() <= _SMALL_UPFRONT and any(map(has_bare_numbers, map(cells, curves))):
            raise UPFRONT_UNITS.asked(f"every upfront is within {_SMALL_UPFRONT} of 0, but upfronts are in points")


def tiny_spreads(quotes: Floats, cells: Callable[[int], Iterable[Cell]]) -> list[int]:
    """The curves whose spreads are bare numbers, all below 1 and not all 0."""
    return _bare_below_one(np.fmax.reduce(quotes, axis=0), cells)


def _bare_below_one(spreads: Floats, cells: Callable[[int], Iterable[Cell]]) -> list[int]:
    return [curve for curve in np.flatnonzero((spreads > 0) & (spreads < 1)).tolist() if has_bare_numbers(cells(curve))]


def check_coupons(heading: Cell, cells: Column, mark: DecimalMark, settings: Settings) -> None:
    """Bare coupons under 10, with none beside them that is plainly in bp, were meant as percent or as decimals."""
    check_unit(heading, cells, coupon_column_quantity(settings))
    if settings.coupon_unit is None:
        sizes = np.abs(BARE_NUMBER.read_column(cells, mark)[0])
        sizes = sizes[sizes > 0]
        if sizes.size and sizes.max() < _LOWEST_STANDARD_COUPON and sizes.min() < _LOW_COUPON:
            raise COUPON_UNITS.asked(
                f"no figure under {shown(heading)} is above {sizes.max():g}, but coupons are in bp"
            )
