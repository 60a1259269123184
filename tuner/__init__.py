"""cmsa-tuner's Python API. Names load on first use, so that the command line starts at once."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from instances import InputError, Instance, generate, load
    from tuner.execution.failures import SolverError
    from tuner.execution.results import Result
    from tuner.planning.front import Front, front
    from tuner.replication.running import replicate
    from tuner.reports.writing import report
    from tuner.search.tuning import TuningResult, tune
    from tuner.selection.measuring import measure
    from tuner.selection.queries import select
    from tuner.selection.selector import Choice, Selector
    from tuner.selection.training import train
    from tuner.solving import solve

__all__ = [
    "Choice",
    "Front",
    "InputError",
    "Instance",
    "Result",
    "Selector",
    "SolverError",
    "TuningResult",
    "front",
    "generate",
    "load",
    "measure",
    "replicate",
    "report",
    "select",
    "solve",
    "train",
    "tune",
]

_HOMES = {
    "instances": ("InputError", "Instance", "generate", "load"),
    "tuner.execution.failures": ("SolverError",),
    "tuner.execution.results": ("Result",),
    "tuner.planning.front": ("Front", "front"),
    "tuner.replication.running": ("replicate",),
    "tuner.reports.writing": ("report",),
    "tuner.search.tuning": ("TuningResult", "tune"),
    "tuner.selection.measuring": ("measure",),
    "tuner.selection.queries": ("select",),
    "tuner.selection.selector": ("Choice", "Selector"),
    "tuner.selection.training": ("train",),
    "tuner.solving": ("solve",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'tuner' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
