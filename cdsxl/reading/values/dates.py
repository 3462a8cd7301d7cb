"""Dates in any usual spelling. One that reads two ways is refused, unless its column settles it."""

import datetime as dt
import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from cdsxl.errors import Doubt, InputError
from cdsxl.market.conventions import DateOrder
from cdsxl.market.dates import serial
from cdsxl.reading.values.cells import Cell, plain_number, shown, unreadable
from cdsxl.reading.values.figures import read_distinct
from cdsxl.reading.values.table import Column, cells_of

DayFirst = bool | None  # None: nothing settles it

_EARLIEST, _LATEST = dt.date(1950, 1, 1), dt.date(2299, 12, 31)
_SERIALS = serial(_EARLIEST), serial(_LATEST) + 1
_WANTED = "a date such as 2026-05-07"
_MONTHS = (  # in English, French, German, Spanish, Portuguese and Italian
    "january february march april may june july august september october november december",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "januar februar märz april mai juni juli august september oktober november dezember",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
)
_TIME = re.compile(r"[t ]\s*\d{1,2}:\d{2}(:\d{2}(\.\d+)?)?\s*([ap]m)?\s*(z|utc|[-+]\d{2}:?\d{2})?$")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+")
_YEAR_FIRST = re.compile(r"(\d{4})[-/. 年](\d{1,2})[-/. 月](\d{1,2})日?")
_YEAR_LAST = re.compile(r"(\d{1,2})(\. |[-/. ])(\d{1,2})\2(\d{4}|\d{2})")
_DAY = r"(?P<day>\d{1,2})(?:st|nd|rd|th)?(?: of)?"
_MONTH = r"[-/., ]*(?P<month>[a-zäçéû]{3,9})[-/., ]*"
_YEAR = r"(?P<year>\d{4}|\d{2})"
_NAMED_MONTH = [
    re.compile(pattern)
    for pattern in (_DAY + _MONTH + _YEAR, _MONTH + _DAY + "[-/., ]+" + _YEAR, _YEAR + _MONTH + _DAY)
]


def read_date(cell: Cell, day_first: DayFirst = None) -> int:
    """An Excel serial number. Any time of day is dropped."""
    date = date_in(cell, day_first)
    if date is None:
        raise unreadable(cell, _WANTED)
    return date


def date_in(cell: Cell, day_first: DayFirst = None) -> int | None:
    """None if the cell is nothing like a date."""
    if isinstance(cell, str):
        return _from_text(cell, day_first) if len(cell) < 60 else None
    if isinstance(cell, np.datetime64):
        cell = cell.astype("datetime64[D]").item()
    if isinstance(cell, dt.date):
        return _checked(cell.year, cell.month, cell.day, cell) if cell == cell else None  # pandas' NaT is no date
    number = plain_number(cell)
    return None if number is None else _from_number(number)


def any_date_in(cell: Cell, day_first: bool) -> int | None:
    """For finding one's way in a table: a date that reads several ways is taken one of them."""
    try:
        return date_in(cell, day_first)
    except Doubt:
        return date_in(in_order_stated(cell, DateOrder.DAY_FIRST))


def settled_order(column: Iterable[Cell]) -> DayFirst:
    """Whether the day comes first, if the column's dates such as 20/06/2031 all say the same."""
    cells = list(column)
    has_text = any(issubclass(kind, str) for kind in set(map(type, cells)))
    orders = {_order_in(cell) for cell in cells if isinstance(cell, str)} - {None} if has_text else set()
    return orders.pop() if len(orders) == 1 else None


@lru_cache(maxsize=4096)
def _order_in(text: str) -> DayFirst:
    match = _YEAR_LAST.fullmatch(_bare(text)) if len(text) < 60 else None
    if match and min(int(match[1]), int(match[3])) <= 12 < max(int(match[1]), int(match[3])) <= 31:
        return int(match[1]) > 12
    return None


def _bare(text: str) -> str:
    text = " ".join(unicodedata.normalize("NFKC", text).lower().split())
    return _WEEKDAY.sub("", _TIME.sub("", text)).strip(" ,")


