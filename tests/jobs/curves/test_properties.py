"""What must hold on every curve, under every model, in years and on the calendar."""

import math
import random
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cdsxl import udfs
from cdsxl.jobs.curves.drop_in import plain_survival
from tests.support import MODELS, NA, TEXTBOOK_MODELS, TODAY, assert_failure, column

TENORS = [0.25, 0.5, 1, 2, 3, 4, 5, 7, 10, 20, 30]
BASES = [(model, "") for model in TEXTBOOK_MODELS] + [(model, f"valuation date={TODAY}") for model in MODELS]
every_model = pytest.mark.parametrize(("model", "basis"), BASES)
spread_levels = st.one_of(st.sampled_from([0.0, 20_000.0]), st.floats(0, 4.3).map(lambda power: 10**power))
recoveries = st.one_of(st.sampled_from([0.0, 0.95]), st.floats(0, 0.95))


@st.composite
def curves(draw):
    years = sorted(draw(st.sets(st.sampled_from(TENORS), min_size=1, max_size=7)))
    level, slope, recovery = draw(spread_levels), draw(st.floats(-0.1, 0.3)), draw(recoveries)
    cancelling = max(-level / 1e4 / (1 - recovery), -0.05)
    rate = draw(st.one_of(st.just(cancelling), st.floats(-0.03, 0.12)))
    return [[t, math.exp(-rate * t), min(level * (t / years[0]) ** slope, 20_000)] for t in years], recovery


def numbers(result):
    """The cells up to the first pillar that no curve fits, after checking that all later ones fail too."""
    cells = column(result)
    good = [cell for cell in cells if isinstance(cell, float)]
    for cell in cells[len(good) :]:
        assert_failure(cell, "#NUM!", "bp")
    return good


@every_model
@settings(max_examples=40)
@given(case=curves())
def test_a_curve_reprices_its_quotes_and_survival_never_rises(model, basis, case):
    curve, recovery = case
    basis += "; spread unit=bp"
    spreads = numbers(udfs.breakevenSpread(curve, recovery, model, None, basis))
    assert spreads == pytest.approx(column(curve, 2)[: len(spreads)], rel=0, abs=1e-9)
    survival = [
        cell
        for cell in column(udfs.survivalProbability(curve, recovery, model, [[m / 4] for m in range(160)], basis))
        if isinstance(cell, float)
    ]
    assert survival[0] == 1
    assert (np.diff(survival) <= 0).all()
    assert survival[-1] >= 0


@every_model
@pytest.mark.parametrize(("spread", "recovery"), [(0, 0.4), (1, 0.95), (300, 0.4), (3000, 0.95), (20_000, 0.0)])
def test_flat_quotes_always_fit(model, basis, spread, recovery):
    """So that the property above cannot pass by refusing everything."""
    curve = [[t, math.exp(-0.02 * t), spread] for t in (1, 2, 3)]
    if model == "full" and spread / 1e4 > 1 - recovery:  # a year's premium, which is certain, is more than any loss
        assert_failure(udfs.breakevenSpread(curve, recovery, model, None, basis)[0][0], "#NUM!", "ceiling")
        return
    assert column(udfs.breakevenSpread(curve, recovery, model, None, basis)) == pytest.approx([spread] * 3, abs=1e-9)


@every_model
@settings(max_examples=15)
@given(case=curves())
def test_a_longer_pillar_leaves_the_shorter_ones_alone(model, basis, case):
    curve, recovery = case
    basis += "; spread unit=bp"
    # Both have the last bond price, since an ISDA contract ends after the price beside it.
    price = curve[-1][1] ** (40 / curve[-1][0])
    short, long = (
        numbers(udfs.survivalProbability([*curve, [40, price, spread]], recovery, model, None, basis))[: len(curve)]
        for spread in (None, curve[-1][2] * 1.01)
    )
    assert long == pytest.approx(short, rel=0, abs=1e-13)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("policy", ["error", "floor", "allow"])
