"""Bonds on credit curves: their CDS price and par-equivalent spread, and the curve that a name's bonds imply.

Recovery is of face, and is paid at default with no accrued coupon. Every array has a row a bond.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Flags, Floats, Integers
from cdsxl.core.equations import NegativeHazard
from cdsxl.core.paired import PairedCurves, Pieces, leg_values, pieces_between
from cdsxl.core.roots import first_fall_to_zero, roots
from cdsxl.market.bond_flows import FACE, Bonds, Flows, flows_of
from cdsxl.market.conventions import BP
from cdsxl.market.isda import IsdaModel, coupon_dates_of_each
from cdsxl.market.stripping import par_spread

_RISES = np.append(-1e-9, 0.02 * 2.0 ** np.arange(17))[:, None]  # of hazard, among which a root is sought
_ROUNDING = 1e-11  # of a price
_CELLS_AT_ONCE = 60_000  # bonds x dates; bounds the memory


class Pricer(NamedTuple):
    """The CDS price of each bond, if its hazard rates are raised by a constant from some time on."""

    flows: Flows
    values: Floats  # flow x P Q / (P(s) Q(s)), before the rise
    years_raised: Floats  # up to each flow
    pieces: Pieces  # from settlement to maturity
    is_raised: Flags  # by piece
    recovery: Floats

    def prices(self, rise: Floats, rows: Integers) -> Floats:
        """Clean, of some of the bonds."""
        with np.errstate(over="ignore", invalid="ignore"):  # a wild trial is simply no root
            paid = (self.values[rows] * np.exp(-rise[:, None] * self.years_raised[rows])).sum(axis=1)
            default, _ = self.pieces.of(rows).default_integrals(rise[:, None] * self.is_raised[rows])
            result: Floats = paid + FACE * self.recovery[rows] * default.sum(axis=1) - self.flows.accrued[rows]
        return result

    def unmoved_prices(self) -> Floats:
        return self.prices(np.zeros(len(self.values)), np.arange(len(self.values)))

    def excess(self, rise: Floats, rows: Integers) -> Floats:
        return self.prices(rise, rows) - self.flows.bonds.prices[rows]

    def lowest_rise(self, rows: Integers, least: Floats) -> tuple[Floats, Floats]:
        """The lowest rise from `least` up that gives the market's price, or NaN; and the floor that then stops it.

        A low coupon's price falls with hazard and then climbs to the recovery, so there may be two roots, or none.
        """
        rises, floors = np.full((2, len(self.values)), np.nan)
        rises[rows], floors[rows] = first_fall_to_zero(lambda x, at: self.excess(x, rows[at]), least[rows] + _RISES)
        return rises, floors + self.flows.bonds.prices


def pricer_of(model: IsdaModel, flows: Flows, curves: PairedCurves, recovery: Floats, since: Floats) -> Pricer:
    start, since = flows.settlement_times[:, None], since[:, None]
    survival = np.exp(curves.cumulative_hazard(start) - curves.cumulative_hazard(flows.times))
    pieces = pieces_between(np.hstack((start, flows.times[:, :1])), model.discount, curves)
    years_raised = np.maximum(flows.times - np.maximum(since, start), 0.0)
    values = flows.amounts * flows.factors * survival
    return Pricer(flows, values, years_raised, pieces, pieces.ends > since, recovery)


def par_spreads(
    model: IsdaModel, maturities: Integers, recovery: Floats, curves: PairedCurves, rises: Floats
) -> Floats:
    """In bp, of the standard CDS that ends with each bond, for each row of rises in hazard."""
    contracts = model.contracts_on(coupon_dates_of_each(model.trade_date, maturities, model.holidays))
    protection, annuity = (leg_values(leg, model.discount, curves, rises) for leg in contracts)
    return par_spread((1 - recovery) * protection, annuity)


class Figures(NamedTuple):
    """Spreads are in bp. A figure that does not exist is NaN."""

    accrued: Floats
    yields: Floats
    z_spreads: Floats
    cds_prices: Floats
    par_equivalent_spreads: Floats
    cds_spreads: Floats
    ceilings: Floats  # the price of a riskless bond
    floors: Floats  # the lowest price at any hazard, for a bond that is under it


def figures_of(model: IsdaModel, bonds: Bonds, curves: PairedCurves, recovery: Floats) -> Figures:
    """A bond with no CDS has a curve of no hazard, so that its par-equivalent spread is that of a flat curve."""
    flows = flows_of(bonds, model)
    pricer = pricer_of(model, flows, curves, recovery, since=np.zeros(len(recovery)))
    risky = np.flatnonzero(bonds.prices <= flows.riskless_prices + _ROUNDING)
    to_no_hazard = -np.where(curves.starts < flows.times[:, :1], curves.hazards, 0.0).max(axis=1)
    rises, floors = pricer.lowest_rise(risky, to_no_hazard)
    spreads = par_spreads(model, bonds.maturities, recovery, curves, np.array([rises, np.zeros(len(rises))]))
    own = flows.accrued, flows.yields(), BP * flows.z_spreads()
    return Figures(*own, pricer.unmoved_prices(), spreads[0], spreads[1], flows.riskless_prices, floors)


def batches(model: IsdaModel, bonds: Bonds, rows: Integers, knots: int) -> Iterator[Integers]:
    """Rows in groups of like length, as each bond is filled out to the longest of its group."""
    dates = model.clock.times(bonds.maturities[rows]) * np.maximum(bonds.frequencies[rows], model.dates_a_year)
    order = np.argsort(dates)
    cells = np.cumsum(dates[order] + knots + len(model.discount.times))
    yield from np.split(rows[order], np.flatnonzero(np.diff(cells // _CELLS_AT_ONCE)) + 1) if len(rows) else ()


class Knots(NamedTuple):
    """A name's curve at each of its bonds' maturities. It is NaN from the first bond that no hazard fits."""

    survival: Floats
    hazards: Floats
    par_spreads: Floats
    ceilings: Floats  # the price with no default after the shorter bonds
    floors: Floats


def stripped(model: IsdaModel, bonds: Bonds, names: Integers, recovery: Floats, policy: NegativeHazard) -> Knots:
    """One flat hazard at a time, for all names together. Bonds are in order of name, and then of maturity."""
    result = Knots(*np.full((len(Knots._fields), len(names)), np.nan))
    times, rank = model.clock.times(bonds.maturities), np.arange(len(names)) - names.searchsorted(names)
    for shorter in range(rank.max() + 1):
        of_rank = np.flatnonzero(rank == shorter)
        if shorter:
            of_rank = of_rank[~np.isnan(result.hazards[of_rank - 1])]
        for rows in batches(model, bonds, of_rank, shorter + 1):
            so_far = rows[:, None] + np.arange(-shorter, 1)
            curves = PairedCurves(times[so_far], np.nan_to_num(result.hazards[so_far]))
            pricer = pricer_of(model, flows_of(bonds.of(rows), model), curves, recovery[rows], curves.starts[:, -1])
            result.ceilings[rows] = pricer.unmoved_prices()
            result.hazards[rows], result.floors[rows] = _last_hazards(pricer, result.ceilings[rows], policy)
            curves = curves._replace(hazards=result.hazards[so_far])
            result.survival[rows] = np.exp(-curves.cumulative_hazard(times[rows, None])[:, 0])
            unmoved = np.zeros((1, len(rows)))
            result.par_spreads[rows] = par_spreads(model, bonds.maturities[rows], recovery[rows], curves, unmoved)[0]
    return result


def _last_hazards(pricer: Pricer, ceilings: Floats, policy: NegativeHazard) -> tuple[Floats, Floats]:
    too_dear = pricer.flows.bonds.prices > ceilings + _ROUNDING
    hazards, floors = pricer.lowest_rise(np.flatnonzero(~too_dear), np.zeros(len(ceilings)))
    hazards, rows = np.maximum(hazards, 0.0), np.flatnonzero(too_dear)
    if policy is NegativeHazard.FLOOR:
        hazards[rows] = 0.0
    elif policy is NegativeHazard.ALLOW:  # as far as survival that grows e^10-fold, as for CDS quotes
        hazards[rows] = roots(lambda x, at: pricer.excess(x, rows[at]), -10 / pricer.years_raised[rows, 0], 0.0)
    return hazards, floors
