"""What a study adds to the plain race."""

from collections.abc import Sequence
from dataclasses import dataclass

from tuner.space.values import Params
from tuner.study.aggregate import Aggregate
from tuner.study.runtime import Runtime


@dataclass(frozen=True)
class RaceRules:
    starts: Sequence[Params] = ()  # they open the initial design
    is_deterministic: bool = False  # an instance then has a single seed
    aggregate: Aggregate = Aggregate.RELATIVE
    runtime: Runtime | None = None
    is_limited_by_seconds: bool = False  # `max_runs` then follows the pace of the runs

    @property
    def is_capping(self) -> bool:
        return self.runtime is not None and self.runtime.capping

    @property
    def default_runs_first(self) -> bool:
        """Whether the initial design must know how long the default takes."""
        return self.is_capping or self.is_limited_by_seconds


PLAIN_RULES = RaceRules()
