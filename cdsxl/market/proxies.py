"""Spreads for names that have none, from those of names with the same rating, sector, region and so on.

A level is one value of one factor, such as the rating BBB, and levels are numbered across all factors. A bucket is one
level of each factor. Figures have a row a tenor.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cdsxl.core.curves import Floats, Integers

_ROUNDING = 1e-9
_DEPENDENT = 1e-6  # far above rounding in counts of names, and far below what one name adds


@dataclass(frozen=True, eq=False)
class Sample:
    """The quoted names."""

    buckets: Integers  # a row a bucket, with its level of each factor; some may hold no quoted name
    level_count: int
    bucket_of: Integers  # by curve
    issuers: Integers  # the curves of one name, such as its senior and its subordinated, share a number
    spreads: Floats  # a column a curve; above 0, or NaN where not quoted

    @cached_property
    def peers(self) -> Floats:
        """How many names are quoted in each bucket."""
        return self.totals(np.where(np.isnan(self.spreads), 0.0, 1.0))

    def totals(self, figures: Floats) -> Floats:
        """By bucket, of the names that are quoted."""
        return np.array([np.bincount(self.bucket_of, row, len(self.buckets)) for row in np.nan_to_num(figures)], float)

    def namesakes(self) -> Iterator[Integers]:
        """The curves with a row a name, in a block for each count of curves that a name has."""
        order = np.argsort(self.issuers, kind="stable")
        counts = np.bincount(self.issuers)[self.issuers[order]]
        return (order[counts == count].reshape(-1, count) for count in np.unique(counts).tolist())

    def by_level(self, figures: Floats) -> Floats:
        """One tenor's figures by bucket, summed by level."""
        each_factor = figures.repeat(self.buckets.shape[1])
        return np.bincount(self.buckets.ravel(), each_factor, self.level_count).astype(float)


@dataclass(frozen=True, eq=False)
class Fit:
    spreads: Floats  # by bucket; NaN where the quotes do not tell
    errors: Callable[[], Floats]  # by quoted curve: ln(its quote / its proxy from all other names), or NaN


@dataclass(frozen=True, eq=False)
class CrossSection(Fit):
    base: Floats  # the geometric mean of the quotes
    multipliers: Floats  # by level; NaN if nobody is quoted there. A proxy is the base times those of its levels


def intersection(sample: Sample) -> Fit:
    """The mean spread of each bucket."""
    totals, own = sample.totals(sample.spreads), sample.bucket_of

    def errors() -> Floats:
        alike = np.unique(sample.issuers * len(sample.buckets) + own, return_inverse=True)[1]  # by name and bucket
        its_total, its_count = (
            np.array([np.bincount(alike, row)[alike] for row in figures])
            for figures in (np.nan_to_num(sample.spreads), ~np.isnan(sample.spreads))
        )
        return np.log(_ratio(sample.spreads, _ratio(totals[:, own] - its_total, sample.peers[:, own] - its_count)))

    return Fit(_ratio(totals, sample.peers), errors)


def cross_section(sample: Sample) -> CrossSection:
    """For each tenor, least squares of ln(spread) on a constant and an indicator for each level."""
    logs = np.log(sample.spreads)
    mean = _ratio(np.nansum(logs, axis=1), sample.peers.sum(axis=1))[:, None]
    by_tenor = [_least_squares(sample, *each) for each in zip(sample.peers, sample.totals(logs - mean), strict=True)]
    effects, fitted, inverses = map(np.array, zip(*by_tenor, strict=True))

    def errors() -> Floats:
        residuals = logs - mean - fitted[:, sample.bucket_of]
        for curves in sample.namesakes():
            for of_tenor, inverse in zip(residuals, inverses, strict=True):
                of_tenor[curves] = _left_out(of_tenor[curves], sample.buckets[sample.bucket_of[curves]], inverse)
        return np.asarray(residuals)

    return CrossSection(np.exp(mean + fitted), errors, np.exp(mean[:, 0]), np.exp(effects))


