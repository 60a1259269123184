"""The method `guided`. It imports compiled code inside its functions, for start-up time."""

from typing import TYPE_CHECKING, Any

from cmsa.parameters import Parameters, Params
from cmsa.portfolio.counting import check_solver_is_counted
from cmsa.strategies.parameters import GuidedParams

if TYPE_CHECKING:
    from cmsa.run import Run


class Guided:
    """CMSA with annealed constructions, and with what they agree on fixed."""

    name = "guided"
    parameters = Parameters(name, GuidedParams)

    def check_countable(self, params: Params) -> None:
        check_solver_is_counted(self.name, params, countable=("scip", "cp-sat"))

    def warm_up(self, params: Params) -> None:
        from cmsa.strategies import warm_up

        warm_up.compile_guided()

    def run(self, run: "Run", params: dict[str, Any]) -> str:
        from cmsa.strategies.guided import solve_by_guided_cmsa

        return solve_by_guided_cmsa(run, GuidedParams(**params))
