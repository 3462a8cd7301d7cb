"""Counterparty.xlsm: proxy curves for unquoted names from their quoted peers, and the CVA of one of them."""

from dataclasses import dataclass

from cdsxl import udfs
from cdsxl.samples.workbooks import styles
from cdsxl.samples.workbooks.cells import Call, Cells
from cdsxl.samples.workbooks.charts import Chart, Kind, columns_of, rows_of
from cdsxl.samples.workbooks.data import ILLUSTRATIVE, TRADE_DATE, sample
from cdsxl.samples.workbooks.page import HOW_TO_USE, Page
from cdsxl.samples.workbooks.paste_areas import overflow_warning, paste_sheet
from cdsxl.samples.workbooks.spills import SPILLING, spill
from cdsxl.writing.report_pages import Report
from cdsxl.writing.results import Rows

_ROOM_FOR_PEERS = 1000
_ROOM_FOR_NAMES = 8
_ROOM_FOR_TENORS = 11
_ROOM_FOR_DATES = 600
_PIXELS = [150, *[100] * _ROOM_FOR_TENORS]
_CURVE_COLUMNS = [styles.TEXT, *[styles.SPREAD] * _ROOM_FOR_TENORS]
_ERROR_OR_COUNT = styles.figure("[<5]0.00;0")
_OWN_QUOTES: Rows = [["Tenor", "Spread (bp)"], ["1Y", 26], ["3Y", 44], ["5Y", 62], ["10Y", 88]]
_MEANINGS = (
    "Expected loss from the counterparty's default",
    "Expected gain from your own default",
    "DVA less CVA: add it to the value of the trades",
    "Change in CVA when its spreads rise 1 bp",
    "Change in DVA when your spreads rise 1 bp",
)


@dataclass(frozen=True)
class _Shared:
    trade_date: Cells
    peers: Cells
    method: Cells


def write_counterparty(report: Report) -> None:
    proxy_page = Page(report, "Proxy", "Proxy curves for unquoted names", _PIXELS, portrait=True)
    cva_page = Page(report, "CVA", "CVA of an unquoted counterparty", _PIXELS)
    shared = _write_proxy(proxy_page, _write_peers(report))
    _write_cva(cva_page, shared, _write_exposure(report))


def _write_peers(report: Report) -> Cells:
    note = "It needs a name, a column a tenor, and the columns of labels that the unquoted names have."
    columns = [*[styles.TEXT] * 4, *[styles.SPREAD] * 5, *[styles.GENERAL] * 15]
    title, pixels = "Quoted peers: par spreads in bp", [150, 60, 90, 110, *[80] * 20]
    return paste_sheet(report, "Peers", title, pixels, note, sample("peers.csv"), columns, _ROOM_FOR_PEERS)


def _write_exposure(report: Report) -> Cells:
    note = "It needs dates and EPE, and ENE for DVA. Say on the sheet CVA whether they are already discounted."
    columns = [styles.DATE | styles.TEXT, styles.AMOUNT, styles.AMOUNT, *[styles.GENERAL] * 7]
    title, rows = "Expected positive and negative exposure", sample("exposure.csv")
    return paste_sheet(report, "Exposure", title, [100] * 10, note, rows, columns, _ROOM_FOR_DATES)


