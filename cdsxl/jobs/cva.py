"""The cost of a counterparty's default, and the benefit of one's own: cdsCva."""

from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import InputError
from cdsxl.jobs.curves.grids import by_currency, quotes_of
from cdsxl.jobs.curves.single import quotes_of_curve
from cdsxl.jobs.markets import Market, Markets, read_markets, read_trade_date
from cdsxl.jobs.no_fit import explain
from cdsxl.market.conventions import ExposureBasis, QuoteKind, Settings
from cdsxl.market.cva import expected_cost
from cdsxl.market.maturities import Clock
from cdsxl.market.pricing import Credit
from cdsxl.market.risk import as_spreads
from cdsxl.market.stripping import Quotes, strip
from cdsxl.reading.headers.binding import read_tables
from cdsxl.reading.headers.column_map import Layout
from cdsxl.reading.headers.plausibility import zero_spread
from cdsxl.reading.quotes.detection import layout_of
from cdsxl.reading.quotes.one_curve import read_one_curve
from cdsxl.reading.quotes.trade_date import read_grid
from cdsxl.reading.tables.exposure import read_exposure
from cdsxl.reading.values.quantities import RECOVERY
from cdsxl.reading.values.table import Given, Table, is_omitted, read_single
from cdsxl.writing.results import Result, too_near_a_bound

_LABELS = ("CVA", "DVA", "Net adjustment", "CVA CS01", "DVA CS01")


class Party(NamedTuple):
    table: str
    market: Market
    quotes: Quotes
    credit: Credit

    def widened(self) -> Credit:
        """Its curve when every spread rises 1 bp, as for the CS01 of a trade."""
        model, policy = self.market.isda, self.market.settings.negative_hazard
        spreads = as_spreads(self.credit, self.quotes)
        return strip(model, spreads._replace(values=spreads.values + 1), policy.once_moved)


def cva(
    trade_date: Given,
    exposure: Given,
    quotes: Given,
    recovery: Given,
    rates: Given,
    settings: Given,
    own_quotes: Given,
    own_recovery: Given,
) -> Result:
    today, markets = read_trade_date(trade_date), read_markets(rates, settings)
    chosen, has_own = markets.settings, not is_omitted(own_quotes)
    tables = read_tables(rates, exposure=exposure, quotes=quotes, own_quotes=own_quotes)
    if chosen.first_to_default and not has_own:
        raise InputError(
            "settings: first to default=yes needs your own quotes too: give them, or leave the setting out"
        )
    profile = read_exposure(tables[0], today, chosen, with_negative=has_own)
    them, us = _party(tables[1], recovery, markets, today, profile.currency), None
    if has_own:
        stated = not is_omitted(own_recovery)
        recovered = read_single(own_recovery, "own recovery", RECOVERY.read) if stated else recovery
        us = _party(tables[2], recovered, markets, today, profile.currency or them.market.currency)

    discount = np.ones(len(profile.dates))
    if chosen.exposure is ExposureBasis.UNDISCOUNTED:
        model = markets.on(today, profile.currency or chosen.currency or them.market.currency).isda
        discount = model.discount.factor(model.clock.times(profile.dates))

    def cost_and_cs01(amounts: Floats, party: Party, other: Party | None) -> list[float]:
        survivor = other.credit if other and chosen.first_to_default else None
        cost, wider = (
            expected_cost(profile.dates, amounts * discount, chosen.exposure_timing, credit, survivor)
            for credit in (party.credit, party.widened())
        )
        return [cost, wider - cost]

    cost, cs01 = cost_and_cs01(profile.positive, them, us)
    if us is None or profile.negative is None:
        values, blanks = [cost, np.nan, -cost, cs01, np.nan], frozenset({1, 4})
    else:
        benefit, own_cs01 = cost_and_cs01(profile.negative, us, them)
        values, blanks = [cost, benefit, benefit - cost, cs01, own_cs01], frozenset()
    failures = {3: too_near_a_bound(them.table), 4: too_near_a_bound((us or them).table)}
    return Result(np.array(values)[:, None], failures, blanks, names=_LABELS)


class _PartyQuotes(NamedTuple):
    quotes: Quotes
    kind: QuoteKind  # as they were written
    currency: str
    places: list[str]  # where each stands


def _party(table: Table, recovery: Given, markets: Markets, today: int, usual_currency: str) -> Party:
    """A party's curve, from two columns or from any table that holds one curve."""
    settings = markets.settings
    clock = Clock.standard(today, settings.roll)
    is_plain = layout_of(table, settings, today) in (Layout.CURVE, Layout.CURVE_WITH_PRICES)
    quotes, kind, currency, places = (_two_columns if is_plain else _one_name)(table, recovery, clock, settings)
    if kind.is_spread and (zeros := np.flatnonzero(quotes.values[:, 0] == 0).tolist()):
        raise zero_spread(places[zeros[0]], "a CVA")
    market = markets.on(today, currency or settings.currency or usual_currency)
    credit = strip(market.isda, quotes, settings.negative_hazard)
    for no_fit in credit.no_fits.values():
        raise explain(no_fit, quotes.values[no_fit.pillar, 0], kind, settings, places[no_fit.pillar])
    return Party(table.name, market, quotes, credit)


def _two_columns(table: Table, recovery: Given, clock: Clock, settings: Settings) -> _PartyQuotes:
    curve = read_one_curve(table, recovery, clock, settings, with_prices=False)
    source = curve.source
    places = list(map(source.describe, source.quoted))
    return _PartyQuotes(quotes_of_curve(curve, settings), settings.quote_kind, source.currency, places)


def _one_name(table: Table, recovery: Given, clock: Clock, settings: Settings) -> _PartyQuotes:
    grid = read_grid(table, recovery, clock, settings, history=False)
    rows = grid.filled
    if len(rows) != 1:
        raise InputError(
            f"{table.name} has {len(rows):,} curves, but a party has one: give the header and that name's row alone"
        )
    if failure := grid.failures.get(int(rows[0])):
        raise failure
    ((currency, _),) = by_currency(grid, rows)
    places = [grid.describe(int(rows[0]), pillar) for pillar in range(len(grid.points))]
    return _PartyQuotes(quotes_of(grid, rows, settings), grid.source.kind(rows[0]), currency, places)
