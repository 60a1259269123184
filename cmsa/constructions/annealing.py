"""Annealed constructions: flip customers in sweeps, each paying a price for the cost that it adds or frees.

The price has two parts. One drifts up and down with the overspend, and settles at what a unit of cost is
worth at the budget. The other grows with the distance from the budget at once; without it a dense
instance, where serving more customers makes each one cheaper, swings between serving all and none.
"""

from dataclasses import dataclass

import numpy as np
from numba import njit
from numpy.typing import NDArray

from cmsa.constructions.flips import BEST_VALUE, COST, PRICE, Flipper, State, flip
from cmsa.constructions.packing import pack_greedily
from cmsa.limits.clocks import Clock
from cmsa.limits.work import Step, charge, charge_scattered
from cmsa.model.problem import Problem, Release, release_for
from cmsa.model.rows import Rows
from instances.model import Ints, Mask

_NOISE_SIZE = 2**14
_NOISE = np.log(np.arange(0.5, _NOISE_SIZE) / np.arange(_NOISE_SIZE - 0.5, 0, -1)).astype(
    np.float32
)  # logistic
_VISITS_PER_CALL = 300_000  # customers visited between two looks at the clock
_MELTING = 0.1  # no state counts before this much of the cooling, or the start itself would often be the answer


@dataclass(frozen=True)
class Cooling:
    heat_start: float
    heat_end: float
    leeway: float
    sweeps: int
    limit: float  # on the run's clock; cooling speeds up to end by then
    is_timed: bool = True  # False: keep the pace, and stop short if time runs out


class Annealer(Flipper):
    def __init__(self, problem: Problem, closures: Rows) -> None:
        super().__init__(problem, closures)
        self._weights = problem.weights.astype(np.float64)
        self._mean_weight = max(
            float(self._weights.sum()) / max(int(np.count_nonzero(self._weights)), 1), 1.0
        )

    def construct(
        self, start: Mask, price: float, cooling: Cooling, clock: Clock, rng: np.random.Generator
    ) -> Release:
        """The best release within budget that annealing from the customers in `start` meets."""
        state = self._state(start, price)
        noise = rng.permutation(_NOISE)
        charge(Step.PACK, _NOISE_SIZE)
        typical_price = max(
            price, self._weights.sum() / max(self._problem.costs.sum(), 1) / 4, 1e-12
        )
        spread = max(cooling.leeway * self._mean_weight / typical_price, 0.5)
        batch = max(1, min(_VISITS_PER_CALL // max(len(start), 1), cooling.sweeps // 20))
        progress = 0.0
        while progress < 1:
            if progress >= _MELTING and state.totals[BEST_VALUE] == np.inf:
                state.totals[BEST_VALUE] = -1
            steps = np.minimum(progress + np.arange(1, batch + 1) / cooling.sweeps, 1.0)
            warmth = (1 - steps) * np.sqrt(1 - steps)  # unlike a power, the same on every processor
            heats = cooling.heat_end + (cooling.heat_start - cooling.heat_end) * warmth
            offsets = rng.integers(_NOISE_SIZE, size=batch)
            touched = _sweep(
                self._problem,
                self._closures,
                self._users,
                self._weights,
                state,
                heats * self._mean_weight,
                spread,
                noise,
                offsets,
            )
            charge(Step.VISIT, batch * len(start))
            charge_scattered(Step.FLIP, touched, len(self._problem.costs))

            by_clock = clock.elapsed / max(cooling.limit, 1e-9)
            progress = max(steps[-1], by_clock) if cooling.is_timed or by_clock >= 1 else steps[-1]
        if not 0 <= state.totals[BEST_VALUE] < np.inf:
            return pack_greedily(self._problem, release_for(self._problem, state.served))
        return release_for(self._problem, state.best)


@njit(cache=True, nogil=True, error_model="numpy")
def _sweep(
    problem: Problem,
    closures: Rows,
    users: Rows,
    weights: NDArray[np.float64],
    state: State,
    heats: NDArray[np.float64],
    spread: float,
    noise: NDArray[np.float32],
    offsets: Ints,
) -> int:
    """One sweep at each heat. Returns the entries that the flips touched."""
    touched = 0
    served, marginal, totals = state.served, state.marginal, state.totals
    drift = min(0.3, 0.01 + len(weights) / 30_000)  # a small instance's overspend is mostly noise
    for sweep in range(len(heats)):
        heat, offset, price = heats[sweep], offsets[sweep], totals[PRICE]
        stiffness = heat / spread**2
        price_now = price + stiffness * (totals[COST] - problem.budget)
        for customer in range(len(weights)):
            sign = 1.0 - 2.0 * served[customer]
            added = sign * marginal[customer]
            gain = sign * weights[customer] - added * (price_now + 0.5 * stiffness * added)
            if gain > heat * noise[(customer + offset) & (_NOISE_SIZE - 1)]:
                touched += flip(problem, closures, users, state, customer)
                price_now = price + stiffness * (totals[COST] - problem.budget)
        totals[PRICE] = max(0.0, price + drift * (price_now - price))
    return touched
