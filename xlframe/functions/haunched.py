"""Stiffness, carry-over and fixed-end moments of stepped, tapered and haunched members."""

import numpy as np

from xlframe.functions.frame_arguments import FRAME_HELP, loaded_frame
from xlframe.functions.registry import xf
from xlframe.mechanics.nonprismatic import AnalogousStrip, analogous_strip
from xlframe.model.errors import InputError, Source
from xlframe.model.loads import COUPLE, POINT, SPREAD, MemberLoads, place_loads
from xlframe.model.sections import Haunch
from xlframe.tables import haunched as tables
from xlframe.tables.cells import (
    Cell,
    Grid,
    Words,
    argument,
    is_omitted,
    number,
    optional_count,
    optional_number,
    positive,
    to_name,
    word,
)
from xlframe.tables.frame_input import FIXED_WORDS, HAUNCH_WORDS, LOAD_TYPE_WORDS, PINNED_WORDS

_SIDES = Words(("start", "end"), {"start": "left", "end": "right"})
_FAR_ENDS = Words(("fixed", "pinned"), {"fixed": FIXED_WORDS, "pinned": PINNED_WORDS})
_KINDS = {"point": POINT, "moment": COUPLE, "udl": SPREAD}
_KIND_WORDS = Words(_KINDS, LOAD_TYPE_WORDS)

HELP = {
    **FRAME_HELP,
    "side": "The end that is wanted: start or end.",
    "span": "The member's length.",
    "EI": "The flexural rigidity where the depth is h.",
    "h": "The depth between the haunches.",
    "h_start": "The depth at the start. Omit it if there is no haunch there.",
    "l_start": "The length of the haunch at the start. The whole span makes a taper.",
    "h_end": "The depth at the end. Omit it if there is no haunch there.",
    "l_end": "The length of the haunch at the end.",
    "haunch": "The haunches' shape: straight, parabolic or stepped. Straight if omitted.",
    "far_end": "Whether the other end is fixed or pinned. Fixed if omitted.",
    "load_type": "point, udl or moment. A force acts down, and a moment clockwise.",
    "value": "The load: a force, a force for each unit of length, or a moment.",
    "at": "The distance from the start to the load, or to where a spread load begins.",
    "at_end": "Where a spread load stops. The member's end if omitted.",
    "value_end": "A spread load's value where it stops, if it varies.",
    "intervals": "How many equal steps to take along the member. 10 if omitted.",
}

_BEAM = (
    [["node", "x", "y", "support"], ["A", 0, 0, "fixed"], ["B", 10, 0, "fixed"]],
    [["member", "start", "end", "E", "b", "h", "h_start", "l_start", "h_end", "l_end"],
     ["A-B", "A", "B", 3e7, 0.3, 0.5, 1.0, 2, 1.0, 2]],
    [["member", "type", "value"], ["A-B", "udl", 30]],
)  # fmt: skip


class _Arguments(Source):
    """Names a function's argument where a table's source would name a row and a column."""

    def add(self, index: int, column: str, problem: str) -> None:
        problem = problem.replace('"to"', "at_end").replace('"at"', "at")
        self.problems.append(f"{'at_end' if column == 'to' else column}: {problem}")


def _given(value: Cell, name: str) -> float:
    """NaN for a blank, which Calc passes as 0."""
    return np.nan if is_omitted(value) else number(value, name)


def _strip(span: Cell, EI: Cell, h: Cell, *haunches: Cell) -> AnalogousStrip:
    *sizes, shape = haunches
    named = zip(sizes, ("h_start", "l_start", "h_end", "l_end"), strict=True)
    h_start, l_start, h_end, l_end = (optional_number(*each) or None for each in named)
    chosen = word(shape, "haunch", HAUNCH_WORDS, "straight")
    haunch = Haunch(positive(h, "h"), h_start, l_start, h_end, l_end, chosen)
    length = positive(span, "span")
    if problems := haunch.problems(length):
        raise InputError(*(f"{name}: {problem}" for name, problem in problems))
    return analogous_strip(length, positive(EI, "EI"), haunch.profile(length))


def _near_first(strip: AnalogousStrip, side: Cell) -> tuple[float, float, float]:
    near, carried, far = strip.stiffness()
    return (near, carried, far) if word(side, "side", _SIDES) == "start" else (far, carried, near)


