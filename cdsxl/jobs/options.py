"""Options on an index: cdsOption and cdsOptionVol."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import CdsError, InputError, NoCurveError
from cdsxl.jobs.markets import read_markets, read_trade_date
from cdsxl.jobs.no_fit import explain
from cdsxl.market.conventions import POINTS, QuoteKind, Settings
from cdsxl.market.maturities import Clock
from cdsxl.market.options import MAX_VOLATILITY, IndexOption
from cdsxl.market.stripping import Quotes, convert, strip
from cdsxl.reading.headers.binding import read_tables
from cdsxl.reading.tables.index import IndexQuotes, index_kind
from cdsxl.reading.tables.options import read_ladder, read_option_dates, read_premiums, read_underlying
from cdsxl.reading.tables.ranges import LinedUp
from cdsxl.reading.values.quantities import RECOVERY, coupon_quantity
from cdsxl.reading.values.table import Given, Place, read_single
from cdsxl.writing.results import Result, too_near_a_bound

_HEADER = ("Strike", "Forward", "Payer", "Receiver", "Payer delta", "Receiver delta", "Gamma", "Vega", "Theta")


class _Index(NamedTuple):
    option: IndexOption
    settings: Settings

    @property
    def strike_terms(self) -> tuple[float, float, Settings]:
        """What the reader needs in order to judge a strike."""
        return self.option.quotes.coupon.item(), self.option.model.clock.time(self.option.maturity), self.settings

    @property
    def forward(self) -> float:
        """As the strikes are written."""
        forward, kind = self.option.forward, index_kind(self.settings)
        points = POINTS * forward.value.item()
        return forward.spread.item() if kind.is_spread else POINTS - points if kind is QuoteKind.PRICE else points

    def exercise_prices(self, given: LinedUp) -> tuple[Floats, Mapping[Place, CdsError]]:
        """What a payer pays on exercise, for a notional of 1, with NaN for an option that fails; and the failures."""
        strikes, kind = np.where(given.readable, given.values[0], np.nan), index_kind(self.settings)
        if not kind.is_spread:
            return (POINTS - strikes if kind is QuoteKind.PRICE else strikes) / POINTS, given.failures
        points, no_fits = convert(self.option.at_expiry, self.option.traded(kind, strikes.ravel()))
        failures = dict(given.failures)
        for (_, index), no_fit in no_fits.items():
            place = divmod(index, strikes.shape[1])
            failures[place] = explain(no_fit, strikes[place], kind, self.settings, given.terms[0].place(*place))
        return np.where(np.isinf(points.values), np.nan, points.values / POINTS).reshape(strikes.shape), failures


def ladder(
    trade_date: Given,
    expiry: Given,
    maturity: Given,
    coupon: Given,
    quotes: Given,
    strike: Given,
    volatility: Given,
    recovery: Given,
    rates: Given,
    settings: Given,
) -> Result:
    """A row a strike, level with the user's own."""
    index = _read_index(trade_date, expiry, maturity, coupon, quotes, recovery, rates, settings)
    given = read_ladder(strike, volatility, *index.strike_terms)
    exercise, failures = index.exercise_prices(given)
    rows = np.flatnonzero(~np.isnan(exercise))
    values = np.full((len(exercise), len(_HEADER)), np.nan)
    values[:, 0] = given.values[0][:, 0]
    if rows.size:
        values[rows, 1] = index.forward
        values[rows, 2:] = np.transpose(index.option.risk(exercise[rows, 0], given.values[1][rows, 0]))
    reasons = dict.fromkeys(rows.tolist(), too_near_a_bound("quotes"))
    top = 0 if given.header is None else 1
    by_row = {row - top: error for row, error in [*reasons.items(), *((row, e) for (row, _), e in failures.items())]}
    return Result(values[top:], by_row, frozenset(row - top for row, _ in given.blanks), _HEADER)


