"""cmsa-tuner's Python API. Names load on first use, so that the command line starts at once."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from instances import InputError, Instance, generate, load
    from tuner.api.front import front
    from tuner.api.load_result import load_result
    from tuner.api.measure import measure
    from tuner.api.objective import objective
    from tuner.api.replicate import replicate
    from tuner.api.report import report
    from tuner.api.select import select
    from tuner.api.solve import solve
    from tuner.api.train import train
    from tuner.api.tune import tune
    from tuner.api.tuning_result import TuningResult
    from tuner.api.verify import verify
    from tuner.nrp.planning.front import Front
    from tuner.nrp.selection.choice import Choice
    from tuner.nrp.selection.selector import Selector
    from tuner.nrp.solving.failures import SolverError
    from tuner.nrp.solving.results import Result
    from tuner.nrp.verification.results import Verification
    from tuner.search.objective import Objective
    from tuner.search.samplers.surrogate_sampler import SurrogateSampler

    __version__: str

__all__ = [
    "Choice",
    "Front",
    "InputError",
    "Instance",
    "Objective",
    "Result",
    "Selector",
    "SolverError",
    "SurrogateSampler",
    "TuningResult",
    "Verification",
    "front",
    "generate",
    "load",
    "load_result",
    "measure",
    "objective",
    "replicate",
    "report",
    "select",
    "solve",
    "train",
    "tune",
    "verify",
]

_MODULE_OF = {
    "Choice": "tuner.nrp.selection.choice",
    "Front": "tuner.nrp.planning.front",
    "InputError": "instances",
    "Instance": "instances",
    "Objective": "tuner.search.objective",
    "Result": "tuner.nrp.solving.results",
    "Selector": "tuner.nrp.selection.selector",
    "SolverError": "tuner.nrp.solving.failures",
    "SurrogateSampler": "tuner.search.samplers.surrogate_sampler",
    "TuningResult": "tuner.api.tuning_result",
    "Verification": "tuner.nrp.verification.results",
    "front": "tuner.api.front",
    "generate": "instances",
    "load": "instances",
    "load_result": "tuner.api.load_result",
    "measure": "tuner.api.measure",
    "objective": "tuner.api.objective",
    "replicate": "tuner.api.replicate",
    "report": "tuner.api.report",
    "select": "tuner.api.select",
    "solve": "tuner.api.solve",
    "train": "tuner.api.train",
    "tune": "tuner.api.tune",
    "verify": "tuner.api.verify",
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("tuner.version").version()

    if name not in _MODULE_OF:
        raise AttributeError(f"module 'tuner' has no attribute {name!r}")

    return getattr(import_module(_MODULE_OF[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
