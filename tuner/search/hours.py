"""A study's limit in hours on the wall, which counts across interruptions."""

from time import monotonic

from instances.files.errors import InputError
from tuner.execution.store import Store
from tuner.study.tuning import TuningStudy

_NOTE = "hours"
_SECONDS_PER_HOUR = 3600


class Hours:
    """The time up to the last stored run or step counts; that between two calls does not."""

    def __init__(self, study: TuningStudy, store: Store, former_runs: int) -> None:
        """`former_runs` is the limit of a study that has had no hours so far."""
        assert study.max_hours is not None
        self._store = store
        self._limits = {"hours": study.max_hours, "runs": study.max_runs}

        unlimited = {**self._limits, "runs": former_runs, "seconds": _solving_seconds(store)}
        stored = store.note(_NOTE) or unlimited

        for name, limit in self._limits.items():
            if limit < stored[name]:
                raise lowering_error(store, name, stored[name], limit)

        self.were_raised = any(stored[name] < limit for name, limit in self._limits.items())
        self._began = monotonic() - stored["seconds"]

    @property
    def seconds_left(self) -> float:
        return _SECONDS_PER_HOUR * self._limits["hours"] - self._seconds_spent

    def solving_seconds_left(self) -> float:
        """The sum of runs' own seconds that still fits, with the workers and overheads so far."""
        if self._seconds_spent == 0:
            return self.seconds_left

        return self.seconds_left * _solving_seconds(self._store) / self._seconds_spent

    def save(self) -> None:
        self._store.write_note(_NOTE, {**self._limits, "seconds": self._seconds_spent})

    @property
    def _seconds_spent(self) -> float:
        return monotonic() - self._began


def lowering_error(store: Store, name: str, stored: float, wanted: float) -> InputError:
    cause = f"{name} was {stored:.12g}, and may be raised but not lowered to {wanted:.12g}"
    return InputError(f"{store.folder}: {cause}")


def _solving_seconds(store: Store) -> float:
    return sum(row.seconds for row in store.rows.values())
