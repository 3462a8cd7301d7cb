"""Maturities as people give them, and the clock that places them in time."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Floats, Integers
from cdsxl.errors import InputError
from cdsxl.limits import MAX_YEARS
from cdsxl.market.dates import DAYS_A_YEAR, months_after, serial, to_date

_SEMIANNUAL_SINCE = serial(dt.date(2015, 12, 20))


class Roll(StrEnum):
    """How often a tenor moves on to its next standard maturity."""

    SEMIANNUAL = "semiannual"
    QUARTERLY = "quarterly"


class Maturity(NamedTuple):
    """Years or days, given as a bare number or as a tenor, or a date."""

    years: float = 0.0
    days: int = 0
    date: int | None = None
    is_tenor: bool = False

    def __str__(self) -> str:
        if self.date is not None:
            return to_date(self.date).isoformat()
        if self.days:
            return f"{self.days}D" if self.days % 7 else f"{self.days // 7}W"
        if self.is_tenor and (self.years % 1 or not self.years):
            return f"{self.years * 12:g}M"
        return f"{self.years:g}Y"

    @property
    def months(self) -> int:
        months = round(self.years * 12)
        if self.days or abs(self.years * 12 - months) > 0.01:  # lets 0.083 stand for a month
            raise InputError(f"{self} is not a whole number of months: give a tenor such as 18M, or a date")
        return months


@dataclass(frozen=True)
class Clock:
    """Turns a maturity into a point, which is years if there is no `today` and a serial date if there is."""

    today: int | None = None
    roll: Roll | None = None  # set for ISDA contracts, whose tenors stand for standard maturities

    @staticmethod
    def standard(trade_date: int, roll: Roll | None) -> "Clock":
        return Clock(trade_date, roll or (Roll.SEMIANNUAL if trade_date >= _SEMIANNUAL_SINCE else Roll.QUARTERLY))

    @property
    def origin(self) -> float:
        return self.today or 0.0

    def time(self, point: float) -> float:
        return point if self.today is None else (point - self.today) / DAYS_A_YEAR

    def times(self, points: Floats | Integers | Sequence[float]) -> Floats:
        array = np.asarray(points, dtype=float)
        return array if self.today is None else (array - self.today) / DAYS_A_YEAR

    def label(self, point: float) -> str:
        return f"{point:g} years" if self.today is None else to_date(point).isoformat()

    def plain(self, maturity: Maturity) -> float:
        """Today plus the maturity, with no roll: where a bond price belongs."""
        if self.today is not None:
            return _plain_date(self.today, maturity)
        if maturity.date is not None:
            raise InputError(f"{maturity} is a date, which needs the setting valuation date; or give years or a tenor")
        return maturity.years + maturity.days / DAYS_A_YEAR

    def point(self, maturity: Maturity) -> float:
        """Where a CDS of this maturity ends. The number 0 is today, and a bare number of days does not roll."""
        is_plain = maturity.date is not None or (not maturity.is_tenor and (maturity.days or not maturity.years))
        if self.today is None or self.roll is None or is_plain:
            return self.plain(maturity)
        date = _standard_maturity(self.today, self.roll, maturity)
        if date <= self.today:
            raise InputError(f"{maturity}: {_matured(date, self.today)}. Leave it out")
        return date

    def has_expired(self, tenor: Maturity) -> bool:
        """As 0M has, in the second half of each roll period."""
        if self.today is None or self.roll is None or not tenor.is_tenor or tenor.days or tenor.years > 0.25:
            return False
        return _standard_maturity(self.today, self.roll, tenor) <= self.today

    def live_date(self, maturity: Maturity) -> int:
        """The end of a standard contract that has yet to mature. The number 0 is the tenor 0M."""
        date = self.point(maturity if maturity.is_tenor or maturity.days else maturity._replace(is_tenor=True))
        if date <= self.origin:
            raise _matured(int(date), int(self.origin))
        return int(date)


@lru_cache(maxsize=4096)
def _plain_date(today: int, maturity: Maturity) -> int:
    if maturity.date is None:
        return today + maturity.days if maturity.days else months_after(today, maturity.months)
    if maturity.date < today:
        raise _matured(maturity.date, today)
    if maturity.date > today + (MAX_YEARS + 0.5) * 365.25:  # the half year admits the standard maturity of 100Y
        raise InputError(f"{maturity} is more than {MAX_YEARS} years away, which is the limit")
    return maturity.date


def _standard_maturity(trade_date: int, roll: Roll, tenor: Maturity) -> int:
    return _after_roll(_last_roll(trade_date, roll), tenor)


@lru_cache(maxsize=64)
def _last_roll(trade_date: int, roll: Roll) -> int:
    """In months since the year 0, each starting on its 20th; 2 is March."""
    trade = to_date(trade_date)
    month = 12 * trade.year + trade.month - 1 - (trade.day < 20)
    return month - (month - 2) % (6 if roll is Roll.SEMIANNUAL else 3)


@lru_cache(maxsize=4096)
def _after_roll(last_roll: int, tenor: Maturity) -> int:
    year, month = divmod(last_roll + 3 + tenor.months, 12)
    return serial(dt.date(year, month + 1, 20))


def _matured(date: int, today: int) -> InputError:
    return InputError(f"the contract has matured: it ends on {to_date(date)}, and must end after {to_date(today)}")
