"""The value of trades whose name has defaulted, from the event until they are settled."""

from dataclasses import dataclass

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.market import ageing
from cdsxl.market.conventions import POINTS
from cdsxl.market.isda import coupon_schedule


@dataclass(frozen=True, eq=False)
class Claims:
    """Figures by trade. No curve or rate moves them, but the recovery does."""

    maturities: Floats
    coupons: Floats  # bp
    notionals: Floats  # negative for sold protection
    recoveries: Floats
    default_dates: Floats  # on or before the maturities
    holidays: tuple[int, ...]

    @property
    def points(self) -> Floats:
        return POINTS * (1 - self.recoveries)

    @property
    def principal(self) -> Floats:
        return self.notionals * (1 - self.recoveries)

    @property
    def accrued(self) -> Floats:
        """As it stood on the day of the default."""
        dates = list(zip(self.default_dates.astype(int).tolist(), self.maturities.astype(int).tolist(), strict=True))
        days = {each: self._accrued_days(*each) for each in set(dates)}
        return ageing.carry(self.notionals, self.coupons, np.array([days[each] for each in dates], dtype=float))

    @property
    def recovery01(self) -> Floats:
        return -self.notionals / 100

    def _accrued_days(self, default_date: int, maturity: int) -> int:
        last = min(default_date, maturity - 1)  # on its last day a contract has no schedule left
        return coupon_schedule(last, maturity, self.holidays).accrued_days + default_date - last
