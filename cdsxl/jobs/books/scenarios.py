"""What a book gains or loses in each of many scenarios."""

from collections.abc import Iterator

import numpy as np

from cdsxl.core.curves import Floats, Integers
from cdsxl.errors import CdsError, InputError, NoCurveError
from cdsxl.jobs.books.groups import TOTAL, groups_of
from cdsxl.jobs.books.portfolio import Batch, Portfolio, read_portfolio
from cdsxl.jobs.books.scenario_targets import ScenarioTargets, targets_of
from cdsxl.jobs.no_fit import explain
from cdsxl.market.claims import Claims
from cdsxl.market.maturities import Clock
from cdsxl.market.positions import Positions
from cdsxl.market.scenarios import Reasons, Shocked, Unfitted, gains, shocked
from cdsxl.reading.settings import read_settings
from cdsxl.reading.tables.named_columns import read_by
from cdsxl.reading.tables.scenarios import Scenarios, read_scenarios, scenario_columns
from cdsxl.reading.values.cells import shown
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Given, Place, as_table
from cdsxl.writing.results import Result, too_near_a_bound

MAX_FIGURES = 10_000_000  # scenarios x groups
_QUOTES_AT_ONCE = 80_000  # scenarios x curves x pillars; with the next, it bounds the memory
_TRADES_AT_ONCE = 1_000_000  # scenarios x trades


def scenarios(
    trade_date: Given,
    trades: Given,
    quotes: Given,
    recovery: Given,
    rates: Given,
    table: Given,
    settings: Given,
    by: Given,
) -> Result:
    column_map = scenario_columns(as_table(table, "scenarios"), read_settings(settings))
    portfolio = read_portfolio(trade_date, trades, quotes, recovery, rates, settings)
    groups = groups_of(read_by(by) or TOTAL, portfolio)
    clock = Clock.standard(portfolio.today, portfolio.settings.roll)
    given = read_scenarios(column_map, portfolio.curves.table, clock, portfolio.settings)
    if len(given.names) * len(groups.labels) > MAX_FIGURES:
        raise InputError(
            f"{len(given.names):,} scenarios by {len(groups.labels):,} groups is over the limit of {MAX_FIGURES:,} "
            "figures: split the scenarios, or total by fewer groups"
        )
    targets = targets_of(given, portfolio.curves)
    of_rows = targets.failures | dict(given.failures)
    unread = {int(given.shocks.scenario[row]): of_rows[row] for row in sorted(of_rows, reverse=True)}

    totals, failed_trades = np.zeros((len(given.names), len(groups.labels))), dict(portfolio.failures)
    unfitted: dict[Place, CdsError] = {}
    for batch in portfolio.batches():
        failed_trades |= portfolio.no_fits(batch)
        _add_batch(portfolio, batch, given, targets, groups.of_trades[batch.rows], totals, unfitted)
    for rows, claims in portfolio.claims():
        _add_claims(portfolio, rows, claims, given, targets, groups.of_trades[rows], totals, unfitted)

    incomplete = groups.incomplete(failed_trades)
    totals[list(unread)] = totals[:, list(incomplete)] = np.nan
    of_groups = {(row, group): error for group, error in incomplete.items() for row in range(len(totals))}
    failures = {place: error for place, error in (unfitted | of_groups).items() if place[0] not in unread}
    header = [Role.SCENARIO.value, *groups.labels]
    return Result(totals, {**failures, **unread}, header=header, names=given.names, across=column_map.table.across)


