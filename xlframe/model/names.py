"""Checks on the names and words in a column, shared by frames and sub-frames."""

from collections.abc import Mapping, Sequence
from itertools import repeat

import numpy as np

from xlframe.model.arrays import Ints
from xlframe.model.errors import Source, not_one_of, quoted, suggestion

BLANK = -1
_UNKNOWN = -2


def index_names(names: Sequence[str], source: Source, column: str) -> dict[str, int]:
    """Each name's position. A name that is used twice is a problem."""
    index = dict(zip(names, range(len(names)), strict=True))
    if len(index) < len(names):
        index = {}
        for position, name in enumerate(names):
            first = index.setdefault(name, position)
            if first != position:
                source.add(
                    position,
                    column,
                    f"the name {quoted(name)} is already used in row {source.rows[first]}. "
                    f"Give each {column} its own name.",
                )
    return index


def _positions(names: Sequence[str], index: Mapping[str, int]) -> Ints:
    known = {**index, "": BLANK}
    return np.fromiter(map(known.get, names, repeat(_UNKNOWN)), np.intp, len(names))


def look_up(
    names: Sequence[str], index: Mapping[str, int], source: Source, column: str, kind: str
) -> Ints:
    """The position of each named node, member or span (`kind`), or BLANK."""
    found = _positions(names, index)
    source.flag(
        found == _UNKNOWN,
        column,
        lambda i: (
            f"there is no {kind} {quoted(names[i])}.{suggestion(names[i], index)} "
            f"Use a name from the {kind}s table."
        ),
    )
    return np.maximum(found, BLANK)


def choose(words: Sequence[str], choices: Sequence[str], source: Source, column: str) -> Ints:
    """The position of each word among the choices, or BLANK."""
    found = _positions(words, {word: position for position, word in enumerate(choices)})
    source.flag(found == _UNKNOWN, column, lambda i: not_one_of(words[i], choices))
    return np.maximum(found, BLANK)
