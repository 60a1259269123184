"""Annealed constructions: flip customers in sweeps, each paying a price for the cost that it adds.

The budget is relaxed. At temperature T, simulated annealing maximises the augmented Lagrangian

    value − price·overspend − ½·stiffness·overspend²,    overspend = cost − budget

So a unit of cost is charged price + stiffness·overspend. The first part drifts up and down with
the overspend, and settles at what a unit of cost is worth at the budget. The second grows with the
distance from the budget at once. Without it a dense instance, where serving more customers makes
each one cheaper, swings between serving all and none. With stiffness = T / spread², the cost
strays by about `spread` at every temperature.

A flip is taken by the heat-bath rule, with probability 1 / (1 + exp(−gain / T)): that is, where its
gain is more than T times a draw from the logistic distribution.
"""

from dataclasses import dataclass

import numpy as np
from numba import njit
from numpy.typing import NDArray

from cmsa.constructions.flips import BEST_VALUE, COST, NOT_RECORDING, PRICE, Flipper, State, flip
from cmsa.constructions.packing import pack_greedily
from cmsa.limits.clocks import Clock
from cmsa.limits.work import Step, charge, charge_scattered
from cmsa.model.problem import Problem, Release, release_for
from cmsa.model.rows import Floats, Rows
from instances.model import Ints, Mask

# The logistic distribution's quantiles, log(p / (1 − p)), at evenly spaced p. A construction
# shuffles them once, and each sweep reads them from a random offset.
_NOISE_SIZE = 2**14  # a power of two, so that a bit mask wraps an index
_RANKS = np.arange(0.5, _NOISE_SIZE)
_LOGISTIC_NOISE = np.log(_RANKS / (_NOISE_SIZE - _RANKS)).astype(np.float32)

# A batch is the sweeps between two looks at the clock.
_VISITS_PER_BATCH = 300_000
_FEWEST_BATCHES = 20

# No state counts before this share of the cooling, or the start itself would often be the answer.
_BURN_IN = 0.1
_NONE_RECORDED = -1  # as the best value: any state within the budget beats it

# The share of the second part of the price that joins the first after each sweep. It grows with
# the number of customers, because a small instance's overspend is mostly noise.
_LEAST_DRIFT = 0.01
_MOST_DRIFT = 0.3
_CUSTOMERS_PER_DRIFT = 30_000

_LEAST_PRICE_SHARE = 0.25  # of the mean weight per cost, in working out the spread
_LEAST_SPREAD = 0.5  # units of cost

# Floors for divisors.
_TINY_PRICE = 1e-12
_TINY_LIMIT = 1e-9


@dataclass(frozen=True)
class Cooling:
    """A cooling schedule.

    Attributes:
        heat_start: The first temperature, as a share of the mean weight.
        heat_end: The last one.
        leeway: How far the cost strays from the budget, in a mean customer's worth of cost.
        sweeps: Visits to each customer, where the limit allows.
        limit: On the run's clock.
        hurries: Whether cooling speeds up to end by the limit. If not, it keeps its pace, and
            stops short where time runs out.
    """

    heat_start: float
    heat_end: float
    leeway: float
    sweeps: int
    limit: float
    hurries: bool

    def heats_at(self, progress: Floats) -> Floats:
        """heat_end + (heat_start − heat_end)·(1 − progress)^1.5, for progress from 0 to 1."""
        left = 1 - progress
        decay = left * np.sqrt(left)  # unlike a power, the same on every processor
        return self.heat_end + (self.heat_start - self.heat_end) * decay

    def progress(self, by_sweeps: float, elapsed: float) -> float:
        """The share of the schedule that is over, given the share that the sweeps have reached."""
        by_clock = elapsed / max(self.limit, _TINY_LIMIT)
        if self.hurries or by_clock >= 1:
            return max(by_sweeps, by_clock)

        return by_sweeps


