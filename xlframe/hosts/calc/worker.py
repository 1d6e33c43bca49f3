"""The process that calculates for LibreOffice, whose own Python has no NumPy.

It reads a JSON line [name, arguments]. For a function it answers {"rows": ...}, {"refusal": ...}
or {"failure": ...}, and for the name "menu", {"step": ...}. It uses its standard streams alone, and
ends when they close, as they do when the office ends.
"""

import json
import sys
from typing import Any

from xlframe.functions.registry import functions
from xlframe.hosts.build_record import import_path
from xlframe.hosts.menu.conversation import advance
from xlframe.model.collector import collect_seldom
from xlframe.model.errors import XlframeError
from xlframe.tables.cells import Cell, as_grid


def command() -> list[str]:
    """-E and -P keep out LibreOffice's Python variables, and modules beside a workbook."""
    path = f"import sys; sys.path.insert(0, {import_path()!r}); " if import_path() else ""
    return [sys.executable, "-E", "-P", "-c", f"{path}from {__name__} import serve; serve()"]


def serve() -> None:
    collect_seldom()
    replies, sys.stdout = sys.stdout, sys.stderr  # a stray print must not pass for a reply
    for request in sys.stdin:
        print(json.dumps(_reply(*json.loads(request))), file=replies, flush=True)


def _reply(name: str, arguments: list[Cell]) -> dict[str, Any]:
    if name == "menu":
        return {"step": advance(*arguments)}
    try:
        result = functions()[name].call(*map(_from_calc, arguments))
        return {"rows": [[_to_calc(cell) for cell in row] for row in as_grid(result)]}
    except XlframeError as error:
        return {"refusal": str(error)}
    except Exception as error:  # one bad call must not cost the others their worker
        return {"failure": repr(error)}


def _from_calc(value: Cell) -> Cell:
    """Blanks as None, and one cell as its value, as in Excel. Calc passes on no error cell."""
    rows = [[None if cell == "" else cell for cell in row] for row in as_grid(value)]
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows


def _to_calc(cell: Cell) -> float | str:
    """Calc shows None as 0."""
    return "" if cell is None else cell if isinstance(cell, str) else float(cell)
