"""The parameters of each strategy. Light to import: no compiled code."""

from dataclasses import dataclass
from typing import Any

from cmsa.parameters import BACKENDS, FLOW, SOLVERS, choice, number

_GUIDED_HAS_NO_FLOW = (
    "has no solver flow; for that, choose the method exact, cmsa, cmsa_r or cmsa_s"
)


def _flow_number(default: float, low: float, high: float, description: str) -> Any:
    return number(default, low, high, f"flow: {description}", solvers=(FLOW,))


def _n_a(default: int) -> Any:
    return number(default, 1, 100_000, "constructions in each iteration")


def _age_max(default: int) -> Any:
    return number(default, 0, 100_000, "iterations for which an unused component stays in the pool")


def _mip_share(default: float) -> Any:
    description = "share of the time limit that one sub-instance's MIP may take"
    return number(default, 0.0001, 1.0, description)


@dataclass(frozen=True)
class ExactParams:
    solver: str = choice(
        SOLVERS, "a MIP backend, or flow: the LP by minimum cut, and SCIP on the core"
    )
    passes: int = _flow_number(
        5, 0, 10**4, "levelling passes before each cut; 0 turns levelling off"
    )
    cut_size: int = _flow_number(
        1000, 0, 10**7, "customers nearest the budget that the cuts decide; 0 is all"
    )
    bonus: float = _flow_number(
        1.0, 0.0, 100.0, "most bonus on the last release's weights; 0 turns it off"
    )
    core_size: int = _flow_number(
        200, 0, 10**7, "most undecided customers for SCIP after a rounding; 0 is none"
    )
    core_nodes: int = _flow_number(200, 1, 10**9, "most nodes for SCIP after a rounding")


@dataclass(frozen=True)
class CmsaParams(ExactParams):
    n_a: int = _n_a(5)
    age_max: int = _age_max(2)
    component: str = choice(("customers", "requirements"), "what the pool holds")
    mip_share: float = _mip_share(1.0)
    mip_size: int = number(
        0,
        0,
        10**7,
        "most free customers in a MIP, fewer while it is slow; 0 turns size control off",
        solvers=BACKENDS,
    )


@dataclass(frozen=True)
class GuidedParams:
    solver: str = choice(BACKENDS, "MIP backend", refusals={FLOW: _GUIDED_HAS_NO_FLOW})
    n_a: int = _n_a(2)
    age_max: int = _age_max(1)
    mip_share: float = _mip_share(0.15)
    mip_size: int = number(1500, 1, 10**7, "free customers in a MIP at first, then adapted")
    heat_start: float = number(
        0.6, 0.0001, 100.0, "first temperature, as a share of the mean weight"
    )
    heat_end: float = number(0.01, 0.0001, 100.0, "last temperature, as a share of the mean weight")
    leeway: float = number(
        1.5, 0.01, 1000.0, "how far annealing strays from the budget, in a customer's worth of cost"
    )
    sweeps: int = number(
        3000, 1, 10**8, "most sweeps in one construction; the first ones are shorter"
    )
    proof_size: int = number(
        3000, 0, 10**7, "most undecided customers for which the whole MIP is tried"
    )
