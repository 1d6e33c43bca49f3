"""The new command."""

from pathlib import Path
from typing import Annotated

import typer

from xlframe.cli.options import Output, workbook_path
from xlframe.model.errors import InputError


def register(app: typer.Typer) -> None:
    app.command()(new)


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
    path = workbook_path(output or Path(f"{name}.xlsx"))
    if path.exists() and not force:
        raise InputError(f"{path} exists, and may hold your work. Use another name, or --force.")
    sizes = {"spans": spans, "bays": bays, "storeys": storeys}
    write_file(path, template_bytes(name, **{k: v for k, v in sizes.items() if v is not None}))
    typer.echo(f"Wrote {path}")
