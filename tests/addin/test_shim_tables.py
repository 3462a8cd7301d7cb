"""The body of an Excel Table, which is what Table1 stands for, as an argument."""

import pytest

from cdsxl import udfs
from cdsxl.addin.generated import modules
from cdsxl.catalog import FUNCTIONS, Argument, Function
from tests.addin.every_function import INDEX
from tests.addin.simulated_excel import error
from tests.support import CURVE, GRID, TODAY, TRADES, close

IN_PERCENT = [["Maturity", "Bond price", "Spread (%)"], *([years, price, bp / 100] for years, price, bp in CURVE)]
ZERO_RATES = [["Maturity", "Zero rate"], ["1Y", 0.03], ["10Y", 0.04]]


def add_table(excel, corner, rows):
    excel.fill(corner, rows)
    excel.run(f'ActiveSheet.ListObjects.Add xlSrcRange, Range("{corner}").CurrentRegion, , xlYes')


def test_a_book_has_its_headers_and_follows_them_by_being_volatile(excel):
    add_table(excel, "A1", TRADES)
    add_table(excel, "H1", GRID)
    whole = excel.value(f'cdsBook("{TODAY}", [A1:E4], [H1:M4], 0.4, 0.03)')
    assert excel.app.application.requests == []
    assert excel.value(f'cdsBook("{TODAY}", [A2:E4], [H2:M4], 0.4, 0.03)') == whole
    assert whole[1][0] == "Alpha"
    assert ("Volatile",) in excel.app.application.requests


@pytest.mark.parametrize(
    "function", ["survivalProbability", "defaultProbability", "hazardRates", "breakevenSpread", "riskyAnnuity"]
)
def test_a_curve_is_read_by_its_header_and_its_result_is_level_with_the_body(excel, function):
    add_table(excel, "A1", IN_PERCENT)
    assert excel.value(f"{function}([A2:C6], 0.4)") == error("#VALUE!")
    assert "spread unit=percent" in excel.value("cdsError(0)")
    assert excel.value(f'{function}([A2:C6], 0.4, , , "spread unit=percent")') == close(
        getattr(udfs, function)(CURVE, 0.4)
    )


def test_maturities_that_are_asked_for_keep_their_shape(excel):
    add_table(excel, "A1", [["Maturity", "Bond price", "Spread"], *CURVE])
    at = [[0.5], [1], [2], [3], [4], [5]]  # as many as the Table has rows, with its header
    excel.fill("F1", at)
    assert excel.value("survivalProbability([A2:C6], 0.4, , [F1:F6])") == close(
        udfs.survivalProbability(CURVE, 0.4, at=at)
    )


def test_starts_stay_level_with_the_body(excel):
    add_table(excel, "A1", [["Maturity", "Bond price", "Spread"], *CURVE])
    starts = [[0.5], [1], [2], [3], [4]]
    excel.fill("F2", starts)
    wanted = udfs.breakevenSpread(CURVE, 0.4, start=starts)
    assert excel.value("breakevenSpread([A2:C6], 0.4, , , , [F2:F6])") == close(wanted)


def test_a_failure_and_its_reason_stay_level_with_the_body(excel):
    add_table(excel, "A1", [["Maturity", "Bond price", "Spread"], *CURVE[:4], [5, 0.86, 1]])
    excel.enter("F2", "survivalProbability([A2:C6], 0.4)")
    assert excel.value("[F6].Value2") == error("#NUM!")
    assert (excel.value("cdsError([F5])"), "floor" in excel.value("cdsError([F6])")) == ("", True)


def test_prices_are_not_read_as_spreads(excel):
    rows = [["Maturity", "Price"], ["3Y", 97.5], ["5Y", 95]]
    add_table(excel, "A1", rows)
    assert excel.value(f'cdsCurve("{TODAY}", [A2:B3], 0.4, 0.03)') == error("#VALUE!")
    stated = "quote=price; coupon=100"
    wanted = udfs.cdsCurve(TODAY, rows[1:], 0.4, 0.03, stated)
    assert excel.value(f'cdsCurve("{TODAY}", [A2:B3], 0.4, 0.03, "{stated}")') == close(wanted)


def test_zero_rates_are_not_read_as_swaps(excel):
    add_table(excel, "A1", ZERO_RATES)
    settings = "currency=USD; compounding=continuous"
    found = excel.value(f'cdsDiscountCurve("{TODAY}", [A2:B3], "{settings}")')
    assert found == udfs.cdsDiscountCurve(TODAY, ZERO_RATES, settings)
    assert found != udfs.cdsDiscountCurve(TODAY, ZERO_RATES[1:], settings)


def test_an_index_has_its_header_and_the_shape_that_it_had_without(excel):
    add_table(excel, "A1", [["Maturity", "Spread"], *([f"'{day}", spread] for day, spread in INDEX)])
    excel.fill("H1", GRID)
    found = excel.value(f'cdsIndex("{TODAY}", [A2:B3], 100, 0.4, [H1:M4], 0.03)')
    assert excel.machine.calls[-1][1][1][0] == ["Maturity", "Spread"]
    assert found == close(udfs.cdsIndex(TODAY, INDEX, 100, 0.4, GRID, 0.03))


def test_columns_of_bare_values_bring_no_header(excel):
    add_table(excel, "A1", [["Tenor", "Spread"], ["3Y", 80], ["5Y", 90]])
    found = excel.value(f'cdsUpfront("{TODAY}", [A2:A3], 100, [B2:B3], 0.4, 0.03)')
    assert found == udfs.cdsUpfront(TODAY, [["3Y"], ["5Y"]], 100, [[80], [90]], 0.4, 0.03)
    assert excel.app.application.requests == []


def test_the_tables_of_a_new_function_bring_their_headers_unasked(monkeypatch):
    arguments = tuple(Argument(name, "Help.", optional=False) for name in ("fixingDate", "tranches", "coupon"))
    monkeypatch.setitem(FUNCTIONS, "cdsNew", Function("cdsNew", "Help.", arguments))
    wrapper = modules()["Functions"].split("Function cdsNew(")[1].split("End Function")[0]
    assert [line.split()[1] for line in wrapper.splitlines() if "TakeHeaderAlong" in line] == ["tranches"]


def test_part_of_a_body_brings_no_header(excel):
    add_table(excel, "A1", GRID)
    excel.value(f'cdsGrid("{TODAY}", [A2:F3], 0.4, 0.03)')
    assert excel.machine.calls[-1][1][1] == GRID[1:3]


def test_excels_own_header_is_not_taken_along(excel):
    add_table(excel, "A1", [[f"Spalte{n}" for n in range(1, 7)], *GRID])
    assert excel.value(f'cdsGrid("{TODAY}", [A2:F5], 0.4, 0.03)') == udfs.cdsGrid(TODAY, GRID, 0.4, 0.03)
