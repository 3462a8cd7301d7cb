"""What trades gain when quotes, rates and recoveries move, or names default. Scenarios are an axis, as names are."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Flags, Floats, Integers
from cdsxl.errors import CdsError
from cdsxl.market.conventions import BP, QuoteKind
from cdsxl.market.isda import IsdaModel
from cdsxl.market.positions import Positions
from cdsxl.market.pricing import Credit, NoFit
from cdsxl.market.rates import curve_from
from cdsxl.market.risk import Valuation, as_spreads
from cdsxl.market.stripping import Quotes, strip


class Shocks(NamedTuple):
    """The rows of a table of scenarios."""

    scenario: Integers
    maturity: Floats  # of the one quote that it moves; NaN for all
    factor: Floats
    shift: Floats  # bp, after the factor
    rate_shift: Floats  # bp
    recovery_shift: Floats
    default: Flags


class Shocked(NamedTuple):
    """Markets, with a row a scenario and a column a name."""

    # Each spread s becomes s x factor + shift. The first axis is the pillars, or has one entry that serves them all.
    factor: Floats
    shift: Floats
    spreads_moved: Flags
    rate_shift: Floats
    recovery: Floats
    defaulted: Flags

    @property
    def has_recovery(self) -> Flags:
        return (self.recovery >= 0) & (self.recovery < 1)


class Unfitted(NamedTuple):
    no_fit: NoFit
    quote: float
    kind: QuoteKind


Reasons = dict[tuple[int, int], Unfitted | CdsError]  # by scenario and name


def shocked(spreads: Quotes, shocks: Shocks, scenarios: range, reached: Iterable[tuple[Integers, Integers]]) -> Shocked:
    """The market of each scenario.

    `reached` gives the rows of these scenarios in order, a run at a time, each beside every name that it moves.
    """
    shape = len(scenarios), len(spreads.recovery)
    pillars = np.array([np.nan] if np.isnan(shocks.maturity).all() else spreads.pillars)[:, None]
    rate_shift, recovery = np.zeros(shape).ravel(), np.tile(spreads.recovery, len(scenarios))
    factor, shift = np.ones((len(pillars), len(recovery))), np.zeros((len(pillars), len(recovery)))
    defaulted = np.zeros(len(recovery), dtype=bool)
    for rows, names in reached:
        for row, curve in _in_turn(rows, (shocks.scenario[rows] - scenarios.start) * shape[1] + names):
            moves = np.isnan(shocks.maturity[row]) | (shocks.maturity[row] == pillars)
            scale = np.where(moves, shocks.factor[row], 1.0)
            factor[:, curve] *= scale
            shift[:, curve] = shift[:, curve] * scale + moves * shocks.shift[row]
            rate_shift[curve] += shocks.rate_shift[row]
            recovery[curve] += shocks.recovery_shift[row]
            defaulted[curve] |= shocks.default[row]
    factors, shifts = factor.reshape(-1, *shape), shift.reshape(-1, *shape)
    moved = (((factors != 1) | (shifts != 0)) & np.isfinite(spreads.values)[:, None]).any(axis=0)
    recovery[np.abs(recovery) < 1e-12] = 0.0  # 0.3 - 0.1 - 0.2 is a hair below zero
    return Shocked(factors, shifts, moved, rate_shift.reshape(shape), recovery.reshape(shape), defaulted.reshape(shape))


def _in_turn(rows: Integers, curves: Integers) -> Iterator[tuple[Integers, Integers]]:
    """The first row of every curve, then the second, and so on."""
    order = np.argsort(curves, kind="stable")
    rows, curves = rows[order], curves[order]
    at = np.flatnonzero(np.diff(curves, prepend=-1))
    ends = np.append(at[1:], len(curves))
    while len(at):
        yield rows[at], curves[at]
        has_more = at + 1 < ends
        at, ends = at[has_more] + 1, ends[has_more]


def gains(
    value: Valuation, held: Positions, default_fraction: Floats, spreads: Quotes, market: Shocked
) -> tuple[Floats, Reasons]:
    """The change in principal, with a row a scenario and a column a position, and why any is NaN.

    A default settles `default_fraction` of a position: all of it, or one name's part of an index.
    """
    outlives_default = np.bincount(held.names, default_fraction < 1, len(spreads.recovery)) > 0
    is_moved = market.spreads_moved | (market.rate_shift != 0) | (market.recovery != spreads.recovery)
    to_strip = is_moved & market.has_recovery & (~market.defaulted | outlives_default)
    result, reasons = _restripped(value, held, spreads, market, to_strip)
    if market.defaulted.any():
        jump = (1 - market.recovery[:, held.names]) * held.net(value.trades.notionals) - held.net(value.principal)
        rest = np.where(default_fraction < 1, (1 - default_fraction) * result, 0.0)
        result = np.where(market.defaulted[:, held.names], default_fraction * jump + rest, result)
    result[~market.has_recovery[:, held.names]] = np.nan
    return result, reasons


def _restripped(
    value: Valuation, held: Positions, spreads: Quotes, market: Shocked, chosen: Flags
) -> tuple[Floats, Reasons]:
    result, before = np.zeros((len(chosen), len(held.names))), held.net(value.principal)
    reasons: Reasons = {}
    for rate_shift, spreads_move, scenarios, pairs in _alike(market, chosen):
        row, name = np.nonzero(pairs)
        scenario, is_stripped = scenarios[row], pairs[:, held.names]
        try:
            model = _with_rates_shifted(value, rate_shift)
        except CdsError as error:
            result[scenarios] += np.where(is_stripped, np.nan, 0.0)
            reasons |= dict.fromkeys(zip(scenario.tolist(), name.tolist(), strict=True), error)
            continue
        # Rates and recovery move first, with the quotes held as given, as they are for IR01 and Recovery01.
        given = value.quotes
        values = given.values.take(name, axis=1)
        quotes = Quotes(given.kind, given.pillars, values, market.recovery[scenario, name], given.coupon[name])
        unfitted: dict[int, Unfitted] = {}
        if spreads_move:
            is_changed = (quotes.recovery != given.recovery[name]) | (rate_shift != 0)
            values = spreads.values.take(name, axis=1)
            if not given.kind.is_spread and (changed := np.flatnonzero(is_changed)).size:
                first = strip(model, quotes.of(changed), value.policy)
                values[:, changed] = as_spreads(first, quotes.of(changed)).values
                unfitted = {int(changed[at]): each for at, each in _unfitted(first, quotes.of(changed)).items()}
            factor = np.where(np.isinf(values), 1.0, market.factor[:, scenario, name])
            values = np.ascontiguousarray(values * factor + market.shift[:, scenario, name])  # for the solver's speed
            quotes = quotes._replace(kind=spreads.kind, values=values)
        credit = strip(model, quotes, value.policy)
        curves = np.zeros(pairs.shape, dtype=np.intp)
        curves[pairs] = np.arange(len(name))
        result[scenarios] += np.where(is_stripped, held.principal(credit, curves[:, held.names]) - before, 0.0)
        for column, reason in (_unfitted(credit, quotes) | unfitted).items():
            reasons[int(scenario[column]), int(name[column])] = reason
    return result, reasons


def _unfitted(credit: Credit, quotes: Quotes) -> dict[int, Unfitted]:
    return {
        name: Unfitted(no_fit, float(quotes.values[no_fit.pillar, name]), quotes.kind)
        for name, no_fit in credit.no_fits.items()
    }


def _alike(market: Shocked, chosen: Flags) -> Iterator[tuple[float, bool, Integers, Flags]]:
    """Curves that can be stripped together: their rate shift, whether their spreads move, their scenarios and names."""
    for spreads_move in (True, False):
        of_kind = chosen & (market.spreads_moved == spreads_move)
        for rate_shift in np.unique(market.rate_shift[of_kind]).tolist():
            pairs = of_kind & (market.rate_shift == rate_shift)
            scenarios = np.flatnonzero(pairs.any(axis=1))
            yield rate_shift, spreads_move, scenarios, pairs[scenarios]


def _with_rates_shifted(value: Valuation, shift: float) -> IsdaModel:
    return replace(value.model, discount=curve_from(value.rates.shifted(shift / BP))) if shift else value.model
