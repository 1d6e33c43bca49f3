"""What the templates and the report of gable iteration both say, and their chart."""

import re
from collections.abc import Sequence
from typing import Any

from xlframe.calcsheet import Cell, Chart, Line, Sheet, styles
from xlframe.calcsheet.page import LANDSCAPE, PORTRAIT

SIGNS = "anticlockwise positive"
BASIS = (
    'M. Rezaiee, "Gable Frame Analysis Using Iteration Procedure", whose equations the Ref column '
    "cites. The working keeps that paper's signs: anticlockwise and to the right are positive. The "
    "input and the results have the signs below."
)
FREEDOMS = (
    "A whole roof is one member. D1 and D2 are the translation and rotation of end i (a column's "
    "head, or a roof's left eaves), and D3 and D4 those of end j."
)
FACTORS = (
    "A = S12/S14, B = S12/S24, C = S14/S24, E = S13/S23, R = -S24/ΣS22, D = -S14/ΣS11, "
    "F = S22/S24 and G = S11/S14, with each end in turn as i. FEMi = ΣFEMij - Mi and "
    "FEPi = ΣFEFij - Pi stand under the joint's column."
)
FACTOR_UNITS = "B, C, E and G are per unit of length, and D is a length"
HINGES = (
    "Where a pin or a hinge makes S24 or S14 zero, M′ or M″ is measured by that entry with the pin "
    "locked, which takes its place in the divisors and in R and D. The rows H and J, if a roof "
    "needs them, multiply M′ji and M″ji in the sums of moments."
)


def columns_for(spans: int) -> int:
    """Landscape for a wide frame, unless that would leave one member end alone on a page."""
    ends = 3 * spans + 1
    return PORTRAIT if ends < PORTRAIT or ends % (LANDSCAPE - 1) == 1 else LANDSCAPE


def note(sheet: Sheet, text: str) -> None:
    """Small print in which no line ends within an equation."""
    sheet.note(re.sub(r" ([=+×-]) ", "\u00a0\\1\u00a0", text))


def introduce_cycles(sheet: Sheet) -> None:
    sheet.heading(f"Rotation moments M′ and translation moments M″ ({SIGNS})", "Eqs 23, 26")
    sheet.note("M′ij = Rij (FEMi + ΣM′ji + ΣAij M″ij + ΣM″ji), from the values held on arrival")
    sheet.note("M″ij = Dij (FEPi + ΣBij M′ij + ΣCij M′ji + ΣEij M″ji), from the same values")


def introduce_results(sheet: Sheet) -> None:
    sheet.heading(f"End actions and joint movements ({SIGNS})", "Eqs 33, 34")
    sheet.note("Mij = FEMij + Aij M″ij + Fij M′ij + M″ji + M′ji; rotation = M′ij/S24")
    sheet.note("Pij = FEFij + Gij M″ij + Bij M′ij + Eij M″ji + Cij M′ji; translation = M″ij/S14")


def introduce_errors(sheet: Sheet, unit: Any) -> None:
    sheet.heading(f"The error of each cycle ({SIGNS})", "Tables 5-7")
    sheet.note(
        "Error = (exact - M)/exact, with the stiffness solution as exact. Blank if that is 0."
    )
    sheet.caption("End moments, by eq. 34", output=unit)


def convergence_chart(sheet: Sheet, points: Sequence[Sequence[Cell]]) -> None:
    """Each point is a cycle, its error and its unbalance."""
    cycle, error, unbalance = zip(*points, strict=True)
    lines = [
        Line(cycle, error, "Greatest error", styles.BLUE, 1.5),
        Line(cycle, unbalance, "Greatest unbalance", styles.RED, 1.5, dashed=True),
    ]
    titles = "Cycle", "Fraction of the largest moment"
    sheet.chart(Chart(lines, (), *titles, y_logarithmic=True, y_format="0E+00", legend=True), 280)
