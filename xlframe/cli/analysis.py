"""The commands new, report and solve."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from xlframe.model.errors import InputError

if TYPE_CHECKING:
    from xlframe.jobs.job import Result

Input = Annotated[
    Path,
    typer.Argument(
        metavar="INPUT",
        help="A filled template, a workbook with the input tables, or a folder of CSV files.",
    ),
]
Output = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="The file to write.")
]
Method = Annotated[
    str, typer.Option(metavar="M", help="The method, in place of the one that the input names.")
]
Cases = Annotated[
    list[str] | None,
    typer.Option(
        "--case",
        metavar="C",
        help="A frame's load case or combination, such as \"1.35G + 1.5Q\"; or a sub-frame's "
        "pattern, such as max,max,min.",
    ),
]


def register(app: typer.Typer) -> None:
    for command in (new, report, solve):
        app.command()(command)


def _workbook_path(output: Path) -> Path:
    if output.suffix.casefold() != ".xlsx":
        raise InputError(f"{output}: the output is a workbook. Give a name that ends in .xlsx.")
    return output


def new(
    name: Annotated[str, typer.Argument(metavar="NAME", help="The template.")] = "",
    output: Output = None,
    spans: Annotated[int | None, typer.Option(help="For subframe and gable.")] = None,
    bays: Annotated[int | None, typer.Option(help="For plane_frame and unbraced_frame.")] = None,
    storeys: Annotated[int | None, typer.Option(help="For plane_frame and unbraced_frame.")] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace a file of that name.")] = False,
) -> None:
    """Write a calc-sheet template. Without a name, list them."""
    from xlframe.files.output import write_file
    from xlframe.templates import TEMPLATES, template_bytes, template_name

    if not name:
        for each, template in TEMPLATES.items():
            options = "".join(f" [--{size} N]" for size in template.sizes)
            typer.echo(f"{each:20}{template.description}{options}")
        return
    name = template_name(name)
    path = _workbook_path(output or Path(f"{name}.xlsx"))
    if path.exists() and not force:
        raise InputError(f"{path} exists, and may hold your work. Use another name, or --force.")
    sizes = {"spans": spans, "bays": bays, "storeys": storeys}
    write_file(path, template_bytes(name, **{k: v for k, v in sizes.items() if v is not None}))
    typer.echo(f"Wrote {path}")


def report(
    source: Input,
    output: Output = None,
    method: Method = "",
    case: Cases = None,
    cycles: Annotated[
        int | None, typer.Option(min=1, help="Stop the working after this many cycles.")
    ] = None,
    pdf: Annotated[bool, typer.Option("--pdf", help="Print it too, through LibreOffice.")] = False,
) -> None:
    """Write a report: the whole working as native formulas, for a checker with no add-in."""
    from xlframe.calcsheet.writer import workbook_bytes
    from xlframe.files.output import write_file
    from xlframe.jobs.job import Request, open_job

    job, file = open_job(source, Request(method, case or (), cycles))
    beside = source if source.name not in ("", "..") else source.resolve()
    path = _workbook_path(output or beside.with_name(f"{beside.stem}_report.xlsx"))
    book, summary = job.report()
    write_file(path, workbook_bytes(book), inputs=file.paths)
    typer.echo("\n".join([*summary, f"Wrote {path}"]))
    if pdf:
        from xlframe.files.pdf import print_pdf

        typer.echo(f"Wrote {print_pdf(path)}")


def solve(source: Input, method: Method = "", case: Cases = None) -> None:
    """Print a frame's end moments or a sub-frame's envelope: as CSV when piped."""
    from xlframe.files.output import csv_text
    from xlframe.jobs.job import Request, open_job

    result = open_job(source, Request(method, case or ()))[0].solve()
    if sys.stdout.isatty():
        _show(result)
    else:
        typer.echo(csv_text(result.table), nl=False)


def _show(result: "Result") -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    from xlframe.calcsheet import figures

    header, *rows = result.table
    decimals = figures(cell for row in rows for cell in row).count("0") - 1
    table = Table(box=box.SIMPLE_HEAD)
    for place, heading in enumerate(header):
        table.add_column(heading, justify="right" if place else "left")
    for row in rows:
        table.add_row(*(Text(c if isinstance(c, str) else f"{c:z.{decimals}f}") for c in row))
    Console().print(Text(result.title), table, sep="\n")
