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
    "the gain from tuning. For that, compare it with the method flow."
)


def solver_notice(definition: Definition) -> str | None:
    """What a reader must know of the solvers in a replication, if anything."""
    if definition.get("work") is not None:
        return _ALL_ON_FLOW

    if is_tuned_on_flow(definition) and "flow" not in definition["method"]:
        return _TUNED_ON_FLOW

    return None


def is_tuned_on_flow(definition: Definition) -> bool:
    by_class = definition["method"].get("tuned", {}).get("params", {})
    return any(params.get("solver") == FLOW for params in by_class.values())
