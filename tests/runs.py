"""Running a method in this process, and checking all that it reports."""

import numpy as np

from cmsa.limits.reports import Limits
from cmsa.methods import method_named, resolve, run_method
from instances import find_faults
from instances.solution import solution_from


def reports_of(instance, budget, method, iterations=2, threads=1, *, work=None, seed=1, **params):
    """Limited by `work` where it is given, and otherwise by `iterations`."""
    if work is None:
        limits = Limits(60, iterations, threads)
    else:
        limits = Limits.of_work(work, threads=threads)

    resolved = resolve(method, params)
    reports = []
    run_method(instance, budget, method_named(method), resolved, limits, seed, reports.append)
    return reports


def assert_sound(instance, budget, reports, best):
    """No value passes `best`, no bound is under it, and each release is what its report claims."""
    for report in reports:
        assert report.value <= best
        assert report.bound is None or report.bound >= best

        if report.built is not None:
            built = np.unpackbits(report.built, count=instance.n).astype(bool)
            solution = solution_from(instance, built)
            assert find_faults(instance, budget, solution) == []
            assert solution.value == report.value
