"""Dates as Excel serial numbers, and the arithmetic of months and business days on them."""

import calendar
import datetime as dt
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cdsxl.core.curves import Integers

DAYS_A_YEAR = 365  # time is ACT/365F
_EPOCH = dt.date(1899, 12, 30)
_NUMPY_EPOCH = np.datetime64(_EPOCH)


def serial(date: dt.date) -> int:
    return date.toordinal() - _EPOCH.toordinal()


def to_date(day: float) -> dt.date:
    return _EPOCH + dt.timedelta(days=int(day))


def add_months(day: Integers | int, months: Integers | int) -> Integers:
    """The same day of the month, or the last day of a shorter month."""
    start = as_datetime64(day).astype("datetime64[M]")
    month = start + np.asarray(months, dtype="timedelta64[M]")
    first, next_first = _serials(month), _serials(month + np.timedelta64(1, "M"))
    return np.minimum(first + day - _serials(start), next_first - 1)


def month_and_day(days: Integers) -> tuple[Integers, Integers]:
    """Months since January 1970, and the day of the month."""
    months = as_datetime64(days).astype("datetime64[M]")
    return months.astype(np.intp), days - _serials(months) + 1


def months_after(day: int, months: int) -> int:
    """The same for one count of months, at a tenth of the cost."""
    date = to_date(day)
    year, month = divmod(12 * date.year + date.month - 1 + months, 12)
    last = calendar.monthrange(year, month + 1)[1] if date.day > 28 else 28
    return serial(dt.date(year, month + 1, min(date.day, last)))


def months_back(end: int, step: int, reaching: int) -> Integers:
    """Dates `step` months apart that finish on `end`, rising. The first is well before `reaching`."""
    count = (end - reaching) // (28 * step) + 2
    return add_months(end, -step * np.arange(count, -1, -1))


def adjust(
    days: Integers, holidays: Sequence[int] = (), rule: Literal["following", "modifiedfollowing"] = "following"
) -> Integers:
    return _serials(np.busday_offset(as_datetime64(days), 0, roll=rule, holidays=as_datetime64(holidays)))


def add_business_days(day: int, count: int, holidays: Sequence[int] = ()) -> int:
    """Counted from `day` even if it is no business day itself: Saturday + 1 is Monday."""
    for _ in range(count):
        day += 1
        while day % 7 < 2 or day in holidays:  # serial 0 is a Saturday
            day += 1
    return day


def as_datetime64(days: ArrayLike) -> NDArray[np.datetime64]:
    dates: NDArray[np.datetime64] = _NUMPY_EPOCH + np.asarray(days, dtype=np.int64).astype("timedelta64[D]")
    return dates


def _serials(dates: Any) -> Integers:
    result: Integers = (dates.astype("datetime64[D]") - _NUMPY_EPOCH).astype(np.intp)
    return result
