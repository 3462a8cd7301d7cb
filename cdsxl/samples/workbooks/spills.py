"""Results that grow with their inputs, and the warnings for when part of one cannot be seen.

Their room is styled by conditional formats and whole columns, so that a file holds no thousands of empty cells.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from cdsxl.samples.workbooks import styles
from cdsxl.samples.workbooks.cells import Call, Cells
from cdsxl.samples.workbooks.page import Page
from cdsxl.samples.workbooks.styles import Style

SPILLING = "Results grow with their inputs in Excel 2021 and 365. Older versions say when one is cut short."
CAN_SPILL = "ExcelSpills"  # a defined name of every workbook
CAN_SPILL_FORMULA = "=NOT(ISERROR(_xlfn.SEQUENCE(1)))"  # that function came with spilling


@dataclass(frozen=True, kw_only=True)
class Spill(Cells):
    """The room for a result."""

    call: Call
    printed: tuple[int, int] | None = None

    def warnings(self) -> list[str]:
        return [self._cut_short(), *([self._past_print_area(*self.printed)] if self.printed else [])]

    def _cut_short(self) -> str:
        """The warning that an Excel which cannot spill shows only part of the result. Only there is it called again."""
        result, corner = self.call.expression(self.sheet), xl_rowcol_to_cell(self.top, self.left)
        is_cut = f"OR(ROWS({result})>COUNTA({self.column(0).address}),COLUMNS({result})>COUNTA({self.row(0).address}))"
        warning = (
            f"The result at {corner} is cut short, as this Excel cannot spill. Select a larger range from {corner}, "
            "and press F2 and then Ctrl+Shift+Enter. "
        )
        return f'IF({CAN_SPILL},"",IFERROR(IF({is_cut},"{warning}",""),""))'

    def _past_print_area(self, height: int, width: int) -> str:
        below = xl_range_abs(self.top + height + 1, self.left, self.bottom, self.left)
        beside = xl_rowcol_to_cell(self.top, self.left + width, row_abs=True, col_abs=True)
        warning = "This result runs past the print area that was saved. To print it all, use Page Layout > Print Area. "
        runs_past = f"OR(COUNTBLANK({below})<ROWS({below}),COUNTBLANK({beside})=0)"
        # Where Excel cannot spill, a call that fails as a whole fills all its cells.
        return f'IF(ISERROR({self.resized(1, 1).address}),"",IF({runs_past},"{warning}",""))'


def spill(
    page: Page,
    place: str,
    call: Call,
    columns: Sequence[Style],
    height: int,
    look: Style | None = None,
    *,
    printed: tuple[int, int] | None = None,
) -> Spill:
    """A headed result, styled for `height` rows and for as many columns as have a style.

    The lowest result of a sheet styles its whole columns. One above it has a `look`, which its room takes cell by cell.
    One that has a row for each row of a paste area would print the empty ones too: `printed` is how many rows under the
    header, and how many columns, its sheet prints.
    """
    result = page.live(place, call, columns, headed=True, spills=True)
    room = result.resized(height + 1, len(columns))
    if look is None:
        page.style_columns(room.left, columns)
    else:
        page.block((room.body.top, room.left), room.body.rows, columns, look)
    page.style_where(room.row(0), f'{xl_rowcol_to_cell(room.top, room.left)}<>""', styles.HEADER)
    heading = xl_rowcol_to_cell(room.top, room.left, row_abs=True)
    label = xl_rowcol_to_cell(room.body.top, room.left, col_abs=True)
    page.style_where(room.body, f'AND({heading}<>"",{label}<>"")', styles.RULED)
    if printed:
        page.sheet.print_area(0, 0, room.top + printed[0], room.left + printed[1] - 1)
    return Spill(room.sheet, room.top, room.left, room.rows, call=call, printed=printed)
