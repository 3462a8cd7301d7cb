"""The committed workbooks in LibreOffice, calling Python through the shim's own text."""

import shutil
import subprocess

import pytest

from tests.addin.libreoffice import running_office
from tests.addin.simulated_excel import SimulatedExcel, error
from tests.samples.recalculating import column, recalculated
from tests.samples.saved import COMMITTED, NAMES, near_saved_values, saved_values
from tests.support import close, day

LINES = 48
MARKS = f"H14:H{13 + LINES}"
ONLY_IN_EXCEL = [LINES - 7, LINES - 6, LINES - 4, LINES - 3]  # an error, its reason, a spill and a Table
CHECKS = LINES - len(ONLY_IN_EXCEL)
PASSED = f"PASS: all {CHECKS} checks that can run here; {len(ONLY_IN_EXCEL)} cannot"
TWO_PAGES = {"Probabilities", "Spreads"}
STEPS = "Step by step"
# The output of Katajamaki's VBA survivalProbability (2014) on this curve at 40% recovery.
VBA_CURVE = [[1, 0.97, 50], [2, 0.94, 77], [3, 0.92, 94], [4, 0.89, 109.5], [5, 0.86, 125]]
VBA_SURVIVAL = [0.9917355371900827, 0.9746226399562105, 0.9538942052345712, 0.9289422218519783, 0.8994425400613766]


@pytest.fixture(scope="module")
def bare_office(tmp_path_factory):
    with running_office(tmp_path_factory.mktemp("bare"), with_addin=False) as started:
        yield started


@pytest.fixture
def self_test(office):
    with office.open(COMMITTED / "SelfTest.xlsm") as book:
        yield book


def verdict(book):
    book.recalculate()
    return book.values("Self-test", "B5")[0][0]


@pytest.mark.parametrize("name", [name for name in NAMES if name != "SelfTest.xlsm"])
def test_a_workbook_recalculates_to_its_saved_values(office, name):
    with office.open(COMMITTED / name) as book:
        assert recalculated(book) == near_saved_values(COMMITTED / name)


@pytest.mark.parametrize("name", NAMES)
def test_each_sheet_prints_on_one_page_with_room_for_every_number(office, name, tmp_path):
    if not shutil.which("pdftotext"):
        pytest.skip("needs poppler-utils")
    with office.open(COMMITTED / name) as book:
        book.export_pdf(tmp_path / "printed.pdf")
        sheets = book.sheet_names()
    text = subprocess.check_output(["pdftotext", tmp_path / "printed.pdf", "-"], text=True)
    assert text.count("\f") == len(sheets) + len(TWO_PAGES.intersection(sheets))
    assert "##" not in text


@pytest.mark.parametrize("bank", ["Barclays", "HSBC"])
def test_an_edited_quote_moves_its_own_and_longer_maturities_under_every_model(office, bank):
    with office.open(COMMITTED / f"{bank}.xlsm") as book:
        before = recalculated(book)
        book.set(bank, "D18", before[bank, "D18"] + 10)
        after = recalculated(book)
    printed = [address for sheet, address in before if sheet == bank and address < "L"]
    moved = {address for address in printed if after[bank, address] != pytest.approx(before[bank, address], abs=1e-9)}
    # The credit triangle takes each maturity on its own.
    compared = {f"{model}{row}" for model in "CDEFGHIJK" for row in (40, 41, 42)} - {"I41", "I42"}
    assert moved == {"D18", "I18"} | {f"{result}{row}" for result in "EFGHJK" for row in (18, 19, 20)} | compared
    assert after[bank, "I18"] == pytest.approx(before[bank, "D18"] + 10, abs=1e-9)


def test_a_curve_typed_into_a_bank_gives_the_numbers_of_the_vba_function(office):
    with office.open(COMMITTED / "Barclays.xlsm") as book:
        book.set("Barclays", "B16:D20", VBA_CURVE)
        book.recalculate()
        assert column(book, "Barclays", "E16:E20") == pytest.approx(VBA_SURVIVAL, abs=1e-13)


def test_the_plain_formulas_give_the_numbers_of_the_vba_function_with_no_add_in(bare_office):
    with bare_office.open(COMMITTED / "HSBC.xlsm") as book:
        book.set("HSBC", "B16:D20", VBA_CURVE)
        book.recalculate()
        assert column(book, STEPS, "H12:H16") == pytest.approx(VBA_SURVIVAL, abs=1e-13)
        assert column(book, STEPS, "M12:M16") == ["no answer"] * 5


def test_the_plain_formulas_follow_the_function_on_uneven_maturities_and_another_recovery(office):
    with office.open(COMMITTED / "HSBC.xlsm") as book:
        book.set("HSBC", "B16:B20", [[0.5], [1], [3], [5], [10]])
        book.set("HSBC", "C8", 0.25)
        book.recalculate()
        assert column(book, STEPS, "H12:H16") == pytest.approx(column(book, "HSBC", "E16:E20"), abs=1e-13)
        assert column(book, STEPS, "M12:M16") == [0] * 5


@pytest.mark.parametrize(("address", "value"), [("D18", ""), ("B18", 1.5)], ids=["no quote", "out of order"])
def test_the_plain_formulas_stop_at_a_row_that_they_cannot_take(bare_office, address, value):
    with bare_office.open(COMMITTED / "HSBC.xlsm") as book:
        book.set("HSBC", address, value)
        book.recalculate()
        assert [figure is None for figure in column(book, STEPS, "H12:H16")] == [False, False, True, True, True]


