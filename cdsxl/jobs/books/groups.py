"""`by`: trades in groups, and their totals. A total fails unless it is complete and in one currency."""

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from cdsxl.core.curves import Flags, Integers
from cdsxl.errors import CdsError, Doubt, InputError
from cdsxl.jobs.books.portfolio import Portfolio
from cdsxl.reading.headers.headings import role_of
from cdsxl.reading.quotes.identity import LABEL_READERS
from cdsxl.reading.tables.named_columns import column_of, no_such_heading, read_by
from cdsxl.reading.values.cells import Cell, is_blank, squeezed
from cdsxl.reading.values.figures import read_distinct
from cdsxl.reading.values.labels import read_side
from cdsxl.reading.values.names import as_text, name_keys
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Given
from cdsxl.writing.results import Result

TOTAL = "Total"
_BLANK, _NO_CURVE = "(blank)", "(no curve)"
_SPELT_MANY_WAYS: dict[Role, Callable[[Cell], object]] = {**LABEL_READERS, Role.SIDE: read_side}


@dataclass(frozen=True, eq=False)
class Groups:
    heading: str
    labels: Sequence[Cell]  # in order of first appearance
    of_trades: Integers  # -1 for a row that is in no group
    failures: dict[int, CdsError]  # of the groups that have no total, whatever the figure

    def incomplete(self, failed_trades: Mapping[int, CdsError]) -> dict[int, CdsError]:
        """By group, why it has no total: its first failed trade, if it has one."""
        last_first = sorted(failed_trades, reverse=True)
        return self.failures | {int(self.of_trades[row]): failed_trades[row] for row in last_first}

    def add_up(self, by_trade: Result, unadded: Collection[Cell] = ()) -> Result:
        """The figures headed as in `unadded` are left empty."""
        rows, headings = np.flatnonzero(self.of_trades >= 0), list(by_trade.header or ())[1:]
        totals = np.zeros((len(self.labels), len(headings)))
        np.add.at(totals, self.of_trades[rows], by_trade.values[rows])
        totals[list(self.failures)] = np.nan
        failures = self.incomplete(by_trade.failures)
        empty = [column for column, heading in enumerate(headings) if heading in unadded]
        totals[:, empty] = np.nan
        blanks = frozenset((group, column) for group in range(len(totals)) for column in empty)
        header = [self.heading, *headings]
        return replace(
            by_trade, values=totals, failures=failures, blanks=blanks, header=header, names=self.labels, margin=0
        )


def grouped(by_trade: Result, by: Given, *portfolios: Portfolio, idle: Flags | None = None) -> Result:
    """The result by trade as it is, or added up by the heading that `by` gives."""
    heading = read_by(by)
    return groups_of(heading, *portfolios, idle=idle).add_up(by_trade) if heading else by_trade


def groups_of(by: str, *portfolios: Portfolio, idle: Flags | None = None) -> Groups:
    """The group of each trade, from the first of `portfolios` that gives it a label.

    An `idle` trade is 0 and fails no group. By default, those are the trades that have ended.
    """
    idle = portfolios[0].ended if idle is None else idle
    trades = portfolios[0].trades
    heading, cells, doubts = _labels(by, portfolios)
    keys = label_keys(heading, cells)
    places: dict[object, int] = {}
    labels: list[Cell] = []
    of_trades = np.full(len(cells), -1)
    for row, (key, cell) in enumerate(zip(keys, cells, strict=True)):
        if row not in trades.blanks and not (cell is _NO_CURVE and idle[row]):
            if key not in places:
                places[key] = len(labels)
                labels.append(_BLANK if is_blank(cell) else cell)
            of_trades[row] = places[key]
    failures = _in_several_currencies(portfolios, labels, np.where(idle, -1, of_trades))
    for possible, error in doubts:
        failures |= {places[key]: error for key in label_keys(heading, possible) if key in places}
    return Groups(heading, labels, of_trades, failures)


def _labels(by: str, portfolios: Sequence[Portfolio]) -> tuple[str, list[Cell], list[tuple[list[Cell], CdsError]]]:
    """The heading, each trade's label, and for each trade that could be in several groups, their labels and why."""
    trades = portfolios[0].trades
    if squeezed(by) == squeezed(TOTAL):
        return TOTAL, [TOTAL] * len(trades.names), []
    own = column_of(trades, by)
    quoted = [(portfolio, column) for portfolio in portfolios if (column := column_of(portfolio.curves.table, by))]
    found = own or (quoted[0][1] if quoted else None)
    heading = found[0] if found else by
    if role_of(by) is Role.CURRENCY:
        return heading, [*_currencies(portfolios)], []
    if not found:
        raise no_such_heading(
            "by",
            by,
            [
                *trades.other_columns,
                *(title for portfolio in portfolios for title in portfolio.curves.table.other_columns),
                TOTAL,
            ],
        )
    cells: list[Cell] = list(own[1]) if own else [None] * len(trades.names)
    doubts = []
    for row in (row for row, cell in enumerate(cells) if is_blank(cell)) if quoted else ():
        matched = [
            column[portfolio.matches.curves[row]]
            for portfolio, (_, column) in quoted
            if portfolio.matches.curves[row] >= 0
        ]
        if matched:
            cells[row] = next((cell for cell in matched if not is_blank(cell)), None)
            continue
        portfolio, (_, of_curves) = quoted[0]
        possible = [of_curves[curve] for curve in portfolio.matches.near[row]]
        cells[row] = possible[0] if len(set(label_keys(heading, possible))) == 1 else _NO_CURVE
        if row in portfolio.failures:
            doubts.append((possible, portfolio.failures[row]))
    return heading, cells, doubts


def label_keys(heading: str, cells: Sequence[Cell]) -> Sequence[object]:
    """The labels as they are compared: Senior and SNRFOR are one group, as are Banks and BANKS."""
    role = role_of(heading)

    def key(cell: Cell) -> object:
        with suppress(InputError):
            if role in _SPELT_MANY_WAYS:
                return _SPELT_MANY_WAYS[role](cell)
        return name_keys([cell])[0]

    return read_distinct(cells, key)


def _currencies(portfolios: Sequence[Portfolio]) -> list[str]:
    """The currency of each trade, from the first portfolio that has a curve for it."""
    codes = np.array(portfolios[-1].currencies.by_trade)
    for portfolio in portfolios[-2::-1]:
        codes = np.where(portfolio.matches.curves >= 0, portfolio.currencies.by_trade, codes)
    return list(map(str, codes))


def _in_several_currencies(
    portfolios: Sequence[Portfolio], labels: Sequence[Cell], of_trades: Integers
) -> dict[int, CdsError]:
    if (
        portfolios[0].settings.report_currency
        or len({code for portfolio in portfolios for code in portfolio.currencies.codes}) == 1
    ):
        return {}
    first: dict[int, str] = {}
    failures: dict[int, CdsError] = {}
    for group, code in zip(of_trades.tolist(), _currencies(portfolios), strict=True):
        if group >= 0 and first.setdefault(group, code) != code and group not in failures:
            failures[group] = _not_added(labels[group], *sorted((first[group], code)))
    return failures


def _not_added(label: Cell, one: str, other: str) -> InputError:
    if not one:
        return InputError(
            f"{as_text(label)} has trades in {other}, and others whose currency nothing states: give each a Currency"
        )
    return Doubt(
        f"{as_text(label)} has trades in both {one} and {other}, which cannot be added. Convert them with the settings "
        f"report currency={other} and fx, which takes pairs such as EURUSD 1.08; or total by Currency",
        "report currency",
        (other, one),
    )
