"""A curve from spreads and bond prices."""

from cdsxl.catalog import worksheet_function
from cdsxl.jobs.choices import read_default_measure
from cdsxl.jobs.curves.drop_in import plain_survival
from cdsxl.jobs.curves.single import curve_cells
from cdsxl.market.measures import Measure
from cdsxl.reading.values.table import is_left_out
from cdsxl.worksheet.arguments import At, Curves, DefaultMeasure, Model, Recovery, Settings, Start
from cdsxl.writing.results import Rows


@worksheet_function()
def survivalProbability(
    curves: Curves, recovery: Recovery, model: Model = None, at: At = None, settings: Settings = None
) -> Rows:
    """Probability of no default up to each maturity, stripped from CDS spreads."""
    if is_left_out(model) and is_left_out(at) and is_left_out(settings) and (rows := plain_survival(curves, recovery)):
        return rows
    return curve_cells(Measure.SURVIVAL, curves, recovery, model, at, settings)


@worksheet_function()
def hazardRates(
    curves: Curves, recovery: Recovery, model: Model = None, at: At = None, settings: Settings = None
) -> Rows:
    """Forward hazard rate a year at each maturity; on a pillar, that of the interval ending there."""
    return curve_cells(Measure.HAZARD, curves, recovery, model, at, settings)


@worksheet_function()
def breakevenSpread(
    curves: Curves,
    recovery: Recovery,
    model: Model = None,
    at: At = None,
    settings: Settings = None,
    start: Start = None,
) -> Rows:
    """Par spread in bp to each maturity, from today or from a later start."""
    return curve_cells(Measure.SPREAD, curves, recovery, model, at, settings, start)


@worksheet_function()
def defaultProbability(
    curves: Curves,
    recovery: Recovery,
    model: Model = None,
    at: At = None,
    settings: Settings = None,
    measure: DefaultMeasure = None,
) -> Rows:
    """Probability of default by each maturity: cumulative, marginal or annual."""
    return curve_cells(read_default_measure(measure), curves, recovery, model, at, settings)


@worksheet_function()
def riskyAnnuity(
    curves: Curves, recovery: Recovery, model: Model = None, at: At = None, settings: Settings = None
) -> Rows:
    """Value of a premium of 1 a year, paid until default or maturity."""
    return curve_cells(Measure.ANNUITY, curves, recovery, model, at, settings)
