"""The working of Rezaiee's gable iteration. As in the paper, anticlockwise is positive."""

from functools import lru_cache

import numpy as np

from xlframe.functions.cache import ENTRIES
from xlframe.functions.frame_arguments import FRAME_HELP, exact, frame_of, loaded_frame
from xlframe.functions.registry import xf
from xlframe.methods.gable_iteration import GableIteration, analyse
from xlframe.methods.gable_iteration.groups import MOST_SPANS
from xlframe.methods.gable_iteration.problem import Structure, set_up
from xlframe.methods.statics import FrameForces
from xlframe.model import limits
from xlframe.model.arrays import Floats
from xlframe.model.errors import InputError
from xlframe.model.frame import Frame
from xlframe.tables import gable_iteration as tables
from xlframe.tables.cells import Cell, Grid, number, optional_count, positive
from xlframe.tables.frame_input import read_frame
from xlframe.tables.gable_input import lone_roof, read_plan
from xlframe.tables.output import labelled

HELP = {
    **FRAME_HELP,
    "cycles": "How many cycles to make, converged or not. Omit it to go on to the tolerance.",
    "tolerance": "Stop once no joint is out of balance by more than this fraction of the largest "
    "moment. 1E-6 if both it and cycles are omitted.",
    "joint_order": "The eaves and valleys to visit first, as a range or as text such as 3, 2. "
    "The others follow from left to right.",
    "start_rotation": "Starting values of M' at the head of each column, from left to right: a "
    "range, or text such as -200; -140. Zero if omitted.",
    "start_translation": "Starting values of M'' at the head of each column, from left to right: "
    "a range, or text such as 600; 300. Zero if omitted.",
    "plain_cycles": "With cycles omitted, the most of the paper's cycles to make. If they are too "
    "few, cycles with group corrections fill the same rows; failing those, the equations are "
    "solved directly. 60 if omitted.",
    "group": "The one group to show: 1 for the first, which is the sway. All if omitted.",
    "height": "The number of rows to fill for a chart, header included: the last point is "
    "repeated, or some are left out. As many as it needs if omitted.",
    "span": "The distance on plan from the left eaves i to the right eaves j.",
    "rise": "The height of the ridge above the left eaves.",
    "EI": "The flexural rigidity of the left rafter.",
    "EI_right": "The flexural rigidity of the right rafter. That of the left if omitted.",
    "EI_ratio": "The right rafter's EI over the left rafter's. 1 if omitted.",
    "ridge_at": "The distance on plan from the left eaves to the ridge. Mid-span if omitted.",
    "eaves_step": "The height of the right eaves above the left. 0 if omitted.",
    "w_left": "The downward load on the left rafter, for each unit of length on plan.",
    "w_right": "The downward load on the right rafter, for each unit of length on plan.",
    "ridge_load": "A downward point load at the ridge. 0 if omitted.",
}

# The paper's first example, with F = a = EI = 1.
GABLE = (
    [["node", "x", "y", "support"], ["1", 0, 0, "fixed"], ["2", 0, 1, ""], ["K", 5, 2, ""],
     ["3", 10, 1, ""], ["4", 10, 0, "fixed"]],
    [["member", "start", "end", "EI"], ["1-2", "1", "2", 1], ["2-K", "2", "K", 2],
     ["K-3", "K", "3", 2], ["3-4", "3", "4", 1]],
    [["node", "type", "direction", "value"], ["2", "point", "right", 800]],
)  # fmt: skip

_analyse = lru_cache(ENTRIES)(analyse)
_problem = lru_cache(ENTRIES)(set_up)


def _structure(frame: Frame) -> Structure:
    return set_up(frame, frame.loading()).structure


def _worked(frame: tuple[Cell, Cell, Cell, Cell, Cell], *plan: Cell) -> GableIteration:
    return _analyse(*loaded_frame(*frame), read_plan(*plan))


def _beside_exact(
    frame: tuple[Cell, Cell, Cell, Cell, Cell], *plan: Cell
) -> tuple[GableIteration, FrameForces]:
    return _worked(frame, *plan), exact(*loaded_frame(*frame))


