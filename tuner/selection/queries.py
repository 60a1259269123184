"""Asking a selector about an instance, its sizes, or a table of features."""

from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

from instances.errors import InputError
from instances.features import features_of
from instances.loading import load
from instances.model import Instance, check_ratio
from tuner.selection.selector import Choice, Selector
from tuner.study.limits import Limit, check_time, limit_of

Model = Selector | str | Path | None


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


def choose_runnable(
    model: Model, features: Mapping[str, float | None], limit: Limit, among: Sequence[str] | None = None
) -> Choice:
    """A choice that `solve` can run under this limit. It takes, returns and raises as `select` does."""
    selector = selector_for(model)
    if not selector.is_nrp:
        raise InputError(f"{model}: was trained on another table, so it answers only `select --features`")

    query = {**features, "time": limit.amount}
    check_query(query)
    return selector.choose(query, among, countable=limit.is_counted)


def check_query(features: Mapping[str, float | None]) -> None:
    for name in ("n", "m", "k", "ratio", "time"):
        if (value := features.get(name)) is None:
            raise InputError(f"{name} is missing; give an instance, or all of --n, --m, --k and --ratio")
        if name == "ratio":
            check_ratio("--ratio", value)
        elif name == "time":
            check_time(value)
        elif not 0 <= value < 10**15:
            raise InputError(f"{name} must be from 0 to 10^15, not {value}")


def selector_for(model: Model) -> Selector:
    if model is None:
        return _shipped()
    return model if isinstance(model, Selector) else Selector.load(model)


@cache
def _shipped() -> Selector:
    return Selector.load()