def _write_proxy(page: Page, peers: Cells) -> _Shared:
    page.text("B3", ILLUSTRATIVE, styles.CAUTION)
    page.paragraph(
        "B4:K6",
        "A proxy is the spread that the names on the sheet Peers suggest for a rating, a sector and a region. It is "
        f"rough: see the leave-one-out error. {HOW_TO_USE} {SPILLING}",
    )
    page.wide_formula("B7:K7", overflow_warning(peers), "", styles.ALARM)
    trade_date = page.named("TradeDate", page.input("B8", "Trade date", TRADE_DATE, styles.DATE))
    method = page.setting("B9", "Proxy", "cross-section", styles.GENERAL)
    page.offer(method.column(1), ["cross-section", "intersection"])
    rows = sample("unquoted.csv")
    spare = [[None] * len(rows[0])] * (_ROOM_FOR_NAMES + 1 - len(rows))
    names = page.input_table("B11", [*rows, *spare], [styles.TEXT] * len(rows[0]))

    page.text("B22", "How far off each peer is, when it is left out and proxied", styles.HEADING)
    columns = [styles.TEXT, *[_ERROR_OR_COUNT] * _ROOM_FOR_TENORS]
    errors = spill(page, "B23", Call(udfs.cdsProxy, peers, names, method, "error"), columns, 3, look={})
    page.text("B28", "Proxy spreads (bp)", styles.HEADING)
    call = Call(udfs.cdsProxy, peers, names, method)
    curves = spill(page, "B30", call, _CURVE_COLUMNS, _ROOM_FOR_NAMES)
    page.explain_errors("B20:K21", errors, curves)

    charted = curves.resized(len(rows), len(call.result()[0]))
    maturities = Call(udfs.cdsMaturity, trade_date, charted.row(0).columns_from(1))
    dates = page.live("C29", maturities, [styles.DATE | styles.QUIET] * _ROOM_FOR_TENORS)
    series = rows_of(charted, *range(1, len(rows)))
    Chart(Kind.DATED, f"The first {len(series)} proxy curves (bp)", dates, series, "0", years_apart=1).draw(
        page, "F8", 580, 236, offset=16
    )
    return _Shared(trade_date, peers, method)


def _write_cva(page: Page, shared: _Shared, exposure: Cells) -> None:
    page.text("B3", ILLUSTRATIVE, styles.CAUTION)
    page.paragraph(
        "B4:K5",
        "The counterparty's curve is a proxy, by the method and on the date of the sheet Proxy. Its profile is on the "
        "sheet Exposure, and is taken to be independent of default.",
    )
    page.wide_formula("B6:K6", overflow_warning(shared.peers, exposure), "", styles.ALARM)
    name = page.input_table("B7", sample("unquoted.csv")[:2], [styles.TEXT] * 4)
    curve = spill(page, "B10", Call(udfs.cdsProxy, shared.peers, name, shared.method), _CURVE_COLUMNS, 1, look={})

    page.explain_errors("F7:K9", curve)
    recovery = page.input("B13", "Recovery", 0.4, styles.RECOVERY)
    own_recovery = page.input("B14", "Your recovery", 0.4, styles.RECOVERY)
    rate = page.input("B15", "Interest rate", 0.035, styles.PERCENT)
    choices = {
        "Exposure": ["discounted", "undiscounted"],
        "Exposure timing": ["end", "average"],
        "First to default": ["no", "yes"],
    }
    for row, (label, values) in enumerate(choices.items(), 16):
        page.offer(page.input(f"B{row}", label, values[0], styles.GENERAL), values)
    settings = Cells(page.name, 15, 1, [[label, values[0]] for label, values in choices.items()])
    page.text("B20", "Your own curve", styles.HEADING)
    own = page.input_table("B21", [*_OWN_QUOTES, *[[None, None]] * 4], [styles.TEXT, styles.SPREAD])

    call = Call(udfs.cdsCva, shared.trade_date, exposure, curve, recovery, rate, settings, own, own_recovery)
    results = page.live("F13", call.unless("$B$6"), [styles.TEXT | styles.BOLD, styles.AMOUNT | styles.BOLD])
    for row, meaning in enumerate(_MEANINGS, 13):
        page.paragraph(f"H{row}:K{row}", meaning, styles.REMARK | styles.RULED)
    page.explain_errors("F18:K19", results)
    profile = Chart(
        Kind.DATED, "Expected exposure", exposure.body.column(0), columns_of(exposure, 1, 2), "#,##0", years_apart=1
    )
    profile.draw(page, "F20", 596, 250)
