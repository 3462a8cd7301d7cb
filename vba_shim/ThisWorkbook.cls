' What happens as the add-in opens, and as workbooks open, come to the front and are edited.
Option Explicit

Private WithEvents host As Application

Private Sub Workbook_Open()
    Set host = Application
    RegisterWizardHelp
End Sub

Private Sub host_WorkbookOpen(ByVal Wb As Workbook)
    MendLinks Wb, ThisWorkbook.FullName
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    MendLinks Wb, ThisWorkbook.FullName
    RegisterWizardHelp
End Sub

Private Sub host_SheetChange(ByVal Sh As Object, ByVal Target As Range)
    MendLinks Sh.Parent, ThisWorkbook.FullName, Target
End Sub
