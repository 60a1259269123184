"""Asking a selector about an instance, its sizes, or a table of features."""

from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

from instances.files.errors import InputError
from instances.model import check_ratio
from tuner.nrp.selection.selector import Choice, Selector
from tuner.study.limits import Limit

Model = Selector | str | Path | None


def choose_runnable(
    model: Model,
    features: Mapping[str, float | None],
    limit: Limit,
    among: Sequence[str] | None = None,
) -> Choice:
    """A choice that `solve` can run under this limit. It takes, returns and raises as `select` does."""
    selector = selector_for(model)
    if not selector.is_nrp:
        raise InputError(
            f"{model}: was trained on another table, so it answers only `select --features`"
        )

    query = {**features, "time": limit.amount}
    check_query(query)
    return selector.choose(query, among, countable=limit.is_counted)


def check_query(features: Mapping[str, float | None]) -> None:
    for name in ("n", "m", "k", "ratio", "time"):
        if (value := features.get(name)) is None:
            raise InputError(
                f"{name} is missing; give an instance, or all of --n, --m, --k and --ratio"
            )
        if name == "ratio":
            check_ratio("--ratio", value)
        elif name == "time":
            Limit(value)
        elif not 0 <= value < 10**15:
            raise InputError(f"{name} must be from 0 to 10^15, not {value}")


def selector_for(model: Model) -> Selector:
    if model is None:
        return _shipped()
    return model if isinstance(model, Selector) else Selector.load(model)


@cache
def _shipped() -> Selector:
    return Selector.load()
