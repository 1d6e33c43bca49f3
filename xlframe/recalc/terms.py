"""The pieces of a translated formula."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, NamedTuple

from xlframe.recalc.vouched.addresses import address_of
from xlframe.xlsx.addresses import Area, Key, Place
from xlframe.xlsx.tokens import Token

CALL, READ = "XLFRAME.CALL", "XLFRAME.READ"


class Holds(IntEnum):
    NUMBER = 0  # or a truth value, or an error
    CELL = 1  # whatever is in cells that are known
    ANYTHING = 2


class Term(NamedTuple):
    """Part of a translated formula. `source` is the cells that it is, or the call that reads them.

    It is True for a choice that may give cells.
    """

    text: str
    holds: Holds = Holds.ANYTHING
    is_array: bool = False
    source: Place | int | bool = False


@dataclass(slots=True)
class Call:
    """One use of a function. The engine passes its index, and then the arguments not `given`."""

    name: str
    key: Key
    kinds: str = ""
    given: dict[int, Any] = field(default_factory=dict)
    sources: dict[int, Place | int | bool] = field(default_factory=dict)


def reference(sheet: str, area: Area) -> str:
    return str(Token("area", str(area), sheet))


def spelt(address: Place | Term) -> Term:
    """An address as a formula for its text."""
    if isinstance(address, Term):
        return address
    return Term('"{}"'.format(address_of(address).replace('"', '""')))
