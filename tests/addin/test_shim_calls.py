"""What the shim does with arguments, results and errors."""

import pytest

from cdsxl import udfs
from cdsxl.addin import functions
from cdsxl.addin.xlam import addin_modules
from cdsxl.errors import InputError
from tests.addin.every_function import CALLS
from tests.addin.simulated_excel import ERRORS, TARGET, SimulatedExcel, error
from tests.support import CURVE, GRID, TODAY, TRADES, changed, close, turned

INVERTED = changed(CURVE, 3, 2, 1)  # no curve fits 4 years, nor so 5


def test_ranges_arrive_as_values_and_omitted_arguments_as_blanks(excel):
    excel.fill("A1", CURVE)
    assert excel.value("survivalProbability([A1:C5], 0.4)") == udfs.survivalProbability(CURVE, 0.4)
    assert excel.value("survivalProbability([A1:C5], 0.4, , 2.5)") == udfs.survivalProbability(CURVE, 0.4, at=2.5)[0][0]
    assert excel.machine.calls[-1] == ("survivalProbability", [CURVE, 0.4, "", 2.5, ""])


def test_currency_and_date_formats_change_no_value(excel):
    excel.fill("A1", [[46000, 0.987654321, 50]])
    excel.run('Range("A1").NumberFormat = "yyyy-mm-dd": Range("B1").NumberFormat = "$#,##0.00"')
    excel.value("survivalProbability([A1:C1], 0.4)")
    assert excel.machine.calls[-1][1][0] == [[46000, 0.987654321, 50]]


@pytest.mark.parametrize("quotes", [CURVE, turned(CURVE)])
def test_own_vba_passes_an_array_and_gets_one_counted_from_one(excel, quotes):
    excel.fill("A1", quotes)
    bounds = excel.run("""Dim q: q = Application.Run("survivalProbability", Range("A1").CurrentRegion.Value, 0.4)
        answer = Array(LBound(q, 1), LBound(q, 2), UBound(q, 1), UBound(q, 2), q(UBound(q, 1), UBound(q, 2)))""")
    assert bounds == close([1, 1, *((5, 1) if quotes is CURVE else (1, 5)), udfs.survivalProbability(CURVE, 0.4)[4][0]])


def test_whole_columns_and_rows_end_with_their_contents_and_stay_in_line(excel):
    excel.fill("B3", CURVE)
    assert excel.value("survivalProbability([B:D], 0.4)") == close([[""], [""], *udfs.survivalProbability(CURVE, 0.4)])
    excel.value("survivalProbability([3:5], 0.4)")
    assert excel.machine.calls[-1][1][0] == [[None, *row] for row in CURVE[:3]]


def test_several_ranges_are_refused_rather_than_cut_to_the_first(excel):
    excel.fill("A1", CURVE)
    assert excel.value("survivalProbability([A1:C2,A4:C5], 0.4)") == error("#VALUE!")
    assert "several ranges" in excel.value("cdsError(0)")


def test_an_object_is_refused(excel):
    assert excel.value("survivalProbability(ActiveSheet, 0.4)") == error("#VALUE!")
    assert "Worksheet" in excel.value("cdsError(0)")


@pytest.mark.parametrize(("trade_date", "caller"), [("[A1]", None), ("46000", "B1")])
def test_the_1904_date_system_is_refused(excel, trade_date, caller):
    excel.fill("A1", [[46000]])
    excel.book.counts_from_1904 = True
    assert excel.value(f'cdsMaturity({trade_date}, "5Y")', caller) == error("#VALUE!")
    assert "1904" in excel.value("cdsError(0)")
    assert excel.machine.calls == []


def test_failures_become_errors_cell_by_cell(excel):
    excel.fill("A1", INVERTED)
    good = udfs.survivalProbability(INVERTED, 0.4)[:3]
    assert excel.value("survivalProbability([A1:C5], 0.4)") == [*good, [error("#NUM!")], [error("#NUM!")]]


@pytest.mark.parametrize("code", ERRORS.values())
def test_an_error_cell_is_passed_on(excel, code):
    excel.fill("A1", CURVE)
    excel.run(f'Range("C2").Formula = "={code}"')
    assert excel.value("survivalProbability([A1:C5], 0.4)") == error(code)


def test_an_error_that_older_excel_lacks_is_still_an_error(excel):
    excel.machine.answers["cdsMaturity"] = [["#SPILL! tenors: found #SPILL!"]]
    assert excel.value("cdsMaturity(1, 1)") == error("#VALUE!")
    assert excel.value("cdsError(0)") == "tenors: found #SPILL!"


@pytest.mark.parametrize("lay_out", [list, turned])
def test_names_stay_text_however_they_look(excel, lay_out):
    names = ["#1 Bank", "#NUM! Ltd", "=1+1", "007", "'t Hooft", "-A", "@B"]
    grid = [["Name", "1Y", "5Y"], *([f"'{name}", 50, 100] for name in names), ["Broken", 5000, 1]]
    excel.fill("A1", lay_out(grid))
    result = lay_out(excel.value(f'cdsGrid("{TODAY}", [A1].CurrentRegion, 0.4, 0.03)'))
    assert [row[0] for row in result] == ["Name", *names, "Broken"]
    assert result[-1][2] == error("#NUM!")


