"""An index against its names: cdsIndex and cdsIndexCurves."""

from dataclasses import dataclass

import numpy as np

from cdsxl.core.curves import Floats, HazardCurves, Integers
from cdsxl.errors import CdsError, InputError, NoCurveError
from cdsxl.jobs.curves.grids import by_currency, credit_of, no_fits_of
from cdsxl.jobs.markets import Markets, read_markets, read_trade_date
from cdsxl.jobs.no_fit import explain
from cdsxl.market.conventions import IndexQuote, QuoteKind, Settings
from cdsxl.market.indices import Basket, OutOfReachError, fitted
from cdsxl.market.maturities import Clock
from cdsxl.market.pricing import Credit
from cdsxl.market.stripping import Quotes, convert
from cdsxl.reading.headers.binding import read_tables
from cdsxl.reading.records import Grid
from cdsxl.reading.tables.constituents import read_constituents, read_weights
from cdsxl.reading.tables.index import IndexQuotes, read_index
from cdsxl.reading.tables.proxy_names import name_heading
from cdsxl.reading.values.cells import Cell
from cdsxl.reading.values.quantities import RECOVERY, coupon_quantity
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Given, Place, read_single
from cdsxl.writing.labelled import Labelled
from cdsxl.writing.results import Result

_LEAST_SURVIVAL = 1e-300  # a survival of 0 could not be read back


@dataclass(frozen=True, eq=False)
class Index:
    settings: Settings
    quotes: IndexQuotes
    coupon: float
    recovery: float
    names: Grid
    weights: Floats  # by row of the names
    live: Integers  # their rows
    basket: Basket

    def skew(self) -> Result:
        """The index against its names, with a row a maturity. With no quote, the intrinsic figures stand alone."""
        basket, maturities = self.basket, self.quotes.maturities
        points, spreads, failures = self._both_ways()
        intrinsic = basket.points(maturities, self.coupon)
        intrinsic_spreads = self._converted(QuoteKind.UPFRONT, intrinsic)[0]
        columns = {
            "Maturity": np.array(maturities),
            "Factor": np.full(len(maturities), basket.factor),
            "Index points": points,
            "Intrinsic points": intrinsic,
            "Skew points": points - intrinsic,
            "Index spread": spreads,
            "Intrinsic spread": intrinsic_spreads,
            "Skew spread": spreads - intrinsic_spreads,
            "Intrinsic par spread": basket.par_spread(maturities),
            "Expected loss": basket.expected_loss(maturities),
        }
        of_the_quote = [at for at, heading in enumerate(columns) if heading.startswith(("Index", "Skew"))]
        unquoted = [entry for entry in np.flatnonzero(np.isnan(points)).tolist() if entry not in failures]
        blanks: set[Place] = {(entry, column) for entry in unquoted for column in of_the_quote}
        for entry in np.flatnonzero(np.isnan(intrinsic_spreads)).tolist():
            reason = (
                f"no quoted spread gives the intrinsic {intrinsic[entry]:.4f} points at the index's recovery of "
                f"{self.recovery:g}. Check it against the names' recoveries"
            )
            failures.setdefault(entry, NoCurveError(f"{self.quotes.places[entry]}: {reason}"))
        return Result(np.column_stack(list(columns.values())), failures, frozenset(blanks), list(columns))

    def curves(self) -> Labelled:
        """Survival with a row a name, and the columns with which it reads back as quotes."""
        names, settings, credit = self.names, self.settings, self._fitted().credit
        values = np.full((len(names.names), len(credit.pillars) + 2), np.nan)
        values[self.live, :-2] = np.maximum(credit.curves.survival(credit.curves.knots), _LEAST_SURVIVAL).T
        values[:, -2], values[:, -1] = names.recovery, self.weights
        values[list(names.blanks)] = np.nan
        header = [
            name_heading(names.column_map, settings),
            *credit.pillars,
            settings.column(Role.RECOVERY) or "Recovery",
            "Weight",
        ]
        defaulted: list[Cell] = [
            ("Yes" if dead else "") if np.isnan(date) else date
            for dead, date in zip(names.defaulted.tolist(), names.default_dates.tolist(), strict=True)
        ]
        empty = frozenset(range(len(values))).difference(self.live.tolist())
        labels = {"Defaulted": defaulted} | {role.value: cells for role, cells in names.labels.items()}
        return Labelled(Result(values, {}, empty, header, names.issuers), labels)

    def _fitted(self) -> Basket:
        points, _, failures = self._both_ways()
        for failure in failures.values():
            raise failure
        quoted = [entry for entry in np.argsort(self.quotes.maturities).tolist() if not np.isnan(points[entry])]
        if not quoted:
            raise InputError("index has no quote to fit the names to: give one beside a maturity")
        try:
            return fitted(self.basket, tuple(self.quotes.maturities[at] for at in quoted), points[quoted], self.coupon)
        except OutOfReachError as miss:
            entry = self.quotes.maturities.index(miss.maturity)
            side = "above" if miss.too_high else "below"
            when = "however their hazard rates are raised" if miss.too_high else "with no default"
            after = " after the index's previous maturity" if entry != quoted[0] else ""
            raise NoCurveError(
                f"{self.quotes.places[entry]}: the quote, {points[entry]:.4f} points, is {side} the {miss.bound:.4f} "
                f"that the names come to {when}{after}. Check the quote, its coupon and the setting index quote"
            ) from None

    def _both_ways(self) -> tuple[Floats, Floats, dict[int, CdsError]]:
        """The index's quotes as points and as quoted spreads."""
        kind, given = self.quotes.kind, self.quotes.quotes
        other, no_fits = self._converted(kind, given)
        given = np.where(np.isnan(other), np.nan, given)
        points, spreads = (other, given) if kind.is_spread else (given, other)
        return points, spreads, {**self.quotes.failures, **no_fits}

    def _converted(self, kind: QuoteKind, values: Floats) -> tuple[Floats, dict[int, CdsError]]:
        quotes = Quotes(
            kind, self.quotes.maturities, values[:, None], np.array([self.recovery]), np.array([self.coupon])
        )
        converted, no_fits = convert(self.basket.credit.model, quotes)
        written = QuoteKind.PRICE if self.settings.index_quote is IndexQuote.PRICE else kind
        failures: dict[int, CdsError] = {
            entry: explain(no_fit, values[entry], written, self.settings, self.quotes.places[entry])
            for (entry, _), no_fit in no_fits.items()
        }
        return np.where(np.isfinite(converted.values), converted.values, np.nan)[:, 0], failures


