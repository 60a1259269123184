"""The one place that handles deadlines, crashes and Ctrl-C."""

import logging
import queue
import time
from collections.abc import Callable
from typing import Any

from tuner.execution.jobs import CRASHED, INTERRUPTED, KILLED, Ending, Job, MessageKind
from tuner.execution.pace import Probe, Reading
from tuner.execution.process import ChildProcess
from tuner.execution.quotas import UNLIMITED, Quota

_POLL_SECONDS = 0.05
_LEAST_WAIT_SECONDS = 0.005
_START_SECONDS = 600  # for imports and compiling, before a job's own clock starts

_logger = logging.getLogger(__name__)


class _Timing:
    """A job's deadline, seconds and pace, as its messages arrive."""

    def __init__(self, allowance: float) -> None:
        self._allowance = allowance
        self._deadline = time.monotonic() + _START_SECONDS
        self._started: float | None = None
        self._probe: Probe | None = None
        self._latest: Reading | None = None

    @property
    def seconds(self) -> float:
        if self._started is None:
            return 0.0

        return time.monotonic() - self._started

    @property
    def seconds_left(self) -> float:
        return self._deadline - time.monotonic()

    @property
    def pace(self) -> float | None:
        if self._probe is None or self._latest is None:
            return None

        return self._probe.pace_until(self._latest)

    def start(self, probe: Probe | None) -> None:
        self._probe = probe
        self._started = time.monotonic()
        self._deadline = self._started + self._allowance

    def record(self, reading: Reading | None) -> None:
        self._latest = reading or self._latest


class _Meter:
    """Holds a job to its quota, from the start of its clock."""

    def __init__(self, child: ChildProcess, quota: Quota) -> None:
        self._child = child
        self._quota = quota
        self._cpu_before: float | None = None

    def start(self) -> None:
        if self._quota.is_limited:
            self._cpu_before = self._child.usage(self._quota.memory).cpu_seconds

    def overrun(self) -> str | None:
        if self._cpu_before is None:
            return None

        usage = self._child.usage(self._quota.memory)
        own_cpu_seconds = usage.cpu_seconds - self._cpu_before
        return self._quota.exceeded_by(usage._replace(cpu_seconds=own_cpu_seconds))


class Supervisor:
    """Runs one job at a time in a long-lived child, which it replaces after a kill or a crash."""

    def __init__(self) -> None:
        self._child: ChildProcess | None = None
        self._process_key: str | None = None
        self._is_child_ready = False  # whether it ended its last job by itself

    def run(
        self,
        job: Job,
        on_report: Callable[[Any], None],
        is_cancelled: Callable[[], bool],
        quota: Quota = UNLIMITED,
    ) -> Ending:
        """Run a job until it ends, meets its deadline or its quota, or is cancelled.

        Args:
            job: What to run.
            on_report: Called with each of its reports.
            is_cancelled: Asked several times a second.
            quota: What its process and that one's descendants may use.

        Returns:
            How the job ended. A crash or Ctrl-C is an ending too, and raises nothing.
        """
        try:
            child = self._child_for(job)
        except OSError as error:
            return Ending(CRASHED, 0.0, output=f"no process could be started: {error}")

        timing = _Timing(job.allowance)
        self._is_child_ready = False

        try:
            child.submit(job)
            stop, result = self._follow(
                child, timing, _Meter(child, quota), on_report, is_cancelled
            )
        except KeyboardInterrupt:
            stop = INTERRUPTED
            result = None
        finally:
            if not self._is_child_ready:
                timing.record(child.reading())  # a backend that hangs has long sent none
                child.kill()  # reaped later: freeing a large process would miss the deadline

        return Ending(
            stop=stop,
            seconds=timing.seconds,
            result=result,
            output=child.output(),
            was_killed_from_outside=stop == CRASHED and child.was_killed,
            pace=timing.pace,
        )

    def close(self) -> None:
        if self._child is not None:
            self._child.close()
            self._child = None

    def _child_for(self, job: Job) -> ChildProcess:
        suits_job = self._is_child_ready and job.process_key == self._process_key
        if self._child is not None and suits_job and self._child.is_alive:
            return self._child

        self.close()
        self._child = ChildProcess(job.environment())
        self._process_key = job.process_key
        return self._child

    def _follow(
        self,
        child: ChildProcess,
        timing: _Timing,
        meter: _Meter,
        on_report: Callable[[Any], None],
        is_cancelled: Callable[[], bool],
    ) -> tuple[str, Any]:
        """Take the child's messages until there is a reason to stop, and perhaps a result."""
        while not is_cancelled():
            # It looks even past the deadline: if we were held up, what was sent in time counts.
            patience = min(max(timing.seconds_left, _LEAST_WAIT_SECONDS), _POLL_SECONDS)
            try:
                message = child.messages.get(timeout=patience)
            except queue.Empty:
                if timing.seconds_left < 0:
                    _logger.debug("killing a run at its deadline, after %.2f s", timing.seconds)
                    return KILLED, None
                if overrun := meter.overrun():
                    return overrun, None
                continue

            timing.record(message.reading)
            match message.kind:
                case MessageKind.NOTICE:
                    _logger.info("%s", message.payload)
                case MessageKind.START:
                    timing.start(message.payload)
                    meter.start()
                case MessageKind.REPORT:
                    on_report(message.payload)
                case MessageKind.END:
                    self._is_child_ready = True
                    return message.payload
                case MessageKind.DIED:
                    return CRASHED, None

        return INTERRUPTED, None
