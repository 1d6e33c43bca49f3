"""Finds and runs other programs, such as LibreOffice."""
