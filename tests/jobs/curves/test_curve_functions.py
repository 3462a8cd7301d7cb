import math

import numpy as np
import pytest
from scipy.integrate import quad

from cdsxl import udfs
from cdsxl.core.integrals import decay_integrals
from tests.support import (
    CURVE,
    MODELS,
    TEXTBOOK_MODELS,
    TODAY,
    assert_failure,
    assert_refused,
    changed,
    close,
    column,
    day,
)

DATED = f"valuation date={TODAY}"
HAZARDS = [[1, 0.97, 0.01], [3, 0.9, 0.03]], 0.4, "exact"
INVERTED = [[1, 0.98, 900], [2, 0.96, 300], [3, 0.93, 700]]


@pytest.mark.parametrize("x", [0, 1e-12, -1e-9, 9.9e-5, -1.01e-4, 1e-3, -0.5, 3, 80])
def test_decay_integrals_match_quadrature(x):
    level, moment = decay_integrals(np.array([x], dtype=float))
    assert level[0] == pytest.approx(quad(lambda u: math.exp(-x * u), 0, 1)[0], rel=1e-14)
    assert moment[0] == pytest.approx(quad(lambda u: u * math.exp(-x * u), 0, 1)[0], rel=1e-11)


def test_a_given_hazard_curve_is_read_between_on_and_beyond_its_pillars():
    at = [[0, 0.5, 1, 2, 3, 5]]
    cumulative = np.array([0, 0.005, 0.01, 0.04, 0.07, 0.13])
    assert udfs.hazardRates(*HAZARDS, at, "quote=hazard") == close([[0.01, 0.01, 0.01, 0.03, 0.03, 0.03]])
    assert udfs.survivalProbability(*HAZARDS, at, "quote=hazard")[0] == pytest.approx(np.exp(-cumulative), abs=1e-15)


def test_default_measures():
    def default(measure):
        return udfs.defaultProbability(*HAZARDS, [[3, 1, 2]], "quote=hazard", measure)[0]

    one, two, three = math.exp(-0.01), math.exp(-0.04), math.exp(-0.07)
    assert default(None) == pytest.approx([1 - three, 1 - one, 1 - two], abs=1e-15)
    assert default("Marginal") == pytest.approx([two - three, 1 - one, one - two], abs=1e-15)
    assert default("annual") == pytest.approx([(1 - three) / 3, 1 - one, (1 - two) / 2], abs=1e-15)
    assert_refused(udfs.defaultProbability(CURVE, 0.4, None, None, None, "anual"), "measure", "annual")


def test_full_charges_a_whole_premium_to_a_name_that_starts_the_period_alive():
    """Solved by hand from 0.6 x sum P(i) (Q(i-1) - Q(i)) = spread x sum a(i) P(i) Q(i-1)."""
    first = 1 - 0.012 / 0.6
    second = first - (0.02 * (0.97 + 2 * 0.9 * first) - 0.6 * 0.97 * (1 - first)) / (0.6 * 0.9)
    survival = udfs.survivalProbability([[1, 0.97, 120], [3, 0.9, 200]], 0.4, "full")
    assert column(survival) == pytest.approx([first, second], abs=1e-14)


@pytest.mark.parametrize("model", TEXTBOOK_MODELS)
def test_a_forward_contract_is_the_long_one_less_the_short_one(model):
    short, long = udfs.riskyAnnuity(CURVE, 0.4, model, [[2, 5]])[0]
    forward = udfs.breakevenSpread(CURVE, 0.4, model, 5, None, 2)
    assert forward == [[pytest.approx((125 * long - 77 * short) / (long - short), abs=1e-9)]]


def test_an_isda_forward_is_the_same_but_for_when_one_day_is_paid():
    short, long = udfs.riskyAnnuity(CURVE, 0.4, "isda", [[2, 5]], DATED)[0]
    forward = udfs.breakevenSpread(CURVE, 0.4, "isda", "5Y", DATED, "2Y")
    assert forward == [[pytest.approx((125 * long - 77 * short) / (long - short), abs=0.005)]]


