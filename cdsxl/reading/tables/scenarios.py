"""A table of scenarios: a row a shock, under the name of its scenario, perhaps narrowed to some curves."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, cast

import numpy as np

from cdsxl.core.curves import Floats, Integers
from cdsxl.errors import CdsError, InputError, located
from cdsxl.market.conventions import Settings, SpreadUnit
from cdsxl.market.maturities import Clock
from cdsxl.market.scenarios import Shocks
from cdsxl.reading import unused
from cdsxl.reading.headers.column_map import ColumnMap, Layout, Use
from cdsxl.reading.headers.headings import role_of
from cdsxl.reading.headers.units import has_bare_numbers
from cdsxl.reading.headers.wordings import MATURITY_ROLES, Role
from cdsxl.reading.records import NamedRows
from cdsxl.reading.tables.named_columns import column_of, nearest_heading
from cdsxl.reading.values.cells import Cell, is_blank, shown, squeezed, unreadable
from cdsxl.reading.values.dates import settled_order
from cdsxl.reading.values.figures import Quantity, read_as_floats, read_distinct
from cdsxl.reading.values.labels import read_yes_or_no
from cdsxl.reading.values.maturities import read_maturity
from cdsxl.reading.values.names import as_text, name_keys, on_one_line
from cdsxl.reading.values.table import Column, Headed, Table, cell_at, cells_of

MAX_SCENARIOS = 100_000

SCENARIO, TENOR, DEFAULT = "Scenario", "Tenor", "Default"
FACTOR, SHIFT, RATE_SHIFT, RECOVERY_SHIFT = "Spread factor", "Spread shift", "Rate shift", "Recovery shift"
_BP = {"": 0, "bp": 0, "bps": 0}
_FIGURES = {
    FACTOR: Quantity("a factor from 0 to 1,000, such as 1.5", {"": 0, "x": 0}, lambda x: (x >= 0) & (x <= 1e3)),
    SHIFT: Quantity("a shift in bp, such as 25 or -10", _BP, lambda x: abs(x) <= 1e7),
    RATE_SHIFT: Quantity("a shift of up to 5,000 bp, such as 100 or -25", _BP | {"%": 2}, lambda x: abs(x) <= 5e3),
    RECOVERY_SHIFT: Quantity("a fraction, such as -0.1 or -10%", {"": 0, "%": -2}, lambda x: abs(x) < 1),
}
_SHOCKS = (*_FIGURES, DEFAULT)
_MOVES = ("shift", "shock", "bump", "change", "move")
_WORDINGS = {
    SCENARIO: ["scenario", "scenarios", "scenarioname", "scenarioid", "scénario", "szenario", "escenario", "cenário"],
    FACTOR: ["spreadfactor", "spreadmultiplier", "spreadmultiple"],
    SHIFT: [f"spread{move}{unit}" for move in _MOVES for unit in ("", "bp", "bps", "inbp")],
    RATE_SHIFT: [f"rate{s}{move}{unit}" for s in ("", "s") for move in _MOVES for unit in ("", "bp", "bps", "inbp")],
    RECOVERY_SHIFT: [f"recovery{move}" for move in _MOVES],
    DEFAULT: ["default", "defaults", "defaulted"],
}
_HEADINGS = {wording: heading for heading, wordings in _WORDINGS.items() for wording in wordings}
# Any other heading is refused, as it may be a mistyped shock, or be meant to narrow one.
_REMARKS = {"description", "comment", "comments", "note", "notes", "remark", "remarks", "source", "probability"}
_FIGURES_OF_QUOTES = (Role.RECOVERY, Role.SPREAD, Role.QUOTE, Role.UPFRONT, Role.PRICE, Role.FACTOR)
_TOO_SMALL_FOR_BP = 0.1


class CurveFilter(NamedTuple):
    column: int
    heading: str
    cells: Sequence[Cell]  # by row of the scenarios
    of_curves: Sequence[Cell]  # by row of the quotes


@dataclass(frozen=True, eq=False)
class Scenarios:
    table: Table
    margin: int
    names: Sequence[Cell]  # by scenario, in order of first appearance
    shocks: Shocks  # by row; an empty row's scenario is -1
    filters: Sequence[CurveFilter]
    tenors: Sequence[Cell]  # by row, as written
    failures: Mapping[int, CdsError]  # by row

    def place(self, row: int) -> str:
        return self.table.place(self.margin + 1 + row)


def read_scenarios(table: Table, quotes: NamedRows, clock: Clock, settings: Settings) -> Scenarios:
    headed = table.headed()
    if _count_known(headed.header) < 2 and any(_count_known(cells_of(column[:50])) for column in headed.columns):
        turned = table.transposed()
        if _count_known(turned.headed().header) >= 2:
            table, headed = turned, turned.headed()
    with located(table.name):
        known, filters = _find_columns(headed, quotes, settings)
    used = [*known.values(), *(curve_filter.column for curve_filter in filters)]
    unused.note(lambda: ColumnMap(Layout.SCENARIOS, table, headed, dict.fromkeys(used, Use(Role.KEY))))
    labels = cells_of(headed.columns[known.pop(SCENARIO)])
    columns = {heading: headed.columns[place] for heading, place in known.items()}
    names, scenario = _numbered(labels, [*columns.values(), *(each.cells for each in filters)], table, headed.margin)

    errors: dict[str, dict[int, InputError]] = {}
    figures = {}
    for heading, quantity in _FIGURES.items():
        unmoved, column = float(heading == FACTOR), columns.get(heading, np.full(len(labels), np.nan))
        values, errors[heading] = quantity.read_column(column, table.decimal_mark)
        figures[heading] = np.where(np.isnan(values), unmoved, values)
        if heading in known:
            _check_is_in_bp(heading, headed.header[known[heading]], column, figures[heading], table, settings)
    blank = [None] * len(labels)
    tenors = cells_of(columns.get(TENOR, blank))
    day_first = settled_order(list({cell for cell in tenors if isinstance(cell, str)}))
    defaults, errors[DEFAULT] = _read_filled(columns.get(DEFAULT, blank), read_yes_or_no)
    maturities, errors[TENOR] = _read_filled(
        tenors, lambda cell: clock.live_date(read_maturity(cell, table.decimal_mark, day_first, settings.maturity_unit))
    )
    moves = figures[FACTOR], figures[SHIFT], figures[RATE_SHIFT], figures[RECOVERY_SHIFT]
    shocks = Shocks(scenario, maturities, *moves, defaults == 1)
    errors[TENOR] = _beyond_spreads(shocks) | errors[TENOR]
    failures = {
        row: error.at(f"{table.place(headed.margin + 1 + row)}, {heading}")
        for heading, of_column in errors.items()
        for row, error in of_column.items()
    }
    return Scenarios(table, headed.margin, names, shocks, filters, tenors, failures)


def are_scenarios(table: Table) -> bool:
    known = set(map(_known, table.top_row()))
    return SCENARIO in known and bool(known.intersection(_FIGURES))


def _known(heading: Cell) -> str | None:
    text = as_text(heading)
    known = _HEADINGS.get(squeezed(text))
    return None if "%" in text and known != RECOVERY_SHIFT else known


def _count_known(cells: Sequence[Cell]) -> int:
    return len(set(map(_known, cells)) - {None})


def _find_columns(headed: Headed, quotes: NamedRows, settings: Settings) -> tuple[dict[str, int], list[CurveFilter]]:
    known: dict[str, int] = {}
    filters, spare = [], []
    ignored = set(map(squeezed, settings.ignore_columns))
    for place, (cell, column) in enumerate(zip(headed.header, headed.columns, strict=True)):
        title, role = on_one_line(cell), role_of(cell)
        heading = _known(cell) or (TENOR if role in MATURITY_ROLES else None)
        if squeezed(title) in ignored or (not heading and all(map(is_blank, cells_of(column)))):
            continue
        if heading in known:
            raise InputError(
                f"both {shown(headed.header[known[heading]])} and {shown(cell)} give the {heading}: keep one"
            )
        if heading:
            known[heading] = place
        elif role is Role.DATE or (not title and not place):
            spare.append(place)
        elif title and role not in _FIGURES_OF_QUOTES and (found := column_of(quotes, title)):
            filters.append(CurveFilter(place, title, cells_of(column), found[1]))
        elif squeezed(title) not in _REMARKS:
            raise _not_understood(title, place, quotes)
    if SCENARIO not in known and spare:  # the dates of historical scenarios, or a DataFrame's index
        known[SCENARIO] = spare[0]
    if SCENARIO not in known or not known.keys() & _SHOCKS:
        raise InputError(f"the header row needs {SCENARIO}, and at least one of {', '.join(_SHOCKS)}")
    return known, filters


def _not_understood(title: str, place: int, quotes: NamedRows) -> InputError:
    if not title:
        return InputError(f"column {place + 1} has no heading: give it one, or leave it out")
    return InputError(
        f"the column {shown(title)} is neither a shock nor a column of labels in {quotes.column_map.table.name}. "
        f"{nearest_heading(title, [SCENARIO, *_SHOCKS, TENOR, *quotes.other_columns])}The shocks are {FACTOR}, {SHIFT} "
        f"(bp), {RATE_SHIFT} (bp), {RECOVERY_SHIFT} and {DEFAULT}. To narrow by it, give the quotes that column too; "
        "if it is only a remark, head it Comment"
    )


def _numbered(
    labels: Sequence[Cell], others: Sequence[Column], table: Table, margin: int
) -> tuple[list[Cell], Integers]:
    """The scenarios' names, and each row's place among them."""
    keys = cast(list[str], read_distinct(labels, lambda label: name_keys([label])[0]))  # a name may fill many rows
    for row in (row for row, key in enumerate(keys) if not key):
        # Failing that row alone would leave the scenario that it belongs to looking complete.
        if not is_blank(labels[row]) or not all(is_blank(cell_at(column, row)) for column in others):
            wanted = "the name of its scenario, on every row"
            raise unreadable(labels[row], wanted).at(f"{table.place(margin + 1 + row)}, {SCENARIO}")
    names = dict(zip(reversed(keys), reversed(labels), strict=True))
    places = {key: place for place, key in enumerate(filter(None, dict.fromkeys(keys)))}
    if not places:
        raise InputError(f"{table.name} has a header but no scenarios: select the rows under it too")
    if len(places) > MAX_SCENARIOS:
        raise InputError(f"{table.name} has {len(places):,} scenarios, and the limit is {MAX_SCENARIOS:,}: split it")
    return [names[key] for key in places], np.array([places.get(key, -1) for key in keys], dtype=np.intp)


def _read_filled(column: Column, read: Callable[[Cell], float]) -> tuple[Floats, dict[int, InputError]]:
    return read_as_floats(column, lambda cell: np.nan if is_blank(cell) else read(cell))


def _check_is_in_bp(
    heading: str, title: Cell, column: Column, values: Floats, table: Table, settings: Settings
) -> None:
    """A cell shown as 1% holds 0.01, and a sheet that keeps its spreads in percent may keep their shifts so too."""
    in_other_unit = heading == SHIFT and settings.spread_unit not in (None, SpreadUnit.BP)
    limit = 1 if in_other_unit else _TOO_SMALL_FOR_BP if heading == RATE_SHIFT else 0
    largest = np.abs(values).max()
    if 0 < largest < limit and "bp" not in str(title).lower() and has_bare_numbers(cells_of(column)):
        raise InputError(
            f"{table.name}: {heading} is in bp, but none is larger than {largest:g}. Write 100 for 1%; or, if so few "
            f'bp are meant, head the column "{heading} (bp)"'
        )


def _beyond_spreads(shocks: Shocks) -> dict[int, InputError]:
    whole_curve = (shocks.rate_shift != 0) | (shocks.recovery_shift != 0) | shocks.default
    error = InputError(
        f"a tenor narrows the move of spreads alone. Give the {RATE_SHIFT}, {RECOVERY_SHIFT} or {DEFAULT} a row of its "
        "own, with no tenor"
    )
    return dict.fromkeys(np.flatnonzero(whole_curve & ~np.isnan(shocks.maturity)).tolist(), error)
