"""The names of an index, and their weights."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import InputError
from cdsxl.market.conventions import Settings
from cdsxl.market.maturities import Clock
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.headings import is_just
from cdsxl.reading.quotes.trade_date import read_grid
from cdsxl.reading.records import Grid
from cdsxl.reading.values.cells import unreadable
from cdsxl.reading.values.figures import Quantity
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Table

_WEIGHT = Quantity("a weight of 0 or more, such as 0.8%", {"": 0, "%": -2}, lambda x: (x >= 0) & (x <= 1e15))
_ROUNDED_WEIGHTS = 0.005  # less than one name of 125


def read_weights(names: Grid, rows: Sequence[int]) -> Floats:
    """The original weights of these rows, which add up to 1. They are equal unless there is a Weight column."""
    column, table = names.column_map.column(Role.WEIGHT), names.column_map.table
    if column is None:
        return np.full(len(rows), 1 / len(rows))
    cells = names.cells(column)
    weights, errors = _WEIGHT.read_column([cells[row] for row in rows], table.decimal_mark)
    for entry in np.flatnonzero(np.isnan(weights)).tolist():
        error = errors.get(entry) or unreadable(None, _WEIGHT.wanted)
        raise error.at(f"{names.place(rows[entry])} ({as_text(names.names[rows[entry]])}), weight")
    if (places := names.source.quote_rows) is not None:  # a long table gives a name's weight on each of its rows
        every = _WEIGHT.read_column(names.column_map.headed.columns[column], table.decimal_mark)[0][places[:, rows]]
        for entry in np.flatnonzero((np.abs(every - weights) > 1e-12).any(axis=0)).tolist():
            raise InputError(f"{names.source.named(rows[entry])}: its rows differ in weight, but a name has one")
    total = weights.sum()
    if min(abs(total - 1), abs(total / 100 - 1)) > _ROUNDED_WEIGHTS:
        raise InputError(
            f"{table.name}: the weights add up to {total:.6g}, but must add up to 1 or 100. List every original name, "
            "with Yes under Defaulted for those that have left; or divide each weight by their sum"
        )
    result: Floats = weights / total
    return result


def read_constituents(table: Table, recovery: float, clock: Clock, settings: Settings, series: str) -> Grid:
    """Without any row of totals or averages. `series` is the index's, or "" if it does not say."""
    names = read_grid(table, recovery, clock, settings, history=False, also=(Role.WEIGHT,))
    summaries = {row for row in names.filled.tolist() if _is_a_summary(names, row)}
    failures = {row: failure for row, failure in names.failures.items() if row not in summaries}
    names = replace(names, blanks=names.blanks | summaries, failures=failures)
    if names.column_map.column(Role.WEIGHT) is None:
        _check_each_counts_once(names, series)
    return names


def _is_a_summary(names: Grid, row: int) -> bool:
    """Total is also a company, so it is a summary only if its figures are those of the rows above it."""
    if not is_just(names.issuers[row], wordings.NOT_A_NAME):
        return False
    own, above = names.quotes[:, row], np.ma.masked_invalid(names.quotes[:, :row])
    adds_up = (np.ma.allclose(own, each, rtol=0.01) for each in (above.sum(axis=1), above.mean(axis=1)))
    return not is_just(names.issuers[row], "total|index") or bool(np.isnan(own).all()) or (row > 1 and any(adds_up))


def _check_each_counts_once(names: Grid, series: str) -> None:
    """With equal weights, a row that is no member of the index would take a share of it."""
    seen, own_series = set(), names.labels.get(Role.SERIES, [""] * len(names.keys))
    for row in names.filled.tolist():
        series = series or own_series[row]
        if own_series[row] not in ("", series):
            raise InputError(f"{names.source.named(row)} is of series {own_series[row]}, not {series}: leave it out")
        if names.keys[row] in seen and row not in names.failures:
            raise InputError(
                f"{names.source.named(row)}: this name has a second curve, and would count twice. Keep the index's "
                "own tier and currency, or add a Weight column"
            )
        seen.add(names.keys[row])
