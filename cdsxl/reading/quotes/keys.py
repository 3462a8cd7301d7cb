"""Quotes under keys. Each key is spelled out into the columns of a long table."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from cdsxl.errors import InputError
from cdsxl.market.conventions import QuoteKind, Settings, SpreadUnit, UpfrontUnit
from cdsxl.reading.headers.column_map import ColumnMap
from cdsxl.reading.headers.headings import is_ticker, series_in
from cdsxl.reading.quotes.long import gather_rows
from cdsxl.reading.quotes.raw import RawQuotes
from cdsxl.reading.values.cells import Cell, is_blank, shown
from cdsxl.reading.values.figures import distinct
from cdsxl.reading.values.keys import Key, is_market_datum, key_in
from cdsxl.reading.values.labels import read_clause, read_currency, read_tier
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import cells_of, sample_of

_PARTS = (Role.NAME, Role.TIER, Role.CURRENCY, Role.CLAUSE, Role.MATURITY, Role.COUPON, Role.KIND)
_NO_KEY = Key("")


def gather_keys(column_map: ColumnMap, settings: Settings) -> RawQuotes:
    columns = {use.role: cells_of(column_map.headed.columns[at]) for at, use in column_map.uses.items()}
    figures = columns[Role.QUOTE]
    keys = [_key(cell, figure) for cell, figure in zip(columns.pop(Role.KEY), figures, strict=True)]
    if recoveries := _recoveries(keys, figures, columns.get(Role.DATE, [None] * len(keys)), column_map):
        columns[Role.RECOVERY] = recoveries
    keys = [_NO_KEY if key.is_recovery else key for key in keys]
    columns[Role.QUOTE] = [None if key is _NO_KEY else figure for key, figure in zip(keys, figures, strict=True)]
    kinds = {settings.quote_kind, *(QuoteKind(key.kind) for key in keys if key.kind)}
    for role, parts in zip(_PARTS, zip(*keys, strict=True), strict=False):
        is_read = role is not Role.COUPON or any(kind.needs_coupon for kind in kinds)
        if role is Role.MATURITY or (is_read and any(parts) and not (role is Role.NAME and role in columns)):
            columns[role] = parts
    return gather_rows(column_map, columns, settings)


def with_known_units(column_map: ColumnMap, settings: Settings) -> Settings:
    """The settings, with decimals for ORE's market data unless the user says otherwise."""
    keys = column_map.cells(Role.KEY)
    if not any(map(is_market_datum, sample_of(keys))):
        return settings
    spread, upfront = settings.spread_unit or SpreadUnit.DECIMAL, settings.upfront_unit or UpfrontUnit.DECIMAL
    return replace(settings, spread_unit=spread, upfront_unit=upfront)


def _key(cell: Cell, figure: Cell) -> Key:
    """The cell's key; none for other market data. Any other text stands for a name with no maturity, and fails."""
    if key := key_in(cell):
        return key
    if is_ticker(cell):
        series = series_in(cell)
        return Key(series.name, series.tier, series.currency, series.clause, str(series.tenor))
    return (
        _NO_KEY if is_market_datum(cell) or is_blank(cell) or is_blank(figure) else Key(str(cell), maturity=str(cell))
    )


def _recoveries(
    keys: Sequence[Key], figures: Sequence[Cell], dates: Sequence[Cell], column_map: ColumnMap
) -> list[Cell]:
    """Beside each quote, the recovery whose key agrees with its own in all that both state."""
    stated = defaultdict(list)
    for row, key in enumerate(keys):
        if key.is_recovery:
            stated[key.name.casefold(), str(dates[row])].append(row)
    recoveries = []
    for row, key in enumerate(keys) if stated else ():
        agreeing = [at for at in stated.get((key.name.casefold(), str(dates[row])), ()) if _agree(key, keys[at])]
        found = [at for at in agreeing if _labels(keys[at]) == _labels(key)] or agreeing
        if len(distinct([figures[at] for at in found])) > 1:
            raise InputError(f"{column_map.place(found[1])} is a second recovery for {shown(key.name)}: keep one")
        recoveries.append(figures[found[0]] if found else None)
    return recoveries


def _agree(one: Key, other: Key) -> bool:
    return all(a == b or not a or not b for a, b in zip(_labels(one), _labels(other), strict=True))


def _labels(key: Key) -> tuple[str, str, str]:
    return read_tier(key.tier), read_currency(key.currency), read_clause(key.clause)
