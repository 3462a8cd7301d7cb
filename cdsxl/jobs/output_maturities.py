"""The maturities that a result is asked for, and the cells in which each answer goes."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.errors import CdsError, InputError, located
from cdsxl.limits import MAX_ASKED
from cdsxl.market.conventions import Settings
from cdsxl.market.maturities import Clock, Maturity
from cdsxl.reading.headers.headings import role_of
from cdsxl.reading.headers.units import maturity_unit
from cdsxl.reading.quotes.curve import CurveRange
from cdsxl.reading.values.cells import is_blank
from cdsxl.reading.values.dates import settled_order
from cdsxl.reading.values.maturities import read_maturity
from cdsxl.reading.values.table import Place, Table
from cdsxl.writing.results import Result


class OutputMaturities(NamedTuple):
    shape: tuple[int, int]
    places: Sequence[Place]
    points: Sequence[float]
    header: Place | None = None
    failures: Mapping[Place, CdsError] = {}
    starts: Sequence[float] | None = None

    def laid_out(self, answers: Floats, failure: CdsError | None, title: str) -> Result:
        """`failure` is the reason for any answer that is NaN."""
        height, width = self.shape
        if len(answers) == height * width:
            return Result(answers.reshape(self.shape), dict.fromkeys(self.places, failure) if failure else {})
        values = np.full(self.shape, np.nan)
        for place, answer in zip(self.places, answers, strict=True):
            values[place] = answer
        failures = {**(dict.fromkeys(self.places, failure) if failure else {}), **self.failures}
        blanks = frozenset(np.ndindex(self.shape)).difference(self.places, self.failures)
        return Result(values, failures, blanks, captions={self.header: title} if self.header else {})


def asked_beside(curve: CurveRange) -> OutputMaturities:
    pillars = curve.pillars
    height, header = len(pillars.table.rows), pillars.header_row
    if pillars.table.across:
        return OutputMaturities(
            (1, height), [(0, row) for row in pillars.rows], curve.points, None if header is None else (0, header)
        )
    return OutputMaturities(
        (height, 1), [(row, 0) for row in pillars.rows], curve.points, None if header is None else (header, 0)
    )


def asked_at(table: Table, clock: Clock, settings: Settings) -> OutputMaturities:
    return read_each(table, clock.point, settings)


def read_each(table: Table, to_point: Callable[[Maturity], float], settings: Settings) -> OutputMaturities:
    """A range of maturities, in which a bad cell fails alone."""
    filled = {(i, j): cell for i, row in enumerate(table.rows) for j, cell in enumerate(row) if not is_blank(cell)}
    if len(filled) > MAX_ASKED:
        raise InputError(f"{table.name} has {len(filled):,} maturities, and the limit is {MAX_ASKED:,}")
    header = next((place for place in list(filled)[:1] if len(filled) > 1 and role_of(filled[place])), None)
    with located(table.name):
        unit = maturity_unit(header and filled[header], list(filled.values()), settings)
    day_first = settled_order(filled.values())
    points, failures = {}, {}
    for place, cell in filled.items():
        try:
            if place != header:
                points[place] = to_point(read_maturity(cell, table.decimal_mark, day_first, unit))
        except InputError as error:
            failures[place] = error.at(table.cell_place(*place))
    return OutputMaturities((len(table.rows), table.width), list(points), list(points.values()), header, failures)


def with_starts(asked: OutputMaturities, table: Table, clock: Clock, settings: Settings) -> OutputMaturities:
    """One start for every maturity, or one beside each, where an empty cell is today."""
    given = asked_at(table, clock, settings)
    single = given.shape == (1, 1)
    if single and given.failures:
        raise given.failures[0, 0]
    if not single and given.shape != asked.shape:
        found, wanted = (" x ".join(map(str, shape)) for shape in (given.shape, asked.shape))
        raise InputError(f"start: found {found} cells, but need one cell or {wanted}, like the maturities")
    start_at = dict(zip(given.places, given.points, strict=True))
    failures, kept = dict(asked.failures), {}
    for place, point in zip(asked.places, asked.points, strict=True):
        start = start_at.get((0, 0) if single else place, clock.origin)
        if place in given.failures:
            failures[place] = given.failures[place]
        elif point <= start > clock.origin:
            failures[place] = InputError(
                f"start: the contract would start at {clock.label(start)} and end at {clock.label(point)}. "
                "Ask for a longer maturity, or an earlier start"
            )
        else:
            kept[place] = point, start
    points, starts = [point for point, _ in kept.values()], [start for _, start in kept.values()]
    return asked._replace(places=list(kept), points=points, starts=starts, failures=failures)
