' For the sample workbooks: calls the add-in by name, wherever it is installed.
' Written by python -m cdsxl.addin.generated from cdsxl/udfs.py. Do not edit.
Option Explicit

Private Const ADDIN_NAME As String = "cdsxl.xlam"
Private Const CURE As String = "Close Excel, run cdsxl install (or double-click install.cmd), " & _
    "open this workbook again and press Ctrl+Alt+F9."
Private Const NOT_LOADED As String = "The cdsxl add-in is not loaded. " & CURE

Private refusal As String ' what Excel said when it last could not call the add-in

' Asked first, because Application.Run would open any file of that name in the current folder.
Private Function AddinIsOpen() As Boolean
    On Error Resume Next
    AddinIsOpen = (Len(Application.Workbooks(ADDIN_NAME).Name) > 0)
End Function

' A refused call leaves #NAME? in its cells. The add-in explains every other error itself.
Private Function WasRefused(ByVal cell As Variant) As Boolean
    Dim values As Variant, item As Variant
    If Len(refusal) = 0 Then Exit Function
    If IsObject(cell) Then values = cell.Value Else values = cell
    If Not IsArray(values) Then values = Array(values)
    For Each item In values
        If CStr(item) = CStr(CVErr(xlErrName)) Then WasRefused = True
    Next item
End Function

Public Function cdsError(ByVal cell As Variant) As Variant
    If Not AddinIsOpen() Then
        cdsError = NOT_LOADED
    ElseIf WasRefused(cell) Then
        cdsError = "Excel could not call the cdsxl add-in (" & refusal & "). Press Ctrl+Alt+F9. " & _
            "If this text stays, the add-in is older than this workbook. " & CURE
    Else
        cdsError = Application.Run(ADDIN_NAME & "!cdsError", cell)
    End If
End Function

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
    breakevenSpread = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then breakevenSpread = Application.Run(ADDIN_NAME & "!breakevenSpread", curves, recovery, model, at, settings, start)
    Exit Function
Refused:
    refusal = Err.Description
End Function

