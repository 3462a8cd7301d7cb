"""A maturity in a cell: years, a tenor or a date."""

import re
from functools import lru_cache

from cdsxl.errors import Doubt, InputError
from cdsxl.limits import MAX_YEARS
from cdsxl.market.conventions import DateOrder, MaturityUnit
from cdsxl.market.maturities import Maturity
from cdsxl.reading.values.cells import Cell, DecimalMark, looks_numeric, plain_number, unreadable, written_number
from cdsxl.reading.values.dates import DayFirst, date_in, in_order_stated

_WANTED = f"a maturity above 0 and up to {MAX_YEARS} years: years (5), a tenor (5Y, 6M) or a date"
_SHORTEST = 1e-6  # years, about half a minute
_COUNT = r"(\d{1,5}(?:[.,]\d{1,12})?)[- ]?"
_TENOR = re.compile(
    rf"(?=\d)(?:{_COUNT}(?:years?|yrs?|y) ?)?(?:{_COUNT}(?:months?|mths?|mos?|m))?"
    r"(?:(\d{1,4})[- ]?(?:weeks?|wks?|w))?(?:(\d{1,5})[- ]?(?:days?|d))?"
)
_YEARS_ABROAD = re.compile(r"(?<=[\d ])(ans?|jahre?|años?|anos?|ann[oi]|年)$")
_MONTHS_ABROAD = re.compile(r"(?<=[\d ])(mois|monate?|m[eê]s(es)?|mes[ei]|[ヶか个個]月)$")


def read_maturity(
    cell: Cell, mark: DecimalMark = None, day_first: DayFirst = None, unit: MaturityUnit | None = None
) -> Maturity:
    """`unit` is that of a bare number."""
    if unit not in (None, MaturityUnit.YEARS) and is_bare_count(cell):
        return _counted(cell, mark, unit)
    if (type(cell) is float or type(cell) is int) and _SHORTEST <= cell <= MAX_YEARS:
        return Maturity(float(cell))
    maturity = _from_text(cell, mark, day_first) if isinstance(cell, str) else _from_value(cell)
    if maturity is None or not (maturity.years == 0 or _SHORTEST <= maturity.years <= MAX_YEARS):
        raise unreadable(cell, _WANTED)
    if maturity.days > MAX_YEARS * 365:
        raise unreadable(cell, _WANTED)
    return maturity


def maturity_in(cell: Cell, mark: DecimalMark = None) -> Maturity | None:
    """For finding one's way in a table: a date that reads two ways still counts as a date."""
    try:
        return read_maturity(cell, mark, day_first=True)
    except Doubt:
        return maturity_in(in_order_stated(cell, DateOrder.DAY_FIRST)) if isinstance(cell, str) else None
    except InputError:
        return None


def shows_date(cell: Cell) -> bool:
    """A date that could not as well be a number."""
    maturity = None if looks_numeric(cell) else maturity_in(cell)
    return maturity is not None and maturity.date is not None


def is_bare_count(cell: Cell) -> bool:
    """A number above 0 with no unit, and too small for a date of this century."""
    if isinstance(cell, str):
        return re.fullmatch(r"\s*\d{1,5}([.,]\d+)?\s*", cell) is not None and is_bare_count(
            float(cell.replace(",", "."))
        )
    return 0 < (plain_number(cell) or 0) <= MAX_YEARS * 365


def _counted(cell: Cell, mark: DecimalMark, unit: MaturityUnit | None) -> Maturity:
    number = written_number(cell, mark) if isinstance(cell, str) else None
    count = number.times_ten_to(0) if number else plain_number(cell) or 0.0
    if unit is MaturityUnit.DAYS and count % 1 == 0:
        return Maturity(days=int(count))
    if unit is MaturityUnit.MONTHS and 12 * _SHORTEST <= count <= 12 * MAX_YEARS:
        return Maturity(count / 12, is_tenor=True)
    raise unreadable(cell, f"a count of {unit} up to {MAX_YEARS} years, as the maturity unit is {unit}")


def tenor_in(text: str) -> Maturity | None:
    words = " ".join(text.lower().split())
    match = _TENOR.fullmatch(words) or _TENOR.fullmatch(_MONTHS_ABROAD.sub("m", _YEARS_ABROAD.sub("y", words)))
    if not match:
        return None
    years, months, weeks, days = (float((count or "0").replace(",", ".")) for count in match.groups())
    if (years or months) and (weeks or days):
        return None
    return Maturity((12 * years + months) / 12 if months else years, int(7 * weeks + days), is_tenor=True)


def _from_value(cell: Cell) -> Maturity | None:
    number = plain_number(cell)
    if number is not None and number <= MAX_YEARS:
        return Maturity(number)
    date = date_in(cell)
    return None if date is None else Maturity(date=date)


@lru_cache(maxsize=4096)
def _from_text(text: str, mark: DecimalMark, day_first: DayFirst) -> Maturity | None:
    if tenor := tenor_in(text):
        return tenor
    if date := date_in(text, day_first):
        return Maturity(date=date)
    number = written_number(text, mark)
    return _from_value(number.times_ten_to(0)) if number and not number.unit else None
