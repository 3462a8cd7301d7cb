"""A short cut for the two-argument survivalProbability, which an old sheet may hold in a thousand places."""

import math
from typing import Any

import numpy as np

from cdsxl.core.curves import HazardCurves
from cdsxl.core.textbook import simple_hazards
from cdsxl.limits import MAX_PILLARS, MAX_YEARS
from cdsxl.market.conventions import BP
from cdsxl.writing.results import Rows

_SEQUENCES, _NUMBERS = {list, tuple}, {float, int}


def plain_survival(curves: Any, recovery: Any) -> Rows | None:
    """The general route's result, for bare numbers in order and well inside its checks. None for anything else."""
    if type(curves) not in _SEQUENCES or not 0 < len(curves) <= MAX_PILLARS:
        return None
    if type(recovery) is not float or not 0 <= recovery < 1:
        return None
    last_time, last_price = 0.0, 1.0
    for row in curves:
        if type(row) not in _SEQUENCES or len(row) != 3 or not set(map(type, row)) <= _NUMBERS:
            return None
        time, price, spread = row
        if not (last_time + 0.001 < time <= MAX_YEARS and 0.01 < price < 2 and 1 <= spread <= 1e5):
            return None
        if not -0.05 < math.log(last_price / price) / (time - last_time) < 0.15:  # the forward rate
            return None
        last_time, last_price = time, price
    times, prices, spreads = zip(*curves, strict=True)
    hazards = simple_hazards(times, prices, [spread / BP for spread in spreads], 1 - recovery, accrual_rate=1.0)
    if hazards is None:
        return None
    curve = HazardCurves(np.array(times, dtype=float), np.array(hazards)[:, None])
    rows: Rows = curve.survival(curve.knots).tolist()
    return rows
