"""The method `exact`. It imports compiled code inside its functions, for start-up time."""

from typing import TYPE_CHECKING, Any

from cmsa.parameters import FLOW, Parameters, Params
from cmsa.portfolio.counting import check_solver_is_counted
from cmsa.strategies.parameters import ExactParams

if TYPE_CHECKING:
    from cmsa.run import Run


class Exact:
    """The whole problem as one MIP."""

    name = "exact"
    parameters = Parameters(name, ExactParams)

    def check_countable(self, params: Params) -> None:
        check_solver_is_counted(self.name, params, countable=(FLOW,))

    def warm_up(self, params: Params) -> None:
        from cmsa.strategies import warm_up

        warm_up.compile_basics()
        if params["solver"] == FLOW:
            warm_up.compile_flow()
            warm_up.compile_size_control()

    def run(self, run: "Run", params: dict[str, Any]) -> str:
        from cmsa.strategies.exact import solve_exactly, solve_exactly_by_flow

        if params["solver"] == FLOW:
            return solve_exactly_by_flow(run, ExactParams(**params))

        return solve_exactly(run, params["solver"])
