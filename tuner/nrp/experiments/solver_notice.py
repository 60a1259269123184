"""Saying so where a replication does not solve as the paper did.

The solver moves the values more than tuning does.
"""

from cmsa.parameters import FLOW
from tuner.execution.definitions import Definition

_ALL_ON_FLOW = (
    "SCIP's work cannot be counted, so exact, cmsa_r, cmsa_s and a tuned cmsa run with "
    "solver=flow here: the paper's algorithms, but not its kind of MIP solver."
)
_TUNED_ON_FLOW = (
    "tuned runs with solver=flow and the paper's three with SCIP, so its lead over them is not "
    "the gain from tuning. Under a limit in work, all four run with flow."
)


def solver_notice(definition: Definition) -> str | None:
    """What a reader must know of the solvers in a replication, if anything."""
    if definition.get("work") is not None:
        return _ALL_ON_FLOW

    tuned = definition["method"].get("tuned")
    if tuned and any(params.get("solver") == FLOW for params in tuned["params"].values()):
        return _TUNED_ON_FLOW

    return None
