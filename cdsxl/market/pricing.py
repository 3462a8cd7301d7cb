"""Stripped curves together with their model, and the legs of any contract on them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Floats, HazardCurves, Integers
from cdsxl.core.legs import Legs
from cdsxl.core.pillars import Pillars
from cdsxl.market.isda import IsdaModel
from cdsxl.market.textbook import TextbookModel

Model = TextbookModel | IsdaModel
Points = tuple[float, ...]  # years or serial dates, as the model's clock has them

# Contracts with no dates in common fill a grid of contracts x dates, and each has a row of weights on it.
_MAX_WEIGHTS = 200_000
_GROUP = 16  # pillars of a long curve on one grid: the work on each grows with the size of its group


def contracts_at_once(model: Model, pillars: Points, longest: float) -> int:
    """How many contracts may share a grid, which also bounds the memory that the cache below can hold."""
    dates = model.clock.time(longest) * model.dates_a_year + 1
    knots = len(pillars) + len(model.discount.times)
    return min(math.isqrt(int(_MAX_WEIGHTS / dates)), _MAX_WEIGHTS // knots) or 1


@lru_cache(maxsize=48)
def legs_of(model: Model, pillars: Points, maturities: Points, starts: Points | None) -> Legs:
    """Contracts that start today, unless `starts` says otherwise, for curves with knots at `pillars`."""
    starts = starts or (model.clock.origin,) * len(maturities)
    return Legs(model.contracts(starts, maturities, pillars), model.discount, model.clock.times(pillars))


def quoted_contracts(model: Model, pillars: Points) -> Iterator[Pillars]:
    """The contract of each pillar, shortest first, in as many groups as it takes."""
    size = contracts_at_once(model, pillars, pillars[-1])
    if size < len(pillars):
        size = min(size, _GROUP)
    for first in range(0, len(pillars), size):
        yield _group(model, pillars, first, size)


@lru_cache(maxsize=48)
def _group(model: Model, pillars: Points, first: int, size: int) -> Pillars:
    return Pillars(legs_of(model, pillars, pillars[first : first + size], None), first)


def distinct_of(maturities: Floats) -> tuple[Points, Integers]:
    """Each maturity once, rising, and each trade's place among them."""
    distinct = tuple(sorted(set(maturities.tolist())))
    return distinct, np.array(distinct).searchsorted(maturities)


@dataclass(frozen=True)
class NoFit:
    """A quote that no curve fits, and the bound it crossed, in the quote's own unit."""

    pillar: int
    too_high: bool
    bound: float
    pinned: bool = False  # so little survives the shorter pillars that floor and ceiling are as one


class Credit(NamedTuple):
    """The curves of many names. Results have a column a name, and are NaN beyond a quote that no curve fits."""

    model: Model
    pillars: Points
    curves: HazardCurves
    loss: Floats  # 1 - recovery
    no_fits: Mapping[int, NoFit]

    def legs(self, maturities: Sequence[float], starts: Sequence[float] | None = None) -> Floats:
        """Protection and annuity of every contract on every curve, in the shape (2, contracts, names)."""
        size = contracts_at_once(self.model, self.pillars, max(maturities))
        if len(maturities) <= size:
            return self._value(tuple(maturities), tuple(starts) if starts else None, slice(None))
        blocks = [
            self._value(tuple(maturities[i : i + size]), tuple(starts[i : i + size]) if starts else None, slice(None))
            for i in range(0, len(maturities), size)
        ]
        return np.concatenate(blocks, axis=1)

    def legs_by_trade(self, maturities: Floats, names: Integers) -> Floats:
        """Protection and annuity of each trade on its own name's curve. `names` may have a row a scenario."""
        distinct, which = distinct_of(maturities)
        size = contracts_at_once(self.model, self.pillars, distinct[-1])
        if len(distinct) <= size and len(self.loss) <= names.size:  # so no curves need be picked out
            return self._value(distinct, None, slice(None))[:, which, names]
        result = np.empty((2, *names.shape))
        for first in range(0, len(distinct), size):
            trades = np.flatnonzero((which >= first) & (which < first + size))
            needed = np.zeros(len(self.loss), dtype=bool)
            needed[names[..., trades]] = True
            block = self._value(distinct[first : first + size], None, np.flatnonzero(needed))
            result[..., trades] = block[:, which[trades] - first, (needed.cumsum() - 1)[names[..., trades]]]
        return result

    def _value(self, maturities: Points, starts: Points | None, names: Integers | slice) -> Floats:
        legs = legs_of(self.model, self.pillars, maturities, starts)
        hazards = self.curves.hazards[:, names]
        if not self.no_fits:
            return legs.value(hazards)
        # A NaN would spread to the shorter contracts, which do not depend on it.
        unfitted = np.isnan(self.curves.hazard(self.model.clock.times(maturities))[:, names])
        return np.where(unfitted, np.nan, legs.value(np.nan_to_num(hazards)))
