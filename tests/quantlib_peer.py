"""QuantLib's ISDA engine, set up once so that only its quotes change: a second opinion, and the benchmark's peer."""

import numpy as np
import QuantLib as ql

_CALENDAR = ql.WeekendsOnly()


def _helper(quote, tenor, recovery, discount):
    return ql.SpreadCdsHelper(
        *(ql.QuoteHandle(quote), ql.Period(tenor), 0, _CALENDAR, ql.Quarterly, ql.Following),
        *(ql.DateGeneration.CDS2015, ql.Actual360(), recovery, discount, True, True, ql.Date()),
        *(ql.Actual360(True), True, ql.CreditDefaultSwap.ISDA),
    )


def _swap_helper(quote, tenor):
    """USD's fixed leg against a yearly index: the curve that overnight swaps give, for far less work."""
    rate, period, day_count = ql.QuoteHandle(quote), ql.Period(tenor), ql.Actual360()
    if period <= ql.Period("1Y"):
        return ql.DepositRateHelper(rate, period, 2, _CALENDAR, ql.ModifiedFollowing, False, day_count)
    terms = ql.USDCurrency(), _CALENDAR, ql.ModifiedFollowing, False, day_count
    index = ql.IborIndex("Yearly", ql.Period("1Y"), 2, *terms)
    return ql.SwapRateHelper(rate, period, _CALENDAR, ql.Annual, ql.ModifiedFollowing, day_count, index)


class MovingPeer:
    """Curves that follow the evaluation date, on swap rates, or on one flat rate if there are no swap tenors."""

    def __init__(self, first_date, tenors, swap_tenors, recovery):
        ql.Settings.instance().evaluationDate = ql.Date(int(first_date))
        today, day_count = (0, ql.NullCalendar()), ql.Actual365Fixed()
        self.rates = [ql.SimpleQuote(0.03) for _ in swap_tenors or ["flat"]]
        if swap_tenors:
            discount = ql.PiecewiseLogLinearDiscount(
                *today, list(map(_swap_helper, self.rates, swap_tenors)), day_count
            )
        else:
            discount = ql.FlatForward(*today, ql.QuoteHandle(self.rates[0]), day_count)
        discount.enableExtrapolation()
        handle = ql.YieldTermStructureHandle(discount)
        self.quotes, self.tenors = [ql.SimpleQuote(0.01) for _ in tenors], list(map(ql.Period, tenors))
        helpers = [_helper(quote, tenor, recovery, handle) for quote, tenor in zip(self.quotes, tenors, strict=True)]
        self.curve = ql.PiecewiseFlatHazardRate(*today, helpers, day_count)
        self.curve.enableExtrapolation()

    def survival(self, date, rates, names):
        """One day's row: each name's survival at each tenor."""
        today = ql.Settings.instance().evaluationDate = ql.Date(int(date))
        maturities = [ql.cdsMaturity(today, tenor, ql.DateGeneration.CDS2015) for tenor in self.tenors]
        for quote, rate in zip(self.rates, rates, strict=True):
            quote.setValue(rate)
        row = []
        for spreads in names:
            for quote, spread in zip(self.quotes, spreads, strict=True):
                quote.setValue(spread / 1e4)
            row += map(self.curve.survivalProbability, maturities)
        return row


