"""A real LibreOffice with a profile of its own, driven over a pipe."""

import json
import os
import signal
import subprocess
import uuid
from contextlib import contextmanager, suppress
from pathlib import Path

from tests.support.office import require
from xlframe.programs import libreoffice

FILTERS = {".xlsx": "Calc MS Excel 2007 XML", ".ods": "calc8"}


def isolation(folder):
    """The variables that keep LibreOffice's profile and shared extensions inside a folder."""
    require("soffice")
    return {
        "UserInstallation": (folder / "profile").as_uri(),
        "UNO_SHARED_PACKAGES_CACHE": (folder / "shared").as_uri(),
    }


class Session:
    def __init__(self, process, driver):
        self.process, self._driver = process, driver

    def do(self, *request):
        print(json.dumps(request), file=self._driver.stdin, flush=True)
        return json.loads(self._driver.stdout.readline())

    def open(self, path, in_window=False):
        self.do("open", path.as_uri(), in_window)

    def save(self, path):
        self.do("save", path.as_uri(), FILTERS[path.suffix])
        return path

    def workers(self):
        """The process numbers of this office's workers."""
        found = []
        for process in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                ours = os.getsid(int(process.name)) == self.process.pid
                if ours and b"xlframe.hosts.calc.worker" in (process / "cmdline").read_bytes():
                    found.append(int(process.name))
        return found


@contextmanager
def running_office(folder):
    pipe = f"xlframe{uuid.uuid4().hex}"
    environment = {**libreoffice.environment(), **isolation(folder), "LC_ALL": "C.UTF-8"}
    # Its windows are drawn in memory. With --headless it would cancel every dialog.
    environment.update(SAL_USE_VCLPLUGIN="svp", LO_RUNNING_UI_TEST="1", HOME=str(folder))
    for display in ("DISPLAY", "WAYLAND_DISPLAY"):
        environment.pop(display, None)
    command = [require("soffice"), "--nodefault", "--nologo", "--norestore"]
    command.append(f"--accept=pipe,name={pipe};urp;")
    driver = [require("/usr/bin/python3"), "-I", Path(__file__).with_name("calc_driver.py"), pipe]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with (
        subprocess.Popen(command, env=environment, cwd=folder, start_new_session=True) as process,
        subprocess.Popen(driver, **pipes) as driving,
    ):
        try:
            yield Session(process, driving)
        finally:
            driving.kill()
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
