"""What every layout of quotes turns its cells into, and the pivot that those with a row a quote share."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from cdsxl.core.curves import Floats, Integers
from cdsxl.errors import InputError
from cdsxl.limits import MAX_PILLARS
from cdsxl.market.conventions import Settings
from cdsxl.market.maturities import Maturity
from cdsxl.reading.files.limits import check_cells
from cdsxl.reading.headers.column_map import ColumnMap
from cdsxl.reading.headers.units import maturity_unit
from cdsxl.reading.quotes.pillars import read_pillar, too_many_pillars
from cdsxl.reading.values.cells import Cell, is_blank
from cdsxl.reading.values.dates import settled_order
from cdsxl.reading.values.figures import read_distinct
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Column, cells_of

Problems = dict[int, tuple[str, InputError, int | None]]  # by row: the cell at fault, why, and its source row if other


@dataclass(frozen=True, eq=False)
class RawQuotes:
    """A row for each curve on each date. The quotes have been read; names, dates and terms are still cells."""

    maturities: Sequence[Maturity]
    headings: Sequence[Cell]  # of the maturities
    quotes: Floats  # a row a maturity
    kinds: Integers  # of each row's quotes, among KINDS
    written: Callable[[int], Iterable[Cell]]  # a row's quotes as the user wrote them
    columns: Mapping[Role, Column]
    cells: Callable[[int], Sequence[Cell]]  # any of the user's columns
    source_rows: Integers
    problems: Problems
    quote_rows: Integers | None = None
    superseded: frozenset[int] = frozenset()  # rows of a grid whose curve takes another kind of quote
    coupon_problems: Problems = field(default_factory=dict)  # which fail a row only if its coupon is needed


@dataclass(frozen=True, eq=False)
class Entries:
    """Quotes one by one."""

    rows: Integers  # the row that each belongs in, counted from 0 as they first appear
    source_rows: Integers
    tenors: Integers  # into `maturities`
    maturities: Sequence[tuple[Maturity | InputError, Cell]]  # as read, and as written
    quotes: Floats
    kinds: Integers
    errors: Mapping[int, InputError]
    written: Callable[[int], Cell]

    @property
    def firsts(self) -> Integers:
        """The first entry of each row."""
        firsts: Integers = np.unique(self.rows, return_index=True)[1]
        return firsts


def pivoted(entries: Entries, column_map: ColumnMap, columns: Mapping[Role, Column], problems: Problems) -> RawQuotes:
    """The entries with a row for each curve on each date, as `columns` already have."""
    distinct: dict[tuple[float, int, int | None], tuple[Maturity, Cell]] = {}
    for maturity, written in entries.maturities:
        if isinstance(maturity, Maturity):
            distinct.setdefault(maturity[:3], (maturity, written))  # 5, 5Y and 60M are one
    number = {key: index for index, key in enumerate(distinct)}
    pillars = np.array([number[each[:3]] if isinstance(each, Maturity) else -1 for each, _ in entries.maturities])
    pillars, source_rows = pillars[entries.tenors], entries.source_rows[entries.firsts]

    def fail(entry: int, what: str, error: InputError) -> None:
        problems.setdefault(int(entries.rows[entry]), (what, error, int(entries.source_rows[entry])))

    for entry in np.flatnonzero(pillars < 0).tolist():
        error, written = entries.maturities[entries.tenors[entry]]
        assert isinstance(error, InputError)
        if not distinct:
            raise error.at(f"{column_map.place(int(entries.source_rows[entry]))}, maturity")
        if not (is_blank(written) and is_blank(entries.written(entry))):  # a defaulted name needs neither
            fail(entry, "maturity", error)
    check_cells(len(distinct) * len(source_rows), column_map.table.name)
    maturities, headings = zip(*distinct.values(), strict=True)
    for entry, error in entries.errors.items():
        fail(entry, str(maturities[pillars[entry]]), error)

    quoted = np.flatnonzero((pillars >= 0) & ~np.isnan(entries.quotes))
    places = pillars[quoted], entries.rows[quoted]
    quotes, entry_at = (
        np.full((len(distinct), len(source_rows)), np.nan),
        np.full((len(distinct), len(source_rows)), -1),
    )
    quotes[places], entry_at[places] = entries.quotes[quoted], quoted
    if (most := int(np.count_nonzero(entry_at >= 0, axis=0).max())) > MAX_PILLARS:  # names may each have their own
        raise too_many_pillars(f"a curve in {column_map.table.name}", most)
    for entry in quoted[entry_at[places] != quoted].tolist():
        fail(entry, str(maturities[pillars[entry]]), InputError("it is quoted twice: keep one, or tell them apart"))
    return RawQuotes(
        maturities,
        headings,
        quotes,
        entries.kinds[entries.firsts],
        lambda row: (entries.written(entry) for entry in entry_at[:, row].tolist() if entry >= 0),
        columns,
        lambda column: first_filled(column_map.headed.columns[column], entries),
        source_rows,
        problems,
        np.where(entry_at < 0, source_rows, entries.source_rows[entry_at]),
    )


def first_filled(column: Column, entries: Entries) -> list[Cell]:
    """For each row, the first cell of the user's column that is beside one of its quotes and is not empty."""
    cells = cells_of(column)
    filled = np.flatnonzero(~np.array(list(map(is_blank, cells)), dtype=bool)[entries.source_rows])[::-1]
    chosen = entries.source_rows[entries.firsts]
    chosen[entries.rows[filled]] = entries.source_rows[filled]
    return [cells[row] for row in chosen.tolist()]


def maturities_in(
    cells: Sequence[Cell], heading: Cell, column_map: ColumnMap, settings: Settings
) -> tuple[Integers, list[tuple[Maturity | InputError, Cell]]]:
    """Each cell's number among the distinct ones, and those as read and as written."""
    numbers = numbered(map(repr, cells))
    written = [cells[row] for row in np.unique(numbers, return_index=True)[1].tolist()]
    unit, day_first = maturity_unit(heading, written, settings), settled_order(written)
    read = read_distinct(written, lambda cell: read_pillar(cell, column_map.table.decimal_mark, day_first, unit))
    return numbers, list(zip(read, written, strict=True))


def numbered(keys: Iterable[Hashable]) -> Integers:
    """A number for each key, counted from 0 as they first appear."""
    every = list(keys)
    numbers = {key: number for number, key in enumerate(dict.fromkeys(every))}
    return np.fromiter(map(numbers.__getitem__, every), dtype=np.intp, count=len(every))
