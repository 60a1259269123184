"""What a method is, and the list of them. Light to import: no compiled code."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Protocol

from cmsa.limits.reports import Limits, Report
from cmsa.parameters import Parameters, Params
from cmsa.portfolio.exact import Exact
from cmsa.portfolio.guided import Guided
from cmsa.portfolio.paper import PaperCmsa
from instances.files.errors import InputError, unknown
from instances.model import Instance

if TYPE_CHECKING:
    from cmsa.run import Run


class Method(Protocol):
    """A way to solve an instance. Each `params` below is what `parameters.resolve` gave."""

    name: str
    parameters: Parameters

    def check_countable(self, params: Params) -> None:
        """Raise an InputError unless a run with these parameters charges for all of its work."""

    def warm_up(self, params: Params) -> None:
        """Compile the kernels that `run` needs, since no run's clock may cover compiling."""

    def run(self, run: "Run", params: Params) -> str:
        """Offer releases and bounds to `run` until it should stop, and say why it stopped."""


METHODS: list[Method] = [
    Exact(),
    PaperCmsa("cmsa"),
    PaperCmsa("cmsa_r", component="requirements"),
    PaperCmsa("cmsa_s", component="customers"),
    Guided(),
]


def method_names() -> list[str]:
    return [method.name for method in METHODS]


def method_named(name: str) -> Method:
    for method in METHODS:
        if method.name == name:
            return method

    raise InputError(unknown("method", name, method_names()))


def resolve(method: str, given: Mapping[str, object]) -> Params:
    """The named method's parameters: the given ones checked, and the others at their defaults."""
    return method_named(method).parameters.resolve(given)


def run_method(
    instance: Instance,
    budget: int,
    method: Method,
    params: Params,
    limits: Limits,
    seed: int,
    on_report: Callable[[Report], None],
) -> str:
    """Solve in this process, reporting each new best, and return why the run stopped."""
    from cmsa.run import Run  # start-up time: it loads Numba

    run = Run(instance, budget, limits, seed, on_report)
    if run.is_proved:
        return "optimal"

    return method.run(run, params)
