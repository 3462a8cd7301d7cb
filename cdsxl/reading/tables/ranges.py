"""Arguments that may each be one cell or a range, and that broadcast against each other."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Flags, Floats
from cdsxl.errors import CdsError, InputError
from cdsxl.limits import MAX_ROWS
from cdsxl.reading.headers.headings import is_text
from cdsxl.reading.values.cells import Cell, is_blank
from cdsxl.reading.values.figures import read_distinct
from cdsxl.reading.values.table import Place, Table


@dataclass(frozen=True, eq=False)
class Term:
    """One argument, with each cell's value or refusal."""

    table: Table
    cells: list[Cell]
    read: list[float | InputError]

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.table.rows), self.table.width

    @property
    def heading(self) -> Cell:
        return self.cells[0] if is_text(self.cells[0]) else None

    def values(self) -> Floats:
        return np.reshape([np.nan if isinstance(value, InputError) else value for value in self.read], self.shape)

    def index(self, row: int, column: int) -> int:
        return row % self.shape[0] * self.shape[1] + column % self.shape[1]

    def place(self, row: int, column: int) -> str:
        return self.table.cell_place(row % self.shape[0], column % self.shape[1])

    def failure(self, row: int, column: int) -> InputError | None:
        value = self.read[self.index(row, column)]
        return value.at(self.place(row, column)) if isinstance(value, InputError) else None


class LinedUp(NamedTuple):
    """Terms in one shape, to be used only where `readable`."""

    terms: Sequence[Term]
    values: Sequence[Floats]
    readable: Flags
    failures: Mapping[Place, CdsError]
    blanks: frozenset[Place]  # the header among them
    header: Place | None


def read_term(table: Table, read: Callable[[Cell], float]) -> Term:
    """A bad cell of a range fails alone, but one that stands for all is raised."""
    cells = [cell for row in table.rows for cell in row]
    term = Term(table, cells, read_distinct(cells, read))
    if len(cells) == 1 and (failure := term.failure(0, 0)):
        raise failure
    return term


def lined_up(terms: Sequence[Term], is_heading: Callable[[Cell], object]) -> LinedUp:
    shape = _common_shape(terms)
    values = [np.broadcast_to(term.values(), shape) for term in terms]
    readable = ~np.isnan(sum(values))
    ranges = [term for term in terms if len(term.cells) > 1]
    failures, blanks, header = {}, set(), None
    for row, column in np.argwhere(~readable).tolist():
        cells = [term.cells[term.index(row, column)] for term in ranges]
        if ranges and all(map(is_blank, cells)):
            blanks.add((row, column))
        elif ranges and (row, column) == (0, 0) and all(map(is_heading, cells)):
            header = row, column
            blanks.add(header)
        else:
            failures[row, column] = next(filter(None, (term.failure(row, column) for term in terms)))
    return LinedUp(terms, values, readable, failures, frozenset(blanks), header)


def _common_shape(terms: Sequence[Term]) -> tuple[int, ...]:
    sizes = ", ".join(f"{term.table.name} {term.shape[0]} x {term.shape[1]}" for term in terms if len(term.cells) > 1)
    try:
        shape = np.broadcast_shapes(*(term.shape for term in terms))
    except ValueError:
        raise InputError(
            f"the ranges do not line up ({sizes}): give them one shape, or one row, column or cell"
        ) from None
    if shape[0] * shape[1] > MAX_ROWS:
        raise InputError(f"the ranges ({sizes}) make {shape[0] * shape[1]:,} contracts, and the limit is {MAX_ROWS:,}")
    return shape