def test_users_text_stays_text_in_any_cell_and_a_failure_beside_it_is_an_error(excel):
    excel.fill("A1", [["Date", "#N/A Holdings", "#1 Bank"], [46148, 70, "oops"], [46149, 72, 427]])
    header, first, _ = excel.value('cdsHistory([A1:C3], 0.4, 0.03, "tenor=5Y")')
    assert (header, first[2]) == (["Date", "#N/A Holdings", "#1 Bank"], error("#VALUE!"))
    assert "#N/A Holdings" in [line[0] for line in excel.value('cdsRead([A1:C3], "tenor=5Y")')]


def test_a_failure_in_the_first_column_is_an_error_and_a_label_in_a_later_one_is_text(excel):
    excel.fill("A1", [[*TRADES[0], "Trade ID"], [*TRADES[1], "#N/A 1"], ["Nobody", *TRADES[2][1:], "#2"]])
    excel.fill("J1", GRID)
    _, good, bad = excel.value(f'cdsBook("{TODAY}", [A1:F3], [J1:O4], 0.4, 0.03, , , "Principal, Trade ID")')
    assert (good[1], bad) == ("#N/A 1", [error("#N/A"), "#2"])


@pytest.mark.parametrize("function", [name for name in CALLS if CALLS[name]])
def test_every_function_fails_as_an_error_and_not_as_text(function):
    """Each of its tables in turn has a bad cell in its last row, and then its first argument is bad as a whole."""
    arguments = CALLS[function]
    tables = [at for at, argument in enumerate(arguments) if isinstance(argument, list)]
    spoiled = [{at: changed(arguments[at], -1, column, "?")} for at in tables for column in (0, -1)] + [{0: None}]
    for change in spoiled:
        rows = getattr(functions, function)(*(change.get(at, argument) for at, argument in enumerate(arguments)))
        assert not [cell for row in rows for cell in row if str(cell).startswith("'#")]


def test_an_internal_fault_is_an_error(excel, monkeypatch):
    monkeypatch.setattr("cdsxl.worksheet.curves.curve_cells", lambda *arguments: 1 / 0)
    assert excel.value("hazardRates(1, 0.4)") == error("#VALUE!")
    assert "ZeroDivisionError" in excel.value("cdsError(0)")


def test_a_grid_that_fails_as_a_whole_is_an_error(excel):
    excel.fill("A1", GRID)
    assert excel.value('cdsGrid("soon", [A1:F4], 0.4, 0.03)') == error("#VALUE!")


def reason(failure):
    return failure.split(" ", 1)[1]


@pytest.mark.parametrize("cells", ["H1", "H1:K4"])
def test_cds_error_gives_each_cell_its_own_reason(excel, cells):
    grid = [["Name", "1Y", "3Y", "5Y"], ["Good", 50, 60, 70], ["Typo", 50, "x", 70], ["Steep", 5000, 4000, 1]]
    expected = udfs.cdsGrid(TODAY, grid, 0.4, 0.03)
    excel.fill("A1", grid)
    excel.enter(cells, f'cdsGrid("{TODAY}", [A1:D4], 0.4, 0.03)')
    assert excel.value("cdsError([K2])") == ""
    assert excel.value("cdsError([K3])") == excel.value("cdsError([H1:K4])") == reason(expected[2][3])
    assert excel.value("cdsError([K4])") == reason(expected[3][3]) != reason(expected[2][3])


def test_one_failure_explains_every_cell_that_it_fills(excel):
    excel.fill("A1", CURVE)
    excel.enter("E1:E5", "survivalProbability([A1:C5], 40)")
    assert excel.value("cdsError([E4])") == reason(udfs.survivalProbability(CURVE, 40)[0][0])


def test_a_reason_does_not_outlive_its_formula(excel):
    excel.fill("A1", INVERTED)
    excel.enter("E1", "survivalProbability([A1:C5], 0.4)")
    assert "floor" in excel.value("cdsError([E4])")
    excel.run('Range("E1").Formula2 = "=1/{0;0;0;0;0}"')
    for cell in ("E1", "E4"):
        assert "no reason" in excel.value(f"cdsError([{cell}])")


def test_a_reason_is_forgotten_once_the_call_succeeds(excel):
    excel.fill("A1", CURVE)
    excel.enter("E1", "survivalProbability([A1:C5], 40)")
    excel.value("survivalProbability([A1:C5], 0.4)", caller="E1")
    assert "no reason" in excel.value("cdsError([E1])")


def test_a_reason_stays_on_its_own_sheet(excel):
    excel.enter("E1", "survivalProbability(1, 40)")
    formula = excel.value("[E1].Formula")
    excel.run(f'Worksheets.Add: Range("E1").Formula = "{formula}"')
    assert "no reason" in excel.value("cdsError([E1])")


def test_cds_error_in_a_cell_needs_a_cell(excel):
    excel.value("survivalProbability(1, 40)")
    assert "Give cdsError the cell" in excel.value("cdsError(1)", caller="A1")


