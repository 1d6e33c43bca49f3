"""The add-in for Excel on Windows, which calls Python through xlwings."""
