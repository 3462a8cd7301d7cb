"""Bonds with all their figures, against QuantLib's yield, Z-spread and risky price from objects built once."""

import tracemalloc

import numpy as np
import QuantLib as ql

import cdsxl
from tests.benchmarks.market import FACTORS, RECOVERY, TENORS, TODAY, from_vba, grid_of, sent, spreads_of
from tests.benchmarks.timing import against_quantlib, duration, median_of, rounded, seconds
from tests.quantlib_peer import Peer, fixed_bond, risky_bond_engine

cds_bonds, bond_curve = from_vba("cdsBonds"), from_vba("cdsBondCurve")
HEADER, USD = ("Name", "Maturity", "Coupon", "Price"), "currency=USD"


def _market(random, count):
    """Ten bonds a name, a year or two apart and up to 20 years long, priced near their CDS."""
    quotes = grid_of(spreads_of(random, count // 10))
    maturities = TODAY + random.integers(365, 730, (count // 10, 10)).cumsum(axis=1).ravel()
    names = [row[0] for row in quotes[1:] for _ in range(10)]
    terms = list(zip(names, maturities.tolist(), random.uniform(0.03, 0.08, count).tolist(), strict=True))
    at_par = [HEADER, *((*each, 100.0) for each in terms)]
    fair = cdsxl.bonds(TODAY, at_par, quotes, RECOVERY, FACTORS, settings=USD, on_error="report")["CDS price"]
    prices = (fair - random.uniform(0, 0.05, count)).tolist()
    return sent([HEADER, *((*each, price) for each, price in zip(terms, prices, strict=True))]), quotes


def _quantlib_timer(bonds, quotes, priced=500):
    """Each bond takes as long as the next, so only some are priced. Its curves are not stripped in the time."""
    peer, objects = Peer(TODAY, TENORS, FACTORS, RECOVERY), []
    curves = {
        row[0]: cdsxl.isda_curve(TODAY, list(zip(TENORS, row[1:], strict=True)), RECOVERY, FACTORS)
        for row in quotes[1:]
    }
    for name, maturity, coupon, price in bonds[1 : priced + 1]:
        bond = fixed_bond(peer, maturity, coupon, 2, "30/360", 1)
        bond.setPricingEngine(risky_bond_engine(peer, curves[name]))
        objects.append((bond, ql.BondPrice(price, ql.BondPrice.Clean), bond.dayCounter()))
    discount = peer.discount.currentLink()

    def figures(given):
        bond, price, day_count = given
        terms = day_count, ql.Compounded, ql.Semiannual
        bond.recalculate()
        return [
            [bond.bondYield(price, *terms), ql.BondFunctions.zSpread(bond, price, discount, *terms), bond.cleanPrice()]
        ]

    return lambda: (len(bonds) - 1) * seconds(figures, objects)


def rows():
    random = np.random.default_rng(13)
    market, larger = _market(random, 5_000), _market(random, 50_000)

    def value(given):
        return cds_bonds(TODAY, *given, RECOVERY, FACTORS, USD)

    ours, theirs, ten_times, curves = median_of(
        lambda: seconds(value, [market]),
        _quantlib_timer(*market),
        lambda: seconds(value, [larger]),
        lambda: seconds(lambda bonds: bond_curve(TODAY, bonds, RECOVERY, FACTORS, USD), [market[0]]),
    )
    tracemalloc.start()
    value(larger)
    peak = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    yield "`cdsBonds`, 5,000 bonds on 500 names", against_quantlib(ours, theirs)
    yield "Ten times the bonds", f"{rounded(ten_times / ours)} times as long, in {rounded(peak)} MB"
    yield "`cdsBondCurve`, the 5,000", f"{duration(curves)}; {rounded(curves / ours)} times as long as `cdsBonds`"
