"""Tables whose profit and loss would look right and be wrong. Expected figures are worked by hand."""

import pytest

import cdsxl
from cdsxl import udfs
from cdsxl.errors import Doubt
from tests.jobs.books.test_life import A_DAY, MID, PRICES, SOLD, having, index
from tests.jobs.books.test_pnl import BOUGHT, END, FLAT, parts, ticket
from tests.support import TODAY, assert_failure, assert_refused

IN_DEFAULT = [["Name", "5Y", "Recovery", "Defaulted"], ["A", None, 0.1, "2026-04-19"]]


@pytest.mark.parametrize(
    "end",
    [
        [IN_DEFAULT[0], ["A", None, None, "2026-04-19"]],
        [["Name", "5Y", "Defaulted"], ["A", None, "yes"], ["B", 100, None]],
    ],
)
def test_a_claim_keeps_its_recovery_if_the_end_quotes_give_none(end):
    assert parts(BOUGHT, end, None, IN_DEFAULT) == {}


def test_a_default_that_the_end_quotes_forget_fails_until_it_is_settled():
    assert_failure(parts(BOUGHT, FLAT, None, IN_DEFAULT)["Total"], "#VALUE!", "Defaulted", "Unwind date")
    settled = having(BOUGHT, Unwind_date=MID, Unwind_upfront=92)
    assert parts(settled, FLAT, None, IN_DEFAULT) == pytest.approx({"New trade": 200_000, "Total": 200_000})


@pytest.mark.parametrize("unwound", ["2025-06-06", "2026-05-20"])
def test_an_unwind_before_the_trade_date_fails_on_either_side_of_the_start(unwound):
    trades = having(BOUGHT, Trade_date=MID, Upfront=8, Unwind_date=unwound, Unwind_upfront=9)
    assert_failure(parts(trades)["Total"], "#VALUE!", "before its Trade date")


@pytest.mark.parametrize("small", [2.5, -104.5])
@pytest.mark.parametrize(("date", "heading"), [("Trade date", "Upfront"), ("Unwind date", "Unwind upfront")])
def test_points_or_a_price_among_money_are_not_taken_for_small_change(date, heading, small):
    trades = [[*BOUGHT[0], date, heading], *([*BOUGHT[1], MID, figure] for figure in (small, 700_000, 0))]
    _, doubtful, *sound = udfs.cdsPnl(TODAY, END, trades, FLAT, FLAT, 0.4, 0.03, 0.03)
    assert_failure(doubtful[-1], "#VALUE!", heading, "points", "money")
    assert abs(sound[0][-1] - sound[1][-1]) == pytest.approx(700_000)


def test_a_heading_in_money_may_have_small_change():
    result = parts(having(BOUGHT, Unwind_date=MID, Unwind_proceeds=85))
    assert result["Total"] == pytest.approx(85 - ticket(TODAY) - 30 * A_DAY)


def test_an_unwind_amount_may_be_a_notional():
    trades = having(BOUGHT, Unwind_date=MID, Unwind_amount=5e6)
    assert_failure(parts(trades)["Total"], "#VALUE!", "only a part", "Unwind proceeds")
    named = udfs.cdsPnl(TODAY, END, trades, FLAT, FLAT, 0.4, 0.03, 0.03, "unwind upfront column=Unwind amount")
    assert_refused(named, "notional", "Unwind proceeds")


def test_the_loss_of_one_default_is_not_a_cumulative_loss():
    result = parts(SOLD, index(104, 0.97, 0.007), PRICES, index(104, 0.98, 0.015))
    assert_failure(result["Total"], "#VALUE!", "Cumulative loss falls")


def test_a_new_version_needs_its_factor():
    def quoted(version):
        return [["Name", "Version", "Maturity", "Price"], ["A", version, "2031-06-20", 104]]

    assert_failure(parts(SOLD, quoted("V2"), PRICES, quoted("V1"))["Total"], "#VALUE!", "Version", "Factor")
    assert parts(SOLD, quoted(2), PRICES, quoted(2))["Carry"] == pytest.approx(5e6 * 60 / 360)


def test_a_missing_report_currency_is_asked_for_by_its_setting():
    with pytest.raises(Doubt, match="start fx") as asked:
        cdsxl.pnl(TODAY, END, BOUGHT, FLAT, FLAT, 0.4, 0.03, 0.03, settings="fx=EURUSD 1.1; start fx=EURUSD 1.2")
    assert asked.value.setting == "report currency"
    trades = [[*BOUGHT[0], "Currency"], [*BOUGHT[1], "USD"], [*BOUGHT[1], "EUR"]]
    with pytest.raises(Doubt, match="cannot be added") as asked:
        cdsxl.book(TODAY, trades, FLAT, 0.4, [["Currency", "Rate"], ["USD", 0.03], ["EUR", 0.02]], by="Total")
    assert asked.value.answers == [("report currency", "USD"), ("report currency", "EUR")]