def _left_out(residuals: Floats, levels: Integers, inverse: Floats) -> Floats:
    """What each name's residuals r would be, were it left out of the fit: e in (I - H) e = r, with a row a name.

    H holds the leverage of the name's curves on each other. A curve that only its own name explains gets NaN.
    """
    is_quoted = ~np.isnan(residuals)
    leverage = inverse[levels[:, :, None, :, None], levels[:, None, :, None, :]].sum(axis=(3, 4))
    system = np.eye(levels.shape[1]) - leverage * (is_quoted[:, :, None] & is_quoted[:, None, :])
    sizes, directions = np.linalg.eigh(system)
    is_free = sizes < _ROUNDING
    along = np.einsum("ncd,nc->nd", directions, np.nan_to_num(residuals)) / np.where(is_free, np.inf, sizes)
    is_told = is_quoted & ((np.abs(directions) * is_free[:, None, :]).max(axis=2) < _DEPENDENT)
    return np.where(is_told, np.einsum("ncd,nd->nc", directions, along), np.nan)


def _least_squares(sample: Sample, peers: Floats, totals: Floats) -> tuple[Floats, Floats, Floats]:
    """Each level's effect, each bucket's fitted value, and the inverse of X'X, from each bucket's count and total.

    No level is a base: every one has an indicator, and those that prove redundant are set aside.
    """
    size, buckets = sample.level_count, sample.buckets
    # With x a bucket's row of indicators, these are the cells of a levels x levels matrix M that x'Mx adds up.
    pairs = (buckets[:, :, None] * size + buckets[:, None, :]).reshape(len(buckets), -1)
    normal = np.bincount(pairs.ravel(), peers.repeat(pairs.shape[1]), size * size).reshape(size, size)
    inverse, redundancies = _inverted(normal.astype(float))
    effects = (inverse * sample.by_level(totals)).sum(axis=1)
    fitted = effects[buckets].sum(axis=1)
    for redundancy in redundancies:  # a value that it would change is one that the quotes do not identify
        fitted[np.abs(redundancy[buckets].sum(axis=1)) > _DEPENDENT] = np.nan
    # Each factor's effects are made to average 0 over the quoted names, which changes no fitted value.
    for levels in buckets.T:
        effects[np.unique(levels)] -= peers @ effects[levels] / max(peers.sum(), 1.0)
    return np.where(sample.by_level(peers) > 0, effects, np.nan), fitted, inverse


def _inverted(normal: Floats) -> tuple[Floats, Floats]:
    """A generalised inverse of X'X, and a row for each change in the effects that moves no quoted name.

    By Gauss-Jordan elimination, since LAPACK's threads can stall for a tenth of a second on a busy machine.
    """
    swept, redundant = normal.copy(), np.zeros(len(normal), dtype=bool)
    for level in range(len(normal)):
        pivot, column = swept[level, level], swept[:, level].copy()
        redundant[level] = pivot < _DEPENDENT
        if not redundant[level]:
            swept -= np.outer(column, column / pivot)
            swept[level], swept[:, level], swept[level, level] = column / pivot, column / pivot, -1 / pivot
    redundancies = np.where(redundant, 0.0, swept[redundant]) - np.eye(len(normal))[redundant]
    return np.where(redundant | redundant[:, None], 0.0, -swept), redundancies


def error_summary(errors: Floats) -> Floats:
    """A row each for the root mean square, the median miss as a factor, and the count. NaN if there are none."""
    summary = np.full((3, len(errors)), np.nan)
    for tenor, row in enumerate(errors):
        sizes = np.abs(row[~np.isnan(row)])
        summary[2, tenor] = len(sizes)
        if sizes.size:
            summary[:2, tenor] = np.sqrt(np.mean(sizes**2)), np.exp(np.median(sizes))
    return summary


def _ratio(above: Floats, below: Floats) -> Floats:
    return above / np.where(below > _ROUNDING, below, np.nan)
