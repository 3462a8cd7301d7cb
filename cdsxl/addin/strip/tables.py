"""Layouts whose result is one table. It goes to the right of the inputs, which are guesses and must be seen first."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from cdsxl.addin.strip import charts
from cdsxl.addin.strip.panel import PLACEHOLDER_RATE, WIDTH, Panel, curve_recovery
from cdsxl.addin.strip.request import Request
from cdsxl.addin.strip.steps import DATE, PERCENT, YEARS_OR_DATE, Block, Steps
from cdsxl.errors import Doubt, InputError
from cdsxl.jobs import tickets
from cdsxl.jobs.bonds import curves as bonds
from cdsxl.jobs.books import value as books
from cdsxl.jobs.choices import clock_for, read_model
from cdsxl.jobs.curves import grids, history, single
from cdsxl.market.conventions import ModelName
from cdsxl.reading.describe import describe
from cdsxl.reading.quotes.trade_date import read_grid
from cdsxl.reading.values.roles import Role
from cdsxl.writing.results import Result

_UNLESS_GIVEN = "unless the table gives one"


def desk_curve(request: Request) -> Steps:
    if request.model not in (None, ModelName.ISDA):
        raise InputError(f"the model {request.model} needs a column of bond prices: add one, or choose the model isda")
    given = curve_recovery(request)
    result = single.desk_curve(request.today, request.table, given, PLACEHOLDER_RATE, request.settings)
    steps, panel = _start(request)
    date, rate, recovery = panel.input("Trade date", request.today, DATE), panel.rate(), panel.curve_recovery(given)
    formula = _call("cdsCurve", date, request.reference, recovery, rate, panel.settings(request.questions))
    table = _add_table(steps, panel, result, formula)
    for column, number_format in enumerate((DATE, PERCENT, PERCENT, "0.00", "0.0000")):
        steps.add("format", table.column(column), detail=number_format)
    steps.add("widen", table)

    dates = np.concatenate([np.full(result.margin + 1, np.nan), result.values[:, 0]])
    drawn = (np.flatnonzero(np.isfinite(result.values[:, 1])) + result.margin + 1).tolist()
    survival = charts.Curve(table.cell(result.margin, 1), table.column(1), drawn)
    charts.chart_curves(steps, panel, [survival], dates, table.column(0))
    return steps


def grid(request: Request, own_date: int | None) -> Steps:
    """Many names on one day: the table's own, if it has one."""
    name, today, settings = read_model(request.model, ModelName.ISDA), own_date or request.today, request.settings
    result = grids.grid(today, request.table, request.recovery, PLACEHOLDER_RATE, settings, None, name.value)
    _raise_any_doubt(request, result)
    steps, panel = _start(request)
    date, rate = panel.input("Trade date", today, DATE, "the table's own" if own_date else ""), panel.rate()
    recovery, model = (
        panel.input("Recovery", request.recovery, PERCENT, _UNLESS_GIVEN),
        panel.input("Model", name.value),
    )
    asked = panel.settings(request.questions)
    panel.note("The table to the right shows survival probabilities.")
    formula = _call("cdsGrid", date, request.reference, recovery, rate, asked, '"survival"', model)
    table = _add_table(steps, panel, result, formula)
    line, names = (table.column, table.row(0)) if result.across else (table.row, table.column(0))
    steps.add("format", table, detail=PERCENT)
    steps.add("format", names, detail="General")
    steps.add("format", line(result.margin), detail=YEARS_OR_DATE)
    steps.add("widen", table.column(0))

    clock = clock_for(name, int(today), settings)
    given = read_grid(request.table, request.recovery, clock, settings, history=True)
    years = np.concatenate([[np.nan], clock.times(given.points)[given.as_given]])
    whole = np.flatnonzero(np.isfinite(result.values).all(axis=1))[: charts.MOST_SERIES + 1]
    rows = [line(result.margin + 1 + row) for row in whole.tolist()]
    drawn = [charts.Curve(cells.cell(0, 0), cells, range(1, len(years))) for cells in rows]
    charts.chart_curves(steps, panel, drawn, years, None)
    return steps


def through_time(request: Request) -> Steps:
    name = read_model(request.model, ModelName.ISDA).value
    result = history.history(request.table, request.recovery, PLACEHOLDER_RATE, request.settings, "cumulative", name)
    _raise_any_doubt(request, result)
    steps, panel = _start(request)
    rate, recovery = panel.rate(), panel.input("Recovery", request.recovery, PERCENT, _UNLESS_GIVEN)
    model, asked = panel.input("Model", name), panel.settings(request.questions)
    panel.note("The table to the right shows the probability of default by maturity.")
    formula = _call("cdsHistory", request.reference, recovery, rate, asked, '"cumulative"', model)
    table = _add_table(steps, panel, result, formula, max(WIDTH, charts.history_copy_width(result)))
    steps.add("format", table, detail=PERCENT)
    steps.add("format", table.column(0), detail=DATE)
    steps.add("format", table.row(0), detail="General")
    steps.add("widen", table)
    charts.chart_history(steps, panel, table, result)
    return steps


