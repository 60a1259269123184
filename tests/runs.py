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

    reports = []
    run_method(
        instance,
        budget,
        method_named(method),
        resolve(method, params),
        limits,
        seed,
        reports.append,
    )
    return reports


def assert_sound(instance, budget, reports, best):
    for report in reports:
        assert report.value <= best <= (best if report.bound is None else report.bound)
        if report.built is not None:
            solution = solution_from(
                instance, np.unpackbits(report.built, count=instance.n).astype(bool)
            )
            assert (find_faults(instance, budget, solution), solution.value) == ([], report.value)
