' Gives the function wizard its help, and relinks each of our workbooks as it opens.
Option Explicit

Private WithEvents watchedExcel As Application
Private described As Boolean
Private waitingName As String

Private Sub Workbook_Open()
    Dim book As Workbook

    Set watchedExcel = Application
    TryToDescribe
    For Each book In Workbooks
        XlframeRelinkQuietly book
    Next book
End Sub

' A workbook that is leaving Protected View cannot be changed until it has been activated.
Private Sub watchedExcel_WorkbookOpen(ByVal Wb As Workbook)
    If Application.ProtectedViewWindows.Count = 0 Then
        XlframeRelinkQuietly Wb
    Else
        waitingName = Wb.FullName
    End If
End Sub

Private Sub watchedExcel_WorkbookActivate(ByVal Wb As Workbook)
    TryToDescribe
    If Wb.FullName = waitingName Then
        waitingName = ""
        XlframeRelinkQuietly Wb
    End If
End Sub

' Excel refuses the help until a workbook is showing.
Private Sub TryToDescribe()
    If described Or ActiveWorkbook Is Nothing Then Exit Sub
    On Error GoTo finished
    XlframeDescribeFunctions
    described = True
finished:
    ThisWorkbook.Saved = True
End Sub
