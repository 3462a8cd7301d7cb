"""Reads a table's columns by their roles, and keeps the failure of each row."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import CdsError, InputError
from cdsxl.market.conventions import Settings
from cdsxl.reading.headers.column_map import ColumnMap
from cdsxl.reading.headers.headings import is_just
from cdsxl.reading.headers.wordings import NO_DATE, NOT_APPLICABLE
from cdsxl.reading.quotes.identity import read_labels
from cdsxl.reading.records import NamedRows
from cdsxl.reading.values.cells import Cell, is_blank, unreadable
from cdsxl.reading.values.dates import read_date, settled_order
from cdsxl.reading.values.figures import Quantity, read_as_floats
from cdsxl.reading.values.names import as_text, missing_name, name_keys
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import cells_of


class Rows:
    """Each column comes as an array, with NaN where a cell is empty or refused, or the table has no such column."""

    def __init__(self, column_map: ColumnMap, settings: Settings) -> None:
        self.column_map, self.settings, self.mark = column_map, settings, column_map.table.decimal_mark
        self._columns = column_map.by_role
        self.failures: dict[int, CdsError] = {  # the first of each row
            row: error.at(column_map.place(row)) for row, error in column_map.failures.items()
        }

    def fail(self, role: Role, errors: Mapping[int, InputError]) -> None:
        for row in errors.keys() - self.failures.keys():
            self.failures[row] = errors[row].at(f"{self.column_map.place(row)}, {role}")

    def figures(self, role: Role, quantity: Quantity, *, needed: bool = False) -> Floats:
        """An empty cell fails its row only if the figure is `needed`."""
        if role not in self._columns:
            return np.full(self.column_map.height, np.nan)
        values, errors = quantity.read_column(self._columns[role], self.mark)
        empty = np.flatnonzero(np.isnan(values)).tolist() if needed else ()
        self.fail(role, dict.fromkeys(empty, unreadable(None, quantity.wanted)) | errors)
        return values

    def each(self, role: Role, read: Callable[[Cell], float], *, needed: bool = False) -> Floats:
        """Likewise, by any reader of one cell. Where the figure is not needed, a dash or n/a is an empty cell."""
        if role not in self._columns:
            return np.full(self.column_map.height, np.nan)

        def read_filled(cell: Cell) -> float:
            return np.nan if is_blank(cell) or is_just(cell, NOT_APPLICABLE) else read(cell)

        values, errors = read_as_floats(self._columns[role], read if needed else read_filled)
        self.fail(role, errors)
        return values

    def dates(self, role: Role, *, needed: bool = False) -> Floats:
        """The maturities help to settle whether the day comes first."""
        cells = self.column_map.cells(role)
        day_first = settled_order([*cells, *self.column_map.cells(Role.MATURITY)]) if cells else None

        def read(cell: Cell) -> float:
            return np.nan if not needed and is_just(as_text(cell), NO_DATE) else read_date(cell, day_first)

        return self.each(role, read, needed=needed)

    def names(self) -> tuple[Sequence[Cell], list[str], dict[Role, list[str]]]:
        """The names as written, what they are matched on, and the labels that go with them."""
        names = self.column_map.cells(Role.NAME)
        keys = name_keys(names)
        self.fail(
            Role.NAME, {row: missing_name(names[row]) for row, key in enumerate(keys) if not key} if "" in keys else {}
        )
        labels, errors = read_labels(self._columns, self.settings)
        for row, (role, error) in errors.items():
            self.fail(role, {row: error})
        return names, keys, labels

    def named(
        self, names: Sequence[Cell], keys: Sequence[str], labels: Mapping[Role, Sequence[str]], blanks: Collection[int]
    ) -> dict[str, Any]:
        """The fields of a NamedRows, once every column has been read. The empty rows, in `blanks`, do not fail."""
        failures = {row: self.failures[row] for row in sorted(self.failures.keys() - blanks)}
        columns, rows = self.column_map.headed.columns, np.arange(len(names))
        named = NamedRows(
            self.column_map,
            names,
            names,
            keys,
            labels,
            failures,
            frozenset(blanks),
            rows,
            lambda at: cells_of(columns[at]),
        )
        return named.parts(NamedRows)
