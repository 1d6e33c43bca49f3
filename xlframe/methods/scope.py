"""What every hand method asks of a frame before it starts."""

import numpy as np

from xlframe.methods.stability import require_held_moments, require_stable
from xlframe.model.errors import MethodError
from xlframe.model.frame import Frame, Loading


def out_of_scope(method: str, reason: str, instead: str = "moment-distribution") -> MethodError:
    """A refusal that gives the reason and names a method that fits."""
    others = "stiffness" if instead == "stiffness" else f"{instead} or stiffness"
    return MethodError(f"The {method} method does not fit this frame: {reason}. Use {others}.")


def require_classical(frame: Frame, loading: Loading, method: str) -> None:
    """Refuse a mechanism, and members that stretch, which no classical method allows for."""
    require_stable(frame)
    require_held_moments(frame, loading)
    stretching = np.isfinite(frame.members.EA)
    if stretching.any():
        name = frame.members.names[int(stretching.argmax())]
        raise MethodError(
            f"The {method} method takes members as inextensible, but member {name} has an EA. "
            "Clear the EA column, or use stiffness."
        )
