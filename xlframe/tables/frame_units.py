"""Settles the units of a frame, whose tables may be in any consistent set.

Headers that all agree on one unit of force and one of length are taken at their word, and results
are in those units. Mixed ones are converted to kN and m. Either way a column with no unit is read
in the frame's units only when that is the one reasonable meaning.
"""

from collections.abc import Sequence

import numpy as np

from xlframe.model.arrays import Floats
from xlframe.model.errors import InputError
from xlframe.model.frame import Units
from xlframe.tables.reader import InputTable

# The powers of force and of length in the value of each type of load.
LOAD_DIMENSIONS = {
    "point": (1, 0),
    "moment": (1, 1),
    "udl": (1, -1),
    "projected": (1, -1),
    "settlement": (0, 1),
}
_STANDARD = Units("kN", "m")


def load_powers(types: Sequence[str]) -> tuple[Floats, Floats]:
    powers = np.array([LOAD_DIMENSIONS.get(name, (0, 0)) for name in types], float).reshape(-1, 2)
    return powers[:, 0], powers[:, 1]


class FrameNumbers:
    """Reads the number columns of a frame's tables in one set of units."""

    def __init__(self, nodes: InputTable, members: InputTable, loads: InputTable) -> None:
        self._loads = loads
        tables = (nodes, members, loads)
        stated = [unit for table in tables for units in table.units.values() for unit in units]
        forces = {unit.force for unit in stated} - {""}
        lengths = {unit.length for unit in stated} - {""}
        self._mixed = len(forces) > 1 or len(lengths) > 1
        self._drawn_in_m = all(u.length == "m" for units in nodes.units.values() for u in units)
        self._is_standard = forces <= {"kN"} and lengths <= {"m"}
        if not self._is_standard:
            self._mixed |= not forces
            self._refuse_doubt(nodes, members, loads)
        self.units = None
        if self._mixed:
            self.units = _STANDARD
        elif forces and lengths:
            self.units = Units(forces.pop(), lengths.pop())

    def __call__(self, table: InputTable, name: str) -> Floats:
        return table.numbers(name) if self._mixed else table.typed_numbers(name)

    def load_values(self, name: str, types: Sequence[str]) -> Floats:
        if self._is_standard:
            return self._loads.typed_numbers(name)
        powers = load_powers(types)
        converted = self._loads.load_values(name, *powers, self._drawn_in_m)
        return converted if self._mixed else self._loads.typed_numbers(name)

    def _refuse_doubt(self, nodes: InputTable, members: InputTable, loads: InputTable) -> None:
        """Refuse a column with no unit that may be in either kN and m or its neighbours' units."""
        value_units = loads.units.get("value", ())
        loaded_in_kn = all(u.force in ("", "kN") and u.length in ("", "m") for u in value_units)
        plain = self._mixed and self._drawn_in_m and loaded_in_kn
        for table in (nodes, members, loads):
            converted = any(u.size != 1 for units in table.units.values() for u in units)
            for name, column in table.layout.columns.items():
                if not column.units or name in table.units or name == "value_end":
                    continue
                anchor = name in ("x", "y") or (name == "value" and not plain)
                doubtful = anchor or (self._mixed and (converted or not plain))
                if doubtful and not np.isnan(table.typed_numbers(name)).all():
                    raise InputError(
                        f'{table.layout.table}, "{name}": other columns state units that are not '
                        "kN and m, so this one's is in doubt. State it in the header, as in "
                        f'"{name} ({column.unit and column.unit.split(",")[0]})".'
                    )
