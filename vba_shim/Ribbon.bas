' The callbacks that ribbon.xml names. Their prefix keeps Excel from finding a workbook's macro of the same name.
Option Explicit
Option Private Module

' The boxes' contents are kept on the add-in's hidden sheet. A variable is wiped when VBA is reset,
' and the ribbon would then show one recovery while Strip used another.
Private Const RECOVERY_CELL As String = "A1"
Private Const MODEL_CELL As String = "A2"

Private Const SELF_TEST As String = "SelfTest.xlsm"

Public Sub CdsxlGetRecovery(ByVal control As Object, ByRef text As Variant)
    text = BoxText(RECOVERY_CELL, "40%")
End Sub

Public Sub CdsxlRecoveryChange(ByVal control As Object, ByVal text As String)
    KeepBoxText RECOVERY_CELL, text
End Sub

Public Sub CdsxlGetModel(ByVal control As Object, ByRef itemId As Variant)
    itemId = BoxText(MODEL_CELL, "default")
End Sub

Public Sub CdsxlModelChange(ByVal control As Object, ByVal itemId As String, ByVal itemIndex As Integer)
    KeepBoxText MODEL_CELL, itemId
End Sub

Public Sub CdsxlStrip(ByVal control As Object)
    Dim problem As String
    On Error GoTo Failed
    problem = StripRange(Application.Selection, BoxText(RECOVERY_CELL, "40%"), BoxText(MODEL_CELL, "default"))
    If Len(problem) > 0 Then Tell "Nothing was written." & vbLf & vbLf & problem
    Exit Sub
Failed:
    Tell "Excel refused a step (" & Err.Description & "). Delete what was written beside the quotes, " & _
        "or copy the quotes to a new workbook, and try again."
End Sub

Public Sub CdsxlCheckRange(ByVal control As Object)
    On Error GoTo Failed
    Tell CheckRange(Application.Selection)
    Exit Sub
Failed:
    Tell "Excel could not hand over the selection (" & Err.Description & "). Select just the table."
End Sub

Public Sub CdsxlExplainError(ByVal control As Object)
    Dim reason As String
    On Error GoTo Failed
    If TypeName(Application.Selection) = "Range" Then reason = Explanation(Application.Selection)
    If Len(reason) = 0 Then reason = "Select a cell that shows an error, such as #VALUE! or #NUM!, first."
    Tell reason
    Exit Sub
Failed:
    Tell "Select just the cell that shows the error (" & Err.Description & ")."
End Sub

Public Sub CdsxlOpenSamples(ByVal control As Object)
    Dim sample As Variant
    For Each sample In SampleNames()
        If sample <> SELF_TEST Then
            If Not OpenSample(sample) Then Exit Sub
        End If
    Next sample
End Sub

Public Sub CdsxlSelfTest(ByVal control As Object)
    If OpenSample(SELF_TEST) Then Recalculate Application.Workbooks(SELF_TEST)
End Sub

Public Sub CdsxlRestartPython(ByVal control As Object)
    Dim versions As Variant, advice As String
    RestartPython
    AskPython versions, FUNCTIONS_MODULE, "cdsVersion", Array()
    If IsFailure(versions) Then
        Tell ReasonIn(versions)
        Exit Sub
    End If
    If Not Application.ActiveWorkbook Is Nothing Then ' with none, reading Calculation raises an error
        If Application.Calculation = xlCalculationManual Then
            advice = " Calculation is manual: press Ctrl+Alt+F9 when you want results."
        Else
            Application.CalculateFull
        End If
    End If
    Tell "Python is running: " & versions & "." & advice
End Sub

' Every formula of one workbook, in manual mode too. The first sheet, which sums up the others, comes last.
Private Sub Recalculate(ByVal book As Workbook)
    Dim i As Long, sheet As Worksheet
    For i = book.Worksheets.Count To 1 Step -1
        Set sheet = book.Worksheets(i)
        sheet.EnableCalculation = False ' switching it back on marks every formula as stale
        sheet.EnableCalculation = True
        sheet.Calculate
    Next i
End Sub

Private Function OpenSample(ByVal fileName As String) As Boolean
    Dim book As Workbook
    On Error GoTo Failed
    For Each book In Application.Workbooks
        If LCase$(book.Name) = LCase$(fileName) Then ' opening it again would lose the user's edits
            book.Activate
            OpenSample = True
            Exit Function
        End If
    Next book
    Application.Workbooks.Open Filename:=ThisWorkbook.Path & Application.PathSeparator & fileName, ReadOnly:=True
    OpenSample = True
    Exit Function
Failed:
    Tell fileName & " could not be opened (" & Err.Description & "). " & _
        "To restore it, close Excel and run install.cmd again."
End Function

' The prefix keeps Excel from reading the text as a number or a formula, and tells an emptied box from an untouched one.
Private Sub KeepBoxText(ByVal cellAddress As String, ByVal text As String)
    ThisWorkbook.Worksheets(1).Range(cellAddress).Value2 = ":" & text
    ThisWorkbook.Saved = True
End Sub

Private Function BoxText(ByVal cellAddress As String, ByVal untouched As String) As String
    Dim kept As String
    kept = ThisWorkbook.Worksheets(1).Range(cellAddress).Value2
    BoxText = IIf(Len(kept) = 0, untouched, Mid$(kept, 2))
End Function

' MsgBox drops all after about 1,024 characters, so a longer message goes on in a further box.
Private Sub Tell(ByVal message As String)
    Dim cut As Long
    If Len(message) > 1000 Then cut = InStrRev(message, " ", 1000)
    MsgBox IIf(cut > 0, Left$(message, cut) & "...", message), vbInformation, "cdsxl"
    If cut > 0 Then Tell Mid$(message, cut + 1)
End Sub
