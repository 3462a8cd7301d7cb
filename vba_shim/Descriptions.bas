' The names of the functions and samples, and help for the function wizard.
' Written by python -m cdsxl.addin.generated from cdsxl/udfs.py. Do not edit.
Option Explicit
Option Private Module

Public Function FunctionNames() As Variant
    FunctionNames = Split("breakevenSpread|cdsBondCurve|cdsBonds|cdsBook|cdsBuckets|cdsCarry|cdsCurve|cdsCva|cdsDiscountCurve|cdsGrid|cdsHedge|cdsHistory|cdsIndex|cdsIndexCurves|cdsLegs|cdsMaturity|cdsOption|cdsOptionVol|cdsPnl" & "|cdsProxy|cdsQuotedSpread|cdsRead|cdsScenarios|cdsSchedule|cdsTicket|cdsUpfront|cdsVersion|defaultProbability|hazardRates|riskyAnnuity|survivalProbability|cdsError", "|")
End Function

Public Function SampleNames() As Variant
    SampleNames = Split("SelfTest.xlsm|Counterparty.xlsm|History.xlsm|Desk.xlsm|HSBC.xlsm|Barclays.xlsm", "|")
End Function

Public Sub DescribeFunctions()
    DescribeFunction "breakevenSpread", _
        "Par spread in bp to each maturity, from today or from a later start.", _
        Array( _
            "Three columns: maturity, zero-coupon bond price (0.97) and CDS spread in bp.", _
            "Recovery rate as a fraction, such as 40%.", _
            "simple (the default), full, accrual, discrete, midpoint, exact, continuous, triangle or isda.", _
            "Maturities to report at: years, tenors or dates. If omitted, those of curves.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".", _
            "When a forward-starting contract begins: years, a tenor or a date.")
    DescribeFunction "cdsBondCurve", _
        "Survival, hazard and par spread at each maturity, from a name's bonds. The result can serve as quotes.", _
        Array( _
            "The trade date.", _
            "A header with Name, Maturity, Coupon (4.25%) and Price (clean, per 100), then a row a bond. Frequency, Day count and Currency columns are optional.", _
            "Recovery rate, such as 40%, for names with none in a Recovery column.", _
            "One flat rate, such as 3%; or two columns of tenor and swap rate, with the currency setting; or maturity and zero rate or discount factor. Currency and Date columns are optional.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".")
    DescribeFunction "cdsBonds", _
        "Yield, Z-spread and par-equivalent spread of each fixed-coupon bond, with its price on CDS and the basis.", _
        Array( _
            "The trade date.", _
            "A header with Name, Maturity, Coupon (4.25%) and Price (clean, per 100), then a row a bond. Frequency, Day count and Currency columns are optional.", _
            "CDS quotes: a header of tenors, then a row a curve. It may be left empty.", _
            "Recovery rate, such as 40%, for names with none in a Recovery column.", _
            "One flat rate, such as 3%; or two columns of tenor and swap rate, with the currency setting; or maturity and zero rate or discount factor. Currency and Date columns are optional.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".")
    DescribeFunction "cdsBook", _
        "Value and risk of each trade in a book (ISDA model), on curves stripped from a grid of quotes.", _
        Array( _
            "The trade date.", _
            "A header with Name, Side, Notional, Maturity and Coupon, then a row a trade.", _
            "A header of tenors, then a row of quotes a curve. Leave it empty if each trade has its own quote.", _
            "Recovery rate, such as 40%, for names with none in a Recovery column.", _
            "One flat rate, such as 3%; or two columns of tenor and swap rate, with the currency setting; or maturity and zero rate or discount factor. Currency and Date columns are optional.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".", _
            "A heading of the trades or the quotes to total by, such as Sector; or Total.", _
            "Headings of the result and the trades to show, such as ""Trade ID, Principal, CS01"". It may also ask for Points upfront, Clean price, Quoted spread and Risky annuity.")
    DescribeFunction "cdsBuckets", _
        "CS01 of each trade by tenor (ISDA model): the change in principal when that one spread rises 1 bp.", _
        Array( _
            "The trade date.", _
            "A header with Name, Side, Notional, Maturity and Coupon, then a row a trade.", _
            "A header of tenors, then a row of quotes a curve. Leave it empty if each trade has its own quote.", _
            "Recovery rate, such as 40%, for names with none in a Recovery column.", _
            "One flat rate, such as 3%; or two columns of tenor and swap rate, with the currency setting; or maturity and zero rate or discount factor. Currency and Date columns are optional.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".", _
            "A heading of the trades or the quotes to total by, such as Sector; or Total.")
    DescribeFunction "cdsCarry", _
        "Carry and roll-down of each trade to a horizon (ISDA model): what it earns if the curves keep their shape.", _
        Array( _
            "The trade date.", _
            "A header with Name, Side, Notional, Maturity and Coupon, then a row a trade.", _
            "A header of tenors, then a row of quotes a curve. Leave it empty if each trade has its own quote.", _
            "Recovery rate, such as 40%, for names with none in a Recovery column.", _
            "One flat rate, such as 3%; or two columns of tenor and swap rate, with the currency setting; or maturity and zero rate or discount factor. Currency and Date columns are optional.", _
            "A date, or a span from the trade date such as 1D, 1W or 3M.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".", _
            "A heading of the trades or the quotes to total by, such as Sector; or Total.")
    DescribeFunction "cdsCurve", _
        "One name's curve (ISDA model): maturity, survival, hazard, par spread and risky annuity at each pillar.", _
        Array( _
            "The trade date.", _
            "Two columns: maturity and quote (a par spread in bp, unless settings differ).", _
            "Recovery rate as a fraction, such as 40%.", _
            "One flat rate, such as 3%; or two columns of tenor and swap rate, with the currency setting; or maturity and zero rate or discount factor. Currency and Date columns are optional.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".")
    DescribeFunction "cdsCva", _
        "CVA and DVA of an exposure profile, and their CS01 (ISDA model), as labels and values.", _
        Array( _
            "The trade date.", _
            "A header with Date, EPE and perhaps ENE. The setting exposure says whether they are discounted.", _
            "The counterparty's quotes: maturity and quote, or a grid of one name.", _
            "Recovery rate, such as 40%, for names with none in a Recovery column.", _
            "One flat rate, such as 3%; or two columns of tenor and swap rate, with the currency setting; or maturity and zero rate or discount factor. Currency and Date columns are optional.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".", _
            "Your own quotes, for DVA: maturity and quote, or a grid of one name.", _
            "Your own recovery rate. If omitted, it is the same as recovery.")
    DescribeFunction "cdsDiscountCurve", _
        "Dates and discount factors of the ISDA discount curve. The result can serve as rates.", _
        Array( _
            "The trade date.", _
            "One flat rate, such as 3%; or two columns of tenor and swap rate, with the currency setting; or maturity and zero rate or discount factor. Currency and Date columns are optional.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".")
    DescribeFunction "cdsGrid", _
        "Survival, hazard, default probability, spread or price of many names: a row a name and a column a tenor.", _
        Array( _
            "The trade date.", _
            "A header of tenors and a row of quotes a name, or any layout that cdsRead understands.", _
            "Recovery rate, such as 40%, for names with none in a Recovery column.", _
            "One flat rate, such as 3%; or two columns of tenor and swap rate, with the currency setting; or maturity and zero rate or discount factor. Currency and Date columns are optional.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".", _
            "survival (the default), hazard, cumulative, marginal, annual or spread (par); or, at the curve's coupon, quoted spread, upfront or price.", _
            "isda (the default), simple, full, accrual, discrete, midpoint, exact, continuous or triangle.")
    DescribeFunction "cdsHedge", _
        "Notionals at the quoted tenors that hedge each curve's trades (ISDA model). Positive buys protection.", _
        Array( _
            "The trade date.", _
            "A header with Name, Side, Notional, Maturity and Coupon, then a row a trade.", _
            "A header of tenors, then a row of quotes a curve. Leave it empty if each trade has its own quote.", _
            "Recovery rate, such as 40%, for names with none in a Recovery column.", _
            "One flat rate, such as 3%; or two columns of tenor and swap rate, with the currency setting; or maturity and zero rate or discount factor. Currency and Date columns are optional.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".")
    DescribeFunction "cdsHistory", _
        "Survival, hazard, default probability, spread or price through time, each date stripped as its trade date.", _
        Array( _
            "Quotes with their dates: dates down and names or tenors across, or a row for each name and date.", _
            "Recovery rate, such as 40%, for names with none in a Recovery column.", _
            "One flat rate, such as 3%; or two columns of tenor and swap rate, with the currency setting; or maturity and zero rate or discount factor. Currency and Date columns are optional.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".", _
            "survival (the default), hazard, cumulative, marginal, annual or spread (par); or, at the curve's coupon, quoted spread, upfront or price.", _
            "isda (the default), simple, full, accrual, discrete, midpoint, exact, continuous or triangle.")
    DescribeFunction "cdsIndex", _
        "An index against its names (ISDA model): factor, intrinsic value, skew and expected loss at each maturity.", _
        Array( _
            "The trade date.", _
            "Two columns: maturity date and quote (a spread in bp, unless index quote is set).", _
            "Running coupon in bp, such as 100 or 500.", _
            "The index's recovery rate, such as 40%. Names with none take it too.", _
            "A header of tenors, then a row of quotes a name. Recovery, Weight and Defaulted columns are optional.", _
            "One flat rate, such as 3%; or two columns of tenor and swap rate, with the currency setting; or maturity and zero rate or discount factor. Currency and Date columns are optional.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".")
    DescribeFunction "cdsIndexCurves", _
        "Survival of an index's names, moved to leave no skew. The result can serve as quotes, with quote=survival.", _
        Array( _
            "The trade date.", _
            "Two columns: maturity date and quote (a spread in bp, unless index quote is set).", _
            "Running coupon in bp, such as 100 or 500.", _
            "The index's recovery rate, such as 40%. Names with none take it too.", _
            "A header of tenors, then a row of quotes a name. Recovery, Weight and Defaulted columns are optional.", _
            "One flat rate, such as 3%; or two columns of tenor and swap rate, with the currency setting; or maturity and zero rate or discount factor. Currency and Date columns are optional.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".")
    DescribeFunction "cdsLegs", _
        "Both legs of one trade, period by period (ISDA model). The last three columns add up to its cash amount.", _
        Array( _
            "The trade date.", _
            "A tenor such as 5Y, for its standard maturity, or a date.", _
            "Running coupon in bp, such as 100 or 500.", _
            "One quoted spread in bp, or two columns of maturity and quote.", _
            "Recovery rate as a fraction, such as 40%.", _
            "One flat rate, such as 3%; or two columns of tenor and swap rate, with the currency setting; or maturity and zero rate or discount factor. Currency and Date columns are optional.", _
            "Notional: positive buys protection, negative sells it.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".")
    DescribeFunction "cdsMaturity", _
        "Standard maturity date of each tenor.", _
        Array( _
            "The trade date.", _
            "One tenor or a range of them, such as 5Y or 6M.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".")
    DescribeFunction "cdsOption", _
        "Payer and receiver premiums in bp, and their risk, for each strike of an index option (Pedersen's model).", _
        Array( _
            "The trade date.", _
            "The option's expiry date.", _
            "The index's maturity date.", _
            "Running coupon in bp, such as 100 or 500.", _
            "The index's quoted spread in bp, or its price with index quote=price; or maturity dates and quotes.", _
            "One strike or a range of them: spreads in bp, or prices with index quote=price.", _
            "Volatility of the spread, such as 45%: one figure, or one for each strike.", _
            "Recovery rate as a fraction, such as 40%.", _
            "One flat rate, such as 3%; or two columns of tenor and swap rate, with the currency setting; or maturity and zero rate or discount factor. Currency and Date columns are optional.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".")
    DescribeFunction "cdsOptionVol", _
        "The volatility at which an index option is worth its premium. Strike, premium and kind may be ranges.", _
        Array( _
            "The trade date.", _
            "The option's expiry date.", _
            "The index's maturity date.", _
            "Running coupon in bp, such as 100 or 500.", _
            "The index's quoted spread in bp, or its price with index quote=price; or maturity dates and quotes.", _
            "One strike or a range of them: spreads in bp, or prices with index quote=price.", _
            "The option's premium in bp of notional, or a range of them.", _
            "Payer, which buys protection, or Receiver; or a range of them.", _
            "Recovery rate as a fraction, such as 40%.", _
            "One flat rate, such as 3%; or two columns of tenor and swap rate, with the currency setting; or maturity and zero rate or discount factor. Currency and Date columns are optional.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".")
    DescribeFunction "cdsPnl", _
        "Profit and loss of each trade between two dates (ISDA model), split by cause with nothing left over.", _
        Array( _
            "The trade date at the start of the period.", _
            "The trade date at the end of the period.", _
            "As for cdsBook. A trade done after the start needs its Trade date, and an Upfront, Traded spread or Traded price. An unwind needs its Unwind date and Unwind upfront.", _
            "The quotes on the start date, or a history that has that date.", _
            "The quotes on the end date, or the same history. Defaulted marks a default.", _
            "Recovery rate, such as 40%, for names with none in a Recovery column.", _
            "The rates on the start date, in any form that cdsBook takes.", _
            "The rates on the end date.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".", _
            "A heading of the trades or the quotes to total by, such as Sector; or Total.")
    DescribeFunction "cdsProxy", _
        "Rough spreads for unquoted names, from quoted ones with the same labels. The result can serve as quotes.", _
        Array( _
            "A grid of spreads, with columns of labels such as Rating, Sector and Region.", _
            "A header with Name and some of those labels, then a row for each unquoted name.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".", _
            "spread (the default), error (leave-one-out), factors or peers (how many).")
    DescribeFunction "cdsQuotedSpread", _
        "Quoted spread in bp from points upfront (ISDA model). Maturity, coupon, upfront and recovery may be ranges.", _
        Array( _
            "The trade date.", _
            "A tenor such as 5Y, for its standard maturity, or a date.", _
            "Running coupon in bp, such as 100 or 500.", _
            "Clean upfront in points, positive when the protection buyer pays.", _
            "Recovery rate as a fraction, such as 40%.", _
            "One flat rate, such as 3%; or two columns of tenor and swap rate, with the currency setting; or maturity and zero rate or discount factor. Currency and Date columns are optional.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".")
    DescribeFunction "cdsRead", _
        "How a range is understood: its layout, each column's role and unit, and any doubt with its cure.", _
        Array( _
            "Quotes, trades or rates, in any layout, with their header.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".")
    DescribeFunction "cdsScenarios", _
        "The change in a book's principal in each scenario (ISDA model), with every moved curve stripped again.", _
        Array( _
            "The trade date.", _
            "A header with Name, Side, Notional, Maturity and Coupon, then a row a trade.", _
            "A header of tenors, then a row of quotes a curve. Leave it empty if each trade has its own quote.", _
            "Recovery rate, such as 40%, for names with none in a Recovery column.", _
            "One flat rate, such as 3%; or two columns of tenor and swap rate, with the currency setting; or maturity and zero rate or discount factor. Currency and Date columns are optional.", _
            "A header with Scenario and any of Spread factor, Spread shift (bp), Rate shift (bp), Recovery shift and Default. Name, Tenor or a label of the quotes narrows a row.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".", _
            "A heading of the trades or the quotes to total by, such as Sector; or Total.")
    DescribeFunction "cdsSchedule", _
        "The remaining coupons of a standard contract: accrual dates, payment date, days and amount.", _
        Array( _
            "The trade date.", _
            "A tenor such as 5Y, for its standard maturity, or a date.", _
            "Running coupon in bp, such as 100 or 500.", _
            "Notional: positive buys protection, negative sells it.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".")
    DescribeFunction "cdsTicket", _
        "Upfront, cash amount and risk of one trade from its quoted spread (ISDA model), as labels and values.", _
        Array( _
            "The trade date.", _
            "A tenor such as 5Y, for its standard maturity, or a date.", _
            "Running coupon in bp, such as 100 or 500.", _
            "Quoted spread in bp.", _
            "Recovery rate as a fraction, such as 40%.", _
            "One flat rate, such as 3%; or two columns of tenor and swap rate, with the currency setting; or maturity and zero rate or discount factor. Currency and Date columns are optional.", _
            "Notional: positive buys protection, negative sells it.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".")
    DescribeFunction "cdsUpfront", _
        "Clean points upfront from a quoted spread (ISDA model). Maturity, coupon, spread and recovery may be ranges.", _
        Array( _
            "The trade date.", _
            "A tenor such as 5Y, for its standard maturity, or a date.", _
            "Running coupon in bp, such as 100 or 500.", _
            "Quoted spread in bp.", _
            "Recovery rate as a fraction, such as 40%.", _
            "One flat rate, such as 3%; or two columns of tenor and swap rate, with the currency setting; or maturity and zero rate or discount factor. Currency and Date columns are optional.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".")
    DescribeFunction "cdsVersion", _
        "Versions of cdsxl, xlwings and Python.", _
        Array()
    DescribeFunction "defaultProbability", _
        "Probability of default by each maturity: cumulative, marginal or annual.", _
        Array( _
            "Three columns: maturity, zero-coupon bond price (0.97) and CDS spread in bp.", _
            "Recovery rate as a fraction, such as 40%.", _
            "simple (the default), full, accrual, discrete, midpoint, exact, continuous, triangle or isda.", _
            "Maturities to report at: years, tenors or dates. If omitted, those of curves.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".", _
            "cumulative (the default), marginal (since the previous maturity) or annual (cumulative / years).")
    DescribeFunction "hazardRates", _
        "Forward hazard rate a year at each maturity; on a pillar, that of the interval ending there.", _
        Array( _
            "Three columns: maturity, zero-coupon bond price (0.97) and CDS spread in bp.", _
            "Recovery rate as a fraction, such as 40%.", _
            "simple (the default), full, accrual, discrete, midpoint, exact, continuous, triangle or isda.", _
            "Maturities to report at: years, tenors or dates. If omitted, those of curves.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".")
    DescribeFunction "riskyAnnuity", _
        "Value of a premium of 1 a year, paid until default or maturity.", _
        Array( _
            "Three columns: maturity, zero-coupon bond price (0.97) and CDS spread in bp.", _
            "Recovery rate as a fraction, such as 40%.", _
            "simple (the default), full, accrual, discrete, midpoint, exact, continuous, triangle or isda.", _
            "Maturities to report at: years, tenors or dates. If omitted, those of curves.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".")
    DescribeFunction "survivalProbability", _
        "Probability of no default up to each maturity, stripped from CDS spreads.", _
        Array( _
            "Three columns: maturity, zero-coupon bond price (0.97) and CDS spread in bp.", _
            "Recovery rate as a fraction, such as 40%.", _
            "simple (the default), full, accrual, discrete, midpoint, exact, continuous, triangle or isda.", _
            "Maturities to report at: years, tenors or dates. If omitted, those of curves.", _
            "Two columns of label and value, or text such as ""currency=USD; coupon=500"".")
    DescribeFunction "cdsError", _
        "Why a cell shows an error, or nothing if it shows none. Given a range, the reason for its first error.", _
        Array( _
            "The cell that failed.")
End Sub
