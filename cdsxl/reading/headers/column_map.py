"""What each column of a table is, as one value. `cdsRead` prints it, and every layout starts from it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from cdsxl.errors import InputError, located
from cdsxl.market.conventions import Settings
from cdsxl.market.maturities import Maturity
from cdsxl.reading.headers.header import Header, ask_for_column, columns_headed, could_each_be
from cdsxl.reading.headers.headings import Series, hinted_roles
from cdsxl.reading.values.cells import Cell, error_code, is_blank, looks_numeric
from cdsxl.reading.values.names import as_text, name_keys, on_one_line
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Column, Headed, Table, cells_of, sample_of


class Layout(StrEnum):
    CURVE_WITH_PRICES = "a curve of maturity, bond price and spread"
    CURVE = "a curve with no bond prices"
    COURSE = "curves of several names beside one column of bond prices"
    GRID = "a grid of names and tenors"
    HISTORY = "a history with dates down and names across"
    LONG = "a long table with a row for each quote"
    LIST = "a list of names with one quote each"
    KEYS = "quotes under a vendor's keys"
    TRADES = "a book of trades"
    RATES = "interest rates"
    INDEX = "the quotes of an index"
    EXPOSURE = "an exposure profile"
    NAMES = "a list of unquoted names"
    SCENARIOS = "scenarios"
    BONDS = "a list of bonds"


class Use(NamedTuple):
    """What one column is read as."""

    role: Role
    maturity: Maturity | None = None  # of the quotes under it, where its heading gives that
    series: Series | None = None  # and whose they are


@dataclass(frozen=True, eq=False)
class ColumnMap:
    """The account of a table's columns from which its figures are read."""

    layout: Layout
    table: Table  # turned so that its header runs across
    headed: Headed
    uses: Mapping[int, Use]  # by column; any other is not used
    doubts: Sequence[InputError] = ()  # each of which refuses the table
    ignored: frozenset[int] = frozenset()  # by the user's setting
    passed_over: Sequence[str] = ()  # columns that are not used, of a table that was turned
    remarks: Sequence[str] = ()  # what the user should check, though the table is read
    failures: Mapping[int, InputError] = field(default_factory=dict)  # of rows that its columns rule out
    looked_up: set[int] = field(default_factory=set)  # columns with no role that an argument such as `by` has named

    def column(self, role: Role) -> int | None:
        return _column_of(role, self.uses)

    def cells(self, role: Role) -> Sequence[Cell]:
        """The cells of the role's column, or none if the table has no such column."""
        column = self.column(role)
        return [] if column is None else cells_of(self.headed.columns[column])

    @property
    def by_role(self) -> dict[Role, Column]:
        return {use.role: self.headed.columns[column] for column, use in self.uses.items()}

    @property
    def height(self) -> int:
        return len(self.headed.columns[0])

    def heading(self, role: Role) -> Cell:
        column = self.column(role)
        return None if column is None else self.headed.header[column]

    def place(self, row: int) -> str:
        return self.table.place(self.headed.margin + 1 + row)

    def title(self, column: int) -> str:
        heading = on_one_line(self.headed.header[column])
        return heading or f"{'row' if self.table.across else 'column'} {column + 1}"

    @property
    def filled(self) -> list[int]:
        """The columns that have a heading or a cell."""
        header, columns = self.headed.header, self.headed.columns
        return [column for column, cell in enumerate(header) if not is_blank(cell) or sample_of(columns[column])]

    @property
    def unused(self) -> list[str]:
        used = {*self.uses, *self.looked_up}
        return [*(self.title(column) for column in self.filled if column not in used), *self.passed_over]


