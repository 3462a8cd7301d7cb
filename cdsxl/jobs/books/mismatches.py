"""Why a trade that can be read may still not be valued on the date and the quotes given."""

import numpy as np

from cdsxl.core.curves import Floats, Integers
from cdsxl.errors import CdsError, InputError
from cdsxl.jobs.books.matching import Matches
from cdsxl.market.dates import to_date
from cdsxl.reading.headers.column_map import Layout
from cdsxl.reading.headers.plausibility import zero_spread
from cdsxl.reading.records import Book, Grid
from cdsxl.reading.values.dates import read_dates
from cdsxl.reading.values.roles import Role


def past_maturities(trades: Book, today: int) -> dict[int, CdsError]:
    """The trades that have matured with no Status to say so, as a maturity in the past may be a slip."""
    return {
        row: InputError(
            f"{trades.place(row)}, {Role.MATURITY}: the contract has matured: it ends on "
            f"{to_date(trades.maturities[row])}, and must end after {to_date(today)}. If that is right, give it the "
            "Status Matured"
        )
        for row in np.flatnonzero((trades.maturities <= today) & ~trades.may_have_matured).tolist()
    }


def without_a_curve(trades: Book, grid: Grid, matches: Matches) -> dict[int, CdsError]:
    """The trades that have no curve in the quotes, or one that they should not be valued on."""
    curves = matches.curves
    failures = matches.failures | _on_a_series_by_tenor(trades, grid, curves)
    failures |= on_a_zero_spread(trades.maturities, grid, curves, "a live trade")
    for row in np.flatnonzero(np.isin(curves, list(grid.failures))).tolist():
        failures[row] = grid.failures[curves[row]]
    if trades.recoveries is not None:
        for row in np.flatnonzero(np.abs(trades.recoveries - grid.recovery[curves]) > 1e-12).tolist():
            differs = InputError(
                f"{trades.place(row)}: its recovery is {trades.recoveries[row]:g}, but its name is valued with "
                f"{grid.recovery[curves[row]]:g}. Recoveries belong in a Recovery column of the quotes"
            )
            failures.setdefault(row, differs)
    return failures


def on_a_zero_spread(maturities: Floats, grid: Grid, curves: Integers, valued: str) -> dict[int, CdsError]:
    """The trades or bonds that reach a spread of 0. One that ends by the quote before it does not."""
    is_zero = grid.quotes == 0
    failures: dict[int, CdsError] = {}
    for row in np.flatnonzero((is_zero.any(axis=0) & grid.source.are_spreads)[curves] & (curves >= 0)).tolist():
        curve, pillar = curves[row], int(is_zero[:, curves[row]].argmax())
        earlier = np.array(grid.points[:pillar])[~np.isnan(grid.quotes[:pillar, curve])]
        if maturities[row] > earlier.max(initial=0):
            failures[row] = zero_spread(grid.describe(curve, pillar), valued)
    return failures


def _on_a_series_by_tenor(trades: Book, grid: Grid, curves: Integers) -> dict[int, CdsError]:
    """The trades on an index series whose tenors may count from its own launch, and not from today.

    Only a name's highest series can be the current one, and a trade that ends on one of its pillars shows that it is.
    """
    if Role.SERIES not in grid.labels:
        return {}
    series = [int(label) if label.isdecimal() else 0 for label in grid.labels[Role.SERIES]]
    highest: dict[str, int] = {}
    for curve in np.flatnonzero(~grid.source.unquoted).tolist():
        highest[grid.keys[curve]] = max(highest.get(grid.keys[curve], 0), series[curve])
    is_quoted = ~np.isnan(grid.quotes)
    by_tenor = is_quoted[[maturity.date is None for maturity in grid.maturities]].any(axis=0) & (np.array(series) > 0)
    if grid.column_map.layout is Layout.GRID and len(grid.points) == 1 and (ends := grid.of_role(Role.MATURITY)):
        by_tenor &= np.array([end != grid.points[0] for end in read_dates(ends)])  # or else the date bears it out
    failures: dict[int, CdsError] = {}
    for row in np.flatnonzero(by_tenor[curves] & (curves >= 0)).tolist():
        curve = curves[row]
        is_on_a_pillar = trades.maturities[row] in np.array(grid.points)[is_quoted[:, curve]]
        if series[curve] != highest.get(grid.keys[curve]) or not is_on_a_pillar:
            failures[row] = InputError(
                f"{grid.source.named(curve)}: series {series[curve]} is quoted by tenor, which would count from today, "
                "but an older series' counts from its launch. Give the date of each quote in a Maturity column"
            )
    return failures
