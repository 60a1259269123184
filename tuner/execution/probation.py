"""A new study stores nothing until its target has shown that it works.

So a broken target can be mended, its definition included, and the same command starts afresh.
"""

from collections import Counter
from collections.abc import Sequence
from typing import Protocol

from instances.files.errors import InputError
from tuner.execution.quotas import OUT_OF_TIME
from tuner.execution.rows import Row
from tuner.execution.tasks import Task

_FIRST_RUNS = 10  # if so many fail before any succeeds, the target is broken
_CAUSE_LENGTH = 400


class Probation(Protocol):
    def is_passed(self, rows: list[Row]) -> bool:
        """By the rows so far. It raises an InputError once they show that it never will be."""


class AnyRunWorks:
    def __init__(self, tasks: Sequence[Task]) -> None:
        self._chances = min(len(tasks), _FIRST_RUNS)

    def is_passed(self, rows: list[Row]) -> bool:
        first = rows[: self._chances]
        if any(row.score is not None for row in first):
            return True

        if len(first) == self._chances:
            raise _broken(first, f"the first {len(first)} runs all failed")

        return False


class DefaultWorks:
    """The default must succeed once in each class, or there is nothing to compare with."""

    def __init__(self, tasks: Sequence[Task]) -> None:
        self._chances = Counter(task.cls for task in tasks)

    def is_passed(self, rows: list[Row]) -> bool:
        unproven = self._chances.keys() - {row.cls for row in rows if row.score is not None}

        for cls in sorted(unproven):
            failed = [row for row in rows if row.cls == cls]

            # Time-outs may only mean that these instances are the hard ones.
            faults = sum(row.stop != OUT_OF_TIME for row in failed)
            if len(failed) == self._chances[cls] or faults >= _FIRST_RUNS:
                runs = f"the first {len(failed)} runs all failed"
                raise _broken(failed, f"the default fails everywhere in class {cls!r}: {runs}")

        return not unproven


def _broken(failed: list[Row], finding: str) -> InputError:
    first = failed[0]
    worded = [line for line in first.output.splitlines() if line.strip(" ~^")]  # no underlining
    last_lines = [line.strip() for line in worded[-2:]]
    cause = "; ".join(last_lines) or "it printed nothing"

    return InputError(
        f"{first.method}: {finding}, "
        f"the first on {first.instance} ({first.stop}): {cause[-_CAUSE_LENGTH:]}"
    )