@xf(HELP, (10, 1, 2))
def XF_ROOF_STIFFNESS(
    span: Cell,
    rise: Cell,
    EI: Cell,
    EI_right: Cell = None,
    ridge_at: Cell = None,
    eaves_step: Cell = None,
) -> Grid:
    """The 4 x 4 stiffness matrix of a pitched roof of two prismatic rafters (Rezaiee, eq. 2).

    D1 and D2 are the left eaves' translation to the right and its anticlockwise rotation, and D3
    and D4 the right eaves'.
    """
    left = positive(EI, "EI")
    right = positive(EI_right, "EI_right", left)
    frame = read_frame(*lone_roof(span, rise, ridge_at, eaves_step, left, right), None)
    matrix: Floats = np.array(_structure(frame).stiffness.roofs.matrix())[..., 0]
    return labelled(["action", "D1", "D2", "D3", "D4"], ["Pij", "Mij", "Pji", "Mji"], matrix)


@xf(HELP, (24, 10, 0, 1))
def XF_ROOF_FIXED_END(
    span: Cell,
    rise: Cell,
    w_left: Cell,
    w_right: Cell,
    ridge_load: Cell = None,
    EI_ratio: Cell = None,
    ridge_at: Cell = None,
    eaves_step: Cell = None,
) -> Grid:
    """A pitched roof's fixed-end forces and moments under gravity loads (Rezaiee, eqs 5 to 8).

    They act on the roof, to the right and anticlockwise. For any other load, and for haunches or
    hinges, use XF_GABLE_FIXED_END.
    """
    loads = [
        ["member", "node", "type", "value"],
        ["left", "", "projected", number(w_left, "w_left")],
        ["right", "", "projected", number(w_right, "w_right")],
        ["", "k", "point", number(ridge_load, "ridge_load", 0.0)],
    ]
    ratio = positive(EI_ratio, "EI_ratio", 1.0)
    nodes, members = lone_roof(span, rise, ridge_at, eaves_step, 1.0, ratio)
    if nodes[2][1] == nodes[3][1]:
        del loads[2]  # an upright rafter has no length on plan
    frame = read_frame(nodes, members, loads)
    moment, force = set_up(frame, frame.loading()).fixed_end[:, 1:3]
    return labelled(["end", "FEF", "FEM"], ["ij", "ji"], np.column_stack([force, moment]))


@xf(HELP, GABLE[:2])
def XF_GABLE_STIFFNESS(nodes: Cell, members: Cell, units: Cell = None) -> Grid:
    """The stiffness entries of each column and each roof of a gable frame, from left to right.

    End i is a column's head or a roof's left eaves. A pinned base or a hinge is allowed for.
    """
    return tables.stiffness(_structure(frame_of(nodes, members, None, units).by_hand))


@xf(HELP, GABLE)
def XF_GABLE_FIXED_END(
    nodes: Cell, members: Cell, loads: Cell, load_case: Cell = None, units: Cell = None
) -> Grid:
    """The fixed-end moments and forces of a gable frame's roofs and columns, and their joint sums.

    Anticlockwise and to the right are positive. A joint's own values stand under its column.
    """
    return tables.fixed_end(_problem(*loaded_frame(nodes, members, loads, load_case, units)))


@xf(HELP, GABLE)
def XF_GABLE_FACTORS(
    nodes: Cell, members: Cell, loads: Cell, load_case: Cell = None, units: Cell = None
) -> Grid:
    """The head of the gable iteration table: the rows A, B, C, E, R, D, F, G, FEMi and FEPi.

    If a roof has a hinge, the rows H and J follow: they multiply the far end's M' and M''.
    """
    return tables.factors(_problem(*loaded_frame(nodes, members, loads, load_case, units)))


@xf(HELP, GABLE[:2])
def XF_GABLE_GROUPS(nodes: Cell, members: Cell, group: Cell = None, units: Cell = None) -> Grid:
    """The unit sway and roof spreads of a gable frame, and the factors D' and D'' of each.

    A cycle with group corrections adds these factors times the force on the group. Beyond the last
    group the table is blank.
    """
    structure = _structure(frame_of(nodes, members, None, units).by_hand)
    if structure.gable.spans > MOST_SPANS:
        raise InputError(
            f"nodes: groups are used for up to {MOST_SPANS} spans, and this frame has "
            f"{structure.gable.spans}. Its equations are solved directly: see XF_GABLE_STATUS."
        )
    chosen = optional_count(group, "group", limits.CYCLES)
    return tables.groups(structure, slice(chosen - 1, chosen) if chosen else slice(None))


@xf(HELP, (*GABLE, 4))
def XF_GABLE_CYCLES(
    nodes: Cell,
    members: Cell,
    loads: Cell,
    cycles: Cell = None,
    load_case: Cell = None,
    tolerance: Cell = None,
    joint_order: Cell = None,
    start_rotation: Cell = None,
    start_translation: Cell = None,
    plain_cycles: Cell = None,
    units: Cell = None,
) -> Grid:
    """The rotation moments M' and translation moments M'' of a gable frame, cycle by cycle.

    Anticlockwise is positive. Rows headed Solve come from a direct solution, not from a cycle. The
    last row says whether the joints are in balance.
    """
    plan = cycles, tolerance, joint_order, start_rotation, start_translation, plain_cycles
    return tables.cycles(_worked((nodes, members, loads, load_case, units), *plan))