def test_starts_stand_beside_their_maturities_and_fail_alone():
    result = column(udfs.breakevenSpread(CURVE, 0.4, "exact", [[5], [5], [2], [5]], None, [[None], [2], [2], ["x"]]))
    assert result[:2] == pytest.approx([125, udfs.breakevenSpread(CURVE, 0.4, "exact", 5, None, 2)[0][0]])
    assert_failure(result[2], "#VALUE!", "start", "2 years")
    assert_failure(result[3], "#VALUE!", "start row 4")
    assert_refused(udfs.breakevenSpread(CURVE, 0.4, None, None, None, [[1], [2]]), "start", "5 x 1")


def test_at_keeps_its_shape_and_a_bad_cell_fails_alone():
    (header, five), (blank, bad) = udfs.survivalProbability(CURVE, 0.4, None, [["Maturity", "60M"], [None, -1]])
    assert (header, blank) == ("Survival", "")
    assert five == pytest.approx(0.8994425400613766, abs=1e-13)  # the original VBA function
    assert_failure(bad, "#VALUE!", "at row 2, column 2", "-1")


@pytest.mark.parametrize("model", ["exact", "continuous", "triangle", "isda"])
def test_ratios_for_today_are_their_limits(model):
    curve, chosen = [[1, 1, 0.02]], DATED + "; quote=hazard"
    assert udfs.breakevenSpread(curve, 0.4, model, 0, chosen) == [[pytest.approx(120 * 360 / 365)]]
    assert udfs.defaultProbability(curve, 0.4, model, 0, chosen, "annual") == close([[0.02]])
    assert udfs.riskyAnnuity(curve, 0.4, model, 0, chosen) == [[0.0]]


@pytest.mark.parametrize("model", MODELS)
def test_negative_hazard_policies(model):
    def with_policy(function, policy):
        return column(function(INVERTED, 0.4, model, None, f"{DATED}; negative hazard={policy}"))

    first, second, third = with_policy(udfs.survivalProbability, "error")
    assert_failure(second, "#NUM!", "row 2", "300 bp", "floor", "negative hazard")
    assert third == second
    assert with_policy(udfs.survivalProbability, "floor")[:2] == close([first, first])
    floored = with_policy(udfs.breakevenSpread, "floor")
    assert floored[1] > 300
    assert floored[::2] == pytest.approx([900, 700], abs=1e-9)
    assert with_policy(udfs.hazardRates, "allow")[1] < 0
    assert with_policy(udfs.breakevenSpread, "allow") == pytest.approx([900, 300, 700], abs=1e-9)


def test_policies_hold_for_given_survival_too():
    def survival(policy):
        curve = [[1, 0.98, 0.9], [2, 0.96, 0.95], [3, 0.94, 0.8]]
        return column(udfs.survivalProbability(curve, 0.4, None, None, f"quote=survival; negative hazard={policy}"))

    assert_failure(survival("error")[1], "#NUM!", "row 2", "0.95", "0.9")
    assert survival("floor") == pytest.approx([0.9, 0.9, 0.8])
    assert survival("allow") == pytest.approx([0.9, 0.95, 0.8])


def test_a_bound_is_given_in_the_users_unit():
    curve = [[time, price, spread / 100] for time, price, spread in INVERTED]
    # The triangle's floor is 900 bp x 1 year / 2 years.
    cell = udfs.survivalProbability(curve, 0.4, "triangle", None, "spread unit=percent")[1][0]
    assert_failure(cell, "#NUM!", "3% (300 bp)", "floor of 4.5")


def test_a_flat_curve_stays_flat_when_nothing_survives():
    curve = [[time, 1, 20_000] for time in (1, 2, 5, 10)]
    assert column(udfs.hazardRates(curve, 0.95, "continuous")) == pytest.approx([40] * 4)


