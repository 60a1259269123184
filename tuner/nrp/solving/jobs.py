"""Our solvers as jobs for the supervisor.

Compiled code is imported inside `run`: for start-up time, and so that a failure to load it is
reported as the job's.
"""

from dataclasses import dataclass, field
from typing import ClassVar

from cmsa.limits.reports import Limits
from cmsa.methods import Method, run_method
from instances.model import Instance
from tuner.execution.jobs import Channel
from tuner.nrp.solving.kernel_cache import cache_environment, compiling_notice
from tuner.space.values import Params
from tuner.study.limits import Limit


def solver_limits(limit: Limit, iterations: int | None = None, threads: int = 1) -> Limits:
    """All that a solver and its supervisor are told."""
    if limit.is_counted:
        return Limits.of_work(limit.amount, iterations, threads)

    return Limits(limit.amount, iterations, threads)


@dataclass(frozen=True, kw_only=True)
class _CompiledJob:
    instance: Instance
    limits: Limits
    seed: int
    notice: str = field(default_factory=compiling_notice)  # the child cannot tell a lasting cache

    process_key: ClassVar[str] = "solvers"

    @property
    def allowance(self) -> float:
        """A solver is promised back within 1.05 × its limit + 0.1 s."""
        return 1.04 * self.limits.seconds + 0.05

    def environment(self) -> dict[str, str]:
        return cache_environment()


@dataclass(frozen=True, kw_only=True)
class SolverJob(_CompiledJob):
    budget: int
    method: Method
    params: Params  # resolved

    def run(self, channel: Channel) -> tuple[str, None]:
        from tuner.nrp.solving.compiling import watching_compiles

        with watching_compiles(lambda: channel.notify(self.notice)):
            self.method.warm_up(self.params)

        channel.start(measure_pace=self.limits.work is None)
        stop = run_method(
            self.instance,
            self.budget,
            self.method,
            self.params,
            self.limits,
            self.seed,
            channel.report,
        )
        return stop, None


@dataclass(frozen=True, kw_only=True)
class FrontJob(_CompiledJob):
    def run(self, channel: Channel) -> tuple[str, None]:
        from cmsa.front.search import compile_front, search_front
        from tuner.nrp.solving.compiling import watching_compiles

        with watching_compiles(lambda: channel.notify(self.notice)):
            compile_front()

        channel.start()
        stop = search_front(self.instance, self.limits.seconds, self.seed, channel.report)
        return stop, None
