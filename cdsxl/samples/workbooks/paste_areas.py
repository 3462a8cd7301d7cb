"""Yellow areas for users to paste their own tables into, and the warning for a table that does not fit.

An area is styled by conditional formats and whole columns, so that a file holds no thousands of empty cells.
"""

from collections.abc import Mapping, Sequence
from datetime import date

from xlsxwriter.utility import quote_sheetname, xl_range_abs, xl_rowcol_to_cell

from cdsxl.market.dates import serial
from cdsxl.samples.workbooks import styles
from cdsxl.samples.workbooks.cells import Cells, Formula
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


def repeat_columns(page: Page, place: str, table: Cells, columns: Mapping[str, Style]) -> list[Cells]:
    """Some columns of a paste area, to tell apart the rows of the result on their right. Returns the cells of each.

    Each is found by a heading that the user can change, and is empty if the table has no such heading.
    """
    header = page.block(place, [list(columns)], [style | styles.BOLD for style in columns.values()], styles.INPUT)
    result_label = xl_rowcol_to_cell(header.top + 1, header.right + 1, col_abs=True)
    repeated = []
    for index, (heading, style) in enumerate(columns.items()):
        found = f"MATCH({header.column(index).address},{table.row(0).full_address},0)"
        cells = f"INDEX({table.body.full_address},0,{found})"
        given = table.body.column(table.rows[0].index(heading))
        saved = [[serial(cell) if isinstance(cell, date) else "" if cell is None else cell] for [cell] in given.rows]
        formula = Formula(f'IF(ISNA({found}),"",IF({cells}="","",{cells}))', saved)
        repeated.append(page.live((header.top + 1, header.left + index), formula, [style], spills=True))
        page.style_where(repeated[-1], f'{result_label}<>""', styles.RULED)
    return repeated
