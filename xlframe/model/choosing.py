"""MIN, MAX, IF and the like for numbers and arrays, under the names that a spreadsheet gives them.

An equation that has to choose takes these as `fn`. A report passes its own, and gets a formula.
"""

from functools import reduce
from types import SimpleNamespace
from typing import Any

import numpy as np

NUMBERS: Any = SimpleNamespace(
    MIN=lambda *values: reduce(np.minimum, values),
    MAX=lambda *values: reduce(np.maximum, values),
    IF=np.where,
    ABS=abs,
    AND=lambda *conditions: all(conditions),
    OR=lambda *conditions: any(conditions),
)
