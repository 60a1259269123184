"""The winner against the default on the test instances."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from tuner.space.values import Params
from tuner.statistics import (
    ALPHA,
    Estimate,
    Floats,
    exact_wilcoxon,
    hodges_lehmann,
    holm,
    is_tie,
    mean_difference,
    rank_biserial,
    relative_gains,
    sign_flip_test,
    wins_and_losses,
)
from tuner.study.aggregate import Aggregate
from tuner.wording import short_repr

GainBasis = Literal["default", "larger"]


@dataclass(frozen=True, repr=False)
class Comparison:
    """A class's winner against the default, on the same test instances and seeds.

    The unit is the instance, whose seeds are averaged first. Where one side failed more often on
    an instance, the test ranks that as its largest loss. The means and the gain rest on the sound
    instances alone: those on which no run failed.

    Attributes:
        tuned: The winner's mean score over the sound instances; None if there are none.
        default: The default's mean score over the same instances.
        pairs: The number of test instances.
        p_value: Of the exact two-sided Wilcoxon signed-rank test on the instances' gains.
        p_adjusted: The p-value after Holm's correction for the study's other classes.
        gain: The typical gain on a sound instance (the Hodges–Lehmann estimate), as a fraction;
            NaN if there are none. It is positive where tuning helped, whether scores are
            maximised or minimised.
        gain_interval: The gain's 95 % interval, for this class alone; None with fewer than six
            sound instances.
        gain_basis: What the gain is a fraction of: "default" for the default's score, or "larger"
            for the larger magnitude in each pair, where scores meet zero.
        wins: The instances on which the winner did better.
        losses: The instances on which the default did better.
        failures: The test runs that failed, on both sides together.
        tuned_failures: The winner's test runs that failed.
        default_failures: The default's test runs that failed.
        unsound_pairs: The instances on which a run failed.
        effect_size: The test's rank-biserial correlation: 1 if the winner won every instance that
            is not tied, and −1 if it lost them all.
        speedup: In a study for speed, the default's typical runtime over the winner's, with a
            time-out counted as the cut-off; otherwise None.
        speedup_interval: Its 95 % interval; None with fewer than six sound instances.
        tuned_timeouts: In a study for speed, the winner's test runs that met the cut-off. They
            have the penalty as their score, and have not failed. Otherwise None.
        default_timeouts: The same for the default.
        aggregate: "relative", or "mean" for a study of the plain mean. The p-value is then that of
            the permutation test of the mean difference, `gain` is that difference as a fraction
            of the default's mean, and `effect_size` is the differences' sum over that of their
            sizes.

    Example:
        >>> import tuner
        >>> test = tuner.tune("examples/bowl/study.toml").classes["all"].test
        >>> test.verdict, test.wins, test.ties, test.losses, test.p_value
        ('better', 8, 0, 0, 0.0078125)
    """

    tuned: float | None
    default: float | None
    pairs: int
    p_value: float
    p_adjusted: float
    gain: float
    gain_interval: tuple[float, float] | None
    gain_basis: GainBasis
    wins: int
    losses: int
    failures: int
    tuned_failures: int = 0
    default_failures: int = 0
    unsound_pairs: int = 0
    effect_size: float | None = None
    speedup: float | None = None
    speedup_interval: tuple[float, float] | None = None
    tuned_timeouts: int | None = None
    default_timeouts: int | None = None
    aggregate: str = "relative"

    @property
    def ties(self) -> int:
        """The instances on which neither side did better."""
        return self.pairs - self.wins - self.losses

    @property
    def is_behind(self) -> bool:
        """Whether the test leans towards the default, significantly or not."""
        if self.effect_size is None:  # built from the figures of an older best.json
            return (self.gain or self.wins - self.losses) < 0

        return self.effect_size < 0

    @property
    def verdict(self) -> str:
        """One of "better", "worse" and "no significant difference", by `p_adjusted` at 0.05."""
        if self.p_adjusted >= ALPHA:
            return "no significant difference"

        return "worse" if self.is_behind else "better"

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
        >>> round(winner.params["x"], 1), winner.is_default, winner.recommended
        (0.3, False, 'tuned')
    """

    params: Params
    is_default: bool
    test: Comparison

    @property
    def recommended(self) -> Literal["tuned", "default"]:
        """Which parameters to use: "tuned" for these, or "default" if they fell behind it."""
        if self.is_default or self.test.is_behind:
            return "default"

        return "tuned"


