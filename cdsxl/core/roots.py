"""Many equations in one unknown each, solved together."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from cdsxl.core.curves import Floats, Integers

_REFINEMENTS, _FINER_TRIALS = 6, 13  # each narrows the search sixfold


def roots(excess: Callable[[Floats, Integers], Floats], low: Floats, high: ArrayLike) -> Floats:
    """For each equation, the x from `low` to `high` at which its excess is 0; NaN if that does not change sign.

    `excess(x, rows)` is given only the equations that are still unsolved, and their numbers.
    """
    from scipy.optimize.elementwise import find_root  # slow to import

    if not len(low):
        return low
    with np.errstate(invalid="ignore", divide="ignore"):  # of the solver's trial steps, which it checks itself
        found = find_root(excess, (low, high), args=(np.arange(len(low)),), tolerances={"xatol": 1e-14, "xrtol": 1e-14})
    return np.where(found.success, found.x, np.nan)


def first_fall_to_zero(excess: Callable[[Floats, Integers], Floats], trials: Floats) -> tuple[Floats, Floats]:
    """For an excess that falls and may rise again: its lowest root, or NaN; and the least excess that was met.

    `trials` are rising, with a column an equation. Where none crosses zero, a dip may lie beside the lowest of them,
    so that stretch is tried again more finely.
    """
    low, high, least = np.full((3, trials.shape[1]), np.nan)
    rows = np.arange(trials.shape[1])
    for _ in range(_REFINEMENTS):
        values, left = np.full(trials.shape, np.inf), np.arange(len(rows))
        for step, trial in enumerate(trials):
            values[step, left] = excess(trial[left], rows[left])
            if step:
                fell = (values[step - 1, left] > 0) & (values[step, left] <= 0)
                low[rows[left[fell]]], high[rows[left[fell]]] = trials[step - 1 : step + 1, left[fell]]
                left = left[~fell]
            if not left.size:
                break
        values = np.nan_to_num(values, nan=np.inf)
        least[rows] = values.min(axis=0)
        if not (left := left[least[rows[left]] > 0]).size:
            break
        beside = np.clip(values[:, left].argmin(axis=0) + np.array([[-1], [1]]), 0, len(trials) - 1)
        start, end = trials[beside, left]
        rows, trials = rows[left], np.linspace(start, end, _FINER_TRIALS)
    crossing, found = np.flatnonzero(~np.isnan(low)), low.copy()
    found[crossing] = roots(lambda x, at: excess(x, crossing[at]), low[crossing], high[crossing])
    return found, least
