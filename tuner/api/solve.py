"""Solving one instance."""

import logging
import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

from cmsa.methods import method_named, method_names, resolve
from instances.features import features_of
from instances.files.argument_types import checks_types
from instances.files.errors import Argument, InputError, unknown
from instances.loading import as_instance
from instances.model import Instance
from tuner.api.arguments import check_at_least
from tuner.execution.idle import supervise
from tuner.nrp.selection.queries import (
    Model,
    choose_runnable,
    choose_taking,
    labels_of,
    selector_for,
)
from tuner.nrp.solvers import check_countable, unread_warnings
from tuner.nrp.solving.failures import check_started
from tuner.nrp.solving.jobs import SolverJob, solver_limits
from tuner.nrp.solving.recorder import Recorder
from tuner.nrp.solving.results import Progress, Result
from tuner.nrp.winners import SHIPPED, read_winners
from tuner.space.values import Params, Value
from tuner.study.limits import Limit, limit_of
from tuner.wording import assignments

AUTO = "auto"
_CALLER = 4  # frames from a helper here, past `solve` and its check of types

_logger = logging.getLogger(__name__)


@checks_types(seed=int | None)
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
    """Find a release within 1.05 × `time` + 0.1 seconds, or within an amount of work.

    Ctrl-C returns the best so far.

    Args:
        instance: An instance, a file or a generated name.
        ratio: The budget as a share of the total cost.
        budget: The budget as an amount; by default the file's own.
        method: One that `cmsa-tuner methods` lists, such as "guided" or "cmsa", or a label that
            `select` ranks, with its parameters; beside `model`, one of that selector's labels.
            With "auto", or with neither this nor `tuned`, the selector chooses.
        params: The method's parameters, on top of tuned or selected ones. The selector then
            chooses among the methods that read them.
        tuned: A best.json, or "tuned" for the shipped one.
        class_name: Which class of `tuned`.
        model: A selector or its file; the shipped one by default.
        time: The time limit in seconds; 60 unless `work` is given.
        work: A limit in counted work, at about a second a unit. The same seed and work give the
            same release.
        iterations: Also stop after so many.
        seed: Of the random numbers.
        threads: Constructions at once.
        on_progress: Called whenever the solver reports, with a tuple of `seconds`, `value` and
            `bound`. It also has the attributes `gap` and `work`.

    Returns:
        A checked, feasible release, and how it was found.

    Raises:
        InputError: If the instance or an argument is bad, or `work` meets a solver that cannot
            be counted.
        SolverError: If the solver never started.

    Example:
        >>> import tuner
        >>> result = tuner.solve("c200-50-40", ratio=0.3, method="guided", work=5)
        >>> result.value, result.status
        (1770, 'optimal')
    """
    limit = limit_of(time, work)
    check_at_least("iterations", iterations, 1)
    check_at_least("threads", threads, 1)
    check_at_least("seed", seed, 0)

    method = None if method == AUTO else method
    _check_choice_of_method(method, tuned, class_name, model)

    problem = as_instance(instance)
    whole_budget = problem.budget_for(ratio, budget)
    features = features_of(problem, whole_budget)
    given = dict(params or {})

    if tuned is not None:
        method, base_params = _tuned_method(tuned, class_name, method, features)
    elif method is None:
        method, base_params = _selected_method(model, features, limit, given)
    elif model is not None or method not in method_names():
        method, base_params = _labelled_method(model, method, features, limit)
    else:
        base_params = {}

    job = SolverJob(
        instance=problem,
        budget=whole_budget,
        method=method_named(method),
        params=_checked_params(method, base_params, given, limit),
        limits=solver_limits(limit, iterations, threads),
        seed=seed,
    )
    _logger.debug("running %s (%s) for %s", method, assignments(job.params), limit)

    recorder = Recorder(job, on_progress)
    ending = supervise(job, recorder.record)
    check_started(ending, recorder.has_reports)
    result = recorder.result(ending)

    # A budget finer than the costs buys what its whole units do, and is shown as it was given.
    if budget is not None and budget != result.budget:
        return replace(result, budget=budget)

    return result


def _check_choice_of_method(
    method: str | None, tuned: str | Path | None, class_name: str | None, model: Model
) -> None:
    if method is not None and (model is not None or method not in method_names()):
        _check_label(method, tuned, model)

    if class_name is not None and tuned is None:
        raise InputError(
            Argument("class_name"),
            " picks a class from tuned parameters, so it needs ",
            Argument("tuned"),
        )

    if model is not None and tuned is not None:
        cause = " chooses the method, so it cannot go with "
        raise InputError(Argument("model"), cause, Argument("tuned"))


def _check_label(label: str, tuned: str | Path | None, model: Model) -> None:
    """Of a method as the selector knows it, with its parameters."""
    labels = labels_of(model)
    if not labels:
        return  # a selector of other methods than ours, which is refused when it is asked

    known = labels if model is not None else [*method_names(), *labels]

    if label not in known:
        raise InputError(unknown("method", label, [AUTO, *known]))

    if tuned is not None and model is None:
        cause = " has parameters of its own, so it cannot go with "
        raise InputError(Argument("method", label), cause, Argument("tuned"))


def _tuned_method(
    tuned: str | Path, class_name: str | None, method: str | None, features: dict[str, float]
) -> tuple[str, Params]:
    winners = read_winners(tuned, method)
    if method not in (None, winners.method):
        cause = f": holds parameters for {winners.method}, not for {method}"
        raise InputError(Argument("tuned", str(tuned)), cause)

    if class_name is None and tuned == SHIPPED:
        class_name = winners.nearest_class(features)
        _logger.debug("the nearest tuned class is %s", class_name)

    name = winners.class_named(class_name)
    winners.warn_if_behind([name])
    return winners.method, winners.params[name]


def _selected_method(
    model: Model, features: dict[str, float], limit: Limit, given: Params
) -> tuple[str, Params]:
    choice = choose_taking(model, features, limit, given)

    # The best single method does not depend on the features, so it is no more of a guess here.
    if choice.warnings and choice.label != selector_for(model).assessment.best_single:
        warnings.warn(f"the selector is guessing: {choice.warnings[0]}", stacklevel=_CALLER)

    return choice.method, choice.params


def _labelled_method(
    model: Model, label: str, features: dict[str, float], limit: Limit
) -> tuple[str, Params]:
    # As if timed: `_checked_params` says better why a method cannot be counted.
    choice = choose_runnable(model, features, Limit(limit.amount), among=[label])
    return choice.method, choice.params


def _checked_params(method: str, base: Params, given: Params, limit: Limit) -> Params:
    resolved = resolve(method, base | given)
    if limit.is_counted:
        check_countable(method, resolved)

    for warning in unread_warnings(method, given, [resolved.get("solver")]):
        warnings.warn(warning, stacklevel=_CALLER)

    return resolved
