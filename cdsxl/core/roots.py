"""Many equations in one unknown each, solved together."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from cdsxl.core.curves import Floats, Integers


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
