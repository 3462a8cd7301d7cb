"""What a curve is: its name, tier, currency and clause, as far as a table gives them."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from cdsxl.core.curves import Integers
from cdsxl.errors import InputError
from cdsxl.market.conventions import Settings
from cdsxl.reading.headers.column_map import ColumnMap
from cdsxl.reading.quotes.raw import numbered
from cdsxl.reading.values.cells import Cell
from cdsxl.reading.values.dates import read_dates
from cdsxl.reading.values.figures import read_distinct
from cdsxl.reading.values.labels import read_clause, read_currency, read_tier
from cdsxl.reading.values.names import as_text, name_keys
from cdsxl.reading.values.quantities import without_unquoted
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Column, cells_of


def _plain(cell: Cell) -> str:
    return as_text(cell).strip().upper()


LABEL_READERS = {Role.TIER: read_tier, Role.CURRENCY: read_currency, Role.CLAUSE: read_clause}
_LABELS: Mapping[Role, Callable[[Cell], str]] = {
    **LABEL_READERS,
    Role.SERIES: lambda cell: _plain(cell).removeprefix("S"),
}


def _variants(settings: Settings) -> tuple[Role, ...]:
    """The roles that tell quotes apart, though no trade is matched on them."""
    return (Role.VERSION, Role.COUPON) if settings.quote_kind.needs_coupon else (Role.VERSION,)


def read_labels(
    columns: Mapping[Role, Column], settings: Settings
) -> tuple[dict[Role, list[str]], dict[int, tuple[Role, InputError]]]:
    labels = {}
    errors: dict[int, tuple[Role, InputError]] = {}
    for role, read in _LABELS.items():
        if role in columns:
            values = read_distinct(without_unquoted(columns[role], settings), read)
            errors |= {row: (role, value) for row, value in enumerate(values) if isinstance(value, InputError)}
            labels[role] = [value if isinstance(value, str) else value.code for value in values]
    return labels, errors


def curve_numbers(columns: Mapping[Role, Column], height: int, settings: Settings) -> Integers:
    """A number for each row, counted from 0 as they appear, and shared by the rows of one curve."""
    parts: list[Sequence[str]] = list(read_labels(columns, settings)[0].values())
    parts += [name_keys(cells_of(columns[role])) for role in (Role.NAME, *_variants(settings)) if role in columns]
    if not parts:
        return np.zeros(height, dtype=np.intp)
    return numbered(parts[0] if len(parts) == 1 else zip(*parts, strict=True))


def on_each_date(curves: Integers, column: Column | None) -> tuple[Integers, Integers | None]:
    """A number shared by the rows of one curve on one date; and the dates, with 0 for one that cannot be read."""
    if column is None:
        return curves, None
    cells = cells_of(column)
    dates = np.array([day if type(day) is int else 0 for day in read_dates(cells)], dtype=np.intp)
    days, unread = dates.copy(), np.flatnonzero(dates == 0)
    days[unread] = numbered(str(cells[row]) for row in unread.tolist())
    return np.unique(days * len(curves) + curves, return_inverse=True)[1], dates


def with_versions_joined(
    curves: Integers, dates: Integers, columns: Mapping[Role, Column], settings: Settings
) -> Integers:
    """The curves numbered again, with the versions of a series as one, unless two are quoted on the same day."""
    series = curve_numbers({role: x for role, x in columns.items() if role is not Role.VERSION}, len(curves), settings)
    quoted = np.unique([series, dates, curves], axis=1)
    days, counts = np.unique(quoted[:2], axis=1, return_counts=True)
    return numbered(np.where(np.isin(series, days[0, counts > 1]), curves, -1 - series).tolist())


def told_apart(
    names: Sequence[Cell], keys: Sequence[str], curves: Integers, columns: Mapping[Role, Column], settings: Settings
) -> Sequence[Cell]:
    """The names as results show them. One with several curves gains the labels in which those differ."""
    firsts = np.unique(curves, return_index=True)[1].tolist()
    namesakes = defaultdict(list)
    for row in firsts:
        namesakes[keys[row]].append(row)
    if len(namesakes) == len(firsts):
        return names
    labels = [
        (cells_of(columns[role]), _LABELS.get(role, _plain))
        for role in (*_LABELS, *_variants(settings))
        if role in columns
    ]
    longer = {}
    for key, rows in namesakes.items():
        differing = [
            cells
            for cells, read in labels
            if key and len(set(map(str, read_distinct([cells[row] for row in rows], read)))) > 1
        ]
        for row in rows if differing else ():
            longer[curves[row]] = " ".join(filter(None, (as_text(cells[row]).strip() for cells in (names, *differing))))
    return [longer.get(curve, name) for curve, name in zip(curves.tolist(), names, strict=True)]


def one_currency(column_map: ColumnMap) -> str:
    """The currency of a table that can have only one, or "" if no column gives it."""
    codes = sorted(set(map(read_currency, column_map.cells(Role.CURRENCY))) - {""})
    if len(codes) > 1:
        raise InputError(f"the rows are in {' and '.join(codes[:4])}, but must share one currency: keep its rows alone")
    return codes[0] if codes else ""
