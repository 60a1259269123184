"""The cost–value front: what each budget would buy."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from instances.files.argument_types import checks_types
from instances.files.sheets import write_sheet


@dataclass(frozen=True)
class Point:
    """One release of a front. Ids and units are the instance file's own."""

    cost: float
    value: float
    customers: list[int] | list[str] = field(repr=False)
    requirements: list[int] | list[str] = field(repr=False)


@dataclass(frozen=True, repr=False)
class Front:
    """Checked, non-dominated releases.

    Attributes:
        points: By rising cost. Each has a `cost`, a `value`, `customers` and `requirements`.
        hypervolume: The area that the points dominate, up to the total cost and down to no value.
        bound_hypervolume: An area that no front passes.
        share: The hypervolume as a share of that bound.
        complete: Whether it is proved that no release adds a point.
        total_cost: Of all the requirements.
        stop: Why the search ended.
        seconds: On the wall, without loading and compiling.
        finished: The ids of a backlog's finished items, which count as built.
        abandoned: The ids of its abandoned items.
        ruled_out: The ids of its open items that a link to a closed one keeps out of any plan.

    Example:
        >>> import tuner
        >>> found = tuner.front(tuner.Instance.from_lists([3, 4, 5], [10, 7], [[0, 1], [2]]))
        >>> found
        Front(4 points, share=1, complete=True)
        >>> found.points[1]
        Point(cost=5, value=7)
    """

    points: list[Point]
    hypervolume: float
    bound_hypervolume: float
    share: float
    complete: bool
    total_cost: float
    stop: str
    seconds: float
    finished: list[str] = field(default_factory=list)
    abandoned: list[str] = field(default_factory=list)
    ruled_out: list[str] = field(default_factory=list)

    def __repr__(self) -> str:
        return f"Front({len(self.points)} points, share={self.share:.6g}, complete={self.complete})"

    def to_dict(self) -> dict[str, Any]:
        """The document that `front --json` prints.

        Returns:
            Every attribute by name, with each point as a dict too.
        """
        return vars(self) | {"points": [vars(point) for point in self.points]}

    @checks_types()
    def write_csv(self, path: str | Path) -> None:
        """Write a row for each point, with its ids parted by spaces.

        Args:
            path: The file, which is replaced.

        Raises:
            InputError: If it cannot be written.
        """
        rows = []
        for point in self.points:
            customers = " ".join(map(str, point.customers))
            requirements = " ".join(map(str, point.requirements))
            rows.append([point.cost, point.value, customers, requirements])

        write_sheet(path, ["cost", "value", "customers", "requirements"], rows)