def implied_volatilities(
    trade_date: Given,
    expiry: Given,
    maturity: Given,
    coupon: Given,
    quotes: Given,
    strike: Given,
    premium: Given,
    kind: Given,
    recovery: Given,
    rates: Given,
    settings: Given,
) -> Result:
    index = _read_index(trade_date, expiry, maturity, coupon, quotes, recovery, rates, settings)
    given = read_premiums(strike, premium, kind, *index.strike_terms)
    exercise, unreadable = index.exercise_prices(given)
    option, premiums, is_payer, good = index.option, given.values[1], given.values[2] == 1, ~np.isnan(exercise)
    values, failures = np.full(good.shape, np.nan), dict(unreadable)
    values[good] = option.implied_volatility(exercise[good], premiums[good], is_payer[good])
    if (unsolved := good & np.isnan(values)).any():
        floors = option.intrinsic(exercise[unsolved], is_payer[unsolved])
        ceilings = option.premium(exercise[unsolved], np.full(len(floors), MAX_VOLATILITY), is_payer[unsolved])
        for (row, column), floor, ceiling in zip(np.argwhere(unsolved).tolist(), floors, ceilings, strict=True):
            place = given.terms[1].place(row, column)
            failures[row, column] = _no_volatility(premiums[row, column], floor, ceiling).at(place)
    return Result(values, failures, given.blanks, captions={given.header: "Volatility"} if given.header else {})


def _no_volatility(premium: float, floor: float, ceiling: float) -> NoCurveError:
    if premium > ceiling * (1 + 1e-12):
        bound = f"above the ceiling of {ceiling:.4f} bp, which a volatility of {MAX_VOLATILITY:.0%} gives"
    else:
        bound = f"not above the intrinsic value of {floor:.4f} bp, so no volatility gives it"
    return NoCurveError(f"{premium:.12g} bp is {bound}. Check the strike, the kind, and that the premium is in bp")


def _read_index(
    trade_date: Given,
    expiry: Given,
    maturity: Given,
    coupon: Given,
    quotes: Given,
    recovery: Given,
    rates: Given,
    settings: Given,
) -> _Index:
    today, markets = read_trade_date(trade_date), read_markets(rates, settings)
    chosen, table = markets.settings, read_tables(rates, quotes=quotes)[0]
    clock = Clock.standard(today, chosen.roll)
    expires, end = read_option_dates(expiry, maturity, clock)
    running = read_single(coupon, "coupon", coupon_quantity(chosen.spread_unit).read)
    recovered = read_single(recovery, "recovery", RECOVERY.read)
    given = read_underlying(table, end, running, recovered, clock, chosen)

    model, entries = markets.on(today, given.currency).isda, _entries_up_to(given, end)
    pillars = tuple(given.maturities[entry] for entry in entries)
    curve = Quotes(given.kind, pillars, given.quotes[entries, None], np.array([recovered]), np.array([running]))
    for no_fit in strip(model, curve, chosen.negative_hazard).no_fits.values():
        entry = entries[no_fit.pillar]
        raise explain(no_fit, given.quotes[entry], index_kind(chosen), chosen, given.places[entry])
    if not given.kind.is_spread:
        curve, no_fits = convert(model, curve)
        for (pillar, _), no_fit in no_fits.items():
            entry = entries[pillar]
            raise explain(no_fit, given.quotes[entry], index_kind(chosen), chosen, given.places[entry])
    return _Index(IndexOption(model, expires, end, curve, chosen.negative_hazard), chosen)


def _entries_up_to(given: IndexQuotes, maturity: float) -> list[int]:
    """The quotes that the index's value depends on, shortest first. A longer one may be bad, and does no harm."""
    entries = []
    for entry in np.argsort(given.maturities).tolist():
        if entry in given.failures:
            raise given.failures[entry]
        if not np.isnan(given.quotes[entry]):
            entries.append(entry)
            if given.maturities[entry] >= maturity:
                break
    if not entries:
        raise InputError("quotes has no quote of the index: give one, alone or beside its maturity")
    return entries
