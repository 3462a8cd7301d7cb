"""Reads figures that have a unit and a range, one cell or a column at a time."""

import re
import sys
from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import Doubt, InputError
from cdsxl.market.conventions import (
    Currency,
)
from cdsxl.reading.values.cells import (
    LOWEST_NUMBER,
    Cell,
    DecimalMark,
    is_blank,
    looks_numeric,
    plain_number,
    unreadable,
    written_number,
)
from cdsxl.reading.values.table import Column, cells_of

T = TypeVar("T")


class Units(NamedTuple):
    """How a user says which unit bare numbers are in."""

    cure: str
    setting: str = ""
    choices: tuple[str, ...] = ()

    def asked(self, doubt: str) -> InputError:
        reason = f"{doubt}. {self.cure}"
        return Doubt(reason, self.setting, self.choices) if self.setting else InputError(reason)


@dataclass(frozen=True, eq=False)
class Quantity:
    wanted: str  # completes "found ..., but need"
    powers: Mapping[str, int]  # of ten, by the unit written after a number; "" is a bare number
    fits: Callable[[Any], Any]  # takes a number or an array
    fits_bare: Callable[[Any], Any] | None = None  # a narrower test for a number that does not say its unit
    headed: tuple[str, ...] = ()  # units that a heading may state without changing what a bare number means
    units: Units = Units("Correct the heading, or write each figure with its unit")  # noqa: RUF009  (it is immutable)

    def read(self, cell: Cell, mark: DecimalMark = None) -> float:
        unit = ""
        if isinstance(cell, str):
            number = written_number(cell, mark)
            if number is None or number.unit not in self.powers:
                raise unreadable(cell, self.wanted)
            value: float | None = number.times_ten_to(self.powers[number.unit])
            unit = number.unit
        else:
            value = cell if type(cell) is float and cell >= LOWEST_NUMBER else plain_number(cell)
            if value is not None and self.powers[""]:
                value = self._scaled(value)
        if value is None or not self.fits(value) or not (unit or self.fits_bare is None or self.fits_bare(value)):
            raise unreadable(cell, self.wanted)
        return value

    def _scaled(self, bare: Any) -> Any:
        power = self.powers[""]
        return bare * 10**power if power >= 0 else bare / 10**-power

    def read_column(self, column: Column, mark: DecimalMark) -> tuple[Floats, dict[int, InputError]]:
        """Values, with NaN for an empty or refused cell, and the refusals by row."""
        values, odd = _bare_numbers(column, mark)
        bare = values >= LOWEST_NUMBER
        with np.errstate(over="ignore"):
            values = self._scaled(values)
        good = bare & self.fits(values) & (self.fits_bare or self.fits)(values)
        errors = {}
        for row in np.flatnonzero(~good if odd else ~good & ~np.isnan(values)).tolist():
            try:
                if not is_blank(column[row]):
                    values[row] = self.read(column[row], mark)
            except InputError as error:
                values[row], errors[row] = np.nan, error
        return values, errors


def _bare_numbers(column: Column, mark: DecimalMark) -> tuple[Floats, bool]:
    """The cells that are plainly numbers, with NaN for the others, and whether those need a closer look."""
    if isinstance(column, np.ndarray):
        return column, False
    types = set(map(type, column))
    if types <= {float, type(None)}:
        return np.array(column, dtype=float), True
    texts = cast(Sequence[str], column)
    if types == {str} and mark == "." and not "".join(texts).encode(errors="replace").translate(None, b"0123456789."):
        with suppress(ValueError):  # 1.2.3
            return np.array([float(cell) if cell else np.nan for cell in texts]), True
    return np.array([cell if type(cell) is float else _bare_number(cell, mark) for cell in column], dtype=float), True


def _bare_number(cell: Cell, mark: DecimalMark) -> float | None:
    if type(cell) is str:  # the commonest spelling in a file, which needs no parsing
        plain = mark and cell.isascii() and cell.replace(mark, "", 1).isdigit()
        return float(cell.replace(",", ".")) if plain else None
    return cell if type(cell) is int and abs(cell) < sys.float_info.max else None


CURRENCY_MARK = re.compile(rf"(US|A)?\$|[€£¥]|(?<![A-Z])({'|'.join(Currency)})(?![A-Z])")


def is_bare_number(cell: Cell) -> bool:
    """A currency is no unit: $2,000 may yet be in thousands."""
    cell = CURRENCY_MARK.sub("", cell) if isinstance(cell, str) else cell
    return looks_numeric(cell) and str(cell).strip(" )\xa0")[-1:] in "0123456789."


class Money(Quantity):
    def read(self, cell: Cell, mark: DecimalMark = None) -> float:
        if isinstance(cell, str):
            cell = CURRENCY_MARK.sub("", cell)
            if mark is None and re.fullmatch(r"\W*[1-9]\d{0,2}\.\d{3}\W*", cell):
                raise InputError(f'"{cell}" could be thousands or a decimal: write it with no separator')
            if mark is None and re.fullmatch(r"\W*\d{1,3},\d{3}\W*", cell):
                mark = "."  # nobody gives a notional to a tenth of a cent
        return super().read(cell, mark)


def with_either_sign(quantity: Quantity) -> Quantity:
    fits, fits_bare = quantity.fits, quantity.fits_bare or quantity.fits
    return replace(quantity, fits=lambda x: fits(abs(x)), fits_bare=lambda x: fits_bare(abs(x)))


def read_distinct(column: Column, read: Callable[[Cell], T]) -> list[T | InputError]:
    """Each cell's value or refusal, reading what repeats only once."""

    def attempt(cell: Cell) -> T | InputError:
        try:
            return read(cell)
        except InputError as error:
            return error

    cells = cells_of(column)
    if not set(map(type, cells)) <= {str, float, type(None)}:  # TRUE would pass for 1 as a key
        keys = [(type(cell), repr(cell)) for cell in cells]
        known: dict[Any, T | InputError] = {
            key: attempt(cell) for key, cell in dict(zip(keys, cells, strict=True)).items()
        }
        return list(map(known.__getitem__, keys))
    known = {cell: attempt(cell) for cell in set(cells)}
    return list(map(known.__getitem__, cells))


def distinct(cells: Sequence[Cell]) -> set[Cell]:
    """The different cells. What a program passed in place of one, such as a list, counts by its text."""
    try:
        return set(cells)
    except TypeError:
        return {cell if isinstance(cell, Hashable) else repr(cell) for cell in cells}


def read_as_floats(column: Column, read: Callable[[Cell], float]) -> tuple[Floats, dict[int, InputError]]:
    """The same as an array, with NaN for a refused cell, and the refusals by row."""
    values = read_distinct(column, read)
    with suppress(TypeError):  # unless one is refused
        return np.array(values, dtype=float), {}
    errors = {row: value for row, value in enumerate(values) if isinstance(value, InputError)}
    return np.array([np.nan if row in errors else value for row, value in enumerate(values)], dtype=float), errors
