"""What the Strip button is told to draw, and that its steps never stray from the room they ask for."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange

from cdsxl import udfs
from cdsxl.addin.ribbon import strip as layout
from tests.addin.every_function import EXPOSURE, HISTORY
from tests.support import BONDS, CURVE, GRID, NA, SWAPS, TRADES, assert_refused, changed, turned

HEADED = [["Maturity", "Bond price", "Spread"], *CURVE]
NO_PRICES = [["1Y", 50], ["3Y", 90], ["5Y", 120], ["7Y", 130]]
SWAPS_HEADED = [["Tenor", "Swap rate"], *SWAPS]
COURSE = [["Maturity", "Discount factor", "Alpha", "Beta"], [1, 0.97, 50, 200], [2, 0.94, 77, 240]]
LONG = [["Name", "Tenor", "Spread"], ["Alpha", "1Y", 50], ["Alpha", "5Y", 70], ["Beta", "1Y", 200], ["Beta", "5Y", 250]]
USD_BONDS, GBP_BONDS = ([[*BONDS[0], "Currency"], *([*row, each] for row in BONDS[1:])] for each in ("USD", "GBP"))
SCATTER, SCATTER_WITH_LINES, LINES = -4169, 74, 75


def steps(rows, kind, top=2, model="default"):
    planned = layout(rows, "Quotes", top, 1, True, "40%", model, 46149.0)
    return [[str(cell).replace("$", "") for cell in step[1:]] for step in planned if step[0] == kind]


def test_the_chart_leaves_out_empty_and_failed_cells():
    rows = [CURVE[0], [None] * 3, CURVE[1], CURVE[2], [4, 0.89, 1]]
    assert steps(rows, "series") == [["F2,F4:F5", "E2,E4:E5", "F1"]]


@pytest.mark.parametrize("prices", [[0.9], []])
def test_quotes_with_many_gaps_are_charted_as_far_as_one_address_reaches(prices):
    quotes = [[year / 2, *prices, 100] for year in range(1, 61)]
    rows = [row for quote in quotes for row in (quote, [None] * len(quote))]
    planned = {kind: rest for kind, *rest in layout(rows, "Quotes", 1000, 20, True, "40%", "default", 46149.0)}
    survival, maturities, _ = planned["series"]
    assert 245 < len(survival) <= 255
    assert len(maturities) <= 255
    assert survival.count(",") == maturities.count(",")
    assert planned["title"][1] == f"Survival probability: first {survival.count(',') + 1} points"


@pytest.mark.parametrize(
    ("rows", "kind"),
    [(CURVE, SCATTER_WITH_LINES), (CURVE[::-1], SCATTER), (changed(CURVE, 0, 0, "1Y"), SCATTER_WITH_LINES)],
)
def test_the_kind_of_chart_suits_the_maturities(rows, kind):
    assert steps(rows, "title")[0][2] == str(kind)


@pytest.mark.parametrize(
    ("grid", "first"), [(GRID, ["O3:R3", "H27:H30", "N3"]), (turned(GRID), ["M3:M6", "F27:F30", "M2"])]
)
def test_a_grid_is_charted_name_by_name(grid, first):
    series = steps(grid, "series")
    assert (len(series), series[0]) == (3, first)


@pytest.mark.parametrize(
    ("rows", "years"),
    [
        ([["6M", 0.99, 50], ["18M", 0.96, 70], ["10Y", 0.7, 90]], [0.5, 1.5, 10]),
        # From 7 May 2026 to 20 June of 2027, 2029, 2031 and 2036.
        (GRID, [409 / 365, 1140 / 365, 1870 / 365, 3697 / 365]),
    ],
)
def test_tenors_are_charted_against_time(rows, years):
    written = {cell: content for cell, content, _ in steps(rows, "text")}
    along = CellRange(steps(rows, "series")[0][1])
    cells = [f"{get_column_letter(column)}{row}" for row, column in along.cells]
    assert [float(written[cell]) for cell in cells] == pytest.approx(years, abs=5e-4)


def test_a_history_is_charted_against_its_dates():
    assert steps(HISTORY, "series") == [["L3:L4", "K3:K4", "L2"], ["M3:M4", "K3:K4", "M2"]]
    assert steps(HISTORY, "title")[0][1:] == ["Default probability", str(LINES)]


def test_a_history_with_gaps_is_charted_from_a_copy_that_a_chart_skips():
    rows = changed(HISTORY, 1, 1, None)
    cells, formula, _ = steps(rows, "formula")[-1]
    assert formula == "=IF(ISNUMBER(K3:M4),K3:M4,NA())"
    assert all(CellRange(part) <= CellRange(cells) for series in steps(rows, "series") for part in series[:2])


def inputs(rows):
    """Each input by its label."""
    labels = {cell: content for cell, content, _ in steps(rows, "text")}
    left = {cell: CellRange(cell) for cell, _, _ in steps(rows, "input")}
    found = {
        labels.get(f"{get_column_letter(left[cell].min_col - 1)}{left[cell].min_row}"): value
        for cell, value, _ in steps(rows, "input")
    }
    return {label: value for label, value in found.items() if label}


@pytest.mark.parametrize(
    ("rows", "questions"),
    [
        (HISTORY, ["Tenor"]),
        ([["Name", "Spread"], ["Alpha", 70], ["Beta", 420]], ["Tenor"]),
        ([[1, 0.97, 0.005], [2, 0.94, 0.007]], ["Spread unit"]),
        ([["Maturity", "Price"], ["3Y", 97.5], ["5Y", 95]], ["Quote", "Coupon"]),
        (changed(GRID, 1, 2, "NA"), ["Not quoted"]),
        (SWAPS_HEADED, ["Currency"]),
        (GRID, []),
        (BONDS, ["Currency"]),
        (GBP_BONDS, ["Bond frequency", "Bond day count", "Settlement days"]),
        (USD_BONDS, []),
    ],
)
def test_what_must_be_asked_is_left_empty(rows, questions):
    assert [label for label, value in inputs(rows).items() if value == ""] == questions


@pytest.mark.parametrize(
    ("function", "rows"),
    [
        ("cdsCurve", [["Maturity", "Spread (%)"], ["03/04/2029", 1.2], ["05/06/2031", 1.5]]),
        ("cdsCurve", [["Maturity", "Price"], ["3Y", 97.5], ["5Y", 95]]),
        ("cdsGrid", [["Name", "Spread (%)", "Recovery", "Assumed recovery"], ["A", 1.2, 0.4, 0.2], ["B", 2, 0.4, 0.3]]),
        ("cdsBondCurve", GBP_BONDS),
    ],
)
def test_all_that_a_cell_asks_for_is_asked_at_once(function, rows):
    said = str(getattr(udfs, function)(46149.0, rows, 0.4, 0.03))
    asked = [label.lower() for label, value in inputs(rows).items() if value == ""]
    assert len(asked) > 1
    assert f"{len(asked)} things need settling" in said
    assert [label for label in asked if label not in said] == []


def test_a_fault_that_no_answer_mends_is_told_in_place_of_the_question():
    rows = [["Tenor", "Spread (%)"], ["5Y", 1.2], ["5Y", 1.5]]
    assert_refused(layout(rows, "Quotes", 1, 1, True, "40%", "default", 46149.0), "same maturity")


@pytest.mark.parametrize("coupon", [0.0425, 4.25])
def test_a_list_of_bonds_gets_a_curve_and_a_line_for_each_name(coupon):
    rows = [USD_BONDS[0], *([name, day, coupon, *rest] for name, day, _, *rest in USD_BONDS[1:])]
    cells, formula, _ = steps(rows, "formula")[0]
    assert (cells, formula) == ("M2:R5", "=cdsBondCurve(H3,A2:E5,H5,H4)")
    assert steps(rows, "series") == [["O3:O4", "N3:N4", "M3"], ["O5", "N5", "M5"]]


@pytest.mark.parametrize(
    ("rows", "function"),
    [
        (EXPOSURE, "cdsCva"),
        ([["Scenario", "Spread shift"], ["Wider", 25]], "cdsScenarios"),
        ([["Name", "Rating"], ["Omega", "A"]], "cdsProxy"),
    ],
)
def test_a_table_with_no_quotes_is_pointed_to_its_formula(rows, function):
    assert_refused(layout(rows, "Quotes", 1, 1, True, "40%", "default", 46149.0), f"={function}(", "$A$1")


def test_a_table_of_one_day_is_stripped_on_that_day_and_not_today():
    rows = [["Date", "Name", "5Y"], [45000.0, "Alpha", 70], [45000.0, "Beta", 420]]
    assert inputs(rows)["Trade date"] == "45000"


def test_a_grid_with_a_row_a_day_is_a_history():
    rows = [["Date", "1Y", "5Y"], [45000.0, 50, 70], [45001.0, 51, 72]]
    assert steps(rows, "formula")[0][1].startswith("=cdsHistory(")


def test_a_curves_own_recovery_is_not_contradicted():
    assert inputs([["Tenor", "Spread", "Recovery"], ["1Y", 50, 0.25], ["5Y", 90, 0.25]])["Recovery"] == ""


def test_trades_with_no_quotes_are_pointed_to_their_formula():
    assert_refused(layout(TRADES, "Trades", 1, 1, True, "40%", "default", 46149.0), "=cdsBook(trade date, $A$1:$E$4,")


def test_a_long_grid_charts_its_first_names_and_says_so():
    grid = [GRID[0], *([f"Name {number}", *GRID[1][1:]] for number in range(50))]
    assert len(steps(grid, "series")) == 8
    assert "first 8" in steps(grid, "title")[0][1]


def test_dated_maturities_get_a_valuation_date():
    rows = [[46500.0, 0.97, 50], [48000.0, 0.86, 125]]
    assert [value for _, value, _ in steps(rows, "input")] == ["0.4", "simple", "46149.0"]


def test_a_textbook_model_is_not_swapped_for_isda_unasked():
    assert_refused(layout(NO_PRICES, "Quotes", 1, 1, True, "40%", "exact", 46149.0), "bond prices")


def test_formulas_fit_formula_array_with_the_longest_sheet_name():
    for rows in (CURVE, GRID, NO_PRICES, HISTORY, COURSE, BONDS):
        planned = layout(rows, "'" * 31, 1_000_000, 16_000, False, "40%", "isda", 46149.0)
        assert max(len(content) for kind, _, content, _ in planned if kind == "formula") <= 255


@st.composite
def selections(draw):
    rows = draw(
        st.sampled_from([CURVE, CURVE[:1], CURVE[:3], HEADED, GRID, NO_PRICES, HISTORY, COURSE, LONG, USD_BONDS])
    )
    for _ in range(draw(st.integers(0, 2))):
        place = draw(st.integers(0, len(rows) - 1)), draw(st.integers(0, len(rows[0]) - 1))
        rows = changed(rows, *place, draw(st.sampled_from([None, "", "x", "5Y", 0.0, 1.0, 9999.0, True, NA])))
    for _ in range(2):
        rows = turned([[None] * len(rows[0])] * draw(st.integers(0, 1)) + rows)
    return turned(rows) if draw(st.booleans()) else rows


@settings(max_examples=500)
@given(selections(), st.integers(1, 2), st.integers(1, 2), st.booleans(), st.sampled_from(["default", "isda"]))
def test_steps_stay_in_their_room_and_off_the_quotes_and_each_other(rows, top, left, beside, model):
    (kind, *room), *rest = layout(rows, "Quotes", top, left, beside, "40%", model, 46149.0)
    if kind != "room":
        assert_refused([[kind]], code=kind.split()[0])
        assert kind.startswith("#")
        return
    room = CellRange(room[0])
    quotes = CellRange(min_row=top, min_col=left, max_row=top + len(rows) - 1, max_col=left + len(rows[0]) - 1)
    assert not beside or room.isdisjoint(quotes)
    assert all(CellRange(cells) <= room for step in rest for cells in step[1].split(","))
    written = [
        cell for step in rest if step[0] in ("text", "input", "formula", "chart") for cell in CellRange(step[1]).cells
    ]
    assert len(written) == len(set(written))
