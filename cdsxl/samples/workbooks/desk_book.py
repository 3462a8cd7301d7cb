"""The book of Desk.xlsm: its quotes and trades, each trade's value, and risk by group and by tenor."""

from datetime import date
from functools import partial

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from cdsxl import udfs
from cdsxl.samples.workbooks import styles
from cdsxl.samples.workbooks.cells import Call, Cells
from cdsxl.samples.workbooks.charts import Chart, Kind
from cdsxl.samples.workbooks.data import sample
from cdsxl.samples.workbooks.desk_shared import (
    CHART_CELL,
    CHART_HEIGHT,
    CHARTED_GROUPS,
    ROOM_FOR_CURVES,
    ROOM_FOR_TENORS,
    ROOM_FOR_TRADES,
    Book,
    Market,
    write_total_and_groups,
)
from cdsxl.samples.workbooks.paste_areas import paste_sheet, repeat_columns
from cdsxl.samples.workbooks.spills import spill
from cdsxl.writing.report_pages import Report
from cdsxl.writing.results import Rows

_GRID_MEASURES = ("survival", "hazard", "cumulative", "marginal", "annual")
_TRADE_COLUMNS = [*[styles.TEXT] * 6, styles.AMOUNT, styles.DATE, *[styles.GENERAL] * 3, styles.DATE]
_TRADE_COLUMNS += [styles.GENERAL] * 12
_QUOTE_COLUMNS = [*[styles.TEXT] * 4, styles.RECOVERY, *[styles.SPREAD] * 8, *[styles.GENERAL] * 37]
_VALUE_COLUMNS = [styles.TEXT, *[styles.AMOUNT] * 3, styles.SPREAD, *[styles.AMOUNT] * 4]
_VALUE_PIXELS = [170, *[104] * 8]
_PRINTED_ROWS = 60
# The columns of the trades that the book repeats, to tell its rows apart.
_TRADE_LABELS = {"Trade ID": styles.TEXT, "Side": styles.TEXT, "Notional": styles.AMOUNT, "Maturity": styles.DATE}
_TRADE_LABELS |= {"Unwind date": styles.DATE}


def write_book(report: Report, market: Market) -> Book:
    quotes = write_quotes(report, "Quotes", "Quotes: par spreads in bp", "desk_quotes.csv")
    recovery = _write_names(report, market, quotes)
    note = (
        "It needs a name, a side, a notional, a maturity and a coupon in bp. Side is buy or sell protection. Tier "
        "and Currency choose the curve; Factor and Constituents are for an index. A trade that has been closed "
        "has its Unwind date, and its Unwind upfront in points."
    )
    pixels = [70, 80, 130, 70, 70, 50, 96, 96, 64, 64, 90, 96, 110, *[88] * 11]
    trades = paste_sheet(report, "Trades", "Trades", pixels, note, _trades(), _TRADE_COLUMNS, ROOM_FOR_TRADES)
    book = Book(market, trades, quotes, recovery)
    _write_values(report, book)
    _write_risk(report, book)
    _write_buckets(report, book)
    return book


def _trades() -> Rows:
    """The sample book, and one more trade that was unwound in the week of profit and loss."""
    header, *rows = sample("desk_trades.csv")
    unwound = ["T-110", "Outright", "Elm Motors", "SNRFOR", "USD", "Buy", 4_000_000, date(2029, 6, 20), 100, None, None]
    return [
        [*header, "Unwind date", "Unwind upfront"],
        *([*row, None, None] for row in rows),
        [*unwound, date(2026, 5, 5), 2.1],
    ]


def write_quotes(report: Report, name: str, title: str, file_name: str) -> Cells:
    note = "It needs a name and a column a tenor, or a row for each name and tenor. An empty cell is not quoted."
    pixels = [130, 70, 70, 84, *[72] * 46]
    return paste_sheet(report, name, title, pixels, note, sample(file_name), _QUOTE_COLUMNS, ROOM_FOR_CURVES)


