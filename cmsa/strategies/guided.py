"""Guided CMSA: annealed constructions, with what they agree on fixed.

A component is a decision, to serve a customer or to leave it. A customer with both decisions in
the pool is free, and one with only one is fixed.
"""

from collections.abc import Callable, Iterator

import numpy as np

from cmsa.bounds.bounding import Bounding
from cmsa.constructions.annealing import Annealer, Cooling
from cmsa.constructions.packing import pack_by_score, pack_greedily
from cmsa.loop import run_cmsa
from cmsa.model.closures import closures_of
from cmsa.model.problem import Release, release_for
from cmsa.model.subproblem import Subproblem, neighbourhood
from cmsa.run import Run
from cmsa.strategies.parameters import GuidedParams
from cmsa.strategies.proofs import ProofSchedule
from cmsa.strategies.size_control import SizeControl
from instances.model import Mask

# The first constructions are short, for an early answer.
_FIRST_SWEEPS = 60
_SWEEP_GROWTH = 5  # from one iteration to the next

# A sub-instance is small beside the whole, so it can afford so many times the sweeps.
_SUB_INSTANCE_SLOWDOWN = 8

# The most of the remaining time that a step of one iteration takes.
_CONSTRUCTION_SHARE = 0.65
_SUB_INSTANCE_SHARE = 0.7

# The Solve step's limits, as multiples of the time that the constructions took.
_ANNEALING_MULTIPLE = 0.5
_MIP_MULTIPLE = 2  # for each MIP
_LAST_MIP_DIVISOR = 3  # no further MIP starts after a third of that time

Construction = Callable[[np.random.Generator], Release]


def solve_by_guided_cmsa(run: Run, params: GuidedParams) -> str:
    """Run guided CMSA, and say why it stopped."""
    run_cmsa(GuidedStrategy(run, params), params.n_a, params.age_max, run.should_stop)
    return run.finish()


class GuidedStrategy:
    """A `Strategy` that searches the core, and narrows the core after each iteration."""

    def __init__(self, run: Run, params: GuidedParams) -> None:
        self._run = run
        self._params = params
        self.component_count = 2 * run.problem.customer_count

        run.tighten(run.problem.total_weight)
        run.offer(pack_greedily(run.problem, run.best))

        self._bounding = Bounding(run, closures_of(run.problem))
        self._bounding.start()
        self._core = self._bounding.core()

        self._control = SizeControl(run, params.solver, params.mip_size)
        self._proofs = ProofSchedule(run, params.proof_size)
        self._sweeps = min(params.sweeps, _FIRST_SWEEPS)
        self._construction_time = 0.0  # of all the last iteration's, on the run's clock

    def construct(self, count: int) -> Iterator[Mask]:
        run = self._run
        began = run.elapsed
        limit = _CONSTRUCTION_SHARE * run.remaining / run.turns_for(count)
        construction = self._construction(self._core, self._sweeps, limit)

        for release in run.repeat(construction, count):
            run.offer(release)
            yield _decisions(release)

        self._construction_time = run.elapsed - began
        yield _decisions(run.best)

    def solve(self, pool: Mask) -> Mask:
        may_serve, may_leave = np.split(pool, 2)
        free = may_serve & may_leave

        is_warming_up = not self._is_warm and not self._run.ignores_clock
        if is_warming_up or free.sum() > self._control.size:
            self._improve_by_annealing(free)
        if not is_warming_up:
            self._improve_by_mip(free)

        return _decisions(self._run.best)

    def observe(self) -> None:
        self._bounding.refine()
        self._core = self._bounding.core()

        effort = self._proofs.next_try(len(self._core.customers), is_warm=self._is_warm)
        if effort is not None:
            self._bounding.prove(self._core, self._params.solver, effort)

        self._sweeps = self._next_sweeps()
        self._run.count_iteration()

    @property
    def _is_warm(self) -> bool:
        """Whether the constructions have reached their full length."""
        return self._sweeps == self._params.sweeps

    def _next_sweeps(self) -> int:
        """One long cooling beats several short ones, so the last that fits takes all the time."""
        run = self._run
        time_after_next = self._construction_time * _SWEEP_GROWTH**2
        if not run.ignores_clock and time_after_next > run.remaining:
            return self._params.sweeps

        return min(self._params.sweeps, self._sweeps * _SWEEP_GROWTH)

    def _construction(self, sub: Subproblem, sweeps: int, limit: float) -> Construction:
        """Annealing from the best release, or a noisy greedy order where chains are too deep."""
        run = self._run
        problem = sub.problem
        closures = closures_of(problem)
        annealer = None if closures is None else Annealer(problem, closures)

        start = run.best.served[sub.customers]
        price = self._bounding.price
        cooling = self._cooling(sweeps, limit)

        def construct_one(rng: np.random.Generator) -> Release:
            if annealer is None:
                noisy_weights = problem.weights * rng.random(problem.customer_count)
                found = pack_by_score(problem, noisy_weights)
            else:
                found = annealer.construct(start, price, cooling, run.new_clock(), rng)

            return release_for(run.problem, sub.lift(found.served))

        return construct_one

    def _cooling(self, sweeps: int, limit: float) -> Cooling:
        run = self._run
        return Cooling(
            heat_start=self._params.heat_start,
            heat_end=self._params.heat_end,
            leeway=self._params.leeway,
            sweeps=sweeps,
            limit=run.remaining if run.ignores_clock else limit,
            hurries=not run.ignores_clock,
        )

    def _improve_by_annealing(self, free: Mask) -> None:
        run = self._run
        sub = neighbourhood(run.problem, run.best, free)

        sweeps = _SUB_INSTANCE_SLOWDOWN * self._sweeps
        most_time = _SUB_INSTANCE_SHARE * run.remaining
        limit = min(most_time, _ANNEALING_MULTIPLE * self._construction_time)

        construction = self._construction(sub, sweeps, limit)
        run.offer(construction(run.rng))

    def _improve_by_mip(self, free: Mask) -> None:
        """Part by part if the free customers are too many, for about the constructions' time."""
        run = self._run
        most_time = self._params.mip_share * run.limit
        limit = min(most_time, _MIP_MULTIPLE * self._construction_time)
        until = run.elapsed + self._construction_time / _LAST_MIP_DIVISOR

        while free.any() and not run.should_stop():
            release, free = self._control.improve(run.best, free, limit)
            run.offer(release)

            if run.ignores_clock or run.elapsed > until:
                return


def _decisions(release: Release) -> Mask:
    """A release's components: the customers that it serves, then those that it leaves."""
    return np.concatenate([release.served, ~release.served])
