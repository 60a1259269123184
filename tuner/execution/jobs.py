"""What a supervisor is asked to run, and what comes back."""

from dataclasses import dataclass, field
from typing import Any

from cmsa.parameters import Params
from cmsa.reports import Limits
from instances.model import Instance
from tuner.execution.pace import Reading


@dataclass(frozen=True)
class SolverJob:
    instance: Instance
    budget: int
    method: str
    params: Params
    limits: Limits
    seed: int


@dataclass(frozen=True)
class FrontJob:
    instance: Instance
    limits: Limits
    seed: int


@dataclass(frozen=True)
class FunctionJob:
    function: str  # module:name
    folder: str
    params: Params
    instance: str
    seed: int
    timeout: float | None
    visit: str  # one call of a study; the next imports the function afresh


@dataclass(frozen=True)
class CommandJob:
    arguments: tuple[str, ...]
    folder: str
    timeout: float | None


Job = SolverJob | FrontJob | FunctionJob | CommandJob


@dataclass(frozen=True)
class Message:
    """From the supervised process. `kind` is compiling, start, report or end; or died, once it is gone."""

    kind: str
    payload: Any = None
    reading: Reading | None = None  # of its clocks, as it sent this


@dataclass(frozen=True)
class Ending:
    """How a job ended. `stop` is the job's own reason, or one of killed, crashed and interrupted."""

    stop: str
    seconds: float
    result: Any = None
    output: str = field(default="", repr=False)
    was_killed_from_outside: bool = False
    pace: float | None = None  # of the machine, for a solver that was limited by time
