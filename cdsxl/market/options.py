"""Options on an index, in Pedersen's model. The steps are numbered as in docs/options.md.

T is the trade date, E the expiry, S its cash settlement and M the index's maturity. A payer buys protection.
Spreads are in bp, and values are for a notional of 1.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev
from numpy.polynomial.legendre import leggauss

from cdsxl.core.curves import Flags, Floats, Integers
from cdsxl.core.equations import NegativeHazard
from cdsxl.core.roots import roots
from cdsxl.market.conventions import BP, POINTS, QuoteKind
from cdsxl.market.dates import DAYS_A_YEAR
from cdsxl.market.isda import IsdaModel
from cdsxl.market.pricing import Credit
from cdsxl.market.stripping import Quotes, convert, strip

MAX_VOLATILITY = 3.0
_DEVIATIONS = 11.0  # of the standard normal, beyond which nothing is left to add
_NODES, _WEIGHTS = leggauss(48)
_DEGREE = 64  # of the polynomial that matches G to rounding
_DELTA_STEP, _GAMMA_STEP = 0.01, 5.0  # bp, each way


class Forward(NamedTuple):
    """By curve."""

    value: Floats  # F, as of S
    spread: Floats  # Bloomberg's ATM forward


class Risk(NamedTuple):
    """By strike. Premiums, vega and theta are in bp of notional."""

    payer: Floats
    receiver: Floats
    payer_delta: Floats
    receiver_delta: Floats
    gamma: Floats
    vega: Floats
    theta: Floats


@dataclass(frozen=True, eq=False)
class IndexOption:
    """All that options of one expiry on one index share."""

    model: IsdaModel
    expiry: int
    maturity: float
    quotes: Quotes  # the index's quoted spreads, as one name, with its coupon and recovery
    policy: NegativeHazard

    @cached_property
    def credit(self) -> Credit:
        """1. The curve."""
        return strip(self.model, self.quotes, self.policy)

    @cached_property
    def forward(self) -> Forward:
        return self._forward_on(self.credit)

    def _forward_on(self, credit: Credit) -> Forward:
        """2. The contract traded on E, if the index survives; and the losses up to then, which a payer collects."""
        model, survival = self.at_expiry, credit.curves.survival(np.array([self._years]))[0]
        curves = credit.curves.seen_from(self._years)
        pillars = tuple(np.round(self.expiry + DAYS_A_YEAR * curves.knots).tolist())
        protection, annuity = survival * Credit(model, pillars, curves, credit.loss, {}).legs([self.maturity])[:, 0]
        coupon = self.quotes.coupon.item()
        value = credit.loss * protection - coupon / BP * annuity + credit.loss * (1 - survival)
        return Forward(value, coupon + BP * value / np.where(annuity > 1e-290, annuity, np.nan))

    def _upfronts(self, spreads: Floats) -> Floats:
        """3. G, the upfront of a quoted spread that is traded on E."""
        points, _ = convert(self.at_expiry, self.traded(QuoteKind.QUOTED_SPREAD, spreads))
        return points.values.ravel() / POINTS

    def _spreads(self, upfronts: Floats) -> Floats:
        """The inverse of G, kept to the spreads that X can take."""
        spreads = convert(self.at_expiry, self.traded(QuoteKind.UPFRONT, POINTS * upfronts))[0].values[0]
        kept: Floats = np.clip(spreads, 1e-100, self.highest_spread)
        return kept

    @cached_property
    def _smooth_upfronts(self) -> Callable[[Floats], Floats]:
        """G for the integrals, which ask for it at thousands of spreads. It levels off about where x is `scale`."""
        scale = BP * self.credit.loss.item() / max(self.at_expiry.clock.time(self.maturity), 1.0)
        domain = 0.0, math.log1p(self.highest_spread / scale)
        polynomial = Chebyshev.interpolate(lambda u: self._upfronts(scale * np.expm1(u)), _DEGREE, domain).trim(1e-14)
        return lambda spreads: np.asarray(polynomial(np.log1p(spreads / scale)))

    def _mean_gain(self, log_median: Floats, v: Floats, exercise: Floats, low: Floats, high: Floats) -> Floats:
        """The mean of G(X) - g over z from `low` to `high`, where X = median x exp(v z) and z is standard normal."""
        panels = math.ceil(2 * v.max())  # G(X) rises over about 1 / v deviations
        half, total = (high - low) / (2 * panels), np.zeros(len(v))
        for panel in range(panels):
            z = low + half * (2 * panel + 1 + _NODES[:, None])
            spreads = np.exp(np.minimum(log_median + v * z, math.log(self.highest_spread)))
            total += half * (_WEIGHTS @ ((self._smooth_upfronts(spreads) - exercise) * np.exp(-z * z / 2)))
        return total / math.sqrt(2 * math.pi)

    def _log_median(self, forward: Floats, v: Floats) -> Floats:
        """4. The level of X at which the mean of G(X) is F. Strikes that share F and v share the answer."""
        pairs, which = np.unique(forward + 1j * v, return_inverse=True)
        forward, v, widest = pairs.real, pairs.imag, np.full(len(pairs), _DEVIATIONS)

        def excess(log_median: Floats, rows: Integers) -> Floats:
            return self._mean_gain(log_median, v[rows], forward[rows], -widest[rows], widest[rows])

        certain = np.log(self._spreads(forward))  # the answer if v were 0
        found = roots(excess, certain - widest * v - 0.01, certain + widest * v + 0.01)
        return np.where(np.isnan(found), certain, found)[which]  # no root: F is at an end of G, so X is certain

    def _time_value(self, forward: Floats, exercise: Floats, v: Floats) -> Floats:
        """5. The premium of the side that is out of the money. By parity, the other adds its intrinsic value."""
        v = np.maximum(v, 1e-30)
        log_median = self._log_median(forward, v)
        at_strike = np.clip((np.log(self._spreads(exercise)) - log_median) / v, -_DEVIATIONS, _DEVIATIONS)
        far_end = np.where(
            exercise > forward, _DEVIATIONS, -_DEVIATIONS
        )  # a receiver's runs down, which turns its sign
        return self._discount * np.maximum(self._mean_gain(log_median, v, exercise, at_strike, far_end), 0.0)

    def intrinsic(self, exercise: Floats, is_payer: Flags) -> Floats:
        """In bp."""
        return BP * self._discount * np.maximum(np.where(is_payer, 1, -1) * (self.forward.value - exercise), 0.0)

    def premium(self, exercise: Floats, volatility: Floats, is_payer: Flags) -> Floats:
        """In bp."""
        forward, v = self.forward.value.repeat(len(exercise)), volatility * math.sqrt(self._years)
        return self.intrinsic(exercise, is_payer) + BP * self._time_value(forward, exercise, v)

    def implied_volatility(self, exercise: Floats, premium: Floats, is_payer: Flags) -> Floats:
        """NaN unless the premium is above the intrinsic value, and at most that of the highest volatility."""

        def excess(volatility: Floats, rows: Integers) -> Floats:
            return self.premium(exercise[rows], volatility, is_payer[rows]) - premium[rows]

        found = roots(excess, np.zeros(len(premium)), MAX_VOLATILITY * (1 + 1e-9))
        return np.where(premium > self.intrinsic(exercise, is_payer) * (1 + 1e-12), found, np.nan)

    def risk(self, exercise: Floats, volatility: Floats) -> Risk:
        """Delta and gamma are NaN if their moves take the quotes to where no curve fits."""
        moves = np.add.outer([0.0, _GAMMA_STEP, -_GAMMA_STEP], [_DELTA_STEP, -_DELTA_STEP]).ravel()
        quotes = self.quotes.of(np.zeros(len(moves), dtype=np.intp))
        moved = strip(self.model, quotes._replace(values=quotes.values + moves), self.policy.once_moved)
        protection, annuity = moved.legs([self.maturity])[:, 0]
        principal = moved.loss * protection - quotes.coupon / BP * annuity
        fits = ~np.isnan(principal) & (self.quotes.values[0] + moves >= 0)

        # A row a case: as it is, a point more of volatility, a day less, and then each move of the spreads.
        today = self.forward.value.item()
        forwards = np.array([today, today, today, *np.where(fits, self._forward_on(moved).value, today)])[:, None]
        v = np.tile(volatility * math.sqrt(self._years), (len(forwards), 1))
        v[1] = (volatility + 0.01) * math.sqrt(self._years)
        v[2] = volatility * math.sqrt((self.expiry - self.model.trade_date - 1) / DAYS_A_YEAR)
        time_value = self._time_value(*map(np.ravel, np.broadcast_arrays(forwards, exercise, v))).reshape(v.shape)
        payer = time_value + self._discount * np.maximum(forwards - exercise, 0.0)
        receiver = time_value + self._discount * np.maximum(exercise - forwards, 0.0)

        rise = -np.diff(np.where(fits, principal, np.nan))[::2, None]
        payer_delta, receiver_delta = ((premium[3::2] - premium[4::2]) / rise for premium in (payer, receiver))
        gamma, (vega, theta) = payer_delta[1] - payer_delta[2], BP * (time_value[1:3] - time_value[0])
        return Risk(BP * payer[0], BP * receiver[0], payer_delta[0], receiver_delta[0], gamma, vega, theta)

    def traded(self, kind: QuoteKind, values: Floats) -> Quotes:
        """Quotes for the index's contract, with a name for each value."""
        terms = self.quotes.recovery.repeat(len(values)), self.quotes.coupon.repeat(len(values))
        return Quotes(kind, (self.maturity,), values[None], *terms)

    @cached_property
    def at_expiry(self) -> IsdaModel:
        clock, discount = replace(self.model.clock, today=self.expiry), self.model.discount.seen_from(self._years)
        return replace(self.model, clock=clock, discount=discount)

    @property
    def highest_spread(self) -> float:
        """X is capped at 100,000 bp, or less if the recovery is so high that no curve would fit that."""
        return min(1e5, 1e6 * (1 - self.quotes.recovery.item()))

    @property
    def _years(self) -> float:
        return self.model.clock.time(self.expiry)

    @cached_property
    def _discount(self) -> float:
        """P(S)."""
        return self.model.discount.factor(self.model.clock.times([self.at_expiry.settlement_date])).item()
