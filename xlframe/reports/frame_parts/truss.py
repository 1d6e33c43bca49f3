"""The members that do not stretch, as a pin-jointed frame with its sways propped.

It depends on the geometry alone, so its coefficients are plain numbers in a report's formulas.
"""

from typing import Any

import numpy as np

from xlframe.methods.kinematics import Kinematics, stretch
from xlframe.model.arrays import Floats
from xlframe.model.frame import Frame
from xlframe.reports.frame_context import CaseCells, FrameReport, as_array, tidy


def _stretches(frame: Frame) -> Floats:
    """Each member's gain in length, for a unit of each translation 2 * node + axis."""
    count = len(frame.nodes)
    return stretch(frame, np.eye(2 * count).reshape(-1, count, 2)).T


def tension_influence(frame: Frame) -> Floats:
    """Each member's tension, for a unit force along each translation.

    Where statics leaves a choice, the members share as if they had one large EA.
    """
    kinematics = Kinematics(frame)
    free = ~frame.nodes.held[:, :2].ravel()
    free[kinematics.independent] = False
    stretches = _stretches(frame)[:, free]
    tensions = stretches * (kinematics.inextensible / frame.members.length)[:, None]
    influence = np.zeros((len(frame.members), len(free)))
    influence[:, free] = np.linalg.solve(stretches.T @ tensions, tensions.T).T
    return tidy(influence)


def settled(report: FrameReport, case: CaseCells, frame: Frame) -> Any:
    """As `Kinematics(frame).imposed`: an array of each node's x and y movement, in formulas."""
    given = as_array(case.settlement)
    sinking = [at for at, each in enumerate(given.ravel()) if each]
    if not sinking:
        return given
    moves = -tension_influence(frame).T @ _stretches(frame)[:, sinking]
    moves[sinking, range(len(sinking))] = 1.0
    terms = (zip(row, given.ravel()[sinking], strict=True) for row in tidy(moves).tolist())
    return as_array([[report.book.weighted(each)] for each in terms]).reshape(-1, 2)
