"""The help on arguments that several tasks share."""

from typing import Annotated, Any

Curves = Annotated[Any, {"doc": "Three columns: maturity, zero-coupon bond price (0.97) and CDS spread in bp."}]
Recovery = Annotated[Any, {"doc": "Recovery rate as a fraction, such as 40%."}]
Model = Annotated[
    Any, {"doc": "simple (the default), full, accrual, discrete, midpoint, exact, continuous, triangle or isda."}
]
At = Annotated[Any, {"doc": "Maturities to report at: years, tenors or dates. If omitted, those of curves."}]
Settings = Annotated[Any, {"doc": 'Two columns of label and value, or text such as "currency=USD; coupon=500".'}]
Start = Annotated[Any, {"doc": "When a forward-starting contract begins: years, a tenor or a date."}]
DefaultMeasure = Annotated[
    Any, {"doc": "cumulative (the default), marginal (since the previous maturity) or annual (cumulative / years)."}
]
TradeDate = Annotated[Any, {"doc": "The trade date."}]
Tenors = Annotated[Any, {"doc": "One tenor or a range of them, such as 5Y or 6M."}]
Maturity = Annotated[Any, {"doc": "A tenor such as 5Y, for its standard maturity, or a date."}]
Coupon = Annotated[Any, {"doc": "Running coupon in bp, such as 100 or 500."}]
Notional = Annotated[Any, {"doc": "Notional: positive buys protection, negative sells it."}]
Spread = Annotated[Any, {"doc": "Quoted spread in bp."}]
Upfront = Annotated[Any, {"doc": "Clean upfront in points, positive when the protection buyer pays."}]
Rates = Annotated[
    Any,
    {
        "doc": "One flat rate, such as 3%; or two columns of tenor and swap rate, with the currency setting; "
        "or maturity and zero rate or discount factor. Currency and Date columns are optional."
    },
]
CurveQuotes = Annotated[Any, {"doc": "Two columns: maturity and quote (a par spread in bp, unless settings differ)."}]
GridQuotes = Annotated[
    Any, {"doc": "A header of tenors and a row of quotes a name, or any layout that cdsRead understands."}
]
GridRecovery = Annotated[Any, {"doc": "Recovery rate, such as 40%, for names with none in a Recovery column."}]
GridMeasure = Annotated[
    Any,
    {
        "doc": "survival (the default), hazard, cumulative, marginal, annual or spread (par); or, at the curve's "
        "coupon, quoted spread, upfront or price."
    },
]
GridModel = Annotated[
    Any, {"doc": "isda (the default), simple, full, accrual, discrete, midpoint, exact, continuous or triangle."}
]
Trades = Annotated[Any, {"doc": "A header with Name, Side, Notional, Maturity and Coupon, then a row a trade."}]