class Annealer:
    """Makes any number of constructions for one problem, on any number of threads."""

    def __init__(self, problem: Problem, closures: Rows) -> None:
        self._problem = problem
        self._flipper = Flipper(problem, closures)
        self._weights = problem.weights.astype(np.float64)

        weighted_count = max(int(np.count_nonzero(self._weights)), 1)
        self._mean_weight = max(float(self._weights.sum()) / weighted_count, 1.0)

    def construct(
        self, start: Mask, price: float, cooling: Cooling, clock: Clock, rng: np.random.Generator
    ) -> Release:
        """The best release within the budget that annealing meets from the customers in `start`.

        `price` is a first guess at what a unit of cost is worth.
        """
        state = self._flipper.state_serving(start)
        state.scalars[PRICE] = price
        self._cool(state, self._spread(price, cooling.leeway), cooling, clock, rng)

        if state.scalars[BEST_VALUE] in (NOT_RECORDING, _NONE_RECORDED):
            last = release_for(self._problem, state.served)
            return pack_greedily(self._problem, last)

        return release_for(self._problem, state.best)

    def _spread(self, price: float, leeway: float) -> float:
        """The cost that `leeway` customers of the mean weight are worth at this price."""
        mean_price = self._weights.sum() / max(self._problem.total_cost, 1)
        typical_price = max(price, _LEAST_PRICE_SHARE * mean_price, _TINY_PRICE)
        return max(leeway * self._mean_weight / typical_price, _LEAST_SPREAD)

    def _cool(
        self, state: State, spread: float, cooling: Cooling, clock: Clock, rng: np.random.Generator
    ) -> None:
        problem = self._problem
        noise = rng.permutation(_LOGISTIC_NOISE)
        charge(Step.PACK, _NOISE_SIZE)

        batch_size = _batch_size(problem.customer_count, cooling.sweeps)
        strides = np.arange(1, batch_size + 1) / cooling.sweeps
        progress = 0.0

        while progress < 1:
            if progress >= _BURN_IN and state.scalars[BEST_VALUE] == NOT_RECORDING:
                state.scalars[BEST_VALUE] = _NONE_RECORDED

            stages = np.minimum(progress + strides, 1.0)
            temperatures = cooling.heats_at(stages) * self._mean_weight
            offsets = rng.integers(_NOISE_SIZE, size=batch_size)

            touched = _sweep(
                problem,
                self._flipper.closures,
                self._flipper.users,
                self._weights,
                state,
                temperatures,
                spread,
                noise,
                offsets,
            )
            charge(Step.VISIT, batch_size * problem.customer_count)
            charge_scattered(Step.FLIP, touched, problem.requirement_count)

            progress = cooling.progress(stages[-1], clock.elapsed)


def _batch_size(customer_count: int, sweeps: int) -> int:
    by_visits = _VISITS_PER_BATCH // max(customer_count, 1)
    by_schedule = sweeps // _FEWEST_BATCHES
    return max(1, min(by_visits, by_schedule))


@njit(cache=True, nogil=True, error_model="numpy")
def _sweep(
    problem: Problem,
    closures: Rows,
    users: Rows,
    weights: Floats,
    state: State,
    temperatures: Floats,
    spread: float,
    noise: NDArray[np.float32],
    offsets: Ints,
) -> int:
    """One sweep at each temperature. Returns the entries that the flips touched."""
    served = state.served
    marginal_costs = state.marginal_costs
    scalars = state.scalars

    drift = min(_MOST_DRIFT, _LEAST_DRIFT + len(weights) / _CUSTOMERS_PER_DRIFT)
    touched = 0

    for sweep in range(len(temperatures)):
        temperature = temperatures[sweep]
        offset = offsets[sweep]
        stiffness = temperature / spread**2

        price = scalars[PRICE]
        full_price = price + stiffness * (scalars[COST] - problem.budget)

        for customer in range(len(weights)):
            sign = 1.0 - 2.0 * served[customer]  # +1 to serve and −1 to drop, with no branch
            added_cost = sign * marginal_costs[customer]
            midway_price = full_price + 0.5 * stiffness * added_cost
            gain = sign * weights[customer] - added_cost * midway_price

            draw = noise[(customer + offset) & (_NOISE_SIZE - 1)]
            if gain > temperature * draw:
                touched += flip(problem, closures, users, state, customer)
                full_price = price + stiffness * (scalars[COST] - problem.budget)

        scalars[PRICE] = max(0.0, price + drift * (full_price - price))

    return touched
