"""Running a method by name."""

from collections.abc import Callable
from functools import cache
from typing import Any

from cmsa.exact import solve_exactly
from cmsa.front import search_front
from cmsa.guided import GuidedStrategy
from cmsa.loop import Strategy, run_cmsa
from cmsa.paper import PaperStrategy
from cmsa.parameters import METHODS, CmsaParams, GuidedParams, resolve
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
    strategy: Strategy
    if run.is_proved:
        return "optimal"
    if isinstance(settings, GuidedParams):
        strategy = GuidedStrategy(run, settings)
    elif isinstance(settings, CmsaParams):
        strategy = PaperStrategy(run, settings)
    else:
        return solve_exactly(run, settings.solver)
    run_cmsa(strategy, settings.n_a, settings.age_max, run.should_stop)
    return run.stop_reason() or "time"


def compile_kernels(method: str, params: dict[str, Any]) -> None:
    """Compile what a method needs by solving a toy instance, since no run's clock may cover compiling."""
    _solve_toy("cmsa_r")
    if method == "guided":
        _solve_toy("guided", proof_size=0, sweeps=1)
    if method == "guided" or params.get("mip_size"):
        _solve_toy("cmsa_s", mip_size=1)


@cache
def compile_front() -> None:
    compile_kernels("guided", {})
    search_front(generate("a4-3-1"), 3600, 1, lambda _: None)


@cache
def _solve_toy(method: str, **params: int) -> None:
    run_method(generate("a30-45-6"), 50, method, resolve(method, params), Limits(3600, 1), 1, lambda _: None)
