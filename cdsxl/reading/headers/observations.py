"""Tells dates of observation from maturities."""

from collections.abc import Iterable, Sequence

import numpy as np

from cdsxl.errors import InputError
from cdsxl.market.conventions import QuoteKind, Settings
from cdsxl.market.dates import DAYS_A_YEAR, to_date
from cdsxl.reading.values.cells import Cell, is_blank
from cdsxl.reading.values.dates import any_date_in, settled_order
from cdsxl.reading.values.maturities import maturity_in
from cdsxl.reading.values.table import SAMPLE, Column, cells_of

_A_WEEK, _A_MONTH, _A_QUARTER = 7, 35, 100  # days, with some to spare
_FOR_TODAY = ("0", "0.0", "1", "1.0")


def dates_among(cells: Sequence[Cell]) -> list[int]:
    """The cells that are dates. One that reads two ways is taken the way that keeps the dates closest together."""
    settled = settled_order(cells)
    readings = [_dates(cells, day_first) for day_first in ((True, False) if settled is None else (settled,))]
    return min(readings, key=lambda dates: max(dates, default=0) - min(dates, default=0))


def _dates(cells: Sequence[Cell], day_first: bool) -> list[int]:
    dates = []
    for cell in cells:
        try:
            date = any_date_in(cell, day_first)
        except InputError:
            continue
        if date is not None:
            dates.append(date)
    return dates


def are_dates(cells: Sequence[Cell]) -> bool:
    """Whether most are dates, since a bad day fails alone."""
    return 2 * len(_dates(cells[:20], day_first=True)) > len(cells[:20])


def quoted_dates(rows: Iterable[Sequence[Cell]]) -> list[int]:
    """Of rows that are a date and its figures. A curve's row for today has only blanks, zeros and ones."""
    quoted = [date for date, *figures in rows if not all(is_blank(x) or str(x).strip() in _FOR_TODAY for x in figures)]
    return dates_among(quoted)


def are_observations(dates: Sequence[int], today: int | None, settings: Settings, *, headed: bool) -> bool:
    """Whether quotes on these dates are a history. They are `headed` if they stand under a heading such as Date."""
    days = np.unique(dates).tolist()
    if not days:
        return False
    if today is None:
        return settings.tenor is not None or not could_be_maturities(days) or _largest_gap(days) <= _A_QUARTER
    if days[0] <= today:
        return headed or run_like_a_history(days, headed=False)
    if settings.quote_kind in (QuoteKind.SURVIVAL, QuoteKind.HAZARD):  # a curve may be given for every day
        return False
    is_one_day = len(days) == 1 < len(dates)
    return run_like_a_history(days, headed=headed) or (
        headed and not could_be_maturities(days) and (is_one_day or settings.tenor is not None)
    )


def run_like_a_history(days: Sequence[int], *, headed: bool) -> bool:
    """Days apart, at the ends of months or quarters, or, if `headed`, about a month apart."""
    gaps = np.diff(days)
    if not gaps.size:
        return False
    at_month_ends = all(to_date(day + 4).day <= 4 for day in days) and gaps.max() <= _A_QUARTER
    return bool(
        2 * np.count_nonzero(gaps <= _A_WEEK) >= gaps.size or at_month_ends or (headed and np.median(gaps) <= _A_MONTH)
    )


def are_trading_days(days: Sequence[int]) -> bool:
    """Mostly one after another, and never on a weekend."""
    in_a_row = np.count_nonzero(np.diff(days) == 1)
    return bool(2 * in_a_row >= len(days) and all(to_date(day).weekday() < 5 for day in days))


def could_be_maturities(days: Sequence[int]) -> bool:
    """Standard ones: the 20th of a quarter's last month, or the business day after."""
    return all(date.month % 3 == 0 and 20 <= date.day <= 22 for date in map(to_date, days))


def look_like_maturities(cells: Sequence[Cell]) -> bool:
    days = np.unique(dates_among(cells)).tolist()
    return could_be_maturities(days) or (_largest_gap(days) > _A_QUARTER and not run_like_a_history(days, headed=True))


def _largest_gap(days: Sequence[int]) -> int:
    return int(np.diff(days).max(initial=0))


def spell_out_tenors(dates: Column, tenors: Column) -> bool:
    """Whether each date is merely where its row's tenor ends, as shown by their all starting at about one time."""
    rows = list(zip(cells_of(dates[:SAMPLE]), cells_of(tenors[:SAMPLE]), strict=True))
    day_first = settled_order(date for date, _ in rows) is not False
    ends, starts = set(), []
    for date, cell in rows:
        if (tenor := maturity_in(cell)) and (end := _dates([date], day_first)):
            ends.add((end[0], tenor))
            starts.append(end[0] - (tenor.date or tenor.days + tenor.years * DAYS_A_YEAR))
    one_to_one = len(ends) == len({end for end, _ in ends}) == len({tenor for _, tenor in ends})
    return len(ends) > 1 and one_to_one and max(starts) - min(starts) <= _A_QUARTER


def as_a_history(name: str, dates: Sequence[Cell]) -> InputError:
    otherwise = ". If they are maturities after all, head them Maturity, and leave out any that have passed"
    return InputError(
        f"{name} is a history: its dates are days of observation, not maturities, so it takes no trade date. Use "
        "cdsHistory, or cdsxl strip with no trade date, and give the tenor of its quotes, as in the setting tenor=5Y"
        + otherwise
        * look_like_maturities(dates)
    )
