"""A study's class as an objective for Optuna."""

import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from instances.files.argument_types import checks_types
from tuner.api.arguments import chosen_class
from tuner.api.tune import read_study
from tuner.search.objective import Objective
from tuner.study.tuning import MAX_RUNS


@checks_types()
def objective(
    study: str | Path | Mapping[str, Any],
    class_name: str | None = None,
    *,
    failure_score: float | None = None,
) -> Objective:
    """Make an Optuna objective of one class of a study, for any sampler, pruner and storage.

    A trial's value is the plain mean of its scores on the class's training instances, so
    instances with large scores weigh the most. Runs are supervised as in `tune`, and not stored.

    Args:
        study: A study's file, a scenario or a dict, as `tune` takes them. Its `runs`, `hours`
            and `sampler` are the race's, and a dict may leave them out.
        class_name: Which class, where the study has several.
        failure_score: What a failed run scores. Without it, a failed run prunes its trial.

    Returns:
        A callable of an `optuna.Trial`, with the `direction` that Optuna's study must have.

    Raises:
        InputError: If the study or an instance is bad, or the class is unknown.

    Example:
        >>> import optuna
        >>> import tuner
        >>> objective = tuner.objective("examples/bowl/study.toml")
        >>> sampler = optuna.samplers.TPESampler(seed=1)
        >>> study = optuna.create_study(direction=objective.direction, sampler=sampler)
        >>> study.optimize(objective, n_trials=10)
        >>> round(study.best_params["x"], 1)
        0.3
    """
    if isinstance(study, Mapping):
        study = {**study, "runs": MAX_RUNS}

    definition = read_study(study)
    classes = {cls.name: cls for cls in definition.classes}
    cls = classes[chosen_class(class_name, classes)]

    for doubt in definition.target.warnings_for(definition.space):
        warnings.warn(doubt, stacklevel=1)

    return Objective(definition, cls, failure_score)
