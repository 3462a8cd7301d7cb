"""The ribbon's buttons. LibreOffice shows that the formulas they write calculate."""

import pytest

from cdsxl import udfs
from cdsxl.addin.shim import SAMPLE_NAMES, macro_parts, packed
from cdsxl.addin.xlam import addin_modules
from tests.addin.every_function import HISTORY
from tests.addin.simulated_excel import TARGET, SimulatedExcel, as_python
from tests.support import CURVE, GRID, changed

HEADED = [["Maturity", "Bond price", "Spread"], *CURVE]


def strip(excel, cells, recovery="40%", model="default"):
    return excel.value(f'StripRange([{cells}], "{recovery}", "{model}")')


def contents(excel):
    return excel.value('Worksheets(1).Range("A1:Z40").Formula')


def test_one_cell_stands_for_its_table_and_the_formulas_go_level_with_it(excel):
    excel.fill("B3", HEADED)
    assert strip(excel, "C5", "25%", "exact") == ""
    assert excel.value("[G3].Formula2") == "=survivalProbability($B$3:$D$8,$M$4,$M$5)"
    assert excel.value("[L4:M5].Value2") == [["Recovery", 0.25], ["Model", "exact"]]
    (series,) = excel.chart()["SeriesCollection"].parts
    assert (as_python(series.given["XValues"]), series.given["Name"]) == (
        excel.value("[F4:F8].Value2"),
        "=[Book1]Sheet1!$G$3",
    )
    assert excel.chart()["ChartTitle"].given == {"Text": "Survival probability"}
    assert excel.value("Worksheets.Count") == 1


@pytest.mark.parametrize(
    "obstacle",
    [
        'Range("G8").Value = "mine"',
        'Range("O20").Formula = "="""""',  # where the chart would go, and showing nothing
        'Range("F1").Formula2 = "={1;2;3;4}"',
        'Range("G5:H5").Merge',
        'Range("G1").Value = "Head": ActiveSheet.ListObjects.Add xlSrcRange, Range("G1:G9"), , xlYes',
        "ActiveSheet.Protect",
    ],
)
def test_with_no_room_it_writes_on_a_new_sheet(excel, obstacle):
    excel.fill("B3", HEADED)
    excel.run('ActiveSheet.Name = "Jo\'s quotes"\n' + obstacle)
    before = contents(excel)
    assert strip(excel, "B3:D8") == ""
    assert contents(excel) == before
    assert excel.value('Worksheets(2).Range("C2").Formula2').startswith(
        "=survivalProbability('Jo''s quotes'!$B$3:$D$8,"
    )


def test_at_the_edge_of_the_sheet_it_writes_on_a_new_sheet(excel):
    excel.fill("XFA1", HEADED)
    assert strip(excel, "XFA1") == ""
    assert excel.value("Worksheets.Count") == 2


@pytest.mark.parametrize(
    ("rows", "cells", "recovery", "words"),
    [
        (CURVE, "A1", "40", "Recovery box"),
        (CURVE, "A1", "", "Recovery box"),
        (changed(CURVE, 1, 2, -5), "A1", "40%", "the selection row 2"),
        (CURVE, "A1:C2,A4:C5", "40%", "one block"),
        (CURVE, "H20", "40%", "empty"),
    ],
)
def test_what_cannot_be_read_is_explained_and_nothing_is_written(excel, rows, cells, recovery, words):
    excel.fill("A1", rows)
    before = contents(excel)
    assert words in strip(excel, cells, recovery)
    assert contents(excel) == before
    assert excel.value("Worksheets.Count") == 1


def test_on_a_protected_sheet_one_cell_cannot_stand_for_its_table(excel):
    """Excel has no CurrentRegion there, though this stand-in does."""
    excel.fill("B3", HEADED)
    excel.run("ActiveSheet.Protect")
    assert "Select the whole table" in strip(excel, "C5")
    assert excel.value("Worksheets.Count") == 1


def test_the_1904_date_system_is_refused(excel):
    excel.fill("A1", GRID)
    excel.book.counts_from_1904 = True
    assert "1904" in strip(excel, "A1")


def test_the_boxes_reach_the_strip_button(excel):
    excel.fill("A5", HEADED)  # the boxes' own cells are on this sheet too, as there is one workbook here
    assert excel.run("CdsxlGetRecovery Nothing, answer") == "40%"
    excel.run('CdsxlRecoveryChange Nothing, "25%"\nCdsxlModelChange Nothing, "triangle", 7')
    assert excel.run("CdsxlGetModel Nothing, answer") == "triangle"
    excel.run('Range("B7").Select\nCdsxlStrip Nothing')
    assert excel.messages() == []
    assert excel.value("[L6:L7].Value2") == [[0.25], ["triangle"]]


def test_an_emptied_recovery_box_is_not_taken_for_the_default(excel):
    excel.fill("A5", HEADED)
    excel.run('CdsxlRecoveryChange Nothing, ""\nRange("B7").Select\nCdsxlStrip Nothing')
    assert "Recovery box" in excel.messages()[0]


