"""Ranges that know their values, so that a formula and its saved result come from the same arguments."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_col_to_name, xl_range_abs

from cdsxl.writing.results import Rows


@dataclass(frozen=True)
class Cells:
    sheet: str
    top: int  # rows and columns count from 0
    left: int
    rows: Rows
    name: str | None = None  # a defined name, which formulas then use

    @property
    def bottom(self) -> int:
        return self.top + len(self.rows) - 1

    @property
    def right(self) -> int:
        return self.left + len(self.rows[0]) - 1

    @property
    def corners(self) -> tuple[int, int, int, int]:
        return self.top, self.left, self.bottom, self.right

    @property
    def address(self) -> str:
        return str(xl_range_abs(*self.corners))

    @property
    def full_address(self) -> str:
        return f"{quote_sheetname(self.sheet)}!{self.address}"

    @property
    def value(self) -> Any:
        """The value of the first cell."""
        return self.rows[0][0]

    @property
    def body(self) -> "Cells":
        """All but the header."""
        return Cells(self.sheet, self.top + 1, self.left, self.rows[1:])

    def row(self, index: int) -> "Cells":
        return Cells(self.sheet, self.top + index, self.left, [self.rows[index]])

    def column(self, index: int) -> "Cells":
        return Cells(self.sheet, self.top, self.left + index, [[row[index]] for row in self.rows])

    def columns_from(self, index: int) -> "Cells":
        return Cells(self.sheet, self.top, self.left + index, [row[index:] for row in self.rows])

    def resized(self, height: int, width: int) -> "Cells":
        """The range of that size from the same corner: cut short, or filled out with empty cells."""
        rows = [*self.rows, *[[]] * height][:height]
        return Cells(self.sheet, self.top, self.left, [[*row, *[None] * width][:width] for row in rows])

    def seen_from(self, sheet: str) -> str:
        return self.name or (self.address if sheet == self.sheet else self.full_address)

    def warnings(self) -> list[str]:
        """Expressions whose text appears when these cells hide part of a result."""
        return []


class WholeColumns(Cells):
    """A range of whole columns, such as A:Z, which the add-in cuts off after the last filled row."""

    @property
    def address(self) -> str:
        return f"{xl_col_to_name(self.left, True)}:{xl_col_to_name(self.right, True)}"


Argument = Cells | str | int | None


class Call:
    """A worksheet function with its arguments."""

    def __init__(self, function: Callable[..., Rows], *arguments: Argument) -> None:
        self.name = function.__name__
        self._function = function
        self._arguments = arguments
        self._wrapper = "{}"
        self._cell: tuple[int, int] | None = None

    def cell(self, row: int, column: int) -> "Call":
        """One cell of the result, counted from 1."""
        call = copy(self)
        call._wrapper, call._cell = f"INDEX({{}},{row},{column})", (row - 1, column - 1)
        return call

    def unless(self, warning: str) -> "Call":
        """The result, or #N/A while the cell at that address holds a warning."""
        call = copy(self)
        call._wrapper = f'IF({warning}="",{{}},NA())'
        return call

    def expression(self, sheet: str) -> str:
        """The call as it is written on that sheet, with no equals sign."""
        arguments = ",".join(_written(argument, sheet) for argument in self._arguments)
        return self._wrapper.format(f"{self.name}({arguments})")

    def result(self) -> Rows:
        rows = self._function(*(a.rows if isinstance(a, Cells) else a for a in self._arguments))
        failures = [cell for row in rows for cell in row if isinstance(cell, str) and cell.startswith("#")]
        if failures:
            raise ValueError(f"a sample workbook would be saved with a failure in {self.name}: {failures[0]}")
        return [[rows[self._cell[0]][self._cell[1]]]] if self._cell else rows


@dataclass(frozen=True)
class Formula:
    """An array formula that is no plain call, with the values to save for it."""

    text: str
    saved: Rows

    def expression(self, sheet: str) -> str:
        return self.text

    def result(self) -> Rows:
        return self.saved


def _written(argument: Argument, sheet: str) -> str:
    if isinstance(argument, Cells):
        return argument.seen_from(sheet)
    # An argument left out is written "", which every spreadsheet program passes on alike.
    return str(argument) if isinstance(argument, int) else f'"{argument or ""}"'
