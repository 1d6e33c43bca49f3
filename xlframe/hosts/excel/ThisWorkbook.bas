' Gives the function wizard its help. Excel refuses that until a workbook is showing.
Option Explicit

Private WithEvents waitingExcel As Application

Private Sub Workbook_Open()
    Set waitingExcel = Application
    TryToDescribe
End Sub

Private Sub waitingExcel_WorkbookActivate(ByVal Wb As Workbook)
    TryToDescribe
End Sub

Private Sub TryToDescribe()
    If ActiveWorkbook Is Nothing Then Exit Sub
    On Error GoTo finished
    XlframeDescribeFunctions
    Set waitingExcel = Nothing
finished:
    ThisWorkbook.Saved = True
End Sub
