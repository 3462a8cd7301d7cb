"""From quotes of any kind to curves, and between quoted spreads and upfronts."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cdsxl.core.bootstrap import bootstrap, quoted_pillar
from cdsxl.core.curves import Floats, HazardCurves, Integers
from cdsxl.core.equations import Equations, NegativeHazard
from cdsxl.core.textbook import simple_hazards
from cdsxl.market.conventions import BP, POINTS, ModelName, QuoteKind
from cdsxl.market.pricing import Credit, Model, NoFit, Points, quoted_contracts

_NO_SURVIVORS = 14  # cumulative hazard, for survival under a millionth


class Quotes(NamedTuple):
    """Spreads and coupons in bp, upfronts in points. Every name has at least one quote."""

    kind: QuoteKind
    pillars: Points  # rising
    values: Floats  # a row a pillar and a column a name; NaN where not quoted
    recovery: Floats  # by name
    coupon: Floats  # by name; used by quoted spreads and upfronts only

    def of(self, names: Integers | slice) -> "Quotes":
        return Quotes(self.kind, self.pillars, self.values[:, names], self.recovery[names], self.coupon[names])


def strip(model: Model, quotes: Quotes, policy: NegativeHazard) -> Credit:
    if quotes.kind is QuoteKind.PAR_SPREAD:
        return _in_closed_form(model, quotes) or _bootstrapped(model, quotes, policy)
    if quotes.kind is QuoteKind.UPFRONT:
        return _bootstrapped(model, quotes, policy)
    if quotes.kind is QuoteKind.QUOTED_SPREAD:
        return _through_upfronts(model, quotes, policy)
    return _as_given(model, quotes, policy)


def convert(model: Model, quotes: Quotes) -> tuple[Quotes, dict[tuple[int, int], NoFit]]:
    """Quoted spreads as upfronts, or upfronts as quoted spreads, each on a flat curve of its own.

    A quote that has no counterpart becomes an infinity on its own side, with its NoFit by (pillar, name).
    """
    to_upfront = quotes.kind is QuoteKind.QUOTED_SPREAD
    result = np.full(quotes.values.shape, np.nan)
    no_fits = {}
    for pillar, maturity in enumerate(quotes.pillars):
        names = np.flatnonzero(~np.isnan(quotes.values[pillar]))
        if not names.size:
            continue
        kind = QuoteKind.PAR_SPREAD if to_upfront else QuoteKind.UPFRONT
        alone = Quotes(kind, (maturity,), quotes.values[pillar : pillar + 1], quotes.recovery, quotes.coupon).of(names)
        flat = _bootstrapped(model, alone, NegativeHazard.ERROR)
        protection, annuity = flat.legs((maturity,))[:, 0]
        result[pillar, names] = (
            points_upfront(flat.loss * protection, annuity, alone.coupon)
            if to_upfront
            else par_spread(flat.loss * protection, annuity)
        )
        for name, no_fit in flat.no_fits.items():
            result[pillar, names[name]] = np.inf if no_fit.too_high else -np.inf
            no_fits[pillar, int(names[name])] = no_fit
    return quotes._replace(kind=QuoteKind.UPFRONT if to_upfront else QuoteKind.QUOTED_SPREAD, values=result), no_fits


def convert_each(
    model: Model, kind: QuoteKind, maturities: Floats, values: Floats, recoveries: Floats, coupons: Floats
) -> Floats:
    """What `convert` gives, for contracts that each have one quote at a maturity of their own."""
    result = np.empty(len(values))
    for maturity in np.unique(maturities).tolist():
        each = np.flatnonzero(maturities == maturity)
        quotes = Quotes(kind, (maturity,), values[None, each], recoveries[each], coupons[each])
        result[each] = convert(model, quotes)[0].values[0]
    return result


def par_spread(expected_loss: Floats, annuity: Floats) -> Floats:
    """In bp. `expected_loss` is (1 - R) x protection. NaN if nobody survives to pay a premium."""
    return BP * expected_loss / np.where(np.abs(annuity) > 1e-290, annuity, np.nan)


def points_upfront(expected_loss: Floats, annuity: Floats, coupon: Floats) -> Floats:
    """Clean, and positive when the protection buyer pays."""
    return POINTS * (expected_loss - coupon / BP * annuity)


def equations_of(quotes: Quotes) -> Equations:
    """For upfronts or par spreads."""
    loss = 1 - quotes.recovery
    if quotes.kind is QuoteKind.UPFRONT:
        return Equations(loss, np.broadcast_to(quotes.coupon / BP, quotes.values.shape), quotes.values / POINTS)
    return Equations(loss, quotes.values / BP, np.where(np.isnan(quotes.values), np.nan, 0.0))


def _bootstrapped(model: Model, quotes: Quotes, policy: NegativeHazard) -> Credit:
    pillars, loss = quotes.pillars, 1 - quotes.recovery
    is_upfront = quotes.kind is QuoteKind.UPFRONT
    curves, breaches = bootstrap(quoted_contracts(model, pillars), equations_of(quotes), policy)
    if not breaches:
        return Credit(model, pillars, curves, loss, {})
    exposure = np.fmax.reduce(curves.cumulative_hazard(curves.knots), axis=0)
    no_fits = {}
    for name, breach in breaches.items():
        legs = np.array(loss[name] * breach.protection), np.array(breach.annuity)
        bound = points_upfront(*legs, quotes.coupon[name]) if is_upfront else par_spread(*legs)
        no_fits[name] = NoFit(breach.pillar, breach.too_high, float(bound), bool(exposure[name] > _NO_SURVIVORS))
    return Credit(model, pillars, curves, loss, no_fits)


def _in_closed_form(model: Model, quotes: Quotes) -> Credit | None:
    """A short cut for the commonest call of all: one `simple` curve with a bond price on each pillar."""
    if model.name is not ModelName.SIMPLE or len(quotes.recovery) != 1:
        return None
    times = tuple(map(model.clock.time, quotes.pillars))
    if times != model.discount.times:
        return None
    loss = 1 - quotes.recovery
    spreads = [spread / BP for spread in quotes.values[:, 0].tolist()]
    hazards = simple_hazards(times, model.discount.factors, spreads, loss.item(), model.accrual_rate)
    if hazards is None:
        return None
    return Credit(model, quotes.pillars, HazardCurves(np.array(times), np.array(hazards)[:, None]), loss, {})


def _through_upfronts(model: Model, quotes: Quotes, policy: NegativeHazard) -> Credit:
    credit = _bootstrapped(model, convert(model, quotes)[0], policy)
    if not credit.no_fits:
        return credit
    names, no_fits = list(credit.no_fits), list(credit.no_fits.values())
    places = [no_fit.pillar for no_fit in no_fits], np.arange(len(names))
    upfronts = np.full((len(quotes.pillars), len(names)), np.nan)
    upfronts[places] = [no_fit.bound for no_fit in no_fits]
    bounds = Quotes(QuoteKind.UPFRONT, quotes.pillars, upfronts, quotes.recovery[names], quotes.coupon[names])
    spreads = convert(model, bounds)[0].values[places].tolist()
    in_spreads = [replace(no_fit, bound=spread) for no_fit, spread in zip(no_fits, spreads, strict=True)]
    return credit._replace(no_fits=dict(zip(names, in_spreads, strict=True)))


def _as_given(model: Model, quotes: Quotes, policy: NegativeHazard) -> Credit:
    """Survival probabilities or forward hazards are the curve already."""
    knots = model.clock.times(quotes.pillars)
    hazards = np.empty(quotes.values.shape)
    time, survival = np.zeros(len(quotes.recovery)), np.ones(len(quotes.recovery))  # at the last quoted pillar
    fitting = np.ones(len(time), dtype=bool)
    no_fits = {}
    for pillar, given in enumerate(quotes.values):
        length = knots[pillar] - time
        hazard = given if quotes.kind is QuoteKind.HAZARD else (np.log(survival) - np.log(given)) / length
        if policy is NegativeHazard.ERROR:
            for name in np.flatnonzero(fitting & (hazard < 0)).tolist():
                is_survival = quotes.kind is QuoteKind.SURVIVAL
                no_fits[name] = NoFit(pillar, is_survival, float(survival[name]) if is_survival else 0.0)
                fitting[name] = False
        elif policy is NegativeHazard.FLOOR:
            hazard, given = np.maximum(hazard, 0.0), np.minimum(given, survival)
        hazards[pillar] = np.where(fitting, hazard, np.nan)
        time, survival = np.where(np.isnan(given), time, knots[pillar]), np.where(np.isnan(given), survival, given)
    hazards = np.take_along_axis(hazards, quoted_pillar(np.isnan(quotes.values)), axis=0)
    return Credit(model, quotes.pillars, HazardCurves(knots, hazards), 1 - quotes.recovery, no_fits)
