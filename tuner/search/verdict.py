"""The winner against the default on the test instances."""

from dataclasses import dataclass

import numpy as np

from tuner.space.values import Params
from tuner.statistics import ALPHA, Floats, exact_wilcoxon, hodges_lehmann, relative_gains

_FAILURE = 3.0  # beyond any relative gain, so that a failure is the largest loss


@dataclass(frozen=True)
class Comparison:
    """Means are over the instances on which no run failed. `gain` is a fraction, positive where tuning helped."""

    tuned: float | None
    default: float | None
    pairs: int
    p_value: float
    p_adjusted: float
    gain: float
    gain_interval: tuple[float, float] | None  # 95 %, for this class alone
    gain_basis: (
        str  # "default", or "larger" (magnitude in each pair) where scores meet zero or runs fail
    )
    wins: int
    losses: int
    failures: int

    @property
    def verdict(self) -> str:
        if self.p_adjusted >= ALPHA or self.gain == 0:
            return "no significant difference"
        return "better" if self.gain > 0 else "worse"


@dataclass(frozen=True)
class Winner:
    params: Params
    is_default: bool
    test: Comparison


def instance_gains(tuned: Floats, default: Floats, sign: int) -> Floats:
    """One gain for each instance, from scores by instance and seed in which a failed run is NaN."""
    extra_failures = np.isnan(tuned).sum(axis=1) - np.isnan(default).sum(axis=1)
    both = ~np.isnan(tuned + default)
    means = [
        np.where(both, scores, 0).sum(axis=1) / np.maximum(both.sum(axis=1), 1)
        for scores in (tuned, default)
    ]
    return np.where(
        extra_failures == 0, sign * relative_gains(*means), -_FAILURE * np.sign(extra_failures)
    )


def compare(tuned: Floats, default: Floats, sign: int) -> Comparison:
    """`p_adjusted` is left equal to `p_value`, for the caller to correct across the classes."""
    gains = instance_gains(tuned, default, sign)
    ours, theirs = tuned.mean(axis=1), default.mean(axis=1)
    sound = ~np.isnan(ours + theirs)
    signs = set(np.sign([*ours, *theirs]))
    has_ratios = signs in ({1}, {-1})
    # Where ratios exist, their logarithms rank as the gains do, and give a gain as a share of the default.
    gain, interval = hodges_lehmann(np.log(ours / theirs) if has_ratios else gains)
    if has_ratios:
        towards = sign * int(signs.pop())
        gain, *ends = (
            towards * float(np.expm1(value)) + 0.0 for value in (gain, *(interval or ()))
        )
        interval = (min(ends), max(ends)) if ends else None
    p_value = exact_wilcoxon(gains)
    return Comparison(
        tuned=float(ours[sound].mean()) if sound.any() else None,
        default=float(theirs[sound].mean()) if sound.any() else None,
        pairs=len(gains),
        p_value=p_value,
        p_adjusted=p_value,
        gain=gain,
        gain_interval=interval,
        gain_basis="default" if has_ratios else "larger",
        wins=int((gains > 0).sum()),
        losses=int((gains < 0).sum()),
        failures=int(np.isnan(tuned).sum() + np.isnan(default).sum()),
    )
