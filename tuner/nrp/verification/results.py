"""What a verification finds."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Difference:
    """A run that did not repeat.

    Attributes:
        run: Its class, label, instance, budget, limit and seed, in words.
        values: For each column that differs, the stored value and the new one.

    Example:
        >>> import tuner
        >>> folder = tuner.measure("examples/measurement.toml")
        >>> [(each.run, each.values) for each in tuner.verify(folder, sample=1).differences]
        []
    """

    run: str
    values: dict[str, tuple[Any, Any]]


@dataclass(frozen=True)
class Verification:
    """How a study's counted runs came out when they were made again.

    Attributes:
        checked: The number of runs that were made again.
        repeatable: The number that could have been.
        timed: The number that were limited by time, and are left out.
        cut_short: The number of counted runs that had crashed or met the wall deadline, and are
            left out.
        differences: The runs that did not repeat.
        edited_lines: The lines of runs.csv that are no stored run. All are checked, whatever the
            sample.
        missing_runs: The number of further stored runs that runs.csv lacks.
        versions: For each package or part of the machine that differs from the study's, what the
            study had, and what is here.

    Example:
        >>> import tuner
        >>> folder = tuner.measure("examples/measurement.toml")
        >>> verification = tuner.verify(folder, sample=2)
        >>> verification.is_exact, verification.checked, verification.repeatable
        (True, 2, 8)
    """

    checked: int
    repeatable: int
    timed: int
    cut_short: int
    differences: list[Difference]
    edited_lines: list[int]
    missing_runs: int
    versions: dict[str, tuple[str, str]]

    @property
    def is_exact(self) -> bool:
        """Whether every run that was made again repeated, and runs.csv has the store's runs."""
        return not (self.differences or self.edited_lines or self.missing_runs)
