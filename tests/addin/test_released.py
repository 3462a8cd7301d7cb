"""What users kept from each release: its workbooks on today's add-in, and its add-in on today's package."""

import datetime as dt
import importlib
import re
from contextlib import ExitStack

import openpyxl
import pytest
from openpyxl.utils.datetime import to_excel

from tests.addin.every_function import CALLS, HISTORY, expected, flat
from tests.addin.libreoffice import running_office, workbook
from tests.addin.released import FOLDER, RELEASES, released_modules
from tests.addin.simulated_excel import TARGET, SimulatedExcel, error
from tests.support import BONDS, CURVE, GRID, MONEY, TODAY, close

# Each add-in with the workbooks that it must calculate. None is today's add-in.
PAIRS = [(None, "0.1.0"), (None, "0.2.0"), ("0.1.0", "0.1.0"), ("0.2.0", "0.1.0"), ("0.2.0", "0.2.0")]
WORKBOOKS = {
    "0.1.0": ["Barclays.xlsm", "HSBC.xlsm", "Desk.xlsm"],
    "0.2.0": ["Barclays.xlsm", "HSBC.xlsm", "Desk.xlsm", "History.xlsm", "Counterparty.xlsm"],
}
SELF_TEST_CHECKS = {"0.1.0": 13, "0.2.0": 35}
FUNCTION_COUNTS = {"0.1.0": 16, "0.2.0": 26}
# What an installed add-in calls by name, and so can never be moved or renamed.
FUNCTIONS_MODULE = {"0.1.0": "cdsxl.udfs", "0.2.0": "cdsxl.addin.functions"}
RIBBON_MODULE = {"0.1.0": "cdsxl.addin.strip_layout", "0.2.0": "cdsxl.addin.ribbon"}
SERVER_MODULE = "cdsxl.addin.server"

every_release = pytest.mark.parametrize("release", RELEASES)


@pytest.fixture(scope="module")
def office_with(tmp_path_factory):
    """LibreOffice with the add-in of a release. Each is started once, when it is first asked for."""
    started = {}
    with ExitStack() as running:

        def office(release):
            if release not in started:
                folder = tmp_path_factory.mktemp("office")
                started[release] = running.enter_context(running_office(folder, release=release))
            return started[release]

        yield office


def saved(cell):
    value = to_excel(cell.value) if isinstance(cell.value, dt.datetime) else cell.value
    if value is None or isinstance(value, str):
        return value or ""
    return pytest.approx(value, rel=1e-10, abs=MONEY if cell.number_format.startswith("#,##0") else 1e-11)


@pytest.mark.parametrize(
    ("addin", "release", "name"), [(addin, release, name) for addin, release in PAIRS for name in WORKBOOKS[release]]
)
def test_a_released_workbook_recalculates_to_the_figures_saved_in_it(office_with, addin, release, name):
    with office_with(addin).open(FOLDER / release / name) as book:
        book.recalculate()
        for sheet in openpyxl.load_workbook(FOLDER / release / name, data_only=True):
            assert book.values(sheet.title, sheet.dimensions) == [
                [saved(cell) for cell in row] for row in sheet[sheet.dimensions]
            ]


@pytest.mark.parametrize(("addin", "release"), PAIRS)
def test_the_released_self_test_passes(office_with, addin, release):
    """It is saved as NOT RUN, so this also shows that these workbooks do recalculate here."""
    with office_with(addin).open(FOLDER / release / "SelfTest.xlsm") as book:
        book.recalculate()
        assert book.values("Self-test", "B5") == [[f"PASS: all {SELF_TEST_CHECKS[release]} checks"]]


def released_addin(release):
    return SimulatedExcel(released_modules(TARGET, release))


@every_release
def test_the_modules_that_a_released_addin_names_are_still_there(release):
    text = "\n".join(released_modules(TARGET, release).values())
    named = set(re.findall(r'"(cdsxl\.(?:udfs|addin\.\w+))"', text))
    assert named == {FUNCTIONS_MODULE[release], RIBBON_MODULE[release]}
    for module in (*named, SERVER_MODULE):
        importlib.import_module(module)


@every_release
def test_every_function_of_a_released_addin_answers_where_it_is_called(release):
    public = re.findall(r"(?m)^Public Function (\w+)\(", released_modules(TARGET, release)["Functions"])
    functions = [name for name in public if name != "cdsError"]  # which the add-in answers itself
    assert len(functions) == FUNCTION_COUNTS[release]
    module = importlib.import_module(FUNCTIONS_MODULE[release])
    for name in functions:
        cells = flat(getattr(module, name)(*CALLS[name]))
        assert cells == close(flat(expected(name, CALLS[name])), MONEY), name
        assert not any(str(cell).startswith("#") for cell in cells), name


@every_release
def test_the_released_addin_tells_failures_from_names_as_it_did(release):
    addin = released_addin(release)
    addin.fill("A1", [["Name", "5Y"], ["#N/A Holdings", 50], ["Typo", "oops"]])
    _, named, failed = addin.value(f'cdsGrid("{TODAY}", [A1:B3], 0.4, 0.03)')
    assert (named[0], failed[1]) == ("#N/A Holdings", error("#VALUE!"))
    assert "oops" in addin.value("cdsError(0)")


@pytest.mark.parametrize(
    ("release", "rows"),
    [
        *(
            (release, rows)
            for release in RELEASES
            for rows in (CURVE, GRID, [["Name", "Spread"], ["Alpha", 70], ["Beta", 420]])
        ),
        ("0.2.0", HISTORY),
    ],
)
def test_the_released_strip_button_writes_what_todays_does(excel, release, rows):
    addin = released_addin(release)
    for each in (addin, excel):
        each.fill("B3", rows)
        assert each.value('StripRange([B3], "40%", "default")') == ""
    assert addin.value("[A1:Z40].Formula") == excel.value("[A1:Z40].Formula")
    assert len(addin.chart()["SeriesCollection"].parts) == len(excel.chart()["SeriesCollection"].parts) > 0


def test_the_released_check_button_says_how_a_table_is_read():
    addin = released_addin("0.2.0")
    addin.fill("A1", GRID)
    addin.run('Range("B2").Select\nCdsxlCheckRange Nothing')
    (message,) = addin.messages()
    assert "Names: 3" in message
    assert "=cdsRead(A1:F4)" in message


def test_the_first_strip_button_asks_for_install_on_a_history():
    addin = released_addin("0.1.0")
    addin.fill("A1", HISTORY)
    assert "install again" in addin.value('StripRange([A1], "40%", "default")')
    assert addin.value("ActiveSheet.UsedRange.Address") == "$A$1:$C$3"


@every_release
def test_a_released_strip_button_asks_for_install_beside_a_curve_from_bonds(release):
    addin = released_addin(release)
    addin.fill("A1", BONDS)
    assert addin.value('StripRange([A1], "40%", "default")') == ""
    assert addin.value("[L1].Value2") == error("#NAME?")
    assert "run install.cmd again" in str(addin.value("[F1:F12].Value2"))


def test_a_new_sample_on_the_first_addin_asks_for_install(office_with, tmp_path):
    with office_with("0.1.0").open(workbook(tmp_path, GRID)) as book:
        book.set_array_formula("Quotes", "H1", "=cdsRead(A1:F4)")
        book.set_array_formula("Quotes", "H2", "=cdsError(H1)")
        (result,), (reason,) = book.values("Quotes", "H1:H2")
    assert result == "Error 2029"
    assert "older than this workbook" in reason
    assert "run cdsxl install" in reason
