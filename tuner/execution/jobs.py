"""What a supervisor is asked to run, and what comes back."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, Protocol

from tuner.execution.pace import Reading

# Why a job stopped. A job that ends by itself may give any other reason.
FINISHED = "finished"
KILLED = "killed"
CRASHED = "crashed"
INTERRUPTED = "interrupted"
CUT_SHORT = (KILLED, CRASHED, INTERRUPTED)

# Two more that a stored run may have, and that the search and the reports look for.
CAPPED = "capped"  # its score is only a lower bound on its runtime
UNCLEAR_NUMBER = "unclear_number"


class Channel(Protocol):
    """A job's line to its supervisor, from inside the supervised process."""

    def notify(self, text: str) -> None:
        """Have the supervisor log something that the user should know."""

    def start(self, *, measure_pace: bool = False) -> None:
        """Start the job's clock, once all is imported and compiled."""

    def report(self, progress: Any) -> None:
        """Send what must not be lost if the job is killed."""


class Job(Protocol):
    """One run's work. It is pickled, and `run` is called in the supervised process."""

    @property
    def allowance(self) -> float:
        """The seconds from `Channel.start` until the kill."""

    @property
    def process_key(self) -> str:
        """Jobs with the same key may follow each other in one process."""

    def environment(self) -> dict[str, str]:
        """The variables that such a process needs."""

    def run(self, channel: Channel) -> tuple[str, Any]:
        """Do the work, and return why it stopped and its result."""


class MessageKind(Enum):
    NOTICE = auto()
    START = auto()
    REPORT = auto()
    END = auto()
    DIED = auto()  # from the listener, once the process is gone


@dataclass(frozen=True)
class Message:
    """From the supervised process."""

    kind: MessageKind
    payload: Any = None
    reading: Reading | None = None  # of its clocks, as it sent this


@dataclass(frozen=True)
class Ending:
    """How a job ended. `stop` is the job's own reason, its quota's, or one of `CUT_SHORT`."""

    stop: str
    seconds: float
    result: Any = None
    output: str = field(default="", repr=False)
    was_killed_from_outside: bool = False
    pace: float | None = None  # of the machine, where the job asked for it
