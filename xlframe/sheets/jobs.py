"""An input file as a job: something that can be solved and reported, whatever kind it is."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from xlframe.model.errors import InputError
from xlframe.sheets.files.input import InputFile, read_input
from xlframe.sheets.kit import Book
from xlframe.sheets.kit.book import TITLE_FIELDS
from xlframe.tables.cells import Grid, Range

# The table that marks each kind of input, and the module that deals with it. The first one wins.
_KINDS = {"levels": "unbraced", "spans": "subframe", "nodes": "frame", "members": "frame"}


class Request(NamedTuple):
    """What the command line asks for. Whatever it leaves blank comes from the file."""

    method: str = ""
    cases: Sequence[str] = ()
    cycles: int | None = None


class Result(NamedTuple):
    title: str
    table: Grid


class Job(Protocol):
    def solve(self) -> Result:
        """The main result: a frame's end moments, or a sub-frame's envelope."""

    def report(self) -> tuple[Book, list[str]]:
        """The report, and a few lines that sum it up."""


def open_job(path: Path, request: Request) -> tuple[Job, InputFile]:
    file = read_input(path)
    for table, module in _KINDS.items():
        if file.table(table) is not None:
            return import_module(f"xlframe.sheets.{module}_job").Job(file, request), file
    raise InputError(
        f"{path}: no input tables were found. A frame needs nodes, members and loads, and a "
        "sub-frame spans and supports: as named ranges, as sheets, or as CSV files in a folder."
    )


def required_table(file: InputFile, name: str) -> Range:
    table = file.table(name)
    if table is None:
        raise InputError(
            f"{name}: the input has no such table. Add a named range, a sheet or a CSV file "
            f'called "{name}".'
        )
    return table


def title_block(file: InputFile) -> dict[str, Any]:
    return {name: file.value(name) for name in TITLE_FIELDS}
