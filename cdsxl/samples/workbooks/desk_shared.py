"""What the sheets of Desk.xlsm share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from xlsxwriter.utility import xl_range

from cdsxl.samples.workbooks import styles
from cdsxl.samples.workbooks.cells import Argument, Call, Cells
from cdsxl.samples.workbooks.data import ILLUSTRATIVE
from cdsxl.samples.workbooks.page import Page
from cdsxl.samples.workbooks.paste_areas import overflow_warning
from cdsxl.samples.workbooks.spills import spill
from cdsxl.samples.workbooks.styles import Style
from cdsxl.writing.report_pages import Report

ROOM_FOR_TRADES = 500
ROOM_FOR_CURVES = 300
ROOM_FOR_TENORS = 11  # 6M to 30Y, as vendors quote them
WARNING_CELL = "$B$7"  # of a page of a book
CHARTED_GROUPS = 8
CHART_CELL, CHART_HEIGHT = "B14", 230  # between the total and the groups


@dataclass(frozen=True)
class Market:
    trade_date: Cells
    rates: Cells
    settings: Cells
    report_currency: Cells

    def page(
        self, report: Report, name: str, title: str, pixels: Sequence[int], *, corner: int = 0, portrait: bool = False
    ) -> Page:
        """A sheet that repeats the trade date, so that a printout has it. One that can grow says in which column."""
        page = Page(report, name, title, pixels, portrait=portrait or bool(corner))
        page.text("B3", ILLUSTRATIVE, styles.CAUTION)
        _repeat(page, (1, corner or len(pixels)), "Trade date", self.trade_date, styles.DATE)
        if not corner:
            _repeat(page, (2, len(pixels)), "Currency", self.settings.row(0).column(1), styles.GENERAL)
        return page


def _repeat(page: Page, place: tuple[int, int], label: str, cell: Cells, style: Style) -> None:
    page.text((place[0], place[1] - 1), label, styles.GENERAL)
    page.formula(place, f"={cell.seen_from(page.name)}", cell.value, style | styles.BOLD)


@dataclass(frozen=True)
class Book:
    market: Market
    trades: Cells
    quotes: Cells
    recovery: Cells

    @property
    def arguments(self) -> tuple[Cells, ...]:
        """The first five of every function of a book."""
        return self.market.trade_date, self.trades, self.quotes, self.recovery, self.market.rates

    def page(
        self, report: Report, name: str, title: str, pixels: Sequence[int], note: str, *tables: Cells, last: int = 9
    ) -> Page:
        """A sheet of results, with the note in rows 4 to 6 and a warning in row 7 if a table is too long.

        The columns after `last` are spare room.
        """
        page = self.market.page(report, name, title, pixels, corner=last)
        _repeat(page, (2, last), "Amounts in", self.market.report_currency, styles.GENERAL)
        page.paragraph(xl_range(3, 1, 5, last), note)
        page.wide_formula(
            xl_range(6, 1, 6, last), overflow_warning(self.trades, self.quotes, *tables), "", styles.ALARM
        )
        return page


def write_total_and_groups(
    page: Page, call: Callable[[Argument], Call], columns: Sequence[Style]
) -> tuple[Cells, Cells]:
    """A result in total, and by a heading that the user types. `call` takes `by`.

    The total is an error if any trade fails, or lies outside the range that is valued.
    """
    by = page.input("B8", "Group by", "Name", styles.GENERAL)
    page.paragraph("D8:H8", "Any heading of the trades or the quotes, such as Strategy or Sector.", styles.REMARK)
    whole = spill(page, "B10", call("Total").unless(WARNING_CELL), columns, 1, look=styles.BOLD)
    parts = spill(page, "B28", call(by), columns, ROOM_FOR_TRADES)
    page.explain_errors("B12:J13", whole)
    page.explain_errors("B26:J27", parts)
    return whole, parts
