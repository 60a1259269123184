"""The winner against the default on the test instances."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from tuner.space.values import Params
from tuner.statistics import (
    ALPHA,
    Estimate,
    Floats,
    exact_wilcoxon,
    hodges_lehmann,
    relative_gains,
)
from tuner.wording import short_repr

_FAILURE = 3.0  # beyond any relative gain, so that a failure is the largest loss


@dataclass(frozen=True, repr=False)
class Comparison:
    """A class's winner against the default, on the same test instances and seeds.

    The unit is the instance, whose seeds are averaged first. Where one side failed more often on
    an instance, that counts as its largest loss.

    Attributes:
        tuned: The winner's mean score over the instances on which no run failed; None if there
            are no such instances.
        default: The default's mean score over the same instances.
        pairs: The number of test instances.
        p_value: Of the exact two-sided Wilcoxon signed-rank test on the instances' gains.
        p_adjusted: The p-value after Holm's correction for the study's other classes.
        gain: The typical gain on an instance (the Hodges–Lehmann estimate), as a fraction. It is
            positive where tuning helped, whether scores are maximised or minimised.
        gain_interval: The gain's 95 % interval, for this class alone; None with fewer than six
            instances.
        gain_basis: What the gain is a fraction of: "default" for the default's score, or "larger"
            for the larger magnitude in each pair, where scores meet zero or runs failed.
        wins: The instances on which the winner did better.
        losses: The instances on which the default did better.
        failures: The test runs that failed, on both sides together.

    Example:
        >>> import tuner
        >>> test = tuner.tune("examples/bowl/study.toml").classes["all"].test
        >>> test.verdict, test.wins, test.losses, test.p_value
        ('better', 8, 0, 0.0078125)
    """

    tuned: float | None
    default: float | None
    pairs: int
    p_value: float
    p_adjusted: float
    gain: float
    gain_interval: tuple[float, float] | None
    gain_basis: Literal["default", "larger"]
    wins: int
    losses: int
    failures: int

    @property
    def verdict(self) -> str:
        """One of "better", "worse" and "no significant difference", by `p_adjusted` at 0.05."""
        if self.p_adjusted >= ALPHA or self.gain == 0:
            return "no significant difference"

        return "better" if self.gain > 0 else "worse"

    def __repr__(self) -> str:
        return short_repr(self, ["verdict", "gain", "p_adjusted", "pairs"])


@dataclass(frozen=True)
class Winner:
    """The configuration that won a class's race on the training instances.

    Attributes:
        params: Its values of the tuned parameters that apply, without those that were held fixed.
        is_default: Whether it is the default, because nothing beat that.
        test: How it then did against the default on the test instances.

    Example:
        >>> import tuner
        >>> winner = tuner.tune("examples/bowl/study.toml").classes["all"]
        >>> round(winner.params["x"], 1), winner.is_default, winner.test.verdict
        (0.3, False, 'better')
    """

    params: Params
    is_default: bool
    test: Comparison


def compare(tuned: Floats, default: Floats, sign: int) -> Comparison:
    """Test two tables of scores by instance and seed, in which a failed run is NaN.

    `sign` is 1 where higher is better, and otherwise −1. `p_adjusted` is left equal to `p_value`,
    for the caller to correct across the classes.
    """
    gains = instance_gains(tuned, default, sign)
    p_value = exact_wilcoxon(gains)

    tuned_means = tuned.mean(axis=1)
    default_means = default.mean(axis=1)
    is_sound = ~np.isnan(tuned_means + default_means)

    has_ratios = _have_one_sign(np.concatenate([tuned_means, default_means]))
    if has_ratios:
        gain = _gain_over_default(tuned_means, default_means, sign)
    else:
        gain = hodges_lehmann(gains)

    return Comparison(
        tuned=_mean_if_any(tuned_means[is_sound]),
        default=_mean_if_any(default_means[is_sound]),
        pairs=len(gains),
        p_value=p_value,
        p_adjusted=p_value,
        gain=gain.value,
        gain_interval=gain.interval,
        gain_basis="default" if has_ratios else "larger",
        wins=int((gains > 0).sum()),
        losses=int((gains < 0).sum()),
        failures=int(np.isnan(tuned).sum() + np.isnan(default).sum()),
    )


def instance_gains(tuned: Floats, default: Floats, sign: int) -> Floats:
    """One relative gain for each instance, from the same arguments as `compare`."""
    is_sound = ~np.isnan(tuned + default)
    sound_seeds = np.maximum(is_sound.sum(axis=1), 1)

    tuned_means = np.where(is_sound, tuned, 0).sum(axis=1) / sound_seeds
    default_means = np.where(is_sound, default, 0).sum(axis=1) / sound_seeds
    gains = sign * relative_gains(tuned_means, default_means)

    extra_failures = np.isnan(tuned).sum(axis=1) - np.isnan(default).sum(axis=1)
    return np.where(extra_failures == 0, gains, -_FAILURE * np.sign(extra_failures))


def _have_one_sign(scores: Floats) -> bool:
    """False if any is 0 or NaN."""
    return bool((scores > 0).all() or (scores < 0).all())


def _gain_over_default(tuned: Floats, default: Floats, sign: int) -> Estimate:
    """As a share of the default's score, by way of log ratios, which rank as the gains do."""
    log_ratio = hodges_lehmann(np.log(tuned / default))

    # Among negative scores, a ratio above 1 is a lower score.
    direction = sign * int(np.sign(default[0]))

    def as_gain(logarithm: float) -> float:
        return direction * float(np.expm1(logarithm)) + 0.0  # the sum turns −0.0 into 0.0

    if log_ratio.interval is None:
        return Estimate(as_gain(log_ratio.value), None)

    low, high = sorted(as_gain(end) for end in log_ratio.interval)
    return Estimate(as_gain(log_ratio.value), (low, high))


def _mean_if_any(scores: Floats) -> float | None:
    return float(scores.mean()) if len(scores) else None
