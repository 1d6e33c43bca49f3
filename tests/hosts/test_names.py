"""Names and help against the limits of VBA and of Excel's function wizard. xlwings checks none."""

import re

import pytest

from tests.hosts.examples import every_function
from xlframe.functions.registry import functions

# The reserved identifiers of [MS-VBAL] 3.3.5.2.
RESERVED = set(
    """
    call case close const declare defbool defbyte defcur defdate defdbl defint deflng deflnglng
    deflngptr defobj defsng defstr defvar dim do else elseif end endif enum erase event exit for
    friend function get global gosub goto if implements input let lock loop lset next on open
    option print private public put raiseevent redim resume return rset seek select set static
    stop sub type unlock wend while with write rem any as byref byval each in new shared until
    withevents optional paramarray preserve spc tab then to addressof and eqv imp is like mod not
    or typeof xor abs cbool cbyte ccur cdate cdbl cdec cint clng clnglng clngptr csng cstr cvar
    cverr date debug doevents fix int len lenb me pset scale sgn string array circle inputb lbound
    ubound boolean byte currency double integer long longlong longptr single variant true false
    nothing empty null attribute lineinput cdecl decimal defdec
    """.split()  # noqa: SIM905
)
# What the wrappers themselves use, ours and xlwings'; and xlwings fills in "caller".
TAKEN = {"xlframecall", "xlpy", "application", "activeworkbook", "thisworkbook", "err", "caller"}


def is_allowed(name):
    legal = re.fullmatch(r"[A-Za-z]\w{0,254}", name, re.ASCII)
    return bool(legal) and name.lower() not in RESERVED | TAKEN


@pytest.mark.parametrize("name", ["type", "End", "case", "to", "scale", "caller", "_x", "a.b", "θ"])
def test_name_that_vba_forbids_is_caught(name):
    assert not is_allowed(name)


@every_function
def test_names_suit_vba_and_the_wizard(function):
    names = [argument.name for argument in function.arguments]
    # The underscore also keeps a function's name from looking like a cell's.
    assert re.fullmatch(r"XF_[A-Z0-9]+(_[A-Z0-9]+)*", function.name)
    assert [name for name in names if not is_allowed(name)] == []
    assert len({name.lower() for name in names}) == len(names), "names differ only by case"
    assert 0 < sum(map(len, names)) + len(names) <= 254


@every_function
def test_help_is_given_and_fits_the_wizard(function):
    texts = [function.help, *(argument.help for argument in function.arguments)]
    assert [text for text in texts if not 0 < len(text) <= 255] == []


@every_function
def test_why_has_room_for_every_argument(function):
    assert function.name == "XF_WHY" or len(function.arguments) < len(
        functions()["XF_WHY"].arguments
    )
