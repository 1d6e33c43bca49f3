"""Prints workbooks to PDF through LibreOffice."""

import os
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from xlframe.sheets.files.output import OutputError, write_file
from xlframe.sheets.files.package import read_bytes
from xlframe.sheets.files.workbook import Workbook

_SECONDS_TO_START, _SECONDS_FOR_EACH = 120, 120


def find_libreoffice() -> str:
    folders = [
        Path(os.environ[key]) for key in ("PROGRAMFILES", "PROGRAMFILES(X86)") if key in os.environ
    ]
    places = [folder / "LibreOffice/program/soffice.exe" for folder in folders]
    places += [
        top / "Applications/LibreOffice.app/Contents/MacOS/soffice"
        for top in (Path("/"), Path.home())
    ]
    places += sorted(Path("/opt").glob("libreoffice*/program/soffice"), reverse=True)
    for program in ("soffice", "libreoffice", *map(str, places)):
        if found := shutil.which(program):
            return found
    raise OutputError(
        "Printing to PDF needs LibreOffice, which was not found. Install it and put soffice on "
        "the PATH, or leave out --pdf and print the workbook from Excel."
    )


def print_pdf(workbook: Path) -> Path:
    """Print a workbook's saved values to a PDF file beside it, and return that file's path."""
    for problem in print_pdfs([workbook]).values():
        raise OutputError(problem)
    return workbook.with_suffix(".pdf")


def print_pdfs(workbooks: Sequence[Path]) -> dict[Path, str]:
    """Print several in one start of LibreOffice. Returns the problem with each that failed."""
    program, problems = find_libreoffice(), {}
    with TemporaryDirectory(prefix="xlframe-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        copies = [folder / str(n) / workbook.name for n, workbook in enumerate(workbooks)]
        for workbook, copy in zip(workbooks, copies, strict=True):
            copy.parent.mkdir()
            copy.write_bytes(_values_only(workbook))
        # A profile of its own lets it run while the user has LibreOffice open.
        command = [program, f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
        command += ["--convert-to", "pdf", "--outdir", name, *map(str, copies)]
        timeout = _SECONDS_TO_START + _SECONDS_FOR_EACH * len(copies)
        try:
            subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL, timeout=timeout)
        except subprocess.TimeoutExpired:
            raise OutputError(
                f"LibreOffice did not finish printing in {timeout} s. Print from a spreadsheet."
            ) from None
        for workbook in workbooks:
            printed = folder / workbook.with_suffix(".pdf").name
            try:
                if not printed.exists():
                    raise OutputError(
                        f"{workbook}: LibreOffice could not print it. Check that Calc is "
                        "installed, and that the workbook opens in it."
                    )
                write_file(workbook.with_suffix(".pdf"), printed.read_bytes(), inputs=[workbook])
            except OutputError as error:
                problems[workbook] = str(error)
    return problems


def _values_only(workbook: Path) -> bytes:
    """LibreOffice recalculates on loading, and without the add-in would print #NAME?."""
    book = Workbook(read_bytes(workbook), str(workbook))
    for sheet in book.sheets():
        for at, cell in list(sheet.cells.items()):
            if cell.value is not None and (cell.formula_xml or cell.kind == "str"):
                sheet.set_value(at, cell.value)
    return book.to_bytes()
