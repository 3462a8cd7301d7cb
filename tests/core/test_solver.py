"""The solver works on polynomials. The exact legs, which know nothing of them, say whether it is right."""

from itertools import pairwise

import numpy as np
import pytest

from cdsxl.core.equations import NegativeHazard
from cdsxl.core.pillars import FALLING, RISING
from cdsxl.core.stretches import PlainStretch, Stretch
from cdsxl.jobs.markets import read_market
from cdsxl.market.conventions import ModelName, QuoteKind
from cdsxl.market.measures import spread_and_annuity
from cdsxl.market.pricing import quoted_contracts
from cdsxl.market.stripping import Quotes, strip
from tests.support import MODELS, TODAY, day


def model_named(name):
    return read_market(TODAY, 0.03, None).model(ModelName(name))


@pytest.mark.parametrize("name", MODELS)
def test_every_stretch_matches_the_exact_legs(name):
    (pillars,) = quoted_contracts(model_named(name), tuple(day(TODAY) + days for days in (400.0, 1500.0, 4000.0)))
    interval, shares = pillars.interval(1, 1), np.random.default_rng(1).random(20)
    for edges in (RISING, FALLING):
        for start, end in pairwise(edges):
            exact = interval.exact(start + (end - start) * shares)[2:]
            fitted = Stretch(interval.fitted(start, end)).longer_legs(shares, np.ones(20))
            assert np.abs(fitted - exact).max() <= 1e-14 * max(1, np.abs(exact).max())  # rounding


def test_the_three_ways_to_a_root_agree():
    (pillars,) = quoted_contracts(model_named("isda"), (day(TODAY) + 1500.0,))
    interval, shares = pillars.interval(0, 0), np.linspace(0.01, 0.99, 9)
    loss, running = np.full(9, 0.6), np.full(9, 0.05)
    for start, end, rising in ((0.0, 3.0, True), (4.5, 6.75, True), (0.0, -2.56, False)):
        protection, annuity = interval.exact(start + (end - start) * shares)
        targets, legs = loss * protection - running * annuity, interval.fitted(start, end)
        assert Stretch(legs).bisect(loss, running, targets, rising) == pytest.approx(shares, abs=1e-13)
        if rising:
            assert Stretch(legs).solve(loss, running, targets) == pytest.approx(shares, abs=1e-13)
            assert [PlainStretch(legs).solve(0.6, 0.05, target) for target in targets] == pytest.approx(
                shares, abs=1e-13
            )


@pytest.mark.parametrize("name", ["isda", "exact", "simple", "triangle"])
@pytest.mark.parametrize("names", [1, 12])
def test_a_long_curve_with_gaps_reprices(name, names):
    dice, model = np.random.default_rng(2), model_named(name)
    pillars = tuple((day(TODAY) + 37.0 * np.arange(1, 201)).tolist())
    assert len(list(quoted_contracts(model, pillars))) > 1
    spreads = np.geomspace(100, 1_000, names) * dice.uniform(1, 1.002, (len(pillars), names))
    spreads[:-1][dice.random((len(pillars) - 1, names)) < 0.3] = spreads[40:90, 0] = np.nan
    quotes = Quotes(QuoteKind.PAR_SPREAD, pillars, spreads, np.full(names, 0.4), np.zeros(names))
    credit = strip(model, quotes, NegativeHazard.ALLOW)
    assert not credit.no_fits
    assert np.nanmax(np.abs(spread_and_annuity(credit, pillars)[0] - spreads)) < 1e-9
