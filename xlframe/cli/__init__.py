"""The xlframe command. Each module adds its own commands, and imports their work only when run."""

import io
import os
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from xlframe.cli import addin, analysis, fill, new
from xlframe.model.collector import collect_seldom
from xlframe.model.errors import XlframeError

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for commands in (new, analysis, fill, addin):
    commands.register(app)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"xlframe {version('xlframe')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Frame analysis with its working: calc sheets, reports and spreadsheet formulas."""


class _Output(io.TextIOWrapper):
    """Turns to UTF-8 for a text that its code page lacks, as Windows gives one to a pipe."""

    def write(self, text: str) -> int:
        try:
            return super().write(text)
        except UnicodeEncodeError:
            self.reconfigure(encoding="utf-8", errors="backslashreplace")
            return super().write(text)


def _keep_every_letter() -> None:
    stream = sys.stdout
    if type(stream) is io.TextIOWrapper and not stream.encoding.lower().startswith("utf"):
        encoding, by_line = stream.encoding, stream.line_buffering
        sys.stdout = _Output(stream.detach(), encoding, line_buffering=by_line)


def main(arguments: Sequence[str] | None = None) -> None:
    """Run a command. A refusal is printed without a traceback, and the exit status is 1."""
    collect_seldom()
    _keep_every_letter()
    try:
        app(args=arguments, prog_name="xlframe")
    except XlframeError as error:
        for problem in error.problems:
            typer.echo(f"error: {problem}", err=True)
        sys.exit(1)
    except BrokenPipeError:
        # The reader has gone, so Python's last flush would fail too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        typer.echo(f"error: {place}{error.strerror or error}", err=True)
        sys.exit(1)
