"""What each column of a table is, as one value. `cdsRead` prints it, and every layout starts from it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from cdsxl.errors import InputError
from cdsxl.market.conventions import Settings
from cdsxl.market.maturities import Maturity
from cdsxl.reading.headers.header import Header, ask_to_ignore, columns_headed
from cdsxl.reading.headers.headings import Series, says
from cdsxl.reading.headers.wordings import ROLE_HINTS, Role
from cdsxl.reading.values.cells import Cell, error_code, is_blank, looks_numeric, shown
from cdsxl.reading.values.labels import are_tiers, show_ended_trades
from cdsxl.reading.values.names import name_keys, on_one_line
from cdsxl.reading.values.table import Column, Headed, Table, cells_of, sample_of

_SHOWN_BY_CELLS = {Role.TIER: are_tiers, Role.STATUS: show_ended_trades}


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


class Use(NamedTuple):
    role: Role
    maturity: Maturity | None = None  # of the quotes under it, where its heading gives that
    series: Series | None = None  # and whose they are


@dataclass(frozen=True, eq=False)
class ColumnMap:
    layout: Layout
    table: Table  # turned so that its header runs across
    headed: Headed
    uses: Mapping[int, Use]  # by column; any other is not used
    doubts: Sequence[InputError] = ()  # each of which refuses the table
    ignored: frozenset[int] = frozenset()  # by the user's setting
    passed_over: Sequence[str] = ()  # columns that are not used, of a table that was turned
    remarks: Sequence[str] = ()  # what the user should check, though the table is read

    def column(self, role: Role) -> int | None:
        return next((column for column, use in self.uses.items() if use.role is role), None)

    def cells(self, role: Role) -> Column | None:
        column = self.column(role)
        return None if column is None else self.headed.columns[column]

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
        return [*(self.title(column) for column in self.filled if column not in self.uses), *self.passed_over]

    def refuse_if_in_doubt(self) -> None:
        if self.doubts:
            raise self.doubts[0]


class ColumnMapBuilder:
    """A Reading in the making. A doubt is noted and the survey goes on, so that the user sees all of them."""

    def __init__(self, table: Table, headed: Headed, settings: Settings, passed_over: Sequence[str] = ()) -> None:
        self.table, self.headed, self.settings, self._passed_over = table, headed, settings, passed_over
        try:
            self.header = Header(headed.header, settings)
        except InputError as error:
            raise error.at(table.name) from None
        self.uses: dict[int, Use] = {}
        self.doubts: list[InputError] = []
        self._samples: dict[int, list[Cell]] = {}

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
        return next((column for column, use in self.uses.items() if use.role is role), None)

    def peek(self, *roles: Role) -> int | None:
        """The first column that is headed as one of `roles`, without taking it."""
        return next((column for column in range(len(self.header.cells)) if self.header.role(column) in roles), None)

    def find(self, *roles: Role) -> int | None:
        """The best column for `roles`, without taking it or minding a rival."""
        try:
            return self.header.find(*roles)
        except InputError:
            return self.peek(*roles)

    def spare(self) -> list[int]:
        settled = {*self.uses, *self.header.ignored, *self.header.stated.values()}
        return [column for column in range(len(self.header.cells)) if column not in settled]

    def use(self, column: int | None, role: Role) -> int | None:
        if column is not None:
            self.uses[column] = Use(role)
        return column

    def take(self, role: Role, *also: Role, find: Callable[[], int | None] | None = None) -> int | None:
        """Gives `role` to the column that is headed so, or else as one of `also`."""
        try:
            column = find() if find else self.header.find(role, *also)
        except InputError as error:
            self.doubt(error)
            return self.peek(role, *also)
        return None if column in self.uses else self.use(column, role)

    def take_name(self, named_by: str) -> int | None:
        """`named_by` is a heading that another table has too, which picks between columns such as Name and Ticker."""
        shared = columns_headed(self.header.open, named_by) if named_by and Role.NAME not in self.header.stated else []
        return self.use(shared[0], Role.NAME) if shared else self.take(Role.NAME)

    def take_all(self, roles: Sequence[Role]) -> None:
        """These change the answer, so a column whose cells or heading only hint at one is not passed over."""
        for role in roles:
            if self.take(role) is not None or role not in ROLE_HINTS:
                continue
            unknown = [at for at in self.spare() if self.header.role(at) in (None, Role.KIND) and self.sample(at)]
            shows = _SHOWN_BY_CELLS.get(role)
            if shows and self.use(next((at for at in unknown if shows(self.sample(at)[:20])), None), role) is not None:
                continue
            for heading in (self.header.cells[at] for at in unknown):
                if says(heading, ROLE_HINTS[role]):
                    doubt = f"the column {shown(heading)} may be the {role}. Head it {role} to use it, or pass over it"
                    self.doubt(ask_to_ignore(doubt, [heading]))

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
        return ColumnMap(
            layout,
            self.table,
            self.headed,
            dict(sorted(self.uses.items())),
            tuple(self.doubts),
            frozenset(self.header.ignored),
            self._passed_over,
        )
