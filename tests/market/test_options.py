"""Identities of the option model, on seeded, illustrative indices."""

import math
from typing import NamedTuple

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import ndtri

import cdsxl
from tests.support import day


class Index(NamedTuple):
    today: int
    expiry: int
    maturity: int
    coupon: float
    spread: float
    volatility: float
    recovery: float
    rate: float

    def options(self, strikes):
        return cdsxl.option(*self[:5], strikes, *self[5:], settings="index quote=spread")

    def exercise(self, spreads):
        """In bp. A flat rate is the same as seen from the expiry."""
        return 100 * cdsxl.upfront(*self[1:4], spreads, self.recovery, self.rate)

    def principal(self):
        return 100 * cdsxl.upfront(self.today, *self[2:5], self.recovery, self.rate)

    def strikes(self, count=7):
        return self.spread * np.exp(np.linspace(-1.5, 2, count) * self.volatility * math.sqrt(self.years))

    @property
    def years(self):
        return (self.expiry - self.today) / 365

    @property
    def to_settlement(self):
        date = cdsxl.ticket(*self[1:5], self.recovery, self.rate, 1)["Settlement date"]
        return math.exp(-self.rate * (day(date) - self.today) / 365)

    @property
    def forward(self):
        """In bp: the contract traded at expiry if the index survives, and the loss if not."""
        curve = cdsxl.isda_curve(self.today, [[self.maturity, self.spread]], self.recovery, self.rate)
        survival = curve.survival(self.expiry)
        quotes = [["Name", self.maturity], ["Index", curve.hazard(self.maturity)]]
        trades = [["Name", "Side", "Notional", "Maturity", "Coupon"], ["Index", "Buy", 1e4, *self[2:4]]]
        book = cdsxl.book(self.expiry, trades, quotes, self.recovery, self.rate, settings="quote=hazard")
        return survival * book["Principal"].item() + (1 - survival) * (1 - self.recovery) * 1e4


def seeded(seed):
    random = np.random.default_rng(seed)
    today = day("2024-01-02") + int(random.integers(900))
    expiry, maturity = today + int(random.integers(7, 400)), day(cdsxl.maturity(today, int(random.choice([3, 5, 10]))))
    spread = math.exp(random.uniform(math.log(30), math.log(1200)))
    market = random.uniform([0.2, 0.2, -0.005], [1.0, 0.5, 0.06]).tolist()
    return Index(today, expiry, maturity, 100 if spread < 250 else 500, spread, *market)


every_index = pytest.mark.parametrize("index", [seeded(seed) for seed in range(6)])


@every_index
def test_a_payer_less_a_receiver_is_the_forward(index):
    options = index.options(index.strikes())
    forward = index.to_settlement * (index.forward - index.exercise(index.strikes()))
    assert (options["Payer"] - options["Receiver"]).to_numpy() == pytest.approx(forward, abs=1e-8)


@every_index
@pytest.mark.parametrize("volatility", [0.4, 3.0])
def test_premiums_are_monotone_and_convex_in_the_exercise_price(index, volatility):
    strikes = index.strikes(200)
    options = index._replace(volatility=volatility).options(strikes)
    for side, sign in (("Payer", -1), ("Receiver", 1)):
        slopes = np.diff(options[side]) / np.diff(index.exercise(strikes))
        assert (sign * slopes > -1e-10).all()
        assert (np.diff(slopes) > -1e-10).all()


@every_index
def test_premiums_rise_with_volatility_from_the_intrinsic_value(index):
    for strike in index.strikes(3):
        options = index._replace(volatility=[0, 1e-6, 0.2, 0.5, 1, 2, 3]).options([strike] * 7)
        gain = index.to_settlement * (index.forward - index.exercise(strike))
        assert options["Payer"][:2].tolist() == pytest.approx([max(gain, 0)] * 2, abs=1e-8)
        assert options["Receiver"][:2].tolist() == pytest.approx([max(-gain, 0)] * 2, abs=1e-8)
        assert (np.diff(options["Payer"][2:]) > 0).all()


