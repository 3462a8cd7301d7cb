"""Many names at once."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from cdsxl.core.curves import Floats, HazardCurves, Integers
from cdsxl.errors import CdsError, InputError
from cdsxl.jobs.choices import clock_for, read_grid_measure, read_model
from cdsxl.jobs.markets import Markets, read_markets, read_trade_date
from cdsxl.jobs.no_fit import explain
from cdsxl.market.conventions import ModelName, Settings
from cdsxl.market.measures import Measure, measured
from cdsxl.market.pricing import Credit, Model, NoFit
from cdsxl.market.stripping import Quotes, strip
from cdsxl.progress import Progress, no_progress
from cdsxl.reading.headers.binding import read_tables
from cdsxl.reading.headers.column_map import Layout
from cdsxl.reading.quotes.terms import missing_coupons
from cdsxl.reading.quotes.trade_date import read_grid
from cdsxl.reading.records import Grid, NamedRows, QuoteTable
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Given
from cdsxl.writing.results import Result

_QUOTES_AT_ONCE = 200_000  # bounds the memory, and paces the progress bar
_SPARSE = 20  # maturities in a table for each one that a name has


def grid(
    trade_date: Given, quotes: Given, recovery: Given, rates: Given, settings: Given, measure: Given, model: Given
) -> Result:
    today, markets = read_trade_date(trade_date), read_markets(rates, settings)
    name = read_model(model, ModelName.ISDA)
    wanted, clock = read_grid_measure(measure, name), clock_for(name, today, markets.settings)
    (table,) = read_tables(rates, quotes=quotes)
    given = read_grid(table, recovery, clock, markets.settings, history=True, also=roles_for(wanted))
    (values,), failures = strip_grid(given, markets, today, name, [wanted])
    # A grid's result lies beside it, cell for cell. That of any other layout is a plain grid.
    column_map = given.column_map
    margin, across = (
        (column_map.headed.margin, column_map.table.across) if column_map.layout is Layout.GRID else (0, False)
    )
    return Result(
        values, failures, given.blanks, [given.corner, *given.tenor_headings], given.names, margin, across=across
    )


def roles_for(measure: Measure) -> tuple[Role, ...]:
    """What the measure needs of a table, beyond its quotes."""
    return (Role.COUPON,) if measure.needs_coupon else ()


def unmeasurable(table: QuoteTable, coupons: Floats, measures: Sequence[Measure]) -> dict[int, CdsError]:
    """The rows that lack a coupon, if the first measure needs one. Any later measure is just NaN for them."""
    return missing_coupons(table, np.isnan(coupons), measures[0]) if measures[0].needs_coupon else {}


def strip_grid(
    given: Grid,
    markets: Markets,
    today: int,
    name: ModelName,
    measures: Sequence[Measure],
    points: Sequence[float] | None = None,
    progress: Progress = no_progress,
) -> tuple[list[Floats], dict[int, CdsError]]:
    """Each measure, with a row a name and a column a tenor in the user's order or one of `points`; and the failures."""
    settings, order = markets.settings, given.as_given if points is None else slice(None)
    points = points or given.points
    results = [np.full((len(given.names), len(points)), np.nan) for _ in measures]
    failures = unmeasurable(given.source, given.coupon, measures) | dict(given.failures)
    readable, done = np.delete(np.arange(len(given.names)), [*failures, *given.blanks]), 0
    for model, of_currency in _models(given, readable, markets, today, name, failures):
        for rows, pillars in batches(given.source, given.quotes, np.arange(len(given.points)), of_currency, model):
            credit = strip(model, quotes_of(given, rows, settings, pillars), settings.negative_hazard)
            for result, measure in zip(results, measures, strict=True):
                result[rows] = measured(credit, measure, points, coupons=given.coupon[rows])[order].T
            failures.update(no_fits_of(given, rows, credit, settings))
            done += len(rows)
            progress(done, len(readable))
    return results, failures


def _models(
    given: Grid, rows: Integers, markets: Markets, today: int, name: ModelName, failures: dict[int, CdsError]
) -> list[tuple[Model, Integers]]:
    """The model and the rows of each currency. One with no rates fails its own names, or the grid if it is alone."""
    models, refusals = [], []
    for currency, of_currency in by_currency(given, rows):
        try:
            models.append((markets.on(today, currency).model(name), of_currency))
        except CdsError as error:
            refusals.append(error)
            failures.update({row: error.at(given.source.named(row)) for row in of_currency.tolist()})
    if refusals and not models:
        raise refusals[0]
    return models


