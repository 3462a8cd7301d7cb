import math
import os
import re
import subprocess
import sys
import zipfile
from datetime import date
from pathlib import Path

import pytest
import QuantLib as ql
import xlwings
from openxml_audit import OpenXmlValidator

from cdsxl import udfs
from cdsxl.addin.shim import SAMPLE_NAMES, packed, shim_text
from cdsxl.catalog import FUNCTIONS
from cdsxl.samples.workbooks import worked, write_all
from cdsxl.samples.workbooks.cells import Call, Cells
from tests.quantlib_peer import Peer
from tests.samples.saved import COMMITTED, NAMES, formulas, layout, macros, near_saved_values, saved_values
from tests.support import day

STALE = "stale: run python -m cdsxl.samples.workbooks workbooks"
each_workbook = pytest.mark.parametrize("name", NAMES)
each_bank = pytest.mark.parametrize("bank", ["Barclays", "HSBC"])


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("built") / "not made yet"
    assert write_all(folder) == [folder / name for name in NAMES]
    return folder


@each_workbook
def test_the_committed_workbook_is_what_the_code_builds(built, name):
    assert saved_values(COMMITTED / name) == near_saved_values(built / name), STALE
    for part in (formulas, layout, macros):
        assert part(COMMITTED / name) == part(built / name), STALE


@each_workbook
def test_a_workbook_is_valid_open_xml(built, name):
    assert OpenXmlValidator().validate(built / name).errors == []


def test_the_validator_would_find_a_slip(built, tmp_path):
    with zipfile.ZipFile(built / "HSBC.xlsm") as book:
        parts = {name: book.read(name) for name in book.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    (tmp_path / "slip.xlsm").write_bytes(packed(parts | {sheet: parts[sheet].replace(b"pageMargins", b"margins")}))
    assert OpenXmlValidator().validate(tmp_path / "slip.xlsm").errors


@each_workbook
def test_limits_of_excel_that_the_validator_does_not_know(built, name):
    """Excel keeps the sheet name History for itself, and limits a formula and each text in it."""
    assert "history" not in [sheet.lower() for sheet in layout(built / name)["sheets"]]
    for formula in formulas(built / name).values():
        assert len(formula) <= 8192
        assert all(len(text) <= 255 for text in formula.split('"')[1::2])


def test_another_process_in_another_folder_and_time_zone_builds_the_same_bytes(built, tmp_path):
    elsewhere = os.environ | {"PYTHONHASHSEED": "1", "TZ": "JST-9"}
    subprocess.run([sys.executable, "-m", "cdsxl.samples.workbooks", tmp_path], env=elsewhere, check=True)
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted(NAMES)
    for name in NAMES:
        assert (tmp_path / name).read_bytes() == (built / name).read_bytes()


@each_workbook
def test_nothing_ties_a_workbook_to_one_machine_or_one_xlwings(built, name):
    with zipfile.ZipFile(built / name) as book:
        assert not [part for part in book.namelist() if "externalLink" in part]
        parts = [book.read(part).decode() for part in book.namelist() if not part.endswith(".bin")]
    text = "".join([*parts, *macros(built / name).values()]).lower()
    for tie in ("xlwings", ".dll", str(Path(sys.executable).parent), str(COMMITTED.parent) + os.sep, str(built)):
        assert tie.lower() not in text
    assert not re.search(rf"\b[a-z]:\\|\b{re.escape(xlwings.__version__)}\b", text)


@each_workbook
def test_the_only_code_is_the_forwarders_and_every_sheet_has_a_module(built, name):
    code = {
        module: [line for line in source.splitlines() if line and not line.startswith("Attribute ")]
        for module, source in macros(built / name).items()
    }
    sheets = [f"Sheet{number}.cls" for number, _ in enumerate(layout(built / name)["sheets"], 1)]
    forwarders = [line for line in shim_text("Forwarders.bas").splitlines() if line]
    assert code == {"Forwarders.bas": forwarders} | {module: [] for module in ["ThisWorkbook.cls", *sheets]}


@pytest.mark.parametrize("name", [name for name in NAMES if name != "SelfTest.xlsm"])
def test_every_sheet_of_invented_data_says_so(built, name):
    values = saved_values(built / name)
    for sheet in {sheet for sheet, _ in values} - {"Spreads"}:  # a bare download, whose note is a text box
        assert "illustrative" in values[sheet, "B3"].lower()


@each_bank
def test_a_bank_has_its_curve_at_b16_and_array_formulas_beside_it(built, bank):
    found = formulas(built / f"{bank}.xlsm")
    functions = {"E": "survivalProbability", "F": "defaultProbability", "H": "hazardRates", "I": "breakevenSpread"}
    for column, function in functions.items():
        assert found[bank, f"{column}16:{column}20"] == f"{{={function}($B$16:$D$20,$C$8,$C$9)}}"


@each_bank
def test_a_preview_of_a_bank_shows_real_figures(built, bank):
    values = saved_values(built / f"{bank}.xlsm")
    loss, spread = 1 - values[bank, "C8"], values[bank, "D16"] / 10_000
    # One annual period of the simple model: loss x (1 - Q) = spread x Q.
    assert values[bank, "E16"] == pytest.approx(loss / (loss + spread), abs=1e-14)
    for row in range(16, 21):
        assert values[bank, f"I{row}"] == pytest.approx(values[bank, f"D{row}"], abs=1e-9)


def test_a_preview_of_the_self_test_claims_no_pass(built):
    values = saved_values(built / "SelfTest.xlsm")
    assert values["Self-test", "B5"].startswith("NOT RUN")
    assert not [value for value in values.values() if "PASS" in str(value)]


def test_the_self_tests_bond_prices_are_what_its_notes_say(built):
    values = saved_values(built / "SelfTest.xlsm")
    for row, years in enumerate([1, 2, 5, 10], 8):
        days = (date(2015 + years, 6, 1) - date(2015, 6, 1)).days
        assert values["Inputs", f"G{row}"] == pytest.approx(math.exp(-0.02 * days / 360), abs=1e-15)
    assert values["Inputs", "G28"] == pytest.approx(math.exp(-0.05 * 5), abs=1e-15)


def test_the_self_test_calls_every_function(built):
    written = " ".join(formulas(built / "SelfTest.xlsm").values())
    assert [name for name in FUNCTIONS if f"{name}(" not in written] == []


def test_the_self_tests_figures_from_quantlib_are_quantlibs():
    today = day("2026-05-07")
    peer = Peer(today, ["5Y"], [(today + 3650, math.exp(-0.03 * 10))], 0.4)
    found = []
    for spread in (141, 142):
        peer.set_spreads([spread])
        found += [*peer.survival(), 100 * peer.swap(day("2031-06-20"), 100).fairUpfront()]
    ql.Settings.instance().resetEvaluationDate()
    stated = [worked.SURVIVAL_AT_141, worked.POINTS_AT_141, worked.POINTS_AT_142]
    assert stated == pytest.approx([found[0], found[1], found[3]], abs=1e-9)  # its solver's accuracy


def test_the_add_in_knows_every_sample():
    assert sorted(SAMPLE_NAMES) == sorted(NAMES)


def test_a_failure_is_never_saved_as_a_result():
    call = Call(udfs.survivalProbability, Cells("Sheet", 0, 0, [[1, 0.97, 50]]), "140%")
    with pytest.raises(ValueError, match=r"survivalProbability.*#VALUE! recovery"):
        call.result()
