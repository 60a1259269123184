"""Solving one instance: `auto` and tuned parameters become a plain method, which the supervisor runs."""

import operator
import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

from cmsa.parameters import METHODS, Params, Value, check_countable, resolve
from instances.errors import InputError, unknown
from instances.features import features_of
from instances.loading import load
from instances.model import Instance
from tuner.execution.jobs import SolverJob
from tuner.execution.results import Progress, Result, run_solver
from tuner.selection.queries import Model, choose_runnable
from tuner.study.limits import Limit, limit_of
from tuner.study.solvers import unread_warnings
from tuner.winners import SHIPPED, read_winners

AUTO = "auto"


def solve(
    instance: Instance | str | Path,
    *,
    ratio: float | None = None,
    budget: float | None = None,
    method: str | None = None,
    params: Mapping[str, Value] | None = None,
    tuned: str | Path | None = None,
    class_name: str | None = None,
    model: Model = None,
    time: float | None = None,
    work: float | None = None,
    iterations: int | None = None,
    seed: int = 1,
    threads: int = 1,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Find a release within 1.05 × `time` + 0.1 seconds, or within an amount of work. Ctrl-C returns the best so far.

    Args:
        instance: An instance, a file or a generated name.
        ratio: The budget as a share of the total cost.
        budget: The budget as an amount; by default the file's own.
        method: Without it or `tuned`, the selector chooses.
        params: The method's parameters, on top of tuned or selected ones.
        tuned: A best.json, or "tuned" for the shipped one.
        class_name: Which class of `tuned`.
        model: A selector or its file; the shipped one by default.
        time: The time limit in seconds; 60 unless `work` is given.
        work: A limit in counted work, about a second a unit. The same seed and work give the same release.
        iterations: Also stop after so many.
        seed: Of the random numbers.
        threads: Constructions at once.
        on_progress: Called whenever the solver reports.

    Returns:
        A checked, feasible release, and how it was found.

    Raises:
        InputError: If the instance or an argument is bad, or `work` meets a solver that cannot be counted.
        SolverError: If the solver never started.
    """
    limit = limit_of(time, work)
    for name, value, least in (("iterations", iterations, 1), ("threads", threads, 1), ("seed", seed, 0)):
        if value is not None and operator.index(value) < least:
            raise InputError(f"{name} must be at least {least}, not {value}")
    if method not in (None, AUTO, *METHODS):
        raise InputError(unknown("method", method, [AUTO, *METHODS]))
    if class_name is not None and tuned is None:
        raise InputError("--class picks a class from tuned parameters, so it needs --params")
    if model is not None and (tuned is not None or method not in (None, AUTO)):
        raise InputError("--model chooses the method, so it cannot go with --method or --params")

    problem = instance if isinstance(instance, Instance) else load(instance)
    amount = problem.budget_for(ratio, budget)
    features = features_of(problem, amount)

    base: Params = {}
    if tuned is not None:
        method, base = _tuned_method(tuned, class_name, method, features)
    elif method in (None, AUTO):
        method, base = _selected_method(model, features, limit)
    assert method is not None

    given = dict(params or {})
    resolved = resolve(method, base | given)
    if limit.is_counted:
        check_countable(method, resolved)
    for warning in unread_warnings(method, given, [resolved["solver"]]):
        warnings.warn(warning, stacklevel=2)

    job = SolverJob(problem, amount, method, resolved, limit.for_solver(iterations, threads), seed)
    result = run_solver(job, on_progress)

    # A budget finer than the costs buys the same as its whole units do, and is shown as it was given.
    return replace(result, budget=budget) if budget is not None and budget != result.budget else result


def _tuned_method(
    tuned: str | Path, class_name: str | None, method: str | None, features: dict[str, float]
) -> tuple[str, Params]:
    winners = read_winners(tuned, method)
    if method not in (None, AUTO, winners.method):
        raise InputError(f"{tuned}: holds parameters for {winners.method}, not for {method}")
    if class_name is None and tuned == SHIPPED:
        class_name = winners.nearest_class(features)
    return winners.method, winners.of_class(class_name)


def _selected_method(model: Model, features: dict[str, float], limit: Limit) -> tuple[str, Params]:
    choice = choose_runnable(model, features, limit)
    for warning in [] if choice.is_fallback else choice.warnings[:1]:
        warnings.warn(f"the selector is guessing: {warning}", stacklevel=3)
    return choice.method, choice.params
