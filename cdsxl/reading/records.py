"""What the reader hands on. Every layout of quotes becomes a QuoteTable, and every blotter a Book."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np

from cdsxl.core.curves import Flags, Floats, Integers
from cdsxl.errors import CdsError
from cdsxl.market.conventions import QuoteKind
from cdsxl.market.dates import to_date
from cdsxl.market.maturities import Maturity
from cdsxl.reading.headers.column_map import ColumnMap
from cdsxl.reading.headers.header import columns_headed
from cdsxl.reading.headers.headings import role_of
from cdsxl.reading.values.cells import Cell, is_blank
from cdsxl.reading.values.names import as_text, with_name
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Column

KINDS = tuple(QuoteKind)


class DateHeading(int):
    """A maturity that heads a column: a serial number in a cell, and a date in Python."""


@dataclass(frozen=True, eq=False)
class NamedRows:
    """Rows that each name a curve. Every sequence is by row, and a row that cannot be read fails alone."""

    column_map: ColumnMap
    names: Sequence[Cell]  # as results show them: where a name repeats, with the labels that tell it apart
    issuers: Sequence[Cell]  # as written
    keys: Sequence[str]  # what names are matched on
    labels: Mapping[Role, Sequence[str]]  # tier, currency, clause and series, as far as given; "" where empty
    failures: Mapping[int, CdsError]
    blanks: frozenset[int]
    source_rows: Integers  # where each row starts, under the user's header
    cells: Callable[[int], Sequence[Cell]]  # of one of the user's columns

    @property
    def filled(self) -> Integers:
        """The rows that are not empty."""
        return np.delete(np.arange(len(self.names)), list(self.blanks))

    @property
    def readable(self) -> Integers:
        good = np.ones(len(self.names), dtype=bool)
        good[[*self.failures, *self.blanks]] = False
        return np.flatnonzero(good)

    def place(self, row: int) -> str:
        return self.column_map.place(int(self.source_rows[row]))

    @cached_property
    def other_columns(self) -> Mapping[str, Sequence[Cell]]:
        """Every column but the quotes, as written, by the user's heading."""
        return {self.column_map.title(column): self.cells(column) for column in self._others}

    def column(self, heading: str) -> tuple[str, Sequence[Cell]] | None:
        """The column with that heading, or else with its role: Name finds Ticker."""
        titles = [self.column_map.title(column) for column in self._others]
        if found := columns_headed(titles, heading):
            self.column_map.looked_up.add(self._others[found[0]])
            return titles[found[0]], self.cells(self._others[found[0]])
        role = role_of(heading)
        cells = self.of_role(role) if role else None
        return None if role is None or cells is None else (as_text(self.column_map.heading(role)) or role.value, cells)

    def of_role(self, role: Role) -> Sequence[Cell] | None:
        """The cells of the column that has the role, or is headed as if it had."""
        if role is Role.NAME:
            return self.issuers
        column = self.column_map.column(role)
        if column is None:
            header = self.column_map.headed.header
            column = next(
                (at for at in self._others if at not in self.column_map.uses and role_of(header[at]) is role), None
            )
        if column is None:
            return self.labels.get(role)
        self.column_map.looked_up.add(column)
        return self.cells(column)

    @cached_property
    def _others(self) -> list[int]:
        column_map = self.column_map
        quotes = {column for column, use in column_map.uses.items() if use.role is Role.QUOTE}
        header = column_map.headed.header
        return [at for at, cell in enumerate(header) if at not in quotes | column_map.ignored and not is_blank(cell)]

    def parts(self, kind: type["NamedRows"], rows: Integers | None = None) -> dict[str, Any]:
        """The fields that `kind` has, for building a record on this one; of some rows only, if `rows` says."""
        parts = {field.name: getattr(self, field.name) for field in fields(kind)}
        if rows is None:
            return parts
        picked, new_row = rows.tolist(), {row: index for index, row in enumerate(rows.tolist())}

        def of(cells: Sequence[Cell]) -> list[Cell]:
            return [cells[row] for row in picked]

        return {name: part[..., rows] if isinstance(part, np.ndarray) else part for name, part in parts.items()} | {
            "names": of(self.names),
            "issuers": of(self.issuers),
            "keys": of(self.keys),
            "labels": {role: of(labels) for role, labels in self.labels.items()},
            "failures": {new_row[row]: failure for row, failure in self.failures.items() if row in new_row},
            "blanks": frozenset(new_row[row] for row in self.blanks if row in new_row),
            "cells": lambda column: of(self.cells(column)),
        }