@every_index
def test_risk_is_what_bumps_give(index):
    def moved(**changes):
        return index._replace(**changes).options(index.strikes())

    options, up, down = moved(), *(index._replace(spread=index.spread + step) for step in (0.002, -0.002))
    slopes = (moved(spread=up.spread) - moved(spread=down.spread)) / (up.principal() - down.principal())
    for side in ("Payer", "Receiver"):
        assert options[f"{side} delta"].to_numpy() == pytest.approx(slopes[side], abs=1e-5)
    gamma = moved(spread=index.spread + 5) - moved(spread=index.spread - 5)
    assert options["Gamma"].to_numpy() == pytest.approx(gamma["Payer delta"], abs=1e-8)
    vega = moved(volatility=index.volatility + 0.01) - options
    assert options["Vega"].to_numpy() == pytest.approx(vega["Receiver"], abs=1e-8)
    theta = moved(volatility=index.volatility * math.sqrt(1 - 1 / (index.expiry - index.today))) - options
    assert options["Theta"].to_numpy() == pytest.approx(theta["Payer"], abs=1e-8)


@every_index
def test_a_premium_gives_its_volatility_back(index):
    strikes, volatilities = index.strikes(), index.volatility * np.linspace(0.8, 1.6, 7)
    premiums = index._replace(volatility=volatilities).options(strikes)[["Payer", "Receiver"]].to_numpy()
    terms = *index[:5], strikes[:, None], premiums, ["Payer", "Receiver"], *index[6:]
    found = cdsxl.option_vol(*terms, settings="index quote=spread")
    assert found == pytest.approx(np.column_stack([volatilities] * 2), abs=1e-9)


@every_index
def test_a_price_strike_is_the_spread_strike_with_its_upfront(index):
    prices = 100 - index.principal() / 100, 100 - index.exercise(index.strikes()) / 100
    in_price = cdsxl.option(*index[:4], *prices, *index[5:], settings="index quote=price")
    assert in_price["Forward"].to_numpy() == pytest.approx(100 - index.forward / 100)
    assert in_price.iloc[:, 2:].to_numpy() == pytest.approx(index.options(index.strikes()).iloc[:, 2:], abs=1e-6)


@pytest.mark.parametrize("index", [seeded(0), seeded(1)._replace(volatility=2.5)])
def test_premiums_against_a_monte_carlo_run_on_upfronts(index):
    paths, v = 5_000, index.volatility * math.sqrt(index.years)
    normals = ndtri((np.arange(paths) + np.random.default_rng(7).random(paths)) / paths)  # one path a stratum

    def upfronts(level):
        return index.exercise(np.minimum(level * np.exp(v * normals - v * v / 2), 1e5))

    forward = index.forward
    level = brentq(lambda level: upfronts(level).mean() - forward, index.spread, 10 * index.spread, rtol=1e-8)
    strikes = index.spread * np.array([0.7, 1, 1.5])
    payoffs = np.maximum(upfronts(level)[:, None] - index.exercise(strikes), 0)
    # Over seeds, such a run scatters by about 0.01 bp.
    assert index.options(strikes)["Payer"].to_numpy() == pytest.approx(index.to_settlement * payoffs.mean(0), abs=0.03)


@pytest.mark.parametrize("days", [1, 2, 30, 730])
@pytest.mark.parametrize("spread", [10, 300, 2000])
@pytest.mark.parametrize("volatility", [0.05, 0.6, 3.0])
def test_figures_are_sensible_from_one_day_to_two_years(days, spread, volatility):
    index = Index(day("2026-05-07"), day("2026-05-07") + days, day("2031-06-20"), 500, spread, volatility, 0.3, 0.03)
    options = index.options(spread * np.array([0.1, 0.8, 1, 1.25, 10]))
    assert options[["Payer", "Receiver"]].stack().between(0, 1e4).all()
    assert options["Payer delta"].between(-1e-8, 1.01).all()
    assert options["Receiver delta"].between(-1.01, 1e-8).all()
    assert (options["Vega"] > -1e-9).all()
    assert (options["Theta"] < 1e-9).all()


def test_a_price_that_no_spread_reaches_is_worth_its_intrinsic_value():
    index = seeded(2)
    options = cdsxl.option(*index[:4], 99, [20, 190], *index[5:], settings="index quote=price")
    gains = 100 * index.to_settlement * (options["Strike"] - options["Forward"])
    assert options[["Payer", "Receiver", "Vega"]].to_numpy() == pytest.approx(
        np.array([[0, -gains[0], 0], [gains[1], 0, 0]]), abs=1e-9
    )