def test_a_batch_equals_its_names_one_by_one(model, policy):
    dice = np.random.default_rng(7)
    years = [0.5, 1, 3, 5, 7, 10]
    spreads = 10 ** dice.uniform(0.5, 4, (40, 1)) * dice.uniform(0.8, 1.3, (40, len(years))).cumprod(axis=1)
    cells = np.where(dice.random(spreads.shape) < 0.2, None, spreads).tolist()
    rows = [[f"N{i}", *quotes, dice.uniform(0, 0.9)] for i, quotes in enumerate(cells)]
    header, chosen = ["Name", *years, "Recovery"], f"negative hazard={policy}"
    together = udfs.cdsGrid(TODAY, [header, *rows], None, -0.005, chosen, None, model)[1:]
    assert sum(isinstance(row[-1], float) for row in together) >= 10
    for row, batch in zip(rows, together, strict=True):
        # Alone, its gaps are not pillars at all.
        curve = [[t, math.exp(0.005 * days / 365), q] for t, days, q in zip(years, DAYS, row[1:-1], strict=True)]
        alone = udfs.survivalProbability(curve, row[-1], model, None, f"{chosen}; valuation date={TODAY}")
        for ours, theirs in zip(batch[1:], column(alone), strict=True):
            if isinstance(theirs, str):
                assert ours.split(": ", 1)[1] == theirs.split(": ", 1)[1]
            else:
                assert ours == pytest.approx(theirs, rel=1e-12, abs=1e-12)


DAYS = [184, 365, 1096, 1826, 2557, 3653]  # from TODAY to 6M, 1Y, 3Y, 5Y, 7Y and 10Y


@settings(max_examples=25)
@given(hazard=st.floats(0.001, 3), rate=st.floats(-0.03, 0.12).filter(lambda rate: abs(rate) > 1e-3))
def test_discrete_tends_to_the_exact_protection_leg(hazard, rate):
    exact = hazard * (-math.expm1(-(hazard + rate) * 5) / (hazard + rate) if hazard + rate else 5)
    misses = []
    for steps in (4, 12, 52, 365):
        arguments = [[5, math.exp(-rate * 5), hazard]], 0, "discrete", None, f"quote=hazard; default steps={steps}"
        protection = udfs.breakevenSpread(*arguments)[0][0] / 1e4 * udfs.riskyAnnuity(*arguments)[0][0]
        misses.append(abs(protection / exact - 1))
        assert misses[-1] < 0.6 * abs(rate) / steps  # a default waits about half a step for its payment
    assert misses == sorted(misses, reverse=True)


@every_model
@pytest.mark.parametrize(("quote", "word", "nudge"), [(100, "floor", -0.001), (60_000, "ceiling", 0.001)])
def test_the_bound_named_is_the_true_bound(model, basis, quote, word, nudge):
    def last(spread):
        return udfs.survivalProbability([[1, 0.98, 900], [3, 0.93, spread]], 0.4, model, None, basis)[1][0]

    if (model, word) == ("triangle", "ceiling"):  # it has none
        assert last(quote) == pytest.approx(0, abs=1e-12)
        return
    assert_failure(last(quote), "#NUM!", "row 2", "3Y", word)
    bound = float(re.search(rf"{word} of ([\d.]+) bp", last(quote))[1])
    assert isinstance(last(bound), float)
    assert_failure(last(bound + nudge), "#NUM!", word)


def test_the_drop_in_short_cut_gives_what_the_general_route_gives():
    dice, taken = random.Random(5), 0
    odd = [0, -1, 0.5, 1e-4, 0.04, 0.2, 1.9, 98.25, 101, 46_000, 2e7, math.nan, math.inf, True, None, "5Y", NA]
    for _ in range(3000):
        times = sorted(dice.sample([0.002, *TENORS, 100], dice.randint(1, 6)))
        rate, level = dice.uniform(-0.1, 0.3), 10 ** dice.uniform(-0.5, 4)
        curve = [[t, math.exp(-rate * t), level * dice.uniform(0.9, 1.1)] for t in times]
        if dice.random() < 0.5:
            dice.choice(curve)[dice.randrange(3)] = dice.choice(odd)
        recovery = dice.choice([0.0, 0.4, 0.95, 1.0, -0.1])
        assert udfs.survivalProbability(curve, recovery) == udfs.survivalProbability(curve, recovery, "simple")
        taken += plain_survival(curve, recovery) is not None
    assert taken > 200
