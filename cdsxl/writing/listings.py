"""Results as named columns and rows, the one layout behind the terminal table, CSV and JSON."""

import datetime as dt
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import CdsError
from cdsxl.writing.results import Result, StrippedCurves

Value = dt.date | str | float | CdsError | None
Line = list[Value]

_LINES_A_RUN = 2_000  # to stay in the processor's cache


@dataclass(frozen=True)
class Column:
    key: str  # in CSV and JSON
    title: str  # for people
    decimals: int | None = None  # shown to people; None for a label
    percent: bool = False


@dataclass(frozen=True)
class Run:
    """Some lines held by column, for a listing whose labels all come before its figures."""

    labels: Sequence[Sequence[Value]]  # a sequence a column
    figures: Floats  # a row a line
    failure: Callable[[int, int], CdsError | None]  # why the figure of this line and column is not finite

    def incomplete(self) -> Iterator[tuple[int, Line]]:
        """Each line that lacks a figure, by its number."""
        for number in np.flatnonzero(~np.isfinite(self.figures).all(axis=1)).tolist():
            figures = enumerate(self.figures[number].tolist())
            values = (value if math.isfinite(value) else self.failure(number, at) for at, value in figures)
            yield number, [*(cells[number] for cells in self.labels), *values]

    def lines(self) -> list[Line]:
        lines: list[Line] = list(map(list, zip(*self.labels, *self.figures.T.tolist(), strict=True)))
        for number, line in self.incomplete():
            lines[number] = line
        return lines


@dataclass(frozen=True)
class Listing:
    columns: Sequence[Column]
    length: int
    lines: Callable[[], Iterator[Line]]  # made afresh each time, as a million names would not fit in memory
    runs: Callable[[], Iterator[Run]] | None = None  # the same lines, in a form that is quicker to write


DATE = Column("date", "Date")
NAME = Column("name", "Name")
MATURITY = Column("maturity", "Maturity")
MEASURES = (
    Column("survival", "Survival", 4, percent=True),
    Column("default", "Default", 4, percent=True),
    Column("hazard", "Hazard", 4, percent=True),
    Column("spread", "Spread (bp)", 2),
)
QUOTED_SPREAD = Column("quoted_spread", "Quoted spread (bp)", 2)


def measures_of(curves: StrippedCurves) -> Sequence[Column]:
    return MEASURES if curves.quoted_spread is None else (*MEASURES, QUOTED_SPREAD)


def maturity_label(maturity: object) -> str:
    return f"{maturity:g}" if isinstance(maturity, float) else str(maturity)


def measure_result(curves: StrippedCurves, measure: Column) -> Result:
    """One measure, with a row a name and a column a maturity."""
    return with_gaps_of(measure, Result(getattr(curves, measure.key), curves.failures))


def with_gaps_of(measure: Column, result: Result) -> Result:
    """A curve that has no quoted spread has not failed for that, and its cells are empty."""
    if measure is not QUOTED_SPREAD:
        return result
    gaps = map(tuple, np.argwhere(~np.isfinite(result.values)).tolist())
    return replace(result, blanks=result.blanks | {at for at in gaps if not result.failures.keys() & {at, at[0]}})


def row_values(result: Result, row: int) -> Line:
    """A row's numbers, with the reason in place of each one that failed."""
    return [
        value + 0.0 if math.isfinite(value) else result.failure(row, column)  # adding zero turns -0.0 into 0.0
        for column, value in enumerate(result.values[row].tolist())
    ]


def first_failure(line: Line) -> CdsError | None:
    return next((value for value in line if isinstance(value, CdsError)), None)


def curve_listing(curves: StrippedCurves, *, for_people: bool = False) -> Listing:
    """A line for each maturity of each name. For people, a name that a note says has no quotes is left out."""
    results = [measure_result(curves, measure) for measure in measures_of(curves)]
    labelled = [(column, cells) for column, cells in ((DATE, curves.days), (NAME, curves.names)) if cells is not None]
    by_row = [np.array(cells, dtype=object) for _, cells in labelled]
    maturities = np.array(curves.maturities, dtype=object)
    asked = np.ones(curves.survival.shape, dtype=bool) if curves.unasked is None else ~curves.unasked
    if for_people and curves.unquoted is not None:
        asked[curves.unquoted] = False
    rows_a_run = max(1, _LINES_A_RUN // asked.shape[1])

    def run_from(first: int) -> Run:
        rows, ats = asked[first : first + rows_a_run].nonzero()
        rows = rows + first
        return Run(
            [*(cells[rows].tolist() for cells in by_row), maturities[rows if curves.is_by_bond else ats].tolist()],
            np.column_stack([result.values[rows, ats] for result in results]) + 0.0,  # which turns -0.0 into 0.0
            lambda line, measure: results[measure].failure(rows.item(line), ats.item(line)),
        )

    def runs() -> Iterator[Run]:
        return map(run_from, range(0, len(asked), rows_a_run))

    def lines() -> Iterator[Line]:
        return (line for run in runs() for line in run.lines())

    return Listing([*(column for column, _ in labelled), MATURITY, *measures_of(curves)], int(asked.sum()), lines, runs)


def curve_failures(curves: StrippedCurves) -> list[tuple[str, CdsError]]:
    """Each row that lacks a number, by its name or else its day, and why. A single curve has neither."""
    results = [measure_result(curves, measure) for measure in MEASURES]
    if curves.unasked is not None:
        results = [replace(result, values=np.where(curves.unasked, 0.0, result.values)) for result in results]
    labels = curves.names or curves.days
    failed = (
        (row, error) for row, error in failed_rows(results) if curves.unquoted is None or not curves.unquoted[row]
    )
    return [(labels[row] if labels else "", error) for row, error in failed]


def failed_rows(results: Sequence[Result]) -> Iterator[tuple[int, CdsError]]:
    incomplete = np.any([~np.isfinite(result.values).all(axis=1) for result in results], axis=0)
    for row in np.flatnonzero(incomplete).tolist():
        if error := first_failure([value for result in results for value in row_values(result, row)]):
            yield row, error