def test_a_whole_column_result_does_not_grow_by_its_own_spill(excel):
    excel.fill("A1", CURVE)
    for _ in range(3):
        excel.enter("F5", "survivalProbability([A:C], 0.4)")
        assert excel.machine.calls[-1][1][0] == CURVE


def test_whole_rows_ignore_cells_in_other_rows(excel):
    excel.fill("A1", turned(CURVE))
    excel.fill("Z9", [["mine"]])
    assert excel.value("survivalProbability([1:3], 0.4)") == close(udfs.survivalProbability(turned(CURVE), 0.4))


def test_hidden_rows_at_the_foot_of_a_whole_column_count(excel):
    excel.fill("A1", CURVE)
    excel.run('Rows("4:5").Hidden = True')
    assert excel.value("survivalProbability([A:C], 0.4)") == udfs.survivalProbability(CURVE, 0.4)


def test_whole_columns_that_pair_up_keep_one_length(excel):
    excel.fill("A1", [["5Y", 80], ["3Y", 90], ["1Y", None], [None, None, "a note"]])
    excel.value(f'cdsUpfront("{TODAY}", [A:A], 100, [B:B], 0.4, 0.03)')
    _, maturities, _, spreads, *_ = excel.machine.calls[-1][1]
    assert (maturities, spreads) == ([["5Y"], ["3Y"], ["1Y"]], [[80], [90], [None]])


def test_the_drop_in_call_takes_the_short_cut(excel, monkeypatch):
    wanted = udfs.survivalProbability(CURVE, 0.4)
    monkeypatch.setattr("cdsxl.worksheet.curves.curve_cells", lambda *arguments: [["the general route"]])
    excel.fill("A1", CURVE)
    assert excel.value("survivalProbability([A1:C5], 0.4)") == wanted
    assert excel.value('survivalProbability([A1:C5], 0.4, "exact")') == "the general route"


BAD, GOOD = 'cdsMaturity("soon", "5Y")', f'cdsMaturity("{TODAY}", "5Y")'


def calculate(excel, formula, *calls):
    """The calls that one calculation of the formula in E1 makes. This Excel shows any such formula as an error."""
    excel.run(f'Range("E1").Formula = "{formula}"')
    for call in calls:
        excel.value(call, caller="E1")
    return excel.value("cdsError([E1])")


@pytest.mark.parametrize("calls", [(BAD, GOOD), (GOOD, BAD)])
def test_a_good_call_leaves_the_reason_of_a_bad_one_in_the_same_formula(excel, calls):
    formula = "=cdsMaturity(A1,B1)-cdsMaturity(A2,B1)"
    for _ in range(3):
        assert "soon" in calculate(excel, formula, *calls)
    assert "no reason" in calculate(excel, formula, GOOD, GOOD)


def test_a_call_of_another_function_leaves_the_reason(excel):
    assert "soon" in calculate(excel, "=cdsMaturity(A1,B1)&cdsVersion()", BAD, "cdsVersion()")


def test_the_reason_of_a_nested_call_is_the_inner_ones(excel):
    formula, outer = "=cdsSchedule(A1,cdsMaturity(A2,B1),100,1)", f'cdsSchedule("{TODAY}", {{}}, 100, 1)'
    assert "soon" in calculate(excel, formula, outer.format(BAD))
    assert "later" in calculate(excel, formula, outer.format(BAD.replace("soon", "later")))


def test_running_out_of_memory_says_what_to_do():
    modules = addin_modules(TARGET)
    excel = SimulatedExcel(modules | {"Extents": modules["Extents"].replace("values(i) = part.Value2", "Err.Raise 7")})
    assert excel.value("survivalProbability([A1:C5], 0.4)") == error("#VALUE!")
    assert "64-bit Excel" in excel.value("cdsError(0)")


def test_a_long_name_is_cut_to_what_an_array_can_hold(excel):
    excel.fill("A1", [["Name", "5Y"], ["Start " + "x" * 300 + " end", 50], ["y" * 255, 50]])
    _, (cut, _), (whole, _) = excel.value(f'cdsGrid("{TODAY}", [A1:B3], 0.4, 0.03)')
    assert (len(cut), cut[:6], cut[-4:], whole) == (255, "Start ", " end", "y" * 255)


def test_a_long_reason_reaches_cds_error_whole_as_it_stands_in_no_array(excel, monkeypatch):
    questions = "; ".join(f"question {number} needs an answer" for number in range(60))

    def refuse(*arguments):
        raise InputError(questions)

    monkeypatch.setattr("cdsxl.worksheet.curves.curve_cells", refuse)
    excel.enter("E1", "hazardRates(1, 0.4)")
    assert (excel.value("[E1].Value2"), excel.value("cdsError([E1])")) == (error("#VALUE!"), questions)

    excel.run('Range("E1").Select\nCdsxlExplainError Nothing')
    first, second = excel.messages()
    assert len(first) < 1024  # what MsgBox shows
    assert first.removesuffix("...") + second == questions

    questions *= 30
    excel.value("hazardRates(1, 0.4)")
    assert len(questions) > 32_767 > len(excel.value("cdsError(0)"))  # what a cell holds
