"""Partial factors for the ultimate limit state."""

from collections.abc import Sequence
from numbers import Real
from typing import NamedTuple

from xlframe.model import limits
from xlframe.model.errors import InputError, listed


class Factors(NamedTuple):
    """On permanent load where a span is loaded and where it is not, and on variable load."""

    G_max: float
    G_min: float
    Q: float


FACTORS = {
    # EN 1990 expression 6.10 and Table A1.2(B), with one factor on G throughout (its Note 3).
    "ec2": Factors(1.35, 1.35, 1.5),
    # BS 8110-1 Table 2.1 and 3.2.1.2.2.
    "bs8110": Factors(1.4, 1.0, 1.6),
}

# On dead, imposed and wind load acting together (BS 8110-1 Table 2.1, as Jaini uses it).
WITH_WIND = 1.2


def own_factors(given: Sequence[float]) -> Factors:
    """The user's own three factors, checked."""
    usable = (isinstance(each, Real) and 0 <= each <= limits.MAGNITUDE for each in given)
    if len(given) != len(Factors._fields) or not all(usable):
        raise InputError(
            f"factors: use {listed(FACTORS, 'or')}, or three numbers of 0 or more: on G where a "
            "span is loaded, on G where it is not, and on Q."
        )
    return Factors(*given)
