"""The paper's CMSA: random constructions, with requirements or customers as components.

The paper is Domínguez-Ríos, Chicano and Alba, "Uso de CMSA para resolver el problema de selección
de requisitos".
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from cmsa.constructions.packing import construct_randomly
from cmsa.loop import run_cmsa
from cmsa.mip.solving import lift_result, solve_mip
from cmsa.model.problem import (
    Release,
    nothing,
    release_building,
    release_for,
    servable_without,
    served_by,
)
from cmsa.model.subproblem import restrict
from cmsa.parameters import FLOW
from cmsa.run import Run
from cmsa.strategies.flow import FlowSolver, closures_to_level
from cmsa.strategies.parameters import CmsaParams
from cmsa.strategies.size_control import SizeControl
from instances.model import Mask


def solve_by_cmsa(run: Run, params: CmsaParams) -> str:
    """Run the paper's CMSA, and say why it stopped."""
    run_cmsa(PaperStrategy(run, params), params.n_a, params.age_max, run.should_stop)
    return run.finish()


class PaperStrategy:
    """A `Strategy` whose sub-instance fixes every component outside the pool to 0."""

    def __init__(self, run: Run, params: CmsaParams) -> None:
        self._run = run
        self._params = params
        self._by_requirement = params.component == "requirements"

        if self._by_requirement:
            self.component_count = run.problem.requirement_count
        else:
            self.component_count = run.problem.customer_count

    @cached_property
    def _solver(self) -> "FlowSolver | BackendSolver":
        """Set up at the first Solve step, so that a short run has its constructions by then."""
        run = self._run
        mip_limit = self._params.mip_share * run.limit
        if self._params.solver != FLOW:
            return BackendSolver(run, self._params, mip_limit)

        closures = closures_to_level(run.problem, self._params)
        return FlowSolver(run, self._params, closures, mip_limit)

    def construct(self, count: int) -> Iterator[Mask]:
        for components, release in self._run.repeat(self._construct_one, count):
            self._run.offer(release)
            yield components

    def solve(self, pool: Mask) -> Mask:
        candidates = pool
        if self._by_requirement:
            candidates = servable_without(self._run.problem, ~pool)

        release = self._solver.solve(candidates)
        if release is None:
            return np.zeros_like(pool)

        self._run.offer(release)
        return release.built if self._by_requirement else release.served

    def observe(self) -> None:
        self._run.count_iteration()

    def _construct_one(self, rng: np.random.Generator) -> tuple[Mask, Release]:
        """A random construction's components, and its release."""
        problem = self._run.problem
        built = construct_randomly(problem, rng, top_up=self._by_requirement)

        if self._by_requirement:
            # The top-up joins the pool, but a release holds only what its customers need.
            return built, release_for(problem, served_by(problem, built))

        release = release_building(problem, built)
        return release.served, release


class BackendSolver:
    """The paper's Solve step: the sub-instance goes to a MIP backend as it is."""

    def __init__(self, run: Run, params: CmsaParams, mip_limit: float) -> None:
        self._run = run
        self._backend = params.solver
        self._mip_limit = mip_limit

        self._control = None
        if params.mip_size:
            # The size never passes the given one: many small MIPs beat a few that fill their share
            # of a long limit.
            self._control = SizeControl(
                run, params.solver, params.mip_size, largest=params.mip_size
            )

    def solve(self, candidates: Mask) -> Release | None:
        """The best release found among the candidates. If that is everyone, it bounds the run."""
        run = self._run
        if self._control is not None and candidates.sum() > self._control.size:
            limit = min(run.remaining, self._mip_limit)
            release, _ = self._control.improve(run.best, candidates, limit)
            return release

        sub = restrict(run.problem, nothing(run.problem), candidates)
        result = solve_mip(sub.problem, self._backend, run.effort(self._mip_limit), run.rng)
        if self._control is not None and not result.is_optimal:
            self._control.shrink(int(candidates.sum()))

        lifted = lift_result(run.problem, sub, result, run.best)
        is_whole_problem = not np.any(run.worthwhile & ~candidates)
        if is_whole_problem:
            run.tighten(lifted.bound)

        return lifted.release
