"""Guided CMSA: annealed constructions, with what they agree on fixed.

A component is a decision, to serve a customer or to leave it. A customer with both decisions in the pool is
free, and one with only one is fixed.
"""

from collections.abc import Callable, Iterator

import numpy as np

from cmsa.bounds.bounding import Bounding
from cmsa.constructions.annealing import Annealer, Cooling
from cmsa.constructions.packing import pack, pack_greedily, ranked
from cmsa.loop import run_cmsa
from cmsa.mip.programme import Effort
from cmsa.model.closures import closures_of
from cmsa.model.problem import Release, Subproblem, needed_by, release_for, restrict
from cmsa.run import Run
from cmsa.strategies.parameters import GuidedParams
from cmsa.strategies.size_control import SizeControl
from instances.model import Mask

_FIRST_SWEEPS = 60
_GROWTH = 5  # of the sweeps from one iteration to the next
_CONSTRUCTION_SHARE = 0.65  # the most of the remaining time that one iteration's constructions take
_HOPELESS_GAP = 0.2  # the whole MIP gets no second try from this far


def solve_by_guided_cmsa(run: Run, params: GuidedParams) -> str:
    """Run guided CMSA, and say why it stopped."""
    run_cmsa(GuidedStrategy(run, params), params.n_a, params.age_max, run.should_stop)
    return run.finish()


class GuidedStrategy:
    def __init__(self, run: Run, params: GuidedParams) -> None:
        self._run, self._params = run, params
        self.component_count = 2 * len(run.problem.weights)
        run.tighten(int(run.problem.weights.sum()))
        run.offer(pack_greedily(run.problem, run.best))
        self._bounding = Bounding(run, closures_of(run.problem))
        self._bounding.start()
        self._control = SizeControl(run, params.solver, params.mip_size)
        self._core = self._bounding.core()
        self._sweeps = min(params.sweeps, _FIRST_SWEEPS)
        self._construction_time = 0.0
        self._proof_attempts = 0

    def construct(self, count: int) -> Iterator[Mask]:
        run, began = self._run, self._run.elapsed
        limit = _CONSTRUCTION_SHARE * run.remaining / run.turns_for(count)
        for release in run.repeat(self._construction(self._core, self._sweeps, limit), count):
            run.offer(release)
            yield _decisions(release)
        self._construction_time = run.elapsed - began
        yield _decisions(run.best)

    def solve(self, pool: Mask) -> Mask:
        run = self._run
        serve, leave = np.split(pool, 2)
        free = serve & leave
        is_warming_up = self._sweeps < self._params.sweeps and not run.ignores_clock
        if is_warming_up or free.sum() > self._control.size:
            # The sub-instance is small beside the whole, so it can afford a much slower cooling.
            sub = restrict(run.problem, needed_by(run.problem, run.best.served & ~free), free)
            limit = min(0.7 * run.remaining, self._construction_time / 2)
            run.offer(self._construction(sub, 8 * self._sweeps, limit)(run.rng))
        if not is_warming_up:
            self._improve_by_mip(free)
        return _decisions(run.best)

    def observe(self) -> None:
        run = self._run
        self._bounding.refine()
        self._core = self._bounding.core()
        if not run.should_stop() and (effort := self._proof_effort()):
            self._proof_attempts += 1
            self._bounding.prove(self._core, self._params.solver, effort)
        # One long cooling beats several short ones, so the last iteration that fits takes all the time.
        is_next_last = (
            not run.ignores_clock and self._construction_time * _GROWTH**2 > run.remaining
        )
        self._sweeps = (
            self._params.sweeps
            if is_next_last
            else min(self._params.sweeps, self._sweeps * _GROWTH)
        )
        run.count_iteration()

    def _construction(
        self, sub: Subproblem, sweeps: int, limit: float
    ) -> Callable[[np.random.Generator], Release]:
        """Annealing from the best release; where chains are too deep for that, a noisy greedy order."""
        run, params, price = self._run, self._params, self._bounding.price
        closures = closures_of(sub.problem)
        annealer = None if closures is None else Annealer(sub.problem, closures)
        start = run.best.served[sub.customers]
        if run.ignores_clock:
            limit = run.remaining
        cooling = Cooling(
            params.heat_start, params.heat_end, params.leeway, sweeps, limit, not run.ignores_clock
        )

        def construct_one(rng: np.random.Generator) -> Release:
            if annealer is None:
                noisy_weights = sub.problem.weights * rng.random(len(start))
                found = pack(sub.problem, ranked(np.arange(len(start)), noisy_weights))
            else:
                found = annealer.construct(start, price, cooling, run.new_clock(), rng)
            return release_for(run.problem, sub.lift(found.served))

        return construct_one

    def _improve_by_mip(self, free: Mask) -> None:
        """Part by part where the free customers are too many, for about as long as the constructions took."""
        run = self._run
        limit = min(self._params.mip_share * run.limit, 2 * self._construction_time)
        until = run.elapsed + self._construction_time / 3
        while free.any() and not run.should_stop():
            release, free = self._control.improve(run.best, free, limit)
            run.offer(release)
            if run.ignores_clock or run.elapsed > until:
                return

    def _proof_effort(self) -> Effort | None:
        """A MIP cannot resume, so it gets one short try early and one long try once the search has had its share."""
        run, undecided = self._run, len(self._core.customers)
        if undecided > self._params.proof_size:
            return None
        if run.ignores_clock:
            is_due = run.iterations + 1 >= 2**self._proof_attempts
            return (
                run.effort(run.remaining, 50 * 4 ** min(self._proof_attempts, 10))
                if is_due
                else None
            )
        if self._proof_attempts == 0 and (self._sweeps == self._params.sweeps or undecided < 100):
            return run.effort(0.1 * run.limit)
        is_near = run.best.value > (1 - _HOPELESS_GAP) * (run.bound or 0)
        if self._proof_attempts == 1 and is_near and run.elapsed > 0.3 * run.limit:
            return run.effort(0.85 * run.remaining)
        return None


def _decisions(release: Release) -> Mask:
    return np.concatenate([release.served, ~release.served])
