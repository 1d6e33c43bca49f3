"""The fill command."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from xlframe.model.errors import InputError, quoted

_MOST_FAILURES_SHOWN = 20


def register(app: typer.Typer) -> None:
    app.command()(fill)


def fill(
    template: Annotated[
        Path, typer.Argument(metavar="TEMPLATE", help="An .xlsx or .xlsm with named cells.")
    ],
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", metavar="OUT", help="The workbook, or with --from a folder."
        ),
    ],
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="NAME=VALUE",
            help="Set a named cell (span=6), a table from a file (spans=spans.csv), or one cell "
            "of a table (spans[A-B].L=6). May be repeated.",
        ),
    ] = None,
    jobs: Annotated[
        Path | None,
        typer.Option(
            "--from",
            metavar="JOBS",
            help="A CSV file or workbook with names as headings. Each row makes one workbook.",
        ),
    ] = None,
    pdf: Annotated[bool, typer.Option("--pdf", help="Also print, through LibreOffice.")] = False,
) -> None:
    """Fill a template's named cells and tables, and recalculate it."""
    values = _values(settings or [])
    if jobs is not None:
        _fill_each(template, jobs, output, values, pdf)
        return
    from xlframe.sheets.filling import fill as fill_one

    for name, value in fill_one(template, values, output, pdf=pdf).items():
        typer.echo(f"{name} = {value:.6g}" if isinstance(value, float) else f"{name} = {value}")
    typer.echo(f"Wrote {output}" + (f" and {output.with_suffix('.pdf')}" if pdf else ""))


def _values(settings: list[str]) -> dict[str, str]:
    values = {}
    for setting in settings:
        name, equals, value = setting.partition("=")
        if not equals or not name.strip():
            raise InputError(f"--set {quoted(setting)}: give a name and a value, as in span=6.")
        if name.strip() in values:
            raise InputError(f"--set: {quoted(name)} is set twice. Keep one.")
        values[name.strip()] = value
    return values


def _fill_each(template: Path, jobs: Path, folder: Path, values: dict[str, str], pdf: bool) -> None:
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    from xlframe.sheets.bulk import SUMMARY, fill_each

    # The bar has no thread of its own, which would not be safe when the workers are forked.
    with Progress(
        *Progress.get_default_columns(),
        MofNCompleteColumn(),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        disable=not sys.stderr.isatty(),
    ) as bar:
        task = bar.add_task("Filling", total=None)

        def show(done: int, total: int) -> None:
            stage = "Printing" if pdf and done == total else "Filling"
            bar.update(task, completed=done, total=total, description=stage, refresh=True)

        results = fill_each(template, jobs, folder, values, pdf=pdf, progress=show)
    failed = [result for result in results if result.problems]
    for result in failed[:_MOST_FAILURES_SHOWN]:
        typer.echo(f"error: {jobs}, row {result.row}: {result.problems[0]}", err=True)
    typer.echo(
        f"{len(results) - len(failed)} of {len(results)} jobs filled, {len(failed)} failed. "
        f"See {folder / SUMMARY}"
    )
    if failed:
        raise typer.Exit(1)