class Peer:
    def __init__(self, trade_date, tenors, factors, recovery):
        """Dates are Excel serial numbers, which QuantLib shares."""
        self.today = ql.Settings.instance().evaluationDate = ql.Date(int(trade_date))
        dates = [self.today, *(ql.Date(int(date)) for date, _ in factors)]
        discount = ql.DiscountCurve(dates, [1.0, *(factor for _, factor in factors)], ql.Actual365Fixed())
        discount.enableExtrapolation()
        self.discount = ql.YieldTermStructureHandle(discount)
        self.recovery = recovery
        self.quotes = [ql.SimpleQuote(0.01) for _ in tenors]
        self.maturities = [ql.cdsMaturity(self.today, ql.Period(tenor), ql.DateGeneration.CDS2015) for tenor in tenors]
        helpers = [
            _helper(quote, tenor, recovery, self.discount) for quote, tenor in zip(self.quotes, tenors, strict=True)
        ]
        self.curve = ql.PiecewiseFlatHazardRate(self.today, helpers, ql.Actual365Fixed())
        self.curve.enableExtrapolation()
        self.engine = ql.IsdaCdsEngine(ql.DefaultProbabilityTermStructureHandle(self.curve), recovery, self.discount)

    def set_spreads(self, spreads):
        for quote, spread in zip(self.quotes, spreads, strict=True):
            quote.setValue(spread / 1e4)

    def price_on(self, survival):
        """Swaps made from now on are priced on this survival at the maturities, in place of QuantLib's own curve."""
        dates = [self.today, *self.maturities]
        times = [(date - self.today) / 365 for date in dates]
        hazards = (-np.diff(np.log([1.0, *survival])) / np.diff(times)).tolist()
        curve = ql.HazardRateCurve(dates, [hazards[0], *hazards], ql.Actual365Fixed())
        curve.enableExtrapolation()
        self.engine = ql.IsdaCdsEngine(ql.DefaultProbabilityTermStructureHandle(curve), self.recovery, self.discount)

    def survival(self):
        return [self.curve.survivalProbability(date) for date in self.maturities]

    def swap(self, maturity, coupon, notional=1.0):
        """Bought protection."""
        schedule = ql.Schedule(
            *(self.today, ql.Date(int(maturity)), ql.Period(ql.Quarterly), _CALENDAR, ql.Following, ql.Unadjusted),
            *(ql.DateGeneration.CDS2015, False),
        )
        swap = ql.CreditDefaultSwap(
            *(ql.Protection.Buyer, notional, coupon / 1e4, schedule, ql.Following, ql.Actual360(), True, True),
            *(self.today + 1, ql.FaceValueClaim(), ql.Actual360(True), True, self.today),
        )
        swap.setPricingEngine(self.engine)
        return swap

    def to_settlement(self):
        return 1 / self.discount.discount(_CALENDAR.advance(self.today, 3, ql.Days))


_BOND_DAY_COUNTS = {
    "30/360": ql.Thirty360(ql.Thirty360.BondBasis),
    "30E/360": ql.Thirty360(ql.Thirty360.European),
    "ACT/ACT": ql.ActualActual(ql.ActualActual.ISMA),
}


def fixed_bond(peer, maturity, coupon, frequency, day_count, settlement_days):
    """On unadjusted dates that count back from maturity, issued long before the trade date."""
    end, calendar = ql.Date(int(maturity)), ql.NullCalendar()
    years = (end - peer.today) // 365 + 2
    start = calendar.advance(end, -years, ql.Years, ql.Unadjusted, True)
    dates = ql.Schedule(
        *(start, end, ql.Period(12 // frequency, ql.Months), calendar, ql.Unadjusted, ql.Unadjusted),
        *(ql.DateGeneration.Backward, True),
    )
    terms = [coupon], _BOND_DAY_COUNTS[day_count], ql.Unadjusted, 100.0, ql.Date(), _CALENDAR
    return ql.FixedRateBond(settlement_days, 100.0, dates, *terms)


def risky_bond_engine(peer, curve):
    """On the survival of a cdsxl.Curve, so that only the bond's model is QuantLib's."""
    dates = [peer.today, *peer.maturities]
    hazards = curve.hazard([date.serialNumber() for date in dates[1:]]).tolist()
    credit = ql.HazardRateCurve(dates, [hazards[0], *hazards], ql.Actual365Fixed())
    credit.enableExtrapolation()
    return ql.RiskyBondEngine(ql.DefaultProbabilityTermStructureHandle(credit), peer.recovery, peer.discount)