def test_a_tables_body_is_stripped_with_its_header(excel):
    excel.fill("A1", GRID)
    excel.run('ActiveSheet.ListObjects.Add xlSrcRange, Range("A1:F4"), , xlYes')
    assert strip(excel, "A2:F4") == ""
    assert "$A$1:$F$4" in excel.value("[N1].Formula2")


def checked(excel, rows, cell="B2"):
    excel.fill("A1", rows)
    before = contents(excel)
    excel.run(f'Range("{cell}").Select\nCdsxlCheckRange Nothing')
    assert contents(excel) == before
    return excel.messages()[0]


def test_check_range_shows_what_cds_read_says(excel):
    message = checked(excel, HISTORY)
    for label, reading, unit in udfs.cdsRead(HISTORY):
        words = reading.replace("table:", "the selection:") if isinstance(reading, str) else int(reading)
        assert f"{label}: {words}" in message
        assert unit in message
    assert "=cdsRead(A1:C3)" in message


def test_check_range_keeps_the_doubt_where_the_columns_do_not_all_fit(excel):
    message = checked(
        excel, [["Date", *(f"Issuer {n} plc" for n in range(60))], *([day, *[70] * 60] for day, *_ in HISTORY[1:])]
    )
    assert len(message) < 1024  # what MsgBox shows
    assert all(words in message for words in ("Names: 60", "tenor=5Y", "more lines"))


def test_check_range_on_nothing_says_so(excel):
    assert "empty" in checked(excel, [])


def test_explain_error(excel):
    excel.fill("A1", CURVE)
    excel.enter("E1", "survivalProbability([A1:C5], 40)")
    excel.run('Range("E1").Select\nCdsxlExplainError Nothing\nRange("A1").Select\nCdsxlExplainError Nothing')
    explained, nothing_to_explain = excel.messages()
    assert explained.startswith("recovery: found 40")
    assert nothing_to_explain.startswith("Select a cell")


def test_self_test_opens_its_workbook_once_and_recalculates_no_other(excel, tmp_path):
    excel.app.save(tmp_path / "addin.xlsx")
    (tmp_path / "SelfTest.xlsm").write_bytes(packed(macro_parts(".xlsm", {})))
    excel.run("CdsxlSelfTest Nothing\nCdsxlSelfTest Nothing")
    assert (excel.value("Workbooks.Count"), excel.value("ActiveWorkbook.Name")) == (2, "SelfTest.xlsm")
    off_and_on = [("EnableCalculation", "SelfTest.xlsm", enabled) for enabled in (False, True)]
    assert excel.app.application.requests == off_and_on * 2


def test_open_samples_opens_all_but_the_self_test(excel, tmp_path):
    excel.app.save(tmp_path / "addin.xlsx")
    for name in SAMPLE_NAMES:
        (tmp_path / name).write_bytes(packed(macro_parts(".xlsm", {})))
    excel.run("CdsxlOpenSamples Nothing")
    opened = [excel.value(f"Workbooks({n}).Name") for n in range(2, int(excel.value("Workbooks.Count")) + 1)]
    assert opened == [name for name in SAMPLE_NAMES if name != "SelfTest.xlsm"]


@pytest.mark.parametrize(("mode", "requests"), [("Automatic", [("CalculateFull",)]), ("Manual", [])])
def test_restart_python_respects_manual_calculation(excel, mode, requests):
    excel.run(f"Application.Calculation = xlCalculation{mode}\nCdsxlRestartPython Nothing")
    assert excel.app.application.requests == requests
    assert ("Ctrl+Alt+F9" in excel.messages()[0]) == (mode == "Manual")


def strip_with_formula2_as(statement):
    modules = addin_modules(TARGET)
    entering = "anchor.Formula2 = formulaText"
    assert entering in modules["Strip"]
    excel = SimulatedExcel(modules | {"Strip": modules["Strip"].replace(entering, statement)})
    excel.fill("B3", HEADED)
    assert strip(excel, "C5") == ""
    return excel


def test_a_formula_that_leaves_an_error_number_behind_still_spills():
    assert strip_with_formula2_as("anchor.Formula2 = formulaText: Err.Number = 5").value("[G4].HasArray") is False


def test_excel_without_formula2_gets_array_formulas():
    assert strip_with_formula2_as("Err.Raise 438").value("[G4].CurrentArray.Address") == "$G$3:$G$8"


@pytest.mark.parametrize("rows", [HEADED, GRID])
def test_cells_formatted_as_text_get_formulas_and_numbers_all_the_same(excel, rows):
    plain = SimulatedExcel()
    excel.run('Range("H1:Z40").NumberFormat = "@"')
    for each in (excel, plain):
        each.fill("A1", rows)
        assert strip(each, "A1") == ""
    assert contents(excel) == contents(plain)
    assert excel.value("[A1:N4].Value2") == plain.value("[A1:N4].Value2")


@pytest.mark.parametrize("button", ["StripRange(ActiveSheet, 1, 1)", "CheckRange(Nothing)"])
def test_a_selection_that_is_not_cells_is_asked_for_again(excel, button):
    assert excel.value(button).startswith("Select a table")