@xf(HELP, (*GABLE, 4))
def XF_GABLE_RESULTS(
    nodes: Cell,
    members: Cell,
    loads: Cell,
    cycles: Cell = None,
    load_case: Cell = None,
    tolerance: Cell = None,
    joint_order: Cell = None,
    start_rotation: Cell = None,
    start_translation: Cell = None,
    plain_cycles: Cell = None,
    units: Cell = None,
) -> Grid:
    """The end moments, end forces, joint rotations and translations that gable iteration comes to.

    Anticlockwise and to the right are positive. What is still unbalanced at each joint follows.
    Values that have not converged carry their cycle's number in their label.
    """
    plan = cycles, tolerance, joint_order, start_rotation, start_translation, plain_cycles
    return tables.results(_worked((nodes, members, loads, load_case, units), *plan))


@xf(HELP, (*GABLE, 4))
def XF_GABLE_RIDGE_BASE(
    nodes: Cell,
    members: Cell,
    loads: Cell,
    cycles: Cell = None,
    load_case: Cell = None,
    tolerance: Cell = None,
    joint_order: Cell = None,
    start_rotation: Cell = None,
    start_translation: Cell = None,
    plain_cycles: Cell = None,
    units: Cell = None,
) -> Grid:
    """The anticlockwise end moments at a gable frame's ridges and bases, by gable iteration.

    Member K-2 is the end at K of the rafter from K to 2. The last row says whether they have
    converged.
    """
    plan = cycles, tolerance, joint_order, start_rotation, start_translation, plain_cycles
    return tables.ridges_and_bases(_worked((nodes, members, loads, load_case, units), *plan))


@xf(HELP, (*GABLE, 4))
def XF_GABLE_STATUS(
    nodes: Cell,
    members: Cell,
    loads: Cell,
    cycles: Cell = None,
    load_case: Cell = None,
    tolerance: Cell = None,
    joint_order: Cell = None,
    start_rotation: Cell = None,
    start_translation: Cell = None,
    plain_cycles: Cell = None,
    units: Cell = None,
) -> str:
    """Says whether gable iteration has converged, how closely, and by which route."""
    plan = cycles, tolerance, joint_order, start_rotation, start_translation, plain_cycles
    return tables.status(_worked((nodes, members, loads, load_case, units), *plan))


@xf(HELP, (*GABLE, 4))
def XF_GABLE_ERRORS(
    nodes: Cell,
    members: Cell,
    loads: Cell,
    cycles: Cell = None,
    load_case: Cell = None,
    tolerance: Cell = None,
    joint_order: Cell = None,
    start_rotation: Cell = None,
    start_translation: Cell = None,
    plain_cycles: Cell = None,
    units: Cell = None,
) -> Grid:
    """The end moments after each cycle of gable iteration, and their errors as percentages.

    The error is (exact - calculated) / exact, with the stiffness solution as exact. It is blank
    where the exact moment is zero.
    """
    plan = cycles, tolerance, joint_order, start_rotation, start_translation, plain_cycles
    worked, solution = _beside_exact((nodes, members, loads, load_case, units), *plan)
    return tables.errors(worked, tables.exact_moments(worked.problem, solution))


@xf(HELP, (*GABLE, 4))
def XF_GABLE_CONVERGENCE(
    nodes: Cell,
    members: Cell,
    loads: Cell,
    cycles: Cell = None,
    load_case: Cell = None,
    tolerance: Cell = None,
    joint_order: Cell = None,
    start_rotation: Cell = None,
    start_translation: Cell = None,
    plain_cycles: Cell = None,
    height: Cell = None,
    units: Cell = None,
) -> Grid:
    """Each cycle's greatest error and unbalance in gable iteration, ready to chart.

    Both are fractions of the largest moment, and at least 1E-9 to suit a logarithmic axis.
    """
    plan = cycles, tolerance, joint_order, start_rotation, start_translation, plain_cycles
    rows = optional_count(height, "height", 2 * limits.CYCLES)
    if rows == 1:
        raise InputError("height: 1 leaves no room below the header. Use 2 or more.")
    return tables.convergence(
        *_beside_exact((nodes, members, loads, load_case, units), *plan), rows
    )