@xf(HELP, ("start", 10, 93750, 0.5, 1.0, 2, 1.0, 2))
def XF_HAUNCH_STIFFNESS(
    side: Cell,
    span: Cell,
    EI: Cell,
    h: Cell,
    h_start: Cell = None,
    l_start: Cell = None,
    h_end: Cell = None,
    l_end: Cell = None,
    haunch: Cell = None,
    far_end: Cell = None,
) -> float:
    """The moment that turns one end of a haunched member through a radian: 4EI/L if prismatic."""
    strip = _strip(span, EI, h, h_start, l_start, h_end, l_end, haunch)
    near, carried, far = _near_first(strip, side)
    pinned = word(far_end, "far_end", _FAR_ENDS, "fixed") == "pinned"
    return near - carried**2 / far if pinned else near


@xf(HELP, ("start", 10, 0.5, 1.0, 2, 1.0, 2))
def XF_HAUNCH_CARRY_OVER(
    side: Cell,
    span: Cell,
    h: Cell,
    h_start: Cell = None,
    l_start: Cell = None,
    h_end: Cell = None,
    l_end: Cell = None,
    haunch: Cell = None,
) -> float:
    """The carry-over factor from one end of a haunched member to the other: 0.5 if prismatic."""
    near, carried, _ = _near_first(_strip(span, 1, h, h_start, l_start, h_end, l_end, haunch), side)
    return carried / near


@xf(HELP, ("start", 10, "udl", 30, 0.5, 1.0, 2, 1.0, 2))
def XF_HAUNCH_FEM(
    side: Cell,
    span: Cell,
    load_type: Cell,
    value: Cell,
    h: Cell,
    h_start: Cell = None,
    l_start: Cell = None,
    h_end: Cell = None,
    l_end: Cell = None,
    haunch: Cell = None,
    at: Cell = None,
    at_end: Cell = None,
    value_end: Cell = None,
) -> float:
    """The clockwise fixed-end moment at one end of a haunched member under one load."""
    strip = _strip(span, 1, h, h_start, l_start, h_end, l_end, haunch)
    kind = np.array([_KINDS[word(load_type, "load_type", _KIND_WORDS)]])
    start, last = optional_number(at, "at"), optional_number(value_end, "value_end")
    if kind[0] != SPREAD:
        last = last or None
    given = np.array([start, _given(at_end, "at_end"), number(value, "value"), last], float)
    begins, stops, size, size_end = given[:, None]
    source, length = _Arguments("", [1]), np.array([strip.length])
    begins, stops, size_end = place_loads(
        kind, begins, stops, size, size_end, length, source, lambda _: "the member"
    )
    source.check()
    member, down = np.zeros(1, np.intp), np.ones(1)
    load = MemberLoads(member, kind, begins, stops, size, size_end, down, 0 * down)
    return strip.fixed_end_moments(load)[word(side, "side", _SIDES) == "end"] + 0.0


@xf(HELP, _BEAM)
def XF_HAUNCH_STRIPS(nodes: Cell, members: Cell, loads: Cell, load_case: Cell = None) -> Grid:
    """Each member as an analogous column 1/EI wide: its A, centroid and I, and its load P and M.

    The centroid is from the member's start. P is the area of the free M/EI diagram, sagging
    positive, and M its moment about the centroid.
    """
    return tables.strips(*loaded_frame(nodes, members, loads, load_case))


@xf(HELP, _BEAM)
def XF_HAUNCH_CONSTANTS(nodes: Cell, members: Cell, loads: Cell, load_case: Cell = None) -> Grid:
    """Each member's stiffness S = k·EI/L, carry-over factor C and clockwise fixed-end moments.

    They are for both ends fixed, whatever the member's releases. C_start is from start to end.
    """
    return tables.constants(*loaded_frame(nodes, members, loads, load_case))


@xf(HELP, (*_BEAM, "A-B"))
def XF_HAUNCH_SLICES(
    nodes: Cell,
    members: Cell,
    loads: Cell,
    member: Cell,
    intervals: Cell = None,
    load_case: Cell = None,
) -> Grid:
    """The depth, 1/EI and moments at equal steps along one member, with both its ends fixed.

    Md is the free moment, Mi the stress in the analogous column, and M = Md - Mi, all sagging.
    """
    steps = optional_count(intervals, "intervals", 1000) or 10
    name = argument(member, "member", to_name)
    return tables.slices(*loaded_frame(nodes, members, loads, load_case), name, steps)