def test_the_model_cell_drives_the_results(office):
    with office.open(COMMITTED / "HSBC.xlsm") as book:
        book.set("HSBC", "C9", "triangle")
        cells = recalculated(book)
    assert cells["HSBC", "H16"] == pytest.approx(cells["HSBC", "D16"] / 10_000 / 0.6, abs=1e-14)  # spread / (1 - R)


def marks(failed=()):
    return ["n/a" if line in ONLY_IN_EXCEL else "FAIL" if line in failed else "PASS" for line in range(LINES)]


def test_the_self_test_passes_and_only_its_marks_differ_from_those_saved(self_test):
    expected = near_saved_values(COMMITTED / "SelfTest.xlsm")
    expected |= {("Self-test", f"H{row}"): mark for row, mark in enumerate(marks(), 14)}
    expected |= {("Self-test", "B5"): PASSED, ("Excel", "C5"): "no", ("Excel", "C6"): "no"}
    found = recalculated(self_test)
    assert found["Self-test", "C7"].startswith("cdsxl ")
    unlike_excel = [("Self-test", f"{letter}{14 + line}") for line in ONLY_IN_EXCEL for letter in "EF"]
    for place in [("Self-test", "C7"), ("Excel", "C11"), ("Excel", "B13"), *unlike_excel]:
        found.pop(place, None), expected.pop(place, None)
    assert found == expected


def test_in_excel_the_self_test_needs_an_error_its_reason_a_spill_and_a_tables_header(self_test):
    """LibreOffice is passed off as Excel. It has none of the four, and is then handed what Excel should give."""
    self_test.set("Excel", "C5:C6", [["yes"], ["yes"]])
    assert verdict(self_test) == f"FAIL: 4 of {LINES} checks failed"
    saved = saved_values(COMMITTED / "SelfTest.xlsm")
    self_test.set_array_formula("Excel", "C11:C12", f'=IF({{1|0}};1+"text";{saved["Excel", "C12"]})')
    self_test.set("Excel", "B13", saved["Excel", "B13"])
    self_test.set("Excel", "C20", day("2031-06-20"))
    assert verdict(self_test) == f"FAIL: 1 of {LINES} checks failed"
    assert column(self_test, "Self-test", MARKS).index("FAIL") == ONLY_IN_EXCEL[-1]


def test_the_self_tests_table_gives_its_figure_through_the_shim_and_only_with_its_header():
    saved, excel = saved_values(COMMITTED / "SelfTest.xlsm"), SimulatedExcel()
    excel.fill("A1", [[saved["Excel", f"{letter}{row}"] for letter in "BCD"] for row in (23, 24, 25)])
    call = 'survivalProbability([A2:C3], "40%", "full")'
    assert excel.value(call) == error("#VALUE!")
    excel.run('ActiveSheet.ListObjects.Add xlSrcRange, Range("A1:C3"), , xlYes')
    assert excel.value(call)[0] == close([saved["Self-test", f"D{14 + ONLY_IN_EXCEL[-1]}"]])


def test_the_self_test_gives_no_marks_while_the_add_ins_saved_answer_stands(self_test):
    saved = near_saved_values(COMMITTED / "SelfTest.xlsm")
    self_test.set("Self-test", "C7", saved["Self-test", "C7"])
    assert verdict(self_test) == saved["Self-test", "B5"]
    assert column(self_test, "Self-test", MARKS) == ["not run"] * LINES


def test_the_self_test_gives_back_a_typed_spread_and_fails_a_stale_answer(self_test):
    self_test.set("Self-test", "F11", 777.7)
    assert verdict(self_test) == PASSED
    assert column(self_test, "Self-test", "E30") == pytest.approx([777.7], abs=1e-9)
    self_test.set_array_formula("Self-test", "E30", "=250")
    assert verdict(self_test) == f"FAIL: 1 of {CHECKS} checks failed"


@pytest.mark.parametrize(
    ("address", "value", "failed"),
    [
        pytest.param("H11", 45.000001, [3], id="a quote out by a millionth of a bp"),
        pytest.param("H18", 1680, [5], id="a figure out by one printed digit"),
        pytest.param("C27", 40, [10, 11], id="input that is refused"),
    ],
)
def test_the_self_test_fails_the_rows_that_are_wrong(self_test, address, value, failed):
    self_test.set("Inputs", address, value)
    assert verdict(self_test) == f"FAIL: {len(failed)} of {CHECKS} checks failed"
    assert column(self_test, "Self-test", MARKS) == marks(failed)


def test_the_self_test_counts_a_real_error_and_a_lost_mark_as_failures(self_test):
    self_test.set_array_formula("Self-test", "E18", "=NA()")
    self_test.set("Self-test", "H19", "")
    assert verdict(self_test) == f"FAIL: 2 of {CHECKS} checks failed"
    assert column(self_test, "Self-test", "H18") == ["FAIL"]


def test_the_self_test_fails_without_the_add_in_and_says_what_to_do(bare_office):
    with bare_office.open(COMMITTED / "SelfTest.xlsm") as book:
        assert verdict(book) == f"FAIL: {CHECKS} of {CHECKS} checks failed"
        assert "cdsxl install" in book.values("Self-test", "C7")[0][0]
