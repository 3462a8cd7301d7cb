"""The shim in a real spreadsheet program: formulas call it, and the strip macro's formulas calculate."""

import datetime as dt

import pytest
from xlsxwriter.utility import xl_range

from cdsxl import udfs
from cdsxl.catalog import FUNCTIONS
from tests.addin.every_function import CALLS, HISTORY
from tests.addin.libreoffice import running_office, workbook
from tests.support import BONDS, CURVE, GRID, changed, close, column, day, turned

HEADED = [["Maturity", "Bond price", "Spread"], *CURVE]


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    with running_office(tmp_path_factory.mktemp("office")) as office:
        yield office


def block(top, left, rows):
    return xl_range(top, left, top + len(rows) - 1, left + len(rows[0]) - 1)


def test_every_function_from_a_formula(office, tmp_path):
    with office.open(workbook(tmp_path, [])) as book:
        for number, function in enumerate(FUNCTIONS):
            top, addresses = 40 * number, []
            for position, argument in enumerate(CALLS[function]):
                rows = argument if isinstance(argument, list) else [[argument]]
                addresses.append(block(top, 10 * (position + 1), rows))
                book.set("Quotes", addresses[-1], [["" if cell is None else cell for cell in row] for row in rows])
            wanted = getattr(udfs, function)(*CALLS[function])
            book.set_array_formula("Quotes", block(top, 0, wanted), f"={function}({';'.join(addresses)})")
            assert book.values("Quotes", block(top, 0, wanted)) == close(wanted)


def test_an_edited_quote_moves_the_results_and_a_bad_one_fails_from_there_on(office, tmp_path):
    with office.open(workbook(tmp_path, CURVE)) as book:
        book.set_array_formula("Quotes", "E1:E5", "=survivalProbability(A:C;0.4)")
        book.set("Quotes", "C3", 100)
        assert book.values("Quotes", "E1:E5") == close(udfs.survivalProbability(changed(CURVE, 2, 2, 100), 0.4))
        book.set("Quotes", "C3", 1)
        assert book.values("Quotes", "E1:E5") == close(udfs.survivalProbability(CURVE[:2], 0.4) + [["Error 2036"]] * 3)


def test_the_1904_date_system_is_refused(office, tmp_path):
    with office.open(workbook(tmp_path, [[44687]], date_1904=True)) as book:
        book.set_array_formula("Quotes", "B1", '=cdsMaturity(A1;"5Y")')
        assert book.values("Quotes", "B1") == [["Error 2015"]]


def test_without_the_addin_a_workbook_says_what_to_do(tmp_path):
    with running_office(tmp_path, with_addin=False) as alone, alone.open(workbook(tmp_path, CURVE)) as book:
        for cell, formula in {
            "E1": "survivalProbability(A1:C5;0.4)",
            "E2": "cdsVersion()",
            "E3": "cdsError(E1)",
        }.items():
            book.set_array_formula("Quotes", cell, f"={formula}")
        result, *advice = column(book.values("Quotes", "E1:E3"))
    assert result == "Error 2029"
    assert all("run cdsxl install" in text for text in advice)


def curve_results(rows, recovery=0.4, model=None, settings=None):
    functions = (udfs.survivalProbability, udfs.defaultProbability, udfs.hazardRates, udfs.breakevenSpread)
    results = [function(rows, recovery, model, None, settings) for function in functions]
    return close([[cell for result in results for cell in result[row]] for row in range(len(results[0]))])


def test_strip_writes_live_formulas_beside_the_table(office, tmp_path):
    with office.open(workbook(tmp_path, HEADED, "B3")) as book:
        book.strip("Quotes", "C5")
        assert book.sheet_names() == ["Quotes"]
        assert book.values("Quotes", "B3:D8") == HEADED
        assert column(book.values("Quotes", "F3:F8")) == column(HEADED)
        assert book.values("Quotes", "G3:J8") == curve_results(HEADED)
        book.set("Quotes", "D8", 130)
        book.set("Quotes", "M4:M5", [[0.25], ["exact"]])
        assert book.values("Quotes", "G3:J8") == curve_results(changed(HEADED, 5, 2, 130), 0.25, "exact")


def test_strip_spares_an_occupied_cell(office, tmp_path):
    with office.open(workbook(tmp_path, HEADED, "B3")) as book:
        book.set("Quotes", "H6", "mine")
        before = book.formulas("Quotes")
        book.strip("Quotes", "B3:D8")
        assert book.formulas("Quotes") == before
        assert book.values(book.sheet_names()[1], "C2:F7") == curve_results(HEADED)


@pytest.mark.parametrize(("corner", "results", "labels"), [("A1", "F1:I5", "E6:F6"), ("A2", "F2:I6", "E1:F1")])
def test_strip_labels_a_table_that_has_no_header(office, tmp_path, corner, results, labels):
    with office.open(workbook(tmp_path, CURVE, corner)) as book:
        book.strip("Quotes", corner)
        assert book.values("Quotes", results) == curve_results(CURVE)
        assert book.values("Quotes", labels) == [["Maturity", "Survival"]]


def test_strip_writes_under_a_table_that_runs_across(office, tmp_path):
    with office.open(workbook(tmp_path, turned(HEADED))) as book:
        book.strip("Quotes", "A1")
        assert turned(book.values("Quotes", "A6:F9")) == curve_results(HEADED)


