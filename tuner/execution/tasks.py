"""One run of a study: what a worker gets, and the row that it gives back."""

import hashlib
import json
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from cmsa.parameters import Params, resolve
from instances.features import features_of
from tuner.execution.idle import borrowed_supervisor
from tuner.execution.jobs import CommandJob, Ending, FunctionJob, Job, SolverJob
from tuner.execution.results import Recorder, is_repeatable, result_of
from tuner.study.sources import Source
from tuner.study.targets import Target
from tuner.version import version

_TRACE_POINTS = 60


@dataclass(frozen=True)
class Task:
    cls: str
    phase: str
    label: str
    source: Source
    target: Target
    params: Params  # on top of the target's fixed ones
    seed: int
    ratio: float | None = None
    budget: float | None = None
    folder: str = "."

    @cached_property
    def key(self) -> str:
        """What makes two runs of one study the same run."""
        label = "" if self.phase in ("train", "test") else self.label
        parts = [self.cls, self.phase, label, self.source.digest, self.params, self.seed, self.ratio, self.target.time]
        if self.target.work is not None:  # only then, so that timed runs keep the keys that they were stored under
            parts.append(self.target.work)

        return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:24]


@dataclass(frozen=True)
class Row:
    """A finished run. A failed one has no score."""

    key: str
    cls: str
    phase: str
    instance: str
    ratio: float | None
    budget: float | None
    time: float | None
    seed: int
    label: str
    method: str
    params: Params
    score: float | None
    seconds: float
    status: str
    stop: str
    version: str
    iterations: int | None = None
    bound: float | None = None
    features: dict[str, float] = field(default_factory=dict)
    trace: list[list[float]] = field(default_factory=list)  # pairs of `spent` so far and value
    output: str = ""
    work: float | None = None  # the limit, in place of `time`
    work_spent: float | None = None
    pace: float | None = None

    @property
    def limit(self) -> float | None:
        """In seconds or in units of work; None for a user's own target."""
        return self.time or self.work

    @property
    def spent(self) -> float:
        """On the clock that limited the run, so that nothing in a counted study depends on the wall's."""
        return self.seconds if self.work_spent is None else self.work_spent

    @property
    def repeatable(self) -> bool:
        return is_repeatable(self.work, self.stop)


def derived_seed(*parts: object) -> int:
    """A seed under 2^31, which any target can take, fixed by its parts on every machine."""
    return int.from_bytes(hashlib.sha256(json.dumps(parts).encode()).digest()[:4], "little") >> 1


def perform(task: Task, is_cancelled: Callable[[], bool], visit: str) -> Row:
    measured = _solve(task, is_cancelled) if task.target.method else _call(task, is_cancelled, visit)
    return Row(
        key=task.key,
        cls=task.cls,
        phase=task.phase,
        instance=task.source.name,
        ratio=task.ratio,
        time=task.target.time,
        work=task.target.work,
        seed=task.seed,
        label=task.label,
        method=task.target.name,
        version=version(),
        **measured,
    )


def _solve(task: Task, is_cancelled: Callable[[], bool]) -> dict[str, Any]:
    target, instance = task.target, task.source.instance()
    assert target.method is not None and target.limit is not None

    budget = instance.budget_for(task.ratio, task.budget)
    params = resolve(target.method, target.params | task.params)
    limits = target.limit.for_solver(target.iterations)
    job = SolverJob(instance, budget, target.method, params, limits, task.seed)

    ending, recorder = _supervise(job, is_cancelled)
    assert recorder is not None
    result = result_of(job, recorder, ending)

    gains = list({point.value: [point.spent, point.value] for point in reversed(result.trace)}.values())
    return {
        "budget": result.budget,
        "params": params,
        "score": result.value if result.trace else None,  # a solver that never started has not scored 0
        "seconds": result.seconds,
        "status": result.status if result.trace else "failed",
        "stop": result.stop,
        "iterations": result.iterations,
        "bound": result.bound,
        "features": features_of(instance, budget),
        "trace": gains[:: max(1, math.ceil(len(gains) / _TRACE_POINTS))][::-1],
        "output": result.output if result.stop == "crashed" else "",
        "work_spent": result.work,
        "pace": result.pace,
    }


def _call(task: Task, is_cancelled: Callable[[], bool], visit: str) -> dict[str, Any]:
    target, params = task.target, task.target.params | task.params
    job: Job
    if target.python:
        job = FunctionJob(target.python, task.folder, params, task.source.location, task.seed, target.timeout, visit)
    else:
        job = CommandJob(target.arguments(params, task.source.location, task.seed), task.folder, target.timeout)
    ending, _ = _supervise(job, is_cancelled)
    stop = "timeout" if ending.stop == "killed" else ending.stop
    if stop == "finished" and (ending.result is None or not math.isfinite(ending.result)):
        stop = "no_number" if ending.result is None else "not_finite"
    is_ok = stop == "finished"
    return {
        "budget": task.budget,
        "params": params,
        "score": ending.result if is_ok else None,
        "seconds": round(ending.seconds, 4),
        "status": "ok" if is_ok else "failed",
        "stop": stop,
        "output": "" if is_ok else ending.output,
    }


def _supervise(job: Job, is_cancelled: Callable[[], bool]) -> tuple[Ending, Recorder | None]:
    """A run whose process was killed from outside says nothing of its parameters, so it gets a second try."""
    with borrowed_supervisor() as supervisor:
        for _ in range(2):
            recorder = Recorder(job.instance) if isinstance(job, SolverJob) else None
            ending = supervisor.run(job, recorder.record if recorder else lambda _: None, is_cancelled)
            if not ending.was_killed_from_outside:
                break
    return ending, recorder
