"""The user's own columns, when they are written out again. In a text file even their figures were text."""

import re
from collections.abc import Sequence
from typing import TypeVar

from cdsxl.reading.headers.headings import is_just, role_of
from cdsxl.reading.values.cells import DecimalMark, written_number
from cdsxl.reading.values.roles import Role

T = TypeVar("T")

_FIGURES = (Role.NOTIONAL, Role.COUPON, Role.RECOVERY, Role.FACTOR, Role.CONSTITUENTS, Role.UPFRONT, Role.SPREAD)
_LABELS = (Role.NAME, Role.KEY, Role.COUNTERPARTY, Role.SCENARIO)
_WHOSE = r"(trade|deal|ticket|position|contract|transaction|txn|order|booking|external|internal|our)"
_NUMBER = r"(id|identifier|ref(erence)?|no|number|num|nr|code|key|#)"
_IDENTIFIER = rf"{_WHOSE}[\W_]*{_NUMBER}\W*|trade|deal|ticket|id|identifier|ref\W*|reference|uti|usi|no\W*|#"
_DIGITS = re.compile(r"-?(0(?!\d)|[1-9])[\d.,]*")  # not 007
_THOUSANDS_OR_DECIMALS = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")
_EXACT_DIGITS = 15


def is_identifier(heading: str) -> bool:
    """Whether it heads the user's own name or number for each trade."""
    return is_just(heading, _IDENTIFIER)


def is_security_code(heading: str) -> bool:
    return is_just(heading, rf"isin|cusip|sedol|figi|(bond|security)[\W_]*{_NUMBER}\W*")


def is_figure(heading: str) -> bool:
    return role_of(heading) in _FIGURES


def with_numbers(heading: str, cells: Sequence[T], mark: DecimalMark = None) -> Sequence[T | float]:
    """The cells with plain numbers as numbers, if the column holds figures rather than names or codes."""
    if role_of(heading) in _LABELS or is_identifier(heading):
        return cells
    numbers = {cell: _number(cell, mark) for cell in cells if isinstance(cell, str) and cell.strip()}
    if not is_figure(heading) and None in numbers.values():
        return cells
    found: dict[object, float] = {text: number for text, number in numbers.items() if number is not None}
    return [found.get(cell, cell) for cell in cells] if found else cells


def _number(text: str, mark: DecimalMark) -> float | None:
    if not _DIGITS.fullmatch(text) or (mark is None and _THOUSANDS_OR_DECIMALS.fullmatch(text)):
        return None
    number = written_number(text, mark)
    return None if number is None or len(number.digits.partition(".")[0]) > _EXACT_DIGITS else number.times_ten_to(0)
