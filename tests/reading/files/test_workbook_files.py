import datetime

import openpyxl
import pytest
import xlsxwriter
import xlwt

from cdsxl.errors import InputError
from cdsxl.reading.files.loading import read_table
from cdsxl.reading.files.source import Source
from tests.cli.running import MARKET, assert_refused, run
from tests.reading.files.saving import Formatted, save_xls, save_xlsx

GRID = [["Name", "5Y"], ["A", "50"]]


def rows_of(path, **choices):
    return read_table(Source(path, **choices), []).rows


def saved_by_openpyxl(path, *rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path


def test_cells_of_an_xlsx_keep_their_kind(tmp_path):
    row = ["007", 50, True, "#N/A", None, datetime.datetime(2031, 6, 20)]
    path = saved_by_openpyxl(tmp_path / "q.xlsx", ["Name", "1Y", "2Y", "3Y", "4Y", "Date"], row)
    assert [(type(cell), cell) for cell in rows_of(path)[1]] == [(type(cell), cell) for cell in row]


def test_cells_of_an_xls_keep_their_kind(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for column, (heading, cell) in enumerate([("Name", "007"), ("1Y", 50), ("2Y", True)]):
        sheet.write(0, column, heading)
        sheet.write(1, column, cell)
    sheet.row(1).set_cell_error(3, "#N/A!")
    book.save(str(tmp_path / "q.xls"))
    assert list(map(repr, rows_of(tmp_path / "q.xls")[1])) == ["'007'", "50.0", "True", "'#N/A'"]


@pytest.mark.parametrize(
    ("value", "number_format", "cell"),
    [
        (0.007025, "0.00%", "0.7025%"),
        (1e-7, "0.0%;[Red]-0.0%", "0.00001%"),
        (1, "0%", "100%"),
        (0.7, "0.00\\%", "0.7%"),
        (6, '0"M"', "6M"),
        (50, "0.0_%", 50),
    ],
)
def test_a_format_that_shows_a_unit_gives_exact_text(value, number_format, cell, tmp_path):
    path = save_xlsx(tmp_path / "q.xlsx", {"Data": [GRID[0], ["A", Formatted(value, number_format)]]})
    assert rows_of(path)[1][1] == cell


def test_a_percent_cell_is_not_read_by_the_decimal_comma_of_its_neighbour(tmp_path):
    rows = [["Name", "1Y", "5Y"], ["A", "99,5", Formatted(0.01125, "0.000%")]]
    records = run("strip", save_xlsx(tmp_path / "q.xlsx", {"Data": rows}), *MARKET, "--format", "csv").records()
    assert [float(record["spread"]) for record in records] == pytest.approx([99.5, 112.5], abs=1e-9)


def test_formulas_give_their_saved_values_and_never_a_placeholder(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "q.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Name", "1Y", "3Y", "5Y"])
        sheet.write(1, 0, "A")
        sheet.write_formula(1, 1, "=25*2", None, 50)
        sheet.write_formula(1, 2, "=1/0", None, "#DIV/0!")
        sheet.write_formula(1, 3, "=30*2")  # saved with a value of zero
    *calculated, placeholder = rows_of(tmp_path / "q.xlsx")[1]
    assert calculated == ["A", 50, "#DIV/0!"]
    assert "no saved value" in placeholder


def test_a_formula_with_no_value_fails_its_name_and_says_what_to_do(tmp_path):
    path = saved_by_openpyxl(tmp_path / "q.xlsx", ["Name", "1Y", "5Y"], ["A", 50, "=30*2"], ["B", 50, 60])
    outcome = run("strip", path, *MARKET)
    assert outcome.status == 1
    assert "no saved value: save it in Excel" in outcome.err


def test_a_merged_recovery_applies_to_each_name_beside_it(tmp_path):
    rows = [["Name", "5Y", "Recovery"], ["A", 50, 0.25], ["B", 60]]
    with xlsxwriter.Workbook(tmp_path / "q.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.merge_range(1, 2, 3, 2, "")
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    old_book = xlwt.Workbook()
    sheet = old_book.add_sheet("Data", cell_overwrite_ok=True)
    sheet.merge(1, 3, 2, 2)
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    old_book.save(str(tmp_path / "q.xls"))
    for name in ("q.xlsx", "q.xls"):
        assert rows_of(tmp_path / name)[1:] == [["A", 50, 0.25], ["B", 60, 0.25]]


@pytest.mark.parametrize("save", [save_xlsx, save_xls])
def test_no_sheet_is_picked_from_several(save, tmp_path):
    path = save(tmp_path / "q.xlsx", {"Monday": GRID, "Tuesday": [GRID[0], ["B", "60"]], "Sheet3": []})
    assert_refused(run("strip", path), '--sheet one of "Monday", "Tuesday"\n')
    assert_refused(run("strip", path, "--sheet", "Friday"), 'no sheet "Friday"', '"Monday"')
    assert_refused(run("book", path, path, "--trades-sheet", "Monday"), "--quotes-sheet")
    assert rows_of(path, sheet="tuesday")[1] == ["B", 60]


def test_a_hidden_sheet_is_read_only_when_named(tmp_path):
    book = openpyxl.load_workbook(save_xlsx(tmp_path / "q.xlsx", {"Shown": GRID, "Old": [GRID[0], ["B", "60"]]}))
    book["Old"].sheet_state = "hidden"
    book.save(tmp_path / "q.xlsx")
    assert rows_of(tmp_path / "q.xlsx")[1] == ["A", 50]
    assert rows_of(tmp_path / "q.xlsx", sheet="Old")[1] == ["B", 60]


def test_messages_give_the_sheets_own_row_numbers(tmp_path):
    path = save_xlsx(tmp_path / "q.xlsx", {"Data": [["1", "0.98", "50"], ["2", "0.96", "wide"]]}, top=10, left=3)
    assert_refused(run("strip", path, "--range", "D5:F40"), "row 12", "wide")


@pytest.mark.parametrize("save", [save_xlsx, save_xls])
def test_a_workbook_cut_short_is_refused(save, tmp_path):
    path = save(tmp_path / "q.xlsx", {"Data": GRID})
    path.write_bytes(path.read_bytes()[:1500])
    with pytest.raises(InputError, match="damaged"):
        rows_of(path)
