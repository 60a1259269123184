"""Running a method by name."""

from collections.abc import Callable
from functools import cache
from typing import Any

from cmsa.exact import solve_exactly, solve_exactly_by_flow
from cmsa.front import search_front
from cmsa.guided import GuidedStrategy
from cmsa.loop import run_cmsa
from cmsa.paper import PaperStrategy
from cmsa.parameters import FLOW, METHODS, CmsaParams, GuidedParams, resolve
from cmsa.reports import Limits, Report
from cmsa.run import Run
from instances.generator import generate
from instances.model import Instance


def run_method(
    instance: Instance,
    budget: int,
    method: str,
    params: dict[str, Any],
    limits: Limits,
    seed: int,
    on_report: Callable[[Report], None],
) -> str:
    """Solve, reporting each new best, and return why the run stopped. `params` are resolved ones."""
    run = Run(instance, budget, limits, seed, on_report)
    settings = METHODS[method].params(**params)
    if run.is_proved:
        return "optimal"

    if isinstance(settings, GuidedParams):
        run_cmsa(GuidedStrategy(run, settings), settings.n_a, settings.age_max, run.should_stop)
    elif isinstance(settings, CmsaParams):
        run_cmsa(PaperStrategy(run, settings), settings.n_a, settings.age_max, run.should_stop)
    elif settings.solver == FLOW:
        return solve_exactly_by_flow(run, settings)
    else:
        return solve_exactly(run, settings.solver)

    return run.finish()


def compile_kernels(method: str, params: dict[str, Any]) -> None:
    """Compile what a method needs by solving a toy instance, since no run's clock may cover compiling."""
    _solve_toy("cmsa_r")
    if method == "guided":
        _solve_toy("guided", proof_size=0, sweeps=1)
    if params.get("solver") == FLOW:
        _solve_toy("cmsa_r", solver=FLOW, cut_size=4, core_size=0)

    is_exact_by_flow = method == "exact" and params.get("solver") == FLOW
    has_size_control = method == "guided" or is_exact_by_flow or params.get("mip_size")
    if has_size_control:
        _solve_toy("cmsa_s", mip_size=1)


@cache
def compile_front() -> None:
    compile_kernels("guided", {})
    search_front(generate("a4-3-1"), 3600, 1, lambda _: None)


@cache
def _solve_toy(method: str, **params: int | str) -> None:
    run_method(generate("a30-45-6"), 50, method, resolve(method, params), Limits(3600, 1), 1, lambda _: None)
