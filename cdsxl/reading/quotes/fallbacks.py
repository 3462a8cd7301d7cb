"""The recovery and the coupon of every curve: its own, or else the one that the call gives for all."""

import numpy as np

from cdsxl.core.curves import Flags, Floats
from cdsxl.errors import CdsError, Doubt, InputError
from cdsxl.market.conventions import Settings
from cdsxl.reading.quotes.terms import needs_coupon
from cdsxl.reading.records import KINDS, QuoteTable
from cdsxl.reading.values.quantities import read_recovery
from cdsxl.reading.values.table import Given


def read_terms(
    table: QuoteTable, recovery: Given, settings: Settings, *, standard: bool
) -> tuple[Floats, Floats, dict[int, CdsError]]:
    """Every row's recovery and coupon, and all rows that fail. Only the `standard` model takes quotes with a coupon."""
    recoveries = _own_or(
        table, table.own_recoveries, read_recovery(recovery, has_column=table.own_recoveries is not None)
    )
    coupons = _own_or(table, table.own_coupons, settings.coupon)
    if settings.quote_kind.needs_coupon and table.own_coupons is None and settings.coupon is None:
        raise needs_coupon(settings, " or a Coupon column")
    needed = np.array([kind.needs_coupon for kind in KINDS])[table.kinds]
    failures: dict[int, CdsError] = {}
    if not standard:
        for row in np.flatnonzero(needed).tolist():
            failures[row] = InputError(f"{table.named(row)}: its {table.kind(row)} is an ISDA convention, so use isda")
    elif needed.any():
        failures = missing_coupons(table, needed & np.isnan(coupons))
    failures |= _empty(table, np.isnan(recoveries), "recovery")
    return recoveries, coupons, {row: failures[row] for row in failures.keys() - table.blanks} | dict(table.failures)


def missing_coupons(table: QuoteTable, rows: Flags, measure: str = "") -> dict[int, CdsError]:
    """Why `rows` fail, whose kind of quote or `measure` needs a coupon. If nothing gives any, the table is refused."""
    if table.own_coupons is not None:
        return _empty(table, rows, "coupon")

    def doubt(row: int) -> Doubt:
        reason = f"the measure {measure}" if measure else f"a curve with quote={table.kind(row)}"
        cure = "add the setting coupon, such as coupon=500, or a Coupon column"
        return Doubt(f"{reason} needs a coupon: {cure}", "coupon", ["100", "500"])

    if rows.any() and rows[table.readable].all():
        raise doubt(int(rows.argmax())).at(table.column_map.table.name)
    return {row: doubt(row).at(table.named(row)) for row in np.flatnonzero(rows).tolist()}


def _own_or(table: QuoteTable, own: Floats | None, otherwise: float | None) -> Floats:
    values = np.full(len(table.names), np.nan if otherwise is None else otherwise)
    return values if own is None else np.where(np.isnan(own), values, np.where(np.isinf(own), np.nan, own))


def _empty(table: QuoteTable, rows: Flags, what: str) -> dict[int, CdsError]:
    empty = InputError(f"the cell is empty, and no {what} is given for the grid as a whole: fill in one of them")
    return {row: empty.at(f"{table.named(row)}, {what}") for row in np.flatnonzero(rows).tolist()}
