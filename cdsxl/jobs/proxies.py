"""Spreads for names that have no quotes: cdsProxy."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cdsxl.core.curves import Floats, Integers
from cdsxl.errors import CdsError, InputError
from cdsxl.market.conventions import ProxyMethod, Settings, SpreadUnit
from cdsxl.market.proxies import Fit, Sample, cross_section, error_summary, intersection
from cdsxl.market.proxy_repair import repaired
from cdsxl.reading.headers.binding import read_tables
from cdsxl.reading.headers.header import typed
from cdsxl.reading.settings import read_settings
from cdsxl.reading.tables.proxy_factors import Factor
from cdsxl.reading.tables.proxy_names import Peers, read_peers
from cdsxl.reading.values.cells import Cell, is_blank, read_word, shown
from cdsxl.reading.values.names import with_name
from cdsxl.reading.values.table import Given, read_single
from cdsxl.writing.labelled import Labelled
from cdsxl.writing.results import Result

_MEASURES = ("spread", "error", "factors", "peers")  # each is a method of Proxies
_SHOWN_LEVELS = 12


def proxy(quotes: Given, names: Given, settings: Given, measure: Given) -> Labelled:
    chosen = read_settings(settings)
    words = {word: word for word in _MEASURES}
    wanted = read_single(measure, "measure", lambda x: "spread" if is_blank(x) else read_word(x, words, "a measure"))
    quoted, unquoted = read_tables(quotes=quotes, names=names)
    proxies = Proxies(read_peers(quoted, unquoted, chosen), chosen)
    result: Labelled = getattr(proxies, wanted)()
    return result


@dataclass(frozen=True, eq=False)
class Proxies:
    given: Peers
    settings: Settings

    def spread(self) -> Labelled:
        """Each name's proxy spreads. A tenor that has none is left empty, so that the rest can still be stripped."""
        given, (sample, own) = self.given, self._buckets
        wanted, which = np.unique(own, return_inverse=True)
        spreads = self._fit.spreads[:, wanted]
        if given.years is not None and np.isnan(given.spreads).any():
            behind = sample.peers if self._by_intersection else sample.peers.sum(axis=1, keepdims=True)
            spreads = repaired(given.years, spreads, np.broadcast_to(behind, sample.peers.shape)[:, wanted])
        reasons = {bucket: self._why_none(bucket) for bucket in wanted[np.isnan(spreads).all(axis=0)].tolist()}
        failures: dict[int, CdsError] = {
            row: reasons[bucket].at(self._place(row))
            for row, bucket in zip(self._rows.tolist(), own.tolist(), strict=True)
            if bucket in reasons
        }
        # The same settings will serve whatever reads the result, so it has to say that it is in bp.
        in_bp = self.settings.spread_unit in (None, SpreadUnit.BP)
        headings = given.tenors if in_bp else [f"{tenor} (bp)" for tenor in given.maturities]
        return Labelled(self._by_name(spreads[:, which], headings, failures), given.terms)

    def peers(self) -> Labelled:
        sample, own = self._buckets
        return Labelled(self._by_name(sample.peers[:, own], self.given.tenors, {}), {})

    def error(self) -> Labelled:
        labels = ["RMS log error", "Typical factor", "Names"]
        too_few = InputError("no quoted name has a proxy once it is left out: add quotes, or use fewer factors", "#N/A")
        header = ["Leave-one-out", *self.given.tenors]
        return Labelled(
            Result(error_summary(self._fit.errors()), {0: too_few, 1: too_few}, frozenset(), header, labels), {}
        )

    def factors(self) -> Labelled:
        """The base spread in bp, and then what each level multiplies it by."""
        if self._by_intersection:
            raise InputError("measure: an intersection has no factors. Ask for peers, or use proxy=cross-section")
        fit = cross_section(self._buckets[0])
        levels = [(factor.heading, level) for factor in self.given.factors for level in factor.levels]
        quoted = np.flatnonzero(~np.isnan(fit.multipliers).all(axis=0))
        headings, texts = zip(("Base", "All"), *(levels[level] for level in quoted), strict=True)
        values = np.vstack((fit.base, fit.multipliers[:, quoted].T))
        result = Result(values, {}, frozenset(range(len(values))), ["Factor", *self.given.tenors], headings)
        return Labelled(result, {"Level": texts}, labels_first=True)

    @property
    def _by_intersection(self) -> bool:
        return self.settings.proxy is ProxyMethod.INTERSECTION

    @cached_property
    def _fit(self) -> Fit:
        return (intersection if self._by_intersection else cross_section)(self._buckets[0])

    @cached_property
    def _rows(self) -> Integers:
        """The unquoted names that have every label."""
        return np.setdiff1d(np.arange(len(self.given.names)), [*self.given.failures, *self.given.blanks]).astype(
            np.intp
        )

    @cached_property
    def _first_levels(self) -> Integers:
        return np.cumsum([0, *(len(factor.levels) for factor in self.given.factors)])

    @cached_property
    def _buckets(self) -> tuple[Sample, Integers]:
        """The quoted names, and the bucket of each of `_rows`."""
        levels = np.column_stack([np.append(each.quoted, each.unquoted[self._rows]) for each in self.given.factors])
        bucket_of = np.zeros(len(levels), dtype=np.intp)
        for column in levels.T:  # many times quicker than np.unique on whole rows
            _, examples, bucket_of = np.unique(bucket_of * (column.max() + 1) + column, True, True)
        buckets, quoted = levels[examples] + self._first_levels[:-1], self.given.spreads.shape[1]
        return Sample(
            buckets, int(self._first_levels[-1]), bucket_of[:quoted], self.given.issuers, self.given.spreads
        ), bucket_of[quoted:]

    def _by_name(self, figures: Floats, headings: Sequence[Cell], failures: dict[int, CdsError]) -> Result:
        given, failures = self.given, {**failures, **self.given.failures}
        values = np.full((len(given.names), len(headings)), np.nan)
        values[self._rows] = figures.T
        may_have_gaps = frozenset(range(len(values))).difference(failures)
        return Result(values, failures, may_have_gaps, [given.name_heading, *headings], given.names)

    def _place(self, row: int) -> str:
        return with_name(self.given.place(row), self.given.names[row])

    @cached_property
    def _quoted_levels(self) -> list[list[int]]:
        return [np.unique(factor.quoted).tolist() for factor in self.given.factors]

    def _why_none(self, bucket: int) -> InputError:
        factors, levels = self.given.factors, (self._buckets[0].buckets[bucket] - self._first_levels[:-1]).tolist()
        for factor, level, known in zip(factors, levels, self._quoted_levels, strict=True):
            if level not in known:
                return _unknown_level(factor, level, known)
        labels = ", ".join(
            f"{each.heading[:40]} {each.levels[level][:40]}" for each, level in zip(factors, levels, strict=True)
        )
        fewer = "add quotes, or drop a factor with the setting ignore columns"
        if self._by_intersection:
            return InputError(f"no quoted name has {labels}. Use proxy=cross-section, {fewer}", "#N/A")
        return InputError(
            f"the quotes cannot identify {labels}, as they never tell those levels' effects apart: {fewer}", "#N/A"
        )


def _unknown_level(factor: Factor, level: int, known: Sequence[int]) -> InputError:
    listed = ", ".join(factor.levels[each][:40] for each in known[:_SHOWN_LEVELS]) + ", ..." * (
        len(known) > _SHOWN_LEVELS
    )
    return InputError(
        f"no quoted name has the {factor.heading[:40]} {shown(factor.levels[level])}. Give one that they have "
        f"({listed}), or drop the factor with the setting ignore columns={typed(factor.heading)}",
        "#N/A",
    )
