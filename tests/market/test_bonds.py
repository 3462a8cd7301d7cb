"""Identities of the bond model, and its corners, on seeded, illustrative bonds."""

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad

import cdsxl
from cdsxl import udfs
from cdsxl.market import bonds as model
from tests.support import SWAPS, TODAY, assert_failure, day

USD = "currency=USD"
TENORS = ["1Y", "3Y", "5Y", "10Y"]
HEADER = ["Name", "Maturity", "Coupon", "Frequency", "Day count", "Settlement", "Price"]


def seeded(seed, names=6, each=5):
    """Quotes, and bonds that are priced on them, in no order."""
    random, count = np.random.default_rng(seed), names * each
    index = pd.Index([f"Name {number}" for number in range(names)], name="Name")
    quotes = pd.DataFrame(random.uniform(30, 500, (names, 1)) * [0.6, 0.85, 1, 1.1], index, TENORS)
    columns = (
        index.repeat(each),
        day(TODAY) + random.integers(20, 1500, (names, each)).cumsum(axis=1).ravel(),
        random.uniform(0.03, 0.1, count),
        random.choice([1, 2, 4, 12], count),
        random.choice(["30/360", "30E/360", "ACT/ACT"], count),
        day(TODAY) + random.integers(0, 6, count),
        100.0,
    )
    bonds = pd.DataFrame(dict(zip(HEADER, columns, strict=True))).iloc[random.permutation(count)]
    return bonds.assign(Price=valued(bonds, quotes, on_error="report")["CDS price"].to_numpy()), quotes


def valued(bonds, quotes, **options):
    return cdsxl.bonds(TODAY, bonds, quotes, 0.4, SWAPS, settings=USD, **options)


def one(maturity, coupon, price, frequency=2, day_count="30/360", today=TODAY, quotes=None, rate=0.03):
    bonds = [HEADER, ["A", maturity, coupon, frequency, day_count, today, price]]
    return dict(zip(*udfs.cdsBonds(today, bonds, quotes, 0.4, rate), strict=True))


def trades_like(bonds):
    return bonds[["Name", "Maturity"]].assign(Side="Buy", Notional=1e7, Coupon=100)


every_seed = pytest.mark.parametrize("seed", range(4))


@every_seed
def test_a_bond_priced_on_a_cds_curve_has_no_basis(seed):
    bonds, quotes = seeded(seed)
    figures = valued(bonds, quotes)
    assert figures["Basis"].to_numpy() == pytest.approx(0, abs=1e-7)
    book = cdsxl.book(TODAY, trades_like(bonds), quotes, 0.4, SWAPS, settings=USD)
    assert figures["CDS spread"].to_numpy() == pytest.approx(book["Par spread"], abs=1e-8)
    assert (valued(bonds.assign(Price=bonds["Price"] - 0.5), quotes)["Basis"] < 0).all()


@every_seed
def test_a_curve_from_bonds_reprices_them_and_serves_as_it_stands(seed):
    bonds, _ = seeded(seed)
    curve = cdsxl.bond_curve(TODAY, bonds, 0.4, SWAPS, settings=USD)
    assert curve.index.tolist() == bonds["Name"].tolist()
    assert valued(bonds, curve)["CDS price"].to_numpy() == pytest.approx(bonds["Price"], abs=1e-8)

    cells = udfs.cdsBondCurve(TODAY, bonds, 0.4, SWAPS, USD)
    book = cdsxl.book(TODAY, trades_like(bonds), cells, 0.4, SWAPS, settings=USD)
    assert book["Par spread"].to_numpy() == pytest.approx(curve["Par spread"], abs=1e-8)
    (_, *dates), *rows = udfs.cdsGrid(TODAY, cells, 0.4, SWAPS, USD)
    grid = {(name, date): cell for name, *row in rows for date, cell in zip(dates, row, strict=True)}
    assert [grid[name, date] for name, date, *_ in cells[1:]] == pytest.approx(curve["Survival"].tolist(), abs=1e-10)

    its_rows = [cells[0], *(row for row in cells if row[0] == "Name 0")]
    exposure, settings = [["Date", "EPE"], ["1Y", 1e6], ["4Y", 2e6]], f"{USD}; exposure=discounted"
    as_it_stands = udfs.cdsCva(TODAY, exposure, its_rows, 0.4, SWAPS, settings)
    by_survival = udfs.cdsCva(
        TODAY, exposure, [row[1:3] for row in its_rows], 0.4, SWAPS, f"{settings}; quote=survival"
    )
    assert dict(as_it_stands)["CVA"] == pytest.approx(dict(by_survival)["CVA"])


def test_results_do_not_depend_on_the_batches(monkeypatch):
    bonds, quotes = seeded(9, names=3, each=3)
    whole = valued(bonds, quotes).to_numpy()
    monkeypatch.setattr(model, "_CELLS_AT_ONCE", 100)
    assert valued(bonds, quotes).to_numpy() == pytest.approx(whole, abs=1e-7)


