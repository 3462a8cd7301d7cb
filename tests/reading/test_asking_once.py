"""In a cell and in Python, a refusal lists all that the call needs."""

import inspect
import pickle

import pytest

import cdsxl
from cdsxl import udfs
from cdsxl.errors import Doubt
from cdsxl.reading.doubts import asking_once
from tests.support import TODAY

SWAPS = [["Tenor", "Rate"], ["1Y", 0.036], ["5Y", 0.035]]
HISTORY = [["Date", "Ash", "Yew"], ["2026-05-05", 0.44, "-"], ["2026-05-06", 0.45, "NA"], ["2026-05-07", 0.47, 0.62]]
OF_HISTORY = ["tenor=5Y", "spread unit=percent", "not quoted=-", "not quoted=NA"]
TRADES = [["Name", "Side", "Notional", "Maturity", "Coupon", "Status"], ["Ash", "Buy", 2e6, "5Y", 1, "Amber"]]
QUOTES = [["Name", "1Y", "5Y"], ["Ash", 0.5, 0.9]]
OF_BOOK = ["coupon unit=percent", "spread unit=percent", "live status=Amber"]
CALLS = [
    (udfs.cdsHistory, cdsxl.history, (HISTORY, 0.4, SWAPS), OF_HISTORY),
    (udfs.cdsBook, cdsxl.book, (TODAY, TRADES, QUOTES, 0.4, SWAPS), OF_BOOK),
    (udfs.cdsCarry, cdsxl.carry, (TODAY, TRADES, QUOTES, 0.4, SWAPS, "1M"), OF_BOOK),
]


@pytest.mark.parametrize(("in_a_cell", "in_python", "arguments", "needs"), CALLS)
def test_one_refusal_names_every_setting(in_a_cell, in_python, arguments, needs):
    ((text,),) = in_a_cell(*arguments)
    assert all(need in text for need in [*needs, "currency"]), text
    for on_error in ("raise", "report"):
        with pytest.raises(cdsxl.InputError) as refusal:
            in_python(*arguments, on_error=on_error)
        assert text == f"#VALUE! {refusal.value}"
    settings = "; ".join([*needs, "currency=USD"])
    assert isinstance(in_a_cell(*arguments, settings)[-1][-1], float)
    assert len(in_python(*arguments, settings=settings))


def test_what_was_given_is_not_asked_again():
    ((text,),) = udfs.cdsHistory(HISTORY, 0.4, SWAPS, [["currency", "EUR"], ["not quoted", "NA"]])
    assert (text.count("not quoted="), "currency" in text) == (1, False)


def test_python_raises_the_doubts_of_all_rows_though_another_fault_comes_first():
    quotes = [["Name", "1Y", "5Y"], ["Ash", 50, "9o9"], ["Oak", "NA", 70], ["Yew", "-", 80], ["Elm", "NA", 90]]
    with pytest.raises(cdsxl.InputError, match=r"3 things.*9o9.*not quoted=NA.*not quoted=-"):
        cdsxl.grid(TODAY, quotes, 0.4, 0.03)


def test_a_call_that_succeeds_runs_once_and_a_refusal_once_more_for_each_layer():
    calls = []

    @asking_once
    def function(settings=None):
        calls.append(settings)
        if settings is None:
            raise Doubt("Which currency?", "currency", ["USD", "EUR"])
        if settings != "all" and settings.tenor is None:
            raise Doubt("Which tenor?", "tenor", ["5Y"])

    function("all")
    assert len(calls) == 1
    with pytest.raises(Doubt, match=r"currency.*tenor"):
        function()
    assert len(calls) == 1 + 3


def test_functions_and_refusals_cross_between_processes():
    for function in filter(inspect.isfunction, (getattr(cdsxl, name) for name in cdsxl.__all__)):
        assert pickle.loads(pickle.dumps(function)) is function
    with pytest.raises(cdsxl.InputError) as refusal:
        cdsxl.history(HISTORY, 0.4, SWAPS)
    copy = pickle.loads(pickle.dumps(refusal.value))
    assert [(str(each), each.setting) for each in copy.each] == [(str(x), x.setting) for x in refusal.value.each]
    assert pickle.loads(pickle.dumps(cells := udfs.cdsHistory(HISTORY, 0.4, SWAPS))) == cells
