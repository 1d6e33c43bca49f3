"""Runs one command at a time, a step for each call from the host."""

from collections.abc import Sequence

from xlframe.functions.diagnosis import explanation
from xlframe.hosts.menu import steps
from xlframe.hosts.menu.steps import Situation, Step, Steps

_running: list[Steps[None]] = []


def advance(command: str, texts: Sequence[str]) -> Step:
    """The host's next step, or "end".

    With a command's name this starts it, and `texts` are the Situation. With "", they answer the
    last step.
    """
    if command:
        _running[:] = [_guarded(command, Situation(*texts))]
        return next(_running[0])
    try:
        return _running[0].send(list(texts))
    except StopIteration:
        return ("end",)
    except IndexError:
        _running[:] = [_said("Python was restarted part of the way through. Try again.")]
        return next(_running[0])


def _said(problem: str) -> Steps[None]:
    yield steps.say(problem, "fault")


def _guarded(command: str, situation: Situation) -> Steps[None]:
    name, *argument = command.split(".")
    try:
        from xlframe.hosts.menu import work

        yield from work.COMMANDS[name](situation, *argument)
    except Exception as error:  # a spreadsheet has nowhere to show a traceback
        yield from _said(explanation(error))
