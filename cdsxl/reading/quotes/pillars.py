"""Tables with a row a maturity (a curve, or rates), however they are turned, headed and ordered."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

from cdsxl.core.curves import DiscountCurve
from cdsxl.errors import InputError, located
from cdsxl.limits import MAX_PILLARS
from cdsxl.market.conventions import MaturityUnit, Settings
from cdsxl.market.maturities import Clock, Maturity
from cdsxl.reading.headers.column_map import ColumnMap, Layout, Use
from cdsxl.reading.headers.header import Header, ask_for_column
from cdsxl.reading.headers.headings import is_just, is_text, role_of, tenor_heading
from cdsxl.reading.headers.units import maturity_unit
from cdsxl.reading.headers.wordings import MATURITY_ROLES, QUOTE_ROLES, TOTALS, Role
from cdsxl.reading.values.cells import Cell, DecimalMark, is_blank, looks_numeric, shown
from cdsxl.reading.values.dates import DayFirst, settled_order
from cdsxl.reading.values.figures import Quantity
from cdsxl.reading.values.maturities import maturity_in, read_maturity, tenor_in
from cdsxl.reading.values.quantities import offering_not_quoted, without_unquoted
from cdsxl.reading.values.table import Headed, Table

T = TypeVar("T")
Finder = Callable[[Header], int | None]  # which column of a header it is
Roles = Mapping[Role, Finder]  # the columns wanted, in the order they have with no header

# A column that is headed as one of these is never taken for something else by its position.
_OTHER_FIGURES = {
    *MATURITY_ROLES,
    *QUOTE_ROLES,
    *(Role.NAME, Role.DATE, Role.SIDE, Role.NOTIONAL, Role.COUPON, Role.RECOVERY, Role.CURRENCY),
    *(Role.PRICE, Role.BOND_PRICE, Role.RATE, Role.ZERO_RATE),
}


class Pillars(NamedTuple):
    """The wanted columns, maturity first, without the header and the empty rows."""

    table: Table  # turned so that maturities run down
    header_row: int | None
    header: Header | None
    chosen: Sequence[int]  # where each wanted column stands in the table
    rows: Sequence[int]  # and each entry
    columns: Sequence[Sequence[Cell]]
    unit: MaturityUnit | None  # of maturities that are bare numbers

    def heading(self, column: int) -> Cell:
        return self.header.cells[self.chosen[column]] if self.header else None

    def of(self, entries: Sequence[int]) -> "Pillars":
        columns = [[cells[entry] for entry in entries] for cells in self.columns]
        return self._replace(rows=[self.rows[entry] for entry in entries], columns=columns)

    def column_map(self, layout: Layout, roles: Iterable[Role], further: Iterable[Role]) -> ColumnMap:
        """`roles` are those of the wanted columns, and `further` those that are looked for beside them."""
        top = -1 if self.header_row is None else self.header_row
        header = self.header.cells if self.header else [None] * self.table.width
        uses = {column: Use(role) for role in further if (column := self.further_column(role)) is not None}
        uses |= {column: Use(role) for column, role in zip(self.chosen, roles, strict=True)}
        headed = Headed(top, header, list(zip(*self.table.rows[top + 1 :], strict=True)))
        return ColumnMap(layout, self.table, headed, dict(sorted(uses.items())))

    def place(self, entry: int) -> str:
        return self.table.place(self.rows[entry])

    def maturities(self) -> list[Maturity]:
        cells, mark = self.columns[0], self.table.decimal_mark
        day_first = settled_order(cells) if str in map(type, cells) else None
        return self.each(cells, lambda cell: read_pillar(cell, mark, day_first, self.unit), ", maturity")

    def further_column(self, role: Role) -> int | None:
        column = self.header.find(role) if self.header else None
        return None if column in self.chosen else column

    def beside(self, role: Role) -> Sequence[Cell]:
        """The cells of a further column, by entry; none if there is no such column."""
        column = self.further_column(role)
        return [] if column is None else [self.table.rows[row][column] for row in self.rows]

    def numbers(self, column: int, quantity: Quantity, what: str, settings: Settings) -> list[float | None]:
        """None stands for an empty cell."""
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


def find_pillars(table: Table, roles: Roles, wanted: str, settings: Settings) -> Pillars:
    """`wanted` describes the columns, for the message when they are not there."""
    for turned in (True,) if _runs_across(table) else (False, True):
        found = _as_it_stands(table.transposed() if turned else table, roles, wanted, settings)
        if found and not found.rows:
            raise InputError(f"{table.name} has no rows of figures: it needs {wanted}")
        if found:
            return found
    raise InputError(f"{table.name}: found {len(table.rows)} x {table.width} cells, but need {wanted}")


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


def _is_header(cells: Sequence[Cell]) -> bool:
    """All words, and the first of them no maturity, as CDS 5Y would be."""
    if type(cells[0]) is float or not all(is_blank(cell) or is_text(cell) for cell in cells):
        return False
    return not tenor_heading(next(cell for cell in cells if not is_blank(cell)))


def _runs_across(table: Table) -> bool:
    """Whether there are headings down the side, or the top row goes on with tenors or dates."""
    corner, *others = table.rows[0][:3]
    if type(corner) is not float and len(table.rows) > 1 and role_of(table.rows[1][0]):
        return any(maturity_in(cell) or tenor_heading(cell) for cell in others)
    for cell in others:
        if type(cell) not in (float, int) and (maturity := maturity_in(cell)) and (maturity.is_tenor or maturity.date):
            return maturity.is_tenor or not looks_numeric(cell)
    return False


def _as_it_stands(table: Table, roles: Roles, wanted: str, settings: Settings) -> Pillars | None:
    rows = [number for number, row in enumerate(table.rows) if type(row[-1]) is float or not all(map(is_blank, row))]
    if not rows:
        raise InputError(f"{table.name} is empty: it needs {wanted}")
    top = table.rows[rows[0]]
    header_row = rows.pop(0) if _is_header(top) else None
    header = top if header_row is not None else (None,) * len(top)
    columns = list(zip(*[table.rows[row] for row in rows], strict=True)) or [()] * len(top)
    if header_row is None and len(top) == len(roles):
        return Pillars(table, None, None, range(len(top)), rows, columns, settings.maturity_unit)
    if header_row is not None and rows and _is_second_header(table.rows[rows[0]]):
        raise InputError(f"{table.place(header_row)} stands above the header: start the range at the header")

    with located(table.name):
        found = Header(header, settings)
        filled = [i for i, column in enumerate(columns) if not (is_blank(header[i]) and all(map(is_blank, column)))]
        if header_row is None and len(filled) != len(roles):
            return None
        used = [i for i in (filled if len(top) > len(roles) else range(len(top))) if i not in found.ignored]
        chosen = _chosen_columns(found, used, roles, wanted)
        unit = maturity_unit(header[chosen[0]], columns[chosen[0]], settings)
    kept = [
        entry
        for entry in range(len(rows))
        if not (all(is_blank(columns[i][entry]) for i in chosen) or is_just(columns[chosen[0]][entry], TOTALS))
    ]
    cells = [[columns[i][entry] for entry in kept] for i in chosen]
    return Pillars(table, header_row, found, chosen, [rows[entry] for entry in kept], cells, unit)


def _is_second_header(cells: Sequence[Cell]) -> bool:
    return sum(role_of(cell) is not None for cell in cells) > 1 and not any(map(looks_numeric, cells))


def _chosen_columns(header: Header, used: Sequence[int], roles: Roles, wanted: str) -> list[int]:
    """By heading; and by position for the rest, if no columns are left over to choose from."""
    found: list[int | None] = []
    for find in roles.values():
        column = find(header)
        found.append(None if column in found else column)
    missing = [role for role, column in zip(roles, found, strict=True) if column is None]
    spare = [column for column in used if column not in found]
    if missing and len(spare) != len(missing):
        doubt = f"no column is headed {missing[0]}, and it takes {wanted}"
        role = Role.MATURITY if missing[0] in MATURITY_ROLES else None if missing[0] is Role.BOND_PRICE else Role.QUOTE
        if role and len(spare) > len(missing):
            raise ask_for_column(f"{doubt}. If one is the {missing[0].lower()}", role, [header.cells[i] for i in spare])
        raise InputError(f"{doubt}: rename one, or give just those")
    for column, role in zip(spare, missing, strict=False):
        # Rate is a common word for a spread, where nothing else could be meant.
        said = None if is_just(header.cells[column], "data") else header.role(column)
        known = said in _OTHER_FIGURES and not (role is Role.SPREAD and said is Role.RATE)
        if known or used.index(column) != list(roles).index(role):
            raise InputError(
                f"found the column {shown(header.cells[column])} and none headed {role}, but need {wanted}"
            )
    return [spare.pop(0) if column is None else column for column in found]


# Beyond these, a price is taken for a slip of units. The leeway is for prices rounded at very short maturities.
_LOWEST_FORWARD, _HIGHEST_ZERO_RATE, _LEEWAY = -0.06, 1.0, 0.01


def discount_factors(
    pillars: Pillars, maturities: Sequence[Maturity], prices: Sequence[float | None], clock: Clock, what: str
) -> DiscountCurve:
    """Refuses prices that no market has seen, as they are rates or prices per 100."""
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
    return DiscountCurve(tuple(times), tuple(factors))


def _implausible(price: float, time: float, last_time: float, last_log: float, what: str) -> InputError:
    if time == 0:
        return InputError(f"the {what} for today is {price:g}, but must be 1")
    forward = (last_log - math.log(price)) / (time - last_time)
    return InputError(
        f"a {what} of {price:g} means an interest rate of {forward:.0%}. Give the price of 1 paid at maturity, such as "
        "0.9825: for a zero rate r that is EXP(-r * years), and a price per 100 is divided by 100"
    )