@dataclass(frozen=True, eq=False)
class QuoteTable(NamedRows):
    """Quotes in any layout, with a row for each curve on each of its dates."""

    maturities: Sequence[Maturity]  # in the user's order
    tenor_headings: list[Cell]  # as the user wrote them, but for dates, each of which is a DateHeading
    quotes: Floats  # a row a maturity and a column a row; bp or points; NaN where not quoted
    kinds: Integers  # of each row's quotes as they were written, among KINDS
    quote_rows: Integers | None  # where each of those stands, if not in its `source_rows`
    curves: Integers  # rows of one name with the same labels share a number, counted from 0 as they appear
    dates: Integers | None  # of observation; 0 where the cell cannot be read
    date_cells: Column | None  # as written
    unquoted: Flags  # has failed only for having no quote at all
    own_recoveries: Floats | None  # NaN where the cell is empty, and infinite where it cannot be read
    own_coupons: Floats | None
    factors: Floats | None  # of an index, likewise; in a history, an empty cell has the last figure before it
    losses: Floats | None  # its cumulative loss, likewise
    default_dates: Floats  # NaN unless the Defaulted cell holds a date; 0 for a plain yes

    @property
    def are_spreads(self) -> Flags:
        return np.array([kind.is_spread for kind in KINDS])[self.kinds]

    @cached_property
    def distinct_kinds(self) -> list[int]:
        kinds: list[int] = np.flatnonzero(np.bincount(self.kinds)).tolist()
        return kinds

    def kind(self, row: int) -> QuoteKind:
        return KINDS[int(self.kinds[row])]

    def named(self, row: int, source_row: int | None = None) -> str:
        place = self.place(row) if source_row is None else self.column_map.place(source_row)
        return place if is_blank(self.names[row]) else with_name(place, self.names[row])

    def quote_place(self, row: int, maturity: int) -> str:
        source_row = None if self.quote_rows is None else int(self.quote_rows[maturity, row])
        return f"{self.named(row, source_row)}, {self.maturities[maturity]}"


@dataclass(frozen=True, eq=False)
class Grid(NamedRows):
    """A QuoteTable on one trade date, with a recovery and a coupon for every row."""

    source: QuoteTable  # row for row
    history: QuoteTable | None  # every day's rows, if those of the trade date were picked from among them
    corner: Cell  # the heading of the names
    maturities: Sequence[Maturity]  # shortest first
    points: tuple[float, ...]
    given: Sequence[int]  # each of those among the source's
    quotes: Floats  # a row a pillar and a column a name; NaN where not quoted
    recovery: Floats
    coupon: Floats  # NaN where a row needs none and has none
    defaulted: Flags  # such a row is among the failures too
    default_dates: Floats  # NaN unless the Defaulted cell holds a date

    @cached_property
    def as_given(self) -> list[int]:
        """The pillar of each tenor, in the user's order."""
        order: list[int] = np.argsort(self.given).tolist()
        return order

    @property
    def tenors(self) -> list[Maturity]:
        return [self.maturities[pillar] for pillar in self.as_given]

    @property
    def tenor_headings(self) -> list[Cell]:
        return [self.source.tenor_headings[index] for index in sorted(self.given)]

    def from_history(self, figures: Floats, date: int) -> Floats:
        """By row, what its curve has on that date among `figures`, which are by row of the history; or else NaN."""
        assert self.history is not None
        by_curve, rows = np.full(len(figures), np.nan), np.flatnonzero(self.history.dates == date)
        by_curve[self.history.curves[rows]] = figures[rows]
        return by_curve[self.source.curves]

    def describe(self, row: int, pillar: int) -> str:
        return self.source.quote_place(row, self.given[pillar])


@dataclass(frozen=True, eq=False)
class Book(NamedRows):
    """Trades, by row."""

    maturities: Floats
    coupons: Floats  # bp
    notionals: Floats  # original; negative for sold protection
    factors: Floats  # NaN where a trade states none
    constituents: Floats  # NaN unless the trade is on an index and says
    unwind_dates: Floats  # NaN where there is none
    default_dates: Floats  # as the trades mark them: NaN for none, and 0 for a plain yes
    void: Flags  # worth 0 on every date: cancelled, or marked as ended with no date for that
    may_have_matured: Flags  # so that a maturity in the past is no slip
    recoveries: Floats | None  # NaN where a trade states none

    def terms(self, row: int) -> list[str | float | None]:
        notional, maturity, coupon = (float(each[row]) for each in (self.notionals, self.maturities, self.coupons))
        if row in self.failures or np.isnan(notional + maturity + coupon):
            return [None] * 4
        return ["Sell" if np.signbit(notional) else "Buy", abs(notional), to_date(maturity).isoformat(), coupon]
