"""The second net: whether figures that have been read could be a market. Units are judged on a whole column."""

from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from cdsxl.core.curves import Floats, Integers
from cdsxl.errors import Doubt, InputError
from cdsxl.market.conventions import QuoteKind, RateUnit, Settings, SpreadUnit
from cdsxl.reading.headers.column_map import ColumnMap, ColumnMapBuilder
from cdsxl.reading.headers.header import ask_for_column, ask_to_ignore, typed
from cdsxl.reading.headers.headings import role_of, says
from cdsxl.reading.headers.units import check_unit, has_bare_numbers
from cdsxl.reading.values.cells import Cell, DecimalMark, looks_numeric, shown, unreadable
from cdsxl.reading.values.dates import counted_from_1970
from cdsxl.reading.values.quantities import (
    BARE_NUMBER,
    COUPON_UNITS,
    SPREAD_UNITS,
    UPFRONT_UNITS,
    coupon_column_quantity,
)
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Column, cells_of, filled

PLAINLY_BP = 20  # a spread from here up is not in percent
_STANDARD_COUPONS = (25, 100, 500, 1000)
_FIRST_QUOTES = 32_874  # 1 January 1990
_A_FORTNIGHT = 14 / 365
_LOW_COUPON, _LOWEST_STANDARD_COUPON = 10, 25
_SMALL_UPFRONT = 0.2
_HIGHEST_BARE_RATE, _HIGHEST_FACTOR = 0.25, 1.5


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
            doubt = f"{some} below 1 (the median is {np.nanmedian(quotes):g}), but spreads are in bp, such as 125"
            raise SPREAD_UNITS.asked(doubt)
    elif kind.is_spread and settings.spread_unit is SpreadUnit.PERCENT:
        sizes = quotes[quotes > 0]
        if 2 * np.count_nonzero(sizes < 1) > len(sizes) and any(
            map(has_bare_numbers, map(cells, range(quotes.shape[1])))
        ):
            reason = f"in percent, most spreads are under 1 bp (the median is {np.median(sizes):g} bp). If 0.0125 means"
            raise Doubt(f"{reason} 125 bp, use the setting spread unit=decimal", "spread unit", [SpreadUnit.DECIMAL])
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
                f"the median figure under {shown(heading)} is {np.median(sizes):g}, but coupons are in bp"
            )


def check_rates(heading: Cell, cells: Column, mark: DecimalMark, settings: Settings) -> None:
    """Bare rates of 25% and more were meant as percent. With no heading, those near 1 may be discount factors."""
    sizes = np.abs(BARE_NUMBER.read_column(cells, mark)[0])
    sizes, limit = sizes[sizes > 0], _HIGHEST_BARE_RATE if role_of(heading) else _HIGHEST_FACTOR
    if settings.rate_unit is None and sizes.size and limit <= (median := np.median(sizes)) <= 100:
        reason = f"the median rate is {median:g}, but rates are fractions, such as 4.25% or 0.0425. If {median:g} means"
        raise Doubt(f"{reason} {median:g}%, add the setting rate unit=percent", "rate unit", [RateUnit.PERCENT])


def check_spreads_are_no_coupons(quotes: Floats, column_map: ColumnMap, settings: Settings) -> None:
    """A list in which many names have nothing but standard coupons, of more than one size, holds those coupons."""
    if quotes.size >= 10 and settings.column(Role.QUOTE) is None and np.isin(quotes[0, 0], _STANDARD_COUPONS):
        sizes = np.unique(quotes[quotes > 0])
        if len(sizes) > 1 and np.isin(sizes, _STANDARD_COUPONS).all():
            heading = column_map.heading(Role.QUOTE)
            doubt = f"every figure under {shown(heading)} is a standard coupon. Whichever column holds the spreads"
            raise ask_for_column(doubt, Role.QUOTE, list(map(typed, (*column_map.unused, heading))))


def check_names_share_a_unit(builder: ColumnMapBuilder, columns: Mapping[str, Sequence[Cell]]) -> None:
    """Columns shown in %, among columns of bare bp, are a sheet's own results. `columns` are by heading."""
    if builder.settings.spread_unit is None and builder.settings.quote_kind.is_spread:
        figures = {heading: list(filter(looks_numeric, cells)) for heading, cells in columns.items()}
        percents = [heading for heading, cells in figures.items() if cells and all("%" in str(x) for x in cells)]
        if percents and any(map(has_bare_numbers, figures.values())):
            doubt = f"{shown(percents[0])} is in %, among spreads in bp. If it holds spreads too, add the setting"
            asked = ask_to_ignore(f"{doubt} spread unit=bp; if not, pass over it", percents)
            builder.doubt(Doubt(str(asked), asked.setting, asked.choices, otherwise=("spread unit", "bp")))


def check_quote_dates(cells: Sequence[Cell], dates: Integers) -> dict[int, InputError]:
    """No CDS was quoted before 1990. Gives the rows that say so, unless most are numbers counted from 1970."""
    early = np.flatnonzero(dates < _FIRST_QUOTES).tolist()
    counted = [date for row in early if (date := counted_from_1970(cells[row]))]
    if counted and 2 * len(counted) > len(filled(cells)):
        reason = f"as Excel counts dates, these are before 1990. If they count from 1970, as R writes {counted[0]}"
        raise Doubt(f"{reason}, add the setting date numbers=1970", "date numbers", ["1970"])
    return {row: unreadable(cells[row], "a date of observation from 1990 on") for row in early if dates[row]}


def check_discounting_reaches(last_time: float, longest_row: float, what: str) -> None:
    """A curve that stops at once, above rows that were never filled in, would pass for rates of 0."""
    if last_time <= _A_FORTNIGHT < longest_row:
        raise Doubt(
            f"the last {what} is within days of the trade date, and later rows have none. Fill them in; or if another "
            "column has the rates, give its heading as the setting rate column",
            Role.RATE.setting,
        )


def check_shifts(role: Role, heading: Cell, cells: Column, shifts: Floats) -> None:
    """A cell shown as 50% holds 0.5, and a sheet that keeps its spreads in percent may keep their shifts so too."""
    sizes = np.abs(shifts[shifts != 0])
    limit = 1 if role is Role.SPREAD_SHIFT else 0.1
    if sizes.size and sizes.max() < limit and not says(heading, "bp") and has_bare_numbers(cells_of(cells)):
        raise InputError(
            f"{role} is in bp, but every one is under {limit} (the median is {np.median(sizes):g}). Write 100 for 1%"
            f'{", or use a Spread factor" * (limit == 1)}; if so few bp are meant, head the column "{role} (bp)"'
        )


def zero_spread(place: str, needed_by: str) -> InputError:
    """A formula that points at an empty cell gives 0, which would pass for a name that cannot default."""
    return InputError(
        f"{place}: {needed_by} needs positive spreads, but this one is 0. Give a spread above 0, or leave the cell "
        "empty"
    )
