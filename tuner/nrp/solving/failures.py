"""The error of a solver that never started."""

from tuner.execution.jobs import CRASHED, KILLED, Ending

_CAUSE_LENGTH = 300


class SolverError(RuntimeError):
    """The solver never started, so there is no answer.

    It failed to load, hung while loading, or crashed before its first report. The message is one
    line that names the cause.

    Example:
        >>> import tuner
        >>> try:
        ...     print(tuner.solve("a20-15-4", ratio=0.5, method="exact").status)
        ... except tuner.SolverError as error:
        ...     print("check the installation:", error)
        optimal
    """


def check_started(ending: Ending, has_reported: bool) -> None:
    """Refuse to pass off a run that never reported as one that found nothing.

    Args:
        ending: How the run ended. Ctrl-C is the user's own doing, and no failure.
        has_reported: Whether the solver sent any report.

    Raises:
        SolverError: If it crashed before its first report, or hung before its clock began.
    """
    if has_reported or ending.stop not in (CRASHED, KILLED):
        return

    if ending.stop == KILLED and ending.seconds:
        return  # it did start, and the limit was too short for any answer

    raise SolverError(f"the solver never started: {_cause(ending)}")


def _cause(ending: Ending) -> str:
    if ending.stop == KILLED:
        return "it hung while loading or compiling, and was killed"

    lines = ending.output.strip().splitlines()
    if not lines:
        return "its process ended without a word"

    return lines[-1].strip()[:_CAUSE_LENGTH]
