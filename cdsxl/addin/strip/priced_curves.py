"""Curves with bond prices. Results go level with their quotes: right of a table that runs down, or under one across."""

import numpy as np

from cdsxl.addin.strip.charts import Curve, chart_curves
from cdsxl.addin.strip.panel import Panel, curve_recovery
from cdsxl.addin.strip.request import Request
from cdsxl.addin.strip.steps import PERCENT, YEARS_OR_DATE, Block, Steps
from cdsxl.errors import CdsError
from cdsxl.jobs.choices import read_model
from cdsxl.jobs.curves import single
from cdsxl.jobs.curves.single import StrippedCurve
from cdsxl.market.conventions import ModelName
from cdsxl.market.measures import Measure

_MEASURES = (
    ("Survival", "survivalProbability", PERCENT),
    ("Default probability", "defaultProbability", PERCENT),
    ("Hazard", "hazardRates", PERCENT),
    ("Breakeven spread", "breakevenSpread", "0.00"),
)


def one_curve(request: Request) -> Steps:
    """Four measures side by side."""
    recovery, model = curve_recovery(request), read_model(request.model, ModelName.SIMPLE).value
    curve = single.with_bond_prices(request.table, recovery, model, request.settings)
    return _lay_out(request, recovery, model, [curve], len(_MEASURES))


def course(request: Request) -> Steps:
    """The survival of each name."""
    model = read_model(request.model, ModelName.SIMPLE).value
    each = single.of_a_course(request.table, request.recovery, model, request.settings)
    return _lay_out(request, request.recovery, model, [curve for _, curve in each], 1)


def _lay_out(
    request: Request, recovery: float | None, model: str, each: list[StrippedCurve | CdsError], measures: int
) -> Steps:
    first = next(curve for curve in each if isinstance(curve, StrippedCurve))
    pillars, source = first.source.pillars, request.source
    across, header = pillars.table.across, pillars.header_row
    lines = _lines(request, 1 + measures * len(each), across)
    labels = [_label_cell(line, header, across) for line in lines]
    results = lines[0].through(labels[-1]).through(lines[-1])

    steps = Steps()
    panel = Panel(steps, Block(results.bottom + 2, results.left) if across else Block(results.top, results.right + 2))
    arguments = [request.reference, panel.curve_recovery(recovery), panel.input("Model", model)]
    if request.questions:
        arguments += ['""', panel.settings(request.questions)]
    panel.explain(lines[1])

    maturities = request.sheet_prefix + str((source.row if across else source.column)(pillars.chosen[0]))
    is_dated = any(maturity.date for maturity in first.source.maturities)
    formulas = [("Maturity", f'=IF({maturities}="","",{maturities})', YEARS_OR_DATE if is_dated else "General", 0, 0)]
    for number, (label, function, number_format) in enumerate(_MEASURES[:measures], 1):
        formulas.append((label, f"={function}({','.join(arguments)})", number_format, number, number + len(each) - 1))
    for label, formula, number_format, start, end in formulas:
        steps.add("format", lines[start].through(lines[end]).through(labels[end]), detail=number_format)
        steps.add("heading", labels[start].through(labels[end]))
        if header is None:  # otherwise the formula gives its own
            steps.add("text", labels[start], label)
        steps.add("formula", lines[start].through(lines[end]), formula)
    steps.add("widen", labels[0] if across else results)

    years, drawn = np.full(len(pillars.table.rows), np.nan), []
    for number, curve in enumerate(each, 1):
        if isinstance(curve, StrippedCurve):
            years[list(curve.source.pillars.rows)] = curve.credit.model.clock.times(curve.source.points)
            places = np.flatnonzero(np.isfinite(curve.result(Measure.SURVIVAL).values.ravel())).tolist()
            drawn.append(Curve(labels[number], lines[number], places))
    are_numbers = all(isinstance(cell, int | float) for cell in pillars.columns[0])
    on_one_scale = len({maturity.date is None for maturity in first.source.maturities}) == 1
    chart_curves(steps, panel, drawn, years, lines[0] if are_numbers and on_one_scale else None)
    return steps


def _lines(request: Request, count: int, across: bool) -> list[Block]:
    source, corner = request.source, request.corner
    if not across:
        return [Block(corner.top, corner.left + offset, source.height) for offset in range(count)]
    top, left = (source.bottom + 2, source.left) if request.beside else (corner.top, corner.left)
    return [Block(top + offset, left, 1, source.width) for offset in range(count)]


def _label_cell(line: Block, header: int | None, across: bool) -> Block:
    """The cell for a line's label: in the header, or else before the line, or after it at the edge of the sheet."""
    if across:
        return line.cell(0, header if header is not None else -1 if line.left > 1 else line.width)
    return line.cell(header if header is not None else -1 if line.top > 1 else line.height, 0)
