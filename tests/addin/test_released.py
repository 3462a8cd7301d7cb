"""What users kept from release 0.1.0: its workbooks on today's add-in, and its add-in on today's package."""

import datetime as dt

import openpyxl
import pytest
from openpyxl.utils.datetime import to_excel

from tests.addin.every_function import HISTORY
from tests.addin.libreoffice import running_office, workbook
from tests.addin.released import FOLDER, released_modules
from tests.addin.simulated_excel import TARGET, SimulatedExcel, error
from tests.support import CURVE, GRID, TODAY


@pytest.fixture(scope="module", params=["today's add-in", "released add-in"])
def office(request, tmp_path_factory):
    with running_office(tmp_path_factory.mktemp("office"), released=request.param == "released add-in") as office:
        yield office


def saved(cell):
    value = to_excel(cell.value) if isinstance(cell.value, dt.datetime) else cell.value
    if value is None or isinstance(value, str):
        return value or ""
    # Risk is the difference of two values of millions, so its noise does not shrink with it: allow 0.001 of a cent.
    return pytest.approx(value, rel=1e-10, abs=1e-5 if cell.number_format.startswith("#,##0") else 1e-11)


@pytest.mark.parametrize("name", ["Barclays.xlsm", "HSBC.xlsm", "Desk.xlsm"])
def test_a_released_workbook_recalculates_to_the_figures_saved_in_it(office, name):
    with office.open(FOLDER / "0.1.0" / name) as book:
        book.recalculate()
        for sheet in openpyxl.load_workbook(FOLDER / "0.1.0" / name, data_only=True):
            assert book.values(sheet.title, sheet.dimensions) == [
                [saved(cell) for cell in row] for row in sheet[sheet.dimensions]
            ]


def test_the_released_self_test_passes(office):
    """It is saved as NOT RUN, so this also shows that these workbooks do recalculate here."""
    with office.open(FOLDER / "0.1.0" / "SelfTest.xlsm") as book:
        book.recalculate()
        assert book.values("Self-test", "B5") == [["PASS: all 13 checks"]]


@pytest.fixture
def released_addin():
    return SimulatedExcel(released_modules(TARGET))


def test_the_released_addin_tells_failures_from_names_as_it_did(released_addin):
    released_addin.fill("A1", [["Name", "5Y"], ["#N/A Holdings", 50], ["Typo", "oops"]])
    _, named, failed = released_addin.value(f'cdsGrid("{TODAY}", [A1:B3], 0.4, 0.03)')
    assert (named[0], failed[1]) == ("#N/A Holdings", error("#VALUE!"))
    assert "oops" in released_addin.value("cdsError(0)")


@pytest.mark.parametrize("rows", [CURVE, GRID, [["Name", "Spread"], ["Alpha", 70], ["Beta", 420]]])
def test_the_released_strip_button_writes_what_todays_does(released_addin, excel, rows):
    for each in (released_addin, excel):
        each.fill("B3", rows)
        assert each.value('StripRange([B3], "40%", "default")') == ""
    assert released_addin.value("[A1:Z40].Formula") == excel.value("[A1:Z40].Formula")
    assert len(released_addin.chart()["SeriesCollection"].parts) == len(excel.chart()["SeriesCollection"].parts) > 0


def test_the_released_strip_button_asks_for_install_on_a_history(released_addin):
    released_addin.fill("A1", HISTORY)
    assert "install again" in released_addin.value('StripRange([A1], "40%", "default")')
    assert released_addin.value("ActiveSheet.UsedRange.Address") == "$A$1:$C$3"


def test_a_new_sample_on_the_released_addin_asks_for_install(tmp_path):
    with running_office(tmp_path, released=True) as office, office.open(workbook(tmp_path, GRID)) as book:
        book.set_array_formula("Quotes", "H1", "=cdsRead(A1:F4)")
        book.set_array_formula("Quotes", "H2", "=cdsError(H1)")
        (result,), (reason,) = book.values("Quotes", "H1:H2")
    assert result == "Error 2029"
    assert "older than this workbook" in reason
    assert "run cdsxl install" in reason
