' Binds the XF_ formulas of a template, or of a workbook from another machine, to this add-in.
Option Explicit

Private Const LONGEST_ARRAY_FORMULA As Long = 255
Private Const MOST_LISTED As Long = 10

Private entered As Long
Private refused As Long
Private refusedCells As String

Public Sub XlframeRelinkButton(ByVal control As Object)
    XlframeRelink
End Sub

Public Sub XlframeRelink()
    Dim sheet As Worksheet, calculationMode As Long

    If ActiveWorkbook Is Nothing Then
        MsgBox "Open a workbook, and enable editing, first.", vbExclamation, "xlframe"
        Exit Sub
    End If
    entered = 0
    refused = 0
    refusedCells = ""
    calculationMode = Application.Calculation
    Application.Calculation = xlCalculationManual
    RedirectLinks ActiveWorkbook
    For Each sheet In ActiveWorkbook.Worksheets
        ReenterSheet sheet
    Next sheet
    Application.Calculation = calculationMode
    Application.Calculate

    If refused = 0 Then
        MsgBox "XF_ formulas entered again: " & entered & ".", vbInformation, "xlframe"
    Else
        MsgBox "XF_ formulas entered again: " & entered & ". Not changed: " & refused & _
            ". Unprotect their sheets and try again, or retype them:" & refusedCells, _
            vbExclamation, "xlframe"
    End If
End Sub

' This also reaches formulas in defined names. Any cell that it misses is entered again anyway.
Private Sub RedirectLinks(ByVal book As Workbook)
    Dim links As Variant, link As Variant

    On Error Resume Next
    links = book.LinkSources(xlExcelLinks)
    If Not IsArray(links) Then Exit Sub
    For Each link In links
        If LCase$("\" & link) Like "*[\/]xlframe.xlam" And link <> ThisWorkbook.FullName Then
            book.ChangeLink link, ThisWorkbook.FullName, xlLinkTypeExcelLinks
        End If
    Next link
End Sub

Private Sub ReenterSheet(ByVal sheet As Worksheet)
    Dim cell As Range

    For Each cell In FormulaCells(sheet)
        If cell.HasFormula Then
            If InStr(1, cell.Formula, "XF_", vbTextCompare) > 0 Then ReenterCell cell
        End If
    Next cell
End Sub

' SpecialCells fails on a protected sheet, and on one with no formulas.
Private Function FormulaCells(ByVal sheet As Worksheet) As Range
    Set FormulaCells = sheet.UsedRange
    On Error Resume Next
    Set FormulaCells = sheet.UsedRange.SpecialCells(xlCellTypeFormulas)
End Function

Private Sub ReenterCell(ByVal cell As Range)
    If cell.HasArray Then
        If cell.Address <> cell.CurrentArray.Cells(1, 1).Address Then Exit Sub
    End If
    If cell.Worksheet.ProtectContents Then GoTo failed
    On Error GoTo failed
    If cell.HasArray Then
        ReenterArray cell.CurrentArray
    Else
        ReenterFormula cell
    End If
    entered = entered + 1
    Exit Sub

failed:
    refused = refused + 1
    If refused <= MOST_LISTED Then
        refusedCells = refusedCells & vbLf & cell.Worksheet.Name & "!" & cell.Address(False, False)
    End If
End Sub

' Formula would stop a result from spilling, and Excel before 2021 has no Formula2.
Private Sub ReenterFormula(ByVal cell As Object)
    Dim spilling As String

    On Error Resume Next
    spilling = cell.Formula2
    On Error GoTo 0
    If spilling = "" Then
        cell.Formula = Unlinked(cell.Formula)
    Else
        cell.Formula2 = Unlinked(spilling)
    End If
End Sub

Private Sub ReenterArray(ByVal block As Range)
    Dim bare As String

    bare = Unlinked(block.Cells(1, 1).Formula)
    If Len(bare) <= LONGEST_ARRAY_FORMULA Then
        block.FormulaArray = bare
    Else
        ' FormulaArray refuses a long formula, but Replace enters it again.
        block.Replace What:="XF_", Replacement:="XF_", LookAt:=xlPart, MatchCase:=True
        If block.Cells(1, 1).Formula <> bare Then Err.Raise 5
    End If
End Sub

' The formula without a path or a prefix before any XF_ call. Text in quotes is left as it is.
Private Function Unlinked(ByVal original As String) As String
    Dim position As Long, start As Long, letter As String, quote As String, token As String

    start = 1
    For position = 1 To Len(original)
        letter = Mid$(original, position, 1)
        If quote <> "" Then
            If letter = quote Then quote = ""
        ElseIf letter = """" Or letter = "'" Then
            quote = letter
        ElseIf InStr("=(),;+-*/^&<>{}@ " & vbLf, letter) > 0 Then
            token = Mid$(original, start, position - start)
            If letter = "(" Then token = BareName(token)
            Unlinked = Unlinked & token & letter
            start = position + 1
        End If
    Next position
    Unlinked = Unlinked & Mid$(original, start)
End Function

Private Function BareName(ByVal called As String) As String
    BareName = Mid$(called, InStrRev(called, "!") + 1)
    BareName = Mid$(BareName, InStrRev(BareName, ".") + 1)
    If UCase$(Left$(BareName, 3)) <> "XF_" Then BareName = called
End Function
