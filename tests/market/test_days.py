"""Days that are stripped together give what each gives alone."""

import numpy as np
import pytest

from cdsxl.core.curves import DiscountCurve
from cdsxl.core.equations import NegativeHazard
from cdsxl.market import days as together
from cdsxl.market.conventions import QuoteKind
from cdsxl.market.isda import IsdaModel
from cdsxl.market.maturities import Clock
from cdsxl.market.stripping import Quotes, strip
from tests.support import day


def history(dice, kind):
    """Up to the eve of the first maturity, over coupon dates, weekends and holidays, on rates that jump about."""
    first = day("2026-09-20") + dice.choice([0, 1, 17])
    pillars = tuple(
        (first + np.append(0, np.sort(dice.choice(11_000, dice.integers(0, 6), replace=False) + 1))).tolist()
    )
    holidays = tuple(day("2026-06-19") + dice.choice(200, 60, replace=False))
    for date in [*np.sort(dice.choice(np.arange(first - 400, first), 60, replace=False)).tolist(), first - 1]:
        times = np.sort(dice.uniform(0, 40, dice.integers(1, 9)))
        discount = DiscountCurve(
            tuple(times), tuple(np.exp(-np.cumsum(dice.uniform(-0.01, 0.04) * np.diff(times, prepend=0))))
        )
        names = dice.integers(1, 4)
        years = (np.array(pillars)[:, None] - date) / 365
        level = 10 ** dice.uniform(1, 2.7, names)
        values = level * (1 + years / 50) if kind is QuoteKind.PAR_SPREAD else level / 25 * years / (3 + years)
        if dice.random() < 0.2:
            values[-1, -1] = dice.choice([1e-3, 9e4, np.nan if len(pillars) > 1 else 0])
        quotes = Quotes(kind, pillars, values, dice.uniform(0.1, 0.5, names), np.full(names, 100.0))
        yield together.Day(IsdaModel(Clock.standard(date, None), discount, holidays), quotes)


@pytest.mark.parametrize("kind", [QuoteKind.PAR_SPREAD, QuoteKind.UPFRONT])
@pytest.mark.parametrize("seed", range(6))
def test_days_together_equal_days_alone(kind, seed, monkeypatch):
    days, alone = list(history(np.random.default_rng(seed), kind)), []
    monkeypatch.setattr(together, "strip", lambda *arguments: alone.append(1) or strip(*arguments))
    for given, ours in zip(days, together.strip_days(days, NegativeHazard.ERROR), strict=True):
        theirs = strip(*given, NegativeHazard.ERROR)
        assert ours.no_fits == theirs.no_fits
        assert ours.curves.knots.tolist() == theirs.curves.knots.tolist()
        assert ours.loss.tolist() == theirs.loss.tolist()
        at = theirs.curves.knots
        np.testing.assert_allclose(ours.curves.survival(at), theirs.curves.survival(at), rtol=0, atol=1e-14)
    assert len(alone) < len(days) / 2
