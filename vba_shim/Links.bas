' Excel saves a call of a function as a link to the file that holds it: the add-in, whose path differs from one user
' to the next, or the sample workbook that the formula was copied from. Both are pointed at this add-in.
Option Explicit
Option Private Module

' Harmless to repeat, and repeated at every activation: Excel may refuse while a workbook leaves Protected View.
' After an edit, only the cells that changed are looked at.
Public Sub MendLinks(ByVal book As Object, ByVal addinPath As String, Optional ByVal changed As Range)
    Dim sources As Variant, source As Variant, sheet As Object
    On Error GoTo Finished ' a protected workbook refuses, and must still open
    sources = book.LinkSources(xlExcelLinks)
    If Not IsArray(sources) Then Exit Sub
    For Each source In sources
        If Not changed Is Nothing Then
            If IsSample(source, addinPath) Then Untie Application.Intersect(changed, changed.Worksheet.UsedRange), source
        ElseIf FileNameIn(source) = FileNameIn(addinPath) Then
            If LCase$(source) <> LCase$(addinPath) Then book.ChangeLink source, addinPath, xlLinkTypeExcelLinks
        ElseIf IsSample(source, addinPath) Then
            For Each sheet In book.Worksheets
                Untie sheet.UsedRange, source
            Next sheet
        End If
    Next source
Finished:
End Sub

' Only calls lose the sample's name. ChangeLink would also move references to the sample's cells.
Public Function Untied(ByVal formulaText As String, ByVal samplePath As String) As String
    Dim prefix As Variant, functionName As Variant
    For Each prefix In Array("'" & Replace(samplePath, "'", "''") & "'!", samplePath & "!", FileNameIn(samplePath) & "!")
        For Each functionName In FunctionNames()
            formulaText = WithoutPrefix(formulaText, prefix, functionName & "(")
        Next functionName
    Next prefix
    Untied = formulaText
End Function

Private Sub Untie(ByVal area As Range, ByVal samplePath As String)
    Dim cell As Object, formulaText As String ' late bound, as Excel before 2021 has no Formula2
    On Error GoTo Finished ' the area has no formulas, or is protected
    If area.CountLarge > 1 Then Set area = area.SpecialCells(xlCellTypeFormulas) ' one cell would stand for the sheet
    For Each cell In area.Cells
        formulaText = cell.Formula
        If cell.HasFormula And InStr(LCase$(formulaText), FileNameIn(samplePath)) > 0 Then
            If Untied(formulaText, samplePath) <> formulaText Then
                If cell.HasArray Then
                    cell.CurrentArray.FormulaArray = Untied(formulaText, samplePath)
                ElseIf Not UntiedAsFormula2(cell, samplePath) Then
                    cell.Formula = Untied(formulaText, samplePath)
                End If
            End If
        End If
    Next cell
Finished:
End Sub

Private Function UntiedAsFormula2(ByVal cell As Object, ByVal samplePath As String) As Boolean
    On Error GoTo OlderExcel
    cell.Formula2 = Untied(cell.Formula2, samplePath)
    UntiedAsFormula2 = True
OlderExcel:
End Function

' Leaves MyDesk.xlsm!cdsBook( alone, though it ends as Desk.xlsm!cdsBook( does.
Private Function WithoutPrefix(ByVal formulaText As String, ByVal prefix As String, ByVal opening As String) As String
    Dim at As Long
    at = InStr(1, formulaText, prefix & opening, vbTextCompare)
    Do While at > 1
        If InStr("=(,+-*/^&<>@ " & vbLf, Mid$(formulaText, at - 1, 1)) > 0 Then _
            formulaText = Left$(formulaText, at - 1) & Mid$(formulaText, at + Len(prefix))
        at = InStr(at + 1, formulaText, prefix & opening, vbTextCompare)
    Loop
    WithoutPrefix = formulaText
End Function

' Only one that was installed beside the add-in: a user's own file may have a sample's name.
Private Function IsSample(ByVal fullPath As String, ByVal addinPath As String) As Boolean
    Dim sample As Variant, folder As String
    folder = Left$(addinPath, Len(addinPath) - Len(FileNameIn(addinPath)))
    For Each sample In SampleNames()
        If LCase$(sample) = LCase$(fullPath) Then fullPath = Application.Workbooks(sample).FullName ' it is open
        If LCase$(folder & sample) = LCase$(fullPath) Then IsSample = True
    Next sample
End Function

Private Function FileNameIn(ByVal fullPath As String) As String
    FileNameIn = LCase$(Mid$(fullPath, InStrRev(Replace(fullPath, "/", "\"), "\") + 1))
End Function
