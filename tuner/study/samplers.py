"""A study's choice of sampler: a name, or from Python any of Optuna's sampler objects."""

from typing import TYPE_CHECKING, Any, TypeAlias

from instances.files.errors import InputError, unknown

if TYPE_CHECKING:
    from optuna.samplers import BaseSampler

OUR_SAMPLER = "auto"
SAMPLER_NAMES = (OUR_SAMPLER, "tpe", "cmaes", "qmc", "random")

Sampler: TypeAlias = "str | BaseSampler"


def checked_sampler(sampler: Any, place: str | None = None) -> Sampler:
    """`place` is the study's, or None for the argument of `tune`."""
    prefix = "" if place is None else f"{place}: "

    if isinstance(sampler, str):
        if sampler.lower() not in SAMPLER_NAMES:
            raise InputError(prefix + unknown("sampler", sampler, SAMPLER_NAMES))

        return sampler.lower()

    from optuna.samplers import BaseSampler  # start-up time: a dry run needs no Optuna

    if not isinstance(sampler, BaseSampler):
        wanted = f"one of {', '.join(SAMPLER_NAMES)}, or an Optuna sampler"
        raise InputError(f"{prefix}`sampler` must be {wanted}, not {sampler!r:.60}")

    # The race has a surrogate of its own, which our sampler's object only stands for.
    is_ours = type(sampler).__module__.startswith("tuner.")
    return OUR_SAMPLER if is_ours else sampler


def name_of(sampler: Sampler) -> str:
    """What a study stores of it."""
    return sampler if isinstance(sampler, str) else type(sampler).__name__
