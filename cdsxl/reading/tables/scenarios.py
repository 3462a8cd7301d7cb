"""A table of scenarios: a row a shock, under the name of its scenario, perhaps narrowed to some curves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, cast

import numpy as np

from cdsxl.core.curves import Integers
from cdsxl.errors import CdsError, InputError, located
from cdsxl.market.conventions import Settings
from cdsxl.market.maturities import Clock
from cdsxl.market.scenarios import Shocks
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.binding import Schema, bind
from cdsxl.reading.headers.column_map import ColumnMap, ColumnMapBuilder, Layout
from cdsxl.reading.headers.header import ask_to_ignore
from cdsxl.reading.headers.headings import is_just, role_of, says
from cdsxl.reading.headers.plausibility import check_shifts
from cdsxl.reading.records import NamedRows
from cdsxl.reading.tables.named_columns import column_of, nearest_heading
from cdsxl.reading.tables.rows import Rows
from cdsxl.reading.values.cells import Cell, is_blank, shown, unreadable
from cdsxl.reading.values.dates import settled_order
from cdsxl.reading.values.figures import Quantity, read_distinct
from cdsxl.reading.values.labels import read_yes_or_no
from cdsxl.reading.values.maturities import read_maturity
from cdsxl.reading.values.names import name_keys
from cdsxl.reading.values.roles import QUOTE_ROLES, Role
from cdsxl.reading.values.table import Table, cell_at, cells_of, no_rows

MAX_SCENARIOS = 100_000

_DEFAULT = "Default"
_BP = {"": 0, "bp": 0, "bps": 0}
_FIGURES = {
    Role.SPREAD_FACTOR: Quantity(
        "a factor from 0 to 1,000, such as 1.5", {"": 0, "x": 0}, lambda x: (x >= 0) & (x <= 1e3)
    ),
    Role.SPREAD_SHIFT: Quantity("a shift in bp, such as 25 or -10", _BP, lambda x: abs(x) <= 1e7),
    Role.RATE_SHIFT: Quantity("a shift of up to 5,000 bp, such as 100 or -25", _BP | {"%": 2}, lambda x: abs(x) <= 5e3),
    Role.RECOVERY_SHIFT: Quantity("a fraction, such as -0.1 or -10%", {"": 0, "%": -2}, lambda x: abs(x) < 1),
}
_SHOCKS = (*_FIGURES, _DEFAULT)
_WANTED = f"a header with Scenario and at least one of {', '.join(_SHOCKS)}, then a row a shock"
_FIGURES_OF_QUOTES = (Role.RECOVERY, Role.SPREAD, Role.QUOTE, Role.UPFRONT, Role.PRICE, Role.FACTOR)


class CurveFilter(NamedTuple):
    """A column that narrows a shock to the curves with the same label."""

    heading: str
    cells: Sequence[Cell]  # by row of the scenarios
    of_curves: Sequence[Cell]  # by row of the quotes


@dataclass(frozen=True, eq=False)
class Scenarios:
    """Shocks by row, and the scenarios that they belong to."""

    column_map: ColumnMap
    names: Sequence[Cell]  # by scenario, in order of first appearance
    shocks: Shocks  # by row; an empty row's scenario is -1
    filters: Sequence[CurveFilter]
    tenors: Sequence[Cell]  # by row, as written
    failures: Mapping[int, CdsError]  # by row

    def place(self, row: int) -> str:
        return self.column_map.place(row)


def scenario_columns(table: Table, settings: Settings) -> ColumnMap:
    """Too many scenarios are refused here, before any figure is read."""
    column_map = bind(SCENARIOS, table, settings)
    if (
        column_map.height > MAX_SCENARIOS
        and (count := len(set(name_keys(column_map.cells(Role.SCENARIO))) - {""})) > MAX_SCENARIOS
    ):
        raise InputError(f"{table.name} has {count:,} scenarios, and the limit is {MAX_SCENARIOS:,}: split it")
    return column_map


def read_scenarios(column_map: ColumnMap, quotes: NamedRows | None, clock: Clock, settings: Settings) -> Scenarios:
    """With no `quotes`, the filters are not matched to any."""
    columns = [at for at, use in column_map.uses.items() if use.role is Role.FILTER]
    if quotes:  # a remark narrows too, where the quotes have such a column
        spare = (at for at in column_map.filled if at not in (*column_map.uses, *column_map.ignored))
        columns += [
            at
            for at in spare
            if is_just(column_map.title(at), wordings.REMARKS) and quotes.column(column_map.title(at))
        ]
        column_map.looked_up.update(columns)
    filters = [_curve_filter(column_map, column, quotes) for column in columns] if quotes else []
    names, scenario = _numbered(column_map)
    rows, moves = Rows(column_map, settings), []
    for role, quantity in _FIGURES.items():
        moves.append(np.nan_to_num(rows.figures(role, quantity), nan=float(role is Role.SPREAD_FACTOR)))
        if role in (Role.SPREAD_SHIFT, Role.RATE_SHIFT):
            with located(column_map.table.name):
                check_shifts(role, column_map.heading(role), column_map.by_role.get(role, ()), moves[-1])
    tenors = column_map.cells(Role.TENOR) or [None] * column_map.height
    day_first = settled_order(tenors)
    defaults = rows.each(Role.DEFAULTED, read_yes_or_no) == 1
    maturities = rows.each(
        Role.TENOR, lambda cell: clock.live_date(read_maturity(cell, rows.mark, day_first, settings.maturity_unit))
    )
    factors, shifts, rate_shifts, recovery_shifts = moves
    shocks = Shocks(scenario, maturities, factors, shifts, rate_shifts, recovery_shifts, defaults)
    rows.fail(Role.TENOR, _beyond_spreads(shocks))
    return Scenarios(column_map, names, shocks, filters, tenors, rows.failures)


def _choose(builder: ColumnMapBuilder) -> None:
    """Any column that is no shock, remark or date narrows the shocks. A mistyped one will match nothing."""
    header = builder.header
    shocks = [builder.take(role) for role in (*_FIGURES, Role.DEFAULTED)]
    builder.take(Role.TENOR, Role.MATURITY)
    spare = [at for at in builder.spare() if builder.sample(at) and header.role(at) is not Role.SCENARIO]
    # The dates of historical scenarios, or a DataFrame's index, may name them.
    dates = [at for at in spare if header.role(at) is Role.DATE or (is_blank(header.cells[at]) and not at)]
    builder.take_one(Role.SCENARIO, header.best(Role.SCENARIO) or dates[:1])
    for column in spare:
        if column not in dates and not is_just(header.cells[column], wordings.REMARKS):
            builder.use(column, Role.FILTER)
    if all(column is None for column in shocks):
        builder.doubt(InputError(f"the header row has no shock; it needs {_WANTED}"))
    for heading in (header.open[at] for at in shocks[:3] if at is not None and says(header.open[at], "%")):
        builder.doubt(
            InputError(f"the heading {shown(heading)} says %, but a shift is in bp and a factor is a multiple")
        )


SCENARIOS = Schema(Layout.SCENARIOS, _WANTED, (Role.SCENARIO,), (), (*_FIGURES, Role.DEFAULTED, Role.TENOR), _choose)


def are_scenarios(builder: ColumnMapBuilder) -> bool:
    return (
        builder.find(*_FIGURES) is not None
        and builder.find(Role.SCENARIO, Role.DATE) is not None
        and builder.find(*QUOTE_ROLES, Role.NOTIONAL) is None
    )


def _curve_filter(column_map: ColumnMap, column: int, quotes: NamedRows) -> CurveFilter:
    title, name = column_map.title(column), column_map.table.name
    if role_of(title) not in _FIGURES_OF_QUOTES and (found := column_of(quotes, title)):
        return CurveFilter(title, cells_of(column_map.headed.columns[column]), found[1])
    hint = nearest_heading(title, [Role.SCENARIO, *_SHOCKS, Role.TENOR, *quotes.other_columns])
    raise ask_to_ignore(
        f"{name}: the column {shown(title)} is neither a shock nor a column of labels in "
        f"{quotes.column_map.table.name}. {hint}The shocks are {', '.join(_SHOCKS)}. To narrow by it, give the quotes "
        "that column too; if it is only a remark, head it Comment or pass over it",
        [title],
    )


def _numbered(column_map: ColumnMap) -> tuple[list[Cell], Integers]:
    """The scenarios' names, and each row's place among them."""
    labels, columns = column_map.cells(Role.SCENARIO), [column_map.headed.columns[at] for at in column_map.uses]
    keys = cast(list[str], read_distinct(labels, lambda label: name_keys([label])[0]))  # a name may fill many rows
    for row in (row for row, key in enumerate(keys) if not key):
        # Failing that row alone would leave the scenario that it belongs to looking complete.
        if not all(is_blank(cell_at(column, row)) for column in columns):
            raise unreadable(labels[row], "the name of its scenario, on every row").at(
                f"{column_map.place(row)}, Scenario"
            )
    names = dict(zip(reversed(keys), reversed(labels), strict=True))
    places = {key: place for place, key in enumerate(filter(None, dict.fromkeys(keys)))}
    if not places:
        raise no_rows(column_map.table.name, _WANTED)
    return [names[key] for key in places], np.array([places.get(key, -1) for key in keys], dtype=np.intp)


def _beyond_spreads(shocks: Shocks) -> dict[int, InputError]:
    whole_curve = (shocks.rate_shift != 0) | (shocks.recovery_shift != 0) | shocks.default
    error = InputError(
        f"a tenor narrows the move of spreads alone. Give the {Role.RATE_SHIFT}, {Role.RECOVERY_SHIFT} or {_DEFAULT} a "
        "row of its own, with no tenor"
    )
    return dict.fromkeys(np.flatnonzero(whole_curve & ~np.isnan(shocks.maturity)).tolist(), error)
