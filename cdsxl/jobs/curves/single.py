"""One name's curve: the five curve functions, and cdsCurve."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cdsxl.errors import CdsError, Doubt, InputError
from cdsxl.jobs.choices import clock_for, model_for, read_model
from cdsxl.jobs.markets import read_markets, read_trade_date
from cdsxl.jobs.no_fit import explain
from cdsxl.jobs.output_maturities import OutputMaturities, asked_at, asked_beside, with_starts
from cdsxl.market.conventions import Currency, ModelName, Settings
from cdsxl.market.measures import Measure, measured, spread_and_annuity
from cdsxl.market.pricing import Credit, Model
from cdsxl.market.stripping import Quotes, strip
from cdsxl.reading.headers.binding import read_tables
from cdsxl.reading.headers.column_map import Layout
from cdsxl.reading.quotes.curve import CurveRange, bond_prices
from cdsxl.reading.quotes.detection import layout_of
from cdsxl.reading.quotes.one_curve import OneCurve, course_names, read_one_curve
from cdsxl.reading.settings import read_settings
from cdsxl.reading.values.cells import Cell
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.table import Given, Table, as_range, as_table, is_omitted
from cdsxl.writing.results import Result, Rows

_TITLES = {
    Measure.SURVIVAL: "Survival",
    Measure.HAZARD: "Hazard",
    Measure.CUMULATIVE: "Default probability",
    Measure.MARGINAL: "Marginal default probability",
    Measure.ANNUAL: "Annual default probability",
    Measure.SPREAD: "Breakeven spread",
    Measure.ANNUITY: "Risky annuity",
}
_DESK_HEADER = ("Maturity", "Survival", "Hazard", "Par spread", "Risky annuity")


class StrippedCurve(NamedTuple):
    source: CurveRange
    credit: Credit
    failure: CdsError | None  # of one pillar and all that is longer
    settings: Settings

    def result(self, measure: Measure, at: Given = None, start: Given = None) -> Result:
        """The measure at `at`, or beside each row of the input."""
        clock = self.credit.model.clock
        asked = asked_beside(self.source) if at is None else asked_at(as_range(at, "at"), clock, self.settings)
        return self.answered(asked, measure, start)

    def answered(self, asked: OutputMaturities, measure: Measure, start: Given = None) -> Result:
        clock = self.credit.model.clock
        if not is_omitted(start):
            asked = with_starts(asked, as_range(start, "start"), clock, self.settings)
        answers = measured(self.credit, measure, asked.points, asked.starts)[:, 0] if asked.points else np.empty(0)
        return asked.laid_out(answers, self.failure, _TITLES[measure])


def curve_cells(
    measure: Measure, curves: Given, recovery: Given, model: Given, at: Given, settings: Given, start: Given = None
) -> Rows:
    chosen, (table,), at = read_settings(settings), read_tables(curves=curves), None if is_omitted(at) else at
    try:
        curve = with_bond_prices(table, recovery, model, chosen)
    except InputError:
        if layout_of(table, chosen, chosen.valuation_date) is not Layout.COURSE:
            raise
        return _course_cells(of_a_course(table, recovery, model, chosen), measure, at, start)
    return curve.result(measure, at, start).cells()


def with_bond_prices(curves: Given, recovery: Given, model: Given, settings: Settings) -> StrippedCurve:
    """From three columns: maturity, bond price and quote."""
    name = read_model(model, ModelName.SIMPLE)
    clock = clock_for(name, settings.valuation_date, settings)
    curve = read_one_curve(as_table(curves, "curves"), recovery, clock, settings, with_prices=True)
    if curve.source.currency in tuple(Currency) and settings.currency is None:
        settings = replace(settings, currency=Currency(curve.source.currency))
    return _stripped(curve, model_for(name, clock, bond_prices(curve.source, clock), settings), settings)


def of_a_course(
    table: Table, recovery: Given, model: Given, settings: Settings
) -> list[tuple[Cell, StrippedCurve | CdsError]]:
    """Each name beside the one column of bond prices. One that cannot be read fails alone."""
    each: list[tuple[Cell, StrippedCurve | CdsError]] = []
    for name, its_settings in course_names(table, settings):
        try:
            each.append((name, with_bond_prices(replace(table, on_read=None), recovery, model, its_settings)))
        except CdsError as error:
            each.append((name, error))
    refusals = [curve for _, curve in each if isinstance(curve, CdsError)]
    slips = [error for error in refusals if isinstance(error, Doubt) and error.setting == "spread unit"]
    if slips or len(refusals) == len(each):
        raise (slips or refusals)[0]
    return [(name, curve.at(as_text(name)) if isinstance(curve, CdsError) else curve) for name, curve in each]


def _course_cells(
    each: Sequence[tuple[Cell, StrippedCurve | CdsError]], measure: Measure, at: Given, start: Given
) -> Rows:
    """A column a name, or a row a name if the maturities run across."""
    results = {
        index: curve.result(measure, at, start)
        for index, (_, curve) in enumerate(each)
        if not isinstance(curve, CdsError)
    }
    like = next(iter(results.values()))
    if min(like.values.shape) > 1:
        raise InputError("at: with several names, give one row or one column of maturities")
    lines = []
    for index, (name, curve) in enumerate(each):
        result = (
            replace(like, values=like.values * np.nan, failures=dict.fromkeys(range(len(like.values)), curve))
            if isinstance(curve, CdsError)
            else results[index]
        )
        lines.append(
            [
                cell
                for row in replace(result, captions=dict.fromkeys(like.captions, as_text(name))).cells()
                for cell in row
            ]
        )
    return lines if like.values.shape[1] > 1 else [list(row) for row in zip(*lines, strict=True)]


def with_rates(
    trade_date: Given, quotes: Given, recovery: Given, rates: Given, settings: Given, model: Given = None
) -> StrippedCurve:
    """From two columns, maturity and quote, or any table of one curve; and separate rates."""
    today, markets, name = read_trade_date(trade_date), read_markets(rates, settings), read_model(model, ModelName.ISDA)
    chosen, (table,) = markets.settings, read_tables(rates, quotes=quotes)
    curve = read_one_curve(table, recovery, clock_for(name, today, chosen), chosen, with_prices=False)
    return _stripped(curve, markets.on(today, curve.source.currency).model(name), chosen)


def desk_curve(trade_date: Given, quotes: Given, recovery: Given, rates: Given, settings: Given) -> Result:
    curve = with_rates(trade_date, quotes, recovery, rates, settings)
    pillars, credit, points = curve.source.pillars, curve.credit, curve.source.points
    columns = (
        np.array(points, dtype=float)[:, None],
        measured(credit, Measure.SURVIVAL, points),
        measured(credit, Measure.HAZARD, points),
        *spread_and_annuity(credit, points),
    )
    # Row for row beside the input, whose own header, if it has one, is level with ours.
    top = 0 if pillars.header_row is None else pillars.header_row + 1
    rows = [row - top for row in pillars.rows]
    values = figures = np.concatenate(columns, axis=1)
    if len(rows) < len(pillars.table.rows) - top:
        values = np.full((len(pillars.table.rows) - top, len(columns)), np.nan)
        values[rows] = figures
    failures = dict.fromkeys(rows, curve.failure) if curve.failure else {}
    blanks = frozenset(range(len(values))).difference(rows)
    return Result(values, failures, blanks, _DESK_HEADER, margin=max(top - 1, 0))


def quotes_of_curve(curve: OneCurve, settings: Settings) -> Quotes:
    source = curve.source
    return Quotes(
        settings.stripped_kind,
        tuple([source.points[entry] for entry in source.quoted]),
        np.array([source.quotes[entry] for entry in source.quoted])[:, None],
        np.array([curve.recovery]),
        np.array([curve.coupon]),
    )


def _stripped(curve: OneCurve, model: Model, settings: Settings) -> StrippedCurve:
    source, quotes = curve.source, quotes_of_curve(curve, settings)
    credit = strip(model, quotes, settings.negative_hazard)
    if not credit.no_fits:
        return StrippedCurve(source, credit, None, settings)
    no_fit = credit.no_fits[0]
    place = source.describe(source.quoted[no_fit.pillar])
    return StrippedCurve(
        source, credit, explain(no_fit, quotes.values[no_fit.pillar, 0], settings.quote_kind, settings, place), settings
    )
