"""Single standard contracts: their dates, upfronts and tickets, and the discount curve."""

import numpy as np

from cdsxl.core.curves import Floats
from cdsxl.core.equations import NegativeHazard
from cdsxl.errors import CdsError, InputError
from cdsxl.jobs.curves.single import with_rates
from cdsxl.jobs.markets import Market, read_market, read_trade_date
from cdsxl.jobs.no_fit import explain
from cdsxl.jobs.output_maturities import read_each
from cdsxl.market.calendars import holidays_for
from cdsxl.market.conventions import BP, POINTS, QuoteKind, Settings
from cdsxl.market.dates import DAYS_A_YEAR
from cdsxl.market.isda import IsdaModel, Schedule, coupon_schedule
from cdsxl.market.maturities import Clock
from cdsxl.market.measures import Measure, measured
from cdsxl.market.periods import legs_by_period
from cdsxl.market.risk import Trades, Valuation
from cdsxl.market.stripping import Quotes, convert
from cdsxl.reading.settings import read_settings
from cdsxl.reading.tables.contracts import read_contracts
from cdsxl.reading.values.cells import Cell, shown
from cdsxl.reading.values.figures import is_bare_number
from cdsxl.reading.values.maturities import read_maturity
from cdsxl.reading.values.quantities import coupon_quantity, notional_quantity
from cdsxl.reading.values.table import Given, Place, as_range, as_table, is_omitted, read_single
from cdsxl.writing.results import Result, too_near_a_bound

_SCHEDULE_HEADER = ("Accrual start", "Accrual end", "Payment date", "Days", "Amount")
_LEGS_HEADER = ("Discount factor", "Survival", "Premium", "Accrual on default", "Protection")
_HIGH_YIELD_COUPON = 500  # bp


def maturities(trade_date: Given, tenors: Given, settings: Given) -> Result:
    today, chosen = read_trade_date(trade_date), read_settings(settings)
    clock = Clock.standard(today, chosen.roll)
    if is_omitted(tenors):
        read_single(None, "tenors", read_maturity)
    asked = read_each(as_range(tenors, "tenors"), clock.live_date, chosen)
    return asked.laid_out(np.array(asked.points, dtype=float), None, "Maturity")


def schedule(trade_date: Given, maturity: Given, coupon: Given, notional: Given, settings: Given) -> Result:
    today, chosen = read_trade_date(trade_date), read_settings(settings)
    end, running, amount = _read_terms(maturity, coupon, notional, Clock.standard(today, chosen.roll), chosen)
    coupons = coupon_schedule(today, end, holidays_for(today, chosen))
    return Result(_schedule_columns(coupons, running, amount), header=_SCHEDULE_HEADER)


def legs(
    trade_date: Given,
    maturity: Given,
    coupon: Given,
    quotes: Given,
    recovery: Given,
    rates: Given,
    notional: Given,
    settings: Given,
) -> Result:
    """On a ticket's flat curve if `quotes` is one spread, and otherwise on the curve that cdsCurve gives."""
    today, chosen, table = read_trade_date(trade_date), read_settings(settings), as_table(quotes, "quotes")
    end, running, amount = _read_terms(maturity, coupon, notional, Clock.standard(today, chosen.roll), chosen)
    if (len(table.rows), table.width) == (1, 1):
        if not chosen.quote_kind.is_spread:
            raise InputError(
                f"quotes: one figure is a quoted spread, but the setting quote is {chosen.quote}. Give it beside its "
                "maturity, in two columns, or leave the setting out"
            )
        market = read_market(trade_date, rates, settings)
        credit, failure = _one_trade(market, maturity, coupon, quotes, recovery, notional).credit, None
    else:
        curve = with_rates(trade_date, table, recovery, rates, settings)
        credit, failure = curve.credit, curve.failure
    assert isinstance(credit.model, IsdaModel)
    coupons = coupon_schedule(today, end, credit.model.holidays)
    figures = legs_by_period(credit.model, credit.curves, credit.loss.item(), coupons, running, amount)
    if failure and np.isnan(figures).any():
        raise failure
    values = np.column_stack((_schedule_columns(coupons, running, amount), *figures))
    return Result(values, header=(*_SCHEDULE_HEADER, *_LEGS_HEADER))


def _read_terms(
    maturity: Given, coupon: Given, notional: Given, clock: Clock, settings: Settings
) -> tuple[int, float, float]:
    unit = settings.maturity_unit
    return (
        read_single(maturity, "maturity", lambda cell: clock.live_date(read_maturity(cell, unit=unit))),
        read_single(coupon, "coupon", coupon_quantity(settings.spread_unit).read),
        read_single(notional, "notional", notional_quantity(settings).read),
    )


def _schedule_columns(coupons: Schedule, coupon: float, notional: float) -> Floats:
    shown_ends = np.minimum(coupons.ends, coupons.ends[-1] - 1)  # the last is the maturity itself
    days = coupons.ends - coupons.starts
    return np.column_stack((coupons.starts, shown_ends, coupons.payments, days, coupons.amounts(coupon, notional)))


