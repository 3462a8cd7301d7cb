' The table that a selection stands for, and what cdsRead says of it.
Option Explicit
Option Private Module

Public Const RIBBON_MODULE As String = "cdsxl.addin.ribbon"

' Nothing, with problem set to what to tell the user, if there is none.
Public Function TableAt(ByVal selected As Object, ByRef problem As String) As Range
    Dim source As Range
    If TypeName(selected) <> "Range" Then
        problem = "Select a table, or one cell of it, first."
    ElseIf CountsFrom1904(selected) Then
        problem = ReasonIn(DATES_FROM_1904)
    ElseIf selected.Areas.Count > 1 Then
        problem = "Select one block of cells, or one cell of the table."
    End If
    If Len(problem) > 0 Then Exit Function

    Set source = Trimmed(selected)
    If source.Rows.Count = 1 And source.Columns.Count = 1 Then
        If source.Worksheet.ProtectContents Then ' CurrentRegion would raise an error
            problem = "Select the whole table: on a protected sheet, Excel cannot find it from one cell."
            Exit Function
        End If
        Set source = source.CurrentRegion
    End If
    Set TableAt = WithItsHeader(source)
End Function

Public Function CheckRange(ByVal selected As Object) As String
    Dim source As Range, problem As String, answer As Variant
    Set source = TableAt(selected, problem)
    CheckRange = problem
    If source Is Nothing Then Exit Function
    AskPython answer, RIBBON_MODULE, "check", Array(source.Value2, source.Address(False, False))
    If IsFailure(answer) Then CheckRange = ReasonIn(answer) Else CheckRange = answer
End Function
