"""The built xlframe.xlam, read back by oletools, which had no part in writing it."""

import re
import sys
import warnings
import zipfile
from importlib.metadata import version

import pytest
from defusedxml import ElementTree
from pyopenvba.interpreter import Interpreter

from xlframe.functions.registry import functions
from xlframe.hosts.excel import addin, vba
from xlframe.programs.errors import HostError


@pytest.fixture(scope="module")
def modules(xlam):
    with warnings.catch_warnings(action="ignore"):  # oletools uses pyparsing's old names
        from oletools.olevba import VBA_Parser
    parser = VBA_Parser(str(xlam))
    return {name.partition(".")[0]: code for _, _, name, code in parser.extract_macros()}


def test_is_an_add_in_whose_parts_are_well_formed(xlam):
    with zipfile.ZipFile(xlam) as archive:
        assert archive.testzip() is None
        assert b"ms-excel.addin.macroEnabled.main" in archive.read("[Content_Types].xml")
        for name in archive.namelist():
            assert name.endswith(".bin") or len(ElementTree.fromstring(archive.read(name)))


def test_only_the_registry_is_offered_as_worksheet_functions(modules):
    offered = [code for code in modules.values() if "Option Private Module" not in code]
    public = re.findall(r"^(?:Public )?Function (\w+)\((.*)\)", "\n".join(offered), re.MULTILINE)
    assert dict(public) == {
        name: ", ".join("Optional " * a.optional + a.name for a in function.arguments)
        for name, function in functions().items()
    }


def test_source_keeps_within_the_limits_of_vba(modules):
    for code in modules.values():
        assert code.isascii()
        assert "\n" not in code.replace("\r\n", "")
        assert max(map(len, code.splitlines())) <= 1023
    public = r"^(?:Public )?(?:Sub|Function) (\w+)"
    names = re.findall(public, "\n".join(modules.values()).lower(), re.MULTILINE | re.IGNORECASE)
    assert len({*names, *map(str.lower, modules)}) == len(names) + len(modules)


def test_points_at_this_python_and_this_xlwings(modules):
    assert f"xlwings64-{version('xlwings')}.dll" in modules["xlwings"]
    assert f'"INTERPRETER_WIN": GetConfig = {vba.literal(sys.executable)}' in modules["xlwings"]


def test_no_workbook_can_choose_what_is_run(modules):
    assert "ActiveWorkbook" not in modules["xlwings"]
    assert "RunPython" not in "".join(modules.values())
    assert "VBProject" not in "".join(modules.values())


def test_ribbon_button_names_a_macro(xlam, modules):
    ribbon = ElementTree.fromstring(zipfile.ZipFile(xlam).read("customUI/customUI.xml"))
    (button,) = ribbon.iterfind(".//{*}button")
    assert f"Public Sub {button.get('onAction')}(" in modules["XlframeLinks"]


@pytest.mark.parametrize("text", ["", 'say "6 m"', "C:\\Users\\Zoë\\構造", "θ = ΣM/2\nmm⁴"])
def test_any_text_survives_as_a_vba_literal(text):
    interpreter = Interpreter()
    interpreter.add_module(f"Function Said()\nSaid = {vba.literal(text)}\nEnd Function", name="M")
    assert vba.literal(text).isascii()
    assert interpreter.run("Said", []) == text


def test_xlwings_with_other_vba_is_refused(monkeypatch):
    monkeypatch.setattr(addin, "_XLWINGS_PROCEDURES", ["XLPyRenamed"])
    with pytest.raises(HostError, match=r"does not know\. Run: python -m pip install"):
        addin.build()
