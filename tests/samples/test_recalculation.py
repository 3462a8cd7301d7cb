"""The committed workbooks in LibreOffice, calling Python through the shim's own text."""

import shutil
import subprocess

import pytest

from tests.addin.libreoffice import running_office
from tests.samples.recalculating import column, recalculated
from tests.samples.saved import COMMITTED, NAMES, near_saved_values

CHECKS = 35
MARKS = f"H14:H{13 + CHECKS}"
TWO_PAGES = {"History", "Spreads"}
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
    # Each page has a footer, and room to spare may print as pages that have nothing else.
    printed = [page for page in text.split("\f") if len(page.strip().splitlines()) > 1]
    assert len(printed) == len(sheets) + len(TWO_PAGES.intersection(sheets))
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


def test_the_self_test_passes_and_only_its_marks_differ_from_those_saved(self_test):
    expected = near_saved_values(COMMITTED / "SelfTest.xlsm")
    expected |= {("Self-test", f"H{row}"): "PASS" for row in range(14, 14 + CHECKS)}
    expected["Self-test", "B5"] = f"PASS: all {CHECKS} checks"
    found = recalculated(self_test)
    assert found.pop(("Self-test", "C7")).startswith("cdsxl ")
    del expected["Self-test", "C7"]
    assert found == expected


def test_the_self_test_gives_no_marks_while_the_add_ins_saved_answer_stands(self_test):
    saved = near_saved_values(COMMITTED / "SelfTest.xlsm")
    self_test.set("Self-test", "C7", saved["Self-test", "C7"])
    assert verdict(self_test) == saved["Self-test", "B5"]
    assert column(self_test, "Self-test", MARKS) == ["not run"] * CHECKS


def test_the_self_test_gives_back_a_typed_spread_and_fails_a_stale_answer(self_test):
    self_test.set("Self-test", "F11", 777.7)
    assert verdict(self_test) == f"PASS: all {CHECKS} checks"
    assert column(self_test, "Self-test", "E26") == pytest.approx([777.7], abs=1e-9)
    self_test.set_array_formula("Self-test", "E26", "=250")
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
    assert column(self_test, "Self-test", MARKS) == ["FAIL" if row in failed else "PASS" for row in range(CHECKS)]


def test_the_self_test_counts_a_real_error_and_a_lost_mark_as_failures(self_test):
    self_test.set_array_formula("Self-test", "E18", "=NA()")
    self_test.set("Self-test", "H19", "")
    assert verdict(self_test) == f"FAIL: 2 of {CHECKS} checks failed"
    assert column(self_test, "Self-test", "H18") == ["FAIL"]


def test_the_self_test_fails_without_the_add_in_and_says_what_to_do(bare_office):
    with bare_office.open(COMMITTED / "SelfTest.xlsm") as book:
        assert verdict(book) == f"FAIL: {CHECKS} of {CHECKS} checks failed"
        assert "cdsxl install" in book.values("Self-test", "C7")[0][0]
