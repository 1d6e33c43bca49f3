"""The check of a frame: is the answer that of the input, and is the input likely to be meant?"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, islice

from xlframe.checks.axial_strain import AxialStrain
from xlframe.checks.frame_answer import Answer
from xlframe.checks.geometry import geometry_doubts
from xlframe.checks.proportions import Proportions
from xlframe.checks.stiffnesses import movement_doubt, stiffness_doubt
from xlframe.checks.typed_loads import TypedLoads
from xlframe.checks.verdict import AMBER, REPORT_IT, Verdict, percent
from xlframe.methods.catalogue import METHODS, Solved
from xlframe.methods.statics import relative_difference
from xlframe.methods.stiffness import StiffnessSolution
from xlframe.model.frame import Frame
from xlframe.model.units import IMPERIAL

_MOST_DOUBTS = 10  # of one kind
_GIVE_EA = "Give each member its EA, and use the stiffness method."


def check_frame(solved: Sequence[Solved], method: str, give_EA: str = _GIVE_EA) -> Verdict:
    """The verdict on one or more cases of a frame. `give_EA` says how to let members stretch."""
    frame, failures, answers = solved[0][0].frame, [], []
    for forces, exact in solved:
        loads = TypedLoads(frame, forces.loading.name)
        reference = Answer(loads, exact)
        answers.append(reference)
        found = [_failures(reference, "stiffness", exact)]
        if forces is not exact:
            found.insert(0, _failures(Answer(loads, forces), method, exact))
        failures += [_in_case(each, reference) for each in islice(chain(*found), 1)]
    passed = _passed(solved, method)
    if failures:
        return Verdict(passed, tuple(failures))
    proportions = Proportions(frame)
    strain = AxialStrain(proportions, give_EA)
    return Verdict(
        passed + strain.effect(answers), (), tuple(_doubts(proportions, strain, answers))
    )


def _failures(answer: Answer, method: str, exact: StiffnessSolution) -> Iterator[str]:
    """An approximate method owes only equilibrium."""
    tests = [answer.statics(), answer.diagrams()]
    if METHODS[method].exact:
        tests.insert(1, answer.compatibility(exact.displacements))
    if answer.forces is exact:
        tests.append(answer.deflections())
    for problem in chain(*tests):
        yield f"by {method}, {problem} {REPORT_IT}"


def _in_case(message: str, answer: Answer) -> str:
    several = len(answer.frame.loads.cases) > 1
    return f"under {answer.forces.loading.name}, {message}" if several else message


def _doubts(
    proportions: Proportions, strain: AxialStrain, answers: Sequence[Answer]
) -> Iterator[str]:
    yield from islice(geometry_doubts(proportions.frame), _MOST_DOUBTS)
    if unreal := stiffness_doubt(proportions):
        yield unreal  # and so every movement and strain is unreal too
        return
    for doubt in (strain.doubt, partial(movement_doubt, proportions)):
        # Each is told once, for the first case that raises it.
        yield from islice((_in_case(found, each) for each in answers if (found := doubt(each))), 1)


def _passed(solved: Sequence[Solved], method: str) -> str:
    if method == "stiffness":
        return "OK: the frame is stable, and every joint is in equilibrium."
    if METHODS[method].exact:
        remarks = dict.fromkeys(forces.remark for forces, _ in solved if forces.remark)
        return " ".join([f"OK: {method} agrees with the stiffness solution.", *islice(remarks, 1)])
    worst = max(relative_difference(forces.end_moments, exact) for forces, exact in solved)
    return (
        f"{AMBER}approximate: the {method} method is out by up to {percent(worst)} of the largest "
        "moment."
    )


def with_units(verdict: Verdict, frame: Frame, asked: bool) -> Verdict:
    """Say what the results are in, where that is not simply what was typed.

    Nobody who types feet expects metres back, so that is a doubt until units are asked for.
    """
    typed = frame.typed.units
    by_sections = frame.units and not typed
    if not (frame.is_converted or asked or by_sections):
        return verdict
    imperial = [unit for unit in IMPERIAL if unit in typed]
    if imperial and not asked:
        force = next((unit for unit in ("kip", "lbf") if unit in imperial), "kip")
        doubt = (
            f"results are in {frame.units}, since the headings mix {', '.join(typed)}. Distances "
            f"given to a formula are in m too. Ask for units, such as {force},ft, or kN,m to "
            "confirm."
        )
        return verdict._replace(doubts=(*verdict.doubts, doubt))
    return verdict._replace(passed=f"{verdict.passed} Results are in {frame.units}.")
