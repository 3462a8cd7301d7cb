"""A stripped history, and its layout with a row a day and a column a series."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cdsxl.core.curves import Flags, Floats
from cdsxl.errors import CdsError
from cdsxl.market.maturities import Maturity
from cdsxl.reading.quotes.raw import numbered
from cdsxl.reading.records import QuoteTable
from cdsxl.reading.values.cells import Cell
from cdsxl.reading.values.names import as_text
from cdsxl.writing.results import Result


@dataclass(frozen=True, eq=False)
class History:
    """Each measure has a row for each row of `quotes`, and a column a maturity."""

    quotes: QuoteTable
    days: list[int | str]  # by row: a serial date, or the cell as written if it is none
    maturities: Sequence[Maturity]
    is_quoted: Flags  # whether the user asked for each curve at each maturity
    values: list[Floats]
    failures: dict[int | tuple[int, int], CdsError]  # of a row, or of one maturity in it
    blanks: frozenset[int]  # the rows of a name on a day that it was not quoted

    def by_day(self, measure: int = 0) -> Result:
        """One measure as a result, with a row a day and a column a series."""
        quotes, rows = self.quotes, self.quotes.filled
        days = numbered(map(self.days.__getitem__, rows.tolist()))
        firsts = rows[np.unique(quotes.curves[rows], return_index=True)[1]]
        column_of = np.full(self.is_quoted.shape, -1)
        series = [
            (row, at) for row in firsts.tolist() for at in np.flatnonzero(self.is_quoted[quotes.curves[row]]).tolist()
        ]
        for column, (row, at) in enumerate(series):
            column_of[quotes.curves[row], at] = column

        entries, ats = np.nonzero(column_of[quotes.curves[rows]] >= 0)
        places = days[entries], column_of[quotes.curves[rows[entries]], ats]
        values, source = np.full((days.max() + 1, len(series)), np.nan), np.full((days.max() + 1, len(series)), -1)
        values[places], source[places] = self.values[measure][rows[entries], ats], rows[entries]
        failures, blanks = {}, set()
        for day, column in np.argwhere(~np.isfinite(values)).tolist():
            row = int(source[day, column])
            if row < 0 or row in self.blanks:
                blanks.add((day, column))
            elif failure := self.failures.get((row, series[column][1])) or self.failures.get(row):
                failures[day, column] = failure
        names = [self.days[row] for row in rows[np.unique(days, return_index=True)[1]].tolist()]
        return Result(values, failures, frozenset(blanks), ["Date", *self._headings(series)], names)

    def _headings(self, series: Sequence[tuple[int, int]]) -> list[Cell]:
        """By name if there is one tenor, by tenor if there is one name, and otherwise by both."""
        quotes = self.quotes
        names = [quotes.names[row] for row, _ in series]
        own = self.maturities is quotes.maturities
        tenors = [quotes.tenor_headings[at] if own else str(self.maturities[at]) for _, at in series]
        if len({at for _, at in series}) == 1 and any(quotes.keys):
            return names
        if len({row for row, _ in series}) == 1:
            return tenors
        return [f"{as_text(name)} {self.maturities[at]}".strip() for name, (_, at) in zip(names, series, strict=True)]
