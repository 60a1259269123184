"""The paper's CMSA. It imports compiled code inside its functions, for start-up time."""

from typing import TYPE_CHECKING, Any

from cmsa.parameters import FLOW, Parameters, Params
from cmsa.portfolio.counting import check_solver_is_counted
from cmsa.strategies.parameters import CmsaParams

if TYPE_CHECKING:
    from cmsa.run import Run


class PaperCmsa:
    """CMSA with random constructions, after Domínguez-Ríos, Chicano and Alba.

    Args:
        name: Of this variant.
        **fixed: The parameters that make it a variant.
    """

    def __init__(self, name: str, **fixed: str) -> None:
        self.name = name
        self.parameters = Parameters(name, CmsaParams, dict(fixed))

    def check_countable(self, params: Params) -> None:
        check_solver_is_counted(self.name, params, countable=(FLOW,))

    def warm_up(self, params: Params) -> None:
        from cmsa.strategies import warm_up

        warm_up.compile_basics()
        if params["solver"] == FLOW:
            warm_up.compile_flow()
        if params.get("mip_size"):
            warm_up.compile_size_control()

    def run(self, run: "Run", params: dict[str, Any]) -> str:
        from cmsa.strategies.paper import solve_by_cmsa

        return solve_by_cmsa(run, CmsaParams(**params))