class ColumnMapBuilder:
    """A ColumnMap in the making. A doubt is noted and the work goes on, so that the user sees all of them."""

    def __init__(
        self,
        table: Table,
        headed: Headed,
        settings: Settings,
        roles: tuple[Role, ...],
        given: Mapping[Role, float | None],
    ) -> None:
        self.table, self.headed, self.settings, self.roles = table, headed, settings, roles
        self.given = given  # what the call's arguments say, such as the trade date under Role.DATE
        with located(table.name):
            self.header = Header(headed.header, settings, roles)
        self.layout: Layout | None = None  # where the table may have one of several
        self.uses: dict[int, Use] = {}
        self.doubts: list[InputError] = []
        self.passed_over: list[str] = []
        self.remarks: list[str] = []
        self.failures: dict[int, InputError] = {}
        self.idle_rows: set[int] = set()  # which give no figure, whatever their other cells say
        self._samples: dict[int, list[Cell]] = {}

    def viewing(self, table: Table, headed: Headed) -> "ColumnMapBuilder":
        """A new start on another view of the same cells."""
        return ColumnMapBuilder(table, headed, self.settings, self.roles, self.given)

    def cells(self, column: int | None) -> Sequence[Cell]:
        return [] if column is None else cells_of(self.headed.columns[column])

    def sample(self, column: int) -> list[Cell]:
        """Its first cells that are not empty; of a series that starts late, the last."""
        if column not in self._samples:
            cells = self.headed.columns[column]
            self._samples[column] = sample_of(cells) or sample_of(cells[::-1])
        return self._samples[column]

    def has_figures(self, column: int) -> bool:
        return any(map(looks_numeric, self.sample(column)))

    def has_words(self, column: int) -> bool:
        """Rather than figures with a few gaps such as NA."""
        if set(map(type, self.sample(column))) <= {float, int}:
            return False
        cells = [cell for cell in self.sample(column) if not error_code(cell)]
        return bool(cells) and 2 * sum(map(looks_numeric, cells)) <= len(cells)

    def repeats(self, column: int) -> bool:
        """Often enough to be no slip. A table that is sorted by name shows it only far down."""
        keys = list(filter(None, name_keys(cells_of(self.headed.columns[column][:20_000]))))
        return 5 * len(set(keys)) < 4 * len(keys)

    def taken(self, role: Role) -> int | None:
        return _column_of(role, self.uses)

    def peek(self, *roles: Role) -> int | None:
        """The first column that is headed as one of `roles`, without taking it."""
        return next((column for column in range(len(self.header.cells)) if self.header.role(column) in roles), None)

    def find(self, *roles: Role) -> int | None:
        """The best column for `roles`, without taking it or minding a rival."""
        return next(iter(self.header.best(*roles)), None)

    def hinted(self, role: Role) -> list[int]:
        """The spare columns whose headings have a word for the role."""
        return [column for column in self.spare() if role in hinted_roles(as_text(self.header.open[column]))]

    def varies(self, column: int | None) -> bool:
        return len(set(name_keys(self.cells(column))) - {""}) > 1

    def spare(self) -> list[int]:
        """The columns that are neither taken, stated nor ignored."""
        settled = {*self.uses, *self.header.ignored, *self.header.stated.values()}
        return [column for column in range(len(self.header.cells)) if column not in settled]

    def use(self, column: int | None, role: Role) -> int | None:
        if column is not None:
            self.uses[column] = Use(role)
        return column

    def take(self, role: Role, *also: Role) -> int | None:
        """Gives `role` to the column that is headed so, or else as one of `also`."""
        return self.take_one(role, self.header.best(role, *also))

    def take_one(self, role: Role, columns: Sequence[int]) -> int | None:
        """Gives `role` to the first of these that is free. Another with other cells is a doubt."""
        if not columns:
            return None
        free = [column for column in columns if column not in self.uses]
        if any(list(self.cells(column)) != list(self.cells(free[0])) for column in free[1:]):
            doubt = could_each_be(role, [self.header.cells[column] for column in free])
            self.doubt(ask_for_column(doubt, role, self.header.choices(free)))
        return self.use(next(iter(free), None), role)

    def take_name(self, named_by: str) -> int | None:
        """`named_by` is a heading that another table has too, which picks between columns such as Name and Ticker."""
        shared = columns_headed(self.header.open, named_by) if named_by and Role.NAME not in self.header.stated else []
        return self.use(shared[0], Role.NAME) if shared else self.take(Role.NAME)

    def doubt(self, error: InputError) -> None:
        self.doubts.append(error.at(self.table.name))

    @contextmanager
    def noting(self) -> Iterator[None]:
        """A refusal inside the block ends that block, and becomes a doubt."""
        try:
            yield
        except InputError as error:
            self.doubt(error)

    def column_map(self, layout: Layout) -> ColumnMap:
        uses, ignored = dict(sorted(self.uses.items())), frozenset(self.header.ignored)
        notes = self.passed_over, self.remarks, self.failures
        return ColumnMap(self.layout or layout, self.table, self.headed, uses, self.doubts, ignored, *notes)


def _column_of(role: Role, uses: Mapping[int, Use]) -> int | None:
    for column, use in uses.items():
        if use.role is role:
            return column
    return None
