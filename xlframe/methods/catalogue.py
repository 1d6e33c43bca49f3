"""The frame methods by name."""

from collections.abc import Sequence
from importlib import import_module
from typing import NamedTuple, Protocol

from xlframe.methods.statics import FrameForces
from xlframe.methods.stiffness import StiffnessSolution, solver_for
from xlframe.model.arrays import Floats
from xlframe.model.errors import InputError, not_one_of
from xlframe.model.frame import Frame, Loading

Solved = tuple[FrameForces, StiffnessSolution]  # a case by the chosen method, and by stiffness
_ALSO = ("remark", "spring_forces")  # what a working may hand on to its FrameForces


class Working(Protocol):
    """What a method returns: its own working, and the clockwise end moments that it comes to."""

    @property
    def end_moments(self) -> Floats: ...


class Method(NamedTuple):
    title: str
    module: str  # in this package, with a function `analyse(frame, loading)`
    exact: bool = True
    by_hand: bool = True  # it can take no account of EA


METHODS = {
    "stiffness": Method("Direct stiffness method", "stiffness", by_hand=False),
    "moment-distribution": Method("Moment distribution", "moment_distribution"),
    "column-analogy": Method("Column analogy", "column_analogy"),
    "analogy-distribution": Method("Column analogy and distribution", "analogy_distribution"),
    "multi-cell": Method("Multi-cell column analogy", "multi_cell"),
    "gable-iteration": Method("Gable iteration", "gable_iteration"),
    "cantilever": Method("Cantilever method", "cantilever", exact=False, by_hand=False),
    "portal": Method("Portal method", "portal", exact=False, by_hand=False),
    "second-order": Method("Second-order analysis", "second_order", by_hand=False),
}


def frame_for(frame: Frame, method: str) -> Frame:
    """The exact hand methods take a named section as inextensible."""
    return frame.by_hand if method in METHODS and METHODS[method].by_hand else frame


def working(frame: Frame, loading: Loading, method: str) -> Working:
    """A method's whole working, carried to convergence."""
    if method not in METHODS:
        raise InputError(f"method: {not_one_of(method, METHODS)}")
    return import_module(f"xlframe.methods.{METHODS[method].module}").analyse(frame, loading)


def forces_from(frame: Frame, loading: Loading, worked: Working) -> FrameForces:
    if isinstance(worked, FrameForces):
        return worked
    also = {name: getattr(worked, name) for name in _ALSO if hasattr(worked, name)}
    return FrameForces(frame, loading, worked.end_moments, **also)


def solve(frame: Frame, load_case: str | None = None, method: str = "stiffness") -> FrameForces:
    """The forces in a frame under one case or combination, by the named method."""
    frame, loading = frame_for(frame, method), frame.loading(load_case)
    return forces_from(frame, loading, working(frame, loading, method))


def solve_cases(frame: Frame, cases: Sequence[str | None], method: str) -> list[Solved]:
    """Each case by the method, and by the stiffness method on one factorisation."""
    if method == "stiffness":
        loadings, solver = [frame.loading(case) for case in cases], solver_for(frame)
        return [(exact, exact) for exact in map(solver.solve, loadings)]
    by_method = [solve(frame, case, method) for case in cases]
    solver = solver_for(frame_for(frame, method))
    return [(forces, solver.solve(forces.loading)) for forces in by_method]
