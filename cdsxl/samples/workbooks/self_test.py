"""SelfTest.xlsm: published and worked figures beside the add-in's own, each with a mark, and one verdict."""

from collections.abc import Sequence

from cdsxl import udfs
from cdsxl.samples.workbooks import styles
from cdsxl.samples.workbooks.cells import Call, Cells
from cdsxl.samples.workbooks.excel_checks import write_excel_checks
from cdsxl.samples.workbooks.page import Page
from cdsxl.samples.workbooks.published import Check, write_published_inputs
from cdsxl.samples.workbooks.worked import write_worked_inputs
from cdsxl.writing.report_pages import Report

# Saved in place of cdsVersion()'s answer. The marks wait until it has gone, so the saved figures can earn no pass.
_NEVER_ASKED = "not asked yet"
_NOT_RUN = "not run"
_CANNOT_RUN = "n/a"
_NOT_RUN_VERDICT = "NOT RUN: enable editing and macros, then press Ctrl+Alt+F9"
_FIRST_ROW = 14
_COLUMNS = [styles.TEXT, styles.TEXT, *[styles.GENERAL] * 4, {"align": "center"}]


def write_self_test(report: Report) -> None:
    page = Page(
        report,
        "Self-test",
        "cdsxl against published and worked figures",
        [110, 330, 145, 145, 145, 145, 70],
        portrait=True,
    )
    page.paragraph(
        "B3:H3",
        "Marks are given only once the add-in has answered. Until then, the figures are those saved with the file.",
    )
    page.text("B7", "Add-in", styles.TEXT | {"valign": "top"})
    version = page.wide_formula("C7:H8", "=cdsVersion()", _NEVER_ASKED, styles.WRAPPED)
    checks = [
        *write_published_inputs(report),
        _typed_spread(page),
        *write_worked_inputs(report),
        *write_excel_checks(report),
    ]

    titles = ["Source", "Figure", "Expected", "cdsxl", "Difference", "Allowed", "Mark"]
    page.header(f"B{_FIRST_ROW - 1}", titles, _COLUMNS)
    row, figures = _FIRST_ROW, []
    for check in checks:
        figures.append(_write_check(page, row, check, version))
        row += len(check.labels)
    page.explain_errors(f"B{row}:H{row + 1}", *figures)
    page.paragraph(f"B{row + 2}:H{row + 2}", "The other sheets have each example's source, inputs and conventions.")
    _write_verdict(page, f"$H${_FIRST_ROW}:$H${row - 1}", row - _FIRST_ROW)


def _typed_spread(page: Page) -> Check:
    """A check that figures saved from an earlier run cannot pass."""
    page.header("D10", ["Years", "Bond price", "Spread (bp)"], [styles.GENERAL] * 3)
    start = page.block("D11", [[5, 0.9]], [styles.GENERAL] * 2)
    spread = page.block("F11", [[250]], [styles.GENERAL], styles.INPUT)
    limits = {"validate": "decimal", "criteria": "between", "minimum": 1, "maximum": 2000}
    page.sheet.data_validation(*spread.corners, limits | {"error_message": "Type a spread from 1 to 2,000 bp."})
    page.paragraph(
        "B10:C12",
        "To see that this run is live, type another spread in the yellow cell. The add-in must strip it and give it "
        "back in the row Your spread.",
    )
    curve = Cells(page.name, start.top, start.left, [start.rows[0] + spread.rows[0]])
    call = Call(udfs.breakevenSpread, curve, "40%", "exact")
    return Check("Your spread", ["Stripped and repriced (bp)"], spread, call, 1e-6, "0.000000", "0.000000")


def _write_check(page: Page, first_row: int, check: Check, version: Cells) -> Cells:
    live = page.live(f"E{first_row}", check.call, [styles.figure(check.live_format)])
    in_full = styles.figure(check.live_format) | styles.RULED
    for index, label in enumerate(check.labels):
        row, source = first_row + index, check.expected.row(index)
        [[expected]], [found] = source.rows, live.rows[index]
        page.block(f"B{row}", [[check.source, label]], _COLUMNS[:2])
        as_printed = styles.figure(check.printed_format) | styles.RULED
        page.formula(f"D{row}", f"={source.seen_from(page.name)}", expected, as_printed)
        page.formula(f"F{row}", f"=E{row}-D{row}", found - expected, in_full)
        page.block(f"G{row}", [[check.allowed]], [in_full])
        judged = f'IF(ABS(F{row})<=G{row},"PASS","FAIL")'
        if check.needs:
            judged = f'IF({check.needs.full_address}="no","{_CANNOT_RUN}",{judged})'
        mark = f'=IFERROR(IF({version.address}="{_NEVER_ASKED}","{_NOT_RUN}",{judged}),"FAIL")'
        page.formula(f"H{row}", mark, _NOT_RUN, _COLUMNS[-1] | styles.RULED | styles.NOT_RUN | {"bold": True})
    return live


def _write_verdict(page: Page, marks: str, count: int) -> None:
    """The banner. Passes are counted against a fixed number, so that a mark that is lost or broken is a failure."""
    passes, left_out = f'COUNTIF({marks},"PASS")', f'COUNTIF({marks},"{_CANNOT_RUN}")'
    due = f"({count}-{left_out})"
    passed = f'"PASS: all "&{due}&" checks"&IF({left_out}>0," that can run here; "&{left_out}&" cannot","")'
    outcome = f'IF({passes}={due},{passed},"FAIL: "&({due}-{passes})&" of "&{due}&" checks failed")'
    verdict = f'=IF(COUNTIF({marks},"{_NOT_RUN}")={count},"{_NOT_RUN_VERDICT}",{outcome})'
    banner = styles.NOT_RUN | {"bold": True, "font_size": 16, "align": "center", "valign": "vcenter"}
    page.sheet.set_row_pixels(4, 48)
    page.wide_formula("B5:H5", verdict, _NOT_RUN_VERDICT, banner)
    _colour(page, ["B5:H5", marks])


def _colour(page: Page, areas: Sequence[str]) -> None:
    for area in areas:
        for word, style in (("PASS", styles.PASSED), ("FAIL", styles.FAILED)):
            rule = {"type": "text", "criteria": "begins with", "value": word, "format": page.report.style(**style)}
            page.sheet.conditional_format(area, rule)
