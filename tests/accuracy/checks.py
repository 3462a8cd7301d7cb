"""The register of comparisons with outside figures. The tests hold each to its tolerance; the manual lists them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

CHECKS = []
REMARKS = {}  # by source: what differs, or is not matched, and why


@dataclass(frozen=True)
class Check:
    what: str
    source: str
    tolerance: float
    unit: str
    why: str
    pairs: Callable  # yields (ours, theirs)

    def misses(self):
        ours, theirs = np.array(list(self.pairs()), dtype=float).T
        return np.abs(ours - theirs)


def check(what, source, tolerance, unit, why):
    def register(pairs):
        CHECKS.append(Check(what, source, tolerance, unit, why, pairs))
        return pairs

    return register
