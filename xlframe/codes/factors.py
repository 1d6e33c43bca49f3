"""Partial factors for the ultimate limit state."""

from typing import NamedTuple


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
