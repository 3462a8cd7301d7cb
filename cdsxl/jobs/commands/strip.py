"""`cdsxl strip`: every measure of every curve in a file."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import CdsError, InputError, located
from cdsxl.jobs.choices import clock_for, read_model
from cdsxl.jobs.commands.assumptions import assumptions_of, one_date, or_default, require
from cdsxl.jobs.curves import single
from cdsxl.jobs.curves.grids import strip_grid
from cdsxl.jobs.curves.history import strip_history
from cdsxl.jobs.markets import read_markets
from cdsxl.market.conventions import ModelName, Settings
from cdsxl.market.dates import to_date
from cdsxl.market.maturities import Clock, Maturity
from cdsxl.market.measures import Measure, measured
from cdsxl.progress import Progress
from cdsxl.reading.headers.binding import read_tables
from cdsxl.reading.headers.column_map import Layout
from cdsxl.reading.headers.header import Header
from cdsxl.reading.headers.headings import is_text
from cdsxl.reading.quotes.any_layout import quote_table
from cdsxl.reading.quotes.detection import layout_of, quote_columns
from cdsxl.reading.quotes.trade_date import read_grid
from cdsxl.reading.records import QuoteTable
from cdsxl.reading.settings import read_settings
from cdsxl.reading.values.cells import looks_numeric
from cdsxl.reading.values.dates import settled_order
from cdsxl.reading.values.maturities import read_maturity
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Table
from cdsxl.writing.results import StrippedCurves

_MEASURES = (Measure.SURVIVAL, Measure.CUMULATIVE, Measure.HAZARD, Measure.SPREAD)


@dataclass(frozen=True)
class _Request:
    table: Table
    recovery: str | None
    model: str | None
    today: int | None
    rates: str | Table | None
    settings: Settings
    at: Sequence[Maturity] | None
    progress: Progress

    @property
    def curve_recovery(self) -> str | float | None:
        """For one curve, the default does not overrule a Recovery column."""
        column = next(iter(Header(self.table.top_row(), self.settings).best(Role.RECOVERY)), None)
        is_given = column is not None and any(looks_numeric(row[column]) for row in self.table.rows)
        return None if is_given and self.recovery is None else or_default(self.recovery)

    def facts(self, model: ModelName, today: int | None, quotes: QuoteTable | None = None) -> list[tuple[str, str]]:
        has_recoveries = self.curve_recovery is None if quotes is None else quotes.own_recoveries is not None
        return assumptions_of(model, today, self.recovery, self.rates, self.settings, has_recoveries=has_recoveries)

    def points(self, clock: Clock) -> list[float] | None:
        with located("--at"):
            return None if self.at is None else [clock.point(maturity) for maturity in self.at]


def strip_table(
    table: Table,
    *,
    recovery: str | None,
    model: str | None,
    trade_date: str | None,
    rates: str | Table | None,
    settings: str | None,
    at: Sequence[str] | None,
    progress: Progress,
) -> StrippedCurves:
    chosen = read_settings(settings)
    today = one_date(trade_date, chosen)
    (table,) = read_tables(rates, quotes=table)
    request = _Request(table, recovery, model, today, rates, chosen, _read_at(at, chosen), progress)
    if len(table.rows) == 1 and is_text(table.rows[0][0]):
        raise InputError(f"{table.name} has a header but no rows under it: check that it was saved in full")
    layout = layout_of(table, chosen, today)
    if layout in (Layout.CURVE_WITH_PRICES, Layout.COURSE):
        if rates is not None:
            raise InputError(
                f"{table.name} reads as {layout}, so leave out --rates. If it has no bond prices, head its columns "
                "Tenor and Spread, or Name and tenors such as 5Y"
            )
        return _with_bond_prices(request, layout)
    if today is None and layout is not Layout.CURVE:
        name = read_model(model, ModelName.ISDA)
        column_map = quote_columns(table, chosen, None, standard=name is ModelName.ISDA, recovery=or_default(recovery))
        if column_map.column(Role.DATE) is not None:
            quotes = quote_table(column_map, chosen)
            require(f"{table.name} is {layout}", 0, rates)
            return _on_its_own_dates(request, quotes, name)
    require(f"{table.name} is {layout}", today, rates)
    assert today is not None
    if layout is Layout.CURVE:
        return _side_by_side(
            request, None, [single.with_rates(today, table, request.curve_recovery, rates, chosen, model)]
        )
    return _on_one_date(request, today)


def _read_at(texts: Sequence[str] | None, settings: Settings) -> list[Maturity] | None:
    if texts is None:
        return None
    parts = [part for text in texts for part in text.replace(";", ",").split(",")]
    with located("--at"):
        return [read_maturity(part, ".", settled_order(parts), settings.maturity_unit) for part in parts]


def _with_bond_prices(request: _Request, layout: Layout) -> StrippedCurves:
    settings, recovery = replace(request.settings, valuation_date=request.today), request.curve_recovery
    if layout is not Layout.COURSE:
        return _side_by_side(request, None, [single.with_bond_prices(request.table, recovery, request.model, settings)])
    names, stripped = zip(*single.of_a_course(request.table, recovery, request.model, settings), strict=True)
    return _side_by_side(request, list(map(as_text, names)), stripped)


def _side_by_side(
    request: _Request, names: list[str] | None, each: Sequence[single.StrippedCurve | CdsError]
) -> StrippedCurves:
    first = max(
        (curve for curve in each if not isinstance(curve, CdsError)), key=lambda curve: len(curve.source.points)
    )
    model = first.credit.model
    points = request.points(model.clock) or first.source.points
    values = np.full((len(_MEASURES), len(each), len(points)), np.nan)
    failures = {}
    for row, curve in enumerate(each):
        if failure := curve if isinstance(curve, CdsError) else curve.failure:
            failures[row] = failure
        if not isinstance(curve, CdsError):
            values[:, row] = [measured(curve.credit, measure, points)[:, 0] for measure in _MEASURES]
    labels, facts = _labels(request.at or first.source.maturities), request.facts(model.name, model.clock.today)
    survival, default, hazard, spread = values
    return StrippedCurves(names, labels, model.clock.times(points), survival, default, hazard, spread, failures, facts)


def _on_one_date(request: _Request, today: int) -> StrippedCurves:
    markets, name = read_markets(request.rates, request.settings), read_model(request.model, ModelName.ISDA)
    clock = clock_for(name, today, request.settings)
    grid = read_grid(request.table, or_default(request.recovery), clock, request.settings, history=True)
    points = request.points(clock)
    values, failures = strip_grid(grid, markets, today, name, _MEASURES, points, request.progress)
    kept = grid.filled
    survival, default, hazard, spread = (measure[kept] if grid.blanks else measure for measure in values)
    dates, notes = grid.source.dates, []
    if dates is not None and (dates[kept] != today).any():
        notes.append(
            f"every row of {request.table.name} is stripped as of {to_date(today)}, whatever its own date. "
            "To strip each on its own, leave out --trade-date"
        )
    return StrippedCurves(
        [as_text(grid.names[row]) for row in kept.tolist()],
        _labels(request.at or grid.tenors),
        clock.times(grid.points)[grid.as_given] if points is None else clock.times(points),
        *(survival, default, hazard, spread),
        {int(kept.searchsorted(row)): failure for row, failure in failures.items()},
        request.facts(name, today, grid.source),
        notes,
    )


def _on_its_own_dates(request: _Request, quotes: QuoteTable, name: ModelName) -> StrippedCurves:
    markets, recovery = read_markets(request.rates, request.settings), or_default(request.recovery)
    stripped = strip_history(quotes, recovery, markets, name, _MEASURES, request.at, request.progress)
    kept = np.delete(np.arange(len(quotes.names)), list(stripped.blanks))
    if not kept.size:
        raise InputError(f"{request.table.name} has no quotes: give at least one")
    new_row = dict(zip(kept.tolist(), range(len(kept)), strict=True))
    failures = {
        (new_row[at[0]], at[1]) if isinstance(at, tuple) else new_row[at]: failure
        for at, failure in stripped.failures.items()
    }
    days = [stripped.days[row] for row in kept.tolist()]
    known = [day for day in days if isinstance(day, int)]
    span = " to ".join(dict.fromkeys(to_date(day).isoformat() for day in (min(known), max(known)))) if known else "none"
    facts = request.facts(name, None, quotes)
    facts.insert(2, ("Trade date", f"each row's own, {span}"))
    clock = (
        Clock.standard(max(known, default=0), request.settings.roll)
        if name is ModelName.ISDA
        else Clock(max(known, default=0))
    )
    survival, default, hazard, spread = (measure[kept] for measure in stripped.values)
    unasked = ~stripped.is_quoted[quotes.curves[kept]]
    return StrippedCurves(
        [as_text(quotes.names[row]) for row in kept.tolist()] if any(quotes.keys) else None,
        _labels(stripped.maturities),
        _years(stripped.maturities, clock),
        *(survival, default, hazard, spread),
        failures,
        facts,
        days=[to_date(day).isoformat() if isinstance(day, int) else day for day in days],
        unasked=unasked if unasked.any() else None,
        by_day=stripped.by_day if len(set(days)) > 1 else None,
    )


def _years(maturities: Sequence[Maturity], clock: Clock) -> Floats:
    """For charts. One that has matured is at 0, where it is not drawn."""
    years = np.zeros(len(maturities))
    for index, maturity in enumerate(maturities):
        with suppress(InputError):
            years[index] = clock.time(clock.point(maturity))
    return years


def _labels(maturities: Sequence[Maturity]) -> list[float | str]:
    return [str(each) if each.is_tenor or each.date or each.days else each.years for each in maturities]