def discount_curve(trade_date: Given, rates: Given, settings: Given) -> Result:
    model = read_market(trade_date, rates, settings).isda
    dates = model.trade_date + np.round(np.array(model.discount.times) * DAYS_A_YEAR)
    return Result(np.column_stack((dates, model.discount.factors)), header=("Date", "Discount factor"))


def upfronts(
    trade_date: Given, maturity: Given, coupon: Given, spread: Given, recovery: Given, rates: Given, settings: Given
) -> Result:
    return _converted(QuoteKind.QUOTED_SPREAD, trade_date, maturity, coupon, spread, recovery, rates, settings)


def quoted_spreads(
    trade_date: Given, maturity: Given, coupon: Given, upfront: Given, recovery: Given, rates: Given, settings: Given
) -> Result:
    return _converted(QuoteKind.UPFRONT, trade_date, maturity, coupon, upfront, recovery, rates, settings)


def _converted(
    kind: QuoteKind,
    trade_date: Given,
    maturity: Given,
    coupon: Given,
    quote: Given,
    recovery: Given,
    rates: Given,
    settings: Given,
) -> Result:
    market = read_market(trade_date, rates, settings)
    given = read_contracts(maturity, coupon, quote, recovery, kind, market.isda.clock, market.settings)
    values = np.full(given.readable.shape, np.nan)
    failures: dict[Place, CdsError] = dict(given.failures)
    for date in np.unique(given.maturities[given.readable]).tolist():
        rows, columns = cells = np.nonzero(given.readable & (given.maturities == date))
        quotes = Quotes(kind, (date,), given.quotes[cells][None], given.recoveries[cells], given.coupons[cells])
        converted, no_fits = convert(market.isda, quotes)
        values[cells] = converted.values[0]
        for (_, index), no_fit in no_fits.items():
            place = int(rows[index]), int(columns[index])
            failures[place] = explain(no_fit, given.quotes[place], kind, market.settings, given.quote_place(*place))
    title = "Points upfront" if kind.is_spread else "Quoted spread"
    return Result(values, failures, given.blanks, captions={given.header: title} if given.header else {})


def ticket(
    trade_date: Given,
    maturity: Given,
    coupon: Given,
    spread: Given,
    recovery: Given,
    rates: Given,
    notional: Given,
    settings: Given,
) -> Result:
    market = read_market(trade_date, rates, settings)
    value = _one_trade(market, maturity, coupon, spread, recovery, notional)
    if market.settings.quote is QuoteKind.PRICE:
        _check_is_no_price(read_single(spread, "spread", lambda cell: cell), value)
    figures = {
        "Points upfront": value.points,
        "Price": POINTS - value.points,
        "Principal": value.principal,
        "Accrued days": value.accrued_days,
        "Accrued": value.accrued,
        "Cash amount": value.cash_amount,
        "Settlement date": np.array([market.isda.settlement_date]),
        "Spread DV01": value.cs01,
        "IR DV01": value.ir01,
        "Recovery risk": value.recovery01,
        "Default exposure": value.jump_to_default,
        "Default probability": measured(value.credit, Measure.CUMULATIVE, value.quotes.pillars)[0],
    }
    failures = dict.fromkeys(range(len(figures)), too_near_a_bound("spread"))
    return Result(np.array(list(figures.values())), failures, names=list(figures))


def _check_is_no_price(spread: Cell, value: Valuation) -> None:
    """The setting may be meant for other formulas, so only a high-yield figure that could be a price is in doubt."""
    coupon, years = value.trades.coupons.item(), value.model.clock.time(value.trades.maturities.item())
    highest_price = POINTS * (1 + coupon / BP * years)
    if coupon >= _HIGH_YIELD_COUPON and is_bare_number(spread) and value.quotes.values.item() <= highest_price:
        raise InputError(
            f"spread: {shown(spread)} could be a price, as the setting quote says, but a ticket takes a spread. For a "
            'price, give it cdsQuotedSpread of 100 less that price; for a spread, write it as text, such as "110 bp"'
        )


def _one_trade(
    market: Market, maturity: Given, coupon: Given, spread: Given, recovery: Given, notional: Given
) -> Valuation:
    """On the flat curve of its quoted spread."""
    terms = {"maturity": maturity, "coupon": coupon, "spread": spread, "recovery": recovery}
    end, running, quoted, recovered = (read_single(value, name, lambda cell: cell) for name, value in terms.items())
    kind = QuoteKind.PAR_SPREAD  # a quoted spread is the par spread of a curve with that one pillar
    given = read_contracts(end, running, quoted, recovered, kind, market.isda.clock, market.settings)
    amount = read_single(notional, "notional", notional_quantity(market.settings).read)

    quotes = Quotes(kind, (given.maturities.item(),), given.quotes, given.recoveries[0], given.coupons[0])
    trades = Trades(np.zeros(1, dtype=np.intp), given.maturities[0], given.coupons[0], np.array([amount]))
    value = Valuation(market.isda, market.rates, quotes, NegativeHazard.ERROR, trades)
    if value.credit.no_fits:
        raise explain(value.credit.no_fits[0], given.quotes.item(), kind, market.settings, "spread")
    return value
