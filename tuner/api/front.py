"""Finding what each budget would buy."""

from collections.abc import Callable
from pathlib import Path

from instances.files.argument_types import checks_types
from instances.loading import as_instance
from instances.model import Instance
from tuner.api.arguments import check_at_least
from tuner.execution.idle import supervise
from tuner.nrp.planning.front import Front
from tuner.nrp.planning.front_recorder import FrontRecorder
from tuner.nrp.solving.failures import check_started
from tuner.nrp.solving.jobs import FrontJob, solver_limits
from tuner.study.limits import Limit


@checks_types(seed=int | None)
def front(
    instance: Instance | str | Path,
    *,
    time: float = 60.0,
    seed: int = 1,
    on_progress: Callable[[float, int], None] | None = None,
) -> Front:
    """Search all budgets, until the front is proved or the time is up.

    Ctrl-C returns the points so far.

    Args:
        instance: An instance, a file or a generated name.
        time: The time limit in seconds.
        seed: Of the random numbers.
        on_progress: Gets the seconds spent and the number of points.

    Returns:
        The checked, non-dominated releases, and how near they are to the bound.

    Raises:
        InputError: If the instance or an argument is bad.
        SolverError: If the solver never started.

    Example:
        >>> import tuner
        >>> instance = tuner.Instance.from_lists([3, 4, 5], [10, 7], [[0, 1], [2]])
        >>> [(point.cost, point.value) for point in tuner.front(instance).points]
        [(0, 0), (5, 7), (7, 10), (12, 17)]
    """
    limits = solver_limits(Limit(time))
    check_at_least("seed", seed, 0)
    problem = as_instance(instance)

    recorder = FrontRecorder(problem, on_progress)
    ending = supervise(FrontJob(instance=problem, limits=limits, seed=seed), recorder.record)

    check_started(ending, recorder.has_reports)
    return recorder.front(ending)
