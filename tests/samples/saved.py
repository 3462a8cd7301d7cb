"""What a workbook holds, as openpyxl and oletools read it. Neither had a part in writing it."""

import datetime
from pathlib import Path

import openpyxl
import pytest
from oletools.olevba import VBA_Parser
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet.formula import ArrayFormula

from tests.support import SLOPE

COMMITTED = Path(__file__).parents[2] / "workbooks"
NAMES = ["Barclays.xlsm", "HSBC.xlsm", "SelfTest.xlsm", "Desk.xlsm", "History.xlsm", "Counterparty.xlsm"]


def filled_cells(path, *, data_only):
    book = openpyxl.load_workbook(path, data_only=data_only)
    cells = ((sheet.title, cell) for sheet in book for row in sheet.iter_rows() for cell in row)
    return {(sheet, cell.coordinate): cell for sheet, cell in cells if cell.value is not None}


def saved_values(path):
    """By sheet and address, with dates as serial numbers."""
    return {place: _plain(cell.value) for place, cell in filled_cells(path, data_only=True).items()}


def near_saved_values(path):
    """The same, but equal to anything that differs only as one machine's arithmetic does from another's."""
    return {place: _near(cell) for place, cell in filled_cells(path, data_only=True).items()}


def _plain(value):
    return to_excel(value) if isinstance(value, datetime.datetime) else value


def _near(cell):
    if isinstance(cell.value, str):
        return cell.value
    if cell.parent.title == "Options" and any(
        above.value in ("Payer delta", "Receiver delta", "Gamma")
        for above in cell.parent[cell.column_letter][: cell.row]
    ):
        return pytest.approx(cell.value, abs=SLOPE)
    # Risk is the difference of two values of millions, so its noise does not shrink with it: allow 0.001 of a cent.
    amount = cell.number_format.startswith("#,##0")
    return pytest.approx(_plain(cell.value), rel=1e-10, abs=1e-5 if amount else 1e-11)


def formulas(path):
    """By sheet and the address that each fills."""
    found = {}
    for (sheet, address), cell in filled_cells(path, data_only=False).items():
        if isinstance(cell.value, ArrayFormula):
            found[sheet, cell.value.ref] = f"{{{cell.value.text}}}"
        elif cell.data_type == "f":
            found[sheet, address] = cell.value
    return found


def macros(path):
    parser = VBA_Parser(str(path))
    try:
        return {name: source for _, _, name, source in parser.extract_macros()}
    finally:
        parser.close()


def layout(path):
    """Looks, names, rules and charts, free of how one version of XlsxWriter spells its XML."""
    book = openpyxl.load_workbook(path)
    found = {"sheets": book.sheetnames, "names": {name: item.value for name, item in book.defined_names.items()}}
    for sheet in book:
        found |= {(sheet.title, cell.coordinate): _look(cell) for row in sheet.iter_rows() for cell in row}
        found[sheet.title] = {
            "widths": {column: round(size.width, 1) for column, size in sheet.column_dimensions.items()},
            "heights": {row: size.height for row, size in sheet.row_dimensions.items() if size.height},
            "merged": sorted(map(str, sheet.merged_cells.ranges)),
            "validations": [(str(v.sqref), v.formula1, v.formula2) for v in sheet.data_validations.dataValidation],
            "colouring": [(str(c.sqref), [rule.formula for rule in c.rules]) for c in sheet.conditional_formatting],
            "charts": [_chart(chart) for chart in sheet._charts],
            "orientation": sheet.page_setup.orientation,
        }
    return found


def _look(cell):
    font, place = cell.font, cell.alignment
    colours = [colour.rgb if colour and colour.type == "rgb" else None for colour in (font.color, cell.fill.fgColor)]
    return cell.number_format, font.b, font.sz, *colours, place.horizontal, place.vertical, place.wrap_text


def _chart(chart):
    title = chart.title.tx.rich.p[0].r[0].t
    axes = [(s.xVal, s.yVal) if chart.tagname == "scatterChart" else (s.cat, s.val) for s in chart.series]
    ranges = [((along.numRef or along.strRef).f, values.numRef.f) for along, values in axes]
    return chart.tagname, title, ranges, chart.anchor._from.row, chart.anchor._from.col
