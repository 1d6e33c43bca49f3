"""Puts xlframe.xlam in Excel's start-up folder, whose macros Excel trusts by default."""

import os
import sys
from importlib.metadata import version
from pathlib import Path

from xlframe.hosts.archives import put
from xlframe.hosts.excel import addin
from xlframe.hosts.host import Check
from xlframe.programs.errors import HostError
from xlframe.programs.running import output_of

_NEW_ENVIRONMENT = "Install xlframe in a new virtual environment, and run xlframe install from it."


def registered_excel() -> str | None:
    """The name under which Excel is registered, such as Excel.Application.16."""
    if sys.platform == "win32":
        import winreg

        try:
            return winreg.QueryValue(winreg.HKEY_CLASSES_ROOT, r"Excel.Application\CurVer")
        except OSError:
            return None
    return None


class Excel:
    name = "Excel"

    def is_present(self) -> bool:
        return registered_excel() is not None

    def install(self) -> str:
        _program()
        _bridge()
        path = _installed_path()
        if path.exists() and addin.stamp_in(path) is None:
            raise HostError(f"{path} was not written by xlframe. Move it away, and try again.")
        try:
            put(path, addin.build())
        except PermissionError:
            raise _in_use(path) from None
        return f"wrote {path}. Restart Excel."

    def uninstall(self) -> str | None:
        # The add-in may outlast Excel itself.
        if not os.environ.get("APPDATA") or addin.stamp_in(path := _installed_path()) is None:
            return None
        try:
            path.unlink()
        except PermissionError:
            raise _in_use(path) from None
        return f"removed {path}."

    def checks(self) -> list[Check]:
        return [
            ("Excel", _program),
            ("xlwings' link to Excel", _bridge),
            ("xlwings' call path", _call_path),
            ("Excel add-in", _add_in),
        ]


def _installed_path() -> Path:
    if not os.environ.get("APPDATA"):
        raise HostError(
            "APPDATA is not set, so Excel's folder is unknown. Use a new command prompt."
        )
    return Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", addin.FILE_NAME)


def _in_use(path: Path) -> HostError:
    return HostError(f"{path} is in use or read-only. Close Excel, and try again.")


def _program() -> str:
    registered = registered_excel()
    if registered is None:
        raise HostError(
            "not found. The add-in needs desktop Excel on Windows; elsewhere use LibreOffice Calc."
        )
    return f"registered as {registered}"


def _bridge() -> str:
    """Excel must be able to load xlwings' DLL, from where xlwings' VBA looks for it."""
    if "WindowsApps" in Path(sys.base_prefix).parts:
        raise HostError(
            "this Python is the Microsoft Store's, whose files Excel cannot see. "
            f"Get Python from python.org. {_NEW_ENVIRONMENT}"
        )
    folders = Path(sys.executable).parents[:2]
    for bits in (32, 64):
        dll = f"xlwings{bits}-{version('xlwings')}.dll"
        if not any((folder / dll).is_file() for folder in folders):
            raise HostError(f"{dll} is not in {folders[0]} or {folders[1]}. {_NEW_ENVIRONMENT}")
    return "its DLLs are in place"


def _call_path() -> str:
    # os._exit skips xlwings' clean-up, which would end any windowless Excel.
    probe = "import os, xlwings.com_server; os._exit(0)"
    mend = "Run: python -m pip install --force-reinstall pywin32"
    output_of([sys.executable, "-E", "-P", "-c", probe], mend)
    return "pywin32 and xlwings' server load"


def _add_in() -> str:
    return addin.current_stamp().require(addin.stamp_in(_installed_path()))
