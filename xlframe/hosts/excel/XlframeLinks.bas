' Binds the XF_ formulas of a template, or of a workbook from another machine, to this add-in.
Option Explicit

Private Const LONGEST_ARRAY_FORMULA As Long = 255
Private Const MOST_LISTED As Long = 10
Private Const USER_INTERRUPT As Long = 18

Private entered As Long
Private refused As Long
Private refusedCells As String

Public Sub XlframeRelink()
    Dim problem As String

    If ActiveWorkbook Is Nothing Then
        MsgBox "Open a workbook, and enable editing, first.", vbExclamation, "xlframe"
        Exit Sub
    End If
    problem = Relink(ActiveWorkbook)
    If problem <> "" Then
        MsgBox "Relinking stopped early: " & problem & vbLf & "XF_ formulas entered again: " & entered & ".", _
            vbExclamation, "xlframe"
    ElseIf refused = 0 Then
        MsgBox "XF_ formulas entered again: " & entered & ".", vbInformation, "xlframe"
    Else
        MsgBox "XF_ formulas entered again: " & entered & ". Not changed: " & refused & _
            ". Unprotect their sheets and try again, or retype them:" & refusedCells, _
            vbExclamation, "xlframe"
    End If
End Sub

' Other workbooks are not touched, and this one is not left asking to be saved.
Public Sub XlframeRelinkQuietly(ByVal book As Workbook)
    Dim wasSaved As Boolean

    On Error GoTo finished
    If Not HasOurFormulas(book) Then Exit Sub
    wasSaved = book.Saved
    Relink book
    book.Saved = wasSaved
finished:
End Sub

Private Function HasOurFormulas(ByVal book As Workbook) As Boolean
    Dim kind As String

    On Error Resume Next
    kind = book.CustomDocumentProperties("xlframe_kind").Value
    On Error GoTo 0
    HasOurFormulas = (kind <> "" And Not (kind Like "*report")) Or ForeignLinks(book).Count > 0
End Function

' Gives what stopped it, if anything did. Excel's mode of calculation is always put back.
Private Function Relink(ByVal book As Workbook) As String
    Dim sheet As Worksheet, calculationMode As Long

    entered = 0
    refused = 0
    refusedCells = ""
    calculationMode = Application.Calculation
    On Error GoTo stopped
    Application.EnableCancelKey = xlErrorHandler
    Application.Calculation = xlCalculationManual
    RedirectLinks book
    For Each sheet In book.Worksheets
        Application.StatusBar = "xlframe: Linking the formulas of " & sheet.Name & "..."
        ReenterSheet sheet
    Next sheet
    Application.Calculate

putBack:
    Application.EnableCancelKey = xlDisabled
    On Error Resume Next
    Application.Calculation = calculationMode
    Application.StatusBar = False
    Application.EnableCancelKey = xlErrorHandler
    Exit Function

stopped:
    Relink = Err.Description
    Resume putBack
End Function

' The links to an xlframe.xlam that is not this one.
Private Function ForeignLinks(ByVal book As Workbook) As Collection
    Dim links As Variant, link As Variant, found As New Collection

    links = book.LinkSources(xlExcelLinks)
    If IsArray(links) Then
        For Each link In links
            If LCase$("\" & link) Like "*[\/]xlframe.xlam" And link <> ThisWorkbook.FullName Then found.Add link
        Next link
    End If
    Set ForeignLinks = found
End Function

' This also reaches formulas in defined names. Any cell that it misses is entered again anyway.
Private Sub RedirectLinks(ByVal book As Workbook)
    Dim link As Variant

    For Each link In ForeignLinks(book)
        On Error Resume Next
        book.ChangeLink link, ThisWorkbook.FullName, xlLinkTypeExcelLinks
        On Error GoTo 0
    Next link
End Sub

Private Sub ReenterSheet(ByVal sheet As Worksheet)
    Dim cell As Range

    For Each cell In FormulaCells(sheet)
        If cell.HasFormula Then ReenterCell cell
    Next cell
End Sub

' SpecialCells fails on a protected sheet, and on one with no formulas.
Private Function FormulaCells(ByVal sheet As Worksheet) As Range
    Set FormulaCells = sheet.UsedRange
    On Error Resume Next
    Set FormulaCells = sheet.UsedRange.SpecialCells(xlCellTypeFormulas)
End Function

' Even reading a formula fails if it is hidden on a protected sheet.
Private Sub ReenterCell(ByVal cell As Range)
    On Error GoTo failed
    If cell.HasArray Then
        If cell.Address <> cell.CurrentArray.Cells(1, 1).Address Then Exit Sub
    End If
    If InStr(1, cell.Formula, "XF_", vbTextCompare) = 0 Then Exit Sub
    If cell.Worksheet.ProtectContents Then GoTo failed
    If cell.HasArray Then
        ReenterArray cell.CurrentArray
    Else
        ReenterFormula cell
    End If
    entered = entered + 1
    Exit Sub

failed:
    If Err.Number = USER_INTERRUPT Then Err.Raise USER_INTERRUPT, Description:="Esc was pressed."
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
