"""Yellow areas for users to paste their own tables into, and the warning for a table that does not fit.

An area is styled by conditional formats and whole columns, so that a file holds no thousands of empty cells.
"""

from collections.abc import Sequence

from xlsxwriter.utility import quote_sheetname, xl_range_abs

from cdsxl.samples.workbooks import styles
from cdsxl.samples.workbooks.cells import Cells
from cdsxl.samples.workbooks.data import ILLUSTRATIVE
from cdsxl.samples.workbooks.page import Page
from cdsxl.samples.workbooks.styles import Style
from cdsxl.writing.report_pages import Report
from cdsxl.writing.results import Rows

_PASTE_AT = "B10"
_WATCHED_UP_TO = 20_000, 100  # row and column


def paste_area(page: Page, place: str, rows: Rows, columns: Sequence[Style], height: int) -> Cells:
    """A header and `height` rows, with a style for every column that there is room for."""
    filled = page.input_table(place, rows, columns[: len(rows[0])])
    area = filled.resized(height + 1, len(columns))
    page.style_columns(area.left, columns)
    page.style_where(area.body, "TRUE", styles.INPUT)
    page.style_where(area.row(0), "TRUE", styles.HEADER)
    return area


def paste_sheet(
    report: Report,
    name: str,
    title: str,
    pixels: Sequence[int],
    note: str,
    rows: Rows,
    columns: Sequence[Style],
    height: int,
) -> Cells:
    """A sheet that holds one table to paste over. The table has the sheet's name."""
    page = Page(report, name, title, pixels)
    page.text("B3", ILLUSTRATIVE, styles.CAUTION)
    table = page.named(name, paste_area(page, _PASTE_AT, rows, columns, height))
    page.paragraph(
        "B4:J6",
        f"To use your own table, delete this one's contents and paste yours at {_PASTE_AT}, header and all. There is "
        f"room for {height:,} rows and {len(columns)} columns, in any order. {note}",
    )
    page.wide_formula("B7:J9", overflow_warning(table), "", styles.ALARM)
    for row in (7, 8):
        page.sheet.set_row_pixels(row, 4)
    page.sheet.set_tab_color(styles.INPUT_TAB)
    page.sheet.freeze_panes(table.body.top, 0)
    return table


def overflow_warning(*tables: Cells) -> str:
    """A formula whose text appears when a paste has run past the foot or the right of its area."""
    warnings = []
    for table in tables:
        around = f"{quote_sheetname(table.sheet)}!{xl_range_abs(table.top, table.left, *_WATCHED_UP_TO)}"
        warning = f"{table.sheet} runs past its yellow area: insert rows or columns inside it, and paste again. "
        warnings.append(f'IF(COUNTA({around})>COUNTA({table.name}),"{warning}","")')
    return "=" + "&".join(warnings)
