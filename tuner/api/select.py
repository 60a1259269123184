"""Asking a selector about an instance, its sizes, or a table of features."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from instances.features import features_of
from instances.files.errors import InputError
from instances.loading import load
from instances.model import Instance
from tuner.nrp.selection.queries import Model, choose_runnable
from tuner.nrp.selection.selector import Choice
from tuner.study.limits import limit_of


def select(
    instance: Instance | str | Path | None = None,
    *,
    ratio: float | None = None,
    budget: float | None = None,
    n: int | None = None,
    m: int | None = None,
    k: int | None = None,
    time: float | None = None,
    work: float | None = None,
    among: Sequence[str] | None = None,
    model: Model = None,
) -> Choice:
    """The method to use on an instance, or on one with n requirements, m customers and k prerequisite pairs.

    Args:
        instance: An instance, a file or a generated name; or None, with `n`, `m`, `k` and `ratio`.
        ratio: The budget as a share of the total cost.
        budget: The budget as an amount, for an instance.
        n: The number of requirements.
        m: The number of customers.
        k: The number of prerequisite pairs.
        time: The time limit in seconds; 60 unless `work` is given.
        work: A limit in work. A unit stands for a second, and only methods that can be counted are ranked.
        among: The labels to judge on; all by default.
        model: A selector or its file; the shipped one by default.

    Returns:
        The choice, with each method's expected regret.

    Raises:
        InputError: If an argument is bad or missing, or no method is left to choose.
    """
    limit = limit_of(time, work)

    sizes = {"n": n, "m": m, "k": k}
    features: Mapping[str, float | None]
    if instance is not None:
        if any(size is not None for size in sizes.values()):
            raise InputError("give an instance or --n, --m and --k, not both")
        problem = instance if isinstance(instance, Instance) else load(instance)
        features = features_of(problem, problem.budget_for(ratio, budget))
    else:
        features = {**sizes, "ratio": ratio}

    return choose_runnable(model, features, limit, among)
