"""One name's curve."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np

from cdsxl.api.shapes import Date, Range, Scalar, Settings, shaped_like
from cdsxl.core.curves import Floats
from cdsxl.jobs.choices import read_default_measure
from cdsxl.jobs.curves.single import StrippedCurve, with_bond_prices, with_rates
from cdsxl.jobs.output_maturities import OutputMaturities
from cdsxl.market.dates import as_datetime64
from cdsxl.market.measures import Measure
from cdsxl.reading.settings import read_settings

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Curve:
    """A stripped curve, made by `strip` or `isda_curve`.

    `at` is years, tenors or dates, and the result has its shape. Left out, it is the maturities that were given.
    """

    _stripped: StrippedCurve

    def __post_init__(self) -> None:
        if self._stripped.failure:
            raise self._stripped.failure

    def __repr__(self) -> str:
        return f"<cdsxl.Curve: {', '.join(map(str, self._stripped.source.maturities))}>"

    def survival(self, at: Scalar | Range | None = None) -> Floats:
        """Probability of no default."""
        return self._read(Measure.SURVIVAL, at)

    def hazard(self, at: Scalar | Range | None = None) -> Floats:
        """Forward hazard rate a year; on a pillar, that of the interval ending there."""
        return self._read(Measure.HAZARD, at)

    def default_probability(
        self, at: Scalar | Range | None = None, *, measure: Literal["cumulative", "marginal", "annual"] = "cumulative"
    ) -> Floats:
        """Since today, since the previous maturity asked for, or since today divided by the years."""
        return self._read(read_default_measure(measure), at)

    def breakeven_spread(self, at: Scalar | Range | None = None, *, start: Scalar | Range | None = None) -> Floats:
        """Par spread in bp, of a contract that starts today or at `start`."""
        return self._read(Measure.SPREAD, at, start)

    def risky_annuity(self, at: Scalar | Range | None = None) -> Floats:
        """Value of a premium of 1 a year."""
        return self._read(Measure.ANNUITY, at)

    def to_frame(self) -> pd.DataFrame:
        """Every measure at the maturities that were given, as years or as dates."""
        import pandas as pd

        points = np.array(self._stripped.source.points)
        dated = self._stripped.credit.model.clock.today is not None
        columns = {
            "Maturity": as_datetime64(points) if dated else points,
            "Survival": self.survival(),
            "Default probability": self.default_probability(),
            "Hazard": self.hazard(),
            "Par spread": self.breakeven_spread(),
            "Risky annuity": self.risky_annuity(),
        }
        return pd.DataFrame(columns)

    def _read(self, measure: Measure, at: Scalar | Range | None, start: Scalar | Range | None = None) -> Floats:
        if at is not None:
            return shaped_like(self._stripped.result(measure, at, start), at)
        points = self._stripped.source.points
        in_a_row = OutputMaturities((1, len(points)), [(0, column) for column in range(len(points))], points)
        return shaped_like(self._stripped.answered(in_a_row, measure, start), points)


def strip(curves: Range, recovery: float | str, *, model: str = "simple", settings: Settings = None) -> Curve:
    """A curve from rows of maturity, zero-coupon bond price and CDS spread in bp."""
    return Curve(with_bond_prices(curves, recovery, model, read_settings(settings)))


def isda_curve(
    trade_date: Date, quotes: Range, recovery: float | str, rates: float | str | Range, *, settings: Settings = None
) -> Curve:
    """A curve of the ISDA standard model, from rows of maturity and quote."""
    return Curve(with_rates(trade_date, quotes, recovery, rates, settings))
