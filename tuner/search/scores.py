"""Scores made comparable within each instance, whatever their sign, offset and scale."""

import numpy as np

from tuner.statistics import Floats


class ScoreTable:
    """Candidates by blocks, where a block is an instance with a seed, and higher is better.

    Block b is on instance b modulo the number of instances. Candidate 0 is the default.
    """

    def __init__(
        self,
        runs: list[list[int]],
        scores: list[float | None],
        shape: tuple[int, int],
        instances: int,
    ):
        rows, columns = np.array(runs, dtype=int).reshape(-1, 2).T
        self.instances = instances
        self.was_run = np.zeros(shape, dtype=bool)
        self.was_run[rows, columns] = True
        self.scores = np.full(shape, np.nan)
        self.scores[rows, columns] = np.array(scores, dtype=float)
        self.has_failed = self.was_run & np.isnan(self.scores)

    def scaled(self) -> Floats:
        """Each score's distance from a good score in its block, in its instance's typical distance."""
        distances = np.full_like(self.scores, np.nan)
        for block, column in enumerate(self.scores.T):
            if len(known := np.sort(column[~np.isnan(column)])):
                distances[:, block] = (
                    column / 2 - known[(3 * len(known)) // 4] / 2
                )  # halved against overflow
        for instance in range(self.instances):
            part = distances[:, instance :: self.instances]
            if len(sizes := np.abs(part[np.abs(part) > 0])):
                with np.errstate(over="ignore"):
                    part /= np.median(sizes)
        return distances.clip(-1e100, 1e100)

    def tamed(self) -> Floats:
        """Scaled scores with their tails drawn in and failures ranked last, for a model to learn from; 0 if not run."""
        tamed = np.nan_to_num((2 * np.arcsinh(self.scaled() / 2)).clip(-4, 3))
        last = tamed.min() - 1
        # A failure that the default escapes drags the candidate's other runs down too, or its good ones would hide it.
        own_failures = (self.has_failed & ~self.has_failed[0]).sum(axis=1, keepdims=True)
        blame = np.minimum(
            1, 4 * own_failures / np.maximum(self.was_run.sum(axis=1, keepdims=True), 1)
        )
        return np.where(self.has_failed, last, tamed + blame * (last - tamed)) * self.was_run
