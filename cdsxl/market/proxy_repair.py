"""Keeps a curve fit to strip when its tenors were estimated from different names."""

import numpy as np

from cdsxl.core.curves import Flags, Floats
from cdsxl.core.equations import NegativeHazard
from cdsxl.market.conventions import ModelName, PremiumDayCount, QuoteKind, Settings
from cdsxl.market.maturities import Clock
from cdsxl.market.rates import flat_curve
from cdsxl.market.stripping import Quotes, strip
from cdsxl.market.textbook import TextbookModel

# The trade date, rates and recovery are not known yet. A higher rate, a higher recovery and a later maturity each
# leave a quote less room between its floor and its ceiling, so the trial errs on that side.
_RATE, _RECOVERY, _PAST_ITS_TENOR = 0.07, 0.45, 0.26
_MODEL = TextbookModel(ModelName.CONTINUOUS, Clock(), flat_curve(_RATE), Settings(day_count=PremiumDayCount.ACT_360))


def repaired(years: Floats, spreads: Floats, quoted_names: Floats) -> Floats:
    """`spreads` has a row a tenor and a column a curve, and so has `quoted_names`, the names behind each figure.

    A curve that does not strip takes its tenors again, best quoted first, and leaves out (as NaN) any that break it.
    """
    kinked = np.flatnonzero(~_strips(years, spreads))
    if not kinked.size:
        return spreads
    kept, curves = np.full((len(years), len(kinked)), np.nan), np.arange(len(kinked))
    from_five_years = np.broadcast_to(np.abs(years - 5)[:, None], kept.shape)  # the most liquid, which settles a tie
    for tenors in np.lexsort((from_five_years, -quoted_names[:, kinked]), axis=0):
        trial = kept.copy()
        trial[tenors, curves] = spreads[tenors, kinked]
        kept = np.where(_strips(years, trial), trial, kept)
    result = spreads.copy()
    result[:, kinked] = kept
    return result


def _strips(years: Floats, spreads: Floats) -> Flags:
    fits = np.ones(spreads.shape[1], dtype=bool)
    curves, rising = np.flatnonzero((~np.isnan(spreads)).sum(axis=0) > 1), np.argsort(years)
    if curves.size:
        pillars, recovery = tuple((years[rising] + _PAST_ITS_TENOR).tolist()), np.full(len(curves), _RECOVERY)
        quotes = Quotes(QuoteKind.PAR_SPREAD, pillars, spreads[rising][:, curves], recovery, np.zeros(len(curves)))
        # Negative hazards are solved for and then judged, which is several times quicker than seeking each floor.
        fits[curves] = (strip(_MODEL, quotes, NegativeHazard.ALLOW).curves.hazards >= 0).all(axis=0)
    return fits