def test_the_cds_price_against_quadrature():
    quotes, settlement, dates = [["1Y", 200], ["5Y", 450]], "2026-05-12", ["2026-11-20", "2027-11-20", "2028-11-20"]
    curve = cdsxl.isda_curve(TODAY, quotes, 0.4, 0.03)
    knots, hazards = np.array([day("2027-06-20") - day(TODAY)]) / 365, curve.hazard()

    def alive_and_discounted(t):
        return np.exp(-0.03 * t - hazards[0] * min(t, knots[0]) - hazards[1] * max(t - knots[0], 0))

    start, *times = ((day(date) - day(TODAY)) / 365 for date in (settlement, *dates))
    default = quad(lambda t: hazards[int(t > knots[0])] * alive_and_discounted(t), start, times[-1], points=knots)[0]
    dirty = np.dot([6, 6, 106], list(map(alive_and_discounted, times))) + 40 * default
    bonds = [HEADER, ["A", dates[-1], 0.06, 1, "ACT/ACT", settlement, 99]]
    figures = cdsxl.bonds(TODAY, bonds, [["Name", "1Y", "5Y"], ["A", 200, 450]], 0.4, 0.03)
    assert figures["CDS price"].item() == pytest.approx(dirty / alive_and_discounted(start) - 6 * 173 / 365, abs=1e-9)


@pytest.mark.parametrize(
    ("maturity", "today", "day_count", "share"),
    [
        ("2030-02-28", "2026-09-15", "ACT/ACT", 15 / 181),  # a month's end, so the coupon was on 31 August
        ("2030-08-30", "2026-03-10", "ACT/ACT", 10 / 183),  # 28 February, then 30 August: each from the maturity
        ("2030-07-15", "2026-03-31", "30/360", 76 / 180),
        ("2030-07-15", "2026-03-31", "30E/360", 75 / 180),
        ("2030-07-31", "2026-03-31", "30/360", 60 / 180),
        ("2030-07-15", "2026-07-15", "30/360", 0),
        ("2030-08-31", "2026-08-30", "30/360", 182 / 180),  # the US rule for the end of February is not applied
    ],
)
def test_accrued_by_hand(maturity, today, day_count, share):
    figures = one(maturity, 0.06, 98, day_count=day_count, today=today)
    assert figures["Accrued"] == pytest.approx(3 * share)
    assert 0.06 < figures["Yield"] < 0.07


@pytest.mark.parametrize("frequency", [1, 2, 4, 12])
def test_a_bond_at_par_on_a_coupon_date_yields_its_coupon(frequency):
    figures = one("2036-05-07", 0.05, 100, frequency, rate=0.0)
    assert [figures["Yield"], figures["Z-spread"]] == pytest.approx([0.05, 500])


def test_interest_is_simple_in_the_last_period():
    assert one("2026-08-07", 0.04, 99)["Yield"] == pytest.approx((102 / (99 + 1) - 1) * 4)


def test_a_low_coupon_takes_its_lowest_root_however_near_the_floor():
    """30 years at 1%: the price falls from 60 to under 40 as hazard rises, and then climbs back to 40."""
    hazards = np.geomspace(0.02, 1, 400)
    quotes = [["Name", "5Y"], *([f"N{at}", hazard] for at, hazard in enumerate(hazards))]
    bonds = [HEADER, *([name, "2056-05-07", 0.01, 2, "30/360", TODAY, 50] for name, _ in quotes[1:])]
    scan = cdsxl.bonds(TODAY, bonds, quotes, 0.4, 0.03, settings="quote=hazard")
    least = scan["CDS price"].argmin()
    for at in (least - 100, least - 2):
        found = one("2056-05-07", 0.01, scan["CDS price"].iloc[at])["Par-equivalent spread"]
        assert found == pytest.approx(scan["CDS spread"].iloc[at], rel=1e-7)
    figures = one("2056-05-07", 0.01, scan["CDS price"].min() - 0.001)
    assert_failure(figures["Par-equivalent spread"], "#NUM!", f"floor of {scan['CDS price'].min():.3f}"[:-1])
    assert figures["Yield"] > 0


def test_a_dear_bond_on_a_steep_curve_may_take_short_hazards_below_zero():
    quotes = [["Name", "1Y", "10Y"], ["A", 10, 300]]
    figures = one("2036-05-07", 0.04, 105, quotes=quotes)
    assert 0 < figures["Par-equivalent spread"] < figures["Z-spread"] + 5
    assert figures["Basis"] > 200


def test_a_distressed_bond():
    figures = one("2029-05-07", 0.08, 41, quotes=[["Name", "1Y", "5Y"], ["A", 9000, 7000]])
    assert figures["Par-equivalent spread"] > figures["CDS spread"] > 7000
    assert_failure(one("2029-05-07", 0.08, 35)["Par-equivalent spread"], "#NUM!", "floor of 39.9", "recovery")
