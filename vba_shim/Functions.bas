' The worksheet functions.
' Written by python -m cdsxl.addin.generated from cdsxl/udfs.py. Do not edit.
Option Explicit

Public Function breakevenSpread( _
        ByVal curves As Variant, _
        ByVal recovery As Variant, _
        Optional ByVal model As Variant, _
        Optional ByVal at As Variant, _
        Optional ByVal settings As Variant, _
        Optional ByVal start As Variant) As Variant
    If IsMissing(model) Then model = ""
    If IsMissing(at) Then at = ""
    If IsMissing(settings) Then settings = ""
    If IsMissing(start) Then start = ""
    If TakeHeaderAlong(curves) Then
        breakevenSpread = CallFunction("breakevenSpread", Array(curves, recovery, model, at, settings, start, True))
    Else
        breakevenSpread = CallFunction("breakevenSpread", Array(curves, recovery, model, at, settings, start))
    End If
End Function

Public Function cdsBondCurve( _
        ByVal tradeDate As Variant, _
        ByVal bonds As Variant, _
        ByVal recovery As Variant, _
        ByVal rates As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    TakeHeaderAlong bonds
    TakeHeaderAlong rates
    cdsBondCurve = CallFunction("cdsBondCurve", Array(tradeDate, bonds, recovery, rates, settings))
End Function

Public Function cdsBonds( _
        ByVal tradeDate As Variant, _
        ByVal bonds As Variant, _
        ByVal quotes As Variant, _
        ByVal recovery As Variant, _
        ByVal rates As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    TakeHeaderAlong bonds
    TakeHeaderAlong quotes
    TakeHeaderAlong rates
    cdsBonds = CallFunction("cdsBonds", Array(tradeDate, bonds, quotes, recovery, rates, settings))
End Function

Public Function cdsBook( _
        ByVal tradeDate As Variant, _
        ByVal trades As Variant, _
        ByVal quotes As Variant, _
        ByVal recovery As Variant, _
        ByVal rates As Variant, _
        Optional ByVal settings As Variant, _
        Optional ByVal by As Variant, _
        Optional ByVal columns As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    If IsMissing(by) Then by = ""
    If IsMissing(columns) Then columns = ""
    TakeHeaderAlong trades
    TakeHeaderAlong quotes
    TakeHeaderAlong rates
    cdsBook = CallFunction("cdsBook", Array(tradeDate, trades, quotes, recovery, rates, settings, by, columns))
End Function

Public Function cdsBuckets( _
        ByVal tradeDate As Variant, _
        ByVal trades As Variant, _
        ByVal quotes As Variant, _
        ByVal recovery As Variant, _
        ByVal rates As Variant, _
        Optional ByVal settings As Variant, _
        Optional ByVal by As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    If IsMissing(by) Then by = ""
    TakeHeaderAlong trades
    TakeHeaderAlong quotes
    TakeHeaderAlong rates
    cdsBuckets = CallFunction("cdsBuckets", Array(tradeDate, trades, quotes, recovery, rates, settings, by))
End Function

Public Function cdsCarry( _
        ByVal tradeDate As Variant, _
        ByVal trades As Variant, _
        ByVal quotes As Variant, _
        ByVal recovery As Variant, _
        ByVal rates As Variant, _
        ByVal horizon As Variant, _
        Optional ByVal settings As Variant, _
        Optional ByVal by As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    If IsMissing(by) Then by = ""
    TakeHeaderAlong trades
    TakeHeaderAlong quotes
    TakeHeaderAlong rates
    cdsCarry = CallFunction("cdsCarry", Array(tradeDate, trades, quotes, recovery, rates, horizon, settings, by))
End Function

Public Function cdsCurve( _
        ByVal tradeDate As Variant, _
        ByVal quotes As Variant, _
        ByVal recovery As Variant, _
        ByVal rates As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    TakeHeaderAlong quotes
    TakeHeaderAlong rates
    cdsCurve = CallFunction("cdsCurve", Array(tradeDate, quotes, recovery, rates, settings))
End Function

Public Function cdsCva( _
        ByVal tradeDate As Variant, _
        ByVal exposure As Variant, _
        ByVal quotes As Variant, _
        ByVal recovery As Variant, _
        ByVal rates As Variant, _
        Optional ByVal settings As Variant, _
        Optional ByVal ownQuotes As Variant, _
        Optional ByVal ownRecovery As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    If IsMissing(ownQuotes) Then ownQuotes = ""
    If IsMissing(ownRecovery) Then ownRecovery = ""
    TakeHeaderAlong exposure
    TakeHeaderAlong quotes
    TakeHeaderAlong rates
    TakeHeaderAlong ownQuotes
    cdsCva = CallFunction("cdsCva", Array(tradeDate, exposure, quotes, recovery, rates, settings, ownQuotes, ownRecovery))
End Function

Public Function cdsDiscountCurve( _
        ByVal tradeDate As Variant, _
        ByVal rates As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    TakeHeaderAlong rates
    cdsDiscountCurve = CallFunction("cdsDiscountCurve", Array(tradeDate, rates, settings))
End Function

Public Function cdsGrid( _
        ByVal tradeDate As Variant, _
        ByVal quotes As Variant, _
        ByVal recovery As Variant, _
        ByVal rates As Variant, _
        Optional ByVal settings As Variant, _
        Optional ByVal measure As Variant, _
        Optional ByVal model As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    If IsMissing(measure) Then measure = ""
    If IsMissing(model) Then model = ""
    TakeHeaderAlong quotes
    TakeHeaderAlong rates
    cdsGrid = CallFunction("cdsGrid", Array(tradeDate, quotes, recovery, rates, settings, measure, model))
End Function

Public Function cdsHedge( _
        ByVal tradeDate As Variant, _
        ByVal trades As Variant, _
        ByVal quotes As Variant, _
        ByVal recovery As Variant, _
        ByVal rates As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    TakeHeaderAlong trades
    TakeHeaderAlong quotes
    TakeHeaderAlong rates
    cdsHedge = CallFunction("cdsHedge", Array(tradeDate, trades, quotes, recovery, rates, settings))
End Function

Public Function cdsHistory( _
        ByVal quotes As Variant, _
        ByVal recovery As Variant, _
        ByVal rates As Variant, _
        Optional ByVal settings As Variant, _
        Optional ByVal measure As Variant, _
        Optional ByVal model As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    If IsMissing(measure) Then measure = ""
    If IsMissing(model) Then model = ""
    TakeHeaderAlong quotes
    TakeHeaderAlong rates
    cdsHistory = CallFunction("cdsHistory", Array(quotes, recovery, rates, settings, measure, model))
End Function

Public Function cdsIndex( _
        ByVal tradeDate As Variant, _
        ByVal index As Variant, _
        ByVal coupon As Variant, _
        ByVal recovery As Variant, _
        ByVal constituents As Variant, _
        ByVal rates As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    TakeHeaderAlong index
    TakeHeaderAlong constituents
    TakeHeaderAlong rates
    cdsIndex = CallFunction("cdsIndex", Array(tradeDate, index, coupon, recovery, constituents, rates, settings))
End Function

Public Function cdsIndexCurves( _
        ByVal tradeDate As Variant, _
        ByVal index As Variant, _
        ByVal coupon As Variant, _
        ByVal recovery As Variant, _
        ByVal constituents As Variant, _
        ByVal rates As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    TakeHeaderAlong index
    TakeHeaderAlong constituents
    TakeHeaderAlong rates
    cdsIndexCurves = CallFunction("cdsIndexCurves", Array(tradeDate, index, coupon, recovery, constituents, rates, settings))
End Function

Public Function cdsLegs( _
        ByVal tradeDate As Variant, _
        ByVal maturity As Variant, _
        ByVal coupon As Variant, _
        ByVal quotes As Variant, _
        ByVal recovery As Variant, _
        ByVal rates As Variant, _
        ByVal notional As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    TakeHeaderAlong quotes
    TakeHeaderAlong rates
    cdsLegs = CallFunction("cdsLegs", Array(tradeDate, maturity, coupon, quotes, recovery, rates, notional, settings))
End Function

Public Function cdsMaturity( _
        ByVal tradeDate As Variant, _
        ByVal tenors As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    cdsMaturity = CallFunction("cdsMaturity", Array(tradeDate, tenors, settings))
End Function

Public Function cdsOption( _
        ByVal tradeDate As Variant, _
        ByVal expiry As Variant, _
        ByVal maturity As Variant, _
        ByVal coupon As Variant, _
        ByVal quotes As Variant, _
        ByVal strike As Variant, _
        ByVal volatility As Variant, _
        ByVal recovery As Variant, _
        ByVal rates As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    TakeHeaderAlong quotes
    TakeHeaderAlong rates
    cdsOption = CallFunction("cdsOption", Array(tradeDate, expiry, maturity, coupon, quotes, strike, volatility, recovery, rates, settings))
End Function

Public Function cdsOptionVol( _
        ByVal tradeDate As Variant, _
        ByVal expiry As Variant, _
        ByVal maturity As Variant, _
        ByVal coupon As Variant, _
        ByVal quotes As Variant, _
        ByVal strike As Variant, _
        ByVal premium As Variant, _
        ByVal kind As Variant, _
        ByVal recovery As Variant, _
        ByVal rates As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    TakeHeaderAlong quotes
    TakeHeaderAlong rates
    cdsOptionVol = CallFunction("cdsOptionVol", Array(tradeDate, expiry, maturity, coupon, quotes, strike, premium, kind, recovery, rates, settings))
End Function

Public Function cdsPnl( _
        ByVal startDate As Variant, _
        ByVal endDate As Variant, _
        ByVal trades As Variant, _
        ByVal startQuotes As Variant, _
        ByVal endQuotes As Variant, _
        ByVal recovery As Variant, _
        ByVal startRates As Variant, _
        ByVal endRates As Variant, _
        Optional ByVal settings As Variant, _
        Optional ByVal by As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    If IsMissing(by) Then by = ""
    TakeHeaderAlong trades
    TakeHeaderAlong startQuotes
    TakeHeaderAlong endQuotes
    TakeHeaderAlong startRates
    TakeHeaderAlong endRates
    cdsPnl = CallFunction("cdsPnl", Array(startDate, endDate, trades, startQuotes, endQuotes, recovery, startRates, endRates, settings, by))
End Function

Public Function cdsProxy( _
        ByVal quotes As Variant, _
        ByVal names As Variant, _
        Optional ByVal settings As Variant, _
        Optional ByVal measure As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    If IsMissing(measure) Then measure = ""
    TakeHeaderAlong quotes
    TakeHeaderAlong names
    cdsProxy = CallFunction("cdsProxy", Array(quotes, names, settings, measure))
End Function

Public Function cdsQuotedSpread( _
        ByVal tradeDate As Variant, _
        ByVal maturity As Variant, _
        ByVal coupon As Variant, _
        ByVal upfront As Variant, _
        ByVal recovery As Variant, _
        ByVal rates As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    TakeHeaderAlong rates
    cdsQuotedSpread = CallFunction("cdsQuotedSpread", Array(tradeDate, maturity, coupon, upfront, recovery, rates, settings))
End Function

Public Function cdsRead( _
        ByVal table As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    TakeHeaderAlong table
    cdsRead = CallFunction("cdsRead", Array(table, settings))
End Function

Public Function cdsScenarios( _
        ByVal tradeDate As Variant, _
        ByVal trades As Variant, _
        ByVal quotes As Variant, _
        ByVal recovery As Variant, _
        ByVal rates As Variant, _
        ByVal scenarios As Variant, _
        Optional ByVal settings As Variant, _
        Optional ByVal by As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    If IsMissing(by) Then by = ""
    TakeHeaderAlong trades
    TakeHeaderAlong quotes
    TakeHeaderAlong rates
    TakeHeaderAlong scenarios
    cdsScenarios = CallFunction("cdsScenarios", Array(tradeDate, trades, quotes, recovery, rates, scenarios, settings, by))
End Function

Public Function cdsSchedule( _
        ByVal tradeDate As Variant, _
        ByVal maturity As Variant, _
        ByVal coupon As Variant, _
        ByVal notional As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    cdsSchedule = CallFunction("cdsSchedule", Array(tradeDate, maturity, coupon, notional, settings))
End Function

Public Function cdsTicket( _
        ByVal tradeDate As Variant, _
        ByVal maturity As Variant, _
        ByVal coupon As Variant, _
        ByVal spread As Variant, _
        ByVal recovery As Variant, _
        ByVal rates As Variant, _
        ByVal notional As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    TakeHeaderAlong rates
    cdsTicket = CallFunction("cdsTicket", Array(tradeDate, maturity, coupon, spread, recovery, rates, notional, settings))
End Function

Public Function cdsUpfront( _
        ByVal tradeDate As Variant, _
        ByVal maturity As Variant, _
        ByVal coupon As Variant, _
        ByVal spread As Variant, _
        ByVal recovery As Variant, _
        ByVal rates As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    TakeHeaderAlong rates
    cdsUpfront = CallFunction("cdsUpfront", Array(tradeDate, maturity, coupon, spread, recovery, rates, settings))
End Function

Public Function cdsVersion() As Variant
    cdsVersion = CallFunction("cdsVersion", Array())
End Function

Public Function defaultProbability( _
        ByVal curves As Variant, _
        ByVal recovery As Variant, _
        Optional ByVal model As Variant, _
        Optional ByVal at As Variant, _
        Optional ByVal settings As Variant, _
        Optional ByVal measure As Variant) As Variant
    If IsMissing(model) Then model = ""
    If IsMissing(at) Then at = ""
    If IsMissing(settings) Then settings = ""
    If IsMissing(measure) Then measure = ""
    If TakeHeaderAlong(curves) Then
        defaultProbability = CallFunction("defaultProbability", Array(curves, recovery, model, at, settings, measure, True))
    Else
        defaultProbability = CallFunction("defaultProbability", Array(curves, recovery, model, at, settings, measure))
    End If
End Function

Public Function hazardRates( _
        ByVal curves As Variant, _
        ByVal recovery As Variant, _
        Optional ByVal model As Variant, _
        Optional ByVal at As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(model) Then model = ""
    If IsMissing(at) Then at = ""
    If IsMissing(settings) Then settings = ""
    If TakeHeaderAlong(curves) Then
        hazardRates = CallFunction("hazardRates", Array(curves, recovery, model, at, settings, True))
    Else
        hazardRates = CallFunction("hazardRates", Array(curves, recovery, model, at, settings))
    End If
End Function

Public Function riskyAnnuity( _
        ByVal curves As Variant, _
        ByVal recovery As Variant, _
        Optional ByVal model As Variant, _
        Optional ByVal at As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(model) Then model = ""
    If IsMissing(at) Then at = ""
    If IsMissing(settings) Then settings = ""
    If TakeHeaderAlong(curves) Then
        riskyAnnuity = CallFunction("riskyAnnuity", Array(curves, recovery, model, at, settings, True))
    Else
        riskyAnnuity = CallFunction("riskyAnnuity", Array(curves, recovery, model, at, settings))
    End If
End Function

Public Function survivalProbability( _
        ByVal curves As Variant, _
        ByVal recovery As Variant, _
        Optional ByVal model As Variant, _
        Optional ByVal at As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(model) Then model = ""
    If IsMissing(at) Then at = ""
    If IsMissing(settings) Then settings = ""
    If TakeHeaderAlong(curves) Then
        survivalProbability = CallFunction("survivalProbability", Array(curves, recovery, model, at, settings, True))
    Else
        survivalProbability = CallFunction("survivalProbability", Array(curves, recovery, model, at, settings))
    End If
End Function

Public Function cdsError( _
        ByVal cell As Variant) As Variant
    cdsError = Explanation(cell)
End Function
