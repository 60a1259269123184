"""Asking a selector about an instance, or about its sizes."""

from collections.abc import Sequence
from pathlib import Path

from instances.features import features_of
from instances.files.argument_types import checks_types
from instances.files.errors import Argument, InputError
from instances.loading import as_instance
from instances.model import Instance
from tuner.nrp.selection.choice import Choice
from tuner.nrp.selection.queries import Model, answer
from tuner.study.limits import limit_of


@checks_types(n=float | None, m=float | None, k=float | None)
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
    within: float | None = None,
    model: Model = None,
) -> Choice:
    """Choose the method to use on an instance, or on one of the given sizes.

    Args:
        instance: An instance, a file or a generated name; or None, with `n`, `m`, `k` and `ratio`.
        ratio: The budget as a share of the total cost.
        budget: The budget as an amount, for an instance; by default its file's own.
        n: The number of requirements.
        m: The number of customers.
        k: The number of prerequisite pairs.
        time: The time limit in seconds; 60 unless `work` is given.
        work: A limit in work. A unit stands for a second, and only methods that can be counted
            are ranked.
        among: The labels to judge on; all by default.
        within: A gap, such as 0.001. The answer then has the least `time` in which a method is
            expected to come that near what the best would reach in the whole limit.
        model: A selector of our own runs, or its file; the shipped one by default. Ask one that
            was trained on another table with `Selector.choose`.

    Returns:
        The choice, with each method's expected regret and its interval.

    Raises:
        InputError: If an argument is bad or missing, or no method is left to choose.

    Example:
        >>> import tuner
        >>> tuner.select("a2000-1500-400", ratio=0.3, time=2).method
        'guided'
        >>> papers = ["exact", "cmsa_r", "cmsa_s"]
        >>> tuner.select(n=3000, m=600, k=1800, ratio=0.2, time=2, among=papers)
        Choice(method='exact', label='exact', is_fallback=False)
    """
    limit = limit_of(time, work)

    if instance is None:
        if budget is not None:
            cause = " needs an instance's costs; with sizes, give only "
            raise InputError(Argument("budget"), cause, Argument("ratio"))

        return answer(model, {"n": n, "m": m, "k": k, "ratio": ratio}, limit, among, within)

    if any(size is not None for size in (n, m, k)):
        sizes = (Argument("n"), ", ", Argument("m"), " and ", Argument("k"))
        raise InputError("give an instance or ", *sizes, ", not both")

    problem = as_instance(instance)
    features = features_of(problem, problem.budget_for(ratio, budget))

    return answer(model, features, limit, among, within)
