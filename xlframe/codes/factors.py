"""Partial factors and combination factors on actions."""

from collections.abc import Mapping, Sequence
from numbers import Real
from typing import NamedTuple

from xlframe.model import limits
from xlframe.model.errors import InputError, listed


class Psi(NamedTuple):
    """On a variable action: its combination, frequent and quasi-permanent values."""

    psi0: float
    psi1: float
    psi2: float


class Annex(NamedTuple):
    """The national choices in EN 1990:2002: Table A1.2(B) for γ and ξ, and Table A1.1 for ψ."""

    gamma_G: float
    gamma_G_favourable: float
    gamma_Q: float
    xi: float
    psi: Mapping[str, Psi]  # by the action


_PSI = {
    "imposed A": Psi(0.7, 0.5, 0.3),  # dwellings
    "imposed B": Psi(0.7, 0.5, 0.3),  # offices
    "imposed C": Psi(0.7, 0.7, 0.6),  # assembly
    "imposed D": Psi(0.7, 0.7, 0.6),  # shops
    "imposed E": Psi(1.0, 0.9, 0.8),  # storage
    "imposed F": Psi(0.7, 0.7, 0.6),  # vehicles up to 30 kN
    "imposed G": Psi(0.7, 0.5, 0.3),  # vehicles up to 160 kN
    "imposed H": Psi(0.0, 0.0, 0.0),  # roofs
    "snow": Psi(0.5, 0.2, 0.0),  # up to 1000 m above the sea
    "wind": Psi(0.6, 0.2, 0.0),
    "temperature": Psi(0.6, 0.5, 0.0),
}
RECOMMENDED = Annex(1.35, 1.0, 1.5, 0.85, _PSI)
# NA to BS EN 1990:2002, Tables NA.A1.2(B) and NA.A1.1.
UK = RECOMMENDED._replace(
    xi=0.925, psi=_PSI | {"imposed H": Psi(0.7, 0.0, 0.0), "wind": Psi(0.5, 0.2, 0.0)}
)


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
