' Strip selected range. Python says what goes where (cdsxl/addin/strip/); this finds room and writes it.
Option Explicit
Option Private Module

' The columns of a layout, which has a row a step. The first step is the room that the rest need.
Private Const STEP_KIND As Long = 1
Private Const STEP_CELLS As Long = 2
Private Const STEP_CONTENT As Long = 3
Private Const STEP_DETAIL As Long = 4

Private Const READABLE_WIDTH As Double = 17

' Returns "" when done, or else what to tell the user.
Public Function StripRange(ByVal selected As Object, ByVal recovery As String, ByVal model As String) As String
    Dim source As Range, sheet As Worksheet, book As Workbook, layout As Variant, problem As String, fits As Boolean
    Set source = TableAt(selected, problem)
    StripRange = problem
    If source Is Nothing Then Exit Function
    Set sheet = source.Worksheet
    Set book = sheet.Parent

    layout = LayoutFor(source, True, recovery, model)
    If Not IsFailure(layout(1, 1)) Then fits = IsFree(sheet, layout(1, STEP_CELLS))
    If Not IsFailure(layout(1, 1)) And Not fits Then layout = LayoutFor(source, False, recovery, model)
    If IsFailure(layout(1, 1)) Then
        StripRange = ReasonIn(layout(1, 1))
    ElseIf fits Then
        WriteLayout sheet, layout
    ElseIf book.ProtectStructure Then
        StripRange = "There is no room beside the quotes, and no sheet can be added. " & _
            "Click Review > Protect Workbook to lift the protection, or clear the cells beside the quotes."
    Else
        WriteLayout book.Worksheets.Add(, sheet, 1), layout ' by default, as many as are selected
    End If
End Function

Private Function LayoutFor(ByVal source As Range, ByVal beside As Boolean, ByVal recovery As String, _
        ByVal model As String) As Variant
    Dim answer As Variant, layout As Variant
    AskPython answer, RIBBON_MODULE, "strip", _
        Array(source.Value2, source.Worksheet.Name, source.Row, source.Column, beside, recovery, model, CDbl(Date))
    FillTable layout, answer
    LayoutFor = layout
End Function

Private Function IsFree(ByVal sheet As Worksheet, ByVal cellsWanted As String) As Boolean
    Dim room As Range, table As Variant
    On Error GoTo NoRoom ' the cells lie beyond the edge of the sheet
    Set room = sheet.Range(cellsWanted)
    If sheet.ProtectContents Then Exit Function
    If Application.WorksheetFunction.CountA(room) > 0 Then Exit Function
    If IsNull(room.MergeCells) Then Exit Function ' some are merged
    If room.MergeCells Then Exit Function
    For Each table In sheet.ListObjects
        If Not Application.Intersect(room, table.Range) Is Nothing Then Exit Function
    Next table
    IsFree = True
NoRoom:
End Function

Private Sub WriteLayout(ByVal sheet As Worksheet, ByRef layout As Variant)
    Dim i As Long, target As Range, content As Variant, detail As Variant, plot As Chart
    sheet.Range(layout(1, STEP_CELLS)).NumberFormat = "General" ' a cell formatted as Text would keep a formula as text
    For i = 2 To UBound(layout, 1)
        Set target = sheet.Range(layout(i, STEP_CELLS))
        content = layout(i, STEP_CONTENT)
        detail = layout(i, STEP_DETAIL)
        Select Case layout(i, STEP_KIND)
            Case "widen"
                Widen target
            Case "heading"
                target.Font.Bold = True
            Case "text"
                target.Value2 = content
            Case "input"
                target.NumberFormat = detail
                target.Value2 = content
                target.Font.Color = RGB(0, 0, 255)
                target.Interior.Color = RGB(255, 242, 204)
            Case "format"
                target.NumberFormat = detail
                target.HorizontalAlignment = xlRight
            Case "formula"
                EnterArrayFormula target, content
            Case "chart"
                Set plot = NewChart(target)
            Case "series"
                AddSeries plot, target, sheet.Range(content), sheet.Range(detail)
            Case "title"
                FinishChart plot, content, detail
        End Select
    Next i
End Sub

Private Sub Widen(ByVal target As Range)
    Dim c As Long
    For c = 1 To target.Columns.Count
        If target.Columns(c).ColumnWidth < READABLE_WIDTH Then target.Columns(c).ColumnWidth = READABLE_WIDTH
    Next c
End Sub

' Both properties take English names and commas, whatever the language of Excel.
Private Sub EnterArrayFormula(ByVal target As Range, ByVal formulaText As String)
    If Not Spilled(target.Cells(1, 1), formulaText) Then target.FormulaArray = formulaText
End Sub

' Late bound, as Excel before 2021 has no Formula2. Err is no guide: the formula runs VBA, which may leave it set.
Private Function Spilled(ByVal anchor As Object, ByVal formulaText As String) As Boolean
    On Error GoTo OlderExcel
    anchor.Formula2 = formulaText
    Spilled = True
OlderExcel:
End Function
