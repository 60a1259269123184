"""The paper's CMSA: random constructions, with requirements or customers as components."""

from collections.abc import Iterator

import numpy as np

from cmsa.backends import Effort
from cmsa.mip import solve_mip
from cmsa.packing import construct_randomly
from cmsa.parameters import CmsaParams
from cmsa.problem import Release, affordable, release_for, restrict, servable_without
from cmsa.rows import within
from cmsa.run import Run
from cmsa.size_control import SizeControl
from instances.model import Mask


class PaperStrategy:
    def __init__(self, run: Run, params: CmsaParams) -> None:
        self._run, self._params = run, params
        self._by_requirement = params.component == "requirements"
        self._worthwhile = affordable(run.problem) & (run.problem.weights > 0)
        # The size never passes the given one: many small MIPs beat a few that fill their share of a long limit.
        self._control = SizeControl(run, params.solver, params.mip_size, params.mip_size) if params.mip_size else None
        self.component_count = len(run.problem.costs if self._by_requirement else run.problem.weights)

    def construct(self, count: int) -> Iterator[Mask]:
        for built, release in self._run.repeat(self._construct_one, count):
            self._run.offer(release)
            yield built if self._by_requirement else release.served

    def solve(self, pool: Mask) -> Mask:
        run = self._run
        candidates = servable_without(run.problem, ~pool) if self._by_requirement else pool
        seconds = min(run.remaining, self._params.mip_share * run.limits.seconds)
        release: Release | None
        if self._control is not None and candidates.sum() > self._control.size:
            release, _ = self._control.improve(run.best, candidates, seconds)
        else:
            release = self._solve_among(candidates, seconds)
        if release is None:
            return np.zeros_like(pool)
        run.offer(release)
        return release.built if self._by_requirement else release.served

    def observe(self) -> None:
        self._run.count_iteration()

    def _construct_one(self, rng: np.random.Generator) -> tuple[Mask, Release]:
        problem = self._run.problem
        built = construct_randomly(problem, rng, top_up=self._by_requirement)
        return built, release_for(problem, within(problem.requests, built))

    def _solve_among(self, candidates: Mask, seconds: float) -> Release | None:
        run = self._run
        sub = restrict(run.problem, np.zeros_like(run.best.built), candidates)
        result = solve_mip(sub.problem, self._params.solver, Effort(min(seconds, run.remaining)), run.rng)
        if self._control is not None and not result.is_optimal:
            self._control.shrink(int(candidates.sum()))
        is_whole_problem = not np.any(self._worthwhile & ~candidates)
        if is_whole_problem and result.bound is not None and sub.settled_value + result.bound >= run.best.value:
            run.tighten(sub.settled_value + result.bound)
        return None if result.release is None else release_for(run.problem, sub.lift(result.release.served))
