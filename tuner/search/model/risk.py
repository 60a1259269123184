"""Where rare disasters strike, and what they cost on average.

The Gaussian process learns from scores with short tails, so it would walk over a cliff. This model
asks where the edge is. Each hypothesis cuts one input in two, with a chance of disaster on either
side, and one more says that the chance is the same everywhere. Their predictions are averaged by
their posterior probability, so disasters that strike everywhere alike come to change nothing.

With a Beta(a, b) prior on a side's chance, its k disasters in n runs have the likelihood
B(a + k, b + n − k) / B(a, b), and its chance has the mean (a + k) / (a + b + n).
"""

import numpy as np
from numpy.typing import NDArray
from scipy import special

from tuner.search.scores import compressed
from tuner.statistics import Floats

_EDGES = np.linspace(0, 1, 21)[1:-1] - 1e-6  # on each input
_PRIOR_DISASTERS = 0.1  # a; it is small, since most regions have none at all
_PRIOR_SAFE_RUNS = 3.0  # b

_Counts = NDArray[np.integer]


class Risk:
    """Learns from each candidate's point, its number of runs, and its row of disasters' losses."""

    def __init__(self, points: Floats, run_counts: NDArray[np.int64], losses: Floats) -> None:
        disaster_counts = (losses > 0).sum(axis=1)
        all_disasters = disaster_counts.sum()
        self._mean_loss = float(losses.sum() / max(all_disasters, 1))
        if all_disasters == 0:
            return

        # These have a row for each input, and a column for each edge.
        is_above = _is_above(points)
        runs_above = np.tensordot(run_counts, is_above, axes=1)
        disasters_above = np.tensordot(disaster_counts, is_above, axes=1)

        above = (disasters_above, runs_above)
        below = (all_disasters - disasters_above, run_counts.sum() - runs_above)

        # Half of the prior is for no edge.
        with_edge = _log_likelihood(*above) + _log_likelihood(*below) - np.log(runs_above.size)
        without = _log_likelihood(all_disasters, run_counts.sum())
        evidence = np.logaddexp(special.logsumexp(with_edge), without)
        self._probabilities = np.exp(with_edge - evidence)

        # Only differences matter, so each edge is a step from the safer side's chance.
        # It is compressed before it is averaged, or a huge loss would make every edge count.
        self._steps = compressed(self._mean_loss * (_chance(*above) - _chance(*below)))

    def expected_loss(self, points: Floats) -> Floats:
        """At each point, on the scale of transformed scores."""
        if self._mean_loss == 0:
            return np.zeros(len(points))

        return (self._chances_beyond(points) * np.abs(self._steps)).sum(axis=(1, 2))

    def likely_loss(self, points: Floats) -> Floats:
        """Likewise, but none where a point is more likely safe than not.

        A search that goes by this tries the middle of what is in doubt, and so finds the edge.
        """
        if self._mean_loss == 0:
            return np.zeros(len(points))

        is_likely_beyond = self._chances_beyond(points).sum(axis=(1, 2)) > 0.5
        return self.expected_loss(points) * is_likely_beyond

    def _chances_beyond(self, points: Floats) -> Floats:
        """By point, input and edge: that it is the true edge, with the point on its bad side."""
        return self._probabilities * (_is_above(points) == (self._steps > 0))


def _is_above(points: Floats) -> NDArray[np.bool_]:
    """By point, input and edge."""
    return points[..., np.newaxis] > _EDGES


def _log_likelihood(disasters: _Counts, runs: _Counts) -> Floats:
    posterior = special.betaln(_PRIOR_DISASTERS + disasters, _PRIOR_SAFE_RUNS + runs - disasters)
    return posterior - special.betaln(_PRIOR_DISASTERS, _PRIOR_SAFE_RUNS)


def _chance(disasters: _Counts, runs: _Counts) -> Floats:
    return (_PRIOR_DISASTERS + disasters) / (_PRIOR_DISASTERS + _PRIOR_SAFE_RUNS + runs)
