import pytest

from cdsxl import udfs
from cdsxl.market.conventions import Currency, Settings
from cdsxl.reading.settings import read_settings
from tests.support import CURVE, NA, TODAY, assert_refused, day


@pytest.mark.parametrize(
    "settings",
    [
        "currency=USD; default steps=4",
        " CURRENCY = usd ;DefaultSteps=4;",
        "currency=USD, default_steps=4",
        [["Currency", "USD"], ["Default steps", 4.0]],
        [["Setting", "Value"], [None, None], ["Currency:", "USD"], ["roll", None], ["default steps", "4"]],
        [[None, "Currency", "USD", None], [None, "Default steps", 4, None]],
        [["Currency", "Default steps"], ["USD", 4]],
        [["currency=USD"], ["default steps=4"]],
        {"currency": "USD", "default_steps": 4},
    ],
)
def test_ways_to_write_settings(settings):
    assert read_settings(settings) == Settings(currency=Currency.USD, default_steps=4)


def test_one_block_serves_a_whole_sheet():
    block = f"valuation date={TODAY}; frequency=1; day count=ACT/365F; default steps=3; quote=hazard; coupon=25"
    assert udfs.cdsUpfront(TODAY, "5Y", 100, 141, 0.4, 0.03, block) == udfs.cdsUpfront(TODAY, "5Y", 100, 141, 0.4, 0.03)
    block = "currency=JPY; rate curve=IBOR; roll=quarterly; holidays=2026-05-08; coupon=500"
    assert udfs.hazardRates(CURVE, 0.4, "exact", None, block) == udfs.hazardRates(CURVE, 0.4, "exact")


def test_holidays_add_up():
    settings = [["holidays", "2026-05-08, May 11, 2026"], ["", day("2026-05-12")], ["Holidays", "13/05/2026"]]
    assert read_settings(settings).holidays == tuple(day(f"2026-05-{number:02}") for number in (8, 11, 12, 13))


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("curency=USD", ["Did you mean currency"]),
        ("USD", ["USD", "label and value"]),
        ("frequency=3", ["frequency", "1, 2, 4 or 12"]),
        ("default steps=366", ["365"]),
        ("roll=quarterly; roll=semiannual", ["both"]),
        ([["frequency", 2, 4]], ["both"]),
        ([["frequency", 2], [None, 4]], ["empty", "setting"]),
        ("holidays=03/04/2026", ["holidays", "could be"]),
        (0.4, ["settings"]),
    ],
)
def test_bad_settings(settings, words):
    assert_refused(udfs.survivalProbability(CURVE, 0.4, None, None, settings), *words)


@pytest.mark.parametrize("settings", [NA, "#N/A", [["currency", NA]], [[NA, "USD"]]])
def test_an_error_among_the_settings_is_passed_on(settings):
    assert_refused(udfs.survivalProbability(CURVE, 0.4, None, None, settings), "settings", code="#N/A")