def read_index_and_names(
    trade_date: Given, index: Given, coupon: Given, recovery: Given, constituents: Given, rates: Given, settings: Given
) -> Index:
    today, markets = read_trade_date(trade_date), read_markets(rates, settings)
    chosen = markets.settings
    clock, tables = Clock.standard(today, chosen.roll), read_tables(rates, index=index, constituents=constituents)
    running = read_single(coupon, "coupon", coupon_quantity(chosen.spread_unit).read)
    recovered = read_single(recovery, "recovery", RECOVERY.read)
    quotes = read_index(tables[0], running, recovered, clock, chosen)
    names = read_constituents(tables[1], recovered, clock, chosen, quotes.series)

    rows = names.filled
    live, dead = rows[~names.defaulted[rows]], rows[names.defaulted[rows]]
    for row in rows.tolist():
        if row in names.failures and not names.defaulted[row]:
            raise names.failures[row]
    weights = np.zeros(len(names.names))
    weights[rows] = read_weights(names, rows.tolist())
    if not weights[live].any():
        raise InputError(f"{tables[1].name}: every name has defaulted, so nothing is left to value. Check Defaulted")
    settled_loss = float(weights[dead] @ (1 - names.recovery[dead]))
    basket = Basket(_stripped(names, live, markets, today, quotes.currency), weights[live], settled_loss)
    return Index(chosen, quotes, running, recovered, names, weights, live, basket)


def _stripped(names: Grid, rows: Integers, markets: Markets, today: int, index_currency: str) -> Credit:
    """Each curve is stripped in its own currency, and all are valued in the index's."""
    settings, groups = markets.settings, list(by_currency(names, rows))
    hazards = np.empty((len(names.points), len(rows)))
    for currency, group in groups:
        credit = credit_of(names, group, markets.on(today, currency or index_currency).isda, settings)
        for failure in no_fits_of(names, group, credit, settings).values():
            raise failure
        hazards[:, rows.searchsorted(group)] = credit.curves.hazards
    theirs = groups[0][0] if len(groups) == 1 else ""
    model = markets.on(today, index_currency or theirs).isda
    return Credit(
        model, names.points, HazardCurves(model.clock.times(names.points), hazards), 1 - names.recovery[rows], {}
    )
