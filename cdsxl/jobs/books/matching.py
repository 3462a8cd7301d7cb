"""Which curve each trade takes: the one that agrees with it in all that both tables state."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Integers
from cdsxl.errors import CdsError, InputError
from cdsxl.reading.records import Grid, NamedRows
from cdsxl.reading.values.cells import is_blank, shown
from cdsxl.reading.values.names import name_keys, without_obligation
from cdsxl.reading.values.roles import Role


class Matches(NamedTuple):
    curves: Integers  # by trade, its row of the quotes; -1 if there is not exactly one
    near: dict[int, Sequence[int]]  # for such a trade, the rows that it may have meant
    failures: dict[int, CdsError]


def match(trades: NamedRows, grid: Grid, noun: str = "trade") -> Matches:
    """The curve of each trade, or why it has none. `noun` is what messages call a row of `trades`."""
    named: dict[str, list[int]] = defaultdict(list)
    for curve, keys in enumerate(zip(grid.keys, name_keys(grid.names), strict=True)):
        for key in set(keys) - {""} if curve not in grid.blanks else ():
            named[key].append(curve)
    roles = [role for role in trades.labels if role in grid.labels]

    def namesakes(key: str) -> list[int]:
        return named.get(key) or named.get(without_obligation(key), [])

    def agreeing(key: str, *labels: str) -> list[int]:
        curves = namesakes(key)
        for role, label in zip(roles, labels, strict=True):
            curves = [curve for curve in curves if not label or grid.labels[role][curve] in (label, "")]
        if len(curves) > 1 and all(len({each[curve] for curve in curves}) == 1 for each in grid.labels.values()):
            return [curve for curve in curves if not _is_of_other_days(grid, curve)] or curves
        return curves

    wanted = list(zip(trades.keys, *(trades.labels[role] for role in roles), strict=True))
    found = {terms: agreeing(*terms) for terms in set(wanted)}
    only = {terms: curves[0] if len(curves) == 1 else -1 for terms, curves in found.items()}
    matches = Matches(np.array([only[terms] for terms in wanted], dtype=np.intp), {}, {})
    for row in np.flatnonzero(matches.curves < 0).tolist():
        several = found[wanted[row]]
        near = matches.near[row] = several or namesakes(trades.keys[row])
        explain = _several if several else _differs if near else _unknown
        matches.failures[row] = explain(trades, row, grid, near, noun)
    return matches


def _is_of_other_days(grid: Grid, curve: int) -> bool:
    """Whether a history has the curve only on other days, as it may an index's earlier version."""
    return grid.history is not None and bool(grid.source.unquoted[curve])


def _unknown(trades: NamedRows, row: int, grid: Grid, _: Sequence[int], noun: str) -> CdsError:
    heading = grid.corner
    under = "" if is_blank(heading) or grid.column_map.table.across else f", under {shown(heading)}"
    return InputError(
        f"{trades.place(row)}: {shown(trades.names[row])} is not among the names in "
        f"{grid.column_map.table.name}{under}. Add its quotes, or check the spelling",
        "#N/A",
    )


def _differs(trades: NamedRows, row: int, grid: Grid, namesakes: Sequence[int], noun: str) -> CdsError:
    roles = [
        role
        for role, labels in trades.labels.items()
        if role in grid.labels and labels[row]
        if any(grid.labels[role][curve] not in (labels[row], "") for curve in namesakes)
    ]
    stated = " and ".join(f"{role} {trades.labels[role][row]}" for role in roles)
    return InputError(
        f"{trades.place(row)}: this {noun} has {stated}, but {grid.column_map.table.name} has "
        f"{shown(trades.names[row])} only as {_listed(grid, namesakes, roles)}. Add that curve's quotes, or correct "
        f"the {noun}",
        "#N/A",
    )


def _several(trades: NamedRows, row: int, grid: Grid, curves: Sequence[int], noun: str) -> CdsError:
    roles = [role for role, labels in grid.labels.items() if len({labels[curve] for curve in curves}) > 1]
    quotes = grid.column_map.table.name
    if not roles:
        repeated = next((grid.failures[curve] for curve in curves if curve in grid.failures), None)
        return repeated or InputError(f"{trades.place(row)}: {quotes} has its name more than once: keep one row")
    unsaid = [role for role in roles if role not in trades.labels or not trades.labels[role][row]]
    cure = f"the {noun}'s {' and '.join(unsaid)}" if unsaid else f"the {' and '.join(roles)} of each row of {quotes}"
    return InputError(
        f"{trades.place(row)}: {quotes} has {shown(trades.names[row])} as {_listed(grid, curves, roles)}, and this "
        f"{noun} could take any of them. Give {cure}, in a column with that heading"
    )


def _listed(grid: Grid, curves: Sequence[int], roles: Sequence[Role]) -> str:
    labels = (" ".join(grid.labels[role][curve] or f"no {role}" for role in roles) for curve in curves)
    return ", ".join(list(dict.fromkeys(labels))[:8])
