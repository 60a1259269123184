"""What `solve` gives back: its progress, and its result."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from instances.model import Ints
from instances.solution import Solution
from tuner.space.values import Params
from tuner.wording import short_repr


class _Moment(NamedTuple):
    seconds: float
    value: float
    bound: float | None


class Progress(_Moment):
    """The best value and bound at one moment of a run. It unpacks as (seconds, value, bound)."""

    work: float | None = None  # the units spent, where work limits the run

    @property
    def spent(self) -> float:
        """How far the run has come on the clock that limits it."""
        return self.seconds if self.work is None else self.work

    @property
    def gap(self) -> float | None:
        """The value's shortfall as a share of the bound; None without a bound."""
        if self.bound is None:
            return None
        if self.bound == 0:
            return 0.0

        return (self.bound - self.value) / self.bound


@dataclass(frozen=True, repr=False)
class Result:
    """A checked, feasible release and how it was found. Ids and units are the instance file's.

    Attributes:
        value: The total weight of the served customers.
        cost: The total cost of the built requirements.
        budget: The most that they might have cost.
        bound: A value that no release passes; None where none is known.
        gap: The value's shortfall as a share of the bound; None without a bound.
        status: "optimal" where the value meets the bound, and otherwise "feasible".
        stop: Why the run ended: "optimal", "time", "work", "iterations", "no_solution",
            "killed", "crashed" or "interrupted".
        method: The method that ran, also where the selector chose it.
        params: Its parameters.
        seconds: On the wall, without loading and compiling.
        iterations: Of the method's main loop.
        seed: Of the random numbers.
        customers: The file's ids of the served customers, which count from 1 where they are
            numbers. To index an instance's arrays, use `customer_indices`.
        requirements: The file's ids of the built requirements; for a backlog, in build order. To
            index an instance's arrays, use `requirement_indices`.
        trace: The seconds, value and bound at each change.
        solution: The release with indices from 0, as `instances.find_faults` takes it.
        output: What the backend printed, which explains a crash.
        work: The units spent; None where time limited the run.
        pace: The machine's, about 1 on a 2.6 GHz Xeon; None where work limited the run.
        repeatable: Whether the same seed and work are sure to give this release again.
        finished: The ids of a backlog's finished items, which count as built.
        abandoned: The ids of its abandoned items.
        ruled_out: The ids of its open items that a link to a closed one keeps out of any plan.

    Example:
        >>> import tuner
        >>> instance = tuner.Instance.from_lists([3, 4, 5], [10, 7], [[0, 1], [2]])
        >>> result = tuner.solve(instance, budget=8, method="exact")
        >>> result
        Result(value=10, bound=10, cost=7, budget=8, status='optimal', method='exact')
        >>> result.customers, result.requirements
        ([1], [1, 2])
    """

    value: float
    cost: float
    budget: float
    bound: float | None
    gap: float | None
    status: str
    stop: str
    method: str
    params: Params
    seconds: float
    iterations: int
    seed: int
    customers: list[int] | list[str]
    requirements: list[int] | list[str]
    trace: list[Progress]
    solution: Solution = field(compare=False)
    output: str
    work: float | None = None
    pace: float | None = None
    repeatable: bool = False
    finished: list[str] = field(default_factory=list)
    abandoned: list[str] = field(default_factory=list)
    ruled_out: list[str] = field(default_factory=list)

    def __repr__(self) -> str:
        shown = ["value", "bound", "cost", "budget", "status", "method"]
        if self.stop != self.status:
            shown.append("stop")

        return short_repr(self, shown)

    @property
    def customer_indices(self) -> Ints:
        """The served customers' places in the instance's `weights`, from 0 and in rising order.

        Example:
            >>> import tuner
            >>> instance = tuner.Instance.from_lists([3, 4, 5], [10, 7], [[0, 1], [2]])
            >>> result = tuner.solve(instance, budget=8, method="exact")
            >>> instance.weights[result.customer_indices].tolist()
            [10]
            >>> instance.costs[result.requirement_indices].tolist()
            [3, 4]
        """
        return self.solution.customers.copy()

    @property
    def requirement_indices(self) -> Ints:
        """The built requirements' places in the instance's `costs`, from 0 and in rising order."""
        return self.solution.requirements.copy()

    def to_dict(self) -> dict[str, Any]:
        """The document that `solve --json` prints.

        Returns:
            Every attribute but `solution` and `output`, by name.
        """
        document = dict(vars(self))
        del document["solution"]
        del document["output"]
        return document
