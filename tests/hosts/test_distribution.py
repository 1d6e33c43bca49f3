"""The package as users get it: from a wheel or a git URL, and run outside the checkout."""

import os
import shutil
import site
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import pytest

from tests.support.office import require

ROOT = Path(__file__).parents[2]


def run(*command, cwd=None):
    variables = {k: v for k, v in os.environ.items() if not k.startswith(("GIT_", "PYTHON"))}
    done = subprocess.run(command, cwd=cwd, env=variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def pip(*arguments):
    return run(sys.executable, "-m", "pip", *arguments, "--no-deps", "--disable-pip-version-check")


def as_wheel(source):
    pip("wheel", source, "--wheel-dir", source.parent)
    return next(source.parent.glob("xlframe-*-py3-none-any.whl"))


def as_git_url(source):
    git = [require("git"), "-c", "user.name=test", "-c", "user.email=", "-C", source]
    for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]):
        run(*git, *command)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("packaged", [as_wheel, as_git_url])
def test_installed_package_runs_new_report_and_install(packaged, profile):
    source, environment, job = profile / "source", profile / "my venv", profile / "job"
    shutil.copytree(ROOT / "xlframe", source / "xlframe")
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, source)
    venv.create(environment, symlinks=True)
    pip("--python", environment / "bin" / "python", "install", "--no-compile", packaged(source))
    shutil.rmtree(source)
    # This environment lends its libraries. Its own .pth files, which find the checkout, are unread.
    (packages,) = environment.glob("lib/*/site-packages")
    (packages / "libraries.pth").write_text("\n".join(site.getsitepackages()))

    job.mkdir()
    xlframe = environment / "bin" / "xlframe"
    run(xlframe, "new", "plane_frame", "-o", "frame.xlsx", cwd=job)
    run(xlframe, "report", "frame.xlsx", "-o", "report.xlsx", cwd=job)
    run(xlframe, "install", "--build-only", "built", cwd=job)
    run(xlframe, "install", "--host", "calc", cwd=job)
    if packaged is as_wheel:  # pip makes the same wheel from a git URL
        assert "ok    Sample in Calc" in run(xlframe, "doctor", "--host", "calc", cwd=job)
    assert zipfile.is_zipfile(job / "report.xlsx")
    settings = zipfile.ZipFile(job / "built" / "xlframe.oxt").read("settings.json").decode()
    assert str(environment) in settings and "sys.path" not in settings
