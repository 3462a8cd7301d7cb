"""The bonds of Desk.xlsm: their basis to the CDS quotes, and the curves that they give by themselves."""

from cdsxl import udfs
from cdsxl.samples.workbooks import styles
from cdsxl.samples.workbooks.cells import Call, Cells
from cdsxl.samples.workbooks.charts import Chart, Kind
from cdsxl.samples.workbooks.data import sample
from cdsxl.samples.workbooks.desk_shared import Book
from cdsxl.samples.workbooks.paste_areas import overflow_warning, paste_sheet, repeat_columns
from cdsxl.samples.workbooks.spills import spill
from cdsxl.writing.report_pages import Report

_ROOM_FOR_BONDS = 200
_PRINTED_BONDS = 40
_CHARTED_BONDS = 8
_PRICE = styles.figure("0.000")
_BOND_LABELS = {"Bond ID": styles.TEXT, "Coupon": _PRICE, "Price": _PRICE}


def write_bonds(report: Report, book: Book) -> None:
    note = (
        "It needs a name, a maturity, a coupon and a clean price per 100. Tier and Currency choose the CDS curve. "
        "Outside USD and EUR, add Frequency, Day count and Settlement."
    )
    columns = [*[styles.TEXT] * 4, styles.DATE, _PRICE, _PRICE, *[styles.GENERAL] * 13]
    title, pixels = "Bonds: coupons in percent, and clean prices", [110, 130, 70, 70, 96, *[80] * 15]
    bonds = paste_sheet(report, "Bonds", title, pixels, note, sample("desk_bonds.csv"), columns, _ROOM_FOR_BONDS)
    _write_basis(report, book, bonds)
    _write_curves(report, book, bonds)


def _write_basis(report: Report, book: Book, bonds: Cells) -> None:
    market, pixels = book.market, [110, 66, 70, 140, 70, 70, 76, 80, 110, 86, 80]
    page = market.page(report, "Basis", "Basis: bonds against their CDS", pixels, corner=len(pixels))
    page.paragraph(
        "B4:L6",
        "CDS price is what each bond would cost on its curve from the sheet Quotes. The par-equivalent spread is the "
        "CDS spread that the bond's own price implies, and the basis is the CDS spread less that. A negative basis "
        "means that the bond is the cheaper. Spreads are in bp. The yellow headings repeat columns of the sheet Bonds.",
    )
    page.wide_formula("B7:L7", overflow_warning(bonds, book.quotes), "", styles.ALARM)
    page.sheet.set_row_pixels(22, 40)
    labels = repeat_columns(page, "B23", bonds, _BOND_LABELS)
    call = Call(udfs.cdsBonds, market.trade_date, bonds, book.quotes, book.recovery, market.rates, market.settings)
    columns = [styles.INDENTED, _PRICE, styles.PERCENT, styles.SPREAD, _PRICE, *[styles.SPREAD] * 3]
    values = spill(page, "E23", call, columns, _ROOM_FOR_BONDS, printed=(_PRINTED_BONDS, len(columns)))
    page.explain_errors("B21:L22", values)
    names, basis = (cells.resized(_CHARTED_BONDS, 1) for cells in (labels[0], values.body.column(len(columns) - 1)))
    Chart(Kind.COLUMNS, f"Basis (bp) of the first {_CHARTED_BONDS} bonds", names, basis, "0").draw(page, "B8", 954, 250)


def _write_curves(report: Report, book: Book, bonds: Cells) -> None:
    market, pixels = book.market, [170, *[100] * 7]
    page = market.page(report, "BondCurves", "Curves from the bonds alone", pixels, corner=len(pixels))
    page.paragraph(
        "B4:I6",
        "Each name's curve reprices its bonds, with a flat hazard rate up to each maturity. Par spreads are in bp. "
        "For a name that has no CDS, this table can serve as the quotes of any function.",
    )
    page.wide_formula("B7:I7", overflow_warning(bonds), "", styles.ALARM)
    call = Call(udfs.cdsBondCurve, market.trade_date, bonds, book.recovery, market.rates, market.settings)
    columns = [styles.TEXT, styles.DATE, styles.PERCENT, styles.PERCENT, styles.SPREAD, *[styles.GENERAL] * 3]
    curves = spill(page, "B10", call, columns, _ROOM_FOR_BONDS, printed=(_PRINTED_BONDS, len(columns)))
    page.explain_errors("B8:I9", curves)
