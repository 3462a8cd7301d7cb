"""Results with their failures, and their layout as cells."""

import gc
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from cdsxl.core.curves import Flags, Floats
from cdsxl.errors import CdsError, NoCurveError
from cdsxl.reading.values.names import as_cell
from cdsxl.reading.values.table import Place

Rows = list[list[Any]]
Facts = Sequence[tuple[str, str]]  # labels and their values

_OUT_OF_RANGE = NoCurveError(
    "no name survives long enough to pay a premium, so there is no result: check the quotes' units and the recovery"
)


def too_near_a_bound(place: str) -> NoCurveError:
    return NoCurveError(
        f"{place}: this risk figure moves the quotes to where no curve fits, so they lie at the very edge of what is "
        "possible. Check them, and the recovery"
    )


class FailureText(str):
    """Told from users' own text by its type, however either looks."""

    __slots__ = ("error",)
    error: CdsError


def failure_text(error: CdsError) -> FailureText:
    text = FailureText(f"{error.code} {error}")
    text.error = error
    return text


def failures_in(rows: Rows) -> Iterator[CdsError]:
    """The error of each failed cell."""
    return (cell.error for row in rows for cell in row if type(cell) is FailureText)


@dataclass(frozen=True)
class Result:
    """A block of numbers in which a failed or empty cell is not finite."""

    values: Floats
    # Why a cell failed, by (row, column); a bare row number stands for every NaN in that row.
    failures: Mapping[Any, CdsError] = field(default_factory=dict)
    blanks: frozenset[Any] = frozenset()  # cells or rows left empty because their input was
    header: Sequence[Any] | None = None  # of the whole result, the names' column included
    names: Sequence[Any] | None = None
    margin: int = 0  # empty rows above the header
    captions: Mapping[Place, str] = field(default_factory=dict)  # text in place of a number
    across: bool = False  # the input had rows and columns swapped, so the cells do too

    def failure(self, row: int, column: int) -> CdsError | None:
        """Why a cell that holds no number failed, or None if it is merely empty."""
        if row in self.blanks or (row, column) in self.blanks:
            return None
        return self.failures.get((row, column)) or self.failures.get(row, _OUT_OF_RANGE)

    def cells(self) -> Rows:
        left = 0 if self.names is None else 1
        figures = np.zeros((len(self.values), left + self.values.shape[1]))
        figures[:, left:] += self.values  # adding to zero turns -0.0 into 0.0
        rows = _as_lists(figures)
        finite = np.isfinite(self.values)
        if np.count_nonzero(finite) < finite.size:
            for row, column in np.argwhere(~finite).tolist():
                failure = self.failure(row, column)
                rows[row][left + column] = failure_text(failure) if failure else ""
        for (row, column), caption in self.captions.items():
            rows[row][left + column] = caption
        if self.names is not None:
            for name, cells in zip(self.names, rows, strict=True):
                cells[0] = name if type(name) is str else as_cell(name)
        if self.header is not None:
            rows[:0] = [*([""] * len(self.header) for _ in range(self.margin)), list(map(as_cell, self.header))]
        return [list(column) for column in zip(*rows, strict=True)] if self.across else rows


def _as_lists(values: Floats) -> Rows:
    """With the garbage collector paused, as it would walk all earlier rows again and again."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        rows: Rows = values.tolist()
    finally:
        if was_collecting:
            gc.enable()
    return rows


@dataclass(frozen=True)
class StrippedCurves:
    """Everything `cdsxl strip` reports. The four measures have a row a name and a column a maturity."""

    names: Sequence[str] | None  # None for a single curve, which is one row
    maturities: Sequence[float | str]  # years, or a tenor or ISO date as text
    years: Floats  # time to each maturity, for charts
    survival: Floats
    default: Floats
    hazard: Floats
    spread: Floats
    failures: Mapping[Any, CdsError]  # as a Result has them
    assumptions: Facts  # label and value: model, recovery, trade date and so on
    notes: Sequence[str] = ()
    days: Sequence[str] | None = None  # by row, where each was stripped on its own date
    unasked: Flags | None = None  # maturities at which a row's curve is never quoted, and so is not reported
    by_day: Callable[[int], Result] | None = None  # each measure of a history, with a row a day
    quoted_spread: Floats | None = None  # a fifth measure, for prices and upfronts; NaN for a row with no coupon
    unquoted: Flags | None = None  # rows that the user's `not quoted` leaves with no quote, which is no failure
    is_by_bond: bool = False  # the measures have one column, and `maturities` and `years` are by row
