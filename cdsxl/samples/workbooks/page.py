"""A sheet of inputs and live formulas that prints one page wide. Column A is a margin."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from xlsxwriter.utility import xl_cell_to_rowcol, xl_range

from cdsxl.market.dates import serial
from cdsxl.samples.workbooks import styles
from cdsxl.samples.workbooks.cells import Call, Cells, Formula
from cdsxl.samples.workbooks.styles import Style
from cdsxl.writing.report_pages import Report
from cdsxl.writing.results import Rows

Place = str | tuple[int, int]  # "B2", or row and column from 0

HOW_TO_USE = (
    "Type in the yellow cells; everything else is a formula. #NAME? means that macros are off or that the cdsxl "
    "add-in is not installed. Until editing and macros are enabled, the figures are those saved with the file."
)
_MARGIN_PIXELS = 16
_A4 = 9


def _position(place: Place) -> tuple[int, int]:
    row, column = xl_cell_to_rowcol(place) if isinstance(place, str) else place
    return row, column


class Page:
    def __init__(
        self, report: Report, name: str, title: str | None, pixels: Sequence[int], *, portrait: bool = False
    ) -> None:
        """Adds the sheet to the workbook. `pixels` has the width of each column from B on."""
        self.report = report
        self.name = name
        self._pixels = [_MARGIN_PIXELS, *pixels]
        self.sheet = report.book.add_worksheet(name)
        self.sheet.hide_gridlines(2)
        for column, width in enumerate(self._pixels):
            self.sheet.set_column_pixels(column, column, width)
        if not portrait:
            self.sheet.set_landscape()
        self.sheet.set_paper(_A4)
        self.sheet.set_margins(left=0.5, right=0.5, top=0.6, bottom=0.7)
        self.sheet.center_horizontally()
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_footer("&L&8&F, &A")
        if title:
            self.sheet.set_row_pixels(0, 12)
            self.sheet.set_row_pixels(1, 36)
            self.text("B2", title, styles.TITLE)

    def text(self, place: Place, text: str, style: Style) -> None:
        self._write(*_position(place), text, style)

    def paragraph(self, area: str, text: str, style: Style = styles.NOTE) -> None:
        self.sheet.merge_range(area, text, self.report.style(**style))

    def block(self, place: Place, rows: Rows, columns: Sequence[Style], look: Style = styles.RULED) -> Cells:
        """Constants, with a style a column."""
        cells = Cells(self.name, *_position(place), rows)
        for row, values in enumerate(rows, cells.top):
            for column, (value, style) in enumerate(zip(values, columns, strict=True), cells.left):
                self._write(row, column, value, style | look)
        return cells

    def header(self, place: Place, titles: Sequence[str], columns: Sequence[Style]) -> Cells:
        return self.block(place, [list(titles)], columns, styles.HEADER)

    def input_table(self, place: Place, rows: Rows, columns: Sequence[Style]) -> Cells:
        """A header, then rows to type in."""
        header = self.header(place, rows[0], columns)
        self.block((header.top + 1, header.left), rows[1:], columns, styles.INPUT)
        return replace(header, rows=rows)

    def input(self, place: Place, label: str, value: Any, style: Style) -> Cells:
        """A label, and the cell on its right to type in, which is returned."""
        row, column = _position(place)
        self.text(place, label, styles.RULED)
        return self.block((row, column + 1), [[value]], [style], styles.INPUT)

    def setting(self, place: Place, label: str, value: Any, style: Style) -> Cells:
        """An input together with its label, to pass as `settings`."""
        self.input(place, label, value, style)
        return Cells(self.name, *_position(place), [[label, value]])

    def offer(self, cells: Cells, choices: Sequence[str]) -> None:
        self.sheet.data_validation(*cells.corners, {"validate": "list", "source": list(choices)})

    def named(self, name: str, cells: Cells) -> Cells:
        self.report.book.define_name(name, f"={cells.full_address}")
        return replace(cells, name=name)

    def style_columns(self, left: int, columns: Sequence[Style]) -> None:
        """Styles whole columns, but for cells that have a style of their own."""
        for column, style in enumerate(columns, left):
            self.sheet.set_column_pixels(column, column, self._pixels[column], self.report.style(**style))

    def style_where(self, cells: Cells, condition: str, style: Style) -> None:
        rule = {"type": "formula", "criteria": f"={condition}", "format": self.report.style(**style)}
        self.sheet.conditional_format(*cells.corners, rule)

    def live(
        self,
        place: Place,
        call: Call | Formula,
        columns: Sequence[Style],
        *,
        headed: bool = False,
        spills: bool = False,
    ) -> Cells:
        """An array formula, saved with what the function returns. Unless it `spills`, it keeps that size."""
        cells = Cells(self.name, *_position(place), call.result())
        columns = columns[: len(cells.rows[0])]
        look = {} if spills else styles.RULED
        first_look = styles.HEADER if headed else look
        write = self.sheet.write_dynamic_array_formula if spills else self.sheet.write_array_formula
        write(
            *cells.corners, f"={call.expression(self.name)}", self.report.style(**columns[0] | first_look), cells.value
        )
        # XlsxWriter saves zeros in the rest of the array.
        self.block((cells.top, cells.left + 1), [cells.rows[0][1:]], columns[1:], first_look)
        self.block((cells.top + 1, cells.left), cells.rows[1:], columns, look)
        return cells

    def formula(self, place: Place, formula: str, saved: Any, style: Style) -> Cells:
        """One of Excel's own formulas. The tests recalculate it, and compare that with `saved`."""
        cells = Cells(self.name, *_position(place), [[saved]])
        stored = serial(saved) if isinstance(saved, date) else saved  # XlsxWriter would store an unreadable number
        self.sheet.write_formula(cells.top, cells.left, formula, self.report.style(**style), stored)
        return cells

    def wide_formula(self, area: str, formula: str, saved: str, style: Style) -> Cells:
        self.paragraph(area, "", style)
        return self.formula(area.partition(":")[0], formula, saved, style)

    def explain_errors(self, area: str, *results: Cells) -> None:
        """Shows the results' warnings, and the reason for their first error. The area must not lie between them."""
        tops, lefts, bottoms, rights = zip(*(cells.corners for cells in results), strict=True)
        span = xl_range(min(tops), min(lefts), max(bottoms), max(rights))
        texts = [*(warning for cells in results for warning in cells.warnings()), f"cdsError({span})"]
        self.wide_formula(area, "=" + "&".join(texts), "", styles.PROBLEM)

    def _write(self, row: int, column: int, value: Any, style: Style) -> None:
        cell_format = self.report.style(**style)
        if value is None or value == "":
            self.sheet.write_blank(row, column, None, cell_format)
        elif isinstance(value, str):
            self.sheet.write_string(row, column, value, cell_format)
        else:
            self.sheet.write(row, column, value, cell_format)
