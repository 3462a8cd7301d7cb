"""Bonds against Bloomberg's screens, MATLAB's bootstrap and QuantLib, through the worksheet."""

import math
from functools import cache

import numpy as np
import QuantLib as ql

import cdsxl
from cdsxl import udfs
from tests import reference
from tests.accuracy.checks import REMARKS, check
from tests.quantlib_peer import Peer, fixed_bond, risky_bond_engine
from tests.support import column, day

HEADER = ["Name", "Maturity", "Coupon", "Frequency", "Day count", "Price"]
YAS = "Two of Bloomberg's YAS screens, 3 May 2026 (model-transcribed), from jeickmeier/finstack-quant"
REMARKS[YAS] = (
    "No published par-equivalent spread or basis with complete inputs was found, so those two have no outside check."
)


def screens(heading, scale, key):
    document = reference.document("bond_bloomberg_yas.json")
    for bond, theirs in zip(document["inputs"]["bonds"], document["published"][key], strict=True):
        row = [bond[term] for term in ("name", "workout", "coupon", "frequency", "day_count", "clean", "settle")]
        bonds = [[*HEADER, "Settlement"], row]
        rows = udfs.cdsBonds(document["inputs"]["curve_date"], bonds, None, 0.4, bond["discount_factors"])
        yield scale * dict(zip(*rows, strict=True))[heading], theirs


@check("Accrued", YAS, 0.005, "per million", "printed to a cent")
def yas_accrued():
    return screens("Accrued", 1e4, "accrued_per_million")


@check("Yield", YAS, 1e-6, "%", "printed to 1e-6")
def yas_yield():
    return screens("Yield", 100, "yield_percent")


@check("Z-spread", YAS, 0.12, "bp", "printed to 0.1, and its rates are interpolated smoothly")
def yas_z_spread():
    return screens("Z-spread", 1, "z_spread_bp")


@check(
    "Default probability from five bonds",
    "MATLAB's first example of `bondDefaultBootstrap`",
    5e-4,
    "probability",
    "it pays recovery at the end of the coupon period, and we at default",
)
def matlab_bootstrap():
    document = reference.document("bond_matlab_bootstrap.json")
    given = document["inputs"]
    terms = given["frequency"], given["day_count"]
    bonds = [HEADER, *(["A", maturity, coupon, *terms, price] for maturity, coupon, price in given["bonds"])]
    factors = document["not_published"]["discount_factors"]  # its par yields, as a log-linear curve
    rows = udfs.cdsBondCurve(given["settle"], bonds, given["recovery"], factors, "settlement days=0")
    return zip(1 - np.array(column(rows[1:], 2)), document["published"]["default_probability"], strict=True)


QUANTLIB = "QuantLib's `FixedRateBond` and `RiskyBondEngine`, on 60 seeded bonds of a name at 410 bp"
REMARKS[QUANTLIB] = (
    "The bonds settle on the trade date, as QuantLib does not divide by survival to settlement. "
    "In 30/360 they avoid the ends of months, where it pays a coupon by its days."
)


@cache
def both():
    """Ours and QuantLib's, by heading."""
    random, today = np.random.default_rng(21), day("2026-05-07")
    factors = [[today + 365 * years, math.exp(-(0.03 + 0.0005 * years) * years)] for years in (1, 2, 5, 10, 30)]
    quotes = [["1Y", 410], ["5Y", 410]]
    peer = Peer(today, column(quotes), factors, 0.4)
    engine = risky_bond_engine(peer, cdsxl.isda_curve(today, quotes, 0.4, factors))
    rows, theirs = [], []
    while len(rows) < 60:
        maturity, day_count = today + int(random.integers(400, 5000)), str(random.choice(["30/360", "ACT/ACT"]))
        if day_count == "30/360" and ql.Date(maturity).dayOfMonth() > 27:
            continue
        terms = maturity, random.uniform(0.03, 0.09), int(random.choice([2, 4])), day_count
        bond, price = fixed_bond(peer, *terms, 0), random.uniform(85, 100)
        bond.setPricingEngine(engine)
        its_yield = bond.bondYield(
            ql.BondPrice(price, ql.BondPrice.Clean), bond.dayCounter(), ql.Compounded, terms[2], peer.today, 1e-13
        )
        rows.append(["A", *terms, price])
        theirs.append([bond.accruedAmount(), its_yield, bond.cleanPrice()])
    ql.Settings.instance().resetEvaluationDate()
    grid = [["Name", *column(quotes)], ["A", *column(quotes, 1)]]
    ours = cdsxl.bonds(today, [HEADER, *rows], grid, 0.4, factors, settings="settlement days=0", on_error="report")
    headings = "Accrued", "Yield", "CDS price"
    return {heading: list(zip(ours[heading], column(theirs, at), strict=True)) for at, heading in enumerate(headings)}


@check("Accrued and yield", QUANTLIB, 1e-10, "per 100, fraction", "the tolerance of its solver")
def quantlib_yields():
    return both()["Accrued"] + both()["Yield"]


@check("CDS price", QUANTLIB, 0.001, "per 100", "it pays recovery in the middle of the period")
def quantlib_risky_prices():
    return both()["CDS price"]