def by_currency(table: NamedRows, rows: Integers) -> Iterator[tuple[str, Integers]]:
    """The rows of each currency; "" for those that state none."""
    if Role.CURRENCY not in table.labels:
        yield "", rows
        return
    currencies = np.array(table.labels[Role.CURRENCY])[rows]
    yield from ((currency, rows[currencies == currency]) for currency in dict.fromkeys(currencies.tolist()))


def by_kind(table: QuoteTable, rows: Integers) -> list[Integers]:
    """The rows of each kind of quote."""
    kinds = table.distinct_kinds
    groups = [rows] if len(kinds) == 1 else [rows[table.kinds[rows] == kind] for kind in kinds]
    return [group for group in groups if group.size]


def quotes_of(given: Grid, rows: Integers, settings: Settings, pillars: Integers | slice = slice(None)) -> Quotes:
    """The quotes of rows that are of one kind."""
    kinds = {given.source.kind(of_kind[0]).stripped for of_kind in by_kind(given.source, rows)}
    if len(kinds) > 1:
        raise InputError(f"{given.column_map.table.name} has several kinds of quote, but needs one here: split it")
    points = tuple(np.array(given.points)[pillars].tolist())
    values = given.quotes.take(rows, axis=1)[pillars]
    return Quotes(min(kinds, default=settings.stripped_kind), points, values, given.recovery[rows], given.coupon[rows])


def credit_of(given: Grid, rows: Integers, model: Model, settings: Settings) -> Credit:
    """The curves of rising `rows`, which may be quoted in any kinds, on all the pillars of the table."""
    knots, hazards = model.clock.times(given.points), np.empty((len(given.points), len(rows)))
    no_fits: dict[int, NoFit] = {}
    for batch, pillars in batches(given.source, given.quotes, np.arange(len(knots)), rows, model):
        credit = strip(model, quotes_of(given, batch, settings, pillars), settings.negative_hazard)
        names = rows.searchsorted(batch)
        hazards[:, names] = credit.curves.hazard(knots)
        no_fits |= {int(names[at]): replace(x, pillar=int(pillars[x.pillar])) for at, x in credit.no_fits.items()}
    return Credit(model, given.points, HazardCurves(knots, hazards), 1 - given.recovery[rows], no_fits)


def no_fits_of(given: Grid, rows: Integers, credit: Credit, settings: Settings) -> dict[int, CdsError]:
    """By row, why no curve fits. `credit` holds the curves of `rows`."""
    failures: dict[int, CdsError] = {}
    for name, no_fit in credit.no_fits.items():
        row, pillar = int(rows[name]), given.points.index(credit.pillars[no_fit.pillar])
        place = given.describe(row, pillar)
        failures[row] = explain(no_fit, given.quotes[pillar, row], given.source.kind(row), settings, place)
    return failures


def is_sparse(quotes: Floats, pillars: Integers, rows: Integers) -> bool:
    """Whether names have few of the table's maturities, as bonds do. Each is then quicker to strip on its own."""
    return len(pillars) > _SPARSE and bool(_SPARSE * np.mean(~np.isnan(quotes[np.ix_(pillars, rows)])) < 1)


def by_gaps(quotes: Floats, pillars: Integers, rows: Integers) -> Iterator[tuple[Integers, Integers]]:
    """The rows that are quoted at the same ones of `pillars`, and those."""
    quoted = ~np.isnan(quotes[np.ix_(pillars, rows)])
    patterns = np.ascontiguousarray(quoted.T).view(f"V{len(quoted)}").ravel()
    _, examples, which = np.unique(patterns, return_index=True, return_inverse=True)
    for pattern, example in enumerate(examples):
        yield rows[which == pattern], pillars[quoted[:, example]]


def batches(
    table: QuoteTable, quotes: Floats, pillars: Integers, rows: Integers, model: Model
) -> Iterator[tuple[Integers, Integers]]:
    """Rows that can be stripped together, and which of `pillars` they use. Those count the rows of `quotes`."""
    size = _QUOTES_AT_ONCE // len(pillars)
    for batch in (each[first : first + size] for each in by_kind(table, rows) for first in range(0, len(each), size)):
        # Where premiums are paid on a name's own pillars, names with other gaps have other contracts.
        if model.name.pays_on_pillars or is_sparse(quotes, pillars, batch):
            yield from by_gaps(quotes, pillars, batch)
        else:
            yield batch, pillars
