"""The sheets of Desk.xlsm that ask what the book may earn or lose: scenarios, carry, hedges, and profit and loss."""

from functools import partial

from cdsxl import udfs
from cdsxl.samples.workbooks import styles
from cdsxl.samples.workbooks.cells import Call
from cdsxl.samples.workbooks.charts import Chart, Kind, columns_of, rows_of
from cdsxl.samples.workbooks.data import EARLIER_DATE, sample
from cdsxl.samples.workbooks.desk_book import write_quotes
from cdsxl.samples.workbooks.desk_shared import (
    CHART_CELL,
    CHART_HEIGHT,
    CHARTED_GROUPS,
    ROOM_FOR_CURVES,
    ROOM_FOR_TENORS,
    WARNING_CELL,
    Book,
    write_total_and_groups,
)
from cdsxl.samples.workbooks.spills import spill
from cdsxl.writing.report_pages import Report

_ROOM_FOR_SCENARIO_ROWS = 14
_CHARTED_CURVES = 4


def write_daily(report: Report, book: Book) -> None:
    _write_scenarios(report, book)
    _write_carry(report, book)
    _write_hedges(report, book)
    _write_pnl(report, book)


def _write_scenarios(report: Report, book: Book) -> None:
    note = (
        "The change in the book's principal, with every moved curve stripped again. Name, "
        "Tenor or a label of the quotes narrows a row, and an empty cell means all. Rows with the same Scenario apply "
        "in order. Spread and rate shifts are in bp. For more room, insert rows inside the yellow table. "
        "With your own book, delete the rows and the heading Sector that do not apply to it."
    )
    page = book.page(report, "Scenarios", "Scenarios", [170, *[104] * 8], note)
    columns = [*[styles.TEXT] * 4, *[styles.GENERAL] * 5]
    rows = sample("scenarios.csv")
    spare = [[None] * len(columns)] * (_ROOM_FOR_SCENARIO_ROWS + 1 - len(rows))
    scenarios = page.input_table("B8", [*rows, *spare], columns)
    call = Call(udfs.cdsScenarios, *book.arguments, scenarios, book.market.settings).unless(WARNING_CELL)
    results = spill(page, "B26", call, [styles.TEXT, styles.AMOUNT], _ROOM_FOR_SCENARIO_ROWS)
    page.explain_errors("B23:J25", results)
    first = results.body.resized(CHARTED_GROUPS, 2)
    title = f"Change in principal in the first {CHARTED_GROUPS} scenarios"
    Chart(Kind.COLUMNS, title, first.column(0), first.column(1), "#,##0").draw(page, "D26", 708, 280, offset=16)


def _write_carry(report: Report, book: Book) -> None:
    note = (
        "What the book earns up to the horizon if its curves keep their shape. Carry is the "
        "coupon. Roll-down is the change in principal as each trade shortens along its curve."
    )
    page = book.page(report, "Carry", "Carry and roll-down", [170, *[104] * 8], note)
    horizon = page.input("I8", "Horizon", "3M", styles.DATE)
    given = *book.arguments, horizon, book.market.settings
    call = partial(Call, udfs.cdsCarry, *given)
    _, groups = write_total_and_groups(page, call, [styles.TEXT, *[styles.AMOUNT] * 3])
    first = groups.resized(CHARTED_GROUPS + 1, 4)
    title = f"Carry and roll-down of the first {CHARTED_GROUPS} groups"
    chart = Chart(Kind.COLUMNS, title, first.body.column(0), columns_of(first, 1, 2), "#,##0")
    chart.draw(page, CHART_CELL, 998, CHART_HEIGHT)


def _write_hedges(report: Report, book: Book) -> None:
    note = (
        "The notionals of standard contracts, at the quoted tenors, that take out each curve's spread risk. A positive "
        "one buys protection. The last column is the jump to default that the hedged position still has."
    )
    page = book.page(report, "Hedges", "Hedges", [170, *[108] * (ROOM_FOR_TENORS + 1)], note)
    call = Call(udfs.cdsHedge, *book.arguments, book.market.settings).unless(WARNING_CELL)
    hedges = spill(page, "B23", call, [styles.TEXT, *[styles.AMOUNT] * (ROOM_FOR_TENORS + 1)], ROOM_FOR_CURVES)
    page.explain_errors("B8:J9", hedges)
    first = hedges.resized(_CHARTED_CURVES + 1, hedges.rows[0].index("Jump to default"))
    series = rows_of(first, *range(1, _CHARTED_CURVES + 1))
    title = f"Hedges of the first {_CHARTED_CURVES} curves"
    Chart(Kind.COLUMNS, title, first.row(0).columns_from(1), series, "#,##0").draw(page, "B10", 1030, CHART_HEIGHT)


def _write_pnl(report: Report, book: Book) -> None:
    title = "Earlier quotes: the start of profit and loss"
    start_quotes = write_quotes(report, "Earlier", title, "desk_quotes_earlier.csv")
    note = (
        "From the start date, with the quotes on the sheet Earlier, to the trade date. The "
        "book is valued again after each change in turn, so nothing is left over. This sample uses the same rates "
        "on both dates. A trade done in between needs columns for its Trade date and Upfront. What an unwind "
        "brought in, less the trade's principal at the start, is under New trade."
    )
    page = book.page(report, "PnL", "Profit and loss", [170, *[104] * 8], note, start_quotes)
    start = page.input("I8", "Start date", EARLIER_DATE, styles.DATE)
    market = book.market
    quotes, rates = (start_quotes, book.quotes), (market.rates, market.rates)
    given = start, market.trade_date, book.trades, *quotes, book.recovery, *rates, market.settings
    call = partial(Call, udfs.cdsPnl, *given)
    total, _ = write_total_and_groups(page, call, [styles.TEXT, *[styles.AMOUNT] * 8])
    causes, figures = (total.row(row).columns_from(1) for row in (0, 1))
    Chart(Kind.COLUMNS, "Profit and loss by cause", causes, figures, "#,##0").draw(page, CHART_CELL, 998, CHART_HEIGHT)
