"""The add-in that Calc loads. It runs in LibreOffice's own Python, so it imports no xlframe."""

import json
import os
import struct
import subprocess
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile
from threading import Lock
from typing import Any

import uno
import unohelper

SETTINGS = json.loads(Path(__file__).with_name("settings.json").read_text(encoding="utf-8"))
# These point at LibreOffice's own Python and libraries.
OFFICE_VARIABLES = ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH")
# Calc reads a NaN as the error whose code is in its low bits.
NOT_AVAILABLE = struct.unpack("<d", struct.pack("<Q", 0x7FF8 << 48 | 32767))


class WorkerError(Exception):
    """The worker could not be started, or ended without answering."""


class Worker:
    """One process of the user's Python."""

    def __init__(self) -> None:
        self.log = TemporaryFile()  # noqa: SIM115 (it lasts as long as the process)
        try:
            self.process = subprocess.Popen(
                SETTINGS["command"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self.log,
                env={k: v for k, v in os.environ.items() if k not in OFFICE_VARIABLES},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise WorkerError(f"{SETTINGS['command'][0]}: {error.strerror}") from None

    def ask(self, request: bytes) -> dict[str, Any]:
        requests, replies = self.process.stdin, self.process.stdout
        assert requests and replies
        try:
            requests.write(request)
            requests.flush()
            return json.loads(replies.readline())
        except (OSError, ValueError):
            raise WorkerError(self.stop()) from None

    def stop(self) -> str:
        """End the process, and give its last words."""
        self.process.kill()
        with suppress(OSError):
            self.process.communicate()
        self.process.wait()
        with self.log:
            self.log.seek(0)
            return self.log.read().decode(errors="replace").strip().rpartition("\n")[2]


class Connection:
    """Starts the worker when it is first needed, and again if it has died."""

    def __init__(self) -> None:
        self.worker: Worker | None = None
        self.lock = Lock()

    def ask(self, request: bytes) -> dict[str, Any]:
        with self.lock:
            if self.worker is not None:
                with suppress(WorkerError):
                    return self.worker.ask(request)
            self.worker = None
            worker = Worker()
            reply = worker.ask(request)
            self.worker = worker
            return reply


CONNECTION = Connection()


def calculate(name: str, arguments: tuple[Any, ...]) -> tuple[tuple[Any, ...], ...]:
    try:
        reply = CONNECTION.ask(json.dumps([name, arguments]).encode() + b"\n")
    except WorkerError as error:
        if name == "XF_WHY":
            return ((f"Python could not be started. Run: xlframe doctor. {error}",),)
        return (NOT_AVAILABLE,)
    if "error" in reply:
        raise ValueError(reply["error"])  # which Calc shows as #VALUE!
    return tuple(map(tuple, reply["rows"]))


class Functions(unohelper.Base):  # type: ignore[misc]
    def __init__(self, context: object) -> None:
        for name in SETTINGS["functions"]:
            setattr(self, name, lambda *arguments, name=name: calculate(name, arguments))

    def getTypes(self) -> tuple[object, ...]:
        # The interface cannot be imported: it is not yet known while the extension is installed.
        names = (SETTINGS["interface"], "com.sun.star.lang.XTypeProvider")
        return tuple(map(uno.getTypeByName, names))


# As a com.sun.star.sheet.AddIn it would be loaded for every workbook, and none would open where
# LibreOffice's Python is broken. Under its own name it is loaded at the first XF_ call.
NAME = SETTINGS["implementation"]
g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Functions, NAME, (NAME,))
