"""The portal method for wind on an unbraced frame (Hibbeler, Structural Analysis, chapter 7).

Every member has a point of contraflexure at its middle, and each bay takes an equal part of the
storey's shear, so an inner column takes twice as much as an outer one.
"""

from itertools import pairwise

import numpy as np

from xlframe.methods.scope import out_of_scope
from xlframe.methods.storeys import (
    Storey,
    StoreyForces,
    WindAnalysis,
    find_storeys,
    from_above,
    wind_above,
)
from xlframe.model.arrays import Floats
from xlframe.model.frame import Frame, Loading


def shares(storey: Storey) -> Floats:
    return np.pad(np.full(len(storey.beams) - 1, 2.0), 1, constant_values=1.0)


def analyse(frame: Frame, loading: Loading) -> WindAnalysis:
    worked: list[StoreyForces] = []
    for storey in find_storeys(frame, loading, "portal"):
        _require_no_gap(frame, storey)
        worked.append(_storey(storey, worked[-1] if worked else None))
    return WindAnalysis(frame, tuple(worked))


def _require_no_gap(frame: Frame, storey: Storey) -> None:
    """With a bay above that spans two below, the assumed shears leave a joint unbalanced."""
    carrying = [place for place, above in enumerate(storey.above) if above is not None]
    for left, right in pairwise(carrying):
        if right > left + 1:
            name = frame.nodes.names[storey.heads[left + 1]]
            reason = f"the column at {name} stops, but those on both sides of it go on"
            raise out_of_scope("portal", reason, "cantilever")


def _storey(storey: Storey, upper: StoreyForces | None) -> StoreyForces:
    shear, overturning = wind_above(storey, upper)
    column_shear = shear * shares(storey) / shares(storey).sum()
    tension_above, moment_above = from_above(storey, upper)
    to_balance = column_shear * storey.to_contraflexure - moment_above
    beam_moments = [0.0]
    for moment in to_balance[:-1]:
        beam_moments.append(moment - beam_moments[-1])
    beam_shear = 2 * np.array(beam_moments[1:]) / np.diff(storey.x)
    axial = np.diff(np.pad(beam_shear, 1)) + tension_above
    return StoreyForces(storey, shear, overturning, axial, column_shear, beam_shear)
