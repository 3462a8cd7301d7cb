"""The model and the measure that a user names."""

from cdsxl.core.curves import DiscountCurve
from cdsxl.errors import Doubt, InputError
from cdsxl.market.calendars import holidays_for
from cdsxl.market.conventions import ModelName, Settings
from cdsxl.market.isda import IsdaModel
from cdsxl.market.maturities import Clock
from cdsxl.market.measures import Measure
from cdsxl.market.pricing import Model
from cdsxl.market.textbook import TextbookModel
from cdsxl.reading.values.cells import is_blank, read_word
from cdsxl.reading.values.table import Given, is_left_out, read_single

_MODELS = {name.value: name for name in ModelName}
_DEFAULT_MEASURES = (Measure.CUMULATIVE, Measure.MARGINAL, Measure.ANNUAL)
_GRID_MEASURES: tuple[Measure, ...] = (Measure.SURVIVAL, Measure.HAZARD, *_DEFAULT_MEASURES)
_GRID_MEASURES += (Measure.SPREAD, Measure.QUOTED_SPREAD, Measure.UPFRONT, Measure.PRICE)


def read_model(model: Given, default: ModelName) -> ModelName:
    if is_left_out(model):
        return default
    hint = "Settings have an argument of their own: check the commas. " if "=" in str(model)[:100] else ""
    return read_single(model, "model", lambda x: default if is_blank(x) else read_word(x, _MODELS, "a model", hint))


def read_default_measure(measure: Given) -> Measure:
    return _read_measure(measure, _DEFAULT_MEASURES)


def read_grid_measure(measure: Given, model: ModelName) -> Measure:
    wanted = _read_measure(measure, _GRID_MEASURES)
    if wanted.needs_coupon and model is not ModelName.ISDA:
        raise InputError(f"measure: {wanted} is an ISDA convention, so use the model isda")
    return wanted


def _read_measure(measure: Given, choices: tuple[Measure, ...]) -> Measure:
    words = {choice.value: choice for choice in choices}
    return read_single(measure, "measure", lambda x: choices[0] if is_blank(x) else read_word(x, words, "a measure"))


def clock_for(name: ModelName, today: int | None, settings: Settings) -> Clock:
    """How the model counts maturities: to standard dates for isda, and plainly from today for the others."""
    if name is not ModelName.ISDA:
        if settings.quote_kind.needs_coupon:
            raise InputError(f"settings: quote={settings.quote} is an ISDA convention, so use the model isda")
        return Clock(today)
    if today is None:
        reason = 'the model isda needs a date: add the setting "valuation date=2026-05-07", with your own'
        raise Doubt(reason, "valuation date")
    return Clock.standard(today, settings.roll)


def model_for(name: ModelName, clock: Clock, discount: DiscountCurve, settings: Settings) -> Model:
    if name is ModelName.ISDA:
        return IsdaModel(clock, discount, holidays_for(int(clock.origin), settings))
    return TextbookModel(name, clock, discount, settings)
