' Passes a worksheet function's arguments to Python, and turns a failure into a true error value.
Option Explicit
Option Private Module

Private Const MANY_ROWS As Long = 10000
Private Const BAD_ARGUMENT As Long = vbObjectError + 513

Private startProblem As String

Public Function XlframeCall(ByVal functionName As String, ByVal arguments As Variant) As Variant
    Dim server As Object, values() As Variant, i As Long, cause As String

    Set server = XlframeServer()
    If server Is Nothing Then
        XlframeCall = Failure(functionName, xlErrNA, startProblem)
        Exit Function
    End If

    On Error GoTo failed
    ReDim values(0 To UBound(arguments))
    For i = 0 To UBound(arguments)
        If IsObject(arguments(i)) Then
            values(i) = CellValues(arguments(i))
        Else
            values(i) = arguments(i)
        End If
    Next i
    XlframeCall = server.CallUDF("xlframe.udfs", functionName, values)
    Exit Function

failed:
    cause = Err.Description
    If Err.Number = BAD_ARGUMENT Or IsRefusal(cause) Then
        XlframeCall = Failure(functionName, xlErrValue, cause)
    Else
        XlframeCall = Failure(functionName, xlErrNA, "Python failed. Run: xlframe doctor. " & XlframeCause(cause))
    End If
End Function

' Only the line that names an exception starts with its module. Bad input raises one of xlframe's own.
Private Function IsRefusal(ByVal traceback As String) As Boolean
    IsRefusal = InStr(vbLf & traceback, vbLf & "xlframe.") > 0
End Function

' xlwings' DLL reverses a traceback's lines, so the cause comes before the first file.
Public Function XlframeCause(ByVal traceback As String) As String
    XlframeCause = Split(traceback & vbLf & "  ", vbLf & "  ")(0)
End Function

Private Function Failure(ByVal functionName As String, ByVal code As Long, ByVal cause As String) As Variant
    If functionName = "XF_WHY" Then
        Failure = Left$(cause, 255)
    Else
        Failure = CVErr(code)
    End If
End Function

' A failed start may be slow, so it is not repeated until a command of the ribbon is chosen.
Public Function XlframeServer() As Object
    If startProblem <> "" Then Exit Function
    On Error GoTo failed
    Set XlframeServer = XLPy()
    Exit Function

failed:
    startProblem = "Python could not be started. Run: xlframe doctor. Then choose Restart Python. " & _
        Split(Err.Description & vbLf, vbLf)(0)
End Function

Public Function XlframeStartProblem() As String
    XlframeStartProblem = startProblem
End Function

Public Sub XlframeTryAgain(ByVal withNewPython As Boolean)
    startProblem = ""
    ' If the DLL cannot be loaded, the start that follows says so.
    On Error Resume Next
    If withNewPython Then KillPy
End Sub

' Reading a range here saves Python many slow calls back into Excel.
Private Function CellValues(ByVal block As Range) As Variant
    Dim used As Range, usedRows As Long

    ' Value would give the first area alone, and the rest would be lost.
    If block.Areas.Count > 1 Then
        Err.Raise BAD_ARGUMENT, Description:=block.Address & " is in several pieces. Give one block of cells."
    End If
    If block.Rows.Count > MANY_ROWS Then
        Set used = block.Worksheet.UsedRange
        usedRows = used.Row + used.Rows.Count - block.Row
        If usedRows < 1 Then usedRows = 1
        If usedRows < block.Rows.Count Then Set block = block.Resize(usedRows)
    End If
    CellValues = block.Value
End Function
