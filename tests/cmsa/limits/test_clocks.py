"""The clocks that a run can be limited by."""

from cmsa.limits.clocks import WorkClock
from cmsa.limits.work import Step, charge


def test_a_work_clock_reads_only_what_was_charged_since_it_began():
    charge(Step.SORT, 10**12)
    clock = WorkClock()

    charge(Step.SORT, 1000)

    assert clock.elapsed == Step.SORT.units(1000) > 0
