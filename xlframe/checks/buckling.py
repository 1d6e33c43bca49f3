"""The doubt that a first-order answer is not enough, since the frame is too near to buckling."""

import numpy as np

from xlframe.checks.proportions import Proportions
from xlframe.checks.stiffnesses import is_real, stiffness_doubt
from xlframe.codes.sway import FIRST_ORDER_FROM
from xlframe.methods.buckling import buckle
from xlframe.methods.stiffness import StiffnessSolution, solver_for
from xlframe.methods.sway_stability import LEAST_REAL_EI, Stability, is_relative
from xlframe.model.combination import parse_combination
from xlframe.model.errors import ConvergenceError


def buckling_doubt(proportions: Proportions, first: StiffnessSolution) -> str:
    frame, members = proportions.frame, proportions.frame.members
    sections = frame.typed.sections
    looks_real = members.EI[~proportions.is_bar].min(initial=np.inf) >= LEAST_REAL_EI
    if (sections and sections.E_is_blank.any()) or is_relative(first):
        return ""
    if stiffness_doubt(proportions) or not (
        is_real(proportions) or (looks_real and not proportions.is_bar.all())
    ):
        return ""
    try:
        return _too_near(proportions, Stability(solver_for(frame), first))
    except ConvergenceError as error:
        return f"its critical load factor is not known. {error}"


def _too_near(proportions: Proportions, stability: Stability) -> str:
    first, frame, factor = stability.first, stability.frame, stability.factor
    if factor >= FIRST_ORDER_FROM:
        return ""
    # A strut's own buckling is for its design, and changes no other member's forces. A bar's EI
    # may be a token besides.
    loads = first.loading.on_members
    is_bent = np.isin(np.arange(len(frame.members)), loads.member[loads.across != 0])
    struts = proportions.is_bar | (proportions.is_in_triangle & ~is_bent)
    if struts.any():
        mode = buckle(stability.solver, first, straight=struts)
        factor = mode.factor if mode else np.inf
    factors = parse_combination(first.loading.name, frame.loads.cases)
    if factor >= FIRST_ORDER_FROM or stability.is_amplified(factors):
        return ""
    if factor <= 1:
        return (
            f"the elastic critical load factor is {factor:.3g}, so the frame buckles before it "
            "carries this load. Stiffen or brace it, or check the units of its stiffnesses."
        )
    return (
        f"the elastic critical load factor is {factor:.3g}. Below {FIRST_ORDER_FROM:g} a "
        "first-order analysis is not enough (EN 1993-1-1, 5.2.1). Use the second-order method, or "
        "stiffen the frame."
    )
