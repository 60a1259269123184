"""The machine's pace during a run: the speed of a core, times the share of it that the run got.

The speed comes from a small fixed probe, timed by CPU time, so neither the instance, the method
nor the load moves it.
"""

import os
import statistics
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np

_PROBE_SECONDS = 0.0019  # of CPU time on a 2.6 GHz Xeon, whose pace is thus 1
_PROBE_SIZE = 10_000
_DIVISION_PASSES = 12
_TRIES = 3  # the quickest counts, since the first finds the caches cold

# A core's speed flickers, so a run takes the median of the latest samples.
_LEAST_SAMPLES = 3
_SAMPLE_LIFE_SECONDS = 20

# Even an idle machine holds a process up for a time slice now and then, which would halve a very
# short run's share.
_FORGIVEN_SECONDS = 0.01


@dataclass(frozen=True)
class Reading:
    """A process's CPU time and the wall's time at one moment, in seconds."""

    cpu: float
    wall: float

    @classmethod
    def now(cls) -> Self:
        """The reading of this process."""
        return cls(time.process_time(), time.monotonic())

    @classmethod
    def of_process(cls, pid: int) -> Self | None:
        """The reading of another process; None where it is gone, or the system has no /proc."""
        try:
            status = Path(f"/proc/{pid}/stat").read_bytes()
        except OSError:
            return None

        # proc(5): utime and stime are the 12th and 13th fields after the name, which is any text.
        fields = status.rpartition(b")")[2].split()
        ticks = int(fields[11]) + int(fields[12])
        return cls(ticks / os.sysconf("SC_CLK_TCK"), time.monotonic())


@dataclass(frozen=True)
class Probe:
    """The core's speed just before a run, and the reading from which the run's share counts."""

    speed: float
    since: Reading

    def pace_until(self, end: Reading) -> float:
        """The pace from the probe's start to `end`. Several threads count as one core."""
        cpu = end.cpu - self.since.cpu
        wall = end.wall - self.since.wall
        waited = wall - cpu - _FORGIVEN_SECONDS

        share = 1.0
        if waited > 0:
            share = max(1 - waited / wall, 0.0)

        return round(self.speed * share, 3)


@dataclass(frozen=True)
class _Sample:
    taken: float
    speed: float


class Speedometer:
    """Probes the core that this process runs on, in about 6 ms for each run."""

    def __init__(self) -> None:
        self._samples: list[_Sample] = []

    def probe(self) -> Probe:
        """Take a new sample, and more where too few are recent."""
        since = Reading.now()

        self._samples = [
            sample for sample in self._samples if since.wall - sample.taken < _SAMPLE_LIFE_SECONDS
        ]
        wanted = max(1, _LEAST_SAMPLES - len(self._samples))
        self._samples += [_Sample(since.wall, _sample_speed()) for _ in range(wanted)]

        speed = statistics.median(sample.speed for sample in self._samples)
        return Probe(speed, since)


def _sample_speed() -> float:
    """Time a merge sort and a chain of divisions.

    The sort branches as a solver does, and the divisions follow the clock rate. Neither uses vector
    instructions, which would flatter some processors.
    """
    shuffled = np.random.default_rng(0).random(_PROBE_SIZE)
    ones = np.ones(_PROBE_SIZE)

    durations = []
    for _ in range(_TRIES):
        started = time.thread_time()
        np.argsort(shuffled, kind="stable")
        for _ in range(_DIVISION_PASSES):
            np.divide.accumulate(ones)
        durations.append(time.thread_time() - started)

    # A sandbox's CPU clock may tick too slowly to see the probe at all.
    return _PROBE_SECONDS / (min(durations) or _PROBE_SECONDS)
