' Which cells an argument stands for: whole columns end with their contents, and a Table's body brings its header.
Option Explicit
Option Private Module

' Single columns pair up row by row, as in cdsUpfront, so all are cut to the longest. So are single rows.
Public Sub FillValues(ByRef values As Variant, ByRef arguments As Variant)
    Dim i As Long, source As Range, part As Range, height As Long, breadth As Long
    If UBound(arguments) < 0 Then values = Array() Else ReDim values(0 To UBound(arguments))
    For i = 0 To UBound(arguments)
        If IsObject(arguments(i)) Then
            Set source = arguments(i)
            If IsWholeLine(source) Then
                Set part = Trimmed(source)
                If part.Rows.Count > height Then height = part.Rows.Count
                If part.Columns.Count > breadth Then breadth = part.Columns.Count
            End If
        End If
    Next i

    For i = 0 To UBound(arguments)
        If IsObject(arguments(i)) Then
            Set source = arguments(i)
            If Not IsWholeLine(source) Then
                Set part = Trimmed(source)
            ElseIf source.Columns.Count = 1 Then
                Set part = source.Resize(height, 1)
            Else
                Set part = source.Resize(1, breadth)
            End If
            values(i) = part.Value2 ' Value would round a currency format to four places
        Else
            values(i) = arguments(i)
        End If
    Next i
End Sub

' Whole columns or rows, cut off after their own last filled cell. The first cell stays, so results stay in line.
Public Function Trimmed(ByVal source As Range) As Range
    Dim part As Range
    Set part = source
    If source.Rows.Count = source.Worksheet.Rows.Count Then Set part = FilledPart(part, True)
    If source.Columns.Count = source.Worksheet.Columns.Count Then Set part = FilledPart(part, False)
    Set Trimmed = part
End Function

' Table1 leaves out the header that says what its figures are. True if there was one to take.
Public Function TakeHeaderAlong(ByRef argument As Variant) As Boolean
    Dim body As Range, headed As Range
    If TypeName(argument) <> "Range" Then Exit Function
    Set body = argument
    Set headed = WithItsHeader(body)
    If headed.Row = body.Row Then Exit Function
    Set argument = headed
    Application.Volatile ' Excel does not know that the result depends on the header
    TakeHeaderAlong = True
End Function

' All the body rows of a Table gain its header, unless that is hidden or is Excel's own Column1, Column2.
Public Function WithItsHeader(ByVal source As Range) As Range
    Dim table As Object, header As Range, first As String
    Set WithItsHeader = source
    On Error GoTo NoTable
    Set table = source.ListObject
    If table Is Nothing Then Exit Function
    If source.Areas.Count > 1 Or Not table.ShowHeaders Then Exit Function
    Set header = table.HeaderRowRange
    If source.Row <> header.Row + 1 Or source.Rows.Count <> table.ListRows.Count Then Exit Function

    first = header.Cells(1, 1).Value2
    If Right$(first, 1) = "1" And header.Cells(1, 2).Value2 = Left$(first, Len(first) - 1) & "2" Then Exit Function
    Set WithItsHeader = source.Offset(-1, 0).Resize(source.Rows.Count + 1, source.Columns.Count)
NoTable:
End Function

Private Function IsWholeLine(ByVal source As Range) As Boolean
    If source.Columns.Count = 1 Then IsWholeLine = (source.Rows.Count = source.Worksheet.Rows.Count)
    If source.Rows.Count = 1 Then IsWholeLine = (source.Columns.Count = source.Worksheet.Columns.Count)
End Function

' By bisection: the used range includes the formula's own spill, and End(xlUp) passes over filtered rows.
Private Function FilledPart(ByVal source As Range, ByVal downward As Boolean) As Range
    Dim used As Range, filled As Double, low As Long, high As Long, middle As Long
    Set used = source.Worksheet.UsedRange
    If downward Then high = used.Row + used.Rows.Count - 1 Else high = used.Column + used.Columns.Count - 1
    filled = Application.WorksheetFunction.CountA(Leading(source, high, downward))
    low = 1
    Do While low < high
        middle = (low + high) \ 2
        If Application.WorksheetFunction.CountA(Leading(source, middle, downward)) < filled Then
            low = middle + 1
        Else
            high = middle
        End If
    Loop
    Set FilledPart = Leading(source, low, downward)
End Function

Private Function Leading(ByVal source As Range, ByVal lines As Long, ByVal downward As Boolean) As Range
    Set Leading = source.Resize(IIf(downward, lines, source.Rows.Count), IIf(downward, source.Columns.Count, lines))
End Function