Public Function cdsBondCurve( _
        ByVal tradeDate As Variant, _
        ByVal bonds As Variant, _
        ByVal recovery As Variant, _
        ByVal rates As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    cdsBondCurve = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsBondCurve = Application.Run(ADDIN_NAME & "!cdsBondCurve", tradeDate, bonds, recovery, rates, settings)
    Exit Function
Refused:
    refusal = Err.Description
End Function

Public Function cdsBonds( _
        ByVal tradeDate As Variant, _
        ByVal bonds As Variant, _
        ByVal quotes As Variant, _
        ByVal recovery As Variant, _
        ByVal rates As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    cdsBonds = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsBonds = Application.Run(ADDIN_NAME & "!cdsBonds", tradeDate, bonds, quotes, recovery, rates, settings)
    Exit Function
Refused:
    refusal = Err.Description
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
    cdsBook = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsBook = Application.Run(ADDIN_NAME & "!cdsBook", tradeDate, trades, quotes, recovery, rates, settings, by, columns)
    Exit Function
Refused:
    refusal = Err.Description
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
    cdsBuckets = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsBuckets = Application.Run(ADDIN_NAME & "!cdsBuckets", tradeDate, trades, quotes, recovery, rates, settings, by)
    Exit Function
Refused:
    refusal = Err.Description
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
    cdsCarry = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsCarry = Application.Run(ADDIN_NAME & "!cdsCarry", tradeDate, trades, quotes, recovery, rates, horizon, settings, by)
    Exit Function
Refused:
    refusal = Err.Description
End Function

Public Function cdsCurve( _
        ByVal tradeDate As Variant, _
        ByVal quotes As Variant, _
        ByVal recovery As Variant, _
        ByVal rates As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    cdsCurve = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsCurve = Application.Run(ADDIN_NAME & "!cdsCurve", tradeDate, quotes, recovery, rates, settings)
    Exit Function
Refused:
    refusal = Err.Description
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
    cdsCva = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsCva = Application.Run(ADDIN_NAME & "!cdsCva", tradeDate, exposure, quotes, recovery, rates, settings, ownQuotes, ownRecovery)
    Exit Function
Refused:
    refusal = Err.Description
End Function

Public Function cdsDiscountCurve( _
        ByVal tradeDate As Variant, _
        ByVal rates As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    cdsDiscountCurve = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsDiscountCurve = Application.Run(ADDIN_NAME & "!cdsDiscountCurve", tradeDate, rates, settings)
    Exit Function
Refused:
    refusal = Err.Description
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
    cdsGrid = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsGrid = Application.Run(ADDIN_NAME & "!cdsGrid", tradeDate, quotes, recovery, rates, settings, measure, model)
    Exit Function
Refused:
    refusal = Err.Description
End Function

Public Function cdsHedge( _
        ByVal tradeDate As Variant, _
        ByVal trades As Variant, _
        ByVal quotes As Variant, _
        ByVal recovery As Variant, _
        ByVal rates As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    cdsHedge = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsHedge = Application.Run(ADDIN_NAME & "!cdsHedge", tradeDate, trades, quotes, recovery, rates, settings)
    Exit Function
Refused:
    refusal = Err.Description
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
    cdsHistory = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsHistory = Application.Run(ADDIN_NAME & "!cdsHistory", quotes, recovery, rates, settings, measure, model)
    Exit Function
Refused:
    refusal = Err.Description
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
    cdsIndex = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsIndex = Application.Run(ADDIN_NAME & "!cdsIndex", tradeDate, index, coupon, recovery, constituents, rates, settings)
    Exit Function
Refused:
    refusal = Err.Description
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
    cdsIndexCurves = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsIndexCurves = Application.Run(ADDIN_NAME & "!cdsIndexCurves", tradeDate, index, coupon, recovery, constituents, rates, settings)
    Exit Function
Refused:
    refusal = Err.Description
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
    cdsLegs = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsLegs = Application.Run(ADDIN_NAME & "!cdsLegs", tradeDate, maturity, coupon, quotes, recovery, rates, notional, settings)
    Exit Function
Refused:
    refusal = Err.Description
End Function

Public Function cdsMaturity( _
        ByVal tradeDate As Variant, _
        ByVal tenors As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    cdsMaturity = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsMaturity = Application.Run(ADDIN_NAME & "!cdsMaturity", tradeDate, tenors, settings)
    Exit Function
Refused:
    refusal = Err.Description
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
    cdsOption = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsOption = Application.Run(ADDIN_NAME & "!cdsOption", tradeDate, expiry, maturity, coupon, quotes, strike, volatility, recovery, rates, settings)
    Exit Function
Refused:
    refusal = Err.Description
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
    cdsOptionVol = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsOptionVol = Application.Run(ADDIN_NAME & "!cdsOptionVol", tradeDate, expiry, maturity, coupon, quotes, strike, premium, kind, recovery, rates, settings)
    Exit Function
Refused:
    refusal = Err.Description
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
    cdsPnl = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsPnl = Application.Run(ADDIN_NAME & "!cdsPnl", startDate, endDate, trades, startQuotes, endQuotes, recovery, startRates, endRates, settings, by)
    Exit Function
Refused:
    refusal = Err.Description
End Function

Public Function cdsProxy( _
        ByVal quotes As Variant, _
        ByVal names As Variant, _
        Optional ByVal settings As Variant, _
        Optional ByVal measure As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    If IsMissing(measure) Then measure = ""
    cdsProxy = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsProxy = Application.Run(ADDIN_NAME & "!cdsProxy", quotes, names, settings, measure)
    Exit Function
Refused:
    refusal = Err.Description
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
    cdsQuotedSpread = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsQuotedSpread = Application.Run(ADDIN_NAME & "!cdsQuotedSpread", tradeDate, maturity, coupon, upfront, recovery, rates, settings)
    Exit Function
Refused:
    refusal = Err.Description
End Function

Public Function cdsRead( _
        ByVal table As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    cdsRead = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsRead = Application.Run(ADDIN_NAME & "!cdsRead", table, settings)
    Exit Function
Refused:
    refusal = Err.Description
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
    cdsScenarios = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsScenarios = Application.Run(ADDIN_NAME & "!cdsScenarios", tradeDate, trades, quotes, recovery, rates, scenarios, settings, by)
    Exit Function
Refused:
    refusal = Err.Description
End Function

Public Function cdsSchedule( _
        ByVal tradeDate As Variant, _
        ByVal maturity As Variant, _
        ByVal coupon As Variant, _
        ByVal notional As Variant, _
        Optional ByVal settings As Variant) As Variant
    If IsMissing(settings) Then settings = ""
    cdsSchedule = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsSchedule = Application.Run(ADDIN_NAME & "!cdsSchedule", tradeDate, maturity, coupon, notional, settings)
    Exit Function
Refused:
    refusal = Err.Description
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
    cdsTicket = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsTicket = Application.Run(ADDIN_NAME & "!cdsTicket", tradeDate, maturity, coupon, spread, recovery, rates, notional, settings)
    Exit Function
Refused:
    refusal = Err.Description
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
    cdsUpfront = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then cdsUpfront = Application.Run(ADDIN_NAME & "!cdsUpfront", tradeDate, maturity, coupon, spread, recovery, rates, settings)
    Exit Function
Refused:
    refusal = Err.Description
End Function

Public Function cdsVersion() As Variant
    cdsVersion = NOT_LOADED
    On Error GoTo Refused
    If AddinIsOpen() Then cdsVersion = Application.Run(ADDIN_NAME & "!cdsVersion")
    Exit Function
Refused:
    refusal = Err.Description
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
    defaultProbability = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then defaultProbability = Application.Run(ADDIN_NAME & "!defaultProbability", curves, recovery, model, at, settings, measure)
    Exit Function
Refused:
    refusal = Err.Description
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
    hazardRates = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then hazardRates = Application.Run(ADDIN_NAME & "!hazardRates", curves, recovery, model, at, settings)
    Exit Function
Refused:
    refusal = Err.Description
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
    riskyAnnuity = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then riskyAnnuity = Application.Run(ADDIN_NAME & "!riskyAnnuity", curves, recovery, model, at, settings)
    Exit Function
Refused:
    refusal = Err.Description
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
    survivalProbability = CVErr(xlErrName)
    On Error GoTo Refused
    If AddinIsOpen() Then survivalProbability = Application.Run(ADDIN_NAME & "!survivalProbability", curves, recovery, model, at, settings)
    Exit Function
Refused:
    refusal = Err.Description
End Function
