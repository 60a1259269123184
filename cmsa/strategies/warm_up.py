"""Compiling the kernels by solving a toy instance, once in each process."""

from functools import cache

from cmsa.limits.reports import Limits
from cmsa.parameters import FLOW
from cmsa.run import Run
from cmsa.strategies.guided import solve_by_guided_cmsa
from cmsa.strategies.paper import solve_by_cmsa
from cmsa.strategies.parameters import CmsaParams, GuidedParams
from instances.generator import generate


@cache
def compile_basics() -> None:
    """The problem's own kernels, the random constructions and the MIP."""
    solve_by_cmsa(_toy_run(), CmsaParams(component="requirements"))


@cache
def compile_flow() -> None:
    params = CmsaParams(component="requirements", solver=FLOW, cut_size=4, core_size=0)
    solve_by_cmsa(_toy_run(), params)


@cache
def compile_size_control() -> None:
    solve_by_cmsa(_toy_run(), CmsaParams(mip_size=1))


@cache
def compile_guided() -> None:
    """All that guided CMSA uses."""
    compile_basics()
    solve_by_guided_cmsa(_toy_run(), GuidedParams(proof_size=0, sweeps=1))
    compile_size_control()


def _toy_run() -> Run:
    limits = Limits(seconds=3600, iterations=1)
    return Run(generate("a30-45-6"), budget=50, limits=limits, seed=1, on_report=lambda _: None)
