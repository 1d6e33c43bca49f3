"""Windows gives a pipe its ANSI code page, which lacks most of an engineer's symbols."""

import os
import subprocess
import sys

import pytest

from tests.support.workbooks import csv_folder


@pytest.mark.parametrize(("node", "encoding"), [("A′", "utf-8"), ("É", "cp1252")])
def test_piped_output_keeps_every_letter(node, encoding, tmp_path):
    folder = csv_folder(
        tmp_path / "beam",
        nodes=[["node", "x", "y", "support"], [node, 0, 0, "fixed"], ["B", 6, 0, "fixed"]],
        members=[["member", "start", "end", "EI"], [f"{node}-B", node, "B", 1]],
        loads=[["member", "type", "value"], [f"{node}-B", "udl", 10]],
    )
    done = subprocess.run(
        [sys.executable, "-m", "xlframe", "solve", folder],
        env={**os.environ, "PYTHONIOENCODING": "cp1252"},
        capture_output=True,
    )
    assert done.returncode == 0, done.stderr
    assert f"{node}-B,-30" in done.stdout.decode(encoding)