def _from_number(number: float) -> int | None:
    if _SERIALS[0] <= number < _SERIALS[1]:
        return int(number)
    if 19_500_101 <= number <= 22_991_231 and number % 1 == 0:
        return _checked(int(number) // 10_000, int(number) // 100 % 100, int(number) % 100, number)
    return None


@lru_cache(maxsize=4096)
def _from_text(cell: str, day_first: DayFirst) -> int | None:
    text = _bare(cell)
    if re.fullmatch(r"\d{5,8}([.,]\d+)?", text):
        return _from_number(float(text.replace(",", ".")))
    if match := _YEAR_FIRST.fullmatch(text):
        return _checked(int(match[1]), int(match[2]), int(match[3]), cell)
    if match := _YEAR_LAST.fullmatch(text):
        first, second, year = int(match[1]), int(match[3]), _full_year(match[4])
        if match[2] == "-" and len(match[4]) == 2:
            raise _ask_for_order(f"{shown(cell)} does not say which part is the year", list(DateOrder))
        if first == second or max(first, second) > 12:
            day_first = first > 12
        elif day_first is None:
            one, other = f"{year}-{second:02}-{first:02}", f"{year}-{first:02}-{second:02}"
            raise _ask_for_order(f"{shown(cell)} could be {one} or {other}", list(DateOrder)[:2])
        return _checked(year, second, first, cell) if day_first else _checked(year, first, second, cell)
    for pattern in _NAMED_MONTH:
        if match := pattern.fullmatch(text):
            months = {
                at for names in _MONTHS for at, name in enumerate(names.split(), 1) if name.startswith(match["month"])
            }
            if len(months) == 1:
                return _checked(_full_year(match["year"]), months.pop(), int(match["day"]), cell)
    return None


def _ask_for_order(doubt: str, orders: Sequence[DateOrder]) -> Doubt:
    cure = f"write the one you mean as 2026-05-07; or for a table, add the setting date order={' or '.join(orders)}"
    return Doubt(f"{doubt}: {cure}", "date order", orders)


def in_order_stated(cell: Cell, order: DateOrder) -> Cell:
    """A date such as 03/04/25 with its year first and in full. Any other cell stays as it is."""
    match = _YEAR_LAST.fullmatch(_bare(cell)) if isinstance(cell, str) and 5 < len(cell) < 60 else None
    if not match or (order is DateOrder.YEAR_FIRST and len(match[4]) == 4):
        return cell
    places = {DateOrder.DAY_FIRST: (4, 3, 1), DateOrder.MONTH_FIRST: (4, 1, 3), DateOrder.YEAR_FIRST: (1, 3, 4)}
    year, month, day = match.group(*places[order])
    if int(month) > 12 >= int(day) and len(year) == 4:  # it reads only the other way, as another table's dates may
        return cell
    return f"{_full_year(year)}-{month:0>2}-{day:0>2}"


def counted_from_1970(cell: Cell) -> dt.date | None:
    """The date from 1990 to 2069 that a whole number is, as R writes dates."""
    days = float(cell) if isinstance(cell, str) and re.fullmatch(r"\d{4,5}(\.0)?", cell) else plain_number(cell)
    return dt.date(1970, 1, 1) + dt.timedelta(days) if days and 7_305 <= days < 36_525 and days % 1 == 0 else None


def _full_year(digits: str) -> int:
    """Two digits mean 1990 to 2089, since CDS are no older and maturities lie ahead."""
    year = int(digits)
    return year if len(digits) == 4 else year + (1900 if year >= 90 else 2000)


def _checked(year: int, month: int, day: int, cell: Cell) -> int:
    try:
        date = dt.date(year, month, day)
    except ValueError:
        raise InputError(f"{shown(cell)} is not a day of the calendar: give {_WANTED}") from None
    if not _EARLIEST <= date <= _LATEST:
        raise unreadable(date, f"a date from {_EARLIEST.year} to {_LATEST.year}")
    return serial(date)


def read_dates(column: Column, day_first: DayFirst = None) -> list[int | InputError]:
    """Each cell's date, or why it has none."""
    cells = cells_of(column)
    day_first = settled_order(cells) if day_first is None else day_first
    return read_distinct(cells, lambda cell: read_date(cell, day_first))
