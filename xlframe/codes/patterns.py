"""Arrangements of the maximum and minimum design load over a beam's spans."""

from collections.abc import Sequence

Pattern = tuple[bool, ...]  # for each span, whether it has the maximum load

PATTERN_SETS = ("ec2", "uk", "all")
EVERY_ARRANGEMENT = "all"


def _alternate(count: int) -> list[Pattern]:
    return [tuple(span % 2 == first for span in range(count)) for first in (0, 1)]


def named_patterns(name: str, count: int) -> list[Pattern]:
    """The cases to solve for one of the PATTERN_SETS.

    ec2: each adjacent pair of spans, then alternate spans (EN 1992-1-1, 5.1.3).
    uk: all spans, then alternate spans (its UK National Annex; BS 8110-1, 3.2.1.2.2).
    all: no span and then each span alone, from which every arrangement follows by superposition.
    """
    spans = range(count)
    if name == EVERY_ARRANGEMENT:
        return [tuple(span == loaded for span in spans) for loaded in range(-1, count)]
    if name == "uk":
        return list(dict.fromkeys([(True,) * count, *_alternate(count)]))
    pairs = [(False,) * left + (True, True) + (False,) * (count - left - 2) for left in spans[:-1]]
    return [*pairs, *_alternate(count)]


def pattern_text(pattern: Sequence[bool]) -> str:
    return ",".join("max" if loaded else "min" for loaded in pattern)
