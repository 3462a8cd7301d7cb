"""Quotes on many dates, each stripped as of its own."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Flags, Floats, Integers
from cdsxl.errors import CdsError, Doubt, InputError
from cdsxl.jobs.choices import read_grid_measure, read_model
from cdsxl.jobs.curves.grids import batches, by_currency, roles_for, unmeasurable
from cdsxl.jobs.curves.series import History
from cdsxl.jobs.markets import Markets, read_markets
from cdsxl.jobs.no_fit import explain
from cdsxl.market.conventions import ModelName, Settings
from cdsxl.market.days import Day, strip_days
from cdsxl.market.maturities import Maturity
from cdsxl.market.measures import Measure, measured
from cdsxl.market.pricing import Credit, Model
from cdsxl.market.stripping import Quotes
from cdsxl.progress import Progress, no_progress
from cdsxl.reading.headers.binding import read_tables
from cdsxl.reading.quotes.any_layout import read_quote_table
from cdsxl.reading.quotes.pillars import in_order
from cdsxl.reading.quotes.terms import read_terms
from cdsxl.reading.quotes.trade_date import has_defaulted, live_point
from cdsxl.reading.records import QuoteTable
from cdsxl.reading.values.dates import read_dates
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.table import Given, cells_of
from cdsxl.writing.results import Result


class _Batch(NamedTuple):
    """Rows of one day that are stripped together."""

    day: Day
    rows: Integers
    pillars: Integers  # which of the quoted maturities
    asked: dict[int, float]  # by column of the result


def history(quotes: Given, recovery: Given, rates: Given, settings: Given, measure: Given, model: Given) -> Result:
    markets, name = read_markets(rates, settings), read_model(model, ModelName.ISDA)
    wanted, is_standard = read_grid_measure(measure, name), name is ModelName.ISDA
    (table,) = read_tables(rates, quotes=quotes)
    given = read_quote_table(table, markets.settings, standard=is_standard, recovery=recovery, also=roles_for(wanted))
    return strip_history(given, recovery, markets, name, [wanted]).by_day()


def strip_history(
    quotes: QuoteTable,
    recovery: Given,
    markets: Markets,
    model: ModelName,
    measures: Sequence[Measure],
    at: Sequence[Maturity] | None = None,
    progress: Progress = no_progress,
) -> History:
    """Each measure on each day, at the maturities quoted, unless `at` asks for others."""
    recoveries, coupons, row_failures = read_terms(quotes, recovery, markets.settings, standard=model is ModelName.ISDA)
    row_failures = unmeasurable(quotes, coupons, measures) | row_failures
    days = _days(quotes, row_failures)
    assert quotes.dates is not None
    for row in np.flatnonzero(quotes.default_dates <= quotes.dates).tolist():
        if quotes.unquoted[row] or row not in row_failures:
            row_failures[row] = has_defaulted(quotes, row)
    blanks = {row for row in np.flatnonzero(quotes.unquoted).tolist() if row_failures[row] is quotes.failures[row]}
    maturities = quotes.maturities if at is None else at
    result = History(
        quotes,
        days,
        maturities,
        _asked_for(quotes) if at is None else np.ones((quotes.curves.max() + 1, len(at)), dtype=bool),
        [np.full((len(days), len(maturities)), np.nan) for _ in measures],
        {row: failure for row, failure in row_failures.items() if row not in blanks},
        frozenset(blanks | quotes.blanks),
    )
    readable = np.delete(np.arange(len(days)), [*row_failures, *quotes.blanks])
    if markets.rates.suits_one_day and len(np.unique(quotes.dates[readable])) > 1:
        raise InputError(
            f"{markets.rates.name}: figures beside dates suit one trade date, but the history has several. Give them "
            "by tenor, or head their dates Maturity and add a Date column"
        )
    pending: list[_Batch] = []
    refusals, any_market = [], False
    for date, currency, rows in _groups(quotes, readable):
        try:
            chosen = markets.on(date, currency).model(model)
        except CdsError as error:
            refusals.append(error)
            result.failures.update(dict.fromkeys(rows.tolist(), error))
        else:
            any_market = True
            pending += _batches_of_day(result, rows, chosen, recoveries, coupons)
    if refusals and not any_market:
        raise refusals[0]
    done, total = 0, sum(len(batch.rows) for batch in pending)
    for batch, credit in zip(
        pending, strip_days((batch.day for batch in pending), markets.settings.negative_hazard), strict=True
    ):
        _record(result, batch, credit, measures, markets.settings)
        done += len(batch.rows)
        progress(done, total)
    return result


def _days(quotes: QuoteTable, failures: dict[int, CdsError]) -> list[int | str]:
    if quotes.date_cells is None:
        raise Doubt(
            f"{quotes.column_map.table.name} reads as {quotes.column_map.layout}, with no dates of observation. For "
            "one day, use cdsGrid or cdsCurve; if a column has such dates, give its heading as the setting date column",
            "date column",
        )
    assert quotes.dates is not None
    days: list[int | str] = quotes.dates.tolist()
    undated, cells = np.flatnonzero(quotes.dates == 0).tolist(), cells_of(quotes.date_cells)
    errors = read_dates(cells) if undated else []
    for row in undated:
        days[row] = as_text(cells[row])
        if row not in quotes.blanks and isinstance(error := errors[row], InputError):
            failures[row] = error.at(f"{quotes.place(row)}, date")
    return days


def _asked_for(quotes: QuoteTable) -> Flags:
    """The maturities to report for each curve: those at which it is ever quoted, or all if it never is."""
    asked = np.zeros((quotes.curves.max() + 1, len(quotes.maturities)), dtype=bool)
    maturities, rows = np.nonzero(~np.isnan(quotes.quotes))
    asked[quotes.curves[rows], maturities] = True
    asked[~asked.any(axis=1)] = True
    return asked if len(np.unique(quotes.curves[quotes.filled])) > 1 else np.ones_like(asked)


def _groups(quotes: QuoteTable, rows: Integers) -> Iterator[tuple[int, str, Integers]]:
    assert quotes.dates is not None
    for currency, of_currency in by_currency(quotes, rows):
        in_order = of_currency[np.argsort(quotes.dates[of_currency], kind="stable")]
        dates, starts = np.unique(quotes.dates[in_order], return_index=True)
        yield from (
            (date, currency, day) for date, day in zip(dates.tolist(), np.split(in_order, starts[1:]), strict=False)
        )


def _batches_of_day(
    result: History, rows: Integers, model: Model, recoveries: Floats, coupons: Floats
) -> Iterator[_Batch]:
    """The batches of one day's rows. A tenor that has expired fails alone, and the others make the curve."""
    quotes = result.quotes
    points, expired = _points(quotes.maturities, model)
    asked, unaskable = (
        (points, expired) if result.maturities is quotes.maturities else _points(result.maturities, model)
    )
    for at, error in unaskable.items():
        result.failures.update({(row, at): error.at(quotes.named(row)) for row in rows.tolist()})
    gaps = np.isnan(quotes.quotes.take(rows, axis=1))
    never_quoted = np.logical_and.reduce(gaps, axis=1).tolist()
    used = [at for at in points if not never_quoted[at]]
    if expired:
        stranded = gaps[used].all(axis=0)
        for row in rows[stranded].tolist():
            result.failures[row] = next(iter(expired.values())).at(quotes.named(row))
        rows = rows[~stranded]
    try:
        order = in_order([points[at] for at in used], lambda index: str(quotes.maturities[used[index]]))
    except InputError as error:
        result.failures.update({row: error.at(quotes.named(row)) for row in rows.tolist()})
        return
    given = np.array([used[index] for index in order], dtype=np.intp)
    for alike, pillars in batches(quotes, quotes.quotes, given, rows, model) if asked and rows.size else ():
        ends = tuple(points[at] for at in pillars.tolist())
        figures = quotes.quotes.take(alike, axis=1).take(pillars, axis=0)
        day = Day(model, Quotes(quotes.kind(alike[0]).stripped, ends, figures, recoveries[alike], coupons[alike]))
        yield _Batch(day, alike, pillars, asked)


def _record(result: History, batch: _Batch, credit: Credit, measures: Sequence[Measure], settings: Settings) -> None:
    quotes = result.quotes
    places = (
        batch.rows if len(batch.asked) == len(result.maturities) else np.ix_(batch.rows, np.array(list(batch.asked)))
    )
    for values, measure in zip(result.values, measures, strict=True):
        values[places] = measured(credit, measure, list(batch.asked.values()), coupons=batch.day.quotes.coupon).T
    for name, no_fit in credit.no_fits.items():
        row, at = int(batch.rows[name]), int(batch.pillars[no_fit.pillar])
        result.failures[row] = explain(
            no_fit, quotes.quotes[at, row], quotes.kind(row), settings, quotes.quote_place(row, at)
        )


def _points(maturities: Sequence[Maturity], model: Model) -> tuple[dict[int, float], dict[int, InputError]]:
    points, errors = {}, {}
    for at, maturity in enumerate(maturities):
        try:
            points[at] = live_point(maturity, model.clock)
        except InputError as error:
            errors[at] = error
    return points, errors