def bond_curves(request: Request) -> Steps:
    """A curve for each name of a list of bonds."""
    curves = bonds.curve(request.today, request.table, request.recovery, PLACEHOLDER_RATE, request.settings)
    result, rows = curves.figures, curves.cells()
    _raise_any_doubt(request, replace(result, values=result.values[:, 1:]))  # a failed bond still has its maturity
    steps, panel = _start(request)
    date, rate = panel.input("Trade date", request.today, DATE), panel.rate()
    recovery = panel.input("Recovery", request.recovery, PERCENT, _UNLESS_GIVEN)
    formula = _call("cdsBondCurve", date, request.reference, recovery, rate, panel.settings(request.questions))
    table = _add_table(steps, panel, result, formula, width=len(rows[0]))
    panel.warn_of_old_addin(table)
    for column, number_format in enumerate((DATE, PERCENT, PERCENT, "0.00"), 1):
        steps.add("format", table.column(column), detail=number_format)
    steps.add("widen", table)

    rows_of_curve = defaultdict(list)
    for row in np.flatnonzero(np.isfinite(result.values[:, 1])).tolist():
        name, *cells = rows[row + 1]
        rows_of_curve[name, *cells[result.values.shape[1] :]].append(row + 1)
    drawn = [charts.Curve(table.cell(places[0], 0), table.column(2), places) for places in rows_of_curve.values()]
    charts.chart_curves(steps, panel, drawn, np.concatenate([[np.nan], result.values[:, 0]]), table.column(1))
    return steps


def book(request: Request) -> Steps:
    """The value of each trade. Only trades that carry their own quotes can be valued from one selection."""
    column_map = describe(request.table, request.settings).column_map
    if column_map and column_map.column(Role.QUOTE) is None:
        raise InputError(
            "the selection is a book of trades, with no quotes. Give it and the quotes to a formula: "
            f"=cdsBook(trade date, {request.reference}, quotes, recovery, rates)"
        )
    result = books.book(request.today, request.table, None, request.recovery, PLACEHOLDER_RATE, request.settings).result
    _raise_any_doubt(request, result)
    steps, panel = _start(request)
    date, rate = panel.input("Trade date", request.today, DATE), panel.rate()
    recovery = panel.input("Recovery", request.recovery, PERCENT, _UNLESS_GIVEN)
    formula = _call("cdsBook", date, request.reference, '""', recovery, rate, panel.settings(request.questions))
    table = _add_table(steps, panel, result, formula)
    steps.add("format", table, detail="#,##0.00")
    steps.add("format", table.row(0) if result.across else table.column(0), detail="General")
    steps.add("widen", table)
    return steps


def discount_curve(request: Request) -> Steps:
    result = tickets.discount_curve(request.today, request.table, request.settings)
    steps, panel = _start(request)
    date = panel.input("Trade date", request.today, DATE)
    formula = _call("cdsDiscountCurve", date, request.reference, panel.settings(request.questions))
    table = _add_table(steps, panel, result, formula)
    steps.add("format", table, detail="0.000000")
    steps.add("format", table.column(0), detail=DATE)
    steps.add("widen", table)
    return steps


def _raise_any_doubt(request: Request, result: Result) -> None:
    """A doubt about some rows is worth a question if it leaves no figure, or is about a vendor's mark for no quote."""
    asked = {question.setting for question in request.questions}
    for failure in result.failures.values():
        if isinstance(failure, Doubt) and failure.setting not in asked:
            if failure.setting == "not quoted" or not np.isfinite(result.values).any():
                raise failure
            asked.add(failure.setting)


def _start(request: Request) -> tuple[Steps, Panel]:
    steps = Steps()
    return steps, Panel(steps, request.corner)


def _call(function: str, *arguments: str) -> str:
    given = ",".join(arguments).removesuffix(',""')
    return f"={function}({given})"


def _add_table(
    steps: Steps, panel: Panel, result: Result, formula: str, panel_width: int = WIDTH, width: int | None = None
) -> Block:
    """The formula's block. It has the size of `result`, unless further columns give it another `width`."""
    rows = result.cells()
    table = Block(panel.corner.top, panel.corner.left + panel_width + 1, len(rows), width or len(rows[0]))
    if result.header is not None:
        steps.add("heading", (table.column if result.across else table.row)(result.margin))
    steps.add("formula", table, formula)
    panel.explain(table)
    return table