def _add_batch(
    portfolio: Portfolio,
    batch: Batch,
    given: Scenarios,
    targets: ScenarioTargets,
    groups: Integers,
    totals: Floats,
    failures: dict[Place, CdsError],
) -> None:
    """Adds the batch's gains to the totals of its trades' `groups`, and notes why any of those is NaN."""
    value, spreads = batch.value, batch.value.as_spreads()
    targets, held = targets.among(batch.curves, len(portfolio.curves.table.names)), _positions(batch, groups)
    present, firsts = np.unique(groups[held.first_trades], return_index=True)
    at_once = max(1, min(_QUOTES_AT_ONCE // spreads.values.size, _TRADES_AT_ONCE // len(batch.rows)))
    for run, rows in _runs(given, at_once):
        market = shocked(spreads, given.shocks, run, targets.pairs(rows))
        changes, reasons = gains(value, held, batch.default_fraction[held.first_trades], spreads, market)
        sums = np.add.reduceat(changes, firsts, axis=1)
        totals[run.start : run.stop, present] += sums
        for scenario, group in np.argwhere(np.isnan(sums)).tolist():
            trade = held.first_trades[firsts[group] + np.isnan(changes[scenario, firsts[group] :]).argmax()]
            reason = _reason(portfolio, batch, market, reasons, scenario, trade)
            error = NoCurveError(f"in the scenario {shown(given.names[run[scenario]])}, {reason}")
            failures.setdefault((run[scenario], int(present[group])), error)


def _add_claims(
    portfolio: Portfolio,
    rows: Integers,
    claims: Claims,
    given: Scenarios,
    targets: ScenarioTargets,
    groups: Integers,
    totals: Floats,
    failures: dict[Place, CdsError],
) -> None:
    """Adds the gains of trades in default, which only a shift in recovery moves, as `_add_batch` does."""
    curves, firsts, names = np.unique(portfolio.matches.curves[rows], return_index=True, return_inverse=True)
    targets, shocks = targets.among(curves, len(portfolio.curves.table.names)), given.shocks
    shifts = np.zeros((len(totals), len(curves)))
    for shock, name in targets.pairs(np.flatnonzero(np.nan_to_num(shocks.recovery_shift))):
        np.add.at(shifts, (shocks.scenario[shock], name), shocks.recovery_shift[shock])
    recoveries = np.round(claims.recoveries[firsts] + shifts, 12)  # 0.3 - 0.1 - 0.2 is a hair below zero
    shifts[(recoveries < 0) | (recoveries >= 1)] = np.nan
    for name, group, notional in zip(names.tolist(), groups.tolist(), claims.notionals.tolist(), strict=True):
        totals[:, group] -= notional * shifts[:, name]
        for scenario in np.flatnonzero(np.isnan(shifts[:, name])).tolist():
            reason = _no_recovery(portfolio, int(curves[name]), recoveries[scenario, name])
            failures[scenario, group] = NoCurveError(f"in the scenario {shown(given.names[scenario])}, {reason}")


def _no_recovery(portfolio: Portfolio, curve: int, recovery: float) -> str:
    return (
        f"the recovery of {as_text(portfolio.curves.table.names[curve])} becomes {recovery:g}, but must be from 0 "
        "to below 1: make its Recovery shift smaller"
    )


def _positions(batch: Batch, groups: Integers) -> Positions:
    """The batch's trades in order of group, netted if they share that, their curve, and what one default settles."""
    fractions = np.unique(batch.default_fraction, return_inverse=True)[1]
    keys = (groups * len(batch.curves) + batch.value.trades.names) * len(fractions) + fractions
    return Positions(batch.value.trades, np.unique(keys, return_inverse=True)[1])


def _runs(given: Scenarios, size: int) -> Iterator[tuple[range, Integers]]:
    """Runs of scenarios, each with its rows."""
    rows = np.argsort(given.shocks.scenario, kind="stable")
    in_order, every = given.shocks.scenario[rows], range(len(given.names))
    for run in (every[first : first + size] for first in every[::size]):
        yield run, rows[in_order.searchsorted(run.start) : in_order.searchsorted(run.stop)]


def _reason(portfolio: Portfolio, batch: Batch, market: Shocked, reasons: Reasons, scenario: int, trade: int) -> str:
    name = int(batch.value.trades.names[trade])
    curve, reason = int(batch.curves[name]), reasons.get((scenario, name))
    if isinstance(reason, Unfitted):
        place = portfolio.curves.describe(curve, batch.value.quotes.pillars[reason.no_fit.pillar])
        text = str(explain(reason.no_fit, reason.quote, reason.kind, portfolio.settings, place))
        is_below_zero = reason.kind.is_spread and reason.quote < 0 and not reason.no_fit.pillar
        return f"{text}. The setting negative hazard=floor stops spreads at their floor" if is_below_zero else text
    if not 0 <= (recovery := market.recovery[scenario, name]) < 1:
        return _no_recovery(portfolio, curve, recovery)
    return str(reason or too_near_a_bound(portfolio.trades.place(int(batch.rows[trade]))))
