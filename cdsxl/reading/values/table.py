"""A rectangle of cells, from a range, a file or a DataFrame: what every reader starts from."""

import datetime as dt
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import chain, zip_longest
from operator import itemgetter
from typing import Any, TypeAlias, TypeVar

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import Doubt, InputError
from cdsxl.limits import MAX_PILLARS, MAX_ROWS
from cdsxl.reading.values.cells import Cell, DecimalMark, error_code, is_blank, unreadable

Column: TypeAlias = Sequence[Cell] | Floats  # in an array of floats from a DataFrame, NaN is an empty cell
Row: TypeAlias = Sequence[Cell]
Given = object  # an argument as the user gave it, which only the reader looks into
Place = tuple[int, int]  # row and column
T = TypeVar("T")

SAMPLE = 200  # cells of a row or column that are enough to tell what it holds
_ROWS_IN_CACHE = 1_000
_NUMBERS = {float, int}
_PLAIN = {float, int, str, dt.date, type(None)}  # not bool, as TRUE equals 1


@dataclass(frozen=True)
class Headed:
    """A table split into its header and the columns under it."""

    margin: int  # empty rows above the header
    header: Sequence[Cell]
    columns: Sequence[Column]
    has_header: bool = True

    def without_header(self) -> "Headed":
        """For a table whose first row proves to be figures."""
        columns = [[cell, *cells_of(column)] for cell, column in zip(self.header, self.columns, strict=True)]
        return Headed(self.margin - 1, [None] * len(columns), columns, has_header=False)


@dataclass(frozen=True)
class Table:
    name: str  # the argument or the file, as messages call it
    rows: Sequence[Sequence[Cell]]  # all of one length
    first_row: int = 1  # the number that messages give the first row
    decimal_mark: DecimalMark = None  # for numbers held as text, where the file settles it
    across: bool = False  # its rows are the user's columns
    row_numbers: Sequence[int] | None = None  # the user's row that each came from, if the table was reshaped
    titles: Sequence[str] | None = None  # the lines left out around it; None until its header has been looked for
    others: Sequence[Given] = ()  # the other tables of the same call, which share its settings
    on_read: Callable[[Any], None] | None = None  # is given the ColumnMap of each reading of it

    @property
    def width(self) -> int:
        return len(self.rows[0])

    def place(self, row: int) -> str:
        row = self.row_numbers[row] if self.row_numbers and not self.across else row
        return f"{self.name} column {row + 1}" if self.across else f"{self.name} row {row + self.first_row}"

    def cell_place(self, row: int, column: int) -> str:
        if len(self.rows) == 1:
            return self.name if self.width == 1 else f"{self.name} column {column + 1}"
        return self.place(row) if self.width == 1 else f"{self.place(row)}, column {column + 1}"

    def transposed(self) -> "Table":
        return replace(self, rows=list(zip(*self.rows, strict=True)), across=not self.across)

    def top_row(self) -> Sequence[Cell]:
        return next((row for row in self.rows if not all(map(is_blank, row))), ())

    def headed(self) -> Headed:
        """Split under its first row that is not empty."""
        if isinstance(self.rows, _FrameRows):
            return self.rows.headed
        margin = next((i for i, row in enumerate(self.rows) if not all(map(is_blank, row))), None)
        if margin is None:
            raise InputError(f"{self.name} is empty: select the table with its header row")
        columns: list[list[Cell]] = [[] for _ in range(self.width)]
        for first in range(margin + 1, len(self.rows), _ROWS_IN_CACHE):  # several times quicker than one zip
            cells = list(chain.from_iterable(self.rows[first : first + _ROWS_IN_CACHE]))
            for index, column in enumerate(columns):
                column += cells[index :: len(columns)]
        return Headed(margin, self.rows[margin], columns)


def as_table(value: Any, name: str) -> Table:
    """A table that has headings or names, which a DataFrame or a Series holds as its labels."""
    pandas = sys.modules.get("pandas")  # if it has not been imported, this is no DataFrame
    if pandas and type(value) not in (list, tuple):
        if isinstance(value, pandas.DataFrame):
            return _from_frame(value, name)
        if isinstance(value, pandas.Series) and value.index.nlevels > 1:
            return _from_frame(value.to_frame(value.name if isinstance(value.name, str) else "Quote"), name)
        if isinstance(value, pandas.Series) and not isinstance(value.index, pandas.RangeIndex):
            return as_range(list(zip(*map(cells_of, map(_frame_column, (value.index, value))), strict=True)), name)
    table = as_range(value, name)
    if len(table.rows) == 1 == table.width and error_code(table.rows[0][0]):
        raise unreadable(table.rows[0][0], "figures").at(name)
    return table


def as_range(value: Any, name: str) -> Table:
    """One value, a flat list (which is a row), a list of rows or an array. Of pandas' objects, the values alone."""
    if isinstance(value, Table):
        return value
    if not isinstance(value, (list, tuple)):
        pandas = sys.modules.get("pandas")
        if pandas and isinstance(value, pandas.DataFrame):
            return as_range(
                list(zip(*(cells_of(_frame_column(cells)) for _, cells in value.items()), strict=True)), name
            )
        if pandas and isinstance(value, pandas.Series | pandas.Index):
            return as_range(cells_of(_frame_column(value)), name)
        if isinstance(value, np.ndarray | range):
            return as_range(cells_of(np.atleast_1d(value)), name)
        return Table(name, ((value,),))
    _check_size(name, len(value))
    rows = value
    if not set(map(type, value)) <= {list, tuple}:
        nested = any(isinstance(row, list | tuple | np.ndarray) for row in value)
        rows = [cells_of(row) if isinstance(row, list | tuple | np.ndarray) else [row] for row in value]
        rows = rows if nested else [value]
    widths = set(map(len, rows))
    if not any(widths):
        return Table(name, ((None,),))
    if len(widths) > 1:  # short rows end in empty cells
        rows = list(zip(*zip_longest(*rows), strict=True))
    return Table(name, rows)


