"""A finished run, as the store keeps it."""

from dataclasses import dataclass, field

from tuner.execution.jobs import CUT_SHORT, FINISHED
from tuner.space.values import Params


@dataclass(frozen=True)
class Row:
    """A failed run has no score. The fields, in this order, are the store's columns."""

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
    worker: str | None = None  # a cluster worker's address; None for the coordinator's machine

    @property
    def limit(self) -> float | None:
        """In seconds or in units of work; None where the target was told no limit."""
        return self.time or self.work

    @property
    def spent(self) -> float:
        """On the clock that limited the run, so that a counted study never reads the wall's."""
        return self.seconds if self.work_spent is None else self.work_spent

    @property
    def remark(self) -> str:
        """What is doubtful about the score of a run that finished."""
        return self.output if self.stop == FINISHED else ""

    @property
    def kind_of_remark(self) -> str:
        return self.remark.partition(":")[0]

    @property
    def repeatable(self) -> bool:
        return is_repeatable(self.work, self.stop)


def is_repeatable(work_limit: float | None, stop: str) -> bool:
    """Whether a run was counted, and came to its own end."""
    return work_limit is not None and stop not in CUT_SHORT
