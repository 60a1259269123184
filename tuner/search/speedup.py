"""What the test of a study for speed adds: the speed-up, and each side's time-outs."""

import math
from dataclasses import replace

import numpy as np

from tuner.search.verdict import Comparison
from tuner.statistics import Floats, hodges_lehmann


def with_speedup(test: Comparison, tuned: Floats, default: Floats, cutoff: float) -> Comparison:
    """From the tables of scores that `compare` had.

    A time-out counts as the cut-off here. Its penalty is no runtime, and would inflate the ratio.
    """
    test = replace(
        test,
        tuned_timeouts=int((tuned >= cutoff).sum()),
        default_timeouts=int((default >= cutoff).sum()),
    )

    ratios = np.minimum(default, cutoff).mean(axis=1) / np.minimum(tuned, cutoff).mean(axis=1)
    sound_ratios = ratios[~np.isnan(ratios)]
    if len(sound_ratios) == 0:
        return test

    log_ratio = hodges_lehmann(np.log(sound_ratios))
    test = replace(test, speedup=math.exp(log_ratio.value))
    if log_ratio.interval is None:
        return test

    low, high = log_ratio.interval
    return replace(test, speedup_interval=(math.exp(low), math.exp(high)))
