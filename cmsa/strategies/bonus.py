"""A bonus on the weights of the last release's customers, which keeps the LP near that release.

With many prerequisites, the LP mixes a release far under the budget with one far over it, and
rounding loses up to a third. The bonus splits the customers between those two, so the LP has a
release close to the budget again. It is also a brake, so it shrinks for as long as the roundings
stay near the best release.
"""

import numpy as np

from instances.model import Ints, Mask

_FIRST_PER_GAP = 5.0  # the first bonus, for each unit of the first rounding's relative gap
_TOLERATED_LOSS = 0.001  # of the best value
_GROWTH = 1.3
_STEP = 0.02  # added when it grows, so that it can leave 0
_DECAY = 0.85
_SMALLEST = 0.005

# Small weights are scaled up towards this, or their bonus would round to nothing.
_FINEST_WEIGHT = 1000


class Bonus:
    """A favoured customer's weight counts 1 + `rate` times, and the rate never passes `most`."""

    def __init__(self, most: float) -> None:
        self._most = most
        self.rate = 0.0

    def tilt(self, weights: Ints, favoured: Mask) -> Ints:
        """The weights with the bonus, on a scale of their own."""
        heaviest = int(weights.max(initial=1))
        scaled = weights * max(1, _FINEST_WEIGHT // heaviest)

        bonuses = np.rint(self.rate * scaled * favoured)
        return scaled + bonuses.astype(np.int64)

    def start(self, value: int, bound: int) -> None:
        """Begin with a bonus in proportion to what the first rounding lost."""
        gap = (bound - value) / max(value, 1)
        self.rate = min(self._most, _FIRST_PER_GAP * gap)

    def adapt(self, value: int, best: int) -> None:
        """Grow after a release clearly under the best, and otherwise shrink."""
        if value < (1 - _TOLERATED_LOSS) * best:
            self.rate = min(self._most, _GROWTH * self.rate + _STEP)
        elif self.rate > _SMALLEST:
            self.rate *= _DECAY
        else:
            self.rate = 0.0
