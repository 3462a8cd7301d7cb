"""Tables with a row a maturity (a curve, or rates), however they are turned, headed and ordered."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

from cdsxl.core.curves import DiscountCurve
from cdsxl.errors import InputError, located
from cdsxl.limits import MAX_PILLARS
from cdsxl.market.conventions import MaturityUnit, Settings
from cdsxl.market.maturities import Clock, Maturity
from cdsxl.reading.headers.column_map import ColumnMap
from cdsxl.reading.headers.headings import is_just, tenor_heading
from cdsxl.reading.headers.plausibility import check_discounting_reaches
from cdsxl.reading.headers.units import maturity_unit
from cdsxl.reading.headers.wordings import TOTALS
from cdsxl.reading.values.cells import Cell, DecimalMark, is_blank
from cdsxl.reading.values.dates import DayFirst, settled_order
from cdsxl.reading.values.figures import Quantity
from cdsxl.reading.values.maturities import read_maturity, tenor_in
from cdsxl.reading.values.quantities import offering_not_quoted, without_unquoted
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Table, cells_of, filled, no_rows

T = TypeVar("T")


class Pillars(NamedTuple):
    """The wanted columns of a table with a row a maturity, maturity first, and without the empty rows."""

    column_map: ColumnMap
    chosen: Sequence[int]  # where each wanted column stands in the table
    rows: Sequence[int]  # and each entry
    columns: Sequence[Sequence[Cell]]
    unit: MaturityUnit | None  # of maturities that are bare numbers

    @property
    def table(self) -> Table:
        """The table, turned so that maturities run down."""
        return self.column_map.table

    @property
    def header_row(self) -> int | None:
        return self.column_map.headed.margin if self.column_map.headed.has_header else None

    def heading(self, column: int) -> Cell:
        heading: Cell = self.column_map.headed.header[self.chosen[column]]
        return heading

    def of(self, entries: Sequence[int]) -> "Pillars":
        columns = [[cells[entry] for entry in entries] for cells in self.columns]
        return self._replace(rows=[self.rows[entry] for entry in entries], columns=columns)

    def place(self, entry: int) -> str:
        return self.table.place(self.rows[entry])

    def maturities(self) -> list[Maturity]:
        cells, mark = self.columns[0], self.table.decimal_mark
        day_first = settled_order(cells) if str in map(type, cells) else None
        return self.each(cells, lambda cell: read_pillar(cell, mark, day_first, self.unit), ", maturity")

    def beside(self, role: Role) -> Sequence[Cell]:
        """The cells of a further column, by entry; none if there is no such column."""
        column = self.column_map.column(role)
        return [] if column is None else [self.table.rows[row][column] for row in self.rows]

    def numbers(self, column: int, quantity: Quantity, what: str, settings: Settings) -> list[float | None]:
        """One column's figures, with None for an empty cell."""
        mark, cells = self.table.decimal_mark, without_unquoted(self.columns[column], settings)

        def read(cell: Cell) -> float | None:
            try:
                return None if is_blank(cell) else quantity.read(cell, mark)
            except InputError as error:
                raise offering_not_quoted(error, cell) from None

        return self.each(cells, read, f", {what}")

    def each(self, entries: Iterable[Any], read: Callable[[Any], T], detail: str = "") -> list[T]:
        """Every entry read. A refusal gives that entry's row, and then `detail`."""
        result: list[T] = []
        try:
            for entry in entries:
                result.append(read(entry))
        except InputError as error:
            raise error.at(self.place(len(result)) + detail) from None
        return result