def test_strip_finds_the_maturities_and_adds_the_date_that_isda_needs(office, tmp_path):
    rows = [["Spread", "Maturity", "Bond price"], [50, "1Y", 0.97], [125, "5Y", 0.86]]
    with office.open(workbook(tmp_path, rows)) as book:
        book.strip("Quotes", "A1", model="isda")
        assert column(book.values("Quotes", "E1:E3")) == ["Maturity", "1Y", "5Y"]
        settings = book.values("Quotes", "K4:L4")
        assert book.values("Quotes", "F1:I3") == curve_results(rows, 0.4, "isda", settings)


@pytest.mark.parametrize("rows", [GRID, turned(GRID), [["1Y", 50], ["3Y", 90], ["5Y", 120], ["7Y", 130]]])
def test_strip_recognises_a_grid_and_a_curve_with_no_prices(office, tmp_path, rows):
    left = len(rows[0]) + 1
    with office.open(workbook(tmp_path, rows)) as book:
        started = day(dt.date.today())
        book.strip("Quotes", "A1")
        inputs = xl_range(1, left, 3, left + 1)
        (_, today), *others = book.values("Quotes", inputs)
        assert started <= today <= day(dt.date.today())
        assert others == [["Flat rate", 0.03], ["Recovery", 0.4]]
        assert "=" not in str(book.formulas("Quotes", inputs))

        book.set("Quotes", xl_range(1, left + 1, 3, left + 1), [[46149], [0.01], [0.3]])
        wanted = (udfs.cdsCurve if left == 3 else udfs.cdsGrid)(46149, rows, 0.3, 0.01)
        assert book.values("Quotes", block(0, left + 6, wanted)) == close(wanted)


def test_a_stripped_history_fails_until_its_tenor_is_typed(office, tmp_path):
    with office.open(workbook(tmp_path, HISTORY)) as book:
        book.strip("Quotes", "A1")
        assert book.values("Quotes", "E5:F5") == [["Tenor", ""]]
        assert book.values("Quotes", "K1:M3") == [["Error 2015"] * 3] * 3
        book.set("Quotes", "F5", "3Y")
        assert book.values("Quotes", "K1:M3") == close(udfs.cdsHistory(HISTORY, 0.4, 0.03, "tenor=3Y", "cumulative"))
        book.set("Quotes", "E6:F6", [["spread unit", "percent"]])
        wanted = udfs.cdsHistory(HISTORY, 0.4, 0.03, "tenor=3Y; spread unit=percent", "cumulative")
        assert book.values("Quotes", "L2") == close([wanted[1][1:2]])


def test_strip_asks_the_unit_of_small_spreads_and_takes_the_answer(office, tmp_path):
    in_percent = [[years, price, spread / 1000] for years, price, spread in CURVE]
    with office.open(workbook(tmp_path, in_percent, "A2")) as book:
        book.strip("Quotes", "A2")
        assert book.values("Quotes", "K4:L4") == [["Spread unit", ""]]
        assert book.values("Quotes", "F2") == [["Error 2015"]]
        book.set("Quotes", "L4", "percent")
        assert book.values("Quotes", "F2:I6") == curve_results(in_percent, settings="spread unit=percent")


@pytest.mark.parametrize("lay_out", [list, turned])
def test_strip_gives_each_name_of_a_course_sheet_its_survival(office, tmp_path, lay_out):
    rows = [["Maturity", "Discount factor", "Alpha", "Beta"], *([*row, 2 * row[2]] for row in CURVE)]
    with office.open(workbook(tmp_path, lay_out(rows))) as book:
        book.strip("Quotes", "A1")
        found = lay_out(book.values("Quotes", "G1:H6" if lay_out is list else "A7:F8"))
    assert found[0] == ["Alpha", "Beta"]
    assert [row[:1] for row in found[1:]] == close(udfs.survivalProbability(CURVE, 0.4))


def test_strip_makes_a_grid_of_a_long_table(office, tmp_path):
    rows = [
        ["Name", "Tenor", "Spread"],
        ["Alpha", "1Y", 50],
        ["Alpha", "5Y", 70],
        ["Beta", "1Y", 200],
        ["Beta", "5Y", 250],
    ]
    with office.open(workbook(tmp_path, rows)) as book:
        book.strip("Quotes", "A1")
        book.set("Quotes", "F2", 46149)
        wanted = udfs.cdsGrid(46149, [["Name", "1Y", "5Y"], ["Alpha", 50, 70], ["Beta", 200, 250]], 0.4, 0.03)
        assert book.values("Quotes", "K1:M3") == close(wanted)


def test_stripped_bonds_fail_until_all_their_terms_are_typed(office, tmp_path):
    rows = [[*BONDS[0], "Currency"], *([*row, "GBP"] for row in BONDS[1:])]
    with office.open(workbook(tmp_path, rows)) as book:
        book.strip("Quotes", "A1")
        book.set("Quotes", "H2", 46149)
        assert book.values("Quotes", "O2") == [["Error 2015"]]
        book.set("Quotes", "H5:H7", [[1], ["ACT/ACT"], [2]])
        terms = "bond frequency=1; bond day count=ACT/ACT; settlement days=2"
        assert book.values("Quotes", "M1:R4") == close(udfs.cdsBondCurve(46149, rows, 0.4, 0.03, terms))
