"""A Coupon column beside par spreads. Stripping has no use for it, but it is what a name's standard contracts pay."""

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import CdsError, located
from cdsxl.market.conventions import Settings
from cdsxl.reading.headers.units import check_coupons
from cdsxl.reading.headers.wordings import Role
from cdsxl.reading.records import Grid
from cdsxl.reading.tables.named_columns import column_of
from cdsxl.reading.values.quantities import coupon_column_quantity


def read_coupon_column(grid: Grid, settings: Settings) -> tuple[Floats, dict[int, CdsError]]:
    """In bp, with NaN where a name has none."""
    found, table = column_of(grid, settings.coupon_column or Role.COUPON), grid.column_map.table
    if found is None:
        return np.full(len(grid.names), np.nan), {}
    heading, cells = found
    with located(table.name):
        check_coupons(heading, cells, table.decimal_mark, settings)
    coupons, errors = coupon_column_quantity(settings).read_column(cells, table.decimal_mark)
    return coupons, {row: error.at(f"{grid.source.named(row)}, {heading}") for row, error in errors.items()}