def pillars_of(column_map: ColumnMap, roles: Sequence[Role], wanted: str, settings: Settings) -> Pillars:
    """The columns of `roles`, of which the first says where each row belongs. A total is left out."""
    chosen, top = [column_map.column(role) or 0 for role in roles], column_map.headed.margin + 1
    columns = [cells_of(column_map.headed.columns[column]) for column in chosen]
    kept = [
        entry
        for entry, cells in enumerate(zip(*columns, strict=True))
        if type(cells[0]) is float or (filled(cells) and not is_just(cells[0], TOTALS))
    ]
    if not kept:
        raise no_rows(column_map.table.name, wanted)
    if len(kept) < len(columns[0]):
        columns = [[cells[entry] for entry in kept] for cells in columns]
    with located(column_map.table.name):
        unit = maturity_unit(column_map.headed.header[chosen[0]], columns[0], settings)
    return Pillars(column_map, chosen, [top + entry for entry in kept], columns, unit)


def check_count(pillars: Pillars) -> None:
    if len(pillars.rows) > MAX_PILLARS + 1:  # one more, for a row for today
        raise too_many_pillars(pillars.table.name, len(pillars.rows))


def read_pillar(cell: Cell, mark: DecimalMark, day_first: DayFirst, unit: MaturityUnit | None) -> Maturity:
    """A maturity, which may be dressed as a heading, such as CDS 5Y."""
    return _pillar_text(cell, mark, day_first, unit) if isinstance(cell, str) else read_maturity(cell, unit=unit)


@lru_cache(maxsize=4096)
def _pillar_text(text: str, mark: DecimalMark, day_first: DayFirst, unit: MaturityUnit | None) -> Maturity:
    tenor = tenor_heading(text)
    return read_maturity(str(tenor) if tenor and not tenor_in(text) else text, mark, day_first, unit)


def too_many_pillars(name: str, count: int) -> InputError:
    return InputError(f"{name} has {count:,} maturities, and the limit is {MAX_PILLARS:,}")


def in_order(points: Sequence[float], describe: Callable[[int], str]) -> list[int]:
    """The entries from shortest to longest. The same maturity twice is refused."""
    order = sorted(range(len(points)), key=points.__getitem__)
    for one, other in pairwise(order):
        if points[other] - points[one] < 1e-9:
            raise InputError(f"{describe(other)} has the same maturity as {describe(one)}: keep one")
    return order


# Beyond these, a price is taken for a slip of units. The leeway is for prices rounded at very short maturities.
_LOWEST_FORWARD, _HIGHEST_ZERO_RATE, _LEEWAY = -0.06, 1.0, 0.01


def discount_factors(
    pillars: Pillars, maturities: Sequence[Maturity], prices: Sequence[float | None], clock: Clock, what: str
) -> DiscountCurve:
    """The discount curve of these prices. It refuses those that no market has seen, such as rates."""
    when = [clock.time(clock.plain(maturity)) for maturity in maturities]
    times: list[float] = []
    factors, last_time, last_log = [], 0.0, 0.0
    for entry in in_order(when, lambda entry: f"{pillars.place(entry)} ({maturities[entry]})"):
        time, price = when[entry], prices[entry]
        if price is None:
            continue
        log = math.log(price)
        too_low = log < -_HIGHEST_ZERO_RATE * time - _LEEWAY or (not times and price < 0.25 and log < -0.2 * time)
        if too_low or log - last_log > -_LOWEST_FORWARD * (time - last_time) + _LEEWAY or (time == 0 and price != 1):
            raise _implausible(price, time, last_time, last_log, what).at(pillars.place(entry))
        if time > 0:
            times.append(time)
            factors.append(price)
            last_time, last_log = time, log
    if not times:
        raise InputError(f"{pillars.table.name} needs a {what} for a date after today")
    with located(pillars.table.name):
        check_discounting_reaches(times[-1], max(when), what)
    return DiscountCurve(tuple(times), tuple(factors))


def _implausible(price: float, time: float, last_time: float, last_log: float, what: str) -> InputError:
    if time == 0:
        return InputError(f"the {what} for today is {price:g}, but must be 1")
    forward = (last_log - math.log(price)) / (time - last_time)
    return InputError(
        f"a {what} of {price:g} means an interest rate of {forward:.0%}. Give the price of 1 paid at maturity, such as "
        "0.9825: for a zero rate r that is EXP(-r * years), and a price per 100 is divided by 100"
    )
