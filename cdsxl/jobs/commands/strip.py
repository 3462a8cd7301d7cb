"""`cdsxl strip`: every measure of every curve in a file."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import CdsError, Doubt, InputError, located
from cdsxl.jobs.choices import clock_for, read_model
from cdsxl.jobs.commands.assumptions import MarketFlags
from cdsxl.jobs.commands.bonds import strip_bonds
from cdsxl.jobs.commands.kinds import kind_of
from cdsxl.jobs.commands.unquoted import left_unquoted, without_quotes
from cdsxl.jobs.curves import single
from cdsxl.jobs.curves.grids import strip_grid
from cdsxl.jobs.curves.history import strip_history
from cdsxl.jobs.markets import read_markets
from cdsxl.market.conventions import ModelName, QuoteKind, Settings
from cdsxl.market.dates import to_date
from cdsxl.market.maturities import Clock, Maturity
from cdsxl.market.measures import Measure, measured
from cdsxl.progress import Progress
from cdsxl.reading.headers.binding import read_tables
from cdsxl.reading.headers.column_map import Layout
from cdsxl.reading.headers.header import Header
from cdsxl.reading.headers.headings import is_text
from cdsxl.reading.headers.observations import as_a_history
from cdsxl.reading.quotes.any_layout import quote_table
from cdsxl.reading.quotes.curve import terms_of
from cdsxl.reading.quotes.detection import layout_of, quote_columns
from cdsxl.reading.quotes.trade_date import read_grid
from cdsxl.reading.records import KINDS, QuoteTable
from cdsxl.reading.tables.trades import UNDATED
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
    flags: MarketFlags
    model: str | None
    at: Sequence[Maturity] | None
    progress: Progress
    with_quoted_spread: bool

    @property
    def settings(self) -> Settings:
        return self.flags.settings

    @property
    def curve_recovery(self) -> float | None:
        """For one curve, the default does not overrule a Recovery column."""
        column = next(iter(Header(self.table.top_row(), self.settings).best(Role.RECOVERY)), None)
        is_given = column is not None and any(looks_numeric(row[column]) for row in self.table.rows)
        return None if is_given and self.flags.recovery is None else self.flags.recovery_or_default

    def facts(self, model: ModelName, today: int | None, quotes: QuoteTable | None = None) -> list[tuple[str, str]]:
        has_recoveries = self.curve_recovery is None if quotes is None else quotes.own_recoveries is not None
        return self.flags.assumptions(model, today, has_recoveries=has_recoveries)

    def measures(self, kinds: Iterable[QuoteKind]) -> tuple[Measure, ...]:
        """The quoted spread comes last, if it is wanted and any of the quotes are prices or upfronts."""
        is_wanted = self.with_quoted_spread and not {QuoteKind.PRICE, QuoteKind.UPFRONT}.isdisjoint(kinds)
        return (*_MEASURES, Measure.QUOTED_SPREAD) if is_wanted else _MEASURES

    def points(self, clock: Clock) -> list[float] | None:
        with located("--at"):
            return None if self.at is None else [clock.point(maturity) for maturity in self.at]


def strip_table(
    table: Table,
    flags: MarketFlags,
    model: str | None,
    at: Sequence[str] | None,
    progress: Progress,
    *,
    with_quoted_spread: bool = False,
) -> StrippedCurves:
    """The curves of a table of quotes in any layout, or of a list of bonds."""
    (table,) = read_tables(flags.rates, quotes=table)
    if len(table.rows) == 1 and is_text(table.rows[0][0]):
        raise InputError(f"{table.name} has a header but no rows under it: check that it was saved in full")
    kind = kind_of(table, flags.settings)
    if kind in (Layout.EXPOSURE, Layout.SCENARIOS) and not flags.settings.column(Role.QUOTE):
        raise InputError(f"{table.name} reads as {kind}, not as CDS quotes")
    flags.check_default_recovery(table)
    if kind is Layout.BONDS:
        return strip_bonds(table, flags, model, at)
    curves = _strip_quotes(_Request(table, flags, model, _read_at(at, flags.settings), progress, with_quoted_spread))
    if kind is Layout.TRADES:
        note = f"{table.name} may be {kind}. Only its quotes were stripped: cdsxl book values trades"
        return replace(curves, notes=[*curves.notes, note])
    return curves


def _strip_quotes(request: _Request) -> StrippedCurves:
    table, flags, settings, today = request.table, request.flags, request.settings, request.flags.today
    layout = layout_of(table, settings, today)
    if today is None and layout is Layout.CURVE_WITH_PRICES and layout_of(table, settings, UNDATED) is Layout.CURVE:
        if flags.rates is None:
            with suppress(InputError):
                return _with_bond_prices(request, layout)
        layout = Layout.CURVE  # nothing shows that it has bond prices, so what it lacks is a trade date
    if layout in (Layout.CURVE_WITH_PRICES, Layout.COURSE):
        if flags.rates is not None:
            raise Doubt(
                f"{table.name} reads as {layout}, so leave out --rates. If it has no bond prices, head its columns "
                "Tenor and Spread, or Name and tenors such as 5Y",
                "--rates",
                [""],
            )
        return _with_bond_prices(request, layout)
    if today is None and layout is not Layout.CURVE:
        name, recovery = read_model(request.model, ModelName.ISDA), flags.recovery_or_default
        column_map = quote_columns(table, settings, None, standard=name is ModelName.ISDA, recovery=recovery)
        if column_map.column(Role.DATE) is not None:
            flags.require(f"{table.name}, {column_map.layout},", needs_date=False)
            return _on_its_own_dates(request, quote_table(column_map, settings), name)
    flags.require(f"{table.name}, {layout},")
    assert today is not None
    try:
        if layout is not Layout.CURVE:
            return _on_one_date(request, today)
        curve = single.with_rates(today, table, request.curve_recovery, flags.rates, settings, request.model)
    except InputError as error:
        if _is_refused_as_a_history(error, table, settings):
            raise Doubt(str(error), "--trade-date", [""]) from None
        raise
    return _side_by_side(request, None, [curve])


def _is_refused_as_a_history(error: InputError, table: Table, settings: Settings) -> bool:
    """And would be read as one with no trade date."""
    says_so = str(as_a_history(table.name, ())).partition(", so")[0] in str(error)
    return says_so and layout_of(table, settings, None) is not Layout.CURVE


def _read_at(texts: Sequence[str] | None, settings: Settings) -> list[Maturity] | None:
    if texts is None:
        return None
    parts = [part for text in texts for part in text.replace(";", ",").split(",")]
    with located("--at"):
        return [read_maturity(part, ".", settled_order(parts), settings.maturity_unit) for part in parts]


def _with_bond_prices(request: _Request, layout: Layout) -> StrippedCurves:
    settings, recovery = replace(request.settings, valuation_date=request.flags.today), request.curve_recovery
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
    measures = request.measures([request.settings.quote_kind])
    values = np.full((len(measures), len(each), len(points)), np.nan)
    failures = {}
    for row, curve in enumerate(each):
        if failure := curve if isinstance(curve, CdsError) else curve.failure:
            failures[row] = failure
        if not isinstance(curve, CdsError):
            coupons = np.array([terms_of(curve.source, request.curve_recovery, curve.settings)[1]])
            values[:, row] = [measured(curve.credit, measure, points, coupons=coupons)[:, 0] for measure in measures]
    labels, facts = _labels(request.at or first.source.maturities), request.facts(model.name, model.clock.today)
    survival, default, hazard, spread, *quoted = values
    figures = survival, default, hazard, spread
    return StrippedCurves(
        names, labels, model.clock.times(points), *figures, failures, facts, quoted_spread=next(iter(quoted), None)
    )


def _on_one_date(request: _Request, today: int) -> StrippedCurves:
    markets, name = read_markets(request.flags.rates, request.settings), read_model(request.model, ModelName.ISDA)
    clock = clock_for(name, today, request.settings)
    grid = read_grid(request.table, request.flags.recovery_or_default, clock, request.settings, history=True)
    points = request.points(clock)
    measures = request.measures(_kinds_in(grid.source))
    values, failures = strip_grid(grid, markets, today, name, measures, points, request.progress)
    kept = grid.filled
    survival, default, hazard, spread, *quoted = (measure[kept] if grid.blanks else measure for measure in values)
    dates, notes = grid.source.dates, []
    if dates is not None and (dates[kept] != today).any():
        notes.append(
            f"every row of {request.table.name} is stripped as of {to_date(today)}, whatever its own date. "
            "To strip each on its own, leave out --trade-date"
        )
    unquoted = left_unquoted(grid.source, request.settings)[kept]
    names = [as_text(grid.names[row]) for row in kept.tolist()]
    return StrippedCurves(
        names,
        _labels(request.at or grid.tenors),
        clock.times(grid.points)[grid.as_given] if points is None else clock.times(points),
        *(survival, default, hazard, spread),
        {int(kept.searchsorted(row)): failure for row, failure in failures.items()},
        request.facts(name, today, grid.source),
        [*notes, *without_quotes([names[row] for row in np.flatnonzero(unquoted).tolist()])],
        quoted_spread=next(iter(quoted), None),
        unquoted=unquoted if unquoted.any() else None,
    )


def _kinds_in(quotes: QuoteTable) -> list[QuoteKind]:
    return [KINDS[kind] for kind in np.unique(quotes.kinds).tolist()]


def _on_its_own_dates(request: _Request, quotes: QuoteTable, name: ModelName) -> StrippedCurves:
    markets, recovery = read_markets(request.flags.rates, request.settings), request.flags.recovery_or_default
    measures = request.measures(_kinds_in(quotes))
    stripped = strip_history(quotes, recovery, markets, name, measures, request.at, request.progress)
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
    survival, default, hazard, spread, *quoted = (measure[kept] for measure in stripped.values)
    seen = set(quotes.curves[kept].tolist())
    never_quoted = {quotes.curves[row]: quotes.names[row] for row in quotes.filled if quotes.curves[row] not in seen}
    unasked = ~stripped.is_quoted[quotes.curves[kept]]
    return StrippedCurves(
        [as_text(quotes.names[row]) for row in kept.tolist()] if any(quotes.keys) else None,
        _labels(stripped.maturities),
        _years(stripped.maturities, clock),
        *(survival, default, hazard, spread),
        failures,
        facts,
        without_quotes(list(map(as_text, never_quoted.values()))),
        days=[to_date(day).isoformat() if isinstance(day, int) else day for day in days],
        quoted_spread=next(iter(quoted), None),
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
