"""Any worksheet function's cells, with their header, dates and failures told apart."""

import re
from collections.abc import Sequence
from typing import NamedTuple, cast

from cdsxl.errors import CdsError
from cdsxl.market.dates import to_date
from cdsxl.reading.headers.headings import role_of
from cdsxl.reading.values.cells import Cell, is_number
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.roles import MATURITY_ROLES, Role
from cdsxl.writing.listings import Column, Line, Value, first_failure
from cdsxl.writing.own_columns import is_figure, with_numbers
from cdsxl.writing.results import FailureText, Rows

_CORNERS = (Role.NAME, Role.COUNTRY, Role.COUNTERPARTY, Role.DATE, *MATURITY_ROLES)
_DATED = re.compile(r"(.* )?(date|maturity)|accrual (start|end)|defaulted", re.IGNORECASE)
_OF_AMOUNTS = ("cdsBuckets", "cdsCarry", "cdsHedge", "cdsPnl", "cdsScenarios")  # every figure is money
_SERIALS = 18_264, 146_098  # 1950 to 2299, as dates are read


class Block(NamedTuple):
    """A function's result. An empty cell is None, and a failed one is its error."""

    title: str
    header: Sequence[str] | None
    lines: Sequence[Line]

    @property
    def is_labelled(self) -> bool:
        """Whether each line is a label and its value."""
        return self.header is None and all(len(line) == 2 and isinstance(line[0], str) for line in self.lines)

    @property
    def failures(self) -> list[tuple[str, CdsError]]:
        """The first of each line, with that line's name or number."""
        found = ((number, line, first_failure(line)) for number, line in enumerate(self.lines, 1))
        return [(line[0] if isinstance(line[0], str) else f"row {at}", error) for at, line, error in found if error]

    def columns(self) -> list[Column]:
        width = len(self.header or self.lines[0])
        titles = self.header or ([self.title, "Value"] if self.is_labelled else [self.title, *[""] * (width - 1)])
        figures = [[line[at] for line in self.lines if isinstance(line[at], float)] for at in range(width)]
        decimals = [
            2 if at and each and self.title in _OF_AMOUNTS else decimals_for(each) for at, each in enumerate(figures)
        ]
        return [Column(title, title, places) for title, places in zip(titles, decimals, strict=True)]


def decimals_for(values: Sequence[Value]) -> int | None:
    sizes = [abs(value) for value in values if isinstance(value, float)]
    if not sizes:
        return None
    if not any(size % 1 for size in sizes):
        return 0
    return 2 if max(sizes) >= 1_000 else 4 if max(sizes) >= 10 else 6  # amounts, spreads, probabilities


def block_of(rows: Rows, function: str) -> Block:
    rows = rows[next((at for at, row in enumerate(rows) if any(cell != "" for cell in row)), 0) :]
    header = list(map(_heading, rows[0])) if len(rows) > 1 and _is_header(rows[0]) else None
    # With no header, a row's label says what it holds, or else the function's name does, as cdsMaturity's.
    dated = [_holds_dates(heading) for heading in header or [function.removeprefix("cds")] * len(rows[0])]
    lines = []
    for row in rows[1:] if header else rows:
        is_dated = header is None and _holds_dates(row[0])
        lines.append([_value(cell, is_dated or dated[at]) for at, cell in enumerate(row)])
    # A user's own column comes back as the text of its file.
    for at, heading in enumerate(header or ()):
        if at or is_figure(heading):  # the first column is one of names
            for line, value in zip(lines, with_numbers(heading, [line[at] for line in lines]), strict=True):
                line[at] = _value(value, dated[at]) if isinstance(value, float) else value
    return Block(function, header, lines)


def shown_as_text(heading: str, cells: Sequence[Cell]) -> list[str]:
    """A column of the user's own for a printed table, with a workbook's dates as dates."""
    dated = _holds_dates(heading)
    return [
        as_text(to_date(cell) if dated and isinstance(cell, int | float) and _is_serial(cell) else cell)
        for cell in cells
    ]


def _is_header(row: Sequence[Cell]) -> bool:
    """All text; or text and then maturities, unless that is just a label and its value."""
    values = [_value(cell, dated=False) for cell in row]
    if not isinstance(values[0], str) or values[-1] is None or first_failure(values):
        return False
    figures = [value for value in values if isinstance(value, float)]
    if not figures or role_of(values[0]) in _CORNERS:
        return True
    return len(row) > 2 and all(figure > 0 and 4 * figure % 1 == 0 for figure in figures)


def _heading(cell: Cell) -> str:
    value = _value(cell, dated=True)
    return f"{value:.15g}" if isinstance(value, float) else str(value or "")


def _holds_dates(heading: Cell) -> bool:
    is_date = role_of(heading) in (Role.DATE, Role.MATURITY, Role.EFFECTIVE_DATE)
    return isinstance(heading, str) and (is_date or _DATED.fullmatch(heading) is not None)


def _is_serial(number: float) -> bool:
    return _SERIALS[0] <= number < _SERIALS[1]


def _value(cell: Cell, dated: bool) -> Value:
    if isinstance(cell, FailureText):
        return cell.error
    if is_number(cell):
        number = float(cast(float, cell))
        return to_date(number) if dated and _is_serial(number) else number
    return None if cell in (None, "") else str(cell)
