"""What the targets share that start a program for each run."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

from tuner.execution.jobs import Job
from tuner.execution.quotas import UNLIMITED, Quota
from tuner.execution.targets.black_box import BlackBoxTarget
from tuner.execution.targets.findings import Finding
from tuner.execution.targets.program_job import ProgramEnding, ProgramJob
from tuner.space.values import Params
from tuner.study.sources import Source
from tuner.study.target import RunContext


@dataclass(frozen=True, kw_only=True)
class ProgramTarget(BlackBoxTarget):
    """A kind says how the program is called, and how its answer is read."""

    @abstractmethod
    def arguments(
        self, params: Params, source: Source, seed: int, timeout: float | None
    ) -> tuple[str, ...]:
        """The line for one run. `params` includes the fixed ones."""

    @property
    @abstractmethod
    def is_answer(self) -> Callable[[str], bool]:
        """Tells the lines of standard output that may hold the score. It is pickled."""

    @abstractmethod
    def interpret(self, result: ProgramEnding, context: RunContext) -> Finding:
        """Of a program that ended by itself, with whatever exit status."""

    def job(self, source: Source, params: Params, seed: int, context: RunContext) -> Job:
        return ProgramJob(
            arguments=self.arguments(params, source, seed, self.timeout_in(context)),
            folder=str(self.folder),
            is_answer=self.is_answer,
            quota=self.quota(context),
            allowance=self.allowance,
        )

    def supervised_quota(self, context: RunContext) -> Quota:
        """The job keeps the quota itself, so that a capped run costs no new supervised process."""
        return UNLIMITED
