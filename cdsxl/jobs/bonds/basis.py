"""Bonds against their CDS: cdsBonds."""

import numpy as np

from cdsxl.core.curves import Integers
from cdsxl.core.paired import PairedCurves
from cdsxl.errors import CdsError, InputError, NoCurveError
from cdsxl.jobs.bonds.holdings import Holdings, no_hazard, read_holdings
from cdsxl.jobs.books.matching import match
from cdsxl.jobs.books.mismatches import on_a_zero_spread
from cdsxl.jobs.books.portfolio import named_by
from cdsxl.jobs.curves.grids import credit_of, no_fits_of
from cdsxl.market.bond_flows import Bonds
from cdsxl.market.bonds import Figures, batches, figures_of
from cdsxl.market.isda import IsdaModel
from cdsxl.market.maturities import Clock
from cdsxl.reading.quotes.trade_date import read_grid
from cdsxl.reading.records import Grid
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Given, Place, Table
from cdsxl.writing.results import Result

_HEADER = ("Name", "Accrued", "Yield", "Z-spread", "CDS price", "Par-equivalent spread", "CDS spread", "Basis")
_YIELD, _Z_SPREAD, _CDS_PRICE, _PAR_EQUIVALENT, _CDS_SPREAD, _BASIS = range(1, 7)  # among the figures
_NO_HAZARD = PairedCurves(np.ones((1, 1)), np.zeros((1, 1)))


def against_cds(
    trade_date: Given, bonds: Given, quotes: Given, recovery: Given, rates: Given, settings: Given
) -> Result:
    """A row a bond, in line with the user's own."""
    held, quoted = read_holdings(trade_date, bonds, quotes, recovery, rates, settings)
    if quoted is None:
        grid, curves, recoveries = None, np.zeros(len(held.table.names), dtype=np.intp), held.recoveries(recovery)
    else:
        grid, curves = _matched(held, quoted, recovery)
        recoveries = grid.recovery[curves]
    currencies = [codes[at] for at in curves.tolist()] if grid and (codes := grid.labels.get(Role.CURRENCY)) else ()

    figures = np.full((len(Figures._fields), len(curves)), np.nan)
    for model, terms, rows in held.by_currency(currencies):
        credit, names = _cds_curves(held, model, grid, curves, rows, terms)
        for batch in batches(model, terms, held.standing(rows), credit.knots.shape[1]):
            own = PairedCurves(credit.knots[names[batch]], credit.hazards[names[batch]])
            figures[:, batch] = figures_of(model, terms.of(batch), own, recoveries[batch])
    return _with_reasons(held, Figures(*figures), has_cds=grid is not None)


def _matched(held: Holdings, quotes: Table, recovery: Given) -> tuple[Grid, Integers]:
    """The quotes, and each bond's row among them."""
    table, settings = held.table, held.markets.settings
    clock, heading = Clock.standard(held.today, settings.roll), named_by(table.column_map.table, quotes)
    grid = read_grid(quotes, recovery, clock, settings, history=False, named_by=heading)
    curves, near, unmatched = match(table, grid, "bond")
    for row in (row for row, namesakes in near.items() if not namesakes):
        cure = "With quotes left empty, a bond has the figures that need no CDS"
        unmatched[row] = InputError(f"{unmatched[row]}. {cure}", unmatched[row].code)
    zeros = on_a_zero_spread(table.maturities, grid, curves, "a bond")
    for row, curve in enumerate(curves.tolist()):
        if failure := unmatched.get(row) or grid.failures.get(curve) or zeros.get(row):
            held.failures.setdefault(row, failure)
    held.fail(
        np.flatnonzero(np.abs(table.recoveries - grid.recovery[curves]) > 1e-12),
        lambda row: InputError(
            f"its recovery is {table.recoveries[row]:g}, but its name is valued with {grid.recovery[curves[row]]:g}. "
            "Recoveries belong in a Recovery column of the quotes"
        ),
    )
    return grid, curves


def _cds_curves(
    held: Holdings, model: IsdaModel, grid: Grid | None, curves: Integers, rows: Integers, bonds: Bonds
) -> tuple[PairedCurves, Integers]:
    """The curves that `rows` need, and each bond's among them. One that reaches a quote that no curve fits fails."""
    if grid is None or not rows.size:
        return _NO_HAZARD, curves
    settings, needed = held.markets.settings, np.unique(curves[rows])
    credit = credit_of(grid, needed, model, settings)
    names, reasons = needed.searchsorted(curves), no_fits_of(grid, needed, credit, settings)
    last = np.minimum(np.searchsorted(credit.pillars, bonds.maturities[rows]), len(credit.pillars) - 1)
    unfitted = rows[np.isnan(credit.curves.hazards[last, names[rows]])]
    held.failures.update({row: reasons[curves[row]] for row in unfitted.tolist()})
    # Each curve keeps its own pillars, and is filled out with others' to the length of the longest.
    gaps = np.isnan(grid.quotes[:, needed].T)
    kept = np.sort(np.argsort(gaps, kind="stable")[:, : (~gaps).sum(axis=1).max()])
    hazards = np.take_along_axis(credit.curves.hazards.T, kept, axis=1)
    return PairedCurves(credit.curves.knots[kept], np.nan_to_num(hazards)), names


def _with_reasons(held: Holdings, figures: Figures, *, has_cds: bool) -> Result:
    """A figure that does not exist fails alone, and the rest of its row stands."""
    table, basis = held.table, figures.cds_spreads - figures.par_equivalent_spreads
    values = np.column_stack((*figures[:_BASIS], basis))
    failures: dict[int | Place, CdsError] = dict(held.failures.items())
    valued, blanks = held.standing(table.filled), set[int | Place](table.blanks)
    for row in valued[~np.isfinite(values[valued]).all(axis=1)].tolist():
        place, price = held.place(row), table.prices[row]
        failures[row] = no_hazard(price, figures.ceilings[row], figures.floors[row], "a riskless bond").at(place)
        failures[row, _YIELD] = failures[row, _Z_SPREAD] = NoCurveError(
            f"{place}: no rate gives a price of {price:.12g} in the time that is left. Check it, and the maturity"
        )
    if not has_cds:
        values[:, [_CDS_PRICE, _CDS_SPREAD, _BASIS]] = np.nan
        blanks.update((row, column) for row in valued.tolist() for column in (_CDS_PRICE, _CDS_SPREAD, _BASIS))
    margin, across = table.column_map.headed.margin, table.column_map.table.across
    return Result(values, failures, frozenset(blanks), _HEADER, table.names, margin, across=across)
