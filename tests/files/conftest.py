import pytest


@pytest.fixture
def no_libreoffice(monkeypatch):
    monkeypatch.setattr("xlframe.programs.libreoffice.program_folder", lambda: None)
