"""The model `simple` in plain cell formulas, which calculate with no add-in, beside the function's result."""

from cdsxl import udfs
from cdsxl.market.conventions import ModelName
from cdsxl.samples.workbooks import styles
from cdsxl.samples.workbooks.cells import Call, Cells
from cdsxl.samples.workbooks.page import Page
from cdsxl.writing.report_pages import Report

_SIX_PLACES = styles.figure("0.000000")
_SURVIVAL = styles.figure("0.0000%")
_COLUMNS = {
    "Maturity\nt": styles.GENERAL,
    "Bond price\nP": styles.FACTOR,
    "Spread\ns": _SIX_PLACES,
    "1. Period\nΔt": styles.GENERAL,
    "2. Numerator\nN": _SIX_PLACES,
    "3. Denominator\nD": _SIX_PLACES,
    "4. Survival\nQ": _SURVIVAL | {"bold": True},
    "5. Protection\nV": _SIX_PLACES,
    "6. Annuity\nA": _SIX_PLACES,
}
_STEPS = {
    "1. Period": ("Δt(n) = t(n) - t(n-1)", "The years since the maturity before"),
    "2. Numerator": ("N = V(n-1) - s(n) A(n-1) + L P(n) Q(n-1)", "The terms of V(n) = s(n) A(n) that are known"),
    "3. Denominator": ("D = P(n) (L + s(n) Δt(n))", "What multiplies the one unknown, Q(n)"),
    "4. Survival": ("Q(n) = N / D", "In the first row this comes to L / (L + s Δt)"),
    "5. Protection": ("V(n) = V(n-1) + L P(n) (Q(n-1) - Q(n))", "The loss is paid at the end of the period of default"),
    "6. Annuity": ("A(n) = A(n-1) + Δt(n) P(n) Q(n)", "Premium is paid at the end of a period that is survived"),
}
_TODAY_ROW = 11


def write_steps_sheet(report: Report, caution: str, curves: Cells, recovery: Cells) -> None:
    page = Page(report, "Step by step", "The model simple, step by step", [104] * 9 + [12, 132, 84])
    page.text("B3", caution, styles.CAUTION)
    page.paragraph(
        "B4:M6",
        "At each maturity, survival is the number that makes the protection worth as much as the premiums: "
        "V(n) = s(n) A(n). Columns B to J are plain formulas, so they calculate with no add-in, on a Mac and on the "
        f"web. They take the curve and the recovery from the sheet {curves.sheet}, which must hold numbers, with "
        "the shortest maturity first.",
    )
    page.paragraph("B8:C8", "Loss given default, L", styles.RULED)
    given = recovery.full_address
    loss = page.formula("D8", f"=IF(ISNUMBER({given}),1-{given},NA())", 1 - recovery.value, styles.RECOVERY)

    page.sheet.set_row_pixels(_TODAY_ROW - 2, 44)
    page.header(f"B{_TODAY_ROW - 1}", list(_COLUMNS), list(_COLUMNS.values()))
    page.block(f"B{_TODAY_ROW}", [[0, 1, None, None, None, None, 1, 0, 0]], list(_COLUMNS.values()))
    survival = _write_recursion(page, curves, loss)
    _write_comparison(page, Call(udfs.survivalProbability, curves, recovery, ModelName.SIMPLE.value), survival)

    top = _TODAY_ROW + len(survival) + 2
    page.text(f"B{top}", "The steps for row n", styles.HEADING)
    for row, (step, (formula, meaning)) in enumerate(_STEPS.items(), top + 1):
        page.text(f"B{row}", step, styles.RULED | {"bold": True})
        page.paragraph(f"C{row}:F{row}", formula, styles.RULED | {"indent": 1})
        page.paragraph(f"G{row}:M{row}", meaning, styles.REMARK | styles.RULED)


def _write_recursion(page: Page, curves: Cells, loss: Cells) -> list[float]:
    """The recursion in plain formulas. Each stands beside the same arithmetic in Python, for its saved value."""
    before, alive, protection, annuity = 0.0, 1.0, 0.0, 0.0
    survivals = []
    for index, (years, price, quote) in enumerate(curves.rows):
        n, m = _TODAY_ROW + index + 1, _TODAY_ROW + index  # this row, and the one above
        t, p, s = (curves.row(index).column(column).full_address for column in range(3))
        spread, period = quote / 10_000, years - before
        numerator = protection - spread * annuity + loss.value * price * alive
        denominator = price * (loss.value + spread * period)
        survival = numerator / denominator
        protection += loss.value * price * (alive - survival)
        annuity += period * price * survival
        cells = [
            (f"=IF(ISNUMBER({t}),{t},NA())", years),
            (f"=IF(ISNUMBER({p}),{p},NA())", price),
            (f"=IF(ISNUMBER({s}),{s}/10000,NA())", spread),
            (f"=IF(B{n}>B{m},B{n}-B{m},NA())", period),
            (f"=I{m}-D{n}*J{m}+{loss.address}*C{n}*H{m}", numerator),
            (f"=C{n}*({loss.address}+D{n}*E{n})", denominator),
            (f"=F{n}/G{n}", survival),
            (f"=I{m}+{loss.address}*C{n}*(H{m}-H{n})", protection),
            (f"=J{m}+E{n}*C{n}*H{n}", annuity),
        ]
        for column, (formula, saved), style in zip("BCDEFGHIJ", cells, _COLUMNS.values(), strict=True):
            page.formula(f"{column}{n}", formula, saved, style | styles.RULED)
        before, alive = years, survival
        survivals.append(survival)
    return survivals


def _write_comparison(page: Page, call: Call, survival: list[float]) -> None:
    page.header(f"L{_TODAY_ROW - 1}", ["The add-in's\nsurvivalProbability", "Difference"], [styles.GENERAL] * 2)
    page.block(f"L{_TODAY_ROW}", [[None, None]], [styles.GENERAL] * 2)
    function = page.live(f"L{_TODAY_ROW + 1}", call, [_SURVIVAL])
    for row, (worked, [found]) in enumerate(zip(survival, function.rows, strict=True), _TODAY_ROW + 1):
        formula = f'=IF(ISNUMBER(L{row}),ROUND(H{row}-L{row},12),"no answer")'
        page.formula(f"M{row}", formula, abs(round(worked - found, 12)), styles.GENERAL | styles.RULED)