def frozen(value: Any) -> Any:
    """A cell or a small range as a key for a cache. TypeError for anything that could pass for something else."""
    if type(value) in _PLAIN:
        return value
    if type(value) in (list, tuple) and len(value) <= MAX_PILLARS and set(map(type, value)) <= {list, tuple}:
        rows = tuple(map(tuple, value))
        if set(map(type, chain.from_iterable(rows))) <= _PLAIN:
            return rows
    raise TypeError


def is_left_out(value: Given) -> bool:
    """VBA sends "" for an argument that was left out."""
    return value is None or (type(value) is str and not value)


def is_omitted(value: Any) -> bool:
    """An optional argument that was left out, or is one empty cell."""
    if is_left_out(value):
        return True
    rows = as_range(value, "the range").rows
    return len(rows) == 1 == len(rows[0]) and is_blank(rows[0][0])


def read_single(value: Any, name: str, read: Callable[[Cell], T]) -> T:
    """An argument that takes one cell."""
    if type(value) not in (float, str):
        table = as_range(value, name)
        if (len(table.rows), table.width) != (1, 1):
            raise InputError(f"{name}: found a range of {len(table.rows)} x {table.width} cells, but need one cell")
        value = table.rows[0][0]
    try:
        return read(value)
    except InputError as error:
        is_for_tables = isinstance(error, Doubt) and error.setting == "date order"
        raise (InputError(str(error).partition("; or for a table")[0]) if is_for_tables else error).at(name) from None


def cells_of(column: Column) -> Sequence[Cell]:
    """A column as plain cells."""
    if not isinstance(column, np.ndarray):
        return column
    if column.dtype.kind == "f":
        return _emptied(column, np.isnan(column))
    cells: list[Cell] = (column.astype("datetime64[D]") if column.dtype.kind == "M" else column).tolist()
    return cells


def sample_of(column: Column) -> list[Cell]:
    """Those of its first cells that are not empty."""
    return [cell for cell in cells_of(column[:SAMPLE]) if type(cell) is float or not is_blank(cell)]


def cell_at(column: Column, row: int) -> Cell:
    return cells_of(column[row : row + 1])[0]


def filled(row: Row) -> list[Cell]:
    """The cells that are not empty."""
    return [cell for cell in row if not is_blank(cell)]


def no_rows(name: str, wanted: str) -> InputError:
    return InputError(f"{name} has a header but no rows under it: it needs {wanted}")


def _emptied(values: Any, missing: Any) -> list[Cell]:
    cells = np.array(values, dtype=object)
    cells[missing] = None
    return list(cells.tolist())


def _check_size(name: str, rows: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"{name} has {rows:,} rows, and the limit is {MAX_ROWS:,}: split it")


class _FrameRows(Sequence[Sequence[Cell]]):
    """Rows made only on demand, so that a million names stay in their arrays."""

    def __init__(self, headed: Headed) -> None:
        self.headed = headed

    def __len__(self) -> int:
        return 1 + len(self.headed.columns[0])

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self[row] for row in range(len(self))[index]]
        row = range(len(self))[index]
        return [cell_at(column, row - 1) for column in self.headed.columns] if row else self.headed.header


def rows_without_a_number(rows: Sequence[Row], column: int) -> list[int]:
    """The rows under the first that have anything but a number in this column, or stop short of it."""
    if isinstance(rows, _FrameRows):
        cells = rows.headed.columns[column]
        if isinstance(cells, np.ndarray):
            return list((np.flatnonzero(np.isnan(cells)) + 1).tolist())
    else:
        try:
            cells = list(map(itemgetter(column), rows[1:]))
        except IndexError:  # a file's rows are as long as they were written
            cells = [row[column] if column < len(row) else None for row in rows[1:]]
    is_plain = set(map(type, cells)) <= _NUMBERS
    return [] if is_plain else [at for at, cell in enumerate(cells, 1) if type(cell) not in _NUMBERS]


def _from_frame(frame: Any, name: str) -> Table:
    _check_size(name, len(frame) + 1)
    header = [_one_heading(label) for label in frame.columns] if frame.columns.nlevels > 1 else list(frame.columns)
    header = [None if label != label else label for label in header]  # NaN
    if len(header) > 1 and all(str(label).startswith("Unnamed:") for label in header[1:]):  # pandas took a title for it
        header[1:] = [None] * (len(header) - 1)
    columns = [_frame_column(frame.iloc[:, column]) for column in range(len(header))]
    unlabelled = header == list(range(len(header)))
    index = frame.index
    if index.nlevels > 1 or index.name is not None or index.dtype.kind not in "iu":
        header[:0] = index.names
        columns[:0] = [_frame_column(index.get_level_values(level)) for level in range(index.nlevels)]
    if unlabelled:
        return as_table(list(zip(*map(cells_of, columns), strict=True)), name)
    return Table(name, _FrameRows(Headed(0, header, columns)), first_row=0)


def _one_heading(levels: tuple[Any, ...]) -> str:
    return " ".join(str(level) for level in levels if not str(level).startswith("Unnamed:")).strip()


def _frame_column(series: Any) -> Column:
    if series.dtype.kind == "f":
        return np.asarray(series.to_numpy(dtype=float, na_value=np.nan))
    return _emptied(series.to_numpy(dtype=object), np.asarray(series.isna()))


def column_letters(column: int) -> str:
    """A for 1, and AA for 27. The workbook libraries have this too, but are slow to import."""
    before, last = divmod(column - 1, 26)
    return (column_letters(before) if before else "") + chr(ord("A") + last)
