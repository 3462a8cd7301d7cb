"""Which curves each row of a table of scenarios applies to."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from cdsxl.core.curves import Integers
from cdsxl.errors import CdsError, InputError
from cdsxl.jobs.books.curves import Curves
from cdsxl.jobs.books.groups import label_keys
from cdsxl.reading.headers.headings import role_of
from cdsxl.reading.tables.scenarios import CurveFilter, Scenarios
from cdsxl.reading.values.cells import is_blank, shown
from cdsxl.reading.values.names import name_keys
from cdsxl.reading.values.roles import Role

_PAIRS_AT_ONCE = 1_000_000  # bounds the memory


@dataclass(frozen=True, eq=False)
class ScenarioTargets:
    targets: Integers  # by row: rows that are narrowed alike share a target
    curves: Sequence[Integers]  # by target
    failures: dict[int, CdsError]  # of the rows that apply to nothing

    def among(self, chosen: Integers, count: int) -> "ScenarioTargets":
        """The same targets, with curves counted along `chosen`, out of `count`, and the others left out."""
        places = np.full(count, -1)
        places[chosen] = np.arange(len(chosen))
        return ScenarioTargets(
            self.targets, [(found := places[curves])[found >= 0] for curves in self.curves], self.failures
        )

    def pairs(self, rows: Integers) -> Iterator[tuple[Integers, Integers]]:
        """Each of `rows`, repeated beside every curve that it applies to, a run of rows at a time."""
        curves = [self.curves[target] for target in self.targets[rows].tolist()]
        counts = list(map(len, curves))
        size = max(1, _PAIRS_AT_ONCE // max([1, *counts]))
        for run in (slice(first, first + size) for first in range(0, len(rows), size)):
            yield np.repeat(rows[run], counts[run]), np.concatenate(curves[run])


def targets_of(scenarios: Scenarios, curves: Curves) -> ScenarioTargets:
    filters, table = scenarios.filters, curves.table
    labelled = [_curves_by_label(curve_filter, curves) for curve_filter in filters]
    every = set(range(len(table.names))) - table.blanks
    maturities = np.nan_to_num(scenarios.shocks.maturity).tolist()
    wanted = list(zip(maturities, *map(_keys, filters), strict=True))
    targets = {terms: target for target, terms in enumerate(dict.fromkeys(wanted))}
    quoted = {date: set(np.flatnonzero(curves.quoted_at(date)).tolist()) for date in set(maturities) if date}
    reached = []
    for maturity, *keys in targets:
        sets = [found.get(key, set()) for key, found in zip(keys, labelled, strict=True) if key is not None]
        sets = sorted([*sets, quoted[maturity] if maturity else every], key=len)
        reached.append(np.array(sorted(set.intersection(*sets)), dtype=np.intp))
    of_rows = np.array([targets[terms] for terms in wanted], dtype=np.intp)
    idle = np.flatnonzero(np.array([not len(found) for found in reached])[of_rows]).tolist()
    return ScenarioTargets(
        of_rows, reached, {row: _matches_nothing(scenarios, row, table.column_map.table.name) for row in idle}
    )


def _keys(curve_filter: CurveFilter) -> list[object]:
    """What each row of the filter is matched on; None for an empty cell, which means all."""
    keys = label_keys(curve_filter.heading, curve_filter.cells)
    return [key if key or not is_blank(cell) else None for key, cell in zip(keys, curve_filter.cells, strict=True)]


def _curves_by_label(curve_filter: CurveFilter, curves: Curves) -> dict[object, set[int]]:
    """The curves that each label reaches. A name reaches all its tiers, unless written as in VESB SUBLT2."""
    spellings = [label_keys(curve_filter.heading, curve_filter.of_curves)]
    if role_of(curve_filter.heading) is Role.NAME:
        spellings += [curves.table.keys, name_keys(curves.table.names)]
    found: dict[object, set[int]] = defaultdict(set)
    for keys in spellings:
        for curve, key in enumerate(keys):
            if key:
                found[key].add(curve)
    return found


def _matches_nothing(scenarios: Scenarios, row: int, quotes: str) -> CdsError:
    cells = {curve_filter.heading: curve_filter.cells[row] for curve_filter in scenarios.filters} | {
        Role.TENOR: scenarios.tenors[row]
    }
    stated = " and ".join(f"{heading} {shown(cell)}" for heading, cell in cells.items() if not is_blank(cell))
    return InputError(
        f"{scenarios.place(row)}: nothing in {quotes} has {stated}. Check the spelling; an empty cell means all", "#N/A"
    )
