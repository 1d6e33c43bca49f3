' Passes a worksheet function's arguments to Python, and turns a failure into a true error value.
Option Explicit
Option Private Module

Private Const MANY_ROWS As Long = 10000
Private Const RETRY_SECONDS As Long = 20

Private startProblem As String
Private startFailedAt As Date

Public Function XlframeCall(ByVal functionName As String, ByVal arguments As Variant) As Variant
    Dim server As Object, values() As Variant, i As Long

    Set server = PythonServer()
    If server Is Nothing Then
        XlframeCall = Failure(functionName, xlErrNA, startProblem)
        Exit Function
    End If

    On Error GoTo refused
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

refused:
    ' A Python traceback ends with its cause.
    XlframeCall = Failure(functionName, xlErrValue, Right$(Err.Description, 255))
End Function

Private Function Failure(ByVal functionName As String, ByVal code As Long, ByVal cause As String) As Variant
    If functionName = "XF_WHY" Then
        Failure = Left$(cause, 255)
    Else
        Failure = CVErr(code)
    End If
End Function

' A failed start is slow, so it is not repeated for every cell of one recalculation.
Private Function PythonServer() As Object
    If startProblem <> "" Then
        If Abs(DateDiff("s", startFailedAt, Now)) < RETRY_SECONDS Then Exit Function
    End If
    On Error GoTo failed
    Set PythonServer = XLPy()
    startProblem = ""
    Exit Function

failed:
    startProblem = "Python could not be started. Run: xlframe doctor. " & Err.Description
    startFailedAt = Now
End Function

' Reading a range here saves Python many slow calls back into Excel.
Private Function CellValues(ByVal block As Range) As Variant
    Dim used As Range, usedRows As Long

    ' Value would give the first area alone, and the rest would be lost.
    If block.Areas.Count > 1 Then
        Err.Raise 5, Description:=block.Address & " is in several pieces. Give one block of cells."
    End If
    If block.Rows.Count > MANY_ROWS Then
        Set used = block.Worksheet.UsedRange
        usedRows = used.Row + used.Rows.Count - block.Row
        If usedRows < 1 Then usedRows = 1
        If usedRows < block.Rows.Count Then Set block = block.Resize(usedRows)
    End If
    CellValues = block.Value
End Function