def compare(
    tuned: Floats, default: Floats, sign: int, aggregate: Aggregate = Aggregate.RELATIVE
) -> Comparison:
    """Test two tables of scores by instance and seed, in which a failed run is NaN.

    `sign` is 1 where higher is better, and otherwise −1. `p_adjusted` is left equal to `p_value`,
    until `corrected` has seen all classes.
    """
    gains = instance_gains(tuned, default, sign)
    p_value = exact_wilcoxon(gains)
    wins, losses = wins_and_losses(gains)

    is_sound = ~np.isnan(tuned + default).any(axis=1)
    tuned_means = tuned[is_sound].mean(axis=1)
    default_means = default[is_sound].mean(axis=1)
    gain, gain_basis = _typical_gain(tuned_means, default_means, sign)

    tuned_failures = int(np.isnan(tuned).sum())
    default_failures = int(np.isnan(default).sum())

    comparison = Comparison(
        tuned=_mean_if_any(tuned_means),
        default=_mean_if_any(default_means),
        pairs=len(gains),
        p_value=p_value,
        p_adjusted=p_value,
        gain=gain.value,
        gain_interval=gain.interval,
        gain_basis=gain_basis,
        wins=wins,
        losses=losses,
        failures=tuned_failures + default_failures,
        tuned_failures=tuned_failures,
        default_failures=default_failures,
        unsound_pairs=int((~is_sound).sum()),
        effect_size=rank_biserial(gains),
    )
    if aggregate is Aggregate.MEAN:
        return _of_the_mean(comparison, tuned, default, sign)

    return comparison


def corrected(winners: Mapping[str, Winner]) -> dict[str, Winner]:
    """Each class's winner, with Holm's correction across the classes in its test."""
    adjusted = holm([winner.test.p_value for winner in winners.values()])

    with_correction = {}
    for (name, winner), p_adjusted in zip(winners.items(), adjusted, strict=True):
        test = replace(winner.test, p_adjusted=p_adjusted)
        with_correction[name] = replace(winner, test=test)

    return with_correction


def instance_gains(tuned: Floats, default: Floats, sign: int) -> Floats:
    """One relative gain for each instance, from the same arguments as `compare`.

    It is ∞ where the default failed more often, and −∞ where the winner did.
    """
    gains = sign * relative_gains(*_means_over_sound_seeds(tuned, default))

    extra_failures = np.isnan(tuned).sum(axis=1) - np.isnan(default).sum(axis=1)
    gains[extra_failures > 0] = -np.inf
    gains[extra_failures < 0] = np.inf
    return gains


def _means_over_sound_seeds(tuned: Floats, default: Floats) -> tuple[Floats, Floats]:
    is_sound = ~np.isnan(tuned + default)
    sound_seeds = np.maximum(is_sound.sum(axis=1), 1)

    tuned_means = np.where(is_sound, tuned, 0).sum(axis=1) / sound_seeds
    default_means = np.where(is_sound, default, 0).sum(axis=1) / sound_seeds
    return tuned_means, default_means


def _of_the_mean(test: Comparison, tuned: Floats, default: Floats, sign: int) -> Comparison:
    """The test and the gain anew, on plain differences. A failure counts as the largest of them."""
    tuned_means, default_means = _means_over_sound_seeds(tuned, default)
    gains = instance_gains(tuned, default, sign)
    differences = np.where(is_tie(gains), 0.0, sign * (tuned_means - default_means))

    largest = np.abs(differences).max() or 1.0
    tested = np.where(np.isinf(gains), np.sign(gains) * largest, differences)

    p_value = sign_flip_test(tested)
    effect_size = float(tested.sum() / (np.abs(tested).sum() or 1.0))
    test = replace(
        test, p_value=p_value, p_adjusted=p_value, effect_size=effect_size, aggregate="mean"
    )
    if test.tuned is None or test.default is None:
        return test

    basis: GainBasis = "default"
    unit = abs(test.default)
    if test.tuned * test.default <= 0:
        basis = "larger"
        unit = max(abs(test.tuned), unit) or 1.0

    is_sound = ~np.isnan(tuned + default).any(axis=1)
    gain = mean_difference(differences[is_sound] / unit + 0.0)  # the sum turns −0.0 into 0.0
    return replace(test, gain=gain.value, gain_interval=gain.interval, gain_basis=basis)


def _typical_gain(tuned: Floats, default: Floats, sign: int) -> tuple[Estimate, GainBasis]:
    """From each side's mean score on each sound instance."""
    if len(tuned) == 0:
        return Estimate(math.nan, None), "default"

    scores = np.concatenate([tuned, default])
    if (scores > 0).all() or (scores < 0).all():
        return _gain_over_default(tuned, default, sign), "default"

    gains = sign * relative_gains(tuned, default) + 0.0  # the sum turns −0.0 into 0.0
    return hodges_lehmann(gains), "larger"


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
