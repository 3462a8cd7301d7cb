"""The factor and the cumulative loss of each trade's index, through a period."""

import re
from dataclasses import dataclass

import numpy as np

from cdsxl.core.curves import Floats, Integers
from cdsxl.jobs.books.portfolio import Portfolio
from cdsxl.reading.records import Grid
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.roles import Role


@dataclass(frozen=True, eq=False)
class FactorPath:
    """A row for each date and a column a trade. A row holds until the next; a single name has 1 and 0 throughout."""

    dates: Floats  # the start, each day on which a history first shows a new figure, and the end
    factors: Floats  # NaN where one cannot be read
    losses: Floats  # as a fraction of the original notional; NaN if not given, and infinite if it cannot be one

    def factor_on(self, dates: Floats) -> Floats:
        return self.factors[self._places(dates)]

    def loss_between(self, first: Floats, last: Floats) -> Floats:
        """The rise in the cumulative loss. It is NaN if the factor fell and the loss is not known."""
        before, after = self.losses[self._places(first)], self.losses[self._places(last)]
        with np.errstate(invalid="ignore"):
            rise = np.where(np.isinf(before) | np.isinf(after), np.inf, after - before)
        return np.where(np.isnan(rise) & (self.factor_on(first) == self.factor_on(last)), 0.0, rise)

    def days_to(self, dates: Floats) -> Floats:
        """The days from the start, each weighted by its factor; negative for an earlier date."""
        days = np.minimum(dates, self.dates[1:, None]) - self.dates[:-1, None]
        days[1:] = np.maximum(days[1:], 0)
        weighted: Floats = (self.factors[:-1] * days).sum(axis=0)
        return weighted

    def _places(self, dates: Floats) -> tuple[Integers, Integers]:
        return np.maximum(self.dates.searchsorted(dates, side="right") - 1, 0), np.arange(len(dates))


def factor_path(opening: Portfolio, closing: Portfolio) -> FactorPath:
    """The path that the two dates' quotes show. Where an index is not quoted, it keeps its nearest figures."""
    between: dict[int, Floats] = {}
    for portfolio in (opening, closing):
        for date, figures in _changes(portfolio, opening.today, closing.today):
            between[date] = np.where(np.isnan(figures[0]), between.get(date, figures), figures)
    dates = [opening.today, *sorted(between), closing.today]
    steps = np.array([_on_its_date(opening), *map(between.__getitem__, dates[1:-1]), _on_its_date(closing)])
    for ordered in (steps, steps[::-1]):
        for step in range(1, len(steps)):
            ordered[step] = np.where(np.isnan(ordered[step, 0]), ordered[step - 1], ordered[step])
    factors = np.where(np.isnan(steps[:, 0]), closing.factors, steps[:, 0])
    return FactorPath(np.array(dates, dtype=float), np.where(np.isinf(factors), np.nan, factors), steps[:, 1])


def versions(portfolio: Portfolio) -> Floats:
    """By trade, the number under Version in its quotes; NaN if there is none."""
    grid = portfolio.curves.table
    cells = grid.of_role(Role.VERSION) if isinstance(grid, Grid) else None
    if cells is None:
        return np.full(len(portfolio.factors), np.nan)
    numbers = (re.search(r"\d+", as_text(cell)) for cell in cells)
    return portfolio.by_curve(np.array([float(number[0]) if number else np.nan for number in numbers]))


def _on_its_date(portfolio: Portfolio) -> Floats:
    """A row of factors and a row of losses, as `cdsBook` would have them. NaN for a trade that has no quotes."""
    grid, losses = portfolio.curves.table, np.full(len(portfolio.factors), np.nan)
    if not isinstance(grid, Grid):
        return np.array([portfolio.factors, losses])
    if grid.source.losses is not None:
        losses = portfolio.by_curve(grid.source.losses)
    is_quoted = portfolio.by_curve(np.where(grid.source.unquoted, 0.0, 1.0)) == 1
    return np.where(is_quoted, [portfolio.factors, losses], np.nan)


def _changes(portfolio: Portfolio, start: int, end: int) -> list[tuple[int, Floats]]:
    """Each day inside the period on which a history first shows some factor or loss, with those figures by trade."""
    grid = portfolio.curves.table
    if not isinstance(grid, Grid) or (history := grid.history) is None or history.factors is None:
        return []
    assert history.dates is not None
    assert history.losses is not None
    rows = np.flatnonzero((history.dates > start) & (history.dates < end) & ~np.isnan(history.factors))
    rows = rows[np.argsort(history.dates[rows], kind="stable")]
    figures = np.array([history.factors, history.losses])
    distinct = np.nan_to_num(np.vstack((history.curves, figures))[:, rows], nan=-1.0)
    rows = rows[np.unique(distinct, axis=1, return_index=True)[1]]
    return [
        (date, np.array([portfolio.by_curve(grid.from_history(each, date)) for each in figures]))
        for date in np.unique(history.dates[rows]).tolist()
    ]