def test_a_spread_that_nobody_lives_to_pay_is_explained():
    result = udfs.breakevenSpread([[1, 1, 5000]], 0.4, "exact", 2, "quote=hazard", 1)
    assert_refused(result, "survives", code="#NUM!")


def test_day_count_and_frequency():
    def annuity(settings):
        return udfs.riskyAnnuity([[2, math.exp(-0.1), 0]], 0.4, "accrual", None, settings)[0][0]

    yearly = math.exp(-0.05) + math.exp(-0.1)
    assert annuity("frequency=1") == pytest.approx(yearly, abs=1e-14)
    assert annuity("frequency=1; day count=act/360") == pytest.approx(yearly * 365 / 360, abs=1e-14)
    riskless = [[2, 1, 0]], 0.4, "accrual", None
    assert udfs.riskyAnnuity(*riskless, DATED) == [[pytest.approx(731 / 360)]]
    assert udfs.riskyAnnuity(*riskless, DATED + "; day count=ACT/365F") == [[pytest.approx(731 / 365)]]


@pytest.mark.parametrize("steps", [12, 52, 365])
def test_discrete_on_the_calendar_is_close_to_discrete_in_years(steps):
    chosen = f"default steps={steps}; day count=ACT/365F"
    years, dates = (udfs.survivalProbability(CURVE, 0.4, "discrete", 5, s)[0][0] for s in (chosen, f"{chosen};{DATED}"))
    assert dates == pytest.approx(years, abs=1e-4)  # a leap day's default probability is 6e-5


def test_dated_rows_equal_tenors():
    dated = [[f"{2026 + years}-05-07", price, spread] for years, price, spread in CURVE]
    assert udfs.hazardRates(dated, 0.4, "exact", None, DATED) == close(
        udfs.hazardRates(CURVE, 0.4, "exact", None, DATED)
    )


def test_isda_puts_the_price_on_the_anniversary_and_the_contract_on_the_roll():
    factors = [[day(f"{2026 + years}-05-07"), price] for years, price, _ in CURVE]
    desk = udfs.cdsCurve(TODAY, [[years, spread] for years, _, spread in CURVE], 0.4, factors)[1:]
    assert column(udfs.survivalProbability(CURVE, 0.4, "isda", None, DATED)) == close(column(desk, 1))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((CURVE, 1), ["recovery", "40%"]),
        ((CURVE, -0.1), ["recovery", "-0.1"]),
        ((CURVE, [[0.4], [0.3]]), ["recovery", "one cell"]),
        ((changed(CURVE, 1, 1, 0), 0.4), ["row 2", "price", "above 0"]),
        ((changed(CURVE, 1, 1, None), 0.4), ["row 2", "price", "empty"]),
        ((changed(CURVE, 2, 0, -3), 0.4), ["row 3", "maturity", "-3"]),
        ((changed(CURVE, 0, 0, 0), 0.4), ["row 1", "maturity above 0"]),
        ((changed(CURVE, 3, 0, None), 0.4), ["row 4", "maturity", "empty"]),
        ((changed(CURVE, 3, 2, -5), 0.4), ["row 4", "spread", "-5"]),
        (([row[:2] for row in CURVE], 0.4), ["5 x 2", "three columns"]),
        (([], 0.4), ["empty"]),
        ((CURVE, 0.4, "exat"), ["model", "exact"]),
        ((CURVE, 0.4, "isda"), ["valuation date"]),
        ((changed(CURVE, 4, 0, "2031-06-20"), 0.4), ["row 5", "valuation date"]),
        ((changed(CURVE, 2, 0, 2.6), 0.4, "exact", None, DATED), ["row 3", "whole number of months"]),
        ((CURVE, 0.4, "exact", None, "quote=upfront; coupon=100"), ["isda"]),
        ((CURVE, 0.4, "isda", None, DATED + "; quote=upfront"), ["coupon"]),
    ],
)
def test_bad_input_says_why(arguments, words):
    assert_refused(udfs.survivalProbability(*arguments), *words)
