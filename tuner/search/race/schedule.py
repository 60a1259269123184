"""How a race shares out its runs."""

import math
from dataclasses import dataclass

from tuner.study.tuning import MIN_INSTANCES

_RUNS_PER_INSTANCE = 16  # at least; the race leaves out the instances that it cannot pay for
_BLOCKS_PER_RUN = 0.05  # so the default, which runs on every block, takes this share of the runs

_ROUND_SIZE_DIVISOR = 2.5  # of the square root of `max_runs`
_MIN_ROUND_SIZE = 4
_MAX_ROUND_SIZE = 30
_DESIGN_FACTOR = 4  # times the round's size, or the number of parameters if that is more

# However noisy the runs are, they are spread over about so many candidates.
_MIN_CANDIDATES = 120
_MAX_CANDIDATES = 1000
_MATURITY_FACTOR = 3  # times a candidate's first runs

_FINAL_TAKES_ONE_IN = 6  # runs
_MAX_EXTRA_SEEDS = 100
_FIRST_EXPLORATION_WEIGHT = 3.0  # standard deviations


@dataclass(frozen=True)
class Schedule:
    max_runs: int
    instance_count: int
    is_deterministic: bool = False

    @property
    def block_count(self) -> int:
        """Before the final: some of the instances, or the same number of seeds for them all."""
        affordable = max(MIN_INSTANCES, self.max_runs // _RUNS_PER_INSTANCE)
        if self.is_deterministic or affordable <= self.instance_count:
            return min(affordable, self.instance_count)

        seeds = round(_BLOCKS_PER_RUN * self.max_runs / self.instance_count)
        return self.instance_count * max(1, seeds)

    @property
    def max_seeds(self) -> int:
        """For an instance, where the final has runs to spare."""
        if self.is_deterministic:
            return 1

        return self.block_count // self.instance_count + _MAX_EXTRA_SEEDS

    def first_runs(self, noise_ratio: float = 0.0) -> int:
        """That a new candidate gets: more, the more of a run's variance is noise."""
        fewest = max(1, self.max_runs // _MAX_CANDIDATES)
        most = max(1, self.max_runs // _MIN_CANDIDATES)

        # With this many, a candidate's mean is about as much signal as noise.
        wanted = round(noise_ratio)
        return min(max(wanted, fewest), most, self.block_count)

    def round_size(self, first_runs: int = 1) -> int:
        """The new candidates in a round."""
        size = round(math.sqrt(self.max_runs / first_runs) / _ROUND_SIZE_DIVISOR)
        return min(max(size, _MIN_ROUND_SIZE), _MAX_ROUND_SIZE)

    def design_size(self, parameter_count: int, block_count: int) -> int:
        """The candidates of the first round."""
        wanted = _DESIGN_FACTOR * max(self.round_size(), parameter_count)

        # The default and one finalist must run on every block. Half of the rest may go here.
        affordable = (self.max_runs - 2 * block_count) // 2 + 1
        return min(wanted, affordable)

    def mature_runs(self, first_runs: int, block_count: int) -> int:
        """With this many a candidate is mature: it stops racing, and may become the incumbent."""
        return min(_MATURITY_FACTOR * first_runs, block_count)

    def final_reserve(self, block_count: int) -> int:
        """The runs that are kept for the final: enough for one or two candidates on every block."""
        share = self.max_runs // _FINAL_TAKES_ONE_IN
        return min(max(share, block_count), 2 * block_count)

    def exploration_weight(self, runs_spent: int) -> float:
        """It falls to 0 as the runs are used up."""
        return _FIRST_EXPLORATION_WEIGHT * (1 - runs_spent / self.max_runs)
