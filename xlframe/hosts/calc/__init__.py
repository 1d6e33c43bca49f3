"""The extension for LibreOffice Calc, which calls Python in a worker process."""