def _write_names(report: Report, market: Market, quotes: Cells) -> Cells:
    """The sheet of every name's curve. Returns its recovery, which the book uses too."""
    pixels = [170, *[90] * ROOM_FOR_TENORS]
    page = market.page(report, "Names", "Names: every curve of the quotes in one formula", pixels, corner=9)
    recovery = page.named("DefaultRecovery", page.input("B5", "Default recovery", 0.4, styles.RECOVERY))
    page.paragraph("D5:J5", "For a name with no Recovery of its own, here and in the book.", styles.REMARK)
    measure = page.input("B6", "Measure", "survival", styles.GENERAL)
    page.offer(measure, _GRID_MEASURES)
    meanings = "Survival probability, hazard rate, or default probability: cumulative, marginal or annual."
    page.paragraph("D6:J6", meanings, styles.REMARK)

    call = Call(udfs.cdsGrid, market.trade_date, quotes, recovery, market.rates, market.settings, measure)
    columns = [styles.TEXT, *[styles.PERCENT] * ROOM_FOR_TENORS]
    grid = spill(page, "B9", call, columns, ROOM_FOR_CURVES, printed=(_PRINTED_ROWS, len(columns)))
    page.explain_errors("B7:J8", grid)
    return recovery


def _write_values(report: Report, book: Book) -> None:
    note = (
        "Each trade has the same row as on the sheet Trades, and the yellow headings choose which of its columns to "
        "repeat. Principal is the clean value of the position to you. CS01 and IR01 are its change when every spread, "
        "or every swap rate, rises 1 bp, and Recovery01 its change per 1% of recovery. The par spread is in bp. "
        "A trade is 0 from its unwind date on, and the sheet PnL shows what the unwind earned."
    )
    pixels = [70, 44, 90, 90, 94, 140, 88, 76, 92, 80, 66, 60, 84, 112]
    page = book.page(report, "Book", "Book: value and risk of each trade", pixels, note, last=len(pixels))
    repeat_columns(page, f"B{book.trades.top + 1}", book.trades, _TRADE_LABELS)
    call = Call(udfs.cdsBook, *book.arguments, book.market.settings)
    corner = xl_rowcol_to_cell(book.trades.top, 1 + len(_TRADE_LABELS))
    columns = [styles.INDENTED, *_VALUE_COLUMNS[1:]]
    values = spill(page, corner, call, columns, ROOM_FOR_TRADES, printed=(_PRINTED_ROWS, len(columns)))
    page.explain_errors(xl_range(7, 1, 8, len(pixels)), values)
    page.sheet.freeze_panes(values.body.top, 0)


def _write_risk(report: Report, book: Book) -> None:
    note = (
        "The figures of the sheet Book, added up. A total shows an error unless every trade in it has a value. Its "
        "jump to default is that of all its names defaulting at once."
    )
    page = book.page(report, "Risk", "Risk: the book in total and by group", _VALUE_PIXELS, note)
    call = partial(Call, udfs.cdsBook, *book.arguments, book.market.settings)
    _, groups = write_total_and_groups(page, call, _VALUE_COLUMNS)
    first = groups.body.resized(CHARTED_GROUPS, len(_VALUE_COLUMNS))
    for title, offset in (("CS01", 0), ("Jump to default", 502)):
        figures = first.column(groups.rows[0].index(title))
        chart = Chart(Kind.COLUMNS, f"{title} of the first {CHARTED_GROUPS} groups", first.column(0), figures, "#,##0")
        chart.draw(page, CHART_CELL, 498, CHART_HEIGHT, offset=offset)


def _write_buckets(report: Report, book: Book) -> None:
    note = "The change in principal when the spreads of one tenor rise 1 bp."
    page = book.page(report, "Buckets", "CS01 by tenor", [170, *[90] * ROOM_FOR_TENORS], note)
    given = *book.arguments, book.market.settings
    call = partial(Call, udfs.cdsBuckets, *given)
    total, _ = write_total_and_groups(page, call, [styles.TEXT, *[styles.AMOUNT] * ROOM_FOR_TENORS])
    tenors, figures = (total.row(row).columns_from(1) for row in (0, 1))
    Chart(Kind.COLUMNS, "Total CS01", tenors, figures, "#,##0").draw(page, CHART_CELL, 886, CHART_HEIGHT)
