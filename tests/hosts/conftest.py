import pytest

from tests.hosts.calc_session import isolation, running_office
from tests.hosts.pywin32_stand_ins import windows_xlwings
from tests.hosts.simulated_excel import fill_out
from xlframe.hosts.calc.installer import Calc
from xlframe.hosts.excel import addin


@pytest.fixture(scope="module")
def xlwings():
    with windows_xlwings() as module:
        yield module


@pytest.fixture(scope="session")
def xlam(tmp_path_factory):
    path = tmp_path_factory.mktemp("excel") / addin.FILE_NAME
    path.write_bytes(addin.build())
    return path


@pytest.fixture
def fuller_excel(monkeypatch):
    fill_out(monkeypatch)


@pytest.fixture
def profile(tmp_path, monkeypatch):
    """A folder for all that a command may install, in Excel or in LibreOffice."""
    for name, value in {**isolation(tmp_path), "APPDATA": str(tmp_path / "AppData")}.items():
        monkeypatch.setenv(name, value)
    return tmp_path


@pytest.fixture(scope="session")
def calc(tmp_path_factory):
    """LibreOffice with the extension installed."""
    folder = tmp_path_factory.mktemp("calc")
    with pytest.MonkeyPatch.context() as patch:
        for name, value in isolation(folder).items():
            patch.setenv(name, value)
        Calc().install()
    with running_office(folder) as session:
        yield session
