"""The steps from the paper's best method to ours. Each changes one thing."""

from typing import NamedTuple

import pandas as pd

from tuner.execution.definitions import Definition
from tuner.nrp.experiments.solver_notice import is_tuned_on_flow


class Step(NamedTuple):
    name: str
    after: str  # the label with the change
    before: str


def steps_of(definition: Definition, cells: pd.DataFrame) -> list[Step]:
    """Those for which some cell has both sides."""
    steps = [
        Step("a better Solve step", "flow", "cmsa_s"),
        _tuning_step(definition),
        _selection_step(definition),
    ]
    return [step for step in steps if not cells[[step.after, step.before]].dropna().empty]


def _tuning_step(definition: Definition) -> Step:
    """Tuning gets the credit only against the same algorithm on the same solver."""
    has_other_solver = is_tuned_on_flow(definition) and definition.get("work") is None

    if not _is_tuned_cmsa(definition):
        return Step("another algorithm, tuned", "tuned", "cmsa_s")
    if not has_other_solver:
        return Step("tuning", "tuned", "cmsa_s")
    if "flow" in definition["method"]:
        return Step("tuning", "tuned", "flow")

    return Step("a better Solve step with tuning", "tuned", "cmsa_s")


def _selection_step(definition: Definition) -> Step:
    """Against a CMSA on SCIP, selection would take the credit of the Solve step."""
    if is_tuned_on_flow(definition) or not _is_tuned_cmsa(definition):
        return Step("selection", "auto", "tuned")
    if "flow" in definition["method"]:
        return Step("selection", "auto", "flow")

    return Step("a better Solve step with selection", "auto", "tuned")


def _is_tuned_cmsa(definition: Definition) -> bool:
    method: str = definition["method"].get("tuned", {}).get("method", "")
    return method.startswith("cmsa")
