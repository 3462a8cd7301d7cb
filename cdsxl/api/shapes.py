"""What the API takes, and results as arrays and DataFrames."""

import datetime as dt
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import CdsError, InputError, all_of
from cdsxl.market.dates import as_datetime64, to_date
from cdsxl.reading.doubts import row_doubts
from cdsxl.reading.records import DateHeading
from cdsxl.writing.results import Result

if TYPE_CHECKING:
    import pandas as pd

Date: TypeAlias = dt.date | np.datetime64 | str | float
Scalar: TypeAlias = Date  # a number, a tenor, a date, or a number as text
Range: TypeAlias = "Sequence[Any] | np.ndarray[Any, Any] | pd.DataFrame | pd.Series[Any]"
Settings: TypeAlias = Mapping[str, Any] | str | None
OnError = Literal["raise", "report"]
GridMeasure = Literal[
    "survival", "hazard", "cumulative", "marginal", "annual", "spread", "quoted spread", "upfront", "price"
]


def numbers(result: Result) -> Floats:
    """The result's values; or its first failure raised, with the doubts of its other rows."""
    if failures := list(_failures(result).values()):
        raise all_of([failures[0], *row_doubts(failures)]) if isinstance(failures[0], InputError) else failures[0]
    return result.values


def shaped_like(result: Result, *arguments: Any) -> Floats:
    """The values, with no more dimensions than the arguments had: a number for numbers, and flat for flat."""
    values, arrays = numbers(result), [np.asarray(argument, dtype=object) for argument in arguments]
    if not all(array.size for array in arrays):
        return np.empty(0)
    dimensions = max(array.ndim for array in arrays)
    shaped: Floats = values if dimensions > 1 else values[0] if dimensions else values[0, 0]
    return shaped


def frame(result: Result, on_error: OnError = "raise", dates: Sequence[str] = ()) -> "pd.DataFrame":
    """The result as a DataFrame, indexed by its names if it has any. `dates` are the columns that hold dates."""
    import pandas as pd

    if on_error not in ("raise", "report"):
        raise InputError(f'on_error is {on_error!r}, but must be "raise" or "report"')
    header = list(result.header or ())
    index = None if result.names is None else pd.Index(result.names, name=header.pop(0))
    table = pd.DataFrame(numbers(result) if on_error == "raise" else result.values, index, header, copy=False)
    if any(isinstance(label, DateHeading) for label in header):
        from cdsxl.api.date_labels import DateLabels

        table.columns = DateLabels([to_date(x) if isinstance(x, DateHeading) else x for x in header], dtype=object)
    for column in dates:
        days = table[column].to_numpy()
        table[column] = np.where(np.isnan(days), np.datetime64("NaT", "D"), as_datetime64(np.nan_to_num(days)))
    if on_error == "report":
        reasons = np.full(len(table), "", dtype=object)
        for row, failure in _failures(result).items():
            reasons[row] = str(failure)
        table["Error"] = reasons
    return table


def _failures(result: Result) -> dict[int, CdsError]:
    """The first failure of each row."""
    failures: dict[int, CdsError] = {}
    for row, column in np.argwhere(~np.isfinite(result.values)).tolist():
        if failure := result.failure(row, column):
            failures.setdefault(row, failure)
    return failures
