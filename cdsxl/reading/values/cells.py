"""Single cells: blanks, errors, words and numbers, as Excel, xlwings or a file hands them over."""

import datetime as dt
import difflib
import math
import numbers
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, Literal, NamedTuple, TypeAlias, TypeVar

import numpy as np

from cdsxl.errors import InputError

Cell: TypeAlias = str | float | Decimal | dt.date | np.generic | None  # a float may be an int or a bool
DecimalMark = Literal[".", ","] | None
T = TypeVar("T")

# COM sends an error cell as this plus the number that VBA's CVErr takes.
_COM_ERROR = -2146828288
_EXCEL_ERRORS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2043: "#GETTING_DATA",
    2045: "#SPILL!",
    2046: "#CONNECT!",
    2047: "#BLOCKED!",
    2048: "#UNKNOWN!",
    2049: "#FIELD!",
    2050: "#CALC!",
    2051: "#BUSY!",
}
LOWEST_NUMBER = _COM_ERROR + 3000  # anything below may be an error cell

_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?\.?)(?:e(?P<power>[-+]?[0-9]{1,3}))? ?(?P<unit>[a-z%]*)"
)
_PLAIN_CHARACTERS = str.maketrans("\N{MINUS SIGN}\N{EN DASH}\N{RIGHT SINGLE QUOTATION MARK}", "--'", "\u200b\ufeff")
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}  # as East Asian keyboards type digits
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(\1[0-9]{3})*|[1-9][0-9]?(,[0-9]{2})+,[0-9]{3}")


class WrittenNumber(NamedTuple):
    digits: str  # with a sign and a decimal point, and no separators
    power: int
    unit: str

    def times_ten_to(self, power: int) -> float:
        """Scaled before it is rounded, so that 0.7025% is exactly the number 70.25 in bp."""
        return float(f"{self.digits}e{self.power + power}")


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def is_number(cell: Cell) -> bool:
    return type(cell) in (float, int) or (isinstance(cell, numbers.Real | Decimal) and not isinstance(cell, bool))


def error_value(cell: Cell) -> str | None:
    """The error that the cell really holds, as opposed to text that reads like one."""
    if isinstance(cell, int | float | np.integer) and _COM_ERROR + 2000 <= cell < LOWEST_NUMBER and cell == int(cell):
        return _EXCEL_ERRORS.get(int(cell) - _COM_ERROR, "#VALUE!")
    return None


def error_code(cell: Cell) -> str | None:
    """The error that the cell holds, or that a feed has written in it as text."""
    if not isinstance(cell, str):
        return error_value(cell)
    text = cell.strip().upper()
    if text in ("N/A", "NA", "N.A.", "NAN", "NULL"):
        return "#N/A"
    return next((code for code in _EXCEL_ERRORS.values() if text.startswith(code)), None) if text[:1] == "#" else None


def shown(cell: Cell) -> str:
    """The cell as a message quotes it."""
    if is_blank(cell):
        return "an empty cell"
    if isinstance(cell, bool | np.bool_):
        return str(cell).upper()
    if is_number(cell):
        return error_value(cell) or f"{_as_float(cell):.12g}"
    text = " ".join(str(cell).split())
    return f'"{text[:57]}..."' if len(text) > 60 else f'"{text}"'


def unreadable(cell: Cell, wanted: str) -> InputError:
    """An error cell is passed on under its own code."""
    return InputError(f"found {shown(cell)}, but need {wanted}", error_code(cell) or "#VALUE!")


def plain_number(cell: Cell) -> float | None:
    """The cell's value if it holds a finite number, not text or an error."""
    if not is_number(cell) or error_value(cell):
        return None
    value = _as_float(cell)
    return value if math.isfinite(value) else None


def _as_float(number: Any) -> float:
    try:
        return float(number)
    except (OverflowError, ValueError):  # a huge integer, or a signalling NaN
        return math.nan


def looks_numeric(cell: Cell) -> bool:
    return is_number(cell) or (isinstance(cell, str) and _match_number(cell) is not None)


def written_number(text: str, mark: DecimalMark) -> WrittenNumber | None:
    """A number held as text, with any thousands separators, decimal comma and unit."""
    match = _match_number(text)
    digits = match and _without_separators(match["digits"], mark)
    return WrittenNumber(match["sign"] + digits, int(match["power"] or 0), match["unit"]) if match and digits else None


def _match_number(text: str) -> re.Match[str] | None:
    text = text if text.isascii() else text.translate(_FULL_WIDTH)
    text = " ".join(text.translate(_PLAIN_CHARACTERS).lower().split()).removeprefix("'")
    if text[:1] == "(" and text[-1:] == ")":  # an accountant's minus
        text = "-" + text[1:-1].strip()
    return _NUMBER.fullmatch(text) if len(text) < 100 else None


def _without_separators(digits: str, mark: DecimalMark) -> str | None:
    if digits.isdigit():
        return digits
    if grouped := _GROUPED.fullmatch(digits):
        # One separator before three digits could as well be the decimal mark.
        separator = grouped[1] if not grouped[2] else None
        if separator == "," and mark is None:
            whole, decimal = digits.replace(",", ""), digits.replace(",", ".")
            raise InputError(f'"{digits}" could be {whole} or {decimal}: write it with no thousands separator')
        if separator != (mark or "."):
            return re.sub(r"\D", "", digits)
    parts = re.fullmatch(r"(.*)([.,])([0-9]*)", digits)
    if parts and (not parts[1] or parts[1].isdigit() or (_GROUPED.fullmatch(parts[1]) and parts[2] not in parts[1])):
        return re.sub(r"\D", "", parts[1]) + "." + parts[3]
    return None


def squeezed(text: str) -> str:
    """Text without its letter case, spacing or punctuation."""
    return re.sub(r"[\W_]+", "", text.casefold())


def read_word(cell: Cell, words: Mapping[str, T], what: str, hint: str = "", listed: str = "") -> T:
    """One of `words`, whatever its letter case and spacing. With no `hint`, a refusal offers the nearest."""
    if not isinstance(cell, str) or is_blank(cell) or error_code(cell):
        raise unreadable(cell, f"{what}: one of {listed or ', '.join(words)}")
    if cell in words:
        return words[cell]
    spellings = {squeezed(word): word for word in words}
    if squeezed(cell) in spellings:
        return words[spellings[squeezed(cell)]]
    nearest = difflib.get_close_matches(squeezed(cell)[:60], spellings, n=1, cutoff=0.5)
    hint = hint or (f"Did you mean {spellings[nearest[0]]}? " if nearest else "")
    raise InputError(f"{shown(cell)} is not {what}. {hint}The choices are {listed or ', '.join(words)}")
